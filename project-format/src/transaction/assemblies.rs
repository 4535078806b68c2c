//! Edits of redundant assemblies.

use ferrule_device_catalog::{Template, Value};
use ferrule_translation::tr;

use super::{Outcome, Transaction};
use crate::{MappingField, Object, ObjectId, Project, Setting};

impl Transaction<'_> {
    /// The assembly takes over the module's parameters and the mappings of its channels.
    pub(super) fn make_assembly(&mut self, first: ObjectId, size: usize) -> Outcome {
        let module = self.object(first)?.clone();
        let device = self.project.catalog.assembly_of(&module.device).cloned();
        let (Some(device), Some(holder)) = (device, module.parent) else {
            return Err(tr!("{} cannot form a redundant assembly", module.device.model));
        };
        if !(2..=3).contains(&size) {
            return Err(tr!("an assembly has two or three modules").into());
        }
        let controller = self.project.controller_of(first);
        let template = Template { model: device.model.clone(), ..Template::default() };
        let id = self.placing(controller, &device.model, |this| this.create(Some(controller), &template, None))?;
        for (setting, value) in &module.values {
            if let Some(there) = self.project[id].counterpart(&module, *setting) {
                self.object_mut(id)?.store(there, value.clone());
            }
        }
        self.move_mappings(first, id)?;
        let mut members = vec![first];
        let place = self.project[holder].children.iter().position(|child| *child == first).unwrap_or(0);
        for number in 1..size {
            members.push(self.add_object(holder, &module.device.model, None, Some(place + number))?);
        }
        for (index, parameter) in device.parameters.iter().enumerate().filter(|_| size == 2) {
            if let Some(possible) = parameter.choices.iter().find(|choice| !choice.needs_three) {
                let is_impossible = parameter.choice(&parameter.default.to_string()).is_some_and(|it| it.needs_three);
                if is_impossible {
                    self.object_mut(id)?.store(Setting::Parameter(index), Value::Text(possible.key.clone()));
                }
            }
        }
        self.set_members(id, members)
    }

    pub(super) fn name_members(&mut self, assembly: ObjectId, names: &str) -> Outcome {
        let controller = self.project.controller_of(assembly);
        let find = |name| self.project.find(controller, name).map_err(|error| error.to_string());
        let members = names.split(", ").filter(|name| !name.is_empty()).map(find).collect::<Outcome<_>>()?;
        self.set_members(assembly, members)
    }

    /// A module that leaves keeps the parameters that it had in the assembly.
    pub(super) fn set_members(&mut self, assembly: ObjectId, members: Vec<ObjectId>) -> Outcome {
        self.project.check_members(self.object(assembly)?, &members)?;
        for id in self.project.members(assembly).into_iter().filter(|id| !members.contains(id)) {
            let module = &self.project[id];
            let inherited = Setting::all(&module.device).filter(|it| self.project.inherited(module, *it).is_some());
            let values: Vec<_> = inherited.map(|setting| (setting, self.project.value(id, setting))).collect();
            let module = self.object_mut(id)?;
            module.assembly = None;
            values.into_iter().for_each(|(setting, value)| module.store(setting, value));
        }
        for id in &members {
            self.object_mut(*id)?.join(assembly);
        }
        self.object_mut(assembly)?.members = members;
        self.write_members(assembly)
    }

    /// Brings the parameter that names an assembly's modules up to date.
    pub(super) fn write_members(&mut self, assembly: ObjectId) -> Outcome {
        let object = self.object(assembly)?;
        let names: Vec<&str> = object.members.iter().map(|id| self.project[*id].name.as_str()).collect();
        let (names, Some(setting)) = (names.join(", "), object.members_setting()) else { return Ok(()) };
        self.object_mut(assembly)?.store(setting, Value::Text(names));
        Ok(())
    }

    /// Before an object goes: a module leaves its assembly, and an assembly hands its mappings to its first module.
    pub(super) fn leave_assembly(&mut self, id: ObjectId) -> Outcome {
        if let Some(first) = self.project.members(id).first() {
            self.move_mappings(id, *first)?;
            self.set_members(id, Vec::new())?;
        }
        let Some(assembly) = self.project.assembly_of(id) else { return Ok(()) };
        self.set_members(assembly, self.project.members(assembly).into_iter().filter(|other| *other != id).collect())
    }

    /// Moves the rows of the channels, and of other outputs, to where those rows are empty.
    fn move_mappings(&mut self, from: ObjectId, to: ObjectId) -> Outcome {
        let source = self.project[from].clone();
        for (setting, value) in &source.values {
            let Setting::Mapping { point, field } = *setting else { continue };
            let point = &source.device.points[point];
            let is_shared = point.channel.is_some() || point.direction == ferrule_device_catalog::Direction::Output;
            let there = self.project[to].device.find_point(&point.name).map(|point| Setting::Mapping { point, field });
            let there = there
                .filter(|there| is_shared && field != MappingField::Address && !self.project[to].is_changed(*there));
            if let Some(there) = there {
                self.object_mut(to)?.store(there, value.clone());
                self.object_mut(from)?.values.remove(setting);
            }
        }
        Ok(())
    }
}

impl Project {
    /// Too few modules are the build's to report, so that one can be exchanged in two steps.
    pub(crate) fn check_members(&self, assembly: &Object, members: &[ObjectId]) -> Outcome {
        if members.len() > 3 {
            return Err(tr!("an assembly has at most three modules").into());
        }
        let model = assembly.device.member_model.as_deref().unwrap_or_default();
        for (index, module) in members.iter().map(|id| &self[*id]).enumerate() {
            if module.device.model != model {
                return Err(tr!("{} is a {}, but the assembly is of {model}", module.name, module.device.model));
            }
            if members[..index].contains(&module.id) {
                return Err(tr!("{} is named twice", module.name));
            }
            if let Some(other) = module.assembly.filter(|other| *other != assembly.id) {
                return Err(tr!("{} already belongs to {}", module.name, self[other].name));
            }
        }
        Ok(())
    }
}

impl Object {
    /// From now on its parameters are the assembly's.
    pub(crate) fn join(&mut self, assembly: ObjectId) {
        self.assembly = Some(assembly);
        self.values.retain(|setting, _| !matches!(setting, Setting::Parameter(_) | Setting::Channel { .. }));
    }
}
