//! `ferrule get` and `tree`.

use ferrule_project_format::{Document, Setting, to_json};

use super::{Target, print};

#[derive(clap::Args)]
#[command(after_help = "The keys are those that `ferrule set` takes. A channel that is not mapped has no `io.` key.

Example:
  ferrule get plant Bus")]
pub struct Get {
    #[command(flatten)]
    target: Target,
    /// The object's name; `ferrule tree` lists them
    object: String,
}

impl Get {
    pub fn run(self) -> anyhow::Result<()> {
        let (document, id) = self.target.open(&self.object)?;
        let (project, object) = (document.project(), &document.project()[id]);
        let mut json = serde_json::Map::new();
        json.insert("name".into(), object.name.as_str().into());
        json.insert("model".into(), object.device.model.as_str().into());
        let is_shown = |setting: &Setting| !matches!(setting, Setting::Mapping { .. }) || object.is_changed(*setting);
        for setting in Setting::all(&object.device).filter(is_shown) {
            json.insert(setting.key(&object.device), to_json(&project.value(id, setting)));
        }
        let address = project.get(id, "address").and_then(|address| u8::try_from(address.as_integer()?).ok());
        if let Some((frame, address)) = object.device.frame.as_ref().zip(address) {
            json.insert("address_switch".into(), frame.switch.setting(address).into());
        }
        if let Some(assembly) = project.assembly_of(id) {
            json.insert("assembly".into(), project[assembly].name.as_str().into());
        }
        print(format!("{:#}\n", serde_json::Value::Object(json)))
    }
}

#[derive(clap::Args)]
pub struct Tree {
    #[command(flatten)]
    target: Target,
}

impl Tree {
    pub fn run(self) -> anyhow::Result<()> {
        let document = Document::open(&self.target.project)?;
        let project = document.project();
        let objects = project.subtree(project.controller(self.target.controller.as_deref())?);
        let lines = objects.map(|object| {
            let indent = "  ".repeat(project.ancestry(object.id).count() - 1);
            let mark = if object.is_changed(Setting::Disabled) { ", disabled" } else { "" };
            format!("{indent}{} ({}){mark}\n", object.name, object.device.model)
        });
        print(lines.collect::<String>())
    }
}
