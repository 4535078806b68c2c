//! Tasks, as other tools' files describe them.

use std::path::Path;

use ferrule_image::{Elementary, TaskKind, time_literal};
use ferrule_translation::tr;

use super::words::{Kind, Word, Words};
use super::{CodeError, xml};

#[derive(Clone, Default)]
pub(super) struct Task {
    pub name: String,
    pub kind: TaskKind,
    /// Absent where the file names none.
    pub interval_ms: Option<f64>,
    /// On the other tool's scale, where too the lowest number comes first.
    pub priority: u32,
    pub programs: Vec<String>,
    /// Why a project's task would not do the same.
    pub obstacle: Option<&'static str>,
}

/// Reads a `.TcTTO` file.
pub(super) fn of_twincat(path: &Path, text: &str) -> Result<Task, CodeError> {
    let document = xml::parse(path, text, "TcPlcObject")?;
    let root = document.root_element();
    let task = xml::children(root, "Task").next().ok_or_else(|| xml::fault(path, root, tr!("expected a <Task>")))?;
    let number = |name| {
        let number = xml::value(task, name).and_then(|text| text.parse::<u32>().ok());
        number.ok_or_else(|| xml::fault(path, task, &tr!("the task needs a whole number as its <{name}>")))
    };
    Ok(Task {
        name: task.attribute("Name").unwrap_or_default().into(),
        kind: TaskKind::Cyclic,
        interval_ms: Some(f64::from(number("CycleTime")?) / 1000.0),
        priority: number("Priority")?,
        programs: xml::children(task, "PouCall")
            .filter_map(|call| xml::value(call, "Name"))
            .map(String::from)
            .collect(),
        obstacle: None,
    })
}

/// The tasks of the standard's CONFIGURATION, if the text has one.
pub(super) fn of_configuration(text: &str) -> Vec<Task> {
    let words = Words::code(text);
    let start =
        words.windows(2).find(|pair| pair[0].is("CONFIGURATION") && pair[1].kind == Kind::Name && !pair[1].is("AT"));
    let end = words.iter().rfind(|word| word.is("END_CONFIGURATION"));
    start.zip(end).and_then(|(start, end)| text.get(start[0].start..end.start)).map(in_text).unwrap_or_default()
}

/// Reads the inside of a CONFIGURATION, or of CoDeSys 2's RESOURCE, where calls follow each task.
pub(super) fn in_text(text: &str) -> Vec<Task> {
    let words = Words::code(text);
    let (mut tasks, mut instances) = (Vec::<Task>::new(), Vec::new());
    let has_calls = words.iter().any(|word| word.is("END_TASK"));
    for statement in words.split(|word| word.is(";")) {
        let start =
            statement.windows(2).position(|pair| pair[0].is_any(&["TASK", "PROGRAM"]) && pair[1].kind == Kind::Name);
        match (start.map(|start| &statement[start..]), tasks.last_mut()) {
            (Some([keyword, name, settings @ ..]), _) if keyword.is("TASK") => {
                tasks.push(task(name.text, settings, has_calls))
            }
            (Some([_, instance @ ..]), _) => instances.push(instance),
            (_, Some(task)) if has_calls && statement.first().is_some_and(|first| !first.is("END_TASK")) => {
                let name = statement.iter().take_while(|word| !word.is("("));
                task.call(name.map(|word| word.text).collect(), statement);
            }
            _ => {}
        }
    }
    for instance in instances {
        let name = instance.iter().find(|word| !word.is_any(&["RETAIN", "NON_RETAIN"])).map_or("", |word| word.text);
        let with = instance.windows(2).find(|pair| pair[0].is("WITH")).map_or("Background", |pair| pair[1].text);
        let index = tasks.iter().position(|task| task.name.eq_ignore_ascii_case(with)).unwrap_or_else(|| {
            tasks.push(Task { name: with.into(), priority: u32::MAX, ..Task::default() });
            tasks.len() - 1
        });
        tasks[index].call(name.into(), instance);
    }
    tasks
}

impl Task {
    fn call(&mut self, program: String, statement: &[Word]) {
        self.programs.push(program);
        if statement.iter().any(|word| word.is("=")) {
            self.obstacle = Some(tr!("it passes arguments to a program"));
        }
    }
}

/// A task of CoDeSys 2 that has neither an event nor an interval runs freely.
fn task(name: &str, settings: &[Word], is_codesys_2: bool) -> Task {
    let value = |key| settings.windows(4).find(|words| words[0].is(key) && words[1].is(":")).map(|words| words[3].text);
    let interval = value("INTERVAL").map(|literal| {
        let (_, duration) = literal.split_once('#')?;
        time_literal::parse(Elementary::Ltime, duration).ok()
    });
    let interval_ms = interval.flatten().filter(|nanoseconds| *nanoseconds > 0).map(|it| it as f64 / 1e6);
    let kind = match single(settings) {
        Some(variable) => TaskKind::Event { variable },
        None if is_codesys_2 && interval_ms.is_none() => TaskKind::Freewheeling,
        None => TaskKind::Cyclic,
    };
    let obstacle = match interval {
        _ if value("EVENT").is_some() => Some(tr!("an event of the other tool's controller starts it")),
        _ if kind.variable().is_some() && interval_ms.is_some() => Some(tr!("it has both an event and an interval")),
        Some(None) => Some(tr!("its interval is not a literal")),
        _ => None,
    };
    Task {
        name: name.into(),
        kind,
        interval_ms,
        priority: value("PRIORITY").and_then(|number| number.parse().ok()).unwrap_or(0),
        programs: Vec::new(),
        obstacle,
    }
}

/// The variable behind `SINGLE :=`. CoDeSys 2 writes a dot in front of a global one.
fn single(settings: &[Word]) -> Option<String> {
    let start = settings.windows(3).position(|words| words[0].is("SINGLE") && words[1].is(":"))?;
    let mut brackets = 0;
    let is_part = |word: &&Word| {
        brackets += i32::from(word.is("[")) - i32::from(word.is("]"));
        brackets > 0 || !word.is_any(&[",", ")"])
    };
    let path: String = settings[start + 3..].iter().take_while(is_part).map(|word| word.text).collect();
    Some(path.trim_start_matches('.').into())
}
