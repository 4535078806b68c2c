//! Runs compiled code with wasmtime, by the contract in [`ferrule_image::abi`].

mod alarm;
mod calls;
mod code_cache;
mod exception;
mod host;
mod instance;
mod memory;
mod scalars;

use std::fmt::Display;
use std::num::NonZeroUsize;
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

use ferrule_image::{Code, Image, SystemEvent};
use ferrule_runtime_link::Exception;
use ferrule_translation::tr;
use wasmtime::{Config, Engine, Module};

use crate::ownership::Ownership;
use alarm::Alarm;
pub use calls::{describe_call, resolve_in_call, works_on_block};
pub use code_cache::CodeCache;
pub use exception::place;
pub use host::{Clock, Hooks, Turns, WATCHDOG};
pub use instance::Instance;
pub use memory::LiveMemory;

/// The native stack that calls may fill. The thread that scans needs somewhat more.
pub const NATIVE_STACK: usize = 1 << 20;
/// The longest time for code that no watchdog guards and that someone is waiting for.
pub const LONGEST_UNGUARDED: Duration = Duration::from_secs(5);
const REPORTED_CALLS: Option<NonZeroUsize> = NonZeroUsize::new(4 * ferrule_runtime_link::MOST_CALLS);

/// Why an application cannot be made ready to run.
#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    /// The image is faulty, or the system lacks the means.
    #[error("{}: {}", tr!("the application cannot be loaded"), _0)]
    Unusable(String),
    /// Computing the initial values failed.
    #[error(transparent)]
    Exception(#[from] Exception),
}

impl LoadError {
    pub(crate) fn because(cause: impl Display) -> Self {
        Self::Unusable(format!("{cause:#}"))
    }
}

/// An image, compiled to machine code.
pub struct Executable {
    pub image: Image,
    pub ownership: Ownership,
    engine: Engine,
    alarm: Arc<Alarm>,
    plain: Module,
    instrumented: OnceLock<Module>,
}

/// Which of an image's two modules is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Variant {
    Plain,
    Instrumented,
}

impl Executable {
    /// Compiles the plain code. `prepare_timer` runs first on the thread that keeps time for the watchdogs.
    pub fn compile(
        image: Image,
        cache: Option<&Arc<CodeCache>>,
        prepare_timer: impl FnOnce() + Send + 'static,
    ) -> Result<Arc<Self>, LoadError> {
        if image.tasks.is_empty() {
            return Err(LoadError::because(tr!("it has no task")));
        }
        let mut config = Config::new();
        config.shared_memory(true).epoch_interruption(!image.program.code.polls).max_wasm_stack(NATIVE_STACK);
        config.wasm_branch_hinting(true).wasm_backtrace_max_frames(REPORTED_CALLS);
        if let Some(cache) = cache {
            cache.begin_application();
            config.enable_incremental_compilation(cache.clone()).map_err(LoadError::because)?;
        }
        let engine = Engine::new(&config).map_err(LoadError::because)?;
        let plain = Module::new(&engine, &image.program.code.wasm).map_err(LoadError::because)?;

        let alarm = Arc::new(Alarm::new(&engine));
        let (weak, tick) = (Arc::downgrade(&alarm), watchdog_tick(&image));
        let keep_time = move || {
            prepare_timer();
            while weak.upgrade().map(|alarm| alarm.raise()).is_some() {
                thread::sleep(tick);
            }
        };
        thread::Builder::new().name("watchdog".into()).spawn(keep_time).map_err(LoadError::because)?;
        Ok(Arc::new(Self {
            ownership: Ownership::of(&image),
            image,
            engine,
            alarm,
            plain,
            instrumented: OnceLock::new(),
        }))
    }

    /// A new memory in which every variable has its initial value.
    pub fn initialise(self: &Arc<Self>, clock: Clock) -> Result<LiveMemory, LoadError> {
        let memory = LiveMemory::new(&self.engine, self.image.program.memory_pages).map_err(LoadError::because)?;
        Instance::plain(self, &memory, clock)?.call(ferrule_image::abi::INIT)?;
        Ok(memory)
    }

    /// Whether the application has a handler for an event.
    pub fn handles(&self, event: SystemEvent) -> bool {
        self.plain.get_export(event.key()).is_some()
    }

    /// Makes running code look up from its work within some tens of microseconds.
    pub fn nudge(&self) {
        self.alarm.raise();
    }

    /// The instrumented module is compiled when it is first wanted.
    fn module(&self, variant: Variant) -> Result<&Module, LoadError> {
        match (variant, self.instrumented.get(), &self.image.program.instrumented) {
            (Variant::Plain, ..) => Ok(&self.plain),
            (_, Some(module), _) => Ok(module),
            (_, _, None) => Err(LoadError::because(tr!("it was built without support for debugging"))),
            (_, _, Some(code)) => {
                let module = Module::new(&self.engine, &code.wasm).map_err(LoadError::because)?;
                Ok(self.instrumented.get_or_init(|| module))
            }
        }
    }

    fn code(&self, variant: Variant) -> &Code {
        let program = &self.image.program;
        program.instrumented.as_ref().filter(|_| variant == Variant::Instrumented).unwrap_or(&program.code)
    }
}

/// How often running code looks at its watchdog.
fn watchdog_tick(image: &Image) -> Duration {
    let shortest = image.tasks.iter().filter_map(|task| task.watchdog).min().unwrap_or(Duration::MAX);
    (shortest / 10).clamp(Duration::from_millis(1), Duration::from_millis(20))
}
