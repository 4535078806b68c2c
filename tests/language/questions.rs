//! What an editor asks about code. `|` is the caret.

use ferrule_compiler::analysis::declarations::{self, Fields};
use ferrule_compiler::analysis::{Index, LexemeKind, Withdrawal, lexemes};
use ferrule_compiler::{Options, Severity, Source, Workspace};

const DECLARED: &str = "
TYPE Mode : (Idle, Running); END_TYPE
{attribute 'qualified_only'} TYPE Side : (Left, Right); END_TYPE
TYPE Limits : STRUCT low, high : REAL; END_STRUCT END_TYPE
// Moves water.
FUNCTION_BLOCK Pump
VAR_INPUT mode : Mode; (* What it is to do *) side : Side; END_VAR
VAR_IN_OUT count : INT; END_VAR
VAR_OUTPUT limits : Limits; END_VAR
METHOD Start : BOOL VAR_INPUT delay : TIME; END_VAR END_METHOD
METHOD PRIVATE Secret END_METHOD
PROPERTY Speed : INT GET END_GET SET END_SET END_PROPERTY
END_FUNCTION_BLOCK
VAR_GLOBAL уровень : REAL; END_VAR";

fn workspace(body: &str) -> (Workspace, usize) {
    let text = format!(
        "PROGRAM P\nVAR pumps : ARRAY[1..2] OF Pump; p : POINTER TO Limits; n : INT; l : Limits; END_VAR\n{body}\nEND_PROGRAM"
    );
    let sources = [Source::new("P.st", text.replace('|', "")), Source::new("GVL.st", DECLARED)];
    (Workspace::default().updated(&sources, &Options::default()), text.find('|').unwrap_or(0))
}

fn offered(body: &str) -> Vec<String> {
    let (workspace, caret) = workspace(body);
    workspace.complete(0, caret).candidates.into_iter().map(|candidate| candidate.text).collect()
}

#[test]
fn completion_offers_what_can_stand_there() {
    for (body, first) in [
        ("pum|", &["pumps", "Pump"][..]),
        ("n := УР|", &["уровень"]),
        ("IF pumps[n + 1].|", &["count", "limits", "mode", "side", "Speed", "Start"]),
        ("IF a THEN x := ABS(pumps[1].limits.h|", &["high"]),
        ("p^.|", &["high", "low"]),
        ("GVL.|", &["уровень"]),
        ("n := Side.|", &["Left", "Right"]),
        ("n := Mode#R|", &["Running"]),
        ("pumps[1].mode := |", &["Idle", "Running"]),
        ("IF pumps[1].side = |", &["Side.Left", "Side.Right"]),
        ("CASE pumps[1].mode OF Idle: IF n > 1 THEN n := 0; END_IF; |", &["Idle", "Running"]),
        ("pumps[1](mode := Idle,\n |", &["side := ", "count := ", "limits => "]),
        ("pumps[1](side := R|", &["Side.Right"]),
        ("VAR x : Pu|", &["Pump"]),
        ("VAR x : ARRAY[1..2] OF LR|", &["LREAL"]),
        ("VAR x : Mode := |", &["Idle", "Running"]),
        ("IF n > 1 TH|", &["THEN"]),
        ("n := REAL_TO_I|", &["REAL_TO_INT"]),
        ("METHOD M VAR own : INT; END_VAR ow|", &["own"]),
    ] {
        let all = offered(body);
        assert_eq!(&all[..first.len().min(all.len())], first, "{body}");
    }
    for body in [
        "// pum|",
        "(* pum| *)",
        "s := 'pum|'",
        "s := 'pum|",
        "VAR pum|",
        "n := 1|",
        "n := T#1|",
        "n := 1.|",
        "METHOD pum|",
    ] {
        assert_eq!(offered(body), [""; 0], "{body}");
    }
    assert!(
        !offered("pumps[1].|").contains(&"Secret".into())
            && !offered("METHOD M VAR own : INT; END_VAR END_METHOD ow|").contains(&"own".into())
    );
}

