//! Which object of one project is which of another.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::{Object, ObjectId, Project};

/// For each object of `new` that `old` has too, its id there. Objects go by name within their controller. One that
/// stands in the place of another of its model, where neither name is on the other side, has been renamed.
pub(crate) fn pairs(old: &Project, new: &Project) -> BTreeMap<ObjectId, ObjectId> {
    let mut pairs = BTreeMap::new();
    for (was, is) in controllers(old, new) {
        pairs.insert(is, was);
        let key = |object: &Object| object.name.to_ascii_lowercase();
        let named: HashMap<String, &Object> = old.subtree(was).skip(1).map(|object| (key(object), object)).collect();
        let mut taken = HashSet::new();
        for object in new.subtree(is).skip(1) {
            if let Some(namesake) = named.get(&key(object)).filter(|it| it.device.role == object.device.role) {
                pairs.insert(object.id, namesake.id);
                taken.insert(namesake.id);
            }
        }
        for parent in new.subtree(is) {
            let Some(former) = pairs.get(&parent.id).copied() else { continue };
            for (child, earlier) in new.children(parent.id).zip(old.children(former)) {
                let is_alike = child.device.model == earlier.device.model;
                if is_alike && !pairs.contains_key(&child.id) && taken.insert(earlier.id) {
                    pairs.insert(child.id, earlier.id);
                }
            }
        }
    }
    pairs
}

fn controllers(old: &Project, new: &Project) -> Vec<(ObjectId, ObjectId)> {
    let namesake = |other: &Project, object: &Object| {
        other.controllers.iter().copied().find(|id| other[*id].name.eq_ignore_ascii_case(&object.name))
    };
    let lone = |own: &Project, other: &Project| -> Vec<ObjectId> {
        own.controllers.iter().copied().filter(|id| namesake(other, &own[*id]).is_none()).collect()
    };
    let mut pairs: Vec<_> = new.controllers.iter().filter_map(|id| Some((namesake(old, &new[*id])?, *id))).collect();
    if let ([was], [is]) = (&lone(old, new)[..], &lone(new, old)[..])
        && old[*was].source_folders.first() == new[*is].source_folders.first()
    {
        pairs.push((*was, *is));
    }
    pairs
}
