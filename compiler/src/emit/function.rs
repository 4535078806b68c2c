//! One function: its frame, its locals, and reading and writing places.

use ferrule_image::{Check, Elementary, FunctionFrame, SiteId, abi};
use rustc_hash::FxHashMap;
use wasm_encoder::{Encode, Instruction as I, MemArg, MemArgTarget, ValType};

use super::control::Label;
use super::failure::Saved;
use super::memory::{Frame, Memory};
use super::module::{Body, Module, STACK_LIMIT, STACK_POINTER, declare_locals};
use super::numeric::{load_instruction, store_instruction, value_type};
use super::sites::Sites;
use crate::ir::{Base, Binary, Code, Expr, ExprKind, Place};
use crate::model::{RoutineId, VariableId};
use crate::source::Span;

/// WebAssembly allows 50,000 locals. A routine with nearly as many keeps its variables on the stack.
const MOST_LOCALS: usize = 20_000;

pub struct Function<'w, 'm> {
    pub module: &'w mut Module<'m>,
    pub memory: &'w mut Memory<'m>,
    sites: &'w mut Sites<'m>,
    bytes: Vec<u8>,
    /// The parameters, then the other locals.
    locals: Vec<ValType>,
    pub registers: FxHashMap<VariableId, (u32, Elementary)>,
    scratch: FxHashMap<(ValType, u8), u32>,
    pub frame: Frame,
    frame_pointer: u32,
    pub labels: Vec<Label>,
    marks: Vec<(u32, Option<SiteId>)>,
    /// Its index in the source map.
    pou: Option<u32>,
    hooked: bool,
    pub saved: Saved,
    /// The indices of the functions that it calls.
    pub callees: Vec<u32>,
}

impl<'w, 'm> Function<'w, 'm> {
    pub fn emit(
        routine: RoutineId,
        is_reentrant: bool,
        module: &'w mut Module<'m>,
        memory: &'w mut Memory<'m>,
        sites: &'w mut Sites<'m>,
    ) -> Body {
        let (model, empty) = (module.model, Code::default());
        let (code, pou) = (model[routine].code.as_ref().unwrap_or(&empty), module.pous.get(&routine).copied());
        let hooked = pou.is_some() && module.is_instrumented;
        let frame = Frame::of(model, routine, hooked || code.locals.len() > MOST_LOCALS);
        let (bytes, locals, registers, scratch, labels, marks) = Default::default();
        let mut function = Self {
            module,
            memory,
            sites,
            bytes,
            locals,
            registers,
            scratch,
            frame,
            frame_pointer: 0,
            labels,
            marks,
            pou,
            hooked,
            saved: Saved::default(),
            callees: Vec::new(),
        };
        function.enter(code);
        let is_of_block = model[routine].scope.record.is_some_and(|record| !model[record].kind.is_single());
        let instance = pou.zip(code.instance.as_ref()).filter(|_| is_of_block);
        let noted = instance.and_then(|(pou, instance)| function.note_instance(pou, instance, is_reentrant));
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
        let (parameters, locals) = function.locals.split_at(code.parameters.len());
        let mut bytes = declare_locals(locals);
        let sites = function.marks.iter().map(|(offset, site)| (offset + bytes.len() as u32, *site)).collect();
        let [entered, ready] = [entered, ready].map(|offset| (offset + bytes.len()) as u32);
        bytes.extend(function.bytes);
        Body {
            signature: (parameters.to_vec(), code.result.as_ref().map(|result| value_type(result.held))),
            bytes,
            sites,
            callees: function.callees,
            frame: FunctionFrame { index: 0, size: function.frame.size, entered, ready, pou, variables },
        }
    }

    fn held_in(&self, variable: VariableId) -> Elementary {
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
        instruction.encode(&mut self.bytes);
    }

