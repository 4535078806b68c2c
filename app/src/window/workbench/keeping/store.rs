//! A project's local history and recovery copies: one SQLite file in the user's data folder, with each text stored once.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use ferrule_project_format::Snapshot;
use ferrule_project_format::text::TextFile;
use ferrule_translation::tr;
use rusqlite::{Connection, ErrorCode, OptionalExtension, Row, TransactionBehavior, params};

use super::entry::{Entry, Kept, Occasion};
use crate::window::paths;

const FORMAT: u32 = 1;
const FILE: &str = "history.sqlite";
/// For another window to finish its writing.
const PATIENCE: Duration = Duration::from_secs(10);

/// A recovery copy has the `window` that writes it, and for each file the `base` that was on the disk.
const TABLES: &str = "
    CREATE TABLE texts (id INTEGER PRIMARY KEY, hash BLOB NOT NULL UNIQUE, bytes BLOB NOT NULL);
    CREATE TABLE states (
        id INTEGER PRIMARY KEY AUTOINCREMENT, time INTEGER NOT NULL, occasion TEXT NOT NULL, window TEXT,
        changed TEXT NOT NULL);
    CREATE TABLE files (
        state INTEGER NOT NULL, path TEXT NOT NULL, text INTEGER, base INTEGER, PRIMARY KEY (state, path)
    ) WITHOUT ROWID;
    CREATE INDEX files_by_text ON files (text);
    CREATE INDEX files_by_base ON files (base) WHERE base IS NOT NULL;";

/// The ids of texts, by path.
type Ids = BTreeMap<String, i64>;
type Hash = ring::digest::Digest;

pub struct Store {
    folder: PathBuf,
    /// Beyond either, the oldest states go.
    most_states: u32,
    most_bytes: u32,
    /// Of the texts that were last written. Most are the same the next time.
    hashes: HashMap<String, (TextFile, Hash)>,
    /// What the user must be told, once a damaged file has been put aside.
    pub damage: Option<String>,
}

