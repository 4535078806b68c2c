//! The flight recorder: gives each application a tape, and keeps the record of a trip or an exception.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use ferrule_runtime_link::{KeptRecord, LogLevel, RecorderSettings, RecorderStatus, State};
use ferrule_translation::{phrase, tr};

use super::shelf::Shelf;
use crate::application::{Application, Tape, TripMemory};
use crate::log::Log;
use crate::recording::{Part, Recording};

/// How many replaced applications a recording goes back through.
const MOST_EARLIER: usize = 4;

pub struct Recorder {
    shelf: Shelf,
    trips: Arc<TripMemory>,
    application: Option<Arc<Application>>,
    /// The application's tape, and whether its end has been dealt with.
    tape: Option<(Arc<Tape>, bool)>,
    /// Why the application has no tape.
    fault: Option<String>,
    /// The tapes before it, for as long as it has its own first scan.
    earlier: Vec<Part>,
}

impl Recorder {
    pub fn open(folder: Option<&Path>) -> Self {
        let (shelf, trips) = (Shelf::open(folder), Arc::<TripMemory>::default());
        trips.is_blocked.store(shelf.is_blocked(), Relaxed);
        Self { shelf, trips, application: None, tape: None, fault: None, earlier: Vec::new() }
    }

    pub fn status(&self) -> RecorderStatus {
        let tape = self.tape.as_ref().map(|(tape, _)| tape);
        let unwatched = tape.and_then(|tape| tape.fault.as_ref().map(|cause| tr!("no trip is watched: {cause}")));
        let missed = self.trips.missed.load(Relaxed);
        RecorderStatus {
            settings: self.shelf.settings().clone(),
            memory: tape.map_or(0, |tape| tape.size() as u64),
            kept: self.shelf.kept().map(|(kept, _)| KeptRecord { missed, ..kept.clone() }),
            faults: self.fault.iter().cloned().chain(unwatched).chain(self.shelf.faults()).collect(),
        }
    }

    /// Gives a tape to an application that has not run yet. If that fails, [`Self::follow`] says why.
    pub fn equip(&self, application: &Application, after: &'static str) {
        application.set_tape(self.new_tape(application, self.shelf.settings(), after).unwrap_or_default());
    }

    /// Deals with what has happened since the last call. Returns whether the application is another.
    pub fn follow(&mut self, present: Option<&Arc<Application>>, log: &Log) -> bool {
        let is_another = present.map(Arc::as_ptr) != self.application.as_ref().map(Arc::as_ptr);
        if is_another {
            self.keep_if_over(true, log);
            self.take_tape_off();
            (self.application, self.fault) = (present.cloned(), None);
            match present.map(|application| application.tape()) {
                Some(Some(tape)) => self.tape = Some((tape, false)),
                Some(None) => self.record_anew(phrase!("a change of the application"), log),
                None => self.earlier.clear(),
            }
        }
        if self.keep_if_over(false, log) {
            self.take_tape_off();
            self.record_anew(phrase!("a pause to keep the trip"), log);
        }
        if self.tape.as_ref().is_some_and(|(tape, _)| tape.has_wrapped()) {
            self.earlier.clear();
        }
        is_another
    }

    /// Takes other settings, if the application allows them. The recent scans are dropped; a kept record stays.
    pub fn set(&mut self, mut settings: RecorderSettings) -> Result<(), String> {
        settings.trip = settings.trip.map(|path| path.trim().to_owned()).filter(|path| !path.is_empty());
        if settings.size.is_some_and(|size| !(1..=RecorderSettings::LARGEST).contains(&size)) {
            return Err(tr!("the recorder's size is 1 to {} MiB", RecorderSettings::LARGEST));
        } else if settings == *self.shelf.settings() {
            return self.shelf.set_settings(settings);
        }
        let tape = self.application.as_ref().map_or(Ok(None), |present| self.new_tape(present, &settings, ""))?;
        if let Some(fault) = tape.as_ref().and_then(|tape| tape.fault.clone()) {
            return Err(fault);
        }
        self.shelf.set_settings(settings)?;
        self.trips.was_false.store(false, Relaxed);
        self.earlier.clear();
        self.put_on(Ok(tape));
        Ok(())
    }

