//! Gives the templates' control values the sizes that their uses have in the target.

use std::collections::BTreeMap;

use super::Outliers;
use super::translate::{Draft, across, ends};
use crate::analysis::discs::Side;
use crate::median::{self, Middle};
use crate::methods::Target;
use crate::plan::{Control, ControlKind, Diagonal, Hint, Place};
use crate::units::{Axis, CvtId, Dimension, Ems, Ppem, Units};

/// A use further than this share from the median is an outlier, as in the paper.
const OUTLYING: f64 = 0.2;
/// Heights further apart than this are different heights. It is less than any overshoot.
const SAME_HEIGHT: Ems = Ems(0.005);

#[derive(Clone, Copy, Debug)]
enum Site {
    Hint(Axis, usize),
    Diagonal(usize),
}

/// One hint's reference to a control value, and the size that the target was drawn with there.
#[derive(Clone, Copy, Debug)]
struct Use {
    draft: usize,
    site: Site,
    drawn: f64,
}

/// Returns the survey's controls and after them the new ones, and moves the drafts from `stated`,
/// the library's controls, to these.
pub fn settle(target: Target, stated: &[Control], drafts: &mut [Draft], outliers: Outliers) -> Vec<Control> {
    for dropped in drafts.iter_mut().flat_map(|draft| &mut draft.plan.dropped) {
        set_control(&mut dropped.hint, None);
    }
    let uses = uses(drafts);
    let mut table = Table { target, controls: target.context.survey.controls.clone(), drafts };
    for ((id, dimension), mut uses) in uses {
        uses.sort_by(|a, b| a.drawn.total_cmp(&b.drawn));
        let name = stated.get(id.index()).map_or("value", |control| &control.name);
        match (dimension, outliers) {
            (Dimension::Length, Outliers::Drop) => table.drop_outliers(name, &uses),
            _ => table.split(name, dimension, &uses),
        }
    }
    table.controls
}

fn uses(drafts: &[Draft]) -> BTreeMap<(CvtId, Dimension), Vec<Use>> {
    let mut uses: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (index, draft) in drafts.iter().enumerate() {
        let mut add = |control: Option<CvtId>, dimension, site, drawn| {
            control.into_iter().for_each(|id| {
                uses.entry((id, dimension)).or_default().push(Use { draft: index, site, drawn })
            });
        };
        for axis in Axis::BOTH {
            for (place, hint) in draft.plan.hints[axis].iter().enumerate() {
                let (site, level) = (Site::Hint(axis, place), |point| draft.level(axis, point));
                if let Hint::Zone { point, height } = *hint {
                    add(Some(height), Dimension::Height, site, level(point));
                } else if let Some([a, b]) = ends(hint) {
                    add(
                        hint.clone().control_mut().copied(),
                        Dimension::Length,
                        site,
                        (level(a) - level(b)).abs(),
                    );
                }
            }
        }
        for (place, diagonal) in draft.plan.diagonals.iter().enumerate() {
            add(diagonal.width, Dimension::Length, Site::Diagonal(place), thickness(draft, diagonal));
        }
    }
    uses
}

fn thickness(draft: &Draft, diagonal: &Diagonal) -> f64 {
    let [[a, b], [c, d]] =
        [diagonal.leading, diagonal.trailing].map(|side| side.map(|corner| draft.shape.at(corner.point)));
    (b - a).cross(c.midpoint(d) - a).abs() / a.distance(b).max(1.0)
}

fn set_control(hint: &mut Hint, control: Option<CvtId>) {
    match (&mut *hint, control) {
        (Hint::Zone { height, .. }, Some(control)) => *height = control,
        (Hint::Zone { point, .. }, None) => *hint = Hint::Anchor { point: *point, place: Place::Drawn },
        (Hint::Disc { width, .. } | Hint::Link { width, .. } | Hint::Distance { length: width, .. }, _) => {
            *width = control
        }
        _ => {}
    }
}

struct Table<'a, 'd> {
    target: Target<'a>,
    controls: Vec<Control>,
    drafts: &'d mut [Draft],
}

