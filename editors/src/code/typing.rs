//! What keys do to a buffer and its selection.

use std::ops::Range;

use egui::{Key, Modifiers};
use ferrule_compiler::analysis::{LexemeKind, expand_snippet, lexemes};
use ferrule_image::Elementary;

use super::buffer::{Buffer, TAB_WIDTH, difference, is_word};
use super::{Carrier, indent};

/// Words that are written in capitals behind a colon, or behind VAR.
const IN_DECLARATIONS: [&str; 7] = ["STRING", "WSTRING", "POINTER", "REFERENCE", "CONSTANT", "RETAIN", "PERSISTENT"];

/// A buffer with a caret in it.
#[derive(Default)]
pub struct Typing {
    pub buffer: Buffer,
    pub caret: usize,
    /// The selection's other end, which equals the caret when nothing is selected.
    pub anchor: usize,
    /// The column that moving up and down returns to after a shorter line.
    goal_column: Option<usize>,
}

impl Typing {
    pub fn selection(&self) -> Range<usize> {
        self.caret.min(self.anchor)..self.caret.max(self.anchor)
    }

    pub fn select(&mut self, anchor: usize, caret: usize) {
        (self.anchor, self.caret) = (self.buffer.clamp(anchor), self.buffer.clamp(caret));
        self.goal_column = None;
    }

    pub fn move_to(&mut self, offset: usize, extend: bool) {
        self.select(if extend { self.anchor } else { offset }, offset);
    }

    /// Takes over a text that changed elsewhere. The caret stays with its code.
    pub fn follow(&mut self, text: &str) {
        let carrier = Carrier::new(self.buffer.text(), text);
        let [anchor, caret] = [self.anchor, self.caret].map(|offset| carrier.range(offset..offset).start);
        let (range, new) = difference(self.buffer.text(), text);
        self.buffer.replace(range, new);
        self.select(anchor, caret);
    }

    /// Types text over the selection.
    pub fn insert(&mut self, text: &str) {
        if text.parse::<char>().is_ok_and(|character| !is_word(character)) && self.selection().is_empty() {
            self.capitalise();
        }
        self.replace(self.selection(), text);
        if text == ";" {
            self.align_closing_line();
        }
    }

    /// Writes a snippet over the selection, indented as its line is, and selects its first place.
    pub fn insert_snippet(&mut self, snippet: &str) {
        let start = self.selection().start;
        let line_break = format!("{}{}", self.buffer.line_ending(), self.buffer.indent(self.buffer.line_of(start)));
        let (text, stops) =
            expand_snippet(&snippet.replace('\t', indent::step(&self.buffer)).replace('\n', &line_break));
        self.replace(self.selection(), &text);
        self.buffer.stops = stops.into_iter().rev().map(|stop| start + stop.start..start + stop.end).collect();
        self.go_to_stop();
    }

    /// Makes comments of the selected lines, or code again if all of them are comments.
    pub fn toggle_comment(&mut self) {
        let lines: Vec<_> = self.selected_lines().filter(|line| !self.buffer.line(*line).trim().is_empty()).collect();
        let are_comments = lines.iter().all(|line| self.buffer.line(*line).trim_start().starts_with("//"));
        let least = lines.iter().map(|line| self.buffer.indent(*line).len()).min().unwrap_or(0);
        self.rewrite_lines(|line| match line.split_once("//").filter(|_| are_comments) {
            _ if line.trim().is_empty() => line.into(),
            Some((indent, code)) => [indent, code.strip_prefix(' ').unwrap_or(code)].concat(),
            None => [&line[..least], "// ", &line[least..]].concat(),
        });
    }

    pub fn paste(&mut self, text: &str) {
        let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\n', self.buffer.line_ending());
        self.replace(self.selection(), &text);
    }

