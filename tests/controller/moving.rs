//! What an online change does with values whose types or places change.

use serde_json::{Value, json};

use crate::rig::{Rig, eventually};

const CHANGE: &str = "download plant --online-change";

/// A running application of which `{old|new}` picks the old text, and whose project then has the new.
fn changed(template: &str) -> Rig {
    let version = |side: usize| {
        let piece = |piece: &str| match piece.split_once('}') {
            Some((choice, rest)) => format!("{}{rest}", choice.split('|').nth(side).unwrap()),
            None => piece.into(),
        };
        template.split('{').map(piece).collect::<String>()
    };
    let rig = Rig::project(&version(0)).running();
    eventually(|| (rig.status()["tasks"][0]["scans"] != 0).then_some(()));
    rig.edit(&version(1));
    rig
}

/// A program whose `first` statements run in the first scan only, and whose variables all move.
fn program(types: &str, variables: &str, first: &str, always: &str) -> String {
    format!(
        "{types} PROGRAM PLC_PRG VAR {{|shift : ARRAY[0..9] OF LINT;}} begun : BOOL; {variables} END_VAR
         IF NOT begun THEN begun := TRUE; {first} END_IF {always} END_PROGRAM"
    )
}

fn read(rig: &Rig, names: &str) -> Value {
    rig.read(&names.split(' ').map(|name| format!("PLC_PRG.{name} ")).collect::<String>())
}

#[test]
fn arrays_keep_their_elements_by_index_and_strings_may_grow() {
    let rig = changed(&program(
        "TYPE Item : STRUCT {|added : INT := 9;} n : INT; END_STRUCT END_TYPE",
        "grown : ARRAY[{1..3|0..4}] OF INT; shrunk : ARRAY[1..{3|2}] OF INT; grid : ARRAY[1..2, 1..{2|3}] OF INT;
         items : ARRAY[1..{2|3}] OF Item; names : ARRAY[1..2] OF STRING({5|9}); cell, last : POINTER TO INT;
         name : POINTER TO STRING({5|9}); retyped : {INT|REAL};",
        "{grown := [1, 2, 3]; shrunk := [4, 5, 6]; grid := [1, 2, 3, 4]; retyped := 1;|} items[2].n := 7;
         names[2] := 'abcde'; cell := ADR(grid[2, 1]); last := ADR(grown[3]); name := ADR(names[2]);",
        "",
    ));
    let preview = rig.online("--json download plant --online-change --dry-run").json();
    let afresh = [
        "grown (its new elements)",
        "grid (its new elements)",
        "shift",
        "items[1].added",
        "items[2].added",
        "items[3]",
        "retyped",
    ];
    assert_eq!(preview["afresh"]["variables"], json!(afresh.map(|name| format!("PLC_PRG.{name}"))));
    assert_eq!(preview["dropped"]["variables"], json!(["PLC_PRG.shrunk (some elements)"]));
    rig.online(CHANGE).done();
    assert_eq!(
        read(&rig, "grown shrunk grid items[2] names cell^ last^ name^ retyped"),
        json!([[0, 1, 2, 3, 0], [4, 5], [1, 2, 0, 3, 4, 0], {"added": 9, "n": 7}, ["", "abcde"], 3, 3, "abcde", 0.0])
    );
}

#[test]
fn a_string_keeps_its_text_its_force_and_its_pointers_there_and_back() {
    let variables = "one, two : STRING({3|20}); wide : WSTRING({9|2}); p : POINTER TO STRING({3|20});";
    let rig = changed(&program("", variables, "wide := \"Āb\"; p := ADR(one);", ""));
    rig.online("force PLC_PRG.two='abc'").done();
    rig.online(CHANGE).done();
    rig.online("write PLC_PRG.one='xyz'").done();
    rig.online("go-back").done();
    assert_eq!(read(&rig, "one two wide p^"), json!(["xyz", "abc", "Āb", "xyz"]));
    assert_eq!(rig.status()["forces"][0]["variable"], "PLC_PRG.two");
}

