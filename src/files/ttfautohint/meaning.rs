//! What each of ttfautohint's options becomes.

use std::ffi::OsStr;
use std::path::PathBuf;

use crate::font::containers::FileOptions;
use crate::pipeline::Options;
use crate::plan::{Stems, XHeight};

use super::syntax::Flag;
use crate::files::Failure;

/// ttfautohint's default for the size up to which it favours a taller x-height.
const USUAL_INCREASE: u16 = 14;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Task {
    // Of several that are asked for, the last one here wins.
    #[default]
    Hint,
    Dehint,
    PrintTable,
    Version,
    Help,
}

#[derive(Default)]
pub struct Request {
    pub task: Task,
    pub options: Options,
    pub file_options: FileOptions,
    pub control_file: Option<PathBuf>,
    pub reference: Option<PathBuf>,
    pub reference_index: usize,
    pub family_suffix: String,
    pub is_verbose: bool,
    /// The options that have no equivalent, each with what happens instead.
    pub unmet: Vec<(&'static str, &'static str)>,
    is_never_snapped: bool,
}

impl Request {
    pub fn new(options: &[(&'static Flag, impl AsRef<OsStr>)]) -> Result<Self, Failure> {
        let mut request = Self::default();
        // A build that passes CFF by mistake expects a failure, not other outlines.
        request.file_options.convert_outlines = false;
        for (flag, value) in options {
            // As with any option, only the last occurrence counts.
            request.unmet.retain(|(name, _)| *name != flag.long);
            let value = value.as_ref();
            let unmet = request.take(flag.long, value).map_err(|wanted| {
                Failure(format!("--{} takes {wanted}, not \"{}\"", flag.long, value.display()))
            })?;
            request.unmet.extend(unmet.map(|instead| (flag.long, instead)));
        }
        if request.is_never_snapped {
            request.options.x_height = XHeight::Nearest;
        }
        Ok(request)
    }

    /// Returns what happens instead if the option has no equivalent, or as an error what it takes.
    fn take(&mut self, name: &str, value: &OsStr) -> Result<Option<&'static str>, &'static str> {
        let (text, options) = (value.to_string_lossy(), &mut self.options);
        let number = || text.trim().parse::<u16>().map_err(|_| "a number from 0 to 65535");
        let (smallest, largest) = options.sizes.clone().into_inner();
        match name {
            "dehint" => self.task = self.task.max(Task::Dehint),
            "ttfa-info" => self.task = self.task.max(Task::PrintTable),
            "version" => self.task = self.task.max(Task::Version),
            "help" => self.task = Task::Help,
            "verbose" => self.is_verbose = true,
            "ignore-restrictions" => self.file_options.ignore_restrictions = true,
            "control-file" => self.control_file = Some(value.into()),
            "reference" => self.reference = Some(value.into()),
            "reference-index" => self.reference_index = number()?.into(),
            "family-suffix" => self.family_suffix = text.into_owned(),
            // ttfautohint also hints below its range, with the hints of the range's first size.
            "hinting-range-min" => options.sizes = number()?.min(*Options::default().sizes.start())..=largest,
            "hinting-range-max" => drop(number()?),
            "hinting-limit" => options.sizes = smallest..=if number()? == 0 { u16::MAX } else { number()? },
            "increase-x-height" => {
                options.x_height = match number()? {
                    0 => XHeight::Nearest,
                    1..=USUAL_INCREASE => XHeight::Taller,
                    _ => XHeight::Tallest,
                }
            }
            "x-height-snapping-exceptions" => return self.take_exceptions(&text),
            "stem-width-mode" => return self.take_stem_modes(&text),
            // The older spelling names the modes that are strong, and the others are quantized.
            "strong-stem-width" => {
                options.stems = if text.contains('D') { Stems::Whole } else { Stems::Balanced }
            }
            "default-script" | "fallback-script" if !is_script_tag(&text) => {
                return Err("a script's tag, such as latn");
            }
            "no-info" => self.unmet.retain(|(name, _)| *name != "detailed-info"),
            "composites" => return Ok(Some("components keep their own hints, and are then put in place")),
            "adjust-subglyphs" | "pre-hinting" => return Ok(Some("the font's old hints are not run")),
            "fallback-scaling" => return Ok(Some("every glyph is hinted")),
            "fallback-stem-width" => return number().map(|_| Some("each stroke's width is measured")),
            "windows-compatibility" => self.options.never_clip = true,
            "detailed-info" => return Ok(Some("the version string gets no note")),
            "ttfa-table" => return Ok(Some("no TTFA table is written")),
            "debug" => return Ok(Some("`skelhint hint --save-plan` shows the hints")),
            // The rest ask for what skelhint always does.
            _ => {}
        }
        Ok(None)
    }

    fn take_exceptions(&mut self, sizes: &str) -> Result<Option<&'static str>, &'static str> {
        if !sizes.chars().all(|next| next.is_ascii_digit() || next.is_whitespace() || ",-".contains(next)) {
            return Err("sizes and ranges, such as \"-9, 13-17\"");
        }
        let sizes: String = sizes.split_whitespace().collect();
        self.is_never_snapped = matches!(&*sizes, "-" | "6-");
        Ok((!self.is_never_snapped && !sizes.is_empty())
            .then_some("one rule rounds the x-height at all sizes"))
    }

    fn take_stem_modes(&mut self, letters: &str) -> Result<Option<&'static str>, &'static str> {
        if letters.len() != 3 || !letters.chars().all(|letter| "nqs".contains(letter)) {
            return Err("three of the letters n, q and s");
        }
        // The third is for DirectWrite, and for FreeType's default interpreter.
        self.options.stems = match letters.chars().last() {
            Some('n') => Stems::Natural,
            Some('s') => Stems::Whole,
            _ => Stems::Balanced,
        };
        // Balanced stems are whole pixels in GDI, as ttfautohint's default asks.
        let is_mixed = !["nnn", "qqq", "sss", "qsq"].contains(&letters);
        Ok(is_mixed.then_some("its third letter decides for all smooth modes"))
    }
}

fn is_script_tag(text: &str) -> bool {
    (2..=4).contains(&text.len()) && text.bytes().all(|letter| letter.is_ascii_lowercase())
}
