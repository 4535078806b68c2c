//! Choosing what a task or a handler calls.

use egui::{Button, ScrollArea, Ui};
use ferrule_image::{StructureKind, Type, same_name};
use ferrule_interchange::code::declarations;
use ferrule_project_format::ObjectId;
use ferrule_translation::tr;

use crate::View;

/// The names that a parameter lists.
pub(crate) fn listed(text: &str) -> Vec<&str> {
    text.split(", ").filter(|name| !name.is_empty()).collect()
}

/// Fills a menu with the programs, and with the functions if wanted, that are not in `taken`. Returns the one chosen.
pub(crate) fn menu(ui: &mut Ui, view: &View, object: ObjectId, with_functions: bool, taken: &[&str]) -> Option<String> {
    let controller = view.project.controller_of(object);
    let all = view.cached(("callees", controller, with_functions), || candidates(view, controller, with_functions));
    let free: Vec<_> = all.iter().filter(|name| !taken.iter().any(|taken| same_name(taken, name))).collect();
    if free.is_empty() {
        ui.weak(match with_functions {
            true => tr!("There is no other FUNCTION or PROGRAM.\nWrite one: Edit > New source file."),
            false => tr!("There is no other PROGRAM.\nWrite one: Edit > New source file."),
        });
    }
    let mut chosen = None;
    ScrollArea::vertical().max_height(280.0).show_rows(ui, ui.spacing().interact_size.y, free.len(), |ui, rows| {
        for name in &free[rows] {
            if ui.add(Button::new(*name)).accessible_name(tr!("Call {name}")).clicked() {
                chosen = Some(name.to_string());
                ui.close();
            }
        }
    });
    chosen
}

/// The application's own are found in its text, so that they are offered even while it does not build.
fn candidates(view: &View, controller: ObjectId, with_functions: bool) -> Vec<String> {
    let declared = view
        .project
        .sources_of(controller)
        .flat_map(|(_, text)| declarations(text).into_iter().filter(|it| !is_test(&text[..it.head.start])));
    let wanted = declared.filter(|it| it.keyword == "PROGRAM" || with_functions && it.keyword == "FUNCTION");
    let mut names: Vec<_> = wanted.map(|it| it.name.to_owned()).collect();
    names.sort_by_key(|name| name.to_lowercase());
    names.dedup();
    let symbols = view.variables.symbols();
    let structure =
        |ty, kind| if let Type::Structure(it) = &symbols[ty] { (it.kind == kind).then_some(it) } else { None };
    let libraries = symbols.roots.iter().filter_map(|root| structure(root.ty, StructureKind::Namespace));
    let programs = libraries.flat_map(|it| &it.members).filter_map(|it| structure(it.ty, StructureKind::Program));
    names.extend(programs.map(|program| program.name.clone()));
    names
}

/// Whether the pragmas at the end of this text mark a unit test.
fn is_test(mut before: &str) -> bool {
    while let Some((rest, pragma)) = before.trim_end().strip_suffix('}').and_then(|text| text.rsplit_once('{')) {
        if pragma.split_whitespace().map(str::to_lowercase).eq(["attribute", "'test'"]) {
            return true;
        }
        before = rest;
    }
    false
}
