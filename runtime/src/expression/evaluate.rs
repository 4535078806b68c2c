//! Works out a term's value in a call.

use std::cmp::Ordering;

use ferrule_image::{AccessError, Dimension, Elementary, Location, Value, abi, literal};
use ferrule_translation::tr;

use super::{Base, Datum, Moment, Node, Operator, Place, Sort, Step, Term, Unary};

impl Term {
    /// As the watch list would show it.
    pub fn value(&self, moment: Moment<'_>) -> Result<Value, String> {
        if let Node::Load(place) = &self.node {
            return moment.symbols.read(place.locate(moment)?, moment.memory).map_err(unreachable);
        }
        Ok(match (self.evaluate(moment)?, self.held()) {
            (Datum::Integer(number), held) => Value::from_bits(held, number as u64),
            (Datum::Real(number), Elementary::Real) => Value::Real(number as f32),
            (Datum::Real(number), _) => Value::Lreal(number),
            (Datum::Text(units), _) if self.sort == (Sort::Text { wide: true }) => {
                Value::String { text: String::from_utf16_lossy(&units), wide: true }
            }
            (Datum::Text(units), _) => Value::String {
                text: moment.symbols.code_page.decode(&literal::string_bytes(&units, false)),
                wide: false,
            },
        })
    }

    pub fn evaluate(&self, moment: Moment<'_>) -> Result<Datum, String> {
        let exact = match &self.node {
            Node::Constant(datum) => return Ok(datum.clone()),
            Node::Load(place) => return self.load(place.locate(moment)?, moment).map_err(unreachable),
            Node::Unary(operation, operand) => match (operation, operand.evaluate(moment)?) {
                (Unary::Negate, Datum::Real(number)) => Datum::Real(-number),
                (Unary::Absolute, Datum::Real(number)) => Datum::Real(number.abs()),
                (Unary::Absolute, Datum::Integer(number)) => Datum::Integer(number.abs()),
                (Unary::Length, Datum::Text(units)) => Datum::Integer(units.len() as i128),
                (Unary::Rescale, Datum::Integer(count)) => {
                    let [from, to] = [operand.held(), self.held()].map(|ty| i128::from(ty.tick().unwrap_or(1)));
                    Datum::Integer(count * from / to)
                }
                (_, datum) => datum,
            },
            Node::Binary(operator, operands) => match (operator, operands.0.evaluate(moment)?) {
                (Operator::AndThen, decided @ Datum::Integer(0)) | (Operator::OrElse, decided @ Datum::Integer(1)) => {
                    decided
                }
                (_, left) => combine(*operator, left, operands.1.evaluate(moment)?)?,
            },
        };
        Ok(exact.held_in(self.held()))
    }

    fn load(&self, location: Location, moment: Moment<'_>) -> Result<Datum, AccessError> {
        if let Sort::Text { wide } = self.sort {
            let mut bytes = vec![0; moment.symbols.size_of(location.ty) as usize];
            moment.memory.read(location.address, &mut bytes)?;
            let unit = |bytes: &[u8]| bytes.iter().rfold(0, |unit, byte| unit << 8 | u16::from(*byte));
            return Ok(Datum::Text(bytes.chunks(1 + usize::from(wide)).map(unit).take_while(|it| *it != 0).collect()));
        }
        let (held, mut bytes) = (self.held(), [0; 8]);
        moment.memory.read(location.address, &mut bytes[..held.size() as usize])?;
        let bits = u64::from_le_bytes(bytes);
        Ok(match held {
            Elementary::Real => Datum::Real(f32::from_bits(bits as u32).into()),
            Elementary::Lreal => Datum::Real(f64::from_bits(bits)),
            _ => Datum::Integer(location.bit.map_or(bits, |bit| bits >> bit & 1).into()).held_in(held),
        })
    }
}

impl Datum {
    /// Integers wrap, reals round, and all but zero is TRUE.
    fn held_in(self, ty: Elementary) -> Self {
        match (self, ty) {
            (Self::Integer(number), Elementary::Bool) => Self::Integer((number != 0).into()),
            (Self::Real(number), Elementary::Bool) => Self::Integer((number != 0.0).into()),
            (Self::Integer(number), Elementary::Real) => Self::Real((number as f32).into()),
            (Self::Integer(number), Elementary::Lreal) => Self::Real(number as f64),
            (Self::Real(number), Elementary::Real) => Self::Real((number as f32).into()),
            (Self::Integer(number), _) => Self::Integer(ty.wrap(number)),
            (Self::Real(number), _) if !ty.is_real() => Self::Integer(ty.wrap(number.round() as i128)),
            (same, _) => same,
        }
    }
}

