//! The task that each variable belongs to.

use ferrule_image::Owned;

use super::claim::{Claim, Use, sweep};

/// `by_urgency` lists the tasks, the most urgent first.
pub fn assign(claims: &[Claim], by_urgency: &[u32]) -> Vec<Owned> {
    let mut ranks = vec![0; by_urgency.len()];
    (0_i64..).zip(by_urgency).for_each(|(rank, task)| ranks[*task as usize] = rank);
    // Where the writer is in doubt, the least urgent is safe: no more urgent one is in mid-scan when it ends a scan.
    let strength = |claim: &&&Claim| {
        let rank = ranks[claim.task as usize];
        (claim.usage, if claim.usage == Use::MaybeWritten { -rank } else { rank })
    };
    let mut owners = Vec::<Owned>::new();
    sweep(claims.iter(), |bits, covering| {
        let Some(claim) = covering.iter().min_by_key(strength) else { return };
        let (task, written) = (claim.task, claim.usage < Use::Read);
        match owners.last_mut() {
            Some(last) if (last.bits.end, last.task, last.written) == (bits.start, task, written) => {
                last.bits.end = bits.end
            }
            _ => owners.push(Owned { bits, task, written }),
        }
    });
    owners
}
