//! Every key of each release's JSON is still there, with its type.
//!
//! The inputs fill each list and each optional key whatever the hinter does: they are unhinted, faulty on
//! purpose, or hinted by a plan.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use read_fonts::tables::glyf::bytecode::Opcode;
use read_fonts::{FontRef, TableProvider};
use serde_json::Value;
use tempfile::TempDir;
use write_fonts::FontBuilder;
use write_fonts::from_obj::ToOwnedTable;
use write_fonts::tables::maxp::Maxp;

use super::record::{BOLD, FIRST, REGULAR, Release, SECOND};
use crate::common::tiny_font::{Max, TinyFont, code, composite, push, rectangle, simple};

/// The fingerprint is wrong, which earns the glyph a warning.
const STALE_PLAN: &str = "skelhint plan 1\nglyph H outline 00000000\n";

#[test]
fn hint_report() {
    assert_keys(FIRST, "hint", &["hint regular.ttf -o out.ttf --plan stale.plan --report out.json"]);
}

#[test]
fn hint_report_of_a_collection() {
    assert_keys(FIRST, "hint-collection", &["hint both.ttc -o out.ttc --report out.json"]);
}

#[test]
fn check() {
    assert_keys(
        FIRST,
        "check",
        &["check regular.ttf --json", "check bold.ttf --json", "check faulty.ttf --json"],
    );
}

#[test]
fn render() {
    let in_mode = |mode| format!("render regular.ttf --text R --ppem 12 --json --mode {mode}");
    assert_keys(FIRST, "render-mono", &[&in_mode("mono")]);
    assert_keys(FIRST, "render-gray", &[&in_mode("gray")]);
    assert_keys(FIRST, "render-smooth", &[&in_mode("smooth")]);
}

#[test]
fn inspect() {
    assert_keys(FIRST, "inspect", &["inspect regular.ttf --char R --json"]);
    assert_keys(FIRST, "inspect-fitted", &["inspect regular.ttf --char R --ppem 14 -o out.json"]);
    assert_keys(FIRST, "inspect-parts", &["inspect regular.ttf --char R --method model --json"]);
    assert_keys(FIRST, "inspect-no-match", &["inspect regular.ttf --char 書 --method model --json"]);
}

#[test]
fn compare() {
    let command = "compare regular.ttf -o . --with shortened.ttf";
    assert_keys(FIRST, "compare", &[&format!("{command} --json")]);
    assert_keys(FIRST, "compare", &[command]);
}

#[test]
fn what_the_second_release_added() {
    assert_keys(SECOND, "hint", &["hint spoiled.ttf -o out.ttf --keep-hints --report out.json"]);
    assert_keys(
        SECOND,
        "check",
        &["check spoiled.ttf --since bar.ttf --json", "check unportable.ttf --json"],
    );
    assert_keys(SECOND, "render-shaped", &["render regular.ttf --text R --ppem 12 --shape --json"]);
    assert_keys(SECOND, "inspect-fitted", &["inspect regular.ttf --char R --ppem 14 --json"]);
}

fn assert_keys(release: Release, output: &str, commands: &[&str]) {
    let mut keys = BTreeSet::new();
    commands.iter().for_each(|command| collect_keys("$", &json_of(command), &mut keys));
    release.assert_lines_kept(&format!("json/{output}.txt"), &keys.into_iter().collect::<String>());
}

/// Adds a line such as `$.glyphs[].id integer` for the value and for all that it holds.
fn collect_keys(path: &str, value: &Value, keys: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.is_f64() => "number",
        Value::Number(_) => "integer",
        Value::String(_) => "string",
        Value::Array(items) => {
            items.iter().for_each(|item| collect_keys(&format!("{path}[]"), item, keys));
            "array"
        }
        Value::Object(members) => {
            members.iter().for_each(|(key, member)| collect_keys(&format!("{path}.{key}"), member, keys));
            "object"
        }
    };
    keys.insert(format!("{path} {kind}\n"));
}

