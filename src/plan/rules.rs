//! What the hints compute at one size.
//!
//! The font program states the same rules in bytecode, with these constants. The fitter uses this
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
/// A balanced stroke gains or loses at most this share of its width on its way to whole pixels. Any more
/// shows in the colour of Han and Hangul, whose ink is mostly bars.
pub const MOST_PULL: Pixels = Pixels::new(0.0625);
/// A hairline is sharp within its row, so it is pulled only from this near a pixel, and keeps its ink below.
pub const HAIRLINE_REACH: Pixels = Pixels::new(0.2);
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
/// Added before a centring is rounded down. At half a pixel a mark stays on the side where its drawn offset put it.
pub const CENTRING: Pixels = Pixels::new(0.4);
/// Pieces that lack more than this of a white row are drawn to overlap in that instance of a variable font.
pub const MOST_LACKING: Pixels = Pixels::new(2.0);
/// In a variable font no rule takes a point further than this, in black and white and in smooth text. Rounding a
/// component's offset adds half a pixel.
pub const LEASH: [Pixels; 2] = [Pixels::new(2.0), Pixels::new(1.5)];
/// A whole em, in thousandths.
pub const MOST_OVERHANG: u16 = 1000;
/// Stands for "no shared width": no stroke is near it.
pub const NO_WIDTH: Pixels = Pixels::new(-1.0);

/// The control program scales its values itself, with six bits less of the factor than points have.
const CONTROL_SCALE_BITS: i64 = !63;

impl Settings {
    /// Whether the rules will meet outlines that nobody has tried them on.
    pub fn is_variable(&self) -> bool {
        !self.regions.centres.is_empty()
    }

