//! Finds the corrections of one glyph at one size: first of its discs' places, then of single points.

use kurbo::{Point, Vec2};

use super::Sheet;
use super::letter::{Letter, Sore};
use crate::bytecode::Compiler;
use crate::engine::interpreter::Request;
use crate::engine::measures::Flaw;
use crate::engine::raster::{self, Bitmap, GridPoint, Outline, Sampling};
use crate::plan::{Action, Exception, GlyphPlan, Hint, Modes, Nudge};
use crate::units::{Axis, GlyphId, Pixels, PointId, Ppem};

/// A correction must win this many points, about what one filled step in a small letter costs.
const LEAST_GAIN: f32 = 0.25;
/// A rendering must lose this many for its strokes to be tried elsewhere.
const WORTH_A_STROKE: f32 = 3.0;
/// The price of changing every pixel of a glyph, so that a mended letter is still the same letter.
const LOOK: f32 = 14.0;
/// For each column that a glyph loses, which unsettles the spacing. It may gain none.
const NARROWED: f32 = 2.0;
/// No correction leaves a point further than this many pixels from where it was drawn.
const FARTHEST: f64 = 1.6;
/// A point can change a pixel whose centre is this near, in pixels.
const REACH: f64 = 1.7;
/// How far a point is moved. Less than half a pixel leaves a fitted stem its pixels.
const STEPS: [Pixels; 2] = [Pixels::new(0.375), Pixels::new(0.75)];
/// The outline points that may be drawn in trials of strokes and of points. This bounds the time.
const EFFORT: [usize; 2] = [1800, 4500];

#[derive(Clone, Copy, Debug)]
pub enum Change {
    /// Nudges what the hint with this index places.
    Stroke {
        axis: Axis,
        hint: usize,
        placed: [PointId; 2],
        action: Action,
    },
    Point {
        axis: Axis,
        point: PointId,
        amount: Pixels,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Correction {
    pub ppem: Ppem,
    pub change: Change,
    pub gain: f32,
}

pub fn with_changes(plan: &GlyphPlan, changes: impl Iterator<Item = (Ppem, Change)>) -> GlyphPlan {
    let (mut plan, mut nudges) = (plan.clone(), Vec::new());
    for (ppem, change) in changes {
        match change {
            Change::Point { axis, point, amount } => {
                plan.exceptions[axis].push(Exception { point, ppem, modes: Modes::Mono, amount });
            }
            Change::Stroke { axis, hint, placed, action } => {
                nudges.push((axis, hint, placed, Nudge { ppem, modes: Modes::Mono, action }));
            }
        }
    }
    // From the end, so that the indices of the hints still to come hold.
    nudges.sort_by_key(|(axis, hint, placed, _)| std::cmp::Reverse((*axis, *hint, *placed)));
    for (axis, hint, [low, high], nudge) in nudges {
        let hints = &mut plan.hints[axis];
        let own = hints[hint + 1..].iter().take_while(|next| matches!(next, Hint::Nudge { .. })).count();
        match &mut hints[hint + own] {
            Hint::Nudge { low: a, high: b, nudges } if [*a, *b] == [low, high] => nudges.push(nudge),
            _ => hints.insert(hint + own + 1, Hint::Nudge { low, high, nudges: vec![nudge] }),
        }
    }
    plan
}

pub struct Search<'a> {
    pub id: GlyphId,
    pub letter: &'a Letter,
    pub plan: &'a GlyphPlan,
    pub compiler: &'a Compiler,
    pub sheet: &'a Sheet<'a>,
}

/// The glyph as it comes out with some corrections.
#[derive(Clone)]
struct Proof {
    outline: Outline,
    advance: Pixels,
    bitmap: Bitmap,
    /// The points that it loses.
    faults: f32,
    sores: Vec<Sore>,
}

impl Search<'_> {
    pub fn run(&self) -> Vec<Correction> {
        let mut found = Vec::new();
        let first =
            self.sheet.size.load(self.id).ok().and_then(|loaded| self.proof(loaded.outline, loaded.advance));
        if let Some(mut proof) = first {
            self.move_strokes(&mut proof, &mut found);
            self.move_points(&mut proof, &mut found);
        }
        found
    }

    fn proof(&self, outline: Outline, advance: Pixels) -> Option<Proof> {
        let bitmap = raster::mono(&outline).ok()?;
        Some(self.judged(outline, advance, bitmap))
    }

    fn judged(&self, outline: Outline, advance: Pixels, bitmap: Bitmap) -> Proof {
        let mut sores = Vec::new();
        let rivals = self.sheet.rivals.get(&self.id).into_iter().flatten();
        let likeness = rivals.map(|rival| rival.faults(&bitmap, &mut sores)).sum::<f32>();
        let faults = likeness + self.letter.faults(&outline, &bitmap, advance, &mut sores);
        Proof { outline, advance, bitmap, faults, sores }
    }

