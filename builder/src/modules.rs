//! The modules as the simulated bus needs them.

use std::collections::BTreeMap;

use ferrule_device_catalog::{ChannelKind, Value};
use ferrule_image::SymbolTable;
use ferrule_image::io::{AnalogInput, Behaviour, Channel, Module, Range, Scaling, ValueType};
use ferrule_project_format::{Object, ObjectId, Project, Setting};

use crate::Finding;
use crate::declarations::{Declared, FIELD, MODULES};

/// The bus, its crates and their I/O modules, from the top of the tree.
pub(crate) fn of(project: &Project, controller: ObjectId, symbols: &SymbolTable) -> Result<Vec<Module>, Finding> {
    let mut indices = BTreeMap::new();
    let mut modules = Vec::new();
    for object in project.subtree(controller).filter(|object| !object.device.points.is_empty()) {
        let channels = (1..=object.device.channel_count()).map(|number| ChannelSettings { project, object, number });
        let [module, field] = [MODULES, FIELD].map(|list| Declared::find(symbols, list, object));
        indices.insert(object.id, modules.len());
        modules.push(Module {
            name: object.name.clone(),
            parent: object.parent.and_then(|parent| indices.get(&parent).copied()),
            offline: field.member("offline")?,
            hardware_error: module.member("HwError")?,
            channels: channels.map(|settings| settings.channel(&module, &field)).collect::<Result<_, _>>()?,
        });
    }
    Ok(modules)
}

/// One channel's parameters, by their keys.
#[derive(Clone, Copy)]
pub(crate) struct ChannelSettings<'a> {
    pub project: &'a Project,
    pub object: &'a Object,
    pub number: u32,
}

impl ChannelSettings<'_> {
    pub fn setting(self, key: &str) -> Option<Setting> {
        let parameters = &self.object.device.channel(self.number)?.parameters;
        let parameter = parameters.iter().position(|parameter| parameter.key == key)?;
        Some(Setting::Channel { number: self.number, parameter })
    }

    pub fn is_on(self, key: &str) -> bool {
        self.value(key) == Value::Bool(true)
    }

    pub fn real(self, key: &str) -> Option<f32> {
        self.value(key).as_real().map(|value| value as f32)
    }

    pub fn text(self, key: &str) -> Option<String> {
        self.value(key).as_text().map(String::from)
    }

    fn value(self, key: &str) -> Value {
        self.setting(key).map_or(Value::Off, |setting| self.project.value(self.object.id, setting))
    }

    fn channel(self, module: &Declared, field: &Declared) -> Result<Channel, Finding> {
        let place = |variable: &Declared, member: &str| variable.member(&format!("ch{}{member}", self.number));
        let scaling = Scaling { k0: self.real("k0").unwrap_or(0.0), k1: self.real("k1").unwrap_or(1.0) };
        let kind = self.object.device.channel(self.number).map(|group| group.kind);
        let behaviour = match kind {
            Some(ChannelKind::DiscreteInput) => Behaviour::DiscreteInput {
                invert: self.is_on("invert"),
                debounce_ms: self.value("debounce_ms").as_integer().unwrap_or(0) as u32,
            },

            Some(ChannelKind::AnalogOutput) => Behaviour::AnalogOutput { range: self.range()?, scaling },
            Some(ChannelKind::AnalogInput) => Behaviour::AnalogInput(AnalogInput {
                status: place(module, ".Status")?,
                range: self.range()?,
                value_type: match self.text("value_type").as_deref() {
                    Some("adc") => ValueType::Adc,
                    Some("engineering") => ValueType::Engineering,
                    _ => ValueType::Electrical,
                },
                scaling,
                low_limit: self.real("low_limit"),
                high_limit: self.real("high_limit"),
            }),
            _ => Behaviour::DiscreteOutput,
        };
        let value = place(module, if kind == Some(ChannelKind::AnalogInput) { ".Value" } else { "" })?;
        Ok(Channel { terminal: place(field, "")?, value, masked: self.is_on("mask"), behaviour })
    }

    /// The ends of a range whose key is such as `4..20 mA`.
    fn range(self) -> Result<Range, Finding> {
        let key = self.text("range").unwrap_or_default();
        let ends = key.split(' ').next().and_then(|ends| ends.split_once(".."));
        let range = ends.and_then(|(low, high)| Some(Range { low: low.parse().ok()?, high: high.parse().ok()? }));
        range.ok_or_else(|| {
            let message = format!("the simulator has no range '{key}'");
            Finding::error(self.object, self.setting("range"), message, "choose a range of current or voltage")
        })
    }
}
