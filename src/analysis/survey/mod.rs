//! What a font's glyphs share: alignment zones, stroke widths and serif lengths, clustered from
//! their discs.

mod bowls;
mod groups;
mod lengths;
mod peaks;
mod ports;
mod raised;
mod script;
mod slant;
mod zones;

use std::collections::BTreeMap;

pub use groups::{Class, Generation, Group, groups, is_in_line};
pub use lengths::Measure;
pub use raised::raised_figure;
pub use script::ScriptTag;
pub use slant::SAME_SLANT;

use crate::analysis::discs::{Side, Structure};
use crate::plan::{Control, ControlKind, Rules};
use crate::units::{CvtId, Ems, GlyphId, Ppem, Units, UnitsPerEm};
use bowls::Bowls;
use ports::Ports;
use zones::Zone;

/// An edge this near a zone belongs to it.
const CAPTURE: Ems = Ems(0.009);
/// A mark that is further from its letter cannot be rounded onto it.
const WIDEST_MARK_GAP: Ems = Ems(0.16);

/// One font's part in a survey.
pub struct Specimen<'a> {
    pub em: UnitsPerEm,
    pub groups: &'a [Group],
    /// The structure of each glyph that has a say.
    pub structures: Vec<Option<&'a Structure>>,
    /// The figures that are another glyph raised: each with that glyph, and how far. They have a say in the zones.
    pub raised: Vec<(GlyphId, GlyphId, Units)>,
    /// Whether its zones set the reference lines before those of the other fonts.
    pub leads: bool,
}

impl<'a> Specimen<'a> {
    pub fn new(em: UnitsPerEm, groups: &'a [Group], structures: Vec<Option<&'a Structure>>) -> Self {
        Self { em, groups, structures, raised: Vec::new(), leads: false }
    }

    fn glyphs(&self) -> impl Iterator<Item = (Group, &Structure)> {
        self.groups
            .iter()
            .zip(&self.structures)
            .filter_map(|(group, structure)| Some((*group, (*structure)?)))
    }
}

/// The heights beyond which Windows clips a glyph.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    /// The floor and the ceiling.
    pub limits: [Units; 2],
    /// Whether staying inside counts for more than an accent's white row.
    pub is_strict: bool,
}

/// A zone that an edge lies in.
#[derive(Clone, Copy, Debug)]
pub struct ZoneMatch {
    pub control: CvtId,
    /// Lower for a more important zone.
    pub rank: usize,
}

#[derive(Clone, Copy, Debug)]
struct ZoneEntry {
    group: Group,
    side: Side,
    height: f64,
    control: CvtId,
    rank: usize,
    is_weak: bool,
}

pub struct Survey {
    pub controls: Vec<Control>,
    pub em: UnitsPerEm,
    /// The slope of an italic's stems, as run over rise.
    pub slant: Option<f64>,
    pub bowls: Bowls,
    pub ports: Ports,
    /// The font's own word on where Windows clips, once the pipeline has given it.
    pub cell: Option<Cell>,
    /// The size from which the hairlines are thick enough for their tips to be drawn in black and white.
    pub stubs_from: Option<Ppem>,
    /// Each script's, from the lowest to the highest.
    zones: BTreeMap<ScriptTag, Vec<ZoneEntry>>,
    lengths: BTreeMap<lengths::Pool, Vec<(CvtId, Generation)>>,
}

impl Survey {
    /// One survey for each font, with heights that agree across them.
    pub fn of_family(family: &[Specimen], rules: Rules) -> Vec<Survey> {
        let lengths = |specimen: &Specimen| {
            let mut survey = Survey {
                controls: Vec::new(),
                em: specimen.em,
                bowls: Bowls::default(),
                ports: Ports::default(),
                cell: None,
                stubs_from: None,
                slant: None,
                zones: BTreeMap::new(),
                lengths: BTreeMap::new(),
            };
            if rules == Rules::Full {
                survey.add_lengths(specimen);
            }
            survey
        };
        let others =
            |specimen: &Specimen| (Bowls::find(specimen), Ports::find(specimen), slant::find(specimen));
        let (mut surveys, (zones, others)): (Vec<_>, (_, Vec<_>)) = rayon::join(
            || family.iter().map(lengths).collect(),
            || (zones::find(family), family.iter().map(others).collect()),
        );
        for (font, (survey, (bowls, ports, slant))) in surveys.iter_mut().zip(others).enumerate() {
            (survey.bowls, survey.ports) = (bowls, ports);
            if rules == Rules::Full {
                (survey.slant, survey.stubs_from) = (slant, survey.size_for_stubs(&family[font]));
            }
            zones.iter().filter(|zone| zone.font == font).for_each(|zone| survey.add_zone(zone, rules));
        }
        surveys
    }

