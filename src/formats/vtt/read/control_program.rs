//! The syntax of the control program.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::scanner::{Fault, Scanner, folded};
use crate::plan::Modes;
use crate::units::{Pixels, Ppem, Units};

const GROUPS: [&str; 5] = ["anygroup", "uppercase", "lowercase", "figure", "other"];

#[derive(Default)]
pub struct ControlProgram {
    pub entries: BTreeMap<u16, Entry>,
    pub sizes: Option<RangeInclusive<Ppem>>,
}

pub struct Entry {
    /// An overshoot's value includes its parent's.
    pub value: Units,
    /// The entry that this one equals below a size.
    pub parent: Option<(u16, Ppem)>,
    pub deltas: Vec<Delta>,
    pub group: String,
    pub remark: String,
}

#[derive(Clone, Copy)]
pub struct Delta {
    pub ppem: Ppem,
    pub modes: Modes,
    pub amount: Pixels,
}

pub fn parse(text: &str) -> Result<ControlProgram, Fault> {
    let (mut scanner, mut program) = (Scanner::new(text)?, ControlProgram::default());
    let mut groups = GROUPS.map(String::from).to_vec();
    let (mut group, mut last) = (groups[0].clone(), None);
    while let Some(next) = scanner.peek() {
        let at = scanner.at;
        if next.is_ascii_digit() {
            let number = scanner.whole()?;
            if program.entries.insert(number, entry(&mut scanner, &program, &group)?).is_some() {
                return Err(Fault::new(at, format_args!("control value {number} is defined twice")));
            }
            last = Some(number);
            continue;
        }
        let word = folded(scanner.word()?);
        match word.as_str() {
            "delta" | "bdelta" | "gdelta" => {
                let entry = last.and_then(|number| program.entries.get_mut(&number));
                let entry = entry.ok_or_else(|| Fault::new(at, "this delta follows no control value"))?;
                deltas(&mut scanner, &word, entry)?;
            }
            "asm" => {
                scanner.expect("(")?;
                scanner.quoted()?;
                scanner.expect(")")?;
            }
            "group" | "category" | "color" | "direction" => {
                let declared = folded(scanner.word()?);
                groups.extend((word == "group").then_some(declared));
                if scanner.peek() == Some('"') {
                    scanner.quoted()?;
                }
            }
            "instructionson" => {
                scanner.expect("@")?;
                let sizes = scanner.range()?;
                program.sizes = Some(Ppem(*sizes.start())..=Ppem(*sizes.end()));
            }
            _ if groups.contains(&word) => group = word,
            _ => setting(&mut scanner)?,
        }
    }
    Ok(program)
}

fn entry(scanner: &mut Scanner, program: &ControlProgram, group: &str) -> Result<Entry, Fault> {
    scanner.expect(":")?;
    let (value_at, mut value, mut parent) = (scanner.at, Units::nearest(scanner.number()?), None);
    let is_overshoot = scanner.take("~")?;
    if is_overshoot || scanner.take("=")? {
        let (at, number) = (scanner.at, scanner.whole()?);
        let known = program.entries.get(&number).ok_or_else(|| {
            Fault::new(at, format_args!("control value {number} must be defined before its children"))
        })?;
        value.0 += if is_overshoot { known.value.0 } else { 0 };
        scanner.expect("@")?;
        parent = Some((number, Ppem(scanner.whole()?)));
    }
    if i16::try_from(value.0).is_err() {
        return Err(Fault::new(value_at, "this value does not fit in the control value table"));
    }
    Ok(Entry { value, parent, deltas: Vec::new(), group: group.into(), remark: scanner.remark.into() })
}

fn deltas(scanner: &mut Scanner, word: &str, entry: &mut Entry) -> Result<(), Fault> {
    let modes = match word {
        "bdelta" => Modes::Mono,
        "gdelta" => Modes::Smooth,
        _ => Modes::Both,
    };
    scanner.expect("(")?;
    loop {
        let pixels = scanner.number()?;
        scanner.expect("@")?;
        entry.deltas.extend(scanner.deltas(pixels)?.into_iter().map(|(ppem, amount)| Delta {
            ppem,
            modes,
            amount,
        }));
        if !scanner.take(",")? {
            break;
        }
    }
    scanner.expect(")")?;
    if entry.remark.is_empty() {
        entry.remark = scanner.remark.into();
    }
    Ok(())
}

/// Passes over what follows a setting's name, as in `CvtCutIn = 2, 0@100`. Nothing follows a label.
fn setting(scanner: &mut Scanner) -> Result<(), Fault> {
    while scanner.take("=")? || scanner.take("@")? || scanner.take(",")? {
        scanner.number()?;
    }
    Ok(())
}
