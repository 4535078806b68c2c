//! The names in a built application, for completion and for choosing an instance.

use std::collections::{HashMap, HashSet};
use std::sync::{Mutex, PoisonError};

use ferrule_image::{
    Frame, Location, PathError, Pou, StructureKind, SymbolTable, Type, TypeId, Variable, VariableClass, subscript,
};

use crate::live::Probe;

/// A search leaves a program or a list after this many names, so that huge arrays cost no time.
const MOST_NAMES: usize = 200_000;
/// How many elements of an array are suggested.
const MOST_ELEMENTS: u64 = 256;
const MOST_REMEMBERED: usize = 4096;
const MOST_SUGGESTIONS: usize = 30;
/// A larger array inside an instance, such as a module's events, is searched only once its path is typed.
const LARGEST_INNER_ARRAY: u32 = 1024;

/// The paths of an application's variables. They are made as they are needed, since a plant has hundreds of thousands.
#[derive(Default)]
pub struct Variables {
    /// By the name of the function block, in lower case.
    instances: HashMap<String, Vec<String>>,
    /// The other way round.
    block_of: HashMap<String, String>,
    symbols: SymbolTable,
    description: Description,
    paths: Mutex<HashMap<Sought, Option<String>>>,
}

/// An address, and the variable that is looked for there unless it is an instance.
type Sought = (u32, Option<Location>);

/// What the symbol table does not say.
#[derive(Default)]
pub struct Description {
    /// By name.
    pub pous: HashMap<String, Pou>,
    /// What each type extends, the nearest first. All names are in lower case.
    pub bases: HashMap<String, Vec<String>>,
    /// By the path of a program's or a list's variable, or else by its type's name, a space and its own, in lower case.
    pub comments: HashMap<String, String>,
    /// By the path of their file, in the order of its text.
    pub owners: HashMap<String, Vec<Owner>>,
}

