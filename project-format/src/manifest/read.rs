//! From the manifest's JSON to a project. Whatever is not understood is refused, since a save would drop it.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use ferrule_device_catalog::number::DecimalMark;
use ferrule_device_catalog::{Catalog, Role};
use ferrule_translation::tr;
use serde::Deserialize;
use serde_json::Value as Json;

use super::syntax::{self, Entry, Node};
use super::{FORMAT, ManifestError};
use crate::{DEVICES, Information, Object, ObjectId, Project, Setting, names};

/// An offset in the text, and what is wrong there.
type Fault = (usize, String);

#[derive(Deserialize)]
#[serde(expecting = "an object in { }")]
struct Header {
    format: Option<Json>,
}

impl Project {
    /// The project that the text of a `ferrule.json` describes, without its source files.
    pub fn from_manifest(text: &str) -> Result<Self, ManifestError> {
        Self::read_manifest(text, Catalog::builtin())
    }

    /// The text of its `ferrule.json`.
    pub fn manifest(&self) -> String {
        super::write(self)
    }

    pub(crate) fn read_manifest(text: &str, catalog: Arc<Catalog>) -> Result<Self, ManifestError> {
        let placed = |(offset, cause): Fault| {
            let before = &text[..text.floor_char_boundary(offset)];
            let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
            ManifestError { line: before.matches('\n').count() + 1, column, cause }
        };
        if let Some(offset) = find_conflict_marks(text) {
            return Err(placed((offset, tr!("the file holds the marks of a merge conflict; resolve it first").into())));
        }
        // A newer file may differ in any way, so its number is read before all else.
        let header: Header = serde_json::from_str(text).map_err(syntax_error)?;
        check_format(header.format).map_err(|cause| placed((text.find("\"format\"").unwrap_or(0), cause)))?;
        read_root(&syntax::parse(text).map_err(syntax_error)?, catalog).map_err(placed)
    }
}

/// The offset of the first line that a merge has left in a text. Those of a half-resolved conflict count too.
fn find_conflict_marks(text: &str) -> Option<usize> {
    let mut offset = 0;
    text.split_inclusive('\n').find_map(|line| {
        offset += line.len();
        let is_mark = ["<<<<<<<", "|||||||", "=======", ">>>>>>>"].iter().any(|mark| line.starts_with(mark));
        is_mark.then_some(offset - line.len())
    })
}

fn syntax_error(error: serde_json::Error) -> ManifestError {
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
    let cause = if error.is_eof() { tr!("it is empty or cut short") } else { message };
    ManifestError {
        line: error.line().max(1),
        column: error.column().max(1),
        cause: tr!("the file is damaged: {cause}"),
    }
}

fn check_format(format: Option<Json>) -> Result<(), String> {
    match format.as_ref().and_then(Json::as_u64) {
        Some(1..=FORMAT) => Ok(()),
        Some(newer @ 1..) => Err(tr!(
            "the project has format {newer}, from a newer Ferrule; this one reads up to format {FORMAT}. Update Ferrule"
        )),
        _ => Err(tr!("the file is damaged: it needs a \"format\" number, such as {FORMAT}")),
    }
}

fn read_root(root: &Node, catalog: Arc<Catalog>) -> Result<Project, Fault> {
    check_repeats(root)?;
    let is_known = |key: &str| ["format", "active", "controllers"].contains(&key) || Information::KEYS.contains(&key);
    if let Some(entry) = root.entries.iter().find(|entry| !is_known(&entry.key)) {
        return Err((entry.at, tr!("\"{}\" is not a key of a project", entry.key)));
    }
    let mut project = Project::empty(catalog);
    for entry in &root.entries {
        if let Some(field) = project.information.field(&entry.key) {
            *field = text(root, &entry.key)?.1.into();
        }
    }
    for node in &root.children {
        let mut taken = project.controllers.iter().map(|id| project[*id].name.to_ascii_lowercase()).collect();
        let id = read_object(&mut project, node, None, &mut taken)?;
        project.controllers.push(id);
        link_assemblies(&mut project, id, node)?;
    }
    if project.controllers.is_empty() {
        return Err((root.at, tr!("the project has no controller under \"controllers\"").into()));
    }
    if entry(root, "active").is_some() {
        let (at, name) = text(root, "active")?;
        let active = project.controller(Some(name)).map_err(|error| (at, error.to_string()))?;
        project.active = project.controllers.iter().position(|id| *id == active).unwrap_or(0);
    }
    Ok(project)
}

