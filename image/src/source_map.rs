use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

use crate::{Member, TypeId};

/// The statements of an application, for exceptions and the debugger.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SourceMap {
    pub files: Vec<SourceFile>,
    pub pous: Vec<Pou>,
    /// Indexed by [`SiteId`]. Bundled libraries and generated code have none.
    pub sites: Vec<Site>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SourceFile {
    /// As it was given to the compiler.
    pub path: String,
    /// The [`fingerprint`] of its text, which tells whether an editor still shows the code that runs.
    pub fingerprint: u64,
}

/// A body of code: a program, function, function block, method, action or property accessor.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Pou {
    /// Such as `Valve` or `Valve.Open`.
    pub name: String,
    /// The function block or program whose variables it works on.
    pub instance: Option<TypeId>,
    /// Those that live only during a call. Offsets count from the frame.
    pub variables: Vec<Member>,
    /// The [`SiteId`]s among which its statements are. The variants of a generic block share them.
    #[serde(default)]
    pub sites: std::ops::Range<u32>,
}

/// An index in [`SourceMap::sites`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SiteId(pub u32);

/// A statement, a condition, or an operation that can fail. Lines and columns count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub struct Site {
    pub file: u32,
    pub line: u32,
    pub column: u32,
    /// Whether instrumented code reports it, so that it can hold a breakpoint.
    pub statement: bool,
}

/// With the names of their fields, sites would be a third of an image. Both forms are read.
impl Serialize for Site {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.file, self.line, self.column, self.statement).serialize(serializer)
    }
}

/// One WebAssembly module.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Code {
    #[serde(with = "serde_bytes")]
    pub wasm: Vec<u8>,
    /// From which offset in `wasm` on the code belongs to which site, in ascending order.
    pub site_offsets: Vec<(u32, Option<SiteId>)>,
    /// See [`crate::abi::FAILED_CHECK`].
    pub checks: Vec<Check>,
    /// In ascending order. Images before format 3 have none.
    #[serde(default)]
    pub frames: Vec<crate::FunctionFrame>,
    /// Whether it looks at [`crate::abi::ALARM`].
    #[serde(default)]
    pub polls: bool,
}

/// A run-time check that compiled code makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Check {
    Index {
        low: i64,
        high: i64,
    },
    /// An index of an `ARRAY[*]`.
    OpenIndex,
    NullPointer,
    NullReference,
    UnboundInterface,
    /// A pointer or interface that leads to something other than an instance.
    NotAnInstance,
    StackOverflow,
    /// `__DELETE` of what `__NEW` did not give, or of what is deleted already.
    NotAllocated,
    Assertion,
    DivisionByZero,
}

impl Check {
    /// What went wrong, given [`crate::abi::FAILED_VALUE`].
    pub fn message(self, value: i64) -> String {
        match self {
            Self::Index { low, high } => tr!("index {value} is outside the bounds {low}..{high}"),
            Self::OpenIndex => tr!("index {value} is outside the bounds of the array that was passed"),
            Self::NullPointer => tr!("access through a null pointer").into(),
            Self::NullReference => tr!("access through a reference that is not bound").into(),
            Self::UnboundInterface => tr!("call through an interface that refers to no instance").into(),
            Self::NotAnInstance => tr!("call on memory that holds no initialised instance").into(),
            Self::StackOverflow => tr!("stack overflow: calls are nested too deeply").into(),
            Self::NotAllocated => tr!("__DELETE of memory that __NEW did not give, or that is deleted already").into(),
            Self::DivisionByZero => tr!("division by zero").into(),
            Self::Assertion => tr!("an assertion failed").into(),
        }
    }
}

impl Code {
    /// The site of the instruction at an offset in `wasm`. Where a frame has none, its caller's is the one to report.
    pub fn site_at(&self, offset: usize) -> Option<SiteId> {
        let after = self.site_offsets.partition_point(|(start, _)| *start as usize <= offset);
        self.site_offsets.get(after.checked_sub(1)?)?.1
    }
}

impl SourceMap {
    /// The site and the path of its file.
    pub fn site(&self, id: SiteId) -> Option<(&str, Site)> {
        let site = *self.sites.get(id.0 as usize)?;
        Some((&self.files.get(site.file as usize)?.path, site))
    }

    /// The first statement that starts on a line, which is where a breakpoint on that line stops.
    pub fn statement_on(&self, path: &str, line: u32) -> Option<SiteId> {
        let file = self.files.iter().position(|file| file.path == path)? as u32;
        let sites = (0..).map(SiteId).zip(&self.sites);
        let on_line = sites.filter(|(_, site)| site.statement && site.file == file && site.line == line);
        on_line.min_by_key(|(_, site)| site.column).map(|(id, _)| id)
    }
}

/// A 64-bit FNV-1a hash. It is stored, so it must never change.
pub fn fingerprint(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3))
}
