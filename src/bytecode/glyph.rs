//! A glyph's program: its hints as data for the font program's functions.

use super::Body;
use super::assembler::{Code, Function};
use super::diagonals::STEP_BIAS;
use super::list::{Arguments, Call, signed_byte};
use super::regions::{Gates, MOST_GATED};
use super::runtime::{LONGEST_LIST, Relative, Runtime, nudge_code};
use crate::plan::rules::MOST_OVERHANG;
use crate::plan::{
    ByRegion, Corner, Diagonal, Dialect, Exception, Freedom, GlyphPlan, Hint, Modes, Place, RegionSet, Rest,
    Waist,
};
use crate::units::{Axis, CvtId, Pixels, PointId, RegionId};

/// The engines' defaults for DELTAP's first size and smallest move.
const DELTA_BASE: i32 = 9;
const DELTA_STEP: Pixels = Pixels::new(0.125);
/// Few programs push more values than this for each call, its number included.
const VALUES_A_CALL: usize = 4;
const WORD: i32 = i16::MAX as i32;
/// A longer step between waists would be pushed as more than a word.
const LONGEST_STEP: i32 = WORD - 256;

/// Writes one axis's calls, following what the registers hold.
struct Caller<'a> {
    runtime: &'a Runtime,
    /// The first phantom point, unless the plan leaves the phantoms to the engine.
    origin: Option<PointId>,
    calls: Vec<Call>,
    /// Whether the calls will go through gates, which take short ones only, and nudges one by one.
    is_gated: bool,
    selected: Option<[PointId; 2]>,
    end: Option<PointId>,
    next_contour: Option<u16>,
    frame: [Option<PointId>; 2],
    width: Option<CvtId>,
    length: Option<CvtId>,
}

pub fn compile(runtime: &Runtime, plan: &GlyphPlan, body: Body) -> Code {
    let mut code = Code::with_room(2 * VALUES_A_CALL * plan.len());
    add(&mut code, runtime, plan, body);
    code
}

/// Adds the hints, and then the exceptions.
pub fn add(code: &mut Code, runtime: &Runtime, plan: &GlyphPlan, Body { points, is_composite }: Body) {
    let origin = (plan.dialect == Dialect::Portable).then(|| PointId::new(points));
    let gates = runtime.gates.as_ref().filter(|_| plan.elsewhere.is_some());
    let regions = (0..gates.map_or(0, |gates| gates.count)).map(RegionId::new);
    let regions = Vec::from_iter(regions.map(|region| (region, plan.in_region(region))));
    for interpolates in [true, false] {
        let [x, y] = Axis::BOTH.map(|axis| {
            let calls = |plan: &GlyphPlan| {
                let mut caller = Caller::new(runtime, origin, gates.is_some());
                match interpolates {
                    true => caller.hints(plan, axis, is_composite),
                    false => caller.late_exceptions(plan, axis),
                }
                caller.calls
            };
            let Some(gates) = gates else { return calls(plan) };
            gated(runtime, gates, regions.iter().map(|(region, plan)| (*region, calls(plan))).collect())
        });
        let turn = (!x.is_empty()).then(|| Call::new(runtime.along_x[usize::from(interpolates)], []));
        runtime.runner.run(code, interpolates.into(), &Vec::from_iter(y.into_iter().chain(turn).chain(x)));
    }
}

