//! The rows of a variable table. None is made before it is asked for, so a frame's work grows only with the number
//! of rows that are in view or unfolded.

use std::collections::BTreeMap;
use std::ops::Range;

use ferrule_image::{Dimension, Elementary, Family, Location, Type, TypeId, Value, subscript};

use super::Root;
use crate::Variables;
use crate::live::{LiveValues, Probe};

/// More elements than this unfold into runs of them.
const LONGEST_RUN: u64 = 1000;

/// Which parts of a row are unfolded, by their positions.
#[derive(Default)]
pub struct Unfolded(pub BTreeMap<usize, Unfolded>);

#[derive(Clone)]
pub struct Row {
    pub label: String,
    pub probe: Probe,
    /// As it is declared. Absent if the build has no such variable.
    pub ty: Option<TypeId>,
    /// The positions of the elements, if the row stands for some of an array's.
    pub run: Option<Range<u64>>,
    /// The position of its root, and of each part on the way from there.
    pub trail: Vec<usize>,
    pub is_unfolded: bool,
}

/// The rows as they are in this frame.
pub struct Rows<'a> {
    pub variables: &'a Variables,
    pub live: Option<&'a LiveValues>,
    pub roots: &'a [Root],
    top: Branch,
}

#[derive(Default)]
struct Branch {
    /// The row whose parts it has: for an interface, that of its instance. Absent above the roots.
    whole: Option<Row>,
    unfolded: Vec<(usize, Branch)>,
    /// How many rows lie below it, at any depth.
    height: usize,
}

impl<'a> Rows<'a> {
    /// `unfolded` gives positions of roots, in ascending order.
    pub fn new<'u>(
        variables: &'a Variables,
        live: Option<&'a LiveValues>,
        roots: &'a [Root],
        unfolded: impl Iterator<Item = (usize, &'u Unfolded)>,
    ) -> Self {
        let rows = Self { variables, live, roots, top: Branch::default() };
        Self { top: rows.branch(None, roots.len(), unfolded.collect()), ..rows }
    }

    pub fn count(&self) -> usize {
        self.top.height
    }

