//! Changes to a list of paths.

use std::collections::HashSet;

/// What happens to the path at a position once the table is drawn, so that no row changes its number meanwhile.
pub enum Change {
    /// No text removes it.
    Replace(usize, String),
    Insert(usize, Vec<String>),
    /// It trades places with the one at the second position.
    Swap(usize, usize),
}

/// Carries out a frame's changes, which are of one kind but for an insertion at the end. A path that the list has is
/// not added again. Returns the position that the cursor should go to.
pub fn apply(paths: &mut Vec<String>, changes: Vec<Change>) -> Option<usize> {
    if changes.is_empty() {
        return None;
    }
    let mut cursor = None;
    for change in changes {
        match change {
            Change::Replace(position, path) => paths[position] = path,
            Change::Insert(position, mut added) => {
                let mut known: HashSet<_> = paths.iter().map(|path| path.to_lowercase()).collect();
                added.retain(|path| !path.is_empty() && known.insert(path.to_lowercase()));
                cursor = Some(position + added.len());
                paths.splice(position..position, added);
            }
            Change::Swap(from, to) if to < paths.len() => {
                paths.swap(from, to);
                cursor = Some(to);
            }
            Change::Swap(..) => {}
        }
    }
    let mut known = HashSet::new();
    paths.retain(|path| !path.is_empty() && known.insert(path.to_lowercase()));
    cursor.map(|position| position.min(paths.len()))
}
