//! The kinds of font file.

use std::path::Path;

/// A kind of font file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// One plain font.
    Ttf,
    /// A collection of fonts.
    Ttc,
    /// A web font, compressed with zlib.
    Woff,
    /// A web font, compressed with Brotli.
    Woff2,
    /// One plain font that keeps its PostScript (CFF) outlines, and gets stem hints.
    Otf,
}

impl Format {
    /// The format that a file's first bytes announce. A plain font with CFF outlines counts as `Ttf`.
    pub fn of_content(file: &[u8]) -> Option<Self> {
        match file.first_chunk()? {
            b"\0\x01\0\0" | b"true" | b"OTTO" => Some(Self::Ttf),
            b"ttcf" => Some(Self::Ttc),
            b"wOFF" => Some(Self::Woff),
            b"wOF2" => Some(Self::Woff2),
            _ => None,
        }
    }

    /// The format that a file's extension stands for, in either case. `.otf` counts as `Ttf`, since it
    /// may have either kind of outlines.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "ttf" | "otf" => Some(Self::Ttf),
            "ttc" | "otc" => Some(Self::Ttc),
            "woff" => Some(Self::Woff),
            "woff2" => Some(Self::Woff2),
            _ => None,
        }
    }

    /// The usual extension, without a dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Ttf => "ttf",
            Self::Ttc => "ttc",
            Self::Woff => "woff",
            Self::Woff2 => "woff2",
            Self::Otf => "otf",
        }
    }
}
