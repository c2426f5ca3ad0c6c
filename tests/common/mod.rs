//! Helpers that the integration tests share.

pub mod agreement;
pub mod freetype;
pub mod tiny_font;
