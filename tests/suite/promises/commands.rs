//! Every command, flag and value of each release is still accepted.
//!
//! The parser is asked, not the help text, so a flag may live on as a hidden alias.

use std::process::Command;

use super::record::{FIRST, SECOND};

/// The parser judges the words in their order, and a last `--help` keeps the command from running.
fn is_accepted(words: &str) -> bool {
    let mut command = Command::new(env!("CARGO_BIN_EXE_skelhint"));
    command.args(words.split_whitespace()).arg("--help").output().unwrap().status.success()
}

/// The command lines that one line of `commands.txt` stands for.
fn uses(command: &str, line: &str) -> Vec<String> {
    let Some((names, values)) = line.split_once('=') else {
        return line.split_whitespace().map(|switch| format!("{command} {switch}")).collect();
    };
    let (names, times) = names.strip_suffix('+').map_or((names, 1), |names| (names, 2));
    let mut uses = Vec::new();
    for name in names.split_whitespace() {
        for value in values.split_whitespace() {
            // Only a flag that takes a value accepts one after an equals sign.
            let word = if name.starts_with('-') { format!(" {name}={value}") } else { format!(" {value}") };
            uses.push(format!("{command}{}", word.repeat(times)));
        }
    }
    uses
}

#[test]
fn every_command_flag_and_value_is_accepted() {
    let recorded = [FIRST, SECOND].map(|release| release.read("commands.txt")).concat();
    let (mut command, mut all) = ("", Vec::new());
    for line in recorded.lines().filter(|line| !line.starts_with('#')) {
        match line.strip_prefix("skelhint") {
            Some(name) => command = name,
            None => all.extend(uses(command, line)),
        }
    }
    assert!(!all.is_empty());
    all.retain(|words| !is_accepted(words));
    assert!(all.is_empty(), "these are now refused: {all:#?}");
}

#[test]
fn a_last_help_flag_hides_no_wrong_usage() {
    let wrong = [
        "no-such-command",
        "hint --no-such-flag",
        "hint --rules=no-such-value",
        "hint --rules",
        "hint --rules=full --rules=full",
        "hint --polish=yes",
        "check a.ttf a.ttf",
        "completions no-such-shell",
        "ttfautohint --no-such-flag",
        "ttfautohint --hinting-limit",
        "ttfautohint --stem-width-mode=xyz",
        "ttfautohint --dehint=yes",
    ];
    for words in wrong {
        assert!(!is_accepted(words), "{words}");
    }
}
