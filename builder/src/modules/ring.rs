//! The ring of cables between a bus's crates.

use std::collections::BTreeMap;

use ferrule_image::SymbolTable;
use ferrule_image::io::{Ring, RingCrate};
use ferrule_project_format::{Object, ObjectId, Project};

use crate::declarations::{Declared, FIELD, MODULES};

/// The ring, if the bus watches one. `indices` are those of the objects among the modules.
pub(super) fn of(
    project: &Project,
    bus: &Object,
    indices: &BTreeMap<ObjectId, usize>,
    symbols: &SymbolTable,
) -> Option<Ring> {
    let (mut crates, mut master) = (Vec::new(), None);
    for object in project.children(bus.id).filter(|object| !project.is_disabled(object.id)) {
        let Some(broken) = Declared::find(symbols, FIELD, object).optional("ring_broken") else { continue };
        if project.subtree(object.id).any(|module| module.device.is_cpu) {
            master.get_or_insert(crates.len());
        }
        crates.push(RingCrate { module: *indices.get(&object.id)?, broken });
    }
    let bus = Declared::find(symbols, MODULES, bus);
    let (is_broken, place) = (bus.optional("RingIsBroken"), bus.optional("RingBrokenPlace"));
    Some(Ring { crates, master: master.unwrap_or(0), report: is_broken.zip(place) })
}
