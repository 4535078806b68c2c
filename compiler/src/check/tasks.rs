//! The routines that the runtime calls: one for each task, or one for all tests.

use std::time::Duration;

use ferrule_image::{Elementary, SystemEvent, Task, time_literal};
use ferrule_translation::tr;

use super::Checker;
use super::access::Target;
use super::names::Want;
use crate::diagnostic::{Code, Report};
use crate::ir::{Base, Block, Expr, Place, Statement};
use crate::model::{Entity, RecordId, RecordKind, RoutineId, Scope, Ty, Type, UnitKind};
use crate::source::Span;
use crate::syntax::ast::{self, Attribute, Item};
use crate::syntax::{Caseless, Name};
use crate::{Caller, Entry, Test};

const DEFAULT_INTERVAL: Duration = Duration::from_millis(10);
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

#[derive(Default)]
pub struct Entries<'a> {
    pub init: RoutineId,
    pub exit: RoutineId,
    pub reinits: Vec<(RecordId, RoutineId)>,
    pub tasks: Vec<(Task, RoutineId)>,
    pub handlers: Vec<(SystemEvent, RoutineId)>,
    /// The CONFIGURATION's tasks that have SINGLE: the index of each, and where it names its variable.
    pub triggers: Vec<(usize, Span)>,
    /// The messages about what a task or a handler names in vain.
    pub missing: Vec<(String, Caller)>,
    pub tests: Vec<Test>,
    /// Programs that the configuration gives a second name.
    pub instance_names: Vec<(&'a str, RecordId)>,
}

/// A program that a task calls, and its arguments.
pub(super) type Scheduled<'a> = (Name<'a>, &'a [ast::Argument<'a>]);

impl<'a> Checker<'a> {
    pub(super) fn program_instances(&self) -> Vec<&'a ast::ProgramInstance<'a>> {
        self.configuration
            .iter()
            .filter_map(|item| if let Item::ProgramInstance(instance) = item { Some(instance) } else { None })
            .collect()
    }

