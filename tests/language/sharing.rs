//! Which task owns each variable, and which variables two tasks write.

use std::time::Duration;

use ferrule_compiler::{Code, Compilation, Entry, Options, Origin, Source, compile};
use ferrule_image::{Image, Task, Type};
use ferrule_runtime::Runner;

const DECLARATIONS: &str = "
TYPE Pair : STRUCT name : STRING; x, y : INT; END_STRUCT END_TYPE
TYPE Flags : STRUCT on, off : BIT; END_STRUCT END_TYPE
TYPE Both : UNION whole : DWORD; half : WORD; END_UNION END_TYPE
INTERFACE Device METHOD Run END_METHOD END_INTERFACE
FUNCTION_BLOCK Pump IMPLEMENTS Device
    VAR_INPUT speed : INT; END_VAR VAR_OUTPUT runs : INT; END_VAR VAR level : INT; END_VAR
    runs := runs + speed; Run();
    METHOD Run runs := runs + 1; END_METHOD
    METHOD Peek : INT Peek := runs; END_METHOD
    PROPERTY Height : INT GET Height := level; END_GET SET level := Height; END_SET END_PROPERTY
END_FUNCTION_BLOCK
FUNCTION_BLOCK BigPump EXTENDS Pump VAR extra : INT; END_VAR
    METHOD Run extra := 1; big := 1; END_METHOD
END_FUNCTION_BLOCK
FUNCTION_BLOCK Doubler VAR_IN_OUT value : INT; END_VAR value := value * 2; END_FUNCTION_BLOCK
FUNCTION_BLOCK Outer VAR_IN_OUT value : INT; END_VAR VAR inner : Doubler; END_VAR inner(value := value); END_FUNCTION_BLOCK
FUNCTION_BLOCK Viewer VAR_IN_OUT value : INT; END_VAR VAR seen : INT; END_VAR seen := value; END_FUNCTION_BLOCK
FUNCTION_BLOCK Wiper VAR_IN_OUT all : ARRAY[*] OF INT; END_VAR all[LOWER_BOUND(all, 1)] := 0; END_FUNCTION_BLOCK
FUNCTION Bump VAR_IN_OUT value : INT; END_VAR value := value + 1; END_FUNCTION
FUNCTION Look : INT VAR_IN_OUT value : INT; END_VAR Look := value; END_FUNCTION
FUNCTION Give VAR_OUTPUT value : INT; END_VAR value := 1; END_FUNCTION
FUNCTION SetY VAR_IN_OUT pair : Pair; END_VAR Bump(pair.y); END_FUNCTION
FUNCTION Sum : INT VAR_INPUT pair : Pair; END_VAR pair.x := 1; Sum := pair.x + pair.y; END_FUNCTION
FUNCTION Count VAR_STAT calls : INT; END_VAR calls := calls + 1; END_FUNCTION
FUNCTION Wipe VAR_IN_OUT all : ARRAY[*] OF INT; END_VAR VAR i : DINT; END_VAR
    FOR i := LOWER_BOUND(all, 1) TO UPPER_BOUND(all, 1) DO all[i] := 0; END_FOR
END_FUNCTION
FUNCTION Walk VAR_INPUT at : POINTER TO INT; END_VAR WHILE at^ <> 0 DO at^ := 0; at := at - 2; END_WHILE END_FUNCTION
FUNCTION Down VAR_INPUT at : POINTER TO INT; END_VAR at^ := 1; IF a > 0 THEN Down(at + 2); END_IF END_FUNCTION
FUNCTION Pick : REFERENCE TO INT Pick REF= b; END_FUNCTION
FUNCTION Drive VAR_INPUT it : Device; END_VAR it.Run(); END_FUNCTION
PROGRAM Common VAR n, m : INT; END_VAR n := n + 1; m := n; a := n; END_PROGRAM
PROGRAM Idle END_PROGRAM
VAR_GLOBAL
    a, b, c, big : INT; w : WORD; s : STRING; pair, other : Pair; flags : Flags; both : Both;
    row : ARRAY[1..4] OF INT; grid : ARRAY[1..2, 1..3] OF INT; pairs : ARRAY[1..3] OF Pair; names : ARRAY[1..2] OF STRING;
    one, two : Pump; large : BigPump; pumps : ARRAY[1..3] OF Pump; delay : TON;
    p : POINTER TO INT; r : REFERENCE TO INT; device : Device; devices : ARRAY[1..2] OF Device;
    lamp AT %QX0.0 : BOOL; horn AT %QX0.1 : BOOL; port AT %QB0 : BYTE; level AT %MW2 : INT;
