//! How the user wants values shown.

use std::collections::BTreeMap;

use egui::Ui;
use ferrule_image::Radix;
use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

use crate::theme::icon;

/// The choices that hold in every view.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Notation {
    /// That of all whole numbers, but for the exceptions.
    pub radix: Radix,
    /// The table above the code is folded away.
    pub hides_declarations: bool,
    /// By path, in lower case.
    exceptions: BTreeMap<String, Radix>,
}

impl Notation {
    /// What was chosen for a variable, or for the nearest one that it is part of, or for all.
    pub fn radix_of(&self, path: &str) -> Radix {
        if self.exceptions.is_empty() {
            return self.radix;
        }
        let path = path.to_lowercase();
        let mut ends = std::iter::once(path.len()).chain(path.rmatch_indices(['.', '[', '^']).map(|(end, _)| end));
        ends.find_map(|end| self.exceptions.get(&path[..end]).copied()).unwrap_or(self.radix)
    }

    /// Gives a variable a radix of its own, or takes that away.
    pub fn choose(&mut self, path: &str, radix: Option<Radix>) {
        match radix {
            Some(radix) => self.exceptions.insert(path.to_lowercase(), radix),
            None => self.exceptions.remove(&path.to_lowercase()),
        };
    }

    /// Whether any variable is shown in this radix.
    pub fn uses(&self, radix: Radix) -> bool {
        self.radix == radix || self.exceptions.values().any(|own| *own == radix)
    }

    /// The entries of a menu for one variable's radix. Returns the choice, if one is made.
    pub(crate) fn menu(&self, ui: &mut Ui, path: &str) -> Option<Option<Radix>> {
        let (own, mut chosen) = (self.exceptions.get(&path.to_lowercase()).copied(), None);
        for radix in [None].into_iter().chain(Radix::ALL.map(Some)) {
            let mark = if radix == own { icon::CHOSEN } else { icon::NOT_CHOSEN };
            if crate::widgets::button(ui, mark, radix.map_or(tr!("As all others"), Radix::name)).clicked() {
                chosen = Some(radix);
            }
        }
        chosen
    }
}
