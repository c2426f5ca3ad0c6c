//! ttfautohint's options, in the syntax of `getopt_long_only`, which clap cannot express: long names
//! take one dash or two and may be cut short, and short ones may be run together.

use std::ffi::OsString;

use crate::files::Failure;

pub struct Flag {
    pub short: Option<char>,
    pub long: &'static str,
    /// What its value is called, if it takes one.
    pub value: Option<&'static str>,
    pub help: &'static str,
}

const fn flag(short: char, long: &'static str, value: &'static str, help: &'static str) -> Flag {
    Flag { short: Some(short), long, value: if value.is_empty() { None } else { Some(value) }, help }
}

const IGNORED: &str = "Ignored, with a note";

static FLAGS: [Flag; 30] = [
    flag('a', "stem-width-mode", "S", "By the third letter: n natural, q balanced, s whole stems"),
    flag('c', "composites", "", IGNORED),
    flag('d', "dehint", "", "Only remove the hints"),
    flag('D', "default-script", "S", "Not needed: each script's zones are measured"),
    flag('f', "fallback-script", "S", "Not needed: every glyph is hinted"),
    flag('F', "family-suffix", "S", "Append S to the family's name"),
    flag('G', "hinting-limit", "N", "No hints above N ppem; 0 for no limit [default: 200]"),
    flag('h', "help", "", "Print this text"),
    flag('H', "fallback-stem-width", "N", IGNORED),
    flag('i', "ignore-restrictions", "", "Accept a font whose licence bits restrict it"),
    flag('I', "detailed-info", "", IGNORED),
    flag('l', "hinting-range-min", "N", "Hint from N ppem, if that is under 6"),
    flag('m', "control-file", "FILE", "Apply the point corrections in FILE"),
    flag('n', "no-info", "", "Not needed: the version string gets no note"),
    flag('p', "adjust-subglyphs", "", IGNORED),
    Flag { short: None, ..flag('p', "pre-hinting", "", IGNORED) },
    flag('r', "hinting-range-max", "N", "Not needed: every size up to the limit is fitted"),
    flag('R', "reference", "FILE", "Take the reference lines from this font"),
    flag('s', "symbol", "", "Not needed: a font needs no letters"),
    flag('S', "fallback-scaling", "", IGNORED),
    flag('t', "ttfa-table", "", IGNORED),
    flag('T', "ttfa-info", "", "Print the input's TTFA table"),
    flag('v', "verbose", "", "Tell how many glyphs were hinted"),
    flag('V', "version", "", "Print the version"),
    flag('w', "strong-stem-width", "S", "Whole stems if the letters include D, else balanced"),
    flag('W', "windows-compatibility", "", "Keep ink inside usWinAscent and usWinDescent, whatever it costs"),
    flag('x', "increase-x-height", "N", "The x-height: 0 nearest, up to 14 taller, above that tallest"),
    flag('X', "x-height-snapping-exceptions", "S", "With `-`, round the x-height to the nearest pixel"),
    flag('Z', "reference-index", "N", "The reference's number in its collection [default: 0]"),
    Flag { short: None, ..flag(' ', "debug", "", IGNORED) },
];

/// The options in their order, each with its value or an empty one, and the other arguments.
pub struct CommandLine {
    pub options: Vec<(&'static Flag, OsString)>,
    pub files: Vec<OsString>,
}

pub fn split(arguments: &[OsString]) -> Result<CommandLine, Failure> {
    let (mut line, mut rest) = (CommandLine { options: Vec::new(), files: Vec::new() }, arguments.iter());
    while let Some(argument) = rest.next() {
        if argument == "--" {
            line.files.extend(rest.by_ref().cloned());
        } else if argument == "-" || !argument.as_encoded_bytes().starts_with(b"-") {
            line.files.push(argument.clone());
        } else {
            let advice = || Failure(format!("{} is not Unicode; give its value apart", argument.display()));
            for (flag, attached) in flags_in(argument.to_str().ok_or_else(advice)?)? {
                let value = match (flag.value, attached) {
                    (None, None) => Some(OsString::new()),
                    (None, Some(_)) => return Err(Failure(format!("--{} takes no value", flag.long))),
                    (Some(_), attached) => attached.or_else(|| rest.next().cloned()),
                };
                line.options
                    .push((flag, value.ok_or_else(|| Failure(format!("--{} needs a value", flag.long)))?));
            }
        }
    }
    Ok(line)
}

fn short(letter: char) -> Option<&'static Flag> {
    FLAGS.iter().find(|flag| flag.short == Some(letter))
}

/// The options that one argument holds, with any value that is attached.
fn flags_in(argument: &str) -> Result<Vec<(&'static Flag, Option<OsString>)>, Failure> {
    let unknown = || Failure(format!("unknown option {argument}; --help lists them"));
    let has_two_dashes = argument.starts_with("--");
    let body = &argument[1 + usize::from(has_two_dashes)..];
    let (name, value) = body.split_once('=').map_or((body, None), |(name, value)| (name, Some(value.into())));
    let is_short = !has_two_dashes && name.parse().ok().and_then(short).is_some();
    if !is_short && !name.is_empty() {
        // A whole name is never ambiguous, though it may begin another.
        let is_whole = FLAGS.iter().any(|flag| flag.long == name);
        let is_meant = |flag: &&Flag| if is_whole { flag.long == name } else { flag.long.starts_with(name) };
        match FLAGS.iter().filter(is_meant).collect::<Vec<_>>()[..] {
            [] => {}
            [flag] => return Ok(vec![(flag, value)]),
            ref several => {
                let names: Vec<_> = several.iter().map(|flag| flag.long).collect();
                return Err(Failure(format!("{argument} could mean --{}", names.join(" or --"))));
            }
        }
    }
    if has_two_dashes {
        return Err(unknown());
    }
    let (mut flags, mut letters) = (Vec::new(), body.chars());
    while let Some(letter) = letters.next() {
        let (flag, rest) = (short(letter).ok_or_else(unknown)?, letters.as_str());
        if flag.value.is_some() && !rest.is_empty() {
            flags.push((flag, Some(rest.strip_prefix('=').unwrap_or(rest).into())));
            break;
        }
        flags.push((flag, None));
    }
    Ok(flags)
}

pub fn help() -> String {
    let mut text = String::from(
        "Usage: ttfautohint [OPTION]... [IN [OUT]]\n\n\
         Hint a TrueType font with skelhint, from ttfautohint's command line.\n\
         Without OUT the font goes to standard output; without IN it comes from standard input.\n\nOptions:",
    );
    for flag in &FLAGS {
        let short = flag.short.map(|letter| format!("-{letter},")).unwrap_or_default();
        let long = flag.value.map_or(flag.long.to_owned(), |value| format!("{}={value}", flag.long));
        text += &format!("\n  {short:3} --{long:31} {}", flag.help);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_whole_name_means_its_own_option() {
        for flag in &FLAGS {
            let found = flags_in(&format!("--{}", flag.long)).map(|found| found[0].0.long);
            assert_eq!(found.ok(), Some(flag.long));
        }
    }
}
