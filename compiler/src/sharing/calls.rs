//! Follows calls. A routine is walked once for each set of addresses that it is given.

use rustc_hash::{FxHashMap, FxHashSet};

use super::claim::{Source, Use};
use super::value::{Spot, Value};
use super::walk::{Walked, Walker};
use crate::check::tag;
use crate::ir::{Base, Block, Branch, Expr, ExprKind, Statement};
use crate::model::{BODY, RecordId, RecordKind, RoutineId, UnitKind, VariableId};
use crate::source::Span;

/// After so many steps, calls are no longer told apart: what they are given escapes. Each walk gets at least its share.
const MOST_STEPS: u64 = 8_000_000;
const SHARE: u64 = 200_000;
/// What it costs to begin a call and to remember it, where an expression costs one.
const STEPS_OF_A_CALL: u64 = 80;

/// The calls of one walk.
#[derive(Default)]
pub struct Calls {
    /// By routine, arguments, era, and whether it is a guess.
    results: FxHashMap<(RoutineId, Vec<Value>, u32, bool), Value>,
    running: FxHashSet<RoutineId>,
    /// Counts the changes of the addresses that variables hold.
    pub era: u32,
    pub steps: u64,
    limit: u64,
}

/// The call that is being walked.
#[derive(Default)]
pub struct Call {
    /// What its variables may hold, and whether that has been used.
    locals: FxHashMap<VariableId, (Value, bool)>,
    /// A variable has changed after it was used, so the code must be walked again.
    is_stale: bool,
    result: Option<VariableId>,
    is_application: bool,
    /// The last place in the application's code on the way here.
    site: Span,
    program: Option<RecordId>,
    /// The user did not write this, and cannot mend it.
    is_generated: bool,
    /// It is one of several methods that an unknown instance may have.
    pub is_guess: bool,
}

impl Call {
    pub fn read(&mut self, variable: VariableId) -> Value {
        let (value, is_used) = self.locals.entry(variable).or_default();
        *is_used = true;
        value.clone()
    }

    /// The place that a warning about this one should name.
    pub fn place_of(&self, span: Span) -> Span {
        if self.is_application && span != Span::default() { span } else { self.site }
    }

    pub fn source(&self, span: Span) -> Source {
        Source { span: Some(span).filter(|span| !self.is_generated && *span != Span::default()), program: self.program }
    }
}

