//! The Russian catalogs hold exactly the texts that the code marks.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use ferrule_translation::{Language, counted, placeholders, translate};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// An English text, and its plural if it is a counted noun.
type Key = (String, Option<String>);

struct Entry {
    catalog: String,
    key: Key,
    forms: Vec<String>,
}

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The files in a folder and below it. Something that is no folder has none.
fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut all: Vec<_> =
        paths.flat_map(|path| if path.is_dir() { files(&path, extension) } else { vec![path] }).collect();
    all.retain(|path| path.extension().is_some_and(|it| it == extension));
    all.sort();
    all
}

fn entries() -> Vec<Entry> {
    let mut all = Vec::new();
    for path in files(&repository().join("assets/translations/ru"), "po") {
        let catalog = path.file_name().unwrap().to_string_lossy().into_owned();
        let file = rspolib::pofile(path.as_path()).unwrap_or_else(|error| panic!("{catalog} does not load: {error}"));
        all.extend(file.entries.into_iter().map(|entry| Entry {
            catalog: catalog.clone(),
            forms: if entry.msgid_plural.is_some() {
                entry.msgstr_plural
            } else {
                vec![entry.msgstr.unwrap_or_default()]
            },
            key: (entry.msgid, entry.msgid_plural),
        }));
    }
    all
}

/// Every marked text, with a file that has it.
fn marked() -> BTreeMap<Key, String> {
    let (root, mut all) = (repository(), BTreeMap::new());
    for path in fs::read_dir(&root).unwrap().flat_map(|entry| files(&entry.unwrap().path().join("src"), "rs")) {
        let keys = marked_in(fs::read_to_string(&path).unwrap().parse().unwrap());
        all.extend(keys.into_iter().map(|key| (key, path.strip_prefix(&root).unwrap().display().to_string())));
    }
    all
}

fn marked_in(code: TokenStream) -> Vec<Key> {
    let tokens: Vec<_> = code.into_iter().collect();
    let text = |token: TokenTree| syn::parse2::<syn::LitStr>(token.into()).ok().map(|literal| literal.value());
    let mut keys = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else { continue };
        let mut texts = group.stream().into_iter().filter_map(text);
        match &tokens[..index] {
            [.., TokenTree::Ident(name), TokenTree::Punct(mark)]
                if (name == "tr" || name == "phrase") && mark.as_char() == '!' =>
            {
                keys.extend(texts.next().map(|text| (text, None)));
            }
            [.., TokenTree::Ident(name)] if name == "counted" && group.delimiter() == Delimiter::Parenthesis => {
                keys.extend(texts.next().zip(texts.next()).map(|(one, many)| (one, Some(many))));
            }
            _ => {}
        }
        keys.extend(marked_in(group.stream()));
    }
    keys
}

#[track_caller]
fn assert_none(what: &str, faults: impl IntoIterator<Item = String>) {
    let mut faults: Vec<_> = faults.into_iter().collect();
    faults.sort();
    assert!(faults.is_empty(), "{what} ({}):\n{}", faults.len(), faults.join("\n"));
}

#[track_caller]
fn assert_no_entry(what: &str, is_faulty: impl Fn(&Entry) -> bool) {
    let faulty = entries().into_iter().filter(is_faulty);
    assert_none(what, faulty.map(|entry| format!("{}: {:?}", entry.catalog, entry.key.0)));
}

#[test]
fn marks_are_found_at_any_depth_and_only_in_code() {
    let code = r#"fn f() { g([tr!("a {}", counted(n.max("x".len()), "b", "bs"))], phrase!("c\n"), format!("d")) } // tr!("e")"#;
    let expected = [("a {}".into(), None), ("b".into(), Some("bs".into())), ("c\n".into(), None)];
    assert_eq!(marked_in(code.parse().unwrap()), expected);
}

#[test]
fn every_marked_text_is_in_a_catalog() {
    let mut missing = marked();
    for entry in entries() {
        missing.remove(&entry.key);
    }
    assert_none("no catalog has these", missing.iter().map(|((text, _), file)| format!("{file}: {text:?}")));
}

#[test]
fn every_entry_is_used() {
    let marked = marked();
    assert_no_entry("no code marks these", |entry| !marked.contains_key(&entry.key));
}

#[test]
fn every_translation_is_whole() {
    assert_no_entry("these are empty", |entry| entry.forms.iter().any(|form| form.trim().is_empty()));
    assert_no_entry("these need 3 forms", |entry| entry.key.1.is_some() && entry.forms.len() != 3);
    assert_no_entry("these show other values than the English", |entry| {
        entry.forms.iter().any(|form| placeholders(form) != placeholders(&entry.key.0))
    });
}

#[test]
fn a_text_reads_the_same_in_every_catalog() {
    let all = entries();
    assert_no_entry("these have two translations", |entry| {
        all.iter().any(|other| other.key == entry.key && other.forms != entry.forms)
    });
}

/// The product passes over a catalog that it cannot read, and falls back on English plurals for a rule that it cannot.
#[test]
fn the_product_finds_every_translation_and_counts_in_russian() {
    Language::Russian.select();
    assert_no_entry("the product shows something else for these", |Entry { key: (one, many), forms, .. }| {
        let Some(many) = many else { return forms[0] != translate(one) };
        let (one, many) = (&*one.clone().leak(), &*many.clone().leak());
        [(1, 0), (2, 1), (5, 2), (11, 2), (21, 0)].into_iter().any(|(count, form)| {
            forms.get(form).is_none_or(|noun| counted(count, one, many) != format!("{count} {noun}"))
        })
    });
}
