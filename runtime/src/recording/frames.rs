//! How scans are stored: a frame for each, in words of eight bytes with the least significant first.
//!
//! A frame has three words of header, and then runs of changed memory. A run has a word with its place and its length,
//! and then the XOR of each word before and after the scan. So the same frame leads forwards and backwards.

/// Bytes in a word.
pub const WORD: usize = 8;
/// Words in a frame's header.
pub const HEADER: usize = 3;

/// One recorded scan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scan {
    /// An index in [`super::Part::tasks`].
    pub task: usize,
    /// The task's own count of its scans.
    pub number: u64,
    /// When it ended, in nanoseconds since 1970, UTC.
    pub time: u64,
    /// An exception cut it short.
    pub has_failed: bool,
    /// The trip's variable became TRUE in it.
    pub is_trip: bool,
    /// The application was stopped or halted before it.
    pub follows_gap: bool,
}

impl Scan {
    /// The header of its frame, which has `length` words in all.
    pub(crate) fn header(self, length: u32) -> [u64; HEADER] {
        let flags = u64::from(self.has_failed) | u64::from(self.is_trip) << 1 | u64::from(self.follows_gap) << 2;
        [u64::from(length) | u64::from(self.task as u16) << 32 | flags << 48, self.time, self.number]
    }
}

/// The words of the frame, or of the run, that starts with this word. A run's count leaves that word out.
pub fn length(first: u64) -> usize {
    first as u32 as usize
}

/// The word in front of a run.
pub fn run_header(place: usize, length: usize) -> u64 {
    (place as u64) << 32 | length as u64
}

/// A frame with at least a whole header.
#[derive(Clone, Copy)]
pub struct Frame<'a>(&'a [[u8; WORD]]);

/// The frames in some bytes, as far as they are whole.
pub fn split(bytes: &[u8]) -> impl Iterator<Item = Frame<'_>> {
    let mut rest = bytes.as_chunks().0;
    std::iter::from_fn(move || {
        let words = Some(length(u64::from_le_bytes(*rest.first()?))).filter(|words| *words >= HEADER)?;
        rest.split_off(..words).map(Frame)
    })
}

impl<'a> Frame<'a> {
    pub fn scan(self) -> Scan {
        let [first, time, number] = [0, 1, 2].map(|index| u64::from_le_bytes(self.0[index]));
        let [has_failed, is_trip, follows_gap] = [48, 49, 50].map(|bit| first >> bit & 1 == 1);
        Scan { task: usize::from((first >> 32) as u16), number, time, has_failed, is_trip, follows_gap }
    }

    /// In bytes.
    pub fn size(self) -> usize {
        self.0.len() * WORD
    }

    /// Each run's offset in the memory, its offset in the frame, and its bytes.
    pub fn runs(self) -> impl Iterator<Item = (usize, usize, &'a [u8])> {
        let mut rest = &self.0[HEADER..];
        std::iter::from_fn(move || {
            let header = u64::from_le_bytes(*rest.split_off_first()?);
            let offset = self.size() - rest.len() * WORD;
            Some((
                ((header >> 32) as usize).checked_mul(WORD)?,
                offset,
                rest.split_off(..length(header))?.as_flattened(),
            ))
        })
    }

    /// Whether its runs fill it, and lie in a memory of this size.
    pub fn lies_within(self, size: usize) -> bool {
        let inside = self.runs().filter(|(place, _, bytes)| place.saturating_add(bytes.len()) <= size);
        HEADER * WORD + inside.map(|(.., bytes)| WORD + bytes.len()).sum::<usize>() == self.size()
    }

    /// Makes the memory before the scan that after it, or the other way round.
    pub fn toggle(self, memory: &mut [u8]) {
        self.runs().for_each(|(place, _, bytes)| xor(memory.get_mut(place..).unwrap_or_default(), bytes));
    }
}

/// Flips the bits of `target` that are set in `bits`, as far as both go.
pub fn xor(target: &mut [u8], bits: &[u8]) {
    for (target, bits) in target.as_chunks_mut::<WORD>().0.iter_mut().zip(bits.as_chunks().0) {
        *target = (u64::from_ne_bytes(*target) ^ u64::from_ne_bytes(*bits)).to_ne_bytes();
    }
}
