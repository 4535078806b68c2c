//! A project that runs in virtual time within the test, so that it can be looked at after any scan.

use ferrule_builder::{Build, Options};
use ferrule_project_format::{Document, Edit, ObjectId, Setting};
use ferrule_runtime::Runner;
use serde_json::Value;

use crate::rig::{Outcome, Rig};

const IDLE: &str = "PROGRAM PLC_PRG END_PROGRAM";

/// A project whose task runs every 10 ms.
pub struct Bench {
    pub document: Document,
    rig: Rig,
}

/// Its application, which has not had a scan when it is made.
pub struct Running(pub Runner);

impl Bench {
    /// With these models in `Crate0`, and a program that does nothing.
    pub fn with(models: &[&str]) -> Self {
        let rig = Rig::project(IDLE);
        let bench = Self { document: Document::open(&rig.path("plant")).unwrap(), rig };
        models.iter().fold(bench, |bench, model| bench.add("Crate0", model))
    }

    #[track_caller]
    pub fn edit(mut self, edit: Edit) -> Self {
        self.document.apply(&edit).unwrap();
        self
    }

    #[track_caller]
    pub fn add(self, parent: &str, model: &str) -> Self {
        let parent = self.id(parent);
        self.edit(Edit::AddObject { parent, model: model.into(), name: None, index: None })
    }

    /// `settings` are such as `ch1.k0=4, ch1.range=0..10 V`.
    #[track_caller]
    pub fn set(mut self, object: &str, settings: &str) -> Self {
        let object = self.id(object);
        for (key, text) in settings.split(", ").map(|setting| setting.split_once('=').unwrap()) {
            let setting = Setting::find(&self.document.project()[object].device, key).unwrap();
            self = self.edit(Edit::Set { object, setting, text: text.into() });
        }
        self
    }

    pub fn program(self, text: &str) -> Self {
        self.edit(Edit::SetSource { path: "src/PLC_PRG.st".into(), text: text.into() })
    }

    #[track_caller]
    pub fn id(&self, name: &str) -> ObjectId {
        let project = self.document.project();
        project.find(project.active_controller(), name).unwrap()
    }

    /// Saves the project as `plant`, and runs a command.
    pub fn ferrule(&mut self, words: &str) -> Outcome {
        self.document.save().unwrap();
        self.rig.ferrule(words)
    }

    pub fn build(&self) -> Build {
        let project = self.document.project();
        ferrule_builder::build(project, project.active_controller(), &Options::default())
    }

    /// All that a build says.
    pub fn messages(&self) -> String {
        self.build().messages.iter().map(|message| format!("{message}\n")).collect()
    }

    #[track_caller]
    pub fn start(&self) -> Running {
        let Some(image) = self.build().image else { panic!("{}", self.messages()) };
        Running(Runner::new(image).unwrap())
    }
}

impl Running {
    /// `writes` are such as `sim.AI1.ch1=12 sim.DI1.ch2=TRUE`.
    #[track_caller]
    pub fn write(&mut self, writes: &str) -> &mut Self {
        for (path, literal) in writes.split_whitespace().map(|write| write.split_once('=').unwrap()) {
            self.0.set(path, literal).unwrap();
        }
        self
    }

    #[track_caller]
    pub fn scan(&mut self, scans: u64) -> &mut Self {
        self.0.scan(scans).unwrap();
        self
    }

    /// The values of variables, as an array in their order.
    #[track_caller]
    pub fn read(&self, names: &str) -> Value {
        names.split_whitespace().map(|name| self.0.read(name).unwrap().to_json()).collect()
    }

    /// Writes, runs one scan, and reads.
    #[track_caller]
    pub fn after(&mut self, writes: &str, names: &str) -> Value {
        self.write(writes).scan(1).read(names)
    }

    #[track_caller]
    pub fn number(&self, name: &str) -> f64 {
        self.read(name)[0].as_f64().unwrap()
    }

    /// Runs scans for a time, and gives each change of the variables, with the milliseconds since the first scan.
    pub fn trace(&mut self, names: &str, milliseconds: u64) -> Value {
        let mut changes: Vec<Vec<Value>> = Vec::new();
        for time in (0..milliseconds).step_by(10) {
            let Value::Array(values) = self.scan(1).read(names) else { unreachable!() };
            if changes.last().is_none_or(|last| last[1..] != values) {
                changes.push([vec![time.into()], values].concat());
            }
        }
        changes.into()
    }
}
