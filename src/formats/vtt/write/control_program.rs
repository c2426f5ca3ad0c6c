//! A plan's settings and controls as a control program. Each control keeps its number.

use super::comment;
use crate::bytecode::vtt::Routine;
use crate::formats::vtt::{LARGEST_SIZE, SIGNATURE};
use crate::plan::rules::ZONE_CUT_IN;
use crate::plan::{ControlKind, Plan};
use crate::units::Ppem;

/// The compiler's limit for `InstructionsOn`.
const LARGEST_HINTED: Ppem = Ppem(2047);
/// Visual TrueType's own function that rounds a height.
const ROUND_HEIGHT: i32 = 89;

pub fn text(plan: &Plan) -> String {
    let sizes = &plan.settings.sizes;
    let [smallest, largest] = [sizes.start(), sizes.end()].map(|size| (*size).clamp(Ppem(1), LARGEST_HINTED));
    let mut text = format!(
        "{SIGNATURE}\n\n\
         InstructionsOn @{smallest}..{largest}\n\
         DropOutCtrlOff @{LARGEST_SIZE}\n\
         CvtCutIn = {}\n\
         ClearTypeCtrl = 0\n\
         LinearAdvanceWidths = 0\n\n\
         /* The functions need this call. The scan type keeps thin stubs. */\n\
         ASM(\"CALL[], {}\")\n\
         ASM(\"SCANTYPE[], 4\")\n",
        ZONE_CUT_IN.get(),
        Routine::Prepare as i32,
    );
    let (mut heights, mut overshoots, mut lengths) = (String::new(), String::new(), String::new());
    let units = |value: i32| value.clamp(i16::MIN.into(), i16::MAX.into());
    for (number, control) in plan.controls.iter().enumerate() {
        let (value, name) = (units(control.value.0), comment(&control.name));
        let height =
            |function: i32| format!("  {number}: {value} {name}\n  ASM(\"CALL[], {number}, {function}\")\n");
        match control.kind {
            ControlKind::Height => heights += &height(ROUND_HEIGHT),
            ControlKind::XHeight => heights += &height(Routine::RoundXHeight as i32),
            ControlKind::Relative { parent, apart_from } => {
                let offset = units(value - units(plan.controls[parent.index()].value.0));
                let apart_from = apart_from.clamp(Ppem(1), LARGEST_SIZE);
                overshoots += &format!("  {number}: {offset} ~ {parent} @{apart_from} {name}\n");
            }
            ControlKind::Length => lengths += &format!("  {number}: {value} {name}\n"),
        }
    }
    let sections = [
        ("Grey Y SquareHeight", heights),
        ("Grey Y RoundHeight", overshoots),
        ("AnyColor AnyDirection Distance", lengths),
    ];
    for (labels, entries) in sections.iter().filter(|(_, entries)| !entries.is_empty()) {
        text += &format!("\nAnyGroup {labels}\n{entries}");
    }
    text
}
