//! Completion and the parameters of a call: when to ask the compiler, and what to do with its answer.

use egui::Key;
use ferrule_compiler::analysis::{Candidate, CandidateKind, Completion, Signature, likeness};

use super::buffer::is_word;
use super::typing::Typing;

/// How far PageUp and PageDown go in the list.
const PAGE: usize = 8;

/// What the editor would like to know about its present text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Question {
    pub offset: usize,
    pub wants_completion: bool,
    pub wants_signature: bool,
}

/// It may come when more has been typed.
#[derive(Default)]
pub struct Answer {
    pub completion: Option<Completion>,
    /// The inner one is absent outside a call.
    pub signature: Option<Option<Signature>>,
}

#[derive(Default)]
pub(super) struct Assist {
    /// Where the word starts that is being completed.
    word: Option<usize>,
    candidates: Vec<Candidate>,
    /// The position of the chosen one, if the arrow keys have chosen it.
    chosen: Option<usize>,
    wants_signature: bool,
    pub signature: Option<Signature>,
    is_due: bool,
}

impl Assist {
    pub fn complete(&mut self, typing: &Typing) {
        let start = typing.buffer.word_at(typing.caret).start;
        if self.word.replace(start) != Some(start) {
            self.candidates.clear();
        }
        (self.chosen, self.is_due) = (None, true);
    }

    pub fn show_signature(&mut self) {
        (self.wants_signature, self.is_due) = (true, true);
    }

    /// Follows a character that has been typed.
    pub fn typed(&mut self, character: char, typing: &Typing) {
        self.wants_signature |= matches!(character, '(' | ',');
        if is_word(character) || matches!(character, '.' | '#') { self.complete(typing) } else { self.moved() }
    }

    /// Follows a character that has been erased.
    pub fn erased(&mut self, typing: &Typing) {
        if self.word.is_some_and(|start| start < typing.caret) { self.complete(typing) } else { self.moved() }
    }

    /// Follows any other change of the text or the caret.
    pub fn moved(&mut self) {
        *self = Self {
            wants_signature: self.wants_signature,
            signature: self.signature.take(),
            is_due: true,
            ..Self::default()
        };
    }

    pub fn question(&mut self, caret: usize) -> Option<Question> {
        let question =
            Question { offset: caret, wants_completion: self.word.is_some(), wants_signature: self.wants_signature };
        (std::mem::take(&mut self.is_due) && (question.wants_completion || question.wants_signature))
            .then_some(question)
    }

    pub fn take(&mut self, answer: Answer) {
        // The list must not change under the arrow keys.
        if let Some(completion) =
            answer.completion.filter(|it| Some(it.range.start) == self.word && self.chosen.is_none())
        {
            self.candidates = completion.candidates;
        }
        if let Some(signature) = answer.signature.filter(|_| self.wants_signature) {
            self.wants_signature = signature.is_some() || self.is_due;
            self.signature = signature;
        }
    }

    /// Where the word starts, the candidates that fit what it is by now, and the position of the chosen one.
    pub fn list(&self, typing: &Typing) -> Option<(usize, Vec<&Candidate>, usize)> {
        let typed = typing.buffer.text().get(self.word?..typing.caret)?;
        let mut fitting: Vec<_> =
            self.candidates.iter().filter_map(|it| Some((likeness(typed, &it.label)?, it))).collect();
        fitting.sort_by_key(|(likeness, _)| *likeness);
        let chosen = self.chosen.unwrap_or(0).min(fitting.len().checked_sub(1)?);
        Some((self.word?, fitting.into_iter().map(|(_, candidate)| candidate).collect(), chosen))
    }

    /// Returns whether the key was meant for the list.
    pub fn press(&mut self, key: Key, typing: &mut Typing) -> bool {
        let Some((start, list, chosen)) = self.list(typing) else {
            let has_closed = key == Key::Escape && self.signature.is_some();
            if has_closed {
                *self = Self::default();
            }
            return has_closed;
        };
        let (typed, count) = (&typing.buffer.text()[start..typing.caret], list.len());
        let fit = likeness(typed, &list[chosen].label);
        match key {
            Key::ArrowDown => self.chosen = Some((chosen + 1) % count),
            Key::ArrowUp => self.chosen = Some((chosen + count - 1) % count),
            Key::PageDown => self.chosen = Some((chosen + PAGE).min(count - 1)),
            Key::PageUp => self.chosen = Some(chosen.saturating_sub(PAGE)),
            Key::Escape => self.moved(),
            // Whoever has typed a whole word, or one that only resembles a name, means a new line.
            Key::Enter if self.chosen.is_none() && fit != Some(1) => return false,
            Key::Enter | Key::Tab => {
                let is_snippet = |it: &&Candidate| it.kind == CandidateKind::Snippet && it.label == list[chosen].label;
                let snippet = list.iter().position(is_snippet).filter(|_| fit == Some(0) && self.chosen.is_none());
                self.accept(snippet.unwrap_or(chosen), typing);
            }
            _ => return false,
        }
        true
    }

    /// Writes the candidate at this position of the list in place of the word.
    pub fn accept(&mut self, position: usize, typing: &mut Typing) {
        let Some((start, candidate)) =
            self.list(typing).and_then(|(start, list, _)| Some((start, (*list.get(position)?).clone())))
        else {
            return;
        };
        typing.select(start, typing.caret);
        match candidate.kind {
            CandidateKind::Snippet => typing.insert_snippet(&candidate.text),
            _ => typing.paste(&candidate.text),
        }
        self.moved();
    }
}
