//! A resolved path, and how its place is found.

use crate::{AccessError, Dimension, Elementary, Location, Member, Memory, Placement, TypeId, VariableClass, abi};

/// A resolved path. Where it passes pointers, references or variable indices, its place depends on their values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    address: u32,
    /// What has to be read on the way, each with the offset to add afterwards.
    steps: Vec<(Step, u32)>,
    pub(crate) bit: Option<u8>,
    pub ty: TypeId,
    /// Constants can be read, but the code has their values built in, so writing them would mislead.
    pub constant: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Step {
    Pointer,
    Index(Box<Index>),
}

/// An index such as `i + 1`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Index {
    pub variable: Variable,
    pub base: Elementary,
    pub added: i128,
    pub dimension: Dimension,
    /// The bytes from one value of the index to the next.
    pub stride: u32,
}

impl Variable {
    /// Its place, unless it lies behind a pointer, a reference or a variable index.
    pub fn fixed(&self) -> Option<Location> {
        self.steps.is_empty().then_some(self.lying_at(self.address))
    }

    /// Its place at this moment.
    pub fn locate(&self, memory: &dyn Memory) -> Result<Location, AccessError> {
        let mut address = self.address;
        for (step, offset) in &self.steps {
            address = match step {
                Step::Pointer => {
                    let mut pointer = [0; 4];
                    memory.read(address, &mut pointer)?;
                    Some(u32::from_le_bytes(pointer)).filter(|it| *it >= abi::NULL_AREA).ok_or(AccessError::Null)?
                }
                Step::Index(index) => address.checked_add(index.offset(memory)?).ok_or(AccessError::Outside)?,
            };
            address = address.checked_add(*offset).ok_or(AccessError::Outside)?;
        }
        Ok(self.lying_at(address))
    }

    /// Its place, given the address that [`Variable::locate`] has found.
    pub fn lying_at(&self, address: u32) -> Location {
        Location { address, bit: self.bit, ty: self.ty }
    }

    pub(crate) fn at(address: u32, ty: TypeId) -> Self {
        Self { address, steps: Vec::new(), bit: None, ty, constant: false }
    }

    pub(crate) fn advance(&mut self, bytes: u32) {
        let last = self.steps.last_mut().map_or(&mut self.address, |(_, offset)| offset);
        *last = last.wrapping_add(bytes);
    }

    pub(crate) fn enter(&mut self, member: &Member) {
        match member.placement {
            Placement::Offset(offset) => self.advance(offset),
            Placement::Address(address) => *self = Self::at(address, member.ty),
        }
        self.ty = member.ty;
        self.bit = member.bit;
        self.constant |= member.class == VariableClass::Constant;
    }

    pub(crate) fn follow(&mut self, target: TypeId) {
        self.steps.push((Step::Pointer, 0));
        self.ty = target;
        self.constant = false;
    }

    pub(crate) fn index_by(&mut self, index: Index) {
        self.steps.push((Step::Index(Box::new(index)), 0));
    }
}

impl Index {
    fn offset(&self, memory: &dyn Memory) -> Result<u32, AccessError> {
        let mut bytes = [0; 8];
        memory.read(self.variable.locate(memory)?.address, &mut bytes[..self.base.size() as usize])?;
        let position = self.base.wrap(u64::from_le_bytes(bytes).into()) + self.added - i128::from(self.dimension.low);
        let is_inside = (0..self.dimension.length().into()).contains(&position);
        is_inside.then(|| (position as u32).wrapping_mul(self.stride)).ok_or(AccessError::Index)
    }
}
