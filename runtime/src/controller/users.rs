//! Who may log in.

use std::sync::Mutex;
use std::thread;
use std::time::Duration;

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use ferrule_translation::tr;

use super::lock;
use super::store::{Store, StoreError};

/// How long a wrong password holds up all logins, which slows guessing and locks nobody out.
const DELAY: Duration = Duration::from_millis(250);

pub struct Users {
    /// Names, with the Argon2id hashes of their passwords.
    known: Vec<(String, String)>,
    /// Passwords are checked one at a time, since each check takes much memory.
    turn: Mutex<()>,
}

impl Users {
    /// Reads the users. If there are none, `first` becomes the administrator.
    pub fn load(store: &mut Store, first: Option<&(String, String)>) -> Result<Self, StoreError> {
        if let Some((name, password)) = first
            && store.users()?.is_empty()
        {
            let hash = Argon2::default().hash_password(password.as_bytes());
            store
                .add_administrator(name, &hash.map_err(|error| StoreError::Content(error.to_string()))?.to_string())?;
        }
        Ok(Self { known: store.users()?, turn: Mutex::default() })
    }

    pub fn is_empty(&self) -> bool {
        self.known.is_empty()
    }

    /// The user's name as it is stored, if the password is theirs.
    pub fn check(&self, name: &str, password: &str) -> Result<&str, String> {
        let anyone = self.known.first().ok_or(tr!(
            "it has no users; start it once with FERRULE_USER and FERRULE_PASSWORD set, to make its administrator"
        ))?;
        let user = self.known.iter().find(|(known, _)| known.to_lowercase() == name.to_lowercase());
        let _turn = lock(&self.turn);
        // An unknown name takes as long as a known one, so that names cannot be told by timing.
        let hash = PasswordHash::new(&user.unwrap_or(anyone).1);
        let matches = hash.is_ok_and(|hash| Argon2::default().verify_password(password.as_bytes(), &hash).is_ok());
        user.filter(|_| matches).map(|(name, _)| name.as_str()).ok_or_else(|| {
            thread::sleep(DELAY);
            tr!("the user name or the password is wrong").into()
        })
    }
}
