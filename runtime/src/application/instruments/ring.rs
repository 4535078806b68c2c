//! The memory of the flight recorder: a shadow of the variables, and a ring of what they were before.
//!
//! One task at a time writes it, and a reader copies it meanwhile without a lock. Positions count words from the first
//! frame on and never wrap, so the reader can tell afterwards what was overwritten under its hands. A frame is as in
//! [`frames`], but its runs hold the old words: putting those back gives an exact state, even from a torn copy.

use std::ops::Range;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU64, fence};

use crate::ownership::Region;
use crate::recording::frames::{self, HEADER, WORD};

/// The shadow and the frames.
pub struct Ring {
    shadow: Box<[AtomicU64]>,
    words: Box<[AtomicU64]>,
    /// The position of the oldest frame.
    tail: AtomicU64,
}

/// Whole words of the variables, or some bits of a single one.
pub struct Span {
    pub words: Range<usize>,
    mask: u64,
}

/// A frame that is being written.
pub struct Writer<'a> {
    ring: &'a Ring,
    start: u64,
    position: u64,
    /// Where `position` is in the ring.
    index: usize,
    /// Where the header of the last run is in the ring, and the words of the variables that the run covers.
    run: Option<(usize, Range<usize>)>,
}

impl Span {
    /// Those of a region, counted from the word at the bit `origin`.
    pub fn all(region: &Region, origin: u64) -> Vec<Self> {
        let mut spans: Vec<Self> = Vec::new();
        for range in region.ranges() {
            let (mut start, end) = (range.start - origin, range.end - origin);
            while start < end {
                let (word, first, whole) = ((start / 64) as usize, start % 64, (end - start) / 64);
                let width = if first == 0 && whole > 0 { whole * 64 } else { (end - start).min(64 - first) };
                let mask = u64::MAX >> (64 - width.min(64)) << first;
                match spans.last_mut() {
                    Some(last) if last.words.start == word => last.mask |= mask,
                    _ => spans.push(Self { words: word..word + width.div_ceil(64) as usize, mask }),
                }
                start += width;
            }
        }
        spans
    }
}

impl Ring {
    /// Both sizes are in words. The ring must hold the largest frame.
    pub fn new(variables: usize, capacity: usize) -> Self {
        // Not zeros, for which the system would put off finding the pages until a task touches them.
        let filled = |count| (0..count).map(|_| AtomicU64::new(1)).collect::<Box<[_]>>();
        let shadow = filled(variables);
        std::hint::black_box(&shadow).iter().for_each(|word| word.store(0, Relaxed));
        Self { shadow, words: filled(capacity), tail: AtomicU64::new(0) }
    }

    /// The words for frames.
    pub fn capacity(&self) -> usize {
        self.words.len()
    }

    /// The bytes that it has allocated.
    pub fn size(&self) -> usize {
        (self.shadow.len() + self.words.len()) * WORD
    }

    /// The position of the oldest frame.
    pub fn tail(&self) -> u64 {
        self.tail.load(Relaxed)
    }

    /// Begins a frame where the last one ended.
    pub fn write(&self, head: u64) -> Writer<'_> {
        let mut writer = Writer { ring: self, start: head, position: head, index: self.index(head), run: None };
        (0..HEADER).for_each(|_| writer.push(0));
        writer
    }

    /// Brings the shadow up to date, and tells of each word that changes, with its old value.
    pub fn compare(&self, spans: &[Span], variables: &[AtomicU64], mut changed: impl FnMut(usize, u64)) {
        for Span { words, mask } in spans {
            let pairs = variables[words.clone()].iter().zip(&self.shadow[words.clone()]);
            for (offset, (live, shadow)) in pairs.enumerate() {
                let old = shadow.load(Relaxed);
                let difference = (u64::from_le(live.load(Relaxed)) ^ old) & mask;
                if difference != 0 {
                    changed(words.start + offset, old);
                    shadow.store(old ^ difference, Relaxed);
                }
            }
        }
    }

    /// The variables and the frames as a recording has them, with the position of the first frame. `head` gives the
    /// end of the last whole frame, once none is being written. Gives nothing if the writer was too fast.
    pub fn copy(&self, head: impl Fn() -> u64) -> Option<(Vec<u8>, Vec<u8>, u64)> {
        let end = head();
        let mut memory = bytes(&self.shadow, Vec::new());
        let (later_end, from) = (head(), self.tail());
        let length = (later_end.checked_sub(from)? as usize).min(self.capacity());
        let (newer, older) = self.words.split_at(self.index(from));
        let older = &older[..length.min(older.len())];
        let mut frames = bytes(&newer[..length - older.len()], bytes(older, Vec::with_capacity(length * WORD)));
        fence(Acquire);
        let start = Some(self.tail()).filter(|tail| *tail < end)?;
        frames.drain(..(start - from) as usize * WORD);

        let sizes: Vec<_> = frames::split(&frames).map(frames::Frame::size).collect();
        let (whole, mut offset, mut last, mut runs) = ((end - start) as usize * WORD, frames.len(), None, Vec::new());
        for size in sizes.into_iter().rev() {
            if offset == whole {
                last = Some(memory.clone());
            }
            offset -= size;
            let frame = frames::split(&frames[offset..]).next()?;
            runs.extend(frame.runs().map(|(place, at, old)| (place, offset + at..offset + at + old.len())));
            for (place, run) in runs.drain(..).rev() {
                let (variables, run) = (&mut memory[place..place + run.len()], &mut frames[run]);
                run.swap_with_slice(variables);
                frames::xor(run, variables);
            }
        }
        frames.truncate(whole);
        Some((last?, frames, start))
    }

    fn index(&self, position: u64) -> usize {
        (position % self.words.len() as u64) as usize
    }
}

