use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

use crate::TypeId;

/// Where a value lies in the application's memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Location {
    pub address: u32,
    /// For a BOOL that is one bit of the byte at `address`: that bit, 0 to 7.
    pub bit: Option<u8>,
    pub ty: TypeId,
}

/// The application's memory, or a copy of it.
pub trait Memory {
    /// Fills `bytes` from `address` on.
    fn read(&self, address: u32, bytes: &mut [u8]) -> Result<(), AccessError>;
    /// Stores `bytes` from `address` on.
    fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), AccessError>;
}

/// Why a value cannot be reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum AccessError {
    #[error("{}", tr!("it lies behind a pointer or reference that is not set"))]
    Null,
    #[error("{}", tr!("it lies outside the application's memory"))]
    Outside,
    #[error("{}", tr!("it has too many elements to read at once; name one of them"))]
    TooLarge,
    #[error("{}", tr!("its index is outside the array at present"))]
    Index,
}

impl Memory for Vec<u8> {
    fn read(&self, address: u32, bytes: &mut [u8]) -> Result<(), AccessError> {
        let source = self.get(address as usize..).and_then(|rest| rest.get(..bytes.len()));
        bytes.copy_from_slice(source.ok_or(AccessError::Outside)?);
        Ok(())
    }

    fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), AccessError> {
        let target = self.get_mut(address as usize..).and_then(|rest| rest.get_mut(..bytes.len()));
        target.ok_or(AccessError::Outside)?.copy_from_slice(bytes);
        Ok(())
    }
}
