//! The places in the code beside which the IDE can show a variable's value.

use super::Checker;
use super::access::Target;
use crate::ir::{Base, Place};
use crate::model::{RecordKind, Storage, Ty, Type, UnitKind, VariableId};
use crate::source::Span;
use crate::syntax::ast::Attribute;
use crate::{Scope, VariableUse};

/// The path by which the symbol table finds a target.
#[derive(Clone)]
pub struct Trail {
    scope: Scope,
    path: String,
}

impl Trail {
    pub fn then(mut self, step: &str) -> Self {
        self.path += step;
        self
    }
}

impl Checker<'_> {
    pub(super) fn application_trail(&self, path: &str) -> Option<Trail> {
        self.options.list_uses.then(|| Trail { scope: Scope::Application, path: path.into() })
    }

    pub(super) fn trail_of(&self, variable: VariableId) -> Option<Trail> {
        if !self.options.list_uses {
            return None;
        }
        let (declared, path) = (self[variable].scope, self.symbol_name(variable));
        let in_record = declared.routine.is_none() || matches!(self[variable].storage, Storage::Member(_));
        match (declared.record.filter(|_| in_record), declared.routine) {
            (Some(record), _) if self[record].kind.is_single() => {
                let (unit, owner) = (&self[declared.unit], self[record].name);
                // A file's list may have the name of its program, or one that is no name at all.
                let hidden = self[record].kind == RecordKind::List
                    && (unit.items.contains_key(&owner.key())
                        || !owner.text.chars().all(|c| c.is_alphanumeric() || c == '_'));
                self.application_trail(&match unit.kind {
                    _ if hidden => path,
                    UnitKind::Library => format!("{}.{owner}.{path}", unit.namespace),
                    _ => format!("{owner}.{path}"),
                })
            }
            (Some(record), _) => {
                Some(Trail { scope: Scope::Instance(self.record_name(self.scope.record.unwrap_or(record))), path })
            }
            (None, routine) => Some(Trail { scope: Scope::Call(self.routine_name(routine?)), path }),
        }
    }

    pub(super) fn note_use(&mut self, target: &Target, span: Span) {
        if let Some(trail) = &target.trail {
            self.list(trail.clone(), target.place.ty, span);
        }
    }

    /// A test stands in for the plant, so what it writes is no fault.
    pub(super) fn note_assignment(&mut self, place: &Place, span: Span) {
        let pou = self.scope.routine.and_then(|routine| self[routine].pou);
        let is_test = pou.is_some_and(|pou| Attribute::find(&pou.attributes, "test").is_some());
        let is_fixed = place.steps.is_empty() && !matches!(place.base, Base::Pointer(_));
        if is_fixed && !is_test && self.unit_of(span) == UnitKind::Application {
            self.assigned.push(Place { span, ..place.clone() });
        }
    }

    pub(super) fn note_declaration(&mut self, variable: VariableId) {
        let scope = self[variable].scope;
        let is_member =
            scope.record.is_some_and(|record| matches!(self[record].kind, RecordKind::Structure | RecordKind::Union));
        if let Some(trail) = self
            .in_scope(scope, |checker| checker.trail_of(variable))
            .filter(|_| !is_member && self[variable].declaration.is_some())
        {
            self.list(trail, self[variable].known_type(), self[variable].name.span);
        }
    }

    fn list(&mut self, Trail { scope, path }: Trail, ty: Ty, span: Span) {
        let ty = if let Type::Reference(target) = self[ty] { target } else { ty };
        if self.unit_of(span) != UnitKind::Bundled
            && (self.scalar(ty).is_some() || matches!(self[ty], Type::String { .. }))
        {
            let line = self.files[span.file as usize].line(span.end.saturating_sub(1));
            self.uses.push(VariableUse { source: span.file as usize, range: span.range(), line, scope, path });
        }
    }
}
