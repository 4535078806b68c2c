//! The Structured Text editor. It lays out only the lines in view, so a file's size does not slow it.

mod assist;
mod blocks;
mod buffer;
mod carry;
mod editor;
mod find;
mod folds;
mod indent;
mod input;
mod line;
mod margin;
mod marks;
mod painting;
mod popups;
mod syntax;
mod typing;

pub use assist::{Answer, Question};
pub use carry::Carrier;
pub use editor::{CodeEditor, CodeResponse, Operation};
pub use find::query_switches;
pub use margin::{MarginClick, breakpoint_mark};
pub use marks::{Breakpoint, Halt, InlineValue, Marks, Meanings, Underline};
pub use popups::coloured;
pub use syntax::{Highlight, Syntax};
