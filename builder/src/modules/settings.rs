//! One channel's parameters, by their keys.

use ferrule_device_catalog::{ChannelKind, Value};
use ferrule_project_format::{Object, Project, Setting};

/// A channel of an object. A parameter that its model lacks reads as off.
#[derive(Clone, Copy)]
pub(crate) struct ChannelSettings<'a> {
    pub project: &'a Project,
    pub object: &'a Object,
    pub number: u32,
}

impl<'a> ChannelSettings<'a> {
    pub fn all(project: &'a Project, object: &'a Object) -> impl Iterator<Item = Self> {
        (1..=object.device.channel_count()).map(move |number| Self { project, object, number })
    }

    pub fn kind(self) -> Option<ChannelKind> {
        self.object.device.channel(self.number).map(|group| group.kind)
    }

    /// How many channels of its kind come before it.
    pub fn position(self) -> u32 {
        (1..self.number).filter(|number| Self { number: *number, ..self }.kind() == self.kind()).count() as u32
    }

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

    /// A time or a count, which is 0 if it is off.
    pub fn whole(self, key: &str) -> u32 {
        self.value(key).as_real().map_or(0, |value| value.round() as u32)
    }

    pub fn text(self, key: &str) -> Option<String> {
        self.value(key).as_text().map(String::from)
    }

    pub fn value(self, key: &str) -> Value {
        self.setting(key).map_or(Value::Off, |setting| self.project.value(self.object.id, setting))
    }
}
