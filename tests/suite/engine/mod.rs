//! The interpreter and the scan converters, against FreeType and Windows' published rules.

mod binding;
mod rasterizer;
mod rendering;
mod shaping;
mod windows;
