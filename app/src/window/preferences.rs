//! The user's own settings, which hold for every project.

use std::path::PathBuf;

use egui::ThemePreference;
use ferrule_translation::Language;
use serde::{Deserialize, Serialize};

/// What is remembered from one start to the next. It never holds a password.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// Project folders, the latest first.
    pub recent: Vec<PathBuf>,
    pub address: String,
    pub user: String,
    /// `en` or `ru`. Without it, the system's.
    pub language: Option<String>,
    /// Without these two, what egui itself has remembered holds.
    pub theme: Option<ThemePreference>,
    /// In percent.
    pub zoom: Option<u16>,
}

impl Preferences {
    /// The language, unless it is left to the system.
    pub(super) fn chosen_language(&self) -> Option<Language> {
        Language::ALL.into_iter().find(|language| self.language.as_deref() == Some(language.code()))
    }

    /// Gives the window its theme and its zoom.
    pub(super) fn apply_look(&self, context: &egui::Context) {
        if let Some(theme) = self.theme {
            context.set_theme(theme);
        }
        if let Some(percent) = self.zoom {
            context.set_zoom_factor(f32::from(percent.clamp(50, 300)) / 100.0);
        }
    }
}