impl Table<'_, '_> {
    /// Sorted uses, parted into those below the median's reach, those within it, and those above.
    fn around_median<'u>(&self, dimension: Dimension, uses: &'u [Use]) -> (Use, [&'u [Use]; 3]) {
        let median = *median::of_sorted(uses, |_| 1.0, Middle::Lower).unwrap_or(&uses[0]);
        let reach = match dimension {
            Dimension::Height => self.target.context.em.units(SAME_HEIGHT),
            Dimension::Length => OUTLYING * median.drawn,
        };
        let (below, rest) = uses.split_at(uses.partition_point(|one| one.drawn < median.drawn - reach));
        let (near, above) = rest.split_at(rest.partition_point(|one| one.drawn <= median.drawn + reach));
        (median, [below, near, above])
    }

    /// Zongker, Wade and Salesin, section 3.3. The stroke of a dropped link keeps its own width.
    fn drop_outliers(&mut self, name: &str, uses: &[Use]) {
        let (median, [below, near, above]) = self.around_median(Dimension::Length, uses);
        let control = self.add(name, Dimension::Length, median);
        near.iter().for_each(|one| self.assign(one, control));
        for one in below.iter().chain(above) {
            self.assign(one, control);
            let draft = &mut self.drafts[one.draft];
            let (axis, hint) = match one.site {
                Site::Hint(axis, place) => (axis, draft.plan.hints[axis][place].clone()),
                Site::Diagonal(place) => {
                    (draft.plan.diagonals[place].axis, across(&draft.plan.diagonals[place]))
                }
            };
            let reason =
                format!("drawn {:.0} units, more than 20% from the median of {:.0}", one.drawn, median.drawn);
            draft.drop(axis, hint, reason);
            self.assign(one, None);
        }
    }

    /// The clustering of Su and others: outliers branch into values of their own, and a value
    /// with one use is not needed.
    fn split(&mut self, name: &str, dimension: Dimension, uses: &[Use]) {
        let mut pending = vec![uses];
        while let Some(uses) = pending.pop() {
            let (_, [below, near, above]) = self.around_median(dimension, uses);
            let control =
                if near.len() > 1 { self.add(name, dimension, near[(near.len() - 1) / 2]) } else { None };
            near.iter().for_each(|one| self.assign(one, control));
            pending.extend([above, below].into_iter().filter(|rest| !rest.is_empty()));
        }
    }

    fn assign(&mut self, one: &Use, control: Option<CvtId>) {
        let plan = &mut self.drafts[one.draft].plan;
        match one.site {
            Site::Hint(axis, place) => set_control(&mut plan.hints[axis][place], control),
            Site::Diagonal(place) => plan.diagonals[place].width = control,
        }
    }

    /// The control for this median, made if there is none yet. None if the table is full.
    fn add(&mut self, name: &str, dimension: Dimension, median: Use) -> Option<CvtId> {
        let value = Units::nearest(median.drawn);
        let kind = match (dimension, median.site) {
            (Dimension::Height, Site::Hint(Axis::X, _)) => return None,
            (Dimension::Height, _) => match self.zone_of(median) {
                Some(zone) if self.controls[zone.index()].value == value => return Some(zone),
                Some(zone) => self.beside(zone, value),
                None => ControlKind::Height,
            },
            (Dimension::Length, _) => ControlKind::Length,
        };
        let mut name = format!("{name}.{}", value.0);
        while let Some(known) = self.controls.iter().position(|control| control.name == name) {
            if (self.controls[known].value, self.controls[known].kind) == (value, kind) {
                return Some(CvtId::new(known));
            }
            name += ".other";
        }
        // Instructions push a control's number as a signed word.
        let id = CvtId::new(i16::try_from(self.controls.len()).ok()? as usize);
        self.controls.push(Control { name, value, kind });
        Some(id)
    }

    fn zone_of(&self, median: Use) -> Option<CvtId> {
        let (survey, group) =
            (self.target.context.survey, self.target.groups[self.drafts[median.draft].glyph.index()]);
        let zones = Side::BOTH.into_iter().filter_map(|side| survey.zone(group, side, median.drawn, true));
        let distance = |id: &CvtId| (f64::from(self.controls[id.index()].value.0) - median.drawn).abs();
        zones.map(|zone| zone.control).min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// A height near one of the survey's zones goes with that zone at small sizes, so that
    /// transferred glyphs and the fallback's stand on the same lines.
    fn beside(&self, zone: CvtId, value: Units) -> ControlKind {
        let Control { kind, value: line, .. } = self.controls[zone.index()];
        if let ControlKind::Relative { parent, .. } = kind
            && self.controls[parent.index()].value != value
        {
            return kind;
        }
        let offset = self.target.context.em.ems(f64::from((value.0 - line.0).abs()));
        match kind {
            ControlKind::Relative { parent, .. } => self.controls[parent.index()].kind,
            _ => ControlKind::Relative { parent: zone, apart_from: Ppem((0.5 / offset.0).ceil() as u16) },
        }
    }
}
