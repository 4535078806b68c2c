use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use ferrule_image::{SystemEvent, abi};
use ferrule_runtime_link::Exception;
use ferrule_translation::tr;
use wasmtime::{Linker, Store, TypedFunc, UpdateDeadline};

use super::host::{self, Host};
use super::{Clock, Executable, Hooks, LONGEST_UNGUARDED, LiveMemory, LoadError, Turns, Variant, exception};

/// One way into an application's code, for one thread at a time.
pub struct Instance {
    executable: Arc<Executable>,
    variant: Variant,
    store: Store<Host>,
    exports: wasmtime::Instance,
    tasks: Vec<Option<TypedFunc<i64, ()>>>,
}

impl Instance {
    /// An instance of the code without hooks.
    pub fn plain(executable: &Arc<Executable>, memory: &LiveMemory, clock: Clock) -> Result<Self, LoadError> {
        Self::new(executable, memory, clock, None)
    }

    /// With hooks, an instance of the instrumented code.
    pub fn new(
        executable: &Arc<Executable>,
        memory: &LiveMemory,
        clock: Clock,
        hooks: Option<Box<dyn Hooks>>,
    ) -> Result<Self, LoadError> {
        let variant = if hooks.is_some() { Variant::Instrumented } else { Variant::Plain };
        let module = executable.module(variant)?;
        let code_page = executable.image.program.symbols.code_page;
        let (memory, interrupt) = (memory.clone(), Arc::default());
        let _listening = executable.alarm.listen(&memory);
        let host = Host {
            memory,
            _listening,
            code_page,
            clock,
            now: 0,
            began: None,
            limit: None,
            interrupt,
            hooks,
            turns: None,
        };
        let mut store = Store::new(&executable.engine, host);
        store.set_epoch_deadline(1);
        store.epoch_deadline_callback(|mut store| store.data_mut().tick().map(|()| UpdateDeadline::Continue(1)));
        let mut link = || {
            let mut linker = Linker::new(&executable.engine);
            host::define(&mut linker)?;
            linker.define(&store, abi::MODULE, abi::MEMORY, store.data().memory.import())?;
            linker.instantiate(&mut store, module)
        };
        let exports = link().map_err(LoadError::because)?;
        let tasks = (0..executable.image.tasks.len())
            .map(|task| exports.get_typed_func(&mut store, &abi::task_export(task)).ok())
            .collect();
        Ok(Self { executable: executable.clone(), variant, store, exports, tasks })
    }

    /// Lets another thread cut a scan short, by setting the flag.
    pub fn interrupted_by(mut self, flag: &Arc<AtomicBool>) -> Self {
        self.store.data_mut().interrupt = flag.clone();
        self
    }

    /// Makes it share the processor with other tasks.
    pub fn taking_turns(mut self, turns: Box<dyn Turns>) -> Self {
        self.store.data_mut().turns = Some(turns);
        self
    }

    /// Runs a task's code once. `now` is the scan's time, in nanoseconds.
    #[inline]
    pub fn scan(&mut self, task: usize, now: i64, limit: Option<Duration>) -> Result<(), Exception> {
        let host = self.store.data_mut();
        (host.now, host.limit) = (now, limit);
        host.began = matches!(host.clock, Clock::Since(_)).then(Instant::now);
        if let Some(hooks) = &mut host.hooks {
            hooks.begin_scan();
        }
        let result = match &self.tasks[task] {
            Some(code) => code.call(&mut self.store, now),
            None => Err(wasmtime::format_err!(tr!("the application has no code for this task"))),
        };
        if let Some(hooks) = &mut self.store.data_mut().hooks {
            hooks.end_scan();
        }
        result.map_err(|error| self.explain(&error, Some(task)))
    }

    /// Calls [`abi::INIT`] or [`abi::EXIT`].
    pub fn call(&mut self, export: &str) -> Result<(), Exception> {
        let host = self.store.data_mut();
        (host.began, host.limit) = (None, Some(LONGEST_UNGUARDED));
        let code = self.exports.get_typed_func::<(), ()>(&mut self.store, export);
        code.and_then(|code| code.call(&mut self.store, ())).map_err(|error| self.explain(&error, None))
    }

    /// Calls the handler of an event, which the application must have.
    pub fn handle(&mut self, event: SystemEvent, now: i64) -> Result<(), Exception> {
        let host = self.store.data_mut();
        (host.now, host.began, host.limit) = (now, None, Some(LONGEST_UNGUARDED));
        let code = self.exports.get_typed_func::<i64, ()>(&mut self.store, event.key());
        let result = code.and_then(|code| code.call(&mut self.store, now));
        result.map_err(|error| Exception { task: Some(event.key().into()), ..self.explain(&error, None) })
    }

    /// Calls an [`abi::reinit_export`] for these instances. The tasks wait for it, so it has less time than other code.
    pub fn reinit(&mut self, export: &str, instances: &[u32], now: i64) -> Result<(), Exception> {
        let host = self.store.data_mut();
        (host.now, host.began, host.limit) = (now, None, Some(LONGEST_UNGUARDED / 5));
        let code = self.exports.get_typed_func::<(u32, i64), ()>(&mut self.store, export);
        let result = code.and_then(|code| instances.iter().try_for_each(|at| code.call(&mut self.store, (*at, now))));
        result.map_err(|error| self.explain(&error, None))
    }

    #[cold]
    fn explain(&mut self, error: &wasmtime::Error, task: Option<usize>) -> Exception {
        let global = |name: &str| {
            let value = self.exports.get_global(&mut self.store, name)?.get(&mut self.store);
            value.i64().or(value.i32().map(i64::from))
        };
        let (image, code) = (&self.executable.image, self.executable.code(self.variant));
        let exception = exception::explain(error, global, code, &image.program);
        if let Some(site) = self.exports.get_global(&mut self.store, abi::FAILED_SITE) {
            site.set(&mut self.store, 0.into()).ok();
        }
        let task = task.map(|task| image.tasks[task].name.clone());
        Exception { task, ..exception }
    }
}
