//! A comparison as a table, with a column for each contender.

use std::fmt;

use super::report::{ComparisonReport, Contender};
use crate::engine::measures::Flaw;
use crate::review::check::largest;

/// So many of each contender's clearest wins are named.
const EXAMPLES: usize = 8;
/// Wide enough for the longest label, and for any score.
const LABEL_WIDTH: usize = 14;
const LEAST_COLUMN: usize = 7;

impl ComparisonReport {
    fn row(&self, f: &mut fmt::Formatter, label: &str, cell: impl Fn(&Contender) -> String) -> fmt::Result {
        write!(f, "{label:LABEL_WIDTH$}")?;
        for contender in &self.contenders {
            write!(f, "  {:>1$}", cell(contender), contender.name.chars().count().max(LEAST_COLUMN))?;
        }
        writeln!(f)
    }

    /// The glyphs that a contender wins, by how far the next is behind.
    fn clearest_wins(&self, place: usize) -> Vec<String> {
        let leads = self.glyphs.iter().map(|glyph| {
            let others = glyph.results.iter().enumerate().filter(|(other, _)| *other != place);
            let next = others.map(|(_, result)| result.score).fold(f64::INFINITY, f64::min);
            if glyph.winner == self.contenders[place].name { next - glyph.results[place].score } else { 0.0 }
        });
        let name = |glyph: usize| self.glyphs[glyph].name.escape_debug().to_string();
        largest(leads, EXAMPLES).into_iter().map(name).collect()
    }
}

impl fmt::Display for ComparisonReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.row(f, "", |contender| contender.name.clone())?;
        self.row(f, "glyphs served", |contender| contender.served.to_string())?;
        self.row(f, "glyphs won", |contender| contender.wins.to_string())?;
        for (mode, first) in self.contenders.iter().take(1).flat_map(|first| first.modes.iter().enumerate()) {
            writeln!(f)?;
            self.row(f, &format!("{} score", first.mode), |one| format!("{:.2}", one.modes[mode].score))?;
            for flaw in Flaw::ALL {
                let points = |one: &Contender| one.modes[mode].faults.get(&flaw).copied();
                if self.contenders.iter().any(|one| points(one).is_some()) {
                    self.row(f, &format!("  {flaw}"), |one| format!("{:.2}", points(one).unwrap_or(0.0)))?;
                }
            }
            for (size, ppem) in self.sizes.iter().enumerate() {
                self.row(f, &format!("  at {ppem} ppem"), |one| {
                    format!("{:.2}", one.modes[mode].by_size[size])
                })?;
            }
        }
        writeln!(f)?;
        for (place, contender) in self.contenders.iter().enumerate() {
            let names = self.clearest_wins(place);
            if !names.is_empty() {
                writeln!(f, "{} wins most clearly on: {}", contender.name, names.join(" "))?;
            }
        }
        self.notes.iter().try_for_each(|note| writeln!(f, "{note}"))?;
        let ties = self.glyphs.iter().filter(|glyph| glyph.tied).count();
        write!(f, "Glyphs compared: {}; tied: {ties}. Lower scores are better.", self.glyphs.len())
    }
}
