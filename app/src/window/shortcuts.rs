//! Which keys do what: each action's own, unless the user has chosen others.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;

use egui::{Event, Key, KeyboardShortcut, Modifiers};
use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

use super::action::Action;

const COMMAND: &str = if cfg!(target_os = "macos") { "Cmd+" } else { "Ctrl+" };

thread_local! {
    /// Like the language, it is asked for wherever a menu or a tooltip is drawn.
    static IN_FORCE: RefCell<Shortcuts> = RefCell::default();
}

/// The user's changes, by the action's name: keys such as `Ctrl+Shift+K`, or no text for no keys. What this version does
/// not understand is kept and ignored.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Shortcuts(BTreeMap<String, String>);

/// The keys that menus show for an action.
pub fn in_force(action: Action) -> Option<Chord> {
    IN_FORCE.with_borrow(|shortcuts| shortcuts.chords(action).first().copied())
}

impl Shortcuts {
    /// Puts them in force for this thread.
    pub(super) fn select(&self) {
        if IN_FORCE.with_borrow(|in_force| in_force != self) {
            IN_FORCE.set(self.clone());
        }
    }

    /// An action's keys. Its own are lost to it while the user has given them to another.
    pub(super) fn chords(&self, action: Action) -> Vec<Chord> {
        match self.0.get(action.name()) {
            Some(text) if text.is_empty() => Vec::new(),
            Some(text) if let Some(chord) = Chord::parse(text) => vec![chord],
            _ => action.default_chords().into_iter().filter(|chord| !self.is_given(*chord)).collect(),
        }
    }

    /// The action that these keys start.
    pub(super) fn owner(&self, chord: Chord) -> Option<Action> {
        Action::ALL.iter().copied().find(|action| self.chords(*action).contains(&chord))
    }

    pub(super) fn is_changed(&self, action: Action) -> bool {
        self.chords(action) != action.default_chords()
    }

    /// Gives an action these keys, and takes them from any other.
    pub(super) fn assign(&mut self, action: Action, chord: Chord) {
        self.0.values_mut().filter(|text| Chord::parse(text) == Some(chord)).for_each(String::clear);
        self.0.insert(action.name().into(), chord.to_string());
    }

    pub(super) fn clear(&mut self, action: Action) {
        self.0.insert(action.name().into(), String::new());
    }

    /// Gives an action its own keys again, and takes them from any other.
    pub(super) fn reset(&mut self, action: Action) {
        action.default_chords().into_iter().for_each(|chord| self.assign(action, chord));
        self.0.remove(action.name());
    }

    /// Takes this frame's shortcuts out of the input, so that no text field acts on them too.
    pub(super) fn take_pressed(&self, context: &egui::Context, is_for_window: impl Fn(Action) -> bool) -> Vec<Action> {
        let action_of = |event: &Event| self.owner(Chord::pressed(event)?).filter(|action| is_for_window(*action));
        let (mut actions, mut follows_alt) = (Vec::new(), false);
        context.input_mut(|input| {
            input.events.retain(|event| {
                // A letter with Alt comes as text too.
                let is_echo = std::mem::take(&mut follows_alt) && matches!(event, Event::Text(_));
                let action = action_of(event);
                follows_alt = action.is_some() && Chord::pressed(event).is_some_and(|chord| chord.alt);
                actions.extend(action);
                action.is_none() && !is_echo
            });
        });
        actions
    }

    fn is_given(&self, chord: Chord) -> bool {
        let is_known = |name: &str| Action::ALL.iter().any(|action| action.name() == name);
        self.0.iter().any(|(name, text)| Chord::parse(text) == Some(chord) && is_known(name))
    }
}

/// A key with its modifiers, which must match exactly: F7 forces, where Ctrl+F7 only writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chord {
    command: bool,
    shift: bool,
    alt: bool,
    key: Key,
}

impl Chord {
    pub fn new(modifiers: Modifiers, key: Key) -> Self {
        Self { command: modifiers.command || modifiers.ctrl, shift: modifiers.shift, alt: modifiers.alt, key }
    }

    /// What an event presses, named as in the US layout. For a key that gives Cyrillic, egui has done that already.
    pub fn pressed(event: &Event) -> Option<Self> {
        use Key::*;
        let Event::Key { key, physical_key, pressed: true, modifiers, .. } = *event else { return None };
        let key = match (key, physical_key) {
            (ShiftLeft | ShiftRight | ControlLeft | ControlRight | AltLeft | AltRight | SuperLeft | SuperRight, _) => {
                return None;
            }
            // The Russian layout has its full stop there.
            (Period, Some(Slash)) => Slash,
            // What Shift makes of a key differs from layout to layout.
            (_, Some(place)) if modifiers.shift && sign(key).is_some() => place,
            _ => key,
        };
        Some(Self::new(modifiers, key))
    }

