use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::*;
use crate::bytecode::{Body, Compiler};
use crate::engine::interpreter::{Mode, Size};
use crate::font::vtt_sources::{GlyphSource, Sources, StoredSources};
use crate::plan::{ControlKind, Exception, Freedom, Hint, Modes, Place};
use crate::units::{CvtId, GlyphId, Pixels, PointId, Units};

const CONTROLS: &str = r#"GROUP Greek InstructionsOn @9..80 CvtCutIn = 2, 0@100
UpperCase Grey Y SquareHeight
  2: 1493 /* cap height */ Delta(1@12)
  ASM("CALL[], 2, 89 /* not a comment")
  3: 27 ~ 2 @40 /* cap /* nested */ overshoot */
  4: 1500 = 3 @30
  8: 0
Greek Black Distance
  40: 170 /* 12x */
  41: 180 = 40 @90
  42: 250 = 40 @14 BDelta(-1@15)"#;

/// DejaVu's H runs clockwise from its top left corner. Its bar has 2 and 3 above, 8 and 9 below.
fn font() -> Font<'static> {
    Font::new(dejavu::sans::regular()).unwrap()
}

fn id(character: char) -> GlyphId {
    font().glyph_for(character).unwrap()
}

/// Reads a font in which I has sound sources, and `character` has `talk`.
fn read_bytes(character: char, talk: &[u8], control_program: &[u8]) -> Result<Lifted, Error> {
    let mut texts = vec![&[][..]; id('z').index()];
    texts[id('I').index()] = b"YAnchor(0) Smooth()";
    texts[id(character).index()] = talk;
    read::read(&font(), &StoredSources { talk: texts, control_program })
}

fn read_h(talk: &str) -> (GlyphPlan, Lifted) {
    let lifted = read_bytes('H', talk.as_bytes(), CONTROLS.as_bytes()).unwrap();
    (lifted.plan.glyphs[id('H').index()].clone(), lifted)
}

fn warnings(talk: &str) -> Vec<String> {
    read_h(talk).1.warnings.iter().map(|(_, error)| error.to_string()).collect()
}

fn compiled(font: &Font, plan: &Plan) -> Vec<u8> {
    let compiler = Compiler::new(font, &plan.settings, &plan.controls);
    let program = |(id, plan)| compiler.glyph(plan, (&font.shape(id).unwrap()).into()).unwrap();
    font.with_hints(&compiler.programs(font.glyph_ids().zip(&plan.glyphs).map(program).collect()), None)
        .unwrap()
}

#[test]
fn statements_become_hints() {
    let (plan, lifted) = read_h(
        "y_anchor(11,8); YInterpolate(11,9,0) ResYAnchor(9) YLink(9,2,41) YDist(2,0) YDist(0,1,>=(1,@20,2))
         YShift(0,4,5) ResXIPDist||(12,1,0,13) XNoRound(4) XDist/(1:0>1,4^5) Smooth()",
    );
    let p = PointId;
    let y = [
        Hint::Zone { point: p(11), height: CvtId(0) },
        Hint::Anchor { point: p(9), place: Place::Between(p(11), p(0)) },
        Hint::Link { parent: p(9), child: p(2), width: Some(CvtId(1)) },
        Hint::Distance { parent: p(2), child: p(0), length: None },
        Hint::Link { parent: p(0), child: p(1), width: None },
        Hint::Shift { parent: p(0), child: p(4) },
        Hint::Shift { parent: p(0), child: p(5) },
    ];
    let x = [
        Hint::Disc { low: p(0), high: p(1), width: None, place: Place::Between(p(12), p(13)) },
        Hint::Shift { parent: p(1), child: p(4) },
    ];
    assert_eq!((&plan.hints.y[..], &plan.hints.x[..]), (&y[..], &x[..]));
    assert!(lifted.warnings.is_empty());
    assert_eq!(lifted.plan.settings.sizes, Ppem(9)..=Ppem(80));
}

#[test]
fn controls_keep_their_names_and_inheritance() {
    let (_, lifted) = read_h("YAnchor(0,3) YAnchor(1,4) YLink(9,2,41) YLink(8,3,42)");
    let controls: Vec<_> = lifted.plan.controls.iter().map(|one| (&*one.name, one.value, one.kind)).collect();
    let below = |size| ControlKind::Relative { parent: CvtId(0), apart_from: Ppem(size) };
    let expected = [
        ("cap-height", Units(1493), ControlKind::Height),
        ("cap-nested-overshoot", Units(1520), below(40)),
        ("uppercase-height-4", Units(1500), below(30)),
        ("greek-length-40", Units(170), ControlKind::Length),
        ("greek-length-42", Units(250), ControlKind::Length),
    ];
    assert_eq!(controls, expected);
}

