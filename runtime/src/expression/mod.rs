//! The ST expressions of breakpoints and log points. They are bound to the symbol table when they are set, can
//! change nothing, and compute as compiled code does; a test holds the two to the same results.

mod evaluate;
mod functions;
mod names;
mod parser;
mod tokens;
mod typing;

use ferrule_image::{Dimension, Elementary, Memory, Placement, Pou, SymbolTable, TypeId, Value, Variable};
use ferrule_translation::tr;

/// A log point copies no more than this of one variable.
const LARGEST_SHOWN: u32 = 1024;

/// What names mean.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub symbols: &'a SymbolTable,
    /// Its variables, and those of its instance, come before global ones.
    pub pou: Option<&'a Pou>,
}

/// The call that an expression is evaluated in.
#[derive(Clone, Copy)]
pub struct Moment<'a> {
    pub symbols: &'a SymbolTable,
    pub memory: &'a dyn Memory,
    pub frame: u32,
    pub instance: u32,
}

/// An expression of type BOOL.
pub struct Condition(Term);

/// A text with expressions in braces. Doubled braces stand for themselves.
pub struct Template {
    /// Each expression, after the text before it.
    parts: Vec<(String, Term)>,
    end: String,
}

#[derive(Clone)]
struct Term {
    node: Node,
    sort: Sort,
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    /// It is checked as `ty`, but its value may be any of `held`: the sum of two INTs is an INT held in a DINT.
    Scalar {
        ty: Elementary,
        held: Elementary,
        is_literal: bool,
    },
    Text {
        wide: bool,
    },
    /// An array or a structure, which can only be shown.
    Whole,
}

#[derive(Clone)]
enum Node {
    Constant(Datum),
    Load(Box<Place>),
    Unary(Unary, Box<Term>),
    Binary(Operator, Box<(Term, Term)>),
}

#[derive(Clone, PartialEq, PartialOrd)]
enum Datum {
    Integer(i128),
    Real(f64),
    Text(Vec<u16>),
}

#[derive(Clone, Copy, PartialEq)]
enum Unary {
    /// To the type that holds the result.
    Convert,
    /// To the unit of the time that holds the result.
    Rescale,
    Negate,
    Absolute,
    Length,
}

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    OrElse,
    Or,
    Xor,
    AndThen,
    And,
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
    Least,
    Greatest,
}

#[derive(Clone)]
struct Place {
    base: Base,
    steps: Vec<Step>,
    bit: Option<u8>,
    ty: TypeId,
}

#[derive(Clone)]
enum Base {
    Frame,
    Instance,
    Global(Variable),
}

#[derive(Clone)]
enum Step {
    Member(Placement),
    Element { index: Term, bounds: Dimension, stride: u32 },
    Follow,
}

impl Condition {
    pub fn new(text: &str, scope: Scope<'_>) -> Result<Self, String> {
        let term = parser::parse(text, scope)?;
        match term.ty() {
            Some(Elementary::Bool) => Ok(Self(term)),
            _ => {
                let what = term.name();
                Err(tr!("`{}` is {what}, but a BOOL is needed; compare it with something", text.trim()))
            }
        }
    }

    /// Fails where compiled code would raise an exception.
    pub fn holds(&self, moment: Moment<'_>) -> Result<bool, String> {
        Ok(self.0.evaluate(moment)? != Datum::Integer(0))
    }
}

impl Template {
    pub fn new(text: &str, scope: Scope<'_>) -> Result<Self, String> {
        let (mut parts, mut plain, mut rest) = (Vec::new(), String::new(), text);
        while let Some(at) = rest.find(['{', '}']) {
            plain += &rest[..at];
            let (brace, after) = rest[at..].split_at(1);
            if let Some(after) = after.strip_prefix(brace).or((brace == "}").then_some(after)) {
                (plain, rest) = (plain + brace, after);
                continue;
            }
            let (inside, after) =
                after.split_once('}').ok_or_else(|| tr!("a `{{` is not closed; write `{{{{` for the sign itself"))?;
            let term = parser::parse(inside, scope)?;
            if matches!(&term.node, Node::Load(place) if scope.symbols.size_of(place.ty) > LARGEST_SHOWN) {
                return Err(tr!("`{inside}` is too large to log; name a part of it"));
            }
            parts.push((std::mem::take(&mut plain), term));
            rest = after;
        }
        Ok(Self { parts, end: plain + rest })
    }

    /// The text, with each value as an IEC literal, or why it has none.
    pub fn fill(&self, moment: Moment<'_>) -> String {
        let show =
            |term: &Term| term.value(moment).map_or_else(|cause| format!("<{cause}>"), |it: Value| it.to_string());
        self.parts.iter().map(|(before, term)| format!("{before}{}", show(term))).chain([self.end.clone()]).collect()
    }
}