impl Store {
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.into(), most_states: 500, most_bytes: 200 << 20, hashes: HashMap::new(), damage: None }
    }

    /// The latest first.
    pub fn entries(&mut self) -> Result<Vec<Entry>> {
        self.transact(|_, base| {
            let mut all = base.prepare("SELECT * FROM states ORDER BY id DESC")?;
            Ok(all.query_map([], entry)?.collect::<Result<_, _>>()?)
        })
    }

    /// Adds a state, unless it only repeats the latest.
    pub fn keep(&mut self, occasion: Occasion, files: &Snapshot) -> Result<()> {
        self.transact(|store, base| {
            let ids = store.put_texts(base, files)?;
            let latest = "SELECT * FROM states WHERE window IS NULL ORDER BY id DESC LIMIT 1";
            let latest = base.query_row(latest, [], entry).optional()?;
            let mut earlier = base.prepare("SELECT path, text FROM files WHERE state = ? AND text IS NOT NULL")?;
            let earlier = earlier.query_map([latest.as_ref().map(|it| it.id)], |row| Ok((row.get(0)?, row.get(1)?)))?;
            let earlier: Ids = earlier.collect::<Result<_, _>>()?;
            let was_on_disk = latest.is_some_and(|latest| latest.occasion.is_on_disk());
            if ids != earlier || occasion == Occasion::Saved && !was_on_disk {
                add_state(base, occasion, None, &changed(&earlier, &ids), [&ids, &Ids::new()])?;
                store.prune(base)?;
            }
            Ok(())
        })
    }

    /// Replaces a window's recovery copy. `saved` is what its edits were made on.
    pub fn copy(&mut self, window: &str, files: &Snapshot, saved: &Snapshot) -> Result<()> {
        self.transact(|store, base| {
            let (earlier, ids) = (store.put_texts(base, saved)?, store.put_texts(base, files)?);
            remove_states(base, "window = ?1", window)?;
            add_state(base, Occasion::Recovery, Some(window), &changed(&earlier, &ids), [&ids, &earlier])?;
            sweep(base)
        })
    }

    /// Removes a window's recovery copy.
    pub fn forget(&mut self, window: &str) -> Result<()> {
        self.transact(|_, base| remove_states(base, "window = ?1", window).and_then(|()| sweep(base)))
    }

    /// Makes a window's recovery copy a state like any other.
    pub fn retire(&mut self, window: &str, occasion: Occasion) -> Result<()> {
        let update = "UPDATE states SET window = NULL, occasion = ? WHERE window = ?";
        self.transact(|_, base| Ok(base.execute(update, [occasion.key(), window]).map(drop)?))
    }

    pub fn read(&mut self, id: i64) -> Result<Kept> {
        let found = self.transact(|_, base| {
            let Some(entry) = base.query_row("SELECT * FROM states WHERE id = ?", [id], entry).optional()? else {
                return Ok(None);
            };
            Ok(Some(Kept { entry, files: read_files(base, id, "text")?, saved: read_files(base, id, "base")? }))
        });
        found?.context(tr!("that state is no longer in the local history"))
    }

    /// Does the work whole or not at all. A file that turns out to be damaged is put aside, and a new one takes its place.
    fn transact<T>(&mut self, work: impl Fn(&mut Self, &Connection) -> Result<T>) -> Result<T> {
        let file = self.folder.join(FILE);
        let result = match self.attempt(&file, &work) {
            Err(cause) if is_damage(&cause) => self.put_aside(&file).and_then(|()| self.attempt(&file, &work)),
            result => result,
        };
        result.with_context(|| tr!("cannot use the local history in {}", paths::shown(&file)))
    }

    /// The file is opened each time, since another window may have put it aside.
    fn attempt<T>(&mut self, file: &Path, work: impl Fn(&mut Self, &Connection) -> Result<T>) -> Result<T> {
        fs::create_dir_all(&self.folder)?;
        let mut connection = Connection::open(file)?;
        connection.busy_timeout(PATIENCE)?;
        let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        let format: u32 = transaction.pragma_query_value(None, "user_version", |row| row.get(0))?;
        ensure!(format <= FORMAT, tr!("it has format {format}, which needs a newer Ferrule"));
        if format == 0 {
            transaction.execute_batch(TABLES)?;
            transaction.pragma_update(None, "user_version", FORMAT)?;
        }
        let outcome = work(self, &transaction)?;
        transaction.commit()?;
        Ok(outcome)
    }

    fn put_aside(&mut self, file: &Path) -> Result<()> {
        let aside = paths::unused(&self.folder, "history.sqlite.damaged");
        fs::rename(file, &aside)?;
        let aside = paths::shown(&aside);
        self.damage = Some(tr!("The local history was damaged, and starts anew. The old file is kept as {aside}."));
        Ok(())
    }

    fn put_texts(&mut self, base: &Connection, files: &Snapshot) -> Result<Ids> {
        let mut find = base.prepare("SELECT id FROM texts WHERE hash = ?")?;
        let mut insert = base.prepare("INSERT INTO texts (hash, bytes) VALUES (?, ?)")?;
        let mut ids = Ids::new();
        for (path, file) in files.files() {
            let bytes = file.bytes();
            let known = self.hashes.get(path).filter(|(known, _)| known.bytes() == bytes);
            let hash = known.map_or_else(|| hash(&bytes), |(_, hash)| *hash);
            self.hashes.insert(path.into(), (file.clone(), hash));
            let id = match find.query_row([hash.as_ref()], |row| row.get(0)).optional()? {
                Some(id) => id,
                None => insert.insert([hash.as_ref(), &bytes])?,
            };
            ids.insert(path.into(), id);
        }
        Ok(ids)
    }

    /// The latest state and the recovery copies always stay.
    fn prune(&self, base: &Connection) -> Result<()> {
        let beyond = "id IN (SELECT id FROM states WHERE window IS NULL ORDER BY id DESC LIMIT -1 OFFSET ?1)";
        let sizes = "SELECT (SELECT count(*) FROM states WHERE window IS NULL), total(length(bytes)) FROM texts";
        let mut kept = self.most_states;
        loop {
            remove_states(base, beyond, kept)?;
            sweep(base)?;
            let (states, bytes): (u32, f64) = base.query_row(sizes, [], |row| Ok((row.get(0)?, row.get(1)?)))?;
            if states <= 1 || bytes <= self.most_bytes.into() {
                return Ok(());
            }
            kept = states - 1;
        }
    }
}

fn entry(row: &Row) -> rusqlite::Result<Entry> {
    let (occasion, changed): (String, String) = (row.get("occasion")?, row.get("changed")?);
    let changed = changed.lines().map(String::from).collect();
    Ok(Entry::new(row.get("id")?, row.get("time")?, Occasion::with_key(&occasion), row.get("window")?, changed))
}

/// In the first state of all, nothing has changed.
fn changed(earlier: &Ids, later: &Ids) -> String {
    let paths = later.keys().chain(earlier.keys().filter(|path| !later.contains_key(*path)));
    let changed = paths.filter(|path| !earlier.is_empty() && earlier.get(*path) != later.get(*path));
    changed.map(String::as_str).collect::<Vec<_>>().join("\n")
}

fn add_state(
    base: &Connection,
    occasion: Occasion,
    window: Option<&str>,
    changed: &str,
    [texts, saved]: [&Ids; 2],
) -> Result<()> {
    let mut insert = base.prepare("INSERT INTO states (time, occasion, window, changed) VALUES (?, ?, ?, ?)")?;
    let state = insert.insert(params![jiff::Timestamp::now().as_second(), occasion.key(), window, changed])?;
    let mut insert = base.prepare("INSERT INTO files VALUES (?, ?, ?, ?)")?;
    for path in texts.keys().chain(saved.keys().filter(|path| !texts.contains_key(*path))) {
        insert.execute(params![state, path, texts.get(path), saved.get(path)])?;
    }
    Ok(())
}

