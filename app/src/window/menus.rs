//! The menu bar.

use egui::containers::menu::SubMenuButton;
use egui::{Button, Key, MenuBar, Popup, ScrollArea, Ui};
use ferrule_editors::theme::icon;
use ferrule_editors::widgets;
use ferrule_runtime_link::State;
use ferrule_translation::{phrase, tr};

use super::Ide;
use super::action::Action::{self, *};
use super::action::in_context;
use super::shell::sentence;

const VIEW: &str = phrase!("menu|View");

/// Each menu's groups of entries.
const MENUS: &[(&str, &[&[Action]])] = &[
    (
        phrase!("menu|File"),
        &[
            &[NewProject, NewController, OpenProject, OpenRecording, ImportCode],
            &[Save, SaveCopy],
            &[ShowHistory, CompareWithSaved, CompareProjects],
            &[ProjectInformation, ExportDocument, ExportIoList, ExportBom],
            &[CloseTab, CloseProject, Quit],
        ],
    ),
    (
        phrase!("menu|Edit"),
        &[
            &[Undo, Redo],
            &[Find, Replace, FindNext, FindPrevious, FindInProject],
            &[NewSource, NewFolder, NewSharedFolder, NewLibrary],
            &[NewDescription],
        ],
    ),
    (
        phrase!("menu|Code"),
        &[
            &[Complete, ShowParameters, ShowDeclaration],
            &[Declare, Rename, ToggleComment, Format],
            &[ToggleFold, FoldAll, UnfoldAll],
            &[DeclarationTable, SplitEditor],
        ],
    ),
    (
        phrase!("menu|Go"),
        &[
            &[OpenByName, CommandPalette],
            &[NavigateBack, NavigateForward],
            &[GoToDefinition, CrossReference, CallTree],
            &[GoToLine, GoToBracket],
            &[NextTab, PreviousTab, GoToEditor, NextPanel, PreviousPanel, GoToMenu],
        ],
    ),
    (
        VIEW,
        &[
            &[ShowDevices, ShowMessages, ShowWatch, ShowForces, ShowField, ShowTests],
            &[ShowOutline, ShowLibraries],
            &[ShowTasks, ShowTrace, ShowRecorder],
            &[ShowBreakpoints, ShowCallStack, ShowControllerLog],
            &[MoveTabAside, ClosePanel, ResetLayout],
        ],
    ),
    (phrase!("menu|Build"), &[&[Build, NextMessage], &[RunTests]]),
    (
        phrase!("menu|Online"),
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
        phrase!("menu|Debug"),
        &[
            &[Start, Stop, SingleScan],
            &[ToggleBreakpoint, EnableBreakpoint, EditBreakpoint, BreakOnChange, RemoveBreakpoints],
            &[StepOver, StepInto, StepOut, RunToCursor],
            &[ShowExecutedLines],
            &[WriteValues, ForceValues, ReleaseForces, ShowPrepared, ClearPrepared],
            &[ScrollBack, PreviousScan, NextScan],
        ],
    ),
    (phrase!("menu|Help"), &[&[Help, EditShortcuts], &[About]]),
];

/// The submenus that end the View menu.
const LOOKS: [(&str, &str, [Action; 3]); 3] = [
    (icon::LANGUAGE, phrase!("menu|Language"), [English, Russian, SystemLanguage]),
    (icon::THEME, phrase!("menu|Theme"), [LightTheme, DarkTheme, SystemTheme]),
    (icon::ZOOM_IN, phrase!("menu|Zoom"), [ZoomIn, ZoomOut, ResetZoom]),
];

/// The state of the menu bar.
#[derive(Default)]
pub struct Menus {
    pub is_open: bool,
    /// Where the last title ends.
    pub right: f32,
    /// The menu that a key has asked for.
    wanted: Option<usize>,
}

impl Menus {
    pub fn open_first(&mut self) {
        self.wanted = Some(0);
    }
}

