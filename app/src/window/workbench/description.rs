//! What the sources tell about variables, beyond the symbol table.

use ferrule_compiler::Declarations;
use ferrule_compiler::analysis::comment_at;
use ferrule_editors::{Description, Owner};
use ferrule_image::Pou;

/// `file` gives the path and the text of the source with an index, unless it is generated.
pub fn describe<'a>(
    declared: &[Declarations],
    pous: &[Pou],
    file: impl Fn(usize) -> Option<(&'a str, &'a str)>,
) -> Description {
    let pous = pous.iter().map(|pou| (pou.name.clone(), pou.clone())).collect();
    let mut description = Description { pous, ..Description::default() };
    for Declarations { name, is_block, bases, source, offset, variables } in declared {
        let Some((path, _)) = file(*source) else { continue };
        description.bases.insert(name.to_lowercase(), bases.iter().map(|base| base.to_lowercase()).collect());
        for variable in variables {
            if let Some(comment) = file(variable.source).and_then(|(_, text)| comment_at(text, variable.offset)) {
                let keys = variable.path.iter().cloned().chain([format!("{name} {}", variable.name)]);
                description.comments.extend(keys.map(|key| (key.to_lowercase(), comment.clone())));
            }
        }
        let own: Vec<_> = variables.iter().filter_map(|it| Some((it.name.clone(), it.path.clone()?))).collect();
        if *is_block || !own.is_empty() {
            let owner = Owner { name: name.clone(), offset: *offset, variables: (!is_block).then_some(own) };
            description.owners.entry(path.into()).or_default().push(owner);
        }
    }
    for owners in description.owners.values_mut() {
        owners.sort_by_key(|owner| owner.offset);
        // A generic block is listed once for each of its sizes.
        owners.dedup_by_key(|owner| owner.offset);
    }
    description
}
