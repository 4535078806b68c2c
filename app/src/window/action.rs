//! What the menus, the toolbar and the keys can do.

use egui::{Key, KeyboardShortcut, Modifiers};
use ferrule_editors::theme::icon;
use ferrule_translation::{Language, phrase, translate};

use super::shortcuts::{self, Chord};

macro_rules! actions {
    ($($name:ident: $label:expr, $icon:expr $(, $first:ident $(| $second:ident)? + $key:ident)*;)*) => {
        /// One command of the window.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Action { $($name,)* }

        impl Action {
            pub(super) const ALL: &[Self] = &[$(Self::$name,)*];

            /// What the preferences know it by.
            pub(super) fn name(self) -> &'static str {
                match self { $(Self::$name => stringify!($name),)* }
            }

            fn phrase(self) -> &'static str {
                match self { $(Self::$name => $label,)* }
            }

            pub fn icon(self) -> &'static str {
                match self { $(Self::$name => $icon,)* }
            }

            /// Its keys until the user changes them. Menus show the first.
            pub(super) fn default_chords(self) -> Vec<Chord> {
                match self {
                    $(Self::$name => vec![$(Chord::new(Modifiers::$first $(| Modifiers::$second)?, Key::$key)),*],)*
                }
            }
        }
    };
}

// The keys are those of CODESYS, where it has the command.
actions! {
    NewProject: phrase!("New project…"), icon::NEW, COMMAND + N;
    NewController: phrase!("New controller…"), icon::CONTROLLER;
    OpenProject: phrase!("Open project…"), icon::OPEN, COMMAND + O;
    OpenRecording: phrase!("Open recording…"), icon::RECORDER;
    ImportCode: phrase!("Import code…"), icon::IMPORT;
    Save: phrase!("Save"), icon::SAVE, COMMAND + S;
    SaveCopy: phrase!("Save a copy…"), icon::SAVE;
    ExportIoList: phrase!("Export I/O list…"), icon::PRINT;
    ExportBom: phrase!("Export bill of materials…"), icon::PRINT;
    ExportDocument: phrase!("Export the project as a document…"), icon::PRINT;
    ProjectInformation: phrase!("Project information…"), icon::INFO;
    CompareProjects: phrase!("Compare with another project…"), icon::COMPARE;
    CompareWithSaved: phrase!("Show unsaved changes"), icon::COMPARE;
    ShowHistory: phrase!("Local history"), icon::RECENT;
    CloseProject: phrase!("Close project"), icon::HOME;
    Quit: phrase!("Quit"), icon::CLOSE, COMMAND + Q;
    Undo: phrase!("Undo"), icon::UNDO, COMMAND + Z;
    Redo: phrase!("Redo"), icon::REDO, COMMAND + Y, COMMAND | SHIFT + Z;
    Find: phrase!("Find"), icon::SEARCH, COMMAND + F;
    Replace: phrase!("Replace"), icon::REPLACE, COMMAND + H;
    FindNext: phrase!("Find next"), icon::DOWN, NONE + F3;
    FindPrevious: phrase!("Find previous"), icon::UP, SHIFT + F3;
    FindInProject: phrase!("Find in the project"), icon::SEARCH, COMMAND | SHIFT + F;
    Complete: phrase!("Complete the word"), icon::COMPLETE, COMMAND + Space;
    ShowParameters: phrase!("Show the parameters"), icon::INFO, COMMAND | SHIFT + Space;
    ShowDeclaration: phrase!("Show the declaration"), icon::INFO, COMMAND + I;
    Declare: phrase!("Declare variable…"), icon::DECLARE, SHIFT + F2;
    Rename: phrase!("Rename…"), icon::EDIT, NONE + F2;
    ToggleComment: phrase!("Toggle comment"), icon::COMMENT, COMMAND + Slash;
    Format: phrase!("Format the file"), icon::FORMAT, COMMAND | SHIFT + I;
    ToggleFold: phrase!("Fold or unfold"), icon::FOLD, COMMAND + M;
    FoldAll: phrase!("Fold all"), icon::FOLD, COMMAND | SHIFT + M;
    UnfoldAll: phrase!("Unfold all"), icon::UNFOLD, COMMAND | SHIFT + U;
    DeclarationTable: phrase!("Declarations as a table"), icon::TABLE, COMMAND | SHIFT + D;
    SplitEditor: phrase!("Split the editor"), icon::SPLIT, COMMAND + Backslash;
    GoToDefinition: phrase!("Go to definition"), icon::DEFINITION, NONE + F12;
    CrossReference: phrase!("Cross-reference"), icon::REFERENCES, SHIFT + F12;
    CallTree: phrase!("Call tree"), icon::TREE, COMMAND | SHIFT + H;
    GoToLine: phrase!("Go to line…"), icon::LINES_RUN, COMMAND + G;
    GoToBracket: phrase!("Go to the matching bracket"), icon::BRACKETS, COMMAND + B;
    NavigateBack: phrase!("Back"), icon::LEFT, ALT + ArrowLeft;
    NavigateForward: phrase!("Forward"), icon::RIGHT, ALT + ArrowRight;
    ShowOutline: phrase!("Outline"), icon::OUTLINE, COMMAND | SHIFT + O;
    ShowLibraries: phrase!("Library manager"), icon::LIBRARY;
    NewSource: phrase!("New source file…"), icon::SOURCE;
    NewFolder: phrase!("New folder…"), icon::FOLDER;
    NewLibrary: phrase!("Add library…"), icon::LIBRARY;
    NewSharedFolder: phrase!("Add shared folder…"), icon::SHARED;
    NewDescription: phrase!("Add device description…"), icon::DESCRIPTION;
    CloseTab: phrase!("Close tab"), icon::CLOSE, COMMAND + W;
    ShowDevices: phrase!("Devices"), icon::TREE, ALT + Num0;
    ShowMessages: phrase!("Messages"), icon::MESSAGES, ALT + Num2;
    ShowWatch: phrase!("Watch"), icon::WATCH, ALT + Num3;
    ShowForces: phrase!("Forces"), icon::FORCED;
    ShowField: phrase!("Field"), icon::FIELD;
    ShowTests: phrase!("Tests"), icon::TESTS;
    ShowTrace: phrase!("Trace"), icon::TRACE;
    ShowRecorder: phrase!("Recorder"), icon::RECORDER;
    ShowTasks: phrase!("Tasks"), icon::TASK;
    ShowBreakpoints: phrase!("Breakpoints"), icon::BREAKPOINT;
    ShowCallStack: phrase!("Call stack"), icon::CALL_STACK;
    ShowControllerLog: phrase!("Controller log"), icon::LOG;
    ResetLayout: phrase!("Reset layout"), icon::RESET;
    Build: phrase!("Build"), icon::BUILD, NONE + F11;
    NextMessage: phrase!("Next message"), icon::MESSAGES, NONE + F4;
    RunTests: phrase!("Run tests"), icon::TESTS, COMMAND + T;
    Cancel: phrase!("Cancel"), icon::CLOSE;
    Simulate: phrase!("Simulate"), icon::SIMULATE, NONE + F6;
    LogIn: phrase!("Log in…"), icon::CONNECT, ALT + F8;
    Reconnect: phrase!("Reconnect"), icon::CONNECT;
    LogOut: phrase!("Log out"), icon::DISCONNECT, COMMAND + F8;
    Download: phrase!("command|Download"), icon::DOWNLOAD;
    ResetWarm: phrase!("Reset warm"), icon::RESET;
    ResetCold: phrase!("Reset cold"), icon::RESET;
    ResetOrigin: phrase!("Reset origin"), icon::DELETE;
    OnlineChange: phrase!("Online change…"), icon::ONLINE_CHANGE;
    GoBack: phrase!("Go back to the previous code"), icon::GO_BACK;
    CreateBoot: phrase!("Create boot application"), icon::SAVE;
    SaveRetained: phrase!("Save retained values…"), icon::EXPORT;
    RestoreRetained: phrase!("Restore retained values…"), icon::IMPORT;
    SwitchToRun: phrase!("Move the switch to RUN"), icon::SWITCH_ON;
    SwitchToStop: phrase!("Move the switch to STOP"), icon::SWITCH_OFF;
    DebugMode: phrase!("Debug mode"), icon::MODE_DEBUG;
    LockedMode: phrase!("Locked mode"), icon::MODE_GUARDED;
    OperationalMode: phrase!("Operational mode"), icon::MODE_GUARDED;
    Start: phrase!("command|Start"), icon::START, NONE + F5;
    SingleScan: phrase!("Single scan"), icon::SINGLE_SCAN, COMMAND + F5;
    Stop: phrase!("Stop"), icon::STOP, SHIFT + F8;
    ToggleBreakpoint: phrase!("Toggle breakpoint"), icon::BREAKPOINT, NONE + F9;
    EnableBreakpoint: phrase!("Enable or disable breakpoint"), icon::CHECKED, COMMAND + F9;
    EditBreakpoint: phrase!("Breakpoint properties…"), icon::CONDITION, ALT + F9;
    BreakOnChange: phrase!("Break when a variable changes…"), icon::WATCH;
    RunToCursor: phrase!("Run to cursor"), icon::RUN_TO, COMMAND + F10;
    ShowExecutedLines: phrase!("Show the lines that ran"), icon::LINES_RUN;
    RemoveBreakpoints: phrase!("Remove all breakpoints"), icon::DELETE;
    StepOver: phrase!("Step over"), icon::STEP_OVER, NONE + F10;
    StepInto: phrase!("Step into"), icon::STEP_INTO, NONE + F8;
    StepOut: phrase!("Step out"), icon::STEP_OUT, SHIFT + F10;
    ScrollBack: phrase!("Scroll back"), icon::RECORDER;
    PreviousScan: phrase!("Previous scan"), icon::LEFT, COMMAND + Comma;
    NextScan: phrase!("Next scan"), icon::RIGHT, COMMAND + Period;
    WriteValues: phrase!("Write values"), icon::EDIT, COMMAND + F7;
    ForceValues: phrase!("Force values"), icon::FORCED, NONE + F7;
    ReleaseForces: phrase!("Release all forces"), icon::RELEASE, ALT + F7;
    ShowPrepared: phrase!("Show prepared values"), icon::WATCH;
    ClearPrepared: phrase!("Clear prepared values"), icon::DELETE;
    OpenByName: phrase!("Open by name…"), icon::SEARCH, COMMAND + P;
    CommandPalette: phrase!("Command palette…"), icon::PALETTE, COMMAND | SHIFT + P;
    NextTab: phrase!("Next tab"), icon::TAB, COMMAND + Tab, COMMAND + PageDown;
    PreviousTab: phrase!("Previous tab"), icon::TAB, COMMAND | SHIFT + Tab, COMMAND + PageUp;
    MoveTabAside: phrase!("Move the tab to the side"), icon::SPLIT, COMMAND | SHIFT + Backslash;
    GoToEditor: phrase!("Go to the editor"), icon::SOURCE, ALT + Num1;
    NextPanel: phrase!("Next panel"), icon::PANEL, COMMAND + F6;
    PreviousPanel: phrase!("Previous panel"), icon::PANEL, COMMAND | SHIFT + F6;
    ClosePanel: phrase!("Close panel"), icon::CLOSE, SHIFT + Escape;
    GoToMenu: phrase!("Go to the menu bar"), icon::MENU, ALT + F;
    ZoomIn: phrase!("Zoom in"), icon::ZOOM_IN, COMMAND + Plus, COMMAND + Equals, COMMAND | SHIFT + Equals;
    ZoomOut: phrase!("Zoom out"), icon::ZOOM_OUT, COMMAND + Minus;
    ResetZoom: phrase!("Reset zoom"), icon::FIT, COMMAND + Num0;
    LightTheme: phrase!("Light theme"), icon::THEME;
    DarkTheme: phrase!("Dark theme"), icon::THEME;
    SystemTheme: phrase!("Theme of the system"), icon::THEME;
    English: "English", icon::LANGUAGE;
    Russian: "Russian", icon::LANGUAGE;
    SystemLanguage: phrase!("Language of the system"), icon::LANGUAGE;
    EditShortcuts: phrase!("Keyboard shortcuts…"), icon::KEYBOARD;
    Help: phrase!("Manual"), icon::HELP, NONE + F1;
    About: phrase!("About Ferrule"), icon::INFO;
}

