//! Writing code: completion, declarations, search, folding and formatting.

use egui::{Event, Key, Modifiers};

use crate::user::{CODE, User};

const BOTH: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

impl User {
    /// Types a character at a time, as only a person does.
    pub fn tap(&mut self, text: &str) {
        text.chars().for_each(|character| self.write(&character.to_string()));
    }

    /// Puts the caret at the start of the first `word` of the code in front.
    pub fn go_to(&mut self, word: &str) {
        self.chord(Modifiers::COMMAND, Key::Home);
        self.chord(Modifiers::COMMAND, Key::F);
        self.write(word);
        [Key::Escape, Key::ArrowLeft].into_iter().for_each(|key| self.press(key));
    }

    pub fn see_in(&mut self, name: &str, part: &str) {
        self.place(name);
        let code = self.value(name);
        assert!(code.contains(part), "{part:?} is not in {code:?}");
    }

    fn complete(&mut self, typed: &str, offer: &str) {
        self.tap(typed);
        self.see_exactly(&format!("Completion: {offer}"));
    }
}

#[test]
fn a_statement_is_written_with_completion_and_its_variable_is_declared() {
    let mut user =
        User::with_program("PROGRAM PLC_PRG\nVAR\n    delay : TON; // Of the start\nEND_VAR\n\nEND_PROGRAM\n");
    (0..4).for_each(|_| user.press(Key::ArrowDown));
    user.complete("de", "delay");
    user.see("Of the start");
    user.press(Key::Enter);
    user.tap("(");
    user.see("Parameters of TON: IN : BOOL");
    user.complete("p", "PT");
    user.click("Completion: PT");
    user.write("T#1s);\n");
    user.see_no("Parameters of");
    user.complete("if delay.", "Q");
    user.tap("Q then\n");
    user.write("уровень := 1.5;");
    user.see("`уровень` is not declared");
    user.click("Declare уровень…");
    assert_eq!(user.value("Type"), "REAL");
    user.fill("Comment", "м\n");
    user.see_no("is not declared");
    user.tap("\n");
    user.complete("whi", "WHILE");
    user.tap("le");
    user.press(Key::Tab);
    user.write("FALSE");
    user.press(Key::Tab);
    user.write("EXIT;");
    assert_eq!(
        user.value(CODE),
        "PROGRAM PLC_PRG\nVAR\n    delay : TON; // Of the start\n    уровень : REAL; // м\nEND_VAR\ndelay(PT := T#1s);\n\
         IF delay.Q THEN\n    уровень := 1.5;\n    WHILE FALSE DO\n        EXIT;\n    END_WHILE;\nEND_IF;\nEND_PROGRAM\n"
    );
}

#[test]
fn text_is_replaced_commented_formatted_and_each_step_undone() {
    let text = "PROGRAM PLC_PRG\nVAR a1,a2:INT; END_VAR\nIF a1>0 THEN\na2:=a1; // keep\nEND_IF\nEND_PROGRAM\n";
    let mut user = User::with_program(text);
    user.click("Line 4");
    user.chord(Modifiers::COMMAND, Key::H);
    user.click("Regular expression");
    user.fill("Find", "a(");
    user.see("no regular expression");
    user.fill("Find", r"a(\d)");
    user.see("of 5");
    user.fill("Replace with", "я$1");
    user.click("Replace all");
    user.see("Replaced: 5");
    user.click("Close the search");
    user.chord(BOTH, Key::I);
    user.see_in(CODE, "VAR я1, я2 : INT; END_VAR\nIF я1 > 0 THEN\n    я2 := я1; // keep\nEND_IF");
    user.menu("View", "Breakpoints");
    user.see("PLC_PRG.st:4");
    user.chord(Modifiers::COMMAND, Key::G);
    user.write("4\n");
    user.chord(Modifiers::COMMAND, Key::Slash);
    user.see_in(CODE, "\n    // я2 := я1; // keep\n");
    (0..3).for_each(|_| user.chord(Modifiers::COMMAND, Key::Z));
    assert_eq!(user.value(CODE), text);
}

#[test]
fn blocks_fold_and_a_split_view_follows_the_typing() {
    let mut user =
        User::with_program("PROGRAM PLC_PRG\nVAR\n    a : INT;\n    b : INT;\nEND_VAR\na := (b + 1);\nEND_PROGRAM\n");
    user.click("Fold line 2");
    user.see_no("Line 3");
    (0..2).for_each(|_| user.press(Key::ArrowDown));
    user.see("Ln 5, Col 1");
    user.chord(Modifiers::COMMAND, Key::B);
    user.see("Ln 2, Col 1");
    user.go_to("b :");
    user.see_exactly("Line 3");

    user.chord(Modifiers::COMMAND, Key::Backslash);
    let second = "Second view of src/PLC_PRG.st";
    user.click(second);
    user.write("// right");
    user.see_in(CODE, "END_PROGRAM\n// right");
    user.click(CODE);
    user.write(" left");
    user.see_in(second, "// right left");
}

#[test]
fn declarations_are_edited_as_a_table() {
    let mut user = User::with_program("PROGRAM PLC_PRG\nVAR\n    a : INT; // kept\nEND_VAR\na := 1;\nEND_PROGRAM\n");
    user.menu("Code", "Declarations as a table");
    user.fill("Type of a", "ARRAY\n");
    user.see("expected `[`");
    user.press(Key::Escape);
    user.fill("Type of a", "DINT\n");
    user.fill("Name of a", "count\n");
    user.see("In the code and the configuration: 2 places");
    user.click("Rename");
    user.click("Name of new variable");
    user.harness.event(Event::Paste("limit\tREAL\t2.5\t\tVAR CONSTANT\tм\nflag\tBOOL\t\t\t\t\n".into()));
    user.see("Type of flag");
    assert_eq!(
        user.value(CODE),
        "PROGRAM PLC_PRG\nVAR\n    count : DINT; // kept\n    flag : BOOL;\nEND_VAR\nVAR CONSTANT\n    limit : REAL := 2.5; // м\nEND_VAR\ncount := 1;\nEND_PROGRAM\n"
    );
}
