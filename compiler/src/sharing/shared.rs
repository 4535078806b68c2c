//! The list of the variables that several tasks use.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::claim::{Claim, Use, sweep};
use super::variables::Variables;
use crate::model::UnitKind;

/// A variable, or a part of one, that more than one task uses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SharedVariable {
    /// Where it stands for a part of several elements, their index is `*`.
    pub path: String,
    /// Indices of tasks, in ascending order.
    pub writers: Vec<u32>,
    /// A task that writes it is not listed as a reader too.
    pub readers: Vec<u32>,
}

/// The first and the last stretch of one shape, and their writers and readers.
type Found = (Range<u64>, Range<u64>, [Vec<u32>; 2]);

pub fn list(claims: &[Claim], variables: &Variables<'_>) -> Vec<SharedVariable> {
    let model = variables.model;
    let is_certain = |claim: &&Claim| matches!(claim.usage, Use::Written | Use::Read);
    let (mut found, mut positions) = (Vec::<Found>::new(), FxHashMap::default());
    sweep(claims.iter().filter(is_certain), |bits, covering| {
        if covering.iter().all(|claim| claim.task == covering[0].task) {
            return;
        }
        let variable = variables.variable_at(&bits).map(|variable| &model[variable]);
        if variable.is_some_and(|it| it.constant || model[it.scope.unit].kind == UnitKind::Bundled) {
            return;
        }
        let tasks = |usage| covering.iter().filter(move |claim| claim.usage == usage).map(|claim| claim.task);
        let writers: Vec<_> = tasks(Use::Written).collect();
        let readers = tasks(Use::Read).filter(|task| !writers.contains(task)).collect();
        let users = [writers, readers];
        let position = *positions.entry((variables.shape(&bits), users.clone())).or_insert_with(|| {
            found.push((bits.clone(), bits.clone(), users));
            found.len() - 1
        });
        found[position].1 = bits;
    });
    let shared = |(first, last, [writers, readers]): Found| SharedVariable {
        path: variables.name_both(&first, &last),
        writers,
        readers,
    };
    found.into_iter().map(shared).collect()
}
