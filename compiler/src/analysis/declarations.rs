//! One file's declarations as rows of a table, and the changes of text that edit them. All else in the file stays as it is.

use std::ops::Range;

use ferrule_translation::tr;

use super::{Lexeme, LexemeKind, SymbolKind, lexemes};
use crate::syntax::ast::{self, Definition, Item};
use crate::syntax::{self, Parsed};

/// The section of a structure's members.
pub const MEMBERS: &str = "STRUCT";

/// A POU, a method, a structure or the file's global list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Owner {
    /// Such as `Pump.Start`. A list has none, since its file names it.
    pub name: String,
    pub kind: SymbolKind,
    pub extent: Range<usize>,
    pub rows: Vec<Row>,
    /// The words that open each section, and where its closing keyword is.
    sections: Vec<(String, Range<usize>)>,
    /// Where the line of its heading ends.
    heading_end: usize,
}

/// One declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub fields: Fields,
    /// From its first name to its semicolon.
    pub range: Range<usize>,
    /// Where its first attribute starts.
    start: usize,
    comment: Option<Range<usize>>,
}

/// The parts of a declaration as they are written. Those that it lacks are empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fields {
    /// Such as `VAR_INPUT` or `VAR CONSTANT`.
    pub section: String,
    /// With commas between them.
    pub names: String,
    pub address: String,
    pub ty: String,
    pub initial: String,
    pub comment: String,
}

/// What declares variables in a file, in order.
pub fn owners(text: &str) -> Vec<Owner> {
    crate::with_stack(|| Reader { text, lexemes: lexemes(text) }.owners(&syntax::parse(0, text, &[], &[])))
}

/// Which of the owners holds an offset: the innermost, or else the last before it.
pub fn owner_at(owners: &[Owner], offset: usize) -> Option<usize> {
    let around = owners.iter().rposition(|owner| owner.extent.contains(&offset));
    around.or(owners.iter().rposition(|owner| owner.extent.start <= offset)).or((!owners.is_empty()).then_some(0))
}

/// The text with a new declaration at the end of its section, which is made if need be.
pub fn add(text: &str, owner: &Owner, fields: &Fields) -> Result<String, String> {
    checked(text, with_line(text, owner, &fields.section, &(fields.code() + &fields.remark())), 1)
}

/// The text without a declaration and its comment.
pub fn remove(text: &str, row: &Row) -> String {
    let end = row.comment.as_ref().map_or(row.range.end, |comment| comment.end);
    let (before, after) =
        (text[..row.start].trim_end_matches([' ', '\t']), text[end..].trim_start_matches([' ', '\t']));
    match after.strip_prefix("\r\n").or(after.strip_prefix('\n')).filter(|_| before.ends_with('\n')) {
        Some(rest) => [before, rest].concat(),
        None => [&text[..row.start], after].concat(),
    }
}

/// The text in which row `row` of owner `owner` has these fields.
pub fn change(text: &str, owner: usize, row: usize, fields: &Fields) -> Result<String, String> {
    let all = owners(text);
    let old = all.get(owner).and_then(|owner| owner.rows.get(row)).ok_or(tr!("the declaration is gone"))?;
    let is_same = Fields { section: old.fields.section.clone(), comment: old.fields.comment.clone(), ..fields.clone() }
        == old.fields;
    let written = &text[old.range.clone()];
    if !is_same && lexemes(written).iter().any(|it| matches!(it.kind, LexemeKind::Comment | LexemeKind::Pragma)) {
        return Err(tr!("this declaration has a comment inside; change it in the code").into());
    }
    let end = old.comment.as_ref().map_or(old.range.end, |comment| comment.end);
    let is_last = text[end..].lines().next().unwrap_or_default().trim().is_empty();
    let remark = match &fields.comment {
        same if *same == old.fields.comment => text[old.range.end..end].to_owned(),
        comment if !is_last && !comment.is_empty() => format!(" (* {comment} *)"),
        _ => fields.remark(),
    };
    let line =
        [&text[old.start..old.range.start], &if is_same { written.into() } else { fields.code() }, &remark].concat();
    if fields.section == old.fields.section {
        return checked(text, [&text[..old.start], &line, &text[end..]].concat(), 0);
    }
    let without = remove(text, old);
    let target = owners(&without).into_iter().nth(owner).ok_or(tr!("the declaration is gone"))?;
    checked(text, with_line(&without, &target, &fields.section, &line), 0)
}