impl Walker<'_> {
    /// Walks code that runs before the tasks, for the addresses that it stores.
    pub fn prepare(&mut self, routine: RoutineId) {
        self.calls.steps = 0;
        self.entry(routine);
        self.calls.steps = 0;
    }

    pub fn task(&mut self, routine: RoutineId) -> Walked {
        let stored = self.stored.clone();
        let walked = self.entry(routine);
        self.stored = stored;
        walked
    }

    fn entry(&mut self, routine: RoutineId) -> Walked {
        let steps = self.calls.steps;
        self.calls = Calls { steps, limit: MOST_STEPS.max(steps + SHARE), ..Calls::default() };
        self.call = Call { is_application: true, ..Call::default() };
        for statement in self.model[routine].code.iter().flat_map(|code| &code.body) {
            // Beside the calls of its programs, a task has only the copies that VAR_CONFIG asks for.
            self.call.is_generated = !matches!(statement, Statement::Evaluate(_));
            self.statement(statement);
        }
        std::mem::take(&mut self.walked)
    }

    pub(super) fn reach_site(&mut self, span: Span) {
        self.call.site = self.call.place_of(span);
    }

    /// A temporary is set before each use, so it has only its last value. Any other has all that it is ever given.
    pub(super) fn assign(&mut self, variable: VariableId, value: Value) {
        let (old, is_used) = self.call.locals.get(&variable).cloned().unwrap_or_default();
        let is_temporary = self.model[variable].name.text.is_empty() && self.call.result != Some(variable);
        let new = if is_temporary { value } else { self.join(old.clone(), value) };
        self.call.is_stale |= is_used && !is_temporary && new != old;
        self.call.locals.insert(variable, (new, is_used));
    }

    /// A switch on the block of an instance takes just that block's branch, if the instance is known.
    pub(super) fn switch(&mut self, selector: &Expr, branches: &[Branch], otherwise: &Block) {
        let was_guess = self.call.is_guess;
        match &selector.kind {
            ExprKind::Load(header)
                if header.span == Span::default()
                    && let Base::Pointer(instance) = &header.base =>
            {
                let block = match self.expression(instance) {
                    Value::At(Spot { ty, shift: 0, is_loose: false, .. }) => self.variables.block_at_start_of(ty),
                    _ => None,
                };
                if let Some(block) = block {
                    let has_it = |(tags, _): &&Branch| tags.iter().any(|(low, _)| *low == tag(block).into());
                    return self.block(branches.iter().find(has_it).map_or(otherwise, |(_, body)| body));
                }
                self.call.is_guess |= branches.len() > 1;
            }
            _ => _ = self.expression(selector),
        }
        branches.iter().for_each(|(_, body)| self.block(body));
        self.block(otherwise);
        self.call.is_guess = was_guess;
    }

    pub(super) fn call(&mut self, routine: RoutineId, arguments: &[Expr], span: Span) -> Value {
        let mut values: Vec<_> = arguments.iter().map(|argument| self.expression(argument)).collect();
        self.reach_site(span);
        self.claim_instance(routine, values.first());
        if self.calls.steps > self.calls.limit || self.calls.running.contains(&routine) {
            for value in &mut values {
                self.escape(value);
                *value = Value::Unknown;
            }
            return self.call_once(routine, values, u32::MAX);
        }
        // The code may depend on what in-outs and pointers hold at present.
        let has_state = self.model[routine].scope.record.is_some() || values.iter().any(|it| it.spot().is_some());
        let era = if has_state { self.calls.era } else { 0 };
        let (Some(Value::At(instance @ Spot { is_doubtful: true, .. })), Some(_)) =
            (values.first().cloned(), self.model[routine].scope.record)
        else {
            return self.call_once(routine, values, era);
        };
        // The interface may lead to another instance by now, and that may be of another block.
        let mut others = values.clone();
        (values[0], others[0]) = (Value::At(Spot { is_doubtful: false, ..instance }), Value::Unknown);
        let (known, other) = (self.call_once(routine, values, era), self.call_once(routine, others, era));
        self.join(known, other)
    }

    /// The record whose body a routine is.
    fn body_of(&self, routine: RoutineId) -> Option<RecordId> {
        self.model[routine].scope.record.filter(|record| self.model[*record].routines.get(&BODY) == Some(&routine))
    }

    fn claim_instance(&mut self, routine: RoutineId, first: Option<&Value>) {
        let Some(record) = self.body_of(routine) else { return };
        let ty = self.model[record].ty;
        let single = self.memory.given(&Base::Single(record)).map(|at| Value::At(Spot::new(at, ty, Span::default())));
        if let Some(instance) = single.as_ref().or(first) {
            self.access(instance, Use::Called, None, self.model.known_layout(ty).size);
        }
    }

    fn call_once(&mut self, routine: RoutineId, values: Vec<Value>, era: u32) -> Value {
        let unplaced = values.iter().map(|value| value.map(|spot| Spot { span: Span::default(), ..spot }));
        let key = (routine, unplaced.collect(), era, self.call.is_guess);
        if let Some(result) = self.calls.results.get(&key) {
            return result.clone();
        }
        self.calls.results.insert(key.clone(), Value::Unknown);
        self.calls.steps += STEPS_OF_A_CALL;
        let is_outermost = self.calls.running.insert(routine);
        let result = self.walk_routine(routine, values);
        if is_outermost {
            self.calls.running.remove(&routine);
        } else {
            // The calls within this one took its result for unknown.
            self.escape(&result);
        }
        self.calls.results.insert(key, result.clone());
        result
    }

    fn walk_routine(&mut self, routine: RoutineId, values: Vec<Value>) -> Value {
        let model = self.model;
        let Some(code) = &model[routine].code else { return Value::Number };
        let unit = model[model[routine].scope.unit].kind;
        let result = match code.result.as_ref().map(|result| &result.kind) {
            Some(ExprKind::Load(place)) if let Base::Variable(variable) = place.base => Some(variable),
            _ => None,
        };
        let call = Call {
            locals: code.parameters.iter().copied().zip(values.into_iter().map(|value| (value, false))).collect(),
            is_stale: true,
            result,
            is_application: unit == UnitKind::Application,
            program: self.body_of(routine).filter(|it| model[*it].kind == RecordKind::Program).or(self.call.program),
            is_generated: self.call.is_generated || unit == UnitKind::Generated,
            ..self.call
        };
        let caller = std::mem::replace(&mut self.call, call);
        while std::mem::take(&mut self.call.is_stale) {
            [&code.prologue, &code.body, &code.epilogue].into_iter().for_each(|block| self.block(block));
        }
        let result = code.result.as_ref().map_or(Value::Number, |result| self.expression(result));
        self.call = caller;
        result
    }
}
