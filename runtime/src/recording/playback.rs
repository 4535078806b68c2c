//! Going back and forth through a recording.

use std::ops::Range;
use std::sync::Arc;

use ferrule_image::{AccessError, Memory, Value, abi};
use ferrule_runtime_link::{Force, Reading};
use ferrule_translation::{tr, translate};

use super::frames::{self, Frame, WORD};
use super::{Part, Recording, Scan};
use crate::assignment::{bits, overlap};

/// A recording that stands at one of its scans, at first the last. Scans are counted from 0 through all parts.
pub struct Playback {
    recording: Arc<Recording>,
    /// For each scan, its part and the offset of its frame there.
    places: Vec<(usize, usize)>,
    position: usize,
    /// The variables after the scan at `position`.
    memory: Vec<u8>,
}

/// A variable at the end of a recorded scan.
#[derive(Clone, Debug, PartialEq)]
pub struct Recorded {
    pub reading: Reading,
    /// Whether it had another value before that scan.
    pub has_changed: bool,
}

/// The variables at one moment.
struct Past<'a> {
    memory: &'a Vec<u8>,
    unknown: Vec<&'a Range<u32>>,
}

impl Playback {
    /// Gives nothing for a recording without a scan.
    pub fn new(recording: Arc<Recording>) -> Option<Self> {
        let mut places = Vec::new();
        for (index, part) in recording.parts.iter().enumerate() {
            let advance = |offset: &mut usize, frame: Frame| Some(std::mem::replace(offset, *offset + frame.size()));
            places.extend(frames::split(&part.frames).scan(0, advance).map(|offset| (index, offset)));
        }
        let memory = recording.parts[places.last()?.0].memory.clone();
        Some(Self { position: places.len() - 1, recording, places, memory })
    }

    /// What it plays.
    pub fn recording(&self) -> &Arc<Recording> {
        &self.recording
    }

    /// How many scans there are.
    pub fn count(&self) -> usize {
        self.places.len()
    }

    /// The scan that it stands at.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The scan at a position, with the index of its part.
    pub fn scan(&self, position: usize) -> Option<(usize, Scan)> {
        let (part, offset) = *self.places.get(position)?;
        Some((part, frames::split(&self.recording.parts[part].frames[offset..]).next()?.scan()))
    }

    /// The part that it stands in.
    pub fn part(&self) -> &Part {
        &self.recording.parts[self.places[self.position].0]
    }

    /// The position of a part's first scan.
    pub fn start_of(&self, part: usize) -> usize {
        self.places.partition_point(|(other, _)| *other < part)
    }

    /// Goes to a scan, or to the last if there is no such one.
    pub fn seek(&mut self, position: usize) {
        let position = position.min(self.count() - 1);
        let part = self.places[position].0;
        if part != self.places[self.position].0 {
            self.memory.clone_from(&self.recording.parts[part].memory);
            self.position = self.start_of(part + 1) - 1;
        }
        (self.position.min(position) + 1..=self.position.max(position)).for_each(|between| self.toggle(between));
        self.position = position;
    }

    /// What is special about a scan, in words.
    pub fn note(&self, position: usize) -> Option<String> {
        let (index, scan) = self.scan(position)?;
        let part = &self.recording.parts[index];
        match (&part.exception, &part.trip) {
            (Some(exception), _) if scan.has_failed => Some(tr!("cut short: {exception}")),
            (Some(exception), _) if position + 1 == self.start_of(index + 1) => Some(tr!("then came {exception}")),
            (_, Some(trip)) if scan.is_trip => Some(tr!("trip: {trip} became TRUE")),
            _ if position == 0 => None,
            _ if position == self.start_of(index) => Some(tr!("after {}", translate(&part.after))),
            _ => scan.follows_gap.then(|| tr!("after a stop or a halt").into()),
        }
    }

