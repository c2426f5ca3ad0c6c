//! The reference rasterizer, and the measures of what it draws.

pub mod interpreter;
pub mod measures;
pub mod raster;
pub mod render;
