//! The status bar, whose colour gives the controller's state, and the notice.

use egui::{Align, Area, Button, Color32, Frame, Id, Label, Layout, Margin, Panel, RichText, Spinner, Ui};
use ferrule_editors::messages::Level;
use ferrule_editors::theme::{self, icon, signal};
use ferrule_editors::widgets;
use ferrule_runtime_link::State;

use super::Ide;
use super::action::Action;
use super::link::Link;
use super::workbench::Workbench;

const MENUS_WIDTH: f32 = 360.0;

impl Ide {
    pub(super) fn status_bar(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let Some(bench) = &mut self.bench else { return };
        let (fill, icon, state) = condition(bench.link.as_ref());
        let frame = Frame::new().fill(fill).inner_margin(Margin::symmetric(8, 1));
        Panel::bottom("status").frame(frame).show_separator_line(false).show(ui, |ui| {
            ui.visuals_mut().override_text_color = Some(signal::TEXT);
            ui.spacing_mut().item_spacing.x = 14.0;
            ui.horizontal(|ui| {
                ui.label(format!("{icon} {state}")).accessible_name(format!("State: {state}"));
                let project = bench.document.project();
                if project.controllers().len() > 1 {
                    ui.label(format!("Active: {}", project[project.active_controller()].name));
                }
                controller(ui, bench, actions);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    super::controller_bar::show(ui, bench, actions);
                    // The caret is the first to give way in a crowded bar.
                    if let Some((line, column)) = bench.caret_position().filter(|_| ui.available_width() > 440.0) {
                        ui.label(format!("Ln {}, Col {}", line + 1, column + 1));
                    }
                    let [errors, warnings] = [Level::Error, Level::Warning].map(|level| bench.count(level));
                    let counts = format!("{} {errors}  {} {warnings}", icon::ERROR, icon::WARNING);
                    if link(ui, &counts).on_hover_text("Errors and warnings").clicked() {
                        actions.push(Action::ShowMessages);
                    }
                    if bench.document.is_modified() {
                        ui.label("Not saved");
                    }
                    if let Some(work) = bench.work_in_progress() {
                        if bench.can(Action::Cancel) && link(ui, "Cancel").clicked() {
                            actions.push(Action::Cancel);
                        }
                        ui.label(work);
                        ui.add(Spinner::new().size(14.0).color(signal::TEXT));
                    }
                });
            });
        });
    }

    /// It floats beside the menus. A strip would shift the panels, and with them another row's Write under the pointer.
    pub(super) fn notice(&mut self, ui: &mut Ui) {
        let Some(notice) = self.shell.notice.clone() else { return };
        let (palette, room) = (theme::palette(ui), ui.content_rect().width() - MENUS_WIDTH);
        let fill = if notice.level == Level::Error { palette.failed } else { palette.selection };
        let frame = Frame::new().fill(fill).corner_radius(4).inner_margin(Margin::symmetric(8, 2));
        Area::new(Id::unique("notice")).fixed_pos((MENUS_WIDTH, 2.0)).fade_in(false).show(ui, |ui| {
            frame.show(ui, |ui| {
                ui.set_width(room - 20.0);
                ui.horizontal_top(|ui| {
                    ui.colored_label(notice.level.color(palette), notice.level.icon());
                    ui.vertical(|ui| {
                        ui.set_width(ui.available_width() - 36.0);
                        ui.add(Label::new(&notice.text).wrap().selectable(true));
                    });
                    if widgets::icon_button(ui, icon::CLOSE, "Dismiss").clicked() {
                        self.shell.notice = None;
                    }
                });
            });
        });
    }
}

