//! From a place in memory back to a name.

use crate::{Dimension, Location, Member, Placement, StructureKind, SymbolTable, Type, TypeId};

/// Static members can lead round in a circle.
const DEEPEST: usize = 32;

impl SymbolTable {
    /// A path without pointers to the variable at a location. One on a stack or made by `__NEW` has none.
    pub fn path_of(&self, location: Location) -> Option<String> {
        let Location { address, bit, ty } = location;
        let own = |found: Location| (found.address, found.bit) == (address, bit) && self[found.ty] == self[ty];
        let step = |found: Location| match (&self[found.ty], bit) {
            _ if own(found) => Some(String::new()),
            (Type::Elementary(base), Some(bit)) if base.is_integer() => {
                Some(format!(".{}", (address - found.address) * 8 + u32::from(bit)))
            }
            _ => None,
        };
        Search { symbols: self, address, last_step: &step }.run()
    }

    /// The path of the function block instance that starts at an address, if `fits` takes its type.
    pub fn instance_at(&self, address: u32, fits: impl Fn(TypeId) -> bool) -> Option<String> {
        let is_block = |ty| self.structure(ty).is_some_and(|it| it.kind == StructureKind::FunctionBlock);
        let step =
            |found: Location| (found.address == address && is_block(found.ty) && fits(found.ty)).then(String::new);
        Search { symbols: self, address, last_step: &step }.run()
    }

    /// The direct address, such as `%IX2.3` or `%QW1`, of what lies in one of the three areas.
    pub fn direct_address_of(&self, location: Location) -> Option<String> {
        let (area, byte) = "IQM".chars().zip(self.areas).find_map(|(area, (start, size))| {
            Some((area, location.address.checked_sub(start).filter(|byte| *byte < size)?))
        })?;
        let is_single = !matches!(self[location.ty], Type::Array { .. } | Type::Structure(_) | Type::String { .. });
        let size = Some(self.size_of(location.ty)).filter(|size| is_single && byte.is_multiple_of(*size)).unwrap_or(1);
        Some(match location.bit {
            Some(bit) => format!("%{area}X{byte}.{bit}"),
            None => format!("%{area}{}{}", ["B", "W", "D", "L"][size.ilog2() as usize], byte / size),
        })
    }
}

/// The indices of the element at a position of an array, such as `[1,2]`. The last one runs fastest.
pub fn subscript(dimensions: &[Dimension], mut position: u64) -> String {
    let mut indices = Vec::new();
    for dimension in dimensions.iter().rev() {
        let length = dimension.length().max(1);
        indices.insert(0, (i64::from(dimension.low) + (position % length) as i64).to_string());
        position /= length;
    }
    format!("[{}]", indices.join(","))
}

struct Search<'a> {
    symbols: &'a SymbolTable,
    address: u32,
    /// Is shown the variables that cover the address, the outermost first, until it gives the end of the path.
    last_step: &'a dyn Fn(Location) -> Option<String>,
}

impl Search<'_> {
    fn run(&self) -> Option<String> {
        // A library's list may be hidden by one of the application, and a file's list by its program.
        let leads_there = |path: &&str| {
            let found = self.symbols.resolve(path).ok().and_then(|variable| variable.fixed());
            found.is_some_and(|found| found.address == self.address)
        };
        self.symbols.roots.iter().find_map(|root| {
            let rest = self.within(root.location(0), 0)?;
            [&format!("{}{rest}", root.name), rest.trim_start_matches('.')]
                .into_iter()
                .find(leads_there)
                .map(String::from)
        })
    }

    fn among(&self, members: &[Member], base: u32, depth: usize) -> Option<String> {
        members.iter().filter(|_| depth < DEEPEST).find_map(|member| {
            let depth = depth + usize::from(matches!(member.placement, Placement::Address(_)));
            let rest = self.within(member.location(base), depth)?;
            Some(format!(".{}{rest}", member.name))
        })
    }

    fn within(&self, location: Location, depth: usize) -> Option<String> {
        let (symbols, Location { address: start, ty, .. }) = (self.symbols, location);
        if let Type::Structure(structure) = &symbols[ty]
            && matches!(
                structure.kind,
                StructureKind::Program | StructureKind::GlobalList { .. } | StructureKind::Namespace
            )
        {
            return self.among(&structure.members, start, depth);
        }
        let offset = self.address.checked_sub(start).filter(|offset| *offset < symbols.size_of(ty).max(1))?;
        (self.last_step)(location).or_else(|| match &symbols[ty] {
            Type::Structure(structure) => self.among(&structure.members, start, depth),
            Type::Array { element, dimensions } => {
                let stride = symbols.size_of(*element);
                let position = offset.checked_div(stride)?;
                let rest =
                    self.within(Location { address: start + position * stride, bit: None, ty: *element }, depth)?;
                Some(subscript(dimensions, position.into()) + &rest)
            }
            _ => None,
        })
    }
}
