//! A run of requests, one a line, to an editor that is started for it on the loopback address.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use super::dice::Dice;
use super::fonts::{self, SMALL};
use super::typos::{EDGE_NUMBERS, mistyped};

const REQUESTS: usize = 40;
/// By the clock, so it is long enough for a busy machine.
const PATIENCE: Duration = Duration::from_secs(120);
/// The editor hangs up on a longer request, which may lose its answer.
const LONGEST_REQUEST: usize = 64 << 10;
const MODES: [&str; 3] = ["mono", "smooth", "gray"];
const WAYS: [&str; 6] = ["raise", "lower", "left", "right", "thicker", "thinner"];

pub fn make(dice: &mut Dice) -> Vec<u8> {
    let line = |dice: &mut Dice| {
        let sound = request(dice).to_string();
        if dice.one_in(3) { mistyped(&[&sound], dice).replace('\n', " ") } else { sound }
    };
    dice.several(REQUESTS, line).join("\n").into()
}

fn request(dice: &mut Dice) -> Value {
    let glyph = dice.pick(&fonts::letter_ids());
    let size = |dice: &mut Dice| if dice.one_in(8) { edge_number(dice) } else { json!(10 + dice.below(3)) };
    let subject = match dice.below(4) {
        0 => json!({"glyph": glyph, "zone": dice.pick(&["x-height", "baseline", "cap-height"])}),
        1 => json!({"glyph": glyph}),
        _ => json!({"glyph": glyph, "part": dice.below(8)}),
    };
    let region = dice.one_in(10).then(|| json!({"axis": "wght", "ends": [400, edge_number(dice)]}));
    let only_mono = dice.pick(&[None, Some(true), Some(false)]);
    let scope = json!({"sizes": [10, size(dice)], "only_mono": only_mono, "region": region});
    let by = if dice.one_in(4) { edge_number(dice) } else { json!(1) };
    let edit = match dice.below(16) {
        0 => return json!({"ask": "status", "round": dice.below(3)}),
        1 => return json!({"ask": "write"}),
        2..5 => json!({"kind": dice.pick(&["undo", "redo"])}),
        5 => json!({"kind": "remove", "line": dice.below(5), "text": "fix x-height raise at 10"}),
        6 => json!({"kind": "unhint", "subject": subject, "scope": scope}),
        _ => json!({"kind": "move", "subject": subject, "way": dice.pick(&WAYS), "by": by, "scope": scope}),
    };
    let query = json!({
        "glyph": dice.pick(&[json!(glyph), json!({"text": "e", "occurrence": 1}), Value::Null]),
        "ppem": size(dice), "mode": dice.pick(&MODES), "text": dice.pick(&["He", "", "א8 é\n"]),
        "features": dice.pick(&["", "", "kern,-liga"]), "language": dice.pick(&["", "tr"]),
        "at": dice.pick(&["", "", "", "wght=700"]), "rows": [[dice.pick(&MODES), size(dice)]], "known": [],
    });
    json!({"ask": "view", "query": query, "edit": edit, "epoch": 0})
}

fn edge_number(dice: &mut Dice) -> Value {
    serde_json::from_str(dice.pick(&EDGE_NUMBERS)).unwrap_or_default()
}

/// Ends the editor, even if the target panics.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        drop((self.0.kill(), self.0.wait()));
    }
}

/// Whether a fix was saved. Every request must be answered, and the plan must build afterwards.
pub fn run(requests: &[u8], dice: &mut Dice) -> bool {
    let folder = tempfile::tempdir().unwrap();
    let [font, plan, log] = ["font.ttf", "fixes.plan", "log"].map(|name| folder.path().join(name));
    fs::write(&font, &*SMALL).unwrap();
    let mut command = Command::new(super::super::skelhint_program());
    command.args(["edit", "--no-open", "--plan"]).args([&plan, &font]);
    command.stdout(Stdio::piped()).stderr(fs::File::create(&log).unwrap());
    let mut editor = Running(command.spawn().unwrap());
    let address = BufReader::new(editor.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let (host, page) = address.trim_start_matches("http://").split_once('/').unwrap();
    for body in requests.split(|byte| *byte == b'\n').map(String::from_utf8_lossy) {
        let answer = post(host, page, &body);
        let log = fs::read_to_string(&log).unwrap().replace('\n', " ");
        let is_answered =
            answer.is_ok_and(|answer| answer.starts_with("HTTP/1.1 200") || answer.starts_with("HTTP/1.1 4"));
        assert!(
            (is_answered || body.len() > LONGEST_REQUEST) && !log.contains("panicked"),
            "{log} after {body}"
        );
    }
    let (mut options, saved) = (skelhint::Options::default(), fs::read_to_string(plan).unwrap());
    options.plan = Some(skelhint::Source::new("plan", &*saved));
    assert!(fonts::hints_soundly(&SMALL, &options, dice), "the editor's plan is refused");
    saved.contains("\nfix ")
}

fn post(host: &str, page: &str, body: &str) -> std::io::Result<String> {
    let (mut stream, mut answer) = (TcpStream::connect(host)?, String::new());
    stream.set_read_timeout(Some(PATIENCE))?;
    let headers = format!("Host: {host}\r\nContent-Type: application/json\r\nConnection: close");
    let request =
        format!("POST /{page}api HTTP/1.1\r\n{headers}\r\nContent-Length: {}\r\n\r\n{body}", body.len());
    stream.write_all(request.as_bytes())?;
    stream.read_to_string(&mut answer).map(|_| answer)
}
