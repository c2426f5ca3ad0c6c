//! Bitmap fonts for small screens, drawn as a font's hints make them.
//!
//! ```
//! use skelhint::export::{Format, Options, bitmap_fonts};
//!
//! let mut options = Options::default();
//! (options.format, options.sizes) = (Format::Bdf, vec![13]);
//! options.characters = Some("0123456789:".chars().collect());
//! let exported = bitmap_fonts(dejavu::sans::regular(), &options)?;
//! assert!(exported.fonts[0].text.starts_with("STARTFONT 2.1"));
//! # Ok::<(), skelhint::Error>(())
//! ```

mod bdf;
mod c_source;
mod characters;
mod gfx;
mod hinting;
mod lvgl;
mod options;
mod strike;

use crate::engine::render::checked_sizes;
use crate::error::Error;
use crate::font::containers::to_drawable;
use crate::font::{Font, Tables};
pub use options::{Format, Options};
use strike::Press;

/// What [`bitmap_fonts`] made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exported {
    /// One for each size, smallest first.
    pub fonts: Vec<BitmapFont>,
    /// The characters that each of them holds, in order.
    pub characters: Vec<char>,
    /// The characters that were asked for, and that the font lacks.
    pub missing: Vec<char>,
    /// What the user should know, such as the missing characters and the plan's lines that have no effect.
    pub notes: Vec<String>,
}

/// The file for one size.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BitmapFont {
    /// In pixels per em.
    pub ppem: u16,
    /// What a C program calls it.
    pub name: String,
    /// The file's content.
    pub text: String,
}

/// Draws a font file of any [`Format`](crate::Format) with its own hints. A font that has none is hinted first.
///
/// # Errors
///
/// If the font is damaged or restricted, has none of the characters, or does not fit the format.
pub fn bitmap_fonts(file: &[u8], options: &Options) -> Result<Exported, Error> {
    options.check()?;
    let (sizes, bytes) = (checked_sizes(&options.sizes)?, to_drawable(file, options.face)?);
    let original = Font::new(&bytes)?.at(&options.at)?;
    if !options.ignore_restrictions && Tables::read(&bytes)?.is_restricted() {
        return Err(Error::Restricted);
    }
    let (glyphs, missing) = characters::choose(&original, options)?;
    let mut notes = Vec::new();
    if !missing.is_empty() {
        notes.push(format!("it has no glyph for {}", characters::listed(&missing)));
    }

    let hinted = hinting::hint_if_needed(file, &original, (&glyphs, &sizes), options, &mut notes)?;
    let drawn = match hinted.as_deref().map(Font::new).transpose()? {
        Some(font) if original.is_variable() && options.plan.is_some() => font.at(&options.at)?,
        font => font.unwrap_or_else(|| original.clone()),
    };
    let kerning = match options.format {
        Format::Lvgl => original.kerning(&characters::left_to_right(&glyphs))?,
        Format::Bdf | Format::Gfx => Vec::new(),
    };
    let (mut press, mut fonts) = (Press::new(&drawn, &glyphs, options), Vec::new());
    for ppem in sizes {
        let strike = press.strike(ppem, &mut notes)?;
        let text = match options.format {
            Format::Bdf => bdf::write(&strike)?,
            Format::Lvgl => lvgl::write(&strike, &kerning, &mut notes)?,
            Format::Gfx => gfx::write(&strike)?,
        };
        fonts.push(BitmapFont { ppem: ppem.0, name: c_source::name(&strike), text });
    }
    Ok(Exported { fonts, characters: glyphs.iter().map(|(own, _)| *own).collect(), missing, notes })
}
