//! Turns a trap into a message, a line and a call stack.

use ferrule_image::{Check, Code, FunctionFrame, Kept, Program, SiteId, SourceMap, abi};
use ferrule_runtime_link::{Call, Exception, MOST_CALLS, Place};
use ferrule_translation::tr;
use wasmtime::{Error, FrameInfo, Trap, WasmBacktrace};

use super::calls::describe_call;

/// An export and the routine that calls the programs lie under every call stack, and the user wrote neither.
const GENERATED_FRAMES: usize = 2;

/// `global` reads one that the code exports; an older image lacks some.
pub fn explain(
    error: &Error,
    mut global: impl FnMut(&str) -> Option<i64>,
    code: &Code,
    program: &Program,
) -> Exception {
    let trap = error.downcast_ref::<Trap>().copied();
    let check = global(abi::FAILED_CHECK).and_then(|index| code.checks.get(index as usize));
    let message = match (trap, check.zip(global(abi::FAILED_VALUE))) {
        (Some(Trap::UnreachableCodeReached), Some((check, value))) => check.message(value),
        (Some(Trap::IntegerDivisionByZero), _) => Check::DivisionByZero.message(0),
        (Some(Trap::IntegerOverflow), _) => tr!("the result of a division does not fit its type").into(),
        (Some(Trap::MemoryOutOfBounds), _) => tr!("access outside the application's memory").into(),
        (Some(Trap::StackOverflow), _) => Check::StackOverflow.message(0),
        (Some(Trap::TableOutOfBounds | Trap::IndirectCallToNull | Trap::BadSignature), _) => {
            Check::NotAnInstance.message(0)
        }
        _ => error.root_cause().to_string(),
    };
    let frames = error.downcast_ref::<WasmBacktrace>().map_or(&[][..], WasmBacktrace::frames);
    // A call that found no room has not begun, so the fault is its caller's.
    let frames = frames.get(usize::from(trap == Some(Trap::StackOverflow))..).unwrap_or_default();
    let failed_site = global(abi::FAILED_SITE).and_then(|site| (site as u32).checked_sub(1));
    let function_of = |frame: &FrameInfo| {
        code.frames.get(code.frames.binary_search_by_key(&frame.func_index(), |function| function.index).ok()?)
    };
    let failed_site = failed_site.and_then(|number| match code.polls {
        true => function_of(frames.first()?)?.failing_sites.get(number as usize).copied(),
        false => Some(SiteId(number)),
    });
    let place_of = |(level, frame): (usize, &FrameInfo)| {
        let site = failed_site.filter(|_| level == 0).or_else(|| code.site_at(frame.module_offset()?));
        place(&program.source_map, site?)
    };
    let places: Vec<_> = frames.iter().enumerate().map(place_of).collect();
    let mut stack = Stack {
        pointer: global(abi::STACK_POINTER).map(|address| address as u32),
        saved: failed_site.and(global(abi::STACK_LIMIT)).map(|limit| (limit as u32).wrapping_sub(abi::SAVED_BYTES)),
        slots: global(abi::SAVED_SLOTS).unwrap_or(0) as u64,
        pous: Vec::new(),
    };
    let calls = frames.iter().zip(&places).filter_map(|(frame, place)| {
        let call = stack.pop(function_of(frame)?, frame.module_offset(), &mut global, program)?;
        Some(Call { place: Some(place.clone()?), ..call })
    });
    let calls = calls.take(MOST_CALLS).collect();
    let mut places = (0..places.len()).rev().zip(places).filter_map(|(depth, place)| Some((depth, place?)));
    let place = places.next().map(|(_, place)| place);
    let callers = places.filter(|(depth, _)| *depth >= GENERATED_FRAMES).map(|(_, place)| place);
    Exception { message, task: None, place, callers: callers.take(MOST_CALLS).collect(), calls }
}

/// What a trap has left of a task's stack, taken apart from the innermost call outwards.
struct Stack {
    pointer: Option<u32>,
    /// Where the innermost call has stored its registers, if it has.
    saved: Option<u32>,
    /// Which of them.
    slots: u64,
    /// Those of the calls that were taken off.
    pous: Vec<u32>,
}

impl Stack {
    /// Takes off a call that stands at an offset in the module, and describes it if it is the user's.
    fn pop(
        &mut self,
        function: &FunctionFrame,
        offset: Option<usize>,
        global: &mut impl FnMut(&str) -> Option<i64>,
        program: &Program,
    ) -> Option<Call> {
        let (frame, saved) = (self.pointer, self.saved.take());
        let Some(offset) = offset.map(|offset| offset as u32) else {
            // Whether it has taken its frame is not known, so neither is where the others lie.
            self.pointer.take_if(|_| function.size > 0);
            self.pous.extend(function.pou);
            return None;
        };
        if offset < function.entered {
            return None;
        }
        self.pointer = frame.and_then(|frame| frame.checked_add(function.size));
        let pou = function.pou?;
        // In a recursion only the innermost call's instance is noted.
        let instance = global(&abi::instance_export(pou)).filter(|_| !self.pous.contains(&pou));
        self.pous.push(pou);
        let address_of =
            |variable: usize| match function.variables.get(variable).filter(|_| offset >= function.ready)? {
                Kept::InFrame(offset) => frame?.checked_add(*offset),
                Kept::Saved(slot) if self.slots.checked_shr((*slot).into())? & 1 == 1 => {
                    saved?.checked_add(u32::from(*slot) * abi::SLOT_BYTES)
                }
                Kept::Saved(_) | Kept::Nowhere => None,
            };
        describe_call(program, pou, instance.map(|address| address as u32), address_of)
    }
}

/// Where a site is in the sources.
pub fn place(source_map: &SourceMap, site: SiteId) -> Option<Place> {
    source_map.site(site).map(|(file, site)| Place { file: file.into(), line: site.line, column: site.column })
}
