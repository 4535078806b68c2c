//! `ferrule add`, `remove` and `set`.

use anyhow::anyhow;
use ferrule_project_format::{Edit, Object, Setting};

use super::arrange::print_name;
use super::{Place, Target};

#[derive(clap::Args)]
#[command(after_help = r#"Prints the new object's name.

Examples:
  ferrule add plant Crate0 "R500 AI 08 041" --name AI1
  ferrule add plant Bus "R500 Crate"
  ferrule add plant Application Task --name SlowTask
  ferrule add plant Application Library --name OSCAT"#)]
pub struct Add {
    #[command(flatten)]
    target: Target,
    /// The object that will hold it, such as Crate0
    parent: String,
    /// Its model; `ferrule models` lists them
    model: String,
    /// Its name [default: the next free one, such as DI1]
    #[arg(long)]
    name: Option<String>,
    #[command(flatten)]
    place: Place,
}

impl Add {
    pub fn run(self) -> anyhow::Result<()> {
        let added = self.target.change(&self.parent, |_, parent| {
            Ok(Edit::AddObject {
                parent,
                model: self.model.clone(),
                name: self.name.clone(),
                index: self.place.index(),
            })
        });
        added.and_then(print_name)
    }
}

#[derive(clap::Args)]
pub struct Remove {
    #[command(flatten)]
    target: Target,
    /// The object's name
    object: String,
}

impl Remove {
    pub fn run(self) -> anyhow::Result<()> {
        self.target.change(&self.object, |_, object| Ok(Edit::RemoveObject(object))).map(drop)
    }
}

#[derive(clap::Args)]
#[command(after_help = r#"If one value is refused, none is set. `ferrule models MODEL` lists a model's keys.

Examples:
  ferrule set plant MainTask interval_ms=50
  ferrule set plant AI1 "ch1.range=0..10 V" ch1.k1=0.5 ch1.value_type=engineering
  ferrule set plant DI1 io.ch2=PLC_PRG.start "io.ch2.description=Start button"
  ferrule set plant DI1 io.ch2=        clears the mapping
  ferrule set plant DI1 name=Buttons   renames the object"#)]
pub struct Set {
    #[command(flatten)]
    target: Target,
    /// The object's name, such as Bus, MainTask or AI1
    object: String,
    /// A parameter, a channel's parameter (ch1.k0) or a mapping (io.ch1), and its value as plain text
    #[arg(required = true, value_name = "KEY=VALUE", value_parser = assignment)]
    assignments: Vec<(String, String)>,
}

impl Set {
    pub fn run(self) -> anyhow::Result<()> {
        let batch = |object: &Object| {
            let edits = self.assignments.iter().map(|(key, text)| edit(object, key, text));
            let mut edits = edits.collect::<anyhow::Result<Vec<_>>>()?;
            // A switch goes before the values that it frees, in whichever order they were typed.
            edits.sort_by_key(|edit| match edit {
                Edit::Set { setting, .. } => setting.has_formula(&object.device),
                _ => false,
            });
            Ok(Edit::Batch { label: "Set parameters".into(), edits })
        };
        self.target.change(&self.object, |project, object| batch(&project[object])).map(drop)
    }
}

fn edit(object: &Object, key: &str, text: &str) -> anyhow::Result<Edit> {
    if key.eq_ignore_ascii_case("name") {
        return Ok(Edit::RenameObject { object: object.id, name: text.into() });
    }
    let setting = Setting::find(&object.device, key).map_err(|cause| anyhow!("{}: {cause}", object.name))?;
    Ok(Edit::Set { object: object.id, setting, text: text.into() })
}

pub(super) fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("expected KEY=VALUE, in quotes if it holds a space")?;
    Ok((key.trim().into(), value.into()))
}
