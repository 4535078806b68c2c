use std::ops::Range;

/// A set of the memory's bits.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Region {
    /// In ascending order, with gaps between them.
    ranges: Vec<Range<u64>>,
}

impl Region {
    /// Takes ranges of bits in any order, which may overlap.
    pub fn new(ranges: impl IntoIterator<Item = Range<u64>>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|range| !range.is_empty()).collect();
        ranges.sort_unstable_by_key(|range| range.start);
        ranges.dedup_by(|later, earlier| {
            let joined = later.start <= earlier.end;
            if joined {
                earlier.end = earlier.end.max(later.end);
            }
            joined
        });
        Self { ranges }
    }

    /// The bits of so many bytes.
    pub fn bits_of(address: u32, length: u32) -> Range<u64> {
        u64::from(address) * 8..(u64::from(address) + u64::from(length)) * 8
    }

    pub fn ranges(&self) -> &[Range<u64>] {
        &self.ranges
    }

    /// Whether it has any of these bits.
    pub fn meets(&self, bits: &Range<u64>) -> bool {
        self.parts_of(bits).next().is_some()
    }

    /// What both have.
    pub fn within(&self, other: &Self) -> Self {
        Self { ranges: self.ranges.iter().flat_map(|range| other.parts_of(range)).collect() }
    }

    /// What the other lacks.
    pub fn without(&self, other: &Self) -> Self {
        let starts = [0].into_iter().chain(other.ranges.iter().map(|range| range.end));
        let ends = other.ranges.iter().map(|range| range.start).chain([u64::MAX]);
        self.within(&Self::new(starts.zip(ends).map(|(start, end)| start..end)))
    }

    fn parts_of(&self, bits: &Range<u64>) -> impl Iterator<Item = Range<u64>> {
        let after = &self.ranges[self.ranges.partition_point(|range| range.end <= bits.start)..];
        let met = after.iter().take_while(|range| range.start < bits.end);
        met.map(|range| range.start.max(bits.start)..range.end.min(bits.end))
    }
}

#[cfg(test)]
mod tests {
    use super::Region;

    #[test]
    fn regions_join_meet_and_part() {
        let (one, other) = (Region::new([20..30, 0..5, 5..10, 22..24, 7..7]), Region::new([3..4, 8..21, 29..40]));
        assert_eq!(one.ranges(), [0..10, 20..30]);
        assert_eq!(one.within(&other).ranges(), [3..4, 8..10, 20..21, 29..30]);
        assert_eq!(one.without(&other).ranges(), [0..3, 4..8, 21..29]);
        assert!(one.meets(&(9..20)) && !one.meets(&(10..20)));
    }
}
