//! Going from one place in the project to another.

use ferrule_editors::Target;
use ferrule_editors::theme::icon;

use super::Workbench;

/// Something that can be opened by its name.
pub struct Named {
    pub name: String,
    pub detail: String,
    pub icon: &'static str,
    pub target: Target,
}

impl Workbench {
    /// The files, objects, POUs, types and global variables of the project.
    pub fn everything_by_name(&self) -> Vec<Named> {
        let file = |(path, _): (&str, &str)| Named {
            name: path.rsplit('/').next().unwrap_or(path).into(),
            detail: path.into(),
            icon: icon::SOURCE,
            target: Target::Source(path.into(), None),
        };
        self.document.project().sources().map(file).collect()
    }
}