/// One list that makes each region's calls there.
fn gated(runtime: &Runtime, gates: &Gates, all: ByRegion<Call>) -> Vec<Call> {
    let (mut calls, mut open) = (Vec::new(), None);
    let everywhere: RegionSet = (0..gates.count).map(RegionId::new).collect();
    let runs = |regions: RegionSet| {
        regions.runs().map(|run| i32::from(*run.start()) + (run.len() as i32 - 1) * gates.count as i32)
    };
    let is_nudge = |(_, call): &(RegionSet, Call)| call.function == runtime.nudges.lists[0];
    for alike in all.0.chunk_by(|a, b| is_nudge(a) && is_nudge(b)) {
        let (regions, call) = &alike[0];
        if alike.iter().all(|(regions, _)| *regions == everywhere) {
            calls.extend(alike.iter().map(|(_, call)| call.clone()));
        } else if is_nudge(&alike[0]) {
            let nudges =
                alike.iter().flat_map(|(regions, call)| runs(*regions).map(|run| [run, call.arguments[0]]));
            let list = |nudges: &[[i32; 2]]| {
                Call::new(gates.nudges[nudges.len() - 1], nudges.iter().rev().flatten().copied())
            };
            calls.extend(Vec::from_iter(nudges).chunks(MOST_GATED).map(list));
        } else {
            if open.replace(*regions) != Some(*regions) {
                let open = |(place, run)| Call::new(gates.open_in[usize::from(place > 0)], [run]);
                calls.extend(runs(*regions).enumerate().map(open));
            }
            calls.push(Call { gate: Some(gates.gated[call.arguments.len()]), ..call.clone() });
        }
    }
    calls
}

/// DELTAP's code for an exception, and which of the two instructions takes it.
fn delta_code(exception: &Exception) -> Option<(usize, i32)> {
    let (size, steps) = (i32::from(exception.ppem.0) - DELTA_BASE, exception.amount.0 / DELTA_STEP.0);
    let fits =
        (0..32).contains(&size) && (1..=8).contains(&steps.abs()) && DELTA_STEP * steps == exception.amount;
    (fits && exception.modes == Modes::Mono)
        .then(|| (size as usize / 16, size % 16 * 16 + steps + 8 - i32::from(steps > 0)))
}

/// Steps between neighbours repeat, and their numbers do not.
fn step(from: PointId, to: PointId) -> i32 {
    i32::from(to.0) - i32::from(from.0)
}

impl<'a> Caller<'a> {
    fn new(runtime: &'a Runtime, origin: Option<PointId>, is_gated: bool) -> Self {
        Self {
            runtime,
            origin,
            calls: Vec::new(),
            is_gated,
            selected: None,
            end: None,
            next_contour: None,
            frame: [None; 2],
            width: None,
            length: None,
        }
    }

    fn hints(&mut self, plan: &GlyphPlan, axis: Axis, is_composite: bool) {
        let only_places = |hint: &Hint| {
            use Hint::*;
            matches!(
                hint,
                Offset { .. }
                    | Within { .. }
                    | Clear { .. }
                    | Centre { .. }
                    | Carry { .. }
                    | Anchor { place: Place::Drawn, .. }
            )
        };
        if is_composite && plan.dialect == Dialect::Portable && !plan.hints[axis].iter().all(only_places) {
            self.call(self.runtime.as_composite, []);
        }
        self.calls.reserve(2 * plan.hints[axis].len());
        let slants = &self.runtime.diagonals;
        let is_portable = plan.dialect == Dialect::Portable;
        let interpolate = if is_portable { self.runtime.close[axis] } else { slants.settle[axis] };
        let [before, after] = plan.around_interpolation(axis);
        before.iter().for_each(|hint| self.hint(hint));
        if !after.is_empty() {
            self.call(interpolate, []);
        }
        after.iter().for_each(|hint| self.hint(hint));
        if axis == Axis::X && plan.has_slants() {
            self.call(interpolate, []);
            plan.diagonals.iter().for_each(|diagonal| self.diagonal(diagonal));
            let is_near = |a: &Waist, b: &Waist| {
                (0..2).all(|side| step(a.sides[side], b.sides[side]).abs() <= LONGEST_STEP)
            };
            let alike = plan.waists.chunk_by(|a, b| a.stems == b.stems && is_near(a, b));
            let most = if self.is_gated { 1 } else { LONGEST_LIST };
            for waists in alike.flat_map(|alike| alike.chunks(most)) {
                self.waists(waists);
            }
            if !is_portable
                && (!plan.waists.is_empty() || plan.diagonals.iter().any(|diagonal| diagonal.axis == Axis::Y))
            {
                self.call(slants.settle.y, []);
            }
        }
    }

