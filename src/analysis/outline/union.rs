//! Unites overlapping contours by the non-zero rule, keeping each chord's source.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::IntOverlayOptions;
use i_overlay::core::simplify::Simplify;
use i_overlay::i_float::int::point::IntPoint;
use kurbo::{Line, ParamCurve, ParamCurveNearest, Point};

use super::Chord;
use crate::units::UnitsPerEm;

/// The union works on an integer grid at least this fine, far below anything visible.
const GRID_LINES_PER_EM: u32 = 1 << 16;
/// Rounding to that grid moves a chord by less than this many grid steps.
const GRID_ERROR: f64 = 1.5;

/// The islands of ink. Each is its outer ring, anticlockwise, then its counters, clockwise.
pub(super) fn unite(contours: &[Vec<Chord>], em: UnitsPerEm) -> Vec<Vec<Vec<Chord>>> {
    // A power of two keeps stored points exact.
    let scale = f64::from((GRID_LINES_PER_EM / u32::from(em.0)).next_power_of_two());
    let to_grid = |at: Point| IntPoint::new((at.x * scale).round() as i32, (at.y * scale).round() as i32);
    let from_grid = |at: &IntPoint<i32>| Point::new(f64::from(at.x) / scale, f64::from(at.y) / scale);

    let paths: Vec<Vec<_>> =
        contours.iter().map(|chords| chords.iter().map(|chord| to_grid(chord.line.p0)).collect()).collect();
    let islands = paths.simplify(FillRule::NonZero, IntOverlayOptions::keep_all_points());

    let mut sources = Sources { chords: contours.concat(), last: 0, tolerance: GRID_ERROR / scale };
    let mut traced = |ring: &Vec<IntPoint<i32>>| -> Vec<Chord> {
        let lines = ring.iter().zip(ring.iter().cycle().skip(1)).filter(|(from, to)| from != to);
        lines.map(|(from, to)| sources.trace(Line::new(from_grid(from), from_grid(to)))).collect()
    };
    islands
        .iter()
        .map(|rings| rings.iter().map(&mut traced).filter(|ring| ring.len() > 2).collect())
        .collect()
}

struct Sources {
    chords: Vec<Chord>,
    last: usize,
    tolerance: f64,
}

impl Sources {
    /// Finds the chord that `line` is part of. It is nearly always next to the last one found,
    /// so the search spreads from there.
    fn trace(&mut self, line: Line) -> Chord {
        let (count, middle) = (self.chords.len(), line.eval(0.5));
        let mut best = (f64::INFINITY, self.last);
        for step in 1..=count {
            let away = step.div_ceil(2);
            let index = (self.last + if step % 2 == 1 { count - away } else { away }) % count;
            let index = if step == count { self.last } else { index };
            let distance = self.chords[index].line.nearest(middle, 0.0).distance_sq;
            if distance < best.0 {
                best = (distance, index);
            }
            if distance <= self.tolerance * self.tolerance {
                break;
            }
        }
        self.last = best.1;
        Chord { line, segment: self.chords[self.last].segment }
    }
}
