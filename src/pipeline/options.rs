//! The choices that a caller has.

use std::fmt;
use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::Error;
use crate::plan::{Rules, Settings, Stems, XHeight};
use crate::units::Ppem;

/// How to hint. Start from [`Options::default`] and set the fields that you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The placement rules.
    pub rules: Rules,
    /// How thick horizontal strokes are in smooth modes.
    pub stems: Stems,
    /// How the x-height is rounded.
    pub x_height: XHeight,
    /// Leaves out the x hints, which only black and white uses, for a smaller web font.
    pub y_only: bool,
    /// The sizes at which the hints apply, in pixels per em.
    pub sizes: RangeInclusive<u16>,
    /// How many threads to use; by default, rayon's current pool. The result is the same for any.
    pub threads: Option<NonZeroUsize>,
    /// The font's new modification time, in Unix seconds. By default it keeps the old one.
    pub modified: Option<i64>,
    /// Told how the work advances.
    pub progress: Option<Progress>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            rules: Rules::default(),
            stems: Stems::default(),
            x_height: XHeight::default(),
            y_only: false,
            // Below, whole pixels only garble a letter; above, nobody can see a pixel's worth.
            sizes: 6..=200,
            threads: None,
            modified: None,
            progress: None,
        }
    }
}

impl Options {
    pub(crate) fn settings(&self) -> Result<Settings, Error> {
        let (&smallest, &largest) = (self.sizes.start(), self.sizes.end());
        if smallest > largest {
            return Err(Error::InvalidOption(format!("the size range {smallest}-{largest} is empty")));
        }
        Ok(Settings {
            rules: self.rules,
            stems: self.stems,
            x_height: self.x_height,
            sizes: Ppem(smallest)..=Ppem(largest),
        })
    }

    /// Runs `work` on as many threads as were asked for.
    pub(crate) fn on_threads<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let Some(threads) = self.threads else { return work() };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get()).build();
        pool.map_err(|cause| Error::System(format!("{threads} threads cannot be started: {cause}")))?
            .install(work)
    }
}

/// A function that is called, from any thread, with the steps done and the steps in all.
#[derive(Clone)]
pub struct Progress(pub(crate) Arc<dyn Fn(usize, usize) + Send + Sync>);

impl Progress {
    /// Wraps the function.
    pub fn new(report: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self(Arc::new(report))
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Progress")
    }
}
