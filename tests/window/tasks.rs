//! The task editor, the handlers and the Tasks panel.

use egui::{Key, Modifiers};

use crate::user::User;

const CODE: &str = "PROGRAM PLC_PRG VAR alarm : BOOL; count : INT; END_VAR count := count + 1; level := 1; END_PROGRAM
PROGRAM Logger level := 2; END_PROGRAM
FUNCTION Greet END_FUNCTION
{attribute 'test'} {attribute 'timeout' := 'T#1s'} PROGRAM Trial END_PROGRAM
VAR_GLOBAL level : INT; END_VAR
";

#[test]
fn an_event_task_gets_its_variable_from_the_offers() {
    let mut user = User::with_program(CODE);
    user.open("MainTask");
    user.click("Type");
    user.click("Event");
    user.see("names no variable");
    assert!(!user.shows("Interval"));
    user.fill("Event", "PLC_PRG.count\n");
    user.see("it is of type INT, not BOOL");
    user.fill("Event", "alar");
    user.click("Use PLC_PRG.alarm");
    user.see_no("not BOOL");
    user.save();
    assert_eq!([user.saved("MainTask", "kind"), user.saved("MainTask", "event")], ["event", "PLC_PRG.alarm"]);

    user.fill("Event", "DI1.ch32");
    user.press(Key::ArrowDown);
    user.press(Key::Enter);
    user.save();
    assert_eq!(user.saved("MainTask", "event"), "DI1.ch32");
}

#[test]
fn the_watchdog_and_the_priority_are_put_in_words() {
    let mut user = User::with_program(CODE);
    user.open("MainTask");
    user.fill("Watchdog time", "15\n");
    user.fill("Sensitivity", "5\n");
    user.see("5 scans in a row of more than 15 ms, or one of more than 75 ms");
    user.fill("Priority", "1\n");
    user.see("meant for redundancy alone");
    // The build adds a warning, which moves the rows below it.
    user.see("choose one from 2 to 15");
    user.click("Watchdog");
    user.see("Nothing limits a scan");
    assert!(!user.shows("Sensitivity"));
}

#[test]
fn programs_and_handlers_are_chosen_from_the_code() {
    let mut user = User::with_program(CODE);
    user.open("MainTask");
    user.click("Add program");
    user.see("Call Logger");
    assert!(!user.shows("Call Greet") && !user.shows("Call Trial"));
    user.click("Call Logger");
    user.click("Call Logger earlier");
    user.save();
    assert_eq!(user.saved("MainTask", "programs"), "Logger, PLC_PRG");
    user.click("Remove PLC_PRG from the task");
    user.see_no("Open PLC_PRG");
    user.chord(Modifiers::COMMAND, Key::Z);
    user.see("Open PLC_PRG");

    user.open("Application");
    user.click("Add to On start");
    user.click("Call Greet");
    user.fill("On stop", "Gone\n");
    user.see("there is no such FUNCTION or PROGRAM");
    user.save();
    assert_eq!(user.saved("Application", "on_start"), "Greet");
}

#[test]
fn the_monitor_counts_scans_and_is_reset() {
    let mut user = User::with_program(CODE);
    user.menu("View", "Tasks");
    user.see("Press Simulate, or log in");
    user.simulate();
    user.open("MainTask");
    user.click("Monitor tasks");
    user.see("In the controller: Running, scan");
    assert_eq!(user.value("State of MainTask"), "Running");
    user.menu("Debug", "Stop");
    user.see("In the controller: Stopped");
    assert!(user.value("Scans of MainTask").parse::<u64>().unwrap() > 0);
    user.click("Reset the figures of MainTask");
    user.see("Stopped, no scan yet");
    assert_eq!(user.value("Scans of MainTask"), "0");
}

#[test]
fn shared_variables_are_listed_and_two_writers_are_marked() {
    let mut user = User::with_program(CODE);
    let folder = user.folder();
    user.menu("File", "Close project");
    for arguments in [["add", "Application", "Task", "--name=Slow"], ["set", "Slow", "programs=Logger", "priority=9"]] {
        let mut command = std::process::Command::new(crate::user::FERRULE);
        assert!(command.arg(arguments[0]).arg(&folder).args(&arguments[1..]).output().unwrap().status.success());
    }
    user.open_saved();
    user.open("Slow");
    user.see("It is interrupted by MainTask.");
    user.click("Monitor tasks");
    user.click("Shared variables");
    assert_eq!(user.value("Written by of PLC_PRG.level"), "MainTask, Slow");
    user.see("One task may undo what another wrote");
}
