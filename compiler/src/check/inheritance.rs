//! EXTENDS and IMPLEMENTS, and the rules for overriding.

use ferrule_translation::tr;

use super::Checker;
use super::life_cycle::FB_INIT;
use crate::diagnostic::Code;
use crate::model::{BODY, Entity, RecordId, RecordKind, RoutineId, Scope, Selector, Ty, Type};
use crate::source::Span;
use crate::syntax::ast::{self, Access, PouKind};

const MOST_ANCESTORS: usize = 200;

impl<'a> Checker<'a> {
    /// Finds a record's ancestors, if that has not been done. False if it is one of its own.
    pub(super) fn link_record(&mut self, record: RecordId) -> bool {
        let scope = Scope { unit: self[record].unit, record: Some(record), routine: None };
        let work = |checker: &mut Self| {
            let parents = checker.parents(record);
            checker.link(record, &parents);
        };
        self.lazily(|model| &mut model[record].linked, scope, self[record].name.span, work).is_some()
    }

    fn link(&mut self, record: RecordId, parents: &[RecordId]) {
        let mut ancestors = vec![record];
        for ancestor in parents.iter().flat_map(|parent| &self[*parent].ancestors) {
            if !ancestors.contains(ancestor) && ancestors.len() <= MOST_ANCESTORS {
                ancestors.push(*ancestor);
            }
        }
        if ancestors.len() > MOST_ANCESTORS {
            self[record].damaged = true;
            return self.too_deep(self[record].name.span);
        }
        ancestors[1..].sort_by_key(|ancestor| self[*ancestor].kind == RecordKind::Interface);
        self[record].damaged |= parents.iter().any(|parent| self[*parent].damaged);
        self[record].base = parents.first().copied().filter(|parent| self[*parent].kind != RecordKind::Interface);
        self[record].ancestors = ancestors;
    }

    fn parents(&mut self, record: RecordId) -> Vec<RecordId> {
        let (kind, extends, implements) = (self[record].kind, self[record].extends, self[record].implements);

        let mut parents = Vec::new();
        for (index, written) in extends.iter().chain(implements).enumerate() {
            let (span, parent) = (written.span, self.resolve_type(written));
            let parent = Some(self[parent]).filter(|parent| match parent {
                Type::Record(parent) | Type::Interface(parent) => self.link_record(*parent),
                other => *other != Type::Error,
            });
            let wanted = if index < extends.len() { kind } else { RecordKind::Interface };
            let problem = match parent {
                None => None,
                _ if index >= extends.len() && kind != RecordKind::FunctionBlock => {
                    Some(tr!("only a function block implements interfaces"))
                }
                _ if index > 0 && wanted != RecordKind::Interface => {
                    Some(tr!("only an interface extends more than one type"))
                }
                Some(Type::Record(parent) | Type::Interface(parent)) if self[parent].kind == wanted => {
                    if self[parent].modifiers.is_final {
                        self.report(
                            Code::Inheritance,
                            span,
                            tr!("{} is FINAL", self[parent].name),
                            tr!("it cannot be extended"),
                        );
                    }
                    parents.push(parent);
                    continue;
                }
                _ => Some(tr!("a type extends one of its own kind, and a function block implements interfaces")),
            };
            if let Some(help) = problem {
                self.report(Code::Inheritance, span, tr!("{} cannot be a base here", self.quote(span)), help);
            }
            self[record].damaged = true;
        }
        parents
    }

    /// The routine that an instance of exactly this record runs.
    pub(super) fn find_routine(&self, record: RecordId, selector: Selector<'a>) -> Option<RoutineId> {
        self[record].ancestors.iter().find_map(|ancestor| self[*ancestor].routines.get(&selector).copied())
    }

    pub(super) fn is_abstract(&self, routine: RoutineId) -> bool {
        let in_interface = self[routine].scope.record.is_some_and(|owner| self[owner].kind == RecordKind::Interface);
        in_interface
            || self[routine].pou.is_some_and(|pou| pou.modifiers.is_abstract && pou.kind != PouKind::FunctionBlock)
    }

    pub(super) fn is_private(&self, routine: RoutineId) -> bool {
        self[routine].pou.is_some_and(|pou| pou.modifiers.access == Access::Private)
    }

