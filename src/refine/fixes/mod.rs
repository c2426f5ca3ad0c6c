//! Adds a plan file's fixes to a finished plan, whatever made it.

mod accents;
pub mod anatomy;
pub mod atlas;
mod motion;
pub mod region;
mod unhint;
pub mod zones;

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use crate::bytecode::Compiler;
use crate::font::Font;
use crate::formats::plan_file::Unused;
use crate::formats::plan_file::fix::{Change, Fix, GlyphName, PartKind, PartName, StatedFix, Target, Way};
use crate::plan::{GlyphPlan, Modes, Plan, SizeSet};
use crate::units::{Axis, Ems, GlyphId, Pixels, PointId, Ppem};
use anatomy::{Anatomy, Part};
use atlas::Atlas;
use motion::{Motion, Occasion};
use zones::Zone;

/// An accented letter has its base's stroke if it has one that differs by no more than this.
const SAME_STROKE: Ems = Ems(0.01);
/// A side this near the end of its glyph is the outside of the letter.
const OUTSIDE: Ems = Ems(0.03);

/// Why a fix is not used.
type Stale = String;

/// A font and its plan, before any fix.
pub struct Fixer<'a> {
    pub font: &'a Font<'a>,
    pub atlas: &'a Atlas,
    pub plan: &'a Plan,
    /// The font that the plan makes. Few fixes need it.
    pub hinted: &'a (dyn Fn() -> Option<&'a [u8]> + Sync),
}

#[derive(Default)]
pub struct Fixed {
    /// The new plans of the glyphs that change.
    pub glyphs: Vec<(GlyphId, GlyphPlan)>,
    pub unused: Vec<Unused>,
}

/// A fix that has found its subject in the font.
struct Bound<'a> {
    line: usize,
    fix: &'a Fix,
    /// Those at which the font is hinted.
    sizes: Vec<Ppem>,
    subject: Subject<'a>,
}

enum Subject<'a> {
    Glyph(GlyphId),
    /// The glyph that is named, and then those of its accented letters that repeat its outline.
    Parts(Vec<(GlyphId, &'a Anatomy, &'a Part)>),
    Zone(Zone),
}

impl<'a> Fixer<'a> {
    /// Fixes the glyphs that fixes name, and of those in a zone the `wanted` ones. A glyph comes out
    /// the same whichever others are wanted.
    pub fn apply(&self, fixes: &[StatedFix], wanted: &[GlyphId]) -> Fixed {
        let bind = |stated| self.bind(stated).map_err(|why| (stated.line, why));
        let (mut bound, mut stale) = (Vec::new(), BTreeMap::new());
        for outcome in fixes.par_iter().map(bind).collect::<Vec<_>>() {
            match outcome {
                Ok(fix) => bound.push(fix),
                Err((line, why)) => drop(stale.insert(line, why)),
            }
        }
        // What is unhinted first can still be moved, and no move is then taken back.
        bound.sort_by_key(|one| (one.fix.change != Change::Unhinted, !one.fix.sizes.is_empty()));
        let mut work = BTreeMap::<GlyphId, Vec<&Bound>>::new();
        for one in &bound {
            let ids = match &one.subject {
                Subject::Glyph(id) => vec![*id],
                Subject::Parts(parts) => parts.iter().map(|(id, ..)| *id).collect(),
                Subject::Zone(_) => wanted.to_vec(),
            };
            ids.into_iter().for_each(|id| work.entry(id).or_default().push(one));
        }

        let compiler = Compiler::new(self.font, &self.plan.settings, &self.plan.controls);
        let fix = |(id, fixes): (&GlyphId, &Vec<&Bound>)| (*id, self.fix_glyph(*id, fixes, &compiler));
        let mut fixed = Fixed::default();
        for (id, (plan, failures)) in work.par_iter().map(fix).collect::<Vec<_>>() {
            fixed.glyphs.extend((plan != self.plan.glyphs[id.index()]).then_some((id, plan)));
            failures.into_iter().for_each(|(line, why)| _ = stale.entry(line).or_insert(why));
        }
        let unused = |(line, why)| Unused { line, reason: format!("this fix is not used: {why}") };
        fixed.unused = stale.into_iter().map(unused).collect();
        fixed
    }

    /// The part that a fix's target names, if it makes this change.
    pub fn part(
        &self,
        glyph: &GlyphName,
        name: &PartName,
        change: Change,
    ) -> Result<(GlyphId, &'a Anatomy, usize), Stale> {
        let id = self.glyph(glyph)?;
        let anatomy = self
            .atlas
            .anatomy(self.font, id)
            .ok_or_else(|| format!("the outline of {glyph} cannot be analysed"))?;
        let axis = if let Change::Move(way, _) = change { way.axis() } else { None };
        let place = anatomy.find(name, axis).ok_or_else(|| {
            let lie = axis.map_or("", |axis| if axis == Axis::Y { "horizontal " } else { "vertical " });
            let noun = if name.kind == PartKind::Stroke { "stroke" } else { "edge" };
            format!("{glyph} has no {lie}{noun} near {} {}", name.near[0].0, name.near[1].0)
        })?;
        Ok((id, anatomy, place))
    }