    /// The zone at `level`. Only a glyph's outermost edges may use the zones of other classes.
    pub fn zone(&self, group: Group, side: Side, level: f64, outermost: bool) -> Option<ZoneMatch> {
        let (zones, reach) = (self.zones.get(&group.script)?, self.em.units(CAPTURE));
        let near = zones[zones.partition_point(|zone| level - zone.height > reach)..].iter();
        let near = near.take_while(|zone| zone.height - level <= reach);
        let usable = |zone: &ZoneEntry| {
            zone.side == side
                && zone.group.generation <= group.generation
                && (outermost
                    || (!zone.is_weak && zone.group.class == group.class && group.class < Class::Mark))
        };
        let distance = |zone: &ZoneEntry| (zone.height - level).abs();
        // Glyphs of one class that end alike must not be parted by another class's zones.
        let fitness =
            |zone: &ZoneEntry| (zone.group.class != group.class, zone.group.generation, zone.is_weak);
        let zone = near.filter(|zone| usable(zone)).min_by(|a, b| {
            fitness(a).cmp(&fitness(b)).then(distance(a).total_cmp(&distance(b))).then(a.rank.cmp(&b.rank))
        })?;
        Some(ZoneMatch { control: zone.control, rank: zone.rank })
    }

    /// The main zone on this side of the letters that a mark's near end, at `level`, is drawn just clear
    /// of, and the gap between them.
    pub fn under_mark(&self, mark: Group, side: Side, level: f64) -> Option<(CvtId, f64)> {
        let zones = self.zones.get(&mark.script)?;
        let main = |class| {
            zones
                .iter()
                .filter(|zone| (zone.group.class, zone.side) == (class, side))
                .min_by_key(|zone| zone.rank)
        };
        let gaps = [Class::Lower, Class::Upper, Class::Letter].into_iter().filter_map(main);
        let gaps = gaps.map(|zone| (zone.control, side.outward() * (level - zone.height)));
        gaps.filter(|(_, gap)| (0.0..=self.em.units(WIDEST_MARK_GAP)).contains(gap))
            .min_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn add_zone(&mut self, zone: &Zone, rules: Rules) {
        let [height, line] =
            [zone.height, zone.line.height].map(|height| Units::nearest(self.em.units(height)));
        let is_x_height = zone.line.is_x_height && rules == Rules::Full;
        let (noun, kind) = match (line, is_x_height, zone.side) {
            (Units(0), ..) => ("baseline", ControlKind::Height),
            (_, true, _) => ("x-height", ControlKind::XHeight),
            (.., Side::Low) => ("bottom", ControlKind::Height),
            (.., Side::High) => ("top", ControlKind::Height),
        };
        let mut control = self.control(zone.group.script, noun, line, kind);
        // The paper knows nothing of overshoots: its discs keep contact with the line itself.
        if height != line && rules == Rules::Full {
            let kind = ControlKind::Relative { parent: control, apart_from: zone.apart_from };
            control = self.control(zone.group.script, &format!("near-{noun}"), height, kind);
        }
        let known = self.zones.entry(zone.group.script).or_default();
        let entry = ZoneEntry {
            group: zone.group,
            side: zone.side,
            height: height.0.into(),
            control,
            rank: known.len(),
            is_weak: zone.is_weak,
        };
        known.insert(known.partition_point(|other| other.height <= entry.height), entry);
    }

    /// The control with this value and kind, made if there is none yet.
    fn control(&mut self, script: ScriptTag, noun: &str, value: Units, kind: ControlKind) -> CvtId {
        let name = format!("{script}.{noun}.{}", value.0);
        let known = self
            .controls
            .iter()
            .position(|control| control.value == value && control.kind == kind && control.name == name);
        CvtId::new(known.unwrap_or_else(|| {
            self.controls.push(Control { name, value, kind });
            self.controls.len() - 1
        }))
    }
}