impl Fields {
    fn code(&self) -> String {
        let part = |sign: &str, text: &str| if text.is_empty() { String::new() } else { format!(" {sign} {text}") };
        format!("{}{} : {}{};", self.names, part("AT", &self.address), self.ty, part(":=", &self.initial))
    }

    fn remark(&self) -> String {
        let words: Vec<_> = self.comment.split_whitespace().collect();
        if words.is_empty() { String::new() } else { format!(" // {}", words.join(" ")) }
    }
}

fn with_line(text: &str, owner: &Owner, section: &str, line: &str) -> String {
    let ending = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let step = if text.contains("\n\t") { "\t" } else { "    " };
    let line_start = |offset: usize| text[..offset].rfind('\n').map_or(0, |end| end + 1);
    let indent = |offset: usize| {
        let line = &text[line_start(offset)..];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    };
    let (at, new) = match owner.sections.iter().rfind(|(words, _)| words == section) {
        Some((_, closer)) if text[line_start(closer.start)..closer.start].trim().is_empty() => {
            (line_start(closer.start), format!("{}{step}{line}{ending}", indent(closer.start)))
        }
        Some((_, closer)) => (closer.start, format!("{ending}{0}{step}{line}{ending}{0}", indent(closer.start))),
        None => {
            let last = owner.sections.last().map(|(_, closer)| closer.end);
            // A comment behind END_VAR stays with it.
            let rest = |end: usize| text[end..].lines().next().filter(|rest| rest.trim_start().starts_with("//"));
            let at = last.map_or(owner.heading_end, |end| end + rest(end).map_or(0, str::len));
            (at, format!("{ending}{0}{section}{ending}{0}{step}{line}{ending}{0}END_VAR", indent(at)))
        }
    };
    [&text[..at], &new, &text[at..]].concat()
}

/// Refuses a change that is no declaration, or more than one.
fn checked(old: &str, new: String, added: usize) -> Result<String, String> {
    let faults = |text: &str| -> Vec<String> {
        crate::with_stack(|| {
            syntax::parse(0, text, &[], &[])
                .reports
                .into_iter()
                .filter(|it| it.is_error())
                .map(|it| it.message)
                .collect()
        })
    };
    let count = |text: &str| owners(text).iter().map(|owner| owner.rows.len()).sum::<usize>();
    let (before, after) = (faults(old), faults(&new));
    match after.iter().find(|fault| !before.contains(fault)).or(after.get(before.len())) {
        Some(fault) => Err(fault.clone()),
        None if count(&new) != count(old) + added => Err(tr!("a row holds exactly one declaration").into()),
        None => Ok(new),
    }
}

struct Reader<'a> {
    text: &'a str,
    lexemes: Vec<Lexeme>,
}

