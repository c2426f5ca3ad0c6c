//! Pairs the knots of two contours, keeping their order.

use super::knots::Knot;

/// How many starts go on to be improved, as in the paper.
const FINALISTS: usize = 5;
/// What a pair loses for lying a whole glyph apart. The paper knows only local features, which
/// cannot tell one serif from the next.
const DISTANCE_COST: f64 = 1100.0;

/// Knots by their places in the two lists, in order around the contours.
#[derive(Clone, Default)]
pub struct Alignment {
    pub pairs: Vec<[usize; 2]>,
    pub score: f64,
}

pub fn align(source: &[Knot], target: &[Knot]) -> Alignment {
    if source.is_empty() || target.is_empty() {
        return Alignment::default();
    }
    let gain = |a: &Knot, b: &Knot| a.likeness(b) - DISTANCE_COST * a.at.distance(b.at);
    let gains = source.iter().flat_map(|a| target.iter().map(move |b| gain(a, b))).collect();
    let table = Table { source, target, gains };

    let mut starts: Vec<_> =
        (0..target.len()).map(|start| (table.score_by_arc_length(start), start)).collect();
    starts.sort_by(|a, b| b.0.total_cmp(&a.0));
    let improved = starts.iter().take(FINALISTS).map(|(_, start)| {
        let first = table.best_from([0, *start]);
        // The start was a guess, and no pair can cross it. Halfway round, the pairs are free of it.
        first.pairs.get(first.pairs.len() / 2).map(|pair| table.best_from(*pair)).unwrap_or_default()
    });
    improved.reduce(|best, next| if next.score > best.score { next } else { best }).unwrap_or_default()
}

struct Table<'a> {
    source: &'a [Knot],
    target: &'a [Knot],
    gains: Vec<f64>,
}

impl Table<'_> {
    fn gain(&self, [source, target]: [usize; 2]) -> f64 {
        self.gains[source * self.target.len() + target]
    }

    /// Pairs the first source knot with `start`, and each other with the knot as far round from it.
    fn score_by_arc_length(&self, start: usize) -> f64 {
        let count = self.target.len();
        let arc = |steps: usize| {
            self.target[(start + steps) % count].arc + ((start + steps) / count) as f64
                - self.target[start].arc
        };
        let mut steps = 0;
        let gains = self.source.iter().enumerate().map(|(index, knot)| {
            let miss = |steps| (arc(steps) - (knot.arc - self.source[0].arc)).abs();
            while index > 0 && steps < count && miss(steps + 1) <= miss(steps) {
                steps += 1;
            }
            self.gain([index, (start + steps) % count])
        });
        gains.sum()
    }

    /// The best pairs that keep their order from this start on. The paper removes, adds and shifts
    /// pairs while that helps; dynamic programming finds the best that such steps could reach.
    fn best_from(&self, start: [usize; 2]) -> Alignment {
        let (rows, columns) = (self.source.len(), self.target.len());
        let pair = |row: usize, column: usize| [(start[0] + row) % rows, (start[1] + column) % columns];
        let cell = |row: usize, column: usize| row * (columns + 1) + column;
        let mut best = vec![0.0_f64; (rows + 1) * (columns + 1)];
        for row in (0..rows).rev() {
            for column in (0..columns).rev() {
                let paired = best[cell(row + 1, column + 1)] + self.gain(pair(row, column));
                best[cell(row, column)] =
                    paired.max(best[cell(row + 1, column)]).max(best[cell(row, column + 1)]);
            }
        }
        let (mut row, mut column, mut pairs) = (0, 0, Vec::new());
        while row < rows && column < columns {
            if best[cell(row, column)] == best[cell(row + 1, column)] {
                row += 1;
            } else if best[cell(row, column)] == best[cell(row, column + 1)] {
                column += 1;
            } else {
                pairs.push(pair(row, column));
                (row, column) = (row + 1, column + 1);
            }
        }
        Alignment { pairs, score: best[0] }
    }
}
