//! From a stretch of memory back to the variable, the member or the element that lies there.

use std::fmt::Write;
use std::ops::Range;

use ferrule_translation::tr;
use rustc_hash::FxHashMap;

use crate::emit::Memory;
use crate::ir::Base;
use crate::model::{Model, RecordId, RecordKind, Storage, Ty, Type, UnitKind, VariableId};
use crate::syntax::ast::Class;

/// A variable or a part of one. All places here are in bits.
#[derive(Clone)]
struct Node {
    bits: Range<u64>,
    ty: Ty,
    step: Step,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Variable(VariableId),
    /// `continues` says that it is a further index of the same array.
    Element {
        index: i64,
        continues: bool,
    },
}

pub struct Variables<'m> {
    pub model: &'m Model<'m>,
    areas: [Range<u64>; 3],
    /// Those that have one address, in its order. Only located ones overlap.
    roots: Vec<Node>,
    /// For each root, the furthest end of it and of those before it.
    reaches: Vec<u64>,
    /// Each record's members, in order and from its start.
    members: Vec<Vec<Node>>,
    /// The object of the device tree that each generated block is for.
    objects: FxHashMap<RecordId, VariableId>,
}

impl<'m> Variables<'m> {
    pub fn new(model: &'m Model<'m>, memory: &Memory<'_>) -> Self {
        let node = |id: VariableId, address: u32| {
            let variable = &model[id];
            let ty = if variable.indirect { ferrule_image::Elementary::Dword.into() } else { variable.known_type() };
            let start = u64::from(address) * 8 + u64::from(variable.bit.unwrap_or(0));
            let width = if variable.bit.is_some() { 1 } else { u64::from(model.known_layout(ty).size) * 8 };
            Node { bits: start..start + width, ty, step: Step::Variable(id) }
        };
        let (mut roots, mut objects) = (Vec::new(), FxHashMap::default());
        for id in VariableId::all(model).filter(|id| model[*id].class != Class::External) {
            let Some(address) = memory.given(&Base::Variable(id)) else { continue };
            roots.push(node(id, address));
            if let (UnitKind::Generated, Type::Record(block)) =
                (model[model[id].scope.unit].kind, model[model[id].known_type()])
            {
                objects.insert(block, id);
            }
        }
        // Of two at one place, the application's name is found first.
        let unit = |root: &Node| {
            if let Step::Variable(id) = root.step { Some(model[model[id].scope.unit].kind) } else { None }
        };
        roots.sort_by_key(|root| (root.bits.start, std::cmp::Reverse((root.bits.end, unit(root)))));
        let reaches = roots.iter().scan(0, |end, root| {
            *end = root.bits.end.max(*end);
            Some(*end)
        });
        let members = RecordId::all(model).map(|record| {
            let inside =
                model.members(record).into_iter().filter(|id| matches!(model[*id].storage, Storage::Member(_)));
            inside.map(|id| node(id, model[id].offset)).collect()
        });
        let areas = memory.areas.map(|(start, size)| u64::from(start) * 8..(u64::from(start) + u64::from(size)) * 8);
        Self { model, areas, reaches: reaches.collect(), roots, members: members.collect(), objects }
    }

    fn root(&self, bits: &Range<u64>) -> Option<&Node> {
        let before = self.roots.partition_point(|root| root.bits.start <= bits.start);
        let candidates = (0..before).rev().take_while(|index| self.reaches[*index] >= bits.end);
        candidates.map(|index| &self.roots[index]).find(|root| root.bits.end >= bits.end)
    }

    /// The member or element that holds all of `bits`. A union has none.
    fn child(&self, parent: &Node, bits: &Range<u64>) -> Option<Node> {
        let offset = bits.start - parent.bits.start;
        let child = match self.model[parent.ty] {
            Type::Array { element, dimension, .. } => {
                let size = u64::from(self.model.known_layout(element).size) * 8;
                let position = offset.checked_div(size)?;
                let step = Step::Element { index: i64::from(dimension.low) + position as i64, continues: false };
                Node { bits: position * size..(position + 1) * size, ty: element, step }
            }
            Type::Record(record) if self.model[record].kind != RecordKind::Union => {
                let members = &self.members[record.0 as usize];
                members[..members.partition_point(|member| member.bits.start <= offset)].last()?.clone()
            }
            _ => return None,
        };
        let place = parent.bits.start + child.bits.start..parent.bits.start + child.bits.end;
        (place.end >= bits.end).then_some(Node { bits: place, ..child })
    }

    /// All that holds the whole of `bits`, from the variable inwards.
    fn chain(&self, bits: &Range<u64>) -> Vec<Node> {
        let mut chain: Vec<_> =
            std::iter::successors(self.root(bits).cloned(), |node| self.child(node, bits)).collect();
        for position in 2..chain.len() {
            let is_joined = matches!(self.model[chain[position - 2].ty], Type::Array { joined: true, .. });
            if let Step::Element { continues, .. } = &mut chain[position].step {
                *continues = is_joined;
            }
        }
        chain
    }

