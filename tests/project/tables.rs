//! A project in memory, whose tables are exported and imported.

use ferrule_device_catalog::{ParameterType, Value};
use ferrule_interchange::{Format, ReadOptions, Separator, Table};
use ferrule_project_format::{Edit, MappingField, ObjectId, Project, Setting};

pub struct Tables(pub Project);

impl Tables {
    /// Has the modules DI1, DO1 and AI1.
    pub fn with_modules() -> Self {
        let mut tables = Self(Project::new("R500 CU 00 051").unwrap());
        ["R500 DI 32 011", "R500 DO 32 011", "R500 AI 08 041"]
            .into_iter()
            .for_each(|model| tables.add("Crate0", model));
        tables
    }

    pub fn id(&self, name: &str) -> ObjectId {
        self.0.find(self.0.active_controller(), name).unwrap()
    }

    pub fn add(&mut self, parent: &str, model: &str) {
        self.0
            .apply(&Edit::AddObject { parent: self.id(parent), model: model.into(), name: None, index: None })
            .unwrap();
    }

    pub fn set(&mut self, name: &str, key: &str, text: &str) {
        let setting = Setting::find(&self.0[self.id(name)].device, key).unwrap();
        self.0.apply(&Edit::Set { object: self.id(name), setting, text: text.into() }).unwrap();
    }

    /// The same project with every setting of an object that can be changed away from its default.
    pub fn filled(&self, object: ObjectId) -> Self {
        let (mut project, device) = (self.0.clone(), self.0[object].device.clone());
        for (index, setting) in Setting::all(&device).enumerate() {
            let text = match (setting, setting.description(&device)) {
                (Setting::Disabled | Setting::Slot | Setting::Mapping { field: MappingField::Address, .. }, _) => {
                    continue;
                }
                (Setting::Mapping { field: MappingField::Variable, .. }, _) => format!("GVL.x[{index}]"),
                (_, None) => format!("-{index} °C; \"x\""),
                (_, Some(parameter)) => match parameter.kind {
                    ParameterType::Bool => (parameter.default != Value::Bool(true)).to_string(),
                    ParameterType::Choice => parameter.choices[index % parameter.choices.len()].key.clone(),
                    ParameterType::Integer => (parameter.min.unwrap_or(0.0) + 1.0).to_string(),
                    ParameterType::Real => (parameter.min.unwrap_or(0.0) + 1.125).to_string(),
                    ParameterType::Ip => "10.1.100.200".into(),
                    ParameterType::Trigger => "GVL.grid[1,2]".into(),
                    ParameterType::Text => "=1,234".into(),
                    _ => continue,
                },
            };
            // Some are computed, and some changes reshape the tree, which is no table's business.
            let mut changed = project.clone();
            let size = |project: &Project| project.subtree(project.active_controller()).count();
            if changed.apply(&Edit::Set { object, setting, text }).is_ok() && size(&changed) == size(&project) {
                project = changed;
            }
        }
        Self(project)
    }

    pub fn export(&self, name: &str, table: Table) -> String {
        let file = ferrule_interchange::export(&self.0, self.id(name), table, Format::Csv(Separator::Comma));
        String::from_utf8(file.unwrap()).unwrap()
    }

    /// Makes the import, and returns its changes or else its faults.
    pub fn import(&mut self, name: &str, table: Table, file: impl AsRef<[u8]>) -> Result<Vec<String>, String> {
        let import = ferrule_interchange::import(&self.0, self.id(name), table, file.as_ref(), &ReadOptions::default());
        let import = import.map_err(|error| error.to_string())?;
        let changes = import.changes.iter().map(|change| change.words(&self.0));
        let changes = changes.map(|[place, old, new]| format!("{place}: {old} -> {new}")).collect();
        self.0.apply(&import.edit).unwrap();
        Ok(changes)
    }

    #[track_caller]
    pub fn refuses(&self, name: &str, table: Table, file: impl AsRef<[u8]>, words: &[&str]) {
        let faults = Self(self.0.clone()).import(name, table, file).unwrap_err();
        assert!(words.iter().all(|word| faults.contains(word)), "expected {words:?} in\n{faults}");
    }
}
