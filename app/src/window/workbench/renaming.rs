//! Renaming with a preview. Watches, traces and breakpoints follow it, also back again on undo.

use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};
use egui::{Id, TextEdit, Ui};
use ferrule_analysis::{Analysis, Rename, Subject};
use ferrule_editors::debugging::PointKey;
use ferrule_editors::messages::Level;
use ferrule_editors::symbols::hits;
use ferrule_editors::theme::{self, ROW_HEIGHT, icon};
use ferrule_editors::widgets;
use ferrule_project_format::ObjectId;
use ferrule_translation::{counted, tr};

use super::Workbench;
use crate::window::Ide;
use crate::window::dialog::{self, Contents, Dialog};
use crate::window::job::Job;
use crate::window::shell::Shell;

/// The renamings that can be undone and redone, the nearest last.
#[derive(Default)]
pub struct Renamings {
    done: Vec<Renaming>,
    undone: Vec<Renaming>,
}

struct Renaming {
    /// Of its undo step.
    label: String,
    /// What it has changed outside the project's files.
    texts: Vec<(Use, String, String)>,
}

/// Where a path or an expression stands.
#[derive(Clone, PartialEq)]
enum Use {
    /// In a watch list of this controller, or in the trace or a breakpoint while it is the active one.
    Of(ObjectId),
    /// In the condition or the message of the breakpoint on this line.
    At(String, usize),
}

struct Preview {
    analysis: Arc<Analysis>,
    revision: u64,
    subject: Subject,
    old: String,
    name: String,
    /// Each with the name that it is for.
    job: Option<(String, Job<Result<Rename, String>>)>,
    outcome: Option<(String, Result<Rename, String>)>,
    /// Enter was pressed before the preview was there.
    is_confirmed: bool,
    is_new: bool,
}

impl Workbench {
    pub(super) fn ask_to_rename(&mut self, subject: Subject, name: Option<String>, shell: &mut Shell) -> Result<()> {
        self.once_analysed(shell, move |bench, shell| {
            let (analysis, revision) = (bench.analysing.latest.clone(), bench.document.revision());
            let old = analysis.name_of(&subject).map_err(|cause| anyhow!(tr!("cannot rename it: {cause}")))?;
            let (title, name) = (tr!("Rename {old}"), name.unwrap_or(old.clone()));
            let preview = Preview {
                analysis,
                revision,
                subject,
                old,
                name,
                job: None,
                outcome: None,
                is_confirmed: false,
                is_new: true,
            };
            shell.ask(Dialog::with_contents(title, preview));
            Ok(())
        })
    }

    /// Call it before an undo or a redo.
    pub(super) fn follow_renamings(&mut self, is_undo: bool) {
        let label = if is_undo { self.document.undo_label() } else { self.document.redo_label() };
        let Renamings { done, undone } = &mut self.renamings;
        let (from, to) = if is_undo { (done, undone) } else { (undone, done) };
        let Some(renaming) = from.pop_if(|last| Some(&*last.label) == label) else { return };
        let texts = renaming.texts.clone();
        to.push(renaming);
        // The file of a breakpoint may have been renamed too.
        self.rewrite_texts(|place, text| {
            let mut pairs = texts
                .iter()
                .filter(|(own, ..)| {
                    own == place || matches!((own, place), (Use::At(_, one), Use::At(_, other)) if one == other)
                })
                .map(|(_, old, new)| if is_undo { (new, old) } else { (old, new) });
            pairs.find(|(from, _)| *from == text).map(|(_, to)| to.clone())
        });
    }

    fn rename(&mut self, rename: &Rename, shell: &mut Shell) -> Result<()> {
        self.document.project().check(&rename.edit)?;
        let texts = self.texts_after(rename);
        self.rewrite_texts(|place, text| {
            texts.iter().find(|(own, old, _)| own == place && old == text).map(|it| it.2.clone())
        });
        self.document.end_step();
        self.edit(&rename.edit, shell)?;
        self.document.end_step();
        self.renamings.undone.clear();
        self.renamings.done.push(Renaming { label: self.document.undo_label().unwrap_or_default().into(), texts });
        shell.tell(Level::Note, &tr!("Renamed {} to {}. Undo takes all of it back.", rename.old, rename.new));
        Ok(())
    }

    /// The watches, traced variables and parts of breakpoints that a renaming changes.
    fn texts_after(&mut self, rename: &Rename) -> Vec<(Use, String, String)> {
        let mut all = Vec::new();
        self.rewrite_texts(|place, text| {
            all.push((place.clone(), text.to_owned()));
            None
        });
        let changed = |(place, old): (Use, String)| {
            let new = match &place {
                Use::Of(controller) => rename.rewritten(*controller, &old, None),
                Use::At(path, line) => {
                    let start = self.sources.get(path)?.text.split_inclusive('\n').take(*line).map(str::len).sum();
                    rename.rewritten(self.document.project().active_controller(), &old, Some((path, start)))
                }
            };
            Some((place, old, new?))
        };
        all.into_iter().filter_map(changed).collect()
    }

