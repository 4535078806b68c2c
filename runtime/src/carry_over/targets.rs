//! Where the thing that an address leads to has gone.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use ferrule_image::{Elementary, Program, StructureKind, SymbolTable, Type, TypeId, abi, same_name};
use ferrule_translation::tr;

use super::conversion::Conversion;
use super::inventory::{bytes_at, elements};
use crate::engine::LiveMemory;

/// The members of a union overlap, so the one that holds an address need not be the last that starts before it.
const MOST_OVERLAPPING: usize = 64;

/// All that a pointer may point at in the old application.
pub struct Targets {
    /// By address once they are sorted, each before its own parts.
    pub parts: Vec<Target>,
    /// The new end of each array, by its old end and the type of its elements.
    pub ends: HashMap<(u32, TypeId), Option<u32>>,
    /// The old addresses of the arrays that have other bounds now.
    pub resized: HashSet<u32>,
    /// The blocks and interfaces that a block no longer extends or implements.
    pub lost_ancestors: HashMap<TypeId, Vec<String>>,
    /// `%I`, `%Q`, `%M` and the pool, which move as a whole, with their new addresses.
    regions: Vec<(Range<u32>, u32)>,
    stacks: (Range<u32>, u32),
    /// No memory of either application lies here or beyond.
    limit: u64,
}

pub struct Target {
    pub address: u32,
    pub size: u32,
    pub ty: TypeId,
    pub is_leaf: bool,
    /// Its new address, if it lives on.
    pub moved: Option<u32>,
    /// Its type in the new application.
    pub now: Option<TypeId>,
    /// Present if its bytes do not stay at their offsets.
    pub conversion: Option<Arc<Conversion>>,
}

/// What a pointer, reference or interface is declared to lead to.
#[derive(Clone, Copy)]
pub struct Pointee {
    /// For an interface, the interface itself.
    pub ty: TypeId,
    /// The type in the new application, if the target must have that one.
    pub now: Option<TypeId>,
    pub is_instance: bool,
    /// Unlike a reference, a pointer may stand just behind an array.
    pub is_pointer: bool,
    /// Whether it is a structure or an instance whose members lie otherwise in the new code.
    pub is_rearranged: bool,
}

/// Why a pointer cannot follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stray {
    /// Its target is dropped.
    Dropped,
    /// Nothing is known to lie there.
    Unknown,
    Ambiguous,
    Overlaid,
    Unrelated,
    Retyped,
}

impl Stray {
    /// What is wrong with the pointer that these words name.
    pub fn explain(self, what: &str) -> String {
        match self {
            Self::Dropped | Self::Unknown => tr!("{what} points at something that the new code does not keep"),
            Self::Ambiguous => tr!("{what} may stand for several things, which do not move alike"),
            Self::Overlaid => tr!("{what} lays a type whose members have changed over memory of another type"),
            Self::Unrelated => tr!("{what} refers to an instance whose block no longer extends or implements its type"),
            Self::Retyped => tr!("{what} is no longer declared with the type of what it points at"),
        }
    }
}

impl Targets {
    /// All but the variables. The memories hold the initial values.
    pub fn new(old: &Program, new: &Program, before: &LiveMemory, after: &LiveMemory) -> Self {
        let literals: HashMap<_, _> =
            new.map.literals.iter().map(|(address, length)| (bytes_at(after, *address, *length), *address)).collect();
        let literal = |&(address, size): &(u32, u32)| {
            let moved = literals.get(&bytes_at(before, address, size)).copied();
            Target { address, size, ty: Elementary::Byte.into(), is_leaf: true, moved, now: None, conversion: None }
        };
        let areas = old.symbols.areas.iter().zip(new.symbols.areas);
        let mut regions: Vec<_> = areas.map(|(old, new)| (old.0..old.0 + old.1.min(new.1), new.0)).collect();
        regions.extend(old.map.pool.iter().zip(&new.map.pool).map(|(old, new)| (old.row.clone(), new.row.start)));
        let blocks: HashMap<_, _> =
            new.map.blocks.iter().map(|block| (new.symbols.type_name(block.ty).to_lowercase(), block)).collect();
        let lost_ancestors = old.map.blocks.iter().filter_map(|block| {
            let now = &blocks.get(&old.symbols.type_name(block.ty).to_lowercase())?.ancestors;
            let lost = block.ancestors.iter().filter(|name| !now.iter().any(|kept| same_name(kept, name)));
            Some((block.ty, lost.cloned().collect::<Vec<_>>())).filter(|(_, lost)| !lost.is_empty())
        });
        Self {
            parts: old.map.literals.iter().map(literal).collect(),
            ends: HashMap::new(),
            resized: HashSet::new(),
            lost_ancestors: lost_ancestors.collect(),
            regions,
            stacks: (old.map.stacks.clone(), new.map.stacks.start),
            limit: u64::from(old.memory_pages.max(new.memory_pages)) * u64::from(abi::PAGE_SIZE),
        }
    }

