//! Replacing the application: boot, download, online change, resets and restoring a backup.
//!
//! All that can fail comes first, so that a refusal leaves the old application running and stored.

use std::sync::Arc;
use std::time::Instant;

use ferrule_runtime_link::{Reset, Switch};
use serde::{Deserialize, Serialize};

use super::debugging::arm;
use super::sealed::{self, Tag};
use super::store::StoreError;
use super::{Controller, Debuggers, Disk, Topic, lock};
use crate::application::{Application, Loaded};
use crate::carry_over::{OnlineChange, Retained};

const BACKUP_TAG: Tag = *b"FERRULEB";
/// How many variables a note names.
const MOST_NAMED: usize = 10;

/// What the engineer should know of a change that was made.
type Notes = Vec<String>;

#[derive(Serialize, Deserialize)]
struct Backup {
    #[serde(with = "serde_bytes")]
    image: Vec<u8>,
    retained: Retained,
}

impl Controller {
    pub(super) fn boot(&self) -> Result<(), String> {
        let disk = &mut *lock(&self.disk);
        let unusable = |cause: String| format!("the boot application was not loaded; download it again: {cause}");
        let Some(image) = disk.store.application().map_err(|cause| unusable(cause.to_string()))? else { return Ok(()) };
        let application = self.compile(image).and_then(|loaded| initialise(&loaded)).map_err(unusable)?;
        self.equip(&application, "a restart");
        let retained = disk.store.retained();
        application.inherit(retained.as_ref().unwrap_or(&Retained::default()), None);
        // So that what is stored stays until a value changes.
        disk.saved = application.capture_retained()?;
        let mut present = lock(&self.present);
        present.application = Some(application.clone());
        match retained {
            Err(cause) => Err(format!("the application was not started, as its retained values are lost: {cause}")),
            Ok(_) if present.switch == Switch::Run => application.start(),
            Ok(_) => Ok(()),
        }
    }

    pub(super) fn download(&self, image: Vec<u8>) -> Result<Notes, String> {
        let loaded = self.compile(image)?;
        let (debuggers, mut disk) = (lock(&self.commands), lock(&self.disk));
        let mut notes = Notes::new();
        let stored =
            disk.store.retained().inspect_err(|cause| notes.push(format!("retained values are lost: {cause}")));
        let stored = stored.unwrap_or_default().only_persistent();
        let application = initialise(&loaded)?;
        disk.store.set_application(&loaded.bytes, &stored).map_err(not_stored).inspect_err(|_| application.retire())?;
        let keep = |last: Option<Retained>| last.map_or(stored, Retained::only_persistent);
        notes.extend(self.replace(&application, keep, &debuggers, &mut disk));
        Ok(notes)
    }

    pub(super) fn change_online(&self, image: Vec<u8>) -> Result<Notes, String> {
        let loaded = self.compile(image)?;
        let refused = |cause| format!("an online change is not possible, because {cause}; make a full download");
        let (debuggers, mut disk) = (lock(&self.commands), lock(&self.disk));
        let old = self.application().map_err(|_| refused("the controller has no application".into()))?;
        let mut change = OnlineChange::plan(&old.loaded.executable.image, &loaded.executable.image).map_err(refused)?;
        let mut notes = Notes::from_iter(list("set to their initial values", &std::mem::take(&mut change.afresh)));
        let new = old.successor(&loaded).map_err(|error| error.to_string())?;
        self.equip(&new, "an online change");
        notes.extend(arm(&new, &debuggers).err());
        let released = old.hand_over(&new, change).map_err(refused).inspect_err(|_| new.retire())?;
        notes.extend(list("no longer forced", &released));
        notes.extend(untuned(&old));
        lock(&self.present).application = Some(new);
        disk.saved = None;
        let stored = disk.store.retained().unwrap_or_default();
        disk.store.set_application(&loaded.bytes, &stored).map_err(|cause| {
            format!("the new code runs, but a restart will bring back the old, since it cannot be stored: {cause}")
        })?;
        self.save_retained(&mut disk);
        Ok(notes)
    }

