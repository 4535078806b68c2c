//! The dialog with a breakpoint's properties.

use anyhow::{Context, Error, Result, ensure};
use ferrule_device_catalog::Role;
use ferrule_editors::debugging::{PointKey, PointSettings};
use ferrule_image::Type;
use ferrule_runtime::check_point;
use ferrule_runtime_link::{HitRule, PointRules};
use ferrule_translation::{phrase, tr, translate};

use super::{Built, Tab, Workbench};
use crate::window::dialog::{Dialog, Input};
use crate::window::shell::Shell;

const ANY: &str = phrase!("any");
/// With more instances than this, one is typed.
const MOST_OFFERED: usize = 200;
const HIT_RULES: [&str; 4] = [
    phrase!("every hit"),
    phrase!("the hit with this number"),
    phrase!("every multiple of it"),
    phrase!("every hit from it on"),
];
const HELP: &str = phrase!(
    "The condition is an ST expression, such as level > 80.0 AND NOT running. With a text to log, it does \
not halt but writes to the controller's log, with values in braces: the level is {level}."
);

impl Workbench {
    pub(super) fn ask_for_properties(&mut self, key: PointKey, shell: &mut Shell) -> Result<()> {
        let key = self.settled(key)?;
        let PointRules { condition, instance, task, hits, message } =
            self.settings(&key).cloned().unwrap_or_default().rules;
        let (rule, count) = match hits {
            HitRule::Always => (0, 1),
            HitRule::EqualTo(count) => (1, count),
            HitRule::MultipleOf(count) => (2, count),
            HitRule::AtLeast(count) => (3, count),
        };
        let project = self.document.project();
        let tasks = project.with_role(project.active_controller(), Role::Task).map(|task| task.name.clone()).collect();
        let dialog = match &key {
            PointKey::Line(..) => Dialog::new(tr!("Breakpoint at {key}"), translate(HELP)),
            PointKey::Change(variable) => {
                let text = tr!(
                    "It halts right after a statement has changed a variable such as PLC_PRG.level. {}",
                    translate(HELP)
                );
                Dialog::new(tr!("Break when a variable changes"), text).field(tr!("Variable"), Input::Text, variable)
            }
        };
        let dialog = dialog.optional_fields().field(tr!("Condition"), Input::Text, condition);
        let dialog = choice(
            choice(dialog, tr!("Instance"), self.instances_at(&key).unwrap_or_default(), instance),
            tr!("Task"),
            tasks,
            task,
        );
        let dialog = dialog.field(
            tr!("Acts on"),
            Input::Choice(HIT_RULES.map(|rule| translate(rule).into()).into()),
            translate(HIT_RULES[rule]),
        );
        let dialog = dialog.field(tr!("Hit number"), Input::Text, count.to_string()).field(
            tr!("Text to log"),
            Input::Text,
            message,
        );
        shell.ask(
            dialog.bench_button(tr!("Set breakpoint"), move |bench, _, values| bench.take_properties(&key, values)),
        );
        Ok(())
    }

    fn take_properties(&mut self, old: &PointKey, values: &[String]) -> Result<()> {
        let values: Vec<_> = values.iter().map(|value| value.trim().to_owned()).collect();
        let [variable @ .., condition, instance, task, rule, count, message] = &values[..] else { return Ok(()) };
        let key = variable.first().map_or(old.clone(), |path| PointKey::Change(path.clone()));
        ensure!(key != PointKey::Change(String::new()), tr!("name a variable, such as PLC_PRG.level"));
        ensure!(key == *old || self.settings(&key).is_none(), tr!("that variable has a breakpoint already"));
        let count =
            count.parse().ok().filter(|count| *count > 0).context(tr!("the hit number is a whole number from 1 on"))?;
        let hits = match HIT_RULES.iter().position(|label| translate(label) == rule) {
            Some(1) => HitRule::EqualTo(count),
            Some(2) => HitRule::MultipleOf(count),
            Some(3) => HitRule::AtLeast(count),
            _ => {
                ensure!(count == 1, tr!("a hit number needs another choice under “Acts on” than every hit"));
                HitRule::Always
            }
        };
        let [instance, task] =
            [instance, task].map(|name| if name == translate(ANY) { String::new() } else { name.clone() });
        let rules = PointRules { condition: condition.clone(), instance, task, hits, message: message.clone() };
        // Code that has not been built is left to the controller, which checks in the same way.
        let built = self.build_for(&key);
        if let Some(Built { application: Some(application), variables: Some(variables), .. }) = built
            && let Some(point) = self.debug_point(built, &key, &rules)
        {
            check_point(&point, variables.symbols(), &application.source_map).map_err(Error::msg)?;
        }
        if !rules.message.is_empty() {
            self.layout.show_panel(Tab::ControllerLog);
        } else {
            self.layout.show_panel(Tab::Breakpoints);
        }
        self.set_point(old.clone(), None);
        self.set_point(key, Some(PointSettings { is_disabled: false, rules }));
        Ok(())
    }

    fn build_for(&self, key: &PointKey) -> Option<&Built> {
        match key {
            PointKey::Line(path, _) => self.build_of(path),
            PointKey::Change(_) => self.running.as_deref().or(self.current_build().map(|built| &**built)),
        }
    }

    /// The instances of the function block that a line belongs to.
    fn instances_at(&self, key: &PointKey) -> Option<Vec<String>> {
        let (PointKey::Line(path, line), built) = (key, self.build_for(key)?) else { return None };
        let (map, variables) = (&built.application.as_ref()?.source_map, built.variables.as_ref()?);
        let site = map.statement_on(path, *line as u32 + 1)?;
        let pou = map.pous.iter().find(|pou| pou.sites.contains(&site.0))?;
        let Type::Structure(block) = &variables.symbols()[pou.instance?] else { return None };
        Some(variables.instances_of(&block.name).to_vec())
    }
}

/// Adds a field that restricts nothing while it is empty.
fn choice(dialog: Dialog, label: &'static str, mut offered: Vec<String>, chosen: String) -> Dialog {
    if offered.is_empty() || offered.len() > MOST_OFFERED {
        return dialog.field(label, Input::Text, chosen);
    }
    offered.insert(0, translate(ANY).into());
    dialog.field(label, Input::Choice(offered), if chosen.is_empty() { translate(ANY).into() } else { chosen })
}
