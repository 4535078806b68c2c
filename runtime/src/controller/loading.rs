//! Replacing the application: boot, download, resets and restoring a backup.
//!
//! All that can fail comes first, so that a refusal leaves the old application running and stored.

use std::sync::Arc;
use std::time::Instant;

use ferrule_runtime_link::{LogLevel, Paths, Reset, State, Switch};
use ferrule_translation::{phrase, tr};
use serde::{Deserialize, Serialize};

use super::debugging::arm;
use super::sealed::{self, Tag};
use super::store::StoreError;
use super::{Controller, Debuggers, Disk, Topic, lock};
use crate::application::{Application, Loaded};
use crate::carry_over::Retained;

const BACKUP_TAG: Tag = *b"FERRULEB";
const EARLIER_LOSS: &str = phrase!("the store was damaged, and only what was written since has been kept");

/// What the engineer should know of a change that was made.
pub type Notes = Vec<String>;

#[derive(Serialize, Deserialize)]
struct Backup {
    #[serde(with = "serde_bytes")]
    image: Vec<u8>,
    retained: Retained,
}

impl Controller {
    /// `keeps_running` starts it even at STOP, unless the switch overrides that.
    pub(super) fn boot(&self, keeps_running: bool) -> Result<(), String> {
        let disk = &mut *lock(&self.disk);
        let image = disk.store.application().map_err(|cause| cause.to_string());
        let application = image.and_then(|image| image.map(|image| initialise(&self.compile(image)?)).transpose());
        let application = application.inspect_err(|_| disk.store.mark_damaged());
        let unusable = |cause| tr!("the boot application was not loaded; download it again: {cause}");
        let Some(application) = application.map_err(unusable)? else { return Ok(()) };
        self.equip(&application, phrase!("a restart"));
        let retained = disk.store.retained();
        let dropped = application.inherit(retained.as_ref().unwrap_or(&Retained::default()), None);
        // So that what is stored stays until a value changes.
        disk.saved = application.capture_retained()?;
        let mut present = lock(&self.present);
        (present.application, present.boot) = (Some(application.clone()), Some(application.loaded.clone()));
        let starts = present.switch == Switch::Run || keeps_running && !self.settings.switch_overrides;
        drop(present);
        let loss = match retained {
            Ok(retained) => retained.follows_loss.then(|| EARLIER_LOSS.into()),
            Err(cause) => {
                disk.store.mark_damaged();
                Some(tr!("their stored record cannot be used: {cause}"))
            }
        };
        if let Some(cause) = loss {
            disk.follows_loss = true;
            let lost =
                tr!("the application was not started, as its retained values are lost and show their initial values");
            self.notify(Topic::Retained, Some(format!("{lost}: {cause}")));
            return Ok(());
        }
        let what = tr!(
            "retained values dropped at the restart, as the boot application has no variable of their name and type"
        );
        self.notify(Topic::Retained, Paths::from_iter(dropped).note(what));
        if starts {
            self.log.write(LogLevel::Info, tr!("start of the boot application"));
            application.start()?;
        }
        Ok(())
    }

    pub(super) fn download(&self, image: Vec<u8>) -> Result<Notes, String> {
        let loaded = self.compile(image)?;
        let debuggers = lock(&self.commands);
        let application = initialise(&loaded)?;
        let mut disk = lock(&self.disk);
        // After damage, the present application has only initial values.
        let is_damaged = disk.store.is_damaged();
        let latest = if is_damaged {
            disk.store.retained().map_err(|cause| cause.to_string())
        } else {
            self.latest_retained(&disk)
        };
        let loss = latest.as_ref().err().map(String::as_str).or(disk.follows_loss.then_some(EARLIER_LOSS));
        let mut notes = Notes::from_iter(loss.map(|cause| tr!("retained values are lost: {cause}")));
        let latest = latest.unwrap_or_default().only_persistent();
        let code_page = |loaded: &Loaded| loaded.executable.image.program.symbols.code_page;
        if self.application().is_ok_and(|old| code_page(&old.loaded) != code_page(&loaded)) {
            let texts: Paths = latest.held_by(&[&loaded.retention]).national_texts().collect();
            notes.extend(texts.note(tr!("these keep their bytes, which are other letters in the new code page")));
        }
        self.store_successor(&application, &latest, &mut disk)?;
        let keep = |last: Option<Retained>| last.filter(|_| !is_damaged).map_or(latest, Retained::only_persistent);
        notes.extend(self.replace(&application, keep, &debuggers, &mut disk)?);
        Ok(notes)
    }

