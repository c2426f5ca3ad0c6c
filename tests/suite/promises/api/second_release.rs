//! What the second release added.

use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use serde::Serialize;
use serde_json::json;
use skelhint::*;

const _: fn(&[u8], usize) -> Result<Vec<u8>, Error> = to_drawable;

fields!(Shaping { features: Vec<String>, language: Option<String> });
fields!(Harm { glyph: u16, name: String, features: Vec<&'static str>, at: [i32; 2], sizes: Vec<u16> });
fields!(Finding { function: Option<u16> });
fields!(CheckOptions { since: Option<Source> });
fields!(CheckReport { harmed: Vec<Harm>, mismatches: Vec<Finding> });
fields!(FileOptions { stem_hints: bool });
fields!(FontFile { unused: Vec<String> });
fields!(Hinted { unused: Vec<String> });
fields!(GlyphReport { untouched: bool });
fields!(ProofOptions { shaping: Shaping });
fields!(RenderOptions { shaping: Option<Shaping> });
fields!(Options { strict: bool, keep_hints: bool, renew_composites: bool, interrupt: Option<Arc<AtomicBool>> });

variants!(Format: Otf);
variants!(Mode: ClearType, DirectWrite);
variants!(Error: Interrupted);
const _: fn(Vec<String>) -> Error = Error::Unused;
const _: fn(String) -> Error = Error::CannotKeepHints;

implement!([Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe]: Harm, Shaping);
implement!([Default]: Shaping);
implement!([Display + Serialize]: Harm);

#[test]
fn its_modes_keep_their_words_and_order() {
    let modes = [Mode::Smooth, Mode::ClearType, Mode::DirectWrite];
    let words = ["smooth", "cleartype", "directwrite"];
    assert_eq!(modes.map(|mode| mode.to_string()), words);
    assert_eq!(json!(modes), json!(words));
    assert!(modes.is_sorted());
}
