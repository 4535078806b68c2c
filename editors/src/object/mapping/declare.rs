//! Declares the variables that channels are mapped to, in a global list or a program.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use ferrule_interchange::code::{Scope, declarations};
use ferrule_project_format::{Edit, MappingField, SourceKind, check_identifier};
use ferrule_translation::tr;

use super::MappingSheet;
use crate::table::{Entry, Refusal, Sheet, Suggestion};

/// The list that is made for a project that has none.
const FIRST_LIST: &str = "GVL";
const MOST_OFFERS: usize = 6;

/// Where a controller's variables can be declared.
struct Scopes {
    /// Each after its file's path, the global lists first.
    all: Vec<(String, Scope)>,
    /// In lower case, what a path can start with, and the same for each variable of a scope: `gvl`, `gvl.level`.
    taken: HashSet<String>,
}

/// A variable to declare.
struct Wanted {
    scope: String,
    name: String,
    /// The least and the greatest index, for an array.
    bounds: Option<(i64, i64)>,
    /// The first row that is mapped to it.
    row: usize,
}

impl MappingSheet<'_, '_> {
    /// Offers to declare a name that is new, in the scope that is typed before it or else in each.
    pub(super) fn creations(&self, row: usize, typed: &str) -> Vec<Suggestion> {
        let (scopes, typed) = (self.scopes(), typed.trim());
        let mut paths = vec![typed.to_owned()];
        if !typed.contains('.') && !scopes.taken.contains(&typed.to_lowercase()) {
            let offered = scopes.all.iter().filter(|(_, scope)| !scope.is_test);
            paths.extend(offered.take(MOST_OFFERS).map(|(_, scope)| format!("{}.{typed}", scope.name)));
        }
        let wanted = paths.iter().filter_map(|path| self.wanted(&scopes, row, path)).filter(|it| it.bounds.is_none());
        let offers = wanted.map(|Wanted { scope, name, .. }| {
            let ty = self.point(row).data_type.name();
            let words = match scopes.find(&scope) {
                Some(_) => tr!("Declare {scope}.{name} : {ty}"),
                None => tr!("Declare {scope}.{name} : {ty}, in a new list"),
            };
            Suggestion { text: format!("{scope}.{name}"), creation: Some(words) }
        });
        let mut offers: Vec<_> = offers.collect();
        offers.dedup_by(|one, other| one.text == other.text);
        offers
    }

    /// Declares those of the entries' variables that are missing, and maps them, as one step. Elements such as `x[1]`
    /// and `x[2]` make one array.
    pub(super) fn declare(&mut self, mut entries: Vec<Entry>) -> Result<(), Vec<Refusal>> {
        let scopes = self.scopes();
        let (mut missing, mut places) = (Vec::<Wanted>::new(), HashMap::new());
        for entry in &mut entries {
            let Some(wanted) = self.wanted(&scopes, entry.row, &entry.text) else { continue };
            if !entry.text.contains('.') {
                entry.text = format!("{}.{}", wanted.scope, entry.text);
            }
            let place =
                *places.entry(format!("{}.{}", wanted.scope, wanted.name).to_lowercase()).or_insert(missing.len());
            match (missing.get_mut(place).map(|known| &mut known.bounds), wanted.bounds) {
                (None, _) => missing.push(wanted),
                (Some(Some((low, high))), Some((index, _))) => (*low, *high) = (index.min(*low), index.max(*high)),
                _ => {}
            }
        }
        let label = match missing.as_slice() {
            [] => {
                let cause = tr!("there is nothing to declare: each variable exists, or is part of another");
                return Err(entries.iter().take(1).map(|entry| entry.refused(cause)).collect());
            }
            [only] => tr!("Declare {}.{}", only.scope, only.name),
            many => tr!("Declare {} variables", many.len()),
        };
        let edits = self.source_edits(&scopes, &missing);
        self.set(label, &entries, edits)
    }

