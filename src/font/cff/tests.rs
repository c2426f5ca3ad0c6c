use read_fonts::types::Fixed;

use super::dict::Dict;
use super::number::{self, Number};
use super::operators::key;

#[test]
fn every_operand_reads_back_from_its_shortest_form() {
    let whole = (i16::MIN..=i16::MAX).map(|value| Fixed::from_i32(value.into()));
    for value in whole.chain([0.5, -0.25, 1131.001].map(Fixed::from_f64)) {
        let mut bytes = Vec::new();
        number::write_operand(value, &mut bytes);
        let shortest = match value.to_f64().abs() {
            size if size.fract() != 0.0 => 5,
            ..=107.0 => 1,
            ..=1131.0 => 2,
            _ => 3,
        };
        assert_eq!(number::read_operand(&bytes), Some((value, shortest)));
    }
}

#[test]
fn a_dict_keeps_what_is_not_set_and_reads_back_what_is() {
    // BlueScale 0.0375, StdHW 50, and a key that nobody knows.
    let stored = [30, 0xA0, 0x37, 0x5F, 12, 9, 189, 10, 140, 12, 99];
    let mut dict = Dict::read(&stored).unwrap();
    assert_eq!(dict.bytes(), stored);
    assert_eq!(dict.numbers(key::BLUE_SCALE, 0), Some(vec![0.0375.into()]));

    let mut blended: Vec<Number> = [80.0, 0.0, -12.5, 1.0].map(Number::from).into();
    number::blend(&mut blended, 2).unwrap();
    let numbers = [(-1200.0).into(), blended.remove(0), (-0.75).into()];
    dict.set_numbers(key::STEM_SNAP_H, &numbers, 2);
    let again = Dict::read(&dict.bytes()).unwrap();
    assert_eq!(again.numbers(key::STEM_SNAP_H, 2).unwrap(), numbers);
    assert!(again.bytes().starts_with(&stored));
}
