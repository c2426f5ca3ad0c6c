//! The commands, as a build runs them.

pub mod builds;
mod hint_command;
mod losses;
mod stand_in;
