//! Undo and redo.

use std::ops::Range;
use std::sync::Arc;

use crate::manifest::Layout;
use crate::text::TextFile;
use crate::{Information, Object, ObjectId, Project};

/// The steps that can be undone and redone.
#[derive(Debug, Default)]
pub(crate) struct History {
    undo: Vec<Step>,
    redo: Vec<Step>,
    /// Names the project's present state. Undo and redo bring back the names of earlier ones.
    state: u64,
    states_named: u64,
    /// Whether the last step is typing that the next key may continue.
    typing: bool,
}

#[derive(Debug)]
struct Step {
    label: String,
    changes: Vec<Change>,
    leads_to: u64,
}

/// The smallest change: something replaced by something else.
#[derive(Debug)]
pub(crate) enum Change {
    Object(ObjectId, Option<Arc<Object>>),
    /// The controllers, and the index of the active one.
    Controllers(Vec<ObjectId>, usize),
    Information(Information),
    Layout(Option<Arc<Layout>>),
    File(String, Option<TextFile>),
    Text {
        path: String,
        range: Range<usize>,
        text: String,
    },
}

/// Where an edit, an undo or a redo took effect, so that a view can show it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Focus {
    /// After adding, this is the new object.
    Object(ObjectId),
    /// `offset` is the byte just after the new text.
    Source { path: String, offset: usize },
}

impl History {
    pub fn state(&self) -> u64 {
        self.state
    }

    /// Takes the changes that undo an edit which has just been made.
    pub fn record(&mut self, label: String, reversals: Vec<Change>, project: &Project) {
        let key = match reversals.as_slice() {
            [only] => only.keystroke(),
            _ => None,
        };
        let continues = |step: &&mut Step| {
            let earlier = step.changes.last().and_then(Change::keystroke);
            key.zip(earlier).is_some_and(|(key, earlier)| {
                let text = project.source(key.0).unwrap_or_default().as_bytes();
                let between = text.get(key.1.min(earlier.1)..key.1.max(earlier.1).min(text.len()));
                key.0 == earlier.0 && between.is_some_and(|between| !between.contains(&b'\n'))
            })
        };
        let open_step = self.undo.last_mut().filter(|_| self.typing).filter(continues);
        self.typing = key.is_some();
        match open_step {
            Some(step) => step.changes.extend(reversals),
            None => self.undo.push(Step { label, changes: reversals, leads_to: self.state }),
        }
        self.redo.clear();
        self.states_named += 1;
        self.state = self.states_named;
    }

    /// Makes the next edit a step of its own.
    pub fn end_step(&mut self) {
        self.typing = false;
    }

    pub fn undo(&mut self, project: &mut Project) -> Option<Focus> {
        let step = self.undo.pop()?;
        let (back, focus) = self.take(step, project);
        self.redo.push(back);
        focus
    }

    pub fn redo(&mut self, project: &mut Project) -> Option<Focus> {
        let step = self.redo.pop()?;
        let (back, focus) = self.take(step, project);
        self.undo.push(back);
        focus
    }

    pub fn undo_label(&self) -> Option<&str> {
        self.undo.last().map(|step| step.label.as_str())
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.redo.last().map(|step| step.label.as_str())
    }

    fn take(&mut self, step: Step, project: &mut Project) -> (Step, Option<Focus>) {
        self.end_step();
        let changes = Change::make_all(step.changes, project);
        let focus = Change::focus(changes.iter().rev(), project);
        (Step { label: step.label, changes, leads_to: std::mem::replace(&mut self.state, step.leads_to) }, focus)
    }
}

impl Change {
    /// Makes the change, and returns the one that takes it back.
    pub fn make(self, project: &mut Project) -> Self {
        match self {
            Self::Object(id, object) => Self::Object(id, std::mem::replace(&mut project.objects[id.0], object)),
            Self::Controllers(all, active) => Self::Controllers(
                std::mem::replace(&mut project.controllers, all),
                std::mem::replace(&mut project.active, active),
            ),
            Self::Information(new) => Self::Information(std::mem::replace(&mut project.information, new)),
            Self::Layout(new) => Self::Layout(std::mem::replace(&mut project.layout, new)),
            Self::File(path, Some(file)) => Self::File(path.clone(), project.files.insert(path, file)),
            Self::File(path, None) => Self::File(path.clone(), project.files.remove(&path)),
            Self::Text { path, range, text } => {
                let file = project.files.get_mut(&path).expect("changes are taken back in order");
                Self::Text { range: range.start..range.start + text.len(), text: file.splice(range, &text), path }
            }
        }
    }

    /// Makes the changes from the last to the first, and returns those that take them back in the same way.
    pub fn make_all(changes: Vec<Self>, project: &mut Project) -> Vec<Self> {
        changes.into_iter().rev().map(|change| change.make(project)).collect()
    }

    /// The first thing that these reversals touch and that is still there.
    pub fn focus<'a>(mut reversals: impl Iterator<Item = &'a Self>, project: &Project) -> Option<Focus> {
        reversals.find_map(|change| match change {
            Self::Object(id, _) => project.object(*id).map(|_| Focus::Object(*id)),
            Self::Controllers(..) | Self::Information(_) | Self::Layout(_) => None,
            Self::File(path, _) => project.source(path).map(|_| Focus::Source { path: path.clone(), offset: 0 }),
            Self::Text { path, range, .. } => Some(Focus::Source { path: path.clone(), offset: range.end }),
        })
    }

    /// The file and offset of a change of a few characters within a line.
    fn keystroke(&self) -> Option<(&str, usize)> {
        let Self::Text { path, range, text } = self else { return None };
        (range.len() + text.len() <= 4 && !text.contains('\n')).then_some((path, range.start))
    }
}
