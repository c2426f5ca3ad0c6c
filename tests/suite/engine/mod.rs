//! The interpreter and the scan converters, against FreeType.

mod binding;
mod rasterizer;
mod rendering;
