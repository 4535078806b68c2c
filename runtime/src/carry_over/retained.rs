//! RETAIN and PERSISTENT values.

use std::collections::HashMap;
use std::ops::Range;

use ferrule_image::{Memory, Program, Retention, VariableClass};
use serde::{Deserialize, Serialize};

use super::inventory::{Kind, Part, Shape, inventory};
use crate::engine::LiveMemory;

/// Values apart from any application. This is stored, so names of fields must stay.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Retained {
    values: Vec<RetainedValue>,
}

#[derive(Clone, Serialize, Deserialize)]
struct RetainedValue {
    path: String,
    shape: Shape,
    persistent: bool,
    #[serde(with = "serde_bytes")]
    bytes: Vec<u8>,
}

impl Retained {
    /// What outlasts a cold reset or a download.
    pub fn only_persistent(mut self) -> Self {
        self.values.retain(|value| value.persistent);
        self
    }
}

/// The retained variables of one application. Pointers are not among them: their targets can move.
pub struct RetainedVariables(Vec<(Part, Shape)>);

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
        let values = self.0.iter().map_while(|(part, shape)| {
            let bytes = captured.split_off(..shape.size as usize)?.to_vec();
            let persistent = part.retention == Some(Retention::Persistent);
            Some(RetainedValue { path: part.path.clone(), shape: shape.clone(), persistent, bytes })
        });
        Retained { values: values.collect() }
    }

    /// Stores values in the variables of the same path and type, and gives the paths of those that have none.
    pub fn restore(&self, retained: &Retained, memory: &LiveMemory) -> Vec<String> {
        let named: HashMap<_, _> = self.0.iter().map(|variable| (variable.0.path.to_lowercase(), variable)).collect();
        let mut lost = Vec::new();
        for value in &retained.values {
            let fits = |shape: &Shape| shape.accepts(&value.shape) && value.bytes.len() == shape.size as usize;
            match named.get(&value.path.to_lowercase()).filter(|(_, shape)| fits(shape)) {
                Some((part, _)) if part.location.bit.is_some() => memory.set_flag(part.location, value.bytes != [0]),
                Some((part, _)) => memory.set(part.location.address, &value.bytes),
                None => lost.push(value.path.clone()),
            }
        }
        lost
    }
}
