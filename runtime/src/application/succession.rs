//! Getting the next application ready for an online change, while this one runs on.

use std::sync::{Arc, Mutex, PoisonError};

use ferrule_image::Type;
use ferrule_runtime_link::{Exception, Paths, Preview};
use ferrule_translation::tr;

use super::{Application, Loaded};
use crate::assignment::Prepared;
use crate::carry_over::{Fault, OnlineChange};
use crate::engine::{Clock, Instance};

/// A stopped successor, and how the values get into it.
pub struct Succession {
    pub successor: Arc<Application>,
    change: OnlineChange,
    /// Calls `FB_Reinit`.
    code: Mutex<Instance>,
}

/// Why a handover did not take place. It is put into words after the pause.
pub enum Obstacle {
    UnfinishedScan,
    Values(Fault),
    Reinit(Box<Exception>),
}

impl Application {
    /// All that needs no pause. The successor is on the same clock, so that timers keep running, and has the forces,
    /// which therefore must not change meanwhile. Retire it unless it takes over.
    pub fn prepare_succession(&self, loaded: &Arc<Loaded>) -> Result<(Arc<Succession>, Preview), String> {
        let (old, new) = (&self.loaded.executable, &loaded.executable);
        OnlineChange::check(&old.image, &new.image)?;
        let failed = |cause| tr!("its initialisation fails: {cause}");
        let (before, after) =
            (old.initialise(Clock::Virtual).map_err(failed)?, new.initialise(Clock::Virtual).map_err(failed)?);
        let (mut change, mut preview) = OnlineChange::plan(&old.image.program, &new.image.program, &before, &after)?;
        let successor = Self::new(loaded, self.origin).map_err(failed)?;
        let code = Instance::plain(new, &successor.memory, Clock::Since(self.origin));
        let code = Mutex::new(code.map_err(failed).inspect_err(|_| successor.retire())?);
        let idle = successor.core();
        change.warm_up(self.symbols(), &self.memory, &successor.memory);
        drop(idle);
        preview.released = self.pass_forces(&successor, &change);
        Ok((Arc::new(Succession { successor, change, code }), preview))
    }

    /// Finds out whether the values could be moved at this moment.
    pub fn rehearse(self: &Arc<Self>, succession: &Arc<Succession>) -> Result<(), String> {
        let (this, next) = (self.clone(), succession.clone());
        let result = self.between_scans(move |core| {
            let _idle = next.successor.core();
            this.pass_values(&next, core)
        });
        result?.map_err(|obstacle| self.explain(obstacle, succession))
    }

    /// The part of the pause that concerns the successor's memory alone.
    pub(super) fn pass_values(&self, succession: &Succession, core: &super::Core) -> Result<(), Obstacle> {
        if core.exception.is_some() || !core.all_are(super::Phase::Idle) {
            return Err(Obstacle::UnfinishedScan);
        }
        let Succession { successor, change, code } = succession;
        change.apply(self.symbols(), &self.memory, &successor.memory).map_err(Obstacle::Values)?;
        let mut code = code.lock().unwrap_or_else(PoisonError::into_inner);
        let reinit = |(export, instances): &(String, Vec<u32>)| code.reinit(export, instances, self.now());
        change.reinits.iter().try_for_each(reinit).map_err(|exception| Obstacle::Reinit(exception.into()))
    }

    pub(super) fn explain(&self, obstacle: Obstacle, succession: &Succession) -> String {
        match obstacle {
            Obstacle::UnfinishedScan => tr!("a breakpoint or an exception has left a scan unfinished").into(),
            Obstacle::Values(fault) => succession.change.explain(fault, &self.loaded.executable.image.program),
            Obstacle::Reinit(exception) => tr!("FB_Reinit fails: {exception}"),
        }
    }

    /// Gives the paths of those that the successor cannot take.
    fn pass_forces(&self, successor: &Self, change: &OnlineChange) -> Paths {
        let core = self.core();
        let (forces, places): (_, Vec<_>) =
            (core.forces.clone(), core.cycle.forces.iter().map(|it| it.location).collect());
        drop(core);
        let (old, new, mut released) = (self.symbols(), successor.symbols(), Paths::default());
        for (force, place) in forces.iter().zip(places) {
            let carry = || {
                let is_alike = |ty| match (&old[place.ty], &new[ty]) {
                    (Type::String { wide, .. }, Type::String { wide: is_wide, .. }) => wide == is_wide,
                    _ => new.type_name(ty) == old.type_name(place.ty),
                };
                let variable = new.resolve(&force.path).ok().filter(|it| is_alike(it.ty))?;
                let is_fixed = variable.fixed().is_some();
                let prepared = Prepared::new(new, "", variable, &force.value.to_string()).ok()?;
                let write = prepared.locate(new, &successor.memory).ok()?;
                // A pointer on the way may lead elsewhere by now than when the force was set.
                (is_fixed || change.moved(old, place) == Some(write.location.address)).then_some(write)
            };
            match carry() {
                Some(write) => successor.core().add_force(write, force.clone()),
                None => released.push(force.path.clone()),
            }
        }
        released
    }
}
