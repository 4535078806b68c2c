//! Changing the parameters of modules in a running application.

use ferrule_compiler::Severity;
use ferrule_image::SymbolTable;
use ferrule_image::io::{Io, TunedParameter};
use ferrule_project_format::{Edit, ObjectId, Project, Setting};
use ferrule_translation::tr;

use crate::{configuration, module_settings};

/// The project that an application was built from, with the parameters that were changed online since.
pub struct Tuning<'a> {
    built: &'a Project,
    controller: ObjectId,
    project: Project,
    touched: Vec<(ObjectId, Setting)>,
}

impl<'a> Tuning<'a> {
    /// `tuned` is what the controller reports.
    pub fn new(built: &'a Project, controller: ObjectId, tuned: &[TunedParameter]) -> Result<Self, String> {
        let mut tuning = Self { built, controller, project: built.clone(), touched: Vec::new() };
        for TunedParameter { object, key, value } in tuned {
            let object = built.find(controller, object).map_err(|error| error.to_string())?;
            tuning.set(object, Setting::find(&built[object].device, key)?, value)?;
        }
        Ok(tuning)
    }

    /// The project as the controller has it.
    pub fn project(&self) -> &Project {
        &self.project
    }

    /// Changes one more parameter.
    pub fn set(&mut self, object: ObjectId, setting: Setting, text: &str) -> Result<(), String> {
        let known =
            self.project.object(object).ok_or(tr!("the controller does not have this object yet; download first"))?;
        if !known.can_be_tuned(setting) {
            let (key, name) = (setting.key(&known.device), &known.name);
            return Err(tr!("{key} of {name} cannot be changed online; change it in the project, and download that"));
        }
        self.project.apply(&Edit::Set { object, setting, text: text.into() }).map_err(|error| error.to_string())?;
        self.touched.push((object, setting));
        Ok(())
    }

    /// The parameters that differ from the build, in an order in which they can be set.
    pub fn changes(&self) -> Vec<(ObjectId, Setting)> {
        let differs = |(id, setting): &(ObjectId, Setting)| {
            !self.project.is_computed(*id, *setting)
                && self.project.value(*id, *setting) != self.built.value(*id, *setting)
        };
        let freed =
            self.touched.iter().flat_map(|(id, _)| Setting::parameters(&self.project[*id].device).map(|it| (*id, it)));
        let mut changes: Vec<_> = self.touched.iter().copied().chain(freed).filter(differs).collect();
        // A switch comes before the values that it frees.
        changes.sort_by_key(|(id, it)| (it.has_formula(&self.project[*id].device), *id, *it));
        changes.dedup();
        changes
    }

    /// What to tell the controller, unless a build would refuse these parameters.
    pub fn settings(&self, symbols: &SymbolTable) -> Result<(Vec<TunedParameter>, Io), String> {
        let refusal = |finding: crate::Finding| format!("{}: {}; {}", finding.place, finding.message, finding.help);
        let findings = configuration::check(&self.project, self.controller);
        findings.into_iter().find(|it| it.severity == Severity::Error).map_or(Ok(()), |error| Err(refusal(error)))?;
        let io = module_settings(&self.project, self.controller, symbols).map_err(refusal)?;
        let describe = |(id, setting): (ObjectId, Setting)| TunedParameter {
            object: self.project[id].name.clone(),
            key: setting.key(&self.project[id].device),
            value: self.project.value(id, setting).to_string(),
        };
        Ok((self.changes().into_iter().map(describe).collect(), io))
    }
}
