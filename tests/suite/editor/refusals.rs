//! What the editor will not do.

use serde_json::json;

use super::{Desk, HEADER, letters, move_x_height, view};
use crate::cli::builds::Build;

#[test]
fn only_its_own_page_can_read_or_write() {
    let desk = Desk::new();
    let (editor, edit) = (desk.edit(), view(move_x_height("raise"), 0).to_string());
    let (api, port) = (format!("{}api", editor.folder), editor.host.strip_prefix("127.0.0.1:").unwrap());
    let (named, lookalike) = (format!("fonts.example:{port}"), format!("localhost.example:{port}"));
    for (header, status) in [
        (("Host", &*named), 403),
        (("Host", &*lookalike), 403),
        (("Origin", "https://fonts.example"), 403),
        (("Origin", "http://127.0.0.1"), 403),
        (("Origin", "null"), 403),
        (("Content-Type", "text/plain"), 415),
        (("Content-Type", "application/x-www-form-urlencoded"), 415),
    ] {
        assert_eq!(editor.send("POST", &api, &[header], &edit).0, status, "{header:?}");
    }
    assert_eq!(editor.send("GET", &editor.folder, &[("Host", &named)], "").0, 403);
    assert_eq!(editor.send("POST", "/api", &[], &edit).0, 404);
    for method in ["GET", "PUT", "OPTIONS"] {
        assert_eq!(editor.send(method, &api, &[], &edit).0, 405, "{method}");
    }
    assert_eq!(desk.plan(), HEADER);

    let (host, origin) = (format!("localhost:{port}"), format!("http://localhost:{port}"));
    assert_eq!(editor.send("POST", &api, &[("Host", &host), ("Origin", &origin)], &edit).0, 200);
    assert_eq!(desk.plan(), format!("{HEADER}fix x-height raise at 18\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn it_listens_on_loopback_only() {
    let desk = Desk::new();
    let editor = desk.edit();
    let port = format!(":{:04X}", editor.host.rsplit(':').next().unwrap().parse::<u16>().unwrap());
    let tables =
        ["tcp", "tcp6"].map(|name| std::fs::read_to_string(format!("/proc/net/{name}")).unwrap_or_default());
    let sockets =
        tables.iter().flat_map(|table| table.lines()).map(|line| Vec::from_iter(line.split_whitespace()));
    let listening = sockets.filter(|fields| fields[1].ends_with(&port) && fields[3] == "0A");
    let loopback = format!("{:08X}{port}", u32::from_ne_bytes([127, 0, 0, 1]));
    assert_eq!(Vec::from_iter(listening.map(|fields| fields[1])), [loopback]);
}

#[test]
fn it_serves_no_other_file() {
    let desk = Desk::new();
    let (editor, plan) = (desk.edit(), desk.path("fixes.plan").display().to_string());
    assert!(editor.send("GET", &editor.folder, &[], "").1.starts_with("<!doctype html>"));
    for path in
        ["font.ttf", "fixes.plan", "../fixes.plan", "%2e%2e/fixes.plan", "editor/page/../mod.rs", &plan]
    {
        for folder in [&editor.folder, "/"] {
            assert_eq!(editor.send("GET", &format!("{folder}{path}"), &[], "").0, 404, "{folder}{path}");
        }
    }
}

#[test]
fn a_large_or_senseless_request_is_refused_and_the_editor_goes_on() {
    let desk = Desk::new();
    // An empty file is as good as none.
    desk.write("fixes.plan", "");
    let editor = desk.edit();
    let api = format!("{}api", editor.folder);
    // The answer comes without waiting for the body.
    assert_eq!(editor.send("POST", &api, &[("Content-Length", "65537")], "").0, 413);
    for body in ["", "{", "[]", r#"{"ask": "view"}"#] {
        assert_eq!(editor.send("POST", &api, &[], body).0, 400, "{body}");
    }
    for (field, value, why) in [
        ("subject", json!({"glyph": 999}), "no glyph 999"),
        ("subject", json!({"glyph": 1, "part": 999}), "no place names it"),
        ("subject", json!({"glyph": 1, "zone": "attic"}), "no such zone"),
        ("way", json!("left"), "only be raised or lowered"),
        ("by", json!(1e300), "moves by"),
        ("scope", json!({"sizes": [300, 300]}), "hinted only from"),
        ("scope", json!({"sizes": [18, 12]}), "sizes run"),
        ("scope", json!({"sizes": [0, 65535]}), "sizes run"),
    ] {
        let mut edit = move_x_height("raise");
        edit[field] = value;
        let answer = editor.ask(view(edit, 0));
        assert!(
            answer["refused"].as_str().is_some_and(|told| told.contains(why)),
            "{why}: {}",
            answer["refused"]
        );
    }
    assert_eq!(desk.plan(), HEADER);
}

#[test]
fn it_does_not_start_where_it_would_harm_a_file() {
    let font = letters("eo");
    let build = Build::with(&[("font.ttf", &font), ("notes", b"mine"), ("p", HEADER.as_bytes())]);
    for (flags, status, why) in [
        ("font.ttf --plan notes", 1, "notes:1"),
        ("font.ttf --plan font.ttf", 1, "font.ttf"),
        ("font.ttf --plan p -o ./p", 2, "a place of their own"),
        ("font.ttf --plan p -o font.ttf", 2, "a place of their own"),
        ("font.ttf --plan nowhere/p", 1, "cannot be made"),
        ("notes --plan new", 1, "notes"),
        ("font.ttf --plan new --method transfer --template absent.ttf", 1, "absent.ttf"),
        ("font.ttf", 2, "--plan"),
    ] {
        let told = build.expect(status, &format!("timeout 60 \"$PROGRAM\" edit --no-open {flags}"));
        assert!(told.contains(why), "{flags}: {told}");
    }
    assert_eq!(build.run("ls -A; cat notes").stdout, b"font.ttf\nnotes\np\nmine");
    assert!(build.read("font.ttf") == font);
}
