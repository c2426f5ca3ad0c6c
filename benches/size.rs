//! Prints the bytes that hints add to a web font, beside ttfautohint's, for docs/measurements.md.
//!
//! `cargo bench --bench size`. Needs Debian's `ttfautohint`, `libharfbuzz-bin` and `apt-get`.

#[path = "../tools/common/debian.rs"]
mod debian;

use std::error::Error;
use std::fs;
use std::process::Command;

use skelhint::{FileOptions, Options};
use ttf2woff2::BrotliQuality;

type Outcome<T> = Result<T, Box<dyn Error>>;

const FONTS: [(&str, &str); 3] = [
    ("fonts-open-sans", "OpenSans-Regular.ttf"),
    ("fonts-liberation", "LiberationSerif-Regular.ttf"),
    ("fonts-crosextra-carlito", "Carlito-Regular.ttf"),
];

fn main() -> Outcome<()> {
    println!("| kB added | ttfautohint | skelhint | `--y-only` |\n|---|--:|--:|--:|");
    for (package, name) in FONTS {
        let bare =
            skelhint::dehint(&fs::read(debian::font(package, name)?)?, FileOptions::default(), None)?.bytes;
        let ours = |y_only| {
            let mut options = Options::default();
            options.y_only = y_only;
            skelhint::hint(&bare, &options).map(|hinted| hinted.font)
        };
        let (before, mut row) = (packed(&bare)?, format!("| {name} |"));
        for hinted in
            [filtered(&bare, Command::new("ttfautohint").arg("--no-info"))?, ours(false)?, ours(true)?]
        {
            let after = packed(&hinted)?;
            row += &format!(" {:.1}/{:.1} |", after[0] - before[0], after[1] - before[1]);
        }
        println!("{row}");
    }
    Ok(())
}

/// Kilobytes as WOFF2: whole, and cut down to Latin-1.
fn packed(font: &[u8]) -> Outcome<[f64; 2]> {
    let subset =
        filtered(font, Command::new("hb-subset").args(["--unicodes=0-FF", "--output-file=/dev/stdout"]))?;
    let kilobytes =
        |font| ttf2woff2::encode(font, BrotliQuality::default()).map(|file| file.len() as f64 / 1000.0);
    Ok([kilobytes(font)?, kilobytes(&subset)?])
}

/// What a command prints, given the font as a file.
fn filtered(font: &[u8], command: &mut Command) -> Outcome<Vec<u8>> {
    let file = tempfile::NamedTempFile::new()?;
    fs::write(&file, font)?;
    let output = command.arg(file.path()).output()?;
    if output.status.success() {
        Ok(output.stdout)
    } else {
        Err(String::from_utf8_lossy(&output.stderr).into())
    }
}
