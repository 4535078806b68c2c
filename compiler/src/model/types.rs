use std::ops::Index;

use ferrule_image::{Dimension, Elementary};
use ferrule_translation::tr;
use rustc_hash::FxHashMap;

use super::{AliasId, EnumerationId, Layout, Lazy, Model, RecordId};

/// A type. An alias has a `Ty` of its own, so compare with [`Types::same`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty(u32);

impl Ty {
    pub const BOOL: Self = Self(Elementary::Bool as u32);
    /// Of something whose mistake was reported. It fits everywhere.
    pub const ERROR: Self = Self(Elementary::ALL.len() as u32);
    /// Of a call without a result; as a hint, no hint.
    pub const NOTHING: Self = Self(Self::ERROR.0 + 1);
    /// A BOOL that takes one bit of a structure.
    pub const BIT: Self = Self(Self::ERROR.0 + 2);
}

impl From<Elementary> for Ty {
    fn from(elementary: Elementary) -> Self {
        Self(elementary as u32)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Error,
    Nothing,
    Elementary(Elementary),
    String {
        capacity: u32,
        wide: bool,
    },
    Enumeration(EnumerationId, Elementary),
    Subrange {
        base: Elementary,
        low: i128,
        high: i128,
    },
    /// One dimension. If `joined`, the element is the next dimension of the same array.
    Array {
        element: Ty,
        dimension: Dimension,
        joined: bool,
    },
    /// `ARRAY[*]`: the array's address, then both bounds of each dimension as DINTs.
    OpenArray {
        element: Ty,
        rank: u32,
    },
    Record(RecordId),
    Interface(RecordId),
    Pointer(Ty),
    Reference(Ty),
}

struct Entry {
    kind: Type,
    /// The same type without aliases.
    plain: Ty,
    alias: Option<(AliasId, Ty)>,
    depth: u32,
}

pub struct Types {
    entries: Vec<Entry>,
    known: FxHashMap<Type, Ty>,
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Self { entries: Vec::new(), known: FxHashMap::default() };
        for kind in Elementary::ALL.map(Type::Elementary).into_iter().chain([Type::Error, Type::Nothing]) {
            types.intern(kind);
        }
        types.entries.push(Entry { kind: Type::Elementary(Elementary::Bool), plain: Ty::BOOL, alias: None, depth: 0 });
        types
    }
}

impl Types {
    pub fn intern(&mut self, kind: Type) -> Ty {
        if let Some(ty) = self.known.get(&kind) {
            return *ty;
        }
        let (mut plain_kind, mut depth) = (kind, 0);
        if let Type::Array { element: inner, .. }
        | Type::OpenArray { element: inner, .. }
        | Type::Pointer(inner)
        | Type::Reference(inner) = &mut plain_kind
        {
            depth = self.depth(*inner) + 1;
            *inner = self.plain(*inner);
        }
        let plain = (plain_kind != kind).then(|| self.intern(plain_kind));
        let ty = Ty(self.entries.len() as u32);
        self.entries.push(Entry { kind, plain: plain.unwrap_or(ty), alias: None, depth });
        self.known.insert(kind, ty);
        ty
    }

    pub fn string(&mut self, capacity: u32, wide: bool) -> Ty {
        self.intern(Type::String { capacity, wide })
    }

    pub fn add_alias(&mut self, alias: AliasId, base: Ty) -> Ty {
        let Entry { kind, plain, depth, .. } = self.entries[base.0 as usize];
        self.entries.push(Entry { kind, plain, alias: Some((alias, base)), depth: depth + 1 });
        Ty(self.entries.len() as u32 - 1)
    }

    /// The declaration of an alias, and the type that it names.
    pub fn alias(&self, ty: Ty) -> Option<(AliasId, Ty)> {
        self.entries[ty.0 as usize].alias
    }

    pub fn plain(&self, ty: Ty) -> Ty {
        self.entries[ty.0 as usize].plain
    }

    pub fn same(&self, one: Ty, other: Ty) -> bool {
        self.plain(one) == self.plain(other)
    }

    /// How many types it is made of, one around the other.
    pub fn depth(&self, ty: Ty) -> u32 {
        self.entries[ty.0 as usize].depth
    }
}

