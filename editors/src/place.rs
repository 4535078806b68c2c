//! A place in the device tree, and the edits that put something there.

use ferrule_project_format::{Edit, Object, ObjectId, Project};
use ferrule_translation::tr;

/// Where an object is to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub parent: ObjectId,
    /// The gap between the present children, or in a crate with slots the slot, from 0. Without it, the usual place.
    pub index: Option<usize>,
}

impl Place {
    /// The usual place in `parent`.
    pub fn within(parent: ObjectId) -> Self {
        Self { parent, index: None }
    }

    pub fn at(parent: ObjectId, index: usize) -> Self {
        Self { parent, index: Some(index) }
    }

    /// The place that an object has, and from which a newcomer would push it on.
    pub fn of(project: &Project, object: &Object) -> Option<Self> {
        let parent = object.parent?;
        let slot = project.slot_of(object.id).map(|slot| slot.saturating_sub(1) as usize);
        Some(Self::at(parent, slot.or_else(|| project[parent].children.iter().position(|id| *id == object.id))?))
    }

    /// The place behind an object, unless that would be beyond the last slot.
    pub fn after(project: &Project, object: &Object) -> Option<Self> {
        let Self { parent, index } = Self::of(project, object)?;
        let Some(count) = project.slot_count(parent) else { return Some(Self::at(parent, index? + 1)) };
        Some(index? + object.device.slot_width() as usize)
            .filter(|next| *next < count as usize)
            .map(|next| Self::at(parent, next))
    }

    /// The place after this one.
    pub fn next(self) -> Self {
        Self { index: self.index.map(|index| index + 1), ..self }
    }

    pub fn adding(self, model: &str) -> Edit {
        Edit::AddObject { parent: self.parent, model: model.into(), name: None, index: self.index }
    }

    pub fn pasting(self, text: &str) -> Edit {
        Edit::Paste { parent: Some(self.parent), index: self.index, text: text.into() }
    }

    /// Brings objects here, side by side and in this order.
    pub fn gathering(self, project: &Project, objects: &[ObjectId]) -> Edit {
        let indices = match (self.index, project.slot_count(self.parent)) {
            (None, _) => vec![Edit::USUAL_PLACE; objects.len()],
            (Some(first), Some(_)) => (first..first + objects.len()).collect(),
            (Some(gap), None) => {
                indices_at(project.children(self.parent).map(|child| child.id).collect(), gap, objects)
            }
        };
        let moves = objects.iter().zip(indices);
        let edits = moves.map(|(&object, index)| Edit::MoveObject { object, parent: self.parent, index });
        together(tr!("Move"), edits.collect())
    }
}

/// Each move counts in the row as the earlier ones have left it.
fn indices_at(mut row: Vec<ObjectId>, gap: usize, objects: &[ObjectId]) -> Vec<usize> {
    let behind = row.iter().skip(gap).find(|id| !objects.contains(id)).copied();
    let index_of = |object: &ObjectId| {
        row.retain(|id| id != object);
        let index = row.iter().position(|id| Some(*id) == behind).unwrap_or(row.len());
        row.insert(index, *object);
        index
    };
    objects.iter().map(index_of).collect()
}

/// The edits of several objects as one undo step. A single one keeps its own name.
pub fn together(verb: &str, edits: Vec<Edit>) -> Edit {
    match <[Edit; 1]>::try_from(edits) {
        Ok([only]) => only,
        Err(edits) => Edit::Batch { label: tr!("{verb} {} objects", edits.len()), edits },
    }
}
