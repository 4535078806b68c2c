//! Which tasks use each variable, and so which of them owns it. The code is followed from each task's entry, with the
//! addresses that calls pass, so that every instance and every in-out counts by itself.

mod calls;
mod claim;
mod conflicts;
mod owners;
mod places;
mod shared;
mod value;
mod variables;
mod walk;

use ferrule_image::Owned;
pub use shared::SharedVariable;

use crate::check::Entries;
use crate::diagnostic::Report;
use crate::emit::Memory;
use crate::model::Model;
use crate::source::{File, Span};
use claim::{Claim, Use};
use variables::Variables;
use walk::Walker;

/// What the tasks have in common.
#[derive(Default)]
pub struct Sharing {
    pub owners: Vec<Owned>,
    pub warnings: Vec<Report>,
    pub variables: Vec<SharedVariable>,
}

/// What the analysis is asked for, besides the owners.
pub struct Wanted<'w> {
    /// Whether to fill [`Sharing::variables`].
    pub variables: bool,
    /// Whether a place is one where two writers are not warned of.
    pub is_silenced: &'w dyn Fn(Span) -> bool,
}

/// `memory` has the addresses of all that the code uses.
pub fn analyse(
    model: &Model<'_>,
    entries: &Entries<'_>,
    memory: &Memory<'_>,
    files: &[&File<'_>],
    wanted: &Wanted<'_>,
) -> Sharing {
    if entries.tasks.len() < 2 {
        return Sharing::default();
    }
    let tasks: Vec<_> = entries.tasks.iter().map(|(task, _)| task).collect();
    let variables = Variables::new(model, memory);
    let mut walker = Walker::new(model, memory, &variables);
    // These run while no task does, so only the addresses that they leave behind matter.
    for routine in std::iter::once(entries.init).chain(entries.handlers.iter().map(|(_, routine)| *routine)) {
        walker.prepare(routine);
    }
    let walked: Vec<_> = entries.tasks.iter().map(|(_, routine)| walker.task(*routine)).collect();

    let mut by_urgency: Vec<_> = (0..tasks.len() as u32).collect();
    by_urgency.sort_by_key(|task| tasks[*task as usize].priority);
    let writer = by_urgency.iter().rfind(|task| walked[**task as usize].writes_blindly);
    let reader = by_urgency.iter().find(|task| walked[**task as usize].reads_blindly);
    let blind = writer.map(|task| (*task, Use::Escaped)).or(reader.map(|task| (*task, Use::ReadBlindly)));

    let mut spreader = claim::Spreader::new(&variables);
    for (task, walked) in (0..).zip(&walked) {
        spreader.add(task, walked.accesses.iter().copied());
    }
    if let Some((task, usage)) = blind {
        spreader.add(task, walker.escaped(usage));
    }
    let claims: Vec<Claim> = spreader.finish();
    Sharing {
        owners: owners::assign(&claims, &by_urgency),
        warnings: conflicts::warn(&claims, &tasks, &variables, files, wanted.is_silenced),
        variables: if wanted.variables { shared::list(&claims, &variables) } else { Vec::new() },
    }
}