fn remove_states(base: &Connection, condition: &str, value: impl rusqlite::ToSql) -> Result<()> {
    base.execute(&format!("DELETE FROM files WHERE state IN (SELECT id FROM states WHERE {condition})"), [&value])?;
    base.execute(&format!("DELETE FROM states WHERE {condition}"), [&value])?;
    Ok(())
}

/// Removes the texts that no state has.
fn sweep(base: &Connection) -> Result<()> {
    let unused = "DELETE FROM texts WHERE NOT EXISTS (SELECT 1 FROM files WHERE text = texts.id)
        AND NOT EXISTS (SELECT 1 FROM files WHERE base = texts.id)";
    Ok(base.execute(unused, []).map(drop)?)
}

fn read_files(base: &Connection, state: i64, column: &str) -> Result<Snapshot> {
    let mut query = base.prepare(&format!(
        "SELECT path, hash, bytes FROM files LEFT JOIN texts ON id = {column} WHERE state = ? AND {column} IS NOT NULL"
    ))?;
    let (mut rows, mut files) = (query.query([state])?, Vec::new());
    while let Some(row) = rows.next()? {
        let (path, stored, bytes): (String, Vec<u8>, Vec<u8>) = (row.get(0)?, row.get(1)?, row.get(2)?);
        // SQLite does not notice a changed byte, which here would be changed code.
        if stored != hash(&bytes).as_ref() {
            return Err(
                rusqlite::Error::SqliteFailure(rusqlite::ffi::Error::new(rusqlite::ffi::SQLITE_CORRUPT), None).into()
            );
        }
        files.push((path, bytes));
    }
    Ok(Snapshot::from_bytes(files))
}

fn hash(bytes: &[u8]) -> Hash {
    ring::digest::digest(&ring::digest::SHA256, bytes)
}

/// A full disk or a busy file is not.
fn is_damage(cause: &anyhow::Error) -> bool {
    use rusqlite::Error::{InvalidColumnType, Utf8Error};
    cause.downcast_ref::<rusqlite::Error>().is_some_and(|error| {
        matches!(error, InvalidColumnType(..) | Utf8Error(..))
            || matches!(error.sqlite_error_code(), Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn files(text: &str) -> Snapshot {
        Snapshot::from_bytes([("src/a.st".into(), text.into()), ("src/same.st".into(), b"\xCD\xE0\xF1\r\n".into())])
    }

    fn texts(store: &mut Store) -> u32 {
        store.transact(|_, base| Ok(base.query_row("SELECT count(*) FROM texts", [], |row| row.get(0))?)).unwrap()
    }

    #[test]
    fn each_text_is_stored_once_and_the_oldest_states_go() {
        let folder = tempfile::tempdir().unwrap();
        let mut store = Store { most_states: 3, most_bytes: 100, ..Store::new(folder.path()) };
        store.copy("window", &files("typed"), &files("1")).unwrap();
        for text in ["1", "2", "2", "3", "4", "5"] {
            store.keep(Occasion::Saved, &files(text)).unwrap();
        }
        let entries = store.entries().unwrap();
        let kept: Vec<_> = entries.iter().map(|entry| store.read(entry.id).unwrap()).collect();
        assert_eq!(Vec::from_iter(kept.iter().filter_map(|it| it.files.text("src/a.st"))), ["5", "4", "3", "typed"]);
        assert_eq!((kept[3].saved.text("src/a.st"), &*entries[0].changed), (Some("1"), &["src/a.st".to_owned()][..]));
        assert_eq!(texts(&mut store), 6);

        store.keep(Occasion::Saved, &files(&"long".repeat(30))).unwrap();
        store.forget("window").unwrap();
        assert_eq!((store.entries().unwrap().len(), texts(&mut store)), (1, 2));
    }

    #[test]
    fn a_changed_byte_is_never_restored() {
        let folder = tempfile::tempdir().unwrap();
        let mut store = Store::new(folder.path());
        store.keep(Occasion::Saved, &files("limit := 10;")).unwrap();
        let mut bytes = fs::read(folder.path().join(FILE)).unwrap();
        let at = bytes.windows(5).position(|some| some == b"= 10;").unwrap();
        bytes[at + 2] = b'9';
        fs::write(folder.path().join(FILE), &bytes).unwrap();
        assert!(store.read(1).is_err() && store.damage.is_some());
        assert_eq!(fs::read(folder.path().join("history.sqlite.damaged")).unwrap(), bytes);
    }

    #[test]
    fn a_newer_format_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        Connection::open(folder.path().join(FILE)).unwrap().pragma_update(None, "user_version", 2).unwrap();
        let before = fs::read(folder.path().join(FILE)).unwrap();
        let refusal = Store::new(folder.path()).keep(Occasion::Saved, &files("1")).unwrap_err();
        assert!(format!("{refusal:#}").contains("newer Ferrule"));
        assert_eq!(fs::read(folder.path().join(FILE)).unwrap(), before);
    }
}
