//! What the menus, the toolbar and the keys can do.

use egui::{Event, Key, KeyboardShortcut, Modifiers};
use ferrule_editors::theme::icon;

macro_rules! actions {
    ($($name:ident: $label:literal, $icon:expr $(, $first:ident $(| $second:ident)? + $key:ident)?;)*) => {
        /// One command of the window.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Action { $($name,)* }

        impl Action {
            const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn label(self) -> &'static str {
                match self { $(Self::$name => $label,)* }
            }

            pub fn icon(self) -> &'static str {
                match self { $(Self::$name => $icon,)* }
            }

            pub fn shortcut(self) -> Option<KeyboardShortcut> {
                match self { $(Self::$name => None $(.or(Some(KeyboardShortcut::new(Modifiers::$first $(| Modifiers::$second)?, Key::$key))))?,)* }
            }
        }
    };
}

// The keys are those of CODESYS, where it has the command.
actions! {
    NewProject: "New project…", icon::NEW, COMMAND + N;
    NewController: "New controller…", icon::CONTROLLER;
    OpenProject: "Open project…", icon::OPEN, COMMAND + O;
    OpenRecording: "Open recording…", icon::RECORDER;
    ImportCode: "Import code…", icon::IMPORT;
    Save: "Save", icon::SAVE, COMMAND + S;
    SaveCopy: "Save a copy…", icon::SAVE;
    ExportIoList: "Export I/O list…", icon::PRINT;
    ExportBom: "Export bill of materials…", icon::PRINT;
    ExportDocument: "Export the project as a document…", icon::PRINT;
    ProjectInformation: "Project information…", icon::INFO;
    CompareProjects: "Compare with another project…", icon::COMPARE;
    CompareWithSaved: "Show unsaved changes", icon::COMPARE;
    ShowHistory: "Local history", icon::RECENT;
    CloseProject: "Close project", icon::HOME;
    Quit: "Quit", icon::CLOSE, COMMAND + Q;
    Undo: "Undo", icon::UNDO, COMMAND + Z;
    Redo: "Redo", icon::REDO, COMMAND + Y;
    Find: "Find", icon::SEARCH, COMMAND + F;
    Replace: "Replace", icon::REPLACE, COMMAND + H;
    FindNext: "Find next", icon::DOWN, NONE + F3;
    FindPrevious: "Find previous", icon::UP, SHIFT + F3;
    FindInProject: "Find in the project", icon::SEARCH, COMMAND | SHIFT + F;
    Complete: "Complete the word", icon::COMPLETE, COMMAND + Space;
    ShowParameters: "Show the parameters", icon::INFO, COMMAND | SHIFT + Space;
    ShowDeclaration: "Show the declaration", icon::INFO, COMMAND + I;
    Declare: "Declare variable…", icon::DECLARE, SHIFT + F2;
    Rename: "Rename…", icon::EDIT, NONE + F2;
    ToggleComment: "Toggle comment", icon::COMMENT, COMMAND + Slash;
    Format: "Format the file", icon::FORMAT, COMMAND | SHIFT + I;
    ToggleFold: "Fold or unfold", icon::FOLD, COMMAND + M;
    FoldAll: "Fold all", icon::FOLD, COMMAND | SHIFT + M;
    UnfoldAll: "Unfold all", icon::UNFOLD, COMMAND | SHIFT + U;
    DeclarationTable: "Declarations as a table", icon::TABLE, COMMAND | SHIFT + D;
    SplitEditor: "Split the editor", icon::SPLIT, COMMAND + Backslash;
    GoToDefinition: "Go to definition", icon::DEFINITION, NONE + F12;
    CrossReference: "Cross-reference", icon::REFERENCES, SHIFT + F12;
    CallTree: "Call tree", icon::TREE, COMMAND | SHIFT + H;
    GoToLine: "Go to line…", icon::LINES_RUN, COMMAND + G;
    GoToBracket: "Go to the matching bracket", icon::BRACKETS, COMMAND + B;
    NavigateBack: "Back", icon::LEFT, ALT + ArrowLeft;
    NavigateForward: "Forward", icon::RIGHT, ALT + ArrowRight;
    ShowOutline: "Outline", icon::OUTLINE, COMMAND | SHIFT + O;
    ShowLibraries: "Library manager", icon::LIBRARY;
    NewSource: "New source file…", icon::SOURCE;
    NewFolder: "New folder…", icon::FOLDER;
    NewLibrary: "Add library…", icon::LIBRARY;
    NewSharedFolder: "Add shared folder…", icon::SHARED;
    NewDescription: "Add device description…", icon::DESCRIPTION;
    CloseTab: "Close tab", icon::CLOSE, COMMAND + W;
    ShowDevices: "Devices", icon::TREE;
    ShowMessages: "Messages", icon::MESSAGES;
    ShowWatch: "Watch", icon::WATCH;
    ShowForces: "Forces", icon::FORCED;
    ShowField: "Field", icon::FIELD;
    ShowTests: "Tests", icon::TESTS;
    ShowTrace: "Trace", icon::TRACE;
    ShowRecorder: "Recorder", icon::RECORDER;
    ShowTasks: "Tasks", icon::TASK;
    ShowBreakpoints: "Breakpoints", icon::BREAKPOINT;
    ShowCallStack: "Call stack", icon::CALL_STACK;
    ShowControllerLog: "Controller log", icon::LOG;
    ResetLayout: "Reset layout", icon::RESET;
    Build: "Build", icon::BUILD, NONE + F11;
    NextMessage: "Next message", icon::MESSAGES, NONE + F4;
    RunTests: "Run tests", icon::TESTS, COMMAND + T;
    Cancel: "Cancel", icon::CLOSE;
    Simulate: "Simulate", icon::SIMULATE, NONE + F6;
    LogIn: "Log in…", icon::CONNECT, ALT + F8;
    Reconnect: "Reconnect", icon::CONNECT;
    LogOut: "Log out", icon::DISCONNECT, COMMAND + F8;
    Download: "Download", icon::DOWNLOAD;
    ResetWarm: "Reset warm", icon::RESET;
    ResetCold: "Reset cold", icon::RESET;
    ResetOrigin: "Reset origin", icon::DELETE;
    OnlineChange: "Online change…", icon::ONLINE_CHANGE;
    GoBack: "Go back to the previous code", icon::GO_BACK;
    CreateBoot: "Create boot application", icon::SAVE;
    SaveRetained: "Save retained values…", icon::EXPORT;
    RestoreRetained: "Restore retained values…", icon::IMPORT;
    SwitchToRun: "Move the switch to RUN", icon::SWITCH_ON;
    SwitchToStop: "Move the switch to STOP", icon::SWITCH_OFF;
    DebugMode: "Debug mode", icon::MODE_DEBUG;
    LockedMode: "Locked mode", icon::MODE_GUARDED;
    OperationalMode: "Operational mode", icon::MODE_GUARDED;
    Start: "Start", icon::START, NONE + F5;
    SingleScan: "Single scan", icon::SINGLE_SCAN, COMMAND + F5;
    Stop: "Stop", icon::STOP, SHIFT + F8;
    ToggleBreakpoint: "Toggle breakpoint", icon::BREAKPOINT, NONE + F9;
    EnableBreakpoint: "Enable or disable breakpoint", icon::CHECKED, COMMAND + F9;
    EditBreakpoint: "Breakpoint properties…", icon::CONDITION, ALT + F9;
    BreakOnChange: "Break when a variable changes…", icon::WATCH;
    RunToCursor: "Run to cursor", icon::RUN_TO, COMMAND + F10;
    ShowExecutedLines: "Show the lines that ran", icon::LINES_RUN;
    RemoveBreakpoints: "Remove all breakpoints", icon::DELETE;
    StepOver: "Step over", icon::STEP_OVER, NONE + F10;
    StepInto: "Step into", icon::STEP_INTO, NONE + F8;
    StepOut: "Step out", icon::STEP_OUT, SHIFT + F10;
    ScrollBack: "Scroll back", icon::RECORDER;
    PreviousScan: "Previous scan", icon::LEFT, COMMAND + Comma;
    NextScan: "Next scan", icon::RIGHT, COMMAND + Period;
    WriteValues: "Write values", icon::EDIT, COMMAND + F7;
    ForceValues: "Force values", icon::FORCED, NONE + F7;
    ReleaseForces: "Release all forces", icon::RELEASE, ALT + F7;
    ShowPrepared: "Show prepared values", icon::WATCH;
    ClearPrepared: "Clear prepared values", icon::DELETE;
    About: "About Ferrule", icon::INFO;
}

impl Action {
    /// Takes this frame's shortcuts out of the input, so that no text field acts on them too.
    pub fn take_pressed(context: &egui::Context, is_for_window: impl Fn(Self) -> bool) -> Vec<Self> {
        let mut actions = Vec::new();
        context.input_mut(|input| {
            input.events.retain(|event| {
                let Event::Key { key, pressed: true, modifiers, .. } = event else { return true };
                let action = Self::for_key(*key, *modifiers).filter(|action| is_for_window(*action));
                actions.extend(action);
                action.is_none()
            });
        });
        actions
    }

    /// Modifiers must match exactly: F7 forces, where Ctrl+F7 only writes.
    fn for_key(key: Key, modifiers: Modifiers) -> Option<Self> {
        if key == Key::Z && modifiers.matches_exact(Modifiers::COMMAND | Modifiers::SHIFT) {
            return Some(Self::Redo);
        }
        let fits = |keys: KeyboardShortcut| keys.logical_key == key && modifiers.matches_exact(keys.modifiers);
        Self::ALL.iter().copied().find(|action| action.shortcut().is_some_and(fits))
    }
}
