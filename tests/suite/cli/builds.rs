//! The command as a build uses it: batches, pipes, exit statuses, and outputs that survive.

use std::fs;
use std::process::{Command, Output};

use skelhint::Format;
use tempfile::TempDir;

use crate::font::containers::fonts::{BOLD, REGULAR, collection, restricted};
use crate::font::containers::hinted;

/// A folder to run commands in.
pub struct Build(TempDir);

impl Build {
    pub fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, bytes) in files {
            fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
            fs::write(folder.path().join(name), bytes).unwrap();
        }
        Self(folder)
    }

    /// Runs a line of shell, in which `skelhint` is the program.
    pub fn run(&self, line: &str) -> Output {
        let mut shell = Command::new("sh");
        shell.arg("-c").arg(format!("skelhint() {{ \"$PROGRAM\" \"$@\"; }}; {line}"));
        shell.env("PROGRAM", env!("CARGO_BIN_EXE_skelhint")).env_remove("SOURCE_DATE_EPOCH");
        shell.current_dir(&self.0).output().unwrap()
    }

    /// Wants this exit status, and returns the messages.
    #[track_caller]
    pub fn expect(&self, status: i32, line: &str) -> String {
        let output = self.run(line);
        let messages = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(status), "{line}: {messages}");
        messages
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn list(&self, folder: &str) -> String {
        let found = self.run(&format!("cd {folder} && find . -type f | LC_ALL=C sort | cut -c3- | xargs"));
        String::from_utf8(found.stdout).unwrap().trim().into()
    }
}

#[test]
fn a_folder_is_mirrored_and_a_bad_file_stops_nothing_else() {
    let build = Build::with(&[
        ("in/a.ttf", &REGULAR[..500]),
        ("in/b.TTF", REGULAR),
        ("in/sub/c.otf", font_test_data::NOTO_SANS_JP_CFF),
        ("in/d.woff2", &hinted(BOLD, Some(Format::Woff2)).bytes),
        ("in/OFL.txt", b"text"),
        ("in/._b.ttf", b"a resource fork"),
    ]);
    // The second run must not take the first one's outputs for inputs.
    for _ in 0..2 {
        let messages = build.expect(1, "skelhint hint in -o in/out --report reports");
        assert!(messages.contains("in/a.ttf: the font is damaged"), "{messages}");
        assert!(messages.contains("c.otf: converted") && messages.ends_with("1 of 4 files failed\n"));
        assert_eq!(build.list("in/out"), "b.TTF d.woff2 sub/c.ttf");
    }
    assert_eq!(build.list("reports"), "b.json d.woff2.json sub/c.json");
    assert_eq!(build.read("in/out/b.TTF"), hinted(REGULAR, None).bytes);
}

#[test]
fn the_content_tells_the_input_and_the_extension_the_output() {
    let build = Build::with(&[("a.ttf", &hinted(REGULAR, Some(Format::Woff)).bytes), ("b.ttf", BOLD)]);
    build.expect(0, "skelhint hint a.ttf -o x.WOFF2 && skelhint hint a.ttf -o x.bin");
    assert!(build.read("x.WOFF2").starts_with(b"wOF2") && build.read("x.bin").starts_with(b"wOFF"));
    build
        .expect(0, "skelhint hint a.ttf b.ttf --family --format woff2 -o web && skelhint hint b.ttf -o web/");
    assert_eq!(build.list("web"), "a.woff2 b.ttf b.woff2");
}

#[test]
fn a_font_is_chosen_from_a_collection() {
    let build = Build::with(&[("both.ttc", &collection(&[REGULAR, BOLD]))]);
    build.expect(0, "skelhint hint both.ttc#0 both.ttc#1 -o out");
    assert_eq!(build.read("out/both-1.ttf"), hinted(BOLD, None).bytes);
    let report = build.run("skelhint hint both.ttc -o x.ttc --report -").stdout;
    assert_eq!(
        serde_json::from_slice::<serde_json::Value>(&report).unwrap()["fonts"].as_array().unwrap().len(),
        2
    );
}

