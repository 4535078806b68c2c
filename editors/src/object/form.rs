//! The form of an object's own parameters.

use egui::{Align, Checkbox, ComboBox, Id, Key, Label, Layout, RichText, ScrollArea, TextEdit, Ui, vec2};
use ferrule_device_catalog::{Parameter, ParameterType, Role};
use ferrule_project_format::{Object, Setting};
use ferrule_translation::tr;

use crate::settings::{self, Assignment, Shown, Step};
use crate::table::Mark;
use crate::tasks::{callees, trigger};
use crate::theme::{self, ROW_HEIGHT, icon};
use crate::{Command, View, widgets};

/// In less room than this, the help goes into tooltips.
const WIDE: f32 = 640.0;

/// Draws the form in all the space that is left.
pub fn show(ui: &mut Ui, view: &mut View, object: &Object) {
    ScrollArea::vertical().id_salt(("form", object.id)).auto_shrink(false).show(ui, |ui| {
        widgets::padded(ui, |ui| fields(ui, view, object));
        widgets::follow_focus(ui);
    });
}

/// Draws the form as a part of a page, as tall as it needs.
pub fn fields(ui: &mut Ui, view: &mut View, object: &Object) {
    for setting in Setting::parameters(&object.device).chain(Setting::built_in(&object.device)) {
        field(ui, view, object, setting, None);
    }
}

/// Draws one row of the form. `meaning` tells what the present value does, and takes the place of the help.
pub fn field(ui: &mut Ui, view: &mut View, object: &Object, setting: Setting, meaning: Option<String>) {
    let (width, palette) = (ui.available_width(), theme::palette(ui));
    let is_wide = width >= WIDE;
    let (label_width, field_width) =
        if is_wide { (190.0, 180.0) } else { (width * 0.5, (width * 0.5 - 50.0).min(180.0)) };
    let Some(parameter) = setting.description(&object.device) else { return };
    let mut shown = view.shown(object, setting);
    let (greyed, mark, fault) = (shown.greyed.clone(), shown.mark.take(), shown.fault.take());
    let help = [meaning.clone(), greyed.clone().map(|cause| cause + "."), Some(settings::help(parameter))];
    let help = help.into_iter().flatten().collect::<Vec<_>>().join("\n");
    let mut field = Field { view, object, setting, parameter, shown, width: field_width };
    let row = ui.horizontal_top(|ui| {
        column(ui, label_width, |ui| {
            let own = if parameter.own { format!("\u{a0}{}", icon::OWN) } else { String::new() };
            let color = if greyed.is_some() { palette.weak } else { palette.text };
            let label = Label::new(RichText::new(format!("{}{own}", parameter.label.text())).color(color));
            ui.add(label.wrap()).on_hover_text(&help);
        });
        let refusal = column(ui, field_width + if is_wide { 56.0 } else { 44.0 }, |ui| {
            let refusal = field.input(ui);
            parameter.unit.iter().for_each(|unit| _ = ui.label(settings::unit(unit)));
            refusal
        });
        if is_wide {
            let own = if parameter.own { tr!(" {} Ferrule's own.", icon::OWN) } else { String::new() };
            let cause = greyed.as_ref().filter(|_| parameter.formula.is_none());
            let cause = cause.map(|cause| format!(" {cause}.")).unwrap_or_default();
            let text =
                RichText::new(format!("{}{cause}{own}", meaning.as_deref().unwrap_or(parameter.help.text()))).weak();
            column(ui, ui.available_width(), |ui| ui.add(Label::new(text).wrap()));
        }
        refusal
    });
    remarks(ui, if is_wide { label_width + ui.spacing().item_spacing.x } else { 0.0 }, row.inner.or(fault), mark);
    ui.add_space(3.0);
}

/// Draws what is wrong with a setting, and what its mark means.
pub fn remarks(ui: &mut Ui, indent: f32, fault: Option<String>, mark: Option<Mark>) {
    for Mark { icon, meaning, level } in fault.map(Mark::fault).into_iter().chain(mark) {
        let text = RichText::new(format!("{icon} {meaning}")).color(level.color(theme::palette(ui)));
        ui.horizontal_top(|ui| {
            ui.add_space(indent);
            ui.add(Label::new(text).wrap());
        });
    }
}

fn column<R>(ui: &mut Ui, width: f32, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let layout = Layout::left_to_right(Align::Center).with_cross_justify(false);
    let shown = ui.allocate_ui_with_layout(vec2(width, ROW_HEIGHT), layout, |ui| {
        ui.set_min_width(width);
        contents(ui)
    });
    shown.inner
}

struct Field<'a, 'v> {
    view: &'a mut View<'v>,
    object: &'a Object,
    setting: Setting,
    parameter: &'a Parameter,
    shown: Shown,
    width: f32,
}

/// A number that is being typed.
#[derive(Clone, Default)]
struct Typing {
    text: String,
    has_begun: bool,
    refusal: Option<String>,
}

