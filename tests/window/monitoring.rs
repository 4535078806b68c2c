//! The declarations above the code, the choice of an instance, and watch lists.

use egui::{Event, Key, Modifiers, PointerButton};

use crate::spreadsheet::copied;
use crate::user::User;

pub const PUMPS: &str = "FUNCTION_BLOCK Drive
VAR_INPUT speed : INT; (* Per cent *) END_VAR
VAR table : ARRAY[0..2] OF INT := [5, 6, 7]; step : INT := 1; shown : INT; END_VAR
shown := table[step + 1] + speed;
END_FUNCTION_BLOCK
FUNCTION_BLOCK Pump EXTENDS Drive
SUPER^();
END_FUNCTION_BLOCK
PROGRAM PLC_PRG
VAR pumps : ARRAY[1..400] OF Pump; n : INT; END_VAR
FOR n := 1 TO 400 DO pumps[n](speed := n); END_FOR
END_PROGRAM
";

const SHAPES: &str = "PROGRAM PLC_PRG
VAR
    flags AT %MW2 : WORD := 16#00A5; // Alarm bits
    offset : INT := -2;
    huge : ARRAY[0..249999] OF BYTE;
    left, right : Valve;
    p : POINTER TO Valve; any : IValve; ref : REFERENCE TO Valve; second : BOOL;
END_VAR
huge[249999] := 9; left.size := 1; right.size := 2; p := ADR(right); ref REF= left;
IF second THEN any := right; ELSE any := left; END_IF
END_PROGRAM
INTERFACE IValve END_INTERFACE
FUNCTION_BLOCK Valve IMPLEMENTS IValve VAR_INPUT size : INT; END_VAR END_FUNCTION_BLOCK
";

fn listed(user: &User) -> Vec<String> {
    user.names().iter().filter_map(|name| name.strip_prefix("Stop watching ")).map(String::from).collect()
}

#[test]
fn one_of_hundreds_of_instances_is_found_and_shown_in_the_table_and_in_its_bases_code() {
    let mut user = User::with_program(PUMPS);
    user.simulate();
    user.see_exactly("PLC_PRG.pumps[1].speed = 1");
    assert_eq!(user.value("Comment of PLC_PRG.pumps[1].speed"), "Per cent");
    user.click("Instance of Drive");
    user.write("pum 377\n");
    user.see_exactly("PLC_PRG.pumps[377].shown = 384");
    user.see_exactly("PLC_PRG.pumps[377].table[PLC_PRG.pumps[377].step+1] = 7");
    user.click("Next instance of Drive");
    user.see_exactly("378 of 400");
    assert_eq!(user.value("Type of PLC_PRG.pumps[378].table"), "ARRAY[0..2] OF INT");

    user.click("Hide the declarations");
    user.see_no("Expression of");
    user.see_exactly("PLC_PRG.pumps[378].shown = 385");
    user.click("Show the declarations");
    user.see("Expression of PLC_PRG.pumps[378].speed");
}

#[test]
fn numbers_are_shown_in_the_radix_of_all_or_in_their_own() {
    let mut user = User::with_program(SHAPES);
    user.simulate();
    assert_eq!(user.value("Address of PLC_PRG.flags"), "%MW2");
    assert_eq!(user.value("Comment of PLC_PRG.flags"), "Alarm bits");
    user.click("Radix of all numbers");
    user.click("Hexadecimal");
    user.see_exactly("PLC_PRG.offset = 16#FFFE");
    let row = user.place("Expression of PLC_PRG.flags");
    user.click_at(row.center(), PointerButton::Secondary);
    let entry = user.see("Show as");
    user.click(&entry);
    user.click("Binary");
    user.fill("Prepared value of PLC_PRG.offset", "16#FFFD\n");
    user.chord(Modifiers::COMMAND, Key::F7);
    user.see_exactly("PLC_PRG.offset = 16#FFFD");
    user.click("Hide the declarations");
    user.see_exactly("PLC_PRG.flags = 2#0000_0000_1010_0101");
}

#[test]
fn large_arrays_pointers_references_and_interfaces_unfold() {
    let mut user = User::with_program(SHAPES);
    user.simulate();
    user.click("Hide the declarations");
    for (root, steps, value) in [
        ("huge", &["huge", "huge[0] … [999]"][..], "huge[1] = 0"),
        ("p", &["p", "p^"], "p^.size = 2"),
        ("ref", &["ref"], "ref.size = 1"),
        ("flags", &["flags"], "flags.2 = TRUE"),
    ] {
        user.fill("Variable of new watch", &format!("PLC_PRG.{root}\n"));
        steps.iter().for_each(|step| user.click(&format!("Unfold PLC_PRG.{step}")));
        user.see_exactly(&format!("PLC_PRG.{value}"));
        assert!(!user.shows("PLC_PRG.huge =") && !user.shows("huge[30] ="), "only what is in view is read");
        user.click(&format!("Stop watching PLC_PRG.{root}"));
    }
    user.fill("Variable of new watch", "PLC_PRG.any\n");
    user.click("Unfold PLC_PRG.any");
    user.see("Variable of PLC_PRG.left.size");
    user.prepare("PLC_PRG.second", "TRUE\n");
    user.chord(Modifiers::COMMAND, Key::F7);
    user.see("Variable of PLC_PRG.right.size");
    user.see_exactly("→ PLC_PRG.right");
}

#[test]
fn watch_lists_are_named_pasted_into_reordered_and_kept() {
    let mut user = User::with_program(SHAPES);
    user.menu("View", "Watch");
    user.click("Variable of new watch");
    user.harness
        .event(Event::Paste("PLC_PRG.flags\r\nPLC_PRG.offset\tINT\r\nplc_prg.FLAGS\r\nPLC_PRG.gone\r\n".into()));
    user.see("`PLC_PRG` has no variable `gone`");
    user.click("Variable of PLC_PRG.offset");
    user.chord(Modifiers::ALT, Key::ArrowUp);
    assert_eq!(listed(&user), ["PLC_PRG.offset", "PLC_PRG.flags", "PLC_PRG.gone"]);
    user.chord(Modifiers::SHIFT, Key::ArrowDown);
    assert_eq!(copied(&mut user), "PLC_PRG.offset\nPLC_PRG.flags\n");
    user.click("Variable of PLC_PRG.gone");
    user.press(Key::Delete);

    user.click("New watch list");
    user.click("Rename or delete the list");
    user.fill("Name of the list", "Valves\n");
    user.fill("Variable of new watch", "right.si");
    user.press(Key::Tab);
    user.see("Stop watching PLC_PRG.right.size");
    user.menu("File", "Close project");
    user.open_saved();
    user.menu("View", "Watch");
    user.see("List Valves");
    assert_eq!(listed(&user), ["PLC_PRG.right.size"]);
    user.click("Rename or delete the list");
    user.click("Delete the list");
    user.see_no("List Valves");
    assert_eq!(listed(&user), ["PLC_PRG.offset", "PLC_PRG.flags"]);
}
