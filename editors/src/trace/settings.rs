//! The task, the length and the trigger of a trace.

use egui::{ComboBox, DragValue, TextEdit, Ui};
use ferrule_image::{Elementary, SymbolTable};
use ferrule_runtime_link::{Edge, TraceSettings, Trigger};
use ferrule_translation::tr;

/// Adds the controls to a row.
pub fn show(ui: &mut Ui, settings: &mut TraceSettings, tasks: &[String], symbols: &SymbolTable) {
    if tasks.len() > 1 || settings.task.is_some() {
        choice(ui, [tr!("Task"), tr!("Task of the trace")], tr!("of the first variable"), &mut settings.task, tasks);
    }
    let mut variable = settings.trigger.as_ref().map(|trigger| trigger.variable.clone());
    choice(ui, [tr!("Trigger"), tr!("Trigger of the trace")], tr!("none"), &mut variable, &settings.variables);
    let Some(variable) = variable else {
        settings.trigger = None;
        return count(ui, tr!("Keep the last"), tr!("Samples to keep"), &mut settings.samples);
    };
    let trigger = settings.trigger.get_or_insert_with(Trigger::default);
    let is_bool = symbols.resolve(&variable).is_ok_and(|found| found.ty == Elementary::Bool.into());
    trigger.variable = variable;
    let words = |edge: Edge| match is_bool {
        true => [tr!("rises"), tr!("falls"), tr!("changes")][edge as usize],
        false => [tr!("rises to"), tr!("falls to"), tr!("crosses")][edge as usize],
    };
    let edges = ComboBox::from_id_salt("edge").width(0.0).selected_text(words(trigger.edge)).show_ui(ui, |ui| {
        Edge::ALL.into_iter().for_each(|edge| _ = ui.selectable_value(&mut trigger.edge, edge, words(edge)));
    });
    edges.response.accessible_name(tr!("Edge"));
    if is_bool {
        trigger.level.clear();
    } else {
        ui.add(TextEdit::singleline(&mut trigger.level).hint_text(tr!("level")).desired_width(60.0))
            .accessible_name(tr!("Level"));
    }
    count(ui, tr!("Before"), tr!("Samples before the trigger"), &mut trigger.pre);
    count(ui, tr!("After"), tr!("Samples after the trigger"), &mut trigger.post);
}

fn choice(ui: &mut Ui, [label, name]: [&str; 2], none: &str, chosen: &mut Option<String>, options: &[String]) {
    ui.weak(label);
    let shown = chosen.clone().unwrap_or_else(|| none.into());
    let combo = ComboBox::from_id_salt(label).selected_text(shown).show_ui(ui, |ui| {
        ui.selectable_value(chosen, None, none);
        for option in options {
            ui.selectable_value(chosen, Some(option.clone()), option).accessible_name(format!("{label}: {option}"));
        }
    });
    combo.response.accessible_name(name);
}

fn count(ui: &mut Ui, label: &str, name: &str, count: &mut u32) {
    ui.weak(label);
    ui.add(DragValue::new(count).speed(10).suffix(tr!(" scans"))).accessible_name(name).on_hover_text(name);
}
