//! Edits of parameters and mappings.

use std::collections::BTreeSet;

use ferrule_device_catalog::Value;
use ferrule_device_catalog::number::DecimalMark;
use ferrule_translation::tr;

use super::{Outcome, Transaction};
use crate::{IoLayout, MappingField, ObjectId, Setting};

impl Transaction<'_> {
    pub(super) fn set(&mut self, id: ObjectId, setting: Setting, text: &str) -> Outcome {
        let object = self.object(id)?;
        let device = object.device.clone();
        let refusal = |cause: String| setting.refusal(&device, &object.name, &cause);
        let value = setting.parse(&device, text, DecimalMark::Unknown).map_err(refusal)?;
        if value == self.project.value(id, setting) {
            return Ok(());
        }
        let parameter = setting.description(&device);
        if let Some((assembly, _)) = self.project.inherited(object, setting) {
            return Err(refusal(tr!("the module belongs to {}; set it there", assembly.name)));
        }
        if self.project.is_computed(id, setting) {
            return Err(refusal(match parameter.and_then(|parameter| parameter.automatic.as_ref()) {
                Some(switch) => tr!("it is computed while {switch} is on; set {switch} to false first"),
                None => tr!("it is computed from other parameters, and cannot be set").into(),
            }));
        }
        if let Some(rule) =
            self.project.clash(object, setting, &value).or_else(|| self.project.unfitting(object, setting, &value))
        {
            return Err(refusal(rule));
        }
        let (name, holder, names_members) =
            (object.name.clone(), object.parent, object.members_setting() == Some(setting));
        let key = parameter.map(|parameter| &parameter.key);
        let shapes_tree = key.is_some()
            && (device.holds.iter().any(|rule| rule.unless.as_ref() == key)
                || device.slots.as_ref().map(|slots| &slots.count) == key);
        let done = match (setting, holder, value.as_integer()) {
            (Setting::Slot, Some(holder), Some(slot)) => self.move_object(id, holder, slot as usize - 1),
            (Setting::Slot, ..) => Err(tr!("a module needs a slot").into()),
            _ if names_members => self.name_members(id, &value.to_string()),
            _ if shapes_tree => {
                self.keeping_rules(&[id], |this| this.store(id, setting, value).and_then(|()| this.arrange(id)))
            }
            _ => self.store(id, setting, value),
        };
        done.map_err(|cause| setting.refusal(&device, &name, &cause))
    }

    /// Refuses an address that was pinned onto another.
    pub(super) fn check_pins(&self) -> Outcome {
        let controllers: BTreeSet<ObjectId> =
            self.pinned.iter().map(|(id, _)| self.project.controller_of(*id)).collect();
        for controller in controllers {
            for mut conflict in IoLayout::of(self.project, controller).conflicts().iter().cloned() {
                conflict.points.sort_by_key(|point| !self.pinned.contains(point));
                if self.pinned.contains(&conflict.points[0]) {
                    return Err(conflict.describe(self.project));
                }
            }
        }
        Ok(())
    }

    fn store(&mut self, id: ObjectId, setting: Setting, value: Value) -> Outcome {
        let device = self.object(id)?.device.clone();
        let parameter = setting.description(&device);
        if let Setting::Mapping { point, field: MappingField::Address } = setting {
            self.pinned.insert((id, point));
        }
        if let (Setting::Parameter(_), Some(switch)) = (setting, parameter) {
            for (index, other) in device.parameters.iter().enumerate() {
                if other.automatic.as_ref() == Some(&switch.key) {
                    // Turning the automatic off keeps the values in force; turning it on forgets those set by hand.
                    let other_setting = Setting::Parameter(index);
                    let is_on = value == Value::Bool(true);
                    let kept = if is_on { other.default.clone() } else { self.project.value(id, other_setting) };
                    self.object_mut(id)?.store(other_setting, kept);
                }
            }
        }
        self.object_mut(id)?.store(setting, value);
        Ok(())
    }
}
