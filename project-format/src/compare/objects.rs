//! How two sets of device trees differ.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use similar::{Algorithm, DiffTag};

use super::{Fate, ObjectChange, Place, ValueChange};
use crate::{Object, ObjectId, Project, Setting};

/// The ids in the old project, by those in the new one.
type Pairs = BTreeMap<ObjectId, ObjectId>;

pub(super) fn changes(old: &Project, new: &Project, pairs: &Pairs) -> Vec<ObjectChange> {
    let moved = moved(old, new, pairs);
    let mut changes = Vec::new();
    for object in new.all_objects() {
        let Some(was) = pairs.get(&object.id).map(|id| &old[*id]) else {
            changes.push(lone(new, object, Fate::Added));
            continue;
        };
        let (values, is_moved) = (values((old, was), (new, object)), moved.contains(&object.id));
        if is_moved || !values.is_empty() {
            let fate = if is_moved { Fate::Moved } else { Fate::Changed };
            changes.push(change(new, object, fate, [Some(place(old, was)), Some(place(new, object))], values));
        }
    }
    let kept: HashSet<&ObjectId> = pairs.values().collect();
    let removed = old.all_objects().filter(|object| !kept.contains(&object.id));
    changes.extend(removed.map(|object| lone(old, object, Fate::Removed)));
    changes
}

/// An object that only makes room for another has not moved.
fn moved(old: &Project, new: &Project, pairs: &Pairs) -> HashSet<ObjectId> {
    let mut moved = HashSet::new();
    let families = new
        .all_objects()
        .map(|parent| (pairs.get(&parent.id).map_or(&[][..], |former| &old[*former].children), &parent.children));
    for (were, are) in families.chain([(&old.controllers[..], &new.controllers)]) {
        let (known, former): (Vec<ObjectId>, Vec<ObjectId>) =
            are.iter().filter_map(|id| Some((*id, *pairs.get(id)?))).unzip();
        let stretches = similar::capture_diff_slices(Algorithm::Myers, were, &former);
        let unequal = stretches.iter().filter(|stretch| stretch.tag() != DiffTag::Equal);
        moved.extend(unequal.flat_map(|stretch| &known[stretch.new_range()]));
    }
    moved
}

fn values((old, was): (&Project, &Object), (new, is): (&Project, &Object)) -> Vec<ValueChange> {
    let texts = [
        ValueChange::of_texts("name", &was.name, &is.name),
        ValueChange::of_texts("model", &was.device.model, &is.device.model),
        ValueChange::of_texts("sources", &was.source_folders.join(", "), &is.source_folders.join(", ")),
    ];
    let mut settings: Vec<[Option<Setting>; 2]>;
    if Arc::ptr_eq(&was.device, &is.device) || was.device == is.device {
        settings = was.values.keys().chain(is.values.keys()).map(|setting| [Some(*setting); 2]).collect();
        settings.sort();
        settings.dedup();
    } else {
        // Another model numbers its settings otherwise, and has other defaults.
        let across =
            |setting: Setting, from: &Object, to: &Object| Setting::with_key(&to.device, &setting.key(&from.device));
        settings = Setting::all(&is.device).map(|setting| [across(setting, is, was), Some(setting)]).collect();
        settings.retain(|[former, setting]| former.is_some() || setting.is_some_and(|it| is.is_changed(it)));
        settings.extend(was.values.keys().filter(|it| across(**it, was, is).is_none()).map(|it| [Some(*it), None]));
    }
    let changes = settings.into_iter().filter_map(|[former, setting]| {
        let values = [former.map(|it| old.value(was.id, it)), setting.map(|it| new.value(is.id, it))];
        let (object, setting) = setting.map(|it| (is, it)).or(former.map(|it| (was, it)))?;
        (values[0] != values[1]).then(|| value_change(object, setting, values))
    });
    texts.into_iter().flatten().chain(changes).collect()
}

/// An object that only one side has.
fn lone(project: &Project, object: &Object, fate: Fate) -> ObjectChange {
    fn sided<T>(fate: Fate, item: T) -> [Option<T>; 2] {
        if fate == Fate::Added { [None, Some(item)] } else { [Some(item), None] }
    }
    let value = |setting: &Setting| value_change(object, *setting, sided(fate, project.value(object.id, *setting)));
    change(project, object, fate, sided(fate, place(project, object)), object.values.keys().map(value).collect())
}

fn change(
    project: &Project,
    object: &Object,
    fate: Fate,
    places: [Option<Place>; 2],
    values: Vec<ValueChange>,
) -> ObjectChange {
    let controller = project[project.controller_of(object.id)].name.clone();
    ObjectChange { controller, name: object.name.clone(), model: object.device.model.clone(), fate, places, values }
}

fn value_change(object: &Object, setting: Setting, values: [Option<ferrule_device_catalog::Value>; 2]) -> ValueChange {
    let label = setting.description(&object.device).map(|parameter| parameter.label.clone());
    ValueChange { key: setting.key(&object.device), label, values }
}

fn place(project: &Project, object: &Object) -> Place {
    let parent = object.parent.map(|id| &project[id]);
    let siblings = parent.map_or(&project.controllers, |parent| &parent.children);
    let index = siblings.iter().position(|id| *id == object.id).unwrap_or_default();
    Place { parent: parent.map(|parent| parent.name.clone()), position: index + 1 }
}