#[test]
fn the_signature_marks_the_parameter_at_the_caret() {
    let active = |body: &str| {
        let (workspace, caret) = workspace(body);
        workspace
            .signature(0, caret)
            .map(|found| format!("{}: {}", found.name, found.parameters[found.active.unwrap()].label))
    };
    assert_eq!(active("pumps[1].Start(|").unwrap(), "Start: delay : TIME");
    assert_eq!(active("pumps[1](limits => l, side := pumps[(1 + |").unwrap(), "Pump: side : Side");
    assert_eq!(active("n := LIMIT(MAX(1, 2), |").unwrap(), "LIMIT: IN");
    assert_eq!(active("n := ABS(1) + (|"), None);
}

fn index(body: &str) -> (Index, usize) {
    let (workspace, caret) = workspace(body);
    (workspace.analyse().0, caret)
}

#[test]
fn reads_are_told_from_writes() {
    let body =
        "l.low := p^.high; p^.low := 1; FOR n := 1 TO 2 DO pumps[n](mode := Idle, count := n, limits => l); END_FOR
        p := ADR(l); pumps[1].Speed := pumps[2].Speed; pumps[1].Start(T#1s);";
    let (index, _) = index(body);
    let text = index.workspace.text(0);
    let own = index.mentions_in(0).iter().filter(|it| it.range().start >= text.find(body).unwrap());
    let usages: Vec<_> = own.map(|it| format!("{} {:?}", &text[it.range()], it.usage)).collect();
    assert_eq!(
        usages.join(", "),
        "l Write, low Write, p Read, high Read, p Read, low Write, n Write, pumps Call, n Read, mode Write, Idle Read, \
         count Write, n Shared, limits Read, l Write, p Write, l Shared, pumps Read, Speed Write, pumps Read, Speed Read, \
         pumps Read, Start Call"
    );
}

#[test]
fn a_name_has_its_declaration_and_its_comment() {
    let (index, caret) = index("pumps[1].mo|de := Idle;");
    let mode = index.mention_at(0, caret).unwrap().symbol;
    assert_eq!(
        (index.qualified_name(mode), index.declaration(mode)),
        ("Pump.mode".into(), "VAR_INPUT mode : Mode".into())
    );
    assert_eq!(index.comment(mode).unwrap(), "What it is to do");
    assert_eq!(index.comment(index[mode].parent.unwrap()).unwrap(), "Moves water.");
}

#[test]
fn an_undeclared_name_gets_the_type_that_suits_it() {
    for (body, ty) in [
        ("|x := 1.5 * l.low;", "REAL"),
        ("|x := 70000;", "DINT"),
        ("|x := 'ab';", "STRING"),
        ("|x := pumps[1].limits;", "Limits"),
        ("|x := n > 1;", "BOOL"),
        ("|x := TRUE;", "BOOL"),
        ("IF |x AND n > 1 THEN n := 1; END_IF", "BOOL"),
        ("IF |x > T#1s THEN n := 1; END_IF", "TIME"),
        ("pumps[1](count := n, side := |x);", "Side"),
        ("pumps[1](count := n, limits => |x);", "Limits"),
        ("|x(IN := TRUE, PT := T#1s);", "TON"),
        ("|x(CLK := TRUE);", "R_TRIG"),
        ("|x := x + 1; l.low := x;", "REAL"),
    ] {
        let (index, caret) = index(body);
        assert_eq!(index.undeclared_in(0, caret..caret).and_then(|found| found.ty).as_deref(), Some(ty), "{body}");
    }
}

#[test]
fn a_check_that_is_withdrawn_gives_nothing_rather_than_a_part() {
    let workspace = Workspace::default().updated(&[Source::new("GVL.st", DECLARED)], &Options::default());
    let withdrawal = Withdrawal::default();
    assert!(workspace.analyse_unless(&withdrawal).is_some());
    withdrawal.clone().make();
    assert!(workspace.analyse_unless(&withdrawal).is_none());
}

/// Renaming and the cross-reference would miss a name that the checker resolves without saying so.
#[test]
fn every_use_of_a_declared_name_in_the_cases_is_known() {
    let mut missed = Vec::new();
    for case in crate::cases() {
        let text = case.text;
        let options = Options { lenient: true, ..Options::default() };
        let (index, found) = Workspace::default().updated(&[Source::new("Case.st", &text)], &options).analyse();
        if found.iter().any(|it| it.severity == Severity::Error) || text.to_uppercase().contains("{IF") {
            continue;
        }
        let declared: Vec<_> =
            index.symbols().filter(|it| index[*it].file == 0).map(|it| index[it].name.to_lowercase()).collect();
        for name in lexemes(&text).into_iter().filter(|it| it.kind == LexemeKind::Name).map(|it| it.range) {
            let (word, rest) = (text[name.clone()].to_lowercase(), &text[name.end..]);
            // These are words of the language there, or belong to a standard function.
            let is_foreign = ["get", "set", "fb_init", "method", "property", "action", "at", "limit"].contains(&&*word)
                || rest.starts_with('=');
            if declared.contains(&word) && !is_foreign && index.mention_at(0, name.start).is_none() {
                missed.push(format!("{}:{} {word}", case.path.display(), index.workspace.line(0, name.start)));
            }
        }
    }
    assert_eq!(missed, [""; 0]);
}

#[test]
fn no_caret_in_any_text_is_too_much_to_ask_about() {
    let text = format!(
        "{DECLARED}\nPROGRAM Q VAR a : Pump; END_VAR CASE a.mode OF Idle: a(count := (.уровень[1, ]^.)), 'я' # ; END_CASE (*"
    );
    let workspace = Workspace::default().updated(&[Source::new("GVL.st", &text)], &Options::default());
    let offers = (0..=text.len() + 1).step_by(2).filter(|at| {
        workspace.signature(0, *at);
        !workspace.complete(0, *at).candidates.is_empty()
    });
    assert!(offers.count() > 50);
}

#[test]
fn a_table_of_declarations_changes_only_what_is_entered() {
    let text =
        "PROGRAM P // main\nVAR\n\t{attribute 'x'}\n\ta, b  : INT := 5;  (* two *)\n\tt : B(1);\nEND_VAR\nEND_PROGRAM";
    let owner = &declarations::owners(text)[0];
    let (first, second) = (&owner.rows[0].fields, &owner.rows[1].fields);
    assert_eq!(
        [&first.names, &first.ty, &first.initial, &first.comment, &second.ty],
        ["a, b", "INT", "5", "two", "B(1)"]
    );
    let changed = |fields| declarations::change(text, 0, 0, &fields);
    assert_eq!(changed(Fields { comment: "я".into(), ..first.clone() }).unwrap(), text.replace("  (* two *)", " // я"));
    assert_eq!(
        changed(Fields { address: "%MW2".into(), ..first.clone() }).unwrap(),
        text.replace("b  :", "b AT %MW2 :")
    );
    assert_eq!(
        changed(Fields { section: "VAR RETAIN".into(), ..first.clone() }).unwrap(),
        "PROGRAM P // main\nVAR\n\tt : B(1);\nEND_VAR\nVAR RETAIN\n\t{attribute 'x'}\n\ta, b  : INT := 5;  (* two *)\nEND_VAR\nEND_PROGRAM"
    );
    assert!(changed(Fields { ty: "INT; c : INT".into(), ..first.clone() }).unwrap_err().contains("exactly one"));
    assert!(changed(Fields { initial: "(".into(), ..first.clone() }).is_err());
    assert_eq!(declarations::remove(text, &owner.rows[1]), text.replace("\tt : B(1);\n", ""));
}
