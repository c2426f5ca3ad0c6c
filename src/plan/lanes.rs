//! The rules at all text sizes at once.
//!
//! A glyph's hints are the same at every size, and only the numbers differ. So each number is kept
//! as an array with a *lane* for each size, which the processor works through several at a time.

use std::ops::RangeInclusive;

use super::rules::{self, CONTROL_SCALE_BITS, Grid, NO_WIDTH, Rendering, each};
use super::{Control, ControlKind, Settings, SizeSet};
use crate::units::{CvtId, Pixels, Ppem, UnitsPerEm};

/// Below these sizes nothing is legible; above them a pixel is too small to break a letter.
pub const TEXT_SIZES: RangeInclusive<u16> = *SizeSet::RANGE.start()..=28;
/// Their number, padded to whole vectors.
pub const LANES: usize = ((*TEXT_SIZES.end() - *TEXT_SIZES.start() + 1) as usize).next_multiple_of(8);

pub type Lanes = [Pixels; LANES];

pub fn size_of_lane(lane: usize) -> Ppem {
    Ppem(TEXT_SIZES.start() + lane as u16)
}

/// A font's rules in one mode.
pub struct Grids<'a> {
    first: Grid<'a>,
    scales: [u32; LANES],
    /// The text sizes at which the font is hinted.
    pub sizes: SizeSet,
}

impl<'a> Grids<'a> {
    pub fn new(
        settings: &'a Settings,
        controls: &'a [Control],
        em: UnitsPerEm,
        rendering: Rendering,
    ) -> Self {
        let hinted = SizeSet::between(*settings.sizes.start(), *settings.sizes.end());
        Self {
            first: Grid::new(settings, controls, em, size_of_lane(0), rendering),
            scales: std::array::from_fn(|lane| Grid::scale(em, size_of_lane(lane)) as u32),
            sizes: hinted & SizeSet::between(size_of_lane(0), Ppem(*TEXT_SIZES.end())),
        }
    }

    pub fn rendering(&self) -> Rendering {
        self.first.rendering
    }

    #[inline]
    pub fn at(&self, lane: usize) -> Grid<'a> {
        let mut grid = self.first;
        (grid.ppem, grid.scale) = (size_of_lane(lane), self.scales[lane].into());
        grid
    }

    pub fn scaled(&self, units: i32) -> Lanes {
        times(units, |lane| self.scales[lane])
    }

    fn control(&self, id: Option<CvtId>) -> Lanes {
        let Some(id) = id else { return [NO_WIDTH; LANES] };
        let units = self.first.controls[id.index()].value.0;
        times(units, |lane| self.scales[lane] & CONTROL_SCALE_BITS as u32)
    }

    pub fn height(&self, id: CvtId) -> Lanes {
        let own = self.control(Some(id));
        match self.first.controls[id.index()].kind {
            ControlKind::XHeight => each(|lane| (own[lane] + self.first.x_height_lift()).round()),
            ControlKind::Relative { parent, apart_from } => {
                let (row, drawn) = (self.height(parent), self.control(Some(parent)));
                each(|lane| {
                    row[lane] + rules::overshoot(own[lane] - drawn[lane], size_of_lane(lane) >= apart_from)
                })
            }
            ControlKind::Height | ControlKind::Length => each(|lane| own[lane].round()),
        }
    }

    /// The fitted width of a stroke that is drawn so many units wide.
    pub fn width(&self, units: i32, shared: Option<CvtId>) -> Lanes {
        self.first.widths(&self.scaled(units.abs()), &self.control(shared))
    }

    /// The same with a sign, for a far side that is drawn so many units from the near one.
    pub fn link(&self, units: i32, shared: Option<CvtId>) -> Lanes {
        let drawn = self.scaled(units);
        let width = self.first.widths(&each::<LANES>(|lane| drawn[lane].abs()), &self.control(shared));
        each(|lane| rules::with_sign(width[lane], drawn[lane]))
    }

    /// How far from its parent a point belongs that is drawn so many units from it.
    pub fn length(&self, units: i32, shared: Option<CvtId>) -> Lanes {
        let (drawn, shared) = (self.scaled(units), self.control(shared));
        each(|lane| rules::length(drawn[lane], shared[lane]))
    }

    /// The fitted left and right ends of a body, given those and the phantom points in font units.
    pub fn span(&self, [left, right]: [i32; 2], [origin, end]: [i32; 2]) -> [Lanes; 2] {
        let [before, width, advance, origin, end] =
            [left - origin, right - left, end - origin, origin, end].map(|units| self.scaled(units));
        let mut ends = [[Pixels::ZERO; LANES]; 2];
        for lane in 0..LANES {
            [ends[0][lane], ends[1][lane]] =
                rules::span([before[lane], width[lane], advance[lane]], [origin[lane], end[lane]]);
        }
        ends
    }
}

/// As [`Grid::scaled`]. Every processor can multiply several numbers at once if they have no sign.
#[inline(always)]
fn times(units: i32, factor: impl Fn(usize) -> u32) -> Lanes {
    let size = u64::from(units.unsigned_abs());
    let scaled = |lane| Pixels(((size * u64::from(factor(lane)) + (1 << 15)) >> 16) as i32);
    each(|lane| rules::with_sign(scaled(lane), Pixels(units)))
}
