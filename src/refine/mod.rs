//! Improves a finished plan, whichever method made it.

pub mod fixes;
pub mod pins;
pub mod polish;
pub mod variation;
