//! Adding, moving and removing objects, by the rules of their places.

use std::collections::HashSet;
use std::sync::Arc;

use ferrule_device_catalog::{Device, Role, Template, Value, closest};
use ferrule_translation::tr;

use super::{Outcome, Transaction};
use crate::history::Change;
use crate::{Edit, Object, ObjectId, Setting, names};

impl Transaction<'_> {
    pub(super) fn add_object(
        &mut self,
        parent: ObjectId,
        model: &str,
        name: Option<&str>,
        index: Option<usize>,
    ) -> Outcome<ObjectId> {
        let template =
            Template { model: model.into(), name: name.map(|name| name.trim().into()), ..Template::default() };
        self.placing(parent, model, |this| this.create(Some(parent), &template, index))
    }

    pub(super) fn remove_object(&mut self, id: ObjectId) -> Outcome {
        let Some(parent) = self.object(id)?.parent else { return self.remove_controller(id) };
        self.keeping_rules(&[parent], |this| {
            this.detach(id)?;
            this.delete(id)
        })?;
        // A crate that was read with too many modules may still have too many.
        self.arrange(parent).or(Ok(()))
    }

    pub(super) fn move_object(&mut self, id: ObjectId, to: ObjectId, index: usize) -> Outcome {
        let object = self.object(id)?;
        let from = object.parent.ok_or(tr!("a controller cannot be moved"))?;
        self.check_fit(to, &object.device.model)?;
        if self.project.ancestry(to).any(|above| above.id == id) {
            return Err(tr!("{} cannot be moved into itself", object.name));
        }
        if self.project.controller_of(from) != self.project.controller_of(to) {
            return Err(tr!("{} cannot be moved to another controller; cut and paste it instead", object.name));
        }
        let row = &self.object(to)?.children;
        let stays = match self.project.slot_count(to) {
            Some(_) => {
                from == to
                    && self.project.slot_of(id).is_some_and(|slot| slot as usize - 1 == index)
                    && self.is_arranged(to)
            }
            None => row.get(index.min(row.len().saturating_sub(1))) == Some(&id),
        };
        if stays {
            return Ok(());
        }
        self.keeping_rules(&[from, to], |this| {
            this.detach(id)?;
            this.attach(id, to, Some(index).filter(|index| *index != Edit::USUAL_PLACE))?;
            this.arrange(from).or(Ok(()))
        })?;
        self.check_in_service(to)
    }

    pub(super) fn model(&self, model: &str) -> Outcome<Arc<Device>> {
        let catalog = &self.project.catalog;
        catalog.find(model).cloned().ok_or_else(|| {
            let near = closest(model, catalog.devices().map(|device| device.model.as_str()));
            let hint = near.map_or(tr!("`ferrule models` lists them").into(), |near| tr!("did you mean {near}?"));
            tr!("the catalog has no model '{model}'; {hint}")
        })
    }

    /// The model, if it is of a kind that can stand in `parent`.
    pub(super) fn check_fit(&self, parent: ObjectId, model: &str) -> Outcome<Arc<Device>> {
        let (parent, device) = (self.object(parent)?, self.model(model)?);
        let refusal = |rule: &str| Err(tr!("{} cannot stand in {}: {rule}", device.model, parent.name));
        if device.role == Role::Controller {
            return refusal(tr!("a controller is the root of a tree of its own; `ferrule controller add` adds one"));
        }
        if !parent.device.accepts(&device) {
            return refusal(&self.kinds_held(parent, &device));
        }
        match device.unmet_need(&self.project.surroundings(parent.id)) {
            Some(need) => refusal(&need.rule),
            None => Ok(device),
        }
    }

    fn kinds_held(&self, parent: &Object, refused: &Device) -> String {
        const LISTED: usize = 12;
        let catalog = &self.project.catalog;
        let held: Vec<&Device> = catalog.fitting(&parent.device).map(|device| &**device).collect();
        let holders = catalog.devices().filter(|holder| holder.accepts(refused)).map(|holder| &*holder.model);
        let holders: Vec<&str> = holders.take(4).collect();
        match &parent.device.series {
            _ if held.is_empty() => tr!("{} holds nothing", parent.name),
            Some(series)
                if held.iter().any(|held| held.role == refused.role) && refused.series != parent.device.series =>
            {
                tr!("a crate holds only modules of its own series, here {series}")
            }
            _ if held.len() > LISTED && (1..4).contains(&holders.len()) => {
                tr!("its place is in {}", holders.join(tr!(" or ")))
            }
            _ => {
                let models: Vec<&str> = held.iter().map(|device| device.model.as_str()).take(LISTED).collect();
                match held.len() > LISTED {
                    true => tr!("{} takes {} and more", parent.name, models.join(", ")),
                    false => tr!("{} takes {}", parent.name, models.join(", ")),
                }
            }
        }
    }

    /// Does work that puts an object of this model into `parent`, if the rules allow that.
    pub(super) fn placing(
        &mut self,
        parent: ObjectId,
        model: &str,
        work: impl FnOnce(&mut Self) -> Outcome<ObjectId>,
    ) -> Outcome<ObjectId> {
        self.check_fit(parent, model)?;
        let id = self.keeping_rules(&[parent], work)?;
        self.check_in_service(parent).map(|()| id)
    }

    fn check_in_service(&self, id: ObjectId) -> Outcome {
        let refusal =
            |above: &Object| self.project.unfitting(above, Setting::Disabled, &above.stored(Setting::Disabled));
        match self.project.ancestry(id).find(|above| refusal(above).is_some()) {
            Some(disabled) => Err(tr!("{} is disabled, so it cannot hold the CPU", disabled.name)),
            None => Ok(()),
        }
    }

    /// Refuses work that takes one of `parents`, or what is above them, further from a rule. A tree that was loaded
    /// with a fault can so be mended step by step.
    pub(super) fn keeping_rules<T>(
        &mut self,
        parents: &[ObjectId],
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let measure = |this: &Self| -> Vec<(usize, String)> {
            let objects = parents.iter().flat_map(|parent| this.project.ancestry(*parent));
            let rules = objects.flat_map(|object| object.device.holds.iter().map(move |rule| (object, rule)));
            rules
                .filter(|(_, rule)| !rule.soft)
                .map(|(object, rule)| (this.project.excess(object, rule), format!("{}: {}", object.name, rule.rule)))
                .collect()
        };
        let before = measure(self);
        let result = work(self)?;
        let worse = measure(self).into_iter().zip(before).find(|(after, before)| after.0 > before.0);
        worse.map_or(Ok(result), |((_, rule), _)| Err(rule))
    }

    /// Makes an object with its usual contents.
    pub(super) fn create(
        &mut self,
        parent: Option<ObjectId>,
        template: &Template,
        index: Option<usize>,
    ) -> Outcome<ObjectId> {
        let device = self.model(&template.model)?;
        let id = self.insert(parent, &device, index)?;
        for (key, text) in &template.set {
            self.set(id, Setting::find(&device, key)?, text)?;
        }
        match &template.name {
            Some(name) => names::check_identifier(name).and_then(|()| self.rename_object(id, name))?,
            None => self.object_mut(id)?.name = self.free_name(id),
        }
        for content in device.contents.iter().chain(&template.contents) {
            self.create(Some(id), content, None)?;
        }
        Ok(id)
    }

    /// Makes an object that has no name yet, and nothing in it.
    pub(super) fn insert(
        &mut self,
        parent: Option<ObjectId>,
        device: &Arc<Device>,
        index: Option<usize>,
    ) -> Outcome<ObjectId> {
        let id = ObjectId(self.project.objects.len());
        self.project.objects.push(None);
        self.recorded.insert(id);
        self.make(Change::Object(id, Some(Arc::new(Object::new(id, String::new(), device.clone(), parent)))));
        match parent {
            Some(parent) => self.attach(id, parent, index)?,
            None => {
                self.make(Change::Controllers([&self.project.controllers[..], &[id]].concat(), self.project.active))
            }
        }
        for (index, _) in device.parameters.iter().enumerate().filter(|(_, parameter)| parameter.unique) {
            let free = self.free_value(id, Setting::Parameter(index), None)?;
            self.object_mut(id)?.store(Setting::Parameter(index), free);
        }
        Ok(id)
    }

    /// The lowest value of a unique parameter that no sibling has, other than `except`.
    pub(super) fn free_value(&self, id: ObjectId, setting: Setting, except: Option<i64>) -> Outcome<Value> {
        let object = self.object(id)?;
        let Some(parameter) = setting.description(&object.device) else { return Ok(Value::Off) };
        let siblings = self.project.sibling_values(object, &parameter.key);
        let taken: HashSet<i64> = siblings.filter_map(|(_, value)| value.as_integer()).chain(except).collect();
        let (first, last) =
            (parameter.default.as_integer().unwrap_or(0), parameter.max.map_or(i64::MAX, |max| max as i64));
        (first..=last).find(|value| !taken.contains(value)).map(Value::Integer).ok_or_else(|| {
            match self.project.clash(object, setting, &parameter.default).filter(|_| first == last) {
                Some(clash) => tr!("{clash}, which {} must have; change that first", object.device.model),
                None => tr!(
                    "every {} from {first} to {last} is taken, so there can be at most {}",
                    parameter.key,
                    last - first + 1
                ),
            }
        })
    }

    fn attach(&mut self, id: ObjectId, parent: ObjectId, index: Option<usize>) -> Outcome {
        self.object_mut(id)?.parent = Some(parent);
        if self.project.slot_count(parent).is_some() {
            return self.attach_in_slot(id, parent, index);
        }
        let row: Vec<&Device> = self.project.children(parent).map(|child| &*child.device).collect();
        let usual = self.object(parent)?.device.place_for(&self.project[id].device, &row);
        let index = index.unwrap_or(usual).min(row.len());
        self.object_mut(parent)?.children.insert(index, id);
        Ok(())
    }

    pub(super) fn detach(&mut self, id: ObjectId) -> Outcome {
        if let Some(parent) = self.object(id)?.parent {
            self.object_mut(parent)?.children.retain(|child| *child != id);
        }
        Ok(())
    }

    /// Forgets an object that no longer stands anywhere, and all below it.
    pub(super) fn delete(&mut self, id: ObjectId) -> Outcome {
        let removed: Vec<ObjectId> = self.project.subtree(id).map(|object| object.id).collect();
        removed.iter().try_for_each(|id| self.leave_assembly(*id))?;
        removed.into_iter().for_each(|id| self.make(Change::Object(id, None)));
        Ok(())
    }
}
