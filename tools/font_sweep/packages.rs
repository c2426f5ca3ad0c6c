//! Hints every font of many packages, and checks each result.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{fs, io};

use serde_json::Value;
use skelhint::Format;

use crate::common::debian;
use crate::program::{Program, describe};

#[derive(Default)]
struct Tally {
    files: usize,
    failed: usize,
    unsound: usize,
    glyphs: usize,
    hinted: usize,
    /// For each warning: how many glyphs have it, and the first of them.
    warnings: BTreeMap<String, (usize, String)>,
}

/// Returns the number of files that could not be hinted, or did not pass the check.
pub fn sweep(program: &Program, output: &Path, names: &[String], sizes: Option<&str>) -> io::Result<usize> {
    let listed = include_str!("packages.txt").lines().filter(|line| !line.starts_with('#'));
    let names: Vec<_> =
        if names.is_empty() { listed.collect() } else { names.iter().map(String::as_str).collect() };
    let mut tally = Tally::default();
    for name in &names {
        let (root, started, before) = (debian::unpacked(name)?, Instant::now(), tally.glyphs);
        let fonts = fonts_in(&root)?;
        if fonts.is_empty() {
            return Err(io::Error::other(format!("{name} has no fonts")));
        }
        fs::create_dir_all(output.join(name))?;
        for font in &fonts {
            try_font(program, font, &output.join(name), sizes, &mut tally)?;
        }
        let (glyphs, seconds) = (tally.glyphs - before, started.elapsed().as_secs_f64());
        println!("{name}: {} files, {glyphs} glyphs, {seconds:.1} s", fonts.len());
    }
    let Tally { files, failed, unsound, glyphs, hinted, warnings } = tally;
    for (warning, (count, example)) in warnings {
        println!("{count} glyphs: {warning} (such as {example})");
    }
    println!("{} packages, {files} files, {glyphs} glyphs, of which {hinted} got hints", names.len());
    println!("{failed} files failed, {unsound} have errors");
    Ok(failed + unsound)
}

fn try_font(
    program: &Program,
    font: &Path,
    folder: &Path,
    sizes: Option<&str>,
    tally: &mut Tally,
) -> io::Result<()> {
    let extension = Format::of_path(font).map_or("ttf", Format::extension);
    let mut hinted = folder.join(font.file_name().unwrap_or_default());
    if hinted.extension().is_some_and(|own| own != extension) {
        hinted.add_extension(extension);
    }
    // Debian's fonts are free, whatever their licence bits say.
    let flags = ["hint", "--quiet", "--ignore-restrictions", "--report", "-", "-o"];
    let run = program.command().args(flags).arg(&hinted).arg(font).output()?;
    tally.files += 1;
    if !run.status.success() {
        tally.failed += 1;
        println!("FAILED {}: {}", font.display(), describe(&run));
        return Ok(());
    }
    let report: Value = serde_json::from_slice(&run.stdout)?;
    let reports = report["fonts"].as_array().map_or(std::slice::from_ref(&report), Vec::as_slice);
    for glyph in reports.iter().filter_map(|report| report["glyphs"].as_array()).flatten() {
        tally.glyphs += 1;
        tally.hinted += usize::from(glyph["method"] != "none");
        for warning in glyph["warnings"].as_array().into_iter().flatten().filter_map(Value::as_str) {
            let example = || (0, format!("glyph {} of {}", glyph["id"], font.display()));
            tally.warnings.entry(warning.into()).or_insert_with(example).0 += 1;
        }
    }
    if !is_sound(program, &hinted, sizes)? {
        tally.unsound += 1;
    }
    Ok(())
}

/// Checks each font in the file.
fn is_sound(program: &Program, file: &Path, sizes: Option<&str>) -> io::Result<bool> {
    let bytes = fs::read(file)?;
    for face in (0..).take_while(|face| *face == 0 || skelhint::to_truetype(&bytes, *face).is_ok()) {
        let font = format!("{}#{face}", file.display());
        let run = program
            .command()
            .args(["check", "--worst=0", &font])
            .args(sizes.map(|sizes| format!("--ppem={sizes}")))
            .output()?;
        if !run.status.success() {
            println!("UNSOUND {font}: {}", describe(&run));
            return Ok(false);
        }
    }
    Ok(true)
}

/// Fonts of every format, without the links to them.
pub fn fonts_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let (mut fonts, mut unread) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(path) = unread.pop() {
        let kind = path.symlink_metadata()?;
        if kind.is_dir() {
            unread
                .extend(fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?);
        } else if kind.is_file() && Format::of_path(&path).is_some() {
            fonts.push(path);
        }
    }
    fonts.sort();
    Ok(fonts)
}
