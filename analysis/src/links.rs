//! The settings that name something of the code: mappings, a task's programs and its trigger, and handlers.

use std::ops::Range;

use ferrule_compiler::analysis::{Index, SymbolId, SymbolKind, Usage};
use ferrule_device_catalog::{Direction, ParameterType};
use ferrule_project_format::{MappingField, ObjectId, Project, Setting};

use crate::Hit;

#[derive(Clone)]
pub(crate) struct Link {
    pub object: ObjectId,
    pub setting: Setting,
    pub text: String,
    /// What is done with the last name of each path in it.
    pub usage: Usage,
    pub names: Vec<(Range<usize>, SymbolId)>,
}

pub(crate) fn of(project: &Project, controller: ObjectId, index: &Index) -> Vec<Link> {
    let mut links = Vec::new();
    for object in project.subtree(controller) {
        let mut add = |setting, text: &str, usage| {
            let link =
                || Link { object: object.id, setting, text: text.into(), usage, names: index.resolve(text, None) };
            links.extend((!text.is_empty()).then(link));
        };
        for (setting, parameter) in Setting::parameters(&object.device).zip(&object.device.parameters) {
            let usage = match parameter.kind {
                ParameterType::Names => Usage::Call,
                ParameterType::Trigger => Usage::Read,
                _ => continue,
            };
            add(setting, &project.value(object.id, setting).to_string(), usage);
        }
        for (point, channel) in object.device.points.iter().enumerate() {
            let usage = if channel.direction == Direction::Input { Usage::Write } else { Usage::Read };
            add(
                Setting::Mapping { point, field: MappingField::Variable },
                object.mapping(point, MappingField::Variable),
                usage,
            );
        }
    }
    links
}

impl Link {
    /// The place of one of its names, which means a symbol of this kind.
    pub fn hit(&self, project: &Project, range: Range<usize>, kind: SymbolKind) -> Hit {
        let is_holder = kind != SymbolKind::Variable && self.text[range.end..].starts_with('.');
        let usage = Some(if is_holder { Usage::Name } else { self.usage });
        Hit { usage, ..Hit::in_object(&project[self.object], Some(self.setting), &self.text, range) }
    }
}
