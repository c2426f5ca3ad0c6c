//! `skelhint hint`.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use clap::CommandFactory;
use clap::error::ErrorKind;
use indicatif::{ProgressBar, ProgressStyle};
use skelhint::{Error, Hinted, Method, Options, Progress, Rules, Stems, XHeight};

use super::methods::MethodFlags;
use super::{Failure, files};

/// Hint a font from its own geometry
#[derive(clap::Args)]
pub struct Arguments {
    /// The TrueType font; several with --family
    #[arg(required = true, value_name = "IN")]
    inputs: Vec<PathBuf>,
    /// The hinted font; with --family, a folder
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Survey the fonts together, so that heights drawn alike agree at every size
    #[arg(long)]
    family: bool,
    /// Write a JSON report with a row for every glyph; with --family, a folder for the reports
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Write the plan as text, to edit and build from
    #[arg(long, value_name = "FILE", conflicts_with = "family")]
    save_plan: Option<PathBuf>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    #[command(flatten)]
    taste: Taste,
    #[command(flatten)]
    method: MethodFlags,
}

/// The options that change the hints.
#[derive(clap::Args)]
#[command(next_help_heading = "Hinting")]
pub struct Taste {
    /// The placement rules
    #[arg(long, value_enum, default_value_t)]
    rules: Rules,
    /// How the x-height is rounded
    #[arg(long, value_enum, default_value_t)]
    x_height: XHeight,
    /// How thick horizontal strokes are in smooth modes
    #[arg(long, value_enum, default_value_t)]
    stems: Stems,
    /// Leave out the x hints, which only black and white uses, for a smaller web font
    #[arg(long)]
    y_only: bool,
    /// The sizes at which the hints apply, in pixels per em [default: 6-200]
    #[arg(long, value_name = "MIN-MAX", value_parser = size_range)]
    sizes: Option<RangeInclusive<u16>>,
}

impl Taste {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.rules, options.x_height, options.stems) = (self.rules, self.x_height, self.stems);
        options.y_only = self.y_only;
        options.sizes = self.sizes.clone().unwrap_or(options.sizes);
        options
    }
}

fn size_range(text: &str) -> Result<RangeInclusive<u16>, String> {
    let ends =
        text.split_once('-').and_then(|(min, max)| Some(min.trim().parse().ok()?..=max.trim().parse().ok()?));
    ends.filter(|range| !range.is_empty())
        .ok_or_else(|| "give the smallest and the largest size, such as 8-50".into())
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { inputs, output, family, report, .. } = arguments;
    if inputs.len() > 1 && !family {
        super::Arguments::command().error(ErrorKind::TooManyValues, "several fonts need --family").exit();
    }
    let outputs = places(inputs, output, *family, None)?;
    let reports = report.as_ref().map(|report| places(inputs, report, *family, Some("json"))).transpose()?;
    let fonts = inputs.iter().map(|path| files::read(path)).collect::<Result<Vec<_>, _>>()?;

    let mut options = arguments.taste.options();
    (options.threads, options.modified) = (arguments.threads, source_date()?);
    arguments.method.apply(&mut options)?;
    options.save_plan = arguments.save_plan.is_some();
    let bar = show_progress(&mut options);
    let hinted = skelhint::hint_family(&fonts.iter().map(Vec::as_slice).collect::<Vec<_>>(), &options);
    bar.finish_and_clear();
    let hinted = hinted.map_err(|error| match error {
        Error::InFamily { font, cause } => Failure::in_file(&inputs[font], cause),
        other => Failure(other.to_string()),
    })?;

    for folder in [Some(output), report.as_ref()].into_iter().flatten().filter(|_| *family) {
        std::fs::create_dir_all(folder)
            .map_err(|cause| Failure::in_file(folder, format_args!("cannot be made: {cause}")))?;
    }
    for (index, (hinted, output)) in hinted.iter().zip(&outputs).enumerate() {
        // The report goes first, so that a failure to write it leaves the font as it was.
        if let Some(reports) = &reports {
            let json =
                serde_json::to_string_pretty(&hinted.report).map_err(|cause| Failure(cause.to_string()))?;
            files::write(&reports[index], format!("{json}\n").as_bytes())?;
        }
        if let Some((path, plan)) = arguments.save_plan.as_ref().zip(hinted.plan.as_ref()) {
            files::write(path, plan.as_bytes())?;
        }
        files::write(output, &hinted.font)?;
        files::tell(summary(hinted, output));
    }
    Ok(())
}

/// Where each input's result goes: to `target` itself, or for a family into it under the input's name.
fn places(
    inputs: &[PathBuf],
    target: &Path,
    family: bool,
    extension: Option<&str>,
) -> Result<Vec<PathBuf>, Failure> {
    if !family {
        return Ok(vec![target.to_owned()]);
    }
    let mut places = Vec::new();
    for input in inputs {
        let mut place = target.join(input.file_name().unwrap_or_default());
        extension.map(|extension| place.set_extension(extension));
        if places.contains(&place) {
            return Err(Failure::in_file(
                input,
                format_args!("another font of the family also goes to {}", place.display()),
            ));
        }
        places.push(place);
    }
    Ok(places)
}

fn source_date() -> Result<Option<i64>, Failure> {
    let Some(text) = std::env::var_os("SOURCE_DATE_EPOCH").filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    let seconds = text.to_str().and_then(|text| text.trim().parse().ok());
    seconds
        .map(Some)
        .ok_or_else(|| Failure(format!("SOURCE_DATE_EPOCH is {text:?}, not a number of seconds")))
}

/// The bar hides itself unless standard error is a terminal.
fn show_progress(options: &mut Options) -> ProgressBar {
    let style = ProgressStyle::with_template("hinting {wide_bar} {percent:>3}%")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::no_length().with_style(style);
    if !bar.is_hidden() {
        let shown = bar.clone();
        options.progress = Some(Progress::new(move |done, total| {
            if done == 1 {
                shown.set_length(total as u64);
            }
            shown.inc(1);
        }));
    }
    bar
}

fn summary(hinted: &Hinted, output: &Path) -> String {
    let glyphs = &hinted.report.glyphs;
    let done = glyphs.iter().filter(|glyph| glyph.method != Method::None).count();
    let bytes: usize = glyphs.iter().map(|glyph| glyph.bytes).sum();
    let mut line = format!(
        "{}: hinted {done} of {} glyphs, with {bytes} bytes of instructions",
        output.display(),
        glyphs.len()
    );
    let mut warned = glyphs.iter().filter_map(|glyph| Some((&glyph.name, glyph.warnings.first()?)));
    if let Some((name, warning)) = warned.next() {
        line += &format!("; {} with warnings, the first {name:?} ({warning})", 1 + warned.count());
    }
    line
}
