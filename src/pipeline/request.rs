//! What the caller asked for.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::font_options::FontOptions;
use super::{Options, Progress};
use crate::error::Error;
use crate::font::Font;
use crate::formats::plan_file::PlanFile;
use crate::plan::{Regions, Settings};
use crate::refine::variation::centres;

/// Counts each glyph twice in each region: analysed, then fitted.
#[derive(Default)]
pub struct Meter<'a> {
    done: AtomicUsize,
    total: usize,
    listener: Option<&'a Progress>,
}

impl<'a> Meter<'a> {
    fn new(fonts: &[Font], regions: &[Regions], options: &'a Options) -> Self {
        let passes =
            |(font, regions): (&Font, &Regions)| 2 * font.glyph_count() * regions.centres.len().max(1);
        let total = fonts.iter().zip(regions).map(passes).sum();
        Self { done: AtomicUsize::new(0), total, listener: options.progress.as_ref() }
    }

    pub fn tick(&self) {
        if let Some(Progress(report)) = self.listener {
            report(self.done.fetch_add(1, Ordering::Relaxed) + 1, self.total);
        }
    }
}

/// A font and its options, read and found usable.
pub struct Request<'a> {
    pub font: Font<'a>,
    /// What it was read from.
    pub bytes: &'a [u8],
    pub regions: Regions,
    pub reference: Option<Font<'a>>,
    pub chosen: &'a FontOptions,
    pub options: &'a Options,
    pub settings: Settings,
    pub plan_file: &'a Option<PlanFile>,
    /// A family shares one.
    pub meter: Arc<Meter<'a>>,
}

impl<'a> Request<'a> {
    /// One for each font and its options.
    pub fn read(
        bytes: &[&'a [u8]],
        all_chosen: &'a [FontOptions],
        options: &'a Options,
    ) -> Result<Vec<Self>, Error> {
        let read = |(place, (bytes, chosen)): (usize, (&&'a [u8], &FontOptions))| {
            let font = read_font(bytes).map_err(Error::in_family(place))?;
            let stated = chosen.plan_file.as_ref().map(|file| file.regions(&font)).transpose();
            let regions = centres::choose(&font, stated.map_err(Error::in_family(place))?.flatten());
            Ok((font, regions))
        };
        let (fonts, regions): (Vec<_>, Vec<_>) =
            bytes.iter().zip(all_chosen).enumerate().map(read).collect::<Result<_, Error>>()?;
        let reference =
            options.reference.as_ref().map(|font| Font::new(&font.bytes).map_err(|cause| font.error(cause)));
        let (reference, meter) = (reference.transpose()?, Arc::new(Meter::new(&fonts, &regions, options)));
        let request = |((font, regions), (bytes, chosen)): (_, (&&'a [u8], &'a FontOptions))| Self {
            font,
            bytes,
            regions,
            reference: reference.clone(),
            chosen,
            options: &chosen.options,
            settings: chosen.settings.clone(),
            plan_file: &chosen.plan_file,
            meter: Arc::clone(&meter),
        };
        Ok(fonts.into_iter().zip(regions).zip(bytes.iter().zip(all_chosen)).map(request).collect())
    }
}

/// Hints would hide no damage to the variations, and browsers would drop them with it.
fn read_font(bytes: &[u8]) -> Result<Font<'_>, Error> {
    let font = Font::new(bytes)?;
    match font.damaged_variations() {
        None => Ok(font),
        Some((None, cause)) => Err(Error::Damaged(cause.into())),
        Some((Some(id), cause)) => {
            Err(Error::Damaged(format!("glyph {id} {:?}: {cause}", font.glyph_names()[id.index()])))
        }
    }
}
