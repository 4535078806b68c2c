//! The objects that a table's rows may name.

use std::collections::HashMap;

use ferrule_device_catalog::closest;
use ferrule_project_format::Object;
use ferrule_translation::tr;

/// What the column that names them is called.
pub(super) const DEVICE_NAMES: [&str; 5] = ["Device name", "Device", "Устройство", "Module", "Модуль"];

pub(super) struct Devices<'a> {
    root: &'a Object,
    by_name: HashMap<String, &'a Object>,
    /// Those that have rows, in the order of the tree.
    listed: Vec<&'a str>,
    /// A device's rows follow each other.
    last: &'a Object,
    misses: usize,
}

impl<'a> Devices<'a> {
    pub fn new(root: &'a Object, all: impl Iterator<Item = &'a Object>, has_rows: fn(&Object) -> bool) -> Self {
        let all: Vec<_> = all.collect();
        let by_name = all.iter().map(|object| (object.name.to_ascii_lowercase(), *object)).collect();
        let listed = all.into_iter().filter(|object| has_rows(object)).map(|object| object.name.as_str()).collect();
        Self { root, by_name, listed, last: root, misses: 0 }
    }

    /// The object of this name. Where the table has only one, its name may be left out.
    pub fn find(&mut self, name: &str) -> Result<&'a Object, String> {
        let name = name.trim();
        if name.is_empty() && self.listed == [&self.root.name] {
            return Ok(self.root);
        }
        if !self.last.name.eq_ignore_ascii_case(name) {
            self.last = self.by_name.get(&name.to_ascii_lowercase()).copied().ok_or_else(|| self.refusal(name))?;
        }
        Ok(self.last)
    }

    fn refusal(&mut self, name: &str) -> String {
        const LISTED: usize = 8;
        /// A file for another plant misses in every row, and each guess goes through all the names.
        const GUESSES: usize = 50;
        self.misses += 1;
        let expected = match self.listed.as_slice() {
            [only] => (*only).to_owned(),
            few if few.len() <= LISTED => tr!("one of {}", few.join(", ")),
            many => {
                let near = (self.misses <= GUESSES).then(|| closest(name, many.iter().copied())).flatten();
                match near {
                    Some(near) => tr!("a device in {}, such as {near}", self.root.name),
                    None => tr!("a device in {}", self.root.name),
                }
            }
        };
        tr!("'{name}' is not allowed: expected {expected}")
    }
}
