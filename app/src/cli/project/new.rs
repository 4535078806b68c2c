//! `ferrule new`.

use std::path::PathBuf;

use ferrule_device_catalog::Catalog;
use ferrule_project_format::{Document, Project};

use super::controllers::Choices;
use crate::examples::Example;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  ferrule new plant\n  ferrule new demo --example pump-station")]
pub struct New {
    /// The project's folder. No file in it is overwritten
    dir: PathBuf,
    /// The controller: a CPU that `ferrule models --search controller` lists, or "Data Server", which has no bus
    #[arg(long, value_name = "MODEL", default_value = Catalog::DEFAULT_CONTROLLER)]
    cpu: String,
    /// Start from an example: pump-station
    #[arg(long, value_name = "NAME", conflicts_with_all = ["bus", "not_expandable"])]
    example: Option<String>,
    #[command(flatten)]
    choices: Choices,
}

impl New {
    pub fn run(self) -> anyhow::Result<()> {
        anyhow::ensure!(!self.dir.is_file(), "{} is a file, but a project is a folder", self.dir.display());
        let mut project = Project::new_with(&self.choices.setup(&self.cpu))?;
        if let Some(name) = &self.example {
            let model = |project: &Project| project[project.active_controller()].device.model.clone();
            let example = Example::named(name)?.project()?;
            anyhow::ensure!(
                model(&example) == model(&project),
                "the example {name} needs --cpu \"{}\"",
                model(&example)
            );
            project = example;
        }
        Document::create(&self.dir, project)?;
        super::tell(format_args!("Made the project {}", self.dir.display()));
        Ok(())
    }
}
