//! Finds a glyph's ties.

use kurbo::Point;

use super::marks::{self, Anchoring};
use super::{Bond, Support, Surroundings, Tie};
use crate::analysis::discs::{Edge, Form, Gap, Profile, Side, Stroke, TALLEST_TWIN};
use crate::analysis::letter::Letter;
use crate::analysis::survey::Class;
use crate::units::{Ems, GlyphId, PointId};

/// Gaps that differ by no more than this are drawn equal, and a stroke this near the middle is centred.
const EQUAL: Ems = Ems(0.003);
const CENTRED: Ems = Ems(0.005);
/// Round or pointed ends have the same shape if they are this nearly as wide.
const SAME_SHAPE: Ems = Ems(0.01);
/// And their parts this nearly so.
const SAME_WIDTH: Ems = Ems(0.03);
/// A sign with more strokes is a picture, in which some stroke is bound to lie near the middle.
const MOST_CENTRED_STROKES: usize = 4;
/// Bounds the pairs of gaps that are compared.
const MOST_GAPS: usize = 64;
/// Any accent above a letter starts this high, and is no taller than the next.
const ABOVE_LETTERS: Ems = Ems(0.45);
const TALLEST_MARK: Ems = Ems(0.3);
/// An accent's place is mostly that of its near end, which the white under it shows.
const NEAR_SHARE: f32 = 0.75;
/// Two rings, as in a percent sign, are compared by their shape, so they get no more slack than gaps this wide.
const RING: Ems = Ems(0.1);
const TALLEST_RING: Ems = Ems(0.55);
/// A piece that ends this near the end of the line is drawn to reach it.
const REACHES: Ems = Ems(0.01);
/// The stroke that a cursive anchor joins lies this near it.
const NEAR_ANCHOR: Ems = Ems(0.12);

struct Finder<'a> {
    around: &'a Surroundings,
    letter: Letter<'a>,
    profile: &'a Profile,
    ties: Vec<Tie>,
}

impl Surroundings {
    pub fn ties(&self, id: GlyphId, letter: Letter) -> Vec<Tie> {
        let profile = &letter.structure.profiles.y;
        let mut finder = Finder { around: self, letter, profile, ties: Vec::new() };
        let lower = |a: &&Edge, b: &&Edge| a.surface().total_cmp(&b.surface());
        let ends = profile.edges.iter().min_by(lower).zip(profile.edges.iter().max_by(lower));
        if let Some(ends) = ends.map(<[&Edge; 2]>::from).filter(|ends| ends.map(|end| end.side) == Side::BOTH)
        {
            finder.ends(ends, self.characters.get(&id).copied());
            finder.fills(ends);
            finder.centres(ends);
        }
        let anchorings = self.anchorings.get(&id).map_or(&[][..], Vec::as_slice);
        finder.accents(anchorings.iter().any(|anchoring| matches!(anchoring, Anchoring::Mark { .. })));
        finder.equals();
        finder.ports();
        for &anchoring in anchorings {
            match anchoring {
                Anchoring::Cursive(anchor) => finder.cursive(anchor),
                _ => finder.ties.extend(marks::tie(anchoring, letter.shape, self.em)),
            }
        }
        finder.ties
    }
}

