//! From names to variables and to the members of enumerations.

use ferrule_image::{Elementary, Member, Placement, Type, TypeId, same_name};
use ferrule_translation::tr;

use super::parser::Parser;
use super::{Base, Node, Place, Sort, Step, Term};

impl Parser<'_> {
    /// What starts with a name, with all its members, indices and `^`.
    pub fn named(&mut self, name: &str) -> Result<Term, String> {
        let Some(mut place) = self.variable(name)? else {
            let member = if self.eat(".") { Some(self.name()?) } else { None };
            return self.enumerator(member.map(|_| name), member.unwrap_or(name));
        };
        let (symbols, mut so_far) = (self.scope.symbols, name.to_owned());
        loop {
            if let Type::Reference(target) = symbols[place.ty] {
                place.follow(target);
            }
            let ty = symbols.type_name(place.ty);
            if self.eat(".") {
                let name = self.name()?;
                // A variable may have the name of its enumeration, as in `phase = Phase.Idle`.
                if matches!(symbols[place.ty], Type::Enumeration { .. })
                    && let Ok(value) = self.enumerator(Some(&so_far), name)
                {
                    return Ok(value);
                }
                let missing = tr!("`{so_far}` is of type {ty}, which has no variable `{name}`");
                self.select(&mut place, name).ok_or(missing)?;
                so_far = format!("{so_far}.{name}");
            } else if self.eat("[") {
                let refusal = tr!("`{so_far}` is of type {ty}, which takes no such indices");
                self.subscript(&mut place)?.ok_or(refusal)?;
                so_far += "[…]";
            } else if self.eat("^") {
                let Type::Pointer(target) = symbols[place.ty] else {
                    return Err(tr!("`{so_far}` is of type {ty}, which is no pointer"));
                };
                place.follow(target);
                so_far += "^";
            } else {
                break;
            }
        }
        let sort = match symbols[place.ty] {
            Type::Elementary(base) | Type::Enumeration { base, .. } | Type::Subrange { base, .. } => Sort::of(base),
            Type::Pointer(_) | Type::Reference(_) | Type::Interface { .. } => Sort::of(Elementary::Dword),
            Type::String { wide, .. } => Sort::Text { wide },
            Type::Array { .. } | Type::Structure(_) => Sort::Whole,
        };
        Ok(Term { node: Node::Load(Box::new(place)), sort })
    }

    /// The value of an enumeration's member, in the enumeration of this name or in any.
    pub fn enumerator(&self, enumeration: Option<&str>, member: &str) -> Result<Term, String> {
        let mut found = self.scope.symbols.types.iter().filter_map(|ty| {
            let Type::Enumeration { name, base, values } = ty else { return None };
            let is_meant = enumeration.is_none_or(|wanted| same_name(name.rsplit('.').next().unwrap_or(name), wanted));
            values.iter().find(|(name, _)| is_meant && same_name(name, member)).map(|(_, value)| (*value, *base))
        });
        let written = enumeration.map_or(member.into(), |name| format!("{name}.{member}"));
        let (value, base) = found.next().ok_or_else(|| match self.scope.pou {
            Some(pou) => tr!("there is no variable `{written}` in {}", pou.name),
            None => tr!("there is no variable `{written}`"),
        })?;
        match found.all(|(other, _)| other == value) {
            true => Ok(Term::integer(base.wrap(value.into()), base)),
            false => Err(tr!("`{written}` is in several enumerations; write the enumeration's name before it")),
        }
    }

    fn variable(&mut self, name: &str) -> Result<Option<Place>, String> {
        let (symbols, pou) = (self.scope.symbols, self.scope.pou);
        let start = |base, ty| Place { base, steps: Vec::new(), bit: None, ty };
        if let Some(local) = pou.and_then(|pou| pou.variables.iter().find(|local| same_name(&local.name, name))) {
            let mut place = start(Base::Frame, local.ty);
            place.enter(local);
            return Ok(Some(place));
        }
        if let Some(mut place) = pou.and_then(|pou| pou.instance).map(|ty| start(Base::Instance, ty)) {
            if name.eq_ignore_ascii_case("THIS") {
                return self.expect("^").map(|()| Some(place));
            }
            if self.select(&mut place, name).is_some() {
                return Ok(Some(place));
            }
        }
        match symbols.resolve(name) {
            Ok(variable) => Ok(Some(start(Base::Global(variable.clone()), variable.ty))),
            Err(error) if name.starts_with('%') => Err(error.to_string()),
            Err(_) => Ok(None),
        }
    }

    fn select(&self, place: &mut Place, name: &str) -> Option<()> {
        match self.scope.symbols.types.get(place.ty.0 as usize)? {
            Type::Structure(structure) => place.enter(structure.member(name)?),
            Type::Elementary(base) | Type::Enumeration { base, .. } | Type::Subrange { base, .. } => {
                let bit = name.parse::<u32>().ok().filter(|bit| base.is_integer() && *bit < base.bits())?;
                place.steps.push(Step::Member(Placement::Offset(bit / 8)));
                (place.bit, place.ty) = (Some((bit % 8) as u8), Elementary::Bool.into());
            }
            _ => return None,
        }
        Some(())
    }

    /// Gives nothing if the indices do not fit the type.
    fn subscript(&mut self, place: &mut Place) -> Result<Option<()>, String> {
        let symbols = self.scope.symbols;
        let mut indices = vec![self.expression()?];
        while self.eat(",") {
            indices.push(self.expression()?);
        }
        self.expect("]")?;
        let mut indices = indices.into_iter().peekable();
        while indices.peek().is_some() {
            let Type::Array { element, dimensions } = &symbols[place.ty] else { return Ok(None) };
            let mut stride = symbols.size_of(place.ty);
            for bounds in dimensions {
                let Some(index) = indices.next().filter(|index| index.ty().is_some_and(Elementary::is_integer)) else {
                    return Ok(None);
                };
                index.constant().map(|number| Step::position(number, *bounds)).transpose()?;
                stride = stride.checked_div(bounds.length() as u32).unwrap_or(0);
                place.steps.push(Step::Element { index, bounds: *bounds, stride });
            }
            place.ty = *element;
        }
        Ok(Some(()))
    }
}

impl Place {
    fn enter(&mut self, member: &Member) {
        self.steps.push(Step::Member(member.placement));
        (self.bit, self.ty) = (member.bit, member.ty);
    }

    fn follow(&mut self, target: TypeId) {
        self.steps.push(Step::Follow);
        self.ty = target;
    }
}
