//! The names of objects.

use std::collections::HashSet;

use ferrule_translation::tr;

use super::{Outcome, Transaction};
use crate::{ObjectId, Setting, names};

impl Transaction<'_> {
    pub(super) fn rename_object(&mut self, id: ObjectId, name: &str) -> Outcome {
        if self.object(id)?.name == name {
            return Ok(());
        }
        names::check_identifier(name)?;
        if self.names_beside(id).contains(&name.to_ascii_lowercase()) {
            return Err(tr!("there is already an object called {name}"));
        }
        self.object_mut(id)?.name = name.into();
        self.project.assembly_of(id).map_or(Ok(()), |assembly| self.write_members(assembly))
    }

    /// The next free name of the pattern that the catalog gives.
    pub(super) fn free_name(&self, id: ObjectId) -> String {
        let object = &self.project[id];
        let parent = object.parent.map_or("", |parent| &self.project[parent].name);
        let mut pattern = object.device.name.replace("{parent}", parent);
        for (index, parameter) in object.device.parameters.iter().enumerate() {
            let value = object.stored(Setting::Parameter(index)).to_string();
            pattern = pattern.replace(&format!("{{{}}}", parameter.key), &value);
        }
        self.first_free(id, |number| match pattern.contains("{n}") {
            true => pattern.replace("{n}", &number.to_string()),
            false if number == 1 => pattern.clone(),
            false => format!("{pattern}_{number}"),
        })
    }

    /// The original's name if it is free, or else that name with the next free number.
    pub(super) fn name_for_copy(&self, id: ObjectId, original: &str) -> Outcome<String> {
        names::check_identifier(original)?;
        if !self.names_beside(id).contains(&original.to_ascii_lowercase()) {
            return Ok(original.into());
        }
        let pattern = &self.project[id].device.name;
        let stem = original.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_usual = pattern.starts_with("{parent}") || pattern.split('{').next() == Some(stem);
        if is_usual {
            return Ok(self.free_name(id));
        }
        let next = original[stem.len()..].parse::<u32>().map(u64::from);
        Ok(self.first_free(id, |step| match &next {
            Ok(number) => format!("{stem}{:01$}", number + step, original.len() - stem.len()),
            Err(_) => format!("{original}_{}", step + 1),
        }))
    }

    fn first_free(&self, id: ObjectId, candidate: impl Fn(u64) -> String) -> String {
        let taken = self.names_beside(id);
        let candidates = (1..).map(candidate).map(|name| name.replace(|c: char| !c.is_ascii_alphanumeric(), "_"));
        let mut candidates =
            candidates.map(|name| if names::check_identifier(&name).is_ok() { name } else { format!("Device_{name}") });
        candidates.find(|name| !taken.contains(&name.to_ascii_lowercase())).unwrap_or_default()
    }

    /// The names, in lower case, that an object may not take. A controller's is unique in the whole project.
    fn names_beside(&self, id: ObjectId) -> HashSet<String> {
        let own = self.project.controller_of(id);
        let trees = self.project.controllers.iter().flat_map(|controller| {
            let is_whole = id == own || *controller == own;
            self.project.subtree(*controller).take(if is_whole { usize::MAX } else { 1 })
        });
        trees.filter(|other| other.id != id).map(|other| other.name.to_ascii_lowercase()).collect()
    }
}
