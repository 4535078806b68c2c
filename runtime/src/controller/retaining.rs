//! Retained values on the disk, and on their way to and from a user's file.

use ferrule_runtime_link::{Paths, SavedValue, State};
use ferrule_translation::tr;

use super::loading::Notes;
use super::{Controller, Disk, Topic, lock};
use crate::carry_over::Retained;

impl Controller {
    /// Stores the retained values of the last finished scan, if they have changed.
    pub(super) fn save_retained(&self, disk: &mut Disk) -> Result<(), String> {
        let has_none = disk.saved.as_ref().is_some_and(Vec::is_empty);
        let (false, Ok(application)) = (has_none, self.application()) else { return Ok(()) };
        let Ok(Some(bytes)) = application.capture_retained() else { return Ok(()) };
        if disk.saved.as_ref() == Some(&bytes) {
            return Ok(());
        }
        let mut retained = application.loaded.retention.describe(&bytes);
        retained.follows_loss = disk.follows_loss;
        let boot = lock(&self.present).boot.clone();
        boot.iter().for_each(|boot| retained.extend(disk.left_over.held_by(&[&boot.retention])));
        let stored = disk.store.set_retained(&retained);
        let stored = stored.map_err(|cause| tr!("retained values cannot be stored: {cause}"));
        disk.saved = stored.is_ok().then_some(bytes);
        self.notify(Topic::Saving, stored.clone().err());
        stored
    }

    /// Whoever starts an application whose values were lost has chosen to go on without them.
    pub(super) fn accept_loss(&self) {
        let mut disk = lock(&self.disk);
        if std::mem::take(&mut disk.follows_loss) {
            disk.saved = None;
        }
    }

    /// The values of the last finished scan, or else the stored ones.
    pub(super) fn latest_retained(&self, disk: &Disk) -> Result<Retained, String> {
        match self.application().ok().and_then(|loaded| Some((loaded.capture_retained().ok()??, loaded))) {
            Some((bytes, application)) => Ok(application.loaded.retention.describe(&bytes)),
            None => disk.store.retained().map_err(|cause| tr!("the retained values cannot be read: {cause}")),
        }
    }

    /// Refuses to pass initial values off as the ones that a damaged store has lost.
    pub(super) fn retained_for_a_file(&self, disk: &Disk) -> Result<Retained, String> {
        if disk.store.is_damaged() || disk.follows_loss {
            return Err(tr!("the retained values were lost with a damaged store; restore them, or reset").into());
        }
        self.latest_retained(disk)
    }

    pub(super) fn export_retained(&self) -> Result<Vec<SavedValue>, String> {
        let disk = lock(&self.disk);
        let loaded = self.application()?.loaded.clone();
        let retained = self.retained_for_a_file(&disk)?;
        drop(disk);
        Ok(loaded.retention.spell(&loaded.executable.image.program.symbols, &retained))
    }

    pub(super) fn import_retained(&self, values: &[SavedValue]) -> Result<Notes, String> {
        let _commands = lock(&self.commands);
        let application = self.application()?;
        if application.status().state != State::Stop {
            return Err(
                tr!("retained values are restored only while the application is stopped; stop or reset it").into()
            );
        }
        let (retention, symbols) =
            (&application.loaded.retention, &application.loaded.executable.image.program.symbols);
        let (retained, passed_over) = retention.parse(symbols, values)?;
        let skipped =
            Paths::from_iter(passed_over).note(tr!("not restored, as no retained variable has their name and type"));
        if retained.is_empty() {
            return Err(skipped.unwrap_or(tr!("it holds no values").into()));
        }
        let mut notes = vec![tr!("restored {} of the file's {} values", retained.len(), values.len())];
        notes.extend(skipped);
        notes
            .extend(Paths::from_iter(retention.lacking(&retained)).note(tr!("not in the file, and left as they were")));
        let mut disk = lock(&self.disk);
        application.inherit(&retained, None);
        (disk.saved, disk.follows_loss) = (None, false);
        self.save_retained(&mut disk).map_err(|cause| tr!("the variables have the values, but {cause}"))?;
        self.notify(Topic::Retained, None);
        Ok(notes)
    }
}
