//! Reads a trace's variables in one application.

use std::sync::Arc;
use std::time::Instant;

use ferrule_image::{Memory, SymbolTable, Type, Variable};
use ferrule_runtime_link::TraceChannel;
use ferrule_translation::tr;

use super::{EndOfScan, TraceBuffer};
use crate::assignment::bits;
use crate::engine::Executable;
use crate::ownership::Owners;

/// A trace's way to its variables.
pub struct Sampler {
    buffer: Arc<TraceBuffer>,
    executable: Arc<Executable>,
    task: usize,
    variables: Vec<Variable>,
    /// Each variable as it was last seen while its owner was between two scans.
    latest: Vec<Option<u64>>,
    follows_gap: bool,
}

impl Sampler {
    /// Finds the task and the variables in an application, or says why the trace cannot go on there.
    pub fn new(buffer: &Arc<TraceBuffer>, executable: &Arc<Executable>) -> Result<Self, String> {
        let (setup, image) = (&buffer.setup, &executable.image);
        let task = image.tasks.iter().position(|task| task.name == setup.task);
        let task = task.ok_or_else(|| tr!("the application no longer has the task {}", setup.task))?;
        let find = |old: &TraceChannel| match channel(&image.program.symbols, &old.path) {
            Ok((new, variable)) if new == *old => Ok(variable),
            Ok(_) => Err(tr!("the type of `{}` has changed", old.path)),
            Err(_) => Err(tr!("the application no longer has `{}` as it was", old.path)),
        };
        let variables: Vec<_> = setup.channels.iter().map(find).collect::<Result<_, _>>()?;
        let (buffer, executable, latest) = (buffer.clone(), executable.clone(), vec![None; variables.len()]);
        Ok(Self { buffer, executable, task, variables, latest, follows_gap: false })
    }

    /// Looks at the end of any task's scan, and takes a sample at the end of its own.
    pub(super) fn sample(&mut self, end: &EndOfScan) {
        self.follows_gap |= end.follows_gap;
        if end.exception.is_some() {
            return;
        }
        let (started, Executable { image, ownership, .. }) = (Instant::now(), &*self.executable);
        for (variable, latest) in self.variables.iter().zip(&mut self.latest) {
            let Ok(location) = variable.locate(end.memory) else {
                *latest = None;
                continue;
            };
            let bits = bits(&image.program.symbols, location);
            if end.busy == Owners::NONE || !ownership.owners_of(&bits).meets(end.busy) {
                let mut bytes = [0; 8];
                let read =
                    end.memory.read(location.address, &mut bytes[..(bits.end - bits.start).div_ceil(8) as usize]);
                let whole = u64::from_le_bytes(bytes);
                *latest = read.ok().map(|()| location.bit.map_or(whole, |bit| whole >> bit & 1));
            } else if variable.fixed().is_none() {
                // What was seen last may have been at another place.
                *latest = None;
            }
        }
        if end.task == self.task {
            self.buffer.push(end.began, std::mem::take(&mut self.follows_gap), &self.latest, started);
        }
    }
}

/// Finds a variable, which must be of a type that can be plotted.
pub fn channel(symbols: &SymbolTable, path: &str) -> Result<(TraceChannel, Variable), String> {
    let (path, variable) = (path.trim(), symbols.resolve(path).map_err(|error| error.to_string())?);
    let type_name = symbols.type_name(variable.ty);
    let (base, names) = match &symbols[variable.ty] {
        Type::Elementary(base) | Type::Subrange { base, .. } => (*base, Vec::new()),
        Type::Enumeration { base, values, .. } => (*base, values.clone()),
        Type::Array { .. } | Type::Structure(_) => {
            return Err(tr!("`{path}` is of type {type_name}; trace its members or elements one by one"));
        }
        _ => {
            return Err(tr!("`{path}` is of type {type_name}; a trace takes numbers, BOOLs, enumerations and times"));
        }
    };
    Ok((TraceChannel { path: path.into(), type_name, base, names }, variable))
}
