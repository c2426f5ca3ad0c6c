//! To come.

/// What the crate exports.
pub mod api {}
