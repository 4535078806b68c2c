//! The controller's log, as clients see it.

use ferrule_image::{Elementary, time_literal};
use ferrule_translation::received;
use serde::{Deserialize, Serialize};

/// One line of a controller's log.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LogEntry {
    /// It grows from entry to entry.
    pub number: u64,
    /// Milliseconds since 1970, UTC.
    pub time: u64,
    pub level: LogLevel,
    pub text: String,
}

/// What kind of news an entry is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum LogLevel {
    Error,
    Warning,
    /// The text of a log point. These are not kept across a restart.
    LogPoint,
    /// Also a level that a later release has added.
    #[serde(other)]
    Info,
}

impl LogLevel {
    /// The word that the command line prints.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::LogPoint => "log point",
            Self::Info => "info",
        }
    }
}

impl LogEntry {
    /// Its text in the user's language. What a log point writes after its place is the user's own, and stays as it is.
    pub fn shown(&self) -> String {
        match self.text.split_once(": ").filter(|_| self.level == LogLevel::LogPoint) {
            Some((place, own)) if place.contains(" changed from ") => format!("{}: {own}", received(place)),
            Some(_) => self.text.clone(),
            None => received(&self.text),
        }
    }

    /// Its time in UTC, as `2024-05-17 08:30:00.250`.
    pub fn time_text(&self) -> String {
        utc_text(self.time)
    }
}

/// Milliseconds since 1970, as `2024-05-17 08:30:00.250`.
pub fn utc_text(time: u64) -> String {
    let literal = time_literal::format(Elementary::Date, time / 86_400_000 * 86_400);
    let (date, seconds) = (literal.rsplit('#').next().unwrap_or_default(), time / 1000 % 86_400);
    format!("{date} {:02}:{:02}:{:02}.{:03}", seconds / 3600, seconds / 60 % 60, seconds % 60, time % 1000)
}
