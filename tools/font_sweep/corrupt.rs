//! Hints damaged fonts over an existing output, and watches for crashes, hangs and losses.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{fs, io};

use skelhint::{FileOptions, Format};

use crate::common::debian;
use crate::damage::damaged;
use crate::packages::fonts_in;
use crate::program::{ADDRESS_SPACE, Program, SECONDS, describe};

/// The first font of each is damaged: TrueType with and without hints and composites, and CFF.
const PACKAGES: [&str; 7] = [
    "fonts-ocr-a",
    "fonts-humor-sans",
    "fonts-lao",
    "fonts-lohit-taml",
    "fonts-kacst-one",
    "fonts-dancingscript",
    "fonts-tlwg-garuda-ttf",
];
const PRECIOUS: &[u8] = b"the output of an earlier build";

/// Returns the number of copies that showed a fault. Those stay in `folder`.
pub fn sweep(program: &Program, folder: &Path, seeds: Range<u64>) -> io::Result<usize> {
    fs::create_dir_all(folder)?;
    let originals = originals()?;
    let (mut hinted, mut refused, mut faults, mut longest) = (0, 0, 0, Duration::ZERO);
    for seed in seeds.clone() {
        let input = folder.join(format!("{seed}.bin"));
        fs::write(&input, damaged(&originals[seed as usize % originals.len()], seed))?;
        // Mostly the quickest format to write, but the others meet damaged tables too.
        let extension = ["woff2", "woff", "ttc"].get(seed as usize % 13).unwrap_or(&"ttf");
        let started = Instant::now();
        match try_copy(program, &input, folder.join("output").with_extension(extension))? {
            Ok(true) => hinted += 1,
            Ok(false) => refused += 1,
            Err(fault) => {
                faults += 1;
                println!("FAULT {} to .{extension}: {fault}", input.display());
                continue;
            }
        }
        longest = longest.max(started.elapsed());
        fs::remove_file(input)?;
    }
    println!(
        "{} copies under {SECONDS} s and {} GB: {hinted} hinted, {refused} refused, {faults} faults; longest {longest:.1?}",
        seeds.count(),
        ADDRESS_SPACE / 1_000_000_000
    );
    Ok(faults)
}

/// The packages' fonts, and one of them in each container.
fn originals() -> io::Result<Vec<Vec<u8>>> {
    let first = |package: &str| match fonts_in(&debian::unpacked(package)?)?.first() {
        Some(font) => fs::read(font),
        None => Err(io::Error::other(format!("{package} has no fonts"))),
    };
    let mut fonts = PACKAGES.into_iter().map(first).collect::<io::Result<Vec<_>>>()?;
    for format in [Format::Ttc, Format::Woff, Format::Woff2] {
        let mut options = FileOptions::default();
        (options.format, options.ignore_restrictions) = (Some(format), true);
        fonts.push(skelhint::dehint(&fonts[2], options, None).map_err(io::Error::other)?.bytes);
    }
    Ok(fonts)
}

/// Whether the copy was hinted, or else what went wrong.
fn try_copy(program: &Program, input: &Path, output: PathBuf) -> io::Result<Result<bool, String>> {
    fs::write(&output, PRECIOUS)?;
    let run =
        program.limited().args(["hint", "--ignore-restrictions", "-o"]).arg(&output).arg(input).output()?;
    let (message, left) = (String::from_utf8_lossy(&run.stderr), fs::read(&output).unwrap_or_default());
    let fault = match run.status.code() {
        _ if message.contains("panicked") => "it panicked",
        Some(0) if skelhint::to_truetype(&left, 0).is_ok() => return Ok(Ok(true)),
        Some(0) => "the output is not a font",
        Some(1) if left != PRECIOUS => "the old output was lost",
        Some(1) if message.contains(&*input.to_string_lossy()) => return Ok(Ok(false)),
        Some(1) => "the error does not name the file",
        _ => "it crashed or ran out of time",
    };
    Ok(Err(format!("{fault}: {}", describe(&run))))
}
