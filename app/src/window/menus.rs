//! The menu bar and the toolbar.

use egui::{Button, MenuBar, RichText, ThemePreference, Ui, vec2};
use ferrule_editors::theme::{self, icon, signal};
use ferrule_runtime_link::State;

use super::Ide;
use super::action::Action::{self, *};

/// Each menu's groups of entries.
const MENUS: &[(&str, &[&[Action]])] = &[
    (
        "File",
        &[
            &[NewProject, NewController, OpenProject, OpenRecording, ImportCode],
            &[Save, SaveCopy],
            &[ExportIoList, ExportBom],
            &[CloseTab, CloseProject, Quit],
        ],
    ),
    ("Edit", &[&[Undo, Redo], &[NewSource, NewSharedFolder, NewLibrary], &[NewDescription]]),
    (
        "View",
        &[
            &[ShowDevices, ShowMessages, ShowWatch, ShowForces, ShowField, ShowTests],
            &[ShowTasks, ShowTrace, ShowRecorder],
            &[ResetLayout],
        ],
    ),
    ("Build", &[&[Build, NextMessage], &[RunTests]]),
    ("Online", &[&[Simulate], &[LogIn, LogOut], &[Download], &[ResetWarm, ResetCold]]),
    (
        "Debug",
        &[
            &[Start, Stop],
            &[ToggleBreakpoint, RemoveBreakpoints],
            &[StepOver, StepInto, StepOut],
            &[WriteValues, ForceValues, ReleaseForces, ShowPrepared, ClearPrepared],
            &[ScrollBack, PreviousScan, NextScan],
        ],
    ),
    ("Help", &[&[About]]),
];

const TOOLBAR: &[&[Action]] = &[
    &[Save, Undo, Redo],
    &[Build, Simulate],
    &[LogIn, Download, LogOut],
    &[Start, Stop],
    &[StepOver, StepInto, StepOut],
    &[WriteValues, ForceValues, ReleaseForces],
];

impl Ide {
    pub(super) fn menu_bar(&self, ui: &mut Ui, actions: &mut Vec<Action>) {
        MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 6.0;
            for (title, groups) in MENUS {
                ui.menu_button(*title, |ui| {
                    ui.set_min_width(220.0);
                    for (index, group) in groups.iter().enumerate() {
                        if index > 0 {
                            ui.separator();
                        }
                        actions.extend(group.iter().filter(|action| self.menu_entry(ui, **action)));
                    }
                    if *title == "View" {
                        theme_entries(ui);
                    }
                });
            }
        });
    }

    pub(super) fn toolbar(&self, ui: &mut Ui, actions: &mut Vec<Action>) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (index, group) in TOOLBAR.iter().enumerate() {
                if index > 0 {
                    ui.add(egui::Separator::default().spacing(12.0));
                }
                actions.extend(group.iter().filter(|action| self.tool(ui, **action)));
            }
        });
    }

    fn label_of(&self, action: Action) -> &'static str {
        let is_halted = self.bench.as_ref().is_some_and(|bench| bench.state() == Some(State::Breakpoint));
        if action == Start && is_halted { "Continue" } else { action.label() }
    }

    fn menu_entry(&self, ui: &mut Ui, action: Action) -> bool {
        let keys = action.shortcut().map(|keys| ui.format_shortcut(&keys)).unwrap_or_default();
        let button = Button::new((action.icon(), self.label_of(action))).shortcut_text(keys);
        ui.add_enabled(self.can(action), button).accessible_name(format!("Menu: {}", self.label_of(action))).clicked()
    }

    fn tool(&self, ui: &mut Ui, action: Action) -> bool {
        let (label, palette) = (self.label_of(action).trim_end_matches('…'), theme::palette(ui));
        let color = match action {
            Simulate => signal::TEXT,
            Start => palette.good,
            Stop => palette.error,
            _ => palette.text,
        };
        let icon = RichText::new(action.icon()).size(15.0).color(color);
        let button = match action {
            Simulate => Button::new((icon, RichText::new(label).color(color))).fill(signal::PRIMARY),
            Save | Undo | Redo | StepOver | StepInto | StepOut => Button::new(icon).frame_when_inactive(false),
            WriteValues | ForceValues | ReleaseForces => {
                Button::new((icon, label.split(' ').next().unwrap_or(label))).frame_when_inactive(false)
            }
            _ => Button::new((icon, label)).frame_when_inactive(false),
        };
        let width = if action == Start { 90.0 } else { 28.0 };
        let tip = action.shortcut().map_or(label.into(), |keys| format!("{label} ({})", ui.format_shortcut(&keys)));
        let response = ui.add_enabled(self.can(action), button.min_size(vec2(width, 26.0))).accessible_name(label);
        response.on_hover_text(&tip).on_disabled_hover_text(&tip).clicked()
    }
}

fn theme_entries(ui: &mut Ui) {
    ui.separator();
    let current = ui.options(|options| options.theme_preference);
    for (theme, label) in [
        (ThemePreference::Light, "Light theme"),
        (ThemePreference::Dark, "Dark theme"),
        (ThemePreference::System, "Theme of the system"),
    ] {
        let mark = if theme == current { icon::CHOSEN } else { icon::NOT_CHOSEN };
        if ui.button((mark, label)).accessible_name(label).clicked() {
            ui.set_theme(theme);
        }
    }
}
