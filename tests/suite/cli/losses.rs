//! Nothing that a user wrote is lost in silence.

use super::builds::Build;
use crate::methods::hinting::REGULAR;

const STALE: &[u8] = b"skelhint plan 2
control latn.bar.138 = length 90
glyph H outline 00000000
glyph gone outline 00000000
fix e stroke 260 2700 lower at 18
fix x-height raise at 14
";

fn errors(build: &Build, line: &str) -> (Option<i32>, String) {
    let output = build.run(line);
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn each_unused_line_is_told_even_quietly_and_fails_a_strict_build() {
    let build = Build::with(&[("in.ttf", REGULAR), ("p", STALE)]);
    let lines = [
        "p:2: control latn.bar.138 is not used: no hint names it",
        "p:3: the block of glyph H is not used: its outline has changed",
        "p:4: the block of glyph gone is not used: the font no longer has it",
        "p:5: this fix is not used: e has no horizontal stroke near 260 2700",
    ];
    let (status, told) =
        errors(&build, "skelhint hint in.ttf -o out.ttf --plan p --strict || test -e out.ttf");
    assert_eq!((status, Vec::from_iter(told.lines().skip(1))), (Some(1), lines.into()));
    assert_eq!(errors(&build, "skelhint hint in.ttf -o out.ttf --plan p --strict").0, Some(1));
    let quiet = errors(&build, "skelhint hint in.ttf -o out.ttf --plan p -q");
    assert_eq!(quiet, (Some(0), lines.map(|line| format!("in.ttf: {line}\n")).concat()));
}

#[test]
fn no_output_replaces_an_input_of_another_kind() {
    let (plan, models) = (&b"skelhint plan 2\n# mine\n"[..], &b"skelhint-models 1\n"[..]);
    let ink = include_bytes!("../../../samples/hand.inkml");
    let files = [("p", plan), ("m", models), ("c", b"# none\n"), ("ink", ink), ("d/compare.txt", models)];
    let build = Build::with(&[&files[..], &[("in.ttf", REGULAR)]].concat());
    for line in [
        "skelhint hint in.ttf --plan p -o p",
        "skelhint hint in.ttf --plan p -o new --report ./p",
        "ln -s p link; skelhint hint in.ttf --plan p -o link",
        "skelhint hint in.ttf --models m -o out.ttf --report new --save-plan m",
        "skelhint inspect in.ttf --char H --plan p -o p",
        "skelhint ttfautohint -m c in.ttf c",
        "skelhint pen ink --method skeleton -o ink",
        "skelhint compare in.ttf --only H --ppem 12 --models d/compare.txt -o d",
    ] {
        let (status, told) = errors(&build, line);
        assert!(status == Some(1) && told.contains("is an input"), "{line}: {told}");
    }
    for (name, bytes) in files {
        assert!(build.run(&format!("cat {name}")).stdout == bytes, "{name}");
    }
    assert_eq!(build.run("ls new d").stdout, b"d:\ncompare.txt\n");
    assert_eq!(errors(&build, "skelhint hint in.ttf -o out.ttf --plan p --save-plan p").0, Some(0));
}

#[test]
fn files_are_read_as_people_save_and_type_them() {
    let build = Build::with(&[
        ("in.ttf", REGULAR),
        ("clean", b"skelhint plan 2\nglyph H\ny anchor 3 between 0 1\nfix eacute stroke 260 270 lower at 9-12"),
        ("typed", b"Skelhint Plan 2 # caf\xE9\r\nGLYPH H\r\nY Anchor 3 Between 0 1\r\nFix \x93\xE9\x94 Stroke (260.4, 270) Lower at 9\x9612 ppem\r\n\x1A"),
        ("old", b"Skelhint Plan 1\n# \xA9"),
        ("models", b"Skelhint-Models 1\n# \xA9"),
    ]);
    let font = |flags: &str| build.run(&format!("skelhint hint in.ttf -o - --strict {flags}")).stdout;
    let (clean, usual) = (font("--plan clean"), font("--plan old"));
    assert!(!usual.is_empty() && clean != usual && !clean.is_empty() && clean == font("--plan typed"));
    assert!(!font("--method model --models models").is_empty());
}
