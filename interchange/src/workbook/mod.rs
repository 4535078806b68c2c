//! The one reader and the one writer of workbooks.

mod cells;
mod read;
mod write;

pub(crate) use read::{is_workbook, read};
pub(crate) use write::write;
