//! What glyphs ask of each other, once each has been fitted by itself.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{Bond, FRINGE, Tie, UNSEEN};
use crate::analysis::discs::Side;
use crate::analysis::survey::{Class, Generation, Group};
use crate::median::median;
use crate::units::{GlyphId, Ppem, nearest};

/// Heights that differ by no more than this many ems were drawn to be the same.
const SAME_HEIGHT: f32 = 0.002;
/// All other lengths are in pixels. Ends that are drawn this near read as one height; accents and joins, this near.
const ONE_HEIGHT: f32 = 0.2;
const ONE_LEVEL: f32 = 0.1;
/// Fewer than this share of a group end at one height by chance, as in a font of thousands of ligatures.
const LINE_SHARE: f32 = 0.02;
/// What the rounding to 64ths can part two equal heights by.
const SAME_ROW: f32 = 0.04;
/// An accent that is on the grid need not leave it to follow one that is off it by this much.
const ACCENT_SLACK: f32 = 0.35;
/// No glyph is asked to be more than this taller than drawn.
const MOST_GROWTH: f32 = 1.3;
/// White under a mark is kept from the first height on, and missed from the second. It may lose a little, and all
/// beyond what shows plainly.
const FAINTEST_WHITE: [f32; 2] = [0.4, 0.5];
const LOST_WHITE: f32 = 0.15;
const PLAIN_WHITE: f32 = 0.6;
/// A pair that is drawn with less than this share of a mark's usual white was not meant to be set.
const CHANCE_SHARE: f32 = 0.7;
/// The most that a zone is rounded outwards.
const ZONE_ROUNDING: f32 = 0.6;
/// Bounds the pairs of a class's marks and bases that are tried at one size.
const MOST_PAIRS: usize = 200_000;

/// A glyph's tie, with its value at each size.
#[derive(Clone)]
pub struct Member {
    pub glyph: GlyphId,
    /// Glyphs follow an earlier style of their family, then simple glyphs, then those that a font has earlier.
    pub style: usize,
    pub is_composite: bool,
    pub group: Group,
    pub tie: Tie,
    pub values: Vec<f32>,
}

impl Member {
    /// Most accented letters and Hangul syllables are composites, so among those all have the same say.
    fn standing(&self) -> (usize, bool, Generation) {
        match self.tie.bond {
            Bond::Accent(..) | Bond::Skyline(_) => (0, false, Generation::Later),
            _ => (self.style, self.is_composite, self.group.generation),
        }
    }

    /// As a base: how far towards its marks it may go whatever they want. They make room for a letter's zone.
    fn due(&self, ppem: f32) -> f32 {
        let is_in_zone = matches!(self.tie.bond, Bond::Base(_, false)) && !self.is_composite;
        self.tie.drawn * ppem + if is_in_zone { ZONE_ROUNDING } else { 0.0 }
    }
}

/// The range that a tie must keep at one size, and the glyph for whose sake.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Demand {
    pub range: [f32; 2],
    pub by: GlyphId,
}

impl Demand {
    pub const NONE: Self = Self { range: [f32::MIN, f32::MAX], by: GlyphId(0) };

