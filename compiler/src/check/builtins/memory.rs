//! Addresses, sizes, interfaces and the pool.

use ferrule_image::Elementary;
use ferrule_translation::tr;

use super::Call;
use crate::analysis::Usage;
use crate::check::Checker;
use crate::check::access::{Lock, Meaning, Target};
use crate::check::arithmetic::rescale;
use crate::check::names::Want;
use crate::diagnostic::Code;
use crate::ir::{Base, Binary, Block, Expr, ExprKind, Intrinsic, Place, Statement};
use crate::model::{Storage, Ty, Type};
use crate::syntax::ast::{Expression, ExpressionKind};

impl<'a> Checker<'a> {
    fn target_of(&mut self, argument: &'a Expression<'a>) -> Option<Target> {
        let meaning = self.meaning(argument, Want::Value(Ty::NOTHING));
        self.as_target(meaning, argument.span)
    }

    pub(super) fn address(&mut self, call: &Call<'a>) -> Expr {
        let span = call.arguments[0].span;
        let target = self.target_of(call.arguments[0]).and_then(|target| self.bytes_of(target, call.hint, span));
        let Some(target) = target else { return Expr::invalid() };
        self.note_write(&target);
        self.note_usage(&target, Usage::Shared);
        let literal = matches!(call.arguments[0].kind, ExpressionKind::String(_));
        if target.lock == Some(Lock::Result) && !literal {
            self.object(
                Code::Misuse,
                span,
                tr!("{} is no variable, so its address does not last", self.quote(span)),
                tr!("store it in one"),
            );
        }
        let (ty, place) = match self[target.place.ty] {
            Type::OpenArray { element, .. } => {
                (element, self.load(target.place.part(0, Elementary::Dword.into())).place(element, span))
            }
            _ => (target.place.ty, target.place),
        };
        if place.bit.is_some() {
            self.object(
                Code::InOut,
                span,
                tr!("{} is one bit, so this is the address of its whole byte", self.quote(span)),
                tr!("use a BOOL"),
            );
        }
        let pointer = self.types.intern(Type::Pointer(ty));
        self.unchecked_address(Place { bit: None, ..place }).typed(pointer)
    }

    /// The number of a located bit. The top two bits tell the area, as in CODESYS.
    pub(super) fn bit_address(&mut self, call: &Call<'a>) -> Expr {
        let target = self
            .target_of(call.arguments[0])
            .and_then(|target| self.bytes_of(target, Ty::NOTHING, call.arguments[0].span));
        let Some(Target { place, .. }) = target else { return Expr::invalid() };
        let (area, start) = match place.base {
            Base::Area(area) => (area, 0),
            Base::Variable(variable)
                if let Storage::Located(address) = self[variable].storage
                    && place.steps.is_empty() =>
            {
                (address.area, address.byte)
            }
            _ => {
                return self.fail(
                    Code::Misuse,
                    place.span,
                    tr!("this has no direct address"),
                    tr!("use a variable declared AT one"),
                );
            }
        };
        let bit = start.wrapping_add(place.offset).wrapping_mul(8) + u32::from(place.bit.unwrap_or(0));
        Expr::dword([0x8000_0000, 0xC000_0000, 0x4000_0000][area] | bit)
    }

    pub(super) fn size(&mut self, call: &Call<'a>) -> Expr {
        let span = call.arguments[0].span;
        // Nothing is evaluated, so a member needs no instance.
        let ty = self.declaring(self.scope, span, |checker| {
            match checker.meaning(call.arguments[0], Want::Value(Ty::NOTHING)) {
                Meaning::Type(ty) => Some(ty),
                other => checker
                    .as_target(other, span)
                    .and_then(|target| checker.bytes_of(target, Ty::NOTHING, span))
                    .map(|target| target.place.ty),
            }
        });
        self.frame.constants_read += 1;
        match ty.flatten() {
            Some(ty) if matches!(self[ty], Type::OpenArray { .. }) => self.fail(
                Code::Misuse,
                span,
                tr!("an ARRAY[*] has no fixed size"),
                tr!("use LOWER_BOUND, UPPER_BOUND and the size of an element"),
            ),
            ty => ty.and_then(|ty| Expr::whole(self.size_of(ty, span).into())).unwrap_or_else(Expr::invalid),
        }
    }

