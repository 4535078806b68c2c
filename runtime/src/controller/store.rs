//! What a controller keeps across restarts, in one SQLite database. Each change is one transaction.

use std::fs::{self, File, TryLockError};
use std::path::Path;

use ferrule_runtime_link::{Identity, Switch};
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
const APPLICATION: &str = "application";
const RETAINED: &str = "retained";
const RETAINED_TAG: Tag = *b"FERRULER";

pub struct Store {
    database: Connection,
    /// Keeps a second controller out of the folder.
    _lock: Option<File>,
}

/// Each message holds its cause, which is therefore not given again as a source.
#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("{DATABASE}: {0}")]
    Database(rusqlite::Error),
    #[error("{DATABASE} is damaged ({0}); put a copy of it back, or move it away to start with an empty controller")]
    Damaged(rusqlite::Error),
    #[error(transparent)]
    File(#[from] std::io::Error),
    #[error("it is a file")]
    NotAFolder,
    #[error("another controller is running in it")]
    InUse,
    #[error("a newer release of Ferrule has used it")]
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
        let store = match folder {
            None => Self { database: Connection::open_in_memory()?, _lock: None },
            Some(folder) if folder.is_file() => return Err(StoreError::NotAFolder),
            Some(folder) => {
                fs::create_dir_all(folder)?;
                let lock = private_file(&folder.join(LOCK))?;
                lock.try_lock().map_err(|error| match error {
                    TryLockError::WouldBlock => StoreError::InUse,
                    TryLockError::Error(error) => error.into(),
                })?;
                private_file(&folder.join(DATABASE))?;
                Self { database: Connection::open(folder.join(DATABASE))?, _lock: Some(lock) }
            }
        };
        match store.database.pragma_query_value(None, "user_version", |row| row.get::<_, u32>(0))? {
            0 => store.database.execute_batch(SCHEMA)?,
            FORMAT => {}
            _ => return Err(StoreError::Newer),
        }
        Ok(store)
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

    /// The image of the boot application.
    pub fn application(&self) -> Result<Option<Vec<u8>>> {
        self.get(APPLICATION)
    }

    /// Replaces the boot application and its retained values together.
    pub fn set_application(&mut self, image: &[u8], retained: &Retained) -> Result<()> {
        let retained = sealed::seal(RETAINED_TAG, retained).map_err(StoreError::Content)?;
        self.set(&[(APPLICATION, Some(image)), (RETAINED, Some(&retained))])
    }

    pub fn remove_application(&mut self) -> Result<()> {
        self.set(&[(APPLICATION, None), (RETAINED, None)])
    }

    pub fn retained(&self) -> Result<Retained> {
        let Some(bytes) = self.get(RETAINED)? else { return Ok(Retained::default()) };
        sealed::open(RETAINED_TAG, &bytes).map_err(StoreError::Content)
    }

    pub fn set_retained(&mut self, retained: &Retained) -> Result<()> {
        self.set(&[(RETAINED, Some(&sealed::seal(RETAINED_TAG, retained).map_err(StoreError::Content)?))])
    }

    fn get(&self, name: &str) -> Result<Option<Vec<u8>>> {
        Ok(self.database.query_row("SELECT value FROM items WHERE name = ?1", [name], |row| row.get(0)).optional()?)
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

/// Opens a file. A new one is for its owner alone, since the store holds a private key.
pub fn private_file(path: &Path) -> std::io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.create(true).append(true).open(path)
}
