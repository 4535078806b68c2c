//! The names in a built application, for completion and for choosing an instance.

use std::collections::{HashMap, HashSet};

use ferrule_image::{Dimension, StructureKind, SymbolTable, Type, TypeId, VariableClass};

/// Listing stops here, so that huge arrays cost neither time nor memory. What is not listed can still be typed.
const MOST_NAMES: usize = 200_000;
const MOST_ELEMENTS: u64 = 256;
const MOST_SUGGESTIONS: usize = 30;

/// The paths of an application's variables.
#[derive(Default)]
pub struct Variables {
    leaves: Vec<Leaf>,
    /// By the name of the function block, in lower case.
    instances: HashMap<String, Vec<String>>,
    /// The types that `instances` lists.
    blocks: HashSet<TypeId>,
    visited: usize,
    symbols: SymbolTable,
}

struct Leaf {
    path: String,
    lower_case: String,
    type_name: String,
}

impl Variables {
    /// `blocks` are the types whose code can be shown. A bundled block may have the name of one of them.
    pub fn new(symbols: &SymbolTable, blocks: HashSet<TypeId>) -> Self {
        let mut variables = Self { symbols: symbols.clone(), blocks, ..Self::default() };
        for root in &symbols.roots {
            variables.visit(symbols, root.name.clone(), root.ty);
        }
        variables
    }

    /// The table that the names come from.
    pub fn symbols(&self) -> &SymbolTable {
        &self.symbols
    }

    /// The paths that contain `typed`, the least nested first, of one of these types or, if none is given, of any.
    pub fn suggest(&self, typed: &str, types: &[&str], is_wanted: impl Fn(&str) -> bool) -> Vec<String> {
        let typed = typed.trim().to_lowercase();
        let fits =
            |leaf: &&Leaf| (types.is_empty() || types.contains(&&*leaf.type_name)) && leaf.lower_case.contains(&typed);
        let mut found: Vec<_> = self.leaves.iter().filter(fits).filter(|leaf| is_wanted(&leaf.path)).collect();
        found.sort_by_cached_key(|leaf| (leaf.lower_case != typed, leaf.path.matches(['.', '[']).count()));
        found.into_iter().take(MOST_SUGGESTIONS).map(|leaf| leaf.path.clone()).collect()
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

    fn visit(&mut self, symbols: &SymbolTable, path: String, ty: TypeId) {
        self.visited += 1;
        match &symbols[ty] {
            // A static member can be of its own block's type, which would never end.
            _ if self.visited > MOST_NAMES || path.len() > 300 => return,
            Type::Structure(structure) => {
                if structure.kind == StructureKind::FunctionBlock && self.blocks.contains(&ty) {
                    self.instances.entry(structure.name.to_lowercase()).or_default().push(path.clone());
                }
            }
            Type::Array { .. } => {}
            _ => {
                let type_name = symbols.type_name(ty);
                return self.leaves.push(Leaf { lower_case: path.to_lowercase(), path, type_name });
            }
        }
        parts(symbols, &path, ty).for_each(|(path, ty)| self.visit(symbols, path, ty));
    }
}

fn parts<'a>(symbols: &'a SymbolTable, path: &'a str, ty: TypeId) -> Box<dyn Iterator<Item = (String, TypeId)> + 'a> {
    match &symbols[ty] {
        Type::Structure(structure) => {
            let members = structure.members.iter().filter(|member| member.class != VariableClass::Constant);
            Box::new(members.map(move |member| (format!("{path}.{}", member.name), member.ty)))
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