    pub(super) fn check_inheritance(&mut self, record: RecordId) {
        self.check_hidden_variables(record);
        for ancestor in self[record].ancestors.clone() {
            let mut inherited: Vec<_> =
                self[ancestor].routines.iter().map(|(selector, routine)| (*routine, *selector)).collect();
            inherited.sort_by_key(|(routine, _)| *routine);
            for (declared, selector) in inherited {
                let Some(actual) = self.find_routine(record, selector) else { continue };
                if selector == FB_INIT && actual != declared {
                    self.note_override(actual, declared);
                }
                let (Some(pou), true) = (self[actual].pou, selector != BODY && selector != FB_INIT) else { continue };
                if actual == declared {
                    self.check_implemented(record, actual, false);
                } else if !self.is_private(declared) {
                    self.note_override(actual, declared);
                    let own = self[actual].scope.record == Some(record);
                    self.check_override(actual, declared, if own { pou.name.span } else { self[record].name.span });
                }
            }
        }
    }

    fn check_hidden_variables(&mut self, record: RecordId) {
        let Some(base) = self[record].base else { return };
        for variable in self[record].variables.clone() {
            let (name, in_method) = (self[variable].name, self[variable].scope.routine.is_some());
            if let (Some(Entity::Variable(first)), false) = (self.member_named(base, name), in_method) {
                self.duplicate(name, self[first].name.span);
            }
        }
    }

    pub(super) fn check_implemented(&mut self, record: RecordId, routine: RoutineId, used: bool) {
        let block = &self[record];
        if block.kind == RecordKind::FunctionBlock
            && !block.modifiers.is_abstract
            && !block.damaged
            && self.is_abstract(routine)
            && (used || self[routine].pou.is_some_and(|pou| !pou.modifiers.is_optional))
        {
            let message = match self[routine].scope.record == Some(record) {
                true => tr!("{} is ABSTRACT, but its block is not", self.routine_name(routine)),
                false => tr!("{} does not implement {}", block.name, self.routine_name(routine)),
            };
            self.report(
                Code::Unimplemented,
                block.name.span,
                message,
                tr!("implement it, or declare the block ABSTRACT"),
            );
        }
    }

    fn check_override(&mut self, actual: RoutineId, declared: RoutineId, span: Span) {
        let is = |routine: RoutineId, test: fn(&ast::Pou<'_>) -> bool| self[routine].pou.is_some_and(test);
        let is_final = is(declared, |pou| pou.modifiers.is_final);
        let damaged =
            [actual, declared].into_iter().any(|routine| is(routine, |pou| pou.damage == ast::Damage::Declarations));
        let (own, theirs) = (self.signature(actual), self.signature(declared));
        let fits = |((class, ty), (other_class, other)): (&(_, Ty), &(_, Ty))| {
            class == other_class && (self.types.same(*ty, *other) || *ty == Ty::ERROR || *other == Ty::ERROR)
        };
        let base = self.routine_name(declared);
        if is_final {
            self.report(Code::Inheritance, span, tr!("{base} is FINAL"), tr!("it cannot be overridden"));
        } else if !damaged && (own.len() != theirs.len() || !own.iter().zip(&theirs).all(fits)) {
            let message = tr!("{} does not match {base}", self.routine_name(actual));
            self.report(
                Code::Inheritance,
                span,
                message,
                tr!("give it the same result and parameters, in the same order"),
            );
        }
    }

    fn signature(&mut self, routine: RoutineId) -> Vec<(ast::Class, Ty)> {
        let variables: Vec<_> = self[routine].result.iter().chain(&self[routine].parameters).copied().collect();
        variables.into_iter().map(|variable| (self[variable].class, self.variable_type(variable))).collect()
    }

    /// Refuses the use of a method or property that its access level hides from here.
    pub(super) fn check_access(&mut self, routine: RoutineId, span: Span) {
        let (Some(pou), Scope { unit, record, .. }) = (self[routine].pou, self[routine].scope) else { return };
        let inside = self.scope.record.zip(record);
        let (level, help) = match pou.modifiers.access {
            Access::Private if self.scope.record != record => {
                ("PRIVATE", tr!("only its own function block can use it"))
            }
            Access::Protected if !inside.is_some_and(|(here, owner)| self.descends(here, owner)) => {
                ("PROTECTED", tr!("only its function block and those that extend it can use it"))
            }
            Access::Internal if self.scope.unit != unit => ("INTERNAL", tr!("only its own library can use it")),
            _ => return,
        };
        self.report(Code::Access, span, tr!("{} is {level}", self.routine_name(routine)), help);
    }
}
