//! Reads what the first release left, and holds today's results against it.

use std::path::{Path, PathBuf};

pub const REGULAR: &[u8] = include_bytes!("../../../samples/SkelSans-Regular.ttf");
pub const BOLD: &[u8] = include_bytes!("../../../samples/SkelSans-Bold.ttf");

pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/release-1").join(name)
}

pub fn read(name: &str) -> String {
    std::fs::read_to_string(path(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"))
}

/// Today's text may have more lines than the record, and in another order.
pub fn assert_lines_kept(name: &str, today: &str) {
    let recorded = read(name);
    assert!(!recorded.is_empty(), "{name} records nothing");
    let gone: Vec<_> = recorded.lines().filter(|line| today.lines().all(|own| own != *line)).collect();
    assert!(gone.is_empty(), "these lines are gone:\n{}\n{}", gone.join("\n"), save_for_diff(name, today));
}

pub fn assert_same(name: &str, today: &str) {
    assert!(read(name).lines().eq(today.lines()), "{name} differs\n{}", save_for_diff(name, today));
}

/// Returns the command that shows the difference.
fn save_for_diff(name: &str, today: &str) -> String {
    let saved = Path::new(env!("CARGO_TARGET_TMPDIR")).join("release-1").join(name);
    std::fs::create_dir_all(saved.parent().unwrap()).unwrap();
    std::fs::write(&saved, today).unwrap();
    format!("see: diff {} {}", path(name).display(), saved.display())
}