    /// The new value of a pointer. `symbols` are the old application's.
    pub fn follow(&self, symbols: &SymbolTable, pointee: Pointee, address: u32) -> Result<u32, Stray> {
        if address < abi::NULL_AREA || u64::from(address) >= self.limit {
            return Ok(address);
        } else if self.stacks.0.contains(&address) {
            // Its target ended with a call. The far end of a stack is where a write through it harms least.
            return Ok(self.stacks.1);
        }
        self.follow_variable(symbols, pointee, address).or_else(|stray| {
            let region = self.regions.iter().find(|(region, _)| region.contains(&address));
            match (stray, region) {
                (Stray::Dropped | Stray::Unknown, Some(_)) if pointee.is_rearranged => Err(Stray::Overlaid),
                (Stray::Dropped | Stray::Unknown, Some((region, moved))) => Ok(moved + (address - region.start)),
                _ => Err(stray),
            }
        })
    }

    /// A structure and its first member start at the same address, so the pointer's type decides between them.
    fn follow_variable(&self, symbols: &SymbolTable, pointee: Pointee, address: u32) -> Result<u32, Stray> {
        let up_to = &self.parts[..self.parts.partition_point(|target| target.address <= address)];
        let here = &up_to[up_to.len() - up_to.iter().rev().take_while(|target| target.address == address).count()..];
        let is_block = |target: &&Target| is_block(symbols, target.ty);
        // A static variable is there once for each path to it, and one that lives on is enough.
        let lives = |target: &&Target| target.moved.is_some();
        let end = self.ends.get(&(address, pointee.ty));
        // What follows an array starts at its end, and the pointer may mean either.
        let alone = |moved: u32| match end {
            Some(Some(end)) if pointee.is_pointer && *end != moved => Err(Stray::Ambiguous),
            _ => Ok(moved),
        };
        if let Some(exact) = here.iter().filter(|target| target.ty == pointee.ty).max_by_key(lives) {
            let is_retyped = exact.now.zip(pointee.now).is_some_and(|(target, declared)| target != declared);
            return if is_retyped { Err(Stray::Retyped) } else { alone(exact.moved.ok_or(Stray::Dropped)?) };
        } else if let Some(instance) = here.iter().filter(is_block).max_by_key(lives).filter(|_| pointee.is_instance) {
            let is_lost = |lost: &Vec<String>| lost.iter().any(|name| is_named(symbols, pointee.ty, name));
            let is_unrelated = self.lost_ancestors.get(&instance.ty).is_some_and(is_lost);
            return if is_unrelated { Err(Stray::Unrelated) } else { instance.moved.ok_or(Stray::Dropped) };
        }
        let near = up_to.iter().rev().take(MOST_OVERLAPPING);
        let mut leaves = near.filter(|target| target.is_leaf && address - target.address < target.size);
        let leaf = leaves.clone().find(lives).or_else(|| leaves.next());
        let within = |leaf: &Target| {
            let offset = address - leaf.address;
            let offset = leaf.conversion.as_ref().map_or(Some(offset), |conversion| conversion.offset(offset));
            leaf.moved.zip(offset).map(|(moved, offset)| moved + offset).ok_or(Stray::Dropped)
        };
        let mut wholes = here.iter().filter(|target| !target.is_leaf).peekable();
        match (leaf, end) {
            (Some(leaf), _) if elements(symbols, leaf.ty).0 == pointee.ty => alone(within(leaf)?),
            (_, Some(end)) => end.ok_or(Stray::Dropped),
            _ if pointee.is_rearranged && wholes.peek().is_none() => Err(Stray::Overlaid),
            _ => {
                let mut readings = wholes.map(|whole| whole.moved.ok_or(Stray::Dropped)).chain(leaf.map(within));
                let first = readings.next().ok_or(Stray::Unknown)?;
                // A pointer to a structure may lead to one that extends it, but not to a mere member.
                let is_decided = matches!(symbols[pointee.ty], Type::Structure(_));
                if is_decided || readings.all(|other| other == first) { first } else { Err(Stray::Ambiguous) }
            }
        }
    }
}

pub fn is_block(symbols: &SymbolTable, ty: TypeId) -> bool {
    matches!(&symbols[ty], Type::Structure(block) if block.kind == StructureKind::FunctionBlock)
}

fn is_named(symbols: &SymbolTable, ty: TypeId, wanted: &str) -> bool {
    match &symbols[ty] {
        Type::Interface { name } => same_name(name, wanted.rsplit('.').next().unwrap_or(wanted)),
        Type::Structure(structure) => same_name(&structure.name, wanted),
        _ => false,
    }
}

impl super::conversion::Tables<'_> {
    /// What a pointer leads to, given its old type and its new one.
    pub fn pointee(self, old: TypeId, new: TypeId) -> Pointee {
        let is_pointer = matches!(self.old[old], Type::Pointer(_));
        match (&self.old[old], &self.new[new]) {
            (Type::Pointer(old) | Type::Reference(old), Type::Pointer(new) | Type::Reference(new)) => {
                let (inner, now) = (elements(self.old, *old).0, elements(self.new, *new).0);
                let is_rearranged = matches!(self.old[inner], Type::Structure(_)) && !self.lie_alike(inner, now);
                // A string of any length will do for a pointer to one.
                let now = Some(*new).filter(|new| matches!(self.new[*new], Type::Array { .. } | Type::Structure(_)));
                Pointee { ty: *old, now, is_instance: is_block(self.old, *old), is_pointer, is_rearranged }
            }
            _ => Pointee { ty: old, now: None, is_instance: true, is_pointer, is_rearranged: false },
        }
    }
}
