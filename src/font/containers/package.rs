//! A font file opened into its fonts, and closed again in any format.

use std::borrow::Cow;

use super::woff::{self, Extras};
use super::{FileOptions, Format, collection};
use crate::error::Error;
use crate::font::limits::too_many_bytes;
use crate::font::tables::directory;
use crate::font::{Tables, convert};
use crate::limits::MAX_FONT_BYTES;

/// A TrueType font in no container.
pub type PlainFont<'a> = Cow<'a, [u8]>;

pub struct Package<'a> {
    /// The file, if it is a plain TrueType font that can be used as it is.
    plain: Option<&'a [u8]>,
    pub faces: Vec<Tables>,
    /// The faces that share their glyphs, by number.
    pub groups: Vec<Vec<usize>>,
    /// Whether they keep their PostScript outlines.
    pub is_postscript: bool,
    /// Whether hints are added to those that they have.
    keeps_hints: bool,
    target: Format,
    extras: Extras,
    pub notes: Vec<String>,
}

/// The file's format, and every font in it.
pub fn unpack(file: &[u8]) -> Result<(Format, Vec<Tables>), Error> {
    if file.len() > MAX_FONT_BYTES {
        return Err(too_many_bytes("the file has"));
    }
    let cause =
        if file.is_empty() { "the file is empty" } else { "it does not begin with a font's signature" };
    let format = Format::of_content(file).ok_or_else(|| Error::NotTrueType(cause.into()))?;
    let plain = |file: &[u8]| match Format::of_content(file) {
        Some(Format::Ttc) => collection::read(file),
        _ => Tables::read_all(file, &[0]),
    };
    let faces = match format {
        Format::Ttf | Format::Otf | Format::Ttc => plain(file)?,
        Format::Woff => vec![woff::read_woff(file)?],
        Format::Woff2 => plain(&woff::read_woff2(file)?)?,
    };
    Ok((format, faces))
}

pub fn choose(mut faces: Vec<Tables>, face: usize) -> Result<Tables, Error> {
    match faces.len() {
        count if face < count => Ok(faces.swap_remove(face)),
        count => {
            Err(Error::InvalidOption(format!("it has no font number {face}; its last is {}", count - 1)))
        }
    }
}

impl<'a> Package<'a> {
    /// Refuses whatever can be refused before the work starts, and converts PostScript outlines.
    pub fn open(file: &'a [u8], options: &FileOptions) -> Result<Self, Error> {
        let (source, mut faces) = unpack(file)?;
        if let Some(face) = options.face {
            faces = vec![choose(faces, face)?];
        }
        let kept = if source == Format::Ttc && options.face.is_some() { Format::Ttf } else { source };
        let target = options.format.unwrap_or(kept);
        if faces.len() > 1 && target != Format::Ttc {
            return Err(Error::InvalidOption(format!(
                "it holds {} fonts, and a .{} file only one: write a .ttc, or choose one, as in FILE#0",
                faces.len(),
                target.extension()
            )));
        }
        if !options.ignore_restrictions && faces.iter().any(Tables::is_restricted) {
            return Err(Error::Restricted);
        }
        let is_postscript = options.stem_hints || target == Format::Otf;
        if is_postscript && !faces.iter().all(Tables::has_postscript_outlines) {
            let cause = "it has no PostScript (CFF) outlines to put stem hints on; leave out --format otf";
            return Err(Error::InvalidOption(cause.into()));
        }
        let is_orderly = || directory(file, 0).is_ok_and(|tables| tables.is_sorted_by(|a, b| a.0 < b.0));
        let is_plain = source == Format::Ttf && !faces[0].has_postscript_outlines() && is_orderly();
        let mut package = Self {
            plain: is_plain.then_some(file),
            groups: groups(&faces)?,
            faces,
            is_postscript,
            keeps_hints: false,
            target,
            extras: Extras::default(),
            notes: Vec::new(),
        };
        if matches!(source, Format::Woff | Format::Woff2) {
            package.keep_extras(Extras::read(file), source);
        }
        if !is_postscript {
            package.convert(options.convert_outlines)?;
        }
        Ok(package)
    }

    fn keep_extras(&mut self, extras: Extras, source: Format) {
        if source == self.target {
            self.extras = extras;
        } else if !extras.is_empty() {
            let source = source.extension();
            self.notes.push(format!("left out the metadata and private data, which only a .{source} keeps"));
        }
    }

    fn convert(&mut self, is_allowed: bool) -> Result<(), Error> {
        for group in &self.groups {
            if !self.faces[group[0]].has_postscript_outlines() {
                continue;
            }
            if !is_allowed {
                return Err(Error::NotTrueType(
                    "it has PostScript (CFF) outlines, which would be lost".into(),
                ));
            }
            let outlines = convert::Outlines::of(&self.faces[group[0]])?;
            group.iter().try_for_each(|face| outlines.put_into(&mut self.faces[*face]))?;
            if !self.notes.contains(&outlines.note()) {
                self.notes.push(outlines.note());
            }
        }
        Ok(())
    }

