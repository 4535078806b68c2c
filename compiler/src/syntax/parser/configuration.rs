//! The standard's CONFIGURATION, with its resources, tasks and program instances.

use ferrule_translation::{phrase, tr};

use super::Parser;
use crate::diagnostic::{Code, Report};
use crate::syntax::ast::{Item, ProgramInstance, Task};
use crate::syntax::token::Kind;

impl Parser<'_> {
    pub(super) fn configuration(&mut self) {
        self.lost = false;
        let opening = self.take();
        self.name(phrase!("a name"));
        loop {
            match self.kind() {
                Kind::VarGlobal => self.globals(),
                Kind::VarConfig => self.configured_variables(),
                Kind::VarAccess => self.access_paths(),
                Kind::Program => self.program_instance(),
                Kind::EndResource | Kind::Semicolon => self.at += 1,
                Kind::Name if self.eat_word("RESOURCE") => {
                    let name = self.name(phrase!("the resource's name"));
                    self.resources.extend(name);
                    if self.eat_word("ON") {
                        self.name(phrase!("the kind of processor"));
                    }
                }
                Kind::Name if self.eat_word("TASK") => {
                    self.lost = false;
                    let (name, settings) = (self.name(phrase!("the task's name")), self.optional_arguments());
                    let settings = if self.lost { Vec::new() } else { settings };
                    self.items.extend(name.map(|name| Item::Task(Task { name, settings })));
                }
                _ if self.at_outline() => break,
                _ => {
                    self.unexpected(
                        phrase!("RESOURCE, TASK, PROGRAM or VAR_GLOBAL"),
                        phrase!("a CONFIGURATION holds only these"),
                    );
                    self.take();
                }
            }
        }
        self.close(Kind::EndConfiguration, opening);
    }

    fn program_instance(&mut self) {
        self.lost = false;
        self.take();
        let _ = self.ahead(1).kind == Kind::Name && (self.eat_word("RETAIN") || self.eat_word("NON_RETAIN"));
        let name = self.name(phrase!("the instance's name"));
        let task = if self.eat_word("WITH") { self.name(phrase!("a task's name")) } else { None };
        self.expect(Kind::Colon, phrase!("write it as PROGRAM main WITH fast : MainProgram;"));
        let (program, arguments) = (self.name(phrase!("a program's name")), self.optional_arguments());
        if let (Some(name), Some(program), false) = (name, program, self.lost) {
            self.items.push(Item::ProgramInstance(ProgramInstance { name, task, program, arguments }));
        }
    }

    /// VAR_ACCESS names variables for communication, which here reaches all of them by their paths.
    pub(super) fn access_paths(&mut self) {
        self.lost = false;
        let opening = self.take();
        let help = tr!("clients use a variable's own path");
        self.stream.reports.push(Report::new(Code::NoEffect, opening.span, tr!("VAR_ACCESS has no effect"), help));
        while !self.at_outline() {
            self.take();
        }
        self.close(Kind::EndVar, opening);
    }

    pub(super) fn configured_variables(&mut self) {
        self.lost = false;
        let opening = self.take();
        while !self.at_outline() {
            let attributes = self.attributes();
            // There is one resource, so its name in front of a path tells nothing.
            self.at += usize::from(
                self.resources.iter().any(|name| self.at_word(name.text)) && self.ahead(1).kind == Kind::Dot,
            );
            self.eat(Kind::Dot);
            let path = self.postfix();
            let declaration = self.rest_of_declaration(Vec::new(), attributes);
            self.items.push(Item::Configured(path, declaration));
        }
        self.close(Kind::EndVar, opening);
    }
}
