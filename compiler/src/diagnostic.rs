use std::fmt::{self, Display};

use ferrule_translation::tr;

use crate::source::{Place, Span};

/// An error or a warning. It displays with its place, code, source line and help.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    /// How to mend it.
    pub help: String,
    /// Absent for a fault of the whole application, such as a missing program.
    pub place: Option<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

macro_rules! codes {
    ($($name:ident = $text:literal,)*) => {
        /// The kind of a diagnostic. `docs/diagnostics.md` explains each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code { $($name,)* }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            /// Such as `E201`.
            pub fn as_str(self) -> &'static str {
                match self { $(Self::$name => $text,)* }
            }
        }
    };
}

codes! {
    Syntax = "E101",
    Unclosed = "E102",
    Literal = "E103",
    Pragma = "E104",
    Limit = "E105",
    UnknownName = "E201",
    UnknownType = "E202",
    UnknownMember = "E203",
    Duplicate = "E204",
    Ambiguous = "E205",
    Circular = "E206",
    Declaration = "E207",
    NotConstant = "E208",
    MissingProgram = "E209",
    MissingLibrary = "E210",
    TypeMismatch = "E301",
    Narrowing = "E302",
    Operands = "E303",
    OutOfRange = "E304",
    NotWritable = "E305",
    Misuse = "E306",
    DivisionByZero = "E307",
    Arguments = "E401",
    InOut = "E402",
    CaseLabel = "E403",
    Jump = "E404",
    Inheritance = "E501",
    Unimplemented = "E502",
    Access = "E503",
    SignChange = "W601",
    LenientConversion = "W602",
    Truncation = "W603",
    Unused = "W604",
    ConstantCondition = "W605",
    RealEquality = "W606",
    EndlessLoop = "W607",
    OutputNeverWritten = "W608",
    NoEffect = "W609",
    PragmaWarning = "W610",
    ReadTooEarly = "W611",
    InputWritten = "W612",
    TwoWriters = "W613",
}

impl Code {
    fn severity(self) -> Severity {
        if self.as_str().starts_with('E') { Severity::Error } else { Severity::Warning }
    }
}

impl Display for Code {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.as_str())
    }
}

impl Display for Severity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(if *self == Self::Error { tr!("error") } else { tr!("warning") })
    }
}

impl Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(out, "{}:{}:{}: ", place.path, place.line, place.column)?;
        }
        writeln!(out, "{}[{}]: {}", self.severity, self.code, self.message)?;
        if let Some(place) = &self.place {
            write_excerpt(out, place)?;
        }
        write!(out, "  {}", tr!("help: {}", self.help))
    }
}

/// The source line, or a window of a very long one, with the place underlined.
fn write_excerpt(out: &mut fmt::Formatter<'_>, place: &Place) -> fmt::Result {
    const WINDOW: usize = 200;
    let column = place.column as usize - 1;
    let skipped = column.saturating_sub(WINDOW * 3 / 4);
    let visible = |c: char| if c.is_control() && c != '\t' { '?' } else { c };
    let shown: String = place.line_text.chars().skip(skipped).take(WINDOW).map(visible).collect();
    let indent: String = shown.chars().take(column - skipped).map(|c| if c == '\t' { c } else { ' ' }).collect();
    let marked: String = shown.chars().skip(column - skipped).collect();
    let width = marked.char_indices().take_while(|(offset, _)| *offset < place.range.len()).count().max(1);
    writeln!(out, "{:>5} | {shown}\n      | {indent}{}", place.line, "^".repeat(width))
}

/// A diagnostic before its span is turned into lines and columns.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Report {
    pub code: Code,
    pub span: Option<Span>,
    pub message: String,
    pub help: String,
}

impl Report {
    pub fn new(code: Code, span: Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { code, span: Some(span), message: message.into(), help: help.into() }
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }

    pub fn placed(self, place: Option<Place>) -> Diagnostic {
        Diagnostic { severity: self.code.severity(), code: self.code, message: self.message, help: self.help, place }
    }
}
