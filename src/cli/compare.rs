//! `skelhint compare`.

use std::path::PathBuf;

use skelhint::{CompareOptions, Strategy};

use super::hint::Taste;
use super::methods::{MethodInputs, source, sources};
use super::proof::PageFlags;
use super::{Failure, files};

/// Hint a font in several ways, and tell which does best on each glyph
///
/// A --template enters the transfer method.
#[derive(clap::Args)]
pub struct Arguments {
    /// The font
    font: PathBuf,
    /// The folder for the table, the JSON, the page and each method's font
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// A version of the font that is hinted already; may be repeated
    #[arg(long, value_name = "FILE")]
    with: Vec<PathBuf>,
    /// More methods, with commas between [default: model, if nothing else meets the skeleton]
    #[arg(long, value_enum, value_delimiter = ',')]
    method: Vec<Strategy>,
    /// Measure only the glyphs of these characters
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,
    /// Print the JSON instead of the table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    page: PageFlags,
    #[command(flatten)]
    taste: Taste,
    #[command(flatten)]
    inputs: MethodInputs,
}

impl Arguments {
    fn options(&self) -> Result<CompareOptions, Failure> {
        let mut options = CompareOptions::default();
        self.page.apply(&mut options.proof);
        (options.with, options.only) = (sources(&self.with)?, self.only.clone());

        options.hinting = self.taste.options();
        options.hinting.modified = files::source_date()?;
        self.inputs.apply(&mut options.hinting)?;

        options.methods.extend((!options.hinting.templates.fonts.is_empty()).then_some(Strategy::Transfer));
        options.methods.extend(self.method.iter().filter(|method| **method != Strategy::Skeleton));
        if options.methods.len() + self.with.len() == 1 {
            options.methods.push(Strategy::Model);
        }
        Ok(options)
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let comparison = skelhint::compare(&source(&arguments.font)?, &arguments.options()?)
        .map_err(|cause| Failure(cause.to_string()))?;
    let json = serde_json::to_string(&comparison.report).map_err(|cause| Failure(cause.to_string()))?;
    let (folder, table) = (&arguments.output, comparison.report.to_string());
    std::fs::create_dir_all(folder)
        .map_err(|cause| Failure::in_file(folder, format_args!("cannot be made a folder: {cause}")))?;
    // The fonts go first: one that would replace an input stops the run before any report is replaced.
    for (method, font) in &comparison.fonts {
        files::write(&folder.join(format!("{method}.ttf")), font)?;
    }
    files::write(&folder.join("compare.txt"), format!("{table}\n").as_bytes())?;
    files::write(&folder.join("compare.json"), format!("{json}\n").as_bytes())?;
    files::write(&folder.join("proof.html"), comparison.page.as_bytes())?;
    files::print(if arguments.json { json } else { table })
}
