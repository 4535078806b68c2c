//! What a controller says of an application before it is loaded. Names of fields go on the wire: add, but never rename.

use std::fmt::{self, Display};

use ferrule_translation::{received, tr};
use serde::{Deserialize, Serialize};

/// How an application differs from the controller's, and what loading it would do.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Comparison {
    /// None if the two are the same, or the controller is empty.
    pub differences: Vec<Difference>,
    /// What an online change would do at this moment, or why it would be refused.
    pub online_change: Result<Preview, String>,
    /// The PERSISTENT variables whose values a full download would drop.
    pub lost_by_download: Paths,
}

/// One thing that differs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Difference {
    /// `file`, `task`, `hardware`, `mapping` or `setting`.
    pub kind: String,
    pub name: String,
    /// Such as `added` or `interval_ms: from 10 to 20`.
    pub change: String,
}

impl Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match self.kind.as_str() {
            "file" => tr!("file"),
            "task" => tr!("task"),
            "hardware" => tr!("hardware"),
            "mapping" => tr!("mapping"),
            "setting" => tr!("setting"),
            newer => newer,
        };
        write!(out, "{kind} {}: {}", self.name, received(&self.change))
    }
}

/// What an online change does to the variables.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preview {
    /// They are new or have another type, and take their initial values.
    pub afresh: Paths,
    /// The new code lacks them.
    pub dropped: Paths,
    /// Their initial values have changed, which shows only after a reset.
    pub unchanged: Paths,
    /// Their forces end.
    pub released: Paths,
}

impl Preview {
    /// Each list that is not empty, with the words that go in front of it.
    pub fn lists(&self) -> impl Iterator<Item = (&'static str, &Paths)> {
        let all = [
            (tr!("set to their initial values"), &self.afresh),
            (tr!("dropped with their values"), &self.dropped),
            (tr!("keeping their present values, although their initial values have changed"), &self.unchanged),
            (tr!("no longer forced"), &self.released),
        ];
        all.into_iter().filter(|(_, paths)| paths.count > 0)
    }
}

/// Variables, of which there may be too many to name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Paths {
    /// At most a thousand.
    pub first: Vec<String>,
    pub count: usize,
}

impl Paths {
    /// Adds one.
    pub fn push(&mut self, path: String) {
        self.count += 1;
        if self.first.len() < 1000 {
            self.first.push(path);
        }
    }

    /// One of them for the user. A remark may follow the path.
    pub fn shown(path: &str) -> String {
        if path.ends_with(')') { received(path) } else { path.into() }
    }

    /// One line that names a few of them, if there are any.
    pub fn note(&self, what: &str) -> Option<String> {
        self.list().map(|paths| format!("{what}: {paths}"))
    }

    /// A few of them, and how many others there are, unless there are none at all.
    pub fn list(&self) -> Option<String> {
        let named = &self.first[..self.first.len().min(10)];
        let others = self.count.saturating_sub(named.len());
        let paths = named.iter().map(|path| Self::shown(path)).collect::<Vec<_>>().join(", ");
        (self.count > 0).then(|| if others == 0 { paths } else { tr!("{paths} and {others} more") })
    }
}

impl FromIterator<String> for Paths {
    fn from_iter<Source: IntoIterator<Item = String>>(source: Source) -> Self {
        let mut paths = Self::default();
        source.into_iter().for_each(|path| paths.push(path));
        paths
    }
}
