//! One function: its frame, its locals, and the code so far.

use ferrule_image::{Check, Elementary, FunctionFrame, SiteId, abi};
use rustc_hash::FxHashMap;
use wasm_encoder::{BlockType, Encode, Instruction as I, ValType};

use super::control::{Label, Open};
use super::dead_stores::DeadStores;
use super::facts::Facts;
use super::failure::Saved;
use super::loops::Loops;
use super::memory::{Frame, Memory};
use super::module::{Body, Module, STACK_LIMIT, STACK_POINTER, declare_locals};
use super::numeric::{store_instruction, value_type};
use super::places::{Slots, at};
use super::sites::Sites;
use super::survey::Surveyed;
use crate::Optimisations;
use crate::ir::{Code, Expr};
use crate::model::VariableId;
use crate::source::Span;

/// WebAssembly allows 50,000 locals. A routine with nearly as many keeps its variables on the stack.
const MOST_LOCALS: usize = 20_000;
/// So does one whose variables, times its operations, are more: the time to find registers for them grows with both.
const MOST_IN_REGISTERS: usize = 2_000_000;

/// How many bytes of code may be made and taken back, for each that stays and beyond that.
const PATIENCE: (usize, usize) = (60, 200_000);

pub struct Function<'w, 'm> {
    pub module: &'w mut Module<'m>,
    pub memory: &'w Memory<'m>,
    sites: &'w mut Sites<'m>,
    pub wants: Optimisations,
    bytes: Vec<u8>,
    discarded: usize,
    marks: Vec<(u32, Option<SiteId>)>,
    /// The offsets of the `if`s that are seldom entered.
    unlikely: Vec<u32>,
    /// The parameters, then the other locals.
    locals: Vec<ValType>,
    pub registers: FxHashMap<VariableId, (u32, Elementary)>,
    pub inlined_locals: FxHashMap<VariableId, u32>,
    scratch: FxHashMap<(ValType, u8), u32>,
    pub slots: Slots,
    pub frame: Frame,
    pub frame_pointer: u32,
    pub instance_local: Option<u32>,
    pub labels: Vec<Open>,
    pub facts: Facts,
    pub loops: Loops,
    pub dead_stores: DeadStores,
    pub effects: Effects,
    pub saved: Saved,
    /// Its index in the source map.
    pou: Option<u32>,
    pub hooked: bool,
    pub is_generated: bool,
    pub is_inlining: bool,
    pub is_leaf: bool,
}

/// What some code may do, besides computing.
#[derive(Clone, Copy, Default)]
pub struct Effects {
    /// How many places it has that can stop the application, and how many at which other code runs.
    pub failures: u32,
    pub calls: u32,
    /// Whether memory outside its frame may change while it runs.
    pub disturbs: bool,
    /// The most that it does without a poll.
    pub work: u64,
}

/// A point to which the making of code can go back.
pub struct Checkpoint {
    lengths: [usize; 4],
    facts: Facts,
    effects: Effects,
    /// At the innermost label.
    arrived: Option<Facts>,
}

