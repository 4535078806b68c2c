//! What every view is given.

use std::collections::HashMap;
use std::fmt::Debug;
use std::hash::Hash;
use std::rc::Rc;
use std::sync::Arc;

use ferrule_analysis::Analysis;
use ferrule_project_format::{Edit, ObjectId, Project, Setting};

use crate::live::LiveValues;
use crate::messages::{Level, Message};
use crate::{Cache, Command, Target, Variables};

/// The state that a view draws, and the queue for its commands.
pub struct View<'a> {
    pub project: &'a Project,
    /// It grows with every change of the project.
    pub revision: u64,
    /// Absent while offline.
    pub live: Option<&'a LiveValues>,
    pub variables: &'a Variables,
    /// The latest. It may be of a slightly older state of the project.
    pub analysis: &'a Arc<Analysis>,
    /// What the latest check of the project found.
    pub findings: &'a [Message],
    pub finding_index: &'a FindingIndex,
    pub cache: &'a Cache,
    pub commands: &'a mut Vec<Command>,
}

/// The gravest finding about each setting, as an index in the findings.
#[derive(Default)]
pub struct FindingIndex(HashMap<(ObjectId, Setting), usize>);

impl FindingIndex {
    pub fn of(findings: &[Message]) -> Self {
        let mut gravest = HashMap::new();
        for (index, message) in findings.iter().enumerate() {
            if let Some(Target::Object(object, Some(setting))) = message.target {
                let known = gravest.entry((object, setting)).or_insert(index);
                if message.level < findings[*known].level {
                    *known = index;
                }
            }
        }
        Self(gravest)
    }
}

impl View<'_> {
    pub fn edit(&mut self, edit: Edit) {
        self.commands.push(Command::Edit(edit));
    }

    /// A value that follows from the project alone, and so is worked out again only after an edit.
    pub fn cached<T: 'static>(&self, key: impl Hash + Debug, make: impl FnOnce() -> T) -> Rc<T> {
        self.cache.get(egui::Id::unique(key), make)
    }

    pub fn open(&mut self, target: Target) {
        self.commands.push(Command::Open(target));
    }

    /// The error that the latest check found in a setting.
    pub fn fault(&self, object: ObjectId, setting: Setting) -> Option<String> {
        self.finding(object, setting, Level::Error)
    }

    /// What the latest check found in a setting, if the gravest of it has this level.
    pub(crate) fn finding(&self, object: ObjectId, setting: Setting, level: Level) -> Option<String> {
        let message = self.findings.get(*self.finding_index.0.get(&(object, setting))?)?;
        (message.level == level).then(|| format!("{}\n{}", message.text, message.help).trim_end().to_owned())
    }
}
