//! What the sources tell about variables, beyond the symbol table.

use ferrule_compiler::Declarations;
use ferrule_editors::{Description, Owner};
use ferrule_image::Pou;

/// `file` gives the path and the text of the source with an index, unless it is generated.
pub fn describe<'a>(
    declared: &[Declarations],
    pous: &[Pou],
    file: impl Fn(usize) -> Option<(&'a str, &'a str)>,
) -> Description {
    let pous = pous.iter().map(|pou| (pou.name.clone(), pou.clone())).collect();
    let mut description = Description { pous, ..Description::default() };
    for Declarations { name, is_block, bases, source, offset, variables } in declared {
        let Some((path, _)) = file(*source) else { continue };
        description.bases.insert(name.to_lowercase(), bases.iter().map(|base| base.to_lowercase()).collect());
        for variable in variables {
            if let Some(comment) = file(variable.source).and_then(|(_, text)| comment_at(text, variable.offset)) {
                let keys = variable.path.iter().cloned().chain([format!("{name} {}", variable.name)]);
                description.comments.extend(keys.map(|key| (key.to_lowercase(), comment.clone())));
            }
        }
        let own: Vec<_> = variables.iter().filter_map(|it| Some((it.name.clone(), it.path.clone()?))).collect();
        if *is_block || !own.is_empty() {
            let owner = Owner { name: name.clone(), offset: *offset, variables: (!is_block).then_some(own) };
            description.owners.entry(path.into()).or_default().push(owner);
        }
    }
    for owners in description.owners.values_mut() {
        owners.sort_by_key(|owner| owner.offset);
        // A generic block is listed once for each of its sizes.
        owners.dedup_by_key(|owner| owner.offset);
    }
    description
}

/// The comment that follows the declaration which has a name at `offset`, or else fills the line above it.
fn comment_at(text: &str, offset: usize) -> Option<String> {
    let (before, from_name) = text.split_at_checked(offset)?;
    let above = || {
        let earlier = before.trim_end_matches([' ', '\t']).strip_suffix('\n')?;
        comment_in(earlier.rsplit('\n').next()?)
    };
    after_declaration(from_name).and_then(comment_in).or_else(above)
}

/// What follows the next semicolon that is in no string, comment or pragma.
fn after_declaration(mut text: &str) -> Option<&str> {
    const ENCLOSURES: [(&str, &str); 6] =
        [("'", "'"), ("\"", "\""), ("(*", "*)"), ("/*", "*/"), ("//", "\n"), ("{", "}")];
    let mut closing: Option<&str> = None;
    loop {
        let mut length = text.chars().next()?.len_utf8();
        match closing {
            Some("'" | "\"") if text.starts_with('$') => length += text.chars().nth(1)?.len_utf8(),
            Some(end) if text.starts_with(end) => (closing, length) = (None, end.len()),
            Some(_) => {}
            None if text.starts_with(';') => return Some(&text[1..]),
            None => {
                if let Some((start, end)) = ENCLOSURES.into_iter().find(|(start, _)| text.starts_with(start)) {
                    (closing, length) = (Some(end), start.len());
                }
            }
        }
        text = &text[length..];
    }
}

/// The words of the comment that a text starts with.
fn comment_in(text: &str) -> Option<String> {
    let (opening, rest) = text.trim_start_matches([' ', '\t']).split_at_checked(2)?;
    let comment = match opening {
        "//" => rest.lines().next()?.trim_start_matches('/'),
        "(*" => rest.split_once("*)")?.0,
        "/*" => rest.split_once("*/")?.0,
        _ => return None,
    };
    Some(comment.split_whitespace().collect::<Vec<_>>().join(" ")).filter(|words| !words.is_empty())
}

#[cfg(test)]
mod tests {
    use super::comment_at;

    #[test]
    fn a_variable_has_the_comment_after_it_or_above_it() {
        for (text, comment) in [
            ("x : INT; // Level, м\r\n", Some("Level, м")),
            ("a, x : STRING := 'a;$';// no'; (* Two\n  lines *)", Some("Two lines")),
            ("// Above\r\n\tx : INT;\n// Below", Some("Above")),
            ("a : INT; // Of a\nx : INT;", None),
            ("x : INT; b : INT; // Of b", None),
            ("x : STRING := 'never ends", None),
        ] {
            assert_eq!(comment_at(text, text.find("x :").unwrap()).as_deref(), comment, "{text}");
        }
    }
}