impl<'w, 'm> Function<'w, 'm> {
    pub fn emit(
        Surveyed { routine, size, may_recurse }: Surveyed,
        module: &'w mut Module<'m>,
        memory: &'w Memory<'m>,
        sites: &'w mut Sites<'m>,
    ) -> Body {
        let (model, empty) = (module.model, Code::default());
        let (code, pou) = (model[routine].code.as_ref().unwrap_or(&empty), module.pous.get(&routine).copied());
        let hooked = pou.is_some() && module.is_instrumented;
        let frame = Frame::of(
            model,
            routine,
            hooked || code.locals.len().saturating_mul(size) > MOST_IN_REGISTERS || code.locals.len() > MOST_LOCALS,
        );
        let is_of_block = model[routine].scope.record.is_some_and(|record| !model[record].kind.is_single());
        let mut function = Self {
            wants: if hooked { Optimisations::NONE } else { module.optimisations },
            module,
            memory,
            sites,
            bytes: Vec::new(),
            discarded: 0,
            marks: Vec::new(),
            unlikely: Vec::new(),
            locals: Vec::new(),
            registers: FxHashMap::default(),
            inlined_locals: FxHashMap::default(),
            scratch: FxHashMap::default(),
            slots: Slots::default(),
            frame,
            frame_pointer: 0,
            instance_local: None,
            labels: Vec::new(),
            facts: Facts::default(),
            loops: Loops::default(),
            dead_stores: DeadStores::default(),
            effects: Effects::default(),
            saved: Saved::default(),
            pou,
            hooked,
            is_generated: model[routine].pou.is_none(),
            is_inlining: false,
            is_leaf: model.is_leaf(routine),
        };
        function.enter(code);
        function.instance_local = code.instance.as_ref().and_then(|instance| function.local_of(instance));
        let instance = pou.zip(code.instance.as_ref()).filter(|_| is_of_block);
        let noted = instance.and_then(|(pou, instance)| function.note_instance(pou, instance, may_recurse));
        let entered = function.bytes.len();
        function.block(&code.prologue);
        let ready = function.bytes.len();
        let named = if pou.is_some() { &model[routine].variables[..] } else { &[] };
        let variables = function.saving(named, |function| function.block(&code.body));
        // Before the outputs are handed back, which is the work of the caller's statement.
        if hooked {
            function.call_host(abi::LEAVE);
        }
        function.block(&code.epilogue);
        noted.into_iter().for_each(|(global, outer)| function.all([I::LocalGet(outer), I::GlobalSet(global)]));
        function.leave(code);
        function.dead_stores.remove(&mut function.bytes);
        let (parameters, locals) = function.locals.split_at(code.parameters.len());
        let mut bytes = declare_locals(locals);
        let declared = bytes.len() as u32;
        let sites = function.marks.iter().map(|(offset, site)| (offset + declared, *site)).collect();
        let [entered, ready] = [entered, ready].map(|offset| offset as u32 + declared);
        bytes.extend(function.bytes);
        Body {
            signature: (parameters.to_vec(), code.result.as_ref().map(|result| value_type(result.held))),
            bytes,
            sites,
            unlikely: function.unlikely.iter().map(|offset| offset + declared).collect(),
            effects: Effects { work: function.effects.work.max(function.facts.work), ..function.effects },
            is_leaf: function.is_leaf,
            is_called_once: false,
            frame: FunctionFrame {
                index: 0,
                size: function.frame.size,
                entered,
                ready,
                pou,
                variables,
                failing_sites: function.saved.sites,
            },
        }
    }

    pub fn held_in(&self, variable: VariableId) -> Elementary {
        let (model, variable) = (self.module.model, &self.module.model[variable]);
        model.scalar(variable.known_type()).filter(|_| !variable.indirect).unwrap_or(Elementary::Dword)
    }

    fn enter(&mut self, code: &Code) {
        let in_registers: Vec<_> =
            code.locals.iter().filter(|variable| !self.frame.offsets.contains_key(variable)).collect();
        for variable in code.parameters.iter().chain(in_registers) {
            if !self.registers.contains_key(variable) {
                let held = self.held_in(*variable);
                let local = self.local(value_type(held));
                self.registers.insert(*variable, (local, held));
            }
        }
        self.frame_pointer = self.local(ValType::I32);
        if self.frame.size > 0 {
            let size = self.frame.size as i32;
            self.all([I::GlobalGet(STACK_POINTER), I::GlobalGet(STACK_LIMIT), I::I32Sub, I::I32Const(size), I::I32LtU]);
            self.fail_if(Check::StackOverflow, |function| function.add(I::I64Const(0)));
            self.all([
                I::GlobalGet(STACK_POINTER),
                I::I32Const(size),
                I::I32Sub,
                I::LocalTee(self.frame_pointer),
                I::GlobalSet(STACK_POINTER),
            ]);
        }
        for parameter in &code.parameters {
            if let Some(offset) = self.frame.offsets.get(parameter).copied()
                && let Some((local, held)) = self.registers.remove(parameter)
            {
                self.all([I::LocalGet(self.frame_pointer), I::LocalGet(local), store_instruction(held, at(offset))]);
            }
        }
        if let Some(pou) = self.pou.filter(|_| self.hooked) {
            self.all([I::I32Const(pou as i32), I::LocalGet(self.frame_pointer)]);
            self.expression(code.instance.as_ref().unwrap_or(&Expr::dword(0)));
            self.call_host(abi::ENTER);
            (self.effects.calls, self.effects.disturbs) = (1, true);
        }
    }

