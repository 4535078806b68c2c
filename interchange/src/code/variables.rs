//! The programs and global lists of a source file, and how to declare more variables in them.

use super::outline::declarations;
use super::words::{Kind, Word, Words};

/// A program or a global list.
#[derive(Clone, Debug)]
pub struct Scope {
    /// What a variable's path starts with.
    pub name: String,
    pub is_global: bool,
    /// A unit test, which no task calls.
    pub is_test: bool,
    /// The names that it declares, in lower case.
    pub declared: Vec<String>,
    /// The byte at which declarations are added.
    at: usize,
    /// Whether they need a block of their own there, since it has none that is plain.
    needs_block: bool,
}

impl Scope {
    /// Those of a file. Its global list, if it has one, comes first.
    pub fn all_in(path: &str, text: &str) -> Vec<Self> {
        let words = Words::code(text);
        let stem = path.rsplit('/').next().and_then(|name| name.rsplit_once('.')).map_or(path, |(stem, _)| stem);
        let start = words.iter().position(|word| word.is("CONFIGURATION")).unwrap_or(words.len());
        let list = Self::new(stem, &words[..start], true, None);
        let programs = declarations(text).into_iter().filter(|found| found.keyword == "PROGRAM").filter_map(|found| {
            let [start, end] =
                [found.head.start, found.head.end].map(|at| words.partition_point(|word| word.start < at));
            let pragma = text[..found.head.start].trim_end().strip_suffix('}').and_then(|it| it.rsplit('{').next());
            let is_test = pragma.is_some_and(|pragma| pragma.to_lowercase().contains("'test'"));
            Self::new(found.name, &words[start..end], false, Some(found.head.end)).map(|it| Self { is_test, ..it })
        });
        list.into_iter().chain(programs).collect()
    }

    /// The file's text with these lines among the scope's declarations.
    pub fn with(&self, text: &str, lines: &[String]) -> String {
        let (before, after) = text.split_at(self.at);
        let lines: String = lines.iter().map(|line| format!("    {line}\n")).collect();
        if self.needs_block {
            // After the rest of the line, which may be a comment on what stands before it.
            let end = after.find('\n').filter(|end| after[..*end].trim_start().starts_with("//")).unwrap_or(0);
            let keyword = if self.is_global { "VAR_GLOBAL" } else { "VAR" };
            return format!("{before}{}\n{keyword}\n{lines}END_VAR{}", &after[..end], &after[end..]);
        }
        let kept = before.trim_end_matches([' ', '\t']);
        let (line_end, indent) = if kept.ends_with('\n') { ("", &before[kept.len()..]) } else { ("\n", "") };
        format!("{kept}{line_end}{lines}{indent}{after}")
    }

    fn new(name: &str, words: &[Word], is_global: bool, mut after_blocks: Option<usize>) -> Option<Self> {
        let (mut declared, mut plain_end) = (Vec::new(), None);
        for block in words.split_inclusive(|word| word.is("END_VAR")) {
            let is_opener =
                |word: &Word| word.is("VAR") || word.text.get(..4).is_some_and(|it| it.eq_ignore_ascii_case("VAR_"));
            let opener = block.iter().position(|word| if is_global { word.is("VAR_GLOBAL") } else { is_opener(word) });
            let Some([keyword, inside @ .., end]) = opener.map(|at| &block[at..]) else { continue };
            let names =
                inside.windows(2).filter(|pair| pair[0].kind == Kind::Name && pair[1].is_any(&[":", ",", "AT"]));
            declared.extend(names.map(|pair| pair[0].text.to_lowercase()));
            let is_special = inside.first().is_some_and(|word| word.is_any(&["CONSTANT", "RETAIN", "PERSISTENT"]));
            if end.is("END_VAR") {
                after_blocks = Some(end.end());
                plain_end = (keyword.is_any(&["VAR", "VAR_GLOBAL"]) && !is_special).then_some(end.start).or(plain_end);
            }
        }
        Some(Self {
            name: name.into(),
            is_global,
            is_test: false,
            declared,
            at: plain_end.or(after_blocks)?,
            needs_block: plain_end.is_none(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_declaration_goes_into_the_last_plain_block_or_a_new_one() {
        for (text, expected) in [
            ("VAR_GLOBAL\nEND_VAR\n", "VAR_GLOBAL\n    x : BOOL;\nEND_VAR\n"),
            ("VAR_GLOBAL a : INT; END_VAR (* END_VAR *)", "VAR_GLOBAL a : INT;\n    x : BOOL;\nEND_VAR (* END_VAR *)"),
            (
                "VAR_GLOBAL RETAIN END_VAR // kept\n",
                "VAR_GLOBAL RETAIN END_VAR // kept\nVAR_GLOBAL\n    x : BOOL;\nEND_VAR\n",
            ),
            ("PROGRAM P\nEND_PROGRAM", "PROGRAM P\nVAR\n    x : BOOL;\nEND_VAR\nEND_PROGRAM"),
            (
                "PROGRAM P\nVAR\nEND_VAR\nVAR CONSTANT END_VAR\nMETHOD M VAR END_VAR END_METHOD END_PROGRAM",
                "PROGRAM P\nVAR\n    x : BOOL;\nEND_VAR\nVAR CONSTANT END_VAR\nMETHOD M VAR END_VAR END_METHOD END_PROGRAM",
            ),
        ] {
            assert_eq!(Scope::all_in("src/GVL.st", text)[0].with(text, &["x : BOOL;".into()]), expected);
        }
    }

    #[test]
    fn a_scope_knows_its_names() {
        let scopes = Scope::all_in("src/Io.st", "VAR_GLOBAL a, B : INT; END_VAR PROGRAM P VAR_INPUT c : INT; END_VAR");
        let found: Vec<_> = scopes.iter().map(|scope| (&*scope.name, scope.declared.join(" "))).collect();
        assert_eq!(found, [("Io", "a b".into()), ("P", "c".into())]);
    }
}
