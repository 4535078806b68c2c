//! The user's own settings, which hold for every project.

use std::path::PathBuf;

use egui::ThemePreference;
use ferrule_translation::Language;
use serde::{Deserialize, Serialize};

use super::action::Action;
use super::shortcuts::Shortcuts;

/// The steps of the zoom, in percent.
const ZOOMS: [u16; 13] = [50, 60, 70, 80, 90, 100, 110, 125, 150, 175, 200, 250, 300];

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
    pub shortcuts: Shortcuts,
}

impl Preferences {
    /// The language, unless it is left to the system.
    pub(super) fn chosen_language(&self) -> Option<Language> {
        Language::ALL.into_iter().find(|language| self.language.as_deref() == Some(language.code()))
    }

    /// Carries out an action that chooses a language, a theme or a zoom. Returns whether it is one.
    pub(super) fn choose(&mut self, action: Action, context: &egui::Context) -> bool {
        let zoom = self.zoom_in_force(context);
        match action {
            _ if let Some(theme) = theme_of(action) => self.theme = Some(theme),
            _ if let Some(language) = language_of(action) => self.language = language.map(|it| it.code().into()),
            Action::ZoomIn => self.zoom = ZOOMS.into_iter().find(|step| *step > zoom).or(self.zoom),
            Action::ZoomOut => self.zoom = ZOOMS.into_iter().rfind(|step| *step < zoom).or(self.zoom),
            Action::ResetZoom => self.zoom = Some(100),
            _ => return false,
        }
        self.apply_look(context);
        true
    }

    /// Whether what an action chooses is in force, if it chooses a language or a theme.
    pub(super) fn has_chosen(&self, action: Action, context: &egui::Context) -> Option<bool> {
        let theme = theme_of(action).map(|theme| theme == context.options(|options| options.theme_preference));
        theme.or(language_of(action).map(|language| language == self.chosen_language()))
    }

    pub(super) fn zoom_in_force(&self, context: &egui::Context) -> u16 {
        self.zoom.unwrap_or_else(|| (context.zoom_factor() * 100.0).round() as u16)
    }

    /// Gives the window its theme and its zoom.
    pub(super) fn apply_look(&self, context: &egui::Context) {
        if let Some(theme) = self.theme {
            context.set_theme(theme);
        }
        if let Some(percent) = self.zoom {
            context.set_zoom_factor(f32::from(percent.clamp(ZOOMS[0], ZOOMS[ZOOMS.len() - 1])) / 100.0);
        }
    }
}

fn theme_of(action: Action) -> Option<ThemePreference> {
    match action {
        Action::LightTheme => Some(ThemePreference::Light),
        Action::DarkTheme => Some(ThemePreference::Dark),
        Action::SystemTheme => Some(ThemePreference::System),
        _ => None,
    }
}

fn language_of(action: Action) -> Option<Option<Language>> {
    match action {
        Action::English => Some(Some(Language::English)),
        Action::Russian => Some(Some(Language::Russian)),
        Action::SystemLanguage => Some(None),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Holds the text that eframe would keep in its file.
    struct Stored(String);

    impl eframe::Storage for Stored {
        fn get_string(&self, _key: &str) -> Option<String> {
            Some(self.0.clone())
        }

        fn set_string(&mut self, _key: &str, value: String) {
            self.0 = value;
        }

        fn remove_string(&mut self, _key: &str) {
            self.0.clear();
        }

        fn flush(&mut self) {}
    }

    #[test]
    fn what_an_earlier_version_stored_still_loads_and_the_new_settings_come_back() {
        let mut stored = Stored(r#"(recent:["/plants/a"],address:"127.0.0.1:11750",user:"admin")"#.into());
        let mut preferences: Preferences = eframe::get_value(&stored, eframe::APP_KEY).unwrap();
        assert_eq!((preferences.recent.len(), preferences.user.as_str()), (1, "admin"));

        let context = egui::Context::default();
        for action in [Action::Russian, Action::DarkTheme, Action::ZoomIn] {
            assert!(preferences.choose(action, &context));
        }
        preferences.shortcuts.clear(Action::Save);
        eframe::set_value(&mut stored, eframe::APP_KEY, &preferences);
        assert!(eframe::get_value::<Preferences>(&stored, eframe::APP_KEY) == Some(preferences));
    }
}
