//! Hints as text.

mod plan_files;
mod vtt;
