//! What the checker writes down for the editor: where each name stands, what it means, and what is done with it.

use rustc_hash::FxHashMap;

use super::Checker;
use super::access::Target;
use crate::analysis::{Usage, Withdrawal};
use crate::ir::{Expr, Literal};
use crate::model::{Entity, RecordId, RecordKind, RoutineId, Ty, Type, UnitKind};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::{Argument, Expression, ExpressionKind};

#[derive(Default)]
pub struct Notes {
    pub mentions: Vec<Note>,
    /// Names that must be spelt alike, such as a method's and its override's.
    pub twins: Vec<(Entity, Entity)>,
    pub calls: Vec<(Span, RoutineId)>,
    /// Each use of a name that is not declared, with the type that would suit there.
    pub undeclared: Vec<(Span, Option<String>)>,
    withdrawal: Withdrawal,
    pub(super) only: Option<Selection>,
}

/// The files whose code is checked, if not all are, and what is known of the others.
pub struct Selection {
    pub files: Vec<bool>,
    /// The names of the variables that they use, where those are declared, and whether they write them.
    pub touched: FxHashMap<Span, bool>,
    pub has_errors: bool,
}

impl Notes {
    pub fn until(withdrawal: &Withdrawal) -> Self {
        Self { withdrawal: withdrawal.clone(), ..Self::default() }
    }

    pub fn of(self, selection: Selection) -> Self {
        Self { only: Some(selection), ..self }
    }

    pub fn are_wanted(&self) -> bool {
        !self.withdrawal.is_made()
    }
}

pub struct Note {
    pub span: Span,
    pub entity: Entity,
    pub usage: Usage,
    /// The note of the variable that this one is a member of.
    owner: Option<u32>,
}

impl<'a> Checker<'a> {
    /// Notes what a name means. Returns the number of the note.
    pub(super) fn mention(&mut self, name: Name<'a>, entity: Entity, usage: Usage) -> Option<u32> {
        let mentions = &mut self.notes.as_mut().filter(|_| name.span != Span::default())?.mentions;
        mentions.push(Note { span: name.span, entity, usage, owner: None });
        Some(mentions.len() as u32 - 1)
    }

    /// Notes the name of a variable, which may be a member of `owner`.
    pub(super) fn mention_part(&mut self, name: Name<'a>, entity: Entity, owner: Option<u32>) -> Option<u32> {
        let note = self.mention(name, entity, Usage::Read)?;
        self.notes.as_mut()?.mentions[note as usize].owner = owner;
        Some(note)
    }

    /// Notes what is done with a target. To write a member is to write what holds it.
    pub(super) fn note_usage(&mut self, target: &Target, usage: Usage) {
        let mut next = target.note;
        while let Some((index, notes)) = next.zip(self.notes.as_mut()) {
            let note = &mut notes.mentions[index as usize];
            note.usage = note.usage.max(usage);
            next = note.owner.filter(|_| usage != Usage::Call);
        }
    }

    /// Notes what is done with the name that was mentioned last.
    pub(super) fn note_last(&mut self, usage: Usage) {
        self.notes.iter_mut().flat_map(|notes| notes.mentions.last_mut()).for_each(|last| last.usage = usage);
    }

    fn note_twins(&mut self, one: Entity, other: Entity) {
        self.notes.iter_mut().for_each(|notes| notes.twins.push((one, other)));
    }

    /// An override and what it overrides share their name, and those of their parameters that they spell alike.
    pub(super) fn note_override(&mut self, actual: RoutineId, declared: RoutineId) {
        self.note_twins(Entity::Routine(actual), Entity::Routine(declared));
        for own in self[actual].parameters.clone() {
            let other =
                self[declared].parameters.iter().copied().find(|it| self[*it].name.key() == self[own].name.key());
            other.into_iter().for_each(|other| self.note_twins(Entity::Variable(own), Entity::Variable(other)));
        }
    }

