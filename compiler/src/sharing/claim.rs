//! What a task does with a stretch of memory.

use std::collections::BTreeSet;
use std::ops::Range;

use super::value::Rows;
use super::variables::Variables;
use crate::model::RecordId;
use crate::source::Span;

/// Beyond these, the elements of an array are no longer told from what lies between them.
const MOST_ROWS: u32 = 10_000;
const MOST_CLAIMS: usize = 500_000;

/// From the strongest reason to own a variable to the weakest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Use {
    Written,
    /// A computed address or a call through an interface may reach it.
    MaybeWritten,
    /// It is part of a program or an instance that the task calls.
    Called,
    /// Its address is kept somewhere, and the task writes through such addresses.
    Escaped,
    Read,
    /// The same, where no task writes through them.
    ReadBlindly,
}

/// One place in the code, and what it reaches.
#[derive(Clone, Copy, Debug)]
pub struct Access {
    pub reach: Reach,
    pub source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reach {
    pub usage: Use,
    /// In bits, of the first row.
    pub start: u64,
    pub width: u64,
    pub rows: Rows,
    /// It stands for the array around it too.
    pub is_loose: bool,
}

/// Where in the code an access is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Source {
    /// Absent if the user did not write it.
    pub span: Option<Span>,
    /// The innermost program that runs.
    pub program: Option<RecordId>,
}

#[derive(Clone, Debug)]
pub struct Claim {
    pub bits: Range<u64>,
    pub task: u32,
    pub usage: Use,
    pub source: Source,
}

/// Turns accesses into claims on whole values.
pub struct Spreader<'v> {
    variables: &'v Variables<'v>,
    claims: Vec<Claim>,
}

impl<'v> Spreader<'v> {
    pub fn new(variables: &'v Variables<'v>) -> Self {
        Self { variables, claims: Vec::new() }
    }

    pub fn add(&mut self, task: u32, accesses: impl Iterator<Item = Access>) {
        for Access { reach: Reach { usage, start, width, rows, is_loose }, source } in accesses {
            let first = if is_loose { self.variables.array_around(start..start + width) } else { start..start + width };
            let first = self.variables.whole_values(first.start..first.end + u64::from(rows.slack) * 8);
            let (stride, count) = (u64::from(rows.stride) * 8, u64::from(rows.count.max(1)));
            let claim = |bits, usage| Claim { bits, task, usage, source };
            let all = first.start..first.end + stride * (count - 1);
            if first.end - first.start >= stride {
                self.claims.push(claim(all, usage));
            } else if rows.count > MOST_ROWS || self.claims.len() > MOST_CLAIMS {
                self.claims.push(claim(all, usage.max(Use::MaybeWritten)));
            } else {
                self.claims
                    .extend((0..count).map(|row| claim(first.start + row * stride..first.end + row * stride, usage)));
            }
        }
    }

    /// The claims, of which no two of one task and use overlap.
    pub fn finish(mut self) -> Vec<Claim> {
        let claims = &mut self.claims;
        claims.sort_by_key(|claim| (claim.task, claim.usage, claim.bits.start, claim.source.span.is_none()));
        claims.dedup_by(|next, kept| {
            if (next.task, next.usage) != (kept.task, kept.usage) {
                return false;
            }
            next.bits.start = next.bits.start.max(kept.bits.end);
            next.bits.is_empty()
        });
        claims.retain(|claim| !claim.bits.is_empty());
        self.claims
    }
}

/// Visits, in ascending order, each stretch that the same claims cover.
pub fn sweep<'c>(claims: impl Iterator<Item = &'c Claim>, mut visit: impl FnMut(Range<u64>, &[&'c Claim])) {
    let claims: Vec<_> = claims.collect();
    let ends =
        claims.iter().enumerate().flat_map(|(index, claim)| [(claim.bits.start, index), (claim.bits.end, index)]);
    let mut ends: Vec<_> = ends.collect();
    ends.sort_unstable();
    let (mut open, mut covering, mut start) = (BTreeSet::<usize>::new(), Vec::new(), 0);
    for (at, index) in ends {
        if at > start && !open.is_empty() {
            covering.clear();
            covering.extend(open.iter().map(|index| claims[*index]));
            visit(start..at, &covering);
        }
        start = at;
        if !open.remove(&index) {
            open.insert(index);
        }
    }
}
