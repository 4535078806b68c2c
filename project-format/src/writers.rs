//! Inputs that write to one variable.

use std::collections::HashMap;

use ferrule_device_catalog::Direction;

use crate::{MappingField, ObjectId, Project};

/// An object, and an index in its device's points.
type Input = (ObjectId, usize);

impl Project {
    /// The inputs in service that are mapped, each with its variable in lower case, in the order of the tree.
    pub fn written_variables(&self, controller: ObjectId) -> impl Iterator<Item = (Input, String)> {
        self.subtree(controller).filter(|object| !self.is_disabled(object.id)).flat_map(|object| {
            let inputs = object.device.points.iter().enumerate().filter(|(_, it)| it.direction == Direction::Input);
            let paths = inputs.map(|(point, _)| ((object.id, point), object.mapping(point, MappingField::Variable)));
            paths.filter(|(_, path)| !path.is_empty()).map(|(input, path)| (input, path.to_lowercase()))
        })
    }

    /// Pairs of inputs that are mapped to one variable, or to a word and one of its bits. This goes by name: only a
    /// build knows all the spellings of a variable.
    pub fn rival_inputs(&self, controller: ObjectId) -> Vec<[Input; 2]> {
        let written: Vec<_> = self.written_variables(controller).collect();
        let mut first: HashMap<&str, Input> = HashMap::with_capacity(written.len());
        for (input, path) in &written {
            first.entry(path).or_insert(*input);
        }
        let rival = |(input, path): &(Input, String)| {
            let word = path.rsplit_once('.').filter(|(_, bit)| bit.bytes().all(|byte| byte.is_ascii_digit()));
            let same = first.get(&**path).filter(|other| *other != input);
            Some([*same.or_else(|| first.get(word?.0))?, *input])
        };
        written.iter().filter_map(rival).collect()
    }
}
