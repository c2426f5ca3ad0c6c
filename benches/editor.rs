//! How soon the editor answers a key.

fn main() {}
