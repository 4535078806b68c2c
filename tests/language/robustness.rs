//! Any text gets diagnostics, never a panic; and what compiles is valid WebAssembly, in both variants.

use ferrule_compiler::{Code, Compilation, Entry, Options, Source, compile};
use ferrule_image::Image;
use ferrule_runtime::Runner;
use proptest::prelude::{Rng, RngExt};
use proptest::test_runner::{RngAlgorithm, TestRng};

fn compiled(text: &str) -> Compilation {
    let options = Options { entry: Entry::FromSources, instrumented: true, list_uses: true, ..Options::default() };
    let compilation = std::panic::catch_unwind(|| compile(&[Source::new("case.st", text)], &options));
    let compilation = compilation.unwrap_or_else(|_| panic!("the compiler panicked on:\n{text}"));
    assert_eq!(
        compilation.program.is_some(),
        compilation.diagnostics.iter().all(|found| found.code.as_str().starts_with('W'))
    );
    assert!(
        compilation
            .diagnostics
            .iter()
            .all(|found| !found.help.is_empty() && found.to_string().contains(&found.message))
    );
    compilation
}

fn load(compilation: Compilation, text: &str) {
    let Some(mut program) = compilation.program else { return };
    // The debugger's variant needs its hooks to run, so it is only validated.
    let instrumented = program.instrumented.take().unwrap();
    wasmtime::Module::validate(&wasmtime::Engine::default(), &instrumented.wasm)
        .unwrap_or_else(|error| panic!("{error:#} for:\n{text}"));
    let image =
        Image { name: String::new(), program, tasks: compilation.tasks, io: Default::default(), outline: Vec::new() };
    if let Err(error) = Runner::new(Image::from_bytes(&image.to_bytes()).unwrap()) {
        assert!(matches!(error, ferrule_runtime::LoadError::Exception(_)), "{error} for:\n{text}");
    }
}

fn words(text: &str) -> Vec<&str> {
    let code = &text[text.lines().take_while(|line| line.starts_with("//")).map(|line| line.len() + 1).sum()..];
    code.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_')
        .flat_map(|piece| {
            let (word, mark) =
                piece.split_at(piece.rfind(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(piece.len()));
            [word, mark]
        })
        .filter(|word| !word.is_empty())
        .collect()
}

fn damage<'a>(words: &mut Vec<&'a str>, donor: &[&'a str], random: &mut impl Rng) {
    let is_solid = |word: &&str| !word.trim().is_empty();
    let solid: Vec<_> = (0..words.len()).filter(|at| is_solid(&words[*at])).collect();
    let (at, other) = (solid[random.random_range(0..solid.len())], solid[random.random_range(0..solid.len())]);
    let foreign = donor[random.random_range(0..donor.len())];
    let alike = |word: &&str| word.starts_with(char::is_alphanumeric) == words[at].starts_with(char::is_alphanumeric);
    match random.random_range(0..8) {
        0 => words[at] = "",
        1 => words.insert(at, foreign),
        2 => words.truncate(at.max(other) + 1),
        3 => words.swap(at, other),
        4 | 5 => words[at] = donor.iter().cycle().skip(other).take(50).copied().find(alike).unwrap_or(foreign),
        _ => words[at] = words[other],
    }
}

/// `DAMAGED=100000 cargo test --test language damaged` searches longer.
#[test]
fn damaged_cases_get_diagnostics_or_load() {
    let count: usize = std::env::var("DAMAGED").map_or(800, |count| count.parse().unwrap());
    let cases = super::cases();
    let texts: Vec<_> = cases.iter().map(|case| words(&case.text)).collect();
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]);
    for round in 0..count {
        let mut words = texts[round % texts.len()].clone();
        for _ in 0..random.random_range(1..3) {
            damage(&mut words, &texts[random.random_range(0..texts.len())], &mut random);
        }
        let text = words.concat();
        load(compiled(&text), &text);
    }
}

#[test]
fn endless_nesting_is_one_error() {
    let program = |declarations: &str, body: &str| {
        format!("PROGRAM PLC_PRG VAR x : INT; {declarations} END_VAR {body} END_PROGRAM")
    };
    let many = |piece: &str| piece.repeat(100_000);
    for text in [
        program("", &format!("x := {}1{};", many("("), many(")"))),
        program("", &format!("x := {}1;", many("x + "))),
        program("", &format!("x := {}1;", many("-"))),
        program("", &format!("{}1;", many("x := "))),
        program("", &format!("x{} := 1;", many(".x"))),
        program("", &format!("{}{}", many("IF x > 0 THEN "), many("END_IF "))),
        program(&format!("y : {}INT;", many("ARRAY[0..0] OF ")), ""),
        program(&format!("y : ARRAY[0..0] OF INT := {}1;", many("[")), ""),
    ] {
        let codes: Vec<_> = compiled(&text).diagnostics.iter().map(|found| found.code).collect();
        assert_eq!(codes, [Code::Limit], "for {}", &text[..120]);
    }
}

#[test]
fn long_chains_of_declarations_end() {
    let chain = |link: fn(usize) -> String, last: &str| {
        (0..3000).map(link).collect::<String>() + last + " PROGRAM PLC_PRG END_PROGRAM"
    };
    for text in [
        chain(|n| format!("TYPE T{n} : T{}; END_TYPE\n", n + 1), "TYPE T3000 : INT; END_TYPE"),
        chain(|n| format!("TYPE T{n} : STRUCT a : T{}; END_STRUCT END_TYPE\n", n + 1), "TYPE T3000 : INT; END_TYPE"),
        chain(
            |n| format!("VAR_GLOBAL CONSTANT C{n} : INT := C{}; END_VAR\n", n + 1),
            "VAR_GLOBAL CONSTANT C3000 : INT := 1; END_VAR",
        ),
        chain(
            |n| format!("FUNCTION_BLOCK B{n} EXTENDS B{} END_FUNCTION_BLOCK\n", n + 1),
            "FUNCTION_BLOCK B3000 END_FUNCTION_BLOCK",
        ),
    ] {
        let diagnostics = compiled(&text).diagnostics;
        assert!(
            !diagnostics.is_empty() && diagnostics.iter().all(|found| found.code == Code::Limit),
            "{}",
            diagnostics[0]
        );
    }
}

#[test]
fn what_is_merely_long_compiles() {
    let branches: String = (0..3000).map(|n| format!("ELSIF x = {n} THEN y := {n};")).collect();
    let text = format!(
        "PROGRAM PLC_PRG VAR x, y : DINT; END_VAR x := {}1; IF x < 0 THEN y := -1; {branches} END_IF END_PROGRAM",
        "y + 1 + ".repeat(500)
    );
    let Compilation { program, tasks, .. } = compiled(&text);
    let mut runner = Runner::new(Image {
        name: String::new(),
        program: program.unwrap(),
        tasks,
        io: Default::default(),
        outline: Vec::new(),
    })
    .unwrap();
    runner.scan(1).unwrap();
    assert_eq!(runner.read("PLC_PRG.y").unwrap().to_string(), "501");
}
