//! Adds the sources to a recording, since a controller has only their fingerprints.

use std::collections::HashMap;

use ferrule_compiler::{Declarations, Declared, Scope, VariableUse};
use ferrule_runtime::{RecordedFile, RecordedName, RecordedUnit, RecordedVariable, Recording};

/// Gives each part that lacks its code the files of a build, if they are the very ones that ran. `paths` are those of
/// the build's sources. For an index in them, `file` gives the text and the places where it names variables.
pub fn embed<'a>(
    recording: &mut Recording,
    paths: &[String],
    declared: &[Declarations],
    file: impl Fn(usize) -> Option<(&'a str, &'a [VariableUse])>,
) {
    let indices: HashMap<_, _> = paths.iter().zip(0..).collect();
    for part in recording.parts.iter_mut().filter(|part| part.files.is_empty()) {
        let own = part.application.sources.iter().filter_map(|source| indices.get(&source.path));
        let found: Vec<_> = own.filter_map(|index: &usize| Some((*index, file(*index)?))).collect();
        // One changed file can change what a name means in the others.
        if part.is_built_from(found.iter().map(|(index, (text, _))| (paths[*index].as_str(), *text))) {
            let mut units = HashMap::<_, Vec<_>>::new();
            declared
                .iter()
                .for_each(|declarations| units.entry(declarations.source).or_default().push(unit(declarations)));
            let record = |(index, (text, uses)): (usize, (&str, &[VariableUse]))| RecordedFile {
                path: paths[index].clone(),
                text: text.into(),
                names: uses.iter().filter_map(name).collect(),
                units: units.remove(&index).unwrap_or_default(),
            };
            part.files = found.into_iter().map(record).collect();
        }
    }
}

/// The variables of a call are gone when its scan ends, so they are not recorded, nor is an element that one selects.
fn name(found: &VariableUse) -> Option<RecordedName> {
    let block = match &found.scope {
        Scope::Application => None,
        Scope::Instance(block) => Some(block.clone()),
        Scope::Call(_) => return None,
    };
    let indices = found.indices.iter().map(name).collect::<Option<_>>()?;
    Some(RecordedName { range: found.range.clone(), line: found.line, block, path: found.path.clone(), indices })
}

fn unit(Declarations { name, is_block, bases, source, offset, variables }: &Declarations) -> RecordedUnit {
    let variable = |it: &Declared| RecordedVariable {
        name: it.name.clone(),
        offset: (it.source == *source).then_some(it.offset),
        path: it.path.clone(),
    };
    let variables = variables.iter().map(variable).collect();
    RecordedUnit { name: name.clone(), is_block: *is_block, bases: bases.clone(), offset: *offset, variables }
}
