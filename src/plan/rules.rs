//! What the hints compute at one size.
//!
//! The font program states the same rules in bytecode, with these constants. A method uses this
//! model to foresee a glyph's fit; a test holds the two together.

use super::{Action, Control, ControlKind, Rules, Settings, Stems, Weight, XHeight};
use crate::units::{CvtId, Pixels, Ppem, UnitsPerEm};

/// A stroke stays one pixel wide until here. Doubling it any earlier makes a regular look bold.
pub const ONE_PIXEL_UNTIL: Pixels = Pixels::new(1.6);
/// A stroke takes the shared whole width if that is this near its own.
pub const WHOLE_CUT_IN: Pixels = Pixels::new(0.72);
/// It does so too if it is this near the shared width as drawn, so that bowls do not swell before stems.
pub const ALIKE_WIDTHS: Pixels = Pixels::new(0.28);
/// In smooth modes, a stroke this near the shared width is taken to have it.
pub const SMOOTH_CUT_IN: Pixels = Pixels::new(0.125);
/// A stroke under a pixel is darkened by this factor, up to one pixel, so that it does not fade.
pub const HAIRLINE_GAIN: Pixels = Pixels::new(1.75);
/// A serif this near the shared length is taken to have it.
pub const LENGTH_CUT_IN: Pixels = Pixels::new(0.5);
/// A point further than this from its reference line, as at large sizes, is rounded by itself.
pub const ZONE_CUT_IN: Pixels = Pixels::new(1.5);
/// A glyph drawn with this much white beside it keeps a white column.
pub const WHITE_KEPT_FROM: Pixels = Pixels::new(0.3);
/// A `Keep` restores a distance from this size on, once under this share of it is left.
pub const KEPT_FROM: Pixels = Pixels::new(0.55);
pub const KEPT_SHARE: Pixels = Pixels::new(0.5);
/// No accent is cleared until its far end is further than this from where it was drawn, however many lie under it.
pub const MOST_CLEARANCE: Pixels = Pixels::new(1.9);
/// A whole em, in thousandths.
pub const MOST_OVERHANG: u16 = 1000;
/// Stands for "no shared width": no stroke is near it.
pub const NO_WIDTH: Pixels = Pixels::new(-1.0);

