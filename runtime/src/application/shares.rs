//! What is kept of each owner's variables while its scan is under way.

use std::ops::Range;
use std::time::Duration;

use ferrule_image::{AccessError, Memory, SystemEvent};

use crate::engine::{Executable, LiveMemory};
use crate::field::Field;
use crate::ownership::{Owners, Region, Snapshot};

/// Clients wait for the end of a scan that is shorter. For a longer one, they get a copy made before it.
const LONG_SCAN: Duration = Duration::from_millis(20);
/// That copy may take about a tenth of the scan's time.
const NANOSECONDS_FOR_A_BYTE: u128 = 10;

/// One for each owner.
pub struct Shares {
    shares: Vec<Share>,
    memory: LiveMemory,
    /// The retained variables, one by one.
    retained: Vec<Range<u64>>,
}

/// Code has its inputs and outputs at fixed addresses, so a task's I/O image is put there while it has the processor.
/// The three snapshots of I/O hold what the rest of the world sees then, and the task's own at other times.
struct Share {
    own_inputs: Snapshot,
    other_inputs: Snapshot,
    outputs: Snapshot,
    was_interrupted: bool,
    /// Whether it has left outputs in the memory that the field has not been given.
    has_withheld_outputs: bool,
    /// Whether a scan has begun that has not come to a good end. The next two are as they were before it.
    is_unfinished: bool,
    retained: Snapshot,
    whole: Snapshot,
    has_whole: bool,
}

/// The retained variables as finished scans left them. All else reads as zeros.
pub struct RetainedMemory(Vec<Snapshot>);

/// The memory, with some owners' variables as they were before their present scans.
pub struct FinishedMemory<'a>(&'a Shares, Owners);

impl Shares {
    pub fn new(executable: &Executable, memory: &LiveMemory, field: &Field, retained: Vec<Range<u64>>) -> Self {
        let (ownership, none) = (&executable.ownership, Region::default());
        let has_several = ownership.count() > 1;
        let inputs = if has_several { &field.places.inputs } else { &none };
        let may_recall = has_several || executable.handles(SystemEvent::Exception);
        let outputs = if may_recall { &field.places.direct_outputs } else { &none };
        let all_retained = Region::new(retained.iter().cloned());
        let share = |owner| {
            let region = ownership.region(owner);
            Share {
                own_inputs: Snapshot::new(&inputs.within(&region)),
                other_inputs: Snapshot::new(&inputs.without(&region)),
                outputs: Snapshot::new(&outputs.within(&ownership.written(owner))),
                was_interrupted: false,
                has_withheld_outputs: false,
                is_unfinished: false,
                retained: Snapshot::new(&all_retained.within(&region)),
                whole: Snapshot::new(&region),
                has_whole: false,
            }
        };
        Self { shares: (0..ownership.count()).map(share).collect(), memory: memory.clone(), retained }
    }

    /// Before the inputs are read for a scan, which is expected to take so long.
    pub fn begin(&mut self, owner: usize, expected: Duration) {
        let share = &mut self.shares[owner];
        if std::mem::replace(&mut share.is_unfinished, true) {
            return;
        }
        share.retained.take(&self.memory);
        share.outputs.take(&self.memory);
        let is_cheap = share.whole.size() as u128 * NANOSECONDS_FOR_A_BYTE < expected.as_nanos();
        share.has_whole = expected > LONG_SCAN && is_cheap;
        if share.has_whole {
            share.whole.take(&self.memory);
        }
    }

    /// The owner gives up the processor in mid-scan, and takes its I/O image along.
    pub fn put_aside(&mut self, owner: usize) {
        let share = &mut self.shares[owner];
        if std::mem::replace(&mut share.was_interrupted, true) {
            return self.bring_back(owner);
        }
        [&mut share.own_inputs, &mut share.other_inputs].into_iter().for_each(|inputs| inputs.take(&self.memory));
        share.outputs.swap(&self.memory);
    }

    /// It has the processor again.
    pub fn bring_back(&mut self, owner: usize) {
        self.swap_own(owner);
        self.shares[owner].other_inputs.swap(&self.memory);
    }

