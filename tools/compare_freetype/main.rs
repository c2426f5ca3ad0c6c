//! Compares skelhint's rasterizer with FreeType, glyph by glyph. See docs/measurements.md.

#[path = "../../tests/common/agreement.rs"]
mod agreement;
#[path = "../common/mod.rs"]
mod common;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use agreement::{Agreement, MOST_GRAY_DIFFERENCE};
use clap::Parser;
use common::{debian, freetype};
use rayon::prelude::*;
use skelhint::Mode;

/// The least share of loads, in percent, that must have the same points and the same mono bitmap.
const POINTS_TARGET: f64 = 99.9;
const BITMAPS_TARGET: f64 = 99.0;

/// Compare skelhint's rasterizer with FreeType at 8 to 24, 36 and 72 ppem
#[derive(Parser)]
struct Arguments {
    /// Font files, or Debian packages whose fonts are added up
    #[arg(default_values = ["fonts-liberation", "fonts-dejavu-core", "fonts-open-sans"])]
    sources: Vec<String>,
    /// Hint each font with skelhint first
    #[arg(long)]
    rehint: bool,
    /// Take only every Nth glyph
    #[arg(long, value_name = "N", default_value = "1")]
    every: std::num::NonZeroUsize,
    /// List the first differences of each font, as (glyph, ppem)
    #[arg(long)]
    list: bool,
    /// Draw up to N differing bitmaps of each font: `+` only skelhint lights, `-` only FreeType
    #[arg(long, value_name = "N", default_value_t)]
    draw: usize,
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments = Arguments::parse();
    println!(
        "| Fonts | Mode | Loads | Same points | Same advance | Same bitmap | Gray difference: mean, worst |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|");
    let mut passed = true;
    for source in &arguments.sources {
        let paths =
            if Path::new(source).is_file() { vec![PathBuf::from(source)] } else { debian::fonts(source)? };
        let mut totals = Mode::ALL.map(|_| Agreement::default());
        for path in paths {
            let found = compare(&path, &arguments).map_err(|cause| format!("{}: {cause}", path.display()))?;
            totals.iter_mut().zip(found).for_each(|(total, found)| *total += found);
        }
        for (mode, total) in Mode::ALL.into_iter().zip(totals) {
            let [points, advances, bitmaps] =
                [&total.other_points, &total.other_advances, &total.other_bitmaps]
                    .map(|all| total.percent_same(all));
            let pixels = match mode {
                Mode::Mono => format!("{bitmaps:.4}% |"),
                _ => format!("| {:.2}, {}", total.mean_ink_difference(), total.worst_gray.0),
            };
            println!("| {source} | {mode} | {} | {points:.4}% | {advances:.4}% | {pixels} |", total.loads);
            passed &= total.loads > 0 && points >= POINTS_TARGET && bitmaps >= BITMAPS_TARGET;
            passed &= total.worst_gray.0 <= MOST_GRAY_DIFFERENCE;
        }
    }
    Ok(if passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// One font's agreement in each mode.
fn compare(path: &Path, arguments: &Arguments) -> Result<Vec<Agreement>, Box<dyn Error>> {
    let mut font = std::fs::read(path)?;
    if arguments.rehint {
        font = skelhint::hint(&font, &skelhint::Options::default())?.font;
    }
    let sizes: Vec<u16> = (8..=24).chain([36, 72]).collect();
    let mut modes = Vec::new();
    for mode in Mode::ALL {
        let measure = |&ppem| Agreement::measure(&font, mode, ppem, arguments.every.get());
        let mut total = Agreement::default();
        sizes
            .par_iter()
            .map(measure)
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .for_each(|size| total += size);
        let kinds = [
            ("points", &total.other_points),
            ("advances", &total.other_advances),
            ("bitmaps", &total.other_bitmaps),
        ];
        for (kind, loads) in kinds.into_iter().filter(|(_, loads)| arguments.list && !loads.is_empty()) {
            let name = path.file_name().unwrap_or_default().display();
            eprintln!("{name} {mode}: {} other {kind}: {:?}", loads.len(), &loads[..loads.len().min(6)]);
        }
        for &(glyph, ppem) in total.other_bitmaps.iter().take(arguments.draw) {
            eprintln!(
                "glyph {glyph} at {ppem} ppem\n{}",
                overlay(&font, glyph, ppem).unwrap_or_else(|cause| cause.to_string())
            );
        }
        modes.push(total);
    }
    Ok(modes)
}

fn overlay(font: &[u8], glyph: u16, ppem: u16) -> Result<String, Box<dyn Error>> {
    let ours = skelhint::Rasterizer::new(font, ppem, Mode::Mono)?.outline(glyph)?.bitmap()?;
    let mut theirs = freetype::FreeType::new(font, freetype::Mode::Mono)?;
    theirs.set_ppem(ppem)?;
    let theirs = theirs.bitmap(glyph)?;
    let mark = |x, y| ['.', '+', '-', '#'][usize::from(ours.at(x, y) & 1 | theirs.at(x, y) & 2)];
    let row =
        |y| (ours.left..ours.left + ours.width as i32).map(|x| mark(x, y)).chain(['\n']).collect::<String>();
    Ok((ours.bottom()..ours.top).rev().map(row).collect())
}
