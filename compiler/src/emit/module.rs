//! One WebAssembly module, which keeps the contract of [`ferrule_image::abi`].

use std::collections::BTreeMap;
use std::ops::Range;

use ferrule_image::{Check, Code, FunctionFrame, SiteId, abi};
use rustc_hash::FxHashMap;
use wasm_encoder::ValType::{F64, I32, I64};
use wasm_encoder::{
    BranchHint, BranchHints, CodeSection, ConstExpr, DataCountSection, DataSection, Encode, EntityType, ExportKind,
    ExportSection, FunctionSection, GlobalSection, GlobalType, ImportSection, Instruction, MemoryType, TypeSection,
    ValType,
};

use super::function::{Effects, Function};
use super::memory::Memory;
use super::sites::Sites;
use super::survey::Survey;
use crate::Optimisations;
use crate::check::Entries;
use crate::model::{Model, RoutineId};

pub const FAILED_CHECK: u32 = 0;
pub const FAILED_VALUE: u32 = 1;
pub const STACK_POINTER: u32 = 2;
pub const STACK_LIMIT: u32 = 3;
pub const NOW: u32 = 4;
pub const FAILED_SITE: u32 = 5;
pub const SAVED_SLOTS: u32 = 6;
/// Those that hold instances follow.
const GLOBALS: [ValType; 7] = [I32, I64, I32, I32, I64, I32, I64];

type Import = (&'static str, &'static [ValType], Option<ValType>);

const HOST: [Import; 7] = [
    (abi::ATTEND, &[], None),
    (abi::PAUSE, &[], None),
    (abi::CLOCK, &[], Some(I64)),
    (abi::TO_TEXT, &[I32, I64, I32], None),
    (abi::FROM_TEXT, &[I32, I32], Some(I64)),
    (abi::WIDEN, &[I32, I32, I32], None),
    (abi::NARROW, &[I32, I32, I32], None),
];
const HOOKS: [Import; 3] =
    [(abi::STATEMENT, &[I32], None), (abi::ENTER, &[I32, I32, I32], None), (abi::LEAVE, &[], None)];

/// A finished function.
#[derive(Default)]
pub struct Body {
    pub signature: (Vec<ValType>, Option<ValType>),
    pub bytes: Vec<u8>,
    /// Offsets in `bytes`.
    pub sites: Vec<(u32, Option<SiteId>)>,
    pub unlikely: Vec<u32>,
    pub effects: Effects,
    pub is_leaf: bool,
    pub is_called_once: bool,
    /// Its offsets are in `bytes` too.
    pub frame: FunctionFrame,
}

pub struct Module<'m> {
    pub model: &'m Model<'m>,
    /// The routines that the debugger knows, with their indices in the source map.
    pub pous: FxHashMap<RoutineId, u32>,
    pub is_instrumented: bool,
    pub optimisations: Optimisations,
    /// The globals for instances, by POU.
    instances: BTreeMap<u32, u32>,
    imports: Vec<Import>,
    /// Those that are called, and not just inlined.
    routines: Vec<RoutineId>,
    indices: FxHashMap<RoutineId, u32>,
    bodies: FxHashMap<RoutineId, Body>,
    /// The functions behind the exports, which follow the routines'.
    entries: Vec<Body>,
    checks: Vec<Check>,
    check_indices: FxHashMap<Check, u32>,
}

impl<'m> Module<'m> {
    pub fn new(model: &'m Model<'m>, pous: &[RoutineId], instrumented: bool, optimisations: Optimisations) -> Self {
        let mut imports = HOST.to_vec();
        imports.extend(abi::UNARY_MATHS.map(|(name, _)| -> Import { (name, &[F64], Some(F64)) }));
        imports.extend(abi::BINARY_MATHS.map(|(name, _)| -> Import { (name, &[F64, F64], Some(F64)) }));
        imports.extend(HOOKS.into_iter().filter(|_| instrumented));
        let pous = pous.iter().copied().zip(0..).collect();
        let (instances, routines, indices, bodies, entries, checks, check_indices) = Default::default();
        Self {
            model,
            pous,
            is_instrumented: instrumented,
            instances,
            imports,
            routines,
            indices,
            bodies,
            entries,
            optimisations,
            checks,
            check_indices,
        }
    }

    /// Adds these routines, and all that they call.
    pub fn add(&mut self, roots: &[RoutineId], survey: &Survey, memory: &Memory<'m>, sites: &mut Sites<'m>) {
        roots.iter().for_each(|root| _ = self.function(*root));
        for surveyed in &survey.routines {
            let body = Function::emit(*surveyed, self, memory, sites);
            let is_called_once = survey.calls.get(&surveyed.routine) == Some(&1);
            self.bodies.insert(surveyed.routine, Body { is_called_once, ..body });
        }
    }

