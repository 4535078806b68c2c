//! A debugger's expressions have the values that compiled code gives them.

use ferrule_runtime_link::{HitRule, LogLevel, Request};

use crate::breakpoints::{at, logged, set};
use crate::rig::{Rig, ask, eventually};

const DECLARATIONS: &str = "TYPE Phase : (Idle, Run := 5); END_TYPE VAR_GLOBAL CONSTANT limit : INT := 3; END_VAR \
PROGRAM PLC_PRG VAR s : SINT := -128; b : BYTE := 200; i : INT := -7; u : UINT := 65535; d : DINT := 2147483647; \
w : DWORD := 16#80000001; l : LINT := -5000000000; x : ULINT := 18000000000000000000; r : REAL := 0.1; \
e : LREAL := 2.5; zero : DINT; yes : BOOL := TRUE; t : TIME := T#1.5s; lt : LTIME := LTIME#1500ms1ns; \
day : DT := DT#2024-02-29-12:00:00; text : STRING := 'Привет'; phase : Phase := Phase.Run; \
grid : ARRAY[-1..0, 1..3] OF INT := [1, 2, 3, 4, 5, 6]; p : POINTER TO INT; minus : DINT := -1;";

const NUMBERS: [&str; 12] = ["s", "b", "i", "u", "d", "w", "l", "x", "r", "e", "3", "70000"];

/// Each with the type that holds its value.
const OTHERS: [(&str, &str); 6] = [
    (
        "BOOL",
        "yes OR yes AND FALSE; yes XOR yes AND FALSE; NOT yes = FALSE; 1 < 2 = yes; yes OR_ELSE 1 / zero = 0; \
         NOT yes AND_THEN 1 / zero = 0; r = 0.1; r = LREAL#0.1; r * 3 = 0.3; w.31 & NOT w.1; minus = 16#FFFFFFFF; \
         t < lt; t = T#1500ms; day + T#12h = DT#2024-03-01-00:00:00; text = 'Привет'; text < 'Пока'; 'a$'' > 'a'; \
         phase = Phase.Run; phase <> Idle; phase = Phase#Run; p <> 0; yes = 1; b + b > 255; u - 65536 < 0; \
         e / 0.0 > 1.0E+30; (b AND NOT 16#0F) = 16#C0",
    ),
    (
        "LINT",
        "2 + 3 * 4 - 6 / 4; -i MOD 4; i MOD zero; -s; NOT b; NOT i; ABS(s); grid[0, limit - 1] + grid[-1, 3]; p^ * 2; \
         LEN(text); MAX(i, b, 3); MIN(u, i); TO_INT(e); REAL_TO_DINT(-2.5); TO_BYTE(i); TO_DINT(t); INT#16#FFFF; \
         2#1010_1010 XOR b; 10 - 4 - 3; -b",
    ),
    ("LREAL", "-2 ** 2; 2 ** 3 ** 2; i / 2 + 0.5; ABS(-e); MAX(r, 1); i * 0.1; 1.5e-3"),
    ("REAL", "r * 0.1 + 1; r ** 2; TO_REAL(d)"),
    ("TIME", "t * 2 - T#4s; t / 4; t * 0.5; 3 * t; day - DT#2024-02-29-11:00:00"),
    ("LTIME", "t + lt"),
];

#[test]
fn log_points_compute_as_the_compiler_does() {
    let mut cases: Vec<(&str, String)> = Vec::new();
    for (one, other) in NUMBERS.into_iter().flat_map(|one| NUMBERS.map(|other| (one, other))) {
        let is_real = [one, other].iter().any(|name| ["r", "e"].contains(name));
        let operators: &[&str] = if is_real { &["+", "*", "/"] } else { &["+", "-", "*", "/", "MOD", "XOR"] };
        // An LREAL shows both the sign and the width that a result was held in.
        cases.extend(operators.iter().map(|operator| ("LREAL", format!("TO_LREAL({one} {operator} {other})"))));
        cases.push(("BOOL", format!("{one} < {other}")));
    }
    cases.extend(OTHERS.iter().flat_map(|(ty, all)| all.split("; ").map(|text| (*ty, text.to_owned()))));
    let declarations: String = cases.iter().enumerate().map(|(index, (ty, _))| format!(" v{index} : {ty};")).collect();
    let code: String = cases.iter().enumerate().map(|(index, (_, text))| format!("v{index} := {text}; ")).collect();
    let program = format!("{DECLARATIONS}{declarations} END_VAR p := ADR(i); {code}\nzero := 0; END_PROGRAM");
    let rig = Rig::project(&program).loaded();
    let client = rig.client();
    let point = |(index, (_, text)): (usize, &(&str, String))| {
        at(&client, 2, |it| {
            (it.message, it.hits) = (format!("{text} | {{{text}}} | {{v{index}}}"), HitRule::EqualTo(1))
        })
    };
    let states = set(&client, cases.iter().enumerate().map(point).collect());
    let refusals: Vec<_> = states.iter().zip(&cases).filter(|(state, _)| state.refusal.is_some()).collect();
    assert!(refusals.is_empty(), "{refusals:#?}");
    ask(&client, Request::Start);
    let lines = eventually(|| Some(logged(&client, LogLevel::LogPoint)).filter(|lines| lines.len() == cases.len()));
    let differing: Vec<_> = lines.iter().filter(|line| line.split(" | ").nth(1) != line.split(" | ").nth(2)).collect();
    assert!(differing.is_empty(), "{differing:#?}");
}