    fn glyph(&self, name: &GlyphName) -> Result<GlyphId, Stale> {
        self.atlas.find(self.font, name).ok_or_else(|| format!("the font has no glyph {name}"))
    }

    fn bind<'s>(&'s self, StatedFix { line, fix }: &'s StatedFix) -> Result<Bound<'s>, Stale> {
        let hinted = &self.plan.settings.sizes;
        let sizes: Vec<_> = fix.sizes.iter().copied().filter(|size| hinted.contains(size)).collect();
        if sizes.is_empty() && !fix.sizes.is_empty() {
            return Err(format!("the font is hinted only from {} to {} ppem", hinted.start(), hinted.end()));
        }
        let subject = match &fix.target {
            Target::Glyph(name) => Subject::Glyph(self.glyph(name)?),
            Target::Part(glyph, name) => {
                let (id, anatomy, place) = self.part(glyph, name, fix.change)?;
                let part = &anatomy.parts[place];
                let heirs = self.atlas.accented(id).iter().filter_map(|heir| self.heir(*heir, anatomy, part));
                Subject::Parts([(id, anatomy, part)].into_iter().chain(heirs).collect())
            }
            Target::Zone(name) => {
                let has_edges = |zone: &Zone, id: GlyphId| {
                    !zone.edges(self.font, self.atlas, id, &self.plan.glyphs[id.index()]).is_empty()
                };
                let zone = Zone::find(*name, self.font, self.atlas);
                let zone = zone.filter(|zone| self.font.glyph_ids().any(|id| has_edges(zone, id)));
                Subject::Zone(zone.ok_or_else(|| format!("no letter of the font ends at the {name}"))?)
            }
        };
        Ok(Bound { line: *line, fix, sizes, subject })
    }

    /// The same part in an accented letter that is drawn as one outline. A composite needs no help.
    fn heir(&self, id: GlyphId, base: &Anatomy, part: &Part) -> Option<(GlyphId, &'a Anatomy, &'a Part)> {
        let anatomy = self.font.components(id).is_none().then(|| self.atlas.anatomy(self.font, id))??;
        let reach = base.em.units(SAME_STROKE);
        let is_same = |other: &&Part| {
            (other.kind, other.axis) == (part.kind, part.axis)
                && (other.width - part.width).abs() <= reach
                && other.spine.midpoint().distance(part.spine.midpoint())
                    <= reach + part.spine.p0.distance(part.spine.p1) / 2.0
                && (part.axis.of(other.spine.midpoint()) - part.axis.of(part.spine.midpoint())).abs() <= reach
        };
        anatomy.parts.iter().find(is_same).map(|same| (id, anatomy, same))
    }

    /// The glyph's new plan, and the lines of the fixes that it could not take.
    fn fix_glyph(
        &self,
        id: GlyphId,
        fixes: &[&Bound],
        compiler: &Compiler,
    ) -> (GlyphPlan, Vec<(usize, Stale)>) {
        let (mut plan, mut failures) = (self.plan.glyphs[id.index()].clone(), Vec::new());
        let body = self.font.shape(id).map(|shape| (&shape).into()).unwrap_or_default();
        for one in fixes {
            let mut trial = plan.clone();
            let outcome = self.add(&mut trial, id, one).and_then(|()| {
                let is_sound = trial == plan || compiler.glyph(&trial, body).is_ok();
                is_sound.then_some(()).ok_or_else(|| "it has too many sizes to fit in a glyph program".into())
            });
            match outcome {
                Ok(()) => plan = trial,
                Err(why) => failures.push((one.line, why)),
            }
        }
        (plan, failures)
    }

    fn add(&self, plan: &mut GlyphPlan, id: GlyphId, one: &Bound) -> Result<(), Stale> {
        let occasion = Occasion { sizes: &one.sizes, modes: one.fix.modes };
        let parts = if let Subject::Parts(parts) = &one.subject { &parts[..] } else { &[] };
        let own = parts.iter().find(|part| part.0 == id).map(|part| (part.1, part.2));
        match (&one.subject, one.fix.change) {
            (Subject::Zone(zone), Change::Move(way, by)) => {
                let (amount, is_outwards) = (by * way.sign(), f64::from(way.sign()) == zone.side.outward());
                match self.zone_points(zone, id, is_outwards) {
                    Some((anatomy, points)) => {
                        Motion::new(anatomy, Axis::Y, &points, false, amount).add_briefly(plan, occasion)
                    }
                    None if is_outwards => self.carry_accents(plan, id, zone, amount, occasion),
                    None => {}
                }
                Ok(())
            }
            (_, Change::Move(way, by)) => {
                own.map_or(Ok(()), |(anatomy, part)| self.move_part(plan, id, anatomy, part, (way, by), one))
            }
            (_, Change::Unhinted) => self.unhint(plan, id, own, occasion),
        }
    }

