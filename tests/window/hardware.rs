//! The crate and the parameter form.

use egui::{Key, Modifiers, vec2};

use crate::user::User;

fn io_modules(user: &User) -> Vec<String> {
    let names = user.names().into_iter().filter_map(|name| Some(name.strip_prefix("Module ")?.to_owned()));
    names.filter(|name| name.len() == 3).collect()
}

#[test]
fn modules_are_dragged_added_and_removed_and_each_step_is_undone() {
    let mut user = User::with_empty_program();
    user.open("Crate0");
    let (first, last) = (user.place("Module DI1"), user.place("Module AI1"));
    user.drag(first.center(), last.center() + vec2(20.0, 0.0));
    assert_eq!(io_modules(&user), ["DO1", "AI1", "DI1"]);
    let shelf = user.place("Add R500 AO 08 031");
    user.drag(shelf.center(), first.left_center());
    assert_eq!(io_modules(&user), ["AO1", "DO1", "AI1", "DI1"]);
    user.click("Module DO1");
    user.press(Key::Delete);
    assert_eq!(io_modules(&user), ["AO1", "AI1", "DI1"]);

    (0..3).for_each(|_| user.chord(Modifiers::COMMAND, Key::Z));
    assert_eq!(io_modules(&user), ["DI1", "DO1", "AI1"]);
    assert!(!user.shows("Not saved"));
    user.click("Redo");
    assert_eq!(io_modules(&user), ["DO1", "AI1", "DI1"]);
}

#[test]
fn a_refused_place_names_the_rule() {
    let mut user = User::with_empty_program();
    user.open("Crate0");
    let (module, end) = (user.place("Module DI1"), user.place("Module Crate0_In"));
    user.drag(module.center(), end.left_center());
    user.see("a crate starts with one IN end module");
    assert!(!user.shows("Not saved"));
}

#[test]
fn a_parameter_is_checked_and_saved_even_while_its_field_has_the_keyboard() {
    let mut user = User::with_empty_program();
    user.open("MainTask");
    user.fill("Priority", "99\n");
    user.see("from 0 to 15");
    user.fill("Interval", "25");
    user.save();
    assert_eq!([user.saved("MainTask", "interval_ms"), user.saved("MainTask", "priority")], ["25", "5"]);
}

#[test]
fn a_module_dropped_on_the_bare_rail_goes_last() {
    let mut user = User::with_empty_program();
    user.open("Crate0");
    let (shelf, end) = (user.place("Add R500 AO 08 031"), user.place("Module Crate0_Out"));
    user.drag(shelf.center(), end.center() + vec2(150.0, 0.0));
    assert_eq!(io_modules(&user), ["DI1", "DO1", "AI1", "AO1"]);
}

#[test]
fn a_module_that_takes_anothers_name_does_not_show_its_values() {
    let mut user = User::with_empty_program();
    user.simulate();
    user.open("DI1");
    user.see_exactly("DI1.ch1 = FALSE");
    for (old, new) in [("DI1", "Inputs\n"), ("DO1", "DI1\n")] {
        user.open(old);
        user.press(Key::F2);
        user.fill("Name", new);
    }
    user.see("This is not the hardware that is loaded");
    assert!(!user.shows("DI1.ch1 ="));
}

#[test]
fn legal_places_light_up_during_a_drag_and_another_tells_its_rule() {
    let mut user = User::with_plant("R500 CU 00 051", &[]);
    let (shelf, end) = (user.place("Add R500 DI 32 011"), user.place("Module Crate0_In"));
    user.carry(shelf.center(), end.left_center());
    user.see("a crate starts with one IN end module");
    let lit: Vec<_> = user.names().into_iter().filter(|name| name.starts_with("Legal place")).collect();
    assert_eq!(lit, ["Legal place 2", "Legal place 3", "Legal place 4"]);
}

#[test]
fn a_rack_has_numbered_slots_to_click_and_to_drag_to() {
    let mut user = User::with_plant("R600 CU 00 061", &[]);
    user.click("Empty slot 9");
    user.write("r600 di\n");
    user.press(Key::Escape);
    user.save();
    assert_eq!(user.saved("DI1", "slot"), "9");
    let (module, empty, power) = (user.place("Module DI1"), user.place("Empty slot 13"), user.place("Module Power1"));
    user.drag(module.center(), power.center());
    user.see("power supplies take the first slots");
    user.drag(module.center(), empty.center());
    user.chord(Modifiers::ALT, Key::ArrowLeft);
    user.save();
    assert_eq!(user.saved("DI1", "slot"), "12");
}

#[test]
fn an_extension_unit_stands_to_the_right_of_its_cpu() {
    let mut user = User::with_plant("R500 CU 00 151", &[("Crate0", "R500 DI 32 011")]);
    user.open("Crate0");
    user.click("Add R500 EU 04 021");
    let name = user.children_of("CPU1").remove(0);
    let [cpu, unit, next] = ["CPU1", &name, "DI1"].map(|name| user.place(&format!("Module {name}")));
    assert!(cpu.right() <= unit.left() && unit.right() <= next.left());
}

#[test]
fn the_address_is_set_on_each_kind_of_switch() {
    let crates = [("Bus", "R500 Crate"), ("Bus", "R050 Crate"), ("Bus", "R600 Crate"), ("Bus", "R000 CP 06 1X1")];
    let mut user = User::with_plant("R200 CU 00 021", &crates);
    user.see("Address fixed at 0");
    user.open("Crate1");
    user.click("Key 1: ON");
    user.see("Crate0 already has the address 0");
    for (name, control, address) in [
        ("Crate1", "Key 32: OFF", "33"),
        ("Crate2", "Key 128: ON", "130"),
        ("Crate3", "Upper dial to A", "163"),
        ("Switch4", "Upper dial to A", "10"),
    ] {
        user.open(name);
        user.click(control);
        assert_eq!(user.value(&format!("Address of {name}")), address);
    }
    user.see("upper dial A, lower dial 0");
}