fn read_object(
    project: &mut Project,
    node: &Node,
    parent: Option<&Object>,
    taken: &mut HashSet<String>,
) -> Result<ObjectId, Fault> {
    check_repeats(node)?;
    let (at, name) = text(node, "name")?;
    names::check_identifier(name).map_err(|cause| (at, cause))?;
    if !taken.insert(name.to_ascii_lowercase()) {
        return Err((at, tr!("two objects are called {name}; rename one")));
    }
    let (at, model) = text(node, "model")?;
    let unknown = || {
        (at, tr!("{name}: the catalog has no model '{model}'; it may need a newer Ferrule, or a file in {DEVICES}/"))
    };
    let device = project.catalog.find(model).ok_or_else(unknown)?.clone();
    if !parent.map_or(device.role == Role::Controller, |parent| parent.device.accepts(&device)) {
        let cause = match parent {
            Some(parent) => tr!("{name}: {model} cannot stand in {}", parent.name),
            None => tr!("{name}: {model} cannot stand in the list of controllers"),
        };
        return Err((at, cause));
    }

    let id = ObjectId(project.objects.len());
    project.objects.push(None);
    let mut object = Object::new(id, name.into(), device, parent.map(|parent| parent.id));
    if parent.is_none() {
        object.source_folders = source_folders(node)?;
    }
    let is_setting = |entry: &&Entry| match entry.key.as_str() {
        "name" | "model" | "children" => false,
        key => key != "sources" || parent.is_some(),
    };
    let mut seen = BTreeSet::new();
    for entry in node.entries.iter().filter(is_setting) {
        read_setting(&mut object, entry, &mut seen).map_err(|cause| (entry.at, format!("{name}: {cause}")))?;
    }
    for child in &node.children {
        let child = read_object(project, child, Some(&object), taken)?;
        object.children.push(child);
    }
    project.objects[id.0] = Some(Arc::new(object));
    Ok(id)
}

/// Finds the modules that a controller's assemblies name.
fn link_assemblies(project: &mut Project, controller: ObjectId, node: &Node) -> Result<(), Fault> {
    let named: HashMap<String, ObjectId> =
        project.subtree(controller).map(|object| (object.name.to_ascii_lowercase(), object.id)).collect();
    for (id, node) in project[controller].children.clone().into_iter().zip(&node.children) {
        let assembly = &project[id];
        let Some(setting) = assembly.members_setting() else { continue };
        let at = entry(node, &setting.key(&assembly.device)).map_or(node.at, |entry| entry.at);
        let fault = |cause: String| (at, format!("{}: {cause}", assembly.name));
        let names = assembly.stored(setting).to_string();
        let find = |name: &str| named.get(&name.to_ascii_lowercase()).copied().ok_or(tr!("there is no module {name}"));
        let members = names.split(", ").filter(|name| !name.is_empty()).map(find).collect::<Result<Vec<_>, _>>();
        let members = members.map_err(fault)?;
        project.check_members(assembly, &members).map_err(fault)?;
        for module in members.iter().map(|id| &project[*id]) {
            if let Some(own) = module.values.keys().find(|own| assembly.counterpart(module, **own).is_some()) {
                let key = own.key(&module.device);
                return Err(fault(tr!("{} has its own {key}; move that line to the assembly", module.name)));
            }
        }
        let mut change = |id: ObjectId, change: &dyn Fn(&mut Object)| {
            project.objects[id.0].iter_mut().for_each(|object| change(Arc::make_mut(object)));
        };
        members.iter().for_each(|member| change(*member, &|module| module.join(id)));
        change(id, &|assembly| assembly.members.clone_from(&members));
    }
    Ok(())
}

fn read_setting(object: &mut Object, entry: &Entry, seen: &mut BTreeSet<Setting>) -> Result<(), String> {
    let setting = Setting::find(&object.device, &entry.key)?;
    if !seen.insert(setting) {
        return Err(tr!("{} is given twice", setting.key(&object.device)));
    }
    let text = match &entry.value {
        Json::Null => String::new(),
        Json::String(text) => text.clone(),
        Json::Array(_) | Json::Object(_) => return Err(tr!("{} takes a single value", entry.key)),
        other => other.to_string(),
    };
    let value = setting.parse(&object.device, &text, DecimalMark::Unknown);
    object.store(setting, value.map_err(|cause| format!("{}: {cause}", entry.key))?);
    Ok(())
}

fn source_folders(node: &Node) -> Result<Vec<String>, Fault> {
    let expected =
        |at| (at, tr!("a controller needs a list of its folders, such as \"sources\": [\"src\"]").to_owned());
    let entry = entry(node, "sources").ok_or_else(|| expected(node.at))?;
    let folders = Vec::<String>::deserialize(&entry.value).map_err(|_| expected(entry.at))?;
    let folders: Vec<String> = folders.iter().map(|folder| folder.trim_end_matches('/').to_owned()).collect();
    folders.iter().try_for_each(|folder| names::check_relative(folder)).map_err(|cause| (entry.at, cause))?;
    Ok(folders)
}

fn check_repeats(node: &Node) -> Result<(), Fault> {
    let mut seen = HashSet::new();
    let repeated = node.entries.iter().find(|entry| !seen.insert(&entry.key));
    repeated.map_or(Ok(()), |entry| Err((entry.at, tr!("\"{}\" is given twice", entry.key))))
}

fn entry<'a>(node: &'a Node, key: &str) -> Option<&'a Entry> {
    node.entries.iter().find(|entry| entry.key == key)
}

fn text<'a>(node: &'a Node, key: &str) -> Result<(usize, &'a str), Fault> {
    let entry = entry(node, key).ok_or_else(|| (node.at, tr!("this object has no \"{key}\"")))?;
    Ok((entry.at, entry.value.as_str().ok_or_else(|| (entry.at, tr!("\"{key}\" takes text in quotes")))?))
}