impl Field<'_, '_> {
    /// Returns why what was entered is refused.
    fn input(&mut self, ui: &mut Ui) -> Option<String> {
        let (id, name) = (Id::unique((self.object.id, self.setting)), self.parameter.label.text());
        let text = settings::in_words(self.parameter, &self.shown.value);
        if self.parameter.formula.is_some() && self.shown.greyed.is_some() {
            ui.label(RichText::new(text).strong()).on_hover_text(self.shown.greyed.clone().unwrap_or_default());
            return None;
        }
        let (object, setting, width) = (self.object.id, self.setting, self.width);
        let shown = ui.add_enabled_ui(self.shown.greyed.is_none(), |ui| match self.parameter.kind {
            ParameterType::Bool | ParameterType::Choice => {
                let chosen = self.choose(ui, id, text);
                // The refusal of a click stays until the next change, since no text holds it.
                let refused = chosen.and_then(|text| self.view.set(object, setting, &text).err());
                ui.data_mut(|data| {
                    refused.into_iter().for_each(|cause| _ = data.insert_temp(id, (self.view.revision, cause)));
                    data.get_temp::<(u64, String)>(id).filter(|(at, _)| *at == self.view.revision).map(|(_, it)| it)
                })
            }
            // A controller must get only the whole number, and never the start of it.
            ParameterType::Integer | ParameterType::Real if self.view.tuned(self.object, setting).is_none() => {
                self.number(ui, id, text)
            }
            ParameterType::Trigger => {
                let entered = trigger::field(ui, self.view, id, name, &text, width);
                entered.and_then(|path| self.view.set(object, setting, &path).err())
            }
            ParameterType::Names => {
                let refusal = widgets::entry(ui, id, name, &text, width, |typed| self.view.set(object, setting, typed));
                let with_functions = self.object.device.role != Role::Task;
                let menu = ui.menu_button(icon::ADD, |ui| {
                    callees::menu(ui, self.view, object, with_functions, &callees::listed(&text))
                });
                menu.response.accessible_name(tr!("Add to {name}")).on_hover_text(tr!("Choose from the code"));
                let added = menu.inner.flatten();
                refusal.or(added.and_then(|added| self.view.set(object, setting, &format!("{text}, {added}")).err()))
            }
            kind => {
                let width = if kind == ParameterType::Path { width - 26.0 } else { width };
                let refusal = widgets::entry(ui, id, name, &text, width, |typed| self.view.set(object, setting, typed));
                if kind == ParameterType::Path && ui.button(tr!("Choose…")).clicked() {
                    self.view.commands.push(Command::ChooseFolder(object, setting));
                }
                refusal
            }
        });
        shown.inner
    }

    /// Returns what has been picked, as text.
    fn choose(&self, ui: &mut Ui, id: Id, shown: String) -> Option<String> {
        let name = self.parameter.label.text();
        if let Some(mut is_on) = self.shown.value.as_bool() {
            let response = ui.add(Checkbox::without_text(&mut is_on)).accessible_name(name);
            return response.changed().then(|| is_on.to_string());
        }
        let combo = ComboBox::from_id_salt(id).width(self.width).truncate().selected_text(shown);
        let combo = ui.allocate_ui(vec2(self.width, ROW_HEIGHT), |ui| {
            combo.show_ui(ui, |ui| {
                let is_picked = |choice: &&ferrule_device_catalog::Choice| {
                    ui.selectable_label(Some(&*choice.key) == self.shown.value.as_text(), choice.label.text()).clicked()
                };
                self.parameter.choices.iter().filter(is_picked).last().map(|choice| choice.key.clone())
            })
        });
        combo.inner.response.accessible_name(name);
        combo.inner.inner.flatten()
    }

    /// A number takes effect as it is typed, so that what is computed from it follows. While the text is refused, the
    /// project has the value from before the typing, and never the start of that text.
    fn number(&mut self, ui: &mut Ui, id: Id, shown: String) -> Option<String> {
        let kept = ui.data_mut(|data| data.remove_temp::<Typing>(id));
        let mut typing = kept.unwrap_or(Typing { text: shown, ..Typing::default() });
        let color = typing.refusal.is_some().then(|| theme::palette(ui).error);
        let field = TextEdit::singleline(&mut typing.text).id(id).desired_width(self.width).text_color_opt(color);
        let response = ui.add(field).accessible_name(self.parameter.label.text());
        if response.gained_focus() {
            widgets::select_all(ui, id, &typing.text);
        }
        let is_cancelled = response.lost_focus() && ui.input(|input| input.key_pressed(Key::Escape));
        let is_first = !typing.has_begun;
        if response.changed() && !is_cancelled {
            let assignment = Assignment { object: self.object.id, setting: self.setting, text: typing.text.clone() };
            typing.refusal = self.view.set_as(Step::Typed { is_first }, assignment).err();
            typing.has_begun = true;
        }
        if is_cancelled || response.changed() && typing.refusal.is_some() {
            self.view.commands.push(Command::Typed { edit: None, is_first });
        }
        typing.has_begun &= response.has_focus();
        let refusal = typing.refusal.clone().filter(|_| !is_cancelled);
        let is_starting_over = response.has_focus() && typing.text.is_empty();
        if response.has_focus() || refusal.is_some() {
            ui.data_mut(|data| data.insert_temp(id, typing));
        }
        refusal.filter(|_| !is_starting_over)
    }
}
