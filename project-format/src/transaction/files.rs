//! Edits of source files.

use ferrule_translation::tr;

use super::{Outcome, Transaction};
use crate::history::Change;
use crate::names;
use crate::text::{TextFile, with_line_feeds};

impl Transaction<'_> {
    pub(super) fn set_source(&mut self, path: &str, text: &str) -> Outcome {
        let (old, new) = (self.file(path)?.text(), with_line_feeds(text));
        if old == new {
            return Ok(());
        }
        if new.contains('\0') {
            return Err(tr!("{path}: source text cannot hold a NUL character"));
        }
        let start = old.floor_char_boundary(common_length(old.bytes(), new.bytes()));
        let same_end = common_length(old[start..].bytes().rev(), new[start..].bytes().rev());
        let end = old.ceil_char_boundary(old.len() - same_end);
        let text = new[start..new.len() - (old.len() - end)].to_owned();
        self.make(Change::Text { path: path.to_owned(), range: start..end, text });
        Ok(())
    }

    pub fn add_file(&mut self, path: &str, file: TextFile) -> Outcome {
        self.check_own(path)?;
        names::check_source_path(path, self.project.source_folders())?;
        self.check_unique(path, |_| true)?;
        self.make(Change::File(path.to_owned(), Some(file)));
        Ok(())
    }

    pub(super) fn rename_file(&mut self, from: &str, to: &str) -> Outcome {
        if from == to {
            return self.file(from).map(drop);
        }
        let file = self.remove_file(from)?;
        self.add_file(to, file)
    }

    pub(super) fn remove_file(&mut self, path: &str) -> Outcome<TextFile> {
        let file = self.file(path)?.clone();
        self.make(Change::File(path.to_owned(), None));
        Ok(file)
    }

    fn file(&self, path: &str) -> Outcome<&TextFile> {
        self.check_own(path)?;
        self.project.files.get(path).ok_or_else(|| tr!("the project has no file {path}"))
    }

    /// Names that differ only in letter case are one file on Windows.
    pub(super) fn check_unique(&self, path: &str, stays: impl Fn(&str) -> bool) -> Outcome {
        let lowercase = path.to_lowercase();
        let taken = self.project.files.keys().find(|other| stays(other) && other.to_lowercase() == lowercase);
        taken.map_or(Ok(()), |taken| Err(tr!("there is already a file {taken}")))
    }

    pub(super) fn check_own(&self, path: &str) -> Outcome {
        let library = self.project.library_of(path).map(|library| &self.project[library].name);
        library.map_or(Ok(()), |name| Err(tr!("{path} belongs to the library {name}, which is never changed")))
    }
}

fn common_length(left: impl Iterator<Item = u8>, right: impl Iterator<Item = u8>) -> usize {
    left.zip(right).take_while(|(left, right)| left == right).count()
}