    /// Applies a key, where `page` is how many lines are in view. Returns whether the key means anything here.
    pub fn press(&mut self, key: Key, modifiers: Modifiers, page: usize) -> bool {
        let (buffer, caret, selection) = (&self.buffer, self.caret, self.selection());
        let line = buffer.line_of(caret);
        let by_word = modifiers.ctrl || modifiers.alt;
        let left = || if by_word { buffer.previous_word(caret) } else { buffer.previous(caret) };
        let right = || if by_word { buffer.next_word(caret) } else { buffer.next(caret) };
        let (extend, row) = (modifiers.shift, buffer.folds.row_of(line));
        // A snippet is done once the caret has left it.
        let is_in_snippet = buffer.stops.iter().any(|stop| buffer.line_of(stop.start).abs_diff(line) <= 3);
        match key {
            Key::ArrowLeft if !extend && !selection.is_empty() => self.move_to(selection.start, false),
            Key::ArrowRight if !extend && !selection.is_empty() => self.move_to(selection.end, false),
            Key::ArrowLeft => self.move_to(left(), extend),
            Key::ArrowRight => self.move_to(right(), extend),
            Key::ArrowUp => self.move_to_row(row.saturating_sub(1), extend),
            Key::ArrowDown => self.move_to_row(row + 1, extend),
            Key::PageUp => self.move_to_row(row.saturating_sub(page), extend),
            Key::PageDown => self.move_to_row(row + page, extend),
            Key::Home if modifiers.command => self.move_to(0, extend),
            Key::End if modifiers.command => self.move_to(buffer.text().len(), extend),
            Key::Home => {
                let start = buffer.line_range(line).start;
                let code = start + buffer.indent(line).len();
                self.move_to(if caret == code { start } else { code }, extend);
            }
            Key::End => self.move_to(buffer.line_range(line).end, extend),
            Key::A if modifiers.command => self.select(0, buffer.text().len()),
            Key::Backspace | Key::Delete if !selection.is_empty() => self.replace(selection, ""),
            Key::Backspace => self.replace(self.previous_tab_stop().unwrap_or_else(left)..caret, ""),
            Key::Delete => self.replace(caret..right(), ""),
            Key::Enter => self.break_line(),
            Key::Tab if modifiers.command => return false,
            Key::Tab if is_in_snippet && !extend => self.go_to_stop(),
            Key::Escape => {
                self.buffer.stops.clear();
                self.move_to(caret, false);
            }
            Key::Tab if extend || buffer.text()[selection.clone()].contains('\n') => self.shift_lines(!extend),
            Key::Tab => {
                let step = indent::step(buffer);
                let filled = if step == "\t" { 0 } else { buffer.column_of(selection.start) % TAB_WIDTH };
                self.replace(selection, &step[filled..]);
            }
            _ => return false,
        }
        true
    }

    fn replace(&mut self, range: Range<usize>, text: &str) {
        self.buffer.replace(range.clone(), text);
        self.move_to(range.start + text.len(), false);
    }

    fn move_to_row(&mut self, row: usize, extend: bool) {
        let column = self.goal_column.unwrap_or_else(|| self.buffer.column_of(self.caret));
        self.move_to(self.buffer.offset_at(self.buffer.folds.line_in(row), column), extend);
        self.goal_column = Some(column);
    }

    /// Where Backspace goes when only spaces stand before the caret.
    fn previous_tab_stop(&self) -> Option<usize> {
        let start = self.buffer.line_range(self.buffer.line_of(self.caret)).start;
        let before = &self.buffer.text()[start..self.caret];
        (!before.is_empty() && before.bytes().all(|byte| byte == b' '))
            .then(|| start + (before.len() - 1) / TAB_WIDTH * TAB_WIDTH)
    }

    fn go_to_stop(&mut self) {
        self.buffer.stops.pop().into_iter().for_each(|stop| self.select(stop.start, stop.end));
    }

    /// Writes the keyword or the elementary type that ends at the caret in capitals.
    fn capitalise(&mut self) {
        let (text, start) =
            (&self.buffer.text()[..self.caret], self.buffer.line_range(self.buffer.line_of(self.caret)).start);
        let (line, all) = (&text[start..], lexemes(&text[start..]));
        let Some((last, before)) = all.split_last().filter(|(last, _)| last.range.end == line.len()) else { return };
        let word = line[last.range.clone()].to_ascii_uppercase();
        let leader = before.last().map_or(String::new(), |it| line[it.range.clone()].to_ascii_uppercase());
        let is_type = (Elementary::named(&word).is_some() || IN_DECLARATIONS.contains(&&*word))
            && (matches!(&*leader, ":" | "OF" | "TO") || leader.starts_with("VAR"));
        let is_keyword = last.kind == LexemeKind::Keyword || last.kind == LexemeKind::Name && is_type;
        let is_quoted =
            before.iter().any(|it| it.kind == LexemeKind::Mark && line[it.range.clone()].starts_with(['\'', '"', '{']));
        let is_in_comment =
            || [("(*", "*)"), ("/*", "*/")].iter().any(|(open, close)| text.rfind(open) > text.rfind(close));
        if is_keyword && !is_quoted && !is_in_comment() {
            self.buffer.replace(start + last.range.start..self.caret, &word);
        }
    }