    /// The calls in code that the compiler makes, such as a task's, stand nowhere in the text.
    pub(super) fn note_call(&mut self, routine: RoutineId, span: Span) {
        let is_written = self.frame.routine.is_some_and(|caller| self[caller].pou.is_some()) && span != Span::default();
        self.notes.iter_mut().filter(|_| is_written).for_each(|notes| notes.calls.push((span, routine)));
    }

    /// Notes that the name at `span` is not declared, and which type is wanted there.
    pub(super) fn note_undeclared(&mut self, span: Span, wanted: Ty) {
        let Some(mut notes) = self.notes.take() else { return };
        notes.undeclared.push((span, self.declarable(wanted)));
        self.notes = Some(notes);
    }

    /// If the name at `span` has been found undeclared, and no type for it, gives it that of `value`.
    pub(super) fn infer(&mut self, span: Span, value: &Expr) {
        let ty = match value.constant_integer().filter(|_| value.literal != Literal::No && value.ty != Ty::BOOL) {
            _ if value.literal != Literal::No && value.held.is_real() => Some("REAL".into()),
            Some(number) if i16::try_from(number).is_ok() => Some("INT".into()),
            Some(number) => Some(if i32::try_from(number).is_ok() { "DINT" } else { "LINT" }.into()),
            None => self.declarable(value.ty),
        };
        if let Some(open) = self.awaiting_type(span) {
            *open = ty;
        }
    }

    /// The same for what is assigned to it. The value's faults have been reported.
    pub(super) fn infer_from(&mut self, span: Span, written: &'a Expression<'a>) {
        let is_list = matches!(written.kind, ExpressionKind::Array(_) | ExpressionKind::Structure(_));
        if is_list || self.awaiting_type(span).is_none() {
            return;
        }
        let (notes, reported) = (self.notes.take(), self.reports.len());
        let value = self.value(written, Ty::NOTHING);
        self.reports.truncate(reported);
        self.notes = notes;
        self.infer(span, &value);
    }

    /// An undeclared name that is called is an instance of the first block that has all the parameters named.
    pub(super) fn infer_block(&mut self, span: Span, arguments: &[Argument<'a>]) {
        let names: Vec<_> = arguments.iter().filter_map(|argument| argument.name).collect();
        if names.is_empty() || self.awaiting_type(span).is_none() {
            return;
        }
        let fits = |record: &RecordId| {
            self[*record].kind == RecordKind::FunctionBlock
                && self[self[*record].unit].kind != UnitKind::Generated
                && names.iter().all(|name| self.pin_named(*record, *name).is_some())
        };
        let usual = |record: &RecordId| !self[*record].name.is("TON");
        let found =
            RecordId::all(self).filter(fits).min_by_key(|record| (self[self[*record].unit].kind, usual(record)));
        let name = found.map(|record| self.record_name(record));
        if let Some(open) = self.awaiting_type(span) {
            *open = name;
        }
    }

    fn awaiting_type(&mut self, span: Span) -> Option<&mut Option<String>> {
        // The rest of its statement may have added a few.
        const RECENT: usize = 32;
        let mut recent = self.notes.as_mut()?.undeclared.iter_mut().rev().take(RECENT);
        recent.find(|(at, ty)| *at == span && ty.is_none()).map(|(_, ty)| ty)
    }

    /// How a variable that takes values of this type is declared.
    fn declarable(&self, ty: Ty) -> Option<String> {
        match self[ty] {
            Type::Error | Type::Nothing | Type::OpenArray { .. } => None,
            Type::Reference(target) => self.declarable(target),
            // The length of a literal or of a function's result says nothing about the variable.
            Type::String { wide, .. } if self.types.alias(ty).is_none() => {
                Some(if wide { "WSTRING" } else { "STRING" }.into())
            }
            Type::Record(record) if self[record].kind.is_single() || self[record].name.is("AnyType") => None,
            _ => Some(self.describe(ty)),
        }
    }
}
