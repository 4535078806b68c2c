//! Checked code, in terms of numbers and addresses alone. A string, array or structure is its address.

mod build;
mod fold;
mod visit;

use std::sync::Arc;

use ferrule_image::{Check, Dimension, Elementary};

pub use self::visit::Node;
use crate::model::{RecordId, RoutineId, Ty, VariableId};
use crate::source::Span;

/// The code of a routine. Its parameters and its result are scalars.
#[derive(Clone, Debug, Default)]
pub struct Code {
    pub parameters: Vec<VariableId>,
    /// Every variable that lives during a call, the parameters too.
    pub locals: Vec<VariableId>,
    /// The address of the instance that it works on.
    pub instance: Option<Expr>,
    pub prologue: Block,
    pub body: Block,
    /// Runs after the body, also after RETURN.
    pub epilogue: Block,
    pub result: Option<Expr>,
}

pub type Block = Vec<Statement>;

#[derive(Clone, Debug)]
pub enum Statement {
    /// A statement of the source starts here.
    Site(Span),
    Store(Place, Expr),
    /// The two addresses are equal, or do not overlap.
    Copy {
        target: Expr,
        source: Expr,
        size: u32,
        span: Span,
    },
    Join(Box<Join>),
    Zero {
        target: Expr,
        size: u32,
    },
    Evaluate(Expr),
    If(Vec<(Expr, Block)>, Block),
    /// The ranges of its branches do not overlap.
    Switch(Expr, Vec<Branch>, Block),
    /// Repeats until [`Statement::Exit`]. [`Statement::Continue`] goes on at `next`.
    Loop {
        body: Block,
        next: Block,
        span: Span,
    },
    Exit,
    Continue,
    Return,
    /// Runs its sections in order, unless a [`Statement::Jump`] with the same id goes to one.
    Sections {
        id: u32,
        sections: Vec<Block>,
    },
    Jump {
        id: u32,
        section: u32,
    },
    /// Stops the application with an exception.
    Fail(Check, Expr, Span),
}

/// Makes a STRING of pieces, as far as they fit. Its expressions change nothing, and cannot fail.
#[derive(Clone, Debug)]
pub struct Join {
    pub target: Expr,
    pub capacity: u32,
    pub pieces: Vec<Piece>,
    /// Whether the target is a temporary with [`Join::SLACK`] bytes to spare.
    pub is_fresh: bool,
    /// Such a temporary, in which several pieces are put together if one of them lies in the target's way.
    pub spare: Option<Expr>,
    pub span: Span,
}

impl Join {
    pub const SLACK: u32 = 16;
}

/// Bytes of which none is zero.
#[derive(Clone, Debug)]
pub struct Piece {
    pub address: Expr,
    pub length: Expr,
}

/// Ranges of values, both ends included, and what runs for them.
pub type Branch = (Vec<(i128, i128)>, Block);

/// Where a value is stored.
#[derive(Clone, Debug)]
pub struct Place {
    pub base: Base,
    pub offset: u32,
    /// Further offsets, known only at run time.
    pub steps: Vec<Expr>,
    pub bit: Option<u8>,
    pub ty: Ty,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Base {
    Variable(VariableId),
    /// A program or a global list.
    Single(RecordId),
    /// `%I`, `%Q` or `%M`.
    Area(usize),
    Pointer(Box<Expr>),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    /// The type that it is checked as.
    pub ty: Ty,
    /// The type whose range its value is in, which may be wider: `a + b` of INTs is an INT held in a DINT.
    pub held: Elementary,
    pub literal: Literal,
}

/// Whether a value takes on the type of what it meets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Literal {
    No,
    /// A number without a type, or a real computed from such numbers and integers.
    Yes,
    /// `NOT 16#0F`, which has as many bits as it needs.
    Inverted,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Nothing,
    Integer(i128),
    Real(f64),
    /// The address of these constant bytes.
    Bytes(Arc<[u8]>),
    Load(Box<Place>),
    Address(Box<Place>),
    /// To the type that holds the result. Integers wrap, reals round, and all but zero is TRUE.
    Convert(Box<Expr>),
    Unary(Unary, Box<Expr>),
    /// Both operands are held in the same type.
    Binary(Binary, Box<(Expr, Expr)>, Span),
    /// A condition, the value if it holds, and the value if not. Only one of those is evaluated.
    Choose(Box<(Expr, Expr, Expr)>),
    /// An index less the lower bound, after checking it.
    Index(Box<Expr>, Dimension, Span),
    /// An address, after checking that it is not null.
    NotNull(Box<Expr>, Check, Span),
    Call(RoutineId, Vec<Expr>, Span),
    Intrinsic(Intrinsic, Vec<Expr>, Span),
    /// The value, once the statements have run.
    After(Block, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    /// Of a BOOL.
    Not,
    // The rest take reals.
    Negate,
    Absolute,
    SquareRoot,
    Truncate,
    /// An index in [`ferrule_image::abi::UNARY_MATHS`].
    Maths(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    And,
    Or,
    Xor,
    /// Shifts and rotations take their count modulo 32 or 64. A right shift keeps the sign of a signed type.
    ShiftLeft,
    ShiftRight,
    RotateLeft,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// An index in [`ferrule_image::abi::BINARY_MATHS`].
    Maths(usize),
}

impl Binary {
    pub fn compares(self) -> bool {
        use Binary::*;
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }

    /// The comparison of integers that holds where this one does not.
    pub fn opposite(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            _ => Self::Less,
        }
    }

    /// The same comparison with its sides swapped.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
            other => other,
        }
    }
}

/// What ST cannot say. Those that the host does are described in [`ferrule_image::abi`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    Clock,
    /// The time of this scan, in nanoseconds.
    Now,
    /// `(value, target)`.
    ToText(Elementary),
    FromText(Elementary),
    Widen,
    Narrow,
    /// `(target, source, size)`, which may overlap.
    Move,
    /// `(target, byte, size)`.
    Fill,
    /// `(address)`: sets a DWORD to 1 in one step, and gives what it was.
    TestAndSet,
    /// Lets other tasks run for a moment.
    Pause,
    /// `(address)`: how many bytes stand before a STRING's terminator.
    Length,
    /// `(address, byte)`: a bit for each of the 16 bytes there that is this one.
    Matches,
    /// `(address, address)`: a bit for each of the 16 bytes that is the same at both.
    Alike,
    /// `(bits)`: the number of the lowest that is set.
    Lowest,
}
