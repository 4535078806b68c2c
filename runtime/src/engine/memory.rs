//! The host's access to the application's memory. This is the only `unsafe` code in Ferrule.
#![allow(unsafe_code)]

use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed, Ordering::SeqCst};

use ferrule_image::{AccessError, Location, Memory};
use wasmtime::{Engine, MemoryType, SharedMemory};

/// The memory that an application's tasks work on. A clone is the same memory.
#[derive(Clone)]
pub struct LiveMemory {
    shared: SharedMemory,
    /// Where its bytes are. Asking wasmtime each time would take longer than copying a variable does.
    start: usize,
    length: usize,
}

impl LiveMemory {
    pub(super) fn new(engine: &Engine, pages: u32) -> wasmtime::Result<Self> {
        let ty = MemoryType::builder().shared(true).min(pages.into()).max(Some(pages.into())).build()?;
        let shared = SharedMemory::new(engine, ty)?;
        Ok(Self { start: shared.data().as_ptr().expose_provenance(), length: shared.data().len(), shared })
    }

    /// A memory of zeros that belongs to no application.
    #[cfg(test)]
    pub fn blank(pages: u32) -> Self {
        Self::new(&Engine::new(wasmtime::Config::new().shared_memory(true)).unwrap(), pages).unwrap()
    }

    pub(super) fn import(&self) -> SharedMemory {
        self.shared.clone()
    }

    fn cells(&self) -> &[AtomicU8] {
        // SAFETY: `AtomicU8` has the layout of `UnsafeCell<u8>`, the memory never moves or shrinks while `self` lives,
        // and the host makes no plain reference to its bytes.
        unsafe { std::slice::from_raw_parts(std::ptr::with_exposed_provenance(self.start), self.length) }
    }

    /// All of it in words of eight bytes, for comparing it quickly.
    pub fn words(&self) -> &[AtomicU64] {
        let cells = self.cells();
        // SAFETY: the memory begins at a page, so it is aligned. As for `cells` and `place_of` otherwise.
        unsafe { std::slice::from_raw_parts(cells.as_ptr().cast(), cells.len() / 8) }
    }

    fn span(&self, address: u32, length: usize) -> Result<&[AtomicU8], AccessError> {
        self.cells().get(address as usize..).and_then(|rest| rest.get(..length)).ok_or(AccessError::Outside)
    }

    /// Whether all of these bytes lie in the memory.
    pub fn holds(&self, address: u32, length: u32) -> bool {
        self.span(address, length as usize).is_ok()
    }

    /// The bytes from an address to the end of the memory.
    pub fn bytes_from(&self, address: u32) -> Result<impl Iterator<Item = u8>, AccessError> {
        let rest = self.cells().get(address as usize..).filter(|rest| !rest.is_empty());
        Ok(rest.ok_or(AccessError::Outside)?.iter().map(|cell| cell.load(Relaxed)))
    }

    /// Copies bytes from this memory or another. Like the methods below, it is for places that were checked
    /// beforehand, and passes over one that lies outside.
    pub fn copy_from(&self, target: u32, memory: &Self, source: u32, length: u32) {
        if let (Ok(target), Ok(source)) = (self.span(target, length as usize), memory.span(source, length as usize)) {
            // SAFETY: both spans have this length. See `place_of` for the rest.
            unsafe { std::ptr::copy(place_of(source), place_of(target), target.len()) }
        }
    }

    /// Any thread may do this while code runs.
    pub(super) fn set_alarm(&self, is_raised: bool) {
        self.words()[ferrule_image::abi::ALARM as usize / 8].swap(is_raised.into(), SeqCst);
    }

    /// The BOOL at a location.
    pub fn flag(&self, location: Location) -> bool {
        let mask = location.bit.map_or(u8::MAX, |bit| 1 << (bit & 7));
        self.cells().get(location.address as usize).is_some_and(|cell| cell.load(Relaxed) & mask != 0)
    }

    /// Stores a BOOL. For a single bit, the rest of its byte stays, whatever another task does to it meanwhile.
    pub fn set_flag(&self, location: Location, value: bool) {
        let Some(cell) = self.cells().get(location.address as usize) else { return };
        match location.bit.map(|bit| 1 << (bit & 7)) {
            None => cell.store(value.into(), Relaxed),
            Some(mask) if (cell.load(Relaxed) & mask != 0) == value => {}
            Some(mask) => _ = cell.fetch_xor(mask, Relaxed),
        }
    }

    /// The bytes at an address.
    pub fn get<const N: usize>(&self, address: u32) -> [u8; N] {
        self.span(address, N).map_or([0; N], |cells| std::array::from_fn(|index| cells[index].load(Relaxed)))
    }

    /// Stores bytes at an address.
    pub fn set(&self, address: u32, bytes: &[u8]) {
        let cells = self.span(address, bytes.len()).unwrap_or_default();
        // SAFETY: `cells` is as long as `bytes`, or empty. See `place_of` for the rest.
        unsafe { std::ptr::copy_nonoverlapping(bytes.as_ptr(), place_of(cells), cells.len()) }
    }
}

/// For copying in bulk, which is many times faster than atomic bytes. Cells may be written through a shared
/// reference, and the scheduler lets the host at the memory only on the running task's thread or while no code runs.
fn place_of(cells: &[AtomicU8]) -> *mut u8 {
    cells.as_ptr().cast::<u8>().cast_mut()
}

impl Memory for LiveMemory {
    fn read(&self, address: u32, bytes: &mut [u8]) -> Result<(), AccessError> {
        let cells = self.span(address, bytes.len())?;
        // SAFETY: `cells` is as long as `bytes`. See `place_of` for the rest.
        unsafe { std::ptr::copy_nonoverlapping(place_of(cells), bytes.as_mut_ptr(), cells.len()) }
        Ok(())
    }

    fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), AccessError> {
        self.span(address, bytes.len()).map(|_| self.set(address, bytes))
    }
}
