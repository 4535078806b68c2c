//! The status bar, whose colour gives the controller's state, and the notice.

use egui::{Align, Area, Color32, Frame, Id, Layout, Margin, Panel, TextWrapMode, Ui};
use ferrule_editors::messages::Level;
use ferrule_editors::theme::{self, icon, signal};
use ferrule_editors::widgets;
use ferrule_runtime_link::State;
use ferrule_translation::{phrase, received, tr};

use super::action::{Action, in_context};
use super::link::Link;
use super::status_item::{self, Item, Look};
use super::workbench::Workbench;
use super::{Ide, controller_bar, quoted};

/// With less room beside the menus, the notice goes below them.
const NARROWEST_NOTICE: f32 = 280.0;

impl Ide {
    pub(super) fn status_bar(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let Some(bench) = &self.bench else { return };
        let (fill, icon, state) = condition(bench.link.as_ref());
        let mut items = vec![Item::new(icon, state).named(tr!("State: {state}"))];
        let project = bench.document.project();
        if project.controllers().len() > 1 {
            let name = &project[project.active_controller()].name;
            items.push(Item::new("", tr!("Active: {name}")).brief(4, name.as_str()));
        }
        items.extend(connection(bench));
        items.extend(bench.link.iter().flat_map(interventions));
        let on_the_left = items.len();
        items.extend(controller_bar::items(bench).into_iter().chain(work(bench)));

        let frame = Frame::new().fill(fill).inner_margin(Margin::symmetric(8, 1));
        Panel::bottom("status").frame(frame).show_separator_line(false).show(ui, |ui| {
            ui.visuals_mut().override_text_color = Some(signal::TEXT);
            ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
            ui.spacing_mut().item_spacing.x = status_item::GAP;
            // A second line shifts the panels, so it is the last resort.
            let is_one_line = status_item::fit(ui, &mut items);
            let (left, right) = items.split_at(on_the_left);
            let mut show = |ui: &mut Ui, items: &[Item], layout| {
                ui.with_layout(layout, |ui| items.iter().for_each(|item| item.show(ui, bench, actions)));
            };
            let (rightwards, leftwards) = (Layout::left_to_right(Align::Center), Layout::right_to_left(Align::Center));
            ui.horizontal(|ui| {
                show(ui, left, rightwards);
                is_one_line.then(|| show(ui, right, leftwards));
            });
            if !is_one_line {
                ui.horizontal(|ui| show(ui, right, leftwards));
            }
        });
    }

    /// It floats beside the menus. A strip would shift the panels, and with them another row's Write under the pointer.
    pub(super) fn notice(&mut self, ui: &mut Ui) {
        let Some(notice) = self.shell.notice.clone() else { return };
        let (palette, width, beside) = (theme::palette(ui), ui.content_rect().width(), self.menus.right + 8.0);
        let corner = if width - beside < NARROWEST_NOTICE { (4.0, 28.0) } else { (beside, 2.0) };
        let fill = if notice.level == Level::Error { palette.failed } else { palette.selection };
        let frame = Frame::new().fill(fill).corner_radius(4).inner_margin(Margin::symmetric(8, 2));
        Area::new(Id::unique("notice")).fixed_pos(corner).constrain(false).fade_in(false).show(ui, |ui| {
            frame.show(ui, |ui| {
                ui.set_width(width - corner.0 - 20.0);
                ui.horizontal_top(|ui| {
                    ui.colored_label(notice.level.color(palette), notice.level.icon());
                    ui.vertical(|ui| {
                        ui.set_width(ui.available_width() - 36.0);
                        quoted::label(ui, &notice.text, palette.text);
                    });
                    if widgets::icon_button(ui, icon::CLOSE, tr!("Dismiss")).clicked() {
                        self.shell.notice = None;
                    }
                });
            });
        });
    }
}

fn condition(link: Option<&Link>) -> (Color32, &'static str, &'static str) {
    match link.map(|link| (link.state(), link.is_lost())) {
        None | Some((None, false)) => (signal::OFFLINE, icon::LINK_LOST, in_context(phrase!("state|OFFLINE"))),
        Some((None, true)) => (signal::FAULT, icon::LINK_LOST, tr!("LINK LOST")),
        _ if link.is_some_and(|link| link.live.is_stale) => (signal::FAULT, icon::LINK_LOST, tr!("NO ANSWER")),
        Some((Some(State::Empty), _)) => (signal::PRIMARY, icon::CONTROLLER, tr!("NO APPLICATION")),
        Some((Some(State::Stop), _)) => (signal::STOP, icon::STOP, tr!("STOP")),
        Some((Some(State::Run), _)) => (signal::RUN, icon::START, tr!("RUN")),
        Some((Some(State::Breakpoint), _)) => (signal::HALTED, icon::HALTED, tr!("HALTED")),
        Some((Some(State::Exception), _)) => (signal::FAULT, icon::ERROR, tr!("EXCEPTION")),
    }
}

