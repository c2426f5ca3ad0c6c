//! The files that a job leaves, in an order that loses nothing if one cannot be written.

use std::path::{Path, PathBuf};

use super::batch::Task;
use crate::files::{self, Failure};
use crate::pipeline::FontFile;
use crate::review::compare::Comparison;

/// In a batch, `report_place` is a folder.
pub fn save_hinted(
    task: &Task,
    hinted: &FontFile,
    report_place: Option<&Path>,
    plan_path: Option<&Path>,
) -> Result<(), Failure> {
    // The font goes last, so that a failure to write the others leaves it as it was.
    if let Some(place) = report_place {
        let path = task.name.as_deref().map_or(place.to_owned(), |name| place.join(report_name(name)));
        task.put(&path, report(hinted)?.as_bytes())?;
    }
    if let Some((path, plan)) = plan_path.zip(hinted.plan.as_ref()) {
        files::write(path, plan.as_bytes())?;
    }
    task.write(hinted)
}

/// `a.ttf` has `a.json`, and `a.woff2`, which may stand beside it, has `a.woff2.json`.
fn report_name(font: &Path) -> PathBuf {
    let is_plain = font.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ttf"));
    if is_plain { font.with_extension("json") } else { font.with_added_extension("json") }
}

fn report(hinted: &FontFile) -> Result<String, Failure> {
    let json = match &hinted.reports[..] {
        [report] => serde_json::to_string_pretty(report),
        several => serde_json::to_string_pretty(&std::collections::BTreeMap::from([("fonts", several)])),
    };
    json.map(|json| json + "\n").map_err(|cause| Failure(cause.to_string()))
}

/// Returns the JSON and the table that it wrote.
pub fn save_comparison(comparison: &Comparison, folder: &Path) -> Result<(String, String), Failure> {
    let json = serde_json::to_string(&comparison.report).map_err(|cause| Failure(cause.to_string()))?;
    let table = comparison.report.to_string();
    std::fs::create_dir_all(folder)
        .map_err(|cause| Failure::in_file(folder, format_args!("cannot be made a folder: {cause}")))?;
    // The fonts go first: one that would replace an input stops the run before any report is replaced.
    for (method, font) in &comparison.fonts {
        files::write(&folder.join(format!("{method}.ttf")), font)?;
    }
    files::write(&folder.join("compare.txt"), format!("{table}\n").as_bytes())?;
    files::write(&folder.join("compare.json"), format!("{json}\n").as_bytes())?;
    files::write(&folder.join("proof.html"), comparison.page.as_bytes())?;
    Ok((json, table))
}
