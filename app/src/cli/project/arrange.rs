//! `ferrule move`, `copy`, `update`, `assemble` and `describe`.

use std::path::PathBuf;

use anyhow::bail;
use ferrule_project_format::{Document, Edit, Focus};

use super::{Place, Target, counted, print, tell};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  ferrule move plant AI1 Crate1\n  ferrule move plant AI1 Crate0 --at 3")]
pub struct Move {
    #[command(flatten)]
    target: Target,
    /// The object's name
    object: String,
    /// The object that will hold it
    parent: String,
    #[command(flatten)]
    place: Place,
}

impl Move {
    pub fn run(self) -> anyhow::Result<()> {
        let moved = self.target.change(&self.object, |project, object| {
            let parent = project.find(project.controller_of(object), &self.parent)?;
            Ok(Edit::MoveObject { object, parent, index: self.place.index().unwrap_or(Edit::USUAL_PLACE) })
        });
        moved.map(drop)
    }
}

#[derive(clap::Args)]
#[command(after_help = "Prints the copy's name. It keeps only those variables and pinned addresses that are free.

Examples:
  ferrule copy plant Crate1
  ferrule copy plant AI1 Crate0 --to-controller Pumps")]
pub struct Copy {
    #[command(flatten)]
    target: Target,
    /// The object's name
    object: String,
    /// The object that will hold the copy [default: the one that holds the original]
    parent: Option<String>,
    /// The controller in which PARENT is [default: the original's]
    #[arg(long, value_name = "NAME", requires = "parent")]
    to_controller: Option<String>,
    #[command(flatten)]
    place: Place,
}

impl Copy {
    pub fn run(self) -> anyhow::Result<()> {
        let copied = self.target.change(&self.object, |project, object| {
            let own = project.controller_of(object);
            let controller = self.to_controller.as_deref().map_or(Ok(own), |name| project.controller(Some(name)))?;
            let parent = self.parent.as_ref().map(|name| project.find(controller, name)).transpose()?;
            let parent = parent.or(project[object].parent);
            Ok(Edit::Paste { parent, index: self.place.index(), text: project.copy(&[object]) })
        });
        copied.and_then(print_name)
    }
}

#[derive(clap::Args)]
#[command(
    after_help = r#"What does not fit the new model is listed, and nothing changes unless --accept-losses is given.

Examples:
  ferrule update plant AI1 "R500 AI 16 011"
  ferrule update plant Bus RegulBus --accept-losses"#
)]
pub struct Update {
    #[command(flatten)]
    target: Target,
    /// The object's name
    object: String,
    /// Its new model
    model: String,
    /// Go on even if settings, mappings or objects are lost
    #[arg(long)]
    accept_losses: bool,
}

impl Update {
    pub fn run(self) -> anyhow::Result<()> {
        let mut losses = Vec::new();
        self.target.change(&self.object, |project, object| {
            losses = project.losses(object, &self.model)?;
            if !losses.is_empty() && !self.accept_losses {
                let (count, list) = (counted(losses.len(), "thing"), losses.join("\n  "));
                bail!("{count} would be lost or changed, so nothing was done; --accept-losses goes on\n  {list}");
            }
            Ok(Edit::UpdateDevice { object, model: self.model.clone() })
        })?;
        losses.iter().for_each(tell);
        Ok(())
    }
}

#[derive(clap::Args)]
#[command(after_help = "Adds the other modules beside it, and prints the assembly's name.

Examples:
  ferrule assemble plant AI1 --size 3
  ferrule set plant Assembly1 name=Level analog_vote=median
  ferrule set plant Level modules=AI1,AI2,AI7")]
pub struct Assemble {
    #[command(flatten)]
    target: Target,
    /// The module, whose parameters and mappings the assembly takes over
    module: String,
    /// The number of modules
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(2..=3))]
    size: u8,
}

impl Assemble {
    pub fn run(self) -> anyhow::Result<()> {
        let edit = |_: &_, module| Ok(Edit::MakeAssembly { module, size: self.size.into() });
        self.target.change(&self.module, edit).and_then(print_name)
    }
}

#[derive(clap::Args)]
#[command(after_help = "Prints the models that it adds. The file is copied to the project's folder `devices`.")]
pub struct Describe {
    /// The project's folder
    project: PathBuf,
    /// A TOML file that describes one or more models
    file: PathBuf,
}

impl Describe {
    pub fn run(self) -> anyhow::Result<()> {
        let models = Document::open(&self.project)?.add_description(&self.file)?;
        if models.is_empty() {
            tell("The project already has all models of that file");
        }
        print(models.iter().map(|model| format!("{model}\n")).collect::<String>())
    }
}

/// Prints the name of the object that an edit has made.
pub(super) fn print_name((document, focus): (Document, Option<Focus>)) -> anyhow::Result<()> {
    let Some(Focus::Object(added)) = focus else { return Ok(()) };
    print(format!("{}\n", document.project()[added].name))
}
