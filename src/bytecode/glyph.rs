//! A glyph's program: its hints as data for the font program's functions.

use super::assembler::{Code, Function};
use super::runtime::{BATCH, Relative, Runtime, nudge_code};
use crate::plan::{Corner, Diagonal, Freedom, GlyphPlan, Hint, Place};
use crate::units::{Axis, CvtId, PointId};

/// FreeType allows a glyph ten loop iterations for each point, and fifty more.
const LOOPS_PER_POINT: usize = 10;
const SPARE_LOOPS: usize = 50;
/// It also allows only a hundred for each glyph of the font, which may be subset to two glyphs.
const MOST_LOOPS: usize = 200;

struct Call {
    function: i32,
    arguments: Vec<i32>,
}

/// Writes one axis's calls, following what the registers hold.
struct Caller<'a> {
    runtime: &'a Runtime,
    calls: Vec<Call>,
    /// Whether lists of nudges may spend loop iterations, and how many they have spent.
    may_loop: bool,
    loops: usize,
    selected: Option<[PointId; 2]>,
    frame: Option<[PointId; 2]>,
    width: Option<CvtId>,
    length: Option<CvtId>,
}

pub fn compile(runtime: &Runtime, plan: &GlyphPlan, points: usize) -> Code {
    let budget = MOST_LOOPS.min(SPARE_LOOPS + LOOPS_PER_POINT * points);
    let axes = |may_loop| Axis::BOTH.map(|axis| Caller::new(runtime, plan, axis, may_loop));
    let mut callers = axes(true);
    let frugal = callers.iter().map(|caller| caller.calls.len() + caller.loops).sum::<usize>() > budget;
    if frugal {
        callers = axes(false);
    }

    let mut code = Code::default();
    for mut caller in callers {
        while frugal && caller.calls.len() > budget / 2 {
            caller.batch();
        }
        for call in caller.calls.iter().rev() {
            call.arguments.iter().chain([&call.function]).for_each(|value| code.push(*value));
        }
        code.push(caller.calls.len() as i32);
    }
    code.eval(runtime.run.of([]));
    code
}

impl<'a> Caller<'a> {
    fn new(runtime: &'a Runtime, plan: &GlyphPlan, axis: Axis, may_loop: bool) -> Self {
        let calls = Vec::with_capacity(plan.hints[axis].len() + 8);
        let mut caller = Self {
            runtime,
            calls,
            may_loop,
            loops: 0,
            selected: None,
            frame: None,
            width: None,
            length: None,
        };
        plan.hints[axis].iter().for_each(|hint| caller.hint(hint));
        if axis == Axis::X && !plan.diagonals.is_empty() {
            caller.call(runtime.diagonals.settle.x, []);
            plan.diagonals.iter().for_each(|diagonal| caller.diagonal(diagonal));
            if plan.diagonals.iter().any(|diagonal| diagonal.axis == Axis::Y) {
                caller.call(runtime.diagonals.settle.y, []);
            }
        }
        caller
    }

    /// Folds the calls into batches, each of which takes one loop iteration.
    fn batch(&mut self) {
        let rest = self.calls.split_off(self.calls.len() / BATCH * BATCH);
        let folded = self.calls.chunks(BATCH).map(|calls| Call {
            function: self.runtime.batch.number,
            arguments: calls
                .iter()
                .rev()
                .flat_map(|call| call.arguments.iter().chain([&call.function]))
                .copied()
                .collect(),
        });
        self.calls = folded.chain(rest).collect();
    }

    fn call(&mut self, function: Function, arguments: impl IntoIterator<Item = u16>) {
        self.calls.push(Call {
            function: function.number,
            arguments: arguments.into_iter().map(i32::from).collect(),
        });
    }

    fn hint(&mut self, hint: &Hint) {
        let runtime = self.runtime;
        let placed = match *hint {
            Hint::Zone { point, height } => {
                self.call(runtime.zone, [point.0, height.0]);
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
                if std::mem::replace(&mut self.length, length) != length {
                    self.set(runtime.set_length, length);
                }
                self.relative(runtime.distance, parent, child);
                [child; 2]
            }
            Hint::Span { left, right, origin } => {
                self.call(runtime.span, [left.0, right.0, origin.0]);
                [left, right]
            }
            Hint::Clear { parent, child, above } => {
                self.call(runtime.clear[usize::from(above)], [parent.0, child.0]);
                [child; 2]
            }
            Hint::Centre { base, mark } => {
                self.call(runtime.centre, base.into_iter().chain(mark).map(|point| point.0));
                [mark[0]; 2]
            }
            Hint::Shift { parent, child } => return self.relative(runtime.shift, parent, child),
            Hint::Interpolate { between, child } => {
                self.set_frame(between);
                return self.call(runtime.interpolate, [child.0]);
            }
            Hint::Carry { parent, contour } => {
                self.select([parent; 2]);
                return self.call(runtime.carry, [contour]);
            }
            Hint::Nudge { low, high, ref nudges } => {
                self.select([low, high]);
                return self.nudge(nudges.iter().copied().map(nudge_code).collect());
            }
        };
        self.selected = Some(placed);
    }

    fn nudge(&mut self, mut codes: Vec<i32>) {
        if codes.len() > 2 && self.may_loop {
            self.loops += codes.len();
            codes.reverse();
            codes.push(codes.len() as i32);
            self.calls.push(Call { function: self.runtime.nudges.number, arguments: codes });
        } else {
            let function = self.runtime.nudge.number;
            self.calls.extend(codes.into_iter().map(|code| Call { function, arguments: vec![code] }));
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
        if self.selected.replace(points) != Some(points) {
            self.call(self.runtime.select, points.map(|point| point.0));
        }
    }

    fn set_frame(&mut self, points: [PointId; 2]) {
        if self.frame.replace(points) != Some(points) {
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
