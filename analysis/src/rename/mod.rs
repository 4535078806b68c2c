//! Renaming. It changes what means the same thing, and then checks that every name still means what it did.

mod proof;
mod reach;

use std::collections::BTreeMap;
use std::ops::Range;

use ferrule_compiler::Origin;
use ferrule_compiler::analysis::{LexemeKind, SymbolId, SymbolKind, lexemes};
use ferrule_image::same_name;
use ferrule_project_format::{Edit, ObjectId};
use ferrule_translation::tr;

use crate::{Analysis, Application, Hit, Query};

/// What is renamed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    /// What the name at this offset of a file means.
    At(String, usize),
    /// The global list that this file names.
    List(String),
    Object(ObjectId),
}

/// All that a new name changes.
#[derive(Clone)]
pub struct Rename {
    pub old: String,
    pub new: String,
    /// One undo step.
    pub edit: Edit,
    /// The places that get the new name.
    pub changes: Vec<Hit>,
    /// The files that take it, each with its new path.
    pub files: Vec<(String, String)>,
    /// The same word where the compiler cannot tell what it means. It stays.
    pub doubtful: Vec<Hit>,
    /// Whether the controller would no longer recognise some retained value.
    pub moves_retained: bool,
    analysis: Analysis,
    /// For each of its applications.
    symbols: Vec<Vec<SymbolId>>,
}

impl Analysis {
    /// The present name of a subject, or why it cannot be renamed.
    pub fn name_of(&self, subject: &Subject) -> Result<String, String> {
        self.reach(subject).map(|reach| reach.name)
    }

    /// Works out a renaming, or says why it would change what the project means.
    pub fn rename(&self, subject: &Subject, new: &str) -> Result<Rename, String> {
        let (reach, new) = (self.reach(subject)?, new.trim());
        reach.objects.iter().try_for_each(|_| ferrule_project_format::check_identifier(new))?;
        check_name(new, &reach.name)?;
        let project = &self.applications.first().ok_or_else(reach::nothing)?.project;
        let mut places: BTreeMap<&str, Vec<Range<usize>>> = BTreeMap::new();
        let (mut changes, mut files, mut edits) = (Vec::new(), Vec::new(), Vec::new());
        for (application, symbols) in self.applications.iter().zip(&reach.symbols) {
            let workspace = &application.index.workspace;
            for (file, mention) in application.index.mentions_of(symbols) {
                let is_own = workspace.origin(file) == Some(&Origin::Application);
                if is_own && same_name(&workspace.text(file)[mention.range()], &reach.name) {
                    let known = places.entry(workspace.path(file)).or_default();
                    if let Err(position) = known.binary_search_by_key(&mention.range().start, |range| range.start) {
                        known.insert(position, mention.range());
                        changes.push(application.hit(file, mention.range(), Some(mention.usage)));
                    }
                }
            }
            for link in application.links() {
                let named: Vec<_> = link.names.iter().filter(|(_, symbol)| symbols.contains(symbol)).collect();
                changes.extend(
                    named.iter().map(|(range, it)| link.hit(project, range.clone(), application.index[*it].kind)),
                );
                let text = || replaced(&link.text, named.iter().map(|(range, _)| range), new);
                edits.extend((!named.is_empty()).then(|| Edit::Set {
                    object: link.object,
                    setting: link.setting,
                    text: text(),
                }));
            }
            files.extend(symbols.iter().flat_map(|symbol| application.files_named_after(*symbol, new)));
        }
        files.sort();
        files.dedup();
        let source = |(path, ranges): (&&str, &Vec<Range<usize>>)| {
            Some(Edit::SetSource { path: (*path).into(), text: replaced(project.source(path)?, ranges, new) })
        };
        edits.splice(0..0, places.iter().filter_map(source));
        edits.extend(reach.objects.iter().map(|object| Edit::RenameObject { object: *object, name: new.into() }));
        edits.extend(files.iter().cloned().map(|(from, to)| Edit::RenameFile { from, to }));
        let edit = Edit::Batch { label: tr!("Rename {} to {new}", reach.name), edits };

        let mut renamed = project.clone();
        renamed.apply(&edit).map_err(|error| error.to_string())?;
        let growth = new.len() as isize - reach.name.len() as isize;
        proof::check(self, &self.updated(&renamed), &proof::Moves { places: &places, growth, files: &files })?;
        let both = || self.applications.iter().zip(&reach.symbols);
        let mut doubtful: Vec<_> =
            both().filter(|(_, all)| !all.is_empty()).flat_map(|(it, _)| it.unknown_uses(&reach.name)).collect();
        doubtful.retain(|hit| changes.iter().all(|change| change.site != hit.site));
        doubtful.sort_by(|one, other| one.place.cmp(&other.place));
        doubtful.dedup();
        let moves_retained = both().any(|(application, all)| all.iter().any(|it| application.holds_retained(*it, 0)));
        let (old, symbols, analysis) = (reach.name, reach.symbols, self.clone());
        Ok(Rename { old, new: new.into(), edit, changes, files, doubtful, moves_retained, analysis, symbols })
    }
}

