//! What each method does to letters.

mod complaints;
pub mod hinting;
mod hybrid;
mod likeness;
mod models;
mod transfer;
