//! Reading a value from memory, and turning what a user typed into the bytes to write.

use ferrule_translation::tr;

use crate::{
    AccessError, Elementary, Family, Location, Memory, Placement, StructureKind, SymbolTable, Type, TypeId, Value,
    literal, time_literal,
};

/// The most elements and members that one read returns.
const MOST_PARTS: usize = 100_000;
/// The deepest nesting of arrays and structures that one read follows.
const DEEPEST: usize = 64;

/// A checked value, ready to be stored in a variable of the type that it was encoded for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Encoded(Vec<u8>);

impl Encoded {
    /// Writes the value. For a single bit, the rest of its byte stays.
    pub fn store(&self, location: Location, memory: &mut dyn Memory) -> Result<(), AccessError> {
        let Some(bit) = location.bit else { return memory.write(location.address, &self.0) };
        let mut byte = [0];
        memory.read(location.address, &mut byte)?;
        memory.write(location.address, &[byte[0] & !(1 << bit) | u8::from(self.0 != [0]) << bit])
    }
}

impl SymbolTable {
    /// The value at a location.
    pub fn read(&self, location: Location, memory: &dyn Memory) -> Result<Value, AccessError> {
        self.read_part(location, memory, &mut { MOST_PARTS }, 0)
    }

    fn read_part(
        &self,
        Location { address, bit, ty }: Location,
        memory: &dyn Memory,
        budget: &mut usize,
        depth: usize,
    ) -> Result<Value, AccessError> {
        *budget = budget.checked_sub(1).filter(|_| depth < DEEPEST).ok_or(AccessError::TooLarge)?;
        let bits = |size: u32| {
            let mut bytes = [0; 8];
            memory.read(address, &mut bytes[..size as usize]).map(|()| u64::from_le_bytes(bytes))
        };
        if let Some(bit) = bit {
            return Ok(Value::Bool(bits(1)? >> bit & 1 == 1));
        }
        Ok(match &self[ty] {
            Type::Elementary(base) | Type::Subrange { base, .. } => Value::from_bits(*base, bits(base.size())?),
            Type::Enumeration { name, base, values } => {
                let bits = bits(base.size())?;
                let number = base.wrap(bits.into()) as i64;
                match values.iter().find(|(_, value)| *value == number) {
                    Some((member, _)) if name.is_empty() => Value::Enumerator { name: member.clone(), number },
                    Some((member, _)) => Value::Enumerator { name: format!("{name}.{member}"), number },
                    None => Value::from_bits(*base, bits),
                }
            }
            Type::String { wide, .. } => {
                let mut bytes = vec![0; self.size_of(ty) as usize];
                memory.read(address, &mut bytes)?;
                Value::String { text: self.decode(&bytes, *wide), wide: *wide }
            }
            Type::Pointer(_) | Type::Reference(_) | Type::Interface { .. } => Value::Address(bits(4)? as u32),
            Type::Array { element, dimensions } => {
                let count = dimensions.iter().fold(1_u64, |count, dimension| count.saturating_mul(dimension.length()));
                let stride = self.size_of(*element);
                let elements = (0..count).map(|index| {
                    let address = address.wrapping_add((index as u32).wrapping_mul(stride));
                    self.read_part(Location { address, bit: None, ty: *element }, memory, budget, depth + 1)
                });
                Value::Array(elements.collect::<Result<_, _>>()?)
            }
            Type::Structure(structure) => {
                // A block's static variable can be an instance of that same block.
                let members = structure.members.iter().filter(|member| {
                    let shared = matches!(member.placement, Placement::Address(_));
                    !(shared && member.ty == ty && structure.kind == StructureKind::FunctionBlock)
                });
                let members = members.map(|member| {
                    let location =
                        Location { address: member.placement.address(address), bit: member.bit, ty: member.ty };
                    Ok((member.name.clone(), self.read_part(location, memory, budget, depth + 1)?))
                });
                Value::Structure(members.collect::<Result<_, _>>()?)
            }
        })
    }

