//! The settings and tasks that imported code needs.

use std::collections::{BTreeSet, HashSet};

use ferrule_device_catalog::Role;
use ferrule_image::{CodePage, TaskKind};
use ferrule_project_format::text::Encoding;
use ferrule_project_format::{Edit, ObjectId, Setting};
use ferrule_translation::tr;

use super::inputs::Inputs;
use super::plan::Plan;
use super::tasks::{self, Task};
use super::words::{Kind, Words};
use super::{CodeError, declarations};

/// The priority of a new project's task. Less urgent tasks follow it.
const FIRST_PRIORITY: usize = 5;
const LAST_PRIORITY: usize = 15;

impl Plan {
    /// Comes before the files are added, since it asks what the project's own code needs.
    pub(super) fn set_language(&mut self, inputs: &Inputs) -> Result<(), CodeError> {
        let Some(&application) = self.objects(Role::Application).first() else { return Ok(()) };
        self.set_and_tell(application, "lenient", "true")?;
        if !inputs.defines.is_empty() {
            let own = self.text(application, "defines");
            let new = inputs.defines.iter().flat_map(|list| list.split(',')).map(str::trim);
            let all: Vec<&str> =
                own.split(", ").chain(new.filter(|new| !own.split(", ").any(|it| it == *new))).collect();
            self.set_and_tell(application, "defines", &all.join(","))?;
        }
        let current = self.text(application, "code_page");
        let letters = national_letters(inputs.units.iter().map(|(_, unit)| unit.text.as_str()));
        let holds =
            |page: &str| CodePage::named(page).is_some_and(|page| letters.iter().all(|c| page.byte(*c).is_some()));
        // Files in Unicode have no page of their own, so their strings choose.
        let fitting = || [current.as_str(), "windows-1251", "windows-1252"].into_iter().find(|page| holds(page));
        let wanted = Encoding::usual_code_page(inputs.files.iter()).map(|page| page.name()).or_else(fitting);
        let Some(wanted) = wanted.filter(|wanted| *wanted != current) else { return Ok(()) };
        if national_letters(self.project.sources_of(self.controller).map(|(_, text)| text)).is_empty() {
            return self.set_and_tell(application, "code_page", wanted);
        }
        self.warnings
            .push(tr!("the files are in {wanted}, but code_page stays {current} for the project's own strings"));
        Ok(())
    }

    /// `is_new` says that nobody has written the project's `PLC_PRG` yet.
    pub(super) fn set_tasks(&mut self, tasks: &[Task], is_new: bool) -> Result<(), CodeError> {
        let programs = self.programs();
        let mut tasks: Vec<Task> = tasks.iter().filter_map(|task| self.usable(task, &programs)).collect();
        let own = self.objects(Role::Task);
        let main = match own[..] {
            [main] if is_new && self.text(main, "programs") == "PLC_PRG" => main,
            _ => {
                let kept = |task: &Task| tr!("the task {} is left out, since the project has its own", task.name);
                self.warnings.extend(tasks.iter().map(kept));
                return Ok(());
            }
        };
        if tasks.is_empty() && !programs.contains("plc_prg") && programs.contains("main") {
            return self.set_and_tell(main, "programs", "MAIN");
        }
        // The project's task keeps its name, and stands for its namesake or else for the first.
        tasks.sort_by_key(|task| !task.name.eq_ignore_ascii_case(&self.project[main].name));
        let priorities: BTreeSet<u32> = tasks.iter().map(|task| task.priority).collect();
        for (index, task) in tasks.iter().enumerate() {
            let object = if index == 0 { main } else { self.add_task(main, &task.name)? };
            let priority = LAST_PRIORITY.min(FIRST_PRIORITY + priorities.range(..task.priority).count());
            let refused = |cause| CodeError(tr!("the task {}: {cause}", task.name));
            self.set(object, "programs", &task.programs.join(", "))?;
            self.set(object, "priority", &priority.to_string())?;
            if let Some(interval) = task.interval_ms {
                self.set(object, "interval_ms", &format!("{interval:.6}")).map_err(refused)?;
            }
            self.set(object, "kind", task.kind.name())?;
            self.set(object, "event", task.kind.variable().unwrap_or_default()).map_err(refused)?;
            let (name, programs) = (&self.project[object].name, task.programs.join(", "));
            let note = match &task.kind {
                TaskKind::Cyclic => tr!("{name} calls {programs} every {} ms", self.text(object, "interval_ms")),
                TaskKind::Freewheeling => tr!("{name} calls {programs} over and over"),
                TaskKind::Event { variable } | TaskKind::Status { variable } => {
                    tr!("{name} calls {programs} when {variable} becomes TRUE")
                }
            };
            self.notes.push(note);
        }
        Ok(())
    }

