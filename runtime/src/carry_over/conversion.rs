//! How a value goes from its old type into its new one.

use std::sync::Arc;

use ferrule_image::{Dimension, Elementary, Placement, Structure, StructureKind, SymbolTable, Type, TypeId, same_name};

use super::inventory::{Shape, elements};

/// The symbols of the old application and of the new.
#[derive(Clone, Copy)]
pub struct Tables<'a> {
    pub old: &'a SymbolTable,
    pub new: &'a SymbolTable,
}

/// For a number, a string or an array of them. Elements go by their indices.
pub struct Conversion {
    old: Vec<Dimension>,
    new: Vec<Dimension>,
    /// The sizes of an old element and a new one, which differ for strings only.
    pub strides: (u32, u32),
    pub renumbering: Option<Arc<Renumbering>>,
}

/// For an enumeration whose members have other numbers now.
pub struct Renumbering {
    pub base: Elementary,
    /// The name and the new number, if the member is still there, of each old number that changes. In ascending order.
    pub changed: Vec<(i64, String, Option<i64>)>,
}

impl Tables<'_> {
    /// Nothing if the value cannot be kept.
    pub fn conversion(self, old: TypeId, new: TypeId) -> Option<Conversion> {
        let (from, to) = (elements(self.old, old).0, elements(self.new, new).0);
        let renumbering = match (&self.old[from], &self.new[to]) {
            _ if Shape::of(self.new, to).accepts(&Shape::of(self.old, from)) => None,
            (Type::String { wide, .. }, Type::String { wide: is_wide, .. }) if wide == is_wide => None,
            (
                Type::Enumeration { name, base, values },
                Type::Enumeration { name: now, base: wide, values: members },
            ) if same_name(name, now) && base == wide => Some(Arc::new(Renumbering::new(*base, values, members))),
            _ => return None,
        };
        let strides = (self.old.size_of(from), self.new.size_of(to));
        let (old, new) = (dimensions(self.old, old), dimensions(self.new, new));
        let overlap = old.iter().zip(&new).all(|(old, new)| old.low.max(new.low) <= old.high.min(new.high));
        (old.len() == new.len() && overlap).then_some(Conversion { old, new, strides, renumbering })
    }

    /// Whether the parts of a structure, an instance, an array or a pointer's target can go on in the new type.
    pub fn correspond(self, old: TypeId, new: TypeId) -> bool {
        let is_block = |structure: &Structure| structure.kind == StructureKind::FunctionBlock;
        match (&self.old[old], &self.new[new]) {
            (Type::Array { element: old, .. }, Type::Array { element: new, .. })
            | (Type::Pointer(old), Type::Pointer(new))
            | (Type::Reference(old), Type::Reference(new)) => self.correspond(*old, *new),
            // The state of a TON means something else to a TOF, although the names are the same.
            (Type::Structure(old), Type::Structure(new)) => {
                old.kind == new.kind && (!is_block(old) || same_name(&old.name, &new.name))
            }
            (Type::Interface { name: old }, Type::Interface { name: new }) => same_name(old, new),
            (Type::Array { .. } | Type::Structure(_), _) | (_, Type::Array { .. } | Type::Structure(_)) => false,
            _ => self.conversion(old, new).is_some(),
        }
    }

    /// Whether the same bytes mean the same in both, but for addresses and the tags of instances.
    pub fn lie_alike(self, old: TypeId, new: TypeId) -> bool {
        match (&self.old[old], &self.new[new]) {
            (Type::Array { element: old, dimensions }, Type::Array { element: new, dimensions: now }) => {
                dimensions == now && self.lie_alike(*old, *new)
            }
            (Type::Structure(one), Type::Structure(other)) => {
                (one.size, one.members.len()) == (other.size, other.members.len())
                    && self.correspond(old, new)
                    && one.members.iter().zip(&other.members).all(|(old, new)| match (old.placement, new.placement) {
                        (Placement::Address(_), Placement::Address(_)) => true,
                        (from, to) => {
                            (from, old.bit) == (to, new.bit)
                                && same_name(&old.name, &new.name)
                                && self.lie_alike(old.ty, new.ty)
                        }
                    })
            }
            (Type::Pointer(_) | Type::Reference(_) | Type::Interface { .. }, _) => self.correspond(old, new),
            _ => Shape::of(self.new, new).accepts(&Shape::of(self.old, old)),
        }
    }
}

