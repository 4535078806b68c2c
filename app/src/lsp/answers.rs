//! The requests that only look at the code.

use std::path::{Path, PathBuf};

use ferrule_analysis::{Application, Site};
use ferrule_compiler::Origin;
use ferrule_compiler::analysis::{CandidateKind, Index, SymbolId, SymbolKind, Usage, likeness};
use serde_json::{Value, json};

use super::positions::Lines;
use super::root::Root;
use super::{Server, changes, tokens};

const MOST_SYMBOLS: usize = 500;

pub type Outcome = Result<Value, String>;

/// A request about one file.
pub struct Asked<'a> {
    pub server: &'a Server,
    pub root: &'a Root,
    pub params: &'a Value,
    pub path: PathBuf,
    pub application: &'a Application,
    pub file: usize,
    pub lines: Lines<'a>,
    /// Of its position, or of the start of its range.
    pub offset: usize,
}

pub fn for_method(method: &str) -> Option<fn(&Asked<'_>) -> Outcome> {
    Some(match method.strip_prefix("textDocument/").unwrap_or(method) {
        "completion" => |asked| Ok(completion(asked)),
        "signatureHelp" => |asked| Ok(signature(asked).into()),
        "hover" => |asked| Ok(hover(asked).into()),
        "definition" => |asked| Ok(definition(asked).into()),
        "references" => |asked| Ok(references(asked).into()),
        "documentHighlight" => |asked| Ok(highlights(asked).into()),
        "documentSymbol" => {
            |asked| Ok(asked.index().outline(asked.file).iter().map(|it| outline(asked, *it)).collect())
        }
        "semanticTokens/full" => |asked| Ok(tokens::of(asked)),
        "prepareRename" => changes::prepare_rename,
        "rename" => changes::rename,
        "formatting" => changes::format,
        "codeAction" => |asked| Ok(changes::declaration(asked).into_iter().collect()),
        // It is about no file.
        "workspace/symbol" => |_| Ok(Value::Null),
        _ => return None,
    })
}

impl<'a> Asked<'a> {
    pub fn new(server: &'a Server, root: &'a Root, path: &Path, params: &'a Value) -> Option<Self> {
        let (application, file) = root.analysis.file(&root.name_of(path)?)?;
        let lines = Lines::of(application.index.workspace.text(file));
        let offset = lines.offset(params.get("position").unwrap_or(&params["range"]["start"]));
        Some(Self { server, root, params, path: path.into(), application, file, lines, offset })
    }

    pub fn index(&self) -> &'a Index {
        &self.application.index
    }

    pub fn name(&self) -> &'a str {
        self.index().workspace.path(self.file)
    }

    fn symbol(&self) -> Option<SymbolId> {
        self.index().mention_at(self.file, self.offset).map(|mention| mention.symbol)
    }
}

fn completion(asked: &Asked<'_>) -> Value {
    let found = asked.index().workspace.complete(asked.file, asked.offset);
    let range = asked.lines.range(&found.range);
    let offered = found.candidates.iter().filter(|it| asked.server.takes_snippets || it.kind != CandidateKind::Snippet);
    let items = offered.enumerate().map(|(rank, candidate)| {
        let (kind, format) = match candidate.kind {
            CandidateKind::Symbol(kind) => (numbers(kind).1, 1),
            CandidateKind::Argument => (5, 1),
            CandidateKind::Keyword => (14, 1),
            CandidateKind::Snippet => (15, 2),
        };
        let mut item = json!({
            "label": candidate.label, "kind": kind, "detail": candidate.detail, "sortText": format!("{rank:03}"),
            "insertTextFormat": format, "textEdit": { "range": range, "newText": candidate.text },
        });
        candidate.comment.iter().for_each(|comment| item["documentation"] = comment.as_str().into());
        item
    });
    json!({ "isIncomplete": true, "items": items.collect::<Value>() })
}

fn signature(asked: &Asked<'_>) -> Option<Value> {
    let found = asked.index().workspace.signature(asked.file, asked.offset)?;
    let labels: Vec<_> = found.parameters.iter().map(|parameter| parameter.label.as_str()).collect();
    let label = format!(
        "{}({}){}",
        found.name,
        labels.join(", "),
        found.result.map(|it| format!(" : {it}")).unwrap_or_default()
    );
    let parameters = found
        .parameters
        .iter()
        .map(|it| json!({ "label": it.label, "documentation": it.comment.as_deref().unwrap_or_default() }));
    let own = json!({ "label": label, "documentation": found.comment.unwrap_or_default(), "parameters": parameters.collect::<Value>() });
    Some(json!({ "signatures": [own], "activeSignature": 0, "activeParameter": found.active.unwrap_or(labels.len()) }))
}