impl Index<Ty> for Model<'_> {
    type Output = Type;

    fn index(&self, ty: Ty) -> &Type {
        &self.types.entries[ty.0 as usize].kind
    }
}

impl Model<'_> {
    /// The elementary type that a value of this type is stored as, unless it is a string, array or structure.
    pub fn scalar(&self, ty: Ty) -> Option<Elementary> {
        match self[ty] {
            Type::Elementary(base) | Type::Enumeration(_, base) | Type::Subrange { base, .. } => Some(base),
            Type::Pointer(_) | Type::Reference(_) | Type::Interface(_) => Some(Elementary::Dword),
            _ => None,
        }
    }

    /// The type that it counts as in arithmetic, if it is a number.
    pub fn number(&self, ty: Ty) -> Option<Elementary> {
        let countable = !matches!(self[ty], Type::Reference(_) | Type::Interface(_));
        self.scalar(ty).filter(|base| countable && (base.is_integer() || base.is_real()))
    }

    pub fn integer(&self, ty: Ty) -> Option<Elementary> {
        self.number(ty).filter(|base| base.is_integer())
    }

    /// What arrays, however nested, are made of, and how many of it they hold.
    pub fn flattened(&self, mut ty: Ty) -> (Ty, u64) {
        let mut count = 1_u64;
        while let Type::Array { element, dimension, .. } = self[ty] {
            (ty, count) = (element, count.saturating_mul(dimension.length()));
        }
        (ty, count)
    }

    /// The layout of a type whose records have been laid out. A size too large to hold is `u32::MAX`.
    pub fn known_layout(&self, ty: Ty) -> Layout {
        let (element, count) = self.flattened(ty);
        let of = |size: u32, alignment: u32| Layout { size, alignment, ..Layout::default() };
        let mut layout = match self[element] {
            Type::String { capacity, wide } => of((capacity + 1) << u32::from(wide), 1 << u32::from(wide)),
            Type::OpenArray { rank, .. } => of(4 + 8 * rank, 4),
            Type::Record(record) => {
                if let Lazy::Done(layout) = self[record].layout {
                    layout
                } else {
                    of(0, 1)
                }
            }
            _ => self.scalar(element).map_or(of(0, 1), |base| of(base.size(), base.size())),
        };
        layout.size = u32::try_from(count.saturating_mul(layout.size.into())).unwrap_or(u32::MAX);
        layout
    }

    /// The type as a declaration writes it.
    pub fn describe(&self, ty: Ty) -> String {
        if let Some((alias, _)) = self.types.alias(ty) {
            return self[alias].name.to_string();
        }
        match self[ty] {
            Type::Error => "?".into(),
            Type::Nothing => tr!("no value").into(),
            Type::Elementary(base) => base.name().into(),
            Type::String { capacity, wide } => format!("{}STRING({capacity})", if wide { "W" } else { "" }),
            Type::Enumeration(enumeration, _) => self[enumeration].name.to_string(),
            Type::Subrange { base, low, high } => format!("{}({low}..{high})", base.name()),
            Type::Array { .. } => {
                let (element, dimensions) = self.dimensions(ty);
                let bounds: Vec<_> =
                    dimensions.iter().map(|bounds| format!("{}..{}", bounds.low, bounds.high)).collect();
                format!("ARRAY[{}] OF {}", bounds.join(", "), self.describe(element))
            }
            Type::OpenArray { element, rank } => {
                format!("ARRAY[{}] OF {}", vec!["*"; rank as usize].join(", "), self.describe(element))
            }
            Type::Record(record) | Type::Interface(record) => self[record].name.to_string(),
            Type::Pointer(target) => format!("POINTER TO {}", self.describe(target)),
            Type::Reference(target) => format!("REFERENCE TO {}", self.describe(target)),
        }
    }

    /// An array's element type and dimensions, as it was declared. Other types have none.
    pub fn dimensions(&self, mut ty: Ty) -> (Ty, Vec<Dimension>) {
        let mut dimensions = Vec::new();
        while let Type::Array { element, dimension, joined } = self[ty] {
            dimensions.push(dimension);
            ty = element;
            if !joined {
                break;
            }
        }
        (ty, dimensions)
    }
}
