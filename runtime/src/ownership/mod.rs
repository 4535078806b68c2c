//! Which task each variable belongs to, and copies of such parts of the memory.

mod region;
mod snapshot;

use std::ops::{BitOr, Range};

use ferrule_image::{Image, Owned, abi};

pub use region::Region;
pub use snapshot::Snapshot;

/// A project has at most 100 tasks.
const MOST_OWNERS: usize = u128::BITS as usize;

/// Shares the memory out among the owners. Each task is one, but those of an image that names none, or has too
/// many, are a single one together.
pub struct Ownership {
    owned: Vec<Owned>,
    count: usize,
    memory: Range<u64>,
}

/// A set of owners.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Owners(u128);

impl Ownership {
    pub fn of(image: &Image) -> Self {
        let program = &image.program;
        let are_apart = program.owners.is_some() && image.tasks.len() <= MOST_OWNERS;
        let count = if are_apart { image.tasks.len().max(1) } else { 1 };
        let mut owned = program.owners.clone().unwrap_or_default();
        owned.sort_by_key(|owned| owned.bits.start);
        let size = u64::from(program.memory_pages) * u64::from(abi::PAGE_SIZE);
        Self { owned, count, memory: u64::from(abi::NULL_AREA) * 8..size * 8 }
    }

    /// How many owners there are.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The owner that a task is, or is part of.
    pub fn of_task(&self, task: usize) -> usize {
        task.min(self.count - 1)
    }

    /// Those that own any of these bits.
    pub fn owners_of(&self, bits: &Range<u64>) -> Owners {
        let first = self.owned.partition_point(|owned| owned.bits.end <= bits.start);
        let (mut owners, mut covered) = (Owners::NONE, bits.start);
        for owned in self.owned[first..].iter().take_while(|owned| owned.bits.start < bits.end) {
            let gap = if owned.bits.start > covered { Owners::one(0) } else { Owners::NONE };
            owners = owners | gap | Owners::one(self.of_task(owned.task as usize));
            covered = owned.bits.end;
        }
        if covered < bits.end { owners | Owners::one(0) } else { owners }
    }

    /// All that belongs to an owner.
    pub fn region(&self, owner: usize) -> Region {
        let others = self.owned.iter().filter(|owned| self.of_task(owned.task as usize) != owner);
        let of_others = Region::new(others.map(|owned| owned.bits.clone()));
        let claimed = if owner == 0 { Region::new([self.memory.clone()]) } else { self.listed(owner, false) };
        claimed.without(&of_others)
    }

    /// The part of that which its code may write.
    pub fn written(&self, owner: usize) -> Region {
        if self.count == 1 { self.region(owner) } else { self.listed(owner, true) }
    }

    fn listed(&self, owner: usize, only_written: bool) -> Region {
        let is_meant = |owned: &&Owned| self.of_task(owned.task as usize) == owner && (owned.written || !only_written);
        let listed = Region::new(self.owned.iter().filter(is_meant).map(|owned| owned.bits.clone()));
        listed.within(&Region::new([self.memory.clone()]))
    }
}

impl Owners {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u128::MAX);

    pub fn one(owner: usize) -> Self {
        Self(1 << owner)
    }

    /// Whether the two have an owner in common.
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl BitOr for Owners {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<Self> for Owners {
    fn from_iter<Sets: IntoIterator<Item = Self>>(sets: Sets) -> Self {
        sets.into_iter().fold(Self::NONE, BitOr::bitor)
    }
}
