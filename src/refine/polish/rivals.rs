//! Finds the glyphs that are drawn clearly apart and come out as nearly one bitmap.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use rayon::prelude::*;

use super::letter::{Blemish, centre};
use crate::analysis::survey::ScriptTag;
use crate::engine::interpreter::{Mode, Size};
use crate::engine::raster::{self, Bitmap};
use crate::units::GlyphId;

/// Two bitmaps are told apart if this many pixels differ.
const APART: usize = 2;
/// The points for each of those that is missing.
const ALIKE: f32 = 5.0;
/// Two drawings differ at a pixel if their ink differs by half of it, and clearly if at this many.
const TELLING: u8 = 128;
const CLEARLY: usize = 2;
/// A glyph is held against no more of its like than this, which bounds the work on repeated outlines.
const MOST_RIVALS: usize = 8;

/// Another glyph that one could be taken for.
pub struct Rival {
    bitmap: Bitmap,
    /// Where the drawings differ, and whether this one lacks the ink there.
    telling: Vec<((i32, i32), bool)>,
}

impl Rival {
    /// The points that a bitmap loses by its likeness to this. A pixel counts only where it does what
    /// the drawing does, so that no letter is set apart by a stray one.
    pub fn faults(&self, bitmap: &Bitmap, blemishes: &mut Vec<Blemish>) -> f32 {
        let tells = |&(x, y): &(i32, i32)| {
            let is_near = |(a, b): (i32, i32)| (a - x).abs() <= 1 && (b - y).abs() <= 1;
            self.telling.iter().any(|(at, lacks)| is_near(*at) && *lacks == (bitmap.at(x, y) > 0))
        };
        let missing = APART.saturating_sub(differences(bitmap, &self.bitmap, 1).filter(tells).count());
        let telling = self.telling.iter().filter(|_| missing > 0);
        blemishes.extend(telling.map(|(at, lacks_ink)| Blemish { at: centre(*at), lacks_ink: *lacks_ink }));
        ALIKE * missing as f32
    }
}

/// The rivals of each of `glyphs` that has any, among those of the same script.
pub fn find(size: &Size, glyphs: &[(GlyphId, ScriptTag)]) -> BTreeMap<GlyphId, Vec<Rival>> {
    let draw =
        |(id, script): &(GlyphId, _)| Some((*id, *script, raster::mono(&size.load(*id).ok()?.outline).ok()?));
    let drawn: Vec<_> = glyphs.par_iter().filter_map(draw).collect();
    // Of bitmaps that differ in one pixel, either the odd rows or the even rows are the same.
    let mut classes: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (place, (_, script, bitmap)) in drawn.iter().enumerate() {
        (0..2).for_each(|parity| {
            classes.entry((*script, fingerprint(bitmap, parity))).or_default().push(place)
        });
    }
    let mut pairs = Vec::new();
    for class in classes.values() {
        for (next, first) in class.iter().enumerate() {
            pairs.extend(class[next + 1..].iter().take(MOST_RIVALS).map(|second| [*first, *second]));
        }
    }
    pairs.retain(|[a, b]| differences(&drawn[*a].2, &drawn[*b].2, 1).nth(APART - 1).is_none());
    pairs.sort();
    pairs.dedup();

    let plain = Size::unhinted(size.font(), size.ppem(), Mode::Smooth);
    let gray = |place: usize| plain.sampling().scan(&plain.load(drawn[place].0).ok()?.outline).ok();
    let mut rivals: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for [a, b] in pairs {
        let Some((first, second)) = gray(a).zip(gray(b)) else { continue };
        let places: Vec<_> = differences(&first, &second, TELLING).collect();
        for (own, other, sign) in
            [(a, b, true), (b, a, false)].into_iter().filter(|_| places.len() >= CLEARLY)
        {
            let telling = places.iter().map(|&(x, y)| ((x, y), (first.at(x, y) > second.at(x, y)) == sign));
            let rival = Rival { bitmap: drawn[other].2.clone(), telling: telling.collect() };
            rivals.entry(drawn[own].0).or_default().push(rival);
        }
    }
    rivals
}

/// The pixels whose ink differs by at least so much. The two may lie far apart, so each is gone through by itself.
pub fn differences<'a>(a: &'a Bitmap, b: &'a Bitmap, least: u8) -> impl Iterator<Item = (i32, i32)> + 'a {
    let with_more = move |more: &'a Bitmap, less: &'a Bitmap| {
        more.inked()
            .into_iter()
            .filter(move |(x, y)| more.at(*x, *y).saturating_sub(less.at(*x, *y)) >= least)
    };
    with_more(a, b).chain(with_more(b, a))
}

fn fingerprint(bitmap: &Bitmap, parity: i32) -> u64 {
    let mut pixels = bitmap.inked();
    pixels.retain(|(_, y)| y.rem_euclid(2) == parity);
    let mut hasher = DefaultHasher::new();
    // Numbers are hashed all at once, and pairs one by one.
    Vec::from_iter(pixels.into_iter().map(|(x, y)| (x << 16) ^ y)).hash(&mut hasher);
    hasher.finish()
}
