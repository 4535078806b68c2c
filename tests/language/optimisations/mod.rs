//! Seeded programs, compiled with and without each optimisation. After every scan all variables must have the same bytes,
//! and an exception the same message and calls.

mod generate;

use ferrule_compiler::{Entry, Optimisations, Options, Source, compile};
use ferrule_image::{Image, abi};
use ferrule_runtime::Runner;

const SCANS: usize = 6;

type Switch = (&'static str, fn(&mut Optimisations) -> &mut bool);

const SWITCHES: [Switch; 7] = [
    ("registers", |it| &mut it.registers),
    ("ranges", |it| &mut it.ranges),
    ("inlining", |it| &mut it.inlining),
    ("unrolling", |it| &mut it.unrolling),
    ("vectors", |it| &mut it.vectors),
    ("selects", |it| &mut it.selects),
    ("strings", |it| &mut it.strings),
];

struct Run {
    code: Vec<u8>,
    memories: Vec<Vec<u8>>,
    exception: Option<String>,
}

fn run(text: &str, optimisations: Optimisations) -> Run {
    let options = Options { entry: Entry::FromSources, lenient: true, optimisations, ..Options::default() };
    let compilation = compile(&[Source::new("generated.st", text)], &options);
    let first_error = compilation.diagnostics.iter().find(|found| found.code.as_str().starts_with('E'));
    let program = compilation.program.clone().unwrap_or_else(|| panic!("{}", first_error.unwrap()));
    // Only the constants and the stacks follow, which each variant lays out in its own way.
    let end = program.map.literals.first().map_or(program.map.stacks.start, |(address, _)| *address);
    assert!(end > program.symbols.resolve("PLC_PRG.last").unwrap().fixed().unwrap().address);
    let (code, tasks) = (program.code.wasm.clone(), compilation.tasks);
    let image = Image { name: String::new(), program, tasks, io: Default::default(), outline: Vec::new() };
    let (mut runner, mut memories) = (Runner::new(image).unwrap(), Vec::new());
    let exception = (0..SCANS).find_map(|_| {
        let exception = runner.scan(1).err();
        memories.push(runner.bytes(abi::NULL_AREA..end).unwrap());
        exception
    });
    let calls = |it: &ferrule_runtime_link::Exception| {
        it.calls.iter().map(|call| format!("{} {:?} {:?}", call.pou, call.instance, call.place)).collect::<Vec<_>>()
    };
    Run { code, memories, exception: exception.map(|it| format!("{it} {:?} {:?}", it.callers, calls(&it))) }
}

/// Gives the run without any optimisation, and the names of those that changed the code.
fn check(text: &str, alone: usize) -> (Run, Vec<&'static str>) {
    let (plain, best) = (run(text, Optimisations::NONE), run(text, Optimisations::ALL));
    let compare = |name: &str, other: &Run| {
        let mut scans = plain.memories.iter().zip(&other.memories).enumerate();
        let differs = scans.find_map(|(scan, (a, b))| Some((scan, a.iter().zip(b).position(|(a, b)| a != b)?)));
        let (found, wanted) = (&other.exception, &plain.exception);
        assert!(
            differs.is_none() && found == wanted,
            "{text}\n{name}: scan and byte {differs:?}, {found:?}, not {wanted:?}"
        );
    };
    compare("all", &best);
    let mut effective = Vec::new();
    for (index, (name, switch)) in SWITCHES.into_iter().enumerate() {
        let (mut without, mut only) = (Optimisations::ALL, Optimisations::NONE);
        (*switch(&mut without), *switch(&mut only)) = (false, true);
        let without = run(text, without);
        compare(&format!("without {name}"), &without);
        effective.extend((without.code != best.code).then_some(name));
        if index == alone % SWITCHES.len() {
            compare(&format!("only {name}"), &run(text, only));
        }
    }
    (plain, effective)
}

/// `SEEDS=100..900 cargo test --test language optimisations` searches longer.
#[test]
fn no_optimisation_changes_a_byte_or_an_exception() {
    let seeds = std::env::var("SEEDS").unwrap_or("0..21".into());
    let (first, end) = seeds.split_once("..").unwrap();
    let (mut effective, mut ended, mut failed) = (std::collections::BTreeSet::new(), 0, 0);
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        let (plain, changes) = check(&format!("{}// seed {seed}", generate::program(seed)), seed as usize);
        effective.extend(changes);
        *(if plain.memories.len() < SCANS { &mut failed } else { &mut ended }) += 1;
    }
    assert!(
        effective.len() == SWITCHES.len() && ended > failed,
        "{effective:?}; {failed} failed early, and {ended} not"
    );
}

#[test]
fn nor_where_what_was_known_stops_being_true() {
    let many_strings = "t := CONCAT(LEFT(t, 5), TO_STRING(k)); k := k + 1;".repeat(120);
    for (index, body) in [
        "k := 0; FOR i := 0 TO 19 DO k := d[i]; a[k] := a[k] + 1; END_FOR",
        "k := 0; FOR i := 0 TO 19 DO a[k] := a[k] + d[i]; k := k + 1; END_FOR",
        "k := 0; FOR i := 0 TO 19 DO a[k] := d[i]; k := 3; END_FOR",
        "step := 1; FOR i := 0 TO 19 BY step DO a[i] := 1; step := 2; END_FOR",
        "k := d[0]; IF i >= 0 AND i <= 19 AND (k > 0 AND_THEN Take()) THEN a[i] := 77; END_IF",
        "FOR i := 0 TO 1 DO k := 0; a[k] := 0; IF d[0] > 0 THEN k := -1; ELSE a[k] := 1; END_IF END_FOR",
        "r REF= s[1]; k := d[0] - 3; last := r[k];",
        &many_strings,
    ]
    .into_iter()
    .enumerate()
    {
        let text = format!(
            "PROGRAM PLC_PRG VAR d : ARRAY[0..19] OF INT := [10(1), 10(2)]; a : ARRAY[0..19] OF INT; i, k : INT; step : UINT;
            s : ARRAY[0..1] OF STRING(3) := ['abc', 'def']; r : REFERENCE TO STRING(3); t : STRING; last : INT; END_VAR
            {body}
            METHOD Take : BOOL k := 0; i := 20; Take := TRUE; END_METHOD END_PROGRAM"
        );
        assert_eq!(check(&text, index).0.exception.is_some(), body.contains("Take"), "{body}");
    }
}
