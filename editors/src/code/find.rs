//! The bar that finds and replaces text in one file.

use std::ops::Range;

use egui::{Button, EventFilter, Id, Key, Response, RichText, TextEdit, Ui};
use ferrule_analysis::{Pattern, Query};
use ferrule_translation::{counted, tr};

use super::editor::{CodeEditor, Reveal};
use super::typing::Typing;
use crate::theme::{self, icon};
use crate::widgets;

const FIELD_WIDTH: f32 = 200.0;

#[derive(Default)]
pub(super) struct Find {
    pub is_open: bool,
    is_replacing: bool,
    wants_keyboard: bool,
    query: Query,
    replacement: String,
    found: Option<Found>,
    /// How many the last "Replace all" has replaced.
    replaced: Option<usize>,
}

struct Found {
    query: Query,
    version: u64,
    pattern: Result<Option<Pattern>, String>,
    matches: Vec<Range<usize>>,
}

impl Find {
    /// It starts with what is selected, or else with the word at the caret.
    pub fn open(&mut self, typing: &Typing, is_replacing: bool) {
        let range = Some(typing.selection()).filter(|it| !it.is_empty()).unwrap_or(typing.buffer.word_at(typing.caret));
        let text = &typing.buffer.text()[range.clone()];
        if !text.is_empty() && !text.contains('\n') && !self.matches().contains(&range) && !self.query.is_regex {
            self.query.text = text.into();
        }
        (self.is_open, self.is_replacing, self.wants_keyboard, self.replaced) = (true, is_replacing, true, None);
    }

    /// In order. There are none while the bar is closed.
    pub fn matches(&self) -> &[Range<usize>] {
        self.found.as_ref().filter(|_| self.is_open).map_or(&[], |found| &found.matches)
    }

    /// Selects the next match, or the previous one, around the end of the file. Returns whether there is one.
    pub fn step(&mut self, typing: &mut Typing, is_forward: bool) -> bool {
        if self.query.text.is_empty() {
            self.open(typing, false);
        }
        let (selection, all) = (typing.selection(), &self.search(typing).matches);
        let found = match is_forward {
            true => all.iter().find(|it| it.start >= selection.end && **it != selection).or(all.first()),
            false => all.iter().rfind(|it| it.start < selection.start).or(all.last()),
        };
        found.inspect(|found| typing.select(found.start, found.end)).is_some()
    }

    fn search(&mut self, typing: &Typing) -> &Found {
        let (query, version) = (self.query.clone(), typing.buffer.version);
        let known = self.found.take().filter(|found| found.query == query);
        let found = match known {
            Some(found) if found.version == version => found,
            _ => {
                let pattern = known.map_or_else(|| query.pattern(), |found| found.pattern);
                let matches = pattern.iter().flatten().flat_map(|it| it.find_in(typing.buffer.text())).collect();
                Found { query, version, pattern, matches }
            }
        };
        self.found.insert(found)
    }

    /// Replaces the match that is selected, and goes on to the next.
    fn replace(&mut self, typing: &mut Typing) {
        let (selection, with) = (typing.selection(), self.replacement.clone());
        if let Found { pattern: Ok(Some(pattern)), matches, .. } = self.search(typing)
            && matches.contains(&selection)
        {
            typing.paste(&pattern.replacement(typing.buffer.text(), selection.start, &with));
        }
        self.step(typing, true);
    }

    fn replace_all(&mut self, typing: &mut Typing) {
        let with = self.replacement.clone();
        let Found { pattern: Ok(Some(pattern)), matches, .. } = self.search(typing) else { return };
        let count = matches.len();
        typing.follow(&pattern.replace_all(typing.buffer.text(), &with));
        self.replaced = Some(count);
    }
}

impl CodeEditor {
    pub(super) fn find_bar(&mut self, ui: &mut Ui, id: Id) {
        if !self.find.is_open {
            return;
        }
        let (before, find, typing) = (self.typing.selection(), &mut self.find, &mut self.typing);
        let mut is_closed = false;
        widgets::header(ui, |ui| {
            if std::mem::take(&mut find.wants_keyboard) {
                widgets::select_all(ui, id.with("find"), &find.query.text);
            }
            let asked = find.query.clone();
            let text = field(ui, id.with("find"), tr!("Find"), &mut find.query.text);
            query_switches(ui, &mut find.query);
            if asked != find.query {
                typing.move_to(typing.buffer.word_at(before.start).start, false);
                find.replaced = None;
                _ = !find.query.text.is_empty() && find.step(typing, true);
            }
            let is_entered = text.has_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            let is_back = ui.input(|input| input.modifiers.shift);
            for (mark, name, is_forward) in
                [(icon::UP, tr!("Find previous"), false), (icon::DOWN, tr!("Find next"), true)]
            {
                if widgets::icon_button(ui, mark, name).clicked() || is_entered && is_back != is_forward {
                    find.step(typing, is_forward);
                }
            }
            is_closed = widgets::icon_button(ui, icon::CLOSE, tr!("Close the search")).clicked()
                || widgets::key_on(&text, Key::Escape);
            standing(ui, find, typing);
            if find.is_replacing && !self.is_read_only {
                ui.end_row();
                let with = field(ui, id.with("replace"), tr!("Replace with"), &mut find.replacement);
                is_closed |= widgets::key_on(&with, Key::Escape);
                if ui.button(tr!("Replace")).clicked() || widgets::key_on(&with, Key::Enter) {
                    find.replace(typing);
                }
                if ui.button(tr!("Replace all")).clicked() {
                    find.replace_all(typing);
                }
            }
        });
        find.search(typing);
        (find.is_open, self.wants_focus) = (!is_closed, self.wants_focus || is_closed);
        self.reveal = self.reveal.or((typing.selection() != before).then_some(Reveal::Centered));
    }
}

/// It keeps the keyboard on Enter and on Escape.
fn field(ui: &mut Ui, id: Id, name: &str, text: &mut String) -> Response {
    let edit = TextEdit::singleline(text).id(id).hint_text(name).return_key(None).desired_width(FIELD_WIDTH);
    let response = ui.add(edit).accessible_name(name);
    let filter = EventFilter { escape: true, horizontal_arrows: true, vertical_arrows: true, tab: false };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(id, filter));
    response
}

fn standing(ui: &mut Ui, find: &mut Find, typing: &Typing) {
    let (replaced, Found { pattern, matches, .. }) = (find.replaced, find.search(typing));
    match (pattern, matches.iter().position(|it| *it == typing.selection()), replaced) {
        (Err(cause), ..) => ui.colored_label(theme::palette(ui).error, cause),
        (Ok(None), ..) => return,
        (.., Some(count)) => ui.weak(tr!("Replaced: {count}")),
        (_, Some(position), _) => ui.weak(tr!("{} of {}", position + 1, matches.len())),
        _ if matches.is_empty() => ui.colored_label(theme::palette(ui).error, tr!("Not found")),
        _ => ui.weak(counted(matches.len(), "match", "matches")),
    };
}

/// The three switches of a search.
pub fn query_switches(ui: &mut Ui, query: &mut Query) {
    for (mark, name, is_on) in [
        ("Aa", tr!("Match case"), &mut query.matches_case),
        ("|ab|", tr!("Whole word"), &mut query.is_whole_word),
        (".*", tr!("Regular expression"), &mut query.is_regex),
    ] {
        *is_on ^= ui
            .add(Button::selectable(*is_on, RichText::new(mark).monospace()))
            .accessible_name(name)
            .on_hover_text(name)
            .clicked();
    }
}