    pub fn variable_at(&self, bits: &Range<u64>) -> Option<VariableId> {
        if let Step::Variable(variable) = self.root(bits)?.step { Some(variable) } else { None }
    }

    fn area_of(&self, bit: u64) -> Option<usize> {
        self.areas.iter().position(|area| area.contains(&bit))
    }

    /// Widens a stretch until it cuts no number, string or union. A bit of `%I`, `%Q` or `%M` is a value of its own.
    pub fn whole_values(&self, bits: Range<u64>) -> Range<u64> {
        if bits.is_empty() || bits.end - bits.start == 1 && self.area_of(bits.start).is_some() {
            return bits;
        }
        let value_at = |bit: u64| {
            let bit = bit..bit + 1;
            let innermost = std::iter::successors(self.root(&bit).cloned(), |node| self.child(node, &bit)).last();
            let is_value = |node: &Node| match self.model[node.ty] {
                Type::Record(record) => self.model[record].kind == RecordKind::Union,
                kind => !matches!(kind, Type::Array { .. }),
            };
            innermost.filter(is_value).map_or(bit, |node| node.bits)
        };
        let first = value_at(bits.start);
        first.start..if first.end >= bits.end { first.end } else { value_at(bits.end - 1).end }
    }

    /// The array of which a value is an element, or else the value. Arithmetic on its address stays within that.
    pub fn array_around(&self, bits: Range<u64>) -> Range<u64> {
        let mut chain = self.chain(&bits);
        if chain.last().is_some_and(|node| matches!(self.model[node.ty], Type::String { .. })) {
            return bits;
        }
        chain.truncate(chain.iter().position(|node| node.bits == bits).map_or(chain.len(), |position| position + 1));
        while chain.last().is_some_and(|node| matches!(node.step, Step::Element { .. })) {
            chain.pop();
        }
        let is_array = |node: &Node| matches!(self.model[node.ty], Type::Array { .. });
        chain.pop().filter(is_array).map_or(bits, |array| array.bits)
    }

    /// The block of the instance that a value of this type starts with.
    pub fn block_at_start_of(&self, ty: Ty) -> Option<RecordId> {
        let Type::Record(record) = self.model[self.model.flattened(ty).0] else { return None };
        match self.model[record].kind {
            RecordKind::FunctionBlock => Some(record),
            RecordKind::Structure => self.block_at_start_of(self.members[record.0 as usize].first()?.ty),
            _ => None,
        }
    }

    /// What the same part of all elements of an array has in common.
    pub fn shape(&self, bits: &Range<u64>) -> (Vec<VariableId>, u64) {
        let variable = |node: Node| if let Step::Variable(variable) = node.step { Some(variable) } else { None };
        let variables: Vec<_> = self.chain(bits).into_iter().filter_map(variable).collect();
        let place = if variables.is_empty() { bits.start } else { 0 };
        (variables, place)
    }

    /// The path of the smallest thing that holds the whole stretch, or else its address.
    pub fn name(&self, bits: &Range<u64>) -> String {
        self.name_both(bits, bits)
    }

    /// The path of two stretches of one shape, with `*` for the indices in which they differ.
    pub fn name_both(&self, first: &Range<u64>, last: &Range<u64>) -> String {
        let mut path = String::new();
        for (one, other) in self.chain(first).into_iter().zip(self.chain(last)) {
            match one.step {
                Step::Variable(variable) if path.is_empty() => path = self.root_name(variable),
                Step::Variable(variable) => _ = write!(path, ".{}", self.model.symbol_name(variable)),
                Step::Element { index, continues } => {
                    let opening = if continues && path.pop().is_some() { ',' } else { '[' };
                    let index = if one.step == other.step { index.to_string() } else { "*".into() };
                    _ = write!(path, "{opening}{index}]");
                }
            }
            if one.bits == *first && first == last {
                break;
            }
        }
        if path.is_empty() { self.address(first) } else { path }
    }

    fn root_name(&self, variable: VariableId) -> String {
        let (model, scope) = (self.model, self.model[variable].scope);
        let owner = match (scope.routine.filter(|_| model[variable].storage == Storage::Static), scope.record) {
            (Some(routine), _) => model.routine_name(routine),
            (None, Some(record)) => match self.objects.get(&record) {
                Some(object) => model[*object].name.to_string(),
                None => model.record_name(record),
            },
            (None, None) => return model[variable].name.to_string(),
        };
        format!("{owner}.{}", model.symbol_name(variable))
    }

    fn address(&self, bits: &Range<u64>) -> String {
        let Some(area) = self.area_of(bits.start) else { return tr!("memory between variables").into() };
        let (letter, offset) = (['I', 'Q', 'M'][area], bits.start - self.areas[area].start);
        match bits.end - bits.start {
            1 => format!("%{letter}X{}.{}", offset / 8, offset % 8),
            16 if offset.is_multiple_of(16) => format!("%{letter}W{}", offset / 16),
            32 if offset.is_multiple_of(32) => format!("%{letter}D{}", offset / 32),
            _ => format!("%{letter}B{}", offset / 8),
        }
    }
}