    pub(super) fn reset(&self, kind: Reset) -> Result<(), String> {
        let debuggers = lock(&self.commands);
        if kind == Reset::Origin {
            let mut disk = lock(&self.disk);
            disk.store.remove_application().map_err(|cause| tr!("the application cannot be removed: {cause}"))?;
            self.machine_code.remove();
            self.application()
                .inspect(|application| application.announce_reset())
                .map(|application| application.discard())
                .ok();
            (disk.left_over, disk.follows_loss) = (Retained::default(), false);
            let mut present = lock(&self.present);
            (present.application, present.boot, present.previous) = (None, None, None);
            present.notices.clear();
            return Ok(());
        }
        let application = initialise(&self.application()?.loaded)?;
        self.application()?.announce_reset();
        let mut disk = lock(&self.disk);
        let kept = |retained: Retained| if kind == Reset::Warm { retained } else { retained.only_persistent() };
        disk.left_over = kept(std::mem::take(&mut disk.left_over));
        let notes = self.replace(&application, |last| kept(last.unwrap_or_default()), &debuggers, &mut disk)?;
        self.notify(Topic::Boot, (!notes.is_empty()).then(|| notes.join("; ")));
        Ok(())
    }

    pub(super) fn backup(&self) -> Result<Vec<u8>, String> {
        let disk = lock(&self.disk);
        let image = self.application()?.loaded.bytes.clone();
        sealed::seal(BACKUP_TAG, &Backup { image, retained: self.retained_for_a_file(&disk)? })
    }

    pub(super) fn restore(&self, backup: &[u8]) -> Result<Notes, String> {
        let Backup { image, retained } =
            sealed::open(BACKUP_TAG, backup).map_err(|cause| tr!("this is not a usable backup: {cause}"))?;
        let loaded = self.compile(image)?;
        let debuggers = lock(&self.commands);
        let application = initialise(&loaded)?;
        let mut disk = lock(&self.disk);
        self.store_successor(&application, &retained, &mut disk)?;
        self.replace(&application, |_| retained, &debuggers, &mut disk)
    }

    pub(super) fn compile(&self, image: Vec<u8>) -> Result<Arc<Loaded>, String> {
        let compared = lock(&self.compared).take().filter(|loaded| loaded.bytes == image);
        compared.map_or_else(
            || {
                Loaded::new(image, &self.machine_code.cache, self.settings.real_time, self.log.clone())
                    .map_err(|error| error.to_string())
            },
            Ok,
        )
    }

    /// Makes an application the boot application, with its values, while the old one still runs. From here on a kill
    /// leads to the new one. The disk stays locked until that is in place, so the old one's values never follow.
    fn store_successor(&self, new: &Application, retained: &Retained, disk: &mut Disk) -> Result<(), String> {
        let stored = disk.store.set_application(&new.loaded.bytes, &retained.held_by(&[&new.loaded.retention]));
        stored.inspect_err(|_| new.retire()).map_err(not_stored)?;
        self.machine_code.store();
        disk.left_over = Retained::default();
        let mut present = lock(&self.present);
        (present.boot, present.previous) = (Some(new.loaded.clone()), None);
        Ok(())
    }

    /// Ends the present application and puts a fresh one in its place. `keep` is given the retained values that the
    /// old one ends with, and says which the new one starts with.
    fn replace(
        &self,
        new: &Arc<Application>,
        keep: impl FnOnce(Option<Retained>) -> Retained,
        debuggers: &Debuggers,
        disk: &mut Disk,
    ) -> Result<Notes, String> {
        let old = self.application().ok();
        let (last, failed_exit) = old.as_ref().map(|old| old.discard()).unzip();
        let mut notes = Notes::from_iter(failed_exit.flatten().map(|exception| tr!("FB_Exit failed: {exception}")));
        notes.extend(old.as_deref().and_then(untuned));
        let lost = Paths::from_iter(new.inherit(&keep(last), old.as_deref()));
        notes.extend(lost.note(tr!("retained values dropped, as no variable has their name and type")));
        let is_reset = old.as_ref().is_some_and(|old| Arc::ptr_eq(&old.loaded, &new.loaded));
        self.equip(new, if is_reset { phrase!("a reset") } else { phrase!("a download") });
        notes.extend(arm(new, debuggers).err());
        let mut present = lock(&self.present);
        present.application = Some(new.clone());
        present.notices.clear();
        let starts = self.settings.switch_overrides && present.switch == Switch::Run;
        drop(present);
        (disk.saved, disk.follows_loss) = (None, false);
        let stored = self.save_retained(disk);
        if starts {
            notes.extend(new.start().err());
        }
        let is_stopped = new.status().state == State::Stop;
        stored.map(|()| notes).map_err(|cause| match is_stopped {
            true => tr!("the application is initialised and is stopped, but {cause}"),
            false => tr!("the application is initialised and has started, but {cause}"),
        })
    }
}

fn initialise(loaded: &Arc<Loaded>) -> Result<Arc<Application>, String> {
    Application::new(loaded, Instant::now()).map_err(|error| error.to_string())
}

/// A note of the parameters that were changed online in an application that has ended.
pub fn untuned(old: &Application) -> Option<String> {
    let parameters: Paths = old.status().tuned.iter().map(|it| format!("{} {}", it.object, it.key)).collect();
    parameters.note(tr!("the online changes of these parameters have ended"))
}

fn not_stored(cause: StoreError) -> String {
    tr!("nothing was changed, because the boot application cannot be stored: {cause}")
}
