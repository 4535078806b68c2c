//! Which rows the tree has.

use std::collections::HashSet;

use ferrule_device_catalog::Role;
use ferrule_project_format::{Object, ObjectId, Project};

/// What a row stands for. Shared code has rows under each controller that uses it, which `owner` tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node<'a> {
    Object(ObjectId),
    Folder { owner: ObjectId, path: &'a str },
    Source { owner: ObjectId, path: &'a str },
}

/// The rows with their depths, from the top.
pub type Nodes<'a> = Vec<(usize, Node<'a>)>;

/// Which branches are folded. Objects start unfolded, and folders folded.
#[derive(Default)]
pub struct Folding {
    folded: HashSet<ObjectId>,
    /// By path.
    open_folders: HashSet<String>,
}

impl Folding {
    pub fn is_folded(&self, node: Node) -> bool {
        match node {
            Node::Object(id) => self.folded.contains(&id),
            Node::Folder { path, .. } => !self.open_folders.contains(path),
            Node::Source { .. } => false,
        }
    }

    pub fn set(&mut self, node: Node, is_folded: bool) {
        match (node, is_folded) {
            (Node::Object(id), true) => self.folded.insert(id),
            (Node::Object(id), false) => self.folded.remove(&id),
            (Node::Folder { path, .. }, true) => self.open_folders.remove(path),
            (Node::Folder { path, .. }, false) => self.open_folders.insert(path.into()),
            (Node::Source { .. }, _) => false,
        };
    }

    pub fn open_folders_of(&mut self, file: &str) {
        self.open_folders.extend(folders_of(file).map(String::from));
    }

    pub fn nodes<'a>(&self, project: &'a Project) -> Nodes<'a> {
        let mut nodes = Vec::new();
        project.controllers().iter().for_each(|id| self.list(project, &project[*id], 0, &mut nodes));
        nodes
    }

    fn list<'a>(&self, project: &'a Project, object: &'a Object, depth: usize, nodes: &mut Nodes<'a>) {
        nodes.push((depth, Node::Object(object.id)));
        if self.folded.contains(&object.id) {
            return;
        }
        match object.device.role {
            Role::Application => self.list_code(project, project.controller_of(object.id), depth + 1, nodes),
            Role::Library => {
                let files = project.library_sources(object.id).unwrap_or_default();
                self.list_files(object.id, files.into_iter().map(|(path, _)| path).collect(), None, depth + 1, nodes);
            }
            _ => {}
        }
        for child in project.children(object.id) {
            self.list(project, child, depth + 1, nodes);
        }
    }

    /// A controller's own files stand directly under its application. Each further folder has a row, even if empty.
    fn list_code<'a>(&self, project: &'a Project, owner: ObjectId, depth: usize, nodes: &mut Nodes<'a>) {
        let mut own: Vec<_> = project.sources_of(owner).map(|(path, _)| path).collect();
        for folder in project[owner].source_folders.iter().skip(1) {
            let files = own.extract_if(.., |path| folders_of(path).any(|around| around == folder)).collect();
            nodes.push((depth, Node::Folder { owner, path: folder }));
            if self.open_folders.contains(folder) {
                self.list_files(owner, files, Some(folder.split('/').count()), depth + 1, nodes);
            }
        }
        self.list_files(owner, own, None, depth, nodes);
    }

    /// Folders come before files. The outer `hidden` ones are left out, or else those that hold all of the files.
    fn list_files<'a>(
        &self,
        owner: ObjectId,
        mut paths: Vec<&'a str>,
        hidden: Option<usize>,
        depth: usize,
        nodes: &mut Nodes<'a>,
    ) {
        paths.sort_by_cached_key(|path| {
            let folders = folders_of(path).map(|folder| (false, folder.to_lowercase(), folder));
            folders.chain([(true, path.to_lowercase(), *path)]).collect::<Vec<_>>()
        });
        let (Some(first), Some(last)) = (paths.first(), paths.last()) else { return };
        let common = folders_of(first).zip(folders_of(last)).take_while(|(one, other)| one == other).count();
        let mut listed = HashSet::new();
        'files: for path in paths {
            let mut depth = depth;
            for folder in folders_of(path).skip(hidden.unwrap_or(common)) {
                nodes.extend(listed.insert(folder).then_some((depth, Node::Folder { owner, path: folder })));
                if !self.open_folders.contains(folder) {
                    continue 'files;
                }
                depth += 1;
            }
            nodes.push((depth, Node::Source { owner, path }));
        }
    }
}

/// The paths of the folders that a file is in, the outermost first.
pub fn folders_of(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(end, _)| &path[..end])
}

pub fn name_of(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}
