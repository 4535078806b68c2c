//! Text with places for values: `{name}`, `{}` and `{0}`, as in `format!`.

use std::fmt::{Arguments, Write};

/// A part of a template.
pub(crate) enum Piece<'a> {
    Text(&'a str),
    /// A value's name, or its position.
    Value(String),
}

pub(crate) fn pieces(mut rest: &str) -> impl Iterator<Item = Piece<'_>> {
    let mut positions = 0_usize..;
    std::iter::from_fn(move || {
        let is_escaped = rest.starts_with("{{") || rest.starts_with("}}");
        if let Some((hole, after)) = rest.strip_prefix('{').filter(|_| !is_escaped).and_then(|it| it.split_once('}')) {
            rest = after;
            let name = hole.split(':').next().unwrap_or_default();
            return Some(Piece::Value(if name.is_empty() { positions.next()?.to_string() } else { name.into() }));
        }
        let length = rest.find(['{', '}']).map_or(rest.len(), |brace| brace.max(1));
        let text = &rest[..length];
        rest = &rest[length + usize::from(is_escaped)..];
        (length > 0).then_some(Piece::Text(text))
    })
}

/// Puts values into a template. This is what `tr!` expands to.
pub fn fill(template: &str, values: &[(&str, Arguments<'_>)]) -> String {
    let mut text = String::with_capacity(template.len() + 16);
    for piece in pieces(template) {
        match piece {
            Piece::Text(words) => text.push_str(words),
            Piece::Value(key) => {
                let value = values.iter().find(|(name, _)| *name == key);
                value.map(|(_, value)| text.write_fmt(*value));
            }
        }
    }
    text
}

/// The names and positions of the values that a template shows, sorted.
pub fn placeholders(template: &str) -> Vec<String> {
    let keys = pieces(template).filter_map(|piece| if let Piece::Value(key) = piece { Some(key) } else { None });
    keys.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_go_where_the_template_names_them() {
        let values = [("0", format_args!("a")), ("1", format_args!("{{b}}")), ("name", format_args!("я"))];
        assert_eq!(fill("{} и {:.1}: {name} {{IF}}", &values), "a и {b}: я {IF}");
        assert_eq!(fill("{1}{0}{{{name}}}", &values), "{b}a{я}");
        assert_eq!(placeholders("{name} {} {{x}} {name:?}"), ["0", "name"]);
    }
}