    pub fn all<const N: usize>(&mut self, instructions: [I<'_>; N]) {
        instructions.into_iter().for_each(|instruction| self.add(instruction));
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

    /// Attributes the code that follows to a place in the source.
    pub fn mark(&mut self, span: Span, statement: bool) {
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

    /// Leaves an address on the stack, and gives what is still to be added to it.
    pub fn address(&mut self, place: &Place) -> u32 {
        let fixed = match &place.base {
            Base::Variable(variable) => match self.frame.offsets.get(variable).copied() {
                Some(offset) => {
                    self.add(I::LocalGet(self.frame_pointer));
                    return self.add_steps(place, offset, true);
                }
                None => self.memory.variable(*variable).unwrap_or(0),
            },
            Base::Single(record) => self.memory.single(*record),
            Base::Area(area) => self.memory.areas[*area].0,
            Base::Pointer(pointer) => {
                self.expression(pointer);
                return self.add_steps(place, 0, true);
            }
        };
        self.add_steps(place, fixed, false)
    }

    fn add_steps(&mut self, place: &Place, fixed: u32, mut started: bool) -> u32 {
        for step in &place.steps {
            self.expression(step);
            if std::mem::replace(&mut started, true) {
                self.add(I::I32Add);
            }
        }
        let offset = fixed.wrapping_add(place.offset);
        if started {
            self.mark(place.span, false);
            return offset;
        }
        self.add(I::I32Const(offset as i32));
        0
    }

    /// The local that holds the place, and the place of all of that local.
    fn register(&self, place: &Place) -> Option<(u32, Expr)> {
        let Base::Variable(variable) = place.base else { return None };
        let (local, held) = *self.registers.get(&variable)?;
        Some((
            local,
            Expr::new(ExprKind::Load(Box::new(Place::new(Base::Variable(variable), held.into(), place.span))), held),
        ))
    }

    pub fn load(&mut self, place: &Place, held: Elementary) {
        if let Some((local, whole)) = self.register(place) {
            self.saved.read(local);
            return match part(place, held, whole.held) {
                None => self.add(I::LocalGet(local)),
                Some((shift, mask)) => self.expression(
                    &whole.convert(Elementary::Lword).by(Binary::ShiftRight, shift).by(Binary::And, mask).convert(held),
                ),
            };
        }
        let offset = self.address(place);
        self.add(load_instruction(held, at(offset)));
        if let Some(bit) = place.bit {
            self.all([I::I32Const(bit.into()), I::I32ShrU, I::I32Const(1), I::I32And]);
        }
    }

    pub fn store(&mut self, place: &Place, value: &Expr) {
        if let Some((local, whole)) = self.register(place) {
            match (part(place, value.held, whole.held), whole.held) {
                (None, _) => self.expression(value),
                (Some((shift, mask)), held) => {
                    let new = value.clone().convert(Elementary::Lword).by(Binary::ShiftLeft, shift);
                    self.expression(
                        &new.with(Binary::Or, whole.convert(Elementary::Lword).by(Binary::And, !(mask << shift)))
                            .convert(held),
                    );
                }
            }
            self.saved.write(local);
            return self.add(I::LocalSet(local));
        }
        let offset = self.address(place);
        self.expression(value);
        if matches!(place.base, Base::Pointer(_)) {
            self.mark(place.span, false);
        }
        let Some(bit) = place.bit.map(i32::from) else { return self.add(store_instruction(value.held, at(offset))) };
        let (address, truth) = (self.scratch(ValType::I32, 0), self.scratch(ValType::I32, 1));
        self.all([
            I::LocalSet(truth),
            I::LocalTee(address),
            I::LocalGet(address),
            I::I32Load8U(at(offset)),
            I::I32Const(!(1 << bit)),
            I::I32And,
        ]);
        self.all([
            I::LocalGet(truth),
            I::I32Const(0),
            I::I32Ne,
            I::I32Const(bit),
            I::I32Shl,
            I::I32Or,
            I::I32Store8(at(offset)),
        ]);
    }
}

/// The shift and the mask of a place that is only a part of an integer.
fn part(place: &Place, held: Elementary, whole: Elementary) -> Option<(u32, i128)> {
    let all = place.bit.is_none() && place.offset == 0 && held.range() == whole.range();
    (!all).then(|| (place.offset * 8 + u32::from(place.bit.unwrap_or(0)), held.range().1))
}

/// Packed structures and pointers may put a value anywhere, so no alignment is promised.
pub fn at(offset: u32) -> MemArg {
    MemArg { offset: offset.into(), align: 0, target: MemArgTarget::Memory(0), ordering: None }
}
