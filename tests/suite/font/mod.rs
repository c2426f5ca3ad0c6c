//! Font files: their formats, and damaged ones.

mod bad_input;
pub mod containers;
mod web;