END_VAR";
const LIBRARY: &str = "VAR_GLOBAL total : INT; END_VAR FUNCTION Tally total := total + 1; END_FUNCTION";
const LOCALS: &str = "VAR i, own : INT; d : Doubler; o : Outer; v : Viewer; z : Wiper; q : POINTER TO Pump; END_VAR";
const TASKS: [(&str, u8); 3] = [("Idle", 9), ("Slow", 12), ("Fast", 3)];

struct Analysed(Compilation);

/// Compiles the bodies of two programs, each in its own task.
fn tasks(fast: &str, slow: &str) -> Analysed {
    let program =
        |name, body| Source::new(format!("{name}.st"), format!("PROGRAM {name} {LOCALS}\n{body}\nEND_PROGRAM"));
    let library = Origin::Library { namespace: "Lib".into(), lenient: false };
    let library = Source { origin: library, ..Source::new("Totals.st", LIBRARY) };
    analyse(&[Source::new("G.st", DECLARATIONS), program("Fast", fast), program("Slow", slow), library])
}

fn analyse(sources: &[Source]) -> Analysed {
    let task =
        |(name, priority): (&str, u8)| (Task { name: name.into(), priority, ..Task::default() }, vec![name.into()]);
    let entry = Entry::Tasks { tasks: TASKS.map(task).into(), handlers: Vec::new() };
    let compilation = compile(sources, &Options { entry, list_uses: true, ..Options::default() });
    let errors = compilation.diagnostics.iter().filter(|it| it.code.as_str().starts_with('E'));
    assert_eq!(errors.map(ToString::to_string).collect::<String>(), "");
    Analysed(compilation)
}

impl Analysed {
    /// Each word is a path, `=`, and its owner: in capitals if that writes it, or `-`.
    #[track_caller]
    fn owners(&self, expected: &str) -> &Self {
        let program = self.0.program.as_ref().unwrap();
        let owners = program.owners.as_ref().unwrap();
        assert!(owners.windows(2).all(|pair| pair[0].bits.end <= pair[1].bits.start));
        let found = expected.split(' ').map(|word| {
            let path = word.split_once('=').unwrap().0;
            let at = program.symbols.resolve(path).unwrap().fixed().unwrap();
            let start = u64::from(at.address) * 8 + u64::from(at.bit.unwrap_or(0));
            let end = start + if at.bit.is_some() { 1 } else { u64::from(program.symbols.size_of(at.ty)) * 8 };
            let owner = match owners.iter().find(|owned| owned.bits.start < end && start < owned.bits.end) {
                None => "-".into(),
                Some(owned) if owned.bits.start > start || owned.bits.end < end => "split".into(),
                Some(owned) if owned.written => TASKS[owned.task as usize].0.to_uppercase(),
                Some(owned) => TASKS[owned.task as usize].0.to_lowercase(),
            };
            format!("{path}={owner}")
        });
        assert_eq!(found.collect::<Vec<_>>().join(" "), expected);
        self
    }

    fn warnings(&self) -> impl Iterator<Item = &ferrule_compiler::Diagnostic> {
        self.0.diagnostics.iter().filter(|it| it.code == Code::TwoWriters)
    }

    /// What the warnings name.
    #[track_caller]
    fn warns_of(&self, expected: &[&str]) -> &Self {
        assert_eq!(self.warnings().map(|it| it.message.split('`').nth(1).unwrap()).collect::<Vec<_>>(), expected);
        self
    }
}

