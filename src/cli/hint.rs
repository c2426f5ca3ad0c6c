//! `skelhint hint`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use indicatif::ProgressBar;

use super::console::show_progress;
use super::extensions::{self, Kind};
use super::fonts::Fonts;
use super::methods::MethodFlags;
use super::typed_flags::TypedFlags;
use crate::files::batch::{self, Task};
use crate::files::results::{self, Extras};
use crate::files::{self, Failure};
use crate::pipeline::{FontFile, Options};
use crate::plan::{Method, Rules, Stems, XHeight};

/// Hint fonts from their own geometry
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    fonts: Fonts,
    /// Survey the fonts together, so that heights drawn alike agree at every size
    #[arg(long)]
    family: bool,
    /// Write a JSON report with a row for every glyph; for several fonts, a folder for the reports
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Write the plan as text, to edit and build from
    #[arg(long, value_name = "FILE", conflicts_with = "family")]
    save_plan: Option<PathBuf>,
    /// Fail if a fix, block or control value of the plan has no effect
    #[arg(long)]
    strict: bool,
    /// Hint only the glyphs that have no instructions, in line with those that have
    #[arg(long, conflicts_with_all = ["vtt_source", "polish"])]
    keep_hints: bool,
    /// With --keep-hints: also hint glyphs that composites with instructions use, and those composites anew
    #[arg(long, requires = "keep_hints")]
    renew_composites: bool,
    #[command(flatten)]
    taste: Taste,
    #[command(flatten)]
    method: MethodFlags,
}

/// The options that change the hints.
#[derive(clap::Args)]
#[command(next_help_heading = "Hinting")]
pub struct Taste {
    // It comes first, since clap forgets each flag as it fills its field.
    #[command(flatten)]
    typed: TypedFlags,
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
        (options.rules, options.x_height) = (self.rules, self.x_height);
        (options.stems, options.stated) = (self.stems, self.typed.0.clone());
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
    let tasks = arguments.fonts.tasks(arguments.family)?;
    arguments.check_outputs(&tasks)?;
    arguments.fonts.start_threads()?;
    let mut options = arguments.taste.options();
    (options.modified, options.save_plan) = (files::source_date()?, arguments.save_plan.is_some());
    options.strict = arguments.strict;
    (options.keep_hints, options.renew_composites) = (arguments.keep_hints, arguments.renew_composites);
    arguments.method.apply(&mut options)?;
    let is_family = batch::meet_plan(&tasks, &mut options)? || arguments.family;
    // In a batch, the line for each file shows the progress.
    let has_bar = !arguments.fonts.quiet && (is_family || tasks.len() == 1);
    let bar = if has_bar { show_progress("hinting", &mut options.progress) } else { ProgressBar::hidden() };

    if is_family {
        let hinted = batch::hint_family(&tasks, &options);
        bar.finish_and_clear();
        return tasks.iter().zip(hinted?).try_for_each(|(task, hinted)| arguments.save(task, &hinted));
    }
    batch::run_all(
        &tasks,
        |task| {
            let hinted = crate::pipeline::hint_file(&task.read()?, &options, task.options);
            bar.finish_and_clear();
            arguments.save(task, &hinted.map_err(|error| task.failure(error))?)
        },
        super::tell_failure,
    )
}

impl Arguments {
    fn check_outputs(&self, tasks: &[Task]) -> Result<(), Failure> {
        if tasks.len() > 1 && self.save_plan.is_some() {
            super::wrong_usage("--save-plan takes one font");
        }
        let outputs: Vec<_> =
            [&self.report, &self.save_plan].into_iter().flatten().chain([&tasks[0].output]).collect();
        if (1..outputs.len())
            .any(|next| outputs[..next].iter().any(|path| batch::same_place(path, outputs[next])))
        {
            super::wrong_usage("the font, the report and the plan each need a place of their own");
        }
        let mut reports = self.report.iter().filter(|_| tasks[0].name.is_none());
        reports.try_for_each(|path| extensions::check(path, &[Kind::Json]))?;
        self.save_plan.iter().try_for_each(|path| extensions::check(path, &[Kind::Plan]))
    }

    fn save(&self, task: &Task, hinted: &FontFile) -> Result<(), Failure> {
        let old_plan = self.method.plan.as_deref();
        let extras = Extras { report: self.report.as_deref(), plan: self.save_plan.as_deref(), old_plan };
        results::save_hinted(task, hinted, extras)?;
        // The notes on the plan as a whole only sum up its unused lines.
        let of_plan = old_plan.map(|path| format!("{}: ", files::shown(path)));
        let notes =
            hinted.notes.iter().filter(|note| of_plan.as_ref().is_none_or(|start| !note.starts_with(start)));
        self.fonts.tell(task, &hinted.unused, notes, &summary(hinted, task.options.stem_hints));
        Ok(())
    }
}

fn summary(hinted: &FontFile, has_stem_hints: bool) -> String {
    let glyphs = || hinted.reports.iter().flat_map(|report| &report.glyphs);
    let done = glyphs().filter(|glyph| glyph.method != Method::None).count();
    let bytes: usize = glyphs().map(|glyph| glyph.bytes).sum();
    let noun = if has_stem_hints { "stem hints" } else { "instructions" };
    let mut line = format!("hinted {done} of {} glyphs, with {bytes} bytes of {noun}", glyphs().count());
    if let kept @ 1.. = glyphs().filter(|glyph| glyph.untouched).count() {
        line += &format!("; kept {kept} as they were");
    }
    // A glyph's last warning is the one that says why it is left unhinted.
    let mut warned = glyphs().filter_map(|glyph| Some((&glyph.name, glyph.warnings.last()?)));
    if let Some((name, warning)) = warned.next() {
        line += &format!("; {} with warnings, the first {name:?} ({warning})", 1 + warned.count());
    }
    line
}
