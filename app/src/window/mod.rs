//! The IDE's window: menus, docking, dialogs, and everything that touches files or the link.

mod action;
mod code_import;
mod controller_bar;
mod dialog;
mod focus;
mod help;
mod ide;
mod job;
mod link;
mod menus;
mod palette;
mod paths;
mod preferences;
mod project_store;
mod projects;
mod quoted;
mod redial;
mod shell;
mod shortcut_dialog;
mod shortcuts;
mod start_page;
mod status_bar;
mod status_item;
mod toolbar;
mod wizard;
mod workbench;

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};
use ferrule_translation::{Language, tr};

pub use ide::Ide;
pub use preferences::Preferences;
pub use shell::Environment;

use crate::known_controllers::known_controllers;

/// Opens the IDE and returns when it closes.
pub fn open(project: Option<PathBuf>) -> Result<()> {
    let folders = directories::ProjectDirs::from("", "", "Ferrule").context(tr!("there is no home folder"))?;
    let environment = Environment {
        data: folders.data_dir().into(),
        binary: std::env::current_exe().context(tr!("cannot find Ferrule's own program"))?,
        known_controllers: known_controllers()?.path,
        projects: std::env::home_dir().unwrap_or_default().join("Ferrule"),
    };
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("ferrule")
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([900.0, 520.0])
        .with_drag_and_drop(true);
    let create = |creation: &eframe::CreationContext| {
        let stored: Preferences =
            creation.storage.and_then(|storage| eframe::get_value(storage, eframe::APP_KEY)).unwrap_or_default();
        let mut ide = Ide::new(&creation.egui_ctx, environment, stored.clone());
        ide.set_system_language(system_language());
        project.iter().for_each(|path| ide.open_project(path));
        Ok(Box::new(Desktop { ide, stored }) as Box<dyn eframe::App>)
    };
    eframe::run_native("Ferrule", eframe::NativeOptions { viewport, ..Default::default() }, Box::new(create)).map_err(
        |error| anyhow!(tr!("cannot open a window: {error}; `ferrule --help` lists the commands that need none")),
    )
}

fn system_language() -> Language {
    crate::cli::requested_language()
        .or_else(|| Some(Language::of_locale(&sys_locale::get_locale()?)))
        .unwrap_or_default()
}

/// The IDE in a window of the desktop.
struct Desktop {
    ide: Ide,
    stored: Preferences,
}

impl eframe::App for Desktop {
    // This also runs while the window is minimised, when it can still be asked to close.
    fn logic(&mut self, _context: &egui::Context, _frame: &mut eframe::Frame) {
        self.ide.guard_closing();
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut eframe::Frame) {
        fit_screen(ui);
        self.ide.show(ui);
        // At once, so that the recent projects are there after a crash too.
        if let Some(storage) = frame.storage_mut().filter(|_| self.stored != self.ide.shell.preferences) {
            self.stored = self.ide.shell.preferences.clone();
            eframe::set_value(storage, eframe::APP_KEY, &self.stored);
            storage.flush();
        }
    }
}

/// On a small screen the title bar would push the status bar out of sight. Some window managers ignore a request
/// to maximise until the window is on show, which takes a frame.
fn fit_screen(context: &egui::Context) {
    let (window, screen) = context.input(|input| (input.viewport().outer_rect, input.viewport().monitor_size));
    match context.cumulative_frame_nr() {
        0..3 => context.request_repaint(),
        3 if window.zip(screen).is_some_and(|(window, screen)| window.height() >= screen.y) => {
            context.send_viewport_cmd(egui::ViewportCommand::Maximized(true));
        }
        _ => {}
    }
}
