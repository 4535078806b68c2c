//! The contract between compiled code and the runtime.
//!
//! A module imports one shared memory and some host functions, all from [`MODULE`]. Instantiating it writes nothing
//! to memory, so any number of instances, plain or instrumented, can share one. Each task has its own stack there.

/// The module name of every import.
pub const MODULE: &str = "ferrule";
/// The imported shared memory; its minimum and maximum are both `Program::memory_pages`.
pub const MEMORY: &str = "memory";
/// Bytes in a WebAssembly page.
pub const PAGE_SIZE: u32 = 0x1_0000;
/// No variable lies below this address, and a pointer below it counts as null.
pub const NULL_AREA: u32 = 0x1_0000;

/// Export `()`: gives every variable its initial value. Memory must be all zeros.
pub const INIT: &str = "init";
/// Export `()`: calls `FB_Exit` of every instance, before a reset or a download discards them.
pub const EXIT: &str = "exit";

/// Export `(now: i64)`: runs one scan of a task. `now` is the scan's time in nanoseconds, which its timers use.
pub fn task_export(task: usize) -> String {
    format!("task{task}")
}

/// Export `(instance: i32, now: i64)`: calls `FB_Reinit` of an instance of this block, after an online change.
pub fn reinit_export(block: &str) -> String {
    format!("reinit {block}")
}

/// Exported `i32` global. When code ends in `unreachable`, this is the index in `Code::checks` of the failed check.
pub const FAILED_CHECK: &str = "failed_check";
/// Exported `i64` global: the value that failed the check.
pub const FAILED_VALUE: &str = "failed_value";

/// Exported `i32` global: 0, unless a failed check's function has stored its registers. Then it is one more than an index
/// in that function's `failing_sites`, so that an edit elsewhere leaves its code as it is. Before format 4 it is one more
/// than the `SiteId`.
pub const FAILED_SITE: &str = "failed_site";
/// Exported `i32` global: the frame of the innermost call that has one. Those of its callers follow without gaps.
pub const STACK_POINTER: &str = "stack_pointer";
/// Exported `i32` global: the lowest address that a frame may have.
pub const STACK_LIMIT: &str = "stack_limit";
/// The room just below [`STACK_LIMIT`], in which a function stores its registers when a check fails.
pub const SAVED_BYTES: u32 = u64::BITS * SLOT_BYTES;
/// What one register takes of that room.
pub const SLOT_BYTES: u32 = 8;
/// Exported `i64` global, set with [`FAILED_SITE`]: a bit for each slot that was stored.
pub const SAVED_SLOTS: &str = "saved_slots";

/// Exported `i32` global, for a POU that works on a function block: the instance of its innermost open call.
pub fn instance_export(pou: u32) -> String {
    format!("instance{pou}")
}

/// Import `() -> i64`: the time in nanoseconds on the same clock as a scan's `now`.
pub const CLOCK: &str = "clock";
/// Import `(type: i32, bits: i64, target: i32)`: writes [`crate::text_conversion::to_text`] and a zero byte at `target`.
/// `type` is an index in [`crate::Elementary::ALL`]. The text is ASCII, of at most [`LONGEST_TEXT`] bytes.
pub const TO_TEXT: &str = "to_text";
/// The room that [`TO_TEXT`] needs, without the terminator.
pub const LONGEST_TEXT: u32 = 47;
/// Import `(type: i32, source: i32) -> i64`: [`crate::text_conversion::from_text`] of the STRING at `source`.
pub const FROM_TEXT: &str = "from_text";
/// Import `(target: i32, capacity: i32, source: i32)`: STRING to WSTRING through the code page. Writes at most
/// `capacity` characters and a terminator.
pub const WIDEN: &str = "widen";
/// Import `(target: i32, capacity: i32, source: i32)`: WSTRING to STRING; what the code page lacks becomes `?`.
pub const NARROW: &str = "narrow";

/// The address of a DWORD that the runtime sets when it wants running code to call [`ATTEND`]. Code looks at it after a
/// bounded amount of work. That of images before format 4 does not, and has to be interrupted.
pub const ALARM: u32 = 0;
/// Import `()`: clears [`ALARM`], and sees to the watchdog and to more urgent tasks.
pub const ATTEND: &str = "attend";

/// Import `()`: the task waits for another, which may be less urgent, and lets that run for a moment.
pub const PAUSE: &str = "pause";

/// Import `(site: i32)`, instrumented code only: the statement at this `SiteId` is about to run.
pub const STATEMENT: &str = "statement";
/// Import `(pou: i32, frame: i32, instance: i32)`, instrumented code only: `SourceMap::pous[pou]` has been called.
/// Its call-local variables are at `frame`, and `instance` is THIS, or 0. Library code has no hooks.
pub const ENTER: &str = "enter";
/// Import `()`, instrumented code only: the POU entered last returns.
pub const LEAVE: &str = "leave";

/// A host function's name and what it computes. The compiler folds constants with the same function.
pub type Maths<F> = (&'static str, F);
type Unary = fn(f64) -> f64;
type Binary = fn(f64, f64) -> f64;

/// Imports `(f64) -> f64`.
pub const UNARY_MATHS: [Maths<Unary>; 9] = [
    ("sin", libm::sin),
    ("cos", libm::cos),
    ("tan", libm::tan),
    ("asin", libm::asin),
    ("acos", libm::acos),
    ("atan", libm::atan),
    ("exp", libm::exp),
    ("ln", libm::log),
    ("log", libm::log10),
];

/// Imports `(f64, f64) -> f64`.
pub const BINARY_MATHS: [Maths<Binary>; 2] = [("expt", libm::pow), ("atan2", libm::atan2)];
