//! The table and the pictures of the methods' comparison: every method on the same fonts.

use skelhint::{CompareOptions, PenOptions, Source, Strategy};

use crate::common::debian;
use crate::{FIGURES, LETTERS, Outcome, picture, stem};

const DEJAVU: &str = "fonts-dejavu-core";
const LIBERATION: &str = "fonts-liberation";
/// Each font and its template, as a Debian package and a file in it.
const PAIRS: [[(&str, &str); 2]; 4] = [
    [(DEJAVU, "DejaVuSerif-Bold.ttf"), (DEJAVU, "DejaVuSerif.ttf")],
    [(LIBERATION, "LiberationSans-Bold.ttf"), (LIBERATION, "LiberationSans-Regular.ttf")],
    [(DEJAVU, "DejaVuSerif.ttf"), (LIBERATION, "LiberationSerif-Regular.ttf")],
    [(LIBERATION, "LiberationSans-Regular.ttf"), (DEJAVU, "DejaVuSans.ttf")],
];
const METHODS: [Strategy; 5] =
    [Strategy::Skeleton, Strategy::Transfer, Strategy::Model, Strategy::Hybrid, Strategy::Best];
const TEXT: &str = "Hamburgefonstiv 2358 WAVY";

pub fn print() -> Outcome<()> {
    println!(
        "\n| Font | Template | Skeleton | Transfer | Model | Hybrid | Best |\n|---|---|--:|--:|--:|--:|--:|"
    );
    let read =
        |(package, file)| -> Outcome<_> { Ok((stem(file), std::fs::read(debian::font(package, file)?)?)) };
    for (index, [font, template]) in PAIRS.into_iter().enumerate() {
        row(read(font)?, read(template)?, (index == 2).then_some(("methods", 14)))?;
    }
    let ink = Source::new("hand.inkml", include_str!("../../samples/hand.inkml"));
    let hand = skelhint::pen(&ink, &PenOptions::default())?.font;
    row(("Sample handwriting", hand.clone()), read(PAIRS[1][1])?, Some(("methods-hand", 18)))?;

    let mut rigid = PenOptions::default();
    rigid.nib = skelhint::Nib::Rigid { angle: 35.0 };
    let broad = skelhint::pen(&ink, &rigid)?.font;
    picture::save("pen-nibs", &[("soft", &hand), ("rigid", &broad)], "Hamburgefonstiv", &[32])
}

/// Mono and smooth scores, and the picture of this name and size.
fn row(font: (&str, Vec<u8>), template: (&str, Vec<u8>), picture: Option<(&str, u16)>) -> Outcome<()> {
    let mut options = CompareOptions::default();
    let names = format!("{} | {}", font.0, template.0);
    (options.methods, options.only) = (METHODS.into(), Some([LETTERS, FIGURES].concat()));
    options.hinting.templates.fonts.push(Source::new(template.0, template.1));
    let comparison = skelhint::compare(&Source::new(font.0, font.1), &options)?;
    let cells = comparison.report.contenders.iter();
    let cells: Vec<_> =
        cells.map(|one| format!("{:.1} / {:.1}", one.modes[0].score, one.modes[1].score)).collect();
    println!("| {names} | {} |", cells.join(" | "));
    let rows: Vec<_> = comparison.fonts.iter().map(|(name, font)| (&name[..], &font[..])).collect();
    picture.map_or(Ok(()), |(name, ppem)| picture::save(name, &rows, TEXT, &[ppem]))
}
