//! Every trait that a public type implements, the automatic ones included.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use clap::ValueEnum;
use serde::Serialize;
use skelhint::*;

macro_rules! implement {
    ([$($bounds:tt)+]: $($type:ty),+) => {
        const _: () = {
            const fn holds<T: $($bounds)+>() {}
            $(holds::<$type>();)+
        };
    };
}

implement!([Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe]:
    Bitmap, CheckOptions, CheckReport, CodePlace, ComparedGlyph, Comparison, ComparisonReport, Contender,
    Fallback, FileOptions, Finding, Flaw, FontFile, Format, GlyphOutline, GlyphQuery, GlyphReport,
    GlyphResult, Handwriting, Hinted, Inspection, LetterMatch, Location, Measures, Method, Mode, Nib,
    Offender, Outcome, Outliers, PenOptions, ProofOptions, Quality, RenderOptions, Rendering, Report, Rules,
    Source, Stems, Strategy, Subject, Templates, XHeight
);
implement!([Clone + Debug + Send + Sync + Unpin]: CompareOptions, Options, Progress);
implement!([Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe]: Error, LetterModels);
implement!([Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe]: Rasterizer<'static>);

implement!([Copy]:
    Fallback, FileOptions, Flaw, Format, Method, Mode, Nib, Outliers, Rules, Stems, Strategy, XHeight
);
implement!([Default]:
    Bitmap, CheckOptions, CompareOptions, Fallback, FileOptions, Finding, Location, Method, Mode, Nib,
    Options, Outliers, PenOptions, ProofOptions, RenderOptions, Rules, Stems, Strategy, Templates, XHeight
);
implement!([PartialEq]: Location, Measures, Nib);
implement!([Eq]:
    Bitmap, CodePlace, Fallback, Finding, Flaw, Format, GlyphQuery, Method, Mode, Outliers, Rules, Source,
    Stems, Strategy, XHeight
);
implement!([Ord + Hash]: Flaw, Mode);
implement!([Display]: ComparisonReport, Finding, Flaw, Location, Mode);
implement!([std::error::Error]: Error);
implement!([FromStr<Err = Error>]: Location);
implement!([Serialize]:
    CheckReport, CodePlace, ComparedGlyph, ComparisonReport, Contender, Finding, Flaw, GlyphReport,
    GlyphResult, Inspection, Measures, Method, Mode, Offender, Outcome, Quality, Rendering, Report
);
implement!([ValueEnum]: Fallback, Format, Mode, Outliers, Rules, Stems, Strategy, XHeight);
