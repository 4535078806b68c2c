//! The menu bar and the toolbar.

use egui::{Button, MenuBar, RichText, ThemePreference, Ui, vec2};
use ferrule_editors::theme::{self, icon, signal};
use ferrule_runtime_link::State;
use ferrule_translation::Language;

use super::Ide;
use super::action::Action::{self, *};
use super::shell::sentence;

/// Each menu's groups of entries.
const MENUS: &[(&str, &[&[Action]])] = &[
    (
        "File",
        &[
            &[NewProject, NewController, OpenProject, OpenRecording, ImportCode],
            &[Save, SaveCopy],
            &[ShowHistory, CompareWithSaved, CompareProjects],
            &[ProjectInformation, ExportDocument, ExportIoList, ExportBom],
            &[CloseTab, CloseProject, Quit],
        ],
    ),
    (
        "Edit",
        &[
            &[Undo, Redo],
            &[Find, Replace, FindNext, FindPrevious, FindInProject],
            &[NewSource, NewFolder, NewSharedFolder, NewLibrary],
            &[NewDescription],
        ],
    ),
    (
        "Code",
        &[
            &[Complete, ShowParameters, ShowDeclaration],
            &[Declare, Rename, ToggleComment, Format],
            &[ToggleFold, FoldAll, UnfoldAll],
            &[DeclarationTable, SplitEditor],
        ],
    ),
    ("Go", &[&[NavigateBack, NavigateForward], &[GoToDefinition, CrossReference, CallTree], &[GoToLine, GoToBracket]]),
    (
        "View",
        &[
            &[ShowDevices, ShowMessages, ShowWatch, ShowForces, ShowField, ShowTests],
            &[ShowOutline, ShowLibraries],
            &[ShowTasks, ShowTrace, ShowRecorder],
            &[ShowBreakpoints, ShowCallStack, ShowControllerLog],
            &[ResetLayout],
        ],
    ),
    ("Build", &[&[Build, NextMessage], &[RunTests]]),
    (
        "Online",
        &[
            &[Simulate],
            &[LogIn, LogOut],
            &[OnlineChange, Download, GoBack, CreateBoot],
            &[ResetWarm, ResetCold, ResetOrigin],
            &[SaveRetained, RestoreRetained],
            &[SwitchToRun, SwitchToStop],
            &[DebugMode, LockedMode, OperationalMode],
        ],
    ),
    (
        "Debug",
        &[
            &[Start, Stop, SingleScan],
            &[ToggleBreakpoint, EnableBreakpoint, EditBreakpoint, BreakOnChange, RemoveBreakpoints],
            &[StepOver, StepInto, StepOut, RunToCursor],
            &[ShowExecutedLines],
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
    pub(super) fn menu_bar(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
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
                        theme_entries(ui, &mut self.shell.preferences);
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
        if action == ShowExecutedLines && self.bench.as_ref().is_some_and(|bench| bench.debugging.shows_lines) {
            return "Hide the lines that ran";
        }
        let is_halted = self.bench.as_ref().is_some_and(|bench| bench.state() == Some(State::Breakpoint));
        if action == Start && is_halted { "Continue" } else { action.label() }
    }

    fn menu_entry(&self, ui: &mut Ui, action: Action) -> bool {
        entry(ui, action, self.label_of(action), self.can(action), self.obstacle(action))
    }

    /// Why the controller would refuse an action.
    pub(super) fn obstacle(&self, action: Action) -> Option<String> {
        self.bench.as_ref()?.obstacle(action)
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
        let excuse = self.obstacle(action).map_or(tip.clone(), |cause| format!("{tip}\n{}.", sentence(&cause)));
        response.on_hover_text(&tip).on_disabled_hover_text(excuse).clicked()
    }
}

/// An entry of a menu, which explains an obstacle under the pointer. Returns whether it was chosen.
pub fn entry(ui: &mut Ui, action: Action, label: &str, is_enabled: bool, obstacle: Option<String>) -> bool {
    let keys = action.shortcut().map(|keys| ui.format_shortcut(&keys)).unwrap_or_default();
    let button = Button::new((action.icon(), label)).shortcut_text(keys);
    let response = ui.add_enabled(is_enabled, button).accessible_name(format!("Menu: {label}"));
    obstacle.iter().fold(response, |response, cause| response.on_disabled_hover_text(sentence(cause))).clicked()
}

fn theme_entries(ui: &mut Ui, preferences: &mut super::Preferences) {
    ui.separator();
    let current = ui.options(|options| options.theme_preference);
    for (theme, label) in [
        (ThemePreference::Light, "Light theme"),
        (ThemePreference::Dark, "Dark theme"),
        (ThemePreference::System, "Theme of the system"),
    ] {
        let mark = if theme == current { icon::CHOSEN } else { icon::NOT_CHOSEN };
        if ui.button((mark, label)).accessible_name(label).clicked() {
            preferences.theme = Some(theme);
            preferences.apply_look(ui);
        }
    }
    ui.separator();
    for language in Language::ALL.map(Some).into_iter().chain([None]) {
        let mark = if language == preferences.chosen_language() { icon::CHOSEN } else { icon::NOT_CHOSEN };
        let label = language.map_or("Language of the system", Language::name);
        if ui.button((mark, label)).accessible_name(label).clicked() {
            preferences.language = language.map(|language| language.code().into());
            ui.request_repaint();
        }
    }
}
