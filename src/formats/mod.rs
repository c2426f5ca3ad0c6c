//! Hints as text: plan files, Visual TrueType's sources and ttfautohint's control files.

pub mod control_file;
pub mod plan_file;
pub mod vtt;