#[test]
fn deltas_stay_apart_from_the_hints_that_hold_at_every_size() {
    let (plan, _) = read_h("YAnchor(0,3) YLink(2,9,42) XDelta(1,1/2@9..10;14) Smooth() YGDelta(3,-1@11)");
    let delta = |point, size, modes, pixels| Hint::Delta {
        point: PointId(point),
        ppem: Ppem(size),
        modes,
        amount: Pixels::new(pixels),
    };
    assert_eq!(plan.hints.y[1], delta(0, 12, Modes::Both, 1.0), "the overshoot follows its parent");
    assert_eq!(plan.hints.y[3], delta(9, 15, Modes::Mono, 1.0), "a link that runs down shrinks upwards");
    assert_eq!(plan.hints.x, [9, 10, 14].map(|size| delta(1, size, Modes::Both, 0.5)));
    let last = Exception { point: PointId(3), ppem: Ppem(11), modes: Modes::Smooth, amount: -Pixels::ONE };
    assert_eq!(plan.exceptions.y, [last]);
}

#[test]
fn a_diagonal_s_sides_do_not_cross() {
    // The slash has 0 and 1 at its top, 2 and 3 at its foot.
    for talk in ["Diagonal><(0,1,2,3,40)", "Diagonal>>(0,1,3,2,40,@50)"] {
        let lifted = read_bytes('/', talk.as_bytes(), CONTROLS.as_bytes()).unwrap();
        let diagonal = lifted.plan.glyphs[id('/').index()].diagonals[0];
        let sides = [diagonal.leading, diagonal.trailing].map(|side| side.map(|corner| corner.point.0));
        assert_eq!((sides, diagonal.axis), ([[0, 3], [1, 2]], Axis::X));
        assert_eq!(diagonal.leading.map(|corner| corner.freedom), [Freedom::Fixed; 2]);
    }
}

#[test]
fn a_fault_is_located_and_costs_one_glyph() {
    let cases = [
        ("YAnchor(0)\r  YAnker(1)", "2:3: `YAnker` is not a statement of VTT Talk"),
        ("/* é */ YShift(0,14)", "1:18: there is no point 14: the last is 13"),
        ("YAnchor(0,7)", "1:11: the control program defines no value 7"),
        ("YAnchor(0 1)", "1:11: expected `,` or `)`, found `1`"),
        ("YDist(0)", "1:1: `YDist` does not take these arguments"),
        ("YDelta(0,1/0@9)", "1:10: this number is too large"),
        ("Smooth() /* /* */", "1:10: this comment never ends"),
    ];
    for (talk, message) in cases {
        assert_eq!(warnings(talk), [format!("the VTT Talk of glyph H:{message}")]);
        let (plan, lifted) = read_h(talk);
        assert!(plan.is_empty() && !lifted.plan.glyphs[id('I').index()].is_empty());
    }
    let error = read_bytes('H', b"", b"1: 5\r\n2: 6 = 3 @9").err().unwrap();
    assert_eq!(
        error.to_string(),
        "the control program:2:8: control value 3 must be defined before its children"
    );
}

#[test]
fn a_statement_without_a_hint_costs_only_itself() {
    let talk = "YAnchor(0) YMove(1/2,0) Call(1,0,1,164) YAnchor(11) Quit() anything";
    assert_eq!(read_h(talk).0.len(), 2);
    assert_eq!(warnings(talk).len(), 2);
}

#[test]
fn encodings_and_line_ends_read_alike() {
    let talk = "/* é */\nYAnchor(0,2)\nYDist(9,2)\n";
    let forms: [Vec<u8>; 4] = [
        format!("\u{feff}{}", talk.replace('\n', "\r\n")).into(),
        talk.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        talk.chars().map(|latin| latin as u8).collect(),
        format!("{}\0", talk.replace('\n', "\r")).into(),
    ];
    for bytes in forms {
        assert_eq!(read_bytes('H', &bytes, CONTROLS.as_bytes()).unwrap().plan, read_h(talk).1.plan);
    }
}