    fn break_line(&mut self) {
        self.replace(self.selection(), "");
        self.capitalise();
        self.align_closing_line();
        let line = self.buffer.line_of(self.caret);
        let range = self.buffer.line_range(line);
        let (before, after) = self.buffer.line(line).split_at(self.caret - range.start);
        let ending = self.buffer.line_ending();
        if before.trim().is_empty() {
            // The line moves down whole, which leaves no white space behind.
            let moved = format!("{ending}{before}");
            return self.replace(range.start..self.caret, &moved);
        }
        let step = if indent::opens_block(before) { indent::step(&self.buffer) } else { "" };
        let text = format!("{ending}{}{step}", self.buffer.indent(line));
        let end = indent::missing_end(&self.buffer, line).filter(|_| after.trim().is_empty());
        self.replace(self.caret..range.end - after.trim_start().len(), &text);
        if let Some(end) = end {
            let lead = format!("{ending}{}", self.buffer.indent(line));
            self.buffer.replace(self.caret..self.caret, &format!("{lead}{end}"));
            self.buffer.closers.push(self.caret + lead.len());
        }
    }

    /// Lines up END_IF, ELSE and their kin with the line that opened their block.
    fn align_closing_line(&mut self) {
        let line = self.buffer.line_of(self.caret);
        let start = self.buffer.line_range(line).start;
        let old = start..start + self.buffer.indent(line).len();
        if let Some(opener) = indent::opening_line(&self.buffer, line).filter(|_| self.caret > old.end) {
            let new = self.buffer.indent(opener).to_owned();
            let caret = self.caret - old.len() + new.len();
            self.buffer.replace(old, &new);
            self.move_to(caret, false);
        }
        // Whoever types the end of a block out of habit types over the one that was written for them.
        let (own, next) = (self.buffer.line_range(line), self.buffer.line_range(line + 1));
        let end = indent::lone_end(self.buffer.line(line));
        if self.buffer.closers.contains(&(next.start + self.buffer.indent(line + 1).len()))
            && next.start > own.start
            && end.is_some()
            && end == indent::lone_end(self.buffer.line(line + 1))
        {
            self.buffer.replace(own.end..next.end, "");
        }
    }

    fn shift_lines(&mut self, deeper: bool) {
        let step = indent::step(&self.buffer);
        self.rewrite_lines(|line| {
            let spaces = line.bytes().take(TAB_WIDTH).take_while(|&byte| byte == b' ').count();
            match deeper {
                true => [if line.trim().is_empty() { "" } else { step }, line].concat(),
                false => line.strip_prefix('\t').unwrap_or(&line[spaces..]).into(),
            }
        });
    }

    fn selected_lines(&self) -> Range<usize> {
        let selection = self.selection();
        self.buffer.line_of(selection.start)
            ..self.buffer.line_of(self.buffer.previous(selection.end).max(selection.start)) + 1
    }

