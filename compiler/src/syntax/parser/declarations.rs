//! Variables and types.

use ferrule_image::{Elementary, Retention};
use ferrule_translation::phrase;

use super::Parser;
use crate::syntax::Name;
use crate::syntax::ast::{
    Attribute, Bounds, Class, Declaration, Definition, Enumeration, Expression, ExpressionKind, Item, Path, Section,
    TypeDeclaration, TypeKind, TypeReference,
};
use crate::syntax::token::Kind;

impl<'a> Parser<'a> {
    pub(super) fn section_class(&self) -> Option<Class> {
        Some(match self.kind() {
            Kind::Var => Class::Local,
            Kind::VarInput => Class::Input,
            Kind::VarOutput => Class::Output,
            Kind::VarInOut => Class::InOut,
            Kind::VarTemp => Class::Temporary,
            Kind::VarStat => Class::Static,
            Kind::VarInst => Class::Instance,
            Kind::VarGlobal => Class::Global,
            Kind::VarExternal => Class::External,
            Kind::VarGeneric => Class::Generic,
            _ => return None,
        })
    }

    pub(super) fn section(&mut self, class: Class) -> Section<'a> {
        let attributes = self.attributes();
        self.lost = false;
        let opening = self.take();
        let (mut constant, mut retention) = (class == Class::Generic, None);
        while self.kind() == Kind::Name && !matches!(self.ahead(1).kind, Kind::Colon | Kind::Comma) {
            match self.word(0).to_ascii_uppercase().as_str() {
                "CONSTANT" => constant = true,
                "RETAIN" => retention = retention.or(Some(Retention::Retain)),
                "PERSISTENT" => retention = Some(Retention::Persistent),
                "NON_RETAIN" | "PUBLIC" | "INTERNAL" => {}
                _ => break,
            }
            self.take();
        }
        let declarations = self.declarations(Kind::EndVar, opening);
        Section { class, constant, retention, attributes, declarations, span: opening.span }
    }

    /// Declarations up to an END_VAR, whose VAR is missing.
    pub(super) fn unopened_section(&mut self) -> Section<'a> {
        let span = self.span();
        self.unexpected(phrase!("VAR, VAR_INPUT or the like"), phrase!("declarations stand between VAR and END_VAR"));
        let reported = self.stream.reports.len();
        let declarations = self.declarations(Kind::EndVar, Name { text: "VAR", span });
        self.stream.reports.truncate(reported);
        Section { class: Class::Local, constant: false, retention: None, attributes: Vec::new(), declarations, span }
    }

    fn declarations(&mut self, closer: Kind, opening: Name<'a>) -> Vec<Declaration<'a>> {
        let mut declarations = Vec::new();
        while !self.at_declarations_end(closer) {
            if !self.eat(Kind::Semicolon) {
                let attributes = self.attributes();
                let names = self.list(|parser| parser.name(phrase!("a variable's name")));
                declarations.push(self.rest_of_declaration(names.into_iter().flatten().collect(), attributes));
            }
        }
        self.close(closer, opening);
        declarations
    }

    /// Statements also end the declarations, if no `closer` is still to come.
    fn at_declarations_end(&mut self, closer: Kind) -> bool {
        if self.keyword_as_name() {
            return false;
        }
        let statement = matches!(self.kind(), Kind::If | Kind::Case | Kind::For | Kind::While | Kind::Repeat)
            || matches!(self.ahead(1).kind, Kind::Assign | Kind::Open | Kind::Dot | Kind::OpenBracket);
        self.at_outline() || statement && self.next_outline() != closer
    }

    pub(super) fn keyword_as_name(&self) -> bool {
        self.kind().is_keyword() && matches!(self.ahead(1).kind, Kind::Colon | Kind::Comma)
    }

    pub(super) fn rest_of_declaration(
        &mut self,
        names: Vec<Name<'a>>,
        attributes: Vec<Attribute<'a>>,
    ) -> Declaration<'a> {
        let (start, mut address) = (self.at, None);
        if self.keyword_as_name() {
            self.take();
        }
        if self.eat_word("AT") {
            match self.kind() {
                Kind::Address => address = Some(self.take()),
                _ => self.missing(phrase!("an address"), phrase!("write it as AT %IX0.1")),
            }
        }
        self.expect(Kind::Colon, phrase!("a declaration is written as name : TYPE := value;"));
        let ty = if self.lost { self.invalid_type() } else { self.type_reference() };
        let arguments = match self.kind() {
            Kind::Open => vec![self.optional_arguments()],
            Kind::OpenBracket => self.bracketed(Self::optional_arguments),
            _ => Vec::new(),
        };
        let binds = self.at_word("REF") && self.ahead(1).kind == Kind::Equal;
        self.at += 2 * usize::from(binds);
        let initial = (binds || self.eat(Kind::Assign)).then(|| self.initial_value());
        if self.kind() == Kind::Equal {
            self.unexpected("`:=`", phrase!("an initial value follows `:=`"));
        }
        let whole = self.kind() == Kind::Semicolon || self.starts_line() || self.at_outline();
        let declaration = match whole && !self.lost {
            true => Declaration { names, attributes, address, ty, arguments, initial },
            false => Declaration {
                names,
                attributes,
                address,
                ty: self.invalid_type(),
                arguments: Vec::new(),
                initial: None,
            },
        };
        if !matches!(self.kind(), Kind::EndStruct | Kind::EndUnion) {
            self.end_declaration(start);
        }
        declaration
    }

    fn end_declaration(&mut self, start: usize) {
        if self.kind() != Kind::Semicolon {
            self.missing("`;`", phrase!("end the declaration with `;`"));
        }
        let starts_next = |parser: &Self| {
            parser.at > start && parser.starts_line() && matches!(parser.ahead(1).kind, Kind::Colon | Kind::Comma)
        };
        while !self.eat(Kind::Semicolon) && !self.at_outline() && !starts_next(self) {
            self.take();
        }
        self.lost = false;
    }

    /// CoDeSys 2 writes an array's values without brackets.
    pub(super) fn initial_value(&mut self) -> Expression<'a> {
        let first = self.expression();
        let continues = |parser: &Self| {
            let member_follows = parser.ahead(1).kind == Kind::Close || parser.ahead(2).kind == Kind::Assign;
            parser.kind() == Kind::Comma && !member_follows && !parser.lost
        };
        if !continues(self) {
            return first;
        }
        let (start, mut values) = (first.span, vec![first]);
        while continues(self) {
            self.take();
            values.push(self.expression());
        }
        Expression { kind: ExpressionKind::Array(values), span: start.to(self.last()) }
    }

    pub(super) fn types(&mut self) {
        let shared = self.attributes();
        self.lost = false;
        let opening = self.take();
        while !self.at_outline() {
            let attributes = [shared.clone(), self.attributes()].concat();
            let start = self.at;
            let _ = self.ahead(1).kind == Kind::Name
                && !self.word(1).eq_ignore_ascii_case("EXTENDS")
                && (self.eat_word("INTERNAL") || self.eat_word("PUBLIC"));
            match self.name(phrase!("the type's name")) {
                Some(name) => {
                    let definition = self.definition(start);
                    self.items.push(Item::Type(TypeDeclaration { name, attributes, definition }));
                }
                None if self.kind() == Kind::Colon => drop(self.definition(start)),
                None => self.end_declaration(start),
            }
        }
        self.close(Kind::EndType, opening);
    }

    fn definition(&mut self, start: usize) -> Definition<'a> {
        let extends = self.eat_word("EXTENDS").then(|| self.base_type());
        self.expect(Kind::Colon, phrase!("a type is declared as TYPE Name : STRUCT … END_STRUCT END_TYPE"));
        let union = self.at_word("UNION");
        if union || self.kind() == Kind::Struct {
            let (opening, mistakes) = (self.take(), self.mistakes);
            self.lost = false;
            let members = self.declarations(if union { Kind::EndUnion } else { Kind::EndStruct }, opening);
            self.eat(Kind::Semicolon);
            return Definition::Structure { union, extends, members, damaged: self.mistakes > mistakes };
        }
        let ty = self.type_reference();
        let initial = self.eat(Kind::Assign).then(|| self.initial_value());
        if self.kind() != Kind::EndType {
            self.end_declaration(start);
        }
        Definition::Alias { ty, initial }
    }

    fn invalid_type(&self) -> TypeReference<'a> {
        TypeReference { kind: TypeKind::Invalid, span: self.span() }
    }

    pub(super) fn type_reference(&mut self) -> TypeReference<'a> {
        let (start, mistakes) = (self.span(), self.mistakes);
        let kind = self.nested(Self::type_kind);
        let kind = if self.mistakes > mistakes { TypeKind::Invalid } else { kind };
        TypeReference { kind, span: start.to(self.last()) }
    }

    /// Whether what follows can only be a type.
    pub(super) fn at_type(&self) -> bool {
        self.kind() == Kind::Array
            || (self.at_word("POINTER") || self.at_word("REFERENCE")) && self.ahead(1).kind == Kind::To
            || self.at_word("STRING")
            || self.at_word("WSTRING")
    }

    fn type_kind(&mut self) -> TypeKind<'a> {
        if self.eat(Kind::Array) {
            return self.array_type();
        }
        if self.kind() == Kind::Open {
            return self.enumeration(None);
        }
        if self.kind() == Kind::Name && self.ahead(1).kind == Kind::To && self.at_type() {
            let pointer = self.take().is("POINTER");
            self.take();
            let target = Box::new(self.type_reference());
            return if pointer { TypeKind::Pointer(target) } else { TypeKind::Reference(target) };
        }
        if self.eat_word("REF_TO") {
            return TypeKind::Pointer(Box::new(self.type_reference()));
        }
        if self.at_type() {
            return self.string_type();
        }
        let Some(path) = self.path(phrase!("a type")) else { return TypeKind::Invalid };
        match path[..] {
            [base] if self.kind() == Kind::Open && Elementary::named(base.text).is_some() => {
                if self.ahead(1).kind == Kind::Name && matches!(self.ahead(2).kind, Kind::Assign | Kind::Comma) {
                    return self.enumeration(Some(TypeReference { kind: TypeKind::Named(path), span: base.span }));
                }
                self.take();
                let bounds = self.bounds();
                self.expect(Kind::Close, phrase!("a subrange is written as INT(0..100)"));
                TypeKind::Subrange(base, Box::new(bounds))
            }
            _ => self.named_type(path),
        }
    }

    fn named_type(&mut self, path: Path<'a>) -> TypeKind<'a> {
        if !self.eat(Kind::Less) {
            return TypeKind::Named(path);
        }
        let values = self.list(Self::postfix);
        self.expect(Kind::Greater, phrase!("write it as Buffer<10>, and put a calculation in parentheses"));
        TypeKind::Generic(path, values)
    }

    /// What follows EXTENDS or IMPLEMENTS.
    pub(super) fn base_type(&mut self) -> TypeReference<'a> {
        let start = self.span();
        let kind = self.path(phrase!("a type's name")).map_or(TypeKind::Invalid, |path| self.named_type(path));
        TypeReference { kind, span: start.to(self.last()) }
    }

    fn string_type(&mut self) -> TypeKind<'a> {
        let wide = self.take().is("WSTRING");
        let closer = match self.kind() {
            Kind::Open => Kind::Close,
            Kind::OpenBracket => Kind::CloseBracket,
            _ => return TypeKind::String { wide, capacity: None },
        };
        self.take();
        let capacity = Some(Box::new(self.expression()));
        self.expect(closer, phrase!("a string's length is written as STRING(80)"));
        TypeKind::String { wide, capacity }
    }

    fn array_type(&mut self) -> TypeKind<'a> {
        const HELP: &str = phrase!("an array is declared as ARRAY[1..10] OF INT");
        if !self.expect(Kind::OpenBracket, HELP) {
            return TypeKind::Invalid;
        }
        let open = self.kind() == Kind::Star;
        let rank = if open {
            self.list(|parser| parser.expect(Kind::Star, phrase!("every dimension is `*`, or none"))).len()
        } else {
            0
        };
        let bounds = if open { Vec::new() } else { self.list(Self::bounds) };
        if !(self.expect(Kind::CloseBracket, HELP) && self.expect(Kind::Of, HELP)) {
            return TypeKind::Invalid;
        }
        let element = Box::new(self.type_reference());
        if open { TypeKind::OpenArray(rank as u32, element) } else { TypeKind::Array(bounds, element) }
    }

    fn bounds(&mut self) -> Bounds<'a> {
        let low = self.expression();
        self.expect(Kind::Range, phrase!("give both ends, as in 1..10"));
        (low, self.expression())
    }

    fn enumeration(&mut self, base: Option<TypeReference<'a>>) -> TypeKind<'a> {
        self.take();
        let members = self.list(|parser| {
            let name = if parser.kind() == Kind::Close { None } else { parser.name(phrase!("a member's name")) };
            Some((name?, parser.eat(Kind::Assign).then(|| parser.expression())))
        });
        self.expect(Kind::Close, phrase!("an enumeration is written as (Idle, Running := 5)"));
        if self.lost {
            self.skipped.extend(members.iter().flatten().map(|(name, _)| *name));
            while !matches!(self.kind(), Kind::Close | Kind::Semicolon) && !self.at_outline() {
                let word = self.take();
                self.skipped.push(word);
            }
        }
        let base = base.or_else(|| {
            (self.kind() == Kind::Name && self.ahead(1).kind != Kind::Colon).then(|| self.type_reference())
        });
        TypeKind::Enumeration(Box::new(Enumeration { members: members.into_iter().flatten().collect(), base }))
    }
}
