//! Finding and replacing text, in one file or in all of a project.

use std::ops::Range;

use ferrule_project_format::{Edit, MappingField, Project, Setting};
use ferrule_translation::tr;
use regex::{Regex, RegexBuilder};

use crate::Hit;

/// What the user asks for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    pub text: String,
    pub matches_case: bool,
    pub is_whole_word: bool,
    pub is_regex: bool,
}

/// A [`Query`], ready to run.
#[derive(Clone, Debug)]
pub struct Pattern {
    regex: Regex,
    is_regex: bool,
}

impl Query {
    /// None for no text. The error says what is wrong with a regular expression.
    pub fn pattern(&self) -> Result<Option<Pattern>, String> {
        let own = if self.is_regex { self.text.clone() } else { regex::escape(&self.text) };
        let build = |text: &str| RegexBuilder::new(text).case_insensitive(!self.matches_case).multi_line(true).build();
        let whole = |plain| {
            if self.is_whole_word { build(&format!(r"\b{{start-half}}(?:{own})\b{{end-half}}")) } else { Ok(plain) }
        };
        let regex = build(&own).and_then(whole).map_err(|error| {
            let cause = error.to_string();
            tr!("this is no regular expression: {}", cause.rsplit("error: ").next().unwrap_or_default())
        })?;
        Ok((!self.text.is_empty()).then_some(Pattern { regex, is_regex: self.is_regex }))
    }
}

impl Pattern {
    pub fn find_in<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Range<usize>> + 'a {
        self.regex.find_iter(text).map(|found| found.range())
    }

    /// What takes the place of the match that starts at `start`. For a regular expression, `$1` is its first group.
    pub fn replacement(&self, text: &str, start: usize, with: &str) -> String {
        let mut replaced = String::new();
        match self.regex.captures_at(text, start).filter(|_| self.is_regex) {
            Some(groups) => groups.expand(&template(with), &mut replaced),
            None => replaced.push_str(with),
        }
        replaced
    }

    pub fn replace_all(&self, text: &str, with: &str) -> String {
        match self.is_regex {
            true => self.regex.replace_all(text, template(with)).into(),
            false => self.regex.replace_all(text, regex::NoExpand(with)).into(),
        }
    }

    /// The matches in the project's own code, then in its objects' names and I/O tables.
    pub fn find_in_project<'a>(&'a self, project: &'a Project) -> impl Iterator<Item = Hit> + 'a {
        let in_code = project.sources().flat_map(move |(path, text)| {
            let (mut line, mut counted) = (1, 0);
            self.find_in(text).map(move |range| {
                line += text[std::mem::replace(&mut counted, range.start)..range.start].matches('\n').count();
                Hit::in_code(path, text, line, range)
            })
        });
        let objects = project.controllers().iter().flat_map(|controller| project.subtree(*controller));
        in_code.chain(objects.flat_map(move |object| {
            let fields = [MappingField::Variable, MappingField::Description];
            let cells = (0..object.device.points.len()).flat_map(move |point| fields.map(|field| (point, field)));
            let cells =
                cells.map(|(point, field)| (Some(Setting::Mapping { point, field }), object.mapping(point, field)));
            let texts = std::iter::once((None, object.name.as_str())).chain(cells).filter(|(_, text)| !text.is_empty());
            texts.flat_map(move |(setting, text)| {
                self.find_in(text).map(move |it| Hit::in_object(object, setting, text, it))
            })
        }))
    }

    /// One edit that replaces every match in the project's own code, and how many there are.
    pub fn replace_in_project(&self, project: &Project, with: &str) -> (Edit, usize) {
        let (mut edits, mut total) = (Vec::new(), 0);
        for (path, text) in project.sources().filter(|(path, _)| project.library_of(path).is_none()) {
            let count = self.find_in(text).count();
            edits
                .extend((count > 0).then(|| Edit::SetSource { path: path.into(), text: self.replace_all(text, with) }));
            total += count;
        }
        (Edit::Batch { label: tr!("Replace in the project").into(), edits }, total)
    }
}

/// The library would read `$1_old` as the name of a group, and knows no `\n`.
fn template(with: &str) -> String {
    let (mut template, mut characters) = (String::new(), with.chars().peekable());
    while let Some(character) = characters.next() {
        match (
            character,
            characters.next_if(|next| matches!((character, next), ('$', '0'..='9' | '$') | ('\\', 'n' | 't' | '\\'))),
        ) {
            ('$', Some('$')) => template.push_str("$$"),
            ('$', Some(digit)) => template.extend(['$', '{', digit, '}']),
            ('$', None) if characters.peek() != Some(&'{') => template.push_str("$$"),
            (_, Some('n')) => template.push('\n'),
            (_, Some('t')) => template.push('\t'),
            _ => template.push(character),
        }
    }
    template
}

#[cfg(test)]
mod tests {
    use super::*;

    fn replaced(query: &str, flags: &str, with: &str) -> String {
        let [matches_case, is_whole_word, is_regex] = ['c', 'w', 'r'].map(|flag| flags.contains(flag));
        let pattern = Query { text: query.into(), matches_case, is_whole_word, is_regex }.pattern().unwrap().unwrap();
        pattern.replace_all("Насос1 := насос.x + насосы;", with)
    }

    #[test]
    fn each_switch_narrows_or_widens_the_search() {
        assert_eq!(replaced("насос", "", "$1"), "$11 := $1.x + $1ы;");
        assert_eq!(replaced("насос", "cw", "p"), "Насос1 := p.x + насосы;");
        assert_eq!(replaced(".x", "", ""), "Насос1 := насос + насосы;");
        assert_eq!(replaced(r"^(\w+?)(\d)", "r", r"$1_old$2\n$L"), "Насос_old1\n$L := насос.x + насосы;");
        assert!(
            Query { text: "(a".into(), is_regex: true, ..Query::default() }.pattern().unwrap_err().contains("unclosed")
        );
    }
}
