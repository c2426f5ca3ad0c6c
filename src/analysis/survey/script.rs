//! A script's four-letter name, held as a number because every edge of every glyph compares some.

use std::fmt;

use unicode_script::Script;

/// Sorts as its name does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ScriptTag(u32);

impl From<Script> for ScriptTag {
    fn from(script: Script) -> Self {
        Self(script.as_iso15924_tag())
    }
}

/// In lowercase, as in the names of controls.
impl fmt::Display for ScriptTag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(&self.0.to_be_bytes().to_ascii_lowercase()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tags_read_and_sort_as_their_names() {
        let tags = [Script::Arabic, Script::Hangul, Script::Han, Script::Latin].map(ScriptTag::from);
        assert_eq!(tags.map(|tag| tag.to_string()), ["arab", "hang", "hani", "latn"]);
        assert!(tags.is_sorted());
    }
}
