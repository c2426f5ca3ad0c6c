//! Matches a glyph to a model: rings to contours, then nodes to characteristic points.
//!
//! Lengths here are in the upright plane of [`Face`], where capitals are 0.7 tall.

mod contour;
mod criteria;
mod face;
mod figure;
mod frame;
mod parts;
mod segments;

use kurbo::Rect;

pub use face::Face;
pub use figure::Ring;
pub use parts::{Feature, Part, Stretch};

use super::description::{Contour, Dot, Model, PartKind};
use super::library::Candidate;
use crate::analysis::outline::bounds;
use contour::Trace;
use frame::Frame;

/// A segment with more misfit than this is a contradiction, and so is a letter with more in all.
const MOST_SEGMENT_MISFIT: f64 = 0.17;
const MOST_MISFIT: f64 = 0.38;
/// The usual forms are listed first, and a later variant must fit better by this much for each place.
const PRECEDENCE: f64 = 0.02;
/// No letter's ring has more nodes. This bounds the work on a picture.
const MOST_NODES: usize = 1500;
/// A dot or an accent has at most this share of its letter's height within that height.
const MARK_OVERLAP: f64 = 0.45;

/// A model that a glyph fits.
#[derive(Clone, Debug)]
pub struct Match<'a> {
    pub model: &'a Model,
    pub parts: Vec<Part>,
    misfit: f64,
}

/// Why a glyph does not fit a model.
#[derive(Clone, Debug, thiserror::Error)]
#[error("the nearest model is {model}, but {cause}")]
pub struct Contradiction {
    model: String,
    cause: String,
    /// The least tells which of the variants came nearest.
    gravity: f64,
}

/// The variant that fits best, or the contradiction of the nearest; nothing if there is no variant.
pub fn best<'a>(
    candidates: &[Candidate<'a>],
    rings: &[Ring],
    face: &Face,
) -> Option<Result<Match<'a>, Contradiction>> {
    let rank = |(outcome, place): &(Result<Match, Contradiction>, u32)| match outcome {
        Ok(found) => (false, found.misfit + PRECEDENCE * f64::from(*place)),
        Err(contradiction) => (true, contradiction.gravity),
    };
    let outcomes = candidates.iter().map(|candidate| fit(candidate, rings, face)).zip(0..);
    let best = outcomes.min_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal));
    best.map(|(outcome, _)| outcome)
}

fn fit<'a>(candidate: &Candidate<'a>, rings: &[Ring], face: &Face) -> Result<Match<'a>, Contradiction> {
    let model = candidate.model;
    let refusal = |gravity, cause| Contradiction { model: model.name.clone(), cause, gravity };
    let Sorted { body, mut letter, marks } =
        sort(candidate, rings).map_err(|cause| refusal(f64::MAX, cause))?;
    let frame = Frame::new(candidate, face, body);

    let mut traces: Vec<(&Contour, usize, Trace)> = Vec::new();
    for contour in &model.contours {
        let centre = bounds(contour.steps.iter().map(|step| frame.place(step.cell))).center();
        let distance = |ring: &usize| {
            let is_other_side = (rings[*ring].area > 0.0) != contour.is_outer;
            if is_other_side { f64::MAX } else { rings[*ring].bounds.center().distance(centre) }
        };
        letter.sort_by(|a, b| distance(b).total_cmp(&distance(a)));
        let Some(ring) = letter.pop() else { break };
        let trace = contour::trace(contour, &rings[ring], &frame).map_err(|step| {
            refusal(
                f64::MAX / 2.0,
                format!("no point fits {} of its {}", contour.steps[step].cell, contour.steps[step].part),
            )
        })?;
        traces.push((contour, ring, trace));
    }

    let misfits = || {
        traces.iter().flat_map(|(contour, _, trace)| {
            trace.misfits.iter().zip(0..).map(move |(misfit, step)| (*misfit, *contour, step))
        })
    };
    let total: f64 = misfits().map(|(misfit, ..)| misfit).sum();
    if let Some((worst, contour, step)) = misfits().max_by(|a, b| a.0.total_cmp(&b.0))
        && (worst > MOST_SEGMENT_MISFIT || total > MOST_MISFIT)
    {
        let (own, end) = (contour.steps[step], contour.after(step).cell);
        let cause = format!(
            "the outline leaves \"{}: {} {} {end}\" (misfit {worst:.2}, in all {total:.2})",
            own.part, own.cell, own.course
        );
        return Err(refusal(total, cause));
    }
    let parts = parts::label(&traces, &marks, rings).map_err(|cause| refusal(total, cause))?;
    Ok(Match { model, parts, misfit: total })
}

/// A glyph's rings by their job.
struct Sorted {
    body: Rect,
    /// As many of each side as the model has contours.
    letter: Vec<usize>,
    marks: Vec<(PartKind, usize)>,
}

fn sort(candidate: &Candidate, rings: &[Ring]) -> Result<Sorted, String> {
    let model = candidate.model;
    if rings.iter().any(|ring| ring.nodes.len() > MOST_NODES) {
        return Err("the outline is too long for a letter".into());
    }
    let wanted = |is_outer| model.contours.iter().filter(|contour| contour.is_outer == is_outer).count();
    let (islands, counters): (Vec<_>, Vec<_>) = (0..rings.len()).partition(|ring| rings[*ring].area > 0.0);
    let dot = model.dot.filter(|dot| *dot == Dot::Inside || !candidate.is_dotless);
    let pieces = wanted(true) + usize::from(dot.is_some());
    if islands.len() < pieces || (islands.len() > pieces && !candidate.is_accented) {
        return Err(format!("the number of pieces is {}, not {pieces}", islands.len()));
    }
    let (own, others) = islands.split_at(wanted(true));
    let body =
        own.iter().map(|ring| rings[*ring].bounds).reduce(|all, one| all.union(one)).unwrap_or_default();

    let mut marks = Vec::new();
    for (index, &ring) in others.iter().enumerate() {
        let (mark, dot) = (rings[ring].bounds, dot.filter(|_| index == 0));
        let is_clear = mark.y1.min(body.y1) - mark.y0.max(body.y0) <= MARK_OVERLAP * body.height();
        let is_in_place = match dot {
            Some(Dot::Inside) => body.contains_rect(mark),
            Some(Dot::Above) => mark.y0 > body.y1 - frame::SLACK.y,
            None => is_clear,
        };
        if !is_in_place {
            return Err("a piece is not where a dot or an accent belongs".into());
        }
        marks.push((if dot.is_some() { PartKind::Dot } else { PartKind::Accent }, ring));
    }
    let is_in_mark =
        |ring: &usize| others.iter().any(|mark| rings[*mark].bounds.contains_rect(rings[*ring].bounds));
    let (in_marks, counters): (Vec<_>, Vec<_>) = counters.into_iter().partition(is_in_mark);
    marks.extend(in_marks.into_iter().map(|ring| (PartKind::Accent, ring)));
    if counters.len() != wanted(false) {
        return Err(format!("the number of counters is {}, not {}", counters.len(), wanted(false)));
    }
    Ok(Sorted { body, letter: [own, &counters].concat(), marks })
}