#[test]
fn the_writer_owns_a_variable_or_else_the_most_urgent_reader() {
    tasks("a := b; i := big;", "b := a; i := big + level;")
        .owners("a=FAST b=SLOW big=fast level=slow c=- Slow.own=SLOW Fast.d=FAST")
        .warns_of(&[]);
    tasks("Slow.own := 1;", "i := own;").owners("Slow.own=FAST Slow.i=SLOW").warns_of(&[]);
    tasks("IF FALSE THEN a := 1; END_IF", "a := 2;").owners("a=SLOW").warns_of(&[]);
}

#[test]
fn two_writers_are_warned_of_with_both_places() {
    let analysed = tasks("a := 1;", "i := 0;\n  a := 2;");
    let warning = analysed.owners("a=FAST").warns_of(&["G.a"]).warnings().next().unwrap().to_string();
    assert!(
        warning.starts_with("Fast.st:2:1: warning[W613]: two tasks write `G.a`: Fast here, and Slow at Slow.st:3:3")
    );
    tasks("Common();", "Common();").owners("Common.n=FAST").warns_of(&["Common"]);
    tasks("Count();", "Count();").warns_of(&["Count.calls"]);
    tasks("Tally();", "Lib.Tally();").owners("Lib.total=FAST").warns_of(&["Lib.Totals.total"]);
    tasks("FOR a := 1 TO 2 DO i := 0; END_FOR", "a := 0;").warns_of(&["G.a"]);
}

#[test]
fn the_warning_is_silenced_at_either_write_or_at_the_declaration() {
    let silenced = "{warning disable W613} a := 1; {warning restore W613} b := 1;";
    tasks(silenced, "a := 2; b := 2;").owners("a=FAST").warns_of(&["G.b"]);
    tasks("a := 2; b := 2;", silenced).warns_of(&["G.b"]);
    let text =
        "VAR_GLOBAL {warning disable W613} a : INT; {warning restore W613} b : INT; END_VAR PROGRAM Idle END_PROGRAM
        PROGRAM Fast a := 1; b := 1; END_PROGRAM PROGRAM Slow a := 2; b := 2; END_PROGRAM";
    analyse(&[Source::new("G.st", text)]).warns_of(&["G.b"]);
}

#[test]
fn in_outs_and_outputs_count_for_what_is_passed() {
    tasks("Bump(a); Give(value => c);", "Bump(b); i := Look(a);").owners("a=FAST b=SLOW c=FAST").warns_of(&[]);
    tasks("v(value := a); d(value := b); d(value := c);", "o(value := a);")
        .owners("a=SLOW b=FAST c=FAST")
        .warns_of(&[]);
    tasks("d(value := a);", "o(value := a);").warns_of(&["G.a"]);
    tasks("pair.x := 1; i := Sum(other);", "SetY(pair); i := Sum(other);")
        .owners("pair.x=FAST pair.y=SLOW other=fast")
        .warns_of(&[]);
    tasks("one(runs => a);", "Give(value => a);").warns_of(&["G.a"]);
    tasks("i := row[2];", "Wipe(row);").owners("row=SLOW").warns_of(&[]);
    tasks("i := row[2];", "z(all := row);").owners("row=SLOW").warns_of(&[]);
    tasks("z(all := row);", "Wipe(row);").warns_of(&["G.row[1]"]);
}

#[test]
fn each_instance_counts_by_itself() {
    tasks("one(speed := 1);", "two(); i := one.runs + one.Peek() + one.Height;")
        .owners("one=FAST two=SLOW")
        .warns_of(&[]);
    tasks("one();", "one.speed := 5;").owners("one.speed=SLOW one.runs=FAST").warns_of(&[]);
    tasks("one.Run();", "one.Height := 5;").owners("one.level=SLOW one.runs=FAST one.speed=-").warns_of(&[]);
    tasks("one();", "one.Run();").warns_of(&["G.one.runs"]);
    tasks("delay(IN := TRUE);", "delay(IN := FALSE);").owners("delay=FAST").warns_of(&["G.delay"]);
    tasks("pumps[1]();", "pumps[2]();").owners("pumps[1]=FAST pumps[2]=SLOW pumps[3]=-").warns_of(&[]);
    tasks("pumps[i]();", "pumps[i].speed := 1;").owners("pumps[3].runs=FAST pumps[2].speed=SLOW").warns_of(&[]);
    // `Run` is virtual, and only the larger block's writes `big`.
    tasks("one();", "large.Run();").owners("big=SLOW large.extra=SLOW two=-").warns_of(&[]);
}

