//! Adds the sources to a recording, since a controller has only their fingerprints.

use ferrule_compiler::{Scope, VariableUse};
use ferrule_runtime::{RecordedFile, RecordedName, Recording};

/// Gives each part that lacks its code the files of a build, if they are the very ones that ran. `file` gives a
/// path's text, and the places where that names variables.
pub fn embed<'a, Uses: IntoIterator<Item = &'a VariableUse>>(
    recording: &mut Recording,
    file: impl Fn(&str) -> Option<(&'a str, Uses)>,
) {
    for part in recording.parts.iter_mut().filter(|part| part.files.is_empty()) {
        let paths = part.application.sources.iter().map(|source| source.path.as_str());
        let found: Vec<_> = paths.filter_map(|path| Some((path, file(path)?))).collect();
        // One changed file can change what a name means in the others.
        if part.is_built_from(found.iter().map(|(path, (text, _))| (*path, *text))) {
            let record = |(path, (text, uses)): (&str, (&str, Uses))| RecordedFile {
                path: path.into(),
                text: text.into(),
                names: uses.into_iter().filter_map(name).collect(),
            };
            part.files = found.into_iter().map(record).collect();
        }
    }
}

/// The variables of a call are gone when its scan ends, so they are not recorded.
fn name(found: &VariableUse) -> Option<RecordedName> {
    let block = match &found.scope {
        Scope::Application => None,
        Scope::Instance(block) => Some(block.clone()),
        Scope::Call(_) => return None,
    };
    Some(RecordedName { range: found.range.clone(), line: found.line, block, path: found.path.clone() })
}

/// The other way round, for a name in the file with this index.
#[cfg(feature = "gui")]
pub fn use_of(RecordedName { range, line, block, path }: &RecordedName, source: usize) -> VariableUse {
    let scope = block.clone().map_or(Scope::Application, Scope::Instance);
    VariableUse { source, range: range.clone(), line: *line, scope, path: path.clone(), indices: Vec::new() }
}
