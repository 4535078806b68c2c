//! Where the IDE and the command line keep the certificates that the user has trusted.

use anyhow::{Context, Result};
use directories::ProjectDirs;
use ferrule_runtime_link::KnownControllers;
use ferrule_translation::tr;

/// The list in the user's configuration folder.
pub fn known_controllers() -> Result<KnownControllers> {
    let folders =
        ProjectDirs::from("", "", "Ferrule").context(tr!("there is no home folder for trusted certificates"))?;
    Ok(KnownControllers { path: folders.config_dir().join("known_controllers") })
}
