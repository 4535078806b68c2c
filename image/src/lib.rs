//! What is downloaded to a controller: code, symbols, source map, tasks and I/O settings, with the IEC types and
//! values that all other crates share.

pub mod abi;
mod code_page;
mod elementary;
mod frames;
pub mod io;
pub mod literal;
mod memory;
mod memory_map;
mod naming;
mod path;
mod radix;
mod source_map;
mod symbols;
mod task;
pub mod text_conversion;
pub mod time_literal;
mod value;
mod value_access;
mod variable;

use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

pub use code_page::CodePage;
pub use elementary::{Elementary, Family};
pub use frames::{FunctionFrame, Kept};
pub use memory::{AccessError, Location, Memory};
pub use memory_map::{BlockType, MemoryMap, Pool};
pub use naming::subscript;
pub use path::{Frame, PathError, same_name};
pub use radix::Radix;
pub use source_map::{Check, Code, Pou, Site, SiteId, SourceFile, SourceMap, fingerprint};
pub use symbols::{
    Dimension, Member, Placement, Retention, Structure, StructureKind, SymbolTable, Type, TypeId, VariableClass,
};
pub use task::{Owned, SystemEvent, Task, TaskKind};
pub use value::Value;
pub use value_access::Encoded;
pub use variable::Variable;

/// A whole application, ready to run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Image {
    /// What the status of a controller calls the application.
    pub name: String,
    pub program: Program,
    /// Task `n` is run by the export [`abi::task_export`]`(n)`.
    pub tasks: Vec<Task>,
    pub io: io::Io,
    /// The parameters that have gone into the code, so that a comparison can name them.
    #[serde(default)]
    pub outline: Vec<io::TunedParameter>,
}

/// What the compiler makes of the sources.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Program {
    pub code: Code,
    /// The same program, over the same memory layout, with the debugger's hooks.
    pub instrumented: Option<Code>,
    /// The size of the application's memory, in WebAssembly pages.
    pub memory_pages: u32,
    /// The address at which the variables end and the stacks begin. Older images do not say.
    #[serde(default)]
    pub stacks_from: Option<u32>,
    pub symbols: SymbolTable,
    pub source_map: SourceMap,
    #[serde(default)]
    pub map: MemoryMap,
    /// In ascending order, and apart. What none of them covers belongs to the first task. Formats 1 and 2 name no
    /// owners, so all their tasks own everything together.
    #[serde(default)]
    pub owners: Option<Vec<Owned>>,
}

const MAGIC: &[u8; 8] = b"FERRULE\0";
/// Each format has settings that a reader of the one before would pass over in silence: format 2 those of modules,
/// such as fail-safe values, and format 3 the kinds of task. The code of format 4 polls.
const FORMAT: u32 = 4;

/// Why bytes are not a usable image.
#[derive(Debug, thiserror::Error)]
pub enum ImageError {
    #[error("{}", tr!("this is not a Ferrule application image"))]
    NotAnImage,
    #[error("{}", tr!("the image has format {0}, but this Ferrule reads up to format {FORMAT}: update Ferrule", _0))]
    Newer(u32),
    #[error("{}", damaged(_0))]
    Damaged(String),
}

fn damaged(cause: &str) -> String {
    tr!("the image is damaged: {cause}")
}

impl Image {
    /// The form that is downloaded and stored. Fields go by name, so that a later release can add some.
    pub fn to_bytes(&self) -> Vec<u8> {
        let body = rmp_serde::to_vec_named(self).expect("an image holds only plain data");
        [MAGIC.as_slice(), &FORMAT.to_le_bytes(), &fingerprint(&body).to_le_bytes(), &body].concat()
    }

    /// Reads what [`Image::to_bytes`] wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ImageError> {
        let cut_short = || ImageError::Damaged(tr!("it is cut short").into());
        let rest = bytes.strip_prefix(MAGIC).ok_or(ImageError::NotAnImage)?;
        let (format, rest) = rest.split_first_chunk().ok_or_else(cut_short)?;
        let format = u32::from_le_bytes(*format);
        if format > FORMAT {
            return Err(ImageError::Newer(format));
        }
        let (checksum, body) = rest.split_first_chunk().ok_or_else(cut_short)?;
        if u64::from_le_bytes(*checksum) != fingerprint(body) {
            return Err(ImageError::Damaged(tr!("its checksum is wrong").into()));
        }
        let image: Self = rmp_serde::from_slice(body).map_err(|error| ImageError::Damaged(error.to_string()))?;
        image.program.symbols.validate().map_err(ImageError::Damaged)?;
        if image.program.map.types().any(|ty| ty.0 as usize >= image.program.symbols.types.len()) {
            return Err(ImageError::Damaged(tr!("its memory map is inconsistent").into()));
        }
        Ok(image)
    }
}
