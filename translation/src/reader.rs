//! Finds the templates that an English message was made from. Of all the ways to read it, the one that explains the most
//! letters wins.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::template::{Piece, pieces};
use crate::{CONTROLLER, translate};

/// A template with fewer letters of its own would fit text that it has nothing to do with.
const FEWEST_LETTERS: usize = 5;
/// These three bound the work and the stack, whatever the other end sends.
const LONGEST: usize = 4096;
const MOST_STEPS: usize = 20_000;
const DEEPEST: usize = 24;
/// How the code puts a place in front of a cause, and how it lists things.
const JOINTS: [&str; 2] = ["{paths}: {cause}", "{paths}, {cause}"];

static TEMPLATES: LazyLock<Vec<Template>> = LazyLock::new(|| {
    let entries = rspolib::pofile(CONTROLLER).map(|catalog| catalog.entries).unwrap_or_default();
    entries.into_iter().map(|entry| entry.msgid).chain(JOINTS.map(String::from)).map(Template::new).collect()
});

/// The message in the thread's language, as far as it is known.
pub(crate) fn translated(english: &str) -> String {
    if english.len() > LONGEST {
        return english.into();
    }
    let occurs = |part: &Part| if let Part::Words(words) = part { english.contains(words.as_str()) } else { true };
    let templates: Vec<_> = TEMPLATES.iter().filter(|template| template.parts.iter().all(occurs)).collect();
    let mut reader = Reader { templates: &templates, known: HashMap::new(), steps: 0, depth: 0 };
    reader.read(english).map_or_else(|| english.into(), |reading| reading.text)
}

struct Template {
    english: String,
    parts: Vec<Part>,
    letters: usize,
}

enum Part {
    Words(String),
    Value(String, Place),
}

/// What may stand in a place of a template.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    /// A name or a value, which is never translated.
    Value,
    /// Another message. A single word there is a name.
    Message,
    /// One of the catalog's terms, which may be a single word.
    Term,
    /// Variables, some of which may have remarks.
    List,
}

impl Place {
    pub fn of(key: &str) -> Self {
        match key {
            "cause" | "what" | "exception" | "fault" | "error" | "operand" | "other_operand" | "operands" => {
                Self::Message
            }
            "deed" | "mode" => Self::Term,
            "paths" => Self::List,
            _ => Self::Value,
        }
    }
}

impl Template {
    fn new(english: String) -> Self {
        let (mut parts, mut letters) = (Vec::new(), 0);
        for piece in pieces(&english) {
            if let Piece::Text(words) = piece {
                letters += words.matches(char::is_alphabetic).count();
            }
            match (piece, parts.last_mut()) {
                (Piece::Text(more), Some(Part::Words(words))) => words.push_str(more),
                (Piece::Text(words), _) => parts.push(Part::Words(words.into())),
                (Piece::Value(key), _) => parts.push(Part::Value(key.clone(), Place::of(&key))),
            }
        }
        Self { english, parts, letters }
    }

    /// Whether the part with this index stands between backticks, where a user's input is repeated as it was typed.
    fn quotes(&self, index: usize) -> bool {
        matches!(&self.parts[..index], [.., Part::Words(before)] if before.ends_with('`'))
            && matches!(&self.parts[index + 1..], [Part::Words(after), ..] if after.starts_with('`'))
    }
}

#[derive(Clone)]
struct Reading {
    text: String,
    /// How many English letters the templates explain.
    letters: usize,
    /// Whether every message within it was recognised too.
    is_whole: bool,
}

