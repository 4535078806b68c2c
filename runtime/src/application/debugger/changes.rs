//! Tells when a task's own code has changed a watched variable.
//!
//! Nobody else writes while the code runs, so it is enough to look anew whenever the task gets the processor.

use std::sync::Arc;

use ferrule_image::{Location, Memory, SymbolTable, Value};

use super::plan::Armed;
use super::point::Trigger;

#[derive(Default)]
pub struct Changes {
    watched: Vec<Watched>,
    /// Spares an allocation at each look.
    present: Vec<u8>,
}

struct Watched {
    armed: Armed,
    /// What it last held. Empty while a pointer on the way to it is not set.
    bytes: Vec<u8>,
    /// The task was interrupted after it had changed this, and before the statement ended.
    is_pending: bool,
}

impl Changes {
    /// Watches these from now on.
    pub fn follow(&mut self, points: &[Armed], symbols: &SymbolTable, memory: &dyn Memory) {
        let mut earlier = std::mem::take(&mut self.watched);
        for armed in points {
            let known = earlier.iter().position(|watched| Arc::ptr_eq(&watched.armed.point, &armed.point));
            self.watched.push(known.map(|index| earlier.swap_remove(index)).unwrap_or_else(|| {
                let mut bytes = Vec::new();
                read(armed, symbols, memory, &mut bytes);
                Watched { armed: armed.clone(), bytes, is_pending: false }
            }));
        }
    }

    /// Others are about to have their turn.
    pub fn suspend(&mut self, symbols: &SymbolTable, memory: &dyn Memory) {
        for watched in &mut self.watched {
            let location = read(&watched.armed, symbols, memory, &mut self.present);
            watched.is_pending = difference(&watched.bytes, &self.present, location, symbols).is_some();
        }
    }

    /// Accepts what others have done.
    pub fn resume(&mut self, symbols: &SymbolTable, memory: &dyn Memory) {
        for watched in &mut self.watched {
            if !std::mem::take(&mut watched.is_pending) {
                read(&watched.armed, symbols, memory, &mut watched.bytes);
            }
        }
    }

    /// What has changed since the last look, with its old and its new value.
    pub fn take(&mut self, symbols: &SymbolTable, memory: &dyn Memory) -> Vec<(Armed, Value, Value)> {
        let mut changes = Vec::new();
        for watched in &mut self.watched {
            let location = read(&watched.armed, symbols, memory, &mut self.present);
            if let Some((old, new)) = difference(&watched.bytes, &self.present, location, symbols) {
                changes.push((watched.armed.clone(), old, new));
            }
            std::mem::swap(&mut watched.bytes, &mut self.present);
        }
        changes
    }
}

/// Copies a variable's bytes, and gives its location in that copy.
fn read(armed: &Armed, symbols: &SymbolTable, memory: &dyn Memory, bytes: &mut Vec<u8>) -> Option<Location> {
    let Trigger::Change(variable) = &armed.point.trigger else { return None };
    bytes.resize(symbols.size_of(variable.ty) as usize, 0);
    let copied = variable.locate(memory).and_then(|at| memory.read(at.address, bytes).map(|()| at));
    copied.inspect_err(|_| bytes.clear()).ok().map(|location| Location { address: 0, ..location })
}

/// Bytes may differ where values do not: beside a bit, or behind the end of a string.
fn difference(old: &[u8], new: &[u8], location: Option<Location>, symbols: &SymbolTable) -> Option<(Value, Value)> {
    let location = location.filter(|_| old != new)?;
    let value = |bytes: &[u8]| symbols.read(location, &bytes.to_vec()).ok();
    Some((value(old)?, value(new)?)).filter(|(old, new)| old != new)
}
