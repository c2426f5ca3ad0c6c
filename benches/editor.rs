//! How soon the editor's picture follows an arrow key, in Chromium.
//!
//! `cargo bench --bench editor [-- FONT]`. The default font is IPA Gothic, for which it needs `apt-get`.

#[path = "../tests/suite/browser.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod browser;
#[path = "../tools/common/debian.rs"]
mod debian;
#[path = "../tests/suite/editor/running.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod running;

use std::path::PathBuf;

use browser::Browser;
use running::Editor;

const IS_IDLE: &str = "document.body.ariaBusy === 'false'";
/// Of each kind. The fixes stay, so the plan grows as it does in real work.
const KEYS: usize = 20;
/// Each key is for another glyph, and goes up or down through so many sizes.
const SIZES: usize = 10;

/// Notes the milliseconds from the next key to the server's answer, and to the end of the frame that shows it.
const STOPWATCH: &str = "void (window.lap = new Promise((done) => addEventListener('keydown', (key) => {
    performance.clearResourceTimings();
    new MutationObserver((_, observer) => {
        observer.disconnect();
        const answered = performance.getEntriesByType('resource').at(-1).responseEnd;
        requestAnimationFrame(() => setTimeout(() => done([answered, performance.now()].map((time) => time - key.timeStamp))));
    }).observe(document.getElementById('after'), { childList: true });
}, { once: true, capture: true })))";

fn main() -> std::io::Result<()> {
    let chosen = std::env::args_os().skip(1).find(|argument| argument != "--bench").map(PathBuf::from);
    let font = chosen.map_or_else(|| debian::font("fonts-ipafont-gothic", "ipag.ttf"), Ok)?;
    let folder = tempfile::tempdir()?;
    let editor = Editor::start(&font, &folder.path().join("fixes.plan"));
    let mut browser = Browser::new(1.0);
    browser.visit(&editor.address(), "");
    browser.wait_for("document.querySelector('#after svg')");

    println!(
        "| Milliseconds from a key that moves | Answered, median | Painted, median | Painted, slowest |"
    );
    println!("|---|--:|--:|--:|");
    // The search for the worst glyphs is still running, which is when the editor is slowest.
    for (subject, choose) in [("a stroke", "s"), ("a zone", "z")] {
        let keys =
            |turn: usize| format!("n {} {choose}", if (turn / SIZES).is_multiple_of(2) { '+' } else { '-' });
        let laps: Vec<_> = (0..KEYS).filter_map(|turn| lap(&mut browser, &keys(turn))).collect();
        let [answered, painted] = [0, 1].map(|moment| {
            let mut times: Vec<_> = laps.iter().map(|lap| lap[moment]).collect();
            times.sort_by(f64::total_cmp);
            times
        });
        let (count, middle) = (laps.len(), laps.len() / 2);
        if let Some(slowest) = painted.last() {
            println!(
                "| {subject}, {count} times | {:.0} | {:.0} | {slowest:.0} |",
                answered[middle], painted[middle]
            );
        }
    }
    Ok(())
}

/// None if the glyph has nothing of that kind to choose.
fn lap(browser: &mut Browser, choose: &str) -> Option<[f64; 2]> {
    browser.press(choose);
    browser.wait_for(IS_IDLE);
    // The frame that shows the choice is no part of the key's time.
    browser.value("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
    browser.texts("#after .chosen").first()?;
    browser.value(STOPWATCH);
    browser.press("ArrowUp");
    let lap = serde_json::from_value(browser.value("lap")).ok();
    browser.texts("#message")[0].starts_with("Saved").then_some(lap)?
}
