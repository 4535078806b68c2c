//! The catalog's placement rules, held against a tree.

use std::collections::HashMap;
use std::sync::Arc;

use ferrule_device_catalog::{Device, Role, Rule, Value};
use ferrule_translation::tr;

use crate::{Edit, IoLayout, MappingField, Object, ObjectId, Project, Setting};

/// A rule that a tree breaks. Few edits can bring one about, but a file that was merged or changed by hand can.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    pub object: ObjectId,
    pub setting: Option<Setting>,
    /// The rule, in words.
    pub rule: String,
}

impl Project {
    /// The rules that a controller's tree breaks.
    pub fn violations(&self, controller: ObjectId) -> Vec<Violation> {
        let mut found = Vec::new();
        for object in self.subtree(controller) {
            let broken = object.device.holds.iter().filter(|rule| self.excess(object, rule) > 0);
            let rules =
                broken.map(|rule| rule.rule.to_string()).chain(self.unmet_need(object)).chain(self.misplaced(object));
            found.extend(rules.map(|rule| Violation { object: object.id, setting: None, rule }));
            found.extend(self.shared_values(object));
            for setting in [Setting::Disabled].into_iter().chain(Setting::parameters(&object.device)) {
                let rule = self.unfitting(object, setting, &object.stored(setting));
                found.extend(rule.map(|rule| Violation { object: object.id, setting: Some(setting), rule }));
            }
        }
        found.extend(IoLayout::of(self, controller).conflicts().iter().map(|conflict| {
            let (object, point) = conflict.points[0];
            let setting = Some(Setting::Mapping { point, field: MappingField::Address });
            Violation { object, setting, rule: conflict.describe(self) }
        }));
        found
    }

    /// The models that can be added to an object now.
    pub fn fitting(&self, parent: ObjectId) -> Vec<Arc<Device>> {
        let Some(object) = self.object(parent) else { return Vec::new() };
        let above = self.surroundings(parent);
        // Trying an edit takes time in a large tree, and models of one class and width fare alike.
        let mut has_room = HashMap::new();
        let fitting = self.catalog.fitting(&object.device).filter(|device| device.unmet_need(&above).is_none());
        let fitting = fitting.filter(|device| {
            let add = || Edit::AddObject { parent, model: device.model.clone(), name: None, index: None };
            *has_room.entry((&device.class, device.slot_width())).or_insert_with(|| self.check(&add()).is_ok())
        });
        fitting.cloned().collect()
    }

    /// The other models of an object's kind that could stand in its place.
    pub fn replacements(&self, id: ObjectId) -> Vec<Arc<Device>> {
        let Some(object) = self.object(id) else { return Vec::new() };
        let above = object.parent.map(|parent| self.surroundings(parent)).unwrap_or_default();
        let fits = |device: &&Arc<Device>| {
            device.role == object.device.role
                && device.model != object.device.model
                && (device.role != Role::Module || device.class == object.device.class)
                && above.first().is_none_or(|parent| parent.accepts(device))
                && device.unmet_need(&above).is_none()
        };
        self.catalog.devices().filter(fits).cloned().collect()
    }

    /// The number of a crate's slots, if it has numbered ones.
    pub fn slot_count(&self, id: ObjectId) -> Option<u32> {
        let count = self.get(id, &self.object(id)?.device.slots.as_ref()?.count)?;
        count.to_string().parse().ok().filter(|count| *count <= 1000)
    }

    /// The first slot that a module of such a crate takes, from 1.
    pub fn slot_of(&self, module: ObjectId) -> Option<u32> {
        u32::try_from(self.object(module)?.stored(Setting::Slot).as_integer()?).ok()
    }

    /// The slots in which a crate's modules come to stand. A crate without slots has none.
    pub(crate) fn arrangement(&self, holder: &Object) -> Result<Vec<u32>, String> {
        let (Some(slots), Some(count)) = (&holder.device.slots, self.slot_count(holder.id)) else {
            return Ok(Vec::new());
        };
        let row = self.children(holder.id).map(|module| (&*module.device, self.slot_of(module.id).unwrap_or(0)));
        slots.arrange(&row.collect::<Vec<_>>(), count)
    }

