//! Reading variables. Between scans only bytes are copied; they are turned into values afterwards.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::Arc;

use ferrule_image::{AccessError, Location, Memory, Value, Variable};
use ferrule_runtime_link::{Reading, Watch};
use ferrule_translation::tr;

use super::jobs::Access;
use super::{Application, Core, Phase};
use crate::assignment::{bits, overlap};
use crate::engine::LiveMemory;
use crate::ownership::{Owners, Region};

/// A list of watches, resolved once and read any number of times.
pub struct Monitor {
    application: Arc<Application>,
    watches: Arc<[Watch]>,
    /// The number of the halt that the watches of calls were resolved in.
    halt: Option<u64>,
    entries: Vec<Result<Entry, String>>,
    /// What the variables at fixed places take, in ascending order and apart.
    spans: Vec<Range<u32>>,
    /// The indices of the entries that lie behind pointers.
    moving: Vec<usize>,
    owners: Owners,
}

struct Entry {
    variable: Variable,
    type_name: String,
    /// For one at a fixed place, the bits that it takes.
    bits: Vec<Range<u64>>,
}

/// What is taken between two scans.
struct Sample {
    /// The bytes of each span, after its address.
    spans: Vec<(u32, Vec<u8>)>,
    moving: Vec<Result<(Location, Value), AccessError>>,
    forced: Vec<Range<u64>>,
    halt: Option<u64>,
}

/// Notes which bytes a value is made of.
struct Survey<'a>(&'a LiveMemory, RefCell<Vec<Range<u32>>>);

impl Monitor {
    pub fn new(application: &Arc<Application>, watches: &Arc<[Watch]>) -> Arc<Self> {
        let core = application.core();
        let (symbols, halted, halt) = (application.symbols(), core.halted.clone(), halt_number(&core));
        drop(core);
        let (mut spans, mut moving) = (Vec::new(), Vec::new());
        let entries = watches.iter().enumerate().map(|(index, watch)| {
            let variable = application.resolve(watch, halted.as_ref())?;
            let mut entry = Entry { type_name: symbols.type_name(variable.ty), variable, bits: Vec::new() };
            let Some(location) = entry.variable.fixed() else {
                moving.push(index);
                return Ok(entry);
            };
            let survey = Survey(&application.memory, RefCell::default());
            symbols.read(location, &survey).map_err(|cause| format!("`{}`: {cause}", watch.path))?;
            let taken = merge(survey.1.into_inner());
            entry.bits = match location.bit {
                Some(_) => vec![bits(symbols, location)],
                None => taken.iter().map(|span| u64::from(span.start) * 8..u64::from(span.end) * 8).collect(),
            };
            spans.extend(taken);
            Ok(entry)
        });
        let entries = entries.collect();
        let (spans, ownership) = (merge(spans), &application.loaded.executable.ownership);
        let owners = spans.iter().map(|span| ownership.owners_of(&Region::bits_of(span.start, span.len() as u32)));
        let owners = if moving.is_empty() { owners.collect() } else { Owners::ALL };
        let (application, watches) = (application.clone(), watches.clone());
        Arc::new(Self { application, watches, halt, entries, spans, moving, owners })
    }

    /// Whether it still stands for these watches.
    pub fn serves(&self, application: &Arc<Application>, watches: &Arc<[Watch]>) -> bool {
        Arc::ptr_eq(&self.application, application)
            && Arc::ptr_eq(&self.watches, watches)
            && (watches.iter().all(|watch| watch.call.is_none()) || self.halt == halt_number(&application.core()))
    }

    /// A reading for each watch, all of the same moment: as its owner's last finished scan left it, or as a halted one has it.
    pub fn read(self: &Arc<Self>) -> Result<Vec<Reading>, String> {
        let this = self.clone();
        let mut sample = self.application.with_access(Access::Read(self.owners), move |core| this.sample(core))?;
        let symbols = self.application.symbols();
        let mut moving = std::mem::take(&mut sample.moving).into_iter();
        let is_forced = |bits: &Range<u64>| sample.forced.iter().any(|forced| overlap(forced, bits));
        let readings = self.entries.iter().zip(self.watches.iter()).map(|(entry, watch)| {
            let entry = match entry {
                Ok(entry) => entry,
                Err(cause) => return Reading::unavailable(cause),
            };
            let (value, forced, address) = match entry.variable.fixed() {
                Some(location) => (symbols.read(location, &sample), entry.bits.iter().any(is_forced), None),
                None => match moving.next().unwrap_or(Err(AccessError::Outside)) {
                    Ok((location, value)) => (Ok(value), is_forced(&bits(symbols, location)), Some(location.address)),
                    Err(cause) => (Err(cause), false, None),
                },
            };
            let value = match watch.call.is_some() && sample.halt != self.halt {
                true => Err(tr!("`{}`: its call has moved on", watch.path)),
                false => value.map_err(|cause| format!("`{}`: {cause}", watch.path)),
            };
            Reading { value, type_name: entry.type_name.clone(), forced, address }
        });
        Ok(readings.collect())
    }

    fn sample(&self, core: &Core) -> Sample {
        let interrupted = self.application.owners_that_are(core, Phase::is_under_way);
        let (symbols, memory) = (self.application.symbols(), &core.shares.before_scans_of(interrupted));
        let copy = |span: &Range<u32>| {
            let mut bytes = vec![0; span.len()];
            memory.read(span.start, &mut bytes).ok().map(|()| (span.start, bytes))
        };
        let follow = |entry: &Entry| {
            let location = entry.variable.locate(memory)?;
            Ok((location, symbols.read(location, memory)?))
        };
        Sample {
            spans: self.spans.iter().filter_map(copy).collect(),
            moving: self.moving.iter().flat_map(|index| &self.entries[*index]).map(follow).collect(),
            forced: core.cycle.forces.iter().map(|force| force.bits.clone()).collect(),
            halt: halt_number(core),
        }
    }
}

/// An exception counts as the last halt.
fn halt_number(core: &Core) -> Option<u64> {
    core.exception.as_ref().map(|_| u64::MAX).or(core.halted.as_ref().map(|halted| halted.halt.number))
}

fn merge(mut spans: Vec<Range<u32>>) -> Vec<Range<u32>> {
    spans.sort_unstable_by_key(|span| span.start);
    spans.dedup_by(|later, earlier| {
        let joined = later.start <= earlier.end;
        if joined {
            earlier.end = earlier.end.max(later.end);
        }
        joined
    });
    spans
}

impl Memory for Survey<'_> {
    fn read(&self, address: u32, bytes: &mut [u8]) -> Result<(), AccessError> {
        self.0.holds(address, bytes.len() as u32).then(|| bytes.fill(0)).ok_or(AccessError::Outside)?;
        self.1.borrow_mut().push(address..address.saturating_add(bytes.len() as u32));
        Ok(())
    }

    fn write(&mut self, _: u32, _: &[u8]) -> Result<(), AccessError> {
        Err(AccessError::Outside)
    }
}

impl Memory for Sample {
    fn read(&self, address: u32, bytes: &mut [u8]) -> Result<(), AccessError> {
        let after = self.spans.partition_point(|(start, _)| *start <= address);
        let (start, span) = self.spans[..after].last().ok_or(AccessError::Outside)?;
        span.read(address - start, bytes)
    }

    fn write(&mut self, _: u32, _: &[u8]) -> Result<(), AccessError> {
        Err(AccessError::Outside)
    }
}
