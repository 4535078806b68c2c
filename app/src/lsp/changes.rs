//! The requests whose answers are edits. The client makes them.

use ferrule_analysis::{Site, Subject};
use ferrule_compiler::analysis::declarations::{self, Fields};
use ferrule_compiler::analysis::{self, SymbolKind};
use ferrule_translation::tr;
use serde_json::{Map, Value, json};

use super::answers::{Asked, Outcome};
use super::positions::Lines;

pub fn prepare_rename(asked: &Asked<'_>) -> Outcome {
    let Some(mention) = asked.index().mention_at(asked.file, asked.offset) else { return Ok(Value::Null) };
    asked.root.analysis.name_of(&Subject::At(asked.name().into(), asked.offset))?;
    Ok(asked.lines.range(&mention.range()))
}

pub fn rename(asked: &Asked<'_>) -> Outcome {
    let Asked { server, root, .. } = asked;
    let rename = root.analysis.rename(
        &Subject::At(asked.name().into(), asked.offset),
        asked.params["newName"].as_str().unwrap_or_default(),
    )?;
    let mut edits = Map::new();
    for hit in rename.changes.iter().filter(|hit| matches!(hit.site, Site::Code(..))) {
        let Some(location) = root.locate(&hit.site, &server.files) else { continue };
        let of_file = edits.entry(location["uri"].as_str().unwrap_or_default()).or_insert(json!([]));
        of_file
            .as_array_mut()
            .into_iter()
            .for_each(|all| all.push(json!({ "range": location["range"], "newText": rename.new })));
    }
    let (old, mut new) = (&asked.application.project, asked.application.project.clone());
    new.apply(&rename.edit).map_err(|error| error.to_string())?;
    if let Some(stored) = root.manifest_text().filter(|_| old.manifest() != new.manifest()) {
        if server.files.text(&root.manifest()).is_some_and(|open| open.lines().ne(stored.lines())) {
            return Err(tr!("save ferrule.json first, since the new name changes it too").into());
        }
        edits.insert(server.files.uri_of(&root.manifest()), Lines::of(&stored).edits_to(&new.manifest()).into());
    }
    if rename.files.is_empty() || !server.renames_files {
        let is_list = asked
            .index()
            .mention_at(asked.file, asked.offset)
            .is_some_and(|it| asked.index()[it.symbol].kind == SymbolKind::List);
        return if is_list {
            Err(tr!("a global list is named by its file, which this editor cannot rename").into())
        } else {
            Ok(json!({ "changes": edits }))
        };
    }
    let texts = edits
        .into_iter()
        .map(|(uri, edits)| json!({ "textDocument": { "uri": uri, "version": null }, "edits": edits }));
    let uri = |name: &str| server.files.uri_of(&root.path_of(name));
    let moves =
        rename.files.iter().map(|(from, to)| json!({ "kind": "rename", "oldUri": uri(from), "newUri": uri(to) }));
    Ok(json!({ "documentChanges": texts.chain(moves).collect::<Value>() }))
}

pub fn format(asked: &Asked<'_>) -> Outcome {
    let text = asked.server.files.text(&asked.path).unwrap_or(asked.lines.text);
    let formatted = analysis::format(text, asked.index().workspace.defines());
    Ok(Lines::of(text)
        .edits_to(&formatted.map_err(|error| tr!("The file is not formatted: {}", error.message))?)
        .into())
}

/// The offer to declare the name that is not declared.
pub fn declaration(asked: &Asked<'_>) -> Option<Value> {
    let (text, end) = (asked.lines.text, asked.lines.offset(&asked.params["range"]["end"]));
    let found = asked.index().undeclared_in(asked.file, asked.offset..end)?;
    let owners = declarations::owners(text);
    let owner = owners.iter().rfind(|owner| owner.kind.has_code() && owner.extent.contains(&found.range.start))?;
    let (names, ty) = (text[found.range].to_owned(), found.ty.unwrap_or("INT".into()));
    let title = tr!("Declare {}", format!("{names} : {ty}"));
    let new = declarations::add(text, owner, &Fields { section: "VAR".into(), names, ty, ..Fields::default() }).ok()?;
    let edits = json!({ asked.server.files.uri_of(&asked.path): asked.lines.edits_to(&new) });
    Some(json!({ "title": title, "kind": "quickfix", "edit": { "changes": edits } }))
}
