//! `ferrule controller`.

use std::path::PathBuf;

use ferrule_project_format::{Document, Edit, Setup};

use super::arrange::print_name;
use super::{Target, print};

#[derive(clap::Subcommand)]
pub enum Controllers {
    /// List a project's controllers with their source folders; * marks the active one
    List {
        /// The project's folder
        project: PathBuf,
    },
    /// Add a controller, with a source folder of its own, and print its name
    #[command(after_help = "Example:\n  ferrule controller add plant \"R200 CU 00 041\" --name Pumps")]
    Add {
        /// The project's folder
        project: PathBuf,
        /// Its CPU; `ferrule models --search controller` lists them
        model: String,
        /// Its name [default: the next free one]
        #[arg(long)]
        name: Option<String>,
        #[command(flatten)]
        choices: Choices,
    },
    /// Choose the controller that commands work on unless --controller names another
    Activate {
        /// The project's folder
        project: PathBuf,
        /// The controller's name
        name: String,
    },
    /// Set a controller's source folders. A folder that several controllers name is code that they share
    #[command(after_help = "Example:\n  ferrule controller sources plant PLC src shared")]
    Sources {
        /// The project's folder
        project: PathBuf,
        /// The controller's name
        name: String,
        /// Paths from the project's folder, the controller's own first
        #[arg(required = true)]
        folders: Vec<String>,
    },
}

/// What can be chosen for a new controller besides its CPU.
#[derive(clap::Args)]
pub struct Choices {
    /// The kind of bus: "RegulBus OS" or "RegulBus" [default: "RegulBus OS"]
    #[arg(long, value_name = "MODEL")]
    bus: Option<String>,
    /// An R500 controller of one crate, to which no other can be connected
    #[arg(long)]
    not_expandable: bool,
}

impl Choices {
    pub fn setup(&self, model: &str) -> Setup {
        Setup { bus: self.bus.clone(), expandable: !self.not_expandable, ..Setup::new(model) }
    }
}

impl Controllers {
    pub fn run(self) -> anyhow::Result<()> {
        let named = |project, name: &str| Target { project, controller: Some(name.into()) };
        match self {
            Self::List { project } => list(&Document::open(&project)?),
            Self::Add { project, model, name, choices } => {
                let edit = Edit::AddController(Setup { name, ..choices.setup(&model) });
                Target { project, controller: None }.change_project(|_| Ok(edit.clone())).and_then(print_name)
            }
            Self::Activate { project, name } => {
                named(project, &name).change(&name, |_, id| Ok(Edit::SetActive(id))).map(drop)
            }
            Self::Sources { project, name, folders } => {
                let edit = |_: &_, controller| Ok(Edit::SetSourceFolders { controller, folders: folders.clone() });
                named(project, &name).change(&name, edit).map(drop)
            }
        }
    }
}

fn list(document: &Document) -> anyhow::Result<()> {
    let project = document.project();
    let lines = project.controllers().iter().map(|id| {
        let (mark, controller) = (if *id == project.active_controller() { '*' } else { ' ' }, &project[*id]);
        format!("{mark} {} ({}): {}\n", controller.name, controller.device.model, controller.source_folders.join(", "))
    });
    print(lines.collect::<String>())
}
