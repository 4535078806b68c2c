//! What passes from one application to the next.

use std::sync::Arc;

use ferrule_image::{Image, fingerprint};
use ferrule_runtime_link::{ApplicationStatus, Source};

use super::{Application, Core, Phase, scheduling};
use crate::assignment::Prepared;
use crate::carry_over::{OnlineChange, Retained, RetainedVariables};
use crate::engine::{Executable, LoadError};

/// A downloaded image, with all that outlasts a reset.
pub struct Loaded {
    pub bytes: Vec<u8>,
    pub executable: Arc<Executable>,
    pub summary: Arc<ApplicationStatus>,
    pub retention: RetainedVariables,
    /// Whether its threads ask for real-time priority.
    pub real_time: bool,
}

impl Loaded {
    /// Checks and compiles an image.
    pub fn new(bytes: Vec<u8>, real_time: bool) -> Result<Arc<Self>, LoadError> {
        let image = Image::from_bytes(&bytes).map_err(LoadError::because)?;
        let files = image.program.source_map.files.iter();
        let sources = files.map(|file| Source { path: file.path.clone(), fingerprint: file.fingerprint }).collect();
        let summary =
            Arc::new(ApplicationStatus { name: image.name.clone(), fingerprint: fingerprint(&bytes), sources });
        let retention = RetainedVariables::of(&image.program);
        let executable = Executable::compile(image, if real_time { scheduling::as_watchdog } else { || {} })?;
        Ok(Arc::new(Self { bytes, executable, summary, retention, real_time }))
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

    /// A stopped successor for an online change, on the same clock so that timers keep running.
    pub fn successor(&self, loaded: &Arc<Loaded>) -> Result<Arc<Self>, LoadError> {
        Self::new(loaded, self.origin)
    }

    /// Between two scans, passes values, forces and the state to a successor, and retires. If it fails, nothing
    /// has changed. Gives the paths of the forces that the successor cannot take.
    pub fn hand_over(self: &Arc<Self>, successor: &Arc<Self>, change: OnlineChange) -> Result<Vec<String>, String> {
        let (this, successor) = (self.clone(), successor.clone());
        // The plan comes back too, so that it is freed here and not on a task's time.
        let (result, _change) = self.between_scans(move |core| (this.switch_to(&successor, &change, core), change))?;
        result
    }

    fn switch_to(&self, successor: &Self, change: &OnlineChange, core: &mut Core) -> Result<Vec<String>, String> {
        if core.exception.is_some() || !core.all_are(Phase::Idle) {
            return Err("a breakpoint or an exception has left a scan unfinished".into());
        }
        let mut next = successor.core();
        change.apply(self.symbols(), &self.memory, &successor.memory)?;
        let mut released = Vec::new();
        for (force, write) in core.forces.iter().zip(&core.cycle.forces) {
            let symbols = successor.symbols();
            let same_type = |ty| symbols.type_name(ty) == self.symbols().type_name(write.location.ty);
            let variable = symbols.resolve(&force.path).ok().filter(|variable| same_type(variable.ty));
            let prepared = variable.and_then(|found| Prepared::new(symbols, "", found, &force.value.to_string()).ok());
            match prepared.and_then(|prepared| prepared.locate(symbols, &successor.memory).ok()) {
                Some(write) => next.add_force(write, force.clone()),
                None => released.push(force.path.clone()),
            }
        }
        next.cycle.field.take_states(&mut core.cycle.field);
        for (new, old) in next.tasks.iter_mut().zip(&core.tasks) {
            new.take_over(old);
        }
        (next.running, next.is_started, core.retired) = (core.running && !core.is_single_scan, core.is_started, true);
        self.orders.notify_all();
        successor.orders.notify_all();
        Ok(released)
    }
}
