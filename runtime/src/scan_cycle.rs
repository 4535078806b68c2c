//! What happens around a task's code, in virtual and in real time alike.

use crate::assignment::{Write, overlap};
use crate::engine::LiveMemory;
use crate::field::{Field, Outputs};

/// The order of a scan: read inputs, writes and forces, the code, forces, write outputs.
///
/// A channel can be written or forced as well as a variable, so both are applied again after each step that could
/// overwrite them.
pub struct ScanCycle {
    pub field: Field,
    pub forces: Vec<Write>,
    memory: LiveMemory,
    /// Those that no scan has seen yet.
    writes: Vec<Write>,
}

impl ScanCycle {
    pub fn new(field: Field, memory: &LiveMemory) -> Self {
        Self { field, forces: Vec::new(), memory: memory.clone(), writes: Vec::new() }
    }

    /// Writes between two scans. The value shows at once, and the next scan sees it even if it is an input.
    pub fn write(&mut self, write: Write) {
        write.apply(&mut self.memory);
        self.writes.retain(|earlier| earlier.bits != write.bits);
        self.writes.push(write);
    }

    /// Everything before the code, at a time in nanoseconds.
    pub fn begin(&mut self, now: i64) {
        self.sense(now);
        self.field.read_inputs();
        self.apply_writes_and_forces();
        self.writes.clear();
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
        let (field, memory) = (&self.field, &mut self.memory);
        self.forces.iter().filter(|force| field.is_signal(force.location)).for_each(|force| force.apply(memory));
    }

    fn sense(&mut self, now: i64) {
        self.field.sense(now);
        self.apply_writes_and_forces();
        if self.field.has_assemblies() {
            self.field.vote();
            self.apply_writes_and_forces();
        }
    }

    pub fn apply_forces(&mut self) {
        self.forces.iter().for_each(|force| force.apply(&mut self.memory));
    }

    fn apply_writes_and_forces(&mut self) {
        self.writes.iter().for_each(|write| write.apply(&mut self.memory));
        self.apply_forces();
    }
}
