//! Every constant, and the words that values are printed and serialised as.

use std::ops::RangeInclusive;

use serde_json::json;
use skelhint::*;

#[test]
fn no_limit_has_narrowed() {
    let covers = |sizes: RangeInclusive<u16>, largest| sizes.contains(&1) && sizes.contains(&largest);
    assert!(covers(Rasterizer::SIZES, 2048));
    assert!(covers(ProofOptions::SIZES, 200));
    let [glyphs, bytes]: [usize; 2] = [ProofOptions::MOST_GLYPHS, MAX_FILE_BYTES];
    assert!(glyphs >= 1000 && bytes >= 256 << 20);
}

#[test]
fn modes_keep_their_words_and_order() {
    let (modes, words): ([Mode; 3], _) = (Mode::ALL, ["mono", "gray", "smooth"]);
    assert_eq!(modes.map(|mode| mode.to_string()), words);
    assert_eq!(json!(modes), json!(words));
    assert!(modes.is_sorted());
}

#[test]
fn flaws_keep_their_words_and_order() {
    let flaws: [Flaw; 12] = Flaw::ALL;
    let words = "broken lost merged untrue uneven ragged blurred clotted lopsided wobbly spacing bent";
    let words: Vec<_> = words.split(' ').collect();
    assert_eq!(flaws.map(|flaw| flaw.to_string()), words[..]);
    assert_eq!(json!(flaws), json!(words));
    assert!(flaws.is_sorted());
}

#[test]
fn methods_keep_their_words() {
    let methods =
        [Method::None, Method::Skeleton, Method::Transfer, Method::Model, Method::Hybrid, Method::Plan];
    assert_eq!(json!(methods), json!(["none", "skeleton", "transfer", "model", "hybrid", "plan"]));
}