    /// A balanced stroke's far side lies off the grid. Where a hint clears or limits one, it counts as this much
    /// further out before it is rounded, so that it leaves no more than a quarter of a row gray.
    pub fn fringe(&self) -> Pixels {
        if self.stems == Stems::Balanced { Pixels::new(0.25) } else { Pixels::ZERO }
    }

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
    em: UnitsPerEm,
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
        Self { settings, controls, em, ppem, rendering, scale: Self::scale(em, ppem) }
    }

    fn scale(em: UnitsPerEm, ppem: Ppem) -> i64 {
        ((i64::from(ppem.0) << 22) + i64::from(em.0 / 2)) / i64::from(em.0.max(1))
    }

    #[inline]
    pub fn scaled(&self, units: i32) -> Pixels {
        times(units, self.scale)
    }

    /// Scales 64ths of a font unit.
    #[inline]
    pub fn finely_scaled(&self, fine: i32) -> Pixels {
        if fine % 64 == 0 { self.scaled(fine / 64) } else { Pixels((self.scaled(fine).0 + 32) >> 6) }
    }

    #[inline]
    fn control(&self, id: CvtId) -> Pixels {
        times(self.controls[id.index()].value.0, self.scale & CONTROL_SCALE_BITS)
    }

    pub fn height(&self, id: CvtId) -> Pixels {
        let own = self.control(id);
        match self.controls[id.index()].kind {
            ControlKind::XHeight => (own + self.settings.x_height_lift()).round(),
            ControlKind::Relative { parent, apart_from } => {
                self.height(parent) + overshoot(own - self.control(parent), self.ppem >= apart_from)
            }
            ControlKind::Height | ControlKind::Length => own.round(),
        }
    }

    pub fn zone(&self, drawn: Pixels, height: CvtId) -> Pixels {
        in_zone(drawn, self.height(height))
    }

    /// The fitted width of a stroke.
    pub fn width(&self, own: Pixels, shared: Option<CvtId>) -> Pixels {
        let shared = shared.map_or(NO_WIDTH, |id| self.control(id));
        let near = if (own - shared).abs() <= SMOOTH_CUT_IN { shared } else { own };
        let whole = |width: Pixels| if width < ONE_PIXEL_UNTIL { Pixels::ONE } else { width.round() };
        let in_mono = || {
            let is_shared =
                (own - whole(shared)).abs() <= WHOLE_CUT_IN || (own - shared).abs() <= ALIKE_WIDTHS;
            whole(if is_shared { shared } else { own })
        };
        match (self.settings.rules, self.rendering, self.settings.stems) {
            (Rules::Paper, ..) => own.round().max(Pixels::ONE),
            (_, Rendering::Mono, _) => in_mono(),
            (.., Stems::Balanced) => balanced(own),
            (.., Stems::Natural) => near,
            (.., Stems::Whole) if near < Pixels::ONE => product(near, HAIRLINE_GAIN).min(Pixels::ONE),
            (.., Stems::Whole) => in_mono(),
        }
    }

    /// A point's drawn offset from its parent, with the shared length if it is near that.
    pub fn length(&self, offset: Pixels, shared: Option<CvtId>) -> Pixels {
        let shared = shared.map_or(NO_WIDTH, |id| self.control(id));
        if (offset.abs() - shared).abs() <= LENGTH_CUT_IN { with_sign(shared, offset) } else { offset }
    }

    /// A component's offset or limit, as a composite's hints scale it.
    pub fn component_length(&self, units: i16) -> Pixels {
        let twice = 128 * i64::from(units.unsigned_abs()) * i64::from(self.ppem.0)
            / i64::from(self.em.0.clamp(1, i16::MAX as u16));
        with_sign(Pixels((twice as i32 + 1) / 2), Pixels(units.into()))
    }

    /// A component's coordinate, times one entry of its transform.
    #[inline]
    pub fn transformed(at: Pixels, factor: f64) -> Pixels {
        times(at.0, (factor * 65536.0) as i64)
    }

    /// A disc's sides after a nudge, or a point twice.
    #[inline]
    pub fn nudged(&self, [low, high]: [Pixels; 2], is_point: bool, action: Action) -> [Pixels; 2] {
        let (up, down) = (
            |side: Pixels| side.floor() + Pixels::ONE - side,
            |side: Pixels| side.ceil() - Pixels::ONE - side,
        );
        let by = match (action, self.settings.stems) {
            (Action::RaiseLow, _) if !is_point => return [low + up(low), high],
            (Action::LowerHigh, _) if !is_point => return [low, high + down(high)],
            (Action::RaiseLow, _) | (Action::Raise, Stems::Balanced) => up(low).min(up(high)),
            (Action::LowerHigh, _) | (Action::Lower, Stems::Balanced) => down(low).max(down(high)),
            (Action::Raise, _) => Pixels::ONE,
            (Action::Lower, _) => -Pixels::ONE,
        };
        [low + by, high + by]
    }

    /// Where a point goes that belongs at `offset` from its parent. Rounding the offset, not the sum, treats left
    /// and right alike. A balanced stroke's fringe does not count, so the two sides of one are treated alike too.
    #[inline]
    pub fn distance(&self, parent: Pixels, offset: Pixels) -> Pixels {
        let fraction =
            if self.settings.stems == Stems::Balanced { Pixels::ZERO } else { parent - parent.round() };
        parent.round() + (offset + fraction).round()
    }

    /// Where a cleared child goes, whose piece's far end is `drawn` there.
    pub fn cleared(&self, [parent, child, end]: [Pixels; 3], above: bool, drawn: Pixels) -> Pixels {
        let way = if above { 1 } else { -1 };
        let fringe = self.settings.fringe() * way;
        let lacking = Pixels::ONE - ((child - fringe).round() - (parent + fringe).round()) * way;
        if self.settings.is_variable() && lacking > MOST_LACKING {
            return child;
        }
        let room = ((drawn - end) * way + MOST_CLEARANCE).floor();
        child + lacking.min(room).max(Pixels::ZERO) * way
    }

    /// How far a component goes back that is so far `beyond` a limit, whose sign says which way that is.
    pub fn taken_back(&self, beyond: Pixels, limit: i16) -> Pixels {
        let way = Pixels(limit.into());
        with_sign(
            (with_sign(beyond, way) + self.settings.fringe()).round().clamp(Pixels::ZERO, Pixels::ONE),
            way,
        )
    }

    /// How far a rule may take a point, if that is limited.
    pub fn leash(&self) -> Option<Pixels> {
        self.settings.is_variable().then_some(LEASH[usize::from(self.rendering == Rendering::Smooth)])
    }

    pub fn per_mille(&self, amount: i32) -> Pixels {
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
}

/// A width that rises continuously with the drawn one, and lingers at whole pixels. The pull toward
/// them fades out halfway between two, so nothing jumps there.
#[inline]
fn balanced(drawn: Pixels) -> Pixels {
    let away = drawn.round().max(Pixels::ONE) - drawn;
    let reach = if drawn < Pixels::ONE { HAIRLINE_REACH } else { Pixels::new(0.5) };
    let pull = away.abs().min(reach - away.abs()).min(product(drawn, MOST_PULL)).max(Pixels::ZERO);
    drawn + with_sign(pull, away)
}

/// How far a relative height lies from its parent's row, given how far it is drawn from its parent.
#[inline]
fn overshoot(drawn: Pixels, is_apart: bool) -> Pixels {
    if is_apart { with_sign(drawn.abs().round().max(Pixels::ONE), drawn) } else { Pixels::ZERO }
}

/// How far a point that has `moved` goes back to be within the leash. It keeps its place in the pixel.
#[inline]
pub fn held_back(moved: Pixels, leash: Pixels) -> Pixels {
    with_sign((moved.abs() - leash).ceil().max(Pixels::ZERO), moved)
}

