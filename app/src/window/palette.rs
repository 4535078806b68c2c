//! The command palette, and opening anything by its name.

use egui::{Event, Ui};
use ferrule_editors::quick_pick::{Entry, QuickPick};
use ferrule_translation::tr;

use super::action::Action;
use super::dialog::{Contents, Dialog};
use super::shortcuts::Chord;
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
    /// Keeps what follows the keys of a list within one frame, as it does when the window is busy, away from the code.
    pub(super) fn take_typed_ahead(&mut self, ui: &Ui) {
        let opens_list = |event: &Event| {
            let action = Chord::pressed(event).and_then(|chord| self.shell.preferences.shortcuts.owner(chord));
            matches!(action, Some(Action::CommandPalette | Action::OpenByName))
        };
        let later =
            ui.input_mut(|input| input.events.iter().position(opens_list).map(|at| input.events.split_off(at + 1)));
        let text = |event| if let Event::Text(text) = event { Some(text) } else { None };
        self.typed_ahead = later.into_iter().flatten().filter_map(text).collect();
    }

    pub(super) fn ask_for_command(&mut self) {
        let actions: Vec<_> = Action::ALL.iter().copied().filter(|action| *action != Action::CommandPalette).collect();
        let entry = |action: &Action| Entry {
            icon: action.icon(),
            name: self.label_of(*action).into(),
            alias: action.english(),
            detail: self.obstacle(*action).or(menus::home_of(*action).map(String::from)).unwrap_or_default(),
            is_minor: false,
            keys: action.keys(),
            is_enabled: self.can(*action),
        };
        let list = QuickPick::new(tr!("Type the name of a command"), actions.iter().map(entry).collect());
        self.pick(list, move |ide, index| ide.picked = Some(actions[index]));
    }

    pub(super) fn ask_for_name(&mut self) {
        let Some(bench) = &self.bench else { return };
        let (entries, targets): (Vec<_>, Vec<_>) = (bench.everything_by_name().into_iter())
            .map(|named| {
                (Entry { is_minor: named.is_foreign, ..Entry::new(named.icon, named.name, named.detail) }, named.target)
            })
            .unzip();
        self.pick(QuickPick::new(tr!("Type the name of a file, a device or a POU"), entries), move |ide, index| {
            let Some(bench) = &mut ide.bench else { return };
            bench.open(targets[index].clone(), &ide.shell);
            bench.enter_editor();
        });
    }

    fn pick(&mut self, mut list: QuickPick, then: impl Fn(&mut Ide, usize) + 'static) {
        list.type_ahead(&std::mem::take(&mut self.typed_ahead));
        // What is typed next must not reach the code while the list is still opening.
        self.shell.context.memory_mut(|memory| memory.stop_text_input());
        self.shell.ask(Dialog::fleeting("quick pick", Picking { list, then }));
    }
}
