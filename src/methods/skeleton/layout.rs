//! Chooses the rule that places each line, and their order: the frame first, then the strokes
//! within it, then what hangs on the strokes.

use super::lines::{Band, LineId, Lines};
use super::{Context, Subject};
use crate::analysis::discs::{Form, Side};
use crate::analysis::survey::{Class, Measure};
use crate::plan::Place;
use crate::units::{Axis, CvtId, Ems};

/// A line this near the glyph's top or bottom counts as it: about an overshoot.
pub const OUTERMOST: Ems = Ems(0.016);
/// A shorter edge covers under half a pixel at text sizes, so nobody sees it blur.
const SHORTEST_EDGE: Ems = Ems(0.024);
/// A lone edge is fitted in x if white this narrow lies beside it.
const NARROW_SPACE: Ems = Ems(0.13);
/// A glyph that comes this near the end of its advance may be meant to join its neighbour.
const JOINS: Ems = Ems(0.002);
/// A hook this long, such as the tail of an `e`, is measured from the outside of its stroke. From
/// the inside it would rise as the stroke is thickened, and close the letter.
const LONG_HOOK: Ems = Ems(0.09);
/// Each link of a chain adds its rounding error, so after this many a line is rounded afresh.
const LONGEST_LINKAGE: u8 = 3;

/// A hint, in terms of lines.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Zone { line: LineId, height: CvtId },
    Anchor { line: LineId, place: Place<LineId> },
    Disc { low: LineId, high: LineId, width: Option<CvtId>, place: Place<LineId> },
    DiscAfter { low: LineId, high: LineId, previous: [LineId; 2] },
    Link { parent: LineId, child: LineId, width: Option<CvtId> },
    Distance { parent: LineId, child: LineId, length: Option<CvtId> },
    Span { left: LineId, right: LineId },
}

impl Step {
    /// The lowest and highest line that it places.
    pub fn placed(self) -> [LineId; 2] {
        match self {
            Step::Zone { line, .. } | Step::Anchor { line, .. } => [line; 2],
            Step::Link { child, .. } | Step::Distance { child, .. } => [child; 2],
            Step::Disc { low, high, .. } | Step::DiscAfter { low, high, .. } => [low, high],
            Step::Span { left, right } => [left, right],
        }
    }
}

/// How much a line's place matters beyond its own glyph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    Unplaced,
    Loose,
    /// The top of a dot or accent, which may rise to clear its letter.
    Floating,
    /// A height or a joint that other glyphs share.
    Shared,
}

pub struct Layout {
    pub steps: Vec<Step>,
    /// One for each line.
    pub holds: Vec<Hold>,
    /// The lines that the others are interpolated between, ascending.
    pub frame: Vec<LineId>,
    /// The outer sides of a bowl, and the width in font units that it shares with other letters.
    pub bowl: Option<([LineId; 2], f64)>,
}

impl Layout {
    pub fn empty(lines: &Lines) -> Self {
        let mut holds = vec![Hold::Unplaced; lines.list.len()];
        lines.phantoms.iter().flatten().for_each(|phantom| holds[phantom.index()] = Hold::Shared);
        Self { steps: Vec::new(), holds, frame: Vec::new(), bowl: None }
    }

    pub fn new(context: Context, glyph: Subject, lines: &Lines) -> Self {
        let mut builder = Builder { context, glyph, lines, layout: Self::empty(lines) };
        if let Some(ends) = lines.ends {
            builder.place_rails();
            let hub = builder.hub();
            match lines.axis {
                Axis::X => builder.frame_x(ends, hub),
                Axis::Y => builder.frame_y(ends, hub),
            }
            builder.layout.frame.sort_by_key(|line| lines[*line].level);
            builder.place_strokes();
            builder.layout.bowl = builder.bowl();
            builder.place_lone_lines(ends, hub);
        }
        builder.layout
    }

    pub fn is_placed(&self, line: LineId) -> bool {
        self.holds[line.index()] != Hold::Unplaced
    }

    /// The shared width that a stroke is fitted to.
    pub fn width_of(&self, band: &Band) -> Option<CvtId> {
        self.steps.iter().find_map(|step| match *step {
            Step::Disc { low: a, high: b, width, .. } | Step::Link { parent: a, child: b, width } => {
                width.filter(|_| [[a, b], [b, a]].contains(&band.sides()))
            }
            _ => None,
        })
    }

