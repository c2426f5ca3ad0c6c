//! The tables in which Visual TrueType keeps its sources.

use super::Font;
use crate::Error;

/// Each pair is an index and the text that it points into.
const ASSEMBLY: [&[u8; 4]; 2] = [b"TSI0", b"TSI1"];
const TALK: [&[u8; 4]; 2] = [b"TSI2", b"TSI3"];

const RECORD: usize = 8;
/// The record between the glyphs' and the font-wide ones.
const MARKER: u16 = 0xFFFE;
const CONTROL_PROGRAM: u16 = 0xFFFB;
const FONT_PROGRAM: u16 = 0xFFFD;
/// The length given for a text that is at least this long. It then ends where the next begins.
const LONG: usize = 0x8000;

/// A font's sources as they are stored. A missing text is empty.
pub struct StoredSources<'a> {
    /// Each glyph's VTT Talk.
    pub talk: Vec<&'a [u8]>,
    pub control_program: &'a [u8],
    pub font_program: &'a [u8],
}

impl<'a> Font<'a> {
    pub fn vtt_sources(&self) -> Option<Result<StoredSources<'a>, Error>> {
        self.table(TALK[0])?;
        Some(self.texts(TALK).and_then(|glyphs| {
            let mut talk = vec![&[][..]; self.glyph_count()];
            for (id, text) in glyphs {
                if let Some(slot) = talk.get_mut(usize::from(id)) {
                    *slot = text;
                }
            }
            let assembly = self.texts(ASSEMBLY)?;
            let extra = |wanted| assembly.iter().rfind(|(id, _)| *id == wanted).map_or(&[][..], |one| one.1);
            Ok(StoredSources {
                talk,
                control_program: extra(CONTROL_PROGRAM),
                font_program: extra(FONT_PROGRAM),
            })
        }))
    }

    fn texts(&self, tags: [&[u8; 4]; 2]) -> Result<Vec<(u16, &'a [u8])>, Error> {
        let [index, text] = tags.map(|tag| self.table(tag).unwrap_or_default());
        let [index_tag, text_tag] = tags.map(|tag| String::from_utf8_lossy(tag));
        let (records, rest) = index.as_chunks::<RECORD>();
        if !rest.is_empty() {
            return Err(Error::Damaged(format!("its {index_tag} table ends inside a record")));
        }
        let records = records.iter().map(|&[a, b, c, d, offset @ ..]| {
            let (length, offset) = (u16::from_be_bytes([c, d]), u32::from_be_bytes(offset));
            (u16::from_be_bytes([a, b]), usize::from(length), offset as usize)
        });
        let records: Vec<_> = records.filter(|(id, ..)| *id != MARKER).collect();
        let mut unread = text.len();
        let slice = |(at, &(id, length, start)): (usize, &(u16, usize, usize))| {
            let next = records.get(at + 1).map_or(text.len(), |next| next.2);
            let own = match length {
                0 => Some(&[][..]),
                LONG => text.get(start..next),
                _ => text.get(start..start.saturating_add(length)),
            };
            // Texts that overlap could multiply a small file into gigabytes of work.
            let own = own.filter(|own| own.len() <= unread).ok_or_else(|| {
                Error::Damaged(format!(
                    "record {at} of its {index_tag} table does not fit the {text_tag} table"
                ))
            })?;
            unread -= own.len();
            Ok((id, own))
        };
        records.iter().enumerate().map(slice).collect()
    }
}