/// Where the keyboard must be for an action's keys to be its own. Elsewhere they may mean something else: F2 renames in
/// the tree, Alt with an arrow moves a module, and Ctrl+Shift+D fills a column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Code,
    CodeOrNowhere,
    /// A text field has an undo of its own.
    OutsideFields,
    Everywhere,
}

impl Action {
    /// Its name in the user's language.
    pub fn label(self) -> &'static str {
        match self {
            // Whoever cannot read the present language must find their own.
            Self::English => Language::English.name(),
            Self::Russian => Language::Russian.name(),
            _ => in_context(self.phrase()),
        }
    }

    pub(super) fn english(self) -> &'static str {
        without_context(self.phrase())
    }

    /// The keys in force, which the user may have changed.
    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        shortcuts::in_force(self).map(Chord::shortcut)
    }

    /// The keys in force as the user reads them, or nothing.
    pub fn keys(self) -> String {
        self.shortcut().map(|keys| Chord::new(keys.modifiers, keys.logical_key).to_string()).unwrap_or_default()
    }

    /// Its label with its keys, for a tooltip.
    pub fn tip(self, label: &str) -> String {
        Some(self.keys()).filter(|keys| !keys.is_empty()).map_or(label.into(), |keys| format!("{label} ({keys})"))
    }

    pub(super) fn reach(self) -> Reach {
        use Action::*;
        match self {
            Rename | Declare | Complete | ShowParameters | ShowDeclaration | ToggleComment | GoToBracket => Reach::Code,
            NavigateBack | NavigateForward | DeclarationTable => Reach::CodeOrNowhere,
            Undo | Redo => Reach::OutsideFields,
            _ => Reach::Everywhere,
        }
    }
}

/// Translates a phrase that may have a context before a bar. The Build menu and the Build command are two words in Russian.
pub fn in_context(phrase: &'static str) -> &'static str {
    without_context(translate(phrase))
}

fn without_context(phrase: &str) -> &str {
    phrase.split_once('|').map_or(phrase, |(_, text)| text)
}
