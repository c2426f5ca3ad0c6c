//! Prints how well hints transfer between pairs of fonts.

#[path = "../common/mod.rs"]
mod common;
mod success;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use skelhint::{Fallback, Method, Options, Outliers, Source, Strategy};

use success::Outcome;

const DEJAVU: &str = "fonts-dejavu-core";
const LIBERATION: &str = "fonts-liberation";
/// Each template and its target, as a Debian package and a file in it.
const PAIRS: [[(&str, &str); 2]; 4] = [
    [(DEJAVU, "DejaVuSerif.ttf"), (DEJAVU, "DejaVuSerif-Bold.ttf")],
    [(LIBERATION, "LiberationSans-Regular.ttf"), (LIBERATION, "LiberationSans-Bold.ttf")],
    [(LIBERATION, "LiberationSerif-Regular.ttf"), (DEJAVU, "DejaVuSerif.ttf")],
    [(DEJAVU, "DejaVuSans.ttf"), (LIBERATION, "LiberationSans-Regular.ttf")],
];

/// Measures how well hints transfer, on the 62 letters and figures
#[derive(Parser)]
struct Arguments {
    /// A pair to measure in place of the standard ones from Debian; may be repeated
    #[arg(long, num_args = 2, value_names = ["TEMPLATE", "TARGET"])]
    pair: Vec<PathBuf>,
    /// What becomes of outlying links
    #[arg(long, value_enum, default_value_t)]
    outliers: Outliers,
    /// Keep the hinted fonts and their plans in this folder
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
}

fn main() -> ExitCode {
    run(Arguments::parse()).map(|()| ExitCode::SUCCESS).unwrap_or_else(|cause| {
        eprintln!("error: {cause}");
        ExitCode::FAILURE
    })
}

fn run(mut arguments: Arguments) -> Result<(), Box<dyn Error>> {
    if arguments.pair.is_empty() {
        let fonts = PAIRS.as_flattened().iter().map(|(package, name)| common::debian::font(package, name));
        arguments.pair = fonts.collect::<Result<_, _>>()?;
    }
    println!("| Template | Target | Success | Hints kept | Bytes, transfer | Bytes, skeleton | Misses |");
    println!("|---|---|---|---|---|---|---|");
    arguments
        .pair
        .as_chunks()
        .0
        .iter()
        .try_for_each(|[template, target]| print_row(template, target, &arguments))
}

fn print_row(template: &Path, target: &Path, arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    let read = |path: &Path| fs::read(path).map_err(|cause| format!("{}: {cause}", path.display()));
    let (font, mut options) = (read(target)?, Options::default());
    let by_skeleton = skelhint::hint(&font, &options)?;
    (options.method, options.fallback, options.save_plan) = (Strategy::Transfer, Fallback::None, true);
    options.templates.fonts = vec![Source::new(template.display().to_string(), read(template)?)];
    options.templates.outliers = arguments.outliers;
    let hinted = skelhint::hint(&font, &options)?;

    let [from, to] = [template, target].map(|path| path.file_stem().unwrap_or_default().display());
    if let Some(folder) = &arguments.keep {
        fs::create_dir_all(folder)?;
        fs::write(folder.join(format!("{to}.skeleton.ttf")), &by_skeleton.font)?;
        fs::write(folder.join(format!("{to}.from-{from}.ttf")), &hinted.font)?;
        fs::write(folder.join(format!("{to}.from-{from}.plan")), hinted.plan.as_deref().unwrap_or_default())?;
    }

    let outcomes = success::outcomes(&hinted)?;
    let sum = |value: &dyn Fn(&Outcome) -> usize| outcomes.iter().map(value).sum::<usize>() as f64;
    let is_transferred = |one: &Outcome| usize::from(one.row.method == Method::Transfer);
    let transferred = sum(&is_transferred).max(1.0);
    let misses: Vec<_> = outcomes.iter().filter(|one| !one.succeeds()).map(describe).collect();
    println!(
        "| {from} | {to} | {:.1}% | {:.1}% | {:.0} | {:.0} | {} |",
        100.0 * sum(&|one| one.succeeds().into()) / sum(&|_| 1).max(1.0),
        100.0 * sum(&|one| one.row.kept) / sum(&|one| one.row.offered).max(1.0),
        sum(&|one| one.row.bytes) / transferred,
        sum(&|one| is_transferred(one) * by_skeleton.report.glyphs[usize::from(one.row.id)].bytes)
            / transferred,
        misses.join(", "),
    );
    Ok(())
}

fn describe(miss: &Outcome) -> String {
    let Outcome { character, row, furthest_move } = miss;
    match row.method {
        Method::Transfer if 5 * row.kept < 4 * row.offered => {
            format!("{character} {}/{}", row.kept, row.offered)
        }
        Method::Transfer => format!("{character} {:.1} px", f64::from(*furthest_move) / 64.0),
        _ => format!("{character} unmatched"),
    }
}
