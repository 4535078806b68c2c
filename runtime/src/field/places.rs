//! The parts of the memory that the field works on.

use std::ops::Range;

use ferrule_image::Image;

use crate::assignment::bits;
use crate::ownership::Region;

/// They stay the same when parameters are changed online.
pub struct Places {
    /// What is written anew before each scan: `%I`, the variables mapped to it, and the state of the ring.
    pub inputs: Region,
    /// The part of `%Q` that only code writes.
    pub direct_outputs: Region,
    /// The list `sim`.
    pub signals: Region,
    outputs: Region,
}

impl Places {
    /// The mappings must have been found sound.
    pub fn of(image: &Image) -> Self {
        let (io, symbols) = (&image.io, &image.program.symbols);
        let [inputs, outputs, _] = symbols.areas.map(|(address, size)| Region::bits_of(address, size));
        let ring = io.ring.iter().filter_map(|ring| ring.report).flat_map(|(flag, text)| [flag, text]);
        let others = io.inputs.iter().map(|input| input.variable).chain(ring).map(|place| bits(symbols, place));
        let mapped = Region::new(io.outputs.iter().map(|output| bits(symbols, output.channel)));
        let signals = symbols.resolve("sim").ok().and_then(|list| list.fixed()).filter(|_| !io.modules.is_empty());
        let outputs = Region::new([outputs]);
        Self {
            inputs: Region::new(others.chain([inputs])),
            direct_outputs: outputs.without(&mapped),
            signals: Region::new(signals.map(|list| bits(symbols, list))),
            outputs,
        }
    }

    /// Whether the field may write any of these bits.
    pub fn is_io(&self, bits: &Range<u64>) -> bool {
        [&self.inputs, &self.outputs, &self.signals].iter().any(|region| region.meets(bits))
    }
}
