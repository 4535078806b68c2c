//! Writing, forcing and releasing. Each is done for all its variables between two scans, or for none.

use std::ops::Range;
use std::sync::Arc;
use std::time::SystemTime;

use ferrule_runtime_link::{Assignment, Force, Watch};
use ferrule_translation::tr;

use super::debugger::Halted;
use super::jobs::Access;
use super::{Application, Core, Phase};
use crate::assignment::{Prepared, Write, bits, overlap};
use crate::ownership::Owners;

impl Application {
    /// Writes values once.
    pub fn write(self: &Arc<Self>, assignments: &[Assignment]) -> Result<(), String> {
        let halted = self.core().halted.clone();
        let prepare = |assignment: &Assignment| self.prepare(&assignment.variable, assignment, halted.as_ref());
        let prepared = assignments.iter().map(prepare).collect::<Result<Vec<_>, _>>()?;
        let within_halt = assignments.iter().any(|assignment| assignment.variable.call.is_some());
        let this = self.clone();
        self.with_access(self.access_to(&prepared), move |core| {
            let number = |halted: &Option<Halted>| halted.as_ref().map(|halted| halted.halt.number);
            if within_halt && number(&core.halted) != number(&halted) {
                return Err(tr!("the task is no longer halted in that call").into());
            }
            let writes = this.locate(&prepared)?;
            for (write, Prepared { path, .. }) in writes.iter().zip(&prepared) {
                if let Some(force) = core.force_where(|forced| overlap(forced, &write.bits)) {
                    return Err(tr!("`{path}` cannot be written while `{force}` is forced; release that first"));
                }
            }
            let (mut memory, halted) = (this.memory.clone(), this.owners_that_are(core, |phase| phase == Phase::Held));
            for write in writes {
                let bits = write.bits.clone();
                // A halted scan goes on with the value, so the next one must not be given it again.
                match this.loaded.executable.ownership.owners_of(&bits).meets(halted) {
                    true => write.apply(&mut memory),
                    false => core.cycle.write(write),
                }
                core.shares.keep_written(&bits);
            }
            this.rest(core);
            Ok(())
        })?
    }