/// What stands in each place of a template.
type Values = Vec<(&'static str, Reading)>;

struct Reader<'a> {
    templates: &'a [&'static Template],
    known: HashMap<&'a str, Option<Reading>>,
    steps: usize,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn read(&mut self, text: &'a str) -> Option<Reading> {
        if let Some(known) = self.known.get(text) {
            return known.clone();
        } else if self.depth == DEEPEST {
            return None;
        }
        self.depth += 1;
        let readings = self.templates.iter().filter_map(|template| self.read_as(template, text));
        let best = readings.reduce(|best, other| if other.letters > best.letters { other } else { best });
        self.depth -= 1;
        self.known.insert(text, best.clone());
        best
    }

    fn read_as(&mut self, template: &'static Template, text: &'a str) -> Option<Reading> {
        if matches!(template.parts.last(), Some(Part::Words(end)) if !text.ends_with(end.as_str())) {
            return None;
        }
        let values = self.values(template, 0, text)?;
        let part = |piece| match piece {
            Piece::Text(words) => Some(words),
            Piece::Value(key) => values.iter().find(|(name, _)| *name == key).map(|(_, value)| value.text.as_str()),
        };
        let reading = Reading {
            text: pieces(translate(&template.english)).filter_map(part).collect(),
            letters: template.letters + letters(&values),
            is_whole: values.iter().all(|(_, value)| value.is_whole),
        };
        let is_sure = match template.letters {
            0 => reading.letters > 0,
            1..FEWEST_LETTERS => values.is_empty() || reading.is_whole && reading.letters > template.letters,
            _ => true,
        };
        is_sure.then_some(reading)
    }

    /// The best values that would make this text of the template's parts from `index` on.
    fn values(&mut self, template: &'static Template, index: usize, text: &'a str) -> Option<Values> {
        let (key, place, after) = match &template.parts[index..] {
            [] => return text.is_empty().then(Vec::new),
            [Part::Words(words), ..] => return self.values(template, index + 1, text.strip_prefix(words.as_str())?),
            [Part::Value(key, place), after @ ..] => (key.as_str(), *place, after),
        };
        let ends: Vec<usize> = match after {
            [Part::Words(words), ..] => text.match_indices(words.as_str()).map(|(end, _)| end).collect(),
            _ => vec![text.len()],
        };
        let mut best = None::<Values>;
        for end in ends {
            if self.steps == MOST_STEPS {
                break;
            }
            self.steps += 1;
            let Some(value) = self.value(template, index, place, &text[..end]) else { continue };
            let Some(mut values) = self.values(template, index + 1, &text[end..]) else { continue };
            values.push((key, value));
            if best.as_ref().is_none_or(|best| letters(&values) > letters(best)) {
                best = Some(values);
            }
        }
        best
    }

    fn value(&mut self, template: &Template, index: usize, place: Place, text: &'a str) -> Option<Reading> {
        let kept = |is_whole| Reading { text: text.into(), letters: 0, is_whole };
        if template.quotes(index) {
            return Some(kept(true));
        }
        let bare = outside_quotes(text)?;
        let is_one_word = !bare.contains(' ');
        let found = match place {
            Place::Value if bare.contains(": ") => return None,
            // Only a whole log entry starts with a deed. Further in, it would be a variable called `start`.
            Place::Term if index == 0 && self.depth > 1 => return None,
            Place::Term => {
                return self.read(text).filter(|it| it.is_whole).or_else(|| (index > 0).then(|| kept(false)));
            }
            Place::Message if !is_one_word => self.read(text),
            Place::List if !is_one_word && !is_source_place(text) => self.read(text),
            _ => None,
        };
        match (place, index) {
            (Place::List, _) => Some(found.map_or_else(|| kept(true), |found| Reading { is_whole: true, ..found })),
            // No words stand in front to vouch for it, so it must not be the start of some unknown sentence.
            (_, 0) => found.filter(|found| found.is_whole).or_else(|| is_one_word.then(|| kept(true))),
            _ => found.or_else(|| Some(kept(place == Place::Value))),
        }
    }
}

fn letters(values: &Values) -> usize {
    values.iter().map(|(_, value)| value.letters).sum()
}

/// The text without what stands in quotes or brackets. There is none if it ends within quotes, in mid-value.
fn outside_quotes(text: &str) -> Option<String> {
    let (mut closing, mut brackets, mut outside, mut last) = (None, 0_usize, String::new(), ' ');
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match (closing, character) {
            (Some('\'' | '"'), '$') => _ = characters.next(),
            (Some(quote), _) => closing = closing.filter(|_| character != quote),
            // An apostrophe, as in "the file's", opens nothing.
            (None, '\'' | '"' | '`') if !last.is_alphanumeric() => closing = Some(character),
            (None, '[') => brackets += 1,
            (None, ']') => brackets = brackets.saturating_sub(1),
            (None, _) => outside.extend((brackets == 0).then_some(character)),
        }
        last = character;
    }
    closing.is_none().then_some(outside)
}

/// Such as `src/my valve.st:4:9`.
fn is_source_place(text: &str) -> bool {
    text.rsplit_once(':').is_some_and(|(_, number)| number.parse::<u32>().is_ok())
}