    /// `ids` has the new id of each site.
    pub fn renumber(&mut self, ids: &[SiteId]) {
        for Body { sites, frame, .. } in self.bodies.values_mut() {
            let all = sites.iter_mut().flat_map(|(_, site)| site).chain(&mut frame.failing_sites);
            all.for_each(|site| *site = ids[site.0 as usize]);
        }
    }

    pub fn body(&self, routine: RoutineId) -> Option<&Body> {
        self.bodies.get(&routine)
    }

    /// The index of a routine's function.
    pub fn function(&mut self, routine: RoutineId) -> u32 {
        *self.indices.entry(routine).or_insert_with(|| {
            self.routines.push(routine);
            (self.imports.len() + self.routines.len()) as u32
        })
    }

    /// The first function, which only calls [`abi::ATTEND`]. A loop that called the import would keep its address in registers.
    pub fn attend(&self) -> u32 {
        self.imports.len() as u32
    }

    pub fn import(&self, name: &str) -> u32 {
        self.imports.iter().take_while(|import| import.0 != name).count() as u32
    }

    pub fn check(&mut self, check: Check) -> u32 {
        *self.check_indices.entry(check).or_insert_with(|| {
            self.checks.push(check);
            self.checks.len() as u32 - 1
        })
    }

    pub fn instance_global(&mut self, pou: u32) -> u32 {
        let next = (GLOBALS.len() + self.instances.len()) as u32;
        *self.instances.entry(pou).or_insert(next)
    }

    pub fn frames(&self) -> u64 {
        self.bodies.values().map(|body| u64::from(body.frame.size)).sum()
    }

