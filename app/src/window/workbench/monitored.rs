//! Which variable in the controller each name in a file stands for.

use std::collections::HashMap;
use std::ops::Range;

use ferrule_compiler::{Scope, VariableUse};
use ferrule_editors::code::Halt;
use ferrule_editors::live::{LiveValues, Probe};
use ferrule_runtime_link::{Call, Place, Status};
use ferrule_translation::received;

use super::building::Built;
use crate::window::link::Link;

/// Where values come from: a controller, or a recording that stands in for one.
#[derive(Clone, Copy)]
pub struct Online<'a> {
    pub live: &'a LiveValues,
    pub status: &'a Status,
    /// A recording has none.
    pub link: Option<&'a Link>,
    /// A build of the very sources that the values are of.
    pub running: Option<&'a Built>,
}

impl<'a> Online<'a> {
    pub fn linked(link: &'a Link, running: Option<&'a Built>) -> Self {
        Self { live: &link.live, status: &link.status, link: Some(link), running }
    }
}

/// A file whose text is the very one that the controller has.
#[derive(Clone, Copy)]
pub struct Monitored<'a> {
    pub path: &'a str,
    pub live: &'a LiveValues,
    pub status: &'a Status,
    pub link: Option<&'a Link>,
    pub built: &'a Built,
    pub uses: &'a [VariableUse],
    /// The chosen level of the call stack.
    pub level: usize,
}

impl<'a> Monitored<'a> {
    /// The uses that start within a line.
    pub fn uses_in(self, line: Range<usize>) -> impl Iterator<Item = &'a VariableUse> {
        let first = self.uses.partition_point(|found| found.range.start < line.start);
        self.uses[first..].iter().take_while(move |found| found.range.start <= line.end)
    }

    /// The instances that a block's values can come from.
    pub fn instances(self, block: &str) -> &'a [String] {
        self.built.variables.as_ref().map_or(&[], |variables| variables.instances_of(block))
    }

    pub fn instance<'c>(self, block: &str, chosen: &'c HashMap<String, String>) -> Option<&'c str>
    where
        'a: 'c,
    {
        let (all, key) = (self.instances(block), key_of(block));
        let halted = || self.calls().map(|(_, call)| call).filter(|call| block_of(call) == key);
        // Halted in an instance without a path, such as a function's own: another's values would be taken for its.
        if halted().next().is_some_and(|call| call.instance.is_none()) {
            return None;
        }
        let is_possible = |path: &&String| {
            self.built.variables.as_ref().is_some_and(|variables| variables.is_instance_of(block, path))
                || halted().any(|call| call.instance.as_ref() == Some(path))
        };
        chosen.get(&key).filter(is_possible).or(all.first()).map(String::as_str)
    }

    pub fn probe(self, found: &VariableUse, chosen: &HashMap<String, String>) -> Option<Probe> {
        let own = match &found.scope {
            Scope::Application => Probe { path: found.path.clone(), call: None },
            Scope::Instance(block) => {
                Probe { path: format!("{}.{}", self.instance(block, chosen)?, found.path), call: None }
            }
            Scope::Call(pou) => {
                let level = self.calls().find(|(_, call)| call.pou == *pou)?.0;
                Probe { path: found.path.clone(), call: Some(level) }
            }
        };
        let indices = found.indices.iter().map(|index| self.probe(index, chosen)).collect::<Option<Vec<_>>>()?;
        let call = indices.iter().fold(own.call, |call, index| call.or(index.call));
        // Within a call, a local variable could hide the program or the list that a path starts with.
        let whole = |Probe { path, call: own }: Probe| match (call, own) {
            (Some(_), None) if !path.starts_with('%') => format!("Application.{path}"),
            _ => path,
        };
        let fill = |path: String, index| path.replacen(VariableUse::INDEX, &whole(index), 1);
        Some(Probe { path: indices.into_iter().fold(whole(own), fill), call })
    }

    /// For each function block of the file, the instance whose values are shown.
    pub fn instances_shown(self, chosen: &HashMap<String, String>) -> Vec<String> {
        let owners = self.built.variables.iter().flat_map(|variables| variables.owners_in(self.path));
        owners.filter_map(|owner| self.instance(&owner.name, chosen)).map(String::from).collect()
    }

    pub fn halt(self) -> Option<Halt> {
        let status = self.link.is_none_or(|link| link.state().is_some()).then_some(self.status)?;
        let line = |place: &Place| (place.file == self.path).then_some(place.line.saturating_sub(1) as usize);
        if let Some(call) = status.calls().get(self.level).filter(|_| self.level > 0) {
            return Some(Halt { line: line(call.place.as_ref()?)?, exception: None, is_caller: true });
        }
        match (&status.exception, &status.halt) {
            (Some(exception), _) => Some(Halt {
                line: line(exception.place.as_ref()?)?,
                exception: Some(received(&exception.message)),
                is_caller: false,
            }),
            (None, halt) => Some(Halt { line: line(&halt.as_ref()?.place)?, exception: None, is_caller: false }),
        }
    }

    /// The halted calls that are in this file, with their levels: from the chosen one outwards, then the others.
    fn calls(self) -> impl Iterator<Item = (usize, &'a Call)> {
        let all = self.status.calls().iter().enumerate();
        let all = all.clone().skip(self.level).chain(all.take(self.level));
        all.filter(move |(_, call)| call.place.as_ref().is_some_and(|place| place.file == self.path))
    }
}

/// What a file's choices of instance call a block, which may have a namespace in front.
pub fn key_of(block: &str) -> String {
    block.rsplit('.').next().unwrap_or(block).to_lowercase()
}

/// The same for the block that a call is in.
pub fn block_of(call: &Call) -> String {
    call.pou.split('.').next().unwrap_or_default().to_lowercase()
}
