//! TrueType places a glyph by its side bearings and CFF does not, so they must match the new boxes.

use read_fonts::FontRead;
use read_fonts::tables::vorg::Vorg;
use write_fonts::tables::glyf::Bbox;

use super::{field, unreadable};
use crate::Error;
use crate::font::write::HEAD_FLAGS;
use crate::font::{Tables, patch, word, words};

/// In hhea and vhea alike.
const LONG_METRICS_COUNT: usize = 34;
const HEAD_BOUNDS: usize = 36;
const BEARING_IS_X_MIN: u16 = 1 << 1;

/// Leaves every advance as it is, and every glyph where it was.
pub fn follow(font: &mut Tables, boxes: &[Option<Bbox>]) -> Result<(), Error> {
    set_bearings(font, (b"hhea", b"hmtx"), boxes, |_, bounds| bounds.x_min)?;
    // Without VORG, vertical origins come from the top bearings in both kinds of font.
    let origins = font.get(b"VORG").filter(|_| font.has(b"vmtx")).map(<[u8]>::to_vec);
    if let Some(origins) = origins {
        let origins = Vorg::read(origins[..].into()).map_err(|_| unreadable(b"VORG"))?;
        let top_bearing =
            |id: u16, bounds: Bbox| origins.vertical_origin_y(id.into()).saturating_sub(bounds.y_max);
        set_bearings(font, (b"vhea", b"vmtx"), boxes, top_bearing)?;
    }
    let flags = field(font, b"head", HEAD_FLAGS)? | BEARING_IS_X_MIN;
    let all = boxes.iter().flatten().copied().reduce(Bbox::union).unwrap_or_default();
    let mut head = font.get(b"head").unwrap_or_default().to_vec();
    patch(&mut head, HEAD_FLAGS, &flags.to_be_bytes());
    patch(
        &mut head,
        HEAD_BOUNDS,
        &words([all.x_min, all.y_min, all.x_max, all.y_max].map(|side| side as u16)),
    );
    font.set(b"head", head);
    Ok(())
}

fn set_bearings(
    font: &mut Tables,
    (header, tag): (&[u8; 4], &[u8; 4]),
    boxes: &[Option<Bbox>],
    bearing: impl Fn(u16, Bbox) -> i16,
) -> Result<(), Error> {
    let long_count = usize::from(field(font, header, LONG_METRICS_COUNT)?);
    let mut table = font.get(tag).unwrap_or_default().to_vec();
    for (id, bounds) in boxes.iter().enumerate() {
        let at = if id < long_count { 4 * id + 2 } else { 2 * (long_count + id) };
        word(&table, at).ok_or_else(|| unreadable(tag))?;
        bounds.inspect(|bounds| patch(&mut table, at, &bearing(id as u16, *bounds).to_be_bytes()));
    }
    font.set(tag, table);
    Ok(())
}
