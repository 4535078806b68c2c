//! Finds the sample at which a variable comes to a level.

use std::cmp::Ordering;

use ferrule_image::{Elementary, Location, SymbolTable, TypeId};
use ferrule_runtime_link::{Edge, TraceChannel, Trigger};
use ferrule_translation::tr;

/// A trigger, worked out for its channel.
pub struct Detector {
    /// An index in the trace's channels.
    pub channel: usize,
    edge: Edge,
    /// The bits of the level. A BOOL has none: it rises to TRUE and falls to FALSE.
    level: Option<u64>,
    previous: Option<u64>,
}

impl Detector {
    /// Checks the level against the variable's type.
    pub fn new(trigger: &Trigger, channel: usize, symbols: &SymbolTable, ty: TypeId) -> Result<Self, String> {
        let Trigger { variable, level, edge, .. } = trigger;
        let level = match (ty == Elementary::Bool.into(), level.trim()) {
            (true, "") => None,
            (true, _) => return Err(tr!("the trigger `{variable}` is a BOOL, which has an edge but no level")),
            (false, "") => return Err(tr!("the trigger `{variable}` is not a BOOL, so it needs a level")),
            (false, level) => {
                let encoded = symbols.encode(ty, level).map_err(|cause| tr!("the trigger's level: {cause}"))?;
                let mut bytes = vec![0; 8];
                encoded.store(Location { address: 0, bit: None, ty }, &mut bytes).map_err(|cause| cause.to_string())?;
                bytes.first_chunk().copied().map(u64::from_le_bytes)
            }
        };
        Ok(Self { channel, edge: *edge, level, previous: None })
    }

    /// Forgets the last sample, so that no edge is seen across a gap.
    pub fn forget(&mut self) {
        self.previous = None;
    }

    /// Takes the next sample, and says whether the trigger comes with it.
    pub fn fires(&mut self, channel: &TraceChannel, bits: Option<u64>) -> bool {
        let Some((before, now)) = std::mem::replace(&mut self.previous, bits).zip(bits) else { return false };
        let side = |bits, level| match channel.integer(bits).zip(channel.integer(level)) {
            Some((value, level)) => Some(value.cmp(&level)),
            None => channel.number(bits).partial_cmp(&channel.number(level)),
        };
        let leaves = |from, level| side(before, level) == Some(from) && side(now, level).is_some_and(|to| to != from);
        self.edge != Edge::Falling && leaves(Ordering::Less, self.level.unwrap_or(1))
            || self.edge != Edge::Rising && leaves(Ordering::Greater, self.level.unwrap_or(0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(base: Elementary, edge: Edge, level: Option<u64>, samples: &[u64], expected: &[usize]) {
        let channel = TraceChannel { path: "x".into(), type_name: base.name().into(), base, names: Vec::new() };
        let mut detector = Detector { channel: 0, edge, level, previous: None };
        let fired: Vec<_> = (0..samples.len()).filter(|at| detector.fires(&channel, Some(samples[*at]))).collect();
        assert_eq!(fired, expected, "{base:?} {edge:?}");
    }

    #[test]
    fn a_trigger_comes_when_its_variable_reaches_the_level() {
        check(Elementary::Bool, Edge::Rising, None, &[1, 1, 0, 1], &[3]);
        check(Elementary::Bool, Edge::Falling, None, &[0, 1, 0, 0], &[2]);
        check(Elementary::Bool, Edge::Both, None, &[0, 1, 1, 0], &[1, 3]);
        check(Elementary::Sint, Edge::Both, Some(0), &[0xFF, 0, 1, 0xFE], &[1, 3]);
        check(Elementary::Ulint, Edge::Rising, Some(u64::MAX), &[u64::MAX - 2, u64::MAX - 1, u64::MAX], &[2]);
        let reals = [1.0, f64::NAN, 3.0, 1.0, 2.5].map(f64::to_bits);
        check(Elementary::Lreal, Edge::Both, Some(2.0_f64.to_bits()), &reals, &[3, 4]);
    }
}
