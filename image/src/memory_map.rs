//! What lies in memory besides the variables, which an online change must know to move pointers and instances.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::TypeId;

/// It is empty in images before format 3.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct MemoryMap {
    pub blocks: Vec<BlockType>,
    /// Present if the code uses `__NEW`.
    pub pool: Option<Pool>,
    /// The address and length of each constant without a name, such as a string literal.
    pub literals: Vec<(u32, u32)>,
    pub stacks: Range<u32>,
    /// The pointer types that stand for an `ARRAY[*]`, and their sizes with the bounds that follow the address.
    pub open_arrays: Vec<(TypeId, u32)>,
}

/// A function block in the symbol table.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BlockType {
    pub ty: TypeId,
    /// The first four bytes of its instances.
    pub tag: u32,
    /// The names of the blocks and interfaces that it extends or implements.
    pub ancestors: Vec<String>,
    /// Whether the code has the export [`crate::abi::reinit_export`] for it.
    pub has_reinit: bool,
}

/// The memory of `__NEW`, as `assets/libraries/pool.st` keeps it: a row of blocks, each a header and then its cells.
/// A header is the number of cells, itself included, and a mark.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Pool {
    pub row: Range<u32>,
    /// The address of the DINT before which no cell is free.
    pub first_free: u32,
    /// Kind `n` is the type `kinds[n - 1]`. Kind 0 is bytes that mean the same anywhere.
    pub kinds: Vec<TypeId>,
}

impl Pool {
    /// The bytes in a cell.
    pub const CELL: u32 = 8;
    /// A block that is in use has this mark plus its kind, and a free one has 0.
    pub const TAKEN: u32 = 0xB10C_7000;
    /// The kind of all types that have found no room in [`Self::kinds`], and the mask for a kind.
    pub const UNKNOWN_KIND: u32 = 0xFFF;
}

impl MemoryMap {
    /// The types that it names.
    pub(crate) fn types(&self) -> impl Iterator<Item = TypeId> {
        self.blocks.iter().map(|block| block.ty).chain(self.pool.iter().flat_map(|pool| pool.kinds.iter().copied()))
    }
}
