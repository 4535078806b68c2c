//! RETAIN and PERSISTENT values.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use ferrule_image::{Memory, Program, Retention, VariableClass};
use serde::{Deserialize, Serialize};

use super::inventory::{Kind, Part, Shape, inventory};
use crate::engine::LiveMemory;

/// Values apart from any application. This is stored, so names of fields must stay.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Retained {
    values: Vec<RetainedValue>,
    /// Initial values stand in for lost ones, and nobody has yet chosen to go on with them.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub follows_loss: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct RetainedValue {
    path: String,
    shape: Shape,
    persistent: bool,
    #[serde(with = "serde_bytes")]
    pub(super) bytes: Vec<u8>,
}

type Variable = (Part, Shape);

impl Retained {
    /// What outlasts a cold reset or a download.
    pub fn only_persistent(mut self) -> Self {
        self.values.retain(|value| value.persistent);
        self
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// Adds values. Of two that fit one variable, the later counts.
    pub fn extend(&mut self, later: Self) {
        self.values.extend(later.values);
    }

    /// The values for which one of these applications has a variable.
    pub fn held_by(&self, holders: &[&RetainedVariables]) -> Self {
        let mut is_held = vec![false; self.len()];
        for holder in holders.iter().filter(|_| !self.is_empty()) {
            holder.pair(self).zip(&mut is_held).for_each(|((_, variable), is_held)| *is_held |= variable.is_some());
        }
        self.values.iter().zip(is_held).filter(|(_, is_held)| *is_held).map(|(value, _)| value.clone()).collect()
    }

    pub fn paths(&self) -> impl Iterator<Item = String> {
        self.values.iter().map(|value| value.path.clone())
    }

    /// The strings whose bytes mean other letters in another code page.
    pub fn national_texts(&self) -> impl Iterator<Item = String> {
        let is_text =
            |shape: &Shape| shape.name.rsplit(' ').next().is_some_and(|element| element.starts_with("string("));
        self.values.iter().filter(move |it| is_text(&it.shape) && !it.bytes.is_ascii()).map(|it| it.path.clone())
    }

    pub(super) fn value((part, shape): &Variable, bytes: Vec<u8>) -> RetainedValue {
        let persistent = part.retention == Some(Retention::Persistent);
        RetainedValue { path: part.path.clone(), shape: shape.clone(), persistent, bytes }
    }
}

impl FromIterator<RetainedValue> for Retained {
    fn from_iter<Values: IntoIterator<Item = RetainedValue>>(values: Values) -> Self {
        Self { values: values.into_iter().collect(), follows_loss: false }
    }
}

/// The retained variables of one application. Pointers are not among them: their targets can move.
pub struct RetainedVariables(Vec<Variable>);

impl RetainedVariables {
    pub fn of(program: &Program) -> Self {
        let parts = inventory(program, |part| {
            part.retention.is_some() && part.kind == Kind::Data && part.class != VariableClass::Constant
        });
        let shaped = |part: Part| {
            let shape = Shape::of(&program.symbols, part.location.ty);
            (part, shape)
        };
        Self(parts.into_iter().map(shaped).collect())
    }

    /// The bits that each takes.
    pub fn bits(&self) -> Vec<Range<u64>> {
        let bits = |(Part { location, .. }, shape): &(Part, Shape)| {
            let start = u64::from(location.address) * 8 + u64::from(location.bit.unwrap_or(0));
            start..start + if location.bit.is_some() { 1 } else { u64::from(shape.size) * 8 }
        };
        self.0.iter().map(bits).collect()
    }

    /// Their bytes, one after the other.
    pub fn capture(&self, memory: &dyn Memory) -> Vec<u8> {
        let mut bytes = Vec::new();
        for (Part { location, .. }, shape) in &self.0 {
            let start = bytes.len();
            bytes.resize(start + shape.size as usize, 0);
            memory.read(location.address, &mut bytes[start..]).ok();
            if let Some((bit, byte)) = location.bit.zip(bytes.get_mut(start)) {
                *byte = *byte >> bit & 1;
            }
        }
        bytes
    }

    /// Gives names and types to what [`Self::capture`] took.
    pub fn describe(&self, mut captured: &[u8]) -> Retained {
        let value = |variable: &Variable| {
            Some(Retained::value(variable, captured.split_off(..variable.1.size as usize)?.to_vec()))
        };
        self.0.iter().map_while(value).collect()
    }

    /// Stores values in the variables of the same path and type, and gives the paths of those that have none.
    pub fn restore(&self, retained: &Retained, memory: &LiveMemory) -> Vec<String> {
        let mut lost = Vec::new();
        for (value, variable) in self.pair(retained) {
            match variable {
                Some((part, _)) if part.location.bit.is_some() => memory.set_flag(part.location, value.bytes != [0]),
                Some((part, _)) => memory.set(part.location.address, &value.bytes),
                None => lost.push(value.path.clone()),
            }
        }
        lost
    }

    /// The values that have no variable here.
    pub fn without(&self, retained: &Retained) -> Retained {
        self.pair(retained).filter(|(_, variable)| variable.is_none()).map(|(value, _)| value.clone()).collect()
    }

    /// The paths of the variables that have no value there.
    pub fn lacking(&self, retained: &Retained) -> Vec<String> {
        let given: HashSet<_> = self.pair(retained).filter_map(|(_, variable)| Some(&variable?.0.path)).collect();
        self.0.iter().map(|(part, _)| &part.path).filter(|path| !given.contains(path)).cloned().collect()
    }

    /// Each value, with the variable of its path and type.
    pub(super) fn pair<'a>(
        &'a self,
        retained: &'a Retained,
    ) -> impl Iterator<Item = (&'a RetainedValue, Option<&'a Variable>)> {
        let named = self.by_path();
        retained.values.iter().map(move |value| {
            let fits = |(_, shape): &&Variable| shape.accepts(&value.shape) && value.bytes.len() == shape.size as usize;
            (value, named.get(&value.path.to_lowercase()).copied().filter(fits))
        })
    }

    /// The keys are in lower case.
    pub(super) fn by_path(&self) -> HashMap<String, &Variable> {
        self.0.iter().map(|variable| (variable.0.path.to_lowercase(), variable)).collect()
    }
}
