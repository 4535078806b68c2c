//! The one place where forms and tables get a setting's value, and the one where they set it.

use ferrule_device_catalog::number::DecimalMark;
use ferrule_device_catalog::{Parameter, Value};
use ferrule_project_format::{Edit, Object, ObjectId, Setting};
use ferrule_translation::{phrase, tr, translate};

use crate::messages::Level;
use crate::table::Mark;
use crate::theme::icon;
use crate::{Command, TuningCommand, View};

/// How many entries are tried one by one, to find those that a rule refuses.
const MOST_TRIED: usize = 200;

/// A setting as a form or a table shows it.
pub(crate) struct Shown {
    pub value: Value,
    /// Why it cannot be set, or does not matter, at present.
    pub greyed: Option<String>,
    pub fault: Option<String>,
    pub mark: Option<Mark>,
}

/// Text for a setting, as the user entered it.
pub(crate) struct Assignment {
    pub object: ObjectId,
    pub setting: Setting,
    pub text: String,
}

/// How an edit joins the history.
pub(crate) enum Step {
    /// As a step of this name, together with these other edits.
    Named(String, Vec<Edit>),
    /// As a key typed into a field. Unless it is the first, it replaces the step of the key before it.
    Typed { is_first: bool },
}

impl View<'_> {
    pub(crate) fn shown(&self, object: &Object, setting: Setting) -> Shown {
        let warning = self.finding(object.id, setting, Level::Warning);
        let (parameter, tuned) = (setting.description(&object.device), self.tuned(object, setting));
        let value = || tuned.unwrap_or(self.project).value(object.id, setting);
        // A formula of the bus goes through every module.
        let is_costly = tuned.is_none() && parameter.is_some_and(|parameter| parameter.formula.is_some());
        Shown {
            value: if is_costly { Value::clone(&self.cached((object.id, setting), value)) } else { value() },
            greyed: parameter.and_then(|it| self.greying(object, setting, it)),
            fault: self.fault(object.id, setting),
            mark: self.difference(object, setting).or(warning.map(|meaning| Mark {
                icon: icon::WARNING,
                meaning,
                level: Level::Warning,
            })),
        }
    }

    /// Sets a value as it was typed, or says why it is refused.
    pub fn set(&mut self, object: ObjectId, setting: Setting, text: &str) -> Result<(), String> {
        self.set_as(Step::Named(String::new(), Vec::new()), Assignment { object, setting, text: text.into() })
    }

    pub(crate) fn set_as(&mut self, step: Step, assignment: Assignment) -> Result<(), String> {
        self.set_all(step, &[assignment]).map_err(|refusals| refusals.into_iter().map(|(_, cause)| cause).collect())
    }

    /// Sets all of the values as one undo step, or none. Each refusal comes after the index of its assignment.
    pub(crate) fn set_all(&mut self, step: Step, assignments: &[Assignment]) -> Result<(), Vec<(usize, String)>> {
        let is_parameter = |it: &&Assignment| !matches!(it.setting, Setting::Mapping { .. });
        let mark = ferrule_interchange::decimal_mark(assignments.iter().filter(is_parameter).map(|it| &*it.text));
        let (mut edits, mut refusals) = (Vec::new(), Vec::new());
        for (index, assignment @ &Assignment { object, setting, .. }) in assignments.iter().enumerate() {
            match self.parse(assignment, mark) {
                Ok(value) => edits.push(Edit::Set { object, setting, text: value.to_string() }),
                Err(cause) => refusals.push((index, cause)),
            }
        }
        if !refusals.is_empty() {
            return Err(refusals);
        }
        let first = assignments.first().and_then(|it| self.tuned(self.project.object(it.object)?, it.setting));
        if let Some(loaded) = first {
            let values = edits.iter().filter_map(|edit| match edit {
                Edit::Set { object, setting, text } => Some((*object, *setting, text.clone())),
                _ => None,
            });
            let command = Command::Tuning(TuningCommand::Set(values.collect()));
            loaded.check(&Edit::Batch { label: String::new(), edits }).map_err(|error| vec![(0, error.to_string())])?;
            self.commands.push(command);
            return Ok(());
        }
        let edit = match (&step, edits.as_slice()) {
            (Step::Named(label, others), _) if !others.is_empty() || edits.len() != 1 => {
                Edit::Batch { label: label.clone(), edits: others.iter().chain(&edits).cloned().collect() }
            }
            (_, [only, ..]) => only.clone(),
            (_, []) => return Ok(()),
        };
        self.project.check(&edit).map_err(|error| self.culprits(&edits).unwrap_or(vec![(0, error.to_string())]))?;
        self.commands.push(match step {
            Step::Named(..) => Command::Edit(edit),
            Step::Typed { is_first } => Command::Typed { edit: Some(edit), is_first },
        });
        Ok(())
    }

    fn parse(&self, Assignment { object, setting, text }: &Assignment, mark: DecimalMark) -> Result<Value, String> {
        let device = &self.project.object(*object).ok_or(tr!("the object is no longer in the project"))?.device;
        match setting.description(device) {
            Some(parameter) => ferrule_interchange::parse_cell(parameter, text.trim(), mark),
            None => setting.parse(device, text, mark),
        }
    }

    /// The edits that are refused, without the place that the cell itself shows.
    fn culprits(&self, edits: &[Edit]) -> Option<Vec<(usize, String)>> {
        let mut trial = self.project.clone();
        let refused = edits.iter().take(MOST_TRIED).enumerate().filter_map(|(index, edit)| {
            let (cause, Edit::Set { object, setting, .. }) = (trial.apply(edit).err()?.to_string(), edit) else {
                return None;
            };
            let place = setting.refusal(&self.project[*object].device, &self.project[*object].name, "");
            Some((index, cause.strip_prefix(&place).unwrap_or(&cause).to_owned()))
        });
        Some(refused.collect::<Vec<_>>()).filter(|refused| !refused.is_empty())
    }

    fn greying(&self, object: &Object, setting: Setting, parameter: &Parameter) -> Option<String> {
        let label = |key: &String| {
            let of_channel = setting.channel_number().and_then(|number| Setting::channel(&object.device, number, key));
            let other = of_channel.or_else(|| Setting::parameter(&object.device, key));
            other
                .and_then(|other| other.description(&object.device))
                .map_or(key.clone(), |it| it.label.text().to_owned())
        };
        let is_mapping = matches!(setting, Setting::Mapping { .. });
        if !is_mapping && self.tuning(object).is_some() && !object.can_be_tuned(setting) {
            return Some(translate(crate::tuning::PROJECT_ONLY).into());
        }
        let project = self.tuned(object, setting).unwrap_or(self.project);
        if project.is_computed(object.id, setting) {
            return Some(match (project.assembly_of(object.id), &parameter.automatic) {
                (Some(assembly), _) if parameter.formula.is_none() => {
                    tr!("It is set for the whole assembly, in {}", project[assembly].name)
                }
                (_, Some(switch)) => tr!("It is computed while \"{}\" is on", label(switch)),
                _ => tr!("It is computed from other parameters").into(),
            });
        }
        (!project.applies(object.id, setting)).then(|| {
            let deciding: Vec<String> = parameter.when.keys().map(|key| format!("\"{}\"", label(key))).collect();
            match deciding.as_slice() {
                [] if parameter.needs_three => tr!("It matters only in an assembly of three modules").into(),
                [] => tr!("It does not matter with this CPU or bus").into(),
                _ => tr!("It does not matter with the present {}", deciding.join(tr!(" and "))),
            }
        })
    }
}

