//! The simulated bus: what modules do between their terminals and their channels, and the channels' mappings.

mod analog;
mod assembly;
mod behaviour;
mod conditioning;
mod counter;
mod discrete;
mod events;
mod module;
mod places;
mod readings;
mod ring;
mod sampling;
mod signals;
mod temperature;

use std::ops::Range;
use std::sync::Arc;

use ferrule_image::io::{Io, Mapping};
use ferrule_image::{Location, SymbolTable};
use ferrule_translation::tr;

use crate::assignment::bits;
use crate::engine::{Executable, LiveMemory, LoadError};
use crate::ownership::{Owners, Ownership};
use assembly::AssemblyState;
use behaviour::Context;
use events::Outbox;
use module::ModuleState;
use places::Places;

/// The modules of one application, with what they remember.
pub struct Field {
    pub places: Places,
    /// The owners whose scans are interrupted or halted. Their variables are not theirs to give yet.
    pub in_mid_scan: Owners,
    outbox: Outbox,
    executable: Arc<Executable>,
    /// The image's, until [`Field::change_settings`].
    io: Io,
    memory: LiveMemory,
    modules: Vec<ModuleState>,
    assemblies: Vec<AssemblyState>,
    /// When the modules last looked at their links, in nanoseconds.
    now: i64,
    /// What a timestamp is when `now` is 0.
    epoch: u64,
}

/// What the CPU asks of the output modules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outputs {
    /// Give what their channels say.
    Follow,
    /// Stay as they are, but for those in fail-safe, which go on with it.
    Hold,
    /// Follow their fail-safe settings.
    Safe,
}

impl Field {
    /// Fails unless every place that the I/O names lies in the memory.
    pub fn new(executable: &Arc<Executable>, memory: &LiveMemory) -> Result<Self, LoadError> {
        let io = executable.image.io.clone();
        if !is_sound(&io, &executable.image.program.symbols, memory) {
            return Err(LoadError::because(tr!("its I/O settings do not fit its variables")));
        }
        let (executable, memory, (modules, assemblies)) = (executable.clone(), memory.clone(), Default::default());
        let (places, in_mid_scan, outbox) = (Places::of(&executable.image), Owners::NONE, Outbox::default());
        let mut field =
            Self { places, in_mid_scan, outbox, executable, io, memory, modules, assemblies, now: 0, epoch: 0 };
        field.fit_states();
        Ok(field)
    }

    /// Makes timestamps count from this many nanoseconds, in place of 0.
    pub fn with_epoch(self, epoch: u64) -> Self {
        Self { epoch, ..self }
    }

    /// Gives the same modules other settings, and the old ones back. Their states and the mappings stay.
    pub fn change_settings(&mut self, mut io: Io) -> Result<Io, String> {
        if !io.has_modules_of(&self.io) || !is_sound(&io, self.symbols(), &self.memory) {
            return Err(tr!("the settings are for other modules than the application has").into());
        }
        (io.inputs, io.outputs) = (std::mem::take(&mut self.io.inputs), std::mem::take(&mut self.io.outputs));
        let old = std::mem::replace(&mut self.io, io);
        self.fit_states();
        Ok(old)
    }

    /// Goes on from where the same modules stood in an earlier application.
    pub fn take_states(&mut self, earlier: &mut Self) {
        std::mem::swap(&mut self.modules, &mut earlier.modules);
        std::mem::swap(&mut self.assemblies, &mut earlier.assemblies);
        (self.now, self.epoch) = (earlier.now, earlier.epoch);
        self.fit_states();
    }

    fn fit_states(&mut self) {
        self.modules.resize_with(self.io.modules.len(), ModuleState::default);
        self.modules.iter_mut().zip(&self.io.modules).for_each(|(state, module)| state.fit(module));
        self.assemblies.resize_with(self.io.assemblies.len(), AssemblyState::default);
        self.assemblies.iter_mut().zip(&self.io.assemblies).for_each(|(state, assembly)| state.fit(assembly));
    }

    /// What outputs do while the application is stopped, perhaps by an exception.
    pub fn outputs_at_rest(&self, has_exception: bool) -> Outputs {
        let safe = if has_exception { self.io.fail_safe.on_exception } else { self.io.fail_safe.on_stop };
        if safe { Outputs::Safe } else { Outputs::Hold }
    }

    /// Lets the modules find out whether they reach the CPU, at a time in nanoseconds. The program sees nothing of it.
    pub fn check_links(&mut self, now: i64) {
        self.now = now;
        for (state, module) in self.modules.iter_mut().zip(&self.io.modules) {
            state.offline = module.disabled || self.memory.flag(module.offline);
        }
        for cut_off in self.io.ring.iter().flat_map(|ring| ring::cut_off(ring, &self.memory)) {
            self.modules[cut_off].offline = true;
        }
        for (index, module) in self.io.modules.iter().enumerate() {
            let is_cut_off = module.parent.is_some_and(|parent| self.modules[parent].offline);
            self.modules[index].offline |= is_cut_off;
        }
    }

