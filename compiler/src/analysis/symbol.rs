//! Something that the code declares.

use std::ops::Range;
use std::sync::Arc;

use crate::model::{Entity, Model, RecordKind};
use crate::source::Span;
use crate::syntax::ast::{PouKind, TypeKind};

/// Names a [`Symbol`] within one [`super::Index`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SymbolId(pub(super) u32);

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: Box<str>,
    pub kind: SymbolKind,
    pub file: usize,
    /// Where its name is declared. A list, which its file names, has its first VAR_GLOBAL here.
    pub range: Range<usize>,
    /// All the text of a POU, and else the name.
    pub extent: Range<usize>,
    pub parent: Option<SymbolId>,
    /// In the order of their declaration.
    pub children: Vec<SymbolId>,
    /// What it extends and implements, the nearest first.
    pub bases: Vec<SymbolId>,
    /// The type of a variable, a result or an alias, as it would be declared.
    pub ty: Option<Arc<str>>,
    /// The structure or the block whose members follow a dot, past any index or `^`.
    pub members: Option<SymbolId>,
    /// A variable's section, such as `VAR_INPUT`.
    pub section: &'static str,
    pub is_constant: bool,
    /// Whether it is RETAIN or PERSISTENT.
    pub is_retained: bool,
    /// In its file: what follows AT, and what follows `:=`.
    pub address: Option<Range<usize>>,
    pub initial: Option<Range<usize>>,
    /// An enumerator's number.
    pub number: Option<i128>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum SymbolKind {
    Program,
    FunctionBlock,
    Function,
    Interface,
    Method,
    Action,
    Property,
    Structure,
    Union,
    Enumeration,
    Alias,
    List,
    Library,
    Variable,
    Enumerator,
}

impl Symbol {
    pub(super) fn new(name: &str, kind: SymbolKind, span: Span) -> Self {
        let (parent, children, bases, ty, members, section, is_constant, is_retained, address, initial, number) =
            Default::default();
        let (name, file, range, extent) = (name.into(), span.file as usize, span.range(), span.range());
        Self {
            name,
            kind,
            file,
            range,
            extent,
            parent,
            children,
            bases,
            ty,
            members,
            section,
            is_constant,
            is_retained,
            address,
            initial,
            number,
        }
    }

    /// Whether a call names it as an argument.
    pub fn is_parameter(&self) -> bool {
        matches!(self.section, "VAR_INPUT" | "VAR_OUTPUT" | "VAR_IN_OUT")
    }
}

impl SymbolKind {
    pub(super) fn of(model: &Model<'_>, entity: Entity) -> Self {
        match entity {
            Entity::Variable(_) => Self::Variable,
            Entity::Enumerator(..) => Self::Enumerator,
            Entity::Namespace(_) => Self::Library,
            Entity::Alias(alias) if matches!(model[alias].written_type.kind, TypeKind::Enumeration(_)) => {
                Self::Enumeration
            }
            Entity::Alias(_) => Self::Alias,
            Entity::Routine(routine) => model[routine].pou.map_or(Self::Function, |pou| Self::of_pou(pou.kind)),
            Entity::Record(record) => match model[record].kind {
                RecordKind::Structure => Self::Structure,
                RecordKind::Union => Self::Union,
                RecordKind::FunctionBlock => Self::FunctionBlock,
                RecordKind::Interface => Self::Interface,
                RecordKind::Program => Self::Program,
                RecordKind::List => Self::List,
            },
        }
    }

    pub(super) fn of_pou(kind: PouKind) -> Self {
        match kind {
            PouKind::Program => Self::Program,
            PouKind::Function => Self::Function,
            PouKind::FunctionBlock => Self::FunctionBlock,
            PouKind::Interface => Self::Interface,
            PouKind::Method => Self::Method,
            PouKind::Action => Self::Action,
            PouKind::Getter | PouKind::Setter => Self::Property,
        }
    }

    /// The keyword that declares it, where one does.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Program => "PROGRAM",
            Self::FunctionBlock => "FUNCTION_BLOCK",
            Self::Function => "FUNCTION",
            Self::Interface => "INTERFACE",
            Self::Method => "METHOD",
            Self::Action => "ACTION",
            Self::Property => "PROPERTY",
            Self::Structure => "STRUCT",
            Self::Union => "UNION",
            Self::Enumeration | Self::Alias => "TYPE",
            Self::List => "VAR_GLOBAL",
            Self::Library | Self::Variable | Self::Enumerator => "",
        }
    }

    /// Whether it has code that can be called.
    pub fn has_code(self) -> bool {
        use SymbolKind::*;
        matches!(self, Program | FunctionBlock | Function | Method | Action | Property)
    }

    pub fn is_type(self) -> bool {
        use SymbolKind::*;
        matches!(self, FunctionBlock | Interface | Structure | Union | Enumeration | Alias)
    }
}
