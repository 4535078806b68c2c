//! Online changes: comparing beforehand, making them, going back, and the boot application that they may leave behind.

use std::sync::Arc;

use ferrule_image::Image;
use ferrule_runtime_link::{Comparison, Effect, Paths, Preview, State};
use ferrule_translation::{phrase, tr};

use super::debugging::arm;
use super::loading::{Notes, untuned};
use super::{Controller, Debuggers, Disk, Topic, lock};
use crate::application::Loaded;
use crate::carry_over::{Retained, RetainedVariables, differences};

const EMPTY: &str = phrase!("the controller has no application");

impl Controller {
    pub(super) fn compare(&self, bytes: Vec<u8>) -> Result<Comparison, String> {
        let compiled = self.may_change().and_then(|()| self.compile(bytes.clone()));
        let read =
            compiled.is_err().then(|| Image::from_bytes(&bytes)).transpose().map_err(|error| error.to_string())?;
        let image = compiled.as_ref().map(|new| &new.executable.image).ok().or(read.as_ref()).ok_or(EMPTY)?;
        let loaded = self.application().ok().map(|application| application.loaded.clone());
        let other = loaded.filter(|loaded| loaded.bytes != bytes);
        let differences = other.map_or(Vec::new(), |loaded| differences(&loaded.executable.image, image));
        let persistent = self.latest_retained(&lock(&self.disk)).unwrap_or_default().only_persistent();
        let lost_by_download = RetainedVariables::of(&image.program).without(&persistent).paths().collect();
        Ok(Comparison { differences, online_change: compiled.and_then(|new| self.preview(new)), lost_by_download })
    }

    fn may_change(&self) -> Result<(), String> {
        self.mode().permit(Effect::Alters)?;
        self.application().map(drop).map_err(|_| EMPTY.into())
    }

    fn preview(&self, loaded: Arc<Loaded>) -> Result<Preview, String> {
        *lock(&self.compared) = Some(loaded.clone());
        let _commands = lock(&self.commands);
        let old = self.application().map_err(|_| EMPTY)?;
        let (succession, preview) = old.prepare_succession(&loaded)?;
        let rehearsed = old.rehearse(&succession);
        succession.successor.retire();
        rehearsed.map(|()| preview)
    }

    pub(super) fn change_online(&self, image: Vec<u8>, updates_boot: bool) -> Result<Notes, String> {
        let loaded = self.compile(image)?;
        let refused = |cause| tr!("an online change is not possible, because {cause}; make a full download");
        self.swap(&loaded, Direction::Forward { updates_boot }, &lock(&self.commands), refused)
    }

    /// The boot application goes back too, if the online change had replaced it.
    pub(super) fn go_back(&self) -> Result<Notes, String> {
        let debuggers = &lock(&self.commands);
        let previous = lock(&self.present).previous.clone();
        let previous = previous
            .ok_or(tr!("there has been no online change to go back from, since the last download or restart"))?;
        let has_failed = self.status().state == State::Exception;
        self.swap(&previous, Direction::Back, debuggers, |cause| match has_failed {
            true => tr!("going back is not possible, because {cause}; make a warm reset first"),
            false => tr!("going back is not possible, because {cause}"),
        })
    }

    pub(super) fn create_boot_application(&self) -> Result<(), String> {
        let (_commands, mut disk) = (lock(&self.commands), lock(&self.disk));
        let loaded = self.application()?.loaded.clone();
        self.store_as_boot(&loaded, &mut disk).map_err(|cause| tr!("the boot application stays as it was: {cause}"))
    }

    fn swap(
        &self,
        loaded: &Arc<Loaded>,
        direction: Direction,
        debuggers: &Debuggers,
        refused: impl Fn(String) -> String,
    ) -> Result<Notes, String> {
        let old = self.application().map_err(|_| refused(EMPTY.into()))?;
        let (succession, mut preview) = old.prepare_succession(loaded).map_err(&refused)?;
        let (new, mut notes) = (succession.successor.clone(), Notes::new());
        let updates_boot = match direction {
            Direction::Forward { updates_boot } => updates_boot,
            Direction::Back => {
                let revived = lock(&self.disk).left_over.held_by(&[&loaded.retention]);
                new.inherit(&revived, None);
                notes.extend(take_out(&mut preview.afresh, &revived).note(tr!("retained values brought back")));
                !self.status().boot_differs
            }
        };
        notes.extend(preview.lists().filter_map(|(what, paths)| paths.note(what)));
        notes.extend(arm(&new, debuggers).err());
        self.equip(&new, phrase!("an online change"));

        // Taken only now, since retained values must go on being stored while a large application is prepared.
        let disk = &mut *lock(&self.disk);
        old.hand_over(&succession).map_err(&refused).inspect_err(|_| new.retire())?;

        notes.extend(untuned(&old));
        let mut present = lock(&self.present);
        present.application = Some(new);
        match direction {
            Direction::Back => present.previous = None,
            _ if old.loaded.summary.fingerprint == loaded.summary.fingerprint => {}
            _ => present.previous = Some(old.loaded.clone()),
        }
        let others: Vec<_> = present.previous.iter().chain(&present.boot).cloned().collect();
        drop(present);
        let mut values = std::mem::take(&mut disk.left_over);
        values.extend(
            old.capture_retained().ok().flatten().map(|it| old.loaded.retention.describe(&it)).unwrap_or_default(),
        );
        let holders: Vec<_> = others.iter().map(|other| &other.retention).collect();
        (disk.left_over, disk.saved) = (loaded.retention.without(&values).held_by(&holders), None);
        if updates_boot {
            self.store_as_boot(loaded, disk).map_err(|cause| {
                tr!("the new code runs, but a restart will bring back the old, since it cannot be stored: {cause}")
            })?;
        }
        self.save_retained(disk).map_err(|cause| tr!("the new code runs, but {cause}"))?;
        Ok(notes)
    }

    /// Stores the present application with its values in one transaction.
    fn store_as_boot(&self, loaded: &Arc<Loaded>, disk: &mut Disk) -> Result<(), String> {
        let mut retained = self.latest_retained(disk)?;
        retained.follows_loss = disk.follows_loss;
        disk.store.set_application(&loaded.bytes, &retained).map_err(|cause| cause.to_string())?;
        self.machine_code.store();
        // The old one is freed only after the lock.
        let _old = lock(&self.present).boot.replace(loaded.clone());
        self.notify(Topic::Boot, None);
        Ok(())
    }
}

#[derive(Clone, Copy)]
enum Direction {
    Forward { updates_boot: bool },
    Back,
}

/// Moves the paths that have a value out of a list.
fn take_out(list: &mut Paths, values: &Retained) -> Paths {
    let paths: std::collections::HashSet<_> = values.paths().collect();
    let taken: Paths = list.first.extract_if(.., |path| paths.contains(path)).collect();
    list.count -= taken.count;
    taken
}
