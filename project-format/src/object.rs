//! A node of the device tree.

use std::collections::BTreeMap;
use std::sync::Arc;

use ferrule_device_catalog::{Device, Value};

use crate::{MappingField, Setting};

/// A controller, a crate, a module, a task: anything in the device tree.
#[derive(Clone, Debug)]
pub struct Object {
    pub id: ObjectId,
    /// An ST identifier, unique within its controller in any letter case.
    pub name: String,
    pub device: Arc<Device>,
    /// A controller has none.
    pub parent: Option<ObjectId>,
    /// In a crate, from left to right.
    pub children: Vec<ObjectId>,
    /// The folders that hold a controller's code. Other objects have none.
    pub source_folders: Vec<String>,
    /// The settings that differ from their defaults.
    pub(crate) values: BTreeMap<Setting, Value>,
    /// The assembly that a module belongs to.
    pub(crate) assembly: Option<ObjectId>,
    /// An assembly's modules, which one of its values also names.
    pub(crate) members: Vec<ObjectId>,
}

/// Names an object while its project is open, through renaming, moving, undo and redo. It is never given out twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObjectId(pub(crate) usize);

impl Object {
    pub(crate) fn new(id: ObjectId, name: String, device: Arc<Device>, parent: Option<ObjectId>) -> Self {
        let (children, source_folders, values, assembly, members) = Default::default();
        Self { id, name, device, parent, children, source_folders, values, assembly, members }
    }

    /// One cell of the I/O table: empty unless set. `point` is an index in the device's points.
    pub fn mapping(&self, point: usize, field: MappingField) -> &str {
        self.values.get(&Setting::Mapping { point, field }).and_then(Value::as_text).unwrap_or_default()
    }

    /// Whether the user has moved a setting from its default.
    pub fn is_changed(&self, setting: Setting) -> bool {
        self.values.contains_key(&setting)
    }

    /// The value that was set, or else the default. [`crate::Project::value`] also computes.
    pub(crate) fn stored(&self, setting: Setting) -> Value {
        self.values.get(&setting).cloned().unwrap_or_else(|| setting.default_value(&self.device))
    }

    pub(crate) fn store(&mut self, setting: Setting, value: Value) {
        if value == setting.default_value(&self.device) {
            self.values.remove(&setting);
        } else {
            self.values.insert(setting, value);
        }
    }
}
