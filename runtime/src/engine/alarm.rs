//! Gets the attention of running code, for its watchdog or for another task.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use wasmtime::Engine;

use super::LiveMemory;

pub struct Alarm {
    /// Code that does not poll is interrupted through this.
    engine: Engine,
    memories: Mutex<Vec<Weak<LiveMemory>>>,
}

impl Alarm {
    pub fn new(engine: &Engine) -> Self {
        Self { engine: engine.clone(), memories: Mutex::default() }
    }

    /// It is raised in this memory until the result is dropped.
    pub fn listen(&self, memory: &LiveMemory) -> Arc<LiveMemory> {
        let memory = Arc::new(memory.clone());
        self.memories.lock().unwrap_or_else(PoisonError::into_inner).push(Arc::downgrade(&memory));
        memory
    }

    pub fn raise(&self) {
        self.engine.increment_epoch();
        let mut memories = self.memories.lock().unwrap_or_else(PoisonError::into_inner);
        memories.retain(|memory| memory.upgrade().inspect(|memory| memory.set_alarm(true)).is_some());
    }
}
