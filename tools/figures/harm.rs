//! How many letters each hinter harms, and a picture of some that would be.

use skelhint::{CheckOptions, FileOptions, Mode, Options, Rules};

use crate::{Case, Outcome, common, picture, stem, ttfautohint};

const PICTURED: (&str, &str, [u16; 2]) = ("LiberationSerif-Regular.ttf", "Ørsted søđħ ¾ ª³ Ŝñå", [11, 14]);

pub fn print(cases: &[Case]) -> Outcome<()> {
    println!(
        "\n| Harmed, % | ttfautohint | Makers' hints | `--rules paper` | Default |\n|---|--:|--:|--:|--:|"
    );
    for case in cases {
        let path = common::debian::font(case.package, case.file)?;
        let original = std::fs::read(&path)?;
        let bare = skelhint::dehint(&original, FileOptions::default(), None)?.bytes;
        let [paper, full] = [Rules::Paper, Rules::Full].map(|rules| {
            let mut options = Options::default();
            options.rules = rules;
            skelhint::hint(&bare, &options).map(|hinted| hinted.font)
        });
        let fonts = [ttfautohint(&path, "qsq")?, original, paper?, full?];
        if case.file == PICTURED.0 {
            let rows = [("unhinted", &bare[..]), ("rules alone", &fonts[2]), ("skelhint", &fonts[3])];
            picture::save("fitted", &rows, PICTURED.1, &PICTURED.2)?;
        }
        let cells = fonts.iter().map(|font| harmed(font, case).map(|share| format!("{share:.2}")));
        println!("| {} | {} |", stem(case.file), cells.collect::<Outcome<Vec<_>>>()?.join(" | "));
    }
    Ok(())
}

/// The percentage of all glyphs, at all the case's sizes.
fn harmed(font: &[u8], case: &Case) -> Outcome<f64> {
    let mut options = CheckOptions::default();
    (options.sizes, options.modes) = (case.sizes().collect(), vec![Mode::Smooth]);
    let report = skelhint::check(font, &options)?;
    let harmed: usize = report.harmed.iter().map(|harm| harm.sizes.len()).sum();
    Ok(100.0 * harmed as f64 / (report.glyphs * report.sizes.len()) as f64)
}
