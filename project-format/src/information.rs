//! What a project says about itself.

/// The title page of a project. A field that is empty is not stored.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Information {
    pub title: String,
    pub author: String,
    pub version: String,
    pub description: String,
}

impl Information {
    /// The keys in `ferrule.json` and on the command line.
    pub const KEYS: [&str; 4] = ["title", "author", "version", "description"];

    /// Each key with its text.
    pub fn entries(&self) -> impl Iterator<Item = (&'static str, &str)> {
        Self::KEYS.into_iter().zip([&self.title, &self.author, &self.version, &self.description].map(String::as_str))
    }

    /// The field with this key, in any letter case.
    pub fn field(&mut self, key: &str) -> Option<&mut String> {
        let fields = [&mut self.title, &mut self.author, &mut self.version, &mut self.description];
        Self::KEYS.into_iter().zip(fields).find(|(own, _)| own.eq_ignore_ascii_case(key)).map(|(_, field)| field)
    }

    pub(crate) fn tidied(&self) -> Self {
        let tidy = |text: &str| crate::text::with_line_feeds(text.trim()).into_owned();
        Self {
            title: tidy(&self.title),
            author: tidy(&self.author),
            version: tidy(&self.version),
            description: tidy(&self.description),
        }
    }
}