    pub fn push(&mut self, step: Step, hold: Hold) {
        step.placed().into_iter().for_each(|line| self.holds[line.index()] = hold);
        self.steps.push(step);
    }

    /// The frame lines on either side of a level.
    pub fn place_of(&self, lines: &Lines, level: i32) -> Place<LineId> {
        let above = self.frame.partition_point(|line| lines[*line].level <= level);
        match (above.checked_sub(1), self.frame.get(above)) {
            (Some(below), Some(above)) => Place::Between(self.frame[below], *above),
            _ => Place::Drawn,
        }
    }
}

struct Builder<'a> {
    context: Context<'a>,
    glyph: Subject<'a>,
    lines: &'a Lines,
    layout: Layout,
}

impl Builder<'_> {
    fn units(&self, length: Ems) -> f64 {
        self.context.em.units(length)
    }

    fn is_free(&self, band: &Band) -> bool {
        !band.sides().into_iter().any(|line| self.layout.is_placed(line))
    }

    fn width(&self, band: &Band) -> Option<CvtId> {
        // Dots take a stem's width both ways, and so stay as round or square as they were drawn.
        let axis = if band.is_dot { Axis::X } else { self.lines.axis };
        self.context.survey.length(
            self.glyph.group,
            Measure::Stroke(axis),
            self.lines[band.high].surface() - self.lines[band.low].surface(),
        )
    }

    fn place_disc(&mut self, band: &Band, place: Place<LineId>, hold: Hold) {
        self.layout.push(Step::Disc { low: band.low, high: band.high, width: self.width(band), place }, hold);
    }

    fn push_frame(&mut self, step: Step, hold: Hold) {
        self.layout.push(step, hold);
        self.layout.frame.extend(step.placed());
        self.layout.frame.dedup();
    }

    /// Whether the ink reaches the start and the end of the advance.
    fn joins(&self) -> [bool; 2] {
        let (shape, ink) = (self.glyph.shape, self.glyph.structure.bounds);
        let (start, end) = (f64::from(shape.origin.0), f64::from(shape.origin.0 + shape.advance.0));
        [ink.x0 - start, end - ink.x1].map(|bearing| shape.advance.0 > 0 && bearing <= self.units(JOINS))
    }

    /// The straight strokes of signs are placed by their own position alone. Whatever else the
    /// glyph holds, they then meet the same strokes in other glyphs.
    fn place_rails(&mut self) {
        let is_piece =
            self.joins().contains(&true) || self.glyph.structure.bounds.height() >= self.units(Ems(1.0));
        if self.glyph.group.class != Class::Sign || (self.lines.axis == Axis::X && !is_piece) {
            return;
        }
        let is_bar = |band: &&Band| {
            !band.is_dot && band.sides().iter().all(|line| self.lines[*line].form == Form::Flat)
        };
        let bars: Vec<_> = self.lines.bands.iter().filter(is_bar).collect();
        // A sign with many bars is a picture, and needs its frame more than it needs to join.
        if is_piece || bars.len() <= 2 {
            let hold = if is_piece || bars.len() == 1 { Hold::Shared } else { Hold::Loose };
            for band in bars {
                if self.is_free(band) {
                    self.place_disc(band, Place::Drawn, hold);
                    self.layout.frame.extend(band.sides());
                }
            }
        }
    }

    /// The middle stroke of a symmetric glyph with bare arms, such as `T` or `+`. Measuring both
    /// arms from it keeps them equal at every size.
    fn hub(&self) -> Option<Band> {
        let lines = self.lines;
        let is_wanted = lines.axis == Axis::X || self.glyph.group.class == Class::Sign;
        let middle = lines.bands.iter().find(|band| lines.mirrors.contains(&band.sides()))?;
        let is_only = lines.bands.iter().all(|band| lines.mirrors.contains(&band.sides()));
        (is_wanted && is_only && !self.joins().contains(&true)).then_some(*middle)
    }

    fn frame_y(&mut self, ends: [LineId; 2], hub: Option<Band>) {
        let lines = self.lines;
        if hub.is_some_and(|hub| self.layout.is_placed(hub.low)) {
            return;
        }
        let is_outermost = |id: LineId| {
            let end = ends[usize::from(lines[id].side == Side::High)];
            f64::from(lines.distance(id, end).abs()) <= self.units(OUTERMOST)
        };
        let zone_of = |id: LineId| {
            let line = &lines[id];
            let joins = self.joins().contains(&true)
                && self.glyph.group.class == Class::Letter
                && line.form == Form::Flat;
            let zone = self.context.survey.zone(
                self.glyph.group,
                line.side,
                line.surface(),
                is_outermost(id) || joins,
            )?;
            (is_outermost(id) || line.form != Form::Pointed).then_some((id, zone))
        };
        let mut in_zones: Vec<_> = lines.ids().filter_map(zone_of).collect();
        in_zones.sort_by_key(|(id, zone)| (lines[*id].level.abs() > self.units(OUTERMOST) as i32, zone.rank));
        let outermost: Vec<_> = lines.ids().filter(|id| is_outermost(*id)).collect();

        let zones = in_zones.into_iter().map(|(line, zone)| Step::Zone { line, height: zone.control });
        for step in zones.chain(outermost.into_iter().map(|line| Step::Anchor { line, place: Place::Drawn }))
        {
            let [line, _] = step.placed();
            // A stroke hangs on one side only, or its width would be left to chance.
            if lines.band_of(line).map_or(!self.layout.is_placed(line), |band| self.is_free(band)) {
                let hold = if self.floats(line, ends) { Hold::Floating } else { Hold::Shared };
                self.push_frame(step, hold);
            }
        }
    }

    /// Whether a line is the far end of a dot or an accent.
    fn floats(&self, line: LineId, [bottom, top]: [LineId; 2]) -> bool {
        let contour = |line: LineId| self.glyph.shape.contour_of(self.lines[line].point);
        let is_outer = |ends: &[LineId; 2]| line == ends[usize::from(self.lines[line].level > 0)];
        self.lines.accents.iter().any(is_outer)
            || (line == top && self.glyph.group.class <= Class::Upper && contour(top) != contour(bottom))
    }

    fn frame_x(&mut self, ends: [LineId; 2], hub: Option<Band>) {
        let (lines, joins) = (self.lines, self.joins());
        if let Some(hub) = hub.filter(|hub| self.is_free(hub)) {
            self.place_disc(&hub, Place::Drawn, Hold::Loose);
            return self.layout.frame.extend(hub.sides());
        }
        // The body runs between the stems, and leaves their serifs out.
        let body = ends.map(|end| self.stem_of(end).unwrap_or(end));
        let body = if lines.distance(body[0], body[1]) > 0 { body } else { ends };
        let only_stroke = lines.bands.iter().find(|band| band.sides() == body);
        if !joins.contains(&true) && self.layout.steps.is_empty() {
            match only_stroke {
                Some(band) => self.place_disc(band, Place::Drawn, Hold::Loose),
                None => self.layout.push(Step::Span { left: body[0], right: body[1] }, Hold::Loose),
            }
            return self.layout.frame.extend(body);
        }
        for (((end, body), joins), phantom) in
            ends.into_iter().zip(body).zip(joins).zip(lines.phantoms.into_iter().flatten())
        {
            let child = if joins { end } else { body };
            if lines.band_of(child).map_or(!self.layout.is_placed(child), |band| self.is_free(band)) {
                let hold =
                    if joins && self.glyph.group.class > Class::Upper { Hold::Shared } else { Hold::Loose };
                self.push_frame(Step::Distance { parent: phantom, child, length: None }, hold);
            }
        }
    }

    fn bowl(&self) -> Option<([LineId; 2], f64)> {
        let (lines, group) = (self.lines, self.glyph.group);
        let is_wanted = lines.axis == Axis::X && group.class <= Class::Upper;
        let width =
            is_wanted.then(|| self.context.survey.bowls.shared(group.script, self.glyph.structure))??;
        let (strokes, level) =
            (|| lines.bands.iter().filter(|band| !band.is_dot), |line: &LineId| lines[*line].level);
        Some((
            [
                strokes().map(|band| band.low).min_by_key(level)?,
                strokes().map(|band| band.high).max_by_key(level)?,
            ],
            width,
        ))
    }

    /// The stroke's side that a line sticks out from, if the line is a spur's tip.
    fn stem_of(&self, line: LineId) -> Option<LineId> {
        let stem = self.lines.spurs.iter().find(|[tip, _]| *tip == line).map(|[_, stem]| *stem);
        stem.filter(|_| self.lines.band_of(line).is_none())
    }

    fn place_strokes(&mut self) {
        let lines = self.lines;
        let mut links = vec![0; lines.list.len()];
        for band in &lines.bands {
            let width = self.width(band);
            let (parent, child) = match band.sides().map(|line| self.layout.is_placed(line)) {
                [true, true] => continue,
                [true, false] => (band.low, band.high),
                [false, true] => (band.high, band.low),
                [false, false] => {
                    let middle = i32::midpoint(lines[band.low].level, lines[band.high].level);
                    self.place_disc(band, self.layout.place_of(lines, middle), Hold::Loose);
                    continue;
                }
            };
            let step = if links[parent.index()] < LONGEST_LINKAGE {
                links[child.index()] = links[parent.index()] + 1;
                Step::Link { parent, child, width }
            } else {
                Step::Anchor { line: child, place: self.layout.place_of(lines, lines[child].level) }
            };
            self.layout.push(step, Hold::Loose);
        }
    }

    fn place_lone_lines(&mut self, ends: [LineId; 2], hub: Option<Band>) {
        let lines = self.lines;
        let is_end = |line| lines.accents.iter().chain([&ends]).any(|ends| ends.contains(&line));
        let mut spurs = Vec::new();
        for line in lines.ids() {
            if self.layout.is_placed(line) || !(is_end(line) || self.is_worth_fitting(line)) {
                continue;
            }
            let arm = hub.map(|hub| hub.sides()[usize::from(lines[line].level > lines[hub.high].level)]);
            let parent = self.stem_of(line).or(arm).filter(|parent| self.layout.is_placed(*parent));
            let Some(parent) = parent else {
                let place = self.layout.place_of(lines, lines[line].level);
                self.layout.push(Step::Anchor { line, place }, Hold::Loose);
                continue;
            };
            let drawn = lines.distance(parent, line).abs().into();
            let parent =
                self.outer_side(parent, line).filter(|_| drawn >= self.units(LONG_HOOK)).unwrap_or(parent);
            let is_serif = lines.axis == Axis::X
                && self.glyph.group.class <= Class::SmallCapital
                && self.glyph.group.class != Class::Letter;
            spurs.push((
                self.context.survey.length(self.glyph.group, Measure::Serif, drawn).filter(|_| is_serif),
                parent,
                line,
            ));
        }
        spurs.sort();
        for (length, parent, child) in spurs {
            self.layout.push(Step::Distance { parent, child, length }, Hold::Loose);
        }
    }

    /// In y, the side of a hook's stroke that faces away from its tip.
    fn outer_side(&self, inner: LineId, tip: LineId) -> Option<LineId> {
        let lines = self.lines;
        let band =
            lines.band_of(inner).filter(|_| lines.axis == Axis::Y && self.stem_of(tip) == Some(inner))?;
        band.sides().into_iter().find(|side| *side != inner && self.layout.is_placed(*side))
    }

    fn is_worth_fitting(&self, id: LineId) -> bool {
        let lines = self.lines;
        if lines[id].length < self.units(SHORTEST_EDGE) {
            return false;
        }
        // In black and white every edge is sharp, so x needs only those that keep a shape or a gap.
        let borders_narrow_space = || {
            let mut beside = lines.spaces.iter().filter(|space| space.below == id || space.above == id);
            beside
                .any(|space| f64::from(lines.distance(space.below, space.above)) <= self.units(NARROW_SPACE))
        };
        // Fitting a diagonal drags along whatever no hint holds.
        lines.axis == Axis::Y
            || !self.glyph.structure.diagonals.is_empty()
            || !lines.mirrors.is_empty()
            || self.stem_of(id).is_some()
            || borders_narrow_space()
    }
}
