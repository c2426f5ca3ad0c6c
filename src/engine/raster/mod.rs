//! Scan conversion: from an outline on the pixel grid to a bitmap.

mod bitmap;
mod crossings;
mod gray;
mod mono;
mod outline;
mod sampling;

pub use bitmap::{Bitmap, TooLarge};
pub use mono::mono;
pub use outline::{Contour, Dropout, GridPoint, Outline};
pub use sampling::Sampling;