    pub(super) fn entries(&mut self) -> Entries<'a> {
        let scope = Scope::default();
        self.scope = scope;
        let (init, exit) = (self.make_routine(scope, Self::start_up), self.make_routine(scope, Self::shut_down));
        let mut entries = Entries { init, exit, reinits: self.reinitialisers(), ..Entries::default() };
        for instance in self.program_instances() {
            if let Some(Entity::Record(program)) = self[scope.unit].items.get(&instance.name.key()) {
                entries.instance_names.push((instance.name.text, *program));
            }
        }
        let unplaced = |text: &'a str| -> Scheduled<'a> { (Name { text, span: Span::default() }, &[]) };
        let configured = self.configured_tasks();
        let schedule = match &self.options.entry {
            Entry::Tasks { tasks, handlers } => {
                for (event, names) in handlers {
                    let known = self.reports.len();
                    entries.handlers.push((*event, self.handler(*event, names)));
                    entries.missing.extend(self.missing_since(known, Caller::Handler(*event)));
                }
                let calls = |programs: &'a [String]| programs.iter().map(|name| unplaced(name)).collect();
                tasks.iter().map(|(task, programs)| (task.clone(), calls(programs))).collect()
            }
            Entry::FromSources if configured.is_empty() => vec![(default_task("MainTask"), vec![unplaced("PLC_PRG")])],
            Entry::FromSources | Entry::None => {
                let spans = configured.iter().map(|configured| configured.trigger).enumerate();
                entries.triggers = spans.filter_map(|(index, span)| Some((index, span?))).collect();
                configured.into_iter().map(|configured| (configured.task, configured.programs)).collect()
            }
            Entry::Tests => {
                let mut tests = Vec::new();
                entries
                    .tasks
                    .push((default_task("Tests"), self.make_routine(scope, |checker, out| tests = checker.tests(out))));
                return Entries { tests, ..entries };
            }
        };
        let mut called = |(name, _): &Scheduled<'a>| self.called_by_name(*name);
        let all_called: Vec<_> = schedule.iter().flat_map(|(_, programs)| programs).filter_map(&mut called).collect();
        for (task, programs) in schedule {
            let known = self.reports.len();
            let routine = self.make_routine(scope, |checker, out| {
                if entries.tasks.is_empty() {
                    checker.before_scan(out);
                }
                checker.scan(&task, &programs, &all_called, out);
            });
            entries.missing.extend(self.missing_since(known, Caller::Task(entries.tasks.len())));
            entries.tasks.push((task, routine));
        }
        entries
    }

    fn missing_since(&self, known: usize, caller: Caller) -> impl Iterator<Item = (String, Caller)> {
        let missing = self.reports[known..].iter().filter(|report| report.code == Code::MissingProgram);
        missing.map(move |report| (report.message.clone(), caller))
    }

    /// Calls the generated functions that are marked `before_scan`, with which the first task's scans begin.
    fn before_scan(&mut self, out: &mut Block) {
        for routine in RoutineId::all(self) {
            let Some(pou) = self[routine].pou else { continue };
            if self[self[routine].scope.unit].kind == UnitKind::Generated
                && Attribute::find(&pou.attributes, "before_scan").is_some()
            {
                out.push(Statement::Evaluate(self.call_routine(routine, None, &[], pou.name.span)));
            }
        }
    }

    pub(super) fn configured_variables(&mut self) -> Vec<(Place, &'a ast::Declaration<'a>)> {
        let mut variables = Vec::new();
        for item in self.configuration.clone() {
            if let Item::Configured(path, declaration) = item {
                let meaning = self.meaning(path, Want::Value(Ty::NOTHING));
                let Some(target) = self.as_target(meaning, path.span) else { continue };
                let declared = self.resolve_type(&declaration.ty);
                variables.extend(
                    self.sharable(
                        Target { place: Place { bit: None, ..target.place.clone() }, ..target.clone() },
                        declared,
                        path.span,
                    )
                    .map(|_| (target.place, declaration)),
                );
            }
        }
        variables
    }

    /// VAR_CONFIG's addresses are copied in before a task's programs run, and out after them. Those of another task's
    /// program are left to that task, which may be in mid-scan.
    fn scan(&mut self, task: &Task, programs: &[Scheduled<'a>], all_called: &[Entity], out: &mut Block) {
        let mut outputs = Block::new();
        let own: Vec<_> = programs.iter().filter_map(|(name, _)| self.called_by_name(*name)).collect();
        for (variable, declaration) in self.configured_variables() {
            if self.holder_of(&variable).is_some_and(|holder| all_called.contains(&holder) && !own.contains(&holder)) {
                continue;
            }
            let Some(written) = declaration.address else { continue };
            let address = match ferrule_image::literal::direct_address(written.text) {
                Ok(address) if address.bit.is_none() || self.types.same(variable.ty, Ty::BOOL) => address,
                outcome => {
                    self.report(
                        Code::Literal,
                        written.span,
                        outcome.err().unwrap_or(tr!("only a BOOL fits at a bit's address").into()),
                        tr!("correct the address"),
                    );
                    continue;
                }
            };
            let located = self.located(address, variable.ty, written.span);
            for (from, to, block, wanted) in [
                (&located, &variable, &mut *out, address.area != 1),
                (&variable, &located, &mut outputs, address.area != 0),
            ] {
                if wanted {
                    let value = self.load(from.clone());
                    self.store(to.clone(), value, block);
                }
            }
        }
        for (name, arguments) in programs {
            self.statement_long(|checker| checker.call_program(task, *name, arguments, out));
        }
        out.extend(outputs);
    }

    /// The program, or else the variable, that a place is in.
    fn holder_of(&self, place: &Place) -> Option<Entity> {
        let Base::Variable(variable) = place.base else { return None };
        let program = self[variable].scope.record.filter(|record| self[*record].kind == RecordKind::Program);
        Some(program.map_or(Entity::Variable(variable), Entity::Record))
    }

    fn call_program(&mut self, task: &Task, name: Name<'a>, arguments: &'a [ast::Argument<'a>], out: &mut Block) {
        if let Some((record, target)) = self.called_by_name(name).and_then(|entity| self.program_of(entity, name)) {
            let span = if name.span == Span::default() { self[record].name.span } else { name.span };
            return out.push(Statement::Evaluate(self.call_instance(record, target, arguments, span)));
        }
        let message = tr!("the task {} calls `{name}`, but there is no such PROGRAM", task.name);
        self.report_missing(name, message, tr!("write PROGRAM {name} … END_PROGRAM"));
    }

    /// What a task or a handler names, with or without a library's namespace.
    pub(super) fn called_by_name(&mut self, name: Name<'a>) -> Option<Entity> {
        let Some((namespace, text)) = name.text.split_once('.') else {
            return self.lookup_global(name, Want::Callable);
        };
        let unit = *self.namespaces.get(&Caseless(namespace))?;
        self.lookup_in(unit, Name { text, ..name }, Want::Callable)
    }

    /// A program, or an instance that stands for one.
    pub(super) fn program_of(&mut self, entity: Entity, name: Name<'a>) -> Option<(RecordId, Target)> {
        match entity {
            Entity::Record(record) if self[record].kind == RecordKind::Program => {}
            Entity::Variable(_) => {}
            _ => return None,
        }
        let meaning = self.entity_meaning(entity, name);
        let target = self.as_target(meaning, name.span)?;
        let Type::Record(record) = self[target.place.ty] else { return None };
        Some((record, target))
    }

    pub(super) fn report_missing(&mut self, name: Name<'a>, message: String, help: String) {
        if !self.skipped.contains(&name.key()) {
            let span = Some(name.span).filter(|span| *span != Span::default());
            self.reports.push(Report { code: Code::MissingProgram, span, message, help });
        }
    }

    /// Finds the tests, and adds the switch that calls the one which the runner selects.
    fn tests(&mut self, out: &mut Block) -> Vec<Test> {
        self.before_scan(out);
        let (mut tests, mut branches) = (Vec::new(), Vec::new());
        for routine in RoutineId::all(self) {
            let Some(pou) = self[routine].pou.filter(|pou| Attribute::find(&pou.attributes, "test").is_some()) else {
                continue;
            };
            let span = pou.name.span;
            let call = match (pou.kind, self[routine].scope.record) {
                _ if self[self[routine].scope.unit].kind != UnitKind::Application => continue,
                (ast::PouKind::Function, _) if !self[routine].parameters.is_empty() => self.fail(
                    Code::Declaration,
                    span,
                    tr!("a test has no parameters"),
                    tr!("call this function from a test that has none"),
                ),
                (ast::PouKind::Function, _) => self.call_routine(routine, None, &[], span),
                (ast::PouKind::Program, Some(record)) => {
                    self.call_instance(record, Target::at(self.single_place(record)), &[], span)
                }
                _ => self.fail(
                    Code::Declaration,
                    span,
                    tr!("only a FUNCTION or a PROGRAM can be a test"),
                    tr!("use the block from one of those"),
                ),
            };
            branches.push((vec![(tests.len() as i128, tests.len() as i128)], vec![Statement::Evaluate(call)]));
            let timeout = (pou.kind == ast::PouKind::Program)
                .then(|| self.duration_attribute(&pou.attributes, "timeout").unwrap_or(DEFAULT_TIMEOUT));
            let interval = self.duration_attribute(&pou.attributes, "interval").unwrap_or(DEFAULT_INTERVAL);
            tests.push(Test {
                name: pou.name.to_string(),
                place: self.files[span.file as usize].place(span),
                interval,
                timeout,
            });
        }
        let selected = self.test_variable("selected").map_or(Expr::dword(0), |place| self.load(place));
        out.push(Statement::Switch(selected, branches, Block::new()));
        tests
    }

    fn duration_attribute(&mut self, attributes: &[Attribute<'a>], name: &str) -> Option<Duration> {
        let attribute = Attribute::find(attributes, name)?;
        let body = attribute.value.split_once('#').map_or(attribute.value, |(_, body)| body);
        let duration =
            time_literal::parse(Elementary::Ltime, body).ok().filter(|count| *count > 0).map(Duration::from_nanos);
        if duration.is_none() {
            self.report(
                Code::Pragma,
                attribute.span,
                tr!("this `{name}` is not a time above zero"),
                tr!("write it as 'T#5s'"),
            );
        }
        duration
    }

    /// A variable through which a test and its runner talk.
    pub(super) fn test_variable(&mut self, name: &'a str) -> Option<Place> {
        let Entity::Record(list) = self.bundled(crate::bundled::TEST_LIST)? else { return None };
        let Entity::Variable(variable) = *self[list].names.get(&Caseless(name))? else { return None };
        Some(self.variable_place(variable, None, Span::default()))
    }
}

pub(super) fn default_task(name: &str) -> Task {
    Task { name: name.into(), interval: DEFAULT_INTERVAL, priority: 15, ..Task::default() }
}