    pub(super) fn bound(&mut self, call: &Call<'a>, upper: bool) -> Expr {
        let Some(array) = self.target_of(call.arguments[0]) else { return Expr::invalid() };
        let dimensions = self.dimensions(array.place.ty).1;
        let rank =
            if let Type::OpenArray { rank, .. } = self[array.place.ty] { rank as usize } else { dimensions.len() };
        if rank == 0 {
            return self.wrong_kind(&Expr::invalid().typed(array.place.ty), call.arguments[0].span, tr!("an array"));
        }
        let (mut steps, number) = (Block::new(), self.integer_value(call.arguments[1], Ty::NOTHING));
        match number.constant_integer() {
            _ if number.is_invalid() => return number,
            Some(number) if !(1..=rank as i128).contains(&number) => {
                let (message, help) = (tr!("the array has no dimension {number}"), tr!("use 1 to {rank}"));
                return self.fail(Code::OutOfRange, call.arguments[1].span, message, help);
            }
            _ => {}
        }
        self.frame.constants_read += 1;
        let number = self.share(number.convert(Elementary::Lint), &mut steps);
        let outside =
            Statement::Fail(ferrule_image::Check::Index { low: 1, high: rank as i64 }, number.clone(), call.span);
        let mut result = Expr::integer(0, Elementary::Dint).after(vec![outside]);
        for index in (0..rank).rev() {
            let bound = match dimensions.get(index) {
                Some(dimension) => Expr::integer(if upper { dimension.high } else { dimension.low }, Elementary::Dint),
                None => self.open_bound(&array.place, index as u32, upper),
            };
            result = number.clone().by(Binary::Equal, index as u32 + 1).choose(bound, result);
        }
        result.after(steps)
    }

    pub(super) fn is_valid_reference(&mut self, call: &Call<'a>) -> Expr {
        match self.target_of(call.arguments[0]) {
            Some(target)
                if matches!(self[target.place.ty], Type::Interface(_) | Type::Pointer(_)) && !target.dynamic =>
            {
                self.load(target.place).by(Binary::NotEqual, 0)
            }
            Some(target) if target.dynamic => self.unchecked_address(target.place).by(Binary::NotEqual, 0),
            Some(target) => {
                self.wrong_kind(&Expr::invalid().typed(target.place.ty), call.arguments[0].span, tr!("a REFERENCE"))
            }
            None => Expr::invalid(),
        }
    }

    /// `__QUERYINTERFACE` and `__QUERYPOINTER`. When the answer is no, the second argument becomes 0.
    pub(super) fn query(&mut self, call: &Call<'a>) -> Expr {
        let (source, span, mut steps) = (self.value(call.arguments[0], Ty::NOTHING), call.span, Block::new());
        let meaning = self.meaning(call.arguments[1], Want::Value(Ty::NOTHING));
        let Some(target) = self.writable(meaning, call.arguments[1].span).filter(|_| !source.is_invalid()) else {
            return Expr::invalid();
        };
        if !matches!(self[source.ty], Type::Interface(_))
            && !matches!(self[source.ty], Type::Record(block) if !self.descendants(block).is_empty())
        {
            return self.wrong_kind(&source, call.arguments[0].span, tr!("an interface or an instance"));
        }
        let answer = self.temporary(Elementary::Dword.into(), span);
        steps.push(Statement::Store(answer.clone(), source));
        let found = self.load(answer.clone());
        match (self[target.place.ty], call.name.is("__QUERYPOINTER")) {
            (Type::Pointer(_), true) => {}
            (Type::Interface(wanted), false) => {
                let test = self.by_block(
                    found.clone(),
                    vec![(self.descendants(wanted), Block::new())],
                    vec![Statement::Store(answer, Expr::dword(0))],
                );
                steps.push(Statement::when(found.clone().by(Binary::NotEqual, 0), vec![test]));
            }
            (_, pointer) => {
                return self.wrong_kind(
                    &Expr::invalid().typed(target.place.ty),
                    call.arguments[1].span,
                    if pointer { tr!("a pointer") } else { tr!("an interface") },
                );
            }
        }
        steps.push(Statement::Store(target.place, found.clone()));
        found.by(Binary::NotEqual, 0).after(steps)
    }

