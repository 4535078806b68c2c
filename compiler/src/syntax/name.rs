use std::fmt::{self, Display};
use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

use crate::source::Span;

/// A name as it is written, and where.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl<'a> Name<'a> {
    pub fn key(self) -> Caseless<'a> {
        Caseless(self.text)
    }

    pub fn is(self, text: &str) -> bool {
        ferrule_image::same_name(self.text, text)
    }
}

impl Display for Name<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.text)
    }
}

/// A table that finds names in any letter case.
pub type Names<'a, T> = FxHashMap<Caseless<'a>, T>;

/// Text that compares without regard to letter case.
#[derive(Clone, Copy, Debug)]
pub struct Caseless<'a>(pub &'a str);

impl PartialEq for Caseless<'_> {
    fn eq(&self, other: &Self) -> bool {
        ferrule_image::same_name(self.0, other.0)
    }
}

impl Eq for Caseless<'_> {}

impl Hash for Caseless<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let lowered = (!self.0.is_ascii()).then(|| self.0.chars().flat_map(char::to_lowercase).collect::<String>());
        for chunk in lowered.as_deref().unwrap_or(self.0).as_bytes().chunks(8) {
            // This bit is all that tells the cases of a Latin letter apart.
            state.write_u64(chunk.iter().fold(0, |word, byte| word << 8 | u64::from(byte | 0x20)));
        }
    }
}
