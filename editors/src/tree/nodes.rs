//! Which rows the tree has.

use std::collections::HashSet;

use ferrule_analysis::Analysis;
use ferrule_compiler::analysis::SymbolId;
use ferrule_device_catalog::Role;
use ferrule_project_format::{Object, ObjectId, Project};

use super::symbols::Declared;

/// What a row stands for. Shared code has rows under each controller that uses it, which `owner` tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node<'a> {
    Object(ObjectId),
    Folder {
        owner: ObjectId,
        path: &'a str,
    },
    Source {
        owner: ObjectId,
        path: &'a str,
    },
    /// What a file declares. `top` is the name of the POU that it is or belongs to.
    Symbol {
        owner: ObjectId,
        path: &'a str,
        top: &'a str,
        symbol: SymbolId,
    },
}

/// All that the rows are made from.
#[derive(Clone, Copy)]
pub struct Contents<'a> {
    pub project: &'a Project,
    pub analysis: &'a Analysis,
    /// Folders that have no file yet, each with a `/` at its end.
    pub empty_folders: &'a [String],
}

/// The rows with their depths, from the top.
pub type Nodes<'a> = Vec<(usize, Node<'a>)>;

/// Which branches are folded. Objects start unfolded, and all else folded.
#[derive(Default)]
pub struct Folding {
    folded: HashSet<ObjectId>,
    /// By path.
    open_folders: HashSet<String>,
    /// By path, and for a POU in a file by its name too.
    open_code: HashSet<(String, String)>,
}

impl Folding {
    pub fn is_folded(&self, node: Node) -> bool {
        match node {
            Node::Object(id) => self.folded.contains(&id),
            Node::Folder { path, .. } => !self.open_folders.contains(path),
            Node::Source { path, .. } => !self.is_open(path, ""),
            Node::Symbol { path, top, .. } => !self.is_open(path, top),
        }
    }

    pub fn set(&mut self, node: Node, is_folded: bool) {
        match (node, is_folded) {
            (Node::Object(id), true) => self.folded.insert(id),
            (Node::Object(id), false) => self.folded.remove(&id),
            (Node::Folder { path, .. }, true) => self.open_folders.remove(path),
            (Node::Folder { path, .. }, false) => self.open_folders.insert(path.into()),
            (Node::Source { path, .. }, _) => self.set_open(path, "", !is_folded),
            (Node::Symbol { path, top, .. }, _) => self.set_open(path, top, !is_folded),
        };
    }

    fn is_open(&self, path: &str, name: &str) -> bool {
        self.open_code.iter().any(|open| open.0 == path && open.1 == name)
    }

    fn set_open(&mut self, path: &str, name: &str, is_open: bool) -> bool {
        let key = (path.into(), name.into());
        if is_open { self.open_code.insert(key) } else { self.open_code.remove(&key) }
    }

    pub fn open_folders_of(&mut self, file: &str) {
        self.open_folders.extend(folders_of(file).map(String::from));
    }

    pub fn nodes<'a>(&self, contents: Contents<'a>) -> Nodes<'a> {
        let (project, mut nodes) = (contents.project, Vec::new());
        project.controllers().iter().for_each(|id| self.list(contents, &project[*id], 0, &mut nodes));
        let mut all = Vec::with_capacity(nodes.len());
        for (depth, node) in nodes {
            all.push((depth, node));
            if let (Node::Source { owner, path }, false) = (node, self.is_folded(node)) {
                self.list_symbols(contents.analysis, owner, path, depth + 1, &mut all);
            }
        }
        all
    }

    fn list<'a>(&self, contents: Contents<'a>, object: &'a Object, depth: usize, nodes: &mut Nodes<'a>) {
        let project = contents.project;
        nodes.push((depth, Node::Object(object.id)));
        if self.folded.contains(&object.id) {
            return;
        }
        match object.device.role {
            Role::Application => self.list_code(contents, project.controller_of(object.id), depth + 1, nodes),
            Role::Library => {
                let files = project.library_sources(object.id).unwrap_or_default();
                self.list_files(object.id, files.into_iter().map(|(path, _)| path).collect(), None, depth + 1, nodes);
            }
            _ => {}
        }
        for child in project.children(object.id) {
            self.list(contents, child, depth + 1, nodes);
        }
    }

    /// A controller's own files stand directly under its application. Each further folder has a row, even if empty.
    fn list_code<'a>(&self, contents: Contents<'a>, owner: ObjectId, depth: usize, nodes: &mut Nodes<'a>) {
        let files = contents.project.sources_of(owner).map(|(path, _)| path);
        let mut all: Vec<_> = files.chain(contents.empty_folders.iter().map(String::as_str)).collect();
        let folders = &contents.project[owner].source_folders;
        for (index, folder) in folders.iter().enumerate().skip(1).chain(folders.iter().enumerate().take(1)) {
            let files = all.extract_if(.., |path| folders_of(path).any(|around| around == folder)).collect();
            nodes.extend((index > 0).then_some((depth, Node::Folder { owner, path: folder })));
            if index == 0 || self.open_folders.contains(folder) {
                self.list_files(owner, files, Some(folder.split('/').count()), depth + usize::from(index > 0), nodes);
            }
        }
    }

    /// A file that holds nothing but the POU of its own name stands for that POU.
    fn list_symbols<'a>(
        &self,
        analysis: &'a Analysis,
        owner: ObjectId,
        path: &'a str,
        depth: usize,
        nodes: &mut Nodes<'a>,
    ) {
        let is_alone = alone_in(analysis, path).is_some();
        for declared in declared_in(analysis, path) {
            let node = |of: Declared| Node::Symbol { owner, path, top: declared.name(), symbol: of.symbol };
            nodes.extend((!is_alone).then_some((depth, node(declared))));
            if is_alone || self.is_open(path, declared.name()) {
                nodes.extend(declared.parts().map(|part| (depth + usize::from(!is_alone), node(part))));
            }
        }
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
            nodes.extend((!path.ends_with('/')).then_some((depth, Node::Source { owner, path })));
        }
    }
}

/// The POUs, types and lists of a file.
pub fn declared_in<'a>(analysis: &'a Analysis, path: &str) -> Vec<Declared<'a>> {
    let Some((application, file)) = analysis.file(path) else { return Vec::new() };
    application.index.outline(file).iter().map(|symbol| Declared { application, symbol: *symbol }).collect()
}

/// What a file declares, if that is one thing with the file's name.
pub fn alone_in<'a>(analysis: &'a Analysis, path: &str) -> Option<Declared<'a>> {
    let [only] = declared_in(analysis, path)[..] else { return None };
    name_of(path).rsplit_once('.').is_some_and(|(stem, _)| ferrule_image::same_name(stem, only.name())).then_some(only)
}

/// The paths of the folders that a file is in, the outermost first.
pub fn folders_of(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(end, _)| &path[..end])
}

pub fn name_of(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}
