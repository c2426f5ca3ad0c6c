//! The FreeType binding selects what it says, since the other tests rest on it.

use crate::common::freetype::{FreeType, Mode};

#[test]
fn only_the_classic_interpreter_fits_stems_along_x() {
    let [mono, gray, smooth] = Mode::ALL.map(|mode| {
        let mut font = FreeType::new(dejavu::sans::regular(), mode).unwrap().pedantic();
        font.set_ppem(12).unwrap();
        assert!(font.render(font.glyph_for(' ').unwrap()).unwrap().0.points.is_empty());
        font.render(font.glyph_for('H').unwrap()).unwrap()
    });
    let on_grid = |points: &[[i32; 2]], axis: usize| points.iter().all(|point| point[axis] % 64 == 0);
    assert!(on_grid(&mono.0.points, 0) && on_grid(&gray.0.points, 0));
    assert!(on_grid(&smooth.0.points, 1) && !on_grid(&smooth.0.points, 0));
    assert_eq!(mono.1.rows(), gray.1.rows());
    assert!(mono.1.rows().contains(&"#".repeat(mono.1.width)));
}
