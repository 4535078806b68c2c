//! From checked code to WebAssembly, with the symbol table and the source map.

mod addresses;
mod calls;
mod control;
mod copying;
mod dead_stores;
mod expression;
mod facts;
mod failure;
mod foresight;
mod function;
mod known;
mod loops;
mod memory;
mod memory_map;
mod module;
mod numeric;
mod places;
mod polls;
mod selects;
mod sites;
mod survey;
mod symbols;
mod vectors;

use ferrule_image::{Program, SymbolTable, abi};
use ferrule_translation::tr;

use crate::check::Entries;
use crate::diagnostic::{Code, Report};
use crate::ir::Place;
use crate::model::{Model, RoutineId};
use crate::sharing::{self, SharedVariable, Sharing, Wanted};
use crate::source::{File, Span};
use crate::{Assignment, Entry, Options};
pub use memory::Memory;
use module::Module;
use sites::Sites;
use survey::Survey;

const MOST_MEMORY: u64 = 1 << 30;

/// The program, and what was found out while it was made.
pub struct Emitted {
    pub program: Program,
    pub assignments: Vec<Assignment>,
    pub shared: Vec<SharedVariable>,
    pub warnings: Vec<Report>,
}

/// `traced` tells for each file whether its statements are in the source map, and `may_share` for a place whether two
/// tasks may write there without a warning.
pub fn emit(
    model: &Model<'_>,
    entries: &Entries<'_>,
    files: &[&File<'_>],
    traced: &[bool],
    assigned: &[Place],
    options: &Options,
    may_share: &dyn Fn(Span) -> bool,
) -> Result<Emitted, Report> {
    let mut memory = Memory::new(model);
    let roots = roots(model, entries, options);
    let ((symbols, pous, types), survey) =
        side_by_side(options, || symbols::describe(model, entries, &mut memory, options), || Survey::of(model, &roots));
    check_triggers(entries, &symbols)?;
    let assignment = |place: &Place| {
        let start = u64::from(memory.fixed(place)?) * 8 + u64::from(place.bit.unwrap_or(0));
        let width = if place.bit.is_some() { 1 } else { u64::from(model.known_layout(place.ty).size) * 8 };
        Some(Assignment { source: place.span.file as usize, range: place.span.range(), bits: start..start + width })
    };
    let assignments = assigned.iter().filter_map(assignment).collect();
    survey.place(&mut memory);
    let no_sites = Sites::new(files, traced);
    let variant = |instrumented: bool| {
        let mut module = Module::new(model, &pous.routines, instrumented, options.optimisations);
        let mut sites = no_sites.clone();
        module.add(&roots, &survey, &memory, &mut sites);
        (module, sites)
    };
    let ((mut plain, mut sites), instrumented) =
        side_by_side(options, || variant(false), || options.instrumented.then(|| variant(true)));
    // That variant's numbers stand, since it has them in its code.
    let instrumented = instrumented.map(|(module, own)| {
        let of_plain = std::mem::replace(&mut sites, own);
        plain.renumber(&sites.absorb(of_plain));
        module
    });
    let frames = plain.frames().max(instrumented.as_ref().map_or(0, Module::frames));
    let stacks = memory.stacks(entries.tasks.len().max(1) + usize::from(!entries.handlers.is_empty()), frames);
    // Strings are read in chunks, also at the top of the last stack.
    let size = memory.size() + 2 * copying::CHUNK as u64;
    if size > MOST_MEMORY {
        let (message, help) = (
            tr!("the application needs {} MiB of memory, but can have 1024", size >> 20),
            tr!("make its arrays smaller").into(),
        );
        return Err(Report { code: Code::Limit, span: None, message, help });
    }
    let wanted = Wanted { variables: options.list_uses, is_silenced: may_share };
    let Sharing { owners, warnings, variables: shared } = sharing::analyse(model, entries, &memory, files, &wanted);
    let memory_pages = size.div_ceil(abi::PAGE_SIZE.into()) as u32;
    let finish = |module: Module<'_>| module.finish(entries, &memory, &stacks, memory_pages);
    let program = Program {
        code: finish(plain),
        instrumented: instrumented.map(finish),
        memory_pages,
        stacks_from: stacks.first().map(|stack| stack.start),
        map: memory_map::describe(model, entries, &memory, types, &stacks),
        symbols,
        source_map: sites.into_map(pous.described),
        owners: Some(owners),
    };
    Ok(Emitted { program, assignments, shared, warnings })
}

fn roots(model: &Model<'_>, entries: &Entries<'_>, options: &Options) -> Vec<RoutineId> {
    let tasks = entries.tasks.iter().map(|(_, routine)| *routine);
    let handlers = entries.handlers.iter().map(|(_, routine)| *routine);
    let reinits = entries.reinits.iter().map(|(_, routine)| *routine);
    // With nothing to run, nothing is reached; all of the code is then what was asked for.
    let unreached = symbols::pous(model).filter(|_| matches!(options.entry, Entry::None));
    [entries.init, entries.exit].into_iter().chain(tasks).chain(handlers).chain(reinits).chain(unreached).collect()
}

fn side_by_side<A: Send, B: Send>(
    options: &Options,
    one: impl FnOnce() -> A + Send,
    other: impl FnOnce() -> B + Send,
) -> (A, B) {
    if options.in_background {
        return (one(), other());
    }
    rayon::join(|| crate::with_stack(one), || crate::with_stack(other))
}

fn check_triggers(entries: &Entries<'_>, symbols: &SymbolTable) -> Result<(), Report> {
    entries.triggers.iter().try_for_each(|(index, span)| {
        let task = &entries.tasks[*index].0;
        let path = task.kind.variable().unwrap_or_default();
        symbols.trigger(path).map(drop).map_err(|cause| {
            let message = tr!("`{path}` cannot start the task {}: {cause}", task.name);
            Report::new(
                Code::Misuse,
                *span,
                message,
                tr!("name a BOOL of a global list or a program, or a bit's address"),
            )
        })
    })
}
