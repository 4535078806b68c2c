//! What a controller keeps across restarts, in one SQLite database. Each change is one transaction.

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};

use ferrule_runtime_link::{Identity, Mode, Switch};
use ferrule_translation::tr;
use rusqlite::{Connection, ErrorCode, OptionalExtension, params};

use super::sealed::{self, Tag};
use crate::carry_over::Retained;

const DATABASE: &str = "controller.db";
const LOCK: &str = "controller.lock";
const FORMAT: u32 = 1;
const SCHEMA: &str = "
    BEGIN;
    CREATE TABLE items (name TEXT PRIMARY KEY, value BLOB NOT NULL);
    CREATE TABLE users (name TEXT PRIMARY KEY, role TEXT NOT NULL, password_hash TEXT NOT NULL);
    PRAGMA user_version = 1;
    COMMIT;";

const CERTIFICATE: &str = "certificate";
const KEY: &str = "key";
const SWITCH: &str = "switch";
const MODE: &str = "mode";
/// Present if the mode keeps the application running across a restart.
const KEEPS_RUNNING: &str = "keeps running";
const APPLICATION: &str = "application";
const RETAINED: &str = "retained";
const RETAINED_TAG: Tag = *b"FERRULER";

pub struct Store {
    database: Connection,
    /// Keeps a second controller out of the folder.
    _lock: Option<File>,
    folder: Option<PathBuf>,
    /// Whether the boot application or the retained values cannot be read, and have not been replaced.
    is_damaged: bool,
    /// Whether a copy of that damage has been made.
    is_copied: bool,
}

/// Each message holds its cause, which is therefore not given again as a source.
#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("{DATABASE}: {0}")]
    Database(rusqlite::Error),
    #[error("{}", tr!("{DATABASE} is damaged ({0}); put a copy of it back, or move it away to start with an empty controller", _0))]
    Damaged(rusqlite::Error),
    #[error("{}", tr!("{DATABASE} has been emptied; put a copy of it back, or remove it to start with an empty controller"))]
    Emptied,
    #[error("{}", tr!("the damaged {DATABASE} is not written over, since no copy of it can be kept: {0}", _0))]
    NotKept(std::io::Error),
    #[error(transparent)]
    File(#[from] std::io::Error),
    #[error("{}", tr!("it is a file"))]
    NotAFolder,
    #[error("{}", tr!("another controller is running in it"))]
    InUse,
    #[error("{}", tr!("a newer release of Ferrule has used it"))]
    Newer,
    #[error("{0}")]
    Content(String),
}

impl From<rusqlite::Error> for StoreError {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => Self::Damaged(error),
            _ => Self::Database(error),
        }
    }
}

type Result<T> = std::result::Result<T, StoreError>;

impl Store {
    /// Opens the store in a folder, making both if need be. Without a folder, nothing outlasts the process.
    pub fn open(folder: Option<&Path>) -> Result<Self> {
        let (database, lock) = match folder {
            None => (Connection::open_in_memory()?, None),
            Some(folder) if folder.is_file() => return Err(StoreError::NotAFolder),
            Some(folder) => {
                fs::create_dir_all(folder)?;
                let lock = private_file(&folder.join(LOCK))?;
                lock.try_lock().map_err(|error| match error {
                    TryLockError::WouldBlock => StoreError::InUse,
                    TryLockError::Error(error) => error.into(),
                })?;
                if !folder.join(DATABASE).exists() {
                    File::create(folder.join(LOCK))?;
                }
                private_file(&folder.join(DATABASE))?;
                (Connection::open(folder.join(DATABASE))?, Some(lock))
            }
        };
        // SQLite takes a file that has lost all its bytes for a new database, so the lock tells that it was not.
        let was_used = lock.as_ref().map(File::metadata).transpose()?.is_some_and(|lock| lock.len() > 0);
        match database.pragma_query_value(None, "user_version", |row| row.get::<_, u32>(0))? {
            0 if was_used => return Err(StoreError::Emptied),
            0 => database.execute_batch(SCHEMA)?,
            FORMAT => {}
            _ => return Err(StoreError::Newer),
        }
        if let Some(mut lock) = lock.as_ref().filter(|_| !was_used) {
            // A full disk must not keep the application from starting.
            lock.write_all(b"used\n").ok();
        }
        Ok(Self { database, _lock: lock, folder: folder.map(Path::to_owned), is_damaged: false, is_copied: false })
    }

    /// From now on, the application and its values are replaced only once a copy of the database has been kept.
    pub fn mark_damaged(&mut self) {
        self.is_damaged = true;
    }

    pub fn is_damaged(&self) -> bool {
        self.is_damaged
    }

    /// The certificate and its key, which are made the first time.
    pub fn identity(&mut self) -> Result<Identity> {
        if let (Some(certificate), Some(key)) = (self.get(CERTIFICATE)?, self.get(KEY)?) {
            return Ok(Identity { certificate, key });
        }
        let identity = Identity::generate()?;
        self.set(&[(CERTIFICATE, Some(&identity.certificate)), (KEY, Some(&identity.key))])?;
        Ok(identity)
    }

