//! Hinting and dehinting font files of every format. The driver knows only plain fonts.

use super::{Hinted, Options, Report, driver};
use crate::error::Error;
use crate::font::containers::{FileOptions, Package, PlainFont};
use crate::font::{Font, Tables};
use crate::formats::plan_file::KEEP_HINTS;

/// A font file that has been hinted or dehinted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FontFile {
    /// The file's content.
    pub bytes: Vec<u8>,
    /// A report for each set of glyphs that was hinted. Only a collection can have several.
    pub reports: Vec<Report>,
    /// The plan as text, if [`Options::save_plan`] asked for it.
    pub plan: Option<String>,
    /// What the user should know about the file as a whole.
    pub notes: Vec<String>,
    /// Each fix, block and control value of the plan file that has no effect, with its line and the reason.
    pub unused: Vec<String>,
}

/// Hints a font file of any [`Format`](crate::Format). Glyphs that the fonts of a collection share are hinted once.
///
/// ```
/// let mut file_options = skelhint::font_files::FileOptions::default();
/// file_options.format = Some(skelhint::font_files::Format::Woff2);
/// # let font = font_test_data::TINOS_SUBSET;
/// let hinted = skelhint::font_files::hint_file(font, &Default::default(), file_options)?;
/// assert!(hinted.bytes.starts_with(b"wOF2"));
/// # Ok::<(), skelhint::Error>(())
/// ```
///
/// # Errors
///
/// As [`hint`](crate::hint); also if the font is restricted, passes a limit of size, or does not fit
/// the format that was asked for.
pub fn hint_file(file: &[u8], options: &Options, file_options: FileOptions) -> Result<FontFile, Error> {
    let (package, fonts) = open_to_hint(file, options, file_options)?;
    let hint = |((font, original), faces): ((PlainFont, &Tables), &Vec<usize>)| {
        let options = &Options { faces: faces.clone(), ..options.clone() };
        match package.is_postscript {
            true => super::only(driver::run_for_stem_hints(&[&font], &[original], options)),
            false => super::hint(&font, options),
        }
    };
    let in_turn = fonts.into_iter().zip(package.originals()).zip(&package.groups);
    let hinted = in_turn.map(hint).collect::<Result<_, _>>()?;
    finish(package, hinted, options)
}

/// Hints all the fonts in these files together, as [`hint_family`](crate::hint_family) does.
///
/// # Errors
///
/// As [`hint_file`]. An error in one file comes as [`Error::InFamily`], which says in which.
pub fn hint_file_family(files: &[(&[u8], FileOptions)], options: &Options) -> Result<Vec<FontFile>, Error> {
    let (mut packages, mut fonts, mut owners) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (file, file_options)) in files.iter().enumerate() {
        let (package, own) = open_to_hint(file, options, *file_options).map_err(Error::in_family(index))?;
        owners.extend(own.iter().map(|_| index));
        packages.push((package, own.len()));
        fonts.extend(own);
    }
    let fonts: Vec<_> = fonts.iter().map(PlainFont::as_ref).collect();
    let kept = packages.iter().filter(|(package, _)| package.is_postscript);
    let hinted = match kept.flat_map(|(package, _)| package.originals()).collect::<Vec<_>>() {
        originals if originals.is_empty() => super::hint_family(&fonts, options),
        originals if originals.len() == fonts.len() => {
            driver::run_for_stem_hints(&fonts, &originals, options)
        }
        _ => Err(Error::InvalidOption("either all of a family's fonts get stem hints, or none".into())),
    };
    let mut hinted = hinted
        .map_err(|error| match error {
            Error::InFamily { font, cause } => Error::InFamily { font: owners[font], cause },
            other => other,
        })?
        .into_iter();
    let close = |(index, (package, count))| {
        finish(package, hinted.by_ref().take(count).collect(), options).map_err(Error::in_family(index))
    };
    packages.into_iter().enumerate().map(close).collect()
}

/// Removes the hints from a font file of any [`Format`](crate::Format). `modified` is as in [`Options`].
///
/// # Errors
///
/// As [`hint_file`].
pub fn dehint(file: &[u8], file_options: FileOptions, modified: Option<i64>) -> Result<FontFile, Error> {
    let mut package = Package::open(file, &file_options)?;
    let bare: Result<_, Error> = match package.is_postscript {
        true => package.originals().map(|font| Ok(font.without_stem_hints()?.build())).collect(),
        false => package.fonts()?.into_iter().map(|font| Font::new(&font)?.without_hints(modified)).collect(),
    };
    let bytes = package.close(bare?, modified)?;
    Ok(FontFile { bytes, reports: Vec::new(), plan: None, notes: package.notes, unused: Vec::new() })
}

fn open_to_hint<'a>(
    file: &'a [u8],
    options: &Options,
    file_options: FileOptions,
) -> Result<(Package<'a>, Vec<PlainFont<'a>>), Error> {
    // Converting would lose the hints that are to be kept.
    let keeps_hints =
        options.keep_hints || options.common_plan()?.is_some_and(|plan| plan.option(KEEP_HINTS).is_some());
    let convert_outlines = file_options.convert_outlines && !keeps_hints;
    let mut package =
        options.on_threads(|| Package::open(file, &FileOptions { convert_outlines, ..file_options }))?;
    if keeps_hints {
        package.keep_hints()?;
    }
    package.note_other_images();
    let fonts = options.on_threads(|| package.fonts())?;
    if fonts.len() > 1 && (options.save_plan || options.plan.is_some()) {
        let message = "its fonts have different glyphs, and a plan serves one set: choose one, as in FILE#0";
        return Err(Error::InvalidOption(message.into()));
    }
    Ok((package, fonts))
}

fn finish(mut package: Package, hinted: Vec<Hinted>, options: &Options) -> Result<FontFile, Error> {
    let (mut fonts, mut reports, mut plan, mut unused) = (Vec::new(), Vec::new(), None, Vec::new());
    for one in hinted {
        fonts.push(one.font);
        reports.push(one.report);
        plan = one.plan;
        unused.extend(one.unused);
        package.notes.extend(one.notes);
    }
    let bytes = package.close(fonts, options.modified)?;
    Ok(FontFile { bytes, reports, plan, notes: package.notes, unused })
}