    fn source_edits(&self, scopes: &Scopes, missing: &[Wanted]) -> Vec<Edit> {
        let project = self.view.project;
        let mut lines: BTreeMap<String, (&str, Vec<String>)> = BTreeMap::new();
        for wanted in missing {
            lines.entry(wanted.scope.to_lowercase()).or_insert((&wanted.scope, Vec::new())).1.push(self.line(wanted));
        }
        let (mut texts, mut edits) = (BTreeMap::new(), Vec::new());
        for (name, lines) in lines.into_values() {
            let folder = project[self.controller].source_folders.first().map_or("src", String::as_str);
            let path = scopes.find(name).map_or_else(|| format!("{folder}/{name}.st"), |(path, _)| path.clone());
            let text =
                texts.entry(path.clone()).or_insert_with(|| match scopes.find(name).and(project.source(&path)) {
                    Some(text) => text.to_owned(),
                    None => {
                        edits.push(Edit::AddFile { path: path.clone(), text: String::new() });
                        SourceKind::GlobalList.text(name)
                    }
                });
            // A file may hold several scopes, so each is looked for in the text as the others have left it.
            let found = Scope::all_in(&path, text).into_iter().find(|scope| scope.name.eq_ignore_ascii_case(name));
            found.into_iter().for_each(|scope| *text = scope.with(text, &lines));
        }
        edits.extend(texts.into_iter().map(|(path, text)| Edit::SetSource { path, text }));
        edits
    }

    fn line(&self, Wanted { name, bounds, row, .. }: &Wanted) -> String {
        let ((object, point), ty) = (self.place(*row), self.point(*row).data_type.name());
        if let Some((low, high)) = bounds {
            return format!("{name} : ARRAY[{low}..{high}] OF {ty};");
        }
        let [description, unit] = [MappingField::Description, MappingField::Unit]
            .map(|field| object.mapping(point, field).split_whitespace().collect::<Vec<_>>().join(" "));
        let description = if description.is_empty() { self.row_name(*row) } else { description };
        format!("{name} : {ty}; // {description}{}{unit}", if unit.is_empty() { "" } else { ", " })
    }

    /// What a path such as `level`, `GVL.level` or `GVL.x[3]` needs, unless that exists or cannot be made.
    fn wanted(&self, scopes: &Scopes, row: usize, path: &str) -> Option<Wanted> {
        let (path, index) = match path.strip_suffix(']').and_then(|rest| rest.split_once('[')) {
            Some((array, index)) => (array, Some(index.parse::<i32>().ok()?.into())),
            None => (path, None),
        };
        let first_list = scopes.all.first().filter(|(_, scope)| scope.is_global).map_or(FIRST_LIST, |(_, it)| &it.name);
        let (scope, name) = path.split_once('.').unwrap_or((first_list, path));
        let is_taken = |name: &str| scopes.taken.contains(&name.to_lowercase());
        let scope = match scopes.find(scope) {
            Some((_, known)) => &known.name,
            None if is_taken(scope) || check_identifier(scope).is_err() || self.view.variables.has(path) => {
                return None;
            }
            None => scope,
        };
        let is_new = !is_taken(path) && !is_taken(&format!("{scope}.{name}")) && check_identifier(name).is_ok();
        is_new.then(|| Wanted { scope: scope.into(), name: name.into(), bounds: index.map(|it| (it, it)), row })
    }

    fn scopes(&self) -> Rc<Scopes> {
        let project = self.view.project;
        self.view.cached(self.controller, || {
            let sources = || project.sources_of(self.controller);
            let in_file = |(path, text): (&str, &str)| {
                Scope::all_in(path, text).into_iter().map(|scope| (path.to_owned(), scope)).collect::<Vec<_>>()
            };
            let mut all: Vec<_> = sources().flat_map(in_file).collect();
            all.retain(|(_, scope)| check_identifier(&scope.name).is_ok());
            all.sort_by_key(|(_, scope)| !scope.is_global);
            let mut taken: HashSet<_> = project.subtree(self.controller).map(|it| it.name.to_lowercase()).collect();
            taken.extend(sources().flat_map(|(_, text)| declarations(text)).map(|found| found.name.to_lowercase()));
            for (_, scope) in &all {
                let prefix = scope.name.to_lowercase();
                taken.extend(scope.declared.iter().map(|name| format!("{prefix}.{name}")));
                taken.extend(scope.declared.iter().filter(|_| scope.is_global).cloned().chain([prefix]));
            }
            Scopes { all, taken }
        })
    }
}

impl Scopes {
    fn find(&self, name: &str) -> Option<&(String, Scope)> {
        self.all.iter().find(|(_, scope)| scope.name.eq_ignore_ascii_case(name))
    }
}