impl Ide {
    pub(super) fn menu_bar(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let wanted = self.menus.wanted.take();
        self.menus.is_open = wanted.is_some();
        MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 6.0;
            for (index, (title, groups)) in MENUS.iter().enumerate() {
                let menu = ui.menu_button(in_context(title), |ui| self.menu(ui, groups, *title == VIEW, actions));
                self.menus.is_open |= menu.inner.is_some();
                self.menus.right = menu.response.rect.right();
                if let Some(step) = menu.inner.flatten() {
                    self.menus.wanted = Some((index + MENUS.len()).saturating_add_signed(step) % MENUS.len());
                    ui.request_repaint();
                }
                if wanted == Some(index) {
                    menu.response.request_focus();
                    Popup::open_id(ui, Popup::default_response_id(&menu.response));
                    ui.request_repaint();
                }
            }
        });
    }

    /// Returns the step to a neighbouring menu that an arrow key asks for.
    fn menu(&self, ui: &mut Ui, groups: &[&[Action]], has_looks: bool, actions: &mut Vec<Action>) -> Option<isize> {
        ui.set_min_width(220.0);
        let (mut may_go_left, mut may_go_right) = (true, true);
        // A small or zoomed window has no room for a long menu.
        let room = ui.content_rect().height() - 48.0;
        ScrollArea::vertical().max_height(room).min_scrolled_height(room).show(ui, |ui| {
            for (index, group) in groups.iter().enumerate() {
                if index > 0 {
                    ui.separator();
                }
                actions.extend(group.iter().filter(|action| self.menu_entry(ui, **action)));
            }
            if !has_looks {
                return;
            }
            ui.separator();
            for (mark, title, entries) in LOOKS {
                let title = in_context(title);
                let zoom = entries.contains(&ZoomIn).then(|| self.shell.preferences.zoom_in_force(ui));
                let text = zoom.map_or(title.into(), |percent| format!("{title}: {percent}%"));
                let (button, submenu) = SubMenuButton::new((mark, text))
                    .ui(ui, |ui| actions.extend(entries.iter().filter(|action| self.menu_entry(ui, **action))));
                may_go_left &= submenu.is_none() || button.has_focus();
                may_go_right &= submenu.is_none() && !button.has_focus();
                keep_in_sight(&button.accessible_name(format!("Menu: {title}")));
            }
        });
        let steps = [(Key::ArrowLeft, may_go_left, -1), (Key::ArrowRight, may_go_right, 1)];
        let (.., step) = steps.into_iter().find(|(key, may, _)| *may && ui.input(|input| input.key_pressed(*key)))?;
        widgets::keep_focus(ui);
        Some(step)
    }

    /// An action's label, where it depends on the state.
    pub(super) fn label_of(&self, action: Action) -> &'static str {
        if action == ShowExecutedLines && self.bench.as_ref().is_some_and(|bench| bench.debugging.shows_lines) {
            return tr!("Hide the lines that ran");
        }
        let is_halted = self.bench.as_ref().is_some_and(|bench| bench.state() == Some(State::Breakpoint));
        if action == Start && is_halted { tr!("Continue") } else { action.label() }
    }

    fn menu_entry(&self, ui: &mut Ui, action: Action) -> bool {
        let chosen = self.shell.preferences.has_chosen(action, ui);
        let mark = chosen.map_or(action.icon(), |is_chosen| if is_chosen { icon::CHOSEN } else { icon::NOT_CHOSEN });
        marked_entry(ui, mark, action, self.label_of(action), self.can(action), self.obstacle(action))
    }

    /// Why the controller would refuse an action.
    pub(super) fn obstacle(&self, action: Action) -> Option<String> {
        self.bench.as_ref()?.obstacle(action)
    }
}

/// An entry of a menu, which explains an obstacle under the pointer. Returns whether it was chosen.
pub fn entry(ui: &mut Ui, action: Action, label: &str, is_enabled: bool, obstacle: Option<String>) -> bool {
    marked_entry(ui, action.icon(), action, label, is_enabled, obstacle)
}

fn marked_entry(
    ui: &mut Ui,
    mark: &str,
    action: Action,
    label: &str,
    is_enabled: bool,
    obstacle: Option<String>,
) -> bool {
    let keys = format!("   {}", action.keys());
    let button = Button::new((mark, label)).shortcut_text(keys).wrap_mode(egui::TextWrapMode::Extend);
    let response = ui.add_enabled(is_enabled, button).accessible_name(format!("Menu: {label}"));
    keep_in_sight(&response);
    // Only the pointer closes a menu by itself.
    if response.clicked() {
        ui.close();
    }
    obstacle.iter().fold(response, |response, cause| response.on_disabled_hover_text(sentence(cause))).clicked()
}

fn keep_in_sight(entry: &egui::Response) {
    if entry.has_focus() && !entry.interact_rect.contains_rect(entry.rect) {
        entry.scroll_to_me(None);
    }
}

/// The title of the menu that holds an action.
pub fn home_of(action: Action) -> Option<&'static str> {
    let menu = MENUS.iter().find(|(_, groups)| groups.iter().any(|group| group.contains(&action)));
    let submenu = LOOKS.iter().find(|(.., entries)| entries.contains(&action));
    menu.map(|(title, _)| *title).or(submenu.map(|(_, title, _)| *title)).map(in_context)
}
