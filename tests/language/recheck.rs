//! The quick check after an edit says what the whole check says.

use ferrule_compiler::analysis::Withdrawal;
use ferrule_compiler::{Diagnostic, Options, Source, Workspace};

const FILES: [(&str, &str); 7] = [
    ("Sizes.st", "VAR_GLOBAL CONSTANT\nCOUNT : INT := 4;\nLAST : INT := COUNT - 1;\nEND_VAR"),
    ("Row.st", "TYPE Row : STRUCT\ncells : ARRAY[0..LAST] OF INT;\nname : STRING(8);\nEND_STRUCT END_TYPE"),
    (
        "Base.st",
        "FUNCTION_BLOCK Base\nVAR_INPUT\nenable : BOOL;\nEND_VAR VAR_OUTPUT\ndone : BOOL;\nbusy : BOOL;\nEND_VAR VAR\n\
         ticks : INT;\nspare : INT;\nEND_VAR\nbusy := enable;\nMETHOD Reset\nspare := 0;\nEND_METHOD\nEND_FUNCTION_BLOCK\n\
         FUNCTION_BLOCK Late\nVAR_OUTPUT\nseen : BOOL;\nEND_VAR\nEND_FUNCTION_BLOCK",
    ),
    (
        "Derived.st",
        "FUNCTION_BLOCK Derived EXTENDS Base\nVAR\nrow : Row;\nEND_VAR\nticks := ticks + 1;\ndone := TRUE;\n\
         row.cells[3] := 1;\nEND_FUNCTION_BLOCK\nFUNCTION_BLOCK Later EXTENDS Late\nseen := TRUE;\nEND_FUNCTION_BLOCK",
    ),
    ("Twice.st", "FUNCTION Twice : INT\nVAR_INPUT\nn : INT;\nEND_VAR\nTwice := n * 2;\nEND_FUNCTION"),
    (
        "PLC_PRG.st",
        "PROGRAM PLC_PRG\nVAR\nunit : Derived;\nrow : Row;\nn : INT;\nEND_VAR\nunit(enable := TRUE);\nunit.Reset();\n\
         n := Twice(row.cells[3]);\nrow.name := 'far too long';\nEND_PROGRAM",
    ),
    (
        "Apart.st",
        "PROGRAM Apart\nVAR\nlevel : REAL;\nidle : INT;\nEND_VAR\nIF level = 2.5 THEN level := 0; END_IF\nEND_PROGRAM",
    ),
];

fn recheck(from: &[Source], to: &[Source], withdrawal: &Withdrawal) -> (Option<Vec<Diagnostic>>, Vec<Diagnostic>) {
    let old = Workspace::default().updated(from, &Options::default());
    let ((index, known), new) = (old.analyse(), old.updated(to, &Options::default()));
    (index.recheck(&known, std::iter::empty(), &new, withdrawal), new.analyse().1)
}

fn sources() -> Vec<Source> {
    FILES.map(|(path, text)| Source::new(path, text)).into()
}

#[test]
fn it_agrees_when_any_line_is_removed_changed_or_put_back() {
    let (whole, mut kinds) = (sources(), std::collections::BTreeSet::new());
    for (file, (path, text)) in FILES.into_iter().enumerate() {
        for line in text.lines() {
            for changed in [String::new(), line.replace("INT", "BOOL"), line.replace(['4', '8'], "2")] {
                let mut edited = whole.clone();
                edited[file] = Source::new(path, text.replacen(line, &changed, 1));
                for (from, to) in [(&whole, &edited), (&edited, &whole)].into_iter().filter(|_| changed != line) {
                    let (quick, slow) = recheck(from, to, &Withdrawal::default());
                    assert_eq!(quick.as_ref(), Some(&slow), "{path}: `{line}` and `{changed}`");
                    let elsewhere = slow.iter().filter(|it| it.place.as_ref().is_some_and(|at| at.path != path));
                    kinds.extend(elsewhere.map(|it| it.code.as_str()));
                }
            }
        }
    }
    assert!(["E304", "W604", "W606", "W608"].iter().all(|code| kinds.contains(code)), "{kinds:?}");
}

#[test]
fn it_gives_nothing_when_withdrawn_or_when_files_come_or_go() {
    let (whole, withdrawal) = (sources(), Withdrawal::default());
    assert_eq!(recheck(&whole, &whole[1..], &withdrawal).0, None);
    let mut edited = whole.clone();
    edited[0].text.push(' ');
    assert!(recheck(&whole, &edited, &withdrawal).0.is_some());
    withdrawal.make();
    assert_eq!(recheck(&whole, &edited, &withdrawal).0, None);
}
