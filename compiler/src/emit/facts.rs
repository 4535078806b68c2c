//! What holds at one point of a function: the bounds of its locals, and which locals have copies of what is in memory.
//!
//! Every store also goes to memory at once, so a fact can be dropped at any time, and whoever looks sees true values.

use ferrule_image::Elementary;

use super::known::{Known, Root};

/// More copies than the processor has registers would only move to the native stack.
const MOST_COPIES: usize = 14;
const MOST_FACTS: usize = 40;

/// What an exact address counts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Via {
    Root(Root),
    /// The present value of a local.
    Local(u32),
}

/// The bytes that an access touches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spot {
    pub exact: Option<(Via, u32)>,
    /// The bounds of its first byte, if that is sure to lie in a variable.
    pub area: Option<Known>,
    pub size: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Local(u32),
    /// A value in memory. Types that load alike are the same here.
    Cell(Via, u32, Elementary),
    /// The length of the string there.
    Length(Via, u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Fact {
    pub key: Key,
    /// The local that has the value.
    pub local: u32,
    pub held: Elementary,
    pub known: Known,
    /// What it depends on in memory.
    pub spot: Option<Spot>,
}

#[derive(Clone, Debug, Default)]
pub struct Facts {
    /// The one that was used last comes last.
    list: Vec<Fact>,
    pub is_dead: bool,
    /// About how many operations may have run since the last poll.
    pub work: u64,
}

impl Spot {
    pub const ANYWHERE: Self = Self { exact: None, area: None, size: 0 };

    pub fn cell(self, held: Elementary) -> Option<Key> {
        use Elementary::*;
        let alike = match (held.size(), held.is_signed()) {
            _ if held.is_real() => held,
            (size, true) => [Sint, Int, Dint, Lint][size.ilog2() as usize],
            (size, false) => [Usint, Uint, Udint, Ulint][size.ilog2() as usize],
        };
        self.exact.map(|(via, offset)| Key::Cell(via, offset, alike))
    }

    pub fn may_overlap(self, other: Self) -> bool {
        let meet = |one: Known, another: Known| {
            one.low < another.high + i128::from(other.size) && another.low < one.high + i128::from(self.size)
        };
        match (self.exact.zip(other.exact), self.area.zip(other.area)) {
            (Some(((via, one), (also, another))), _) if via == also => {
                meet(Known::exactly(one.into()), Known::exactly(another.into()))
            }
            (_, Some((one, another))) if one.root == another.root => meet(one, another),
            // An instance may be a global variable, but it was there before the frame.
            (_, Some((one, another))) => one.root != Some(Root::Frame) && another.root != Some(Root::Frame),
            _ => true,
        }
    }
}

impl Facts {
    pub fn get(&self, key: Key) -> Option<Fact> {
        self.list.iter().rev().find(|fact| fact.key == key).copied()
    }

    pub fn all(&self) -> impl Iterator<Item = &Fact> {
        self.list.iter()
    }

    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut Fact> {
        self.list.iter_mut()
    }

    /// To make room, it drops the oldest fact that is not among `kept`.
    pub fn learn(&mut self, fact: Fact, kept: &[Key]) {
        self.keep(|old| old.key != fact.key && old.local != fact.local);
        let copies = self.list.iter().filter(|fact| fact.spot.is_some()).count();
        let has_many_copies = fact.spot.is_some() && copies >= MOST_COPIES;
        if has_many_copies || self.list.len() >= MOST_FACTS {
            let may_go = |old: &Fact| !kept.contains(&old.key) && (old.spot.is_some() || !has_many_copies);
            self.list.iter().position(may_go).map(|oldest| self.list.remove(oldest));
        }
        self.list.push(fact);
    }

    pub fn keep(&mut self, holds: impl FnMut(&Fact) -> bool) {
        self.list.retain(holds);
    }

    /// Keeps what holds on both ways to a point.
    pub fn join(&mut self, other: &Self) {
        if self.is_dead {
            self.clone_from(other);
        } else if !other.is_dead {
            self.merge(other, Known::or);
            self.work = self.work.max(other.work);
        }
    }

    /// The same at the head of a loop, with what holds after a pass.
    pub fn widen(&mut self, later: &Self) {
        self.merge(later, Known::widened);
    }

    /// Whether all of these follow from the other's.
    pub fn follow_from(&self, other: &Self) -> bool {
        let follows = |fact: &Fact| {
            other.matching(fact).is_some_and(|it| it.known.is_within(fact.known) || fact.known == Known::any(fact.held))
        };
        other.is_dead || self.list.iter().all(follows)
    }

    fn merge(&mut self, other: &Self, both: fn(Known, Known, Elementary) -> Known) {
        self.list.retain_mut(|fact| {
            other.matching(fact).map(|it| fact.known = both(fact.known, it.known, fact.held)).is_some()
        });
    }

    fn matching(&self, fact: &Fact) -> Option<Fact> {
        self.get(fact.key).filter(|own| own.local == fact.local && own.spot == fact.spot)
    }
}
