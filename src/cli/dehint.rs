//! `skelhint dehint`.

use super::fonts::Fonts;
use crate::files::{self, Failure, batch};

/// Remove a font's hints
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    fonts: Fonts,
}

pub fn run(Arguments { fonts }: &Arguments) -> Result<(), Failure> {
    let (tasks, modified) = (fonts.tasks(false)?, files::source_date()?);
    fonts.start_threads()?;
    batch::run_all(
        &tasks,
        |task| {
            let bare = crate::pipeline::dehint(&task.read()?, task.options, modified)
                .map_err(|error| task.failure(error))?;
            task.write(&bare)?;
            fonts.tell(task, &[], bare.notes.iter(), "removed the hints");
            Ok(())
        },
        super::tell_failure,
    )
}
