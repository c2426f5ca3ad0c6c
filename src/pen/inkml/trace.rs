//! The text of a trace: points of values, given outright or as first or second differences.

use kurbo::Point;

use super::Sample;
use super::context::{Channel, Format};

/// Leaves room for times in nanoseconds since 1970, and keeps all arithmetic finite.
const LARGEST_VALUE: f64 = 1e20;

/// What is wrong, and at which byte of the text.
pub type Fault = (usize, String);

#[derive(Clone, Copy, Default, PartialEq)]
enum Order {
    #[default]
    Explicit,
    First,
    Second,
}

#[derive(Clone, Copy)]
enum Value {
    Number(f64),
    /// `*`: as in the point before.
    Repeat,
    /// `?`: not measured.
    Unknown,
}

/// A channel as a trace goes on. A prefix holds until the channel's next one.
#[derive(Clone, Copy, Default)]
struct State {
    order: Order,
    value: Option<f64>,
    velocity: f64,
    acceleration: f64,
}

impl State {
    fn advance(&mut self, order: Option<Order>, value: Value) -> Result<(), &'static str> {
        self.order = order.unwrap_or(self.order);
        let next = match (value, self.order, self.value) {
            (Value::Unknown, ..) | (Value::Repeat, _, None) => return Ok(()),
            (Value::Number(number), Order::Explicit, _) => number,
            (Value::Number(_), _, None) => return Err("a trace cannot begin with a difference"),
            (Value::Number(step), Order::First, Some(last)) => last + step,
            (Value::Number(change), Order::Second, Some(last)) => last + self.velocity + change,
            (Value::Repeat, Order::Explicit, Some(last)) => last,
            (Value::Repeat, Order::First, Some(last)) => last + self.velocity,
            (Value::Repeat, Order::Second, Some(last)) => last + self.velocity + self.acceleration,
        };
        let velocity = self.value.map_or(0.0, |last| next - last);
        (self.value, self.acceleration, self.velocity) = (Some(next), velocity - self.velocity, velocity);
        if next.abs() <= LARGEST_VALUE { Ok(()) } else { Err("this value is too large") }
    }
}

/// The points of a trace, with y turned upwards.
pub fn samples(text: &str, format: &Format) -> Result<Vec<Sample>, Fault> {
    let mut states = vec![State::default(); format.all + 1];
    let (mut samples, mut values, mut expected) = (Vec::new(), Vec::new(), format.regular..=format.all);
    let mut end = 0;
    for point in text.trim_end().split_terminator(',') {
        end += point.len() + 1;
        let offset = |rest: &str| end - 1 - rest.len();
        let mut rest = point.trim_start();
        let start = offset(rest);
        values.clear();
        while !rest.is_empty() {
            let word = || rest.split_whitespace().next().unwrap_or(rest).chars().take(20).collect::<String>();
            let (order, value, after) =
                next_value(rest).ok_or_else(|| (offset(rest), format!("{:?} is not a value", word())))?;
            values.push((offset(rest), order, value));
            rest = after.trim_start();
        }
        // Data sets add an undeclared time, or declare one and give only the place.
        let is_place_only = values.len() == 2 && format.x.place.max(format.y.place) == 1;
        if samples.is_empty()
            && (is_place_only && format.regular > 2 || values.len() == 3 && !format.is_declared)
        {
            expected = values.len()..=values.len();
        }
        if !expected.contains(&values.len()) {
            let (found, wanted) = (values.len(), expected.start());
            let advice = "commas part the points, and spaces their values";
            return Err((start, format!("this point should have {wanted} values, not {found}: {advice}")));
        }
        for (state, (offset, order, value)) in states.iter_mut().zip(&values) {
            state.advance(*order, *value).map_err(|cause| (*offset, cause.to_owned()))?;
        }
        let read = |channel: Channel| states[channel.place].value.map(|value| value * channel.factor);
        let (x, y) =
            read(format.x).zip(read(format.y)).ok_or((start, "this point has no place".to_owned()))?;
        let (pressure, time) = (format.pressure.and_then(read), format.time.and_then(read));
        samples.push(Sample { at: Point::new(x, -y), pressure, time });
    }
    Ok(samples)
}

/// Values need no space between them where a sign, a prefix or a second point shows the border.
fn next_value(text: &str) -> Option<(Option<Order>, Value, &str)> {
    let order = match text.as_bytes().first()? {
        b'!' => Some(Order::Explicit),
        b'\'' => Some(Order::First),
        b'"' => Some(Order::Second),
        _ => None,
    };
    let text = text[usize::from(order.is_some())..].trim_start();
    let (value, rest) = match text.as_bytes().first()? {
        b'T' => (Value::Number(1.0), &text[1..]),
        b'F' => (Value::Number(0.0), &text[1..]),
        b'*' => (Value::Repeat, &text[1..]),
        b'?' => (Value::Unknown, &text[1..]),
        sign @ (b'-' | b'+') => {
            let (size, rest) = unsigned(text[1..].trim_start())?;
            (Value::Number(if *sign == b'-' { -size } else { size }), rest)
        }
        _ => unsigned(text).map(|(number, rest)| (Value::Number(number), rest))?,
    };
    Some((order, value, rest))
}

fn unsigned(text: &str) -> Option<(f64, &str)> {
    fn after_digits(text: &str) -> &str {
        text.trim_start_matches(|character: char| character.is_ascii_digit())
    }
    if let Some(hex) = text.strip_prefix('#') {
        let rest = hex.trim_start_matches(|character: char| character.is_ascii_hexdigit());
        return Some((u64::from_str_radix(&hex[..hex.len() - rest.len()], 16).ok()? as f64, rest));
    }
    let rest = after_digits(text);
    let rest = rest.strip_prefix('.').map_or(rest, after_digits);
    let exponent =
        rest.strip_prefix(['e', 'E']).map(|digits| digits.strip_prefix(['-', '+']).unwrap_or(digits));
    let rest = exponent.map_or(rest, after_digits);
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn places(text: &str) -> Vec<(f64, f64)> {
        samples(text, &Format::PLAIN).unwrap().iter().map(|sample| (sample.at.x, -sample.at.y)).collect()
    }

    #[test]
    fn differences_add_up() {
        let expected = [(10.0, 20.0), (13.0, 18.0), (17.0, 16.0), (22.0, 15.0), (0.0, 15.0)];
        assert_eq!(places("10 20, 13 18, 17 16, 22 15, 0 15"), expected);
        assert_eq!(places("10 20,'3'-2,4*,5-1,-22 0,"), expected);
        assert_eq!(places("10 20,'3'-2,\"1\"0,*1,!0 1"), expected);
    }

    #[test]
    fn numbers_come_in_every_spelling() {
        assert_eq!(places("0.5.25, #1F -#A, 1e2+2.5E-1"), [(0.5, 0.25), (31.0, -10.0), (100.0, 0.25)]);
    }

    #[test]
    fn faults_are_placed() {
        for (text, offset) in
            [("1 2, 3 x", 7), ("1 2, 3 4 5 6", 5), ("'1 2", 0), ("1 2, 1e99 2", 5), ("1,5 2,5", 0)]
        {
            assert_eq!(samples(text, &Format::PLAIN).unwrap_err().0, offset, "{text}");
        }
    }
}
