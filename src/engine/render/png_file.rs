//! Pixels as a PNG file.

use png::{ColorType, Encoder, EncodingError, Filter};

use crate::error::Error;

/// `pixels` have a byte for each channel, top row first.
pub fn encode(pixels: &[u8], [width, height]: [u32; 2], channels: ColorType) -> Result<Vec<u8>, Error> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, width, height);
    encoder.set_color(channels);
    // Flat colours pack best as they are.
    encoder.set_filter(Filter::NoFilter);
    let write = || -> Result<(), EncodingError> {
        let mut writer = encoder.write_header()?;
        writer.write_image_data(pixels)?;
        writer.finish()
    };
    write().map_err(|cause| Error::System(format!("the picture cannot be encoded: {cause}")))?;
    Ok(file)
}
