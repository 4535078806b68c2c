//! Where the code looks whether the watchdog or another task wants it: after a bounded amount of work, and no oftener.

use ferrule_image::abi;
use wasm_encoder::{Instruction as I, MemArg};

use super::addresses::Address;
use super::facts::{Key, Spot};
use super::function::Function;
use super::known::Known;
use super::numeric::load_instruction;
use super::places::at;

/// In operations of the source, of which a processor does a few thousand in a microsecond.
pub const MOST_WORK: u64 = 100_000;

impl Function<'_, '_> {
    pub fn poll_if_due(&mut self) {
        if self.facts.work > MOST_WORK && !self.is_leaf {
            self.poll();
        }
    }

    pub fn poll(&mut self) {
        self.effects.work = self.effects.work.max(self.facts.work);
        (self.facts.work, self.effects.calls, self.effects.disturbs) = (0, self.effects.calls + 1, true);
        self.note_write(Ok(Spot::ANYWHERE));
        // Atomic, so that it is read anew each time.
        self.all([I::I32Const(abi::ALARM as i32), I::I32AtomicLoad(MemArg { align: 2, ..at(0) })]);
        self.begin_unlikely();
        self.add(I::Call(self.module.attend()));
        // Another task may have changed any variable.
        self.facts.keep(|fact| !matches!(fact.key, Key::Length(..)));
        let (counters, mut stale) = (&self.loops.counters, Vec::new());
        for fact in self.facts.all_mut().filter(|fact| !counters.contains(&fact.key)) {
            stale.extend(fact.spot.map(|spot| (spot, fact.held, fact.local)));
            fact.known = if fact.spot.is_some() { Known::any(fact.held) } else { fact.known };
        }
        for (spot, held, local) in stale {
            let offset = self.push(Address { spot, on_stack: None });
            self.all([load_instruction(held, at(offset)), I::LocalSet(local)]);
        }
        self.close();
    }
}
