//! The syntax tree.

use ferrule_image::Retention;

use super::Name;
use crate::source::Span;

/// What stands at the top level of a file.
#[derive(Debug)]
pub enum Item<'a> {
    Pou(Pou<'a>),
    Type(TypeDeclaration<'a>),
    Globals(Section<'a>),
    Task(Task<'a>),
    ProgramInstance(ProgramInstance<'a>),
    /// An entry of VAR_CONFIG: a path, with its address or initial value.
    Configured(Expression<'a>, Declaration<'a>),
}

/// Anything with variables and a body. A property is a getter and a setter of one name.
#[derive(Debug)]
pub struct Pou<'a> {
    pub kind: PouKind,
    pub name: Name<'a>,
    pub attributes: Vec<Attribute<'a>>,
    pub modifiers: Modifiers,
    pub result: Option<TypeReference<'a>>,
    pub extends: Vec<TypeReference<'a>>,
    pub implements: Vec<TypeReference<'a>>,
    pub sections: Vec<Section<'a>>,
    pub body: Vec<Statement<'a>>,
    pub children: Vec<Pou<'a>>,
    pub damage: Damage,
    pub span: Span,
}

/// What a syntax error may have cost, so that it causes no further messages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Damage {
    #[default]
    None,
    Statements,
    Declarations,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PouKind {
    Program,
    Function,
    FunctionBlock,
    Interface,
    Method,
    Action,
    Getter,
    Setter,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Modifiers {
    pub access: Access,
    pub is_abstract: bool,
    pub is_final: bool,
    /// The SET of an interface's property that lists no accessors. It is needed only where it is used.
    pub is_optional: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Access {
    #[default]
    Public,
    Internal,
    Protected,
    Private,
}

/// `{attribute 'name' := 'value'}`.
#[derive(Clone, Copy, Debug)]
pub struct Attribute<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub span: Span,
}

impl<'a> Attribute<'a> {
    pub fn find(attributes: &[Self], name: &str) -> Option<Self> {
        attributes.iter().find(|attribute| attribute.name.eq_ignore_ascii_case(name)).copied()
    }
}

/// Names joined by dots.
pub type Path<'a> = Vec<Name<'a>>;

/// From VAR to END_VAR.
#[derive(Clone, Debug)]
pub struct Section<'a> {
    pub class: Class,
    pub constant: bool,
    pub retention: Option<Retention>,
    pub attributes: Vec<Attribute<'a>>,
    pub declarations: Vec<Declaration<'a>>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Local,
    Input,
    Output,
    InOut,
    Temporary,
    Static,
    Instance,
    Global,
    External,
    /// A constant that each use of the block gives in `<…>`.
    Generic,
}

impl Class {
    /// The keyword that opens its section.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Local => "VAR",
            Self::Input => "VAR_INPUT",
            Self::Output => "VAR_OUTPUT",
            Self::InOut => "VAR_IN_OUT",
            Self::Temporary => "VAR_TEMP",
            Self::Static => "VAR_STAT",
            Self::Instance => "VAR_INST",
            Self::Global => "VAR_GLOBAL",
            Self::External => "VAR_EXTERNAL",
            Self::Generic => "VAR_GENERIC",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Declaration<'a> {
    pub names: Vec<Name<'a>>,
    pub attributes: Vec<Attribute<'a>>,
    pub address: Option<Name<'a>>,
    pub ty: TypeReference<'a>,
    /// For `FB_Init`: one list for all instances, or one for each element of an array.
    pub arguments: Vec<Vec<Argument<'a>>>,
    pub initial: Option<Expression<'a>>,
}

#[derive(Debug)]
pub struct TypeDeclaration<'a> {
    pub name: Name<'a>,
    pub attributes: Vec<Attribute<'a>>,
    pub definition: Definition<'a>,
}

#[derive(Debug)]
pub enum Definition<'a> {
    Structure { union: bool, extends: Option<TypeReference<'a>>, members: Vec<Declaration<'a>>, damaged: bool },
    Alias { ty: TypeReference<'a>, initial: Option<Expression<'a>> },
}

#[derive(Clone, Debug)]
pub struct TypeReference<'a> {
    pub kind: TypeKind<'a>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind<'a> {
    Invalid,
    Named(Path<'a>),
    Generic(Path<'a>, Vec<Expression<'a>>),
    String {
        wide: bool,
        capacity: Option<Box<Expression<'a>>>,
    },
    Subrange(Name<'a>, Box<Bounds<'a>>),
    Array(Vec<Bounds<'a>>, Box<TypeReference<'a>>),
    /// `ARRAY[*]`, with its number of dimensions.
    OpenArray(u32, Box<TypeReference<'a>>),
    Pointer(Box<TypeReference<'a>>),
    Reference(Box<TypeReference<'a>>),
    Enumeration(Box<Enumeration<'a>>),
}

pub type Bounds<'a> = (Expression<'a>, Expression<'a>);

#[derive(Clone, Debug)]
pub struct Enumeration<'a> {
    pub members: Vec<(Name<'a>, Option<Expression<'a>>)>,
    pub base: Option<TypeReference<'a>>,
}

/// `TASK name(INTERVAL := …, PRIORITY := …)`.
#[derive(Debug)]
pub struct Task<'a> {
    pub name: Name<'a>,
    pub settings: Vec<Argument<'a>>,
}

/// `PROGRAM name WITH task : program(…)`.
#[derive(Debug)]
pub struct ProgramInstance<'a> {
    pub name: Name<'a>,
    pub task: Option<Name<'a>>,
    pub program: Name<'a>,
    pub arguments: Vec<Argument<'a>>,
}

#[derive(Debug)]
pub struct Statement<'a> {
    pub kind: StatementKind<'a>,
    pub span: Span,
}

pub type Block<'a> = Vec<Statement<'a>>;

#[derive(Debug)]
pub enum StatementKind<'a> {
    Expression(Expression<'a>),
    If(Vec<(Expression<'a>, Block<'a>)>, Block<'a>),
    Case(Expression<'a>, Vec<CaseBranch<'a>>, Block<'a>),
    For(Box<For<'a>>),
    While(Expression<'a>, Block<'a>),
    Repeat(Block<'a>, Expression<'a>),
    Exit,
    Continue,
    Return(Option<Expression<'a>>),
    Label(Name<'a>),
    Jump(Name<'a>, Option<Expression<'a>>),
}

#[derive(Debug)]
pub struct CaseBranch<'a> {
    /// Each is a value, or the two ends of a range.
    pub labels: Vec<(Expression<'a>, Option<Expression<'a>>)>,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub struct For<'a> {
    pub counter: Expression<'a>,
    pub start: Expression<'a>,
    pub end: Expression<'a>,
    pub step: Option<Expression<'a>>,
    pub body: Block<'a>,
}

#[derive(Clone, Debug)]
pub struct Expression<'a> {
    pub kind: ExpressionKind<'a>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExpressionKind<'a> {
    Invalid,
    Truth(bool),
    Integer(&'a str),
    Real(&'a str),
    Time(&'a str),
    /// With its quotes.
    String(&'a str),
    Address(&'a str),
    /// `INT#5` or `Colour#Red`.
    Typed(Name<'a>, Box<Expression<'a>>),
    Name(Name<'a>),
    /// `.name`, which skips local variables.
    Global(Name<'a>),
    /// The name may also be a bit's number, or a part such as `%B1`.
    Member(Box<Expression<'a>>, Name<'a>),
    Index(Box<Expression<'a>>, Vec<Expression<'a>>),
    Dereference(Box<Expression<'a>>),
    /// In an array's initial values, also a repeat count.
    Call(Box<Expression<'a>>, Vec<Argument<'a>>),
    Negate(Box<Expression<'a>>),
    Not(Box<Expression<'a>>),
    Binary(Operator, Box<Expression<'a>>, Box<Expression<'a>>),
    Assign(Assignment, Box<Expression<'a>>, Box<Expression<'a>>),
    Array(Vec<Expression<'a>>),
    /// With one member, also an assignment in parentheses.
    Structure(Vec<Argument<'a>>),
    /// The first argument of `__NEW`, or of SIZEOF where it can only be a type.
    Type(Box<TypeReference<'a>>, Vec<Argument<'a>>),
}

#[derive(Clone, Debug)]
pub struct Argument<'a> {
    pub name: Option<Name<'a>>,
    /// Written with `=>`.
    pub output: bool,
    /// Absent in `IN := ,`.
    pub value: Option<Expression<'a>>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assignment {
    Plain,
    Set,
    Reset,
    Reference,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    OrElse,
    Xor,
    And,
    AndThen,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
}