impl Conversion {
    /// Whether every byte stays at its offset.
    pub fn keeps_layout(&self) -> bool {
        self.old == self.new && self.strides.0 == self.strides.1
    }

    /// Whether the new array has indices that the old one lacks, and the other way round.
    pub fn gains_and_loses(&self) -> (bool, bool) {
        let exceeds = |one: &[Dimension], other: &[Dimension]| {
            one.iter().zip(other).any(|(one, other)| one.low < other.low || one.high > other.high)
        };
        (exceeds(&self.new, &self.old), exceeds(&self.old, &self.new))
    }

    /// The new offset of the byte at an old one, unless its element is gone.
    pub fn offset(&self, old: u32) -> Option<u32> {
        let (mut position, mut stride) = (u64::from(old.checked_div(self.strides.0)?), u64::from(self.strides.1));
        let mut offset = Some(u64::from(old % self.strides.0)).filter(|offset| *offset < stride)?;
        for (old, new) in self.old.iter().zip(&self.new).rev() {
            let index = i64::from(old.low) + position.checked_rem(old.length())? as i64;
            let step = u64::try_from(index - i64::from(new.low)).ok().filter(|step| *step < new.length())?;
            (offset, stride, position) = (offset + step * stride, stride * new.length(), position / old.length());
        }
        u32::try_from(offset).ok()
    }

    /// The old offset, the new one and the length of each run of bytes that is kept.
    pub fn runs(&self, old_size: u32) -> Vec<(u32, u32, u32)> {
        if self.keeps_layout() {
            return vec![(0, 0, old_size)];
        }
        let (mut runs, stride) = (Vec::new(), self.strides.0);
        for from in (0..old_size).step_by(stride.max(1) as usize) {
            self.offset(from).into_iter().for_each(|to| extend(&mut runs, (from, to, stride.min(self.strides.1))));
        }
        runs
    }
}

/// Adds a run, or lengthens the last one.
pub fn extend(runs: &mut Vec<(u32, u32, u32)>, run: (u32, u32, u32)) {
    match runs.last_mut() {
        Some((from, to, length)) if (*from + *length, *to + *length) == (run.0, run.1) => *length += run.2,
        _ => runs.push(run),
    }
}

impl Renumbering {
    fn new(base: Elementary, old: &[(String, i64)], new: &[(String, i64)]) -> Self {
        let find = |members: &[(String, i64)], name: &str| {
            members.iter().find(|(member, _)| same_name(member, name)).map(|(_, number)| *number)
        };
        let heir = |(name, number): &(String, i64)| {
            let renamed = || new.iter().any(|(name, now)| now == number && find(old, name).is_none());
            (*number, name.clone(), find(new, name).or_else(|| renamed().then_some(*number)))
        };
        let mut changed: Vec<_> = old.iter().map(heir).collect();
        // Of several names for one number, one that is still there counts.
        changed.sort_by_key(|(number, _, now)| (*number, now.is_none()));
        changed.dedup_by_key(|(number, ..)| *number);
        changed.retain(|(number, _, now)| *now != Some(*number));
        Self { base, changed }
    }

    /// The new number, or the name of the member that is gone. A number that no member has stays.
    pub fn translate(&self, number: i64) -> Result<i64, &str> {
        let Ok(index) = self.changed.binary_search_by_key(&number, |(old, ..)| *old) else { return Ok(number) };
        let (_, name, now) = &self.changed[index];
        now.ok_or(name)
    }
}

fn dimensions(symbols: &SymbolTable, ty: TypeId) -> Vec<Dimension> {
    match &symbols[ty] {
        Type::Array { element, dimensions: own } => [own.clone(), dimensions(symbols, *element)].concat(),
        _ => Vec::new(),
    }
}
