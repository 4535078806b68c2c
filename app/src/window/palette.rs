//! The command palette, and opening anything by its name.

use egui::Ui;
use ferrule_editors::quick_pick::{Entry, QuickPick};
use ferrule_translation::tr;

use super::action::Action;
use super::dialog::{Contents, Dialog};
use super::{Ide, menus};

struct Picking<F> {
    list: QuickPick,
    then: F,
}

impl<F: Fn(&mut Ide, usize)> Contents for Picking<F> {
    fn show(&mut self, ui: &mut Ui, ide: &mut Ide) -> bool {
        self.list.show(ui).inspect(|index| (self.then)(ide, *index)).is_none()
    }
}

impl Ide {
    pub(super) fn ask_for_command(&mut self) {
        let actions: Vec<_> = Action::ALL.iter().copied().filter(|action| *action != Action::CommandPalette).collect();
        let entry = |action: &Action| Entry {
            icon: action.icon(),
            name: self.label_of(*action).into(),
            alias: action.english(),
            detail: self.obstacle(*action).or(menus::home_of(*action).map(String::from)).unwrap_or_default(),
            keys: action.keys(),
            is_enabled: self.can(*action),
        };
        let list = QuickPick::new(tr!("Type the name of a command"), actions.iter().map(entry).collect());
        self.pick(list, move |ide, index| ide.picked = Some(actions[index]));
    }

    pub(super) fn ask_for_name(&mut self) {
        let Some(bench) = &self.bench else { return };
        let (entries, targets): (Vec<_>, Vec<_>) = (bench.everything_by_name().into_iter())
            .map(|named| (Entry::new(named.icon, named.name, named.detail), named.target))
            .unzip();
        self.pick(QuickPick::new(tr!("Type the name of a file, a device or a POU"), entries), move |ide, index| {
            let Some(bench) = &mut ide.bench else { return };
            bench.open(targets[index].clone(), &ide.shell);
            bench.enter_editor();
        });
    }

    fn pick(&mut self, list: QuickPick, then: impl Fn(&mut Ide, usize) + 'static) {
        // What is typed next must not reach the code while the list is still opening.
        self.shell.context.memory_mut(|memory| memory.stop_text_input());
        self.shell.ask(Dialog::fleeting("quick pick", Picking { list, then }));
    }
}