#[test]
fn what_becomes_of_pointers_and_unions_is_told_beforehand() {
    let rig = changed(
        "TYPE Both : UNION w : DWORD; {|r : REAL;} END_UNION END_TYPE
         PROGRAM PLC_PRG VAR a, b : INT; same : POINTER TO INT := ADR(a); other : POINTER TO INT := ADR({a|b});
         retyped : REFERENCE TO {INT|DINT}; u : Both; END_VAR END_PROGRAM",
    );
    let preview = rig.online("--json download plant --online-change --dry-run").json();
    let afresh = [
        "PLC_PRG.retyped (it no longer leads where it did)",
        "PLC_PRG.u.r (but for the bytes that it shares in its union)",
    ];
    assert_eq!(preview["afresh"]["variables"], json!(afresh));
    assert_eq!(preview["initial_value_changed"]["variables"], json!(["PLC_PRG.other"]));
}

#[test]
fn enumerations_keep_their_members_and_not_their_numbers() {
    let rig = changed(&program(
        "TYPE Phase : (Idle, {|Priming,} Running, Done {, Gone|}); END_TYPE",
        "now : Phase; all : ARRAY[1..2] OF Phase;",
        "now := Phase.Running; all[2] := Phase.Done;",
        "",
    ));
    rig.online("write PLC_PRG.all[1]=Gone").done();
    rig.online(CHANGE).refused("`PLC_PRG.all` holds the value Gone");
    rig.online("write PLC_PRG.all[1]=Idle").done();
    rig.online(CHANGE).done();
    assert_eq!(read(&rig, "now all"), json!(["Phase.Running", ["Phase.Idle", "Phase.Done"]]));
}

