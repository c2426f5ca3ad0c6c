//! Reads what a release left, and holds today's results against it.

use std::path::{Path, PathBuf};

pub const REGULAR: &[u8] = include_bytes!("../../../samples/SkelSans-Regular.ttf");
pub const BOLD: &[u8] = include_bytes!("../../../samples/SkelSans-Bold.ttf");

/// By its folder of fixtures. Each records only what it added to those before.
#[derive(Clone, Copy)]
pub struct Release(&'static str);

pub const FIRST: Release = Release("release-1");
pub const SECOND: Release = Release("release-2");

impl Release {
    fn path(self, name: &str) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(self.0).join(name)
    }

    pub fn read(self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"))
    }

    /// Today's text may have more lines than the record, and in another order.
    pub fn assert_lines_kept(self, name: &str, today: &str) {
        let recorded = self.read(name);
        assert!(!recorded.is_empty(), "{name} records nothing");
        let gone: Vec<_> = recorded.lines().filter(|line| today.lines().all(|own| own != *line)).collect();
        assert!(
            gone.is_empty(),
            "these lines are gone:\n{}\n{}",
            gone.join("\n"),
            self.save_for_diff(name, today)
        );
    }

    pub fn assert_same(self, name: &str, today: &str) {
        assert!(
            self.read(name).lines().eq(today.lines()),
            "{name} differs\n{}",
            self.save_for_diff(name, today)
        );
    }

    /// Returns the command that shows the difference.
    fn save_for_diff(self, name: &str, today: &str) -> String {
        let saved = Path::new(env!("CARGO_TARGET_TMPDIR")).join(self.0).join(name);
        std::fs::create_dir_all(saved.parent().unwrap()).unwrap();
        std::fs::write(&saved, today).unwrap();
        format!("see: diff {} {}", self.path(name).display(), saved.display())
    }
}
