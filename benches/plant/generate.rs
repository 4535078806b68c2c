//! A plant in which every channel has a variable, a description and parameters of its own.

use std::path::Path;

use ferrule_device_catalog::{Catalog, ChannelKind, PointRole, Role};
use ferrule_project_format::{Document, Edit, MappingField, Object, Project, Setting};

const MODULES: [&str; 6] =
    ["R500 DI 32 011", "R500 DI 32 011", "R500 DO 32 011", "R500 AI 08 041", "R500 AI 08 041", "R500 AO 08 031"];

/// Writes the project `full`, and `empty`, whose tables are not filled in yet. Returns the number of channels.
pub fn plant(folder: &Path, crates: usize) -> u32 {
    let mut project = Project::new(Catalog::DEFAULT_CONTROLLER).expect("the usual controller");
    let controller = project.active_controller();
    let objects = |project: &Project, role| project.with_role(controller, role).cloned().collect::<Vec<Object>>();
    let add = |parent, model: &str| Edit::AddObject { parent, model: model.into(), name: None, index: None };
    let bus = objects(&project, Role::Bus).remove(0);
    apply(&mut project, (1..crates).map(|_| add(bus.id, "R500 Crate")).chain([set(&bus, "crates_per_cycle", "8")]));
    let holders = objects(&project, Role::Crate);
    apply(&mut project, holders.iter().flat_map(|holder| MODULES.map(|model| add(holder.id, model))));

    let (modules, mut variables, mut edits) = (objects(&project, Role::Module), String::new(), Vec::new());
    for module in &modules {
        for (index, point) in module.device.points.iter().enumerate().filter(|(_, it)| it.role == PointRole::Value) {
            let number = point.channel.unwrap_or_default();
            let name = format!("{}_{number}", module.name);
            variables += &format!("    {name} : {};\n", point.data_type.name());
            let cell =
                |field, text| Edit::Set { object: module.id, setting: Setting::Mapping { point: index, field }, text };
            edits.push(cell(MappingField::Variable, format!("GVL.{name}")));
            edits.push(cell(MappingField::Description, format!("Сигнал {number} шкафа {}", module.name)));
            let parameters: &[(&str, &str)] = match module.device.channel(number).map(|group| group.kind) {
                Some(ChannelKind::DiscreteInput) => &[("debounce_ms", "20")],
                Some(ChannelKind::AnalogInput) => &[("value_type", "engineering"), ("k0", "-25"), ("k1", "6.25")],
                _ if point.data_type.size() == 1 => &[("failsafe1", "hold")],
                _ => &[("range", "4..20 mA")],
            };
            edits.extend(parameters.iter().map(|(key, text)| set(module, &format!("ch{number}.{key}"), text)));
        }
    }
    apply(
        &mut project,
        [Edit::AddFile { path: "src/GVL.st".into(), text: format!("VAR_GLOBAL\n{variables}END_VAR\n") }],
    );
    Document::create(&folder.join("empty"), project.clone()).expect("an empty folder");
    apply(&mut project, edits);
    Document::create(&folder.join("full"), project).expect("an empty folder");
    modules.iter().map(|module| module.device.channel_count()).sum()
}

fn set(object: &Object, key: &str, text: &str) -> Edit {
    Edit::Set {
        object: object.id,
        setting: Setting::find(&object.device, key).expect("a known key"),
        text: text.into(),
    }
}

fn apply(project: &mut Project, edits: impl IntoIterator<Item = Edit>) {
    project.apply(&Edit::Batch { label: String::new(), edits: edits.into_iter().collect() }).expect("a legal plant");
}
