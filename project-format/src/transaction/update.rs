//! Update Device: another model takes an object's place, and keeps what still fits.

use std::collections::BTreeMap;
use std::sync::Arc;

use ferrule_device_catalog::number::DecimalMark;
use ferrule_device_catalog::{Device, Role, Template, Value};
use ferrule_translation::tr;

use super::{Outcome, Transaction};
use crate::{Edit, EditError, MappingField, Object, ObjectId, Project, Setting};

impl Project {
    /// What [`Edit::UpdateDevice`] would remove or change, a line for each.
    pub fn losses(&self, object: ObjectId, model: &str) -> Result<Vec<String>, EditError> {
        let mut losses = Vec::new();
        Transaction::run(&mut self.clone(), |transaction| {
            transaction.apply(&Edit::UpdateDevice { object, model: model.into() })?;
            losses = std::mem::take(&mut transaction.losses);
            Ok(())
        })?;
        Ok(losses)
    }
}

impl Transaction<'_> {
    pub(super) fn update_device(&mut self, id: ObjectId, model: &str) -> Outcome {
        let object = self.object(id)?;
        // An assembly may be given the model of its modules.
        let module = self.project.catalog.find(model).filter(|_| object.device.role == Role::Assembly);
        let assembly = module.and_then(|module| self.project.catalog.assembly_of(module));
        let model = assembly.map_or(model, |assembly| &assembly.model);
        let device = object.parent.map_or_else(|| self.model(model), |parent| self.check_fit(parent, model))?;
        if device.model == object.device.model {
            return Ok(());
        }
        if device.role != object.device.role {
            return Err(tr!("{} cannot take the place of {}: it is another kind of object", device.model, object.name));
        }
        if let Some(assembly) = object.assembly.map(|assembly| &self.project[assembly].name) {
            return Err(tr!(
                "{} belongs to {assembly}; update the assembly, or take the module out first",
                object.name
            ));
        }
        let (parent, controller) = (object.parent, self.project.controller_of(id));
        let members = self.project.members(id);
        self.keeping_rules(parent.as_slice(), |this| {
            this.change_model(id, &device)?;
            for member in &members {
                let (holder, model) = (this.project[*member].parent.unwrap_or(id), device.member_model.as_deref());
                let device = this.check_fit(holder, model.unwrap_or_default())?;
                this.change_model(*member, &device)?;
            }
            this.refit(if device.role == Role::Bus { controller } else { id })?;
            this.add_base_crate(id)?;
            parent.map_or(Ok(()), |parent| this.arrange(parent))
        })?;
        self.drop_taken_pins(controller, &members.into_iter().chain([id]).collect())
    }

    pub(super) fn lose(&mut self, id: ObjectId, what: String) {
        self.losses.push(format!("{}: {what}", self.project[id].name));
    }

    fn change_model(&mut self, id: ObjectId, device: &Arc<Device>) -> Outcome {
        let old = self.project[id].clone();
        let object = self.object_mut(id)?;
        (object.device, object.values) = (device.clone(), BTreeMap::new());
        // A default carries over too, where the new model has another.
        let is_own = |setting: &Setting| {
            old.assembly.is_none() || setting.description(&old.device).is_none() || *setting < Setting::Parameter(0)
        };
        for setting in Setting::all(&old.device).filter(is_own) {
            let (key, value) = (setting.key(&old.device), old.stored(setting));
            let is_computed = setting.has_formula(&old.device);
            if !old.is_changed(setting) && (is_computed || matches!(setting, Setting::Mapping { .. } | Setting::Slot)) {
                continue;
            }
            match counterpart(&old, setting, device)
                .map(|new| (new, new.parse(device, &value.to_string(), DecimalMark::Unknown)))
            {
                Some((new, Ok(value))) => self.object_mut(id)?.store(new, value),
                Some((new, Err(_))) if new.description(device).is_some() => {
                    self.lose(id, tr!("{key} = {value} is not possible, and becomes {}", new.default_value(device)));
                }
                _ if old.is_changed(setting) && setting != Setting::Slot => {
                    self.lose(id, tr!("{key} = {value} is lost"))
                }
                _ => {}
            }
        }
        let object = &self.project[id];
        let mut clashes =
            Setting::parameters(device).filter_map(|it| self.project.clash(object, it, &object.stored(it)));
        clashes.next().map_or(Ok(()), |clash| Err(tr!("{clash}, which {} must have; change that first", device.model)))
    }

    /// Converts or removes what no longer fits below an object, and adds what its model must contain.
    fn refit(&mut self, id: ObjectId) -> Outcome {
        for child in self.project[id].children.clone() {
            let (holder, object) = (&self.project[id].device, &self.project[child]);
            let unaccepted = (!holder.accepts(&object.device)).then(|| tr!("{} does not hold it", holder.model));
            if let Some(cause) = unaccepted.or_else(|| self.project.unmet_need(object)) {
                let instead = object.device.instead.as_ref().and_then(|model| self.check_fit(id, model).ok());
                let Some(device) = instead else {
                    self.remove_unfit(child, &cause)?;
                    continue;
                };
                self.lose(child, tr!("becomes a {}, since {cause}", device.model));
                self.change_model(child, &device)?;
            }
            self.refit(child)?;
        }
        let device = self.project[id].device.clone();
        for template in &device.contents {
            let class = self.model(&template.model)?.class.clone();
            if self.project.children(id).all(|child| child.device.class != class) {
                self.create(Some(id), template, None)?;
            }
        }
        self.round_up(id)?;
        self.arrange(id)
    }

    fn remove_unfit(&mut self, id: ObjectId, cause: &str) -> Outcome {
        let model = &self.project[id].device.model;
        let loss = match self.project.subtree(id).count() - 1 {
            0 => tr!("this {model} is removed, since {cause}"),
            below => tr!("this {model} is removed with the {below} objects in it, since {cause}"),
        };
        self.lose(id, loss);
        self.detach(id)?;
        self.delete(id)
    }

    /// Raises whole numbers that the new CPU cannot work with to the next that it can.
    fn round_up(&mut self, id: ObjectId) -> Outcome {
        let object = self.project[id].clone();
        for setting in Setting::parameters(&object.device) {
            let Value::Integer(old) = object.stored(setting) else { continue };
            let fits = |value: &i64| self.project.unfitting(&object, setting, &Value::Integer(*value)).is_none();
            if let Some(new) = (old..old + 1000).find(fits).filter(|new| *new != old) {
                self.lose(id, tr!("{} = {old} is not possible, and becomes {new}", setting.key(&object.device)));
                self.object_mut(id)?.store(setting, Value::Integer(new));
            }
        }
        Ok(())
    }

    /// Gives a controller whose CPU has gone with its old series a new one, as its model starts with.
    fn add_base_crate(&mut self, controller: ObjectId) -> Outcome {
        let device = self.project[controller].device.clone();
        let bus = self.project.children(controller).find(|child| child.device.role == Role::Bus).map(|bus| bus.id);
        let base = device.contents.iter().flat_map(|bus| &bus.contents).next();
        let (Some(bus), Some(base)) = (bus, base) else { return Ok(()) };
        if self.project.subtree(bus).any(|object| object.device.is_cpu) {
            return Ok(());
        }
        let is_usable = |holder: &&Object| holder.device.model == base.model && !self.project.is_disabled(holder.id);
        let holder = self.project.children(bus).find(is_usable).map(|holder| holder.id);
        if let Some(holder) = holder {
            return base.contents.iter().try_for_each(|cpu| self.add_object(holder, &cpu.model, None, None).map(drop));
        }
        self.vacate(bus, base)?;
        self.placing(bus, &base.model, |this| this.create(Some(bus), base, Some(0))).map(drop)
    }

    /// Moves a crate away from an address that a new one can only have.
    fn vacate(&mut self, bus: ObjectId, new: &Template) -> Outcome {
        let device = self.model(&new.model)?;
        for fixed in device.parameters.iter().filter(|it| it.unique && it.min.is_some() && it.min == it.max) {
            let value = |holder: &Object| Some((holder.id, Setting::parameter(&holder.device, &fixed.key)?));
            let holder = self
                .project
                .children(bus)
                .filter_map(value)
                .find(|(id, it)| self.project.value(*id, *it) == fixed.default);
            if let Some((id, setting)) = holder {
                let free = self.free_value(id, setting, fixed.default.as_integer())?;
                self.lose(
                    id,
                    tr!("{} becomes {free}, since the new base crate must have {}", fixed.key, fixed.default),
                );
                self.object_mut(id)?.store(setting, free);
            }
        }
        Ok(())
    }
}

/// The setting of the new model that means the same. An input never becomes an output.
fn counterpart(old: &Object, setting: Setting, device: &Device) -> Option<Setting> {
    let new = Setting::with_key(device, &setting.key(&old.device))?;
    let kind = |device: &Device, number: Option<u32>| device.channel(number?).map(|group| group.kind);
    let is_same = match (setting, new) {
        (Setting::Mapping { point: was, field }, Setting::Mapping { point: is, .. }) => {
            let (was, is) = (&old.device.points[was], &device.points[is]);
            was.direction == is.direction && (was.data_type == is.data_type || field == MappingField::Description)
        }
        _ => kind(&old.device, setting.channel_number()) == kind(device, new.channel_number()),
    };
    is_same.then_some(new)
}
