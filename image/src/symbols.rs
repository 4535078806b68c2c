use std::collections::HashMap;
use std::sync::OnceLock;

use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

use crate::{CodePage, Elementary, Location};

/// Every variable of an application, with its type and place.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SymbolTable {
    /// Starts with [`Elementary::ALL`], in that order.
    pub types: Vec<Type>,
    /// What a path starts with: programs and global lists, the application's own before those of libraries.
    pub roots: Vec<Member>,
    /// The addresses and sizes of the `%I`, `%Q` and `%M` areas.
    pub areas: [(u32, u32); 3],
    pub code_page: CodePage,
}

/// An index in [`SymbolTable::types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TypeId(pub u32);

impl From<Elementary> for TypeId {
    fn from(elementary: Elementary) -> Self {
        Self(elementary as u32)
    }
}

/// A type, with aliases resolved. Only a structure may refer to a type that stands after it in the table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Type {
    Elementary(Elementary),
    /// `capacity` counts characters, without the terminator.
    String {
        capacity: u32,
        wide: bool,
    },
    Enumeration {
        name: String,
        base: Elementary,
        values: Vec<(String, i64)>,
    },
    Subrange {
        base: Elementary,
        low: i64,
        high: i64,
    },
    Array {
        element: TypeId,
        dimensions: Vec<Dimension>,
    },
    Structure(Structure),
    Pointer(TypeId),
    /// A REFERENCE TO or a VAR_IN_OUT: an address that paths follow by themselves.
    Reference(TypeId),
    /// The address of an instance, or 0.
    Interface {
        name: String,
    },
}

/// The bounds of one index of an array, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Dimension {
    pub low: i32,
    pub high: i32,
}

impl Dimension {
    pub fn length(self) -> u64 {
        (i64::from(self.high) - i64::from(self.low) + 1).max(0) as u64
    }
}

/// Anything with named members.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Structure {
    pub name: String,
    pub kind: StructureKind,
    pub size: u32,
    /// Inherited members come first.
    pub members: Vec<Member>,
    #[serde(skip)]
    index: MemberIndex,
}

/// The positions of a long list's members by their names in lower case, worked out when one is first looked for.
#[derive(Clone, Debug, Default)]
struct MemberIndex(OnceLock<HashMap<String, usize>>);

impl PartialEq for MemberIndex {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum StructureKind {
    Struct,
    Union,
    FunctionBlock,
    Program,
    /// The members of a list that is not `qualified_only` are also found without its name.
    GlobalList {
        qualified_only: bool,
    },
    /// A library's name, whose members are all roots or their members too.
    Namespace,
}

/// A variable, or a member of a structure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Member {
    pub name: String,
    pub ty: TypeId,
    pub placement: Placement,
    /// See [`crate::Location::bit`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bit: Option<u8>,
    pub class: VariableClass,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub retention: Option<Retention>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Placement {
    /// Bytes from the start of the structure, instance or frame.
    Offset(u32),
    /// Globals, programs' variables, and static and located ones.
    Address(u32),
}

impl Placement {
    /// The member's address in a structure that lies at `base`.
    pub fn address(self, base: u32) -> u32 {
        match self {
            Self::Offset(offset) => base.wrapping_add(offset),
            Self::Address(address) => address,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum VariableClass {
    Local,
    Input,
    Output,
    InOut,
    Global,
    Constant,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Retention {
    Retain,
    Persistent,
}

impl Member {
    /// Its place in a structure that lies at `base`.
    pub fn location(&self, base: u32) -> Location {
        Location { address: self.placement.address(base), bit: self.bit, ty: self.ty }
    }
}

impl Structure {
    /// The members must be complete before one is looked for.
    pub fn new(name: String, kind: StructureKind, size: u32, members: Vec<Member>) -> Self {
        Self { name, kind, size, members, index: MemberIndex::default() }
    }

    /// The member of this name, in any letter case.
    pub fn member(&self, name: &str) -> Option<&Member> {
        const MOST_SEARCHED: usize = 128;
        if self.members.len() <= MOST_SEARCHED && name.is_ascii() {
            return self.members.iter().rev().find(|member| member.name.eq_ignore_ascii_case(name));
        }
        let lower = |name: &str| name.chars().flat_map(char::to_lowercase).collect::<String>();
        let index =
            self.index.0.get_or_init(|| self.members.iter().map(|member| lower(&member.name)).zip(0..).collect());
        self.members.get(*index.get(&lower(name))?)
    }
}

impl std::ops::Index<TypeId> for SymbolTable {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.types[id.0 as usize]
    }
}

impl SymbolTable {
    /// The bytes that a value of the type takes.
    pub fn size_of(&self, ty: TypeId) -> u32 {
        match &self[ty] {
            Type::Elementary(base) | Type::Enumeration { base, .. } | Type::Subrange { base, .. } => base.size(),
            Type::String { capacity, wide } => capacity.saturating_add(1).saturating_mul(1 + u32::from(*wide)),
            Type::Array { element, dimensions } => {
                let element = u64::from(self.size_of(*element));
                let size = dimensions.iter().fold(element, |size, dimension| size.saturating_mul(dimension.length()));
                u32::try_from(size).unwrap_or(u32::MAX)
            }
            Type::Structure(structure) => structure.size,
            Type::Pointer(_) | Type::Reference(_) | Type::Interface { .. } => 4,
        }
    }

    /// The type as it is written in a declaration.
    pub fn type_name(&self, ty: TypeId) -> String {
        match &self[ty] {
            Type::Elementary(elementary) => elementary.name().into(),
            Type::String { capacity, wide } => format!("{}STRING({capacity})", if *wide { "W" } else { "" }),
            Type::Subrange { base, low, high } => format!("{}({low}..{high})", base.name()),
            Type::Array { element, dimensions } => {
                let bounds: Vec<_> = dimensions.iter().map(|d| format!("{}..{}", d.low, d.high)).collect();
                format!("ARRAY[{}] OF {}", bounds.join(", "), self.type_name(*element))
            }
            Type::Enumeration { name, .. } | Type::Interface { name } | Type::Structure(Structure { name, .. }) => {
                name.clone()
            }
            Type::Pointer(target) => format!("POINTER TO {}", self.type_name(*target)),
            Type::Reference(target) => format!("REFERENCE TO {}", self.type_name(*target)),
        }
    }

    /// Makes sure that following type ids can neither leave the table nor go round without passing a structure.
    pub fn validate(&self) -> Result<(), String> {
        let count = self.types.len();
        let sound = |members: &[Member]| {
            members.iter().all(|member| (member.ty.0 as usize) < count && member.bit.is_none_or(|bit| bit < 8))
        };
        let types_are_sound = self.types.iter().enumerate().all(|(index, ty)| match ty {
            Type::Array { element: inner, .. } | Type::Pointer(inner) | Type::Reference(inner) => {
                (inner.0 as usize) < index
            }
            Type::Structure(structure) => sound(&structure.members),
            _ => true,
        });
        let whole = count >= Elementary::ALL.len() && types_are_sound && sound(&self.roots);
        whole.then_some(()).ok_or_else(|| tr!("its symbol table is inconsistent").into())
    }
}