#[test]
fn a_computed_index_means_that_part_of_every_element() {
    tasks("row[1] := 1;", "row[2] := 1;").owners("row[1]=FAST row[2]=SLOW row[3]=-").warns_of(&[]);
    tasks("row[i] := 1;", "row[2] := 1;").owners("row=FAST").warns_of(&["G.row[2]"]);
    tasks("grid[1, i] := 1;", "grid[2, i] := 1;").owners("grid[1,3]=FAST grid[2,1]=SLOW").warns_of(&[]);
    tasks("grid[i, i] := 1;", "grid[2, 3] := 1;").warns_of(&["G.grid[2,3]"]);
    tasks("pairs[i].x := 1;", "SetY(pairs[i]);")
        .owners("pairs[3].x=FAST pairs[1].y=SLOW pairs[2].name=-")
        .warns_of(&[]);
    tasks("pair := other;", "pair.y := 1;").owners("pair=FAST").warns_of(&["G.pair.y"]);
}

#[test]
fn a_value_is_never_split_but_located_bits_stay_bits() {
    tasks("w.0 := TRUE;", "w.9 := TRUE;").owners("w=FAST").warns_of(&["G.w"]);
    tasks("", "s[3] := 65; both.half := 1;").owners("s=SLOW both=SLOW");
    tasks("flags.on := TRUE;", "flags.off := TRUE;").owners("flags.on=FAST flags.off=SLOW").warns_of(&[]);
    tasks("lamp := TRUE; %QX0.2 := TRUE;", "horn := TRUE;")
        .owners("lamp=FAST horn=SLOW %QX0.2=FAST %QX0.3=-")
        .warns_of(&[]);
    tasks("%QX0.1 := TRUE;", "port := 0;").owners("lamp=SLOW horn=FAST").warns_of(&["G.horn"]);
    tasks("%MW2 := 1; %QX5.3 := TRUE;", "level := 0; %QX5.3 := FALSE;").warns_of(&["G.level", "%QX5.3"]);
}

#[test]
fn the_bundled_libraries_write_only_what_they_are_given() {
    tasks("names[1] := CONCAT(s, 'a'); i := LEN(names[2]);", "names[2] := CONCAT(s, INT_TO_STRING(i));")
        .owners("names[1]=FAST names[2]=SLOW s=fast")
        .warns_of(&[]);
    tasks("s := names[1];", "s := 'b';").warns_of(&["G.s"]);
    tasks("i := row[4];", "MEMCPY(ADR(row[1]), ADR(grid), 8);").owners("row=SLOW grid=slow").warns_of(&[]);
    let allocate = "q := __NEW(Pump); q^(); __DELETE(q);";
    tasks(allocate, allocate).owners("one=- a=-").warns_of(&[]);
}

#[test]
fn pointers_are_followed_where_they_can_be() {
    tasks("i := a;", "p := ADR(a); p^ := 1;").owners("a=SLOW b=-").warns_of(&[]);
    tasks("a := 0;", "r REF= a; r := 1;").warns_of(&["G.a"]);
    tasks("Pick() := 1;", "i := b;").owners("b=FAST");
    tasks("i := row[1];", "Walk(ADR(row[4]));").owners("row=SLOW a=-");
    tasks("i := row[4];", "Down(ADR(row[1]));").owners("row=SLOW");
    tasks("Drive(one);", "Drive(large);").owners("one.runs=FAST big=SLOW large.runs=-").warns_of(&[]);
}

#[test]
fn what_escapes_belongs_to_the_least_urgent_task_that_writes_through_pointers() {
    tasks("p := ADR(a); i := a;", "p^ := 1;").owners("a=SLOW p=FAST b=-").warns_of(&[]);
    tasks("p^ := 1;", "p := ADR(a);").owners("a=FAST");
    tasks("i := p^;", "p := ADR(a);").owners("a=fast");
    tasks("p := ADR(a); a := 1;", "p^ := 1;").owners("a=FAST").warns_of(&[]);
    tasks("devices[1] := one; devices[2] := two;", "devices[i].Run();").owners("one=SLOW two=SLOW").warns_of(&[]);
    tasks("device := large; device.Run();", "devices[i].Run();").owners("large.extra=FAST big=FAST").warns_of(&[]);
}