    /// `__NEW` gives 0 when the pool has no room.
    pub(super) fn allocate(&mut self, call: &Call<'a>) -> Expr {
        let (ExpressionKind::Type(written, arguments), span) = (&call.arguments[0].kind, call.span) else {
            return Expr::invalid();
        };
        let (ty, mut steps) = (self.resolve_type(written), Block::new());
        let count = call.arguments.get(1).map_or(Expr::dword(1), |count| self.integer_value(count, Ty::NOTHING));
        let layout = self.layout(ty, span);
        match self[ty] {
            _ if ty == Ty::ERROR || count.is_invalid() => return Expr::invalid(),
            Type::Record(record) if self[record].modifiers.is_abstract => {
                return self.fail(
                    Code::Declaration,
                    written.span,
                    tr!("an ABSTRACT block has no instances"),
                    tr!("use a block that extends it"),
                );
            }
            _ if call.arguments.len() > 1 && (layout.needs_setup || layout.needs_exit) => {
                return self.fail(
                    Code::Misuse,
                    span,
                    tr!("a count is only for types that start as zeros"),
                    tr!("allocate each one by itself, or an ARRAY type"),
                );
            }
            _ => {}
        }
        let kind = Expr::dword(self.allocated_kind(ty));
        let arguments_of_pool = vec![count.convert(Elementary::Lint), Expr::dword(layout.size), kind];
        let address = self.call_bundled("__Allocate", arguments_of_pool, span);
        let (address, mut setup) = (self.share(address, &mut steps), Block::new());
        let arguments = if arguments.is_empty() { &[] } else { std::slice::from_ref(arguments) };
        self.construct(address.clone().place(ty, span), arguments, &mut setup);
        self.after_init(address.clone().place(ty, span), &mut setup);
        steps.push(Statement::when(address.clone().by(Binary::NotEqual, 0), setup));
        address.typed(self.types.intern(Type::Pointer(ty))).after(steps)
    }

    /// See [`ferrule_image::Pool::kinds`].
    fn allocated_kind(&mut self, ty: Ty) -> u32 {
        let index = self.allocated.iter().position(|known| *known == ty).unwrap_or(self.allocated.len());
        let kind = (index as u32 + 1).min(ferrule_image::Pool::UNKNOWN_KIND);
        if index == self.allocated.len() && kind != ferrule_image::Pool::UNKNOWN_KIND {
            self.allocated.push(ty);
        }
        kind
    }

    pub(super) fn release(&mut self, call: &Call<'a>) -> Expr {
        let (span, meaning) = (call.span, self.meaning(call.arguments[0], Want::Value(Ty::NOTHING)));
        // THIS is no variable that could be cleared.
        let own = matches!(call.arguments[0].kind, ExpressionKind::Name(name) if name.is("THIS"));
        let pointer = if own { self.as_target(meaning, span) } else { self.writable(meaning, call.arguments[0].span) };
        let Some(pointer) = pointer else { return Expr::invalid() };
        let Type::Pointer(ty) = self[pointer.place.ty] else {
            return self.wrong_kind(&Expr::invalid().typed(pointer.place.ty), call.arguments[0].span, tr!("a pointer"));
        };
        let mut steps = Block::new();
        let pointer = self.pin(pointer.place, &mut steps);
        let address = self.load(pointer.clone());
        let address = self.share(address, &mut steps);
        let allocated = self.call_bundled("__IsAllocated", vec![address.clone()], span);
        let mut then = vec![Statement::unless(
            allocated,
            vec![Statement::Fail(ferrule_image::Check::NotAllocated, address.clone(), span)],
        )];
        self.finalise_any(address.clone().place(ty, span), &mut then);
        then.push(Statement::Evaluate(self.call_bundled("__Release", vec![address.clone()], span)));
        then.push(Statement::Store(pointer, Expr::dword(0)));
        steps.push(Statement::when(address.clone().by(Binary::NotEqual, 0), then));
        address.by(Binary::NotEqual, 0).after(steps)
    }

    pub(super) fn clock(&mut self, call: &Call<'a>) -> Expr {
        let now = Expr::new(ExprKind::Intrinsic(Intrinsic::Clock, Vec::new(), call.span), Elementary::Ltime);
        if call.name.is("TIME") { rescale(now, Elementary::Time) } else { now }
    }

    pub(super) fn intrinsic(&mut self, intrinsic: Intrinsic, call: &Call<'a>) -> Expr {
        let arguments: Vec<_> =
            call.arguments.iter().map(|argument| self.value_as(argument, Elementary::Dword.into())).collect();
        let kind = ExprKind::Intrinsic(intrinsic, arguments, call.span);
        match intrinsic {
            Intrinsic::Now => Expr::new(kind, Elementary::Ltime),
            Intrinsic::TestAndSet | Intrinsic::Matches | Intrinsic::Alike => Expr::new(kind, Elementary::Dword),
            Intrinsic::Lowest => Expr::new(kind, Elementary::Dint),
            _ => Expr { kind, ..Expr::nothing() },
        }
    }
}
