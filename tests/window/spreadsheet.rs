//! Tables worked like a spreadsheet, the I/O table's own commands, and the form.

use egui::{Event, Key, Modifiers, OutputCommand, PointerButton};

use crate::user::User;

fn on_page(object: &str, page: &str) -> User {
    let mut user = User::with_program("PROGRAM PLC_PRG\nVAR\n    count : INT;\nEND_VAR\nEND_PROGRAM\n");
    user.open(object);
    user.click(page);
    user
}

fn paste(user: &mut User, text: &str) {
    user.harness.event(Event::Paste(text.into()));
    user.harness.run_steps(3);
}

pub fn copied(user: &mut User) -> String {
    user.harness.event(Event::Copy);
    user.harness.step();
    let mut commands = user.harness.output().platform_output.commands.iter();
    commands.find_map(|it| if let OutputCommand::CopyText(text) = it { Some(text.clone()) } else { None }).unwrap()
}

fn values<const N: usize>(user: &mut User, column: &str, rows: [&str; N]) -> [String; N] {
    rows.map(|row| user.value(&format!("{column} of {row}")))
}

#[test]
fn keys_move_enter_and_clear() {
    let mut user = on_page("AI1", "Channels");
    user.click("K0 of AI1.ch1");
    // All in one frame, as from a fast typist.
    let key = |key| Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers: Modifiers::NONE };
    let text = |text: &str| Event::Text(text.into());
    let events = [text("1"), key(Key::Tab), text("2,5"), key(Key::Enter), text("3"), key(Key::ArrowDown)];
    user.harness.input_mut().events.extend(events);
    user.harness.run_steps(8);
    user.write("7");
    user.press(Key::Escape);
    assert_eq!(values(&mut user, "K0", ["AI1.ch1", "AI1.ch2", "AI1.ch3"]), ["1", "3", "0"]);
    assert_eq!(user.value("K1 of AI1.ch1"), "2.5");

    user.chord(Modifiers::SHIFT, Key::ArrowDown);
    user.write("8");
    user.chord(Modifiers::COMMAND, Key::Enter);
    assert_eq!(values(&mut user, "K0", ["AI1.ch3", "AI1.ch4", "AI1.ch5"]), ["8", "8", "0"]);

    user.chord(Modifiers::COMMAND, Key::Home);
    user.chord(Modifiers::SHIFT, Key::ArrowDown);
    user.press(Key::Space);
    assert_eq!(values(&mut user, "Mask", ["AI1.ch1", "AI1.ch2", "AI1.ch3"]), ["true", "true", "false"]);
    user.click("Channel of AI1.ch1");
    user.press(Key::Delete);
    assert_eq!([user.value("Mask of AI1.ch1"), user.value("K1 of AI1.ch1")], ["false", "1"]);
}

#[test]
fn a_block_from_a_spreadsheet_is_pasted_whole_or_not_at_all() {
    let mut user = on_page("AI1", "Channels");
    user.click("K0 of AI1.ch2");
    paste(&mut user, "1,234\t0,5\r\nmany\t2\r\n");
    assert!(user.see("Mark on K0 of AI1.ch3").contains("'many' is not allowed"));
    assert_eq!(user.value("K1 of AI1.ch2"), "1");
    paste(&mut user, "1,234\t0,5\r\n-4\t2\r\n");
    assert_eq!(copied(&mut user), "1.234\t0.5\n-4\t2\n");
    user.chord(Modifiers::COMMAND, Key::Z);
    assert_eq!(copied(&mut user), "0\t1\n0\t1\n");

    let (from, to) = (user.place("Mask of AI1.ch7"), user.place("Mask of AI1.ch8"));
    user.drag(from.left_center() + egui::vec2(3.0, 0.0), to.center());
    paste(&mut user, "ИСТИНА\r\n");
    assert_eq!(values(&mut user, "Mask", ["AI1.ch6", "AI1.ch7", "AI1.ch8"]), ["false", "true", "true"]);
    paste(&mut user, "0\n0\n0\n");
    user.see("there is room for 2");
}

#[test]
fn a_filtered_column_is_filled_with_a_series_whose_array_is_declared() {
    let mut user = on_page("PLC", "I/O mapping");
    user.fill("Filter", "ai1 value");
    user.see("8 of ");
    user.fill("Variable of AI1.ch1.Value", "Io.levels[1]\n");
    user.click("Column Variable");
    user.chord(Modifiers::COMMAND, Key::D);
    user.see("Io.levels[1] is already written by the input AI1.ch1.Value");
    user.chord(Modifiers::COMMAND | Modifiers::SHIFT, Key::D);
    let place = user.place("Variable of AI1.ch2.Value");
    user.click_at(place.center(), PointerButton::Secondary);
    user.click("Declare the missing variables");
    user.save();
    assert_eq!([user.saved("AI1", "io.ch8.Value"), user.saved("AI1", "io.ch1.Status")], ["Io.levels[8]", ""]);
    assert_eq!(user.file("src/Io.st"), "VAR_GLOBAL\n    levels : ARRAY[1..8] OF REAL;\nEND_VAR\n");
    user.click("Clear all mappings");
    assert_eq!(user.value("Variable of AI1.ch2.Value"), "");
}

