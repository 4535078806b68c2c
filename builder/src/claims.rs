//! The variables that inputs write to. It goes by place, since one variable has many spellings and unions overlap.

use std::collections::BTreeMap;
use std::ops::Range;

use ferrule_compiler::{Assignment, Code, Diagnostic, Severity, Source};
use ferrule_device_catalog::IoPoint;
use ferrule_image::{Location, SymbolTable};
use ferrule_project_format::Object;
use ferrule_translation::tr;

/// Finding a warning's line takes as long as its file is.
const MOST_WARNINGS: usize = 200;

/// By first bit: the bit after the last, and the input.
#[derive(Default)]
pub(crate) struct Claims<'a>(BTreeMap<u64, (u64, &'a Object, &'a IoPoint)>);

impl<'a> Claims<'a> {
    /// Gives a variable to an input, or else the name of the input that has it.
    pub fn add(
        &mut self,
        symbols: &SymbolTable,
        variable: Location,
        object: &'a Object,
        point: &'a IoPoint,
    ) -> Result<(), String> {
        let start = u64::from(variable.address) * 8 + u64::from(variable.bit.unwrap_or(0));
        let end = start + if variable.bit.is_some() { 1 } else { u64::from(symbols.size_of(variable.ty)) * 8 };
        self.input_at(&(start..end)).map_or(Ok(()), Err)?;
        self.0.insert(start, (end, object, point));
        Ok(())
    }

    /// A warning for each place where the code writes what an input writes too.
    pub fn warn_of(&self, assignments: &[Assignment], sources: &[Source]) -> Vec<Diagnostic> {
        let warning = |assignment: &Assignment| {
            let (input, source) = (self.input_at(&assignment.bits)?, sources.get(assignment.source)?);
            Some(Diagnostic {
                severity: Severity::Warning,
                code: Code::InputWritten,
                message: tr!("the input {input} overwrites this before each scan"),
                help: tr!("assign to another variable, or clear the mapping").into(),
                place: Some(source.place(assignment.range.clone())),
            })
        };
        assignments.iter().filter_map(warning).take(MOST_WARNINGS).collect()
    }

    fn input_at(&self, bits: &Range<u64>) -> Option<String> {
        let (_, (end, object, point)) = self.0.range(..bits.end).next_back()?;
        (*end > bits.start).then(|| format!("{}.{}", object.name, point.name))
    }
}
