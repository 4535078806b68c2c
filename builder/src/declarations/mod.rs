//! The ST that declares the hardware: an object for each module, and the simulated field.

mod declared;
mod objects;

use std::collections::{HashMap, HashSet};

use ferrule_compiler::{Origin, Source};
use ferrule_device_catalog::{PointType, Signal};
use ferrule_project_format::{IoLayout, ObjectId, Project};

pub(crate) use declared::Declared;
pub(crate) use objects::{ERROR_MIRROR, is_os_bus};

use crate::events;

/// The global list of the modules. Behind its name they are found even where the code declares a name of theirs.
pub const MODULES: &str = "IoConfig_Globals";
/// The global list of the simulated field.
pub const FIELD: &str = "sim";

pub(crate) fn sources(project: &Project, controller: ObjectId) -> Vec<Source> {
    let layout = IoLayout::of(project, controller);
    let (mut types, mut modules, mut field) = (Types::default(), String::new(), String::new());
    objects::declare_analog_input(&mut types);
    let mut signals_of_model = HashMap::new();
    for object in project.subtree(controller).filter(|object| !object.device.points.is_empty()) {
        let (name, device) = (&object.name, &object.device);
        let block = objects::declare(project, object, &layout, &mut types);
        modules += &format!("    {name} : {block} := (Name := '{name}');\n");
        if !device.signals.is_empty() {
            let signals = signals_of_model.entry(&device.model).or_insert_with(|| {
                let members: String = device.signals.iter().map(declare_signal).collect();
                types.structure(&format!("Sim_{}", device.model), &members)
            });
            field += &format!("    {name} : {signals};\n");
        }
    }
    if modules.is_empty() {
        return Vec::new();
    }
    let lists = [
        (MODULES, format!("{}VAR_GLOBAL\n{modules}END_VAR\n", types.text)),
        (FIELD, format!("{{attribute 'qualified_only'}}\nVAR_GLOBAL\n{field}END_VAR\n")),
    ];
    let lists = lists.into_iter().chain(events::delivery(project, controller));
    lists.map(|(list, text)| Source { path: format!("{list}.st"), text, origin: Origin::Generated }).collect()
}

fn declare_signal(signal: &Signal) -> String {
    let initial = match signal.data_type {
        _ if signal.initial == 0.0 => String::new(),
        PointType::Bool => " := TRUE".into(),
        PointType::Real => format!(" := {:?}", signal.initial),
        _ => format!(" := {:.0}", signal.initial),
    };
    format!("    {} : {}{initial};\n", signal.name, signal.data_type.name())
}

/// The types that have been declared so far.
#[derive(Default)]
struct Types {
    text: String,
    /// In lower case.
    names: HashSet<String>,
    /// The names of those that several objects use, by what they declare.
    shared: HashMap<String, String>,
}

impl Types {
    /// Declares a type, and gives its name, which is as near to `wanted` as it can be.
    fn add(&mut self, wanted: &str, declaration: impl FnOnce(&str) -> String) -> String {
        let mut name = wanted.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        while !self.names.insert(name.to_lowercase()) {
            name.push('_');
        }
        self.text += &declaration(&name);
        name
    }

    /// The same, unless a type with this key has been declared.
    fn share(&mut self, key: &str, declare: impl FnOnce(&mut Self) -> String) -> String {
        self.shared.get(key).cloned().unwrap_or_else(|| {
            let name = declare(self);
            self.shared.insert(key.into(), name.clone());
            name
        })
    }

    fn structure(&mut self, wanted: &str, members: &str) -> String {
        self.add(wanted, |name| format!("TYPE {name} :\nSTRUCT\n{members}END_STRUCT\nEND_TYPE\n\n"))
    }

    fn block(&mut self, wanted: &str, base: &str, sections: &str) -> String {
        self.add(wanted, |name| format!("FUNCTION_BLOCK {name} EXTENDS {base}\n{sections}END_FUNCTION_BLOCK\n\n"))
    }
}