    /// Shows, or hides again, the I/O that belongs to an owner that has been put aside.
    pub fn swap_own(&mut self, owner: usize) {
        let share = &mut self.shares[owner];
        share.own_inputs.swap(&self.memory);
        share.outputs.swap(&self.memory);
    }

    /// The owner's scan has come to a good end.
    pub fn finish(&mut self, owner: usize) {
        let share = &mut self.shares[owner];
        if std::mem::take(&mut share.was_interrupted) {
            [&share.own_inputs, &share.other_inputs].into_iter().for_each(|inputs| inputs.put(&self.memory));
        }
        (share.is_unfinished, share.has_whole) = (false, false);
    }

    /// The outputs of the owner's scan do not go to the field.
    pub fn withhold_outputs(&mut self, owner: usize) {
        self.shares[owner].has_withheld_outputs = true;
    }

    /// Puts back what the field was last given, in place of outputs that were withheld.
    pub fn recall_outputs(&self) {
        self.shares.iter().filter(|share| share.has_withheld_outputs).for_each(|share| share.outputs.put(&self.memory));
    }

    /// A client has written these bits. That is kept, whatever becomes of a scan that is halted or has failed.
    pub fn keep_written(&mut self, bits: &Range<u64>) {
        for share in self.shares.iter_mut().filter(|share| share.is_unfinished) {
            share.retained.take_bits(bits, &self.memory);
        }
    }

    /// Before a handler runs. What it gives is for [`Self::keep_handled`].
    pub fn before_handler(&mut self) -> (Vec<bool>, Vec<Snapshot>) {
        let were_unfinished = self.shares.iter().map(|share| share.is_unfinished).collect();
        self.take_retained();
        self.shares.iter_mut().for_each(|share| share.is_unfinished = true);
        (were_unfinished, self.retained.iter().map(|bits| Snapshot::of(bits, &self.memory)).collect())
    }

    /// A handler has come to a good end. Of what a failed scan left, only the variables that it changed are kept.
    pub fn keep_handled(&mut self, (were_unfinished, before): (Vec<bool>, Vec<Snapshot>)) {
        self.shares.iter_mut().zip(were_unfinished).for_each(|(share, was)| share.is_unfinished = was);
        for (bits, before) in self.retained.clone().iter().zip(before) {
            if Snapshot::of(bits, &self.memory) != before {
                self.keep_written(bits);
            }
        }
    }

    /// No code may run meanwhile, but scans may be unfinished.
    pub fn retained(&mut self) -> RetainedMemory {
        self.take_retained();
        RetainedMemory(self.shares.iter().map(|share| share.retained.clone()).collect())
    }

    fn take_retained(&mut self) {
        self.shares.iter_mut().filter(|share| !share.is_unfinished).for_each(|share| share.retained.take(&self.memory));
    }

    /// Those that have a copy of all their variables.
    pub fn copied(&self) -> Owners {
        self.shares.iter().enumerate().filter(|(_, share)| share.has_whole).map(|(at, _)| Owners::one(at)).collect()
    }

    /// The memory as it is, but for the variables of these owners.
    pub fn before_scans_of(&self, owners: Owners) -> FinishedMemory<'_> {
        FinishedMemory(self, owners)
    }
}

impl Memory for RetainedMemory {
    fn read(&self, address: u32, bytes: &mut [u8]) -> Result<(), AccessError> {
        bytes.fill(0);
        self.0.iter().for_each(|snapshot| snapshot.overlay(address, bytes));
        Ok(())
    }

    fn write(&mut self, _: u32, _: &[u8]) -> Result<(), AccessError> {
        Err(AccessError::Outside)
    }
}

impl Memory for FinishedMemory<'_> {
    fn read(&self, address: u32, bytes: &mut [u8]) -> Result<(), AccessError> {
        let Self(Shares { shares, memory, .. }, owners) = self;
        memory.read(address, bytes)?;
        for (owner, share) in shares.iter().enumerate() {
            if share.has_whole && owners.meets(Owners::one(owner)) {
                share.whole.overlay(address, bytes);
            }
        }
        Ok(())
    }

    fn write(&mut self, _: u32, _: &[u8]) -> Result<(), AccessError> {
        Err(AccessError::Outside)
    }
}
