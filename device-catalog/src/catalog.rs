//! All known models.

use std::sync::{Arc, LazyLock};

use include_dir::{Dir, include_dir};
use serde::Deserialize;

use crate::description::Descriptions;
use crate::{Device, Parameter, Role, assembly, same_words, simulation, soundness};

static DESCRIPTIONS: Dir = include_dir!("$CARGO_MANIFEST_DIR/../assets/catalog");

/// A set of device descriptions.
#[derive(Clone, Debug, Default)]
pub struct Catalog {
    devices: Vec<Arc<Device>>,
    /// As they were written, since a later file may be `like` them.
    descriptions: Descriptions,
}

/// A fault in a description file. It displays as `file:LINE: cause`.
#[derive(Debug, thiserror::Error)]
#[error("{file}:{line}: {cause}")]
pub struct CatalogError {
    pub file: String,
    pub line: usize,
    pub cause: String,
}

/// The parameters that objects have without their descriptions saying so.
#[derive(Deserialize)]
pub(crate) struct Common {
    pub disabled: Parameter,
    pub slot: Parameter,
}

impl Catalog {
    /// The controller of a new project, unless the user chooses another.
    pub const DEFAULT_CONTROLLER: &str = "R500 CU 00 051";

    /// The descriptions that come with Ferrule.
    pub fn builtin() -> Arc<Self> {
        static BUILTIN: LazyLock<Arc<Catalog>> = LazyLock::new(|| {
            let files = DESCRIPTIONS.files().chain(DESCRIPTIONS.dirs().flat_map(Dir::files));
            let files = files.filter_map(|file| Some((file.path().to_str()?, file.contents_utf8()?)));
            Arc::new(Catalog::default().with(files).unwrap_or_else(|error| panic!("the embedded catalog: {error}")))
        });
        BUILTIN.clone()
    }

    pub(crate) fn common() -> &'static Common {
        static COMMON: LazyLock<Common> = LazyLock::new(|| {
            Catalog::builtin().descriptions.shared("common").expect("tests read the embedded catalog")
        });
        &COMMON
    }

    /// This catalog and the devices of further files, each given as its name and text. They may refer to each other.
    /// A model of theirs takes the place of one of this catalog, so that a project keeps its meaning when a later
    /// release describes the same model.
    pub fn with<'a>(&self, files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self, CatalogError> {
        let mut descriptions = self.descriptions.clone();
        let entries = descriptions.add(files)?;
        let mut devices = self.devices.clone();
        let mut added = Vec::new();
        for entry in &entries {
            let mut device: Device = descriptions.resolve(&entry.table).map_err(|cause| entry.fault(cause))?;
            device.complete().map_err(|cause| entry.fault(cause))?;
            simulation::check_keys(&device, self).map_err(|cause| entry.fault(cause))?;
            let assembly = assembly::of(&device, &descriptions).map_err(|cause| entry.fault(cause))?;
            for device in [device].into_iter().chain(assembly).map(Arc::new) {
                if !self.devices.is_empty() {
                    devices.retain(|earlier| !same_words(&earlier.model, &device.model));
                }
                devices.push(device.clone());
                added.push((entry, device));
            }
        }
        let catalog = Self { devices, descriptions };
        for (entry, device) in added {
            soundness::check_references(&device, &catalog).map_err(|cause| entry.fault(cause))?;
        }
        Ok(catalog)
    }

    /// Every model, with the assemblies.
    pub fn devices(&self) -> impl Iterator<Item = &Arc<Device>> {
        self.devices.iter()
    }

    /// The model with this name, whatever its letter case and spacing.
    pub fn find(&self, model: &str) -> Option<&Arc<Device>> {
        let exact = self.devices().find(|device| device.model == model);
        exact.or_else(|| self.devices().find(|device| same_words(&device.model, model)))
    }

    /// The models that can be the root of a device tree.
    pub fn controllers(&self) -> impl Iterator<Item = &Arc<Device>> {
        self.devices().filter(|device| device.role == Role::Controller)
    }

    /// The kinds of bus that a controller can have, the usual one first.
    pub fn buses_for<'a>(&'a self, controller: &'a Device) -> impl Iterator<Item = &'a Arc<Device>> {
        self.fitting(controller).filter(|device| device.role == Role::Bus && device.unmet_need(&[controller]).is_none())
    }

    /// The assembly that modules of this model form, if they can.
    pub fn assembly_of(&self, module: &Device) -> Option<&Arc<Device>> {
        self.devices().find(|device| device.member_model.as_ref() == Some(&module.model))
    }

    /// The models of a kind that `parent` holds. Assemblies are made from their modules instead.
    pub fn fitting<'a>(&'a self, parent: &'a Device) -> impl Iterator<Item = &'a Arc<Device>> {
        self.devices().filter(|device| parent.accepts(device) && device.role != Role::Assembly)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_model_fits_somewhere_and_is_labelled_in_both_languages() {
        let catalog = Catalog::builtin();
        for device in catalog.devices() {
            let has_place = device.role == Role::Controller || catalog.devices().any(|parent| parent.accepts(device));
            assert!(has_place, "{}", device.model);
            for parameter in device.parameters.iter().chain(device.channel_parameters()) {
                let texts = [&parameter.label.en, &parameter.label.ru, &parameter.help.en, &parameter.help.ru];
                assert!(texts.iter().all(|text| !text.is_empty()), "{} {}", device.model, parameter.key);
            }
        }
    }
}
