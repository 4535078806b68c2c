//! From an instance's address back to its name.

use ferrule_image::{Member, Placement, StructureKind, SymbolTable, Type, TypeId};

use crate::carry_over::subscript;

/// Static members can lead round in a circle.
const DEEPEST: usize = 32;

/// The path of the instance at an address, whose type is `block` or extends it. One on a stack has none.
pub fn instance_path(symbols: &SymbolTable, address: u32, block: TypeId) -> Option<String> {
    let search = |exact| Search { symbols, address, exact }.among(&symbols.roots, 0, 0);
    Some(search(Some(block)).or_else(|| search(None))?.trim_start_matches('.').into())
}

struct Search<'a> {
    symbols: &'a SymbolTable,
    address: u32,
    exact: Option<TypeId>,
}

impl Search<'_> {
    fn among(&self, members: &[Member], base: u32, depth: usize) -> Option<String> {
        members.iter().filter(|_| depth < DEEPEST).find_map(|member| {
            let depth = depth + usize::from(matches!(member.placement, Placement::Address(_)));
            Some(format!(".{}{}", member.name, self.within(member.ty, member.placement.address(base), depth)?))
        })
    }

    fn within(&self, ty: TypeId, start: u32, depth: usize) -> Option<String> {
        let offset = self.address.checked_sub(start).filter(|offset| *offset < self.symbols.size_of(ty).max(1));
        match &self.symbols[ty] {
            Type::Structure(structure) => match structure.kind {
                StructureKind::Program | StructureKind::GlobalList { .. } => {
                    self.among(&structure.members, start, depth)
                }
                StructureKind::FunctionBlock if offset? == 0 && self.exact.is_none_or(|exact| exact == ty) => {
                    Some(String::new())
                }
                _ => offset.and_then(|_| self.among(&structure.members, start, depth)),
            },
            Type::Array { element, dimensions } => {
                let stride = self.symbols.size_of(*element);
                let position = offset?.checked_div(stride)?;
                let rest = self.within(*element, start + position * stride, depth)?;
                Some(subscript(dimensions, position.into()) + &rest)
            }
            _ => None,
        }
    }
}
