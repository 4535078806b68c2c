//! The routines that the runtime calls: one for each task, or one for all tests.

use std::time::Duration;

use ferrule_image::{Elementary, Task, time_literal};

use super::Checker;
use super::access::Target;
use super::names::Want;
use crate::diagnostic::{Code, Report};
use crate::ir::{Block, Expr, Place, Statement};
use crate::model::{Entity, RecordId, RecordKind, RoutineId, Scope, Ty, Type, UnitId, UnitKind};
use crate::source::Span;
use crate::syntax::ast::{self, Attribute, Item};
use crate::syntax::{Caseless, Name};
use crate::{Entry, Test};

const DEFAULT_INTERVAL: Duration = Duration::from_millis(10);
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

#[derive(Default)]
pub struct Entries<'a> {
    pub init: RoutineId,
    pub exit: RoutineId,
    pub tasks: Vec<(Task, RoutineId)>,
    pub tests: Vec<Test>,
    /// Programs that the configuration gives a second name.
    pub instance_names: Vec<(&'a str, RecordId)>,
}

/// A program that a task calls, and its arguments.
type Scheduled<'a> = (Name<'a>, &'a [ast::Argument<'a>]);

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
        let mut entries = Entries { init, exit, ..Entries::default() };
        for instance in self.program_instances() {
            if let Some(Entity::Record(program)) = self[scope.unit].items.get(&instance.name.key()) {
                entries.instance_names.push((instance.name.text, *program));
            }
        }
        let unplaced = |text: &'a str| -> Scheduled<'a> { (Name { text, span: Span::default() }, &[]) };
        let configured = self.configured_tasks();
        let schedule = match &self.options.entry {
            Entry::Tasks(tasks) => tasks
                .iter()
                .map(|(task, programs)| (task.clone(), programs.iter().map(|name| unplaced(name)).collect()))
                .collect(),
            Entry::FromSources if configured.is_empty() => vec![(default_task("MainTask"), vec![unplaced("PLC_PRG")])],
            Entry::FromSources | Entry::None => configured,
            Entry::Tests => {
                let mut tests = Vec::new();
                entries
                    .tasks
                    .push((default_task("Tests"), self.make_routine(scope, |checker, out| tests = checker.tests(out))));
                return Entries { tests, ..entries };
            }
        };
        for (task, programs) in schedule {
            let routine = self.make_routine(scope, |checker, out| {
                if entries.tasks.is_empty() {
                    checker.before_scan(out);
                }
                checker.scan(&task, &programs, out);
            });
            entries.tasks.push((task, routine));
        }
        entries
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

    /// VAR_CONFIG's addresses are copied in before a task's programs run, and out after them.
    fn scan(&mut self, task: &Task, programs: &[Scheduled<'a>], out: &mut Block) {
        let mut outputs = Block::new();
        for (variable, declaration) in self.configured_variables() {
            let Some(written) = declaration.address else { continue };
            let address = match ferrule_image::literal::direct_address(written.text) {
                Ok(address) if address.bit.is_none() || self.types.same(variable.ty, Ty::BOOL) => address,
                outcome => {
                    self.report(
                        Code::Literal,
                        written.span,
                        outcome.err().unwrap_or("only a BOOL fits at a bit's address".into()),
                        "correct the address",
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

    fn call_program(&mut self, task: &Task, name: Name<'a>, arguments: &'a [ast::Argument<'a>], out: &mut Block) {
        let entity = self.lookup_global(name, Want::Callable).filter(|entity| match entity {
            Entity::Record(record) => self[*record].kind == RecordKind::Program,
            other => matches!(other, Entity::Variable(_)),
        });
        let target = entity
            .map(|entity| self.entity_meaning(entity, name))
            .and_then(|meaning| self.as_target(meaning, name.span));
        if let Some((Type::Record(record), target)) = target.map(|target| (self[target.place.ty], target)) {
            let span = if name.span == Span::default() { self[record].name.span } else { name.span };
            return out.push(Statement::Evaluate(self.call_instance(record, target, arguments, span)));
        }
        if self.skipped.contains(&name.key()) {
            return;
        }
        let message = format!("the task {} calls `{name}`, but there is no such PROGRAM", task.name);
        let report =
            Report::new(Code::MissingProgram, name.span, message, format!("write PROGRAM {name} … END_PROGRAM"));
        self.reports.push(Report { span: report.span.filter(|span| *span != Span::default()), ..report });
    }

    /// The tasks of the CONFIGURATION. Programs that name none share one more, of the lowest priority.
    fn configured_tasks(&mut self) -> Vec<(Task, Vec<Scheduled<'a>>)> {
        let mut tasks = Vec::new();
        for item in self.configuration.clone() {
            if let Item::Task(declared) = item {
                tasks.push((self.configured_task(declared), Vec::new()));
            }
        }
        tasks.push((Task { priority: 31, ..default_task("Background") }, Vec::new()));
        for instance in self.program_instances() {
            let named = instance.task.map(|name| (name, tasks.iter().position(|(task, _)| name.is(&task.name))));
            let known = self[UnitId(0)].items.contains_key(&instance.program.key());
            let program = (if known { instance.name } else { instance.program }, instance.arguments.as_slice());
            match named {
                Some((name, None)) => self.report(
                    Code::UnknownName,
                    name.span,
                    format!("there is no task `{name}`"),
                    "declare it with TASK",
                ),
                Some((_, Some(index))) => tasks[index].1.push(program),
                None => tasks.last_mut().into_iter().for_each(|task| task.1.push(program)),
            }
        }
        tasks.retain(|(_, programs)| !programs.is_empty());
        tasks
    }

    fn configured_task(&mut self, declared: &'a ast::Task<'a>) -> Task {
        let mut task = default_task(declared.name.text);
        for setting in &declared.settings {
            match (setting.name, &setting.value) {
                (Some(name), Some(value)) if name.is("PRIORITY") => {
                    task.priority = self.constant_between(value, 0, 255).unwrap_or(0) as u8
                }
                (Some(name), Some(value)) if name.is("INTERVAL") => {
                    let interval = self.value_as(value, Elementary::Ltime.into());
                    match interval.constant_integer() {
                        Some(nanoseconds @ 1..) => task.interval = Duration::from_nanos(nanoseconds as u64),
                        _ if interval.is_invalid() => {}
                        _ => self.report(
                            Code::NotConstant,
                            value.span,
                            "the interval must be a constant above zero",
                            "write a time such as T#10ms",
                        ),
                    }
                }
                _ => self.report(
                    Code::Arguments,
                    setting.span,
                    "a task has INTERVAL and PRIORITY",
                    "only cyclic tasks are supported",
                ),
            }
        }
        task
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
                    "a test has no parameters",
                    "call this function from a test that has none",
                ),
                (ast::PouKind::Function, _) => self.call_routine(routine, None, &[], span),
                (ast::PouKind::Program, Some(record)) => {
                    self.call_instance(record, Target::at(self.single_place(record)), &[], span)
                }
                _ => self.fail(
                    Code::Declaration,
                    span,
                    "only a FUNCTION or a PROGRAM can be a test",
                    "use the block from one of those",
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
                format!("this `{name}` is not a time above zero"),
                "write it as 'T#5s'",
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

fn default_task(name: &str) -> Task {
    Task { name: name.into(), interval: DEFAULT_INTERVAL, priority: 15, ..Task::default() }
}
