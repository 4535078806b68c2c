//! Breakpoints from one opening of a project to the next.

use ferrule_editors::debugging::{PointKey, PointSettings};
use serde::{Deserialize, Serialize};

use super::Workbench;

const SECTION: &str = "breakpoints";

#[derive(Serialize, Deserialize)]
struct Stored {
    #[serde(flatten)]
    place: StoredPlace,
    #[serde(flatten)]
    settings: PointSettings,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum StoredPlace {
    /// The line counts from 1. Its code finds it again in a file that has been changed elsewhere.
    Line {
        file: String,
        line: usize,
        code: String,
    },
    Change {
        variable: String,
    },
}

impl Workbench {
    pub fn load_breakpoints(&mut self) {
        for Stored { place, settings } in self.store.load::<Vec<Stored>>(SECTION) {
            let key = match place {
                StoredPlace::Change { variable } => Some(PointKey::Change(variable)),
                StoredPlace::Line { file, line, code } => {
                    let line = self.sources.get(&file).and_then(|source| find_line(&source.text, line, &code));
                    line.map(|line| PointKey::Line(file, line))
                }
            };
            key.into_iter().for_each(|key| self.set_point(key, Some(settings.clone())));
        }
    }

    pub(super) fn save_breakpoints(&mut self, points: &[(PointKey, PointSettings)]) {
        let revision = self.document.revision();
        if self.debugging.saved.as_ref().is_some_and(|saved| saved.0 == revision && saved.1 == points) {
            return;
        }
        self.debugging.saved = Some((revision, points.to_vec()));
        let stored = points.iter().cloned().filter_map(|(key, settings)| {
            let place = match key {
                PointKey::Change(variable) => StoredPlace::Change { variable },
                PointKey::Line(file, line) => {
                    let code = self.sources.get(&file)?.text.lines().nth(line)?.trim().into();
                    StoredPlace::Line { file, line: line + 1, code }
                }
            };
            Some(Stored { place, settings })
        });
        let stored: Vec<_> = stored.collect();
        self.store.save(SECTION, &stored);
    }
}

/// The line, from 0, that has this code: the one that had it, or else the only one.
fn find_line(text: &str, line: usize, code: &str) -> Option<usize> {
    let alike: Vec<_> =
        text.lines().enumerate().filter(|(_, text)| text.trim() == code).map(|(line, _)| line).collect();
    match alike[..] {
        [only] => Some(only),
        _ => alike.into_iter().find(|found| found + 1 == line),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stored_line_is_found_by_its_code_or_dropped() {
        let text = "a := 1;\n  b := 2;\na := 1;\n";
        let found = [(1, "b := 2;"), (3, "a := 1;"), (2, "a := 1;"), (1, "c := 3;")];
        assert_eq!(found.map(|(line, code)| find_line(text, line, code)), [Some(1), Some(2), None, None]);
    }
}
