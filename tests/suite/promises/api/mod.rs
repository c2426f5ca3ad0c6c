//! A caller of the first release's whole public API. Most of it is checked by compiling.

mod functions;
mod traits;
mod types;
mod values;
