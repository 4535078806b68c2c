use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;

use ferrule_translation::tr;

use crate::{Fingerprint, with_port};

/// The certificates that a user has trusted: a text file with a line `HOST:PORT FINGERPRINT` for each controller.
pub struct KnownControllers {
    pub path: PathBuf,
}

impl KnownControllers {
    /// The fingerprint that was trusted for an address.
    pub fn find(&self, address: &str) -> io::Result<Option<Fingerprint>> {
        let text = match fs::read_to_string(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            text => text?,
        };
        let address = with_port(address);
        let lines = text.trim_start_matches('\u{feff}').lines().flat_map(|line| line.split('\r'));
        for (number, line) in (1..).zip(lines) {
            let mut words = line.split_whitespace();
            if words.next().is_some_and(|known| with_port(known) == address) {
                // A damaged line must not make a known controller look new.
                let damaged = |cause| io::Error::new(ErrorKind::InvalidData, tr!("line {number}: {cause}"));
                return words.next().unwrap_or_default().parse().map(Some).map_err(damaged);
            }
        }
        Ok(None)
    }

    /// Trusts a certificate for an address that has none yet.
    pub fn remember(&self, address: &str, fingerprint: Fingerprint) -> io::Result<()> {
        if let Some(folder) = self.path.parent() {
            fs::create_dir_all(folder)?;
        }
        let unfinished = fs::read(&self.path).is_ok_and(|text| text.last().is_some_and(|last| *last != b'\n'));
        let line = format!("{}{} {fingerprint}\n", if unfinished { "\n" } else { "" }, with_port(address));
        // One appending write, so that commands that run side by side keep each other's lines.
        File::options().create(true).append(true).open(&self.path)?.write_all(line.as_bytes())
    }
}

#[cfg(test)]
mod tests {
    use super::KnownControllers;
    use crate::Fingerprint;

    #[test]
    fn an_edited_list_never_makes_a_known_controller_look_new() {
        let folder = tempfile::tempdir().unwrap();
        let known = KnownControllers { path: folder.path().join("list") };
        let (first, second) = (Fingerprint::of(b"first"), Fingerprint::of(b"second"));
        for end in ["\n", "\r\n", "\r"] {
            std::fs::write(&known.path, format!("\u{feff}A:1 {first}{end}b\t{second} {end}c:1 3F")).unwrap();
            known.remember("d", first).unwrap();
            let found = ["a:1", "b:11750", "d", "e"].map(|address| known.find(address).unwrap());
            assert_eq!(found, [Some(first), Some(second), Some(first), None]);
            assert!(known.find("c:1").unwrap_err().to_string().contains("line 3"));
        }
    }
}