    /// Offers each path and expression that the user has set up for looking at values, and takes what is given back.
    fn rewrite_texts(&mut self, mut rewritten: impl FnMut(&Use, &str) -> Option<String>) {
        let mut offer = |place: &Use, text: &mut String| rewritten(place, text).into_iter().for_each(|new| *text = new);
        let (project, active) = (self.document.project(), Use::Of(self.document.project().active_controller()));
        for controller in project.controllers() {
            self.monitoring.paths_of(&project[*controller].name).for_each(|path| offer(&Use::Of(*controller), path));
        }
        let trace = &mut self.tracing.panel.settings;
        let trigger = trace.trigger.iter_mut().map(|trigger| &mut trigger.variable);
        trace.variables.iter_mut().chain(trigger).chain(&mut trace.task).for_each(|path| offer(&active, path));
        for (old, mut settings) in self.points() {
            let (mut key, rules) = (old.clone(), &mut settings.rules);
            let place = match &mut key {
                PointKey::Line(path, line) => Use::At(path.clone(), *line),
                PointKey::Change(variable) => {
                    offer(&active, variable);
                    active.clone()
                }
            };
            [&mut rules.instance, &mut rules.task].into_iter().for_each(|text| offer(&active, text));
            offer(&place, &mut rules.condition);
            let mut parts: Vec<String> = rules.message.split_inclusive(['{', '}']).map(String::from).collect();
            parts.iter_mut().filter(|part| part.ends_with('}')).for_each(|expression| offer(&place, expression));
            rules.message = parts.concat();
            self.set_point(old, None);
            self.set_point(key, Some(settings));
        }
    }
}

impl Contents for Preview {
    fn show(&mut self, ui: &mut Ui, ide: &mut Ide) -> bool {
        let Some(bench) = &mut ide.bench else { return false };
        ui.set_width(760.0);
        let (id, is_entered) = (Id::unique("new name"), !self.is_new && dialog::is_entered(ui));
        ui.horizontal(|ui| {
            ui.label(tr!("Name"));
            if self.is_new {
                widgets::select_all(ui, id, &self.name);
            }
            let field = TextEdit::singleline(&mut self.name).id(id).margin(4).return_key(None).desired_width(360.0);
            self.is_confirmed &= !ui.add(field).accessible_name(tr!("Name")).changed();
        });
        self.is_new &= ui.is_sizing_pass() || ui.input(|input| input.pointer.any_click());
        let was_shown = self.ready().is_some();
        self.work(ui);
        ui.allocate_ui(egui::vec2(ui.available_width(), 13.0 * ROW_HEIGHT), |ui| {
            ui.take_available_space();
            self.changes(ui, bench);
        });
        let [is_cancelled, is_pressed] = dialog::button_row(ui, |ui| {
            [ui.button(tr!("Cancel")), widgets::primary_button(ui, tr!("Rename"))].map(|it| it.clicked())
        });
        self.is_confirmed |= is_entered || is_pressed;
        let (Some(outcome), true) = (self.ready().cloned(), self.is_confirmed) else { return !is_cancelled };
        self.is_confirmed = false;
        // A warning must be seen before it can be accepted.
        let Some(rename) = outcome.ok().filter(|it| was_shown || it.doubtful.is_empty() && !it.moves_retained) else {
            return true;
        };
        let result = (|| {
            ensure!(
                bench.document.revision() == self.revision,
                tr!("nothing is renamed, since the project has changed meanwhile")
            );
            bench.rename(&rename, &mut ide.shell)
        })();
        ide.shell.report(result);
        if let Subject::At(path, _) = &self.subject {
            let moved = rename.files.iter().find(|(from, _)| from == path).map_or(path, |(_, to)| to);
            bench.sources.entry(moved.clone()).and_modify(|source| source.editor.focus());
        }
        false
    }
}

impl Preview {
    fn ready(&self) -> Option<&Result<Rename, String>> {
        self.outcome.as_ref().filter(|(name, _)| *name == self.name).map(|(_, outcome)| outcome)
    }

    fn work(&mut self, ui: &Ui) {
        if let Some((name, outcome)) = self.job.as_ref().and_then(|(name, job)| Some((name.clone(), job.poll()?))) {
            (self.job, self.outcome) = (None, Some((name, outcome.unwrap_or_else(|error| Err(error.to_string())))));
        }
        if self.job.is_none() && self.ready().is_none() {
            let (analysis, subject, name) = (self.analysis.clone(), self.subject.clone(), self.name.clone());
            self.job = Some((name.clone(), Job::start(ui, move || analysis.rename(&subject, &name))));
        }
    }

    /// It shows the last outcome until there is one for the name in the field.
    fn changes(&self, ui: &mut Ui, bench: &mut Workbench) {
        let rename = match &self.outcome {
            Some((name, Ok(rename))) if *name != self.old => rename,
            Some((name, Err(cause))) if *name != self.old => return dialog::refusal(ui, cause),
            _ => return drop(ui.weak(tr!("Type the new name to see what changes."))),
        };
        let (watched, warning) = (bench.texts_after(rename).len(), theme::palette(ui).warning);
        ui.label(tr!("In the code and the configuration: {}.", counted(rename.changes.len(), "place", "places")));
        if watched > 0 {
            ui.label(tr!("In watch lists, the trace and breakpoints: {}.", counted(watched, "place", "places")));
        }
        rename.files.iter().for_each(|(from, to)| _ = ui.label(tr!("The file {from} becomes {to}.")));
        if rename.moves_retained {
            let text = tr!(
                "A controller finds retained values by name. Those that this renames start from their initial values."
            );
            ui.colored_label(warning, format!("{} {text}", icon::WARNING));
        }
        if !rename.doubtful.is_empty() {
            let places: Vec<_> = rename
                .doubtful
                .iter()
                .take(6)
                .map(|hit| &*hit.place)
                .chain((rename.doubtful.len() > 6).then_some("…"))
                .collect();
            let text = tr!(
                "The name stays where it is in a pragma, in code that is switched off, or beside an error: {}",
                places.join(", ")
            );
            ui.colored_label(warning, format!("{} {text}", icon::WARNING));
        }
        hits::show(ui, Id::unique("renamed"), &rename.changes.iter().collect::<Vec<_>>(), Some(&rename.new));
    }
}
