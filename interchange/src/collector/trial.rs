//! Tries a file's values on a copy of the project, so that the edit cannot be refused later.

use ferrule_device_catalog::Value;
use ferrule_project_format::{Edit, MappingField, ObjectId, Project, Setting};
use ferrule_translation::tr;

use super::{Collector, Taken};
use crate::{Change, Import, ImportError};

/// The copy, and the edits that it has accepted.
struct Trial {
    project: Project,
    edits: Vec<Edit>,
}

impl Trial {
    fn set(&mut self, object: ObjectId, setting: Setting, value: &Value) -> Result<(), String> {
        let edit = Edit::Set { object, setting, text: value.to_string() };
        self.project.apply(&edit).map_err(|refusal| refusal.to_string())?;
        self.edits.push(edit);
        Ok(())
    }

    /// Moves a value that no two siblings share to any free one, so that two crates can swap their addresses.
    fn park(&mut self, Taken { object, setting, .. }: &Taken) {
        let parameter = setting.description(&self.project[*object].device);
        let Some((min, max)) = parameter.and_then(|parameter| parameter.min.zip(parameter.max)) else { return };
        let old = self.project.value(*object, *setting);
        let mut others = (min as i64..=max as i64).rev().take(1000).map(Value::Integer).filter(|value| *value != old);
        others.any(|value| self.set(*object, *setting, &value).is_ok());
    }
}

