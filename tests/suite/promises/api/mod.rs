//! A caller of each release's whole public API. Most of it is checked by compiling.

mod functions;
#[macro_use]
mod traits;
#[macro_use]
mod types;
mod values;

mod second_release;