/// What the IDE is linked to, and whether what it shows can be trusted.
fn connection(bench: &Workbench) -> Vec<Item> {
    let Some(online) = &bench.link else {
        let text =
            if bench.has_no_project() { tr!("No project is open") } else { tr!("Press Simulate to run the project") };
        return vec![Item::new("", text).brief(0, "")];
    };
    let (is_simulator, login) = (online.simulator.is_some(), &online.login);
    let mut items = vec![match is_simulator {
        true => Item::new("", tr!("Simulation")),
        false => Item::new("", tr!("{} as {}", login.address, login.user)).brief(4, login.address.to_string()),
    }];
    let stale = tr!("The values shown are the last ones seen");
    if online.is_lost() {
        let (text, action) = match (is_simulator, online.is_reconnecting()) {
            (true, _) => (tr!("Simulate again"), Action::Simulate),
            (false, true) => (tr!("Try now"), Action::Reconnect),
            (false, false) => (tr!("Log in again"), Action::Reconnect),
        };
        let trying = tr!("The values shown are the last ones seen. Reconnecting…");
        items.push(Item::new("", if online.is_reconnecting() { trying } else { stale }).brief(7, tr!("Old values")));
        items.push(Item::new("", text).look(Look::Underlined).action(action));
    } else if online.live.is_stale {
        items.push(Item::new("", stale).brief(7, tr!("Old values")));
    } else if bench.differs_from_controller() {
        let item = Item::new(icon::WARNING, tr!("The project differs"));
        let item = item.help(tr!("It is not what the controller has. Click to load it."));
        items.push(item.action(if is_simulator { Action::Simulate } else { Action::Download }));
    }
    items
}

/// What holds in the controller besides its program, and what waits to be written.
fn interventions(online: &Link) -> Vec<Item> {
    let mut items = Vec::new();
    if let Some(kept) = online.status.recorder.kept.as_ref().filter(|kept| !kept.is_seen) {
        let item = Item::new(icon::RECORDER, tr!("RECORD KEPT")).look(Look::Badge(signal::RECORDED)).brief(6, "");
        items.push(item.help(received(&kept.cause)).action(Action::ShowRecorder));
    }
    if let count @ 1.. = online.status.tuned.len() {
        let lines: Vec<_> =
            online.status.tuned.iter().take(20).map(|it| format!("{} {} = {}", it.object, it.key, it.value)).collect();
        let item = Item::new(icon::DIFFERS, tr!("{count} CHANGED ONLINE")).brief(6, count.to_string());
        items.push(item.help(lines.join("\n")));
    }
    if let count @ 1.. = online.live.forces.len() {
        let item = Item::new(icon::FORCED, tr!("{count} FORCED")).look(Look::Badge(signal::FORCED));
        items.push(item.help(tr!("Click to see them")).action(Action::ShowForces));
    }
    if let count @ 1.. = online.live.prepared().len() {
        let [write, force] = [Action::WriteValues, Action::ForceValues].map(|action| action.tip(action.label()));
        let item = Item::new(icon::EDIT, tr!("{count} prepared")).brief(5, count.to_string());
        items.push(item.help([&write, &force, tr!("Click to see them")].join("\n")).action(Action::ShowPrepared));
    }
    items
}

/// The state of the project and of its editor, from the right.
fn work(bench: &Workbench) -> Vec<Item> {
    let caret = bench.caret_position().map(|(line, column)| tr!("Ln {}, Col {}", line + 1, column + 1));
    let mut items = Vec::from_iter(caret.map(|text| Item::new("", text).brief(0, "")));
    let [errors, warnings] = [Level::Error, Level::Warning].map(|level| bench.count(level));
    let counts = Item::new("", format!("{} {errors}  {} {warnings}", icon::ERROR, icon::WARNING));
    items.push(counts.help(tr!("Errors and warnings")).action(Action::ShowMessages));
    if bench.document.is_modified() {
        items.push(Item::new("", tr!("Not saved")).brief(5, icon::SAVE));
    }
    if let Some(work) = bench.work_in_progress() {
        items.extend(bench.can(Action::Cancel).then(|| Item::new("", tr!("Cancel")).action(Action::Cancel)));
        items.push(Item::new("", work).look(Look::Busy));
    }
    items
}
