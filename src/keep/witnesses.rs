//! The edges and strokes of hinted glyphs that show what their hints do to a height or a width.

use std::collections::BTreeMap;

use super::{Role, Roles};
use crate::analysis::discs::{Edge, Form, Structure};
use crate::analysis::survey::{Class, Generation, Group, Survey};
use crate::font::{Font, Shape};
use crate::order::Order;
use crate::plan::{Control, ControlKind, Corner, Diagonal, Hint, Plan};
use crate::units::{Axis, CvtId, Ems, GlyphId, PerAxis, PointId, Units, UnitsPerEm};

/// So many are asked, and the middle answer counts. Single letters have corrections of their own.
const JURY: usize = 5;
/// Edges this close were drawn to one height.
const SAME_HEIGHT: Ems = Ems(0.003);
/// A height that no hinted glyph has follows one this near, as an overshoot would.
const KINSHIP: Ems = Ems(0.025);
/// Strokes within this share of each other were drawn to one width.
const SAME_WIDTH: f64 = 0.03;
/// A new stroke takes the width of old ones within this share of its own.
const LIKE_WIDTH: f64 = 0.1;
/// A stroke of the alphabet counts for so many of other glyphs, which are far more.
const ALPHABET_S_SAY: usize = 20;
/// On each axis. Each costs some bytes at each size.
const MOST_WIDTHS: usize = 10;

#[derive(Clone, Copy, Debug)]
pub struct Witness {
    pub glyph: GlyphId,
    pub point: PointId,
    /// For a stroke, the point on its other side.
    pub opposite: Option<PointId>,
    /// Its height or its width, in font units.
    pub drawn: f64,
}

/// The witnesses for one control value.
pub struct Jury {
    pub axis: Axis,
    pub members: Vec<Witness>,
}

/// Letters and figures come first, whose hints got the most care.
#[derive(Default)]
pub struct Witnesses {
    heights: Vec<Witness>,
    /// The strokes of each width, the commonest width first.
    widths: PerAxis<Vec<Vec<Witness>>>,
}

impl Witnesses {
    pub fn find(
        font: &Font,
        roles: &Roles,
        groups: &[Group],
        structures: &[Option<Box<Structure>>],
        survey: &Survey,
    ) -> Self {
        let is_witness = |id: &GlyphId| roles.role(*id) == Role::Kept && font.components(*id).is_none();
        let mut kept: Vec<_> = font.glyph_ids().filter(is_witness).collect();
        kept.order_by_key(|id| (groups[id.index()].generation, groups[id.index()].class > Class::Figure));
        let (mut heights, mut strokes) = (Vec::new(), PerAxis::<Vec<_>>::default());
        for (glyph, structure) in
            kept.into_iter().filter_map(|id| Some((id, structures[id.index()].as_ref()?)))
        {
            // A control point beyond its curve does not show where the outline goes.
            let shows = |edge: &&Edge| edge.overhang == 0.0 && edge.form != Form::Pointed;
            for edge in structure.profiles.y.edges.iter().filter(shows) {
                let is_outermost = [structure.bounds.y0, structure.bounds.y1]
                    .iter()
                    .any(|end| (end - edge.level).abs() < 1.0);
                if survey.zone(groups[glyph.index()], edge.side, edge.level, is_outermost).is_some() {
                    heights.push(Witness { glyph, point: edge.point, opposite: None, drawn: edge.level });
                }
            }
            for (axis, profile) in Axis::BOTH.map(|axis| (axis, &structure.profiles[axis])) {
                for stroke in
                    profile.strokes.iter().filter(|stroke| stroke.length >= profile.width(stroke) / 2.0)
                {
                    let [low, high] = stroke.sides().map(|side| profile.edge(side));
                    let witness = Witness {
                        glyph,
                        point: low.point,
                        opposite: Some(high.point),
                        drawn: profile.width(stroke),
                    };
                    strokes[axis].extend((shows(&low) && shows(&high)).then_some(witness));
                }
            }
        }
        let say = |witness: &Witness| {
            if groups[witness.glyph.index()].generation < Generation::Later { ALPHABET_S_SAY } else { 1 }
        };
        Self { heights, widths: PerAxis::from_fn(|axis| by_width(std::mem::take(&mut strokes[axis]), say)) }
    }

    pub fn commonest_width(&self, axis: Axis) -> Option<Jury> {
        self.widths[axis].first().map(|strokes| Jury { axis, members: strokes.clone() })
    }

    /// Those drawn nearest to a height, if any are near.
    pub fn of_height(&self, height: Units, em: UnitsPerEm) -> Option<Jury> {
        let distance = |witness: &Witness| (witness.drawn - f64::from(height.0)).abs();
        let nearest = self.heights.iter().map(distance).min_by(f64::total_cmp)?;
        let mut near: Vec<_> = self
            .heights
            .iter()
            .filter(|witness| distance(witness) <= nearest + em.units(SAME_HEIGHT))
            .copied()
            .collect();
        near.dedup_by_key(|witness| witness.glyph);
        near.truncate(JURY);
        (nearest <= em.units(KINSHIP)).then_some(Jury { axis: Axis::Y, members: near })
    }

