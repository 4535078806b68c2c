//! The names in a built application, for completion and for choosing an instance.

use std::collections::{HashMap, HashSet};

use ferrule_image::{Dimension, StructureKind, SymbolTable, Type, TypeId, VariableClass};

/// A search leaves a program or a list after this many names, so that huge arrays cost no time.
const MOST_NAMES: usize = 200_000;
const MOST_ELEMENTS: u64 = 256;
const MOST_SUGGESTIONS: usize = 30;
/// A larger array inside an instance, such as a module's events, is searched only once its path is typed.
const LARGEST_INNER_ARRAY: u32 = 1024;

/// The paths of an application's variables. They are made as they are needed, since a plant has hundreds of thousands.
#[derive(Default)]
pub struct Variables {
    /// By the name of the function block, in lower case.
    instances: HashMap<String, Vec<String>>,
    symbols: SymbolTable,
}

/// A variable that a search has come to.
struct Visit<'a> {
    path: &'a str,
    ty: TypeId,
    /// 0 for a program or a list.
    depth: usize,
}

impl Variables {
    /// `blocks` are the types whose code can be shown. A bundled block may have the name of one of them.
    pub fn new(symbols: &SymbolTable, blocks: HashSet<TypeId>) -> Self {
        let mut instances: HashMap<String, Vec<String>> = HashMap::new();
        let mut holders = HashMap::new();
        search(symbols, |Visit { path, ty, .. }| {
            if let Type::Structure(structure) = &symbols[ty]
                && structure.kind == StructureKind::FunctionBlock
                && blocks.contains(&ty)
            {
                instances.entry(structure.name.to_lowercase()).or_default().push(path.into());
            }
            holds_any(symbols, ty, &blocks, &mut holders)
        });
        Self { instances, symbols: symbols.clone() }
    }

    /// The table that the names come from.
    pub fn symbols(&self) -> &SymbolTable {
        &self.symbols
    }

    /// The paths that contain `typed`, the least nested first, of one of these types or, if none is given, of any.
    pub fn suggest(&self, typed: &str, types: &[&str], is_wanted: impl Fn(&str) -> bool) -> Vec<String> {
        let typed = typed.trim().to_lowercase();
        let mut found: Vec<(usize, String)> = Vec::new();
        let mut fitting = HashMap::new();
        search(&self.symbols, |Visit { path, ty, depth }| {
            let lower_case = path.to_lowercase();
            match &self.symbols[ty] {
                Type::Structure(_) => return true,
                Type::Array { .. } => {
                    let name = lower_case.rsplit('.').next().unwrap_or_default();
                    return depth < 2 || self.symbols.size_of(ty) <= LARGEST_INNER_ARRAY || typed.contains(name);
                }
                _ => {}
            }
            let rank = if lower_case == typed { 0 } else { depth };
            let place = found.partition_point(|(other, _)| *other <= rank);
            let fits = || types.is_empty() || types.contains(&&*self.symbols.type_name(ty));
            if place < MOST_SUGGESTIONS
                && lower_case.contains(&typed)
                && *fitting.entry(ty).or_insert_with(fits)
                && is_wanted(path)
            {
                found.insert(place, (rank, path.into()));
                found.truncate(MOST_SUGGESTIONS);
            }
            false
        });
        found.into_iter().map(|(_, path)| path).collect()
    }

    /// Whether the application has a variable of this path.
    pub fn has(&self, path: &str) -> bool {
        self.symbols.resolve(path).is_ok()
    }

    /// The paths of a function block's instances.
    pub fn instances_of(&self, block: &str) -> &[String] {
        self.instances.get(&block.to_lowercase()).map_or(&[], Vec::as_slice)
    }

    /// The paths of the members or the first elements of a variable. A plain value has none.
    pub fn parts_of<'a>(&'a self, path: &'a str) -> impl Iterator<Item = String> {
        let ty = self.symbols.resolve(path).ok().map(|variable| variable.ty);
        ty.into_iter().flat_map(move |ty| parts(&self.symbols, path, ty)).map(|(path, _)| path)
    }
}

/// Shows every program and list to `enter`, and the parts of all that it returns true for.
fn search(symbols: &SymbolTable, mut enter: impl FnMut(Visit) -> bool) {
    for root in &symbols.roots {
        let mut left = MOST_NAMES;
        descend(symbols, Visit { path: &root.name, ty: root.ty, depth: 0 }, &mut left, &mut enter);
    }
}

fn descend(symbols: &SymbolTable, visit: Visit, left: &mut usize, enter: &mut impl FnMut(Visit) -> bool) {
    let Visit { path, ty, depth } = visit;
    // A static member can be of its own block's type, which would never end.
    if *left == 0 || path.len() > 300 {
        return;
    }
    *left -= 1;
    if enter(visit) {
        for (path, ty) in parts(symbols, path, ty) {
            descend(symbols, Visit { path: &path, ty, depth: depth + 1 }, left, enter);
        }
    }
}

/// Whether a variable of a type is, or has within it, one of `wanted`.
fn holds_any(symbols: &SymbolTable, ty: TypeId, wanted: &HashSet<TypeId>, known: &mut HashMap<TypeId, bool>) -> bool {
    if let Some(holds) = known.get(&ty) {
        return *holds;
    }
    known.insert(ty, true);
    let holds = wanted.contains(&ty)
        || match &symbols[ty] {
            Type::Structure(structure) => structure.members.iter().any(|it| holds_any(symbols, it.ty, wanted, known)),
            Type::Array { element, .. } => holds_any(symbols, *element, wanted, known),
            _ => false,
        };
    known.insert(ty, holds);
    holds
}

fn parts<'a>(symbols: &'a SymbolTable, path: &'a str, ty: TypeId) -> Box<dyn Iterator<Item = (String, TypeId)> + 'a> {
    match &symbols[ty] {
        Type::Structure(structure) => {
            let members = structure.members.iter().filter(|member| member.class != VariableClass::Constant);
            Box::new(members.map(move |member| ([path, ".", &member.name].concat(), member.ty)))
        }
        Type::Array { element, dimensions } => {
            let count = dimensions.iter().fold(1_u64, |count, dimension| count.saturating_mul(dimension.length()));
            let element = move |position| (format!("{path}[{}]", indices(dimensions, position)), *element);
            Box::new((0..count.min(MOST_ELEMENTS)).map(element))
        }
        _ => Box::new(std::iter::empty()),
    }
}

/// The indices of an array's element, where the last one runs fastest.
fn indices(dimensions: &[Dimension], mut position: u64) -> String {
    let mut indices = Vec::new();
    for dimension in dimensions.iter().rev() {
        indices.insert(0, (i64::from(dimension.low) + (position % dimension.length()) as i64).to_string());
        position /= dimension.length();
    }
    indices.join(",")
}
