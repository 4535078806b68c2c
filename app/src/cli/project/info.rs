//! `ferrule info`.

use std::path::PathBuf;

use anyhow::Context;
use ferrule_project_format::{Document, Edit, Information};
use serde_json::Value as Json;

use super::change::assignment;
use super::{Target, print};

#[derive(clap::Args)]
#[command(after_help = r#"Without assignments, prints the information as one JSON object.

Examples:
  ferrule info plant "title=Pump station 3" "author=A. Petrova" version=1.2
  ferrule info plant description=      clears the description"#)]
pub struct Info {
    /// The project's folder
    project: PathBuf,
    /// title, author, version or description, and its text
    #[arg(value_name = "KEY=VALUE", value_parser = assignment)]
    assignments: Vec<(String, String)>,
}

impl Info {
    pub fn run(self) -> anyhow::Result<()> {
        if self.assignments.is_empty() {
            let document = Document::open(&self.project)?;
            return print(format!("{:#}\n", Json::from_iter(document.project().information().entries())));
        }
        let changed = Target { project: self.project, controller: None }.change_project(|project| {
            let mut information = project.information().clone();
            for (key, text) in &self.assignments {
                let unknown = || format!("a project has no '{key}'; it has {}", Information::KEYS.join(", "));
                information.field(key).with_context(unknown)?.clone_from(text);
            }
            Ok(Edit::SetInformation(information))
        });
        changed.map(drop)
    }
}