#[test]
fn a_new_constant_counts_at_once_and_a_new_initial_value_is_told_of() {
    let rig = changed(
        "PROGRAM PLC_PRG VAR CONSTANT limit : INT := {1|2}; END_VAR
         VAR level : INT := {3|4}; copy : INT; timer : {TON|TOF}; {|marker AT %MW4 : INT := 5;} old AT %MW8 : INT; END_VAR
         copy := limit; timer(IN := {TRUE|FALSE}, PT := T#0s); END_PROGRAM",
    );
    let notes = rig.online(CHANGE).ended(0, "initial values have changed: PLC_PRG.level\n").messages;
    assert!(notes.contains("set to their initial values: PLC_PRG.timer, PLC_PRG.marker\n"), "{notes}");
    assert_eq!(read(&rig, "limit copy level marker"), json!([2, 2, 3, 5]));
}

const SHAPES: &str = "INTERFACE IShape METHOD Area : INT END_METHOD END_INTERFACE
    {|FUNCTION_BLOCK Other IMPLEMENTS IShape METHOD Area : INT Area := -1; END_METHOD END_FUNCTION_BLOCK}
    FUNCTION_BLOCK Square IMPLEMENTS IShape VAR_INPUT side : INT; next : IShape; home : POINTER TO INT; END_VAR
    METHOD Area : INT Area := side * side; END_METHOD END_FUNCTION_BLOCK";

#[test]
fn addresses_follow_in_arrays_instances_literals_and_direct_memory() {
    let rig = changed(&program(
        &format!("{SHAPES} FUNCTION_BLOCK Holder VAR_INPUT {{|pad : LINT;}} inner : Square; seen : REFERENCE TO INT; END_VAR END_FUNCTION_BLOCK"),
        "holders : ARRAY[1..2] OF Holder; shapes : ARRAY[1..2] OF IShape; area, seen : INT; text : POINTER TO STRING;
         row : ARRAY[1..3] OF INT; other : REAL; behind, first : POINTER TO INT; length : DWORD; raw : POINTER TO WORD;",
        "holders[2].inner.side := 3; shapes[2] := holders[2].inner; holders[1].seen REF= holders[2].inner.side;
         text := ADR('literal'); first := ADR(row); behind := first + SIZEOF(row); raw := ADR(%MW6); raw^ := 8;",
        "{|area := shapes[2].Area(); seen := holders[1].seen; length := behind - first; %MW0 := raw^;}",
    ));
    rig.online("force PLC_PRG.first^=4").done();
    rig.online(CHANGE).done();
    assert_eq!(read(&rig, "area seen text^ length raw^ row"), json!([9, 3, "literal", 6, 8, [4, 0, 0]]));
    assert_eq!(rig.status()["forces"][0]["variable"], "PLC_PRG.row[1]");
}

#[test]
fn an_open_array_keeps_its_bounds_until_the_next_call() {
    let block = "FUNCTION_BLOCK Last VAR_IN_OUT row : ARRAY[*] OF INT; END_VAR
        METHOD Get : INT Get := row[UPPER_BOUND(row, 1)]; END_METHOD END_FUNCTION_BLOCK";
    let variables = "row : ARRAY[2..4] OF INT := [1, 2, 3]; last : Last; seen : INT;";
    let rig = changed(&program(block, variables, "last(row := row);", "{|seen := last.Get();}"));
    rig.online(CHANGE).done();
    assert_eq!(read(&rig, "seen"), json!([3]));
}

#[test]
fn what_new_has_made_moves_with_its_pointers_and_can_be_deleted() {
    let rig = changed(&program(
        SHAPES,
        "one, two, three : POINTER TO Square; bytes : POINTER TO BYTE; home, area : INT; shape : IShape; go : BOOL;",
        "bytes := __NEW(BYTE, 100); bytes[99] := 7; one := __NEW(Square); two := __NEW(Square);
         two^.side := 5; one^.next := two^; two^.home := ADR(home); shape := one^;",
        "{|area := one^.next.Area() + bytes[99]; two^.home^ := 6;
         IF go THEN go := FALSE; __DELETE(bytes); bytes := __NEW(BYTE, 200); three := __NEW(Square); three^.side := 1; END_IF}",
    ));
    rig.online(CHANGE).done();
    assert_eq!(read(&rig, "area home"), json!([32, 6]));
    rig.online("write PLC_PRG.go=TRUE").done();
    eventually(|| (read(&rig, "area") == json!([25])).then_some(()));
    assert_eq!(rig.status()["state"], "run");
}

#[test]
fn fb_init_is_for_new_instances_and_fb_reinit_for_changed_ones() {
    let rig = changed(
        "FUNCTION_BLOCK Unit VAR {|pad : LINT;} inits, reinits : INT; own : DWORD; END_VAR
         METHOD FB_Init : BOOL VAR_INPUT bInitRetains, bInCopyCode : BOOL; END_VAR inits := inits + 1; END_METHOD
         METHOD FB_Reinit : BOOL reinits := reinits + 1; own := ADR(inits); END_METHOD END_FUNCTION_BLOCK
         PROGRAM PLC_PRG VAR old : Unit; {|new : Unit;} knows : BOOL; END_VAR knows := old.own = ADR(old.inits); END_PROGRAM",
    );
    rig.online("write PLC_PRG.old.inits=5").done();
    for _ in 0..2 {
        rig.online(CHANGE).done();
        assert_eq!(read(&rig, "old.inits old.reinits new.inits new.reinits knows"), json!([5, 1, 1, 0, true]));
    }
}

