//! Pixels as a PNG file.

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ColorType, ImageEncoder};

use crate::error::Error;

/// `pixels` have a byte for each channel, top row first.
pub fn encode(pixels: &[u8], [width, height]: [u32; 2], channels: ColorType) -> Result<Vec<u8>, Error> {
    let mut file = Vec::new();
    // Flat colours pack best as they are.
    PngEncoder::new_with_quality(&mut file, CompressionType::Default, FilterType::NoFilter)
        .write_image(pixels, width, height, channels.into())
        .map_err(|cause| Error::System(format!("the picture cannot be encoded: {cause}")))?;
    Ok(file)
}