    /// The x list runs in black and white only, so it also takes the y exceptions meant for that.
    fn late_exceptions(&mut self, plan: &GlyphPlan, list: Axis) {
        let in_y =
            |is_mono: bool| plan.exceptions.y.iter().filter(move |one| (one.modes == Modes::Mono) == is_mono);
        if list == Axis::X {
            self.exceptions(plan.exceptions.x.iter());
            if in_y(true).next().is_some() {
                self.call(self.runtime.along_y, []);
            }
        }
        self.exceptions(in_y(list == Axis::X));
    }

    fn exceptions<'e>(&mut self, exceptions: impl Iterator<Item = &'e Exception>) {
        let mut lists = [Arguments::new(), Arguments::new()];
        let mut exceptions: Vec<_> = exceptions.collect();
        // Some engines search a DELTAP's list by size.
        exceptions.sort_by_key(|exception| exception.ppem);
        for exception in exceptions {
            match delta_code(exception).filter(|_| !self.is_gated) {
                Some((list, code)) => lists[list].extend([code, exception.point.0.into()]),
                None => self.delta(*exception),
            }
        }
        for (mut arguments, function) in lists.into_iter().zip(self.runtime.mono_deltas) {
            if !arguments.is_empty() {
                arguments.push(arguments.len() as i32 / 2);
                self.call_with(function, arguments);
            }
        }
    }

    fn delta(&mut self, Exception { point, ppem, modes, amount }: Exception) {
        let arguments =
            [point.0.into(), amount.0.saturating_abs(), ppem.0.into()].map(|value: i32| value.min(WORD));
        self.call_with(self.runtime.delta[modes as usize][usize::from(amount > Pixels::ZERO)], arguments);
    }

    fn call(&mut self, function: Function, arguments: impl IntoIterator<Item = u16>) {
        self.call_with(function, arguments.into_iter().map(i32::from));
    }

    fn call_with(&mut self, function: Function, arguments: impl IntoIterator<Item = i32>) {
        self.calls.push(Call::new(function, arguments));
    }

    fn hint(&mut self, hint: &Hint) {
        let runtime = self.runtime;
        let placed = match *hint {
            Hint::Zone { point, height } => {
                self.call(runtime.zone, [point.0, height.0]);
                self.frame = [self.frame[1], Some(point)];
                [point; 2]
            }
            Hint::Anchor { point, place } => {
                let function = self.placed(runtime.anchor, place);
                self.call(function, [point.0]);
                [point; 2]
            }
            Hint::Disc { low, high, width, place } => {
                self.set_width(width);
                let function = self.placed(runtime.disc, place);
                self.call(function, [low.0, high.0]);
                [low, high]
            }
            Hint::DiscAfter { low, high, previous } => {
                self.select(previous);
                self.call(runtime.disc_after, [low.0, high.0]);
                [low, high]
            }
            Hint::Link { parent, child, width } => {
                self.set_width(width);
                self.relative(runtime.link, parent, child);
                [child; 2]
            }
            Hint::Distance { parent, child, length } => {
                self.settle_phantom(parent);
                if std::mem::replace(&mut self.length, length) != length {
                    self.set(runtime.set_length, length);
                }
                self.relative(runtime.distance, parent, child);
                [child; 2]
            }
            Hint::Span { left, right, origin } => {
                self.call(runtime.span, [left.0, right.0, origin.0]);
                self.frame = [Some(left), Some(right)];
                [left, right]
            }
            Hint::Clear { parent, child, above, end, drawn } => {
                self.take_component(child, end);
                return self.call_with(runtime.clear[usize::from(above)], [parent.0.into(), drawn.into()]);
            }
            Hint::Centre { base: [base_left, base_right], mark: [left, right] } => {
                self.select([left; 2]);
                return self.call(runtime.centre, [base_left.0, base_right.0, right.0]);
            }
            Hint::Offset { point, units } => {
                self.call_with(runtime.offset, [point.0.into(), units.into()]);
                [point; 2]
            }
            Hint::Within { point, end, limit, until } => {
                self.take_component(point, end);
                return self.call_with(runtime.within, [i32::from(until.0).min(WORD), limit.into()]);
            }
            Hint::Rib { sides, between } => {
                self.set_frame(between);
                return self.call(runtime.easing.rib, sides.map(|point| point.0));
            }
            Hint::Loosen { low, high, to, sizes, only } => {
                self.select([low, high]);
                let (function, parent) = match to {
                    Rest::At(place) => (self.placed(runtime.easing.loosen, place), None),
                    Rest::Around(place) => (self.placed(runtime.easing.soften, place), None),
                    Rest::With(parent) => (runtime.easing.loosen_with, Some(i32::from(parent.0))),
                };
                for word in sizes.words() {
                    if let Some(weight) = only {
                        let [low, high] = weight.sides.map(|side| side.0.into());
                        self.call_with(runtime.easing.weigh, [low, high, weight.word()]);
                    }
                    self.call_with(function, parent.into_iter().chain([word]));
                }
                return;
            }
            Hint::Keep { parent, child, with } => {
                return self.call(runtime.easing.keep, [parent.0, child.0, with.0]);
            }
            Hint::Shift { parent, child } => return self.relative(runtime.shift, parent, child),
            Hint::Align { parent, child } => return self.relative(runtime.align, parent, child),
            Hint::Delta { point, ppem, modes, amount } => {
                return self.delta(Exception { point, ppem, modes, amount });
            }
            Hint::Overhang { point, per_mille } => {
                let size = per_mille.unsigned_abs().min(MOST_OVERHANG);
                return self.call(runtime.overhang[usize::from(per_mille > 0)], [point.0, size]);
            }
            Hint::Slant { side } => return self.call(runtime.diagonals.slant, side.map(|point| point.0)),
            Hint::Interpolate { between, child } => {
                self.set_frame(between);
                return self.call(runtime.interpolate, [child.0]);
            }
            Hint::Carry { parent, contour } => {
                self.select([parent; 2]);
                return match self.next_contour.replace(contour.saturating_add(1)) {
                    Some(next) if next == contour => self.call(runtime.carry_next, []),
                    _ => self.call(runtime.carry, [contour]),
                };
            }
            Hint::Nudge { low, high, ref nudges } => {
                self.select([low, high]);
                return self.nudge(nudges.iter().copied().map(nudge_code).collect());
            }
        };
        self.selected = Some(placed);
    }

    /// Windows leaves the origin a fraction off the grid, and puts the advance's end a whole number of
    /// pixels from it. Before either is measured from, this puts it where all engines agree.
    fn settle_phantom(&mut self, point: PointId) {
        let Some(origin) = self.origin.filter(|origin| (origin.0..origin.0 + 2).contains(&point.0)) else {
            return;
        };
        self.hint(&Hint::Anchor { point: origin, place: Place::Drawn });
        if point != origin {
            self.relative(self.runtime.distance, origin, point);
            self.selected = Some([point; 2]);
        }
    }

    fn nudge(&mut self, codes: Arguments) {
        let nudges = &self.runtime.nudges;
        if self.is_gated {
            return codes.into_iter().for_each(|code| self.call_with(nudges.lists[0], [code]));
        }
        let steps = codes.iter().zip([0].iter().chain(&codes)).map(|(code, before)| code - before);
        for (place, steps) in Vec::from_iter(steps).rchunks(LONGEST_LIST).rev().enumerate() {
            let function = if place == 0 { nudges.lists[steps.len() - 1] } else { nudges.more };
            self.call_with(function, steps.iter().rev().copied());
        }
    }

    fn diagonal(&mut self, diagonal: &Diagonal) {
        self.set_width(diagonal.width);
        let step = |from, to| step(from, to) + STEP_BIAS;
        let toward = |corner: Corner, other_end: Corner| match corner.freedom {
            Freedom::Fixed => step(corner.point, other_end.point),
            Freedom::Across => step(corner.point, corner.point),
            Freedom::Toward(point) => step(corner.point, point),
        };
        let sides = [diagonal.leading, diagonal.trailing];
        let steps = sides.into_iter().flat_map(|[a, b]| [toward(a, b), step(a.point, b.point), toward(b, a)]);
        let starts = sides.map(|[start, _]| start.point.0.into());
        self.call_with(self.runtime.diagonals.fit_by_steps[diagonal.axis], starts.into_iter().chain(steps));
    }

    fn waists(&mut self, waists: &[Waist]) {
        let (Waist { sides, stems }, list) = (waists[0], self.runtime.diagonals.waists[waists.len() - 1]);
        self.set_width(stems);
        let pairs = waists.windows(2).rev().map(|pair| [pair[0].sides, pair[1].sides]);
        let steps =
            pairs.flat_map(|[[a, b], [next_a, next_b]]| [step(a, next_a), step(next_b, b)].map(signed_byte));
        self.call_with(list, steps.chain(sides.map(|side| side.0.into())));
    }

    fn placed(&mut self, [drawn, in_frame]: [Function; 2], place: Place) -> Function {
        let Place::Between(a, b) = place else { return drawn };
        self.set_frame([a, b]);
        in_frame
    }

    fn relative(&mut self, forms: Relative, parent: PointId, child: PointId) {
        let known = self.selected.map_or([None; 2], |sides| sides.map(Some)).into_iter().chain(self.frame);
        match known.zip(forms.from_known).find(|(known, _)| *known == Some(parent)) {
            Some((_, form)) => self.call(form, [child.0]),
            None => self.call(forms.from_any, [parent.0, child.0]),
        }
    }

    fn select(&mut self, points: [PointId; 2]) {
        match points.map(|point| point.0) {
            _ if self.selected.replace(points) == Some(points) => {}
            [low, high] if low == high => match self.frame.iter().position(|end| *end == Some(points[0])) {
                Some(end) => self.call(self.runtime.select_end[end], []),
                None => self.call(self.runtime.select_point, [low]),
            },
            sides => self.call(self.runtime.select, sides),
        }
    }

    fn take_component(&mut self, point: PointId, end: PointId) {
        self.select([point; 2]);
        if self.end.replace(end) != Some(end) {
            self.call(self.runtime.set_end, [end.0]);
        }
    }

    fn set_frame(&mut self, points: [PointId; 2]) {
        if std::mem::replace(&mut self.frame, points.map(Some)) != points.map(Some) {
            self.call(self.runtime.set_frame, points.map(|point| point.0));
        }
    }

    fn set_width(&mut self, width: Option<CvtId>) {
        if std::mem::replace(&mut self.width, width) != width {
            self.set(self.runtime.set_width, width);
        }
    }

    fn set(&mut self, [shared, drawn]: [Function; 2], control: Option<CvtId>) {
        self.call(if control.is_some() { shared } else { drawn }, control.map(|id| id.0));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pipeline::Options;
    use crate::units::UnitsPerEm;

    #[test]
    fn the_last_two_zones_are_a_frame_without_being_named() {
        let runtime = Runtime::new(&Options::default().settings().unwrap(), UnitsPerEm(1000));
        let names_frame = |between: [u16; 2]| {
            let (mut plan, between) = (GlyphPlan::default(), between.map(PointId));
            plan.hints
                .y
                .extend([0, 1, 2].map(|point| Hint::Zone { point: PointId(point), height: CvtId(0) }));
            plan.hints.y.push(Hint::Interpolate { between, child: PointId(3) });
            let code = compile(&runtime, &plan, Body { points: 4, is_composite: false });
            code.called.contains(&runtime.set_frame.number)
        };
        assert_eq!([[1, 2], [2, 1], [0, 2]].map(names_frame), [false, true, true]);
    }
}
