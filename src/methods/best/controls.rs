//! Brings the rivals' hints onto one table of control values.

use crate::analysis::discs::Side;
use crate::analysis::survey::{Group, Measure, Survey};
use crate::methods::Target;
use crate::plan::{Control, ControlKind, GlyphPlan, Hint, Proposal, Proposals};
use crate::units::{Axis, CvtId};

/// Instructions push a control's number as a signed word.
const MOST_CONTROLS: usize = i16::MAX as usize;

/// Adds a rival's own controls to `table`, which begins with the survey's, and returns its proposals in
/// the table's numbers. None if they do not fit.
pub fn merge(target: Target, table: &mut Vec<Control>, mut rival: Proposals) -> Option<Vec<Proposal>> {
    let survey = target.context.survey;
    let (shared, start) = (survey.controls.len(), table.len());
    let own = rival.controls.get(shared..)?;
    if start + own.len() > MOST_CONTROLS {
        return None;
    }
    let renumber = |id: &mut CvtId| {
        *id = id.index().checked_sub(shared).map_or(*id, |place| CvtId::new(start + place));
    };
    for mut control in own.iter().cloned() {
        if let ControlKind::Relative { parent, .. } = &mut control.kind {
            renumber(parent);
        }
        // A saved plan tells controls apart by name.
        while table.iter().any(|known| known.name == control.name) {
            control.name += &format!(".{}", table.len());
        }
        table.push(control);
    }
    for (proposal, group) in rival.glyphs.iter_mut().zip(target.groups) {
        snap(&mut proposal.plan, survey, *group, &rival.controls);
        proposal.plan.controls_mut().for_each(renumber);
        proposal.plan.dropped.iter_mut().filter_map(|dropped| dropped.hint.control_mut()).for_each(renumber);
    }
    Some(rival.glyphs)
}

/// Where the skeleton method would have used one of the survey's controls for a value, the rival does too.
fn snap(plan: &mut GlyphPlan, survey: &Survey, group: Group, controls: &[Control]) {
    let value = |id: CvtId| f64::from(controls[id.index()].value.0);
    for axis in Axis::BOTH {
        for hint in &mut plan.hints[axis] {
            let measure = match hint {
                Hint::Zone { .. } => None,
                Hint::Distance { .. } => Some(Measure::Serif),
                _ => Some(Measure::Stroke(axis)),
            };
            let Some(id) = hint.control_mut().filter(|id| id.index() >= survey.controls.len()) else {
                continue;
            };
            let own = value(*id);
            let near = match measure {
                Some(measure) => survey.length(group, measure, own),
                None => Side::BOTH
                    .into_iter()
                    .filter_map(|side| Some(survey.zone(group, side, own, true)?.control))
                    .min_by(|a, b| (value(*a) - own).abs().total_cmp(&(value(*b) - own).abs())),
            };
            *id = near.unwrap_or(*id);
        }
    }
    for diagonal in &mut plan.diagonals {
        if let Some(id) = diagonal.width.as_mut().filter(|id| id.index() >= survey.controls.len()) {
            *id = survey.length(group, Measure::Stroke(diagonal.axis), value(*id)).unwrap_or(*id);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::discs::Structure;
    use crate::analysis::survey::{self, Specimen};
    use crate::font::Font;
    use crate::methods::skeleton::Context;
    use crate::pipeline::Options;
    use crate::plan::Rules;
    use crate::units::{PointId, Units};

    #[test]
    fn near_values_become_the_surveys_and_the_others_keep_their_meaning() {
        let font = Font::new(include_bytes!("../../../samples/SkelSans-Regular.ttf")).unwrap();
        let (em, groups) = (font.units_per_em(), survey::groups(&font));
        let all: Vec<_> =
            font.glyph_ids().map(|id| Structure::new(&font.shape(id).unwrap(), em).ok()).collect();
        let structures: Vec<_> = all.iter().map(Option::as_ref).collect();
        let specimen = Specimen::new(em, &groups, structures.clone());
        let survey = &Survey::of_family(&[specimen], Rules::Full)[0];
        let settings = &Options::default().settings().unwrap();
        let context = Context { em, settings, survey, y_only: false, links_all: false, links_accents: false };
        let target = Target { font: &font, context, groups: &groups, structures: &structures, skeleton: &[] };

        let letter = font.glyph_for('H').unwrap().index();
        let stems = &structures[letter].unwrap().profiles.x;
        let stem = stems.width(&stems.strokes[0]);
        let own = |place| CvtId::new(survey.controls.len() + place);
        let control =
            |name: &str, value, kind| Control { name: name.into(), value: Units::nearest(value), kind };
        let mut rival =
            Proposals { controls: survey.controls.clone(), glyphs: vec![Proposal::default(); all.len()] };
        rival.controls.extend([
            control("floor", 1.0, ControlKind::Height),
            control("stem", 1.03 * stem, ControlKind::Length),
            control("slab", 5.0 * stem, ControlKind::Length),
        ]);
        let (point, child) = (PointId(0), PointId(1));
        let link = |place| Hint::Link { parent: point, child, width: Some(own(place)) };
        rival.glyphs[letter].plan.hints.y = vec![Hint::Zone { point, height: own(0) }];
        rival.glyphs[letter].plan.hints.x = vec![link(1), link(2)];

        let mut table = survey.controls.clone();
        merge(target, &mut table, rival.clone()).unwrap();
        let mut second = merge(target, &mut table, rival).unwrap();
        let ids: Vec<_> = second[letter].plan.controls_mut().map(|id| *id).collect();
        assert!(ids[0] < own(0) && table[ids[0].index()].value == Units(0));
        assert_eq!(Some(ids[1]), survey.length(groups[letter], Measure::Stroke(Axis::X), stem));
        assert_eq!((ids[2], table[ids[2].index()].value), (own(5), Units::nearest(5.0 * stem)));
        assert_ne!(table[own(2).index()].name, table[own(5).index()].name);
    }
}