#[test]
fn long_texts_are_stored_and_found_again() {
    let font = Font::new(include_bytes!("../../../samples/SkelSans-Regular.ttf")).unwrap();
    let long = |letter: &str| letter.repeat(40_000);
    let mut glyphs: Vec<_> = font.glyph_ids().map(|_| GlyphSource::default()).collect();
    (glyphs[0].talk, glyphs[1].talk) = (long("a"), "b\nc".into());
    glyphs.last_mut().unwrap().talk = long("d");
    let mut programs =
        Compiler::new(&font, &read_h("").1.plan.settings, &[])
            .programs(vec![Default::default(); glyphs.len()]);
    programs.tables =
        Sources { glyphs, control_program: long("e"), font_program: long("f") }.tables().unwrap();
    let bytes = font.with_hints(&programs, None).unwrap();
    let stored = Font::new(&bytes).unwrap().vtt_sources().unwrap().unwrap();
    let found = [stored.talk[0], stored.talk[1], stored.talk.last().unwrap(), stored.control_program];
    assert!(found == [&long("a"), "b\rc", &long("d"), &long("e")].map(str::as_bytes));
}

#[test]
fn our_own_sources_lift_to_the_same_outlines() {
    for rules in [crate::plan::Rules::Full, crate::plan::Rules::Paper] {
        let options = crate::pipeline::Options { vtt_source: true, rules, ..Default::default() };
        let hinted = crate::pipeline::hint(epaint_default_fonts::UBUNTU_LIGHT, &options).unwrap().font;
        let font = Font::new(&hinted).unwrap();
        let Lifted { mut plan, warnings } = lift(&font).unwrap().unwrap();
        assert!(warnings.is_empty(), "{warnings:?}");
        plan.settings = options.settings().unwrap();
        let again = compiled(&font, &plan);
        let again = Font::new(&again).unwrap();
        for (mode, ppem) in
            [Mode::Mono, Mode::Smooth].into_iter().flat_map(|mode| [9, 12, 17].map(|ppem| (mode, ppem)))
        {
            let sizes = [&font, &again].map(|font| Size::new(font, Ppem(ppem), mode).unwrap());
            for id in font.glyph_ids().filter(|id| font.components(*id).is_none()) {
                let [ours, lifted] = sizes.each_ref().map(|size| size.load(id).unwrap().outline.points);
                assert!(ours == lifted, "glyph {id} at {ppem} ppem in {mode}, {rules:?}");
            }
        }
    }
}

#[test]
fn any_text_gives_an_error_or_a_plan_that_compiles_and_can_be_written() {
    let verb = "(Res)?[XY](Anchor|Link|Dist|Shift|IPAnchor|IPDLink|DDist|IPDDLink|[BG]?Delta|NoRound|Diagonal<>|D?Align)";
    let argument = "([0-9]|[0-9]|1[0-3]|4[012]|-1|65535|<|>=|-?[0-9]/[1-4]@[0-9]\\.\\.[1-9][0-9])";
    let call = "Call\\([01](,[0-9]){0,9},1[67][0-9]\\)";
    let talk = format!("({verb}\\({argument}(,[0-9]){{0,4}}(,{argument})?\\)|{call}|Smooth\\(\\)){{1,2}}");
    let damage = (0..2 * CONTROLS.len(), "[ -~é\r]{0,3}");
    let config = Config { cases: 600, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let plans = std::cell::Cell::new(0);
    let cases = (proptest::string::string_regex(&talk).unwrap(), damage);
    let outcome = runner.run(&cases, |(mut talk, (at, noise))| {
        let mut controls = format!("{CONTROLS} {SIGNATURE}");
        match at.checked_sub(CONTROLS.len()) {
            None => controls.insert_str(at, &noise),
            Some(at) if at < talk.len() => talk.insert_str(at, &noise),
            Some(_) => {}
        }
        let Ok(Lifted { plan, .. }) = read_bytes('H', talk.as_bytes(), controls.as_bytes()) else {
            return Ok(());
        };
        let mut glyph = plan.glyphs[id('H').index()].clone();
        let body = Body { points: 12, is_composite: false };
        prop_assert!(Compiler::new(&font(), &plan.settings, &plan.controls).glyph(&glyph, body).is_ok());
        prop_assert!(write::talk::glyph(&glyph).contains("XSmooth()"));
        prop_assert!(glyph.points_mut().all(|point| point.0 < 14));
        prop_assert!(glyph.controls_mut().all(|id| id.index() < plan.controls.len()));
        plans.set(plans.get() + usize::from(!glyph.is_empty()));
        Ok(())
    });
    outcome.unwrap();
    assert!(plans.get() > 20, "only {} texts were sound", plans.get());
}
