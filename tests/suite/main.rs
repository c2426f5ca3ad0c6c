//! The integration tests, as one program with a module for each topic.

#[path = "../common/mod.rs"]
mod common;

mod binding;
