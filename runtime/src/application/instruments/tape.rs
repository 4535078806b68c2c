//! The flight recorder in one application.

use std::collections::{HashSet, VecDeque};
use std::sync::atomic::AtomicU64;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use ferrule_image::{TaskKind, abi};
use ferrule_runtime_link::{Exception, Force, RecorderSettings};
use ferrule_translation::tr;

use super::EndOfScan;
use super::ring::{Ring, Span};
use super::trip::{Trip, TripMemory};
use crate::application::Loaded;
use crate::engine::LiveMemory;
use crate::ownership::{Owners, Region};
use crate::recording::frames::{self, HEADER, WORD};
use crate::recording::{Part, Scan};

const MIB: usize = 1 << 20;
const USUAL_SIZE: usize = 8;
/// How many changes of the forces are remembered. A record begins no earlier than the oldest.
const MOST_FORCE_LISTS: usize = 256;
/// How often a copy is tried that the tasks overtake.
const ATTEMPTS: usize = 8;

/// The recent scans of an application.
pub struct Tape {
    loaded: Arc<Loaded>,
    ring: Ring,
    /// By owner.
    spans: Vec<Vec<Span>>,
    /// The owners that may not scan for long, whose variables are therefore looked at after every scan.
    irregular: Owners,
    trip: Option<Trip>,
    /// Why there is no trip, though the settings name one.
    pub fault: Option<String>,
    scans_after_trip: u32,
    /// What came between the tape before and this one.
    after: &'static str,
    /// When it was made, also by the time of day.
    made: (Instant, u64),
    journal: Mutex<Journal>,
}

/// What goes with the ring. A task holds it while it writes a frame; others only glance at it.
#[derive(Clone, Default)]
struct Journal {
    head: u64,
    /// For each owner, the position of the first frame that has its variables.
    known_from: Vec<Option<u64>>,
    /// From which position on what was forced.
    forces: VecDeque<(u64, Arc<Vec<Force>>)>,
    /// After a trip: its position, and how many scans are still to be recorded.
    countdown: Option<(u64, u32)>,
    exception: Option<Exception>,
    is_frozen: bool,
    scans: u64,
    spent: Duration,
}

impl Tape {
    /// Allocates all that it will need, or says why the settings do not allow that.
    pub fn new(
        loaded: &Arc<Loaded>,
        settings: &RecorderSettings,
        memory: &Arc<TripMemory>,
        after: &'static str,
    ) -> Result<Arc<Self>, String> {
        let (image, ownership) = (&loaded.executable.image, &loaded.executable.ownership);
        let whole = image.program.memory_pages.saturating_mul(abi::PAGE_SIZE);
        let end = image.program.stacks_from.map_or(whole, |end| end.min(whole));
        let size = end.saturating_sub(abi::NULL_AREA);
        let (variables, origin) = (Region::new([Region::bits_of(abi::NULL_AREA, size)]), u64::from(abi::NULL_AREA) * 8);
        let spans_of = |owner| Span::all(&ownership.region(owner).within(&variables), origin);
        let spans: Vec<_> = (0..ownership.count()).map(spans_of).collect();

        // A run costs a word, and so does the unchanged one before it. The ring holds four such frames, so that a trip
        // is still in it when the scans after it have taken their half.
        let largest = HEADER + spans.iter().flatten().map(|span| span.words.len() + 1).sum::<usize>();
        let (least, most) = ((4 * largest * WORD).div_ceil(MIB), RecorderSettings::LARGEST as usize);
        let mebibytes = settings.size.map_or(USUAL_SIZE.max(least).min(most), |size| size as usize);
        if mebibytes < least {
            return Err(tr!("this application needs a size of {least} MiB, and the recorder has {mebibytes}"));
        }
        let tasks = image.tasks.iter().enumerate();
        let irregular = tasks.filter(|(_, task)| matches!(task.kind, TaskKind::Event { .. } | TaskKind::Status { .. }));
        let trip = settings.trip.as_ref().map(|path| Trip::new(path, &loaded.executable, memory)).transpose();
        let (known_from, forces) = (vec![None; spans.len()], VecDeque::with_capacity(MOST_FORCE_LISTS));
        Ok(Arc::new(Self {
            loaded: loaded.clone(),
            ring: Ring::new((size as usize).div_ceil(WORD), mebibytes * MIB / WORD),
            spans,
            irregular: irregular.map(|(task, _)| Owners::one(ownership.of_task(task))).collect(),
            fault: trip.as_ref().err().cloned(),
            trip: trip.unwrap_or_default(),
            scans_after_trip: settings.after,
            after,
            made: (Instant::now(), super::wall_clock()),
            journal: Mutex::new(Journal { known_from, forces, ..Journal::default() }),
        }))
    }

    /// The bytes that it has allocated.
    pub fn size(&self) -> usize {
        self.ring.size()
    }

    /// The bytes of those that are for scans.
    pub fn room(&self) -> usize {
        self.ring.capacity() * WORD
    }

    /// Whether it has had to drop its first scan.
    pub fn has_wrapped(&self) -> bool {
        self.ring.tail() > 0
    }

    /// Whether a trip or an exception has ended it.
    pub fn is_frozen(&self) -> bool {
        self.journal().is_frozen
    }

