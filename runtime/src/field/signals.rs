//! The plant outlasts an application, so its signals and faults pass to the next.

use std::collections::{HashMap, HashSet};

use ferrule_image::io::Module;
use ferrule_image::{Location, Type};

use super::Field;

impl Field {
    /// Takes the signals and faults of the modules of the same name. Outputs start afresh.
    pub fn take_signals(&mut self, earlier: &Self) {
        let named: HashMap<_, _> = earlier.io.modules.iter().map(|it| (it.name.to_lowercase(), it)).collect();
        for module in &self.io.modules {
            let Some(old) = named.get(&module.name.to_lowercase()) else { continue };
            let signals: HashMap<_, _> = earlier.signals(old).collect();
            for (name, signal) in self.signals(module) {
                if let Some(old) = signals.get(name).filter(|old| old.ty == signal.ty) {
                    self.memory.set_scalar(signal, earlier.memory.scalar(*old));
                }
            }
        }
        for (state, module) in self.modules.iter_mut().zip(&self.io.modules) {
            state.settle(module, &self.memory);
        }
    }

    /// The members of `sim.NAME` that the plant sets.
    fn signals(&self, module: &Module) -> impl Iterator<Item = (&str, Location)> {
        let outputs = module.channels.iter().filter(|channel| channel.behaviour.is_output());
        let outputs: HashSet<_> = outputs.map(|channel| channel.terminal).collect();
        let place = self.symbols().resolve(&format!("sim.{}", module.name)).ok().and_then(|found| found.fixed());
        let members = place.into_iter().flat_map(|place| {
            let members = if let Type::Structure(all) = &self.symbols()[place.ty] { &all.members[..] } else { &[] };
            members.iter().map(move |member| (member.name.as_str(), member.location(place.address)))
        });
        members.filter(move |(_, signal)| !outputs.contains(signal))
    }
}