impl Collector<'_> {
    /// The import of all that has been taken, unless anything is wrong. `label` names its undo step.
    pub fn finish(mut self, root: ObjectId, label: String) -> Result<Import, ImportError> {
        let values = self.settled_values();
        let mut trial = Trial { project: self.project.clone(), edits: Vec::new() };
        let (own, of_channels): (Vec<_>, Vec<_>) =
            values.iter().partition(|taken| matches!(taken.setting, Setting::Parameter(_)));
        let mut changed = self.try_parameters(own, &mut trial);
        for of_object in of_channels.chunk_by(|one, other| one.object == other.object) {
            changed.extend(self.try_at_once(of_object, &mut trial));
        }
        if values.iter().any(|taken| is_variable(taken.setting)) {
            self.check_writers(root, &values, &trial.project);
        }
        if !self.faults.is_empty() {
            self.faults.sort_by_key(|fault| fault.row);
            return Err(ImportError { faults: self.faults });
        }
        changed.sort_by_key(|taken| (taken.object, taken.setting));
        let changes = changed.into_iter().filter_map(|&Taken { object, setting, ref value, .. }| {
            let old = self.project.value(object, setting);
            (old != *value).then(|| Change { object, setting, old, new: value.clone() })
        });
        Ok(Import {
            changes: changes.collect(),
            edit: Edit::Batch { label, edits: trial.edits },
            warnings: self.warnings,
        })
    }

    /// One value for each setting, in order. What is changed in a module of an assembly is changed in the assembly.
    fn settled_values(&mut self) -> Vec<Taken> {
        let (project, mut values) = (self.project, std::mem::take(&mut self.values));
        for Taken { object, setting, value, .. } in &mut values {
            if let Some(assembly) = project.assembly_of(*object)
                && project.is_computed(*object, *setting)
                && project.value(*object, *setting) != *value
                && let Ok(shared) = Setting::find(&project[assembly].device, &setting.key(&project[*object].device))
            {
                (*object, *setting) = (assembly, shared);
            }
        }
        values.sort_by_key(|taken| (taken.object, taken.setting));
        values.dedup_by(|later, first| {
            let is_repeat = (later.object, later.setting) == (first.object, first.setting);
            if is_repeat && later.value != first.value {
                let cause = tr!("'{}' contradicts row {}, which gives '{}'", later.value, first.place.0, first.value);
                self.refuse(later.place, cause);
            }
            is_repeat
        });
        values
    }

    /// Objects' own parameters depend on each other, so they go one by one, and those that are refused go again.
    fn try_parameters<'t>(&mut self, values: Vec<&'t Taken>, trial: &mut Trial) -> Vec<&'t Taken> {
        let (mut done, mut waiting, mut parked) = (Vec::new(), Vec::new(), Vec::new());
        let mut computed = Vec::new();
        let mut turn = values;
        loop {
            let done_before = done.len();
            for taken @ &Taken { object, setting, ref value, .. } in turn {
                if self.project.value(object, setting) == *value && trial.project.value(object, setting) == *value {
                    continue;
                }
                if trial.project.is_computed(object, setting) {
                    computed.push(taken);
                    continue;
                }
                match trial.set(object, setting, value) {
                    Ok(()) => done.push(taken),
                    Err(cause) => waiting.push((taken, cause)),
                }
            }
            let is_unique = |taken: &&Taken| {
                let parameter = taken.setting.description(&self.project[taken.object].device);
                parameter.is_some_and(|parameter| parameter.unique) && !parked.contains(&taken.object)
            };
            if done.len() == done_before {
                let Some(stuck) = waiting.iter().map(|(taken, _)| *taken).find(is_unique) else { break };
                parked.push(stuck.object);
                trial.park(stuck);
            }
            // The switch that frees a computed value may come after it.
            turn = waiting.drain(..).map(|(taken, _)| taken).chain(computed.drain(..)).collect();
        }
        waiting.into_iter().for_each(|(taken, cause)| self.refuse(taken.place, cause));
        // An exported file holds the computed values, which go stale when others in it are changed.
        for Taken { object, setting, value, place } in computed {
            if [self.project, &trial.project].iter().all(|project| project.value(*object, *setting) != *value) {
                self.warn(*place, tr!("'{value}' is ignored, since the value is computed"));
            }
        }
        done
    }

    /// Each edit on its own would copy the object, so the settings of its channels go as one.
    fn try_at_once<'t>(&mut self, values: &[&'t Taken], trial: &mut Trial) -> Vec<&'t Taken> {
        let differs = |taken: &&Taken| self.project.value(taken.object, taken.setting) != taken.value;
        let changed: Vec<&Taken> = values.iter().copied().filter(differs).collect();
        let set =
            |taken: &&Taken| Edit::Set { object: taken.object, setting: taken.setting, text: taken.value.to_string() };
        let batch = Edit::Batch { label: String::new(), edits: changed.iter().map(set).collect() };
        if trial.project.apply(&batch).is_ok() {
            trial.edits.push(batch);
        } else {
            for taken in &changed {
                trial
                    .set(taken.object, taken.setting, &taken.value)
                    .unwrap_or_else(|cause| self.refuse(taken.place, cause));
            }
        }
        changed
    }

    /// Refuses a second input on one variable. A pair that the project had before is only a warning.
    fn check_writers(&mut self, root: ObjectId, values: &[Taken], after: &Project) {
        let find = |(object, point): (ObjectId, usize)| {
            let key = (object, Setting::Mapping { point, field: MappingField::Variable });
            values.binary_search_by_key(&key, |taken| (taken.object, taken.setting)).ok().map(|index| &values[index])
        };
        let is_changed = |taken: &Taken| self.project.value(taken.object, taken.setting) != taken.value;
        for pair in after.rival_inputs(after.controller_of(root)) {
            let mut pair = pair.map(|input| (input, find(input)));
            pair.sort_by_key(|(_, taken)| taken.map(|taken| (is_changed(taken), taken.place)));
            let [((object, point), earlier), (_, Some(later))] = pair else { continue };
            let other = format!("{}.{}", after[object].name, after[object].device.points[point].name);
            let cause = match earlier.map(|it| it.place.0) {
                Some(row) => tr!("'{}' is also written by the input {other}, in row {row}", later.value),
                None => tr!("'{}' is also written by the input {other}, which this file leaves as it is", later.value),
            };
            if is_changed(later) {
                self.refuse(later.place, tr!("{cause}; map each input to a variable of its own"));
            } else {
                self.warn(later.place, cause);
            }
        }
    }
}

fn is_variable(setting: Setting) -> bool {
    matches!(setting, Setting::Mapping { field: MappingField::Variable, .. })
}
