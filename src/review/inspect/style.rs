//! How each thing looks, in the plot and in its legend.

use kurbo::Point;

use super::scene::{Anchor, Colour, Paint, Scene, Type};
use crate::analysis::discs::DiscKind;
use crate::methods::model::PartKind;

const WHITE: Colour = Colour::new(0xffffff);
const SLATE: Colour = Colour::new(0x1f2a3c);
const GREY: Colour = Colour::new(0x6b7688);

pub const PAPER: Paint = Paint::fill(WHITE);
pub const INK: Paint = Paint::fill(Colour::new(0xf0f2f6));
pub const OUTLINE: Paint = Paint::line(Colour::new(0x4a566b), 1.3);
pub const UNHINTED: Paint = Paint::line(Colour::new(0xb08a5a).faded(0.75), 0.9);
pub const HANDLE: Paint = Paint::line(GREY.faded(0.35), 0.7);
pub const TRUNK: Paint = Paint::line(SLATE, 1.8);
pub const TWIG: Paint = Paint::line(SLATE.faded(0.4), 0.8);
pub const INSCRIBED: Paint = Paint::line(GREY.faded(0.17), 0.6);
pub const METRIC: Paint = Paint::line(GREY.faded(0.5), 0.8);
pub const GRID: Paint = Paint::line(GREY.faded(0.2), 0.7);
pub const LIT: Paint = Paint::fill(Colour::new(0xd3dae6));
pub const GAVE_WAY: Paint = Paint::line(Colour::new(0xd11a1a), 1.8);
pub const PIXEL_CENTRE: Paint = Paint::fill(GREY.faded(0.45));

/// The radius of the ring around a point that gave way.
pub const RING: f64 = 7.0;

pub const TITLE: Type = Type { size: 22.0, bold: true, colour: SLATE, anchor: Anchor::Start };
pub const LABEL: Type = Type { size: 13.0, bold: false, ..TITLE };
pub const NOTE: Type = Type { colour: GREY, ..LABEL };
pub const PART_NAME: Type = Type { size: 12.0, anchor: Anchor::Middle, ..TITLE };
pub const NUMBER: Type = Type { size: 10.5, anchor: Anchor::Middle, ..NOTE };

/// In the legend's order. Kinds that fit x are cool, and kinds that fit y warm.
pub const KINDS: [DiscKind; 7] = [
    DiscKind::VerticalStem,
    DiscKind::HorizontalStem,
    DiscKind::DiagonalStem,
    DiscKind::XExtreme,
    DiscKind::YExtreme,
    DiscKind::Terminal,
    DiscKind::Junction,
];

pub fn name_and_colour(kind: DiscKind) -> (&'static str, Colour) {
    let (name, rgb) = match kind {
        DiscKind::VerticalStem => ("Vertical stem", 0x2166d9),
        DiscKind::HorizontalStem => ("Horizontal stem", 0xee7d0c),
        DiscKind::DiagonalStem => ("Diagonal stem", 0x9447d6),
        DiscKind::XExtreme => ("Extreme in x", 0x08a3b5),
        DiscKind::YExtreme => ("Extreme in y", 0xdc2f5c),
        DiscKind::Terminal => ("Terminal", 0x4c9a1f),
        DiscKind::Junction => ("Junction", 0x8a5a2b),
    };
    (name, Colour::new(rgb))
}

pub fn part_colour(kind: PartKind) -> Colour {
    Colour::new(match kind {
        PartKind::Stem => 0x2166d9,
        PartKind::Bar | PartKind::Arm => 0xee7d0c,
        PartKind::Diagonal => 0x9447d6,
        PartKind::Bowl | PartKind::Spine => 0x08a3b5,
        PartKind::Arch | PartKind::Tail => 0x8a5a2b,
        PartKind::Serif => 0xdc2f5c,
        PartKind::Terminal | PartKind::Dot | PartKind::Accent => 0x4c9a1f,
    })
}

pub fn disc(colour: Colour) -> Paint {
    Paint::fill(colour.faded(0.22)).edged(colour, 1.5)
}

pub fn link(colour: Colour) -> Paint {
    Paint::line(colour.faded(0.8), 1.0)
}

/// A disc's centre, or a point that a disc is linked to.
pub fn bead(scene: &mut Scene, at: Point, colour: Colour) {
    scene.circle(at, 3.6, Paint::fill(colour).edged(WHITE, 1.0));
}

pub fn stored_point(scene: &mut Scene, at: Point, on_curve: bool) {
    scene.circle(at, 2.1, Paint::fill(if on_curve { SLATE } else { WHITE }).edged(GREY, 0.8));
}