impl Rename {
    /// What a watch or a condition of a controller becomes, if it changes. `at` is the place in the code that it is for.
    pub fn rewritten(&self, controller: ObjectId, text: &str, at: Option<(&str, usize)>) -> Option<String> {
        let (application, symbols) =
            self.analysis.applications.iter().zip(&self.symbols).find(|(it, _)| it.controller == controller)?;
        let index = &application.index;
        let within = at.and_then(|(path, offset)| index.enclosing(index.workspace.find(path)?, offset));
        let mut names = index.resolve(text, within);
        names.retain(|(_, symbol)| symbols.contains(symbol));
        (!names.is_empty()).then(|| replaced(text, names.iter().map(|(range, _)| range), &self.new))
    }
}

impl Application {
    /// A list is its file's name. A POU's or a type's file follows it, unless that would rename a list too.
    fn files_named_after(&self, id: SymbolId, new: &str) -> Vec<(String, String)> {
        let (index, symbol) = (&self.index, &self.index[id]);
        let is_list = symbol.kind == SymbolKind::List;
        let has_list = |file| index.symbols().any(|it| index[it].file == file && index[it].section == "VAR_GLOBAL");
        let variables = symbol.children.iter().filter(|_| is_list).map(|child| index[*child].file);
        let own = (is_list || index.is_top_level(id) && !has_list(symbol.file)).then_some(symbol.file);
        let renamed = |file: usize| {
            let path = index.workspace.path(file);
            let (folder, (stem, extension)) =
                path.rsplit_once('/').and_then(|(folder, name)| Some((folder, name.rsplit_once('.')?)))?;
            let to = format!("{folder}/{new}.{extension}");
            let edit = Edit::RenameFile { from: path.into(), to: to.clone() };
            (same_name(stem, &symbol.name) && (is_list || self.project.check(&edit).is_ok()))
                .then(|| (path.to_owned(), to))
        };
        own.into_iter()
            .chain(variables)
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .filter_map(renamed)
            .collect()
    }

    /// Where a word stands in a pragma, or in code that is switched off or has an error.
    fn unknown_uses(&self, name: &str) -> Vec<Hit> {
        let Ok(Some(word)) = (Query { text: name.into(), is_whole_word: true, ..Query::default() }).pattern() else {
            return Vec::new();
        };
        let (workspace, mut hits) = (&self.index.workspace, Vec::new());
        for file in (0..workspace.file_count()).filter(|file| workspace.origin(*file) == Some(&Origin::Application)) {
            let all = std::cell::LazyCell::new(|| lexemes(workspace.text(file)));
            for range in word.find_in(workspace.text(file)).filter(|it| self.index.mention_at(file, it.start).is_none())
            {
                let around = all.get(all.partition_point(|lexeme| lexeme.range.end <= range.start));
                let is_code = around.is_some_and(|it| matches!(it.kind, LexemeKind::Name | LexemeKind::Pragma));
                hits.extend(is_code.then(|| self.hit(file, range, None)));
            }
        }
        hits
    }

    /// Whether a retained value has this symbol in its path or as its type.
    fn holds_retained(&self, id: SymbolId, depth: usize) -> bool {
        const DEEPEST: usize = 6;
        let (index, symbol) = (&self.index, &self.index[id]);
        let is_part =
            |owner: SymbolId| index.symbols().any(|it| index[it].is_retained && index[it].members == Some(owner));
        let mut inner = symbol.children.iter().chain(&symbol.members).chain(&symbol.bases);
        symbol.is_retained
            || depth == 0 && (is_part(id) || symbol.kind == SymbolKind::Variable && symbol.parent.is_some_and(is_part))
            || depth < DEEPEST && inner.any(|it| self.holds_retained(*it, depth + 1))
    }
}

fn check_name(new: &str, old: &str) -> Result<(), String> {
    let is_word = matches!(&lexemes(new)[..], [only] if only.range.len() == new.len() && matches!(only.kind, LexemeKind::Name | LexemeKind::Keyword));
    if new == old {
        Err(tr!("type another name").into())
    } else if !is_word {
        Err(tr!("a name starts with a letter and goes on with letters, digits and `_`").into())
    } else if new.starts_with("__") || ferrule_device_catalog::is_reserved_word(new) {
        Err(tr!("`{new}` is reserved in ST code"))
    } else {
        Ok(())
    }
}

/// `ranges` are in order.
fn replaced<'a>(text: &str, ranges: impl IntoIterator<Item = &'a Range<usize>>, new: &str) -> String {
    let (mut result, mut end) = (String::with_capacity(text.len()), 0);
    for range in ranges {
        result.extend([&text[end..range.start], new]);
        end = range.end;
    }
    result + &text[end..]
}