#[test]
fn shared_variables_are_listed_with_their_writers_and_readers() {
    let listed = tasks("a := b; pairs[i].x := c; s := 'a';", "i := a + b + pairs[i].x; s := 'b';").0.shared;
    let listed: Vec<_> = listed.iter().map(|it| format!("{} {:?} {:?}", it.path, it.writers, it.readers)).collect();
    assert_eq!(listed, ["G.a [2] [1]", "G.b [] [1, 2]", "G.s [1, 2] []", "G.pairs[*].x [2] [1]"]);
}

#[test]
fn calls_that_multiply_without_end_still_give_owners() {
    let level = |n: usize| {
        let next = n + 1;
        format!(
            "FUNCTION F{n} VAR_INPUT p : POINTER TO INT; END_VAR F{next}(p); F{next}(p + {}); END_FUNCTION\n",
            1_u32 << n
        )
    };
    let text = (0..30).map(level).collect::<String>()
        + "FUNCTION F30 VAR_INPUT p : POINTER TO INT; END_VAR p^ := 1; END_FUNCTION VAR_GLOBAL a : INT; END_VAR
        PROGRAM Idle END_PROGRAM PROGRAM Fast END_PROGRAM PROGRAM Slow F0(ADR(a)); END_PROGRAM";
    analyse(&[Source::new("G.st", text)]).owners("a=SLOW");
}

/// The cases of the language are code that was not written with the analysis in mind. Their variables are made
/// global, since a program's own would belong to its task anyway.
#[test]
fn every_global_that_a_case_changes_has_a_writing_owner() {
    let task = |name: &str, programs| {
        (Task { name: name.into(), interval: Duration::from_millis(10), ..Task::default() }, programs)
    };
    let tasks = vec![task("Idle", Vec::new()), task("Main", vec!["PLC_PRG".into()])];
    let options =
        Options { entry: Entry::Tasks { tasks, handlers: Vec::new() }, list_uses: true, ..Options::default() };
    let mut changed = 0;
    for case in crate::cases() {
        let Some((before, rest)) = case.text.split_once("PROGRAM PLC_PRG\nVAR") else { continue };
        let Some((variables, rest)) = rest.split_once("END_VAR") else { continue };
        let text = format!("{before}VAR_GLOBAL{variables}END_VAR PROGRAM PLC_PRG{rest}");
        let Compilation { program, tasks, .. } = compile(&[Source::new("case.st", text)], &options);
        let Some(program) = program.filter(|_| !case.text.contains("exception")) else {
            continue;
        };
        let (symbols, owners) = (program.symbols.clone(), program.owners.clone().unwrap());
        let Type::Structure(globals) = &symbols[symbols.resolve("case").unwrap().ty] else { continue };
        let mut runner = Runner::new(Image {
            name: String::new(),
            program,
            tasks,
            io: Default::default(),
            outline: Default::default(),
        })
        .unwrap();
        let values = |runner: &Runner| {
            Vec::from_iter(globals.members.iter().map(|it| runner.read(&format!("case.{}", it.name))))
        };
        let before = values(&runner);
        runner.scan(3).ok();
        for ((global, before), after) in globals.members.iter().zip(before).zip(values(&runner)) {
            let start = u64::from(global.location(0).address) * 8;
            let end = start + u64::from(symbols.size_of(global.ty)) * 8;
            let is_written =
                owners.iter().any(|it| it.written && it.task == 1 && it.bits.start < end && start < it.bits.end);
            let is_value = !matches!(symbols[global.ty], Type::Reference(_));
            changed += usize::from(before != after);
            assert!(before == after || is_written || !is_value, "{} in {}", global.name, case.path.display());
        }
    }
    assert!(changed > 100, "{changed}");
}
