//! The functions that compiled code imports.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use ferrule_image::abi::{self, MODULE};
use ferrule_image::{AccessError, CodePage, Elementary, Memory, SiteId, Value, literal, text_conversion};
use ferrule_translation::tr;
use wasmtime::{Caller, Linker, Result, Trap, bail, format_err};

use super::LiveMemory;

/// The message of its exception starts with this.
pub const WATCHDOG: &str = "watchdog";
/// The most characters of a STRING that a conversion to a number looks at.
const LONGEST_NUMBER: usize = 1024;

/// Where an application's time comes from.
#[derive(Clone, Copy)]
pub enum Clock {
    /// It stands still during a scan.
    Virtual,
    /// It has run since this moment.
    Since(Instant),
}

/// What instrumented code reports to the debugger.
pub trait Hooks: Send {
    fn begin_scan(&mut self);
    /// Also after an exception.
    fn end_scan(&mut self);
    /// A POU, by its index in the source map, has been called.
    fn enter(&mut self, pou: u32, frame: u32, instance: u32);
    /// The POU entered last returns. Gives the time for which it was held, if it was.
    fn leave(&mut self) -> Option<Duration>;
    /// A statement is about to run. Gives the time for which it was held, if it was.
    fn statement(&mut self, site: SiteId) -> Option<Duration>;
    /// Other tasks and clients may change variables from now on.
    fn suspend(&mut self);
    /// They have finished.
    fn resume(&mut self);
}

/// How a task's code shares the processor with the other tasks.
pub trait Turns: Send {
    /// Whether someone has asked for the processor since the last call.
    fn is_asked(&self) -> bool;
    /// Lets whoever is more urgent go first, and returns when it is this task's turn again.
    fn give_way(&self);
    /// Lets any other task run for a moment.
    fn pause(&self);
}

/// What the imports of one instance work with.
pub struct Host {
    pub memory: LiveMemory,
    /// The alarm is raised in the memory for as long as this lives.
    pub _listening: Arc<LiveMemory>,
    pub code_page: CodePage,
    pub clock: Clock,
    /// The time of the scan, in nanoseconds.
    pub now: i64,
    /// When the call began. Virtual scans are too short to pay for asking, so theirs is set by the first tick.
    pub began: Option<Instant>,
    pub limit: Option<Duration>,
    pub interrupt: Arc<AtomicBool>,
    pub hooks: Option<Box<dyn Hooks>>,
    pub turns: Option<Box<dyn Turns>>,
}

impl Host {
    /// Decides, at each tick of the watchdog's timer, whether the code may go on.
    pub fn tick(&mut self) -> Result<()> {
        if self.turns.as_ref().is_some_and(|turns| turns.is_asked()) {
            self.away(|turns| turns.give_way());
        }
        self.unless_interrupted()?;
        let began = self.began.get_or_insert_with(Instant::now);
        if let Some(limit) = self.limit.filter(|limit| began.elapsed() > *limit) {
            let limit = Value::Time { ty: Elementary::Time, count: limit.as_millis() as u64 };
            bail!(tr!("watchdog: the code ran for longer than {limit}; look for a loop that does not end"));
        }
        Ok(())
    }

    /// Lets other code run in the middle of this.
    fn away(&mut self, leave: impl FnOnce(&dyn Turns)) {
        self.hooks.iter_mut().for_each(|hooks| hooks.suspend());
        if let Some(turns) = &self.turns {
            leave(turns.as_ref());
        }
        self.hooks.iter_mut().for_each(|hooks| hooks.resume());
    }

    fn unless_interrupted(&self) -> Result<()> {
        if self.interrupt.load(Ordering::Relaxed) {
            bail!(tr!("the scan did not end, and was cut short to stop the application"));
        }
        Ok(())
    }

    /// Calls a hook that may hold the task, which the watchdog does not count.
    fn report(&mut self, hook: impl FnOnce(&mut Box<dyn Hooks>) -> Option<Duration>) -> Result<()> {
        let Some(held) = self.hooks.as_mut().and_then(hook) else { return Ok(()) };
        self.began = self.began.map(|began| began + held);
        self.unless_interrupted()
    }

