//! The controller's trace and flight recorder, which follow it from one application to the next.

mod recorder;
mod shelf;

use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{io, thread};

use ferrule_runtime_link::{LogLevel, RecorderSettings, RecorderStatus, Reply, TraceSettings, TraceState};
use ferrule_translation::tr;

use super::{Controller, lock};
use crate::application::{Application, Sampler, TraceBuffer};
use recorder::Recorder;

/// How often it is looked whether a trip has come.
const LOOKING_INTERVAL: Duration = Duration::from_millis(100);

/// These are locked in this order, after the controller's commands and its disk.
pub struct Instruments {
    recorder: Mutex<Recorder>,
    trace: Mutex<Option<Arc<TraceBuffer>>>,
    /// A copy, since the recorder stays locked while it writes to the disk.
    status: Mutex<RecorderStatus>,
}

impl Instruments {
    /// Reads the recorder's settings and the record that it has kept.
    pub fn open(folder: Option<&Path>) -> Self {
        let recorder = Recorder::open(folder);
        Self { status: Mutex::new(recorder.status()), recorder: Mutex::new(recorder), trace: Mutex::default() }
    }

    pub fn status(&self) -> RecorderStatus {
        lock(&self.status).clone()
    }
}

impl Controller {
    /// Starts the thread that takes the record of a trip from the tasks.
    pub(super) fn start_instruments(self: &Arc<Self>) -> io::Result<()> {
        let weak = Arc::downgrade(self);
        let look = move || {
            while weak.upgrade().map(|controller| controller.tend_instruments()).is_some() {
                thread::sleep(LOOKING_INTERVAL);
            }
        };
        thread::Builder::new().name("recorder".into()).spawn(look).map(drop)
    }

    /// Attaches both to an application that is about to take over. `after` says why, as in "a reset".
    pub(super) fn equip(&self, application: &Application, after: &'static str) {
        self.with_recorder(|recorder| recorder.equip(application, after));
        let trace = lock(&self.instruments.trace).clone().filter(|buffer| buffer.is_sampling());
        application.set_sampler(trace.and_then(|buffer| Sampler::new(&buffer, &application.loaded.executable).ok()));
    }

    /// Keeps the record of a trip that has come, and notices that the application was replaced.
    fn tend_instruments(&self) {
        self.with_recorder(|_| {});
    }

    /// Stores the record of a trip that has only just come, once the application has stopped for good.
    pub(super) fn close_instruments(&self) {
        lock(&self.instruments.trace).take();
        self.tend_instruments();
    }

    pub(super) fn start_trace(&self, settings: TraceSettings) -> Result<Reply, String> {
        let _turn = lock(&self.commands);
        self.tend_instruments();
        let application = self.application()?;
        let buffer = Arc::new(TraceBuffer::new(settings, &application.loaded.executable)?);
        application.set_sampler(Some(Sampler::new(&buffer, &application.loaded.executable)?));
        *lock(&self.instruments.trace) = Some(buffer);
        Ok(Reply::Done)
    }

    pub(super) fn stop_trace(&self) -> Result<Reply, String> {
        let _turn = lock(&self.commands);
        lock(&self.instruments.trace).as_ref().ok_or(tr!("the controller has no trace"))?.end(TraceState::Stopped);
        self.application().iter().for_each(|application| application.set_sampler(None));
        Ok(Reply::Done)
    }

    pub(super) fn read_trace(&self, known: u64, from: u64) -> Reply {
        let buffer = lock(&self.instruments.trace).clone();
        Reply::Trace { trace: buffer.map(|buffer| Box::new(buffer.read(known, from))) }
    }

    pub(super) fn set_recorder(&self, settings: RecorderSettings) -> Result<Reply, String> {
        let _turn = lock(&self.commands);
        self.with_recorder(|recorder| recorder.set(settings)).map(|()| Reply::Done)
    }

    pub(super) fn fetch_recording(&self, kept: bool) -> Result<Reply, String> {
        let recording = self.with_recorder(|recorder| if kept { recorder.kept() } else { recorder.recent() })?;
        Ok(Reply::Recording { recording })
    }

    pub(super) fn note_recording_seen(&self, ended: u64) -> Reply {
        self.with_recorder(|recorder| recorder.note_seen(ended));
        Reply::Done
    }

    /// Brings both up to date first.
    fn with_recorder<T>(&self, work: impl FnOnce(&mut Recorder) -> T) -> T {
        let mut recorder = lock(&self.instruments.recorder);
        // Taken first, so that it was not started on an application that comes after the present one.
        let trace = lock(&self.instruments.trace).clone().filter(|buffer| buffer.is_sampling());
        let present = self.application().ok();
        if recorder.follow(present.as_ref(), &self.log)
            && let Some(buffer) = trace
        {
            let sampler = present.map(|application| Sampler::new(&buffer, &application.loaded.executable));
            if let Err(cause) = sampler.unwrap_or_else(|| Err(tr!("the application was removed").into())) {
                self.log.write(LogLevel::Warning, tr!("the trace has ended, because {cause}"));
                buffer.end(TraceState::Ended { cause });
            }
        }
        let result = work(&mut recorder);
        *lock(&self.instruments.status) = recorder.status();
        result
    }
}