    /// Whether a trial sets the glyph's heights or widths further apart from those of the others.
    fn is_odder(&self, before: &Proof, after: &Proof) -> bool {
        let [before, after] = [before, after]
            .map(|proof| self.letter.gauge.of_strokes(&proof.outline, Sampling::Centres, &self.sheet.norms));
        [Flaw::Ragged, Flaw::Uneven, Flaw::Untrue].into_iter().any(|flaw| after[flaw] > before[flaw])
    }

    /// What a trial wins, less what it changes of the glyph's look.
    fn gain(&self, before: &Proof, after: &Proof) -> f32 {
        let gain = before.faults - after.faults;
        if gain < LEAST_GAIN {
            return 0.0;
        }
        let ([left, right], [was_left, was_right]) = (columns(&after.bitmap), columns(&before.bitmap));
        if left < was_left || right > was_right {
            return 0.0;
        }
        let narrowed = (left - was_left + was_right - right) as f32;
        let gain = gain - LOOK * difference(&before.bitmap, &after.bitmap) - NARROWED * narrowed;
        let scale = f64::from(after.outline.ppem.0) / f64::from(self.sheet.size.font().units_per_em().0);
        let origin = Vec2::new(self.letter.gauge.shape.origin.0.into(), 0.0);
        let mut points =
            self.letter.gauge.shape.points.iter().zip(&before.outline.points).zip(&after.outline.points);
        let strays = points.any(|((drawn, old), new)| {
            let [old, new] =
                [old, new].map(|point| place(point) - ((drawn.at - origin).to_vec2() * scale).to_point());
            Axis::BOTH.into_iter().any(|axis| axis.of(new).abs() > FARTHEST.max(axis.of(old).abs()))
        });
        if gain < LEAST_GAIN || strays || self.is_odder(before, after) { 0.0 } else { gain }
    }

    fn move_strokes(&self, proof: &mut Proof, found: &mut Vec<Correction>) {
        let (ppem, points) = (self.sheet.size.ppem(), self.letter.gauge.shape.points.len());
        let mut effort = EFFORT[0] / points;
        while effort > 0 && proof.faults >= WORTH_A_STROKE {
            let nearness = |change: &Change| match *change {
                Change::Stroke { axis, placed, .. } => {
                    let levels = placed.map(|point| axis.of(place(&proof.outline.points[point.index()])));
                    let sores = proof.sores.iter().map(|sore| axis.of(sore.at));
                    sores.flat_map(|sore| levels.map(|level| (level - sore).abs())).fold(REACH, f64::min)
                }
                Change::Point { .. } => REACH,
            };
            let changes = Axis::BOTH.into_iter().flat_map(|axis| stroke_changes(self.plan, axis));
            let mut changes: Vec<_> = changes.map(|change| (nearness(&change), change)).collect();
            changes.sort_by(|a, b| a.0.total_cmp(&b.0));
            let trial = |change: Change| {
                let plan = with_changes(
                    self.plan,
                    found.iter().map(|one| one.change).chain([change]).map(|change| (ppem, change)),
                );
                let program = self.compiler.glyph(&plan, (&self.letter.gauge.shape).into()).ok()?.bytes;
                let loaded = self
                    .sheet
                    .size
                    .load_with(self.id, Request { program: Some(&program), ..Request::default() })
                    .ok()?;
                let after = self.proof(loaded.outline, loaded.advance)?;
                Some((self.gain(proof, &after), change, after))
            };
            let best = changes
                .iter()
                .map(|(_, change)| *change)
                .take(effort)
                .filter_map(trial)
                .max_by(|a, b| a.0.total_cmp(&b.0));
            let Some((gain, change, after)) = best.filter(|best| best.0 >= LEAST_GAIN) else { return };
            found.push(Correction { ppem, change, gain });
            (*proof, effort) = (after, effort.saturating_sub(changes.len()));
        }
    }