    /// How far a value lies outside the range.
    pub fn missed_by(self, value: f32) -> f32 {
        (self.range[0] - value).max(value - self.range[1])
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Round {
    /// No mark is asked to make room for another that has left its place, lest all be lifted in turn.
    First,
    Later,
    /// Nothing is fitted again. Only what a reader would miss is asked for, and of the mark in each pair.
    Verdict,
}

/// For each member, a demand at each of the sizes, which ascend. Empty for one that nobody asks anything of.
pub fn demands(members: &[Member], sizes: &[Ppem], round: Round) -> Vec<Vec<Demand>> {
    let mut sets = BTreeMap::<_, Vec<_>>::new();
    for (place, member) in members.iter().enumerate() {
        let set =
            if let Bond::Base(class, _) = member.tie.bond { Bond::Mark(class) } else { member.tie.bond };
        sets.entry(set).or_default().push((place, member));
    }
    let of_set = |(bond, set): (Bond, Vec<(usize, &Member)>)| match bond {
        Bond::Height(_) => {
            set.into_iter().map(|(place, member)| (place, growing(member, sizes, round))).collect()
        }
        Bond::Mark(_) => clearing(&set, sizes, round),
        Bond::End(..) | Bond::Skyline(_) | Bond::Style(..) => agreeing(set, sizes, ONE_HEIGHT),
        _ if bond < Bond::Fill => agreeing(set, sizes, ONE_LEVEL),
        _ => Vec::new(),
    };
    let mut all = vec![Vec::new(); members.len()];
    let found: Vec<Demands> = sets.into_par_iter().map(of_set).collect();
    found.into_iter().flatten().for_each(|(place, own)| all[place] = own);
    all
}

/// Each with the place of its member.
type Demands = Vec<(usize, Vec<Demand>)>;

/// Raises the top among one glyph's members where the glyph is too short, so that its group grows with it.
pub fn foresee_growth(own: &mut [Member], sizes: &[Ppem]) {
    let Some(height) = own.iter().find(|member| matches!(member.tie.bond, Bond::Height(_))) else { return };
    let lacks = growing(height, sizes, Round::Later)
        .into_iter()
        .zip(&height.values)
        .map(|(demand, value)| demand.missed_by(*value));
    let lacks = Vec::from_iter(lacks);
    for top in own.iter_mut().filter(|member| matches!(member.tie.bond, Bond::End(_, Side::High))) {
        for (value, lacks) in top.values.iter_mut().zip(&lacks).filter(|(_, lacks)| **lacks > 0.0) {
            *value = (*value + lacks).ceil();
        }
    }
}

/// In the first round the size before may yet change, so nothing is asked of a glyph that is tall enough.
fn growing(member: &Member, sizes: &[Ppem], round: Round) -> Vec<Demand> {
    let mut last = f32::MIN;
    let demand = |(ppem, value): (&Ppem, &f32)| {
        // If it must grow, then to the very row.
        let slack = if *value < last - FRINGE { SAME_ROW } else { FRINGE };
        let least = (last - slack).min(member.tie.drawn * f32::from(ppem.0) + MOST_GROWTH);
        last = value.max(least);
        let is_free = round == Round::First && *value >= least;
        if is_free { Demand::NONE } else { Demand { range: [least, f32::MAX], by: member.glyph } }
    };
    sizes.iter().zip(&member.values).map(demand).collect()
}

/// Glyphs that are drawn to the same height take the row that most of the earliest have. Such a height
/// follows the nearest more important one within `reach`, but not in a chain to over twice that.
fn agreeing(mut set: Vec<(usize, &Member)>, sizes: &[Ppem], reach: f32) -> Demands {
    let drawn = |member: &Member| member.tie.drawn - member.tie.detail;
    let slack = match set.first().map(|(_, member)| member.tie.bond) {
        Some(Bond::Port(..)) => SAME_ROW,
        Some(Bond::Accent(..)) => ACCENT_SLACK,
        _ => UNSEEN,
    };
    set.sort_by(|a, b| drawn(a.1).total_cmp(&drawn(b.1)));
    let (mut heights, mut rest) = (Vec::new(), &set[..]);
    while let [(_, first), ..] = rest {
        let (same, others) =
            rest.split_at(rest.partition_point(|(_, own)| drawn(own) - drawn(first) <= SAME_HEIGHT).max(1));
        let rank = same.iter().map(|(_, member)| member.standing()).min();
        let leaders = Vec::from_iter(
            same.iter().map(|(_, member)| *member).filter(|member| Some(member.standing()) == rank),
        );
        let peers = || set.iter().filter(|(_, member)| Some(member.standing()) <= rank).count();
        let is_line = !matches!(first.tie.bond, Bond::End(..) | Bond::Skyline(_))
            || leaders.len() as f32 >= LINE_SHARE * peers() as f32;
        heights.push((same, leaders, is_line));
        rest = others;
    }
    heights.sort_by_key(|(_, leaders, is_line)| {
        (!is_line, leaders[0].standing(), std::cmp::Reverse(leaders.len()))
    });

    let mut demands =
        Vec::from_iter(heights.iter().flat_map(|(same, ..)| *same).map(|(place, _)| (*place, Vec::new())));
    for (size, ppem) in sizes.iter().map(|ppem| f32::from(ppem.0)).enumerate() {
        // A join's anchor is rounded by the engine.
        let anchor = |member: &Member| nearest(member.tie.detail * ppem);
        // Each height that has a row, with the one that first took that, and its leader.
        let (mut rows, mut demands) = (Vec::<(f32, (f32, &Member))>::new(), demands.iter_mut());
        let value = |member: &Member| member.values[size] - anchor(member);
        for (same, leaders, is_line) in &heights {
            let own = drawn(leaders[0]) * ppem;
            let away = |height: f32| (height - own).abs();
            let near = rows
                .iter()
                .filter(|(height, (first, _))| away(*height) <= reach && away(*first) <= 2.0 * reach);
            let near = near.min_by(|a, b| away(a.0).total_cmp(&away(b.0))).map(|(_, row)| *row);
            let row = near.or_else(|| {
                let usual =
                    median(leaders.iter().map(|member| value(member).into())).filter(|_| *is_line)? as f32;
                let odd = |member: &&&Member| (value(member) - usual).abs();
                Some((own, *leaders.iter().min_by(|a, b| odd(a).total_cmp(&odd(b)))?))
            });
            rows.extend(row.filter(|_| *is_line).map(|row| (own, row)));
            for ((_, member), (_, demands)) in same.iter().zip(&mut demands) {
                demands.push(row.map_or(Demand::NONE, |(_, leader)| Demand {
                    range: [-slack, slack].map(|slack| value(leader) + anchor(member) + slack),
                    by: leader.glyph,
                }));
            }
        }
    }
    demands
}

/// Each mark keeps clear of each base, at the offset to which engines round the distance of their anchors. A base
/// that has gone further than is its due gives way.
fn clearing(set: &[(usize, &Member)], sizes: &[Ppem], round: Round) -> Demands {
    let (marks, bases): (Vec<_>, Vec<_>) =
        set.iter().copied().partition(|(_, member)| matches!(member.tie.bond, Bond::Mark(_)));
    let is_overdue = |base: &Member| {
        let is_beyond = |(ppem, value): (&Ppem, &f32)| *value > base.due(ppem.0.into()) + UNSEEN;
        // An accented letter is read by itself far more often than under a second mark.
        let is_accented = base.is_composite && base.group.class <= Class::Upper;
        round != Round::Verdict
            && !is_accented
            && (matches!(base.tie.bond, Bond::Base(_, true)) || sizes.iter().zip(&base.values).any(is_beyond))
    };
    let overdue = Vec::from_iter(bases.iter().copied().filter(|(_, base)| is_overdue(base)));
    let [under, over] = [&bases, &marks].map(|side| Drawings::new(side));
    let (giving, step) =
        (Drawings::new(&overdue), (under.0.len() * over.0.len()).div_ceil(MOST_PAIRS).max(1));
    let faintest = FAINTEST_WHITE[usize::from(round == Round::Verdict)];
    // How far most bases reach beyond their anchors.
    let usual =
        median(bases.iter().map(|(_, base)| (base.tie.drawn - base.tie.detail).into())).unwrap_or(0.0) as f32;
    let mut demands =
        Vec::from_iter(over.members().chain(giving.members()).map(|(place, _)| (place, Vec::new())));
    for (size, ppem) in sizes.iter().map(|ppem| f32::from(ppem.0)).enumerate() {
        // How far the mark must lie beyond the base, before the offset is added.
        let lead = |mark: Facing, base: Facing| {
            let offset = nearest((base.anchor - mark.anchor) * ppem);
            let white = (mark.drawn - base.drawn) * ppem + offset;
            let is_meant =
                mark.beyond_anchor() - base.beyond_anchor() >= CHANCE_SHARE * (mark.beyond_anchor() - usual);
            if white >= faintest && is_meant {
                (white - LOST_WHITE).min(PLAIN_WHITE) - offset
            } else {
                f32::NEG_INFINITY
            }
        };
        let farthest = under.worst(step, |base| match base.tie.bond {
            Bond::Base(_, true) if round != Round::First => base.values[size],
            _ => base.values[size].min(base.due(ppem)),
        });
        let closest = over.worst(step, |mark| -mark.values[size]);
        let most = |of: &[(Facing, f32, GlyphId)], lead: &dyn Fn(Facing) -> f32| {
            of.iter().fold((f32::MIN, GlyphId(0)), |most, &(other, value, by)| {
                let own = value + lead(other);
                if own > most.0 { (own, by) } else { most }
            })
        };
        let mut demands = demands.iter_mut().map(|(_, own)| own);
        for (mark, alike) in &over.0 {
            let (least, by) = most(&farthest, &|base| lead(*mark, base));
            demands
                .by_ref()
                .take(alike.len())
                .for_each(|own| own.push(Demand { range: [least, f32::MAX], by }));
        }
        for (base, alike) in &giving.0 {
            let (least, by) = most(&closest, &|mark| lead(mark, *base));
            for ((_, base), own) in alike.iter().zip(&mut demands) {
                own.push(Demand { range: [f32::MIN, base.due(ppem).max(-least)], by });
            }
        }
    }
    demands
}

/// In ems: where a mark or a base faces the other, and its anchor.
#[derive(Clone, Copy, PartialEq)]
struct Facing {
    drawn: f32,
    anchor: f32,
}

impl Facing {
    fn beyond_anchor(self) -> f32 {
        self.drawn - self.anchor
    }
}

/// Marks or bases, by how they are drawn. Many are drawn alike, and only the worst of those counts.
struct Drawings<'m>(Vec<(Facing, Vec<(usize, &'m Member)>)>);

