//! How a font asks Windows to draw each size.

use read_fonts::TableProvider;
use read_fonts::tables::gasp::GaspRangeBehavior as Flags;

use super::Font;
use crate::units::Ppem;

#[derive(Clone, Copy, Debug)]
pub struct Gasp {
    pub fits: bool,
    /// Only a table of version 1 has these flags.
    pub symmetric: Option<Symmetric>,
}

#[derive(Clone, Copy, Debug)]
pub struct Symmetric {
    pub fits: bool,
    /// Along y as well as x.
    pub smooths: bool,
}

impl Font<'_> {
    /// A size that no range covers is fitted.
    pub fn gasp(&self, ppem: Ppem) -> Gasp {
        let stated = self.file.gasp().ok().and_then(|gasp| {
            let range = gasp.gasp_ranges().iter().find(|range| ppem.0 <= range.range_max_ppem())?;
            let has = |flag| range.range_gasp_behavior().contains(flag);
            let symmetric = Symmetric {
                fits: has(Flags::GASP_SYMMETRIC_GRIDFIT),
                smooths: has(Flags::GASP_SYMMETRIC_SMOOTHING),
            };
            Some(Gasp {
                fits: has(Flags::GASP_GRIDFIT),
                symmetric: (gasp.version() > 0).then_some(symmetric),
            })
        });
        stated.unwrap_or(Gasp { fits: true, symmetric: None })
    }
}
