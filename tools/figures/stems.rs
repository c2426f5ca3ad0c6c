//! The guide's picture of the three choices of stems.

use skelhint::{Mode, Options, Stems};

use crate::{Outcome, picture};

const FONT: &[u8] = include_bytes!("../../samples/SkelSans-Regular.ttf");
/// Its bars are nearly one pixel at the first size. Whole pixels double them between the last two.
const SIZES: [u16; 4] = [13, 16, 19, 21];

pub fn draw() -> Outcome<()> {
    let hinted = |stems| {
        let mut options = Options::default();
        options.stems = stems;
        skelhint::hint(FONT, &options).map(|hinted| hinted.font)
    };
    let [balanced, whole, natural] = [Stems::Balanced, Stems::Whole, Stems::Natural].map(hinted);
    let rows = [("balanced", &balanced?[..]), ("whole", &whole?[..]), ("natural", &natural?[..])];
    picture::save_in(&[Mode::Smooth], "stems", &rows, "Hamburgefonstiv EFT 2358", &SIZES)
}
