//! The integration tests, as one program with a module for each topic.

#[path = "../common/mod.rs"]
mod common;

mod bad_input;
mod binding;
mod builds;
mod checking;
mod compare;
mod complaints;
mod containers;
mod hint_command;
mod hinting;
mod hybrid;
mod inspect;
mod models;
mod pen;
mod plan_files;
mod proof;
mod rasterizer;
mod rendering;
mod stand_in;
mod transfer;
mod variable;
mod vtt;