fn hover(asked: &Asked<'_>) -> Option<Value> {
    let found = asked.application.hover(asked.file, asked.offset)?;
    let escaped =
        |text: &String| text.replace('\\', "\\\\").replace('*', "\\*").replace('<', "\\<").replace('[', "\\[");
    let parts: Vec<_> = [format!("```st\n{}\n```", found.code)]
        .into_iter()
        .chain(found.comment.iter().chain(&found.notes).map(escaped))
        .collect();
    Some(
        json!({ "contents": { "kind": "markdown", "value": parts.join("\n\n") }, "range": asked.lines.range(&found.range) }),
    )
}

fn definition(asked: &Asked<'_>) -> Option<Value> {
    asked.root.locate(&asked.application.definition_at(asked.file, asked.offset)?, &asked.server.files)
}

fn references(asked: &Asked<'_>) -> Option<Value> {
    let with_declaration = asked.params["context"]["includeDeclaration"] != false;
    let hits = asked.application.references(&[asked.symbol()?]).into_iter();
    let wanted = hits.filter(|hit| with_declaration || hit.usage != Some(Usage::Declaration));
    Some(wanted.filter_map(|hit| asked.root.locate(&hit.site, &asked.server.files)).collect())
}

fn highlights(asked: &Asked<'_>) -> Option<Value> {
    let symbol = asked.symbol()?;
    let own = asked.index().mentions_in(asked.file).iter().filter(|mention| mention.symbol == symbol);
    let kind = |usage| match usage {
        Usage::Write | Usage::Shared => 3,
        Usage::Read => 2,
        _ => 1,
    };
    Some(
        own.map(|mention| json!({ "range": asked.lines.range(&mention.range()), "kind": kind(mention.usage) }))
            .collect(),
    )
}

fn outline(asked: &Asked<'_>, id: SymbolId) -> Value {
    let (index, symbol) = (asked.index(), &asked.index()[id]);
    let children: Vec<_> = symbol.children.iter().filter(|child| index[**child].file == asked.file).collect();
    // The protocol wants the children within their parent's range.
    let extent = children
        .iter()
        .map(|it| &index[**it].extent)
        .fold(symbol.extent.clone(), |all, it| all.start.min(it.start)..all.end.max(it.end));
    json!({
        "name": symbol.name, "detail": symbol.ty.as_deref().unwrap_or(symbol.kind.keyword()), "kind": numbers(symbol.kind).0,
        "range": asked.lines.range(&(extent.start.min(symbol.range.start)..extent.end)), "selectionRange": asked.lines.range(&symbol.range),
        "children": children.into_iter().map(|child| outline(asked, *child)).collect::<Value>(),
    })
}

pub fn workspace_symbols(server: &Server, params: &Value) -> Value {
    let (typed, mut found) = (params["query"].as_str().unwrap_or_default(), Vec::new());
    for (root, index) in
        server.roots.values().flat_map(|root| root.analysis.applications().iter().map(move |it| (root, &it.index)))
    {
        let is_wanted = |id: &SymbolId| {
            let is_written = !matches!(index.workspace.origin(index[*id].file), None | Some(Origin::Generated));
            is_written && (index.is_top_level(*id) || index[*id].kind.has_code() || index[*id].section == "VAR_GLOBAL")
        };
        found.extend(
            index
                .symbols()
                .filter(is_wanted)
                .filter_map(|id| Some((likeness(typed, &index[id].name)?, root, index, &index[id]))),
        );
    }
    found.sort_by_key(|(likeness, ..)| *likeness);
    let described = found.into_iter().take(MOST_SYMBOLS).filter_map(|(_, root, index, symbol)| {
        let location = root.locate(&Site::Code(index.workspace.path(symbol.file).into(), symbol.range.clone()), &server.files)?;
        let container = symbol.parent.map(|parent| index.qualified_name(parent)).unwrap_or_default();
        Some(json!({ "name": symbol.name, "kind": numbers(symbol.kind).0, "containerName": container, "location": location }))
    });
    described.collect()
}

/// The protocol's `SymbolKind` and `CompletionItemKind`.
fn numbers(kind: SymbolKind) -> (u8, u8) {
    match kind {
        SymbolKind::Program | SymbolKind::Library => (2, 9),
        SymbolKind::List => (3, 9),
        SymbolKind::FunctionBlock => (5, 7),
        SymbolKind::Method | SymbolKind::Action => (6, 2),
        SymbolKind::Property => (7, 10),
        SymbolKind::Enumeration => (10, 13),
        SymbolKind::Interface => (11, 8),
        SymbolKind::Function => (12, 3),
        SymbolKind::Variable => (13, 6),
        SymbolKind::Enumerator => (22, 20),
        SymbolKind::Structure | SymbolKind::Union => (23, 22),
        SymbolKind::Alias => (26, 25),
    }
}
