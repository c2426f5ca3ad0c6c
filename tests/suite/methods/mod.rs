//! What each method does to letters.

mod complaints;
pub mod hinting;
mod hybrid;
mod legibility;
mod likeness;
mod models;
mod transfer;
mod weight;
