//! Input past a limit is refused by a program that has little memory and time to spend on it.

use skelhint::Format;

use crate::cli::builds::Build;
use crate::common::tiny_font::{rectangle, simple};
use crate::font::containers::fonts::{REGULAR, collection, with_word};
use crate::font::containers::hinted;
use crate::fuzz::targets::fonts::redrawn;

/// A gibibyte of address space, and five seconds of processor time.
const CAPS: &str = "ulimit -v 1048576; ulimit -t 5; export RAYON_NUM_THREADS=1";
const MEBIBYTE: usize = 1 << 20;

/// `command` finds the input in `input`, and a sound font in `font.ttf`.
#[track_caller]
fn assert_refused(command: &str, input: impl AsRef<[u8]>, words: &str) {
    let build = Build::with(&[("font.ttf", REGULAR), ("input", input.as_ref())]);
    let message = build.expect(1, &format!("{CAPS}; skelhint {command}"));
    assert!(message.contains("input") && message.contains(words), "{message}");
}

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn fonts() {
    let [woff, woff2] = [Format::Woff, Format::Woff2].map(|format| hinted(REGULAR, Some(format)).bytes);
    let counts = [
        (woff, 56, "256 MiB"),
        (woff2, 16, "MiB"),
        (collection(&[REGULAR]), 8, "1024"),
        (REGULAR.into(), 4, "512"),
    ];
    for (mut file, at, limit) in counts {
        file[at..at + 4].fill(0xFF);
        assert_refused("hint input -o out.ttf", file, limit);
    }
}

#[test]
fn polish_passes_over_glyphs_that_span_hundreds_of_ems() {
    let far_apart = [-16_000, 16_000].map(|at| rectangle([at, at + 20], [at, at + 20]));
    let font = with_word(&redrawn(|_| simple(&far_apart, &[])), b"head", 18, 100);
    let commands = "skelhint hint in.ttf -o plain.ttf && skelhint hint in.ttf -o polished.ttf --polish";
    let build = Build::with(&[("in.ttf", &font)]);
    build.expect(0, &format!("{CAPS}; {commands}"));
    assert_eq!(build.read("polished.ttf"), build.read("plain.ttf"));
}

#[test]
fn letters_that_are_dozens_of_ems_tall_are_not_measured() {
    let font = with_word(&redrawn(|_| simple(&[rectangle([0, 1200], [0, 1200])], &[])), b"head", 18, 16);
    let build = Build::with(&[("in.ttf", &font)]);
    build.expect(
        0,
        &format!(
            "{CAPS}; skelhint hint in.ttf -o out.ttf --method best && skelhint check out.ttf --mode mono"
        ),
    );
}

#[test]
fn plans() {
    for (body, limit) in [
        (numbered(100_000, |number| format!("control c{number} = length 80\n")), "4096 control values"),
        ("glyph H\n".to_owned() + &"y delta 2 by 1 at 1-2000\n".repeat(100_000), "1000000"),
        ("fix x-height raise at 12\n".repeat(100_000), "1000 fixes"),
    ] {
        assert_refused("hint font.ttf -o out.ttf --plan input", format!("skelhint plan 2\n{body}"), limit);
    }
}

const WITH_MODELS: &str = "hint font.ttf -o out.ttf --method model --models input";

#[test]
fn models() {
    for (body, limit) in [
        ("a\n".repeat(16 * MEBIBYTE), "expected a statement"),
        ("model A\n".to_owned() + &"outer stem: a6 S a0 N\n".repeat(10_000), "12 contours"),
        (format!("model A\nouter stem: {}", "a6 S a0 N ".repeat(10_000)), "128 points"),
    ] {
        assert_refused(WITH_MODELS, format!("skelhint-models 1\n{body}"), limit);
    }
}

/// The first release set no limit on their number, so there can be none.
#[test]
fn many_models_with_many_shared_hints_open_within_the_caps() {
    let models = numbered(30_000, |number| format!("model Ж.v{number}\nouter stem: a6 S a0 E b0 N b6 W\n"));
    let file = format!("skelhint-models 1\n{}{models}", "hint width stem\n".repeat(50_000));
    let build = Build::with(&[("font.ttf", REGULAR), ("input", file.as_bytes())]);
    build.expect(0, &format!("{CAPS}; skelhint {WITH_MODELS}"));
}

#[test]
fn control_files() {
    let command = "ttfautohint --control-file=input font.ttf out.ttf";
    assert_refused(command, "a;".repeat(5 * MEBIBYTE), "8 MiB");
    assert_refused(command, "H touch 0-11 yshift 1 @ 6-53\n".repeat(10_000), "a file 1000000");
}

#[test]
fn ink() {
    let prefixes = numbered(3000, |number| format!(" xmlns:a{number}='u'"));
    for (body, limit) in [
        (" ".repeat(32 * MEBIBYTE), "32 MiB"),
        ("<g>".repeat(100_000) + &"</g>".repeat(100_000), "limit of 64"),
        ("<g/>".repeat(2_000_000), "2000000 XML nodes"),
        (format!("<g{prefixes}>{}</g>", "<g xmlns:b='v'/>".repeat(300_000)), "64 XML namespaces"),
    ] {
        assert_refused("pen input -o out.ttf", format!("<ink>{body}</ink>"), limit);
    }
}