    /// Replaces each selected line, which `rewritten` gets with its ending.
    fn rewrite_lines(&mut self, rewritten: impl Fn(&str) -> String) {
        let (selection, lines) = (self.selection(), self.selected_lines());
        let range = self.buffer.line_range(lines.start).start..self.buffer.line_range(lines.end - 1).end;
        let shifted: String = self.buffer.text()[range.clone()].split_inclusive('\n').map(rewritten).collect();
        self.buffer.replace(range.clone(), &shifted);
        if selection.is_empty() {
            self.move_to((self.caret + shifted.len()).saturating_sub(range.len()).max(range.start), false);
        } else {
            self.select(range.start, range.start + shifted.len());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `|` is the caret, or two of them a selection. In `keys`, ⌫ is Backspace, ⇤ is Shift+Tab, ¬ toggles a
    /// comment and § inserts a snippet.
    fn check(before: &str, keys: &str, after: &str) {
        let mut typing = Typing::default();
        typing.follow(&before.replace('|', ""));
        let marks: Vec<_> = before.match_indices('|').enumerate().map(|(count, (at, _))| at - count).collect();
        typing.select(marks[0], marks[marks.len() - 1]);
        for key in keys.chars() {
            match key {
                '\n' => assert!(typing.press(Key::Enter, Modifiers::NONE, 1)),
                '\t' => assert!(typing.press(Key::Tab, Modifiers::NONE, 1)),
                '⇤' => assert!(typing.press(Key::Tab, Modifiers::SHIFT, 1)),
                '⌫' => assert!(typing.press(Key::Backspace, Modifiers::NONE, 1)),
                '↓' => assert!(typing.press(Key::ArrowDown, Modifiers::NONE, 1)),
                '¬' => typing.toggle_comment(),
                '§' => typing.insert_snippet("FOR ${1:i} := ${2:1} DO\n\t$0\nEND_FOR;"),
                _ => typing.insert(&key.to_string()),
            }
        }
        let mut text = typing.buffer.text().to_owned();
        text.insert(typing.caret, '|');
        assert_eq!(text, after);
    }

    #[test]
    fn blocks_indent_and_close_themselves() {
        check(
            "|",
            "if a then // why\nIF b THEN\nx;\nELSE\ny;\nEND_IF;\nend_if\n",
            "IF a THEN // why\n    IF b THEN\n        x;\n    ELSE\n        y;\n    END_IF;\nEND_IF\n|",
        );
        check("|", "VAR_INPUT\na : INT;\nEND_VAR\n", "VAR_INPUT\n    a : INT;\nEND_VAR\n|");
        check("  IF a THEN x; END_IF;|", "\n", "  IF a THEN x; END_IF;\n  |");
        check("s := 'IF'; (* THEN *)|", "\n", "s := 'IF'; (* THEN *)\n|");
    }

    #[test]
    fn a_block_gets_an_end_only_if_it_lacks_one() {
        check("IF a THEN\n  WHILE b DO|\nEND_IF", "\n", "IF a THEN\n  WHILE b DO\n      |\n  END_WHILE;\nEND_IF");
        check("IF a THEN\nIF b THEN|\nEND_IF", "\n", "IF a THEN\nIF b THEN\n    |\nEND_IF;\nEND_IF");
        check("IF a THEN|\nx;\nEND_IF", "\n", "IF a THEN\n    |\nx;\nEND_IF");
        check("IF a AND|", "\n", "IF a AND\n    |");
    }

    #[test]
    fn keywords_get_capitals_only_in_code() {
        check("|", "x : int; y.not := 'a or b' or time; // if ", "x : INT; y.not := 'a or b' OR time; // if |");
        check("(* a\n|", "if ", "(* a\nif |");
    }

    #[test]
    fn comments_toggle_and_snippets_are_filled_in() {
        check("|  a\n\n    b|", "¬", "  // a\n\n  //   b|");
        check("|  a\n\n    // b|", "¬¬", "  a\n\n    // b|");
        check("  |", "§я\t20\tx;\t", "  FOR я := 20 DO\n      x;    |\n  END_FOR;");
    }

    #[test]
    fn a_file_keeps_its_own_tabs_and_line_endings() {
        check(
            "VAR\r\n\ta : INT;\r\nEND_VAR\r\nREPEAT|",
            "\n",
            "VAR\r\n\ta : INT;\r\nEND_VAR\r\nREPEAT\r\n\t|\r\nEND_REPEAT;",
        );
        check("я\r\n|b", "⌫⌫", "|b");
    }

    #[test]
    fn tab_fills_to_the_next_stop_and_shifts_selected_lines() {
        check("a|", "\t", "a   |");
        check("|a\n\nb\n|c", "\t", "    a\n\n    b|\nc");
        check("      a|b", "⇤", "  a|b");
        check("      |a", "⌫", "    |a");
    }

    #[test]
    fn the_column_survives_a_short_line() {
        check("abc|d\nx\nабвг", "↓↓", "abcd\nx\nабв|г");
    }
}