/// A parameter's label, with its unit.
pub(crate) fn title(parameter: &Parameter) -> String {
    parameter
        .unit
        .iter()
        .fold(parameter.label.text().to_owned(), |label, english| format!("{label}, {}", unit(english)))
}

/// A value as a form or a table words it.
pub(crate) fn in_words(parameter: &Parameter, value: &Value) -> String {
    let choice = parameter.choices.iter().find(|choice| Some(&*choice.key) == value.as_text());
    choice.map_or_else(|| value.to_string(), |choice| choice.label.text().to_owned())
}

/// What the mark of a parameter that is Ferrule's own means.
pub(crate) const OWN: &str =
    phrase!("Ferrule's own: the manufacturer's manual gives no value, range or formula for it.");

/// A parameter's help, with what it allows and its default.
pub(crate) fn help(parameter: &Parameter) -> String {
    let default = Some(in_words(parameter, &parameter.default)).filter(|default| !default.is_empty());
    let values = tr!("Allowed: {}. Default: {}.", parameter.allowed(), default.as_deref().unwrap_or(tr!("empty")));
    let lines = [
        Some(parameter.help.text()),
        (parameter.formula.is_none() || parameter.automatic.is_some()).then_some(&*values),
        parameter.own.then_some(translate(OWN)),
        (!parameter.simulated).then_some(tr!("The simulator does not act on it.")),
    ];
    lines.into_iter().flatten().collect::<Vec<_>>().join("\n")
}

/// A unit of the catalog as it is written in the user's language.
pub(crate) fn unit(english: &str) -> &str {
    const UNITS: [&str; 13] = [
        phrase!("ms"),
        phrase!("µs"),
        phrase!("s"),
        phrase!("1/s"),
        phrase!("Hz"),
        phrase!("kHz"),
        phrase!("V"),
        phrase!("mV"),
        phrase!("A"),
        phrase!("mA"),
        phrase!("Ω"),
        phrase!("rpm"),
        phrase!("rpm/s"),
    ];
    if UNITS.contains(&english) { translate(english) } else { english }
}
