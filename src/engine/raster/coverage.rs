//! The area that closed polygons cover in each cell of a grid.

/// An x and a y, in cells from the grid's lower left corner.
pub type Corner = [f32; 2];

/// Each row is summed by itself, and each edge is placed anew in each row, so that a rounding error stays where
/// it was made.
pub struct Coverage {
    width: usize,
    /// For each row from the bottom, how much more of each cell is covered than of the one on its left.
    /// A row has one step more than cells, at which it returns to nothing.
    steps: Vec<f32>,
}

impl Coverage {
    /// `width` is at least one.
    pub fn new(width: usize, height: usize) -> Self {
        Self { width, steps: vec![0.0; (width + 1) * height] }
    }

    /// Both ends lie within the grid or on its border.
    pub fn add_edge(&mut self, from: Corner, to: Corner) {
        if from[1] == to[1] {
            return;
        }
        let ([low, high], winding) = if from[1] < to[1] { ([from, to], 1.0) } else { ([to, from], -1.0) };
        let (slope, width) = ((high[0] - low[0]) / (high[1] - low[1]), self.width as f32);
        let ([mut x, mut y], first) = (low, low[1] as usize);
        let rows = self.steps.get_mut(first * (self.width + 1)..).unwrap_or_default();
        for (ceiling, steps) in (first + 1..).zip(rows.chunks_exact_mut(self.width + 1)) {
            let next_y = high[1].min(ceiling as f32);
            let next_x = (low[0] + slope * (next_y - low[1])).clamp(0.0, width);
            cross_row(steps, [x.min(next_x), x.max(next_x)], winding * (next_y - y));
            if next_y == high[1] {
                break;
            }
            (x, y) = (next_x, next_y);
        }
    }

    /// The covered share of each cell, row by row from the top. Overlaps add up, to a whole cell at most.
    pub fn rows(&self) -> impl Iterator<Item = impl Iterator<Item = f32>> {
        self.steps.chunks_exact(self.width + 1).rev().map(|steps| {
            steps[..self.width].iter().scan(0.0_f32, |covered, step| {
                *covered += step;
                Some(covered.abs().min(1.0))
            })
        })
    }
}

/// Adds the part of an edge that lies in one row. It covers `rise` of all that is on its right.
fn cross_row(steps: &mut [f32], [left, right]: [f32; 2], rise: f32) {
    // An edge on the right border belongs to the last cell.
    let last = (right as usize).min(steps.len() - 2);
    let first = (left as usize).min(last);
    for column in first..=last {
        let wall = column as f32;
        let (start, end) = (left.max(wall), right.min(wall + 1.0));
        let own_rise = if first == last { rise } else { rise * (end - start) / (right - left) };
        let left_of_edge = (start + end) / 2.0 - wall;
        steps[column] += own_rise * (1.0 - left_of_edge);
        steps[column + 1] += own_rise * left_of_edge;
    }
}
