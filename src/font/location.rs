//! A place in a variable font's design space, as its users name it.

use std::fmt;
use std::str::FromStr;

use read_fonts::TableProvider;
use read_fonts::tables::fvar::VariationAxisRecord;
use read_fonts::types::{F2Dot14, Fixed, Tag};

use super::Font;
use super::tables::tag_name;
use crate::error::Error;

/// An instance of a variable font. Axes that are not named stay at their defaults, so the default
/// location suits any font, static ones too.
///
/// ```
/// let bold: skelhint::Location = "wght=700, wdth=87.5".parse()?;
/// assert_eq!(bold.to_string(), "wght=700,wdth=87.5");
/// # Ok::<(), skelhint::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Location(Vec<(Tag, f64)>);

impl FromStr for Location {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut settings = Vec::new();
        for part in text.split(',') {
            let Some((tag, value)) = setting(part) else {
                return Err(Error::InvalidOption(format!(
                    "{part:?} is not an axis and a value, such as wght=700"
                )));
            };
            if settings.iter().any(|(known, _)| *known == tag) {
                return Err(Error::InvalidOption(format!("the axis {} is given twice", name(tag))));
            }
            settings.push((tag, value));
        }
        Ok(Self(settings))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings: Vec<_> = self.0.iter().map(|(tag, value)| format!("{}={value}", name(*tag))).collect();
        f.pad(&settings.join(","))
    }
}

fn setting(text: &str) -> Option<(Tag, f64)> {
    let (tag, value) = text.split_once('=')?;
    let value = value.trim().parse().ok().filter(|value: &f64| value.is_finite())?;
    Some((Tag::new_checked(tag.trim().as_bytes()).ok()?, value))
}

fn name(tag: Tag) -> String {
    tag_name(&tag.to_be_bytes())
}

fn describe(axis: &VariationAxisRecord) -> String {
    format!("{} from {} to {}", name(axis.axis_tag()), axis.min_value().to_f32(), axis.max_value().to_f32())
}

impl<'a> Font<'a> {
    /// The font as it is at `location`, which must lie on its axes and within their ranges.
    pub fn at(self, location: &Location) -> Result<Self, Error> {
        if location.0.is_empty() {
            return Ok(self);
        }
        let (axes, refusal) = (self.axes(), |why: String| {
            Error::InvalidOption(format!("it has no instance at {location}: {why}"))
        });
        let Some(fvar) = self.file.fvar().ok().filter(|_| !axes.is_empty()) else {
            return Err(refusal("it is not a variable font".into()));
        };
        let settings = || location.0.iter().map(|&(tag, value)| (tag, Fixed::from_f64(value)));
        for (tag, value) in settings() {
            let holds = |axis: &VariationAxisRecord| {
                axis.axis_tag() == tag && (axis.min_value()..=axis.max_value()).contains(&value)
            };
            if !axes.iter().any(holds) {
                let all: Vec<_> = axes.iter().map(describe).collect();
                return Err(refusal(format!("it has {}", all.join(", "))));
            }
        }
        let mut coordinates = vec![F2Dot14::ZERO; axes.len()];
        fvar.user_to_normalized(self.file.avar().ok().as_ref(), settings(), &mut coordinates);
        Ok(self.at_coordinates(&coordinates))
    }

    pub(super) fn axes(&self) -> &'a [VariationAxisRecord] {
        self.file.fvar().and_then(|fvar| fvar.axes()).unwrap_or_default()
    }
}
