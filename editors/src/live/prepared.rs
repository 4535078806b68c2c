//! Values that wait to be written or forced. Each is bound to the variable that it was typed for, whatever the name
//! that it was typed at comes to mean.

use std::collections::HashMap;
use std::sync::Arc;

use ferrule_image::{Location, Type, literal};
use ferrule_runtime_link::{Assignment, Watch};
use ferrule_translation::tr;
use indexmap::IndexMap;

use super::{LiveValues, Probe};
use crate::Variables;

/// One variable for good: by a path that cannot lead elsewhere, or else by a path and where that has to lead.
#[derive(Clone, Debug, PartialEq)]
pub struct Pinned {
    pub probe: Probe,
    address: Option<u32>,
    /// The path leads to no variable at present, or it is not known to which.
    is_adrift: bool,
}

/// A value for a variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Prepared {
    pub variable: Pinned,
    pub literal: String,
    /// Why the variable cannot take it. It stays on show, and holds up the others, until it is mended or cleared.
    pub fault: Option<String>,
}

pub(super) type PreparedValues = IndexMap<Identity, Prepared>;

/// What all the names of one variable have in common.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Identity {
    Place(Location),
    Name(Probe, Option<u32>),
}

impl Prepared {
    /// The same as the link takes it.
    pub fn assignment(&self) -> Assignment {
        let Pinned { probe: Probe { path, call }, address, .. } = self.variable.clone();
        Assignment { address, ..Assignment::new(Watch { path, call }, &self.literal) }
    }
}

impl LiveValues {
    /// Takes the names of a build of the controller's sources. `is_exact` says that it is the very one that is loaded.
    pub fn set_variables(&mut self, variables: Option<Arc<Variables>>, is_exact: bool) {
        (self.variables, self.knows_addresses) = (variables, is_exact);
        for (_, prepared) in std::mem::take(&mut self.prepared) {
            self.prepared.insert(self.identity(&prepared.variable.probe, prepared.variable.address), prepared);
        }
    }

    /// The variable that a name means at this moment.
    pub fn pin(&self, probe: &Probe) -> Pinned {
        let reading = self.readings.get(probe);
        let address = reading.and_then(|reading| reading.address);
        let variable = self.variables().and_then(|variables| variables.resolve(probe, &self.calls).ok());
        let found = variable.as_ref().zip(address).filter(|_| self.knows_addresses);
        if let Some(path) = found.and_then(|(it, address)| self.variables()?.path_of(it.lying_at(address))) {
            return Pinned { probe: path.as_str().into(), address: None, is_adrift: false };
        }
        let is_fixed = variable.is_some_and(|variable| variable.fixed().is_some());
        let is_adrift = !is_fixed && reading.is_none_or(|reading| reading.known().is_none());
        Pinned { probe: probe.clone(), address, is_adrift }
    }

    /// Why a variable cannot take what is typed, as far as that is known without asking the controller.
    pub fn objection(&self, variable: &Pinned, typed: &str) -> Option<String> {
        if typed.trim().is_empty() { None } else { self.literal(variable, typed).err() }
    }

    /// Sets a variable's prepared value. No text clears it.
    pub fn prepare(&mut self, variable: Pinned, typed: &str) {
        let identity = self.identity(&variable.probe, variable.address);
        if typed.trim().is_empty() {
            self.prepared.shift_remove(&identity);
            return;
        }
        let checked = self.literal(&variable, typed);
        let literal = checked.clone().unwrap_or_else(|_| typed.trim().into());
        self.prepared.insert(identity, Prepared { variable, literal, fault: checked.err() });
    }

    /// All prepared values, in the order in which they were typed.
    pub fn prepared(&self) -> impl ExactSizeIterator<Item = &Prepared> {
        self.prepared.values()
    }

    /// The prepared value of the variable that a name means at this moment.
    pub fn prepared_for(&self, probe: &Probe) -> Option<&Prepared> {
        if self.prepared.is_empty() {
            return None;
        }
        self.prepared.get(&self.identity(probe, self.readings.get(probe).and_then(|reading| reading.address)))
    }

    /// Clears the prepared values that the controller has taken, unless they have been typed over since.
    pub fn clear_taken(&mut self, taken: &[Prepared]) {
        let identity = |it: &Prepared| self.identity(&it.variable.probe, it.variable.address);
        let taken: HashMap<_, _> = taken.iter().map(|it| (identity(it), it)).collect();
        self.prepared.retain(|identity, prepared| taken.get(identity) != Some(&&*prepared));
    }

    /// Clears the prepared values that pass a test, and returns how many they were.
    pub fn clear_prepared(&mut self, is_cleared: impl Fn(&Prepared) -> bool) -> usize {
        let before = self.prepared.len();
        self.prepared.retain(|_, prepared| !is_cleared(prepared));
        before - self.prepared.len()
    }

    fn identity(&self, probe: &Probe, address: Option<u32>) -> Identity {
        let variable = self.variables().and_then(|variables| variables.resolve(probe, &self.calls).ok());
        let place = variable.and_then(|variable| match address {
            Some(address) => self.knows_addresses.then(|| variable.lying_at(address)),
            None => variable.fixed().filter(|_| probe.call.is_none()),
        });
        place.map_or_else(
            || Identity::Name(Probe { path: probe.path.to_lowercase(), ..*probe }, address),
            Identity::Place,
        )
    }

    fn literal(&self, pinned: &Pinned, typed: &str) -> Result<String, String> {
        if pinned.is_adrift {
            return Err(tr!("it has no value at present, so it is not known which variable is meant").into());
        }
        let typed = typed.trim();
        let known =
            self.variables().and_then(|all| Some((all.symbols(), all.resolve(&pinned.probe, &self.calls).ok()?)));
        let Some((symbols, variable)) = known else { return Ok(typed.into()) };
        if variable.constant {
            return Err(tr!("a constant cannot be changed").into());
        }
        let literal = match (&symbols[variable.ty], literal::integer(typed)) {
            // A negative number is shown as its bits, so it can be typed so too.
            (Type::Elementary(base) | Type::Subrange { base, .. }, Ok(bits))
                if base.is_signed() && typed.contains('#') && bits >> (base.bits() - 1) == 1 =>
            {
                base.wrap(bits).to_string()
            }
            _ => typed.into(),
        };
        symbols.encode(variable.ty, &literal).map(|_| literal)
    }
}
