//! The engines that can be imitated, and what each tells a program about itself.

use std::fmt;

use crate::engine::raster::Sampling;
use crate::font::Gasp;
use crate::units::Ppem;

/// Where gasp does not say, DirectWrite smooths in y only above this size.
const LAST_ASYMMETRIC: Ppem = Ppem(20);

/// A way to hint and draw glyphs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mode {
    /// Black and white, hinted along x and y (interpreter 35)
    #[default]
    Mono,
    /// Grayscale, hinted along x and y (interpreter 35)
    Gray,
    /// Grayscale, hinted as by backward-compatible ClearType (interpreter 40)
    Smooth,
    /// ClearType in Windows' GDI, by its published rules
    #[cfg_attr(feature = "cli", value(name = "cleartype"))]
    ClearType,
    /// ClearType in DirectWrite's natural modes, by its published rules
    #[cfg_attr(feature = "cli", value(name = "directwrite"))]
    DirectWrite,
}

impl Mode {
    /// The modes that match FreeType, which checks and proofs cover by default.
    pub const ALL: [Mode; 3] = [Mode::Mono, Mode::Gray, Mode::Smooth];

    pub(super) fn is_windows(self) -> bool {
        matches!(self, Mode::ClearType | Mode::DirectWrite)
    }

    /// Whether hints run at a size with these flags. FreeType's modes do not consult gasp.
    pub(super) fn fits(self, gasp: Gasp) -> bool {
        match self {
            Mode::ClearType => gasp.fits,
            Mode::DirectWrite => gasp.symmetric.map_or(gasp.fits, |symmetric| symmetric.fits),
            _ => true,
        }
    }

    pub(super) fn sampling(self, gasp: Gasp, ppem: Ppem) -> Sampling {
        let unasked = self == Mode::DirectWrite && ppem > LAST_ASYMMETRIC;
        match self {
            Mode::Mono => Sampling::Centres,
            Mode::Gray | Mode::Smooth => Sampling::Area,
            _ if gasp.symmetric.map_or(unasked, |symmetric| symmetric.smooths) => Sampling::Symmetric,
            _ => Sampling::Asymmetric,
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Mode::Mono => "mono",
            Mode::Gray => "gray",
            Mode::Smooth => "smooth",
            Mode::ClearType => "cleartype",
            Mode::DirectWrite => "directwrite",
        })
    }
}

/// Whose rules restrain a font that has not declared itself native to ClearType.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Compatibility {
    #[default]
    Off,
    /// Moves along x are discarded, and all moves after both IUPs.
    FreeType,
    /// Moves along x run, but most deltas do not.
    Windows,
}

impl Compatibility {
    pub fn new(mode: Mode, is_native: bool) -> Self {
        match mode {
            Mode::Smooth if !is_native => Self::FreeType,
            Mode::ClearType | Mode::DirectWrite if !is_native => Self::Windows,
            _ => Self::Off,
        }
    }
}

/// What GETINFO answers.
#[derive(Clone, Copy, Debug)]
pub struct Identity {
    version: i32,
    /// The selector bits to which the answer is yes.
    features: i32,
}

impl Identity {
    const VERSION: i32 = 1;
    const STRETCHED: i32 = 1 << 2;
    const VARIATIONS: i32 = 1 << 3;
    pub const GRAYSCALE: i32 = 1 << 5;
    const CLEARTYPE: i32 = 1 << 6;
    const COMPATIBLE_WIDTHS: i32 = 1 << 7;
    const SUBPIXEL_POSITIONS: i32 = 1 << 10;
    const SYMMETRIC: i32 = 1 << 11;
    const GRAY_CLEARTYPE: i32 = 1 << 12;
    /// Each answer stands this many bits above its selector.
    const ANSWER_SHIFT: i32 = 7;

    pub fn new(mode: Mode, sampling: Sampling, is_variable: bool) -> Self {
        let symmetric = if sampling == Sampling::Asymmetric { 0 } else { Self::SYMMETRIC };
        let cleartype = Self::CLEARTYPE | symmetric;
        let (version, features) = match mode {
            Mode::Mono => (35, 0),
            Mode::Gray => (35, Self::GRAYSCALE),
            Mode::Smooth => (40, cleartype | Self::SUBPIXEL_POSITIONS | Self::GRAY_CLEARTYPE),
            Mode::ClearType => (40, cleartype | Self::COMPATIBLE_WIDTHS),
            Mode::DirectWrite => (42, cleartype | Self::SUBPIXEL_POSITIONS),
        };
        Self { version, features: features | if is_variable { Self::VARIATIONS } else { 0 } }
    }

    /// Apple's engine knows no selector for smoothing.
    pub fn as_apple(self) -> Self {
        Self { version: 7, features: self.features & Self::VARIATIONS }
    }

    pub fn as_stretched(self) -> Self {
        Self { features: self.features | Self::STRETCHED, ..self }
    }

    pub fn answer(self, selector: i32) -> i32 {
        (self.version * (selector & Self::VERSION)) | (selector & self.features) << Self::ANSWER_SHIFT
    }
}
