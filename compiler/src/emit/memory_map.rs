//! What an online change must know of the memory, besides the symbols.

use std::ops::Range;

use ferrule_image::{BlockType, MemoryMap, Pool, TypeId};

use super::memory::Memory;
use crate::check::{Entries, tag};
use crate::model::{Model, RecordId, RecordKind, UnitKind};

/// The ids that some types have in the symbol table.
pub struct Types {
    pub records: Vec<(RecordId, TypeId)>,
    /// Those of [`Model::allocated`].
    pub allocated: Vec<TypeId>,
    pub open_arrays: Vec<(TypeId, u32)>,
}

/// Call it once all has its place.
pub fn describe(
    model: &Model<'_>,
    entries: &Entries<'_>,
    memory: &Memory<'_>,
    types: Types,
    stacks: &[Range<u32>],
) -> MemoryMap {
    let block = |(record, ty): (RecordId, TypeId)| {
        let others = model[record].ancestors.iter().filter(|ancestor| **ancestor != record);
        let mut ancestors: Vec<_> = others.map(|ancestor| model.record_name(*ancestor)).collect();
        ancestors.sort();
        BlockType {
            ty,
            tag: tag(record),
            ancestors,
            has_reinit: entries.reinits.iter().any(|(with, _)| *with == record),
        }
    };
    let blocks = types.records.into_iter().filter(|(record, _)| model[*record].kind == RecordKind::FunctionBlock);
    MemoryMap {
        blocks: blocks.map(block).collect(),
        pool: pool(model, memory, types.allocated),
        open_arrays: types.open_arrays,
        literals: memory.literals(),
        stacks: stacks.first().zip(stacks.last()).map_or(0..0, |(first, last)| first.start..last.end),
    }
}

fn pool(model: &Model<'_>, memory: &Memory<'_>, kinds: Vec<TypeId>) -> Option<Pool> {
    let is_pool =
        |list: &RecordId| model[model[*list].unit].kind == UnitKind::Bundled && model[*list].name.is("__Pool");
    let list = RecordId::all(model).find(is_pool).filter(|_| !kinds.is_empty())?;
    let variable = |name| model[list].variables.iter().copied().find(|variable| model[*variable].name.is(name));
    let (row, first_free) = (variable("row")?, memory.placed(variable("firstFree")?)?);
    let (start, size) = (memory.placed(row)?, model.known_layout(model[row].known_type()).size);
    Some(Pool { row: start..start + size, first_free, kinds })
}