    pub fn shortcut(self) -> KeyboardShortcut {
        let modifiers = Modifiers { command: self.command, shift: self.shift, alt: self.alt, ..Modifiers::NONE };
        KeyboardShortcut::new(modifiers, self.key)
    }

    /// Why it cannot be given to an action that does not have it by default.
    pub fn objection(self) -> Option<String> {
        use Key::*;
        let is_function_key = self.key.name().strip_prefix('F').is_some_and(|number| number.parse::<u8>().is_ok());
        let is_for_editing = match self.key {
            ArrowUp | ArrowDown | ArrowLeft | ArrowRight | Home | End | Backspace | Delete | Insert | Enter => {
                !(self.command && self.alt)
            }
            A | C | D | E | U | V | X => self.command && !self.shift && !self.alt,
            _ => false,
        };
        if !self.command && !self.alt && !is_function_key {
            return Some(tr!("{} is needed for typing. Add Ctrl or Alt, or use a function key.", self));
        }
        is_for_editing.then(|| tr!("{} is kept for editors, tables and the tree.", self))
    }

    fn parse(text: &str) -> Option<Self> {
        let mut rest = text;
        let mut has = |prefix| rest.strip_prefix(prefix).inspect(|after| rest = after).is_some();
        let (command, shift, alt) = (has(COMMAND), has("Shift+"), has("Alt+"));
        Some(Self { command, shift, alt, key: Key::from_name(rest)? })
    }
}

impl fmt::Display for Chord {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let modifiers = [(self.command, COMMAND), (self.shift, "Shift+"), (self.alt, "Alt+")];
        modifiers.iter().filter(|(is_down, _)| *is_down).try_for_each(|(_, name)| formatter.write_str(name))?;
        // These are too small to see, or too like the sign between the keys.
        let symbol = sign(self.key).filter(|symbol| !matches!(*symbol, "," | "." | "+" | "`"));
        formatter.write_str(symbol.unwrap_or(self.key.name()))
    }
}

/// The punctuation mark that a key types.
fn sign(key: Key) -> Option<&'static str> {
    Some(key.symbol_or_name()).filter(|symbol| symbol.bytes().all(|byte| byte.is_ascii_punctuation()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_actions_share_keys() {
        for action in Action::ALL {
            for chord in action.default_chords() {
                assert_eq!(Shortcuts::default().owner(chord), Some(*action), "{chord}");
            }
        }
    }

    #[test]
    fn every_chord_is_read_back_as_it_was_written() {
        for key in Key::ALL {
            for modifiers in [Modifiers::NONE, Modifiers::ALT, Modifiers::COMMAND | Modifiers::SHIFT | Modifiers::ALT] {
                let chord = Chord::new(modifiers, *key);
                assert_eq!(Chord::parse(&chord.to_string()), Some(chord));
            }
        }
    }

    #[test]
    fn keys_mean_the_same_in_the_russian_layout() {
        let (plain, shifted) = (Modifiers::COMMAND, Modifiers::COMMAND | Modifiers::SHIFT);
        for (modifiers, key, place, action) in [
            (plain, Key::Period, Key::Slash, Action::ToggleComment),
            (plain, Key::Period, Key::Period, Action::NextScan),
            (shifted, Key::Slash, Key::Backslash, Action::MoveTabAside),
            (shifted, Key::Pipe, Key::Backslash, Action::MoveTabAside),
            (shifted, Key::Plus, Key::Equals, Action::ZoomIn),
        ] {
            let event = Event::Key { key, physical_key: Some(place), pressed: true, repeat: false, modifiers };
            assert_eq!(Shortcuts::default().owner(Chord::pressed(&event).unwrap()), Some(action));
        }
    }

    #[test]
    fn what_is_not_understood_leaves_the_default() {
        let stored = [("Save", "Ctrl+Nonsense"), ("FromALaterVersion", "F5")];
        let shortcuts = Shortcuts(stored.map(|(name, keys)| (name.into(), keys.into())).into());
        assert!(Action::ALL.iter().all(|action| !shortcuts.is_changed(*action)));
    }
}
