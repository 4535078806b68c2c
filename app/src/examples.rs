//! The example projects that come with Ferrule.

use anyhow::Context;
use ferrule_project_format::{Edit, MANIFEST, Project, is_source};
use ferrule_translation::{phrase, tr};
use include_dir::{Dir, include_dir};

/// Every example.
pub const EXAMPLES: &[Example] = &[Example {
    name: "pump-station",
    title: phrase!("Pump station"),
    summary: phrase!("A tank with a level transmitter, two pumps that take turns, and dry-run protection"),
}];

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/../assets/examples");

/// A project to start from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Example {
    /// What `ferrule new --example` takes, and a good name for its folder.
    pub name: &'static str,
    /// In English, like the summary: show both through [`ferrule_translation::translate`].
    pub title: &'static str,
    /// What it shows, in one line.
    pub summary: &'static str,
}

impl Example {
    /// The example of this name, in any letter case.
    pub fn named(name: &str) -> anyhow::Result<&'static Self> {
        EXAMPLES.iter().find(|example| example.name.eq_ignore_ascii_case(name)).with_context(|| {
            let names: Vec<&str> = EXAMPLES.iter().map(|example| example.name).collect();
            tr!("there is no example '{name}'; Ferrule has {}", names.join(", "))
        })
    }

    /// A copy of it, for [`ferrule_project_format::Document::create`] to save.
    pub fn project(&self) -> anyhow::Result<Project> {
        let incomplete = || tr!("the example {} is incomplete", self.name);
        let manifest = FILES.get_file(format!("{}/{MANIFEST}", self.name)).with_context(incomplete)?;
        let mut project = Project::from_manifest(&String::from_utf8_lossy(manifest.contents()))?;
        let sources = FILES.get_dir(format!("{}/src", self.name)).with_context(incomplete)?.files();
        for file in sources.filter(|file| is_source(file.path())) {
            let path = format!("src/{}", file.path().file_name().with_context(incomplete)?.display());
            project.apply(&Edit::AddFile { path, text: String::from_utf8_lossy(file.contents()).into_owned() })?;
        }
        Ok(project)
    }
}
