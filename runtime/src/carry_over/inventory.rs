//! Every part of an application's state, by its path.

use std::collections::HashSet;

use ferrule_image::{
    Location, Member, Memory, Placement, Program, Retention, StructureKind, SymbolTable, Type, TypeId, VariableClass,
    subscript,
};
use serde::{Deserialize, Serialize};

/// A variable, a member or an element.
#[derive(Clone)]
pub struct Part {
    pub path: String,
    pub location: Location,
    pub kind: Kind,
    pub class: VariableClass,
    pub retention: Option<Retention>,
    /// How many parts it lies within. Programs and lists do not count.
    pub depth: u32,
    /// Whether it lies in a union that holds more than addresses.
    pub is_overlaid: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Bytes that mean the same anywhere: a number, a string, or a whole array of them.
    Data,
    /// A pointer, a reference or an interface.
    Address,
    /// Something whose own parts follow it.
    Composite,
}

/// A type, in a form that can be compared between applications, and stored.
#[derive(Clone, Serialize, Deserialize)]
pub struct Shape {
    pub name: String,
    pub size: u32,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    enumerators: Vec<(String, i64)>,
}

impl Shape {
    pub fn of(symbols: &SymbolTable, ty: TypeId) -> Self {
        let enumerators = match innermost(symbols, ty) {
            Type::Enumeration { values, .. } => values.iter().map(|(name, n)| (name.to_lowercase(), *n)).collect(),
            _ => Vec::new(),
        };
        Self { name: symbols.type_name(ty).to_lowercase(), size: symbols.size_of(ty), enumerators }
    }

    /// Whether a value of an earlier type means the same in this one. An enumeration may have gained members.
    pub fn accepts(&self, earlier: &Self) -> bool {
        let kept = earlier.enumerators.iter().all(|enumerator| self.enumerators.contains(enumerator));
        self.name == earlier.name && self.size == earlier.size && kept
    }
}

/// The parts that are `wanted`, each before its own parts.
pub fn inventory(program: &Program, wanted: fn(&Part) -> bool) -> Vec<Part> {
    let mut walk = Walk { symbols: &program.symbols, wanted, parts: Vec::new(), statics: HashSet::new() };
    for root in &program.symbols.roots {
        walk.member(root, root.name.clone(), 0, None);
    }
    for pou in &program.source_map.pous {
        for variable in pou.variables.iter().filter(|variable| matches!(variable.placement, Placement::Address(_))) {
            walk.member(variable, format!("{}.{}", pou.name, variable.name), 0, None);
        }
    }
    walk.parts
}

struct Walk<'a> {
    symbols: &'a SymbolTable,
    wanted: fn(&Part) -> bool,
    parts: Vec<Part>,
    /// A static instance can be a member of its own type, so each is entered once.
    statics: HashSet<Location>,
}

impl Walk<'_> {
    fn member(&mut self, member: &Member, path: String, base: u32, outer: Option<&Part>) {
        let location = Location { address: member.placement.address(base), bit: member.bit, ty: member.ty };
        let is_block = matches!(innermost(self.symbols, member.ty), Type::Structure(structure) if structure.kind == StructureKind::FunctionBlock);
        if is_block && matches!(member.placement, Placement::Address(_)) && !self.statics.insert(location) {
            return;
        }
        let class = outer.map(|outer| outer.class).filter(|class| *class == VariableClass::Constant);
        let retentions = [member.retention, outer.and_then(|outer| outer.retention)];
        let retention = retentions.into_iter().flatten().max_by_key(|retention| *retention == Retention::Persistent);
        let around = outer.map(|outer| (outer, &self.symbols[outer.location.ty]));
        let (depth, is_overlaid) = match around {
            Some((outer, Type::Structure(it))) if !is_container(self.symbols, outer.location.ty) => {
                let holds_data = || it.members.iter().any(|member| !is_address(&self.symbols[member.ty]));
                (outer.depth + 1, outer.is_overlaid || it.kind == StructureKind::Union && holds_data())
            }
            _ => (0, false),
        };
        let class = class.unwrap_or(member.class);
        self.visit(Part { path, location, kind: Kind::Composite, class, retention, depth, is_overlaid });
    }

    fn visit(&mut self, mut part: Part) {
        let Location { address, ty, .. } = part.location;
        let symbols = self.symbols;
        part.kind = match (&symbols[ty], innermost(symbols, ty)) {
            (own, _) if is_address(own) => Kind::Address,
            (_, inner) if is_address(inner) || matches!(inner, Type::Structure(_)) => Kind::Composite,
            _ => Kind::Data,
        };
        if (self.wanted)(&part) {
            self.parts.push(part.clone());
        }
        match &symbols[ty] {
            Type::Structure(structure) => {
                for member in &structure.members {
                    self.member(member, format!("{}.{}", part.path, member.name), address, Some(&part));
                }
            }
            Type::Array { element, dimensions } if part.kind == Kind::Composite => {
                let (stride, before) = (symbols.size_of(*element), self.parts.len());
                for position in 0..symbols.size_of(ty).checked_div(stride).unwrap_or(0) {
                    let location =
                        Location { address: address.wrapping_add(position * stride), bit: None, ty: *element };
                    let path = part.path.clone() + &subscript(dimensions, position.into());
                    self.visit(Part { path, location, depth: part.depth + 1, ..part });
                    // The elements are alike, so none is wanted if the first is not.
                    if self.parts.len() == before {
                        break;
                    }
                }
            }
            _ => {}
        }
    }
}

fn is_address(ty: &Type) -> bool {
    matches!(ty, Type::Pointer(_) | Type::Reference(_) | Type::Interface { .. })
}

/// Whether it is a program or a list, which has no place of its own.
pub fn is_container(symbols: &SymbolTable, ty: TypeId) -> bool {
    use StructureKind::{GlobalList, Namespace, Program};
    matches!(&symbols[ty], Type::Structure(it) if matches!(it.kind, Program | GlobalList { .. } | Namespace))
}

/// Bytes of a memory, or zeros for those that lie outside it.
pub fn bytes_at(memory: &dyn Memory, address: u32, length: u32) -> Vec<u8> {
    let mut bytes = vec![0; length as usize];
    memory.read(address, &mut bytes).ok();
    bytes
}

/// The type of an array's elements, however deeply it is nested, or else the type itself.
fn innermost(symbols: &SymbolTable, ty: TypeId) -> &Type {
    &symbols[elements(symbols, ty).0]
}

/// The type of an array's elements and their number, however deeply it is nested, or else the type itself and 1.
pub fn elements(symbols: &SymbolTable, ty: TypeId) -> (TypeId, u64) {
    let Type::Array { element, dimensions } = &symbols[ty] else { return (ty, 1) };
    let (element, count) = elements(symbols, *element);
    (element, dimensions.iter().fold(count, |count, dimension| count.saturating_mul(dimension.length())))
}