    /// Holds variables at values until they are released.
    pub fn force(self: &Arc<Self>, assignments: &[Assignment], user: &str) -> Result<(), String> {
        let halted = self.core().halted.clone();
        let prepare = |assignment: &Assignment| {
            self.prepare(&self.lasting_path(&assignment.variable, halted.as_ref())?.into(), assignment, None)
        };
        let prepared = assignments.iter().map(prepare).collect::<Result<Vec<_>, _>>()?;
        let since = SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs());
        let (this, user) = (self.clone(), user.to_owned());
        self.with_access(self.access_to(&prepared), move |core| {
            let writes = this.locate(&prepared)?;
            for (write, Prepared { path, .. }) in writes.iter().zip(&prepared) {
                core.unless_part_of_a_force(path, &write.bits)?;
            }
            for (write, prepared) in writes.into_iter().zip(prepared) {
                let location = write.location;
                // The force stays on this variable when a pointer or an index moves on, so it goes by its own name.
                let own = prepared.fixed().is_none().then(|| this.symbols().path_of(location)).flatten();
                let path = own.unwrap_or(prepared.path);
                core.release_where(|forced| covers(&write.bits, forced));
                write.apply(&mut this.memory.clone());
                core.shares.keep_written(&write.bits);
                let value = this.symbols().read(location, &this.memory).map_err(|cause| cause.to_string())?;
                core.add_force(write, Force { path, value, user: user.clone(), since });
            }
            this.rest(core);
            Ok(())
        })?
    }

    /// Ends the forces of these variables and their members. The values stay until something changes them.
    pub fn release(self: &Arc<Self>, paths: &[String]) -> Result<(), String> {
        let resolve = |path: &String| Ok((path.trim().to_owned(), self.resolve(&path.into(), None)?));
        let variables = paths.iter().map(resolve).collect::<Result<Vec<_>, String>>()?;
        let this = self.clone();
        self.with_access(Access::NONE, move |core| {
            let mut released = Vec::new();
            for (path, variable) in &variables {
                // By name as well, since a pointer on the way may have moved, and a program has no single place.
                let named =
                    core.forces.iter().zip(&core.cycle.forces).filter(|(force, _)| is_within(&force.path, path));
                released.extend(named.map(|(_, write)| write.bits.clone()));
                if let Ok(location) = variable.locate(&this.memory) {
                    let bits = bits(this.symbols(), location);
                    core.unless_part_of_a_force(path, &bits)?;
                    released.push(bits);
                }
            }
            core.release_where(|forced| released.iter().any(|bits| covers(bits, forced)));
            this.rest(core);
            Ok(())
        })?
    }

    /// Ends every force.
    pub fn release_all(&self) {
        let mut core = self.core();
        core.release_where(|_| true);
        self.rest(&mut core);
    }

    fn prepare(&self, watch: &Watch, assignment: &Assignment, halted: Option<&Halted>) -> Result<Prepared, String> {
        let mut prepared =
            Prepared::new(self.symbols(), watch.path.trim(), self.resolve(watch, halted)?, &assignment.value)?;
        prepared.meant_for = assignment.address;
        Ok(prepared)
    }

    /// What lies behind a pointer may be anyone's.
    fn access_to(&self, prepared: &[Prepared]) -> Access {
        let owners = |place| self.loaded.executable.ownership.owners_of(&bits(self.symbols(), place));
        Access::Write(prepared.iter().map(|prepared| prepared.fixed().map_or(Owners::ALL, owners)).collect())
    }

    fn locate(&self, prepared: &[Prepared]) -> Result<Vec<Write>, String> {
        prepared.iter().map(|prepared| prepared.locate(self.symbols(), &self.memory)).collect()
    }

    /// A path to the watch's variable that is good outside the halted call too.
    fn lasting_path(&self, watch: &Watch, halted: Option<&Halted>) -> Result<String, String> {
        let variable = self.resolve(watch, halted)?;
        let call = watch.call.and_then(|index| halted?.halt.calls.get(index));
        let owner = call.map(|call| call.instance.as_deref().or(call.pou.split('.').next()).unwrap_or_default());
        let mut paths = [watch.path.clone()].into_iter().chain(owner.map(|owner| format!("{owner}.{}", watch.path)));
        let lasting = paths.find(|path| self.symbols().resolve(path).is_ok_and(|found| found == variable));
        lasting.ok_or_else(|| tr!("`{}` lives only during a call, so it can be written but not forced", watch.path))
    }
}

impl Core {
    pub(super) fn add_force(&mut self, write: Write, force: Force) {
        self.cycle.force(write);
        Arc::make_mut(&mut self.forces).push(force);
    }

    fn release_where(&mut self, released: impl Fn(&Range<u64>) -> bool) {
        let mut kept = self.cycle.forces.iter().map(|force| !released(&force.bits));
        Arc::make_mut(&mut self.forces).retain(|_| kept.next().unwrap_or(true));
        self.cycle.forces.retain(|force| !released(&force.bits));
    }

    /// The path of a force whose bits pass a test.
    fn force_where(&self, test: impl Fn(&Range<u64>) -> bool) -> Option<&str> {
        let index = self.cycle.forces.iter().position(|force| test(&force.bits))?;
        Some(&self.forces[index].path)
    }

    fn unless_part_of_a_force(&self, path: &str, bits: &Range<u64>) -> Result<(), String> {
        let wider = self.force_where(|forced| overlap(forced, bits) && !covers(bits, forced));
        wider.map_or(Ok(()), |force| Err(tr!("`{path}` is part of `{force}`, which is forced as a whole")))
    }
}

fn covers(outer: &Range<u64>, inner: &Range<u64>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

fn is_within(path: &str, outer: &str) -> bool {
    path.split_at_checked(outer.len()).is_some_and(|(start, rest)| {
        start.eq_ignore_ascii_case(outer) && (rest.is_empty() || rest.starts_with(['.', '[']))
    })
}