    /// Prepares for hints that are added to the fonts' own, if any has some.
    pub fn keep_hints(&mut self) -> Result<(), Error> {
        let faces = &self.faces;
        if !self
            .groups
            .iter()
            .all(|group| group.iter().all(|face| faces[*face].has_hints_of(&faces[group[0]])))
        {
            let why = "its fonts share their glyphs, but not their hints; choose one, as in FILE#0";
            return Err(Error::CannotKeepHints(why.into()));
        }
        self.keeps_hints = true;
        Ok(())
    }

    /// Tells of what will be shown in place of the hinted outlines, or moved by them.
    pub fn note_other_images(&mut self) {
        let notes = [
            (
                &[b"EBDT", b"bdat"][..],
                "kept the embedded bitmaps, which engines prefer to hints at their sizes",
            ),
            (&[b"CBDT", b"sbix", b"SVG "], "kept the colour images, which hints do not affect"),
            (&[b"COLR"], "hinted colour layers only where they stay in register"),
            (&[b"VARC"], "kept the variable composites (VARC), which are not hinted"),
        ];
        for (tags, note) in notes {
            if self.faces.iter().any(|face| tags.iter().any(|tag| face.has(tag))) {
                self.notes.push(note.into());
            }
        }
    }

    /// One plain TrueType font for each set of glyphs. Where PostScript outlines are kept, it only
    /// serves to analyse them.
    pub fn fonts(&mut self) -> Result<Vec<PlainFont<'a>>, Error> {
        if let Some(file) = self.plain {
            // `close` replaces the tables, so they need not be held meanwhile.
            self.faces.fill(Tables::default());
            return Ok(vec![file.into()]);
        }
        let font = |group: &Vec<usize>| {
            let mut members: Vec<_> = group.iter().map(|face| self.faces[*face].clone()).collect();
            if self.is_postscript {
                let outlines = convert::Outlines::at_default(&members[0])?;
                members.iter_mut().try_for_each(|member| outlines.put_into(member))?;
            }
            Tables::representative(&members.iter().collect::<Vec<_>>()).map(Cow::from)
        };
        self.groups.iter().map(font).collect()
    }

    /// A font for each set of glyphs, with the outlines that it will keep.
    pub fn originals(&self) -> impl Iterator<Item = &Tables> {
        self.groups.iter().map(|group| &self.faces[group[0]])
    }

    /// The file, with the hints of these new versions of [`Package::fonts`].
    pub fn close(&mut self, mut fonts: Vec<Vec<u8>>, modified: Option<i64>) -> Result<Vec<u8>, Error> {
        if self.target == Format::Ttf
            && !self.is_postscript
            && let Some(only) = fonts.pop()
        {
            return Ok(only);
        }
        for (group, font) in self.groups.iter().zip(fonts) {
            let font = Tables::read(&font)?;
            match group[..] {
                _ if self.is_postscript => {
                    group.iter().try_for_each(|face| self.faces[*face].adopt_stem_hints(&font, modified))?
                }
                [face] => self.faces[face] = font,
                _ if self.keeps_hints => {
                    group.iter().try_for_each(|face| self.faces[*face].adopt_added_hints(&font, modified))?
                }
                _ => group.iter().try_for_each(|face| self.faces[*face].adopt_hints(&font, modified))?,
            }
        }
        let mut file = match self.target {
            Format::Ttf | Format::Otf => self.faces[0].build(),
            Format::Ttc => collection::write(&self.faces),
            Format::Woff => woff::write_woff(&self.faces[0])?,
            Format::Woff2 => woff::write_woff2(&self.faces[0])?,
        };
        if !self.extras.is_empty() {
            self.extras.append_to(&mut file);
        }
        Ok(file)
    }
}

fn groups(faces: &[Tables]) -> Result<Vec<Vec<usize>>, Error> {
    let (mut groups, mut total) = (Vec::<Vec<usize>>::new(), 0);
    for (index, face) in faces.iter().enumerate() {
        if let Some(group) = groups.iter_mut().find(|group| faces[group[0]].has_glyphs_of(face)) {
            group.push(index);
            total += face.unshared_byte_count();
        } else {
            groups.push(vec![index]);
            // Each group becomes a whole font, with its own copy of whatever it shares with others.
            total += face.byte_count();
        }
        if total > 2 * MAX_FONT_BYTES {
            return Err(too_many_bytes("its fonts add up to far"));
        }
    }
    Ok(groups)
}
