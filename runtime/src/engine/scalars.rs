//! Reading and writing variables of the elementary types. A place that has another type reads as 0.

use ferrule_image::{Elementary, Location};

use super::LiveMemory;

impl LiveMemory {
    /// The bits of a value.
    pub fn scalar(&self, place: Location) -> u64 {
        match size(place) {
            _ if place.bit.is_some() => self.flag(place).into(),
            1 => u8::from_le_bytes(self.get(place.address)).into(),
            2 => u16::from_le_bytes(self.get(place.address)).into(),
            4 => u32::from_le_bytes(self.get(place.address)).into(),
            8 => u64::from_le_bytes(self.get(place.address)),
            _ => 0,
        }
    }

    /// Stores as many of the bits as the place has.
    pub fn set_scalar(&self, place: Location, bits: u64) {
        match place.bit {
            Some(_) => self.set_flag(place, bits != 0),
            None => self.set(place.address, &bits.to_le_bytes()[..size(place)]),
        }
    }

    /// Copies a value between places of the same size.
    pub fn copy_scalar(&self, from: Location, to: Location) {
        self.set_scalar(to, self.scalar(from));
    }

    /// A value as a number, in which TRUE is 1.
    pub fn number(&self, place: Location) -> f64 {
        match elementary(place) {
            Some(Elementary::Bool) => u8::from(self.flag(place)).into(),
            Some(Elementary::Real) => self.real(place).into(),
            Some(Elementary::Lreal) => f64::from_bits(self.scalar(place)),
            Some(ty) => ty.wrap(self.scalar(place).into()) as f64,
            None => 0.0,
        }
    }

    /// The REAL at a location.
    pub fn real(&self, place: Location) -> f32 {
        f32::from_le_bytes(self.get(place.address))
    }

    /// Stores a REAL.
    pub fn set_real(&self, place: Location, value: f32) {
        self.set(place.address, &value.to_le_bytes());
    }
}

fn elementary(place: Location) -> Option<Elementary> {
    Elementary::ALL.get(place.ty.0 as usize).copied()
}

fn size(place: Location) -> usize {
    elementary(place).map_or(0, |ty| ty.size() as usize)
}
