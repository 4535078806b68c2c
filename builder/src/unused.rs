//! The compiler knows nothing of mappings, so it would advise removing a variable that only a channel or a task uses.

use std::collections::{HashMap, HashSet};

use ferrule_compiler::{Code, Place, Source};
use ferrule_image::{SymbolTable, Type};
use ferrule_interchange::code::declarations;
use ferrule_project_format::{MappingField, ObjectId, Project};

use crate::{Message, tasks};

/// Drops those warnings for the mapped variables and those that start tasks, and for the instances and arrays that hold them.
pub(crate) fn drop_warnings(
    project: &Project,
    controller: ObjectId,
    sources: &[Source],
    symbols: &SymbolTable,
    messages: &mut Vec<Message>,
) {
    if !messages.iter().any(|message| warned_of(message).is_some()) {
        return;
    }
    let paths = project
        .subtree(controller)
        .flat_map(|object| (0..object.device.points.len()).map(|point| object.mapping(point, MappingField::Variable)));
    let tasks: Vec<_> = tasks::enabled(project, controller).map(|object| tasks::task(project, object)).collect();
    let triggers = tasks.iter().filter_map(|task| task.kind.variable());
    let mut mapped: HashSet<_> = paths.chain(triggers).flat_map(|path| members(symbols, path)).collect();
    if mapped.is_empty() {
        return;
    }
    let files: HashMap<&str, _> = sources.iter().map(|it| (&*it.path, (&it.text, declarations(&it.text)))).collect();
    let pous = files.values().flat_map(|(_, pous)| pous);
    let bases: HashMap<_, _> =
        pous.filter_map(|pou| Some((pou.name.to_lowercase(), pou.base?.to_lowercase()))).collect();
    // An inherited member is declared further up.
    let mut waiting = Vec::from_iter(mapped.clone());
    while let Some((owner, member)) = waiting.pop() {
        let inherited = bases.get(&owner).map(|base| (base.clone(), member));
        waiting.extend(inherited.filter(|inherited| mapped.insert(inherited.clone())));
    }
    let declared_at = |place: &Place| {
        let (text, pous) = files.get(place.path.as_str())?;
        let owner = pous.iter().find(|pou| pou.head.contains(&place.range.start))?;
        Some((owner.name.to_lowercase(), text.get(place.range.clone())?.to_lowercase()))
    };
    messages.retain(|message| warned_of(message).and_then(declared_at).is_none_or(|member| !mapped.contains(&member)));
}

fn warned_of(message: &Message) -> Option<&Place> {
    let Message::Code(diagnostic) = message else { return None };
    diagnostic.place.as_ref().filter(|_| matches!(diagnostic.code, Code::Unused | Code::OutputNeverWritten))
}

/// The steps of a path, each as the name of a program or function block and that of its member, in lower case.
fn members(symbols: &SymbolTable, path: &str) -> Vec<(String, String)> {
    let step = |(dot, _)| {
        let Type::Structure(owner) = &symbols[symbols.resolve(&path[..dot]).ok()?.ty] else { return None };
        Some((owner.name.rsplit('.').next()?.to_lowercase(), path[dot + 1..].split(['.', '[']).next()?.to_lowercase()))
    };
    path.match_indices('.').filter_map(step).collect()
}
