//! Builds the sample typeface and its specimen: `cargo run --example sample-font [FOLDER]`.

mod capitals;
mod figures;
mod glyphs;
mod han;
mod lowercase;
mod overlap;
mod pen;
mod signs;
mod specimen;
mod stroke;
mod tables;

use std::error::Error;
use std::path::PathBuf;

use pen::{Drawings, Weight};
use stroke::Nib;

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/samples");

fn build(weight: Weight) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut set = Drawings { weight, nib: Nib { vertical: 0.0, horizontal: 0.0 }, glyphs: Vec::new() };
    signs::draw_first(&mut set);
    capitals::draw(&mut set);
    lowercase::draw(&mut set);
    // Letters are drawn by family of shape, and stored by alphabet.
    set.glyphs.sort_by_key(|pen| pen.character);
    figures::draw(&mut set);
    signs::draw(&mut set);
    han::draw(&mut set);
    tables::font(&glyphs::build(&set.glyphs), weight)
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args_os().nth(1).map_or(PathBuf::from(SAMPLES), PathBuf::from);
    let mut fonts = Vec::new();
    for weight in [Weight::Regular, Weight::Bold] {
        let path = folder.join(tables::postscript_name(weight) + ".ttf");
        let font = fonts.push_mut(build(weight)?);
        std::fs::write(&path, font).map_err(|cause| format!("{}: {cause}", path.display()))?;
        eprintln!("wrote {}", path.display());
    }
    Ok(specimen::picture(&fonts)?.save(folder.join("specimen.png"))?)
}

#[test]
fn the_committed_fonts_are_what_this_program_builds() {
    for weight in [Weight::Regular, Weight::Bold] {
        let path = format!("{SAMPLES}/{}.ttf", tables::postscript_name(weight));
        assert!(std::fs::read(&path).unwrap() == build(weight).unwrap(), "{path} is out of date");
    }
}
