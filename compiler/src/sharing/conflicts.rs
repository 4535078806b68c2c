//! The warning for a variable that two tasks write.
//!
//! ```iecst
//! PROGRAM Fast  count := count + 1;  END_PROGRAM
//! PROGRAM Slow  count := 0;          END_PROGRAM  // W613
//! ```

use std::collections::BTreeMap;
use std::ops::Range;

use ferrule_image::Task;
use ferrule_translation::tr;

use super::claim::{Claim, Use, sweep};
use super::variables::Variables;
use crate::diagnostic::{Code, Report};
use crate::model::{RecordId, UnitKind, VariableId};
use crate::source::{File, Span};

const MOST_WARNINGS: usize = 200;

/// What one warning is about.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    /// Both tasks call it.
    Program(RecordId),
    /// The places of the two writes, and the variable.
    Writes([Span; 2], Option<VariableId>),
}

pub fn warn(
    claims: &[Claim],
    tasks: &[&Task],
    variables: &Variables<'_>,
    files: &[&File<'_>],
    is_silenced: &dyn Fn(Span) -> bool,
) -> Vec<Report> {
    let model = variables.model;
    let is_warned_of =
        |claim: &&Claim| claim.usage == Use::Written && claim.source.span.is_some_and(|it| !is_silenced(it));
    let mut found = BTreeMap::<(Cause, [u32; 2]), Range<u64>>::new();
    sweep(claims.iter().filter(is_warned_of), |bits, writers| {
        let [first, others @ ..] = writers else { return };
        let variable = if others.is_empty() { None } else { variables.variable_at(&bits) };
        let is_exempt = |variable: VariableId| {
            model[model[variable].scope.unit].kind == UnitKind::Bundled || is_silenced(model[variable].name.span)
        };
        if variable.is_some_and(is_exempt) {
            return;
        }
        for other in others {
            let cause = match first.source.program.filter(|program| other.source.program == Some(*program)) {
                Some(program) if is_silenced(model[program].name.span) => continue,
                Some(program) => Cause::Program(program),
                None => Cause::Writes([first, other].map(|claim| claim.source.span.unwrap_or_default()), variable),
            };
            found.entry((cause, [first.task, other.task])).or_insert(bits.clone()).end = bits.end;
        }
    });
    let report = |((cause, pair), bits): ((Cause, [u32; 2]), Range<u64>)| {
        let [one, other] = pair.map(|task| &tasks[task as usize].name);
        match cause {
            Cause::Program(program) => {
                let name = model[program].name;
                let message = tr!("the tasks {one} and {other} both call `{name}`, so both write its variables");
                let help = tr!("call it from one task, or make it a function block with an instance for each");
                Report::new(Code::TwoWriters, name.span, message, help)
            }
            Cause::Writes([there, here], _) => {
                let (name, file) = (variables.name(&bits), &files[there.file as usize]);
                let (line, column) = file.position(there.start);
                let message = match there == here {
                    true => tr!("two tasks write `{name}` here: {one} and {other}"),
                    false => {
                        tr!("two tasks write `{name}`: {other} here, and {one} at {}:{line}:{column}", file.path)
                    }
                };
                let help = tr!("one may undo what the other wrote; let one task write it, and the others only read it");
                Report::new(Code::TwoWriters, here, message, help)
            }
        }
    };
    found.into_iter().take(MOST_WARNINGS).map(report).collect()
}
