//! The formatter changes white space and nothing else.

use ferrule_compiler::analysis::{format, lexemes};
use proptest::prelude::*;

fn check(messy: &str, tidy: &str) {
    assert_eq!(format(messy, &[]).unwrap(), tidy);
    assert_eq!(format(tidy, &[]).unwrap(), tidy);
}

fn check_body(messy: &str, tidy: &str) {
    check(&format!("PROGRAM P\n{messy}\nEND_PROGRAM"), &format!("PROGRAM P\n{tidy}\nEND_PROGRAM\n"));
}

#[test]
fn blocks_are_indented_and_operators_spaced() {
    check_body(
        "  if(a>-1)AND NOT b then x:=f( a,-b[ 1 ] . c )* -2;// why\nelse\n(* c *)\nCASE s OF\n1,2..3 :p^.q S=y;\nE.a:\nz:=INT#-5;\nELSE\nz:=.g;\nEND_CASE;\n\n\n\n\n end_if  ",
        "if (a > -1) AND NOT b then x := f(a, -b[1].c) * -2; // why\nelse\n    (* c *)\n    CASE s OF\n        1, 2..3: p^.q S= y;\n        E.a:\n            z := INT#-5;\n    ELSE\n        z := .g;\n    END_CASE;\n\n\nend_if",
    );
    check_body(
        "t(\nIN:=a\nAND b,\nQ=>c\n);\nx:=a+\nb+\nc;\nIF a\nOR b THEN\nREPEAT\nx:=1;\nUNTIL a\nEND_REPEAT\nEND_IF",
        "t(\n    IN := a\n    AND b,\n    Q => c\n);\nx := a +\n    b +\n    c;\nIF a\n    OR b THEN\n    REPEAT\n        x := 1;\n    UNTIL a\n    END_REPEAT\nEND_IF",
    );
}

#[test]
fn declarations_keep_their_columns_their_tabs_and_their_line_ends() {
    check_body(
        "VAR\na      : INT;   // one\nlonger : ARRAY [ 1 .. 2 ] OF B < 3 > ;\n\n\nc   AT %IX0.1:BOOL:=TRUE;\nEND_VAR",
        "VAR\n    a      : INT;   // one\n    longer : ARRAY[1..2] OF B<3>;\n\n\n    c AT %IX0.1 : BOOL := TRUE;\nEND_VAR",
    );
    check(
        "TYPE S:\r\nSTRUCT\r\n\t\tя:INT;\r\n  END_STRUCT\r\n END_TYPE",
        "TYPE S :\r\nSTRUCT\r\n\tя : INT;\r\nEND_STRUCT\r\nEND_TYPE\r\n",
    );
}

#[test]
fn code_with_a_syntax_error_is_refused_with_its_line() {
    let error = format("PROGRAM P\nIF a THEN\nEND_PROGRAM", &[]).unwrap_err();
    assert_eq!((error.offset, &*error.message), (10, "line 2 has an error: this IF has no END_IF"));
}

/// Every case and every bundled file that has no syntax error.
fn corpus() -> &'static [String] {
    static CORPUS: std::sync::LazyLock<Vec<String>> = std::sync::LazyLock::new(|| {
        let folders = ["tests/language/cases", "assets"].map(|folder| crate::repository().join(folder));
        let files = folders.iter().flat_map(|folder| ferrule_project_format::find_sources(folder).unwrap());
        let valid = files.filter(|path| !path.file_name().unwrap().to_string_lossy().starts_with("error_"));
        valid.map(|path| String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned()).collect()
    });
    &CORPUS
}

fn words(text: &str) -> Vec<&str> {
    lexemes(text).into_iter().map(|lexeme| &text[lexeme.range]).collect()
}

fn holds_for(text: &str) {
    let formatted = format(text, &[]).unwrap_or_else(|error| panic!("{error:?} in {text}"));
    assert_eq!(words(&formatted), words(text));
    assert_eq!(
        formatted.split_whitespace().collect::<String>(),
        text.replace(['\u{feff}', '\x1a', '\u{200b}'], "").split_whitespace().collect::<String>()
    );
    assert_eq!(format(&formatted, &[]).unwrap(), formatted);
}

#[test]
fn formatting_the_corpus_changes_no_token_and_is_stable() {
    assert!(corpus().len() > 50);
    corpus().iter().for_each(|text| holds_for(text));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, failure_persistence: None, max_shrink_iters: 50, ..ProptestConfig::default() })]

    #[test]
    fn so_it_is_with_any_spacing_and_comments(file: prop::sample::Index, gaps in prop::collection::vec(0..12_usize, 1..200)) {
        const GAPS: [&str; 6] = [" ", "   ", "\t", "\n", " (* я *) ", " // a\n\n  "];
        let text = file.get(corpus());
        // An export's foreign parts are recognised by the lines that they start.
        prop_assume!(!text.contains("(* @"));
        let (mut shaken, mut end) = (String::new(), 0);
        for (lexeme, gap) in lexemes(text).into_iter().zip(gaps.iter().cycle()) {
            let own = &text[end..lexeme.range.start];
            shaken.extend([own, GAPS.get(*gap).filter(|_| !own.is_empty()).unwrap_or(&""), &text[lexeme.range.clone()]]);
            end = lexeme.range.end;
        }
        match format(&shaken, &[]) {
            // Some rare forms depend on where their line ends.
            Err(error) if error.message.contains("has an error") => return Err(TestCaseError::reject(error.message)),
            _ => holds_for(&shaken),
        }
    }
}
