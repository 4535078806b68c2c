//! A project in a scratch folder, and the binary that works on it.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use ferrule_project_format::{Document, Edit, Project};
use serde_json::Value;
use tempfile::TempDir;

pub const MANIFEST: &str = "plant/ferrule.json";
pub const MAIN: &str = "plant/src/PLC_PRG.st";

/// A scratch folder in which commands run.
pub struct Plant(TempDir);

impl Plant {
    pub fn empty() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// Holds the project `plant`, with the modules DI1, DO1, AI1 and AO1.
    pub fn with_modules() -> Self {
        let plant = Self::empty();
        let mut project = Project::new("R500 CU 00 051").unwrap();
        let parent = project.find(project.active_controller(), "Crate0").unwrap();
        for model in ["DI 32 011", "DO 32 011", "AI 08 041", "AO 08 031"] {
            project
                .apply(&Edit::AddObject { parent, model: format!("R500 {model}"), name: None, index: None })
                .unwrap();
        }
        Document::create(&plant.path("plant"), project).unwrap();
        plant
    }

    /// `line` is split at the spaces that are not in single quotes.
    pub fn command(&self, line: &str) -> Command {
        let pieces = line.split('\'').enumerate();
        let arguments = pieces.flat_map(|(index, piece)| match index % 2 {
            0 => piece.split_whitespace().collect(),
            _ => vec![piece],
        });
        let mut command = Command::new(env!("CARGO_BIN_EXE_ferrule"));
        command.args(arguments).current_dir(self.0.path());
        command
    }

    /// Runs a command that must end with this status, and returns its results and its messages.
    #[track_caller]
    pub fn ends(&self, status: i32, line: &str) -> (String, String) {
        let Output { status: actual, stdout, stderr } = self.command(line).output().unwrap();
        let (results, messages) = (String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap());
        assert_eq!(actual.code(), Some(status), "ferrule {line}\n{results}{messages}");
        (results, messages)
    }

    #[track_caller]
    pub fn done(&self, line: &str) -> String {
        self.ends(0, line).0
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.done(line)).unwrap()
    }

    /// The command must be refused with all of these words, print no result, and leave the project's file alone.
    #[track_caller]
    pub fn refuses(&self, line: &str, words: &[&str]) {
        let before = fs::read(self.path(MANIFEST)).ok();
        let (results, messages) = self.ends(1, line);
        assert!(words.iter().all(|word| messages.contains(word)), "ferrule {line}: expected {words:?} in\n{messages}");
        assert_eq!(results, "");
        assert_eq!(fs::read(self.path(MANIFEST)).ok(), before);
    }

    pub fn open(&self) -> Document {
        Document::open(&self.path("plant")).unwrap()
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.0.path().join(relative)
    }

    pub fn read(&self, relative: &str) -> String {
        fs::read_to_string(self.path(relative)).unwrap()
    }

    pub fn write(&self, relative: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(relative).parent().unwrap()).unwrap();
        fs::write(self.path(relative), content).unwrap();
    }

    /// Writes `PLC_PRG`.
    pub fn program(&self, variables: &str, body: &str) {
        self.write(MAIN, format!("PROGRAM PLC_PRG\nVAR\n{variables}\nEND_VAR\n{body}\nEND_PROGRAM\n"));
    }
}