#[test]
fn a_variable_is_declared_in_place_as_one_step() {
    let mut user = on_page("DI1", "I/O mapping");
    user.fill("Description of DI1.ch2", "Pump runs\n");
    user.fill("Variable of DI1.ch2", "runs");
    let offer = user.see("Declare PLC_PRG.runs : BOOL");
    user.click(&offer);
    user.save();
    assert_eq!(user.saved("DI1", "io.ch2"), "PLC_PRG.runs");
    assert!(user.file("src/PLC_PRG.st").contains("    count : INT;\n    runs : BOOL; // Pump runs\nEND_VAR"));
    user.chord(Modifiers::COMMAND, Key::Z);
    user.save();
    assert_eq!([user.saved("DI1", "io.ch2"), user.saved("DI1", "io.ch2.description")], ["", "Pump runs"]);
    assert!(!user.file("src/PLC_PRG.st").contains("runs"));
}

#[test]
fn an_address_is_pinned_and_let_go() {
    let mut user = on_page("AI1", "I/O mapping");
    let automatic = user.value("Address of AI1.ch1.Value");
    user.fill("Address of AI1.ch1.Value", "%ID100\n");
    user.see("Mark on Address of AI1.ch1.Value: Pinned");
    assert_eq!(user.value("Address of AI1.ch1.Status"), "%IB404");
    user.fill("Address of AI1.ch2.Value", "%ID101\n");
    user.see("overlaps AI1.ch1.Value");
    user.press(Key::Escape);
    user.click("Address of AI1.ch1.Value");
    user.press(Key::Delete);
    user.see_no("Pinned");
    user.press(Key::Space);
    user.press(Key::Enter);
    user.save();
    assert_eq!([user.saved("AI1", "io.ch1.address"), user.saved("AI1", "io.ch2.address")], [&automatic, ""]);
    user.click("Pin all addresses");
    user.see("Mark on Address of AI1.ch2.Value: Pinned");
}

#[test]
fn a_number_takes_effect_as_it_is_typed_and_is_one_undo_step() {
    let mut user = User::with_empty_program();
    user.open("MainTask");
    let priority = user.value("Priority");
    user.fill("Priority", "9");
    user.see("Not saved");
    // The 9 must not stay behind when 99 is refused.
    user.write("9");
    user.see("'99' is not allowed");
    user.see_no("Not saved");
    user.press(Key::Escape);
    assert_eq!(user.value("Priority"), priority);

    user.fill("Interval", "2");
    user.write("5");
    user.write("0\n");
    assert_eq!(user.value("Interval"), "250");
    user.chord(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.value("Interval"), "10");
}

#[test]
fn a_report_and_a_workbook_are_exported() {
    let mut user = on_page("AI1", "Channels");
    user.menu("File", "Export bill of materials…");
    user.click("Export");
    assert!(user.file("PLC-bom.html").contains("<td>R500 AI 08 041</td>"));
    user.fill("K0 of AI1.ch1", "5\n");
    user.click("Export…");
    user.click("Format");
    user.click("Workbook (.xlsx)");
    user.click("Export");
    user.chord(Modifiers::COMMAND, Key::Z);
    user.click("Import…");
    user.click("Preview");
    user.see("Import AI1-parameters.xlsx?");
    assert_eq!(user.value("After the import of line 1"), "5");
}

#[test]
fn the_pointer_picks_a_choice_and_widens_a_column() {
    let mut user = on_page("AI1", "Channels");
    let (range, mask) = (user.place("Range of AI1.ch2"), user.place("Mask of AI1.ch2"));
    user.click_at(mask.left_center() + egui::vec2(4.0, 0.0), PointerButton::Primary);
    user.click_at(range.right_center() - egui::vec2(10.0, 0.0), PointerButton::Primary);
    user.click("0..10 V");
    assert_eq!([user.value("Range of AI1.ch2"), user.value("Mask of AI1.ch2")], ["0..10 V", "false"]);
    // The keyboard is the table's again.
    user.press(Key::ArrowDown);
    user.chord(Modifiers::COMMAND, Key::D);
    assert_eq!(user.value("Range of AI1.ch3"), "0..10 V");

    let edge = user.place("Edge of Range").center();
    user.drag(edge, edge + egui::vec2(60.0, 0.0));
    assert!((user.place("Range of AI1.ch2").width() - range.width() - 60.0).abs() < 2.0);
}

#[test]
fn the_keys_scroll_and_a_status_word_names_its_bits() {
    let mut user = on_page("PLC", "I/O mapping");
    user.simulate();
    assert!(!user.shows("of AI1.ch8.Status"));
    user.click("Variable of DI1.ch2");
    user.chord(Modifiers::COMMAND, Key::ArrowDown);
    user.place("Column Variable");
    // Nothing is wired, and 0 mA is below 4..20 mA.
    user.see("AI1.ch8.Status = 17");
    user.see("Rejected; Below the electrical range");
}

#[test]
fn a_phrase_filters_and_an_address_that_follows_says_why_it_takes_no_text() {
    let mut user = on_page("DI1", "I/O mapping");
    user.click("Description of DI1.ch1");
    paste(&mut user, "Pump 1 runs\nPump 2 runs\n");
    user.fill("Address of DI1.ch2", "%");
    user.see("Address of DI1.ch2: this cell cannot be changed. It follows the address of DI1.ch1");
    user.fill("Filter", "\"pump 1\" runs");
    user.see("1 of 33 rows");
}

#[test]
fn a_unit_test_is_not_offered_as_a_place_to_declare() {
    let mut user = User::with_program("PROGRAM PLC_PRG END_PROGRAM\n{attribute 'test'}\nPROGRAM Trial END_PROGRAM\n");
    user.open("DI1");
    user.fill("Variable of DI1.ch1", "spare");
    user.see("Declare PLC_PRG.spare");
    assert!(!user.shows("Declare Trial.spare"));
}
