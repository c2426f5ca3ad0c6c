//! `skelhint edit`.
