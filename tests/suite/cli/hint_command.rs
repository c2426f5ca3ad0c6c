//! `skelhint hint`, as a user runs it.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use read_fonts::{FontRef, TableProvider};

use crate::methods::hinting::{MONO, REGULAR};

fn hint(folder: &Path, arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_skelhint"));
    command
        .current_dir(folder)
        .env("SOURCE_DATE_EPOCH", "1000000000")
        .arg("hint")
        .args(arguments)
        .output()
        .unwrap()
}

#[test]
fn it_writes_a_font_a_report_and_one_line() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in.ttf"), REGULAR).unwrap();
    let run = hint(folder.path(), &["in.ttf", "-o", "out.ttf", "--report", "report.json"]);
    assert!(run.status.success() && run.stdout.is_empty());
    assert_eq!(String::from_utf8(run.stderr).unwrap().lines().count(), 1);

    let bytes = fs::read(folder.path().join("out.ttf")).unwrap();
    let font = FontRef::new(&bytes).unwrap();
    assert_eq!(font.head().unwrap().modified().as_secs(), 1_000_000_000 + 2_082_844_800);
    let report: serde_json::Value =
        serde_json::from_slice(&fs::read(folder.path().join("report.json")).unwrap()).unwrap();
    let rows = report["glyphs"].as_array().unwrap();
    assert_eq!(rows.len(), usize::from(font.maxp().unwrap().num_glyphs()));
    let row = |name: &str| rows.iter().find(|row| row["name"] == name).unwrap();
    assert_eq!(
        [&row("space")["method"], &row("R")["method"], &row("eacute")["method"]],
        ["none", "skeleton", "skeleton"]
    );
    assert!(row("R")["discs"].as_u64() > Some(3) && row("R")["bytes"].as_u64() > Some(10));
}

#[test]
fn a_bad_input_is_named_with_its_cause_and_the_old_output_stays() {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in
        [("out.ttf", &b"old"[..]), ("cut.ttf", &REGULAR[..REGULAR.len() / 2]), ("text.ttf", b"plain text")]
    {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    for (name, cause) in
        [("absent.ttf", "cannot be read"), ("cut.ttf", "truncated"), ("text.ttf", "not a TrueType font")]
    {
        let run = hint(folder.path(), &[name, "-o", "out.ttf"]);
        let message = String::from_utf8(run.stderr).unwrap();
        assert!(
            message.lines().count() == 1 && message.contains(name) && message.contains(cause),
            "{message}"
        );
        assert_eq!(run.status.code(), Some(1));
        assert_eq!(fs::read(folder.path().join("out.ttf")).unwrap(), b"old");
    }
    assert_eq!(hint(folder.path(), &["cut.ttf", "-o", "out.ttf", "--threads", "0"]).status.code(), Some(2));
}

#[test]
fn tables_that_have_nothing_to_do_with_hints_stay_byte_for_byte() {
    let [before, after] = [dejavu::sans_mono::regular(), &MONO].map(|bytes| FontRef::new(bytes).unwrap());
    let rewritten = ["cvt ", "fpgm", "prep", "gasp", "glyf", "loca", "head", "maxp"];
    let tags = before.table_directory().table_records().iter().map(|record| record.tag());
    for tag in tags.filter(|tag| !rewritten.contains(&tag.to_string().as_str())) {
        assert!(
            before.table_data(tag).unwrap().as_bytes() == after.table_data(tag).unwrap().as_bytes(),
            "{tag}"
        );
    }
}