    fn move_points(&self, proof: &mut Proof, found: &mut Vec<Correction>) {
        let (ppem, count) = (self.sheet.size.ppem(), proof.outline.points.len());
        let mut effort = EFFORT[1] / count;
        let distance = |index: usize| {
            let from_sores =
                proof.sores.iter().map(|sore| sore.at.distance_squared(place(&proof.outline.points[index])));
            from_sores.fold(f64::INFINITY, f64::min)
        };
        let mut suspects: Vec<_> = (0..count).map(|index| (distance(index), PointId::new(index))).collect();
        suspects.retain(|(distance, _)| *distance <= REACH * REACH);
        suspects.sort_by(|a, b| a.0.total_cmp(&b.0));

        let winding = winding(&proof.outline);
        for (_, point) in suspects {
            let here = place(&proof.outline.points[point.index()]);
            let distance = |sore: &&Sore| sore.at.distance_squared(here);
            let near = proof.sores.iter().filter(|sore| distance(sore) <= REACH * REACH);
            let Some(sore) = near.min_by(|a, b| distance(a).total_cmp(&distance(b))) else { continue };
            let way = if sore.lacks_ink { -winding } else { winding };
            let [before, after] = self
                .letter
                .gauge
                .shape
                .neighbours(point)
                .map(|next| place(&proof.outline.points[next.index()]));
            let toward = ((here - before).normalize() + (after - here).normalize()).turn_90() * way;
            let moves = Axis::BOTH
                .into_iter()
                .filter(|axis| axis.of(toward).abs() >= 0.4 * axis.other().of(toward).abs());
            let moves =
                moves.flat_map(|axis| STEPS.map(|step| (axis, step * axis.of(toward).signum() as i32)));
            let mut best: Option<(f32, Change, Proof)> = None;
            for (axis, amount) in moves {
                let Some(left) = effort.checked_sub(1) else { break };
                effort = left;
                let Some(after) = self.with_point_moved(proof, point, axis, amount) else { continue };
                let gain = self.gain(proof, &after);
                if gain >= best.as_ref().map_or(LEAST_GAIN, |best| best.0) {
                    best = Some((gain, Change::Point { axis, point, amount }, after));
                }
            }
            if let Some((gain, change, after)) = best {
                found.push(Correction { ppem, change, gain });
                *proof = after;
            }
        }
    }

    /// None if no pixel changes.
    fn with_point_moved(&self, proof: &Proof, point: PointId, axis: Axis, amount: Pixels) -> Option<Proof> {
        let mut outline = proof.outline.clone();
        let moved = &mut outline.points[point.index()];
        *(if axis == Axis::X { &mut moved.x } else { &mut moved.y }) += amount;
        let bitmap = raster::mono(&outline).ok().filter(|bitmap| *bitmap != proof.bitmap)?;
        Some(self.judged(outline, proof.advance, bitmap))
    }
}

/// A pixel either way for each disc and each point on the grid, the font's shared heights aside.
fn stroke_changes(plan: &GlyphPlan, axis: Axis) -> impl Iterator<Item = Change> {
    plan.hints[axis].iter().enumerate().flat_map(move |(hint, placing)| {
        let placed = match *placing {
            Hint::Disc { low, high, .. } => vec![[low, high]],
            Hint::Span { left, right, .. } => vec![[left; 2], [right; 2]],
            Hint::Anchor { point, .. } | Hint::Distance { child: point, .. } => vec![[point; 2]],
            _ => Vec::new(),
        };
        placed.into_iter().flat_map(move |placed| {
            let actions = if placed[0] == placed[1] {
                [Action::RaiseLow, Action::LowerHigh]
            } else {
                [Action::Raise, Action::Lower]
            };
            actions.map(|action| Change::Stroke { axis, hint, placed, action })
        })
    })
}

fn place(point: &GridPoint) -> Point {
    Point::new(point.x.get(), point.y.get())
}

/// One if the ink lies left of the outline, as in a reversed glyph, else minus one.
fn winding(outline: &Outline) -> f64 {
    let (mut start, mut twice_area) = (0, 0.0);
    for contour in &outline.contours {
        let points =
            outline.points[std::mem::replace(&mut start, contour.end)..contour.end].iter().map(place);
        twice_area += points
            .clone()
            .zip(points.cycle().skip(1))
            .map(|(a, b)| a.to_vec2().cross(b.to_vec2()))
            .sum::<f64>();
    }
    twice_area.signum()
}

/// The share of the pixels lit in either bitmap that are not lit in both.
fn difference(a: &Bitmap, b: &Bitmap) -> f32 {
    let lit = |bitmap: &Bitmap| bitmap.pixels.iter().filter(|pixel| **pixel > 0).count();
    let places = (a.bottom()..a.top).flat_map(|y| (a.left..a.left + a.width as i32).map(move |x| (x, y)));
    let shared = places.filter(|(x, y)| a.at(*x, *y) > 0 && b.at(*x, *y) > 0).count();
    1.0 - shared as f32 / (lit(a) + lit(b) - shared).max(1) as f32
}

/// The first and last columns with ink.
fn columns(bitmap: &Bitmap) -> [i32; 2] {
    let inked = || (0..bitmap.width).filter(|column| bitmap.rows().any(|row| row[*column] > 0));
    [inked().next(), inked().next_back()].map(|column| bitmap.left + column.unwrap_or(0) as i32)
}
