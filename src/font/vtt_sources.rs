//! The tables in which Visual TrueType keeps its sources.

use super::Font;
use super::TaggedTable;
use crate::error::Error;

/// Each pair is an index and the text that it points into.
const ASSEMBLY: [&[u8; 4]; 2] = [b"TSI0", b"TSI1"];
const TALK: [&[u8; 4]; 2] = [b"TSI2", b"TSI3"];

/// A number for each glyph: its class of characters.
const GROUPS: &[u8; 4] = b"TSI5";

const RECORD: usize = 8;
/// The record between the glyphs' and the font-wide ones.
const MARKER: u16 = 0xFFFE;
const MARKER_OFFSET: u32 = 0xABFC_1F34;
const PRE_PROGRAM: u16 = 0xFFFA;
const CONTROL_PROGRAM: u16 = 0xFFFB;
const RESERVED: u16 = 0xFFFC;
const FONT_PROGRAM: u16 = 0xFFFD;
/// The length given for a text that is at least this long. It then ends where the next begins.
const LONG: usize = 0x8000;

/// A font's sources as they are stored. A missing text is empty.
pub struct StoredSources<'a> {
    /// Each glyph's VTT Talk.
    pub talk: Vec<&'a [u8]>,
    pub control_program: &'a [u8],
}

/// Sources to store, with `\n` line ends.
pub struct Sources {
    pub glyphs: Vec<GlyphSource>,
    pub control_program: String,
    pub font_program: String,
}

#[derive(Default)]
pub struct GlyphSource {
    pub talk: String,
    pub assembly: String,
    pub character: Option<char>,
}

impl Sources {
    /// The tables, by tag.
    pub fn tables(&self) -> Result<Vec<TaggedTable>, Error> {
        if self.glyphs.len() > PRE_PROGRAM.into() {
            return Err(Error::TooLarge(format!(
                "Visual TrueType's sources hold {PRE_PROGRAM} glyphs at most"
            )));
        }
        let assembly = self.glyphs.iter().map(|glyph| &*glyph.assembly);
        let assembly = indexed(assembly, ["", &self.control_program, "", &self.font_program])?;
        let talk = indexed(self.glyphs.iter().map(|glyph| &*glyph.talk), [""; 4])?;
        let groups = self.glyphs.iter().flat_map(|glyph| group(glyph.character).to_be_bytes()).collect();
        let tags = ASSEMBLY.into_iter().chain(TALK).chain([GROUPS]).copied();
        Ok(tags.zip(assembly.into_iter().chain(talk).chain([groups])).collect())
    }
}

/// An index and its text.
fn indexed<'t>(glyphs: impl Iterator<Item = &'t str>, extras: [&'t str; 4]) -> Result<[Vec<u8>; 2], Error> {
    let (mut index, mut all) = (Vec::new(), Vec::new());
    let mut record = |id: u16, length: usize, offset: u32| {
        index.extend(
            [id, length.min(LONG) as u16].into_iter().flat_map(u16::to_be_bytes).chain(offset.to_be_bytes()),
        );
    };
    let extras = [PRE_PROGRAM, CONTROL_PROGRAM, RESERVED, FONT_PROGRAM].into_iter().zip(extras);
    for (id, text) in (0..).zip(glyphs).chain(extras) {
        if id == PRE_PROGRAM {
            record(MARKER, 0, MARKER_OFFSET);
        }
        let offset =
            u32::try_from(all.len()).map_err(|_| Error::TooLarge("its sources pass 4 GiB".into()))?;
        record(id, text.len(), offset);
        all.extend(text.replace('\n', "\r").bytes());
        all.resize(all.len().next_multiple_of(2), b'\r');
    }
    Ok([index, all])
}

fn group(character: Option<char>) -> u16 {
    match character {
        None => 0,
        Some(letter) if letter.is_uppercase() => 2,
        Some(letter) if letter.is_lowercase() => 3,
        Some(figure) if figure.is_numeric() => 4,
        Some(_) => 1,
    }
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
            let control_program = assembly.iter().rfind(|(id, _)| *id == CONTROL_PROGRAM);
            Ok(StoredSources { talk, control_program: control_program.map_or(&[], |(_, text)| text) })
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