fn combine(operator: Operator, left: Datum, right: Datum) -> Result<Datum, String> {
    use Operator::*;
    let (order, truth) = (left.partial_cmp(&right), |truth: bool| Datum::Integer(truth.into()));
    Ok(match (operator, left, right) {
        (Equal, ..) => truth(order.is_some_and(Ordering::is_eq)),
        (NotEqual, ..) => truth(order.is_none_or(Ordering::is_ne)),
        (Less, ..) => truth(order.is_some_and(Ordering::is_lt)),
        (LessOrEqual, ..) => truth(order.is_some_and(Ordering::is_le)),
        (Greater, ..) => truth(order.is_some_and(Ordering::is_gt)),
        (GreaterOrEqual, ..) => truth(order.is_some_and(Ordering::is_ge)),
        (Least, _, right) if order == Some(Ordering::Greater) => right,
        (Greatest, _, right) if order == Some(Ordering::Less) => right,
        (Least | Greatest, left, _) => left,
        (_, Datum::Integer(one), Datum::Integer(other)) => Datum::Integer(compute(operator, one, other)?),
        (Add, Datum::Real(one), Datum::Real(other)) => Datum::Real(one + other),
        (Subtract, Datum::Real(one), Datum::Real(other)) => Datum::Real(one - other),
        (Multiply, Datum::Real(one), Datum::Real(other)) => Datum::Real(one * other),
        (Divide, Datum::Real(one), Datum::Real(other)) => Datum::Real(one / other),
        (Power, Datum::Real(one), Datum::Real(other)) => Datum::Real(libm::pow(one, other)),
        _ => return Err(tr!("the operands do not fit").into()),
    })
}

/// The lowest 128 bits of an operation on the true values.
pub fn compute(operator: Operator, one: i128, other: i128) -> Result<i128, String> {
    Ok(match operator {
        Operator::Add => one + other,
        Operator::Subtract => one - other,
        Operator::Multiply => one.wrapping_mul(other),
        Operator::Divide => one.checked_div(other).ok_or(tr!("division by zero"))?,
        Operator::Modulo => one.checked_rem(other).unwrap_or(0),
        Operator::And | Operator::AndThen => one & other,
        Operator::Or | Operator::OrElse => one | other,
        _ => one ^ other,
    })
}

impl Place {
    fn locate(&self, moment: Moment<'_>) -> Result<Location, String> {
        let (mut address, bit) = match &self.base {
            Base::Frame => (moment.frame, None),
            Base::Instance => (moment.instance, None),
            Base::Global(variable) => {
                variable.locate(moment.memory).map(|it| (it.address, it.bit)).map_err(unreachable)?
            }
        };
        for step in &self.steps {
            address = match step {
                Step::Member(placement) => placement.address(address),
                Step::Element { index, bounds, stride } => {
                    let Datum::Integer(index) = index.evaluate(moment)? else { return Err(tr!("no index").into()) };
                    address.wrapping_add(Step::position(index, *bounds)?.wrapping_mul(*stride))
                }
                Step::Follow => {
                    let mut pointer = [0; 4];
                    moment.memory.read(address, &mut pointer).map_err(unreachable)?;
                    let target = Some(u32::from_le_bytes(pointer)).filter(|target| *target >= abi::NULL_AREA);
                    target.ok_or_else(|| unreachable(AccessError::Null))?
                }
            };
        }
        Ok(Location { address, bit: self.bit.or(bit), ty: self.ty })
    }
}

impl Step {
    /// How many elements come before the one with this index.
    pub fn position(index: i128, Dimension { low, high }: Dimension) -> Result<u32, String> {
        let position = (low.into()..=high.into()).contains(&index).then(|| (index - i128::from(low)) as u32);
        position.ok_or_else(|| tr!("index {index} is outside the bounds {low}..{high}"))
    }
}

fn unreachable(cause: AccessError) -> String {
    tr!("a variable cannot be read: {cause}")
}