    /// The recent scans, as a file has them.
    pub fn recent(&self) -> Result<Vec<u8>, String> {
        self.recording()?.to_bytes()
    }

    /// The record of a trip or an exception, as a file has it.
    pub fn kept(&self) -> Result<Vec<u8>, String> {
        let (_, bytes) = self.shelf.kept().ok_or(tr!("the recorder has kept no trip and no exception"))?;
        Ok(bytes.clone())
    }

    /// Lets the next trip replace the kept record, if that is the one which ended at this time.
    pub fn note_seen(&mut self, ended: u64) {
        self.shelf.note_seen(ended);
        self.trips.is_blocked.store(self.shelf.is_blocked(), Relaxed);
    }

    /// Keeps the tape's record if a trip or an exception has ended it. Returns whether the tasks could go on recording.
    fn keep_if_over(&mut self, is_replaced: bool, log: &Log) -> bool {
        let (Some(application), Some((tape, is_done @ false))) = (&self.application, &mut self.tape) else {
            return false;
        };
        let status = application.status();
        let has_failed = status.exception.is_some();
        if is_replaced || matches!(status.state, State::Stop | State::Exception) {
            tape.conclude(status.exception);
        }
        if !tape.is_frozen() {
            return false;
        }
        *is_done = true;
        let has_failed = has_failed || application.status().exception.is_some();
        if self.shelf.is_blocked() {
            self.trips.missed.fetch_add(1, Relaxed);
            log.write(LogLevel::Warning, tr!("the flight recorder keeps an earlier record, which nobody has seen yet"));
        } else {
            match self.recording().and_then(|recording| self.shelf.keep(&recording)) {
                Ok(cause) => log.write(LogLevel::Info, tr!("the flight recorder has kept the scans up to {cause}")),
                Err(cause) => log.write(LogLevel::Error, tr!("the flight recorder has kept nothing: {cause}")),
            }
            self.trips.missed.store(0, Relaxed);
            self.trips.is_blocked.store(self.shelf.is_blocked(), Relaxed);
        }
        !has_failed
    }

    fn recording(&self) -> Result<Recording, String> {
        let tape = self.tape.as_ref().map(|(tape, _)| tape);
        let last = tape.map_or(Ok(None), |tape| tape.copy())?;
        let earlier = self.earlier.iter().filter(|_| !tape.is_some_and(|tape| tape.has_wrapped()));
        let parts: Vec<_> = earlier.cloned().chain(last).collect();
        match &self.fault {
            _ if !parts.is_empty() => Ok(Recording { parts }),
            Some(fault) => Err(fault.clone()),
            None if self.shelf.settings().is_on => Err(tr!("the recorder has seen no scan yet").into()),
            None => Err(tr!("the recorder is off").into()),
        }
    }

    /// Moves the tape's scans to the earlier ones, of which as many stay as fit in the same room again.
    fn take_tape_off(&mut self) {
        let Some((tape, _)) = self.tape.take() else { return };
        if tape.has_wrapped() {
            self.earlier.clear();
        }
        self.earlier.extend(tape.copy().unwrap_or_default());
        let size = |parts: &[Part]| parts.iter().map(Part::size).sum::<usize>();
        while self.earlier.len() > MOST_EARLIER || self.earlier.len() > 1 && size(&self.earlier) > tape.room() {
            self.earlier.remove(0);
        }
    }

    fn record_anew(&mut self, after: &'static str, log: &Log) {
        let Some(application) = &self.application else { return };
        self.put_on(self.new_tape(application, self.shelf.settings(), after));
        self.fault.iter().for_each(|fault| log.write(LogLevel::Warning, tr!("the flight recorder: {fault}")));
    }

    fn put_on(&mut self, tape: Result<Option<Arc<Tape>>, String>) {
        self.fault = tape.as_ref().err().map(|cause| tr!("nothing is recorded: {cause}"));
        let tape = tape.unwrap_or_default();
        self.application.iter().for_each(|application| application.set_tape(tape.clone()));
        self.tape = tape.map(|tape| (tape, false));
    }

    fn new_tape(
        &self,
        application: &Application,
        settings: &RecorderSettings,
        after: &'static str,
    ) -> Result<Option<Arc<Tape>>, String> {
        settings.is_on.then(|| Tape::new(&application.loaded, settings, &self.trips, after)).transpose()
    }
}
