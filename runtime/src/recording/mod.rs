//! What the flight recorder has kept, as it goes over the link and into a file.

mod code;
pub(crate) mod frames;
mod playback;

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use ferrule_image::{SymbolTable, TypeId, fingerprint};
use ferrule_runtime_link::{ApplicationStatus, Exception, Force};
use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

use crate::controller::sealed::{self, Tag};
pub use code::{RecordedFile, RecordedName, RecordedUnit, RecordedVariable};
pub use frames::Scan;
pub use playback::{Playback, Recorded};

const TAG: Tag = *b"FERRULEF";

/// Recent scans with all their variables. It needs neither a controller nor a project to be read.
#[derive(Clone, Serialize, Deserialize)]
pub struct Recording {
    /// The oldest first.
    pub parts: Vec<Part>,
}

/// Scans of one application. An online change, a reset or a download begins another part.
#[derive(Clone, Serialize, Deserialize)]
pub struct Part {
    pub application: ApplicationStatus,
    pub symbols: SymbolTable,
    /// The types whose code is in the sources.
    pub blocks: Vec<TypeId>,
    pub tasks: Vec<String>,
    /// What came between the part before and this one, such as "an online change".
    pub after: String,
    /// The BOOL that was watched for a trip.
    pub trip: Option<String>,
    /// What ended it, if anything did.
    pub exception: Option<Exception>,
    /// The mean time that recording has added to a scan.
    pub cost: Duration,
    /// The sources, once someone who has them has added them. A controller has none.
    #[serde(default)]
    pub files: Vec<RecordedFile>,
    /// The variables after the last scan, from [`ferrule_image::abi::NULL_AREA`] on.
    #[serde(with = "serde_bytes")]
    pub(crate) memory: Vec<u8>,
    /// See [`frames`].
    #[serde(with = "serde_bytes")]
    pub(crate) frames: Vec<u8>,
    /// From which scan on, counted in this part, what was forced.
    pub(crate) forces: Vec<(usize, Arc<Vec<Force>>)>,
    /// Before which scan which words of `memory` are not known, because their task had not finished a scan yet.
    pub(crate) unknown: Vec<(usize, Vec<Range<u32>>)>,
}

impl Recording {
    /// What the name of its file ends in.
    pub const EXTENSION: &str = "frec";

    /// The content of its file.
    pub fn to_bytes(&self) -> Result<Vec<u8>, String> {
        sealed::seal(TAG, self)
    }

    /// Reads what [`Self::to_bytes`] wrote, or says what is wrong with it.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, String> {
        let check = |recording: Self| match !recording.parts.is_empty() && recording.parts.iter().all(Part::is_sound) {
            true => Ok(recording),
            false => Err(tr!("it is damaged: its contents do not fit together").to_owned()),
        };
        sealed::open(TAG, bytes).and_then(check).map_err(|cause| tr!("this is not a usable recording: {cause}"))
    }

    /// When its last scan ended, in nanoseconds since 1970, UTC.
    pub fn ended(&self) -> u64 {
        self.parts.last().and_then(|part| part.scans().last()).map_or(0, |scan| scan.time)
    }

    /// How many scans it holds.
    pub fn count(&self) -> usize {
        self.parts.iter().map(|part| part.scans().count()).sum()
    }

    /// The exception or the trip that it ends with, in words.
    pub fn cause(&self) -> Option<String> {
        let part = self.parts.last()?;
        let trip = part.trip.as_ref().filter(|_| part.scans().any(|scan| scan.is_trip));
        part.exception.as_ref().map(ToString::to_string).or(trip.map(|path| tr!("trip: {path} became TRUE")))
    }
}

impl Part {
    /// Whether these are all its sources, each given by its path and its text.
    pub fn is_built_from<'a>(&self, files: impl IntoIterator<Item = (&'a str, &'a str)>) -> bool {
        let own = self.application.sources.iter().map(|source| (source.path.as_str(), source.fingerprint));
        own.eq(files.into_iter().map(|(path, text)| (path, fingerprint(text.as_bytes()))))
    }

    /// How much of the recorder's room its scans took.
    pub fn bytes_for_scans(&self) -> usize {
        self.frames.len()
    }

    pub(crate) fn size(&self) -> usize {
        self.memory.len() + self.frames.len()
    }

    fn scans(&self) -> impl Iterator<Item = Scan> {
        frames::split(&self.frames).map(frames::Frame::scan)
    }

    fn is_sound(&self) -> bool {
        let fits = |frame: frames::Frame| frame.scan().task < self.tasks.len() && frame.lies_within(self.memory.len());
        let length: usize = frames::split(&self.frames).filter(|frame| fits(*frame)).map(frames::Frame::size).sum();
        let has_places =
            |file: &RecordedFile| file.names.iter().all(|name| file.text.get(name.range.clone()).is_some());
        let texts = self.files.iter().map(|file| (file.path.as_str(), file.text.as_str()));
        length > 0
            && length == self.frames.len()
            && self.symbols.validate().is_ok()
            && (self.files.is_empty() || self.is_built_from(texts) && self.files.iter().all(has_places))
    }
}