    pub(super) fn reset(&self, kind: Reset) -> Result<(), String> {
        let (debuggers, mut disk) = (lock(&self.commands), lock(&self.disk));
        if kind == Reset::Origin {
            disk.store.remove_application().map_err(|cause| format!("the application cannot be removed: {cause}"))?;
            self.application()
                .inspect(|application| application.announce_reset())
                .map(|application| application.discard())
                .ok();
            let mut present = lock(&self.present);
            present.application = None;
            present.notices.clear();
            return Ok(());
        }
        let application = initialise(&self.application()?.loaded)?;
        self.application()?.announce_reset();
        let keep = |last: Option<Retained>| match (kind, last.unwrap_or_default()) {
            (Reset::Warm, retained) => retained,
            (_, retained) => retained.only_persistent(),
        };
        let notes = self.replace(&application, keep, &debuggers, &mut disk);
        self.notify(Topic::Boot, (!notes.is_empty()).then(|| notes.join("; ")));
        Ok(())
    }

    pub(super) fn backup(&self) -> Result<Vec<u8>, String> {
        let disk = lock(&self.disk);
        let application = self.application()?;
        let retained = match application.capture_retained()? {
            Some(bytes) => application.loaded.retention.describe(&bytes),
            None => disk.store.retained().map_err(|cause| format!("the retained values cannot be read: {cause}"))?,
        };
        sealed::seal(BACKUP_TAG, &Backup { image: application.loaded.bytes.clone(), retained })
    }

    pub(super) fn restore(&self, backup: &[u8]) -> Result<Notes, String> {
        let Backup { image, retained } =
            sealed::open(BACKUP_TAG, backup).map_err(|cause| format!("this is not a usable backup: {cause}"))?;
        let loaded = self.compile(image)?;
        let (debuggers, mut disk) = (lock(&self.commands), lock(&self.disk));
        let application = initialise(&loaded)?;
        disk.store
            .set_application(&loaded.bytes, &retained)
            .map_err(not_stored)
            .inspect_err(|_| application.retire())?;
        Ok(self.replace(&application, |_| retained, &debuggers, &mut disk))
    }

    fn compile(&self, image: Vec<u8>) -> Result<Arc<Loaded>, String> {
        Loaded::new(image, self.settings.real_time).map_err(|error| error.to_string())
    }

    /// Ends the present application and puts a fresh one in its place. `keep` is given the retained values that the
    /// old one ends with, and says which the new one starts with.
    fn replace(
        &self,
        new: &Arc<Application>,
        keep: impl FnOnce(Option<Retained>) -> Retained,
        debuggers: &Debuggers,
        disk: &mut Disk,
    ) -> Notes {
        let old = self.application().ok();
        let (last, failed_exit) = old.as_ref().map(|old| old.discard()).unzip();
        let mut notes = Notes::from_iter(failed_exit.flatten().map(|exception| format!("FB_Exit failed: {exception}")));
        notes.extend(old.as_deref().and_then(untuned));
        let lost = new.inherit(&keep(last), old.as_deref());
        notes.extend(list("retained values dropped, as no variable has their name and type", &lost));
        let is_reset = old.as_ref().is_some_and(|old| Arc::ptr_eq(&old.loaded, &new.loaded));
        self.equip(new, if is_reset { "a reset" } else { "a download" });
        notes.extend(arm(new, debuggers).err());
        let mut present = lock(&self.present);
        present.application = Some(new.clone());
        present.notices.clear();
        if self.settings.switch_overrides && present.switch == Switch::Run {
            notes.extend(new.start().err());
        }
        drop(present);
        disk.saved = None;
        self.save_retained(disk);
        notes
    }
}

fn initialise(loaded: &Arc<Loaded>) -> Result<Arc<Application>, String> {
    Application::new(loaded, Instant::now()).map_err(|error| error.to_string())
}

/// A note of the parameters that were changed online in an application that has ended.
fn untuned(old: &Application) -> Option<String> {
    let parameters: Vec<_> = old.status().tuned.iter().map(|it| format!("{} {}", it.object, it.key)).collect();
    list("the online changes of these parameters have ended", &parameters)
}

fn not_stored(cause: StoreError) -> String {
    format!("nothing was changed, because the boot application cannot be stored: {cause}")
}

/// A note that names some variables, if there are any.
fn list(what: &str, paths: &[String]) -> Option<String> {
    let (named, others) = paths.split_at(paths.len().min(MOST_NAMED));
    let others = if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
    (!named.is_empty()).then(|| format!("{what}: {}{others}", named.join(", ")))
}