    /// For when no more scans may come: ends it at a trip that it still follows, or at an exception outside a scan.
    pub fn conclude(&self, exception: Option<Exception>) {
        let mut journal = self.journal();
        if !journal.is_frozen && journal.head > 0 && (journal.countdown.is_some() || exception.is_some()) {
            (journal.is_frozen, journal.exception) = (true, exception);
        }
    }

    /// Takes the first look at the variables, but for those of owners in mid-scan.
    pub(super) fn prepare(&self, memory: &LiveMemory, busy: Owners) {
        self.learn(&mut self.journal(), memory, busy);
    }

    /// Adds a frame with what a scan has changed.
    pub(super) fn record(&self, end: &EndOfScan) {
        let (started, journal) = (Instant::now(), &mut *self.journal());
        if journal.is_frozen {
            return;
        }
        let (start, has_failed) = (journal.head, end.exception.is_some());
        let trip = self.trip.as_ref().filter(|trip| trip.has_risen(end));
        let own = Owners::one(self.loaded.executable.ownership.of_task(end.task));
        let due = if has_failed || trip.is_some() { Owners::ALL } else { own | self.irregular };
        let busy = if has_failed { end.busy.without(own) } else { end.busy };
        self.learn(journal, end.memory, busy);
        let mut writer = self.ring.write(start);
        for (_, spans) in
            self.spans.iter().enumerate().filter(|(owner, _)| due.without(busy).meets(Owners::one(*owner)))
        {
            self.ring.compare(spans, variables(end.memory), |word, old| writer.note(word, old));
        }
        let time = self.made.1 + (started - self.made.0).as_nanos() as u64;
        let EndOfScan { task, number, follows_gap, .. } = *end;
        let scan = Scan { task, number, time, has_failed, is_trip: trip.is_some(), follows_gap };
        journal.head = writer.finish(|length| scan.header(length));

        if journal.forces.back().is_none_or(|(_, forces)| !Arc::ptr_eq(forces, end.forces)) {
            if journal.forces.len() == MOST_FORCE_LISTS {
                journal.forces.pop_front();
            }
            journal.forces.push_back((start, end.forces.clone()));
        }
        journal.countdown = match journal.countdown {
            Some((position, left)) => Some((position, left - 1)),
            None => trip.filter(|trip| trip.claim()).map(|_| (start, self.scans_after_trip)),
        };
        let is_over = |(position, left)| left == 0 || journal.head - position > self.ring.capacity() as u64 / 2;
        journal.is_frozen = has_failed || journal.countdown.is_some_and(is_over);
        journal.exception = end.exception.cloned();
        journal.scans += 1;
        journal.spent += started.elapsed();
    }

    /// A copy of its scans, if it has any. The tasks go on meanwhile.
    pub fn copy(&self) -> Result<Option<Part>, String> {
        if self.journal().head == 0 {
            return Ok(None);
        }
        let copy = (0..ATTEMPTS).find_map(|_| self.ring.copy(|| self.journal().head));
        let (memory, mut frames, mut start) = copy
            .ok_or(tr!("the scans are overwritten faster than they can be copied; give the recorder a larger size"))?;
        let journal = self.journal().clone();
        let end = start + (frames.len() / WORD) as u64;
        let unsure = journal.forces.front().map_or(0, |(position, _)| position.saturating_sub(start));
        frames.drain(..frames.len().min(unsure as usize * WORD));
        start += unsure;

        let advance = |position: &mut u64, size| Some(std::mem::replace(position, *position + (size / WORD) as u64));
        let positions: Vec<_> = frames::split(&frames).map(frames::Frame::size).scan(start, advance).collect();
        let index = |position: u64| positions.partition_point(|earlier| *earlier < position);
        let words = |spans: &[Span]| spans.iter().map(|span| span.words.start as u32..span.words.end as u32).collect();
        let known = journal.known_from.iter().map(|from| index(from.unwrap_or(u64::MAX))).zip(&self.spans);
        let image = &self.loaded.executable.image;
        let blocks: HashSet<_> = image.program.source_map.pous.iter().filter_map(|pou| pou.instance).collect();
        Ok((!positions.is_empty()).then(|| Part {
            application: (*self.loaded.summary).clone(),
            symbols: image.program.symbols.clone(),
            blocks: blocks.into_iter().collect(),
            tasks: image.tasks.iter().map(|task| task.name.clone()).collect(),
            after: self.after.into(),
            trip: self.trip.as_ref().map(|trip| trip.path.clone()),
            exception: journal.exception.clone().filter(|_| journal.head == end),
            cost: journal.spent.div_f64(journal.scans.max(1) as f64),
            files: Vec::new(),
            memory,
            frames,
            forces: journal.forces.iter().map(|(position, forces)| (index(*position), forces.clone())).collect(),
            unknown: known.filter(|(from, _)| *from > 0).map(|(from, spans)| (from, words(spans))).collect(),
        }))
    }

    fn learn(&self, journal: &mut Journal, memory: &LiveMemory, busy: Owners) {
        for (owner, (spans, known_from)) in self.spans.iter().zip(&mut journal.known_from).enumerate() {
            if known_from.is_none() && !busy.meets(Owners::one(owner)) {
                self.ring.compare(spans, variables(memory), |_, _| {});
                *known_from = Some(journal.head);
            }
        }
    }

    fn journal(&self) -> MutexGuard<'_, Journal> {
        self.journal.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn variables(memory: &LiveMemory) -> &[AtomicU64] {
    &memory.words()[abi::NULL_AREA as usize / WORD..]
}