    /// Adds the function behind an export. It starts on an empty stack, since a trap leaves the pointer anywhere.
    fn add_entry(
        &mut self,
        routine: RoutineId,
        stack: &Range<u32>,
        parameters: &[ValType],
        first: &[Instruction<'_>],
    ) -> u32 {
        let mut function = wasm_encoder::Function::new([]);
        for instruction in first {
            function.instruction(instruction);
        }
        let mut code = function.instructions();
        code.i32_const(stack.end as i32)
            .global_set(STACK_POINTER)
            .i32_const((stack.start + abi::SAVED_BYTES) as i32)
            .global_set(STACK_LIMIT);
        code.call(self.function(routine)).end();
        self.entries.push(Body {
            signature: (parameters.to_vec(), None),
            bytes: function.into_raw_body(),
            ..Body::default()
        });
        (self.imports.len() + self.routines.len() + self.entries.len()) as u32
    }

    fn exports(&mut self, entries: &Entries<'_>, memory: &Memory<'_>, stacks: &[Range<u32>]) -> ExportSection {
        use Instruction::{GlobalSet, I32Const, LocalGet, MemoryInit};
        let mut exports = ExportSection::new();
        let copy = |(data_index, (address, bytes)): (u32, &(u32, Vec<u8>))| {
            [I32Const(*address as i32), I32Const(0), I32Const(bytes.len() as i32), MemoryInit { mem: 0, data_index }]
        };
        let constants: Vec<_> = (0..).zip(&memory.segments).flat_map(copy).collect();
        exports.export(abi::INIT, ExportKind::Func, self.add_entry(entries.init, &stacks[0], &[], &constants));
        exports.export(abi::EXIT, ExportKind::Func, self.add_entry(entries.exit, &stacks[0], &[], &[]));
        let tasks = entries.tasks.iter().zip(stacks).enumerate();
        let tasks = tasks.map(|(index, ((_, routine), stack))| (abi::task_export(index), *routine, stack));
        // Handlers run one at a time, so they share the last stack.
        let last = &stacks[stacks.len() - 1];
        let handlers = entries.handlers.iter().map(|(event, routine)| (event.key().to_owned(), *routine, last));
        for (name, routine, stack) in tasks.chain(handlers) {
            exports.export(
                &name,
                ExportKind::Func,
                self.add_entry(routine, stack, &[I64], &[LocalGet(0), GlobalSet(NOW)]),
            );
        }
        for (record, routine) in &entries.reinits {
            let entry = self.add_entry(*routine, &stacks[0], &[I32, I64], &[LocalGet(0), LocalGet(1), GlobalSet(NOW)]);
            exports.export(&abi::reinit_export(&self.model.record_name(*record)), ExportKind::Func, entry);
        }
        exports.export(abi::FAILED_CHECK, ExportKind::Global, FAILED_CHECK);
        exports.export(abi::FAILED_VALUE, ExportKind::Global, FAILED_VALUE);
        exports.export(abi::FAILED_SITE, ExportKind::Global, FAILED_SITE);
        exports.export(abi::SAVED_SLOTS, ExportKind::Global, SAVED_SLOTS);
        exports.export(abi::STACK_POINTER, ExportKind::Global, STACK_POINTER);
        exports.export(abi::STACK_LIMIT, ExportKind::Global, STACK_LIMIT);
        for (pou, global) in &self.instances {
            exports.export(&abi::instance_export(*pou), ExportKind::Global, *global);
        }
        exports
    }

    pub fn finish(mut self, entries: &Entries<'_>, memory: &Memory<'_>, stacks: &[Range<u32>], pages: u32) -> Code {
        let exports = self.exports(entries, memory, stacks);
        let (mut types, mut known) = (TypeSection::new(), FxHashMap::default());
        let mut type_index = |parameters: &[ValType], result: Option<ValType>| {
            *known.entry((parameters.to_vec(), result)).or_insert_with(|| {
                types.ty().function(parameters.iter().copied(), result);
                types.len() - 1
            })
        };
        let mut imports = ImportSection::new();
        let shared = MemoryType {
            minimum: pages.into(),
            maximum: Some(pages.into()),
            memory64: false,
            shared: true,
            page_size_log2: None,
        };
        imports.import(abi::MODULE, abi::MEMORY, shared);
        for (name, parameters, result) in &self.imports {
            imports.import(abi::MODULE, name, EntityType::Function(type_index(parameters, *result)));
        }
        let (mut functions, mut globals, mut data) = (FunctionSection::new(), GlobalSection::new(), DataSection::new());
        let mut attend = wasm_encoder::Function::new([]);
        attend.instructions().call(self.import(abi::ATTEND)).end();
        let attend = Body { bytes: attend.into_raw_body(), ..Body::default() };
        let called = self.routines.iter().filter_map(|routine| self.bodies.remove(routine));
        let bodies: Vec<_> = [attend].into_iter().chain(called).chain(self.entries).collect();
        for body in &bodies {
            functions.function(type_index(&body.signature.0, body.signature.1));
        }
        for val_type in GLOBALS.into_iter().chain(self.instances.iter().map(|_| I32)) {
            let zero = if val_type == I32 { ConstExpr::i32_const(0) } else { ConstExpr::i64_const(0) };
            globals.global(GlobalType { val_type, mutable: true, shared: false }, &zero);
        }
        for (_, bytes) in &memory.segments {
            data.passive(bytes.iter().copied());
        }
        let (mut code, mut site_offsets, mut frames) = (CodeSection::new(), Vec::new(), Vec::new());
        let mut hints = BranchHints::new();
        for (index, body) in (self.imports.len() as u32..).zip(bodies) {
            let hint = |offset: &u32| BranchHint { branch_func_offset: *offset, branch_hint_value: 0 };
            hints.function_hints(index, body.unlikely.iter().map(hint));
            // Until a function reaches a site of its own, its caller's is the one to report.
            site_offsets.push((code.byte_len() as u32, None));
            code.raw(&body.bytes);
            let start = (code.byte_len() - body.bytes.len()) as u32;
            site_offsets.extend(body.sites.iter().map(|(offset, site)| (start + offset, *site)));
            let (entered, ready) = (start + body.frame.entered, start + body.frame.ready);
            frames.push(FunctionFrame { index, entered, ready, ..body.frame });
        }
        let mut module = wasm_encoder::Module::new();
        module.section(&types).section(&imports).section(&functions).section(&globals).section(&exports);
        module.section(&DataCountSection { count: data.len() }).section(&hints).section(&code);
        let first_body = (module.as_slice().len() - code.byte_len()) as u32;
        site_offsets.iter_mut().for_each(|(offset, _)| *offset += first_body);
        frames.iter_mut().flat_map(|it| [&mut it.entered, &mut it.ready]).for_each(|offset| *offset += first_body);
        module.section(&data);
        Code { wasm: module.finish(), site_offsets, checks: self.checks, frames, polls: true }
    }
}

/// The bytes with which a function declares its locals.
pub fn declare_locals(locals: &[ValType]) -> Vec<u8> {
    let mut bytes = Vec::new();
    locals.len().encode(&mut bytes);
    for local in locals {
        1_u32.encode(&mut bytes);
        local.encode(&mut bytes);
    }
    bytes
}
