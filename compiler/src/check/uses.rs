//! The places in the code beside which the IDE can show a variable's value.

use ferrule_image::literal;

use super::Checker;
use super::access::Target;
use crate::ir::{Base, Expr, Place};
use crate::model::{RecordId, RecordKind, Storage, Ty, Type, UnitKind, VariableId};
use crate::source::Span;
use crate::syntax::ast::Attribute;
use crate::{Declarations, Declared, Scope, VariableUse};

/// The path by which the symbol table finds a target.
#[derive(Clone)]
pub struct Trail {
    scope: Scope,
    path: String,
    indices: Vec<VariableUse>,
}

impl Trail {
    fn new(scope: Scope, path: String) -> Self {
        Self { scope, path, indices: Vec::new() }
    }

    pub fn then(mut self, step: &str) -> Self {
        self.path += step;
        self
    }
}

impl Checker<'_> {
    pub(super) fn application_trail(&self, path: &str) -> Option<Trail> {
        self.options.list_uses.then(|| Trail::new(Scope::Application, path.into()))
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
                Some(Trail::new(Scope::Instance(self.record_name(self.scope.record.unwrap_or(record))), path))
            }
            (None, routine) => Some(Trail::new(Scope::Call(self.routine_name(routine?)), path)),
        }
    }

    /// The trail to an element, if each index is a constant, or a variable with a number added or not. The indices
    /// have just been checked, so their uses are among the last.
    pub(super) fn element_trail(&self, mut trail: Trail, indices: &[(Expr, Span)]) -> Option<Trail> {
        let mut steps = Vec::new();
        for (index, span) in indices {
            if let Some(constant) = index.constant_integer() {
                steps.push(constant.to_string());
                continue;
            }
            let whole = span.range();
            let is_within = |it: &&VariableUse| it.source == span.file as usize && whole.contains(&it.range.start);
            let found = self.uses.iter().rev().take_while(is_within).find(|it| it.range.start == whole.start)?;
            let rest = self.files[span.file as usize].text.get(found.range.end..whole.end)?.replace(' ', "");
            if !rest.is_empty() && (!rest.starts_with(['+', '-']) || literal::integer(&rest).is_err()) {
                return None;
            }
            steps.push(format!("{}{rest}", VariableUse::INDEX));
            trail.indices.push(found.clone());
        }
        Some(trail.then(&format!("[{}]", steps.join(","))))
    }

    /// The programs, blocks, lists and structures that the application and its libraries declare.
    pub(super) fn declared(&self) -> Vec<Declarations> {
        let describe = |id: RecordId| {
            let record = &self[id];
            let written = record.variables.iter().copied().filter(|variable| self[*variable].declaration.is_some());
            let variables = written.map(|variable| Declared {
                name: self.symbol_name(variable),
                source: self[variable].name.span.file as usize,
                offset: self[variable].name.span.range().start,
                path: self.trail_of(variable).filter(|_| record.kind.is_single()).map(|trail| trail.path),
            });
            let variables: Vec<_> = variables.collect();
            let is_list = record.kind == RecordKind::List;
            let own = (record.name.span.file as usize, record.name.span.range().start);
            let (source, offset) = if is_list { variables.first().map(|it| (it.source, it.offset))? } else { own };
            let bases = record.ancestors.iter().skip(1).filter(|base| self[**base].kind == record.kind);
            (self[record.unit].kind != UnitKind::Bundled).then(|| Declarations {
                name: self.record_name(id),
                is_block: record.kind == RecordKind::FunctionBlock,
                bases: bases.map(|base| self.record_name(*base)).collect(),
                source,
                offset,
                variables,
            })
        };
        RecordId::all(self).filter(|_| self.options.list_uses).filter_map(describe).collect()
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

    fn list(&mut self, Trail { scope, path, indices }: Trail, ty: Ty, span: Span) {
        let ty = if let Type::Reference(target) = self[ty] { target } else { ty };
        if self.unit_of(span) != UnitKind::Bundled
            && (self.scalar(ty).is_some() || matches!(self[ty], Type::String { .. }))
        {
            let line = self.files[span.file as usize].line(span.end.saturating_sub(1));
            self.uses.push(VariableUse { source: span.file as usize, range: span.range(), line, scope, path, indices });
        }
    }
}
