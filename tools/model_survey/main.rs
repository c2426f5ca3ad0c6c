//! Tries the letter models on the text fonts of Debian packages: how many of the 62 letters and
//! figures match, and how many wrong shapes are refused.

#[path = "../common/mod.rs"]
mod common;

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use skelhint::{LetterModels, Source};

/// The share of all characters that must match: the paper's figure.
const LEAST_MATCHED: f64 = 0.99;
const PAIRS_SHOWN: usize = 40;

#[derive(Parser)]
#[command(about = "Tries the letter models on the text fonts of Debian packages")]
struct Arguments {
    #[arg(default_values = ["fonts-liberation", "fonts-dejavu-core", "fonts-open-sans"])]
    packages: Vec<String>,
    /// Further model files.
    #[arg(long)]
    models: Vec<PathBuf>,
    /// Also try every character's glyph on every other character's models.
    #[arg(long)]
    wrong: bool,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    fonts: usize,
    tried: usize,
    matched: usize,
    wrong: usize,
    refused: usize,
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments = Arguments::parse();
    let read = |path: &PathBuf| fs::read(path).map(|bytes| Source::new(path.display().to_string(), bytes));
    let models = LetterModels::new(&arguments.models.iter().map(read).collect::<Result<Vec<_>, _>>()?)
        .map_err(|cause| cause.to_string())?;
    let characters: Vec<_> = ('A'..='Z').chain('a'..='z').chain('0'..='9').collect();
    let pairs = characters.iter().flat_map(|drawn| characters.iter().map(move |letter| (*drawn, *letter)));
    let pairs: Vec<_> = pairs.filter(|(drawn, letter)| arguments.wrong || drawn == letter).collect();

    let (mut all, mut rows, mut mistaken) = (Tally::default(), Vec::new(), BTreeMap::<_, usize>::new());
    for package in &arguments.packages {
        let mut own = Tally::default();
        for path in common::debian::fonts(package)? {
            let (font, name) = (fs::read(&path)?, path.file_stem().unwrap_or_default().display());
            if !is_text_font(&font, &characters) {
                continue;
            }
            [&mut own, &mut all].into_iter().for_each(|tally| tally.fonts += 1);
            for (&(drawn, letter), outcome) in pairs.iter().zip(models.try_on(&font, &pairs)?) {
                [&mut own, &mut all]
                    .into_iter()
                    .for_each(|tally| tally.count(drawn == letter, outcome.is_ok()));
                match outcome {
                    Err(cause) if drawn == letter => println!("  {letter} {name} {cause}"),
                    Ok(_) if drawn != letter => *mistaken.entry((drawn, letter)).or_default() += 1,
                    _ => {}
                }
            }
        }
        rows.push((package.as_str(), own));
    }
    rows.into_iter().chain([("all", all)]).for_each(|(name, tally)| tally.print(name));

    let mut mistaken: Vec<_> = mistaken.into_iter().collect();
    mistaken.sort_by_key(|(_, fonts)| std::cmp::Reverse(*fonts));
    let worst = mistaken
        .iter()
        .take(PAIRS_SHOWN)
        .map(|((drawn, letter), fonts)| format!("{drawn} as {letter} ({fonts})"));
    if arguments.wrong {
        println!("most often accepted, with the number of fonts: {}", worst.collect::<Vec<_>>().join(", "));
    }
    let is_enough = all.tried > 0 && all.matched as f64 >= LEAST_MATCHED * all.tried as f64;
    Ok(if is_enough { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Whether the font has every one of the characters.
fn is_text_font(font: &[u8], characters: &[char]) -> bool {
    use skrifa::MetadataProvider;
    skrifa::FontRef::new(font)
        .is_ok_and(|font| characters.iter().all(|own| font.charmap().map(*own).is_some()))
}

impl Tally {
    fn count(&mut self, is_right: bool, is_match: bool) {
        self.tried += usize::from(is_right);
        self.matched += usize::from(is_right && is_match);
        self.wrong += usize::from(!is_right);
        self.refused += usize::from(!is_right && !is_match);
    }

    fn print(self, name: &str) {
        let share = |part: usize, whole: usize| {
            format!("{part} of {whole} ({:.2}%)", 100.0 * part as f64 / whole.max(1) as f64)
        };
        let refused = (self.wrong > 0).then(|| format!(", refused {}", share(self.refused, self.wrong)));
        println!(
            "{name}: {} fonts, matched {}{}",
            self.fonts,
            share(self.matched, self.tried),
            refused.unwrap_or_default()
        );
    }
}
