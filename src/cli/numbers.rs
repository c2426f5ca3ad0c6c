//! Lists of numbers on the command line, such as `9-24,36`.

use std::ops::RangeInclusive;

#[derive(Clone)]
pub struct Numbers(pub Vec<RangeInclusive<u16>>);

impl Numbers {
    pub fn parse(text: &str) -> Result<Numbers, String> {
        let range = |item: &str| {
            let (first, last) = item.split_once('-').unwrap_or((item, item));
            Some(first.trim().parse().ok()?..=last.trim().parse().ok()?).filter(|range| !range.is_empty())
        };
        let ranges = text.split(',').map(range).collect::<Option<_>>();
        ranges.map(Numbers).ok_or_else(|| "give numbers or rising ranges, such as 12 or 9-24,36".into())
    }

    pub fn parse_sizes(text: &str) -> Result<Numbers, String> {
        Numbers::parse_sizes_in(text, crate::engine::render::Rasterizer::SIZES)
    }

    pub fn parse_sizes_in(text: &str, allowed: RangeInclusive<u16>) -> Result<Numbers, String> {
        let sizes = Numbers::parse(text)?;
        if !sizes.all().iter().all(|size| allowed.contains(size)) {
            return Err(format!("sizes run from {} to {} ppem", allowed.start(), allowed.end()));
        }
        Ok(sizes)
    }

    pub fn all(&self) -> Vec<u16> {
        self.0.iter().cloned().flatten().collect()
    }
}
