//! On-screen text, and matching what users type against it.

use std::fmt::{self, Display};
use std::ops::Deref;

pub use ferrule_translation::Language;
use serde::Deserialize;

/// Text in each language of the IDE.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Label {
    pub en: String,
    pub ru: String,
}

impl Label {
    pub fn new(en: impl Into<String>, ru: impl Into<String>) -> Self {
        Self { en: en.into(), ru: ru.into() }
    }

    /// The text in one language.
    pub fn get(&self, language: Language) -> &str {
        match language {
            Language::English => &self.en,
            Language::Russian => &self.ru,
        }
    }

    /// The text in the user's language.
    pub fn text(&self) -> &str {
        self.get(Language::current())
    }

    /// This label followed by another.
    pub fn joined(&self, between: &str, other: &Self) -> Self {
        Self::new([&self.en, between, &other.en].concat(), [&self.ru, between, &other.ru].concat())
    }

    /// Whether `text` is this label in any language.
    pub fn matches(&self, text: &str) -> bool {
        same_words(&self.en, text) || same_words(&self.ru, text)
    }
}

/// A sentence that a description gives either once for all languages, or like a [`Label`]. It reads as the user's.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(untagged, expecting = "expected text in quotes, or { en = \"…\", ru = \"…\" }")]
pub enum Wording {
    Plain(String),
    Translated(Label),
}

impl Deref for Wording {
    type Target = String;

    fn deref(&self) -> &String {
        match (self, Language::current()) {
            (Self::Plain(text), _) => text,
            (Self::Translated(label), Language::English) => &label.en,
            (Self::Translated(label), Language::Russian) => &label.ru,
        }
    }
}

impl Display for Wording {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self)
    }
}

/// Whether two names read the same, whatever their letter case, spaces and underscores.
pub fn same_words(left: &str, right: &str) -> bool {
    folded(left).eq(folded(right))
}

/// A name as [`same_words`] compares it.
pub fn fold(text: &str) -> String {
    folded(text).collect()
}

/// Cyrillic letters that look like Latin ones count as those, since `К0` and `K0` cannot be told apart on screen.
fn folded(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|c| !c.is_whitespace() && *c != '_').flat_map(char::to_lowercase).map(|c| match c {
        'а' => 'a',
        'е' | 'ё' => 'e',
        'к' => 'k',
        'м' => 'm',
        'о' => 'o',
        'р' => 'p',
        'с' => 'c',
        'х' => 'x',
        '₀' => '0',
        '₁' => '1',
        other => other,
    })
}

/// The candidate that `typed` most likely means, if any is close.
pub fn closest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = typed.to_lowercase();
    candidates
        .into_iter()
        .map(|candidate| (strsim::normalized_damerau_levenshtein(&typed, &candidate.to_lowercase()), candidate))
        .filter(|(likeness, _)| *likeness >= 0.6)
        .min_by(|left, right| right.0.total_cmp(&left.0))
        .map(|(_, candidate)| candidate)
}
