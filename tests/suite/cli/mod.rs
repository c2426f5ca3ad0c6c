//! The commands, as a build runs them.

pub mod builds;
mod hint_command;
mod stand_in;
