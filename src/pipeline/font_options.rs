//! The options that hold for one font, once the plan file has had its say.

use super::{Fallback, MethodChoice, Options};
use crate::error::Error;
use crate::font::Font;
use crate::formats::plan_file::{FAMILY, KEEP_HINTS, PlanFile, Unused};
use crate::methods::transfer::Outliers;
use crate::plan::Settings;

pub struct FontOptions {
    pub options: Options,
    pub settings: Settings,
    pub plan_file: Option<PlanFile>,
    /// Where the plan and the caller disagree.
    pub notes: Vec<String>,
    /// The plan's sections for fonts that are not in the build.
    pub unmatched: Vec<Unused>,
}

impl FontOptions {
    /// One for each font.
    pub fn all(fonts: &[&[u8]], asked: &Options) -> Result<Vec<Self>, Error> {
        let name = |bytes: &&[u8]| Font::new(bytes).map(|font| font.postscript_name()).unwrap_or_default();
        let names = Vec::from_iter(fonts.iter().map(name));
        let build = if asked.build.is_empty() { &names } else { &asked.build };
        let of_font = |name: &String| {
            let mut chosen = Self {
                options: asked.clone(),
                settings: asked.settings()?,
                plan_file: None,
                notes: Vec::new(),
                unmatched: Vec::new(),
            };
            if let Some(source) = &asked.plan {
                let file = PlanFile::read_for(source, name)?;
                chosen.obey(&file)?;
                if fonts.len() == 1 && file.option(FAMILY).is_some() {
                    chosen.notes.push(format!("hinted alone, though {} states `family`", file.name()));
                }
                (chosen.unmatched, chosen.plan_file) = (file.unmatched(build), Some(file));
            }
            chosen.options.check_for_keeping().map(|()| chosen)
        };
        names.iter().map(of_font).collect()
    }

    fn obey(&mut self, file: &PlanFile) -> Result<(), Error> {
        let (options, usual) = (&mut self.options, Options::default());
        let (asked, usual) = (spelled(options, &self.settings), spelled(&usual, &usual.settings()?));
        file.settle(&mut self.settings, options.states_stems());
        for (name, switch) in [
            (KEEP_HINTS, &mut options.keep_hints),
            ("renew-composites", &mut options.renew_composites),
            ("y-only", &mut options.y_only),
            ("polish", &mut options.polish),
            ("vtt-source", &mut options.vtt_source),
        ] {
            *switch = file.option(name).map_or(*switch, |word| word != "off");
        }
        let methods = [
            MethodChoice::Skeleton,
            MethodChoice::Transfer,
            MethodChoice::Model,
            MethodChoice::Hybrid,
            MethodChoice::Best,
        ];
        choose(&mut options.method, &methods, file.option("method"));
        choose(&mut options.fallback, &[Fallback::Skeleton, Fallback::None], file.option("fallback"));
        choose(
            &mut options.templates.outliers,
            &[Outliers::Drop, Outliers::Cluster],
            file.option("outliers"),
        );

        for (place, (name, used)) in spelled(options, &self.settings).into_iter().enumerate() {
            let given = &asked[place].1;
            if *given != used && (*given != usual[place].1 || options.states(name)) {
                let flag = if given == "on" { format!("--{name}") } else { format!("--{name} {given}") };
                self.notes.push(format!("`{name} {used}` in {} wins over {flag}", file.name()));
            }
        }
        Ok(())
    }
}

/// Each value is spelled as it is named.
fn word(value: impl std::fmt::Debug) -> String {
    format!("{value:?}").to_lowercase()
}

fn choose<T: Copy + std::fmt::Debug>(option: &mut T, values: &[T], stated: Option<&str>) {
    *option = values.iter().copied().find(|value| stated == Some(&word(value))).unwrap_or(*option);
}

/// Each option on which a plan and a flag can disagree, as a plan states it.
fn spelled(options: &Options, settings: &Settings) -> [(&'static str, String); 11] {
    let switch = |is_on| if is_on { "on" } else { "off" }.to_owned();
    [
        ("rules", word(settings.rules)),
        ("stems", word(settings.stems)),
        ("x-height", word(settings.x_height)),
        ("sizes", format!("{}-{}", settings.sizes.start(), settings.sizes.end())),
        ("method", word(options.method)),
        ("fallback", word(options.fallback)),
        ("outliers", word(options.templates.outliers)),
        ("renew-composites", switch(options.renew_composites)),
        ("y-only", switch(options.y_only)),
        ("polish", switch(options.polish)),
        ("vtt-source", switch(options.vtt_source)),
    ]
}