impl<'m> Drawings<'m> {
    fn new(side: &[(usize, &'m Member)]) -> Self {
        let mut all = BTreeMap::new();
        for &(place, member) in side {
            let facing = Facing { drawn: member.tie.drawn, anchor: member.tie.detail };
            let key = [facing.drawn, facing.anchor].map(f32::to_bits);
            all.entry(key).or_insert((facing, Vec::new())).1.push((place, member));
        }
        Self(all.into_values().collect())
    }

    fn members(&self) -> impl Iterator<Item = (usize, &'m Member)> {
        self.0.iter().flat_map(|(_, alike)| alike.iter().copied())
    }

    /// For every so many drawings: the highest value among its glyphs, and the glyph that has it.
    fn worst(&self, step: usize, value: impl Fn(&Member) -> f32) -> Vec<(Facing, f32, GlyphId)> {
        let worst = |(facing, alike): &(Facing, Vec<(usize, &Member)>)| {
            let values = alike.iter().map(|(_, member)| (*facing, value(member), member.glyph));
            values.max_by(|a, b| a.1.total_cmp(&b.1))
        };
        self.0.iter().step_by(step).filter_map(worst).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_makes_no_room_for_a_base_that_nearly_touches_it_by_chance() {
        let script = unicode_script::Script::Latin.into();
        let group = Group { script, class: Class::Lower, generation: Generation::Alphabet };
        let member = |bond, drawn: f32| Member {
            glyph: GlyphId(0),
            style: 0,
            is_composite: false,
            group,
            tie: Tie { bond, terms: Default::default(), drawn, detail: 0.5 },
            values: vec![drawn * 20.0],
        };
        // The mark starts 12 pixels high, and most bases end two pixels under it.
        let least = |odd_top: f32| {
            let bases = [0.5, 0.5, odd_top].map(|top| member(Bond::Base(0, false), top));
            demands(&[&[member(Bond::Mark(0), 0.6)], &bases[..]].concat(), &[Ppem(20)], Round::First)[0][0]
                .range[0]
        };
        approx::assert_abs_diff_eq!(least(0.52), 10.4 + PLAIN_WHITE, epsilon = 1e-3);
        approx::assert_abs_diff_eq!(least(0.57), 10.0 + PLAIN_WHITE, epsilon = 1e-3);
    }

    #[test]
    fn a_few_simple_characters_do_not_outvote_the_composite_ones() {
        let script = unicode_script::Script::Hangul.into();
        let group = Group { script, class: Class::Letter, generation: Generation::Alphabet };
        let member = |id: u16| Member {
            glyph: GlyphId(id),
            style: 0,
            is_composite: id > 0,
            group,
            tie: Tie { bond: Bond::Skyline(group), terms: Default::default(), drawn: 0.82, detail: 0.0 },
            values: vec![if id > 0 { 11.0 } else { 12.0 }],
        };
        let members = [0, 1, 2, 3].map(member);
        let all = demands(&members, &[Ppem(14)], Round::Verdict);
        let missed = [0, 1, 2, 3].map(|id| all[id][0].missed_by(members[id].values[0]) > 0.0);
        assert_eq!(missed, [true, false, false, false]);
    }
}