    fn string(&self, address: u32, longest: usize) -> Result<String> {
        let bytes = self.memory.bytes_from(address).map_err(outside)?.take_while(|byte| *byte != 0);
        let bytes: Vec<_> = bytes.take(longest).collect();
        // Numbers are ASCII, which every code page shares.
        Ok(if bytes.is_ascii() { String::from_utf8(bytes)? } else { self.code_page.decode(&bytes) })
    }

    fn store_string(&mut self, address: u32, units: impl Iterator<Item = u16>, wide: bool) -> Result<()> {
        let units: Vec<_> = units.chain([0]).collect();
        self.memory.write(address, &literal::string_bytes(&units, wide)).map_err(outside)
    }

    fn narrow(&mut self, target: u32, capacity: u32, source: u32) -> Result<()> {
        let mut bytes = self.memory.bytes_from(source).map_err(outside)?;
        let units = std::iter::from_fn(move || Some(u16::from_le_bytes([bytes.next()?, bytes.next()?])));
        let characters = char::decode_utf16(units.take_while(|unit| *unit != 0)).take(capacity as usize);
        let byte = |character: Option<char>| character.and_then(|known| self.code_page.byte(known)).unwrap_or(b'?');
        let narrowed: Vec<_> = characters.map(|character| u16::from(byte(character.ok()))).collect();
        self.store_string(target, narrowed.into_iter(), false)
    }
}

type Call<'a> = Caller<'a, Host>;

/// Defines every imported function.
pub fn define(linker: &mut Linker<Host>) -> Result<()> {
    for (name, function) in abi::UNARY_MATHS {
        linker.func_wrap(MODULE, name, move |x: f64| function(x))?;
    }
    for (name, function) in abi::BINARY_MATHS {
        linker.func_wrap(MODULE, name, move |x: f64, y: f64| function(x, y))?;
    }
    linker.func_wrap(MODULE, abi::CLOCK, |call: Call| match call.data().clock {
        Clock::Virtual => call.data().now,
        Clock::Since(origin) => origin.elapsed().as_nanos() as i64,
    })?;
    linker.func_wrap(MODULE, abi::TO_TEXT, |mut call: Call, ty: u32, bits: u64, target: u32| {
        let mut text = text_conversion::to_text(elementary(ty)?, bits).into_bytes();
        text.truncate(abi::LONGEST_TEXT as usize);
        text.push(0);
        call.data_mut().memory.write(target, &text).map_err(outside)
    })?;
    linker.func_wrap(MODULE, abi::FROM_TEXT, |call: Call, ty: u32, source: u32| -> Result<u64> {
        Ok(text_conversion::from_text(elementary(ty)?, &call.data().string(source, LONGEST_NUMBER)?))
    })?;
    linker.func_wrap(MODULE, abi::WIDEN, |mut call: Call, target: u32, capacity: u32, source: u32| {
        let text = call.data().string(source, capacity as usize)?;
        call.data_mut().store_string(target, text.encode_utf16(), true)
    })?;
    linker.func_wrap(MODULE, abi::NARROW, |mut call: Call, target: u32, capacity: u32, source: u32| {
        call.data_mut().narrow(target, capacity, source)
    })?;
    linker.func_wrap(MODULE, abi::ATTEND, |mut call: Call| {
        call.data().memory.set_alarm(false);
        call.data_mut().tick()
    })?;
    linker.func_wrap(MODULE, abi::PAUSE, |mut call: Call| call.data_mut().away(|turns| turns.pause()))?;
    linker.func_wrap(MODULE, abi::STATEMENT, |mut call: Call, site: u32| {
        call.data_mut().report(|hooks| hooks.statement(SiteId(site)))
    })?;
    linker.func_wrap(MODULE, abi::ENTER, |mut call: Call, pou: u32, frame: u32, instance: u32| {
        if let Some(hooks) = &mut call.data_mut().hooks {
            hooks.enter(pou, frame, instance);
        }
    })?;
    linker.func_wrap(MODULE, abi::LEAVE, |mut call: Call| call.data_mut().report(|hooks| hooks.leave()))?;
    Ok(())
}

fn elementary(index: u32) -> Result<Elementary> {
    Elementary::ALL.get(index as usize).copied().ok_or_else(|| format_err!(tr!("the code names an unknown type")))
}

fn outside(_: AccessError) -> wasmtime::Error {
    Trap::MemoryOutOfBounds.into()
}