    pub fn get(&self, mut index: usize) -> Option<Row> {
        let mut branch = Some(&self.top).filter(|top| index < top.height)?;
        'descent: loop {
            for (position, inner) in &branch.unfolded {
                if index <= *position {
                    return Some(Row { is_unfolded: index == *position, ..self.part(branch.whole.as_ref(), index) });
                }
                if index <= position + inner.height {
                    (branch, index) = (inner, index - position - 1);
                    continue 'descent;
                }
                index -= inner.height;
            }
            return Some(self.part(branch.whole.as_ref(), index));
        }
    }

    /// The number of the row of the root at a position.
    pub fn index_of_root(&self, position: usize) -> usize {
        position
            + self.top.unfolded.iter().filter(|(above, _)| *above < position).map(|(_, it)| it.height).sum::<usize>()
    }

    /// The POUs of the halted call stack.
    pub fn calls(&self) -> &'a [String] {
        self.live.map_or(&[], |live| &live.calls)
    }

    /// The type of a row's value, which for a reference is its target's.
    pub fn value_type(&self, row: &Row) -> Option<(TypeId, &'a Type)> {
        let symbols = self.variables.symbols();
        let ty = row.ty.map(|ty| if let Type::Reference(target) = symbols[ty] { target } else { ty })?;
        Some((ty, &symbols[ty]))
    }

    pub fn has_parts(&self, row: &Row) -> bool {
        matches!(self.value_type(row), Some((_, Type::Interface { .. }))) || self.part_count(row) > 0
    }

    /// The path of what a pointer or an interface leads to, if it has one.
    pub fn target(&self, row: &Row) -> Option<String> {
        let (live, ty) = (self.live.filter(|live| live.knows_addresses())?, self.value_type(row)?.1);
        let address = || match live.probe(row.probe.clone()).known() {
            Some(Value::Address(address)) if *address != 0 => Some(*address),
            _ => None,
        };
        match ty {
            Type::Interface { .. } => self.variables.instance_at(address()?),
            Type::Pointer(ty) => {
                let own = self.variables.path_of(Location { address: address()?, bit: None, ty: *ty });
                // A pointer to a block may lead to an instance of one that extends it.
                own.or_else(|| self.variables.instance_at(address()?))
            }
            _ => None,
        }
    }

    fn branch(&self, whole: Option<Row>, count: usize, unfolded: Vec<(usize, &Unfolded)>) -> Branch {
        let unfold = |(position, inner): (usize, &Unfolded)| {
            let mut row = self.part(whole.as_ref(), position);
            if matches!(self.value_type(&row), Some((_, Type::Interface { .. })))
                && let Some(instance) = self.target(&row)
            {
                row.probe = instance.as_str().into();
                row.ty = self.type_of(&row.probe);
            }
            let count = self.part_count(&row);
            (position, self.branch(Some(row), count, inner.0.iter().map(|(at, inner)| (*at, inner)).collect()))
        };
        let unfolded: Vec<_> = unfolded.into_iter().filter(|(position, _)| *position < count).map(unfold).collect();
        Branch { height: count + unfolded.iter().map(|(_, inner)| inner.height).sum::<usize>(), whole, unfolded }
    }

    fn type_of(&self, probe: &Probe) -> Option<TypeId> {
        self.variables.resolve(probe, self.calls()).ok().map(|variable| variable.ty)
    }

    fn part_count(&self, row: &Row) -> usize {
        match self.value_type(row).map(|(_, ty)| ty) {
            Some(Type::Structure(structure)) => structure.members.len(),
            Some(Type::Array { dimensions, .. }) => {
                let (run, step) = run_of(row, dimensions);
                (run.end - run.start).div_ceil(step) as usize
            }
            Some(Type::Pointer(_)) => 1,
            // An address such as %MW1 takes no bit number.
            Some(Type::Elementary(base)) if base.family() == Family::Bits && !row.probe.path.starts_with('%') => {
                base.bits() as usize
            }
            _ => 0,
        }
    }

    fn part(&self, whole: Option<&Row>, position: usize) -> Row {
        let Some(whole) = whole else {
            let Root { label, probe } = self.roots[position].clone();
            return Row {
                label,
                ty: self.type_of(&probe),
                probe,
                run: None,
                trail: vec![position],
                is_unfolded: false,
            };
        };
        let trail = [&whole.trail[..], &[position]].concat();
        let (step, ty) = match self.value_type(whole).map(|(_, ty)| ty) {
            Some(Type::Structure(it)) => (format!(".{}", it.members[position].name), it.members[position].ty),
            Some(Type::Array { element, dimensions }) => {
                let (run, step) = run_of(whole, dimensions);
                let start = run.start + position as u64 * step;
                if step > 1 {
                    let run = start..run.end.min(start + step);
                    let label = format!("{} … {}", subscript(dimensions, start), subscript(dimensions, run.end - 1));
                    return Row { label, run: Some(run), trail, is_unfolded: false, ..whole.clone() };
                }
                (subscript(dimensions, start), *element)
            }
            Some(Type::Pointer(target)) => ("^".into(), *target),
            _ => (format!(".{position}"), Elementary::Bool.into()),
        };
        let probe = Probe { path: format!("{}{step}", whole.probe.path), ..whole.probe };
        let is_named = step.strip_prefix('.').filter(|name| !name.starts_with(|first: char| first.is_ascii_digit()));
        let label = if step == "^" { format!("{}^", whole.label) } else { is_named.unwrap_or(&step).into() };
        Row { label, probe, ty: Some(ty), run: None, trail, is_unfolded: false }
    }
}

/// The elements that a row of an array stands for, and how many of them each of its parts does.
fn run_of(row: &Row, dimensions: &[Dimension]) -> (Range<u64>, u64) {
    let count = dimensions.iter().fold(1_u64, |count, dimension| count.saturating_mul(dimension.length()));
    let run = row.run.clone().unwrap_or(0..count);
    let step = LONGEST_RUN.pow((run.end - run.start).saturating_sub(1).max(1).ilog(LONGEST_RUN));
    (run, step)
}
