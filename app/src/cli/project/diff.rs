//! `ferrule diff`.

use std::path::PathBuf;

use ferrule_project_format::compare::{Comparison, Fate, FileChange, ObjectChange, Place, ValueChange};
use ferrule_project_format::{Document, to_json};
use serde_json::{Value as Json, json};
use similar::{ChangeTag, DiffTag};

use super::{Status, print};

/// The unchanged lines that are printed around a change.
const CONTEXT: usize = 3;

#[derive(clap::Args)]
#[command(after_help = "Prints nothing if the projects are the same. Encodings and line ends do not count.

Examples:
  ferrule diff backup/plant plant
  ferrule diff backup/plant plant --json --exit-code")]
pub struct Diff {
    /// The older project's folder
    old: PathBuf,
    /// The newer project's folder
    new: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// End with status 1 if the projects differ
    #[arg(long)]
    exit_code: bool,
}

impl Diff {
    pub fn run(self) -> anyhow::Result<Status> {
        let (old, new) = (Document::open(&self.old)?, Document::open(&self.new)?);
        let comparison = Comparison::of(old.project(), new.project());
        print(if self.json { format!("{:#}\n", as_json(&comparison)) } else { as_text(&comparison) })?;
        Ok(if self.exit_code && !comparison.is_empty() { Status::Refused } else { Status::Done })
    }
}

fn as_text(comparison: &Comparison) -> String {
    let mut text = String::new();
    if !comparison.project.is_empty() {
        text += "changed the project\n";
        text.extend(comparison.project.iter().map(value_line));
    }
    for ObjectChange { controller, name, model, fate, places, values } in &comparison.objects {
        let place = |Place { parent, position }: &Place| {
            format!("{}, position {position}", parent.as_deref().unwrap_or("the project"))
        };
        let places = places.iter().skip(usize::from(*fate == Fate::Changed)).flatten();
        let places = places.map(place).collect::<Vec<_>>().join(" -> ");
        text += &format!("{} {controller}/{name} ({model}) in {places}\n", fate.key());
        text.extend(values.iter().map(value_line));
    }
    for file in &comparison.files {
        let name = |side: &str, is_absent| if is_absent { "/dev/null".into() } else { format!("{side}/{}", file.path) };
        let fate = file.fate();
        text += &format!("--- {}\n+++ {}\n", name("a", fate == Fate::Added), name("b", fate == Fate::Removed));
        text += &hunks(file);
    }
    text
}

fn value_line(change: &ValueChange) -> String {
    let values: Vec<String> = change.values.iter().flatten().map(|value| to_json(value).to_string()).collect();
    let remark = if change.values[1].is_none() { " (gone)" } else { "" };
    format!("    {}: {}{remark}\n", change.key, values.join(" -> "))
}

/// In the unified format.
fn hunks(file: &FileChange) -> String {
    let ([old, new], mut text) = (file.lines(), String::new());
    for group in similar::group_diff_ops(file.stretches(), CONTEXT) {
        text += &format!("{}\n", similar::udiff::UnifiedHunkHeader::new(&group));
        for line in group.iter().flat_map(|stretch| stretch.iter_changes(&old, &new)) {
            text.push(match line.tag() {
                ChangeTag::Equal => ' ',
                ChangeTag::Delete => '-',
                ChangeTag::Insert => '+',
            });
            text += line.value();
            if !text.ends_with('\n') {
                text += "\n\\ No newline at end of file\n";
            }
        }
    }
    text
}

fn as_json(comparison: &Comparison) -> Json {
    /// A side that does not have the thing has no key, since `null` is a value.
    fn sides(sides: [Option<Json>; 2]) -> Json {
        ["old", "new"].into_iter().zip(sides).filter_map(|(key, side)| Some((key, side?))).collect()
    }
    let values = |changes: &[ValueChange]| -> Json {
        let value = |change: &ValueChange| sides(change.values.each_ref().map(|value| value.as_ref().map(to_json)));
        changes.iter().map(|change| (change.key.clone(), value(change))).collect()
    };
    let objects = comparison.objects.iter().map(|object| {
        let place =
            |place: &Option<Place>| place.as_ref().map(|it| json!({"parent": it.parent, "position": it.position}));
        json!({
            "controller": object.controller,
            "name": object.name,
            "model": object.model,
            "change": object.fate.key(),
            "place": sides(object.places.each_ref().map(place)),
            "settings": values(&object.values),
        })
    });
    let files = comparison.files.iter().map(|file| {
        let unequal = file.stretches().into_iter().filter(|stretch| stretch.tag() != DiffTag::Equal);
        let (removed, added) =
            unequal.fold((0, 0), |sum, it| (sum.0 + it.old_range().len(), sum.1 + it.new_range().len()));
        json!({"path": file.path, "change": file.fate().key(), "added": added, "removed": removed, "diff": hunks(file)})
    });
    json!({
        "same": comparison.is_empty(),
        "project": values(&comparison.project),
        "objects": Json::from_iter(objects),
        "files": Json::from_iter(files),
    })
}