impl Finder<'_> {
    fn units(&self, length: Ems) -> f64 {
        self.around.em.units(length)
    }

    /// `detail` is in font units.
    fn add(&mut self, bond: Bond, sum: &[(&Edge, f32)], detail: f64) {
        let ems = |units: f64| self.around.em.ems(units).0 as f32;
        let drawn = sum.iter().map(|(edge, factor)| factor * ems(edge.surface())).sum();
        let terms = sum.iter().map(|(edge, factor)| (edge.point, *factor)).collect();
        self.ties.push(Tie { bond, terms, drawn, detail: ems(detail) });
    }

    fn difference(&mut self, bond: Bond, [a, b, c, d]: [&Edge; 4], detail: f64) {
        self.add(bond, &[(a, -1.0), (b, 1.0), (c, 1.0), (d, -1.0)], detail);
    }

    fn ends(&mut self, ends @ [bottom, top]: [&Edge; 2], character: Option<char>) {
        let (group, is_dense) = (self.letter.group, self.letter.is_dense());
        // An accent may have to move to clear its letter, so it has ties of its own.
        let is_one_piece = self.profile.edges.iter().all(|edge| edge.part == top.part);
        for end in ends {
            if is_one_piece && group.class < Class::Mark {
                self.add(Bond::End(group.whole(), end.side), &[(end, 1.0)], 0.0);
            }
            if let Some(character) = character.filter(|_| !is_dense) {
                self.add(Bond::Style(character, end.side), &[(end, 1.0)], 0.0);
            }
        }
        if !is_dense {
            let has_mark = group.class == Class::Mark || (group.class <= Class::Upper && !is_one_piece);
            self.add(Bond::Height(has_mark), &[(bottom, -1.0), (top, 1.0)], 0.0);
        } else if !is_one_piece && !self.is_under_mark(top) {
            self.add(Bond::Skyline(group.whole()), &[(top, 1.0)], 0.0);
        }
    }

    /// Whether the top is that of a small part, such as a dot.
    fn is_under_mark(&self, top: &Edge) -> bool {
        let mut parts =
            self.profile.part_ends().into_iter().flatten().map(|ends| ends.map(|end| self.profile.edge(end)));
        let height = |[low, high]: [&Edge; 2]| high.surface() - low.surface();
        parts.any(|ends| ends[1].part == top.part && height(ends) <= self.units(TALLEST_MARK))
    }

    /// Blocks and line-drawing pieces end flat. What is of no known class fills the line only if it spans it.
    fn fills(&mut self, ends: [&Edge; 2]) {
        let Surroundings { line, line_gap, .. } = *self.around;
        let out = ends.map(|end| end.side.outward() * end.surface());
        let reaches = [0, 1].map(|end| line[end] > 0.0 && out[end] >= line[end] - self.units(REACHES));
        let spans = reaches == [true; 2] && out[0] + out[1] > self.units(Ems(1.0));
        for (place, end) in ends.into_iter().enumerate().filter(|(place, _)| reaches[*place]) {
            let is_piece = match self.letter.group.class {
                Class::Sign => spans || end.form == Form::Flat,
                class => class == Class::Other && spans && self.profile.edges.iter().any(|edge| edge.is_port),
            };
            if is_piece {
                let limit = out[place].clamp(line[place], line[place] + line_gap);
                self.add(Bond::Fill, &[(end, end.side.outward() as f32)], limit);
            }
        }
    }

    /// The bar of a sign, or the dot in a letter.
    fn centres(&mut self, [bottom, top]: [&Edge; 2]) {
        let (profile, is_sign) = (self.profile, self.letter.group.class == Class::Sign);
        if profile.strokes.len() > MOST_CENTRED_STROKES
            || self.letter.is_dense()
            || bottom.is_port && bottom.form == Form::Flat
        {
            return;
        }
        for [low, high] in profile.strokes.iter().map(|stroke| stroke.sides().map(|side| profile.edge(side)))
        {
            let [under, over] = [low.surface() - bottom.surface(), top.surface() - high.surface()];
            let (ink, [left, right]) = (self.letter.structure.bounds, low.extent());
            let is_enclosed = (left - ink.x0).min(ink.x1 - right) > self.units(EQUAL);
            let is_inside = bottom.part == top.part && low.part != top.part && is_enclosed;
            if (is_sign || is_inside)
                && under > self.units(EQUAL)
                && (under - over).abs() <= 2.0 * self.units(CENTRED)
            {
                self.difference(Bond::Centre, [bottom, low, high, top], 0.0);
            }
        }
    }

    /// The row of a mark that GPOS sets depends on its bases, and not on where it is drawn.
    fn accents(&mut self, is_set: bool) {
        let (profile, shape, class) = (self.profile, self.letter.shape, self.letter.group.class);
        if !matches!(class, Class::Lower | Class::Upper | Class::Mark) {
            return;
        }
        let parts = Vec::from_iter(
            profile.part_ends().into_iter().flatten().map(|ends| ends.map(|end| profile.edge(end))),
        );
        let (above, is_alone) = (self.units(ABOVE_LETTERS), parts.len() == 1 && class != Class::Mark);
        for (far, near) in [(1, 0), (0, 1)].into_iter().filter(|_| !is_alone && !is_set) {
            let (side, clear) = (Side::BOTH[far], [0.0, above][far]);
            let out = |edge: &Edge| side.outward() * edge.surface();
            let outermost = parts.iter().max_by(|a, b| out(a[far]).total_cmp(&out(b[far])));
            if let Some(part) = outermost.filter(|part| out(part[near]) >= clear) {
                let height = (part[1].surface() - part[0].surface()).round() as i32;
                let is_under = |other: &[&Edge; 2]| {
                    (clear..out(part[near]) - self.units(EQUAL)).contains(&out(other[near]))
                };
                let support = if parts.iter().any(is_under) {
                    Support::Accent
                } else if class == Class::Mark {
                    Support::Nothing
                } else {
                    Support::Letter
                };
                self.add(
                    Bond::Accent(height, support),
                    &[(part[near], NEAR_SHARE), (part[far], 1.0 - NEAR_SHARE)],
                    0.0,
                );
            }
        }
        // Two accents may touch, so they are told by their contours.
        let (level, mut tops) = (|point: &PointId| shape.at(*point).y, Vec::new());
        for points in
            shape.contours().filter(|contour| contour.len() > 2).map(|contour| contour.map(PointId::new))
        {
            let on_curve = points.clone().filter(|point| shape.points[point.index()].on_curve);
            let top = on_curve.max_by(|a, b| level(a).total_cmp(&level(b)));
            tops.extend(top.filter(|_| points.clone().all(|point| level(&point) >= above)));
        }
        tops.sort_by(|a, b| level(a).total_cmp(&level(b)));
        if let [.., lower, upper] = tops[..] {
            let drawn = self.around.em.ems(level(&upper) - level(&lower)).0 as f32;
            self.ties.push(Tie {
                bond: Bond::Tone,
                terms: [(lower, -1.0), (upper, 1.0)][..].into(),
                drawn,
                detail: 0.0,
            });
        }
    }

    fn part_width(&self, edge: &Edge) -> f64 {
        let sides = self.letter.structure.profiles.x.edges.iter().filter(|side| side.part == edge.part);
        let [left, right] = sides
            .fold([f64::MAX, f64::MIN], |[left, right], side| [left.min(side.level), right.max(side.level)]);
        (right - left).max(0.0)
    }

    /// Twins, and in a sign or an icon each gap with the next equal one: above it, or in another ring.
    fn equals(&mut self) {
        let (profile, is_sign) = (self.profile, self.letter.group.class >= Class::Other);
        let twins = profile.twins(self.around.em, if is_sign { TALLEST_RING } else { TALLEST_TWIN });
        for pair in twins.iter().flat_map(|set| set.windows(2)) {
            let [a, b, c, d] = [pair[0][0], pair[0][1], pair[1][0], pair[1][1]].map(|end| profile.edge(end));
            // Parts of different shapes are equally high by chance.
            let width = |edge: &Edge| edge.extent()[1] - edge.extent()[0];
            let are_alike = |a: &Edge, b: &Edge| {
                a.form == b.form
                    && (a.form == Form::Flat || (width(a) - width(b)).abs() <= self.units(SAME_SHAPE))
            };
            let is_bar = a.form == Form::Flat && b.form == Form::Flat;
            if a.level != c.level
                && (is_bar || (self.part_width(a) - self.part_width(c)).abs() <= self.units(SAME_WIDTH))
                && (are_alike(a, c) && are_alike(b, d) || are_alike(a, d) && are_alike(b, c))
            {
                let is_ring = b.surface() - a.surface() > self.units(TALLEST_TWIN);
                self.difference(
                    if is_ring { Bond::Gaps } else { Bond::Twins },
                    [a, b, c, d],
                    self.units(RING),
                );
            }
        }
        let sides = |gap: &Gap| [gap.below, gap.above].map(|side| profile.edge(side));
        let gaps = profile.gaps.iter().take(if is_sign { MOST_GAPS } else { 0 });
        let mut gaps = Vec::from_iter(gaps.map(sides).filter(|sides| !sides.iter().all(|side| side.is_port)));
        gaps.sort_by(|a, b| a[0].level.total_cmp(&b[0].level));
        let width = |[below, above]: [&Edge; 2]| above.surface() - below.surface();
        let across =
            |[a, b]: [&Edge; 2]| [a.extent()[0].max(b.extent()[0]), a.extent()[1].min(b.extent()[1])];
        for (place, &own) in gaps.iter().enumerate() {
            let is_like = |other: &&[&Edge; 2]| {
                let flats = own.iter().chain(*other).filter(|side| side.form == Form::Flat).count();
                let is_above =
                    across(own)[0].max(across(**other)[0]) < across(own)[1].min(across(**other)[1]);
                let are_rings = own[0].part == own[1].part
                    && other[0].part == other[1].part
                    && own[0].part != other[0].part;
                (width(own) - width(**other)).abs() <= self.units(EQUAL)
                    && other[0].level > own[0].level + self.units(EQUAL)
                    && (flats == 4 && is_above || are_rings)
            };
            if let Some(&[c, d]) = gaps[place + 1..].iter().find(is_like) {
                let most = if own[0].part == c.part { f64::MAX } else { self.units(RING) };
                self.difference(Bond::Gaps, [own[0], own[1], c, d], width(own).min(most));
            }
        }
    }

    /// A serif may touch the next letter without being meant to run into it.
    fn ports(&mut self) {
        let (profile, group) = (self.profile, self.letter.group);
        for (stroke, heights) in
            profile.ports().filter(|_| !matches!(group.class, Class::Upper | Class::Figure))
        {
            for side in stroke.sides().map(|side| profile.edge(side)) {
                self.add(Bond::Port(group.script, heights, side.side), &[(side, 1.0)], 0.0);
            }
        }
    }

    fn cursive(&mut self, anchor: Point) {
        let profile = self.profile;
        let runs_on = |stroke: &Stroke| stroke.sides().iter().any(|side| profile.edge(*side).is_port);
        let away = |stroke: &&Stroke| {
            let [low, high] = stroke.sides().map(|side| profile.edge(side));
            let [from, to] = [low.extent()[0].min(high.extent()[0]), low.extent()[1].max(high.extent()[1])];
            (from - anchor.x).max(anchor.x - to).max(low.surface() - anchor.y).max(anchor.y - high.surface())
        };
        let nearest = profile
            .strokes
            .iter()
            .filter(|stroke| runs_on(stroke))
            .min_by(|a, b| away(a).total_cmp(&away(b)));
        if let Some(stroke) = nearest.filter(|stroke| away(stroke) <= self.units(NEAR_ANCHOR)) {
            for side in stroke.sides().map(|side| profile.edge(side)) {
                self.add(Bond::Cursive(side.side), &[(side, 1.0)], anchor.y);
            }
        }
    }
}
