//! Work that runs off the UI thread.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::thread;

use anyhow::{Result, anyhow};
use ferrule_translation::{Language, tr};

/// A result that is being worked out. Dropping the job discards it.
pub struct Job<T>(Receiver<T>);

type Work = Box<dyn FnOnce() + Send>;

/// A thread for large work that comes again and again. The allocator keeps freed memory for each thread, so a new thread
/// each time would make the program grow.
pub struct Worker(Sender<Work>);

impl Default for Worker {
    fn default() -> Self {
        let (sender, waiting) = channel::<Work>();
        // A job that panics tells its owner by dropping its channel, and the next one must still run.
        thread::spawn(move || waiting.into_iter().for_each(|work| drop(catch_unwind(AssertUnwindSafe(work)))));
        Self(sender)
    }
}

impl<T: Send + 'static> Job<T> {
    /// Starts the work, in the language of this thread. The window is drawn again when it ends.
    pub fn start(context: &egui::Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (job, work) = Self::prepare(context, work);
        thread::spawn(work);
        job
    }

    /// The same, after all that the worker was given before.
    pub fn start_on(worker: &Worker, context: &egui::Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (job, work) = Self::prepare(context, work);
        // Work that is dropped unstarted shows as an error of its job.
        worker.0.send(work).ok();
        job
    }

    fn prepare(context: &egui::Context, work: impl FnOnce() -> T + Send + 'static) -> (Self, Work) {
        let (sender, receiver) = channel();
        let (context, language) = (context.clone(), Language::current());
        let work = move || {
            language.select();
            // Nobody listens to a job that was cancelled.
            sender.send(work()).ok();
            context.request_repaint();
        };
        (Self(receiver), Box::new(work))
    }

    /// The result, once there is one.
    pub fn poll(&self) -> Option<Result<T>> {
        match self.0.try_recv() {
            Ok(result) => Some(Ok(result)),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Err(anyhow!(tr!("the work ended with an internal error")))),
        }
    }
}
