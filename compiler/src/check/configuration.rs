//! The tasks that the standard's CONFIGURATION declares.

use std::time::Duration;

use ferrule_image::{Elementary, Task, TaskKind};
use ferrule_translation::tr;

use super::Checker;
use super::tasks::{Scheduled, default_task};
use crate::diagnostic::Code;
use crate::model::{Ty, UnitId};
use crate::source::Span;
use crate::syntax::ast::{self, Expression, Item};

pub struct ConfiguredTask<'a> {
    pub task: Task,
    pub programs: Vec<Scheduled<'a>>,
    /// Where SINGLE names its variable.
    pub trigger: Option<Span>,
}

impl ConfiguredTask<'_> {
    fn new(task: Task) -> Self {
        Self { task, programs: Vec::new(), trigger: None }
    }
}

impl<'a> Checker<'a> {
    /// Programs that name no task share one more, of the lowest priority.
    pub(super) fn configured_tasks(&mut self) -> Vec<ConfiguredTask<'a>> {
        let mut tasks = Vec::new();
        for item in self.configuration.clone() {
            if let Item::Task(declared) = item {
                tasks.push(self.configured_task(declared));
            }
        }
        tasks.push(ConfiguredTask::new(Task { priority: 31, ..default_task("Background") }));
        for instance in self.program_instances() {
            let named = instance.task.map(|name| (name, tasks.iter().position(|it| name.is(&it.task.name))));
            let known = self[UnitId(0)].items.contains_key(&instance.program.key());
            let program = (if known { instance.name } else { instance.program }, instance.arguments.as_slice());
            match named {
                Some((name, None)) => self.report(
                    Code::UnknownName,
                    name.span,
                    tr!("there is no task `{name}`"),
                    tr!("declare it with TASK"),
                ),
                Some((_, Some(index))) => tasks[index].programs.push(program),
                None => tasks.last_mut().into_iter().for_each(|task| task.programs.push(program)),
            }
        }
        tasks.retain(|task| !task.programs.is_empty());
        tasks
    }

    fn configured_task(&mut self, declared: &'a ast::Task<'a>) -> ConfiguredTask<'a> {
        let mut configured = ConfiguredTask::new(default_task(declared.name.text));
        let is_single = declared.settings.iter().any(|setting| setting.name.is_some_and(|name| name.is("SINGLE")));
        for setting in &declared.settings {
            match (setting.name, &setting.value) {
                (Some(name), Some(value)) if name.is("PRIORITY") => {
                    configured.task.priority = self.constant_between(value, 0, 255).unwrap_or(0) as u8
                }
                (Some(name), Some(value)) if name.is("INTERVAL") => {
                    self.interval(&mut configured.task, value, is_single)
                }
                (Some(name), Some(value)) if name.is("SINGLE") => {
                    // The rest is checked in the symbol table, where the runtime will look the variable up.
                    self.value(value, Ty::BOOL);
                    let text = &self.files[value.span.file as usize].text[value.span.range()];
                    configured.task.kind = TaskKind::Event { variable: text.into() };
                    configured.trigger = Some(value.span);
                }
                _ => self.report(
                    Code::Arguments,
                    setting.span,
                    tr!("a task has SINGLE, INTERVAL and PRIORITY"),
                    tr!("write TASK fast(INTERVAL := T#10ms, PRIORITY := 1);"),
                ),
            }
        }
        configured
    }

    fn interval(&mut self, task: &mut Task, value: &'a Expression<'a>, is_single: bool) {
        let interval = self.value_as(value, Elementary::Ltime.into());
        match (interval.constant_integer(), is_single) {
            _ if interval.is_invalid() => {}
            (Some(nanoseconds @ 1..), false) => task.interval = Duration::from_nanos(nanoseconds as u64),
            (Some(0), true) => {}
            (_, true) => self.report(
                Code::Arguments,
                value.span,
                tr!("the task {} has both an event and an interval", task.name),
                tr!("remove SINGLE or INTERVAL"),
            ),
            (_, false) => self.report(
                Code::NotConstant,
                value.span,
                tr!("the interval must be a constant above zero"),
                tr!("write a time such as T#10ms"),
            ),
        }
    }
}
