//! What is known of a value that may be an address.

use std::rc::Rc;

use crate::model::Ty;
use crate::source::Span;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Value {
    /// No address, or the null one.
    #[default]
    Number,
    /// Any address that has escaped.
    Unknown,
    At(Spot),
    /// The address of a constant or of a call's variable, which no other task sees, and what that holds.
    Private(Rc<Value>),
}

/// An address in a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Spot {
    /// Where the value lies whose address was taken, and its type.
    pub start: u32,
    pub ty: Ty,
    /// What has been added to the address.
    pub shift: u32,
    pub rows: Rows,
    /// Something unknown has been added too, so it may be anywhere in the value or in the array around it.
    pub is_loose: bool,
    /// It was read from a pointer that other code may have changed.
    pub is_doubtful: bool,
    /// Where the application's code names the variable.
    pub span: Span,
}

/// The addresses that computed indices can give: `count` of them, `stride` apart, each up to `slack` further on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rows {
    pub stride: u32,
    pub count: u32,
    pub slack: u32,
}

impl Rows {
    pub const ONE: Self = Self { stride: 0, count: 1, slack: 0 };

    /// With one more index, into an array that lies within each row.
    pub fn within(self, stride: u32, count: u32) -> Self {
        if self.count == 1 {
            Self { stride, count, ..self }
        } else if stride.checked_mul(count) == Some(self.stride) {
            Self { stride, count: count.saturating_mul(self.count), ..self }
        } else {
            Self { slack: self.slack.saturating_add(stride.saturating_mul(count.saturating_sub(1))), ..self }
        }
    }
}

impl Spot {
    pub fn new(start: u32, ty: Ty, span: Span) -> Self {
        Self { start, ty, shift: 0, rows: Rows::ONE, is_loose: false, is_doubtful: false, span }
    }

    /// The address of the first row.
    pub fn address(self) -> u32 {
        self.start.wrapping_add(self.shift)
    }

    /// The part of type `ty` that lies `offset` bytes further on.
    pub fn part(self, offset: u32, ty: Ty) -> Self {
        match self.is_loose {
            true => Self { shift: self.shift.wrapping_add(offset), ..self },
            false => Self { start: self.address().wrapping_add(offset), ty, shift: 0, ..self },
        }
    }

    /// A spot that stands for both, if they are in the same value.
    pub fn merge(self, other: Self) -> Option<Self> {
        ((self.start, self.rows) == (other.start, other.rows)).then(|| Self {
            shift: if self.shift == other.shift { self.shift } else { 0 },
            is_loose: self.is_loose || other.is_loose || self.shift != other.shift || self.ty != other.ty,
            is_doubtful: self.is_doubtful || other.is_doubtful,
            ..self
        })
    }
}

impl Value {
    /// The address of a call's variable that holds this. One level is enough for an `ARRAY[*]` and an ANY.
    pub fn private(self) -> Self {
        Self::Private(Rc::new(match self {
            Self::Private(_) => Self::Private(Rc::new(Self::Unknown)),
            Self::Number => Self::Unknown,
            other => other,
        }))
    }

    /// The variable that it leads to, through any private ones.
    pub fn spot(&self) -> Option<Spot> {
        match self {
            Self::At(spot) => Some(*spot),
            Self::Private(inner) => inner.spot(),
            Self::Number | Self::Unknown => None,
        }
    }

    /// The same, with a change to its spot.
    pub fn map(&self, change: impl FnOnce(Spot) -> Spot) -> Self {
        match self {
            Self::At(spot) => Self::At(change(*spot)),
            Self::Private(inner) => match **inner {
                Self::At(spot) => Self::At(change(spot)).private(),
                _ => self.clone(),
            },
            _ => self.clone(),
        }
    }
}
