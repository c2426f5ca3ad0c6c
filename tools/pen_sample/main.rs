//! Writes `samples/hand.inkml`: a simulated hand on a tablet that reports pressure and time.
//!
//! `cargo run --example pen-sample > samples/hand.inkml`

mod letters;

use std::f64::consts::PI;

use kurbo::{Affine, BezPath, ParamCurve, ParamCurveArclen, Point};

/// The tablet counts hundredths of a millimetre, and the x-height is 5 mm.
const STEPS_A_UNIT: f64 = 50.0;
const MILLISECONDS_A_SAMPLE: u32 = 10;
const SLANT: f64 = 0.12;

const HEAD: &str = r##"<?xml version="1.0" encoding="UTF-8"?>
<ink xmlns="http://www.w3.org/2003/InkML">
  <annotation type="description">A simulated hand, made by tools/pen_sample</annotation>
  <definitions>
    <context xml:id="tablet">
      <traceFormat>
        <channel name="X" type="integer"/>
        <channel name="Y" type="integer"/>
        <channel name="F" type="integer" max="1023"/>
        <channel name="T" type="integer" units="ms"/>
      </traceFormat>
    </context>
  </definitions>
  <context contextRef="#tablet"/>"##;

struct Hand {
    seed: u32,
    clock: u32,
}

impl Hand {
    /// The next of a fixed series of numbers between `-most` and `most`.
    fn waver(&mut self, most: f64) -> f64 {
        self.seed = self.seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        most * (f64::from(self.seed >> 8) / f64::from(1 << 23) - 1.0)
    }

    /// The runs of a stroke from one sharp turn to the next.
    fn runs(&mut self, stroke: &str) -> Vec<Vec<Point>> {
        let mut runs = vec![Vec::new()];
        for place in stroke.split(',') {
            let mut numbers = place.trim_end_matches('!').split_whitespace().flat_map(str::parse::<f64>);
            let mut next = || numbers.next().expect("a place has two numbers") + self.waver(0.2);
            let at = Point::new(next(), next());
            runs.last_mut().expect("there is a first run").push(at);
            runs.extend(place.ends_with('!').then(|| vec![at]));
        }
        runs
    }

    /// The pen speeds up and slows down in each run, and presses harder on its way down.
    fn trace(&mut self, stroke: &str, onto_page: Affine) -> String {
        let mut points = Vec::new();
        self.clock += 150;
        for run in self.runs(stroke) {
            let curves: Vec<_> = through(&run).segments().map(|curve| (curve, curve.arclen(1e-3))).collect();
            let length: f64 = curves.iter().map(|(_, length)| length).sum();
            let count = (3.0 + 0.8 * length) as u32;
            for sample in u32::from(!points.is_empty())..=count {
                let time = f64::from(sample) / f64::from(count);
                let mut left = length * (time - 0.6 * (2.0 * PI * time).sin() / (2.0 * PI));
                let mut index = 0;
                while index + 1 < curves.len() && left > curves[index].1 {
                    left -= curves[index].1;
                    index += 1;
                }
                let (curve, share) = (curves[index].0, left / curves[index].1);
                let descent = -(curve.eval(share + 0.01) - curve.eval(share)).normalize().y;
                let at = (onto_page * curve.eval(share)).round();
                self.clock += MILLISECONDS_A_SAMPLE;
                let pressure = 480.0 + 110.0 * descent + self.waver(20.0);
                points.push(format!("{} {} {pressure:.0} {}", at.x, at.y, self.clock));
            }
        }
        points.join(", ")
    }
}

/// A smooth curve through places.
fn through(places: &[Point]) -> BezPath {
    let heading = |index: usize| {
        (places[(index + 1).min(places.len() - 1)] - places[index.saturating_sub(1)]).normalize()
    };
    let mut path = BezPath::new();
    path.move_to(places[0]);
    for (index, pair) in places.windows(2).enumerate() {
        let arm = 0.35 * pair[0].distance(pair[1]);
        path.curve_to(pair[0] + heading(index) * arm, pair[1] - heading(index + 1) * arm, pair[1]);
    }
    path
}

fn main() {
    let mut hand = Hand { seed: 1, clock: 0 };
    let mut lines = vec![HEAD.to_owned()];
    let [lower, upper, figures, signs] = letters::ROWS;
    // Signs share the figures' row, which shows where their baseline is.
    for (row, characters) in [lower, upper, &[figures, signs].concat()].into_iter().enumerate() {
        for (column, (character, strokes)) in characters.iter().enumerate() {
            let corner = (10.0 + 24.0 * column as f64, 30.0 + 40.0 * row as f64 + hand.waver(0.5));
            let (size, slant) = (1.0 + hand.waver(0.06), SLANT + hand.waver(0.04));
            let onto_page =
                Affine::scale(STEPS_A_UNIT) * Affine::new([size, 0.0, slant, -size, corner.0, corner.1]);
            lines.push(format!("  <traceGroup>\n    <annotation type=\"truth\">{character}</annotation>"));
            lines.extend(
                strokes
                    .split(';')
                    .map(|stroke| format!("    <trace>{}</trace>", hand.trace(stroke, onto_page))),
            );
            lines.push("  </traceGroup>".to_owned());
        }
    }
    println!("{}\n</ink>", lines.join("\n"));
}
