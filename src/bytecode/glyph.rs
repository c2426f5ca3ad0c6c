//! A glyph's program: its hints as data for the font program's functions.

use smallvec::{SmallVec, smallvec};

use super::Body;
use super::assembler::{Code, Function};
use super::regions::{Gates, MOST_GATED};
use super::runtime::{HIGH_BYTE_BIAS, LONGEST_LIST, Relative, Runtime, nudge_code};
use crate::plan::rules::MOST_OVERHANG;
use crate::plan::{
    ByRegion, Corner, Diagonal, Dialect, Exception, Freedom, GlyphPlan, Hint, Modes, Place, RegionSet, Rest,
};
use crate::units::{Axis, CvtId, Pixels, PointId, RegionId};

/// The engines' defaults for DELTAP's first size and smallest move.
const DELTA_BASE: i32 = 9;
const DELTA_STEP: Pixels = Pixels::new(0.125);
/// Few programs push more values than this for each call, its number included.
const VALUES_A_CALL: usize = 4;
const WORD: i32 = i16::MAX as i32;

type Arguments = SmallVec<[i32; 4]>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Call {
    function: i32,
    arguments: Arguments,
}

/// Writes one axis's calls, following what the registers hold.
struct Caller<'a> {
    runtime: &'a Runtime,
    /// The first phantom point, unless the plan leaves the phantoms to the engine.
    origin: Option<PointId>,
    calls: Vec<Call>,
    /// The numbers of all the functions that they name.
    called: Vec<i32>,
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
            let mut calls = |plan: &GlyphPlan| {
                let mut caller = Caller::new(runtime, origin, gates.is_some());
                match interpolates {
                    true => caller.hints(plan, axis, is_composite),
                    false => caller.late_exceptions(plan, axis),
                }
                code.called.append(&mut caller.called);
                caller.calls
            };
            let Some(gates) = gates else { return calls(plan) };
            let calls =
                gated(runtime, gates, regions.iter().map(|(region, plan)| (*region, calls(plan))).collect());
            code.called.extend(calls.iter().map(|call| call.function));
            calls
        });
        let turn = runtime.along_x[usize::from(interpolates)].number;
        let turn = (!x.is_empty()).then(|| Call { function: turn, arguments: Arguments::new() });
        code.called.extend(turn.as_ref().map(|turn| turn.function));
        for call in y.iter().chain(&turn).chain(&x).rev() {
            call.arguments.iter().for_each(|value| code.push(*value));
            code.push(call.function);
        }
        if x.len() + y.len() > 0 {
            code.call(runtime.run[usize::from(interpolates)]);
        }
    }
}

/// One list that makes each region's calls there.
fn gated(runtime: &Runtime, gates: &Gates, all: ByRegion<Call>) -> Vec<Call> {
    let (mut calls, mut open) = (Vec::new(), None);
    let everywhere: RegionSet = (0..gates.count).map(RegionId::new).collect();
    let runs = |regions: RegionSet| {
        regions.runs().map(|run| i32::from(*run.start()) + (run.len() as i32 - 1) * gates.count as i32)
    };
    let is_nudge = |(_, call): &(RegionSet, Call)| call.function == runtime.nudges[0].number;
    for alike in all.0.chunk_by(|a, b| is_nudge(a) && is_nudge(b)) {
        let (regions, Call { function, arguments }) = &alike[0];
        if alike.iter().all(|(regions, _)| *regions == everywhere) {
            calls.extend(alike.iter().map(|(_, call)| call.clone()));
        } else if is_nudge(&alike[0]) {
            let nudges =
                alike.iter().flat_map(|(regions, call)| runs(*regions).map(|run| [call.arguments[0], run]));
            calls.extend(Vec::from_iter(nudges).chunks(MOST_GATED).map(|nudges| Call {
                function: gates.nudges[nudges.len() - 1].number,
                arguments: nudges.iter().rev().flatten().copied().collect(),
            }));
        } else {
            if open.replace(*regions) != Some(*regions) {
                calls.extend(runs(*regions).enumerate().map(|(place, run)| Call {
                    function: gates.open_in[usize::from(place > 0)].number,
                    arguments: smallvec![run],
                }));
            }
            calls.push(Call {
                function: gates.gated[arguments.len()].number,
                arguments: arguments.iter().chain([function]).copied().collect(),
            });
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

impl<'a> Caller<'a> {
    fn new(runtime: &'a Runtime, origin: Option<PointId>, is_gated: bool) -> Self {
        Self {
            runtime,
            origin,
            calls: Vec::new(),
            called: Vec::new(),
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
            let alike = plan.waists.chunk_by(|a, b| a.stems == b.stems);
            let most = if self.is_gated { 1 } else { LONGEST_LIST };
            for waists in alike.flat_map(|alike| alike.chunks(most)) {
                self.set_width(waists[0].stems);
                self.call(
                    slants.waists[waists.len() - 1],
                    waists.iter().rev().flat_map(|waist| waist.sides).map(|point| point.0),
                );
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
        let mut call = Call { function: function.number, arguments: arguments.into_iter().collect() };
        let is_gated_nudge = self.is_gated && call.function == self.runtime.nudges[0].number;
        let has_room = call.arguments.len() + 2 <= MOST_GATED && !is_gated_nudge;
        if let Some(word) = call.arguments.last_mut().filter(|last| u8::try_from(**last).is_err() && has_room)
        {
            let high = (std::mem::replace(word, *word & 0xFF) >> 8) + HIGH_BYTE_BIAS;
            call.arguments.extend([function.number, high]);
            call.function = self.runtime.with_word.number;
        }
        self.called.extend([function.number, call.function]);
        self.calls.push(call);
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
        for codes in codes.chunks(if self.is_gated { 1 } else { LONGEST_LIST }) {
            let later = codes.windows(2).rev().map(|pair| pair[1] - pair[0]);
            self.call_with(self.runtime.nudges[codes.len() - 1], later.chain([codes[0]]));
        }
    }

    fn diagonal(&mut self, diagonal: &Diagonal) {
        self.set_width(diagonal.width);
        let corner = |corner: Corner, other_end: Corner| match corner.freedom {
            Freedom::Fixed => [corner.point.0, other_end.point.0],
            Freedom::Across => [corner.point.0; 2],
            Freedom::Toward(point) => [corner.point.0, point.0],
        };
        let corners = [diagonal.leading, diagonal.trailing].map(|[a, b]| [corner(a, b), corner(b, a)]);
        self.call(self.runtime.diagonals.fit[diagonal.axis], corners.into_iter().flatten().flatten());
    }

    fn placed(&mut self, [drawn, in_frame]: [Function; 2], place: Place) -> Function {
        let Place::Between(a, b) = place else { return drawn };
        self.set_frame([a, b]);
        in_frame
    }

    fn relative(&mut self, forms: Relative, parent: PointId, child: PointId) {
        match self.selected {
            Some([low, _]) if low == parent => self.call(forms.from_low, [child.0]),
            Some([_, high]) if high == parent => self.call(forms.from_high, [child.0]),
            _ => self.call(forms.from_any, [parent.0, child.0]),
        }
    }

    fn select(&mut self, points: [PointId; 2]) {
        match points.map(|point| point.0) {
            _ if self.selected.replace(points) == Some(points) => {}
            [low, high] if low == high => self.call(self.runtime.select_point, [low]),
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
