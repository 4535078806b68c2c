//! The routines that the runtime calls at a start, a stop, a reset and an exception.

use ferrule_image::SystemEvent;
use ferrule_translation::tr;

use super::Checker;
use crate::diagnostic::{Code, Report};
use crate::ir::{Expr, Statement};
use crate::model::{Entity, RoutineId, Scope, VariableId};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::Class;

impl<'a> Checker<'a> {
    /// A routine that calls these functions and programs in order.
    pub(super) fn handler(&mut self, event: SystemEvent, names: &'a [String]) -> RoutineId {
        self.make_routine(Scope::default(), |checker, out| {
            for text in names {
                let name = Name { text, span: Span::default() };
                out.extend(
                    checker.statement_long(|checker| checker.call_handler(event, name)).map(Statement::Evaluate),
                );
            }
        })
    }

    fn call_handler(&mut self, event: SystemEvent, name: Name<'a>) -> Option<Expr> {
        let entity = self.called_by_name(name);
        if let Some(Entity::Routine(function)) = entity {
            let is_needed = |it: &VariableId| self[*it].class != Class::Output && self[*it].initial().is_none();
            let (needed, span) =
                (self[function].parameters.iter().copied().find(is_needed), self[function].pou?.name.span);
            return self.needs_none(event, name, needed).then(|| self.call_routine(function, None, &[], span));
        }
        if let Some((program, target)) = entity.and_then(|entity| self.program_of(entity, name)) {
            let needed = self.members(program).into_iter().find(|it| self[*it].class == Class::InOut);
            let span = self[program].name.span;
            return self.needs_none(event, name, needed).then(|| self.call_instance(program, target, &[], span));
        }
        let key = event.key();
        let message = tr!("the application's {key} calls `{name}`, but there is no such FUNCTION or PROGRAM");
        self.report_missing(name, message, tr!("write FUNCTION {name} … END_FUNCTION, or clear {key}"));
        None
    }

    fn needs_none(&mut self, event: SystemEvent, name: Name<'a>, needed: Option<VariableId>) -> bool {
        let Some(needed) = needed.map(|variable| self[variable].name) else { return true };
        let message = tr!("the application's {} calls `{name}`, but has no argument for `{needed}`", event.key());
        let help = tr!("a handler takes no arguments: remove this, or make it an input with an initial value");
        self.reports.push(Report::new(Code::Arguments, needed.span, message, help));
        false
    }
}
