//! The two promises:
//!
//! 1. A program written against a release (its functions, types, commands, flags and JSON) keeps working
//!    in every later one.
//! 2. Plan files and model files stored with a release open, whole, in every later one.
//!
//! `tests/fixtures/release-*`, the modules of `api` and `python/tests/test_promises.py` record the releases.
//! Additions pass. A failure is a broken promise, so the remedy is in the code and never in the record.

mod api;
mod commands;
mod fixes;
mod json;
mod model_files;
mod plan_files;
mod record;
