//! Han characters, from one stroke to twelve. Strokes are given by their middle lines.

use crate::pen::{Drawings, EM, Pen, Spacing};
use crate::stroke::{Knot, aim, down, end};

const TOP: f64 = 830.0;
const BOTTOM: f64 = -80.0;
const CENTRE: f64 = EM / 2.0;

fn character(set: &mut Drawings, character: char) -> &mut Pen {
    set.coded(character, Spacing::Fixed(EM))
}

impl Pen {
    /// A horizontal stroke that reaches equally far on both sides of the centre.
    fn across(&mut self, y: f64, reach: f64) -> &mut Self {
        self.bar(y - self.nib.horizontal / 2.0, CENTRE - reach, CENTRE + reach)
    }

    fn upright(&mut self, x: f64, bottom: f64, top: f64) -> &mut Self {
        self.stem(x - self.nib.vertical / 2.0, bottom, top)
    }

    /// Two sides joined by rungs, listed from the top. The sides end `feet` below the last rung.
    fn ladder(&mut self, reach: f64, rungs: &[f64], feet: f64) -> &mut Self {
        let half = self.nib.horizontal / 2.0;
        for x in [CENTRE - reach, CENTRE + reach] {
            self.upright(x, rungs[rungs.len() - 1] - half - feet, rungs[0] + half);
        }
        rungs.iter().fold(self, |pen, y| pen.across(*y, reach))
    }

    /// A sweep to the left and its mirror image. `knots` gets the sign of the side.
    fn sweeps(&mut self, knots: impl Fn(f64) -> [Knot; 2]) -> &mut Self {
        self.stroke(&knots(-1.0)).stroke(&knots(1.0))
    }
}

pub fn draw(set: &mut Drawings) {
    set.take_nib((80.0, 72.0), (128.0, 116.0));
    character(set, '一').across(390.0, 450.0);
    character(set, '二').across(660.0, 360.0).across(60.0, 445.0);
    character(set, '三').across(710.0, 385.0).across(380.0, 320.0).across(30.0, 440.0);
    character(set, '十').across(430.0, 445.0).upright(CENTRE, BOTTOM, TOP);
    character(set, '口').ladder(335.0, &[700.0, 70.0], 84.0);
    character(set, '日').ladder(285.0, &[735.0, 390.0, 36.0], 66.0);
    character(set, '田').ladder(365.0, &[730.0, 390.0, 44.0], 70.0).upright(CENTRE, 44.0, 730.0);
    character(set, '目').ladder(300.0, &[745.0, 508.0, 272.0, 32.0], 64.0);
    character(set, '中').ladder(365.0, &[622.0, 286.0], 56.0).upright(CENTRE, BOTTOM, TOP);
    character(set, '王')
        .across(730.0, 400.0)
        .across(388.0, 350.0)
        .across(16.0, 445.0)
        .upright(CENTRE, 16.0, 730.0);

    let big = character(set, '大').across(516.0, 440.0);
    big.stroke(&[down(CENTRE - 4.0, TOP), down(CENTRE - 4.0, 640.0), aim(76.0, -40.0, -1.0, -0.5)]);
    big.stroke(&[aim(CENTRE + 6.0, 516.0, 0.24, -1.0).weight(0.8), aim(926.0, -40.0, 1.0, -0.6).weight(1.1)]);
    let tree = character(set, '木').across(560.0, 435.0).upright(CENTRE, BOTTOM, TOP);
    tree.sweeps(|side| {
        [aim(CENTRE + side * 40.0, 556.0, side * 0.45, -1.0).weight(0.8), end(CENTRE + side * 436.0, 86.0)]
    });

    // Dense characters take thinner strokes, to match the others' colour.
    set.take_nib((72.0, 52.0), (112.0, 72.0));
    let write = character(set, '書').across(752.0, 340.0).across(650.0, 445.0).across(548.0, 340.0);
    let half = write.nib.horizontal / 2.0;
    write.upright(CENTRE + 340.0 - write.nib.vertical / 2.0, 548.0 - half, 752.0 + half);
    write.across(446.0, 375.0).across(342.0, 450.0).upright(CENTRE, 342.0, TOP + 10.0);
    write.ladder(285.0, &[222.0, 104.0, -16.0], 36.0);
    let measure = character(set, '量').ladder(285.0, &[790.0, 686.0, 582.0], 0.0).across(476.0, 448.0);
    measure.ladder(305.0, &[370.0, 268.0, 166.0], 0.0).upright(CENTRE, -40.0, 370.0);
    measure.across(64.0, 375.0).across(-40.0, 452.0);
}
