//! Text in the user's language. The code holds the English, and the gettext catalogs in `assets/translations/ru` the Russian.
//!
//! Each thread has its own language, English unless it is set. So a controller's log and a script's output stay the same
//! everywhere.

mod reader;
mod received;
mod template;

use std::borrow::Cow;
use std::cell::Cell;
use std::sync::LazyLock;

pub use ferrule_translation_macro::tr;
pub use received::received;
pub use template::{fill, placeholders};
use tr::{PoTranslator, Translator};

/// The Russian for what a controller says.
const CONTROLLER: &str = include_str!("../../assets/translations/ru/controller.po");

const RUSSIAN: [&str; 7] = [
    include_str!("../../assets/translations/ru/window.po"),
    include_str!("../../assets/translations/ru/editor.po"),
    include_str!("../../assets/translations/ru/views.po"),
    include_str!("../../assets/translations/ru/history.po"),
    include_str!("../../assets/translations/ru/project.po"),
    include_str!("../../assets/translations/ru/code.po"),
    CONTROLLER,
];

/// The parser takes a path that names no file for the text itself. `from_vec_u8` would give an empty catalog.
static CATALOGS: LazyLock<Vec<PoTranslator>> = LazyLock::new(|| {
    RUSSIAN.iter().filter_map(|text| PoTranslator::from_path(std::path::Path::new(text)).ok()).collect()
});

thread_local! {
    static LANGUAGE: Cell<Language> = const { Cell::new(Language::English) };
}

/// A language of the IDE.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Language {
    #[default]
    English,
    Russian,
}

impl Language {
    pub const ALL: [Self; 2] = [Self::English, Self::Russian];

    /// That of this thread.
    pub fn current() -> Self {
        LANGUAGE.get()
    }

    /// Makes it this thread's.
    pub fn select(self) {
        LANGUAGE.set(self);
    }

    /// Makes it this thread's for one piece of work.
    pub fn during<T>(self, work: impl FnOnce() -> T) -> T {
        let before = LANGUAGE.replace(self);
        let result = work();
        before.select();
        result
    }

    /// The language for a locale such as `ru-RU` or `ru_RU.UTF-8`.
    pub fn of_locale(locale: &str) -> Self {
        let code = locale.split(['-', '_', '.']).next().unwrap_or_default();
        Self::ALL.into_iter().find(|language| language.code().eq_ignore_ascii_case(code)).unwrap_or_default()
    }

    /// `en` or `ru`.
    pub fn code(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::Russian => "ru",
        }
    }

    /// What its speakers call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::English => "English",
            Self::Russian => "Русский",
        }
    }
}

/// Marks text for the catalog where it cannot be translated yet, as in a constant. Show it through [`translate`].
#[macro_export]
macro_rules! phrase {
    ($text:literal) => {
        $text
    };
}

/// Text that [`phrase!`] has marked, in the thread's language.
pub fn translate(english: &str) -> &str {
    let found = catalogs().iter().find_map(|catalog| match catalog.translate(english, None) {
        Cow::Borrowed(text) if text != english => Some(text),
        _ => None,
    });
    found.unwrap_or(english)
}

/// Such as "1 error" or "2 errors". Both forms must be literals, so that the catalog's test finds them.
pub fn counted(count: usize, one: &'static str, many: &'static str) -> String {
    let mut forms = catalogs().iter().map(|catalog| catalog.ntranslate(count as u64, one, many, None));
    let noun = forms.find(|form| form != one && form != many).unwrap_or(if count == 1 { one } else { many }.into());
    format!("{count} {noun}")
}

fn catalogs() -> &'static [PoTranslator] {
    if Language::current() == Language::Russian { &CATALOGS } else { &[] }
}