    fn leave(&mut self, code: &Code) {
        if let Some(result) = &code.result {
            self.expression(result);
        }
        if self.frame.size > 0 {
            self.all([
                I::LocalGet(self.frame_pointer),
                I::I32Const(self.frame.size as i32),
                I::I32Add,
                I::GlobalSet(STACK_POINTER),
            ]);
        }
        self.add(I::End);
    }

    pub fn add(&mut self, instruction: I<'_>) {
        self.dead_stores.pass(&instruction);
        instruction.encode(&mut self.bytes);
    }

    pub fn all<const N: usize>(&mut self, instructions: [I<'_>; N]) {
        instructions.into_iter().for_each(|instruction| self.add(instruction));
    }

    pub fn position(&self) -> u32 {
        self.bytes.len() as u32
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            lengths: [self.bytes.len(), self.marks.len(), self.unlikely.len(), self.dead_stores.found.len()],
            facts: self.facts.clone(),
            effects: self.effects,
            arrived: self.labels.last().and_then(|open| open.arrived.clone()),
        }
    }

    /// The labels further out keep what has arrived meanwhile, which only makes them know less.
    pub fn go_back(&mut self, to: &Checkpoint) {
        self.discarded += self.bytes.len() - to.lengths[0];
        self.bytes.truncate(to.lengths[0]);
        self.marks.truncate(to.lengths[1]);
        self.unlikely.truncate(to.lengths[2]);
        self.dead_stores.found.truncate(to.lengths[3]);
        self.dead_stores.all_are_seen();
        (self.facts, self.effects) = (to.facts.clone(), to.effects);
        self.labels.last_mut().into_iter().for_each(|open| open.arrived.clone_from(&to.arrived));
    }

    /// Each level of loops multiplies the attempts, so deep ones must do with fewer.
    pub fn is_weary(&self) -> bool {
        self.discarded > PATIENCE.0 * self.bytes.len() + PATIENCE.1
    }

    /// Opens an `if` whose code is to lie out of the way.
    pub fn begin_unlikely(&mut self) {
        self.unlikely.push(self.position());
        self.open(I::If(BlockType::Empty), Label::None);
    }

    pub fn call_host(&mut self, name: &str) {
        self.add(I::Call(self.module.import(name)));
    }

    pub fn local(&mut self, ty: ValType) -> u32 {
        self.locals.push(ty);
        self.locals.len() as u32 - 1
    }

    /// A local for a few instructions, between which no expression is emitted.
    pub fn scratch(&mut self, ty: ValType, which: u8) -> u32 {
        let local = self.scratch.get(&(ty, which)).copied().unwrap_or_else(|| self.local(ty));
        *self.scratch.entry((ty, which)).or_insert(local)
    }

    /// The site that the code is attributed to at present.
    pub fn site(&self) -> Option<SiteId> {
        self.marks.last()?.1
    }

    /// Like [`Self::mark`], even if that is on the present line.
    pub fn mark_anew(&mut self, span: Span) {
        if let Some(site) = self.sites.at(span, false, None).filter(|_| !self.is_inlining) {
            self.marks.push((self.position(), Some(site)));
        }
    }

    /// Attributes the code that follows to a place in the source.
    pub fn mark(&mut self, span: Span, statement: bool) {
        if self.is_inlining {
            return;
        }
        let current = self.site();
        let Some(site) = self.sites.at(span, statement, current) else { return };
        if Some(site) != current {
            self.marks.push((self.bytes.len() as u32, Some(site)));
        }
        if let Some(pou) = self.pou.filter(|_| statement) {
            self.sites.assign(site, pou);
            self.saved.begin_statement();
        }
        if statement && self.hooked {
            self.add(I::I32Const(site.0 as i32));
            self.call_host(abi::STATEMENT);
        }
    }
}