/// A program, a global list or a function block.
pub struct Owner {
    pub name: String,
    /// The byte of its file at which it begins.
    pub offset: usize,
    /// The names and paths of its variables. A block has none but in its instances.
    pub variables: Option<Vec<(String, String)>>,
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
        let (mut holders, mut block_of) = (HashMap::new(), HashMap::new());
        search(symbols, u64::MAX, |Visit { path, ty, .. }| {
            if let Type::Structure(structure) = &symbols[ty]
                && structure.kind == StructureKind::FunctionBlock
                && blocks.contains(&ty)
            {
                instances.entry(structure.name.to_lowercase()).or_default().push(path.into());
                block_of.insert(path.into(), structure.name.to_lowercase());
            }
            holds_any(symbols, ty, &blocks, &mut holders)
        });
        Self { instances, block_of, symbols: symbols.clone(), ..Self::default() }
    }

    /// Adds what the sources tell. From then on a block's instances include those of the blocks that extend it.
    pub fn described(mut self, mut description: Description) -> Self {
        // An overriding method can repeat the name of a VAR_INST, and the base's code would show the wrong one.
        for ty in &self.symbols.types {
            if let Type::Structure(structure) = ty
                && structure.kind == StructureKind::FunctionBlock
                && structure.members.iter().any(|it| structure.member(&it.name).is_some_and(|last| last != it))
            {
                description.bases.remove(&structure.name.to_lowercase());
            }
        }
        let mut derived: Vec<_> = description
            .bases
            .iter()
            .filter_map(|(name, bases)| Some((self.instances.get(name)?.clone(), bases)))
            .collect();
        derived.sort();
        for (instances, bases) in derived {
            bases.iter().for_each(|base| self.instances.entry(base.clone()).or_default().extend_from_slice(&instances));
        }
        Self { description, ..self }
    }

    /// What a file declares.
    pub fn owners_in(&self, file: &str) -> &[Owner] {
        self.description.owners.get(file).map_or(&[], Vec::as_slice)
    }

    /// The table that the names come from.
    pub fn symbols(&self) -> &SymbolTable {
        &self.symbols
    }

    /// The paths that contain `typed`, the least nested first, of one of these types or, if none is given, of any.
    pub fn suggest(&self, typed: &str, types: &[&str], is_wanted: impl Fn(&str) -> bool) -> Vec<String> {
        // The search passes neither pointers nor far elements, so the members of what is typed come first.
        let members = typed.trim().rsplit_once('.').filter(|_| types.is_empty() && typed.contains(['^', '[']));
        if let Some((owner, start)) = members
            && let Ok(variable) = self.symbols.resolve(owner)
        {
            let names = parts(&self.symbols, owner, variable.ty, 0).map(|(path, _)| path);
            let fitting =
                names.filter(|path| path[owner.len() + 1..].to_lowercase().starts_with(&start.to_lowercase()));
            return fitting.filter(|path| is_wanted(path)).take(MOST_SUGGESTIONS).collect();
        }
        let typed = typed.trim().to_lowercase();
        let mut found: Vec<(usize, String)> = Vec::new();
        let mut fitting = HashMap::new();
        search(&self.symbols, MOST_ELEMENTS, |Visit { path, ty, depth }| {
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

    /// Whether this path is among a function block's instances.
    pub fn is_instance_of(&self, block: &str, path: &str) -> bool {
        let name = self.block_of.get(path).map(String::as_str).unwrap_or_default();
        self.lineage(name).any(|own| own == block.to_lowercase())
    }

    /// What a probe names, where `calls` are the POUs of the halted call stack. A call's variables have their types,
    /// but not their places.
    pub fn resolve(&self, probe: &Probe, calls: &[String]) -> Result<Variable, PathError> {
        let pou = probe.call.and_then(|level| self.description.pous.get(calls.get(level)?));
        self.symbols.resolve_in(&probe.path, pou.map(|pou| Frame { pou, address: 0, instance: 0 }))
    }

    /// The comment at a variable's declaration.
    pub fn comment(&self, probe: &Probe, calls: &[String]) -> Option<&str> {
        let comment = |key: &str| self.description.comments.get(&key.to_lowercase()).map(String::as_str);
        let inherited = || {
            let (owner, name) = probe.path.rsplit_once('.')?;
            let owner = self.resolve(&Probe { path: owner.into(), ..*probe }, calls).ok()?;
            let owner = self.symbols.type_name(owner.ty).to_lowercase();
            self.lineage(&owner).find_map(|owner| comment(&format!("{owner} {name}")))
        };
        comment(&probe.path).filter(|_| probe.call.is_none()).or_else(inherited)
    }

    /// The path of the variable at a location, if it has one.
    pub fn path_of(&self, location: Location) -> Option<String> {
        self.remembered(location.address, Some(location), || self.symbols.path_of(location))
    }

    /// The path of the instance that an interface refers to.
    pub fn instance_at(&self, address: u32) -> Option<String> {
        self.remembered(address, None, || self.symbols.instance_at(address, |_| true))
    }

    /// A search goes through all global variables, and its result is wanted in every frame.
    fn remembered(
        &self,
        address: u32,
        at: Option<Location>,
        search: impl FnOnce() -> Option<String>,
    ) -> Option<String> {
        let mut paths = self.paths.lock().unwrap_or_else(PoisonError::into_inner);
        if paths.len() > MOST_REMEMBERED {
            paths.clear();
        }
        paths.entry((address, at)).or_insert_with(search).clone()
    }

    /// A type's name in lower case, and those of its bases.
    fn lineage<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        std::iter::once(name).chain(self.description.bases.get(name).into_iter().flatten().map(String::as_str))
    }
}

/// Shows every program and list to `enter`, and the parts of all that it returns true for, up to this many
/// `elements` of an array.
fn search(symbols: &SymbolTable, elements: u64, mut enter: impl FnMut(Visit) -> bool) {
    for root in &symbols.roots {
        let mut left = MOST_NAMES;
        descend(symbols, Visit { path: &root.name, ty: root.ty, depth: 0 }, elements, &mut left, &mut enter);
    }
}

fn descend(
    symbols: &SymbolTable,
    visit: Visit,
    elements: u64,
    left: &mut usize,
    enter: &mut impl FnMut(Visit) -> bool,
) {
    let Visit { path, ty, depth } = visit;
    // A static member can be of its own block's type, which would never end.
    if *left == 0 || path.len() > 300 {
        return;
    }
    *left -= 1;
    if enter(visit) {
        for (path, ty) in parts(symbols, path, ty, elements) {
            if *left == 0 {
                break;
            }
            descend(symbols, Visit { path: &path, ty, depth: depth + 1 }, elements, left, enter);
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

fn parts<'a>(
    symbols: &'a SymbolTable,
    path: &'a str,
    ty: TypeId,
    elements: u64,
) -> Box<dyn Iterator<Item = (String, TypeId)> + 'a> {
    match &symbols[ty] {
        Type::Structure(structure) => {
            let members = structure.members.iter().filter(|member| member.class != VariableClass::Constant);
            Box::new(members.map(move |member| ([path, ".", &member.name].concat(), member.ty)))
        }
        Type::Array { element, dimensions } => {
            let count = dimensions.iter().fold(1_u64, |count, dimension| count.saturating_mul(dimension.length()));
            let element = move |position| (format!("{path}{}", subscript(dimensions, position)), *element);
            Box::new((0..count.min(elements)).map(element))
        }
        _ => Box::new(std::iter::empty()),
    }
}
