//! The files that the client has open, whose text counts in place of the disk's.

use std::collections::{HashMap, HashSet};
use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;

use super::positions::Lines;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b':');

#[derive(Default)]
pub struct Files {
    /// Each with its address as the client spells it.
    open: HashMap<PathBuf, (String, String)>,
    touched: HashSet<PathBuf>,
}

impl Files {
    pub fn open(&mut self, path: PathBuf, uri: &str, text: &str) {
        self.touched.insert(path.clone());
        self.open.insert(path, (uri.into(), text.into()));
    }

    pub fn change(&mut self, path: &Path, change: &Value) {
        let Some((_, text)) = self.open.get_mut(path) else { return };
        let (lines, range) = (Lines::of(text), &change["range"]);
        let [start, end] =
            if range.is_null() { [0, text.len()] } else { ["start", "end"].map(|key| lines.offset(&range[key])) };
        text.replace_range(start..end.max(start), change["text"].as_str().unwrap_or_default());
        self.touched.insert(path.into());
    }

    pub fn close(&mut self, path: &Path) {
        self.open.remove(path);
    }

    /// Those that were opened or changed since the last call.
    pub fn take_touched(&mut self) -> HashSet<PathBuf> {
        std::mem::take(&mut self.touched)
    }

    pub fn all(&self) -> impl Iterator<Item = (&Path, &str)> {
        self.open.iter().map(|(path, (_, text))| (path.as_path(), text.as_str()))
    }

    pub fn text(&self, path: &Path) -> Option<&str> {
        self.open.get(path).map(|(_, text)| text.as_str())
    }

    pub fn uri_of(&self, path: &Path) -> String {
        self.open.get(path).map(|(uri, _)| uri.clone()).unwrap_or_else(|| {
            let text = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
            format!("file:///{}", utf8_percent_encode(text.trim_start_matches('/'), ESCAPED))
        })
    }
}

/// The file that an address names, if it is one.
pub fn path_of(uri: &str) -> Option<PathBuf> {
    let text = percent_decode_str(uri.strip_prefix("file://")?).decode_utf8().ok()?;
    Some(tidy(Path::new(if cfg!(windows) { text.trim_start_matches('/') } else { &text })))
}

/// A path without `.` and `..`.
pub fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    path.components().for_each(|part| if part == Component::ParentDir { _ = tidy.pop() } else { tidy.push(part) });
    tidy
}
