//! What happens around a task's code, in virtual and in real time alike.

use std::ops::Range;

use crate::assignment::{Write, overlap};
use crate::engine::LiveMemory;
use crate::field::{Field, Outputs};
use crate::ownership::Owners;

/// The order of a scan: read inputs, writes and forces, the code, forces, write outputs.
///
/// A channel can be written or forced as well as a variable, so both are applied again after each step that could
/// overwrite them.
pub struct ScanCycle {
    pub field: Field,
    pub forces: Vec<Write>,
    memory: LiveMemory,
    /// Those that no scan of their owner has seen yet.
    writes: Vec<Write>,
}

impl ScanCycle {
    pub fn new(field: Field, memory: &LiveMemory) -> Self {
        Self { field, forces: Vec::new(), memory: memory.clone(), writes: Vec::new() }
    }

    /// Writes between two scans. The value shows at once, and its owner's next scan sees it even if it is an input.
    pub fn write(&mut self, write: Write) {
        write.apply(&mut self.memory);
        self.writes.retain(|earlier| earlier.bits != write.bits);
        if self.field.places.is_io(&write.bits) {
            self.writes.push(write);
        }
    }

    /// Whether a write still waits for a scan.
    pub fn has_writes(&self) -> bool {
        !self.writes.is_empty()
    }

    /// Everything before a task's code, at a time in nanoseconds.
    pub fn begin_task(&mut self, now: i64, task: usize) {
        self.begin(now, Owners::one(self.field.ownership().of_task(task)));
    }

    /// The same for code that runs in the name of these owners, which may be none.
    pub fn begin(&mut self, now: i64, owners: Owners) {
        self.sense(now);
        self.field.read_inputs();
        self.apply_writes_and_forces();
        let field = &self.field;
        let is_awaited = |bits: &Range<u64>| match owners {
            Owners::NONE => true,
            _ => field.places.inputs.meets(bits) && !field.ownership().owners_of(bits).meets(owners),
        };
        self.writes.retain(|write| is_awaited(&write.bits));
    }

    /// Everything after the code.
    pub fn end(&mut self) {
        self.apply_forces();
        self.field.write_outputs();
        self.apply_forces();
        if self.field.has_assemblies() {
            self.field.replicate();
            self.apply_forces();
        }
        self.field.drive(Outputs::Follow);
        self.apply_forces();
    }

    /// Holds a variable at a value from now on.
    pub fn force(&mut self, force: Write) {
        force.apply(&mut self.memory);
        self.writes.retain(|write| !overlap(&write.bits, &force.bits));
        self.forces.push(force);
    }

    /// Keeps the modules working while no code runs. Mapped variables stay as they are.
    pub fn rest(&mut self, now: i64, outputs: Outputs) {
        self.sense(now);
        self.field.drive(outputs);
        self.apply_forces();
    }

    /// Keeps fail-safe going between the scans of a running application, and at a breakpoint. Inputs stay as they are.
    pub fn keep_safe(&mut self, now: i64) {
        self.field.check_links(now);
        self.field.drive(Outputs::Hold);
        // The other forces wait, since a halted scan may have changed its variables.
        let (signals, memory) = (&self.field.places.signals, &mut self.memory);
        self.forces.iter().filter(|force| signals.meets(&force.bits)).for_each(|force| force.apply(memory));
    }

    fn sense(&mut self, now: i64) {
        self.field.sense(now);
        self.apply_writes_and_forces();
        if self.field.has_assemblies() {
            self.field.vote();
            self.apply_writes_and_forces();
        }
    }

    /// Leaves out the variables of an owner in mid-scan, whose code may change them until that scan ends.
    pub fn apply_forces(&mut self) {
        let field = &self.field;
        let is_due = |force: &&Write| !field.is_in_use(&force.bits) || field.places.is_io(&force.bits);
        self.forces.iter().filter(is_due).for_each(|force| force.apply(&mut self.memory));
    }

    fn apply_writes_and_forces(&mut self) {
        self.writes.iter().for_each(|write| write.apply(&mut self.memory));
        self.apply_forces();
    }
}
