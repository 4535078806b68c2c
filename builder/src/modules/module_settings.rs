//! The parameters of a module as a whole, by their keys.

use ferrule_device_catalog::{ChannelKind, Value};
use ferrule_project_format::{Object, Project, Setting};

use super::ChannelSettings;

/// A module. A parameter that its model lacks reads as off, 0 or empty.
#[derive(Clone, Copy)]
pub(crate) struct ModuleSettings<'a> {
    pub project: &'a Project,
    pub object: &'a Object,
}

impl<'a> ModuleSettings<'a> {
    pub fn channel(self, number: u32) -> ChannelSettings<'a> {
        ChannelSettings { project: self.project, object: self.object, number }
    }

    pub fn channels(self, kind: ChannelKind) -> impl Iterator<Item = ChannelSettings<'a>> {
        ChannelSettings::all(self.project, self.object).filter(move |channel| channel.kind() == Some(kind))
    }

    pub fn setting(self, key: &str) -> Option<Setting> {
        Setting::parameter(&self.object.device, key)
    }

    pub fn value(self, key: &str) -> Value {
        self.setting(key).map_or(Value::Off, |setting| self.project.value(self.object.id, setting))
    }

    pub fn real(self, key: &str) -> f32 {
        self.value(key).as_real().unwrap_or(0.0) as f32
    }

    pub fn whole(self, key: &str) -> u32 {
        self.value(key).as_real().map_or(0, |value| value.round() as u32)
    }

    pub fn text(self, key: &str) -> String {
        self.value(key).as_text().unwrap_or_default().into()
    }
}

impl<'a> ChannelSettings<'a> {
    pub fn module(self) -> ModuleSettings<'a> {
        ModuleSettings { project: self.project, object: self.object }
    }

    /// Its place among the channels of its module, from 0.
    pub fn index(self) -> usize {
        self.number as usize - 1
    }
}
