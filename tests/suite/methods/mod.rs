//! What each method does to letters.

mod blocks;
mod complaints;
pub mod hinting;
mod hybrid;
mod legibility;
mod likeness;
mod models;
mod setting;
mod transfer;
mod vast;
mod weight;
