//! A trace's samples in the controller. It outlasts the application that it was started on.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use ferrule_image::same_name;
use ferrule_runtime_link::{Trace, TraceSettings, TraceState};
use ferrule_translation::tr;

use super::sampler::channel;
use super::trigger::Detector;
use crate::assignment::bits;
use crate::engine::Executable;
use crate::ownership::Owners;

/// The most words that a trace has, which is 32 MiB.
const LARGEST: usize = 4 << 20;
/// The most words that one answer copies, since the task may have to wait for that.
const LONGEST_ANSWER: usize = 32 << 10;

/// A ring of samples, allocated beforehand.
pub struct TraceBuffer {
    /// All that never changes, without samples.
    pub(super) setup: Trace,
    began: Instant,
    capacity: u64,
    samples: Mutex<Samples>,
}

struct Samples {
    words: Vec<u64>,
    /// How many were ever taken.
    count: u64,
    state: TraceState,
    triggered: Option<(u64, u64)>,
    detector: Option<Detector>,
    spent: Duration,
}

impl TraceBuffer {
    /// Checks the settings against an application, and allocates the samples.
    pub fn new(settings: TraceSettings, executable: &Executable) -> Result<Self, String> {
        let (image, symbols) = (&executable.image, &executable.image.program.symbols);
        let (mut channels, mut variables, mut detector) = (Vec::new(), Vec::new(), None);
        let triggering = settings.trigger.iter().map(|trigger| (&trigger.variable, Some(trigger)));
        for (path, trigger) in settings.variables.iter().map(|path| (path, None)).chain(triggering) {
            let (found, variable) = channel(symbols, path)?;
            let index = variables.iter().position(|known| *known == variable).unwrap_or(variables.len());
            detector = trigger.map(|trigger| Detector::new(trigger, index, symbols, variable.ty)).transpose()?;
            if index == TraceSettings::MOST_VARIABLES {
                return Err(tr!("a trace can have {index} variables, with its trigger"));
            } else if index == variables.len() {
                channels.push(found);
                variables.push(variable);
            }
        }
        let first = variables.first().ok_or(tr!("a trace needs a variable"))?;
        let task = match &settings.task {
            Some(name) => image.tasks.iter().find(|task| same_name(&task.name, name.trim())).ok_or_else(|| {
                let names: Vec<_> = image.tasks.iter().map(|task| task.name.as_str()).collect();
                tr!("there is no task `{name}`; the application has {}", names.join(", "))
            })?,
            None => {
                let ownership = &executable.ownership;
                let owners = first.fixed().map_or(Owners::ALL, |place| ownership.owners_of(&bits(symbols, place)));
                let owns = |task: &usize| owners.meets(Owners::one(ownership.of_task(*task)));
                &image.tasks[(0..image.tasks.len()).find(owns).unwrap_or(0)]
            }
        };
        let (capacity, state) = match &settings.trigger {
            Some(trigger) => (u64::from(trigger.pre) + 1 + u64::from(trigger.post), TraceState::Waiting),
            None => (settings.samples.into(), TraceState::Running),
        };
        let setup = Trace {
            began: super::wall_clock(),
            settings,
            task: task.name.clone(),
            channels,
            state: state.clone(),
            triggered: None,
            kept: 0..0,
            first: 0,
            words: Default::default(),
            cost: Duration::ZERO,
        };
        let most = LARGEST / setup.stride();
        if !(1..=most as u64).contains(&capacity) {
            return Err(tr!("a trace of these variables holds 1 to {most} samples, and not {capacity}"));
        }
        // Not zeros, for which the system would put off finding the pages until the task touches them.
        let words = vec![1; capacity as usize * setup.stride()];
        let samples = Samples { words, count: 0, state, triggered: None, detector, spent: Duration::ZERO };
        Ok(Self { setup, began: Instant::now(), capacity, samples: Mutex::new(samples) })
    }

    /// Takes no more samples, and keeps those that it has.
    pub fn end(&self, state: TraceState) {
        let mut samples = self.samples();
        if samples.state.is_sampling() {
            samples.state = state;
        }
    }

    /// Whether it still takes samples.
    pub fn is_sampling(&self) -> bool {
        self.samples().state.is_sampling()
    }

    /// Some of the samples from a number on. If the client knows another trace, they are from the oldest on.
    pub fn read(&self, known: u64, from: u64) -> Trace {
        let (stride, mut words, setup) = (self.setup.stride(), vec![1; LONGEST_ANSWER], self.setup.clone());
        words.clear();
        let samples = self.samples();
        let kept = samples.count.saturating_sub(self.capacity)..samples.count;
        let first = if known == setup.began { from.clamp(kept.start, kept.end) } else { kept.start };
        let length = ((kept.end - first) as usize).min(LONGEST_ANSWER / stride) * stride;
        let (newer, older) = samples.words.split_at((first % self.capacity) as usize * stride);
        words.extend_from_slice(&older[..length.min(older.len())]);
        words.extend_from_slice(&newer[..length - words.len()]);
        let (state, cost) = (samples.state.clone(), samples.spent.div_f64(samples.count.max(1) as f64));
        Trace { state, triggered: samples.triggered, kept, first, words: words.into(), cost, ..setup }
    }

    /// Adds the sample of a scan that `began` then. The work on it has taken the time since `started`.
    pub(super) fn push(&self, began: Instant, follows_gap: bool, values: &[Option<u64>], started: Instant) {
        let samples = &mut *self.samples();
        // A scan that began before the trace did has no place on its axis.
        let Some(time) = began.checked_duration_since(self.began).filter(|_| samples.state.is_sampling()) else {
            return;
        };
        let (time, stride) = (time.as_nanos() as u64, self.setup.stride());
        let sample = &mut samples.words[(samples.count % self.capacity) as usize * stride..][..stride];
        (sample[0], sample[1]) = (time, if follows_gap { Trace::GAP } else { 0 });
        for (channel, value) in values.iter().enumerate() {
            sample[1] |= u64::from(value.is_none()) << channel;
            sample[2 + channel] = value.unwrap_or(0);
        }
        if let (Some(detector), TraceState::Waiting) = (&mut samples.detector, &samples.state) {
            if follows_gap {
                detector.forget();
            }
            if detector.fires(&self.setup.channels[detector.channel], values[detector.channel]) {
                (samples.state, samples.triggered) = (TraceState::Triggered, Some((samples.count, time)));
            }
        }
        let trigger = samples.triggered.zip(self.setup.settings.trigger.as_ref());
        if trigger.is_some_and(|((number, _), trigger)| samples.count - number == u64::from(trigger.post)) {
            samples.state = TraceState::Finished;
        }
        samples.count += 1;
        samples.spent += started.elapsed();
    }

    fn samples(&self) -> MutexGuard<'_, Samples> {
        self.samples.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
