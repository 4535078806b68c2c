//! The cases, compiled for a user who reads Russian.

use ferrule_compiler::{Compilation, Diagnostic, Entry, Options, Source, compile};
use ferrule_image::Image;
use ferrule_translation::Language;

use crate::case::Case;

/// Every English message has one of these, or else no Russian letter.
const ENGLISH: &str = "a an the is are has have not no it its of to in or and with this that for as be can cannot use \
                       write expected found number value name type";

fn compiled(case: &Case, language: Language) -> Compilation {
    let lenient = case.text.contains("// flags: --lenient");
    let options = Options { entry: Entry::FromSources, lenient, instrumented: true, ..Options::default() };
    let name = case.path.file_name().unwrap().to_string_lossy();
    language.during(|| compile(&[Source::new(name, case.text.as_str())], &options))
}

fn is_russian(text: &str) -> bool {
    let outside_code = text.split('`').step_by(2);
    let mut words = outside_code.flat_map(|part| part.split([' ', ',', ';', ':']));
    text.contains(|letter| ('а'..='я').contains(&letter)) && !words.any(|word| ENGLISH.split(' ').any(|it| it == word))
}

#[test]
fn every_diagnostic_is_the_same_one_in_russian() {
    let (mut count, mut english_left) = (0, Vec::new());
    for case in crate::cases().iter().filter(|case| !case.diagnostics().is_empty()) {
        let [english, russian] = Language::ALL.map(|language| compiled(case, language).diagnostics);
        let places = |all: &[Diagnostic]| {
            let mut places: Vec<_> =
                all.iter().map(|it| (it.place.as_ref().map(|place| place.range.start), it.code.as_str())).collect();
            places.sort();
            places
        };
        assert_eq!(places(&english), places(&russian), "{}", case.path.display());
        count += russian.len();
        // An `{error '…'}` says what its author wrote.
        let texts = russian
            .into_iter()
            .flat_map(|it| [it.message, it.help])
            .filter(|text| !case.text.contains(&format!("'{text}'")));
        english_left.extend(texts.filter(|text| !is_russian(text)));
    }
    assert!(count > 100, "{count}");
    assert_eq!(english_left, [""; 0]);
}

#[test]
fn the_image_does_not_depend_on_the_language() {
    let mut count = 0;
    for case in crate::cases() {
        let [english, russian] = Language::ALL.map(|language| {
            let Compilation { program, tasks, .. } = compiled(&case, language);
            Some(
                Image { name: String::new(), program: program?, tasks, io: Default::default(), outline: Vec::new() }
                    .to_bytes(),
            )
        });
        assert!(english == russian, "{}", case.path.display());
        count += usize::from(english.is_some());
    }
    assert!(count > 50, "{count}");
}