    fn misplaced(&self, holder: &Object) -> Option<String> {
        self.arrangement(holder).map_or_else(Some, |slots| {
            let mut row = self.children(holder.id).zip(slots);
            let (module, slot) = row.find(|(module, slot)| self.slot_of(module.id) != Some(*slot))?;
            Some(tr!("{} cannot stand in its slot; the nearest that it can take is {slot}", module.name))
        })
    }

    /// An object, those above it, and its controller's bus: what can meet the needs of a child of the object.
    pub(crate) fn surroundings(&self, id: ObjectId) -> Vec<&Device> {
        let bus = self.children(id).filter(|child| child.device.role == Role::Bus);
        self.ancestry(id).chain(bus).map(|object| &*object.device).collect()
    }

    pub(crate) fn unmet_need(&self, object: &Object) -> Option<String> {
        let parent = object.parent.filter(|_| !object.device.needs.is_empty())?;
        object.device.unmet_need(&self.surroundings(parent)).map(|need| need.rule.to_string())
    }

    /// How far an object is from keeping one of its device's rules.
    pub(crate) fn excess(&self, object: &Object, rule: &Rule) -> usize {
        if rule.unless.as_ref().is_some_and(|switch| self.get(object.id, switch) == Some(Value::Bool(true))) {
            return 0;
        }
        let devices: Vec<&Device> = if rule.deep {
            self.subtree(object.id).skip(1).map(|below| &*below.device).collect()
        } else {
            self.children(object.id).map(|child| &*child.device).collect()
        };
        rule.excess(&devices)
    }

    /// Says so if a value is within its parameter's range, but not possible at this place in the tree.
    pub(crate) fn unfitting(&self, object: &Object, setting: Setting, value: &Value) -> Option<String> {
        if setting == Setting::Disabled {
            let has_cpu = *value == Value::Bool(true) && self.subtree(object.id).any(|below| below.device.is_cpu);
            return has_cpu.then(|| tr!("the base crate cannot be disabled, since it holds the CPU").into());
        }
        let key = &setting.description(&object.device)?.key;
        if object.device.role != Role::Bus || key != "bus_cycle_ms" {
            return None;
        }
        let cpu = &self[self.controller_of(object.id)].device;
        let step = cpu.bus_master.cycle_step_ms.filter(|step| *step > 0)?;
        (value.as_integer()? % i64::from(step) != 0)
            .then(|| tr!("{value} ms is not possible: {} runs its bus at multiples of {step} ms", cpu.model))
    }

    /// Says so if a sibling has this value of a parameter that must be unique.
    pub(crate) fn clash(&self, object: &Object, setting: Setting, value: &Value) -> Option<String> {
        let parameter = setting.description(&object.device).filter(|parameter| parameter.unique)?;
        let (holder, _) = self.sibling_values(object, &parameter.key).find(|(_, taken)| taken == value)?;
        Some(taken_by(holder, &parameter.key, value))
    }

    /// The children that have a value of a unique parameter which an earlier one has.
    fn shared_values(&self, parent: &Object) -> Vec<Violation> {
        let (mut holders, mut found) = (HashMap::new(), Vec::new());
        for child in self.children(parent.id) {
            for (index, parameter) in child.device.parameters.iter().enumerate().filter(|(_, it)| it.unique) {
                let (setting, value) = (Setting::Parameter(index), child.stored(Setting::Parameter(index)));
                let holder = *holders.entry((&parameter.key, value.to_string())).or_insert(child);
                if holder.id != child.id {
                    let rule = taken_by(holder, &parameter.key, &value);
                    found.push(Violation { object: child.id, setting: Some(setting), rule });
                }
            }
        }
        found
    }

    pub(crate) fn sibling_values(&self, object: &Object, key: &str) -> impl Iterator<Item = (&Object, Value)> {
        let siblings = object.parent.into_iter().flat_map(|parent| self.children(parent));
        siblings
            .filter(move |sibling| sibling.id != object.id)
            .filter_map(move |sibling| Some((sibling, sibling.stored(Setting::parameter(&sibling.device, key)?))))
    }
}

fn taken_by(holder: &Object, key: &str, value: &Value) -> String {
    tr!("{} already has the {key} {value}", holder.name)
}