    /// Lets the input modules read their terminals, at a time in nanoseconds.
    pub fn sense(&mut self, now: i64) {
        self.check_links(now);
        let (memory, timestamp) = (&self.memory, self.epoch.wrapping_add_signed(now));
        for (state, module) in self.modules.iter_mut().zip(&self.io.modules) {
            state.hardware_error = state.offline;
            state.sense(module, &Context { memory, outbox: &self.outbox, now, timestamp, offline: state.offline });
        }
        for (index, module) in self.io.modules.iter().enumerate().rev() {
            let error = self.modules[index].hardware_error;
            module.error_mirror.into_iter().chain([module.hardware_error]).for_each(|it| memory.set_flag(it, error));
            if let Some(parent) = module.parent.filter(|_| !module.disabled && !module.quiet) {
                self.modules[parent].hardware_error |= error;
            }
        }
        if let Some(ring) = &self.io.ring {
            ring::report(ring, &self.io.modules, self.symbols(), memory);
        }
        self.deliver_events();
    }

    fn deliver_events(&mut self) {
        let mut outbox = std::mem::take(&mut self.outbox);
        outbox.deliver(&self.memory, |count| self.is_in_use(&bits(self.symbols(), count)));
        self.outbox = outbox;
    }

    /// Whether any of these bits belongs to an owner in mid-scan.
    pub fn is_in_use(&self, bits: &Range<u64>) -> bool {
        self.in_mid_scan != Owners::NONE && self.ownership().owners_of(bits).meets(self.in_mid_scan)
    }

    pub fn ownership(&self) -> &Ownership {
        &self.executable.ownership
    }

    /// Whether [`Field::vote`] and [`Field::replicate`] have anything to do.
    pub fn has_assemblies(&self) -> bool {
        !self.assemblies.is_empty()
    }

    /// Works out the inputs of the assemblies from those of their members.
    pub fn vote(&mut self) {
        self.assemblies.iter_mut().zip(&self.io.assemblies).for_each(|(state, it)| state.vote(it, &self.memory));
    }

    /// Gives the outputs of the assemblies to their members.
    pub fn replicate(&self) {
        for output in self.io.assemblies.iter().flat_map(|assembly| &assembly.outputs) {
            output.members.iter().for_each(|member| self.memory.copy_scalar(output.assembly, *member));
        }
    }

    /// Copies the input channels to their variables.
    pub fn read_inputs(&self) {
        self.io.inputs.iter().for_each(|input| self.memory.copy_scalar(input.channel, input.variable));
    }

    /// Copies variables to their output channels, but for those of an owner in mid-scan.
    pub fn write_outputs(&mut self) {
        let is_finished = |output: &&Mapping| {
            self.in_mid_scan == Owners::NONE || !self.is_in_use(&bits(self.symbols(), output.variable))
        };
        for output in self.io.outputs.iter().filter(is_finished) {
            self.memory.copy_scalar(output.variable, output.channel);
        }
        self.deliver_events();
    }

    /// Gives the mapped variables back what their output channels were last given.
    pub fn recall_outputs(&self) {
        self.io.outputs.iter().for_each(|output| self.memory.copy_scalar(output.channel, output.variable));
    }

    /// Lets the output modules set their terminals.
    pub fn drive(&mut self, outputs: Outputs) {
        let (memory, now, timestamp) = (&self.memory, self.now, self.epoch.wrapping_add_signed(self.now));
        for (state, module) in self.modules.iter_mut().zip(&self.io.modules) {
            state.drive(
                module,
                outputs,
                &Context { memory, outbox: &self.outbox, now, timestamp, offline: state.offline },
            );
        }
    }

    fn symbols(&self) -> &SymbolTable {
        &self.executable.image.program.symbols
    }
}

fn is_sound(io: &Io, symbols: &SymbolTable, memory: &LiveMemory) -> bool {
    let size = |place: Location| {
        let size = ((place.ty.0 as usize) < symbols.types.len()).then(|| symbols.size_of(place.ty))?;
        memory.holds(place.address, size).then_some(size)
    };
    let fits = |mapping: &Mapping| size(mapping.channel).is_some() && size(mapping.channel) == size(mapping.variable);
    let modules_are_sound = io.modules.iter().enumerate().all(|(index, module)| {
        let channels = module.channels.iter().flat_map(|channel| [channel.terminal, channel.value]);
        let mut places = channels.chain([module.offline, module.hardware_error]);
        module.parent.is_none_or(|parent| parent < index) && places.all(|place| size(place).is_some())
    });
    let ring_is_sound = io.ring.as_ref().is_none_or(|ring| {
        ring.report.is_none_or(|(_, text)| size(text).is_some())
            && ring.crates.iter().all(|joined| joined.module < io.modules.len())
    });
    modules_are_sound && ring_is_sound && io.inputs.iter().chain(&io.outputs).all(fits)
}