/// Where a point goes that belongs to a reference line at this height.
#[inline]
pub fn in_zone(drawn: Pixels, height: Pixels) -> Pixels {
    if (height - drawn).abs() > ZONE_CUT_IN { drawn.round() } else { height }
}

/// The fitted left and right ends of a body. `drawn` has its bearing, its width and the advance, and
/// `phantoms` the two ends of that.
#[inline]
pub fn span([before, drawn_width, drawn_advance]: [Pixels; 3], phantoms: [Pixels; 2]) -> [Pixels; 2] {
    let start = phantoms[0].round();
    let (advance, white) = (phantoms[1].round() - start, drawn_advance - drawn_width);
    let mut width = (drawn_width + (advance - drawn_advance).half()).round().max(Pixels::ONE);
    if white >= WHITE_KEPT_FROM {
        width = width.min(advance - Pixels::ONE).max(Pixels::ONE);
    }
    let mut bearing = (before + (advance - width - white).half()).round();
    if (white >= WHITE_KEPT_FROM) & (before >= Pixels::ZERO) & (before <= white) {
        bearing = bearing.min(advance - width - Pixels::ONE).max(Pixels::ZERO);
    }
    [start + bearing, start + bearing + width]
}

/// The low side of a disc of this width, centred as near the middle of `low` and `high` as
/// having a side on the grid allows. For whole widths this is the parity rule.
#[inline]
pub fn disc(low: Pixels, high: Pixels, width: Pixels) -> Pixels {
    let (ideal, to_grid) =
        ((low + high - width).half(), |side: Pixels| (side + Pixels::new(0.5)).floor() - side);
    let (by_low, by_high) = (to_grid(ideal), to_grid(ideal + width));
    ideal + if by_high.abs() < by_low.abs() { by_high } else { by_low }
}

/// Where a point is drawn between two others, as a share of their distance.
#[derive(Clone, Copy, Debug, Default)]
pub struct Proportion(f64);

impl Proportion {
    /// This much more makes halves round away from zero, and is too little to change anything else.
    const BIAS: f64 = 1.0 + 1.0 / (1_u64 << 40) as f64;
    /// Adding this rounds to a whole number, and leaves that in the lowest bits.
    const ROUNDER: f64 = (3_u64 << 51) as f64;

    #[inline]
    pub fn new(level: i32, [from, to]: [i32; 2]) -> Self {
        Self(if from == to { 0.0 } else { f64::from(level - from) / f64::from(to - from) * Self::BIAS })
    }

    /// The point's place once the two are fitted.
    #[inline]
    pub fn between(self, start: Pixels, end: Pixels) -> Pixels {
        start + Pixels((self.0 * f64::from((end - start).0) + Self::ROUNDER).to_bits() as i32)
    }
}

/// Where a composite's point goes between two others. `original` has where the components left the first, the
/// point and the second.
#[inline]
pub fn between_components([from, point, to]: [Pixels; 3], [start, end]: [Pixels; 2]) -> Pixels {
    let share = i64::from(product(point - from, end - start).0) * 64;
    start + share.checked_div((to - from).0.into()).map_or(point - from, |offset| Pixels(offset as i32))
}

/// The whole pixels by which a mark goes to the middle of its base, given twice the way there.
pub fn centring(twice: Pixels) -> Pixels {
    with_sign((twice.half().abs() + CENTRING).floor(), twice)
}

/// A length, turned round if `like` is negative. Zero counts as positive, as it does for the engines.
#[inline]
pub fn with_sign(length: Pixels, like: Pixels) -> Pixels {
    if like < Pixels::ZERO { -length } else { length }
}

/// As TrueType's MUL.
#[inline]
fn product(a: Pixels, b: Pixels) -> Pixels {
    Pixels((a * b.0).round().0 >> 6)
}

/// Scales by a factor in 16.16 fixed point. Halves go away from zero.
#[inline]
fn times(units: i32, factor: i64) -> Pixels {
    Pixels(((i64::from(units) * factor + (1 << 15) - i64::from(units < 0)) >> 16) as i32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_proportion_rounds_as_whole_numbers_divide() {
        for (span, fitted) in (1..300).step_by(7).flat_map(|span| (-200..200).map(move |to| (span, to))) {
            for level in [-span, 0, 1, span / 3, span / 2, span - 1, 2 * span + 1] {
                let exact: i32 = level * fitted;
                let wanted = exact.signum() * ((2 * exact.abs() + span) / (2 * span));
                let place = Proportion::new(level, [0, span]).between(Pixels::ONE, Pixels(64 + fitted));
                assert_eq!(place, Pixels(64 + wanted), "{level} of {span}, in {fitted}");
            }
        }
    }
}