fn condition(link: Option<&Link>) -> (Color32, &'static str, &'static str) {
    match link.map(|link| (link.state(), link.is_lost())) {
        None | Some((None, false)) => (signal::OFFLINE, icon::LINK_LOST, "OFFLINE"),
        Some((None, true)) => (signal::FAULT, icon::LINK_LOST, "LINK LOST"),
        _ if link.is_some_and(|link| link.live.is_stale) => (signal::FAULT, icon::LINK_LOST, "NO ANSWER"),
        Some((Some(State::Empty), _)) => (signal::PRIMARY, icon::CONTROLLER, "NO APPLICATION"),
        Some((Some(State::Stop), _)) => (signal::STOP, icon::STOP, "STOP"),
        Some((Some(State::Run), _)) => (signal::RUN, icon::START, "RUN"),
        Some((Some(State::Breakpoint), _)) => (signal::HALTED, icon::HALTED, "HALTED"),
        Some((Some(State::Exception), _)) => (signal::FAULT, icon::ERROR, "EXCEPTION"),
    }
}

fn controller(ui: &mut Ui, bench: &Workbench, actions: &mut Vec<Action>) {
    let Some(online) = &bench.link else {
        ui.label(if bench.has_no_project() { "No project is open" } else { "Press Simulate to run the project" });
        return;
    };
    let is_simulator = online.simulator.is_some();
    ui.label(if is_simulator {
        "Simulation".into()
    } else {
        format!("{} as {}", online.login.address, online.login.user)
    });
    if online.is_lost() {
        let (text, action) = match (is_simulator, online.is_reconnecting()) {
            (true, _) => ("Simulate again", Action::Simulate),
            (false, true) => ("Try now", Action::Reconnect),
            (false, false) => ("Log in again", Action::Reconnect),
        };
        let trying = if online.is_reconnecting() { ". Reconnecting…" } else { "" };
        ui.label(format!("The values shown are the last ones seen{trying}"));
        actions.extend(link(ui, RichText::new(text).underline()).clicked().then_some(action));
    } else if online.live.is_stale {
        ui.label("The values shown are the last ones seen");
    } else if bench.differs_from_controller() {
        let action = if is_simulator { Action::Simulate } else { Action::Download };
        let text = format!("{} The project differs", icon::WARNING);
        actions.extend(
            link(ui, text)
                .on_hover_text("It is not what the controller has. Click to load it.")
                .clicked()
                .then_some(action),
        );
    }
    if let Some(kept) = online.status.recorder.kept.as_ref().filter(|kept| !kept.is_seen) {
        let text = format!("{} RECORD KEPT", icon::RECORDER);
        let response = ui.add(Button::new(text).small().fill(signal::RECORDED).stroke((1.0, signal::TEXT)));
        let response = response.accessible_name("RECORD KEPT").on_hover_text(&kept.cause);
        actions.extend(response.clicked().then_some(Action::ShowRecorder));
    }
    if !online.status.tuned.is_empty() {
        let lines: Vec<_> =
            online.status.tuned.iter().take(20).map(|it| format!("{} {} = {}", it.object, it.key, it.value)).collect();
        ui.label(format!("{} {} CHANGED ONLINE", icon::DIFFERS, online.status.tuned.len()))
            .on_hover_text(lines.join("\n"));
    }
    if !online.live.forces.is_empty() {
        let text = format!("{} FORCED", online.live.forces.len());
        let button =
            Button::new(format!("{} {text}", icon::FORCED)).small().fill(signal::FORCED).stroke((1.0, signal::TEXT));
        let response = ui.add(button).accessible_name(text).on_hover_text("Click to see them");
        actions.extend(response.clicked().then_some(Action::ShowForces));
    }
    if let count @ 1.. = online.live.prepared().len() {
        let text = format!("{count} prepared");
        let response = link(ui, format!("{} {text}", icon::EDIT)).accessible_name(text);
        let help = "Ctrl+F7 writes them and F7 forces them. Click to see them";
        actions.extend(response.on_hover_text(help).clicked().then_some(Action::ShowPrepared));
    }
}

fn link(ui: &mut Ui, text: impl Into<RichText>) -> egui::Response {
    ui.add(Button::new(text.into()).frame(false)).on_hover_cursor(egui::CursorIcon::PointingHand)
}
