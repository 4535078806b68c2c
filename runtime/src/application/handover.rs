//! What passes from one application to the next.

use std::sync::Arc;

use ferrule_image::{Image, fingerprint};
use ferrule_runtime_link::{ApplicationStatus, Source};

use super::succession::{Obstacle, Succession};
use super::{Application, Core, scheduling};
use crate::carry_over::{Retained, RetainedVariables};
use crate::engine::{Executable, LoadError};

/// A downloaded image, with all that outlasts a reset.
pub struct Loaded {
    pub bytes: Vec<u8>,
    pub executable: Arc<Executable>,
    pub summary: Arc<ApplicationStatus>,
    pub retention: RetainedVariables,
    /// Whether its threads ask for real-time priority.
    pub real_time: bool,
    pub log: crate::log::Log,
}

impl Loaded {
    /// Checks and compiles an image.
    pub fn new(
        bytes: Vec<u8>,
        cache: &Arc<crate::engine::CodeCache>,
        real_time: bool,
        log: crate::log::Log,
    ) -> Result<Arc<Self>, LoadError> {
        let image = Image::from_bytes(&bytes).map_err(LoadError::because)?;
        let files = image.program.source_map.files.iter();
        let sources = files.map(|file| Source { path: file.path.clone(), fingerprint: file.fingerprint }).collect();
        let summary =
            Arc::new(ApplicationStatus { name: image.name.clone(), fingerprint: fingerprint(&bytes), sources });
        let retention = RetainedVariables::of(&image.program);
        let executable =
            Executable::compile(image, Some(cache), if real_time { scheduling::as_watchdog } else { || {} })?;
        Ok(Arc::new(Self { bytes, executable, summary, retention, real_time, log }))
    }
}

impl Application {
    /// The bytes of the retained variables, as their owners' last finished scans left them.
    pub fn capture_retained(self: &Arc<Self>) -> Result<Option<Vec<u8>>, String> {
        let retained = self.with_access(super::jobs::Access::NONE, |core| core.shares.retained())?;
        Ok(Some(self.loaded.retention.capture(&retained)))
    }

    /// Before the first start: takes retained values, and the field's signals from an application that has ended.
    /// Gives the paths of the values that have no variable of their name and type any more.
    pub fn inherit(&self, retained: &Retained, earlier: Option<&Self>) -> Vec<String> {
        let mut core = self.core();
        let lost = self.loaded.retention.restore(retained, &self.memory);
        if let Some(earlier) = earlier {
            core.cycle.field.take_signals(&earlier.core().cycle.field);
        }
        self.rest(&mut core);
        lost
    }

    /// Between two scans, passes the values and the state to a successor, and retires. If it fails, nothing has changed.
    pub fn hand_over(self: &Arc<Self>, succession: &Arc<Succession>) -> Result<(), String> {
        // The caller holds the plan too, so it is not freed on a task's time.
        let (this, next) = (self.clone(), succession.clone());
        let result = self.between_scans(move |core| this.switch_to(&next, core))?;
        result.map_err(|obstacle| self.explain(obstacle, succession))
    }

    fn switch_to(&self, succession: &Succession, core: &mut Core) -> Result<(), Obstacle> {
        let successor = &succession.successor;
        let mut next = successor.core();
        self.pass_values(succession, core)?;
        next.cycle.field.take_states(&mut core.cycle.field);
        for (new, old) in next.tasks.iter_mut().zip(&core.tasks) {
            new.take_over(old);
        }
        (next.running, next.is_started, core.retired) = (core.running && !core.is_single_scan, core.is_started, true);
        self.orders.notify_all();
        successor.orders.notify_all();
        Ok(())
    }
}