/// What a command prints with `--json`, or else the JSON file that it writes.
fn json_of(words: &str) -> Value {
    let folder = inputs();
    let mut command = Command::new(env!("CARGO_BIN_EXE_skelhint"));
    let run = command.current_dir(&folder).args(words.split(' ')).output().unwrap();
    let written =
        || ["out.json", "compare.json"].iter().find_map(|name| fs::read(folder.path().join(name)).ok());
    let json = if words.contains("--json") { run.stdout } else { written().unwrap_or_default() };
    serde_json::from_slice(&json)
        .unwrap_or_else(|cause| panic!("{words}: {cause}\n{}", String::from_utf8_lossy(&run.stderr)))
}

fn inputs() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("regular.ttf", REGULAR),
        ("shortened.ttf", &shortened(REGULAR)),
        ("bold.ttf", BOLD),
        ("both.ttc", &collection(&[REGULAR, BOLD])),
        ("faulty.ttf", &faulty()),
        ("bar.ttf", &bar(&[])),
        ("spoiled.ttf", &spoiled()),
        ("unportable.ttf", &unportable()),
        ("stale.plan", STALE_PLAN.as_bytes()),
    ];
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    folder
}

/// The font, still unhinted, without its last glyph. A comparison leaves that one out, with a note.
fn shortened(font: &[u8]) -> Vec<u8> {
    let tables = FontRef::new(font).unwrap();
    let mut maxp: Maxp = tables.maxp().unwrap().to_owned_table();
    maxp.num_glyphs -= 1;
    FontBuilder::new().add_table(&maxp).unwrap().copy_missing_tables(tables).build()
}

fn collection(fonts: &[&[u8]]) -> Vec<u8> {
    let mut file = [&b"ttcf\0\x01\0\0"[..], &(fonts.len() as u32).to_be_bytes()].concat();
    let mut bodies = Vec::new();
    for font in fonts {
        let (start, mut body) = ((12 + 4 * fonts.len() + bodies.len()) as u32, font.to_vec());
        let directory = FontRef::new(font).unwrap();
        for (entry, table) in body[12..].chunks_mut(16).zip(directory.table_directory().table_records()) {
            entry[8..12].copy_from_slice(&(start + table.offset()).to_be_bytes());
        }
        file.extend(start.to_be_bytes());
        bodies.extend(body);
    }
    [file, bodies].concat()
}

fn bar(program: &[u8]) -> Vec<u8> {
    TinyFont::new([simple(&[rectangle([50, 650], [0, 128])], program)]).build()
}

/// Its hints all but flatten the bar, which harms it.
fn spoiled() -> Vec<u8> {
    bar(&code(&[1, 4, 2, 4], &[Opcode::SVTCA0, Opcode::SCFS, Opcode::SCFS]))
}

/// A function reads a place in storage that ClearType reserves.
fn unportable() -> Vec<u8> {
    let program = code(&[8, 5, 8, 1], &[Opcode::WS, Opcode::CALL]);
    TinyFont::new([simple(&[rectangle([64, 300], [0, 500])], &program)])
        .table(b"fpgm", code(&[5], &[Opcode::FDEF, Opcode::RS, Opcode::POP, Opcode::ENDF]))
        .limit(Max::Storage, 32)
        .build()
}

/// A font with errors and warnings: in a glyph's program, in a function that it calls, and in the whole.
fn faulty() -> Vec<u8> {
    let [pop, call, fdef, endf] = [0x21, 0x2B, 0x2C, 0x2D];
    let square = |program: &[u8]| simple(&[rectangle([64, 300], [0, 500])], program);
    let calls_a_faulty_function = [push(&[0]), vec![call]].concat();
    let has_an_empty_part = composite(&[&[2, 0, 0, 0]], &[]);
    TinyFont::new([square(&[pop]), square(&calls_a_faulty_function), has_an_empty_part])
        .table(b"fpgm", [push(&[0]), vec![fdef, pop, endf]].concat())
        .limit(Max::Points, 3)
        .limit(Max::Zones, 0)
        .build()
}
