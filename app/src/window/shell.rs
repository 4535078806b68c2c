//! What the window has whether or not a project is open.

use std::path::{Path, PathBuf};

use anyhow::Result;
use ferrule_editors::messages::{Level, Message};

use super::dialog::Dialog;
use super::preferences::Preferences;

const MOST_RECENT: usize = 8;

/// Where the window finds things outside a project.
#[derive(Clone)]
pub struct Environment {
    /// The `ferrule` that runs as the simulator.
    pub binary: PathBuf,
    /// The file of trusted certificates.
    pub known_controllers: PathBuf,
    /// The user's data folder, for what is remembered about each project.
    pub data: PathBuf,
    /// Where new projects are offered a place.
    pub projects: PathBuf,
}

pub struct Shell {
    pub context: egui::Context,
    pub environment: Environment,
    pub preferences: Preferences,
    /// The last is on top.
    pub dialogs: Vec<Dialog>,
    /// Shown beside the menus until it is dismissed or outdated.
    pub notice: Option<Message>,
}

impl Shell {
    pub fn ask(&mut self, dialog: Dialog) {
        self.dialogs.push(dialog);
        self.context.request_repaint();
    }

    pub fn tell(&mut self, level: Level, text: &str) {
        self.notice = Some(Message::new(level, sentence(text)));
        self.context.request_repaint();
    }

    /// Shows the cause of a failure.
    pub fn report(&mut self, result: Result<()>) {
        if let Err(error) = result {
            self.tell(Level::Error, &format!("{error:#}"));
        }
    }

    pub fn remember(&mut self, folder: &Path) {
        let recent = &mut self.preferences.recent;
        recent.retain(|known| known != folder);
        recent.insert(0, folder.to_owned());
        recent.truncate(MOST_RECENT);
    }
}

/// An error's text with a capital, unless it starts with a name or a path.
pub fn sentence(text: &str) -> String {
    let first_word = text.split(' ').next().unwrap_or_default();
    let is_word = first_word.chars().all(char::is_lowercase);
    let mut letters = text.chars();
    letters.next().filter(|_| is_word).map_or(text.into(), |first| first.to_uppercase().chain(letters).collect())
}
