//! The status bar's part about the life cycle: the mode, the RUN/STOP switch, the boot application and going back.

use egui::{Button, CursorIcon, Popup, Ui};
use ferrule_editors::theme::icon;
use ferrule_runtime_link::{Mode, Switch};

use super::action::Action;
use super::menus::entry;
use super::workbench::Workbench;

const MODES: [(Action, &str); 3] = [
    (Action::DebugMode, "Debug: everything is permitted."),
    (Action::LockedMode, "Locked: no download, stop, reset, new force or new breakpoint. Variables can be written."),
    (Action::OperationalMode, "Operational: nothing may affect the application. It can only be watched."),
];

/// Draws from the right, and nothing unless the link stands.
pub fn show(ui: &mut Ui, bench: &Workbench, actions: &mut Vec<Action>) {
    let Some(status) = bench.link.as_ref().filter(|link| link.state().is_some()).map(|link| &link.status) else {
        return;
    };
    let mut menu = |ui: &mut Ui, mark: &str, text: String, help: String, entries: &[Action]| {
        let button = ui.add(Button::new(format!("{mark} {text}")).frame(false)).accessible_name(text);
        Popup::menu(&button.on_hover_text(help).on_hover_cursor(CursorIcon::PointingHand)).show(|ui| {
            ui.visuals_mut().override_text_color = None;
            let chosen =
                |action: &&Action| entry(ui, **action, action.label(), bench.can(**action), bench.obstacle(**action));
            actions.extend(entries.iter().filter(chosen));
        });
    };
    let mark = if status.mode == Mode::Debug { icon::MODE_DEBUG } else { icon::MODE_GUARDED };
    let help = MODES.map(|(_, help)| help).join("\n");
    menu(ui, mark, format!("{:?} mode", status.mode), help, &MODES.map(|(action, _)| action));

    let (mark, position) =
        if status.switch == Switch::Run { (icon::SWITCH_ON, "RUN") } else { (icon::SWITCH_OFF, "STOP") };
    let (remark, help) = match status.switch_overrides {
        true => (
            ", overrides",
            "The RUN/STOP switch overrides Start and Stop, and decides after a download, a reset or a restart.",
        ),
        false => ("", "Moving the RUN/STOP switch starts or stops the application, and it decides after a restart."),
    };
    menu(ui, mark, format!("Switch: {position}{remark}"), help.into(), &[Action::SwitchToRun, Action::SwitchToStop]);

    if status.boot_differs {
        let help = "A restart brings back the boot application, which is not the code that is loaded now.";
        menu(ui, icon::WARNING, "Boot differs".into(), help.into(), &[Action::CreateBoot]);
    }
    if !status.notices.is_empty() {
        let text = format!("{} {}", icon::ERROR, super::workbench::counted(status.notices.len(), "notice"));
        let response = ui.add(Button::new(text).frame(false)).on_hover_text(status.notices.join("\n"));
        actions.extend(response.clicked().then_some(Action::ShowMessages));
    }
    if bench.can(Action::GoBack) {
        let response =
            ui.add(Button::new(format!("{} Go back", icon::GO_BACK)).frame(false)).accessible_name("Go back");
        let response = response.on_hover_text("Undoes the last online change, by another. The project stays as it is.");
        actions.extend(response.on_hover_cursor(CursorIcon::PointingHand).clicked().then_some(Action::GoBack));
    }
}