#[test]
fn what_would_corrupt_a_value_is_refused_with_its_reason() {
    let record = "TYPE Record : STRUCT {|added : DINT;} n : INT; END_STRUCT END_TYPE";
    let init = "METHOD FB_Init : BOOL VAR_INPUT bInitRetains, bInCopyCode : BOOL; END_VAR";
    let cases = [
        (
            "",
            "row : ARRAY[1..{3|2}] OF INT; p : POINTER TO INT;",
            "{p := ADR(row[3]);|}",
            "`PLC_PRG.p` points at something",
        ),
        (
            "",
            "row : ARRAY[{1|0}..3] OF INT; p : POINTER TO ARRAY[1..3] OF INT;",
            "p := ADR(row);",
            "`PLC_PRG.p` is no longer declared with",
        ),
        (
            "",
            "row : ARRAY[1..4] OF INT; {|gap : LINT;} next : INT; p : POINTER TO INT;",
            "p := ADR(row) + SIZEOF(row);",
            "`PLC_PRG.p` may stand for several",
        ),
        ("", "texts : ARRAY[1..2] OF STRING({9|3});", "{texts[2] := 'four';|}", "`PLC_PRG.texts` holds a longer text"),
        (
            "TYPE Pair : STRUCT {|z,} a, b : BYTE; END_STRUCT END_TYPE TYPE Both : UNION w : DWORD; s : Pair; END_UNION END_TYPE",
            "u : Both;",
            "",
            "`PLC_PRG.u.w` and `PLC_PRG.u.s.a` share memory",
        ),
        ("", "whole AT %MD0 : DWORD; part AT %MW{4|1} : WORD;", "", "`PLC_PRG.whole` and `PLC_PRG.part` share memory"),
        (record, "r : Record; p : POINTER TO BYTE;", "p := ADR(r);", "`PLC_PRG.p` may stand for several"),
        (record, "raw : ARRAY[0..9] OF BYTE; p : POINTER TO Record;", "p := ADR(raw);", "`PLC_PRG.p` lays a type"),
        (record, "p : POINTER TO Record;", "p := __NEW(Record);", "`PLC_PRG.p` lays a type"),
        (record, "p : POINTER TO BYTE;", "p := TO_DWORD(__NEW(Record));", "a Record that __NEW has made"),
        (
            "TYPE Either : UNION p : POINTER TO INT; n : DWORD; END_UNION END_TYPE",
            "x : INT; e : Either;",
            "e.p := ADR(x);",
            "`PLC_PRG.e.p` may stand for several",
        ),
        (
            "INTERFACE IRun END_INTERFACE FUNCTION_BLOCK Motor {IMPLEMENTS IRun|} END_FUNCTION_BLOCK",
            "m : Motor; i : IRun;",
            "{i := m;|}",
            "`PLC_PRG.i` refers to an instance whose block no longer",
        ),
        (
            &format!(
                "PROGRAM List VAR_INPUT known : ARRAY[0..3] OF POINTER TO Unit; count : INT; END_VAR END_PROGRAM
                 FUNCTION_BLOCK Unit {init} List.known[List.count] := THIS; List.count := List.count + 1; END_METHOD
                 END_FUNCTION_BLOCK"
            ),
            "a {|, b} : Unit;",
            "",
            "is entered in `List.known[",
        ),
        (
            &format!(
                "FUNCTION_BLOCK Unit VAR p : POINTER TO INT; END_VAR {init} p := __NEW(INT); END_METHOD END_FUNCTION_BLOCK"
            ),
            "a {|, b} : Unit;",
            "",
            "the new `PLC_PRG.b.p` gets memory from __NEW",
        ),
        (
            "FUNCTION_BLOCK Unit VAR n : INT; END_VAR METHOD FB_Reinit : BOOL n := 1 / n; END_METHOD END_FUNCTION_BLOCK",
            "a : Unit;",
            "",
            "FB_Reinit fails",
        ),
    ];
    for (types, variables, first, reason) in cases {
        let rig = changed(&program(types, variables, first, ""));
        rig.online(&format!("{CHANGE} --dry-run")).refused(reason);
        rig.online(CHANGE).refused(reason);
        rig.online("read PLC_PRG.shift").refused("shift");
        assert_eq!(rig.status()["state"], "run");
    }
}