impl Reader<'_> {
    fn owners(&self, parsed: &Parsed<'_>) -> Vec<Owner> {
        let (mut owners, mut list) = (Vec::new(), None);
        for item in &parsed.items {
            match item {
                Item::Pou(pou) => {
                    owners.extend((pou.kind != ast::PouKind::Interface).then(|| self.pou(pou, pou.name.to_string())));
                    let methods = pou.children.iter().filter(|child| child.kind == ast::PouKind::Method);
                    owners.extend(methods.map(|method| self.pou(method, format!("{}.{}", pou.name, method.name))));
                }
                Item::Globals(section) => {
                    let index = *list.get_or_insert_with(|| {
                        owners.push(self.owner(String::new(), SymbolKind::List, section.span.range()));
                        owners.len() - 1
                    });
                    self.section(section, &mut owners[index]);
                }
                Item::Type(ast::TypeDeclaration {
                    name, definition: Definition::Structure { members, .. }, ..
                }) => {
                    let mut owner = self.owner(name.to_string(), SymbolKind::Structure, name.span.range());
                    self.rows(MEMBERS.into(), name.span.range().end, members, &mut owner);
                    owners.push(owner);
                }
                _ => {}
            }
        }
        owners
    }

    fn owner(&self, name: String, kind: SymbolKind, extent: Range<usize>) -> Owner {
        Owner { name, kind, heading_end: extent.end, extent, rows: Vec::new(), sections: Vec::new() }
    }

    fn pou(&self, pou: &ast::Pou<'_>, name: String) -> Owner {
        let mut owner = self.owner(name, SymbolKind::of_pou(pou.kind), pou.span.range());
        let heading = pou.result.iter().chain(&pou.extends).chain(&pou.implements).map(|ty| ty.span.range().end);
        let end = heading.max().unwrap_or(pou.name.span.range().end);
        let trailing = self.from(end).iter().take_while(|it| {
            (it.kind == LexemeKind::Comment || self.word(it) == ";") && !self.text[end..it.range.start].contains('\n')
        });
        owner.heading_end = trailing.last().map_or(end, |last| last.range.end);
        pou.sections.iter().for_each(|section| self.section(section, &mut owner));
        owner
    }

    fn section(&self, section: &ast::Section<'_>, owner: &mut Owner) {
        let retention =
            section.retention.map(|it| if it == ferrule_image::Retention::Retain { "RETAIN" } else { "PERSISTENT" });
        let words: Vec<_> = [section.class.keyword()]
            .into_iter()
            .chain(section.constant.then_some("CONSTANT"))
            .chain(retention)
            .collect();
        self.rows(words.join(" "), section.span.range().end, &section.declarations, owner);
    }

    fn rows(&self, section: String, start: usize, declarations: &[ast::Declaration<'_>], owner: &mut Owner) {
        owner.rows.extend(declarations.iter().filter_map(|declaration| self.row(&section, declaration)));
        let is_closer = |it: &&Lexeme| {
            ["END_VAR", "END_STRUCT", "END_UNION"].iter().any(|word| self.word(it).eq_ignore_ascii_case(word))
        };
        if let Some(closer) = self.from(start).iter().find(is_closer) {
            owner.extent.end = owner.extent.end.max(closer.range.end);
            owner.sections.push((section, closer.range.clone()));
        }
    }

    /// One with a syntax error has no row.
    fn row(&self, section: &str, declaration: &ast::Declaration<'_>) -> Option<Row> {
        let first =
            declaration.names.first().filter(|_| !matches!(declaration.ty.kind, ast::TypeKind::Invalid))?.span.range();
        let ty = declaration.ty.span.range();
        let tail = self.from(ty.end);
        let ends = |it: &Lexeme| {
            self.word(it) == ";"
                || self.word(it).to_ascii_uppercase().starts_with("END_") && it.kind == LexemeKind::Keyword
        };
        let close = tail.iter().position(ends)?;
        let code =
            tail[..close].iter().rfind(|it| it.kind != LexemeKind::Comment).map_or(ty.end, |last| last.range.end);
        let end = if self.word(&tail[close]) == ";" { tail[close].range.end } else { code };
        let initial = declaration.initial.as_ref().map(|initial| {
            let sign = tail
                .iter()
                .take_while(|it| it.range.end <= initial.span.range().start)
                .filter(|it| self.word(it) == ":=")
                .last();
            sign.map(|sign| sign.range.clone())
        });
        // `REF=` and the arguments of FB_Init go with the type.
        let (ty_end, initial) = initial.flatten().map_or((code, ""), |sign| (sign.start, &self.text[sign.end..code]));
        let comment = self
            .from(end)
            .first()
            .filter(|it| it.kind == LexemeKind::Comment && !self.text[end..it.range.start].contains('\n'));
        let fields = Fields {
            section: section.into(),
            names: declaration.names.iter().map(|name| name.text).collect::<Vec<_>>().join(", "),
            address: declaration.address.map(|address| address.text.into()).unwrap_or_default(),
            ty: self.text[ty.start..ty_end].trim().into(),
            initial: initial.trim().into(),
            comment: comment.and_then(|it| super::comments::comment_in(self.word(it))).unwrap_or_default(),
        };
        let start = declaration.attributes.first().map_or(first.start, |attribute| attribute.span.range().start);
        Some(Row { fields, range: first.start..end, start, comment: comment.map(|it| it.range.clone()) })
    }

    fn from(&self, offset: usize) -> &[Lexeme] {
        &self.lexemes[self.lexemes.partition_point(|lexeme| lexeme.range.start < offset)..]
    }

    fn word(&self, lexeme: &Lexeme) -> &str {
        &self.text[lexeme.range.clone()]
    }
}
