//! Ways to arrive at a plan.

pub mod skeleton;
