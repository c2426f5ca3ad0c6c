//! Scan conversion: from an outline on the pixel grid to a bitmap.
//!
//! Precision and ties follow FreeType 2.13.2. Where two edges cross a scan line at one place, it may pair them
//! differently and so differ by a dropout pixel. Grays are rounded otherwise, which changes them a little.

mod bitmap;
mod coverage;
mod crossings;
mod gray;
mod mono;
mod outline;
mod sampling;
mod sweep;

pub use bitmap::{Bitmap, TooLarge};
pub use mono::{Scanner, mono};
pub use outline::{Contour, Dropout, GridPoint, Outline};
pub use sampling::Sampling;
