//! How a piece of hardware is doing, and the one way in which that is told.

use egui::Color32;
use ferrule_device_catalog::{PointRole, Role};
use ferrule_image::Value;
use ferrule_project_format::{Object, Project};
use ferrule_translation::tr;

use crate::live::LiveValues;
use crate::theme::{Palette, icon};

/// The state of a bus, a crate, a module or an assembly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Health {
    Disabled,
    Healthy,
    /// An assembly that has lost a part, and goes on with the rest.
    Degraded,
    Failed,
    /// Online, but without a fresh answer.
    Unknown,
}

impl Health {
    /// Offline, and for what reports nothing, there is no state but [`Health::Disabled`].
    pub fn of(project: &Project, live: Option<&LiveValues>, object: &Object) -> Option<Self> {
        if project.is_disabled(object.id) {
            return Some(Self::Disabled);
        }
        let live = live.filter(|_| !object.device.points.is_empty())?;
        let is_degraded =
            if object.device.role == Role::Assembly { flag(live, object, "Degraded") } else { Some(false) };
        Some(match (flag(live, object, "HwError"), is_degraded) {
            (Some(true), _) => Self::Failed,
            (Some(false), Some(true)) => Self::Degraded,
            (Some(false), Some(false)) => Self::Healthy,
            _ => Self::Unknown,
        })
    }

    pub fn icon(self) -> &'static str {
        match self {
            Self::Disabled => icon::DISABLED,
            Self::Healthy => icon::DONE,
            Self::Degraded => icon::WARNING,
            Self::Failed => icon::ERROR,
            Self::Unknown => icon::UNKNOWN,
        }
    }

    pub fn color(self, palette: &Palette) -> Color32 {
        match self {
            Self::Disabled | Self::Unknown => palette.weak,
            Self::Healthy => palette.good,
            Self::Degraded => palette.warning,
            Self::Failed => palette.error,
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Disabled => tr!("disabled"),
            Self::Healthy => tr!("healthy"),
            Self::Degraded => tr!("degraded"),
            Self::Failed => tr!("hardware error"),
            Self::Unknown => tr!("state unknown"),
        }
    }
}

/// A BOOL member of an object, unless it is unread or stale.
pub fn flag(live: &LiveValues, object: &Object, member: &str) -> Option<bool> {
    let reading = live.read(&format!("{}.{member}", object.name));
    reading.truth().filter(|_| !reading.is_stale)
}

/// The status bits that are set on a channel, in words.
pub fn channel_faults<'a>(live: &LiveValues, module: &'a Object, channel: u32) -> Vec<&'a str> {
    let points = module.device.points.iter().filter(|point| point.channel == Some(channel));
    let set_bits = points.filter(|point| point.role == PointRole::Status).flat_map(|point| {
        let status = live.read(&format!("{}.{}", module.name, point.name));
        let bits = if let Some(Value::Unsigned(bits)) = status.known() { *bits } else { 0 };
        (0..64).zip(point.bits.iter()).filter(move |(bit, _)| bits >> bit & 1 == 1)
    });
    set_bits.map(|(_, label)| label.text()).collect()
}
