//! What the caller asked for.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Options, Progress};
use crate::error::Error;
use crate::font::Font;
use crate::formats::plan_file::PlanFile;
use crate::plan::Settings;

/// Counts each glyph twice: analysed, then fitted.
#[derive(Default)]
pub struct Meter<'a> {
    done: AtomicUsize,
    total: usize,
    listener: Option<&'a Progress>,
}

impl<'a> Meter<'a> {
    fn new(fonts: &[Font], options: &'a Options) -> Self {
        let total = 2 * fonts.iter().map(Font::glyph_count).sum::<usize>();
        Self { done: AtomicUsize::new(0), total, listener: options.progress.as_ref() }
    }

    pub fn tick(&self) {
        if let Some(Progress(report)) = self.listener {
            report(self.done.fetch_add(1, Ordering::Relaxed) + 1, self.total);
        }
    }
}

/// The fonts and the options, read and found usable.
pub struct Request<'a> {
    pub fonts: Vec<Font<'a>>,
    /// What each font was read from.
    pub bytes: Vec<&'a [u8]>,
    pub reference: Option<Font<'a>>,
    pub options: &'a Options,
    pub settings: Settings,
    pub plan_file: Option<PlanFile>,
    pub meter: Meter<'a>,
}

impl<'a> Request<'a> {
    pub fn read(fonts: &[&'a [u8]], options: &'a Options) -> Result<Self, Error> {
        options.check_for_keeping()?;
        let mut settings = options.settings()?;
        let plan_file = options.plan.as_ref().map(PlanFile::read).transpose()?;
        plan_file.iter().for_each(|file| file.settle(&mut settings, options.states_stems()));
        let bytes = fonts.to_vec();
        let fonts =
            fonts.iter().enumerate().map(|(place, bytes)| Font::new(bytes).map_err(Error::in_family(place)));
        let fonts = fonts.collect::<Result<Vec<_>, _>>()?;
        let reference =
            options.reference.as_ref().map(|font| Font::new(&font.bytes).map_err(|cause| font.error(cause)));
        Ok(Self {
            meter: Meter::new(&fonts, options),
            fonts,
            bytes,
            reference: reference.transpose()?,
            options,
            settings,
            plan_file,
        })
    }
}