    fn decode(&self, bytes: &[u8], wide: bool) -> String {
        if wide {
            let units = bytes.chunks_exact(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]]));
            String::from_utf16_lossy(&units.take_while(|unit| *unit != 0).collect::<Vec<_>>())
        } else {
            self.code_page.decode(bytes.split(|byte| *byte == 0).next().unwrap_or_default())
        }
    }

    /// Checks an IEC literal against a type. What does not fit is refused, never cut or wrapped.
    pub fn encode(&self, ty: TypeId, text: &str) -> Result<Encoded, String> {
        let text = text.trim();
        let (base, bits) = match &self[ty] {
            Type::Elementary(base) => (*base, elementary_bits(*base, text)?),
            Type::Subrange { base, low, high } => {
                let bits = elementary_bits(*base, text)?;
                if !(low..=high).contains(&&(base.wrap(bits.into()) as i64)) {
                    return Err(tr!("{text} is outside the range {low}..{high}"));
                }
                (*base, bits)
            }
            Type::Enumeration { name, base, values } => (*base, enumerator(name, values, text)? as u64),
            Type::String { capacity, wide } => return self.encode_string(text, *capacity, *wide),
            Type::Array { .. } => return Err(tr!("an array is written one element at a time").into()),
            Type::Structure(_) => return Err(tr!("a structure or an instance is written one member at a time").into()),
            _ => return Err(tr!("a pointer, reference or interface can only be set by the program").into()),
        };
        Ok(Encoded(bits.to_le_bytes()[..base.size() as usize].to_vec()))
    }

    fn encode_string(&self, text: &str, capacity: u32, wide: bool) -> Result<Encoded, String> {
        let quoted = ['\'', '"'].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote));
        // A shell removes the quotes from `name='text'`, so text without them is taken as it stands.
        let body = quoted.map_or_else(|| text.replace('$', "$$"), String::from);
        let mut units = literal::string(&body, wide, self.code_page)?;
        if units.len() > capacity as usize {
            return Err(tr!("the text has {} characters, but the variable holds {capacity}", units.len()));
        }
        units.resize(capacity as usize + 1, 0);
        Ok(Encoded(literal::string_bytes(&units, wide)))
    }
}

fn enumerator(name: &str, values: &[(String, i64)], text: &str) -> Result<i64, String> {
    let qualified = text.split_once(['.', '#']).filter(|(prefix, _)| prefix.eq_ignore_ascii_case(name));
    let member = qualified.map_or(text, |(_, member)| member);
    let number = literal::integer(text).ok();
    let found =
        values.iter().find(|(name, value)| name.eq_ignore_ascii_case(member) || number == Some((*value).into()));
    found.map(|(_, value)| *value).ok_or_else(|| {
        let names: Vec<_> = values.iter().map(|(name, _)| name.as_str()).collect();
        tr!("`{text}` is not one of {}", names.join(", "))
    })
}

fn elementary_bits(ty: Elementary, text: &str) -> Result<u64, String> {
    let typed = text.split_once('#').and_then(|(prefix, body)| Some((Elementary::named(prefix)?, body)));
    let body = typed.filter(|(given, _)| given.tick().is_none()).map_or(text, |(_, body)| body);
    match ty.family() {
        Family::Bool => match body.to_ascii_uppercase().as_str() {
            "TRUE" | "1" => Ok(1),
            "FALSE" | "0" => Ok(0),
            _ => Err(tr!("`{text}` is not a BOOL; write TRUE or FALSE")),
        },
        Family::Signed | Family::Unsigned | Family::Bits => {
            let (number, (least, greatest)) = (literal::integer(body)?, ty.range());
            let outside = || tr!("{text} is outside the range of {}, {least} to {greatest}", ty.name());
            ty.holds(number).then_some(number as u64).ok_or_else(outside)
        }
        Family::Real if ty == Elementary::Lreal => Ok(literal::real(body)?.to_bits()),
        Family::Real => {
            let number = literal::real(body)? as f32;
            number.is_finite().then(|| number.to_bits().into()).ok_or_else(|| tr!("{text} is too large for a REAL"))
        }
        family => {
            let same_family = |prefix| time_literal::prefix_type(prefix).is_some_and(|given| given.family() == family);
            let (_, body) = text.split_once('#').filter(|(prefix, _)| same_family(prefix)).ok_or_else(|| {
                let example = time_literal::format(ty, 5_000_000_000 / ty.tick().unwrap_or(1));
                tr!("`{text}` is not a {}; write a literal such as {example}", ty.name())
            })?;
            let count = time_literal::parse(ty, body)?;
            let long = Elementary::ALL.into_iter().find(|long| long.family() == family && long.tick() == Some(1));
            let exact = long.and_then(|long| time_literal::parse(long, body).ok());
            match exact.filter(|exact| Some(*exact) != count.checked_mul(ty.tick().unwrap_or(1))) {
                Some(_) => {
                    Err(tr!("{text} is finer than a {} counts; write {}", ty.name(), time_literal::format(ty, count)))
                }
                None => Ok(count),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_that_would_lose_digits_is_refused() {
        assert_eq!(elementary_bits(Elementary::Time, "T#1.001s"), Ok(1001));
        assert_eq!(elementary_bits(Elementary::Ltime, "T#1us"), Ok(1000));
        for (ty, text) in [
            (Elementary::Time, "T#1us"),
            (Elementary::Tod, "TOD#1:2:3.0005"),
            (Elementary::Dt, "DT#2020-01-01-00:00:00.5"),
        ] {
            assert!(elementary_bits(ty, text).unwrap_err().contains("finer"), "{text}");
        }
    }
}