    /// Whether a task calls this program, which no file declares.
    pub(super) fn lacks_program(&self, name: &str) -> bool {
        let calls = |task| self.text(task, "programs").split(", ").any(|called| called.eq_ignore_ascii_case(name));
        self.objects(Role::Task).into_iter().any(calls) && !self.programs().contains(&name.to_lowercase())
    }

    /// The task without the programs that are not there, such as a visualisation's.
    fn usable(&mut self, task: &Task, programs: &HashSet<String>) -> Option<Task> {
        if let Some(obstacle) = task.obstacle {
            self.warnings.push(tr!("the task {} is left out, since {obstacle}", task.name));
            return None;
        }
        let is_there = |called: &String| programs.contains(&called.to_lowercase());
        let (found, missing): (Vec<_>, Vec<_>) = task.programs.iter().cloned().partition(is_there);
        let lack = |called| tr!("the task {} no longer calls {called}, which is not among the programs", task.name);
        self.warnings.extend(missing.iter().map(lack));
        (!found.is_empty()).then(|| Task { programs: found, ..task.clone() })
    }

    fn add_task(&mut self, sibling: ObjectId, name: &str) -> Result<ObjectId, CodeError> {
        let parent = self.project[sibling].parent.unwrap_or(self.controller);
        let add = |name| Edit::AddObject { parent, model: "Task".into(), name, index: None };
        let is_free = self.project.check(&add(Some(name.into()))).is_ok();
        self.apply(add(is_free.then(|| name.into())))?;
        Ok(self.objects(Role::Task).into_iter().max().unwrap_or(sibling))
    }

    /// The names, in lower case, of the programs and of the instances that a CONFIGURATION makes of them.
    fn programs(&self) -> HashSet<String> {
        let mut names = HashSet::new();
        for (_, text) in self.project.sources_of(self.controller) {
            names.extend(
                declarations(text).iter().filter(|it| it.keyword == "PROGRAM").map(|it| it.name.to_lowercase()),
            );
            names.extend(
                tasks::of_configuration(text).iter().flat_map(|task| &task.programs).map(|it| it.to_lowercase()),
            );
        }
        names
    }

    fn objects(&self, role: Role) -> Vec<ObjectId> {
        self.project.with_role(self.controller, role).map(|object| object.id).collect()
    }

    fn text(&self, object: ObjectId, key: &str) -> String {
        self.project.get(object, key).unwrap_or_default().to_string()
    }

    fn set(&mut self, object: ObjectId, key: &str, text: &str) -> Result<(), CodeError> {
        let setting = Setting::find(&self.project[object].device, key).map_err(CodeError)?;
        self.apply(Edit::Set { object, setting, text: text.into() })
    }

    fn set_and_tell(&mut self, object: ObjectId, key: &str, text: &str) -> Result<(), CodeError> {
        let before = self.text(object, key);
        self.set(object, key, text)?;
        let after = self.text(object, key);
        if after != before {
            self.notes.push(tr!("Set {key} of {} to {after}", self.project[object].name));
        }
        Ok(())
    }
}

/// What the STRING literals of these texts hold besides ASCII.
fn national_letters<'a>(texts: impl Iterator<Item = &'a str>) -> BTreeSet<char> {
    let strings = texts.flat_map(Words::new).filter(|word| word.kind == Kind::String && word.text.starts_with('\''));
    strings.flat_map(|string| string.text.chars()).filter(|c| !c.is_ascii()).collect()
}
