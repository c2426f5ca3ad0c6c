//! `check` tells where text changes its weight from one size to the next.

use std::process::Command;

use skelhint::{CheckOptions, Mode, Options, Stems};

use crate::common::tiny_font::{TinyFont, rectangle, simple};

/// A bar that is 1.56 pixels thick at 20 ppem, and 1.64 at 21.
fn bar(stems: Stems) -> Vec<u8> {
    let mut options = Options::default();
    options.stems = stems;
    let font = TinyFont::new([simple(&[rectangle([50, 650], [0, 80])], &[])]).build();
    skelhint::hint(&font, &options).unwrap().font
}

fn jumps(font: &[u8], sizes: &[u16], mode: Mode) -> Vec<([u16; 2], [f64; 2])> {
    let mut options = CheckOptions::default();
    (options.sizes, options.modes) = (sizes.into(), vec![mode]);
    skelhint::check(font, &options).unwrap().jumps.iter().map(|jump| (jump.sizes, jump.ink)).collect()
}

#[test]
fn a_bar_that_doubles_is_a_jump_between_neighbouring_sizes_in_smooth_text() {
    let (whole, sizes) = (bar(Stems::Whole), Vec::from_iter(14..=28));
    assert_eq!(jumps(&whole, &sizes, Mode::Smooth), [([20, 21], [0.64, 1.22])]);
    assert_eq!(jumps(&whole, &[20, 22], Mode::Smooth), []);
    assert_eq!(jumps(&whole, &sizes, Mode::Mono), []);
    assert_eq!(jumps(&bar(Stems::Natural), &sizes, Mode::Smooth), []);
}

#[test]
fn the_command_prints_jumps_and_does_not_fail() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bar.ttf"), bar(Stems::Whole)).unwrap();
    let printed = |flags: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_skelhint"));
        let run = command.current_dir(&folder).args(["check", "bar.ttf", "--ppem=19-22"]).args(flags);
        let run = run.output().unwrap();
        assert!(run.status.success());
        String::from_utf8(run.stdout).unwrap()
    };
    let text = printed(&[]);
    assert!(
        text.contains("colour jumps in smooth:\n  64% of the drawn ink at 20 ppem, and 122% at 21\n"),
        "{text}"
    );
    let report: serde_json::Value = serde_json::from_str(&printed(&["--json"])).unwrap();
    assert_eq!(
        report["jumps"],
        serde_json::json!([{"mode": "smooth", "sizes": [20, 21], "ink": [0.64, 1.22]}])
    );
}
