//! How a variable font's programs tell where in the design space they run, and skip what is for other regions.

use super::assembler::{Code, Expr, Function, Library, Value, Var, apply};
use super::controls::ControlTable;
use super::list::next;
use super::opcodes as op;
use super::rules::may_apply;
use super::runtime::Registers;
use crate::plan::Regions;
use crate::plan::regions::{AXIS_END, Position, REACH_DIVISOR};
use crate::units::Pixels;

/// A gated call takes at most this many arguments, which a diagonal needs. A list holds as many nudges.
pub const MOST_GATED: usize = 8;
/// Beyond this size the arithmetic could overflow. There every instance counts as the default.
const LARGEST_PPEM: i32 = 255;

/// A *run* of regions is pushed as its first, plus the number of regions for each further one. Each comment lists
/// the arguments.
pub struct Gates {
    pub count: usize,
    /// The region in which the program runs. Set by prep.
    region: Var,
    /// A run: the gate is open in it alone; or in it too.
    pub open_in: [Function; 2],
    /// None: unless the gate is open, it drops the list's next function, and so many arguments.
    pub gated: [Function; MOST_GATED + 1],
    /// One to eight nudges, each as its run and its code.
    pub nudges: [Function; MOST_GATED],
}

/// None for a font with one region.
pub fn define(
    library: &mut Library,
    regions: &Regions,
    carry_out_nudge: Function,
    r: Registers,
) -> Option<Gates> {
    let count = Some(regions.centres.len()).filter(|count| *count > 1)?;
    let ([region, is_open, more], many) = (library.vars(), Pixels::ONE * count as i32);
    let holds = library.define(|code, [run]| {
        code.set(more, run.over(many));
        code.set(run, region - run + more.times(many));
        code.eval(run.not_below(0).and(run.up_to(more)));
    });
    let holds = |run: Var| holds.of([run.into()]);
    let open_in = [
        library.define(|code, [run]| code.set(is_open, holds(run))),
        library.define(|code, [run]| code.set(is_open, holds(run).or(is_open))),
    ];
    let gated = std::array::from_fn(|arguments| {
        library.define(|code, []| {
            code.when(is_open.not(), |code| {
                code.eval(next());
                (0..=arguments).for_each(|_| code.op(op::POP));
            });
        })
    });
    let near = library.define(|code, [run, index]| {
        code.when(holds(run), |code| code.eval(carry_out_nudge.of([index.into()])));
    });
    let nudges = std::array::from_fn(|more| {
        library.define(|code, []| {
            for _ in 0..=more {
                code.run(op::SUB, [r.first_nudge.into()]);
                code.either(
                    may_apply(),
                    |code| code.call(near),
                    |code| (0..2).for_each(|_| code.op(op::POP)),
                );
            }
        })
    });
    Some(Gates { count, region, open_in, gated, nudges })
}

/// Overwrites each axis's control value with its coordinate, and finds the nearest of the `centres`.
pub fn locate(
    library: &mut Library,
    code: &mut Code,
    (regions, centres): (&Regions, &[Position]),
    gates: Option<&Gates>,
    table: ControlTable,
) {
    let read = |control: i32| apply(op::RCVT, [control.into()]);
    let is_exact = || apply(op::MPPEM, []).up_to(LARGEST_PPEM);
    for control in (0..regions.reaches.len()).map(|axis| table.axis(axis)) {
        let write = |code: &mut Code, value: Expr| code.run(op::WCVTP, [control.into(), value]);
        let coordinate = read(control).times(AXIS_END).over(read(table.axis_end()));
        code.either(is_exact(), |code| write(code, coordinate), |code| write(code, 0.into()));
    }
    let Some(gates) = gates else { return };
    // Along the other axes all centres are equally far.
    let axes = (0..regions.reaches.len()).filter(|axis| centres.iter().any(|centre| centre.0[*axis] != 0));
    let axes = Vec::from_iter(axes.map(|axis| (axis, library.vars::<1>()[0])));
    for &(axis, own) in &axes {
        let [down, up] = regions.reaches[axis].map(|reach| i32::from(reach) * Pixels::ONE.0 / REACH_DIVISOR);
        let at = || read(table.axis(axis));
        code.set(own, at().at_most(0).times(down) + at().at_least(0).times(up));
    }
    let [least, distance, along] = library.vars();
    let consider = library.define(|code, [region]| {
        code.set(distance, 0);
        for (_, own) in axes.iter().rev() {
            code.pop_into(along);
            code.set(distance, distance + (*own - along).abs());
        }
        code.when(region.not().or(distance.below(least)), |code| {
            code.set(least, distance);
            code.set(gates.region, region);
        });
    });
    code.set(least, 0);
    for (region, centre) in (0..).zip(centres) {
        axes.iter().for_each(|(axis, _)| code.push(centre.0[*axis]));
        code.eval(consider.of([Expr::from(region)]));
    }
}
