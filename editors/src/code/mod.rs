//! The Structured Text editor. It lays out only the lines in view, so a file's size does not slow it.

mod buffer;
mod carry;
mod editor;
mod indent;
mod line;
mod margin;
mod marks;
mod syntax;
mod typing;

pub use buffer::difference;
pub use carry::{carry_line, carry_range};
pub use editor::{CodeEditor, CodeResponse};
pub use margin::{MarginClick, breakpoint_mark};
pub use marks::{Breakpoint, Halt, InlineValue, Marks, Underline};
pub use syntax::{Highlight, Syntax};
