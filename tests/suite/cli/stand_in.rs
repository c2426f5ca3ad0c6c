//! The stand-in for ttfautohint: its command line, and control files against FreeType.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use read_fonts::types::{NameId, Tag};
use read_fonts::{FontRef, TableProvider};
use skelhint::{Error, FileOptions, Hinted, Options, Source, Stems, XHeight};
use write_fonts::FontBuilder;

use crate::common::freetype::{FreeType, Mode};

const PROGRAM: &str = env!("CARGO_BIN_EXE_skelhint");
const REGULAR: &[u8] = include_bytes!("../../../samples/SkelSans-Regular.ttf");

/// A folder that holds the sample as `in.ttf`, and a control file as `ctl`.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.put("in.ttf", REGULAR);
        desk.put("ctl", b"H touch 1-2 y 1 @ 12\n");
        desk
    }

    fn put(&self, name: &str, bytes: &[u8]) {
        std::fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn get(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    /// `''` stands for an empty argument.
    fn start(&self, program: &Path, line: &str, input: &[u8]) -> Output {
        let mut command = Command::new(program);
        command.args(line.split_whitespace().map(|word| word.replace("''", ""))).current_dir(self.0.path());
        command.env_remove("SOURCE_DATE_EPOCH").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        child.wait_with_output().unwrap()
    }

    fn run(&self, line: &str) -> Output {
        self.start(Path::new(PROGRAM), &format!("ttfautohint {line}"), b"")
    }

    /// The standard output of a run that must succeed.
    fn output(&self, line: &str) -> Vec<u8> {
        let output = self.run(line);
        assert!(output.status.success(), "{line}: {}", told(&output));
        output.stdout
    }
}

fn told(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

fn hinted(choose: impl FnOnce(&mut Options)) -> Vec<u8> {
    let mut options = Options::default();
    choose(&mut options);
    skelhint::hint(REGULAR, &options).unwrap().font
}

fn correcting(entries: &str) -> Options {
    let mut options = Options::default();
    options.corrections = Some(Source::new("ctl", entries));
    options
}

fn corrected(entries: &str) -> Result<Hinted, Error> {
    skelhint::hint(REGULAR, &correcting(entries))
}

fn with_table(tag: &[u8; 4], table: Vec<u8>) -> Vec<u8> {
    let mut builder = FontBuilder::new();
    builder.add_raw(Tag::new(tag), table).copy_missing_tables(FontRef::new(REGULAR).unwrap());
    builder.build()
}

fn points(font: &[u8], mode: Mode, ppem: u16, character: char) -> Vec<[i32; 2]> {
    let mut engine = FreeType::new(font, mode).unwrap().pedantic();
    engine.set_ppem(ppem).unwrap();
    engine.outline(engine.glyph_for(character).unwrap()).unwrap().points
}

/// The points that the entries move, and by how many 64ths of a pixel.
fn moved(entries: &str, mode: Mode, ppem: u16, character: char) -> Vec<(usize, [i32; 2])> {
    let fonts = [hinted(|_| {}), corrected(entries).unwrap().font];
    let [before, after] = fonts.map(|font| points(&font, mode, ppem, character));
    let moves = before.iter().zip(after).map(|(from, to)| [to[0] - from[0], to[1] - from[1]]);
    moves.enumerate().filter(|(_, by)| *by != [0, 0]).collect()
}

#[test]
fn the_calls_of_real_builds_work() {
    let (desk, plain) = (Desk::new(), hinted(|_| {}));
    desk.output("-m ctl in.ttf iosevka.ttf");
    assert!(desk.get("iosevka.ttf") == corrected("H touch 1-2 y 1 @ 12").unwrap().font);

    desk.output("--no-info --stem-width-mode=qsq in.ttf fontmake.ttf");
    assert!(desk.get("fontmake.ttf") == plain);

    desk.output("-W in.ttf unclipped.ttf");
    let icons = "ttfautohint --symbol --fallback-script=latn --windows-compatibility --no-info";
    for files in ["", "/dev/stdin /dev/stdout"] {
        assert!(
            desk.start(Path::new(PROGRAM), &format!("{icons} {files}"), REGULAR).stdout
                == desk.get("unclipped.ttf")
        );
    }

    desk.output("-W -m ctl in.ttf corrected.ttf");
    let hack = desk.run("-l 6 -r 50 -x 10 -H 181 -D latn -f latn -w G -W -t -X '' -I -m ctl in.ttf hack.ttf");
    assert!(desk.get("hack.ttf") == desk.get("corrected.ttf"));
    let notes = told(&hack);
    let noted: Vec<_> = notes.lines().map(|line| line.split(' ').nth(2).unwrap()).collect();
    assert_eq!(noted, ["--fallback-stem-width", "--ttfa-table", "--detailed-info"]);
}

#[cfg(unix)]
#[test]
fn a_link_of_that_name_is_the_stand_in() {
    let desk = Desk::new();
    let link = desk.0.path().join("ttfautohint");
    std::os::unix::fs::symlink(PROGRAM, &link).unwrap();
    assert!(desk.start(&link, "", REGULAR).stdout == hinted(|_| {}));
    assert!(desk.start(&link, "-V", b"").stdout.starts_with(b"ttfautohint 1.8.4\n"));
    assert!(desk.start(&link, "--help", b"").stdout.starts_with(b"Usage: ttfautohint"));
}

#[test]
fn every_spelling_of_an_option_is_understood() {
    let (desk, limited) = (Desk::new(), hinted(|options| options.sizes = 6..=60));
    let spellings = [
        "-G 60 in.ttf",
        "-nsG60 in.ttf",
        "in.ttf -hinting-limit 60",
        "-hinting-limit=60 -- in.ttf",
        "-G 9 --hinting-l=60 --sym in.ttf",
    ];
    spellings.iter().for_each(|line| assert!(desk.output(line) == limited, "{line}"));
}

#[test]
fn options_become_their_equivalents() {
    let desk = Desk::new();
    let same = |line: &str, choose: fn(&mut Options)| {
        assert!(desk.output(&format!("{line} in.ttf")) == hinted(choose), "{line}");
    };
    same("-a nnn", |options| options.stems = Stems::Natural);
    same("-a nnn -w gGD", |options| options.stems = Stems::Whole);
    same("-a qqs", |options| options.stems = Stems::Whole);
    for line in ["", "-a qsq", "-a ssq", "-a sss -w G"] {
        same(line, |options| options.stems = Stems::Balanced);
    }
    same("-x 0", |options| options.x_height = XHeight::Nearest);
    same("-x 20", |options| options.x_height = XHeight::Tallest);
    same("-X - -x 20", |options| options.x_height = XHeight::Nearest);
    same("-l 4 -G 0", |options| options.sizes = 4..=u16::MAX);

    desk.put("hinted.ttf", &hinted(|_| {}));
    let bare = desk.output("-d hinted.ttf");
    assert!(FontRef::new(&bare).unwrap().table_data(Tag::new(b"fpgm")).is_none());

    desk.put("noted.ttf", &with_table(b"TTFA", b"symbol = 0".into()));
    assert_eq!(desk.output("-T noted.ttf"), b"symbol = 0\n");
}

#[test]
fn the_manual_lists_every_option() {
    let help = String::from_utf8(Desk::new().output("-h")).unwrap();
    let names = help.split_whitespace().filter(|word| word.starts_with("--"));
    let names: Vec<_> = names.map(|word| word.split('=').next().unwrap()).collect();
    assert_eq!(names.len(), 30);
    let manual = include_str!("../../../docs/ttfautohint.md");
    names.iter().for_each(|name| assert!(manual.contains(&format!("`{name}`")), "{name}"));
}

#[test]
fn a_suffix_follows_the_family_s_name() {
    let font = skelhint::add_family_suffix(REGULAR, " Hinted").unwrap();
    let name = |font: &[u8], id: u16| {
        let table = FontRef::new(font).unwrap().name().unwrap();
        let record = table.name_record().iter().find(|record| record.name_id() == NameId::new(id)).unwrap();
        record.string(table.string_data()).unwrap().to_string()
    };
    let wanted = ["Skel Sans Hinted", "Regular", "Skel Sans Hinted Regular", "SkelSansHinted-Regular"];
    assert_eq!([1, 2, 4, 6].map(|id| name(&font, id)), wanted);
    assert_eq!(name(&Desk::new().output("-F TA in.ttf"), 1), "Skel SansTA");
}

#[test]
fn a_reference_font_sets_the_heights() {
    // With a smaller em, the same outlines have capitals of 0.724 em in place of 0.71.
    let mut head = FontRef::new(REGULAR).unwrap().table_data(Tag::new(b"head")).unwrap().as_bytes().to_vec();
    head[18..20].copy_from_slice(&980u16.to_be_bytes());
    let desk = Desk::new();
    desk.put("taller.ttf", &with_table(b"head", head));
    let top = |line| points(&desk.output(line), Mode::Smooth, 16, 'H')[1][1] / 64;
    let lines = ["in.ttf", "taller.ttf", "-R taller.ttf in.ttf", "-R in.ttf taller.ttf"];
    assert_eq!(lines.map(top), [11, 12, 12, 11]);
}

#[test]
fn every_failure_exits_with_1_and_writes_nothing() {
    let desk = Desk::new();
    let mut os2 = FontRef::new(REGULAR).unwrap().table_data(Tag::new(b"OS/2")).unwrap().as_bytes().to_vec();
    os2[8..10].copy_from_slice(&[0, 2]);
    desk.put("restricted.ttf", &with_table(b"OS/2", os2));
    desk.put("bad", b"\nH touch 12 y 1 @ 12");
    desk.put("out.ttf", b"kept");
    let failures = [
        ("--bogus in.ttf out.ttf", "unknown option --bogus"),
        ("-de in.ttf out.ttf", "-de could mean --dehint or"),
        ("--symbol=1 in.ttf out.ttf", "--symbol takes no value"),
        ("in.ttf out.ttf -x", "--increase-x-height needs a value"),
        ("-a qq in.ttf out.ttf", "three of the letters"),
        ("-F (a) in.ttf out.ttf", "cannot hold '('"),
        ("in.ttf out.ttf more.ttf", "at most two files"),
        ("in.ttf in.ttf", "is an input"),
        ("ctl out.ttf", "ctl: not a TrueType font"),
        ("-m bad in.ttf out.ttf", "bad:2:9: glyph H: point 12 is outside 0 to 11"),
        ("-R in.ttf -Z 1 in.ttf out.ttf", "no font number 1"),
        ("restricted.ttf out.ttf", "pass -i"),
    ];
    for (line, wanted) in failures {
        let output = desk.run(line);
        assert_eq!(output.status.code(), Some(1), "{line}");
        assert!(told(&output).contains(wanted), "{line}: {}", told(&output));
    }
    assert!(desk.get("out.ttf") == b"kept" && desk.get("in.ttf") == REGULAR);
    desk.output("-i restricted.ttf out.ttf");
}

#[test]
fn corrections_move_the_named_points_at_the_named_sizes() {
    for mode in Mode::ALL {
        // Points 1, 2, 5 and 6 are the tops of H's stems, and the plan touches only some of them.
        assert_eq!(moved("H touch 2 y 0.5 @ 12", mode, 12, 'H'), [(2, [0, 32])]);
        assert_eq!(moved("H t 1-2, 5 y -1 @ -12", mode, 9, 'H'), [1, 2, 5].map(|point| (point, [0, -64])));
        assert_eq!(moved("H touch 1-2 y 1 @ 12, 14-", mode, 13, 'H'), []);
        assert_eq!(moved("o point 6 y 0.19 @ 50-", mode, 53, 'o'), [(6, [0, 16])]);
    }
    assert_eq!(moved("eacute p 34 y 1 @ 12", Mode::Smooth, 12, 'é'), [(34, [0, 64])]);
    assert_eq!(moved("H p 3 xshift -1 yshift +1 @ 12", Mode::Mono, 12, 'H'), [(3, [-64, 64])]);
    assert_eq!(moved("H t 2 y 1 @ 12; H p 2 y .25 @ 12", Mode::Smooth, 12, 'H'), [(2, [0, 16])]);
}

#[test]
fn windows_compatibility_keeps_accents_from_being_clipped() {
    let (desk, font) = (Desk::new(), FontRef::new(REGULAR).unwrap());
    let accented = FreeType::new(REGULAR, Mode::Mono).unwrap().glyph_for('É').unwrap();
    let drawn = skelhint::Rasterizer::unhinted(REGULAR, 1000, skelhint::Mode::Mono)
        .unwrap()
        .outline(accented)
        .unwrap();
    let top = drawn.points().map(|[_, y]| y / 64).max().unwrap() as u16;
    let mut os2 = font.table_data(Tag::new(b"OS/2")).unwrap().as_bytes().to_vec();
    os2[74..76].copy_from_slice(&top.to_be_bytes());
    desk.put("tight.ttf", &with_table(b"OS/2", os2));
    let is_clipped = |flags: &str| {
        desk.output(&format!("{flags} tight.ttf out.ttf"));
        let found = skelhint::check(&desk.get("out.ttf"), &Default::default()).unwrap().mismatches;
        found.iter().any(|one| one.kind == "clipped" && one.glyph == Some(accented))
    };
    // Without the flag, the accent's white row counts for more.
    assert_eq!(["-n", "-W"].map(is_clipped), [true, false]);
}

#[test]
fn a_curve_follows_the_edge_that_is_touched() {
    let by_touch = moved("o touch 5-7 y 1 @ 20", Mode::Smooth, 20, 'o');
    let by = |point| by_touch.iter().find(|(moved, _)| *moved == point).map_or(0, |(_, by)| by[1]);
    assert_eq!([5, 6, 7, 0, 18].map(by), [64, 64, 64, 0, 0]);
    assert!(0 < by(3) && by(3) < by(4) && by(4) < 64);
}

#[test]
fn all_spellings_of_an_entry_agree() {
    let wanted = corrected("t touch 8 yshift 0.5 @ 12, 13").unwrap();
    let id = wanted.report.glyphs.iter().find(|glyph| glyph.name == "t").unwrap().id;
    let spellings = [
        "0 t t 010 y .5@0xC-13".to_owned(),
        format!("\u{feff};; {id} t 8 y + 0.5 \\\r\n @ 13-12 # a note\r\n"),
        format!("0 0x{id:x} t 8 y 0.5 @ 12; 0{id:o} t 8 y 0.5 @ 13"),
    ];
    spellings
        .iter()
        .for_each(|entries| assert!(corrected(entries).unwrap().font == wanted.font, "{entries}"));
}

#[test]
fn a_comment_may_be_in_a_legacy_encoding() {
    let with_bytes =
        hinted(|options| options.corrections = Some(Source::new("ctl", *b"H p 1 y 1 @ 9 # \xE9")));
    assert!(with_bytes == corrected("H p 1 y 1 @ 9").unwrap().font);
}

#[test]
fn entries_without_an_equivalent_are_noted() {
    let entries =
        "H left 1 (-3, 4); H r 2\nH nodir 1-3\nlatn smcp @ A-C, H\n* dflt w 80, 90\n1 nosuch p 1 y 1 @ 9";
    let noted = corrected(entries).unwrap();
    assert!(noted.font == hinted(|_| {}));
    let starts = ["ctl:1: `left`", "ctl:3: glyph groups", "ctl:4: stem widths", "ctl:5: entries for other"];
    assert_eq!(noted.notes.len(), starts.len());
    noted.notes.iter().zip(starts).for_each(|(note, start)| assert!(note.starts_with(start), "{note}"));
    assert!(noted.notes[0].ends_with("(and 2 more)"));
}

#[test]
fn an_entry_applies_to_its_own_font_of_a_collection() {
    let fonts = [REGULAR, include_bytes!("../../../samples/SkelSans-Bold.ttf")];
    let mut file = b"ttcf\0\x01\0\0\0\0\0\x02\0\0\0\0\0\0\0\0".to_vec();
    for (face, font) in fonts.into_iter().enumerate() {
        let start = file.len();
        file[12 + 4 * face..][..4].copy_from_slice(&(start as u32).to_be_bytes());
        file.extend(font);
        for (index, record) in
            FontRef::new(font).unwrap().table_directory().table_records().iter().enumerate()
        {
            let offset = record.offset() + start as u32;
            file[start + 20 + 16 * index..][..4].copy_from_slice(&offset.to_be_bytes());
        }
    }
    let hinted = skelhint::hint_file(&file, &correcting("1 H p 0 y 1 @ 12"), FileOptions::default()).unwrap();
    let foot =
        |face| points(&skelhint::to_truetype(&hinted.bytes, face).unwrap(), Mode::Smooth, 12, 'H')[0][1];
    assert_eq!([0, 1].map(foot), [0, 64]);
}

#[test]
fn faulty_entries_are_located() {
    let faults = [
        ("nosuch n 1", "1:1: the font has no glyph nosuch"),
        ("999 n 1", "1:1: the font has no glyph 999"),
        ("H move 1", "1:3: expected `touch`"),
        ("H t 1 y 1.1 @ 12", "1:9: expected a shift from -1 to 1"),
        ("H t 1 y 1 \\\n @ 54", "2:4: size 54 is outside 6 to 53"),
        ("H t 3, 1 y 1 @ 12", "1:8: numbers and ranges must ascend"),
        ("H t 1 y 1", "1:10: expected `@`, but the entry ends"),
        ("latn dflt @ A-", "1:15: expected a glyph's name or number"),
    ];
    for (entries, wanted) in faults {
        let error = corrected(entries).err().unwrap().to_string();
        assert!(error.starts_with(&format!("ctl:{wanted}")), "{entries}: {error}");
    }
}

#[test]
fn no_control_file_causes_a_panic_or_faulty_bytecode() {
    let set = "(-|[0-9]|1[0-3]|-[0-9]|[0-9]-|[0-3],[4-9]-1[01])";
    let entry = format!("(0 )?(H|o|eacute) [tp] {set} (x -?[01] )?(y -?0?\\.[0-9] )?@ (-|9|12-|-20,53)");
    let strays =
        ["\\", "\\\n", "#", ";", "(", "-", "0x", "09", "1.2.3", "é", "99999999999999999999", "w", "*", "\0"];
    let files = (
        prop::collection::vec(prop::string::string_regex(&entry).unwrap(), 1..4),
        prop::collection::vec((0..80usize, select(strays.to_vec())), 0..3),
    );
    let (mut runner, mut built) = (TestRunner::deterministic(), 0);
    for _ in 0..100 {
        let (entries, strays) = files.new_tree(&mut runner).unwrap().current();
        let mut text = entries.join("\n");
        strays.iter().for_each(|(place, stray)| text.insert_str(text.floor_char_boundary(*place), stray));
        match corrected(&text) {
            Ok(hinted) => {
                built += 1;
                for (mode, character) in
                    Mode::ALL.into_iter().flat_map(|mode| "Hoé".chars().map(move |c| (mode, c)))
                {
                    assert!(!points(&hinted.font, mode, 12, character).is_empty());
                }
            }
            Err(error) => assert!(matches!(error, Error::InSource { .. }), "{error}"),
        }
    }
    assert!((20..80).contains(&built), "{built} of the files built");
}