    /// The nearest scan before or after this one that gave a variable another value.
    pub fn find_change(&mut self, path: &str, forwards: bool) -> Option<usize> {
        let (origin, count) = (self.position, self.count());
        let mut value_at = |position| {
            self.seek(position);
            self.reading(path, &self.past(self.within_part()), &[]).value.ok()
        };
        let positions: Vec<_> = if forwards { (origin..count).collect() } else { (0..origin).rev().collect() };
        let mut values = positions.into_iter().filter_map(|position| Some((position, value_at(position)?)));
        let found = values.next().and_then(|(mut last, first)| {
            let (other, _) = values.find(|(position, value)| {
                let is_other = differ(&first, value);
                last = if is_other { last } else { *position };
                is_other
            })?;
            Some(other.max(last))
        });
        self.seek(origin);
        found
    }

    /// What was forced in this scan.
    pub fn forces(&self) -> Arc<Vec<Force>> {
        let forces = self.part().forces.iter().rfind(|(from, _)| *from <= self.within_part());
        forces.map(|(_, forces)| forces.clone()).unwrap_or_default()
    }

    /// The variables of these paths, as this scan left them.
    pub fn read<'a>(&mut self, paths: impl Iterator<Item = &'a str> + Clone) -> Vec<Recorded> {
        self.toggle(self.position);
        let past = self.past(self.within_part().saturating_sub(1));
        let before: Vec<_> = paths.clone().map(|path| self.reading(path, &past, &[]).value).collect();
        self.toggle(self.position);

        let (symbols, past) = (&self.part().symbols, self.past(self.within_part()));
        let place = |force: &Force| Some(bits(symbols, symbols.resolve(&force.path).ok()?.locate(&past).ok()?));
        let forced: Vec<_> = self.forces().iter().filter_map(place).collect();
        let recorded = |(path, before): (&str, Result<Value, String>)| {
            let reading = self.reading(path, &past, &forced);
            let has_changed = matches!((&before, &reading.value), (Ok(before), Ok(now)) if differ(before, now));
            Recorded { reading, has_changed }
        };
        paths.zip(before).map(recorded).collect()
    }

    fn reading(&self, path: &str, past: &Past, forced: &[Range<u64>]) -> Reading {
        let symbols = &self.part().symbols;
        let variable = match symbols.resolve(path) {
            Ok(variable) => variable,
            Err(error) => return Reading::unavailable(error.to_string()),
        };
        let location = variable.locate(past);
        let value = location.and_then(|location| symbols.read(location, past)).map_err(|cause| match cause {
            AccessError::Outside => tr!("`{path}`: it was not recorded in this scan"),
            cause => format!("`{path}`: {cause}"),
        });
        let forced = location.is_ok_and(|location| forced.iter().any(|it| overlap(it, &bits(symbols, location))));
        let address = location.ok().filter(|_| variable.fixed().is_none()).map(|location| location.address);
        Reading { value, type_name: symbols.type_name(variable.ty), forced, address }
    }

    fn within_part(&self) -> usize {
        self.position - self.start_of(self.places[self.position].0)
    }

    fn past(&self, within_part: usize) -> Past<'_> {
        let unknown = self.part().unknown.iter().filter(|(until, _)| within_part < *until);
        Past { memory: &self.memory, unknown: unknown.flat_map(|(_, words)| words).collect() }
    }

    fn toggle(&mut self, position: usize) {
        let (part, offset) = self.places[position];
        let frame = frames::split(&self.recording.parts[part].frames[offset..]).next();
        frame.inspect(|frame| frame.toggle(&mut self.memory));
    }
}

/// A NaN differs from itself, but its text does not.
fn differ(one: &Value, other: &Value) -> bool {
    one != other && one.to_string() != other.to_string()
}

impl Memory for Past<'_> {
    fn read(&self, address: u32, bytes: &mut [u8]) -> Result<(), AccessError> {
        let offset = address.checked_sub(abi::NULL_AREA).ok_or(AccessError::Outside)?;
        let (first, end) = (offset as usize / WORD, (offset as usize + bytes.len()).div_ceil(WORD));
        if self.unknown.iter().any(|words| first < words.end as usize && (words.start as usize) < end) {
            return Err(AccessError::Outside);
        }
        self.memory.read(offset, bytes)
    }

    fn write(&mut self, _: u32, _: &[u8]) -> Result<(), AccessError> {
        Err(AccessError::Outside)
    }
}
