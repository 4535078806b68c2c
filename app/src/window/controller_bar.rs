//! The status bar's part about the life cycle: the mode, the RUN/STOP switch, the boot application and going back.

use ferrule_editors::theme::icon;
use ferrule_runtime_link::{Mode, Switch};
use ferrule_translation::{counted, received, tr};

use super::action::Action;
use super::status_item::Item;
use super::workbench::Workbench;

/// From the right, and none unless the link stands.
pub fn items(bench: &Workbench) -> Vec<Item> {
    let Some(status) = bench.link.as_ref().filter(|link| link.state().is_some()).map(|link| &link.status) else {
        return Vec::new();
    };
    let mut items = vec![mode(status.mode), switch(status.switch, status.switch_overrides)];
    if status.boot_differs {
        let help = tr!("A restart brings back the boot application, which is not the code that is loaded now.");
        let item = Item::new(icon::WARNING, tr!("Boot differs")).brief(6, "");
        items.push(item.help(help).menu(&[Action::CreateBoot]));
    }
    if let count @ 1.. = status.notices.len() {
        let help: Vec<_> = status.notices.iter().map(|notice| received(notice)).collect();
        let item = Item::new(icon::ERROR, counted(count, "notice", "notices")).brief(5, count.to_string());
        items.push(item.help(help.join("\n")).action(Action::ShowMessages));
    }
    if bench.can(Action::GoBack) {
        let help = tr!("Undoes the last online change, by another. The project stays as it is.");
        items.push(Item::new(icon::GO_BACK, tr!("Go back")).brief(2, "").help(help).action(Action::GoBack));
    }
    items
}

fn mode(mode: Mode) -> Item {
    let item = match mode {
        Mode::Debug => Item::new(icon::MODE_DEBUG, Action::DebugMode.label()).brief(1, ""),
        Mode::Locked => Item::new(icon::MODE_GUARDED, Action::LockedMode.label()).brief(7, ""),
        Mode::Operational => Item::new(icon::MODE_GUARDED, Action::OperationalMode.label()).brief(7, ""),
    };
    let help = [
        tr!("Debug: everything is permitted."),
        tr!("Locked: no download, stop, reset, new force or new breakpoint. Variables can be written."),
        tr!("Operational: nothing may affect the application. It can only be watched."),
    ];
    item.help(help.join("\n")).menu(&[Action::DebugMode, Action::LockedMode, Action::OperationalMode])
}

/// Its positions are named as on the CPU's faceplate, in every language.
fn switch(switch: Switch, overrides: bool) -> Item {
    let (mark, position) = if switch == Switch::Run { (icon::SWITCH_ON, "RUN") } else { (icon::SWITCH_OFF, "STOP") };
    let (text, help) = match overrides {
        true => (
            tr!("Switch: {position}, overrides"),
            tr!("The RUN/STOP switch overrides Start and Stop, and decides after a download, a reset or a restart."),
        ),
        false => (
            tr!("Switch: {position}"),
            tr!("Moving the RUN/STOP switch starts or stops the application, and it decides after a restart."),
        ),
    };
    Item::new(mark, text).brief(3, position).help(help).menu(&[Action::SwitchToRun, Action::SwitchToStop])
}