impl Settings {
    /// What is added to the x-height before it is rounded.
    pub fn x_height_lift(&self) -> Pixels {
        match self.x_height {
            XHeight::Nearest => Pixels::ZERO,
            XHeight::Taller => Pixels::new(0.1),
            XHeight::Tallest => Pixels::new(0.25),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rendering {
    Mono,
    Smooth,
}

/// A font's rules at one size, in one mode.
#[derive(Clone, Copy)]
pub struct Grid<'a> {
    settings: &'a Settings,
    controls: &'a [Control],
    pub ppem: Ppem,
    pub rendering: Rendering,
    /// 64ths of a pixel for each font unit, in 16.16 fixed point.
    scale: i64,
}

impl<'a> Grid<'a> {
    pub fn new(
        settings: &'a Settings,
        controls: &'a [Control],
        em: UnitsPerEm,
        ppem: Ppem,
        rendering: Rendering,
    ) -> Self {
        Self { settings, controls, ppem, rendering, scale: divide(i64::from(ppem.0) << 22, em.0.into()) }
    }

    #[inline]
    pub fn scaled(&self, units: i32) -> Pixels {
        let product = i64::from(units) * self.scale;
        // Halves go away from zero.
        Pixels(((product + (1 << 15) - i64::from(product < 0)) >> 16) as i32)
    }

    #[inline]
    fn control(&self, id: CvtId) -> Pixels {
        // The control program scales them itself, with six bits less of the factor than points have.
        let value = i64::from(self.controls[id.index()].value.0);
        Pixels(divide(value * (self.scale & !63), 1 << 16) as i32)
    }

    pub fn height(&self, id: CvtId) -> Pixels {
        match self.controls[id.index()].kind {
            ControlKind::XHeight => (self.control(id) + self.settings.x_height_lift()).round(),
            ControlKind::Relative { parent, apart_from } if self.ppem < apart_from => self.height(parent),
            ControlKind::Relative { parent, .. } => {
                let offset = self.control(id) - self.control(parent);
                self.height(parent) + offset.abs().round().max(Pixels::ONE) * sign(offset)
            }
            ControlKind::Height | ControlKind::Length => self.control(id).round(),
        }
    }

    pub fn zone(&self, drawn: Pixels, height: CvtId) -> Pixels {
        let height = self.height(height);
        if (height - drawn).abs() > ZONE_CUT_IN { drawn.round() } else { height }
    }

    /// The fitted width of a stroke.
    #[inline]
    pub fn width(&self, own: Pixels, shared: Option<CvtId>) -> Pixels {
        let shared = shared.map_or(NO_WIDTH, |id| self.control(id));
        if self.settings.rules == Rules::Paper {
            return own.round().max(Pixels::ONE);
        }
        let width = if (own - shared).abs() <= SMOOTH_CUT_IN { shared } else { own };
        match (self.rendering, self.settings.stems) {
            (Rendering::Smooth, Stems::Natural) => width,
            (Rendering::Smooth, Stems::Whole) if width < Pixels::ONE => {
                Pixels(divide(i64::from(width.0 * HAIRLINE_GAIN.0), 64) as i32).min(Pixels::ONE)
            }
            _ => {
                let whole = |width: Pixels| if width < ONE_PIXEL_UNTIL { Pixels::ONE } else { width.round() };
                let is_shared =
                    (own - whole(shared)).abs() <= WHOLE_CUT_IN || (own - shared).abs() <= ALIKE_WIDTHS;
                whole(if is_shared { shared } else { own })
            }
        }
    }

    /// Where a point goes that was drawn `offset` from its parent.
    pub fn distance(&self, parent: Pixels, offset: Pixels, shared: Option<CvtId>) -> Pixels {
        let shared = shared.map_or(NO_WIDTH, |id| self.control(id));
        let length = if (offset.abs() - shared).abs() <= LENGTH_CUT_IN { shared } else { offset.abs() };
        // Rounding the offset, not the sum, treats left and right alike.
        parent.round() + (length * sign(offset) + parent - parent.round()).round()
    }

    fn per_mille(&self, amount: i32) -> Pixels {
        Pixels(i32::from(self.ppem.0) * amount * Pixels::ONE.0 / 1000)
    }

    /// Whether an instance in which the stroke is `drawn` so thick has this weight.
    pub fn has_weight(&self, weight: Weight, drawn: Pixels) -> bool {
        (drawn.abs() > self.per_mille(weight.per_mille.into())) == weight.is_heavier
    }

    /// How far an overhanging point moves.
    pub fn overhang(&self, per_mille: i16) -> Pixels {
        let amount = self.per_mille(per_mille.unsigned_abs().min(MOST_OVERHANG).into());
        (if amount >= Pixels::ONE { amount - amount.round() } else { amount }) * per_mille.signum().into()
    }

    /// Where a cleared child goes.
    pub fn cleared(&self, [parent, child, end]: [Pixels; 3], above: bool, drawn: i16) -> Pixels {
        let way = if above { 1 } else { -1 };
        let lacking = Pixels::ONE - (child.round() - parent.round()) * way;
        let room = ((self.per_mille(drawn.into()) - end) * way + MOST_CLEARANCE).floor();
        child + lacking.min(room).max(Pixels::ZERO) * way
    }

    /// The fitted left and right ends of a body, given those and the phantom points in font units.
    pub fn span(&self, [left, right]: [i32; 2], [origin, end]: [i32; 2]) -> [Pixels; 2] {
        let start = self.scaled(origin).round();
        let advance = self.scaled(end).round() - start;
        let (drawn_advance, drawn_width) = (self.scaled(end - origin), self.scaled(right - left));
        let (before, white) = (self.scaled(left - origin), drawn_advance - drawn_width);
        let mut width = (drawn_width + (advance - drawn_advance).half()).round().max(Pixels::ONE);
        if white >= WHITE_KEPT_FROM {
            width = width.min(advance - Pixels::ONE).max(Pixels::ONE);
        }
        let mut bearing = (before + (advance - width - white).half()).round();
        if white >= WHITE_KEPT_FROM && before >= Pixels::ZERO && before <= white {
            bearing = bearing.min(advance - width - Pixels::ONE).max(Pixels::ZERO);
        }
        [start + bearing, start + bearing + width]
    }
}

/// The low side of a disc of this width, centred as near the middle of `low` and `high` as
/// having a side on the grid allows. For whole widths this is the parity rule.
pub fn disc(low: Pixels, high: Pixels, width: Pixels) -> Pixels {
    let ideal = (low + high - width).half();
    let [by_low, by_high] = [ideal, ideal + width].map(|side| (side + Pixels::new(0.5)).floor() - side);
    ideal + if by_high.abs() < by_low.abs() { by_high } else { by_low }
}

/// The place of a point drawn at `level` between two others, each given as drawn and as fitted.
#[inline]
pub fn interpolated(level: i32, [(from, start), (to, end)]: [(i32, Pixels); 2]) -> Pixels {
    let (product, span) = (f64::from(level - from) * f64::from((end - start).0), f64::from(to - from));
    // Exact at these magnitudes, and quicker than dividing integers.
    let share = if span == 0.0 { 0.0 } else { product / span };
    start + Pixels((share + 0.5_f64.copysign(share)) as i32)
}

/// How far a `Keep` moves a child that was `drawn` so far from its parent, and is `fitted` so far.
pub fn kept(drawn: Pixels, fitted: Pixels) -> Pixels {
    let (wanted, left) = (drawn.abs().min(Pixels::ONE), fitted * sign(drawn));
    let least = Pixels(divide(i64::from(wanted.0 * KEPT_SHARE.0), 64) as i32);
    if wanted >= KEPT_FROM && left < least { (wanted - left) * sign(drawn) } else { Pixels::ZERO }
}

/// A disc's sides after a nudge.
pub fn nudged([low, high]: [Pixels; 2], action: Action) -> [Pixels; 2] {
    match action {
        Action::Raise => [low + Pixels::ONE, high + Pixels::ONE],
        Action::Lower => [low - Pixels::ONE, high - Pixels::ONE],
        Action::RaiseLow => [low.floor() + Pixels::ONE, high],
        Action::LowerHigh => [low, high.ceil() - Pixels::ONE],
    }
}

/// Zero counts as positive, as it does for the engines.
pub fn sign(value: Pixels) -> i32 {
    if value < Pixels::ZERO { -1 } else { 1 }
}

/// Division that rounds halves away from zero.
fn divide(numerator: i64, denominator: i64) -> i64 {
    (numerator.abs() + denominator.abs() / 2) / denominator.abs().max(1)
        * numerator.signum()
        * denominator.signum()
}
