//! Unit tests, each run in virtual time on a memory of its own.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ferrule_image::{Check, Elementary, Image, Location, Value};
use ferrule_runtime_link::{Exception, Place};
use ferrule_translation::tr;

use crate::engine::{Clock, Executable, Instance, LONGEST_UNGUARDED, LiveMemory, LoadError};
use crate::field::Field;
use crate::scan_cycle::ScanCycle;

/// Runs the tests of an image that was built for them: its one task calls the test that `__Test.selected` names.
pub struct TestRunner {
    executable: Arc<Executable>,
    cancelled: Arc<AtomicBool>,
}

/// How one test is to be run.
#[derive(Clone, Copy, Debug)]
pub struct TestPlan {
    /// Its place among the image's tests.
    pub index: usize,
    /// The virtual time between its scans.
    pub interval: Duration,
    /// The time of the last scan in which it may call `TEST_DONE`. Without one it runs for one scan.
    pub timeout: Option<Duration>,
}

/// How a test ended.
#[derive(Clone, Debug, PartialEq)]
pub struct TestResult {
    /// None if it passed.
    pub fault: Option<TestFault>,
    /// The virtual time of its last scan.
    pub time: Duration,
}

/// Why a test did not pass.
#[derive(Clone, Debug, PartialEq)]
pub struct TestFault {
    /// An exception stopped the test before it could come to a verdict.
    pub is_exception: bool,
    pub message: String,
    /// For an assertion, the expected and the actual value.
    pub values: Option<(String, String)>,
    /// None where the test as a whole is at fault.
    pub place: Option<Place>,
    /// The calls that led to `place`, innermost first.
    pub callers: Vec<Place>,
}

impl TestRunner {
    /// Compiles the image, once for all tests. Another thread may set the flag to cut them short.
    pub fn new(image: Image, cancelled: Arc<AtomicBool>) -> Result<Self, LoadError> {
        Ok(Self { executable: Executable::compile(image, None, || {})?, cancelled })
    }

    /// Runs one test from the initial values, with the time at zero. A cancelled one has no result.
    pub fn run(&self, plan: TestPlan) -> Result<Option<TestResult>, LoadError> {
        let mut time = Duration::ZERO;
        let fault = match self.executable.initialise(Clock::Virtual) {
            Ok(memory) => self.scan_to_end(plan, &memory, &mut time)?,
            Err(LoadError::Exception(exception)) => {
                let cause = &exception.message;
                let message = tr!("while the variables were initialised: {cause}");
                Some(Exception { message, ..exception }.into())
            }
            Err(error) => return Err(error),
        };
        Ok((!self.cancelled.load(Ordering::Relaxed)).then_some(TestResult { fault, time }))
    }

    fn scan_to_end(
        &self,
        plan: TestPlan,
        memory: &LiveMemory,
        time: &mut Duration,
    ) -> Result<Option<TestFault>, LoadError> {
        let mut instance = Instance::plain(&self.executable, memory, Clock::Virtual)?.interrupted_by(&self.cancelled);
        let mut cycle = ScanCycle::new(Field::new(&self.executable, memory)?, memory);
        let (checked, done) = (self.variable("checked")?, self.variable("done")?);
        memory.set(self.variable("selected")?.address, &(plan.index as u32).to_le_bytes());
        // What an FB_Init asserts is no merit of this test.
        [checked, done].into_iter().for_each(|flag| memory.set_flag(flag, false));
        loop {
            let now = time.as_nanos() as i64;
            cycle.begin_task(now, 0);
            match instance.scan(0, now, Some(LONGEST_UNGUARDED)) {
                Ok(()) => cycle.end(),
                Err(exception) if exception.message == Check::Assertion.message(0) => {
                    return self.failed_assertion(exception, memory).map(Some);
                }
                Err(exception) => return Ok(Some(exception.into())),
            }
            match plan.timeout.filter(|_| !memory.flag(done)) {
                Some(timeout) if *time + plan.interval <= timeout => *time += plan.interval,
                Some(timeout) => {
                    let timeout = time_literal(timeout);
                    return Ok(Some(TestFault::of_test(tr!("the test did not call TEST_DONE() within {timeout}"))));
                }
                None if memory.flag(checked) => return Ok(None),
                None => return Ok(Some(TestFault::of_test(tr!("the test made no assertion").into()))),
            }
        }
    }

    fn failed_assertion(&self, exception: Exception, memory: &LiveMemory) -> Result<TestFault, LoadError> {
        let symbols = &self.executable.image.program.symbols;
        let text = |name| match symbols.read(self.variable(name)?, memory) {
            Ok(Value::String { text, .. }) => Ok(text),
            _ => Err(not_for_tests()),
        };
        let (is_text, wide) = (memory.flag(self.variable("is_text")?), memory.flag(self.variable("is_wide")?));
        // As a literal, a string shows its blanks and control characters.
        let value = |name| text(name).map(|text| if is_text { Value::String { text, wide }.to_string() } else { text });
        let (mut expected, actual, tolerance) = (value("expected")?, value("actual")?, text("tolerance")?);
        if !tolerance.is_empty() {
            expected = format!("{expected} ± {tolerance}");
        }
        let mut fault = TestFault::from(exception);
        let message = text("message")?;
        if !message.trim().is_empty() {
            fault.message = message.chars().map(printable).collect();
        }
        if is_text && expected == actual {
            fault.message = tr!("{} (the strings differ beyond the part that is shown)", fault.message);
        }
        Ok(TestFault { is_exception: false, values: Some((expected, actual)), ..fault })
    }

    /// One of the variables through which a test and its runner talk.
    fn variable(&self, name: &str) -> Result<Location, LoadError> {
        let variable = self.executable.image.program.symbols.resolve(&format!("__Test.{name}"));
        variable.ok().and_then(|variable| variable.fixed()).ok_or_else(not_for_tests)
    }
}

impl TestResult {
    /// The virtual time of its last scan as a literal, unless that was the first.
    pub fn time_text(&self) -> Option<String> {
        (!self.time.is_zero()).then(|| time_literal(self.time))
    }
}

impl TestFault {
    fn of_test(message: String) -> Self {
        Self { is_exception: false, message, values: None, place: None, callers: Vec::new() }
    }
}

impl From<Exception> for TestFault {
    fn from(Exception { message, place, mut callers, .. }: Exception) -> Self {
        // A recursion would list one call many times.
        callers.dedup();
        Self { is_exception: true, message, values: None, place, callers }
    }
}

/// A control character is spelt as in a literal, which keeps a message on its line.
fn printable(character: char) -> String {
    if character.is_control() { format!("${:02X}", u32::from(character)) } else { character.into() }
}

fn not_for_tests() -> LoadError {
    LoadError::because(tr!("it was not built for unit tests"))
}

fn time_literal(time: Duration) -> String {
    let value = match u32::try_from(time.as_millis()) {
        Ok(count) if Duration::from_millis(count.into()) == time => {
            Value::Time { ty: Elementary::Time, count: count.into() }
        }
        _ => Value::Time { ty: Elementary::Ltime, count: time.as_nanos() as u64 },
    };
    value.to_string()
}