impl Writer<'_> {
    /// Notes the old value of a word of the variables.
    pub fn note(&mut self, word: usize, old: u64) {
        match &mut self.run {
            Some((_, words)) if words.end == word => words.end += 1,
            _ => {
                self.close_run();
                self.run = Some((self.index, word..word + 1));
                self.push(0);
            }
        }
        self.push(old);
    }

    /// Ends the frame, whose header is made from its length. Gives the position after it.
    pub fn finish(mut self, header: impl FnOnce(u32) -> [u64; HEADER]) -> u64 {
        self.close_run();
        for (position, word) in (self.start..).zip(header((self.position - self.start) as u32)) {
            self.ring.words[self.ring.index(position)].store(word, Relaxed);
        }
        self.position
    }

    fn close_run(&mut self) {
        if let Some((index, words)) = self.run.take() {
            self.ring.words[index].store(frames::run_header(words.start, words.len()), Relaxed);
        }
    }

    fn push(&mut self, word: u64) {
        let Ring { words, tail, .. } = self.ring;
        let oldest = tail.load(Relaxed);
        if self.position - oldest == words.len() as u64 {
            tail.store(oldest + frames::length(words[self.index].load(Relaxed)) as u64, Relaxed);
            fence(Release);
        }
        words[self.index].store(word, Relaxed);
        self.position += 1;
        self.index = if self.index + 1 == words.len() { 0 } else { self.index + 1 };
    }
}

/// Appends the bytes of some words.
fn bytes(words: &[AtomicU64], mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.reserve(words.len() * WORD);
    words.iter().for_each(|word| bytes.extend_from_slice(&word.load(Relaxed).to_le_bytes()));
    bytes
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;
    use std::sync::atomic::AtomicBool;

    use super::*;
    use crate::recording::Scan;

    const WORDS: usize = 40;

    /// A word after a scan. Some change in every scan and some seldom, so that frames differ in length.
    fn value(word: usize, scan: u64) -> u64 {
        (scan / (word as u64 % 7 + 1)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    }

    #[test]
    fn a_copy_is_exact_while_the_ring_is_written_and_wraps() {
        let (ring, head, is_done) = (Ring::new(WORDS, 20_000), Mutex::new(0), AtomicBool::new(false));
        // Two owners that share a word.
        let owners = [0..100, 100..WORDS as u64 * 64].map(|bits| Span::all(&Region::new([bits]), 0));
        let write = || {
            for number in (1..).take_while(|_| !is_done.load(Relaxed)) {
                let variables: Vec<_> = (0..WORDS).map(|word| AtomicU64::new(value(word, number).to_le())).collect();
                let head = &mut *head.lock().unwrap();
                let mut writer = ring.write(*head);
                owners.iter().for_each(|spans| ring.compare(spans, &variables, |word, old| writer.note(word, old)));
                let scan = Scan { task: 0, number, time: 0, has_failed: false, is_trip: false, follows_gap: false };
                *head = writer.finish(|length| scan.header(length));
            }
        };
        let copies: Vec<_> = std::thread::scope(|scope| {
            scope.spawn(write);
            let copies = std::iter::repeat_with(|| ring.copy(|| *head.lock().unwrap())).flatten();
            let copies = copies.filter(|(.., start)| *start > 0).take(20).collect();
            is_done.store(true, Relaxed);
            copies
        });
        for (mut memory, frames, _) in copies {
            assert!(!frames.is_empty());
            for frame in frames::split(&frames).collect::<Vec<_>>().into_iter().rev() {
                let expected = (0..WORDS).flat_map(|word| value(word, frame.scan().number).to_le_bytes());
                assert_eq!(memory, expected.collect::<Vec<_>>());
                frame.toggle(&mut memory);
            }
        }
    }
}
