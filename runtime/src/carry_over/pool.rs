//! Moving the memory of `__NEW`. It moves as a whole, so what lies in it must keep its layout.

use std::collections::HashMap;

use ferrule_image::{Placement, Pool, Program, StructureKind, Type, TypeId};
use ferrule_translation::tr;

use super::conversion::Tables;
use super::inventory::elements;
use super::targets::{Pointee, Stray, Targets};
use crate::engine::LiveMemory;

pub struct PoolMove {
    old: Pool,
    new: Pool,
    /// By old kind. None where a value cannot be moved.
    treatments: Vec<Option<Treatment>>,
}

/// What has to be mended in one value.
#[derive(Default)]
struct Treatment {
    kind: u32,
    size: u32,
    /// By offset.
    pointers: Vec<(u32, Pointee)>,
    tags: Vec<(u32, u32)>,
}

/// The kind of a value that cannot be moved, and what is wrong with a pointer in it, if that is the cause.
#[derive(Clone, Copy)]
pub struct Stuck(u32, Option<Stray>);

struct Survey<'a> {
    tables: Tables<'a>,
    tags: &'a HashMap<TypeId, u32>,
    targets: &'a Targets,
    treatment: Treatment,
}

impl PoolMove {
    /// Nothing unless both have a pool.
    pub fn plan(old: &Program, new: &Program, targets: &Targets) -> Option<Self> {
        let (from, to) = old.map.pool.clone().zip(new.map.pool.clone())?;
        let tables = Tables { old: &old.symbols, new: &new.symbols };
        let tags = new.map.blocks.iter().map(|block| (block.ty, block.tag)).collect();
        let named: HashMap<_, _> = to
            .kinds
            .iter()
            .zip(1..)
            .map(|(ty, kind)| (new.symbols.type_name(*ty).to_lowercase(), (*ty, kind)))
            .collect();
        let treat = |ty: &TypeId| {
            if matches!(old.symbols[elements(&old.symbols, *ty).0], Type::Elementary(_) | Type::String { .. }) {
                return Some(Treatment::default());
            }
            let heir = named.get(&old.symbols.type_name(*ty).to_lowercase());
            let (heir, kind) = *heir.filter(|(heir, _)| tables.lie_alike(*ty, *heir))?;
            let treatment = Treatment { kind, size: old.symbols.size_of(*ty), ..Treatment::default() };
            let mut survey = Survey { tables, tags: &tags, targets, treatment };
            survey.visit(*ty, heir, 0).map(|()| survey.treatment)
        };
        let treatments = [Some(Treatment::default())].into_iter().chain(from.kinds.iter().map(treat)).collect();
        Some(Self { old: from, new: to, treatments })
    }

    /// The offset, length and mark of each block that is in use.
    fn blocks(&self, memory: &LiveMemory) -> impl Iterator<Item = (u32, u32, u32)> {
        let (start, size, mut next) = (self.old.row.start, self.old.row.len().min(self.new.row.len()) as u32, 0);
        let all = std::iter::from_fn(move || {
            let offset = next;
            let length = u32::from_le_bytes(memory.get(start + offset)).checked_mul(Pool::CELL)?;
            next = offset.checked_add(length).filter(|end| *end > offset && *end <= size)?;
            Some((offset, length, u32::from_le_bytes(memory.get(start + offset + 4))))
        });
        all.filter(|(.., mark)| *mark != 0)
    }

    /// The old address, the new one and the length of the part that is in use.
    pub fn run(&self, old: &LiveMemory) -> (u32, u32, u32) {
        let end = self.blocks(old).last().map_or(0, |(offset, length, _)| offset + length);
        (self.old.row.start, self.new.row.start, end)
    }

    /// Puts the old pool in the place of the new one.
    pub fn apply(
        &self,
        old: &LiveMemory,
        new: &LiveMemory,
        follow: impl Fn(Pointee, u32) -> Result<u32, Stray>,
    ) -> Result<(), Stuck> {
        let (from, to, end) = self.run(old);
        new.copy_from(to, old, from, end);
        if to + end < self.new.row.end {
            new.set(to + end, &[0; Pool::CELL as usize]);
        }
        new.set(self.new.first_free, &[0; 4]);
        for (offset, length, mark) in self.blocks(old) {
            let kind = mark & Pool::UNKNOWN_KIND;
            let treatment = self.treatments.get(kind as usize).and_then(Option::as_ref).ok_or(Stuck(kind, None))?;
            new.set(to + offset + 4, &(Pool::TAKEN + treatment.kind).to_le_bytes());
            let is_plain = treatment.pointers.is_empty() && treatment.tags.is_empty();
            let count = if is_plain { 0 } else { (length - Pool::CELL) / treatment.size };
            for value in (0..count).map(|index| offset + Pool::CELL + index * treatment.size) {
                treatment.tags.iter().for_each(|(at, tag)| new.set(to + value + at, &tag.to_le_bytes()));
                for (at, pointee) in &treatment.pointers {
                    let target = follow(*pointee, u32::from_le_bytes(old.get(from + value + at)));
                    new.set(to + value + at, &target.map_err(|stray| Stuck(kind, Some(stray)))?.to_le_bytes());
                }
            }
        }
        Ok(())
    }
}

impl Stuck {
    pub fn explain(self, old: &Program) -> String {
        let ty = old.map.pool.as_ref().and_then(|pool| pool.kinds.get((self.0 as usize).checked_sub(1)?));
        let name = ty.map_or("value".into(), |ty| old.symbols.type_name(*ty));
        match self.1 {
            Some(stray) => stray.explain(&tr!("a pointer in a {name} that __NEW has made")),
            None => {
                tr!("a {name} that __NEW has made still exists, and the new code changes that type or makes none")
            }
        }
    }
}

impl Survey<'_> {
    /// The two types lie alike. Gives nothing if a value is not safe to move all the same.
    fn visit(&mut self, old: TypeId, new: TypeId, offset: u32) -> Option<()> {
        let tables = self.tables;
        match (&tables.old[old], &tables.new[new]) {
            (Type::Array { element, .. }, Type::Array { element: now, .. }) => {
                let stride = tables.old.size_of(*element).max(1) as usize;
                (0..tables.old.size_of(old))
                    .step_by(stride)
                    .try_for_each(|at| self.visit(*element, *now, offset + at))?
            }
            (Type::Structure(one), Type::Structure(other)) => {
                let before = self.treatment.pointers.len();
                self.treatment.tags.extend(self.tags.get(&new).map(|tag| (offset, *tag)));
                for (member, heir) in one.members.iter().zip(&other.members) {
                    if let Placement::Offset(at) = member.placement {
                        self.visit(member.ty, heir.ty, offset + at)?;
                    }
                }
                let hides_pointer = one.kind == StructureKind::Union && self.treatment.pointers.len() > before;
                if hides_pointer || self.targets.lost_ancestors.contains_key(&old) {
                    return None;
                }
            }
            (Type::Pointer(_) | Type::Reference(_) | Type::Interface { .. }, _) => {
                self.treatment.pointers.push((offset, tables.pointee(old, new)))
            }
            _ => {}
        }
        Some(())
    }
}