    /// Each user's name and password hash.
    pub fn users(&self) -> Result<Vec<(String, String)>> {
        let mut query = self.database.prepare("SELECT name, password_hash FROM users")?;
        Ok(query.query_map([], |row| Ok((row.get(0)?, row.get(1)?)))?.collect::<rusqlite::Result<_>>()?)
    }

    pub fn add_administrator(&mut self, name: &str, password_hash: &str) -> Result<()> {
        self.database.execute("INSERT INTO users VALUES (?1, 'administrator', ?2)", [name, password_hash])?;
        Ok(())
    }

    pub fn switch(&self) -> Result<Switch> {
        let stopped = self.get(SWITCH)?.is_some_and(|position| position == Switch::Stop.name().as_bytes());
        Ok(if stopped { Switch::Stop } else { Switch::Run })
    }

    pub fn set_switch(&mut self, switch: Switch) -> Result<()> {
        self.set(&[(SWITCH, Some(switch.name().as_bytes()))])
    }

    /// The mode, and whether it keeps the application running. One that cannot be made out guards as Locked does.
    pub fn mode(&self) -> Result<(Mode, bool)> {
        let Some(name) = self.get(MODE)? else { return Ok((Mode::Debug, false)) };
        let mode = [Mode::Debug, Mode::Operational].into_iter().find(|mode| mode.name().as_bytes() == name);
        Ok((mode.unwrap_or(Mode::Locked), self.get(KEEPS_RUNNING)?.is_some()))
    }

    pub fn set_mode(&mut self, mode: Mode, keeps_running: bool) -> Result<()> {
        self.set(&[(MODE, Some(mode.name().as_bytes())), (KEEPS_RUNNING, keeps_running.then_some(b"yes"))])
    }

    /// The image of the boot application.
    pub fn application(&self) -> Result<Option<Vec<u8>>> {
        self.get(APPLICATION)
    }

    /// Replaces the boot application and its retained values together.
    pub fn set_application(&mut self, image: &[u8], retained: &Retained) -> Result<()> {
        let retained = sealed::seal(RETAINED_TAG, retained).map_err(StoreError::Content)?;
        self.replace(&[(APPLICATION, Some(image)), (RETAINED, Some(&retained))])
    }

    pub fn remove_application(&mut self) -> Result<()> {
        self.replace(&[(APPLICATION, None), (RETAINED, None)])
    }

    pub fn retained(&self) -> Result<Retained> {
        match self.get(RETAINED)? {
            Some(bytes) => sealed::open(RETAINED_TAG, &bytes).map_err(StoreError::Content),
            None if self.application()?.is_some() => Err(StoreError::Content(tr!("it is missing").into())),
            None => Ok(Retained::default()),
        }
    }

    pub fn set_retained(&mut self, retained: &Retained) -> Result<()> {
        self.replace(&[(RETAINED, Some(&sealed::seal(RETAINED_TAG, retained).map_err(StoreError::Content)?))])
    }

    fn get(&self, name: &str) -> Result<Option<Vec<u8>>> {
        Ok(self.database.query_row("SELECT value FROM items WHERE name = ?1", [name], |row| row.get(0)).optional()?)
    }

    /// Sets items that may be damaged.
    fn replace(&mut self, items: &[(&str, Option<&[u8]>)]) -> Result<()> {
        if let Some(folder) = self.folder.as_ref().filter(|_| self.is_damaged && !self.is_copied) {
            keep_copy(folder).map_err(StoreError::NotKept)?;
            self.is_copied = true;
        }
        self.set(items).inspect(|()| self.is_damaged = false)
    }

    fn set(&mut self, items: &[(&str, Option<&[u8]>)]) -> Result<()> {
        let transaction = self.database.transaction()?;
        for (name, value) in items {
            match value {
                Some(value) => transaction.execute("REPLACE INTO items VALUES (?1, ?2)", params![name, value])?,
                None => transaction.execute("DELETE FROM items WHERE name = ?1", [name])?,
            };
        }
        Ok(transaction.commit()?)
    }
}

/// Copies the database to the first free name of the form `controller.damaged-1.db`.
fn keep_copy(folder: &Path) -> std::io::Result<()> {
    let mut names = (1..u32::MAX).map(|number| folder.join(format!("controller.damaged-{number}.db")));
    let path = names.find(|path| !path.exists()).unwrap_or_default();
    let mut copy = private_file(&path)?;
    let copied =
        fs::read(folder.join(DATABASE)).and_then(|bytes| copy.write_all(&bytes)).and_then(|()| copy.sync_all());
    copied.inspect_err(|_| drop(fs::remove_file(&path)))
}

/// Opens a file. A new one is for its owner alone, since the store holds a private key.
pub fn private_file(path: &Path) -> std::io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.create(true).append(true).open(path)
}