#[test]
fn pipes_carry_the_font_and_nothing_else() {
    let (build, expected) = (Build::with(&[("a.ttf", REGULAR)]), hinted(REGULAR, None).bytes);
    for line in [
        "cat a.ttf | skelhint hint - -o -",
        "cat a.ttf | skelhint hint /dev/stdin -o /dev/stdout",
        "skelhint hint a.ttf -o /dev/fd/3 3>&1",
        "skelhint hint a.ttf -o - | skelhint dehint - -o - --format woff | skelhint hint - -o - --format ttf",
    ] {
        assert_eq!(build.run(line).stdout, expected, "{line}");
    }
    build.expect(0, "printf old > log; skelhint hint a.ttf -o /dev/stdout >> log");
    assert_eq!(build.read("log"), [b"old", &expected[..]].concat());
}

#[test]
fn an_input_is_replaced_only_when_asked() {
    let cff = font_test_data::NOTO_SANS_JP_CFF;
    let build = Build::with(&[("in/a.ttf", REGULAR), ("c.otf", cff)]);
    build.expect(0, "ln -s in/a.ttf link.ttf");
    for rest in [
        "in/a.ttf -o in/../in/a.ttf",
        "in -o in",
        "in/a.ttf -o link.ttf",
        "in/a.ttf -o b.ttf --report in/a.ttf",
    ] {
        assert!(build.expect(1, &format!("skelhint hint {rest}")).contains("--in-place"));
        assert_eq!(build.read("in/a.ttf"), REGULAR);
    }
    let message = build.expect(1, "skelhint hint --in-place link.ttf c.otf");
    assert!(message.contains("c.otf: ") && message.contains("--format otf keeps them"), "{message}");
    assert_eq!((build.read("in/a.ttf"), build.read("c.otf")), (hinted(REGULAR, None).bytes, cff.to_vec()));
}

#[test]
fn two_fonts_never_go_to_one_file() {
    let build = Build::with(&[("a.otf", BOLD), ("a.ttf", REGULAR)]);
    assert!(
        build.expect(1, "skelhint hint a.otf a.ttf -o out").contains("a.otf: a.ttf also goes to out/a.ttf")
    );
    assert_eq!(build.read("out/a.ttf"), hinted(REGULAR, None).bytes);
}

#[test]
fn an_old_output_survives_a_bad_input_a_failed_write_and_a_kill() {
    let build = Build::with(&[("a.ttf", REGULAR), ("bad.ttf", b"?"), ("out/a.ttf", b"old")]);
    build.expect(1, "skelhint hint bad.ttf -o out/a.ttf");
    // A limit on the size of files fails the write halfway, as a full disk does.
    let messages = build.expect(1, "trap '' XFSZ; ulimit -f 4; skelhint hint a.ttf -o out/a.ttf");
    assert!(messages.contains("out/a.ttf: cannot be written"), "{messages}");
    assert_eq!(build.list("out"), "a.ttf");
    // Unless its signal is ignored, it kills the program there.
    assert!(!build.run("ulimit -c 0; ulimit -f 4; skelhint hint a.ttf -o out/a.ttf").status.success());
    assert_eq!(build.read("out/a.ttf"), b"old");
}

#[test]
fn quiet_prints_errors_only() {
    let build = Build::with(&[("a.otf", font_test_data::NOTO_SANS_JP_CFF), ("r.ttf", &restricted())]);
    assert_eq!(
        build.expect(0, "skelhint hint -q a.otf -o a.ttf && skelhint dehint --quiet a.ttf -o b.ttf"),
        ""
    );
    assert!(build.expect(1, "skelhint hint -q r.ttf -o b.ttf").contains("--ignore-restrictions"));
    build.expect(0, "skelhint hint r.ttf -o b.ttf --ignore-restrictions");
}

#[test]
fn wrong_usage_exits_with_two_and_writes_nothing() {
    let build = Build::with(&[("a.ttf", REGULAR), ("b.ttf", BOLD)]);
    for rest in [
        "a.ttf",
        "a.ttf b.ttf -o c.ttf",
        "a.ttf b.ttf -o -",
        "a.ttf b.ttf -o out --save-plan p",
        "a.ttf -o - --report /dev/stdout",
        "a.ttf -o c.ttf --report ./c.ttf",
        "- --in-place",
    ] {
        build.expect(2, &format!("skelhint hint {rest}"));
    }
    assert_eq!(build.list("."), "a.ttf b.ttf");
}

#[test]
fn completions_know_the_commands_and_options() {
    for shell in ["bash", "zsh", "fish"] {
        let script =
            String::from_utf8(Build::with(&[]).run(&format!("skelhint completions {shell}")).stdout).unwrap();
        assert!(script.contains("dehint") && script.contains("in-place"), "{shell}");
    }
}
