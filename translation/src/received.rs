//! What a controller says. It writes English, since all its users share its log, so its words are recognised here.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::LazyLock;

use crate::template::{Piece, pieces};
use crate::{CONTROLLER, Language, translate};

/// A template with fewer letters of its own would fit text that it has nothing to do with.
const FEWEST_LETTERS: usize = 5;
const MOST_REMEMBERED: usize = 4096;

/// The English templates, those with the most text of their own first.
static TEMPLATES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let letters = |template: &String| -> usize {
        let own = |piece| if let Piece::Text(text) = piece { text.matches(char::is_alphabetic).count() } else { 0 };
        pieces(template).map(own).sum()
    };
    let entries = rspolib::pofile(CONTROLLER).map(|catalog| catalog.entries).unwrap_or_default();
    let mut all: Vec<_> = entries.into_iter().map(|entry| entry.msgid).collect();
    all.retain(|template| template.contains('{') && letters(template) >= FEWEST_LETTERS);
    all.sort_by_cached_key(|template| std::cmp::Reverse(letters(template)));
    all
});

thread_local! {
    /// A view asks about the same text in every frame.
    static KNOWN: RefCell<HashMap<String, String>> = RefCell::default();
}

/// A controller's message in the thread's language. What is not recognised, and every name and value in it, stays as it is.
pub fn received(english: &str) -> String {
    if Language::current() == Language::English {
        return english.into();
    }
    KNOWN.with_borrow_mut(|known| {
        if known.len() > MOST_REMEMBERED {
            known.clear();
        }
        known.entry(english.into()).or_insert_with(|| recognise(english)).clone()
    })
}

fn recognise(english: &str) -> String {
    let whole = translate(english);
    if whole != english {
        return whole.into();
    }
    let found = TEMPLATES.iter().find_map(|template| Some((template, values_in(english, template)?)));
    let Some((template, values)) = found else {
        return english.split_once(": ").map_or(english.into(), |(a, b)| format!("{}: {}", inner(a), inner(b)));
    };
    let value = |key: String| values.iter().find(|(name, _)| *name == key).map(|(_, value)| inner(value));
    let part = |piece| match piece {
        Piece::Text(text) => Some(text.to_owned()),
        Piece::Value(key) => value(key),
    };
    pieces(translate(template)).filter_map(part).collect()
}

/// A value may be a cause in turn. A name has no space, and a string's value has quotes.
fn inner(value: &str) -> String {
    if value.contains(' ') && !value.starts_with(['\'', '"']) { recognise(value) } else { value.into() }
}

/// The values that would make this text of the template.
fn values_in<'a>(mut text: &'a str, template: &str) -> Option<Vec<(String, &'a str)>> {
    let (mut values, mut open) = (Vec::new(), None::<String>);
    let mut parts = pieces(template).peekable();
    while let Some(piece) = parts.next() {
        match (piece, open.take()) {
            (Piece::Value(key), None) => open = Some(key),
            // Where two values touch, the first takes the text of both.
            (Piece::Value(_), earlier) => open = earlier,
            (Piece::Text(words), None) => text = text.strip_prefix(words)?,
            (Piece::Text(words), Some(key)) => {
                let is_last = parts.peek().is_none();
                let (value, rest) = if is_last { (text.strip_suffix(words)?, "") } else { text.split_once(words)? };
                values.push((key, value));
                text = rest;
            }
        }
    }
    values.extend(open.map(|key| (key, std::mem::take(&mut text))));
    text.is_empty().then_some(values)
}
