//! What may stand where.

use serde::Deserialize;

use crate::{Device, Wording};

/// One rule about what a device holds. A device accepts the classes that its rules name, and no others.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rule {
    /// The classes that are counted together.
    pub classes: Vec<String>,
    #[serde(default)]
    pub min: usize,
    pub max: Option<usize>,
    /// The end of the row at which they must stand.
    pub end: Option<End>,
    /// Counts everything below the device rather than its children, and accepts nothing.
    #[serde(default)]
    pub deep: bool,
    /// An edit may break it, since no single one could otherwise hand the part to another object. A build may not.
    #[serde(default)]
    pub soft: bool,
    /// The key of a switch that lifts the rule while it is on.
    pub unless: Option<String>,
    /// The rule in words, for a refusal.
    pub rule: Wording,
}

/// What a device needs of its crate, its bus or its controller.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Need {
    /// Tags, of which one will do.
    pub any: Vec<String>,
    /// The rule in words, for a refusal.
    pub rule: Wording,
}

/// An end of a row of children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum End {
    First,
    Last,
}

impl Device {
    /// Whether `child` is of a kind that this device holds, if there is room.
    pub fn accepts(&self, child: &Device) -> bool {
        self.holds.iter().any(|rule| !rule.deep && rule.counts(child))
    }

    /// The first of its needs that none of the devices above it meets.
    pub fn unmet_need(&self, above: &[&Device]) -> Option<&Need> {
        self.needs.iter().find(|need| !above.iter().any(|device| device.has_any(&need.any)))
    }

    /// Whether it has one of these tags.
    pub fn has_any(&self, tags: &[String]) -> bool {
        self.tags.iter().any(|tag| tags.contains(tag))
    }

    /// Where a new `child` goes among `children`: last, but for what must stand at an end.
    pub fn place_for(&self, child: &Device, children: &[&Device]) -> usize {
        let stands_at = |device, end| self.holds.iter().any(|rule| rule.end == Some(end) && rule.counts(device));
        if stands_at(child, End::First) {
            return 0;
        }
        children.len() - children.iter().rev().take_while(|other| stands_at(other, End::Last)).count()
    }
}

impl Rule {
    /// How far `devices`, in their order, are from keeping the rule: 0 if they keep it.
    pub fn excess(&self, devices: &[&Device]) -> usize {
        let count = devices.iter().filter(|device| self.counts(device)).count();
        let at_end = match self.end {
            Some(End::First) => devices.iter().take_while(|device| self.counts(device)).count(),
            Some(End::Last) => devices.iter().rev().take_while(|device| self.counts(device)).count(),
            None => count,
        };
        let too_many = self.max.map_or(0, |max| count.saturating_sub(max));
        self.min.saturating_sub(count) + too_many + (count - at_end)
    }

    /// Whether the rule is about this device.
    pub fn counts(&self, device: &Device) -> bool {
        self.classes.contains(&device.class)
    }
}