    /// Gives each stroke that is drawn like old ones a control of their width. Returns a jury for each
    /// control that the plan then has, unless no old glyph can speak for it.
    pub fn adopt(&self, font: &Font, plan: &mut Plan) -> Vec<Option<Jury>> {
        let mut made = BTreeMap::new();
        let usual: Vec<_> = plan.controls.iter().map(|control| f64::from(control.value.0)).collect();
        for (id, glyph) in font.glyph_ids().zip(&mut plan.glyphs).filter(|(_, glyph)| !glyph.is_empty()) {
            let Ok(shape) = font.shape(id) else { continue };
            let mut control = |axis: Axis, drawn: f64| {
                let off = |kind: &usize| (self.widths[axis][*kind][0].drawn / drawn - 1.0).abs();
                let nearest = (0..self.widths[axis].len()).min_by(|a, b| off(a).total_cmp(&off(b)));
                let kind = nearest.filter(|kind| off(kind) <= LIKE_WIDTH)?;
                Some(*made.entry((axis, kind)).or_insert_with(|| {
                    let (name, value) =
                        (width_name(axis, kind), Units::nearest(self.widths[axis][kind][0].drawn));
                    plan.controls.push(Control { name, value, kind: ControlKind::Length });
                    CvtId::new(plan.controls.len() - 1)
                }))
            };
            for axis in Axis::BOTH {
                for hint in &mut glyph.hints[axis] {
                    let ends = sides(hint)
                        .and_then(|[a, b]| shape.points.get(a.index()).zip(shape.points.get(b.index())));
                    if let (Some((a, b)), Hint::Link { width, .. } | Hint::Disc { width, .. }) = (ends, hint)
                    {
                        *width = control(axis, axis.of(a.at - b.at).abs()).or(*width);
                    }
                }
            }
            for diagonal in glyph.diagonals.iter_mut().filter(|diagonal| diagonal.axis == Axis::X) {
                let drawn = thickness(&shape, diagonal);
                diagonal.width = drawn.and_then(|drawn| control(Axis::X, drawn)).or(diagonal.width);
            }
            for waist in &mut glyph.waists {
                waist.stems = waist.stems.and_then(|id| control(Axis::X, usual[id.index()])).or(waist.stems);
            }
        }
        plan.compact();
        let jury = |control: &Control| match control.kind {
            ControlKind::Length => {
                let &(axis, kind) =
                    made.keys().find(|(axis, kind)| control.name == width_name(*axis, *kind))?;
                Some(Jury { axis, members: self.widths[axis][kind].clone() })
            }
            _ => self.of_height(control.value, font.units_per_em()),
        };
        plan.controls.iter().map(jury).collect()
    }
}

/// It has a space, which no other control's name can have.
fn width_name(axis: Axis, kind: usize) -> String {
    format!("old {axis:?} {kind}")
}

fn sides(hint: &Hint) -> Option<[PointId; 2]> {
    match *hint {
        Hint::Link { parent: a, child: b, .. } | Hint::Disc { low: a, high: b, .. } => Some([a, b]),
        _ => None,
    }
}

/// Across its leading side.
fn thickness(shape: &Shape, Diagonal { leading, trailing, .. }: &Diagonal) -> Option<f64> {
    let at = |corner: Corner| shape.points.get(corner.point.index()).map(|point| point.at);
    let (along, across) = (at(leading[1])? - at(leading[0])?, at(trailing[0])? - at(leading[0])?);
    Some(along.normalize().cross(across).abs())
}

/// A jury for each of the commonest widths. `say` is how much a stroke counts.
fn by_width(mut strokes: Vec<Witness>, say: impl Fn(&Witness) -> usize) -> Vec<Vec<Witness>> {
    let mut kinds = Vec::new();
    while kinds.len() < MOST_WIDTHS {
        let mut votes = BTreeMap::<Units, usize>::new();
        strokes
            .iter()
            .for_each(|stroke| *votes.entry(Units::nearest(stroke.drawn)).or_default() += say(stroke));
        let Some((width, _)) = votes.into_iter().max_by_key(|(_, votes)| *votes) else { break };
        let off = |stroke: &Witness| (stroke.drawn - f64::from(width.0)).abs();
        let mut alike: Vec<_> =
            strokes.extract_if(.., |stroke| off(stroke) <= 0.5 + SAME_WIDTH * stroke.drawn).collect();
        alike.order_by_key(|stroke| std::cmp::Reverse((say(stroke), off(stroke) <= 0.5)));
        alike.truncate(JURY);
        kinds.push(alike);
    }
    kinds
}
