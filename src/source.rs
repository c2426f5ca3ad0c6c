//! Inputs other than the font being hinted: templates, plans, models and control files.

use std::fmt;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::Error;

/// A file's content, with the name that errors call it by.
#[derive(Clone, PartialEq, Eq)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

impl Source {
    /// Names some bytes.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }

    /// The content as text with `\n` line ends, from UTF-8 or UTF-16, with or without a byte-order mark.
    pub(crate) fn text(&self) -> Result<String, Error> {
        let (encoding, mark) = Encoding::for_bom(&self.bytes).unwrap_or(match self.bytes[..] {
            [0, 1..=255, ..] => (UTF_16BE, 0),
            [1..=255, 0, ..] => (UTF_16LE, 0),
            _ => (UTF_8, 0),
        });
        let (text, is_damaged) = encoding.decode_without_bom_handling(&self.bytes[mark..]);
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        match text.split_once(char::REPLACEMENT_CHARACTER).filter(|_| is_damaged) {
            Some((before, _)) => {
                let column = before.chars().rev().take_while(|character| *character != '\n').count() + 1;
                let line = before.matches('\n').count() + 1;
                Err(self.error_at(line, column, format_args!("this is not {} text", encoding.name())))
            }
            None => Ok(text),
        }
    }

    /// An error at a line and column, both counted from one.
    pub(crate) fn error_at(&self, line: usize, column: usize, message: impl fmt::Display) -> Error {
        Error::InSource { name: self.name.clone(), place: Some((line, column)), message: message.to_string() }
    }

    /// An error in the file as a whole.
    pub(crate) fn error(&self, message: impl fmt::Display) -> Error {
        Error::InSource { name: self.name.clone(), place: None, message: message.to_string() }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source({:?}, {} bytes)", self.name, self.bytes.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn encodings_and_line_ends_read_alike() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let forms: [Vec<u8>; 4] = [
            "\u{feff}a\r\né\r".into(),
            utf16("\u{feff}a\né\n", u16::to_le_bytes),
            utf16("a\ré\r", u16::to_le_bytes),
            utf16("a\r\né\n", u16::to_be_bytes),
        ];
        for bytes in forms {
            assert_eq!(Source::new("f", bytes).text().unwrap(), "a\né\n");
        }
    }

    #[test]
    fn a_bad_byte_is_located() {
        let error = Source::new("f", *b"a\nbc\xE9").text().unwrap_err();
        assert_eq!(error.to_string(), "f:2:3: this is not UTF-8 text");
    }
}
