//! Times the whole `skelhint hint` process beside ttfautohint, and prints the tables of docs/measurements.md.
//!
//! `cargo bench --bench process [-- FONT...]`. Needs Debian's `ttfautohint`, `time` and `apt-get`.

#[path = "../../tools/common/debian.rs"]
mod debian;
mod inputs;
mod loading;
mod runs;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use cpu_time::{ProcessTime, ThreadTime};
use runs::{Cost, Program, medians, run};

type Outcome<T> = Result<T, Box<dyn Error>>;

const FONTS: [(&str, &str); 7] = [
    ("fonts-ipafont-gothic", "ipag.ttf"),
    ("fonts-ipafont-mincho", "ipam.ttf"),
    ("fonts-dejavu-core", "DejaVuSans.ttf"),
    ("fonts-roboto-unhinted", "Roboto-Regular.ttf"),
    ("fonts-unfonts-core", "UnDotum.ttf"),
    ("fonts-droid-fallback", "DroidSansFallbackFull.ttf"),
    ("fonts-inter-variable", "Inter-roman.var.ttf"),
];
const GLYPH_COUNTS: [u16; 2] = [6_500, 65_000];
const POINT_COUNTS: [usize; 2] = [800, 8_000];

fn main() -> Outcome<()> {
    let chosen = std::env::args_os().skip(1).filter(|argument| argument != "--bench");
    let mut fonts: Vec<_> = chosen.map(PathBuf::from).collect();
    if fonts.is_empty() {
        fonts = FONTS.iter().map(|(package, name)| debian::font(package, name)).collect::<Result<_, _>>()?;
    }
    println!(
        "| Font | ttfautohint | skelhint | Times as fast | One thread | Two against one | Serial share | Loading, µs: theirs, ours |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    let theirs = fonts.iter().map(|font| beside_ttfautohint(font)).collect::<Outcome<Vec<_>>>()?[0];

    println!("\n| Input | Small | Ten times as large | Times the time | Times the memory |");
    println!("|---|--:|--:|--:|--:|");
    let font = fs::read(&fonts[0])?;
    let [few, many] = GLYPH_COUNTS.map(|count| inputs::with_glyph_count(&font, GLYPH_COUNTS[0], count));
    growth(&format!("{} glyphs of {}", GLYPH_COUNTS[0], name(&fonts[0])), [few?, many?])?;
    for (shape, draw) in inputs::SHAPES {
        growth(
            &format!("{shape} of {} points", POINT_COUNTS[0]),
            POINT_COUNTS.map(|n| inputs::font_of(&draw(n))),
        )?;
    }

    let polish = run(Program::Polish, &fonts[0])?;
    println!(
        "\nPolishing {}: {polish}, {:.0} times ttfautohint's time",
        name(&fonts[0]),
        polish.seconds / theirs.seconds
    );
    Ok(())
}

fn name(font: &Path) -> impl std::fmt::Display {
    font.file_stem().unwrap_or_default().display()
}

/// Returns what ttfautohint takes.
fn beside_ttfautohint(font: &Path) -> Outcome<Cost> {
    let [theirs, two, one] = medians(
        [Program::Ttfautohint, Program::Threads(2), Program::Threads(1)].map(|program| (program, font)),
    )?;
    let [lead, gain] = [theirs, one].map(|other| other.seconds / two.seconds);
    let serial = 100.0 * serial_share(font)?;
    let [their_load, our_load] = loading::times(font)?;
    println!(
        "| {} | {theirs} | {two} | {lead:.2} | {one} | {gain:.2} | {serial:.1}% | {their_load:.0}, {our_load:.0} |",
        name(font)
    );
    Ok(theirs)
}

/// The calling thread waits while the pool works, so its own time is the part that cannot be shared out.
fn serial_share(font: &Path) -> Outcome<f64> {
    let (own, all) = (ThreadTime::now(), ProcessTime::now());
    let hinted = skelhint::hint_file(&fs::read(font)?, &Default::default(), Default::default())?;
    fs::write(tempfile::NamedTempFile::new()?, hinted.bytes)?;
    drop(hinted.reports);
    Ok(own.elapsed().div_duration_f64(all.elapsed()))
}

fn growth(label: &str, fonts: [Vec<u8>; 2]) -> Outcome<()> {
    let folder = tempfile::tempdir()?;
    let paths = ["small.ttf", "large.ttf"].map(|name| folder.path().join(name));
    paths.iter().zip(fonts).try_for_each(|(path, font)| fs::write(path, font))?;
    let [small, large]: [Cost; 2] = medians(paths.each_ref().map(|path| (Program::Threads(2), &**path)))?;
    let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
    println!("| {label} | {small} | {large} | {time:.1} | {memory:.1} |");
    Ok(())
}
