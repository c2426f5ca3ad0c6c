//! What can go wrong, worded so that a caller can put a file's name in front.

/// Why a job could not be done.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The bytes are not a font with TrueType outlines.
    #[error("not a TrueType font: {0}")]
    NotTrueType(String),
    /// The font is cut short, or a table that is needed is missing or unreadable.
    #[error("the font is damaged: {0}")]
    Damaged(String),
    /// The font has no glyph for the character, name or number that was asked for.
    #[error("the font has no glyph {0}")]
    NoSuchGlyph(String),
    /// The font program or the control value program was stopped by an error.
    #[error("the font's hints fail {0}")]
    Bytecode(String),
    /// An option has a value that cannot be used.
    #[error("{0}")]
    InvalidOption(String),
    /// A template, plan, model or other such input cannot be used.
    #[error("{name}{}: {message}", place.map_or(String::new(), |(line, column)| format!(":{line}:{column}")))]
    #[non_exhaustive]
    InSource {
        /// The name that its [`Source`](crate::Source) was given.
        name: String,
        /// The line and column, from one, in a text.
        place: Option<(usize, usize)>,
        /// What is wrong.
        message: String,
    },
    /// [`Options::strict`](crate::Options::strict) is set, and these lines of the plan file have no effect.
    #[error("the build is strict, and part of the plan is not used:\n{}", .0.join("\n"))]
    Unused(Vec<String>),
    /// The font's licence bits forbid changing it.
    #[error("its licence bits restrict its use (OS/2 fsType)")]
    Restricted,
    /// The font passes a limit of size.
    #[error("the font is too large: {0}")]
    TooLarge(String),
    /// One font of a family has an error.
    #[error("font {} of the family: {cause}", font + 1)]
    #[non_exhaustive]
    InFamily {
        /// Its place in the family, from zero.
        font: usize,
        /// The error.
        cause: Box<Error>,
    },
    /// [`Options::keep_hints`](crate::Options::keep_hints) is set, and nothing can safely be added to the font's hints.
    #[error("its hints cannot be kept: {0}")]
    CannotKeepHints(String),
    /// [`Options::interrupt`](crate::Options::interrupt) was set.
    #[error("the work was interrupted")]
    Interrupted,
    /// The system refused something, such as a thread.
    #[error("{0}")]
    System(String),
}

impl Error {
    /// Says in which font of a family an error is.
    pub(crate) fn in_family(font: usize) -> impl Fn(Error) -> Error {
        move |cause| Error::InFamily { font, cause: Box::new(cause) }
    }
}
