//! What a build says of tasks and handlers, and the tasks that an import makes.

use crate::plant::Plant;

fn with_second_task() -> Plant {
    let plant = Plant::with_modules();
    plant.program("go : BOOL; n : INT; w : WORD; at : POINTER TO BOOL; all : ARRAY[1..2] OF BOOL;", "n := 1;");
    let code = "PROGRAM Other END_PROGRAM FUNCTION Greet VAR_INPUT loud : BOOL := TRUE; END_VAR END_FUNCTION
        FUNCTION Needy VAR_INPUT level : INT; END_VAR END_FUNCTION FUNCTION_BLOCK Block END_FUNCTION_BLOCK
        VAR_GLOBAL CONSTANT ALWAYS : BOOL := TRUE; END_VAR";
    plant.write("plant/src/More.st", code);
    plant.done("add plant Application Task --name Alarm");
    plant.done("set plant Alarm programs=Other");
    plant
}

#[test]
fn an_event_is_a_bool_at_a_fixed_place() {
    let plant = with_second_task();
    plant.done("set plant Alarm kind=event");
    plant.refuses("check plant", &["Alarm event: error", "names no variable"]);
    for (path, words) in [
        ("PLC_PRG.gone", "has no variable `gone`"),
        ("PLC_PRG.n", "INT, not BOOL"),
        ("PLC_PRG.at^", "behind a pointer"),
        ("ALWAYS", "a constant"),
    ] {
        plant.done(&format!("set plant Alarm kind=status event={path}"));
        plant.refuses("check plant", &["Alarm event: error", path, words]);
    }
    for path in ["PLC_PRG.w.3", "PLC_PRG.all[2]", "DI1.ch1", "%IX0.0", "plc_prg.GO"] {
        plant.done(&format!("set plant Alarm event={path}"));
        plant.done("check plant");
    }
    assert!(!plant.ends(0, "check plant").1.contains("`go` is never used"));
    // Only the kinds that have an event look at it.
    plant.done("set plant Alarm kind=freewheeling event=gone");
    plant.done("check plant");
}

#[test]
fn what_a_task_or_a_handler_names_must_be_callable_without_arguments() {
    let plant = with_second_task();
    plant.done("set plant Application on_start=Greet,Other on_exception=Greet");
    plant.done("check plant");
    for (name, words) in [
        ("Gone", ["Application on_stop: error[E209]", "no such FUNCTION or PROGRAM"]),
        ("Block", ["Application on_stop", "no such FUNCTION or PROGRAM"]),
        ("Needy", ["More.st:2:", "on_stop calls `Needy`, but has no argument for `level`"]),
    ] {
        plant.done(&format!("set plant Application on_stop={name}"));
        plant.refuses("check plant", &words);
    }
    plant.done("set plant Application on_stop=");
    plant.done("set plant Alarm programs=Other,Greet");
    plant.refuses("check plant", &["Alarm programs: error[E209]", "`Greet`, but there is no such PROGRAM", "1 error"]);
}

#[test]
fn a_librarys_program_is_called_with_or_without_its_namespace() {
    let plant = with_second_task();
    plant.write("plant/tools/Clock.st", "PROGRAM Clock VAR ticks : INT; END_VAR ticks := ticks + 1; END_PROGRAM");
    plant.done("add plant Application Library --name Tools");
    plant.done("set plant Tools folder=tools");
    plant.done("set plant MainTask programs=Tools.Clock,Clock");
    assert_eq!(plant.json("run plant --print Tools.Clock.ticks --json")["Tools.Clock.ticks"], 2);
}

#[test]
fn two_tasks_may_each_write_their_own_channels_of_one_module() {
    let plant = with_second_task();
    plant.program("", "DO1.ch1 := DI1.ch1; AO1.ch1 := 4;");
    plant.write("plant/src/More.st", "PROGRAM Other DO1.ch2 := DI1.ch1; END_PROGRAM");
    assert!(!plant.ends(0, "check plant").1.contains("W613"));
    plant.write("plant/src/More.st", "PROGRAM Other DO1.ch1 := TRUE; END_PROGRAM");
    let (_, messages) = plant.ends(0, "check plant");
    assert!(
        messages.contains("two tasks write `DO1.ch1`: Alarm here, and MainTask at src/PLC_PRG.st:5:1"),
        "{messages}"
    );
    plant.done("set plant Alarm programs=PLC_PRG");
    let (_, messages) = plant.ends(0, "check plant");
    assert!(messages.contains("both call `PLC_PRG`") && messages.contains("1 warning"), "{messages}");
}

#[test]
fn event_and_freewheeling_tasks_are_imported_as_such() {
    let plant = Plant::empty();
    let programs = "PROGRAM P END_PROGRAM\nPROGRAM Q END_PROGRAM\nVAR_GLOBAL go : ARRAY[1..2, 1..2] OF BOOL; END_VAR\n";
    let tasks =
        "TASK a (INTERVAL := T#20ms, PRIORITY := 2); TASK b (SINGLE := go[1, 2], INTERVAL := T#0s, PRIORITY := 1);";
    let instances = "PROGRAM one WITH a : P; PROGRAM two WITH b : Q;";
    plant.write("all.st", format!("{programs}CONFIGURATION C {tasks} {instances} END_CONFIGURATION"));
    plant.done("check all.st");
    plant.done("import all.st --into plant");
    let task = plant.json("get plant b");
    assert_eq!([&task["kind"], &task["event"]], ["event", "go[1,2]"]);
    plant.done("check plant");

    let export = "(* @NESTEDCOMMENTS := 'Yes' *)\nPROGRAM P\nVAR n : INT; END_VAR\n(* @END_DECLARATION := '0' *)\nn := 1;\nEND_PROGRAM\n";
    plant.write("OLD.EXP", format!("{export}RESOURCE\nTASK Free (PRIORITY := 1);\nP();\nEND_TASK\nEND_RESOURCE\n"));
    plant.done("import OLD.EXP --into old");
    assert_eq!(plant.json("get old MainTask")["kind"], "freewheeling");
}
