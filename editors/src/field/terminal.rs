//! A channel as the field sees it.

use ferrule_device_catalog::PointRole;
use ferrule_project_format::{MappingField, Object};

use crate::live::{LiveValues, Reading};

/// Where a wire meets a module.
pub(crate) struct Terminal<'a> {
    module: &'a Object,
    pub number: u32,
    point: &'a str,
    /// Empty unless the channel is mapped.
    pub variable: &'a str,
    pub(super) description: &'a str,
}

impl<'a> Terminal<'a> {
    pub fn all_of(module: &'a Object) -> impl Iterator<Item = Self> {
        (0..module.device.points.len()).filter_map(move |point| Self::at(module, module, point))
    }

    /// The terminal of the channel whose value is this point. `mapped` is the module, or else its assembly.
    pub(super) fn at(module: &'a Object, mapped: &'a Object, point: usize) -> Option<Self> {
        let value = module.device.points.get(point).filter(|value| value.role == PointRole::Value)?;
        Some(Self {
            module,
            number: value.channel?,
            point: &value.name,
            variable: mapped.mapping(point, MappingField::Variable),
            description: mapped.mapping(point, MappingField::Description),
        })
    }

    pub fn name(&self) -> String {
        format!("{}.ch{}", self.module.name, self.number)
    }

    pub fn is_mapped(&self) -> bool {
        !self.variable.is_empty()
    }

    pub fn read(&self, live: &LiveValues) -> Reading {
        live.read(&self.path())
    }

    /// Whether a force stands anywhere between the wire and the program.
    pub fn is_forced(&self, live: &LiveValues) -> bool {
        let paths = [self.path(), format!("{}.{}", self.module.name, self.point), self.variable.into()];
        !live.forces.is_empty() && paths.iter().filter(|path| !path.is_empty() && live.read(path).is_forced).count() > 0
    }

    pub(super) fn path(&self) -> String {
        format!("sim.{}", self.name())
    }
}
