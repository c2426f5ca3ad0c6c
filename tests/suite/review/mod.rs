//! What users look at.

mod checking;
mod compare;
mod inspect;
mod portability;
mod proof;
