//! A place that was found, with enough of its text to list it.

use std::ops::Range;

use ferrule_compiler::analysis::Usage;
use ferrule_project_format::{Object, ObjectId, Setting};

/// How many bytes of a long line are kept on each side.
const CONTEXT: usize = 160;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Site {
    /// A file, and bytes of its text.
    Code(String, Range<usize>),
    Object(ObjectId, Option<Setting>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hit {
    pub site: Site,
    /// Such as `src/Pump.st:12` or `DI1 io.ch3`.
    pub place: String,
    /// The POU that it is in.
    pub owner: String,
    pub usage: Option<Usage>,
    /// Its line or its setting's value, and the part of that which was found.
    pub text: String,
    pub marked: Range<usize>,
}

impl Hit {
    /// `line` counts from 1.
    pub(crate) fn in_code(path: &str, text: &str, line: usize, range: Range<usize>) -> Self {
        let (text, marked) = excerpt(text, range.clone());
        Self {
            site: Site::Code(path.into(), range),
            place: format!("{path}:{line}"),
            owner: String::new(),
            usage: None,
            text,
            marked,
        }
    }

    pub(crate) fn in_object(object: &Object, setting: Option<Setting>, value: &str, range: Range<usize>) -> Self {
        let key = setting.map(|setting| format!(" {}", setting.key(&object.device))).unwrap_or_default();
        let ((text, marked), place) = (excerpt(value, range), format!("{}{key}", object.name));
        Self { site: Site::Object(object.id, setting), place, owner: String::new(), usage: None, text, marked }
    }
}

fn excerpt(text: &str, range: Range<usize>) -> (String, Range<usize>) {
    let before = &text[text.ceil_char_boundary(range.start.saturating_sub(CONTEXT))..range.start];
    let before = before.rsplit('\n').next().unwrap_or_default().trim_start();
    let rest = &text[range.start..text.floor_char_boundary(range.start + range.len().min(CONTEXT) + CONTEXT)];
    let rest = rest.split(['\n', '\r']).next().unwrap_or_default();
    ([before, rest].concat().replace('\t', " "), before.len()..before.len() + range.len().min(rest.len()))
}
