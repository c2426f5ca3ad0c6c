//! Helpers that the tools share.

#![allow(dead_code, reason = "each tool uses a part")]

pub mod debian;
#[path = "../../tests/common/freetype.rs"]
pub mod freetype;
