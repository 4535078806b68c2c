//! What broken cables between the crates do.

use ferrule_image::SymbolTable;
use ferrule_image::io::{Module, Ring};

use crate::engine::LiveMemory;

/// The modules that are crates which the CPU reaches neither way round.
pub fn cut_off(ring: &Ring, memory: &LiveMemory) -> impl Iterator<Item = usize> {
    let from_master = move |step: usize| &ring.crates[ring.master.wrapping_add(step) % ring.crates.len()];
    let mut breaks = (0..ring.crates.len()).filter(|step| memory.flag(from_master(*step).broken));
    let (first, last) = (breaks.next(), breaks.next_back());
    first.zip(last).into_iter().flat_map(|(first, last)| first + 1..=last).map(move |step| from_master(step).module)
}

/// Tells the program of the first broken cable.
pub fn report(ring: &Ring, modules: &[Module], symbols: &SymbolTable, memory: &LiveMemory) {
    let Some((is_broken, text)) = ring.report else { return };
    let broken = ring.crates.iter().position(|joined| memory.flag(joined.broken));
    let name = |index: usize| &modules[ring.crates[index % ring.crates.len()].module].name;
    let mut place =
        broken.map(|index| format!("{} - {}", name(index), name(index + 1))).unwrap_or_default().into_bytes();
    place.truncate(symbols.size_of(text.ty).saturating_sub(1) as usize);
    place.push(0);
    memory.set_flag(is_broken, broken.is_some());
    memory.set(text.address, &place);
}