    /// The glyph's points that go with the zone, if it has any.
    fn zone_points(
        &self,
        zone: &Zone,
        id: GlyphId,
        is_outwards: bool,
    ) -> Option<(&'a Anatomy, Vec<PointId>)> {
        let edges = zone.edges(self.font, self.atlas, id, &self.plan.glyphs[id.index()]);
        let anatomy = edges.first().and_then(|_| self.atlas.anatomy(self.font, id))?;
        Some((anatomy, zone.points(anatomy, &edges, is_outwards)))
    }

    fn move_part(
        &self,
        plan: &mut GlyphPlan,
        id: GlyphId,
        anatomy: &Anatomy,
        part: &Part,
        (way, by): (Way, Pixels),
        one: &Bound,
    ) -> Result<(), Stale> {
        let Fix { modes, region, .. } = one.fix;
        if part.axis == Axis::X && (*modes == Modes::Smooth || region.is_some()) {
            return Err("the stroke is vertical, and nothing moves left or right in smooth text".into());
        }
        let (points, amount) = match way.axis() {
            Some(_) => (part.points().collect(), by * way.sign()),
            None => {
                let (side, outward) = free_side(anatomy, part);
                (side, by * way.sign() * outward)
            }
        };
        let motion = Motion::new(anatomy, part.axis, &points, part.is_diagonal, amount);
        match region {
            None => motion.add_exactly(plan, Occasion { sizes: &one.sizes, modes: *modes }),
            Some(_) if !anatomy.shape.parts.is_empty() => return Err(IN_COMPONENTS.into()),
            Some(region) => {
                let weights = region::outside(region, &self.atlas.axes, self.font, id, anatomy)?;
                motion.add_except(plan, &one.sizes, &weights);
            }
        }
        Ok(())
    }

    fn unhint(
        &self,
        plan: &mut GlyphPlan,
        id: GlyphId,
        part: Option<(&Anatomy, &Part)>,
        occasion: Occasion,
    ) -> Result<(), Stale> {
        let shape = self.font.shape(id).map_err(|cause| cause.to_string())?;
        let freed = part.map_or_else(|| unhint::whole(&shape), |(_, part)| unhint::of_part(part));
        if !occasion.sizes.is_empty() && !self.font.is_variable() {
            let hinted = (self.hinted)().and_then(|bytes| Font::new(bytes).ok());
            let done = hinted.and_then(|hinted| unhint::take_back(plan, &freed, &hinted, id, occasion));
            return done.ok_or_else(|| "the glyph's hints cannot be run".into());
        }
        let is_loosened = |size: &Ppem| occasion.modes == Modes::Smooth && SizeSet::RANGE.contains(&size.0);
        match part {
            _ if !shape.parts.is_empty() => return Err(IN_COMPONENTS.into()),
            None if occasion.sizes.is_empty() => *plan = GlyphPlan::default(),
            Some((anatomy, part)) if occasion.sizes.is_empty() => unhint::always(plan, anatomy, part),
            _ if occasion.sizes.iter().all(is_loosened) && !freed.y.is_empty() => {
                unhint::loosen(plan, &freed, occasion)
            }
            _ => {
                let (least, most) = SizeSet::RANGE.into_inner();
                return Err(format!(
                    "a variable font is unhinted at every size, or else `smooth` at {least} to {most} ppem"
                ));
            }
        }
        Ok(())
    }
}

const IN_COMPONENTS: &str = "the glyph is a composite, and this kind of fix must name its component";

/// The side that moves when a stroke's width changes, and which way is out of the stroke. It is the top
/// or the right, unless only that is the outside of the letter.
fn free_side(anatomy: &Anatomy, part: &Part) -> (Vec<PointId>, i32) {
    let levels = BTreeSet::from_iter(anatomy.rims[part.axis].iter().map(|rim| rim.edge.surface() as i32));
    let is_outside = |end: Option<&i32>, outward: f64| {
        let side = part.axis.of(part.spine.p0) + outward * part.width / 2.0;
        !part.is_diagonal
            && end.is_some_and(|end| (f64::from(*end) - side).abs() <= anatomy.em.units(OUTSIDE))
    };
    match is_outside(levels.last(), 1.0) && !is_outside(levels.first(), -1.0) {
        true => (part.sides[0].clone(), -1),
        false => (part.sides[1].clone(), 1),
    }
}
