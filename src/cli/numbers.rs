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
        let (sizes, allowed) = (Numbers::parse(text)?, crate::engine::render::Rasterizer::SIZES);
        if !sizes.all().iter().all(|size| allowed.contains(size)) {
            return Err(format!("sizes run from {} to {} ppem", allowed.start(), allowed.end()));
        }
        Ok(sizes)
    }

    pub fn all(&self) -> Vec<u16> {
        self.0.iter().cloned().flatten().collect()
    }
}
