//! The top level of a file, and POUs with their methods, properties and actions.

use ferrule_image::Elementary;
use ferrule_translation::{phrase, tr};

use super::Parser;
use crate::diagnostic::Code;
use crate::syntax::Name;
use crate::syntax::ast::{Access, Class, Damage, Item, Modifiers, Pou, PouKind};
use crate::syntax::token::Kind;

impl<'a> Parser<'a> {
    pub(super) fn items(&mut self) {
        while self.kind() != Kind::End {
            match self.kind() {
                Kind::Program => self.top_level_pou(PouKind::Program, Kind::EndProgram),
                Kind::Function => self.top_level_pou(PouKind::Function, Kind::EndFunction),
                Kind::FunctionBlock => self.top_level_pou(PouKind::FunctionBlock, Kind::EndFunctionBlock),
                Kind::Interface => self.top_level_pou(PouKind::Interface, Kind::EndInterface),
                Kind::Method | Kind::Property | Kind::Action => self.following_member(),
                Kind::Type => self.types(),
                Kind::VarGlobal => self.globals(),
                Kind::VarConfig => self.configured_variables(),
                Kind::Configuration => self.configuration(),
                Kind::Semicolon => self.at += 1,
                _ => {
                    let help = phrase!(
                        "a file holds PROGRAM, FUNCTION_BLOCK, FUNCTION, INTERFACE, TYPE and VAR_GLOBAL; \
                                statements and VAR go inside a POU"
                    );
                    self.unexpected(phrase!("a declaration"), help);
                    self.skip_to_item();
                }
            }
        }
    }

    fn skip_to_item(&mut self) {
        use Kind::*;
        while !matches!(
            self.kind(),
            Program | Function | FunctionBlock | Interface | Type | VarGlobal | Configuration | End
        ) {
            let word = self.take();
            self.skipped.push(word);
        }
    }

    pub(super) fn globals(&mut self) {
        let section = self.section(Class::Global);
        self.items.push(Item::Globals(section));
    }

    fn top_level_pou(&mut self, kind: PouKind, closer: Kind) {
        let pou = self.pou(kind, closer);
        self.items.push(Item::Pou(pou));
    }

    /// Exports put methods and actions behind the POU that they belong to.
    fn following_member(&mut self) {
        let (span, was_lost) = (self.span(), self.lost);
        let members = self.member();
        match self.items.last_mut() {
            Some(Item::Pou(owner)) if owner.kind != PouKind::Function => {
                owner.span = members.iter().fold(owner.span, |span, member| span.to(member.span));
                owner.children.extend(members);
            }
            _ if was_lost => {}
            _ => {
                let help = phrase!("put it inside its FUNCTION_BLOCK or PROGRAM, or right behind it in the same file");
                self.complain(Code::Syntax, span, tr!("this belongs to no function block").into(), help);
            }
        }
    }

    fn member(&mut self) -> Vec<Pou<'a>> {
        match self.kind() {
            Kind::Method => vec![self.pou(PouKind::Method, Kind::EndMethod)],
            Kind::Action => vec![self.pou(PouKind::Action, Kind::EndAction)],
            _ => self.property(),
        }
    }

    fn pou(&mut self, kind: PouKind, closer: Kind) -> Pou<'a> {
        let (opening, mut pou) = self.heading(kind);
        self.contents(&mut pou, opening, closer);
        pou
    }

    fn heading(&mut self, kind: PouKind) -> (Name<'a>, Pou<'a>) {
        let (attributes, mistakes) = (self.attributes(), self.mistakes);
        (self.lost, self.unopened) = (false, 0);
        let opening = self.take();
        let modifiers = self.modifiers();
        let name = self.name(phrase!("a name")).unwrap_or(Name { text: "", span: opening.span });
        let mut pou = Pou { attributes, modifiers, span: opening.span, ..empty_pou(kind, name) };
        let typed = matches!(kind, PouKind::Function | PouKind::Method | PouKind::Getter);
        let lacks_colon =
            typed && self.kind() == Kind::Name && !self.starts_line() && Elementary::named(self.word(0)).is_some();
        if lacks_colon {
            self.unexpected("`:`", phrase!("the type of a result follows a colon"));
        }
        if lacks_colon || self.eat(Kind::Colon) && kind != PouKind::Action && !self.at_outline() {
            pou.result = Some(self.type_reference());
        }
        if self.kind() == Kind::VarGeneric {
            pou.sections.push(self.section(Class::Generic));
        }
        while kind != PouKind::Action && (self.at_word("EXTENDS") || self.at_word("IMPLEMENTS")) {
            let list = if self.take().is("EXTENDS") { &mut pou.extends } else { &mut pou.implements };
            list.extend(self.list(Self::base_type));
        }
        if self.mistakes > mistakes {
            pou.damage = Damage::Declarations;
            while !self.starts_line() && !self.at_outline() {
                self.take();
            }
        }
        self.eat(Kind::Semicolon);
        (opening, pou)
    }

    fn modifiers(&mut self) -> Modifiers {
        let mut modifiers = Modifiers::default();
        while self.kind() == Kind::Name && self.ahead(1).kind == Kind::Name && self.modifier(&mut modifiers) {}
        modifiers
    }

    fn modifier(&mut self, modifiers: &mut Modifiers) -> bool {
        match self.word(0).to_ascii_uppercase().as_str() {
            "PUBLIC" => modifiers.access = Access::Public,
            "INTERNAL" => modifiers.access = Access::Internal,
            "PROTECTED" => modifiers.access = Access::Protected,
            "PRIVATE" => modifiers.access = Access::Private,
            "ABSTRACT" => modifiers.is_abstract = true,
            "FINAL" => modifiers.is_final = true,
            "OVERRIDE" => {}
            _ => return false,
        }
        self.eat(Kind::Name)
    }

    fn contents(&mut self, pou: &mut Pou<'a>, opening: Name<'a>, closer: Kind) {
        let has_members = matches!(pou.kind, PouKind::Program | PouKind::FunctionBlock | PouKind::Interface);
        loop {
            let mistakes = self.mistakes;
            let damage = match (self.section_class(), self.kind()) {
                (Some(Class::Global), _) if !pou.body.is_empty() => break,
                (Some(Class::Global), _) => {
                    self.globals();
                    Damage::Declarations
                }
                (Some(class), _) => {
                    pou.sections.push(self.section(class));
                    Damage::Declarations
                }
                (_, Kind::Method | Kind::Property | Kind::Action) if has_members => {
                    pou.children.extend(self.member());
                    Damage::Statements
                }
                (_, Kind::VarAccess) => {
                    self.access_paths();
                    Damage::Declarations
                }
                _ if self.next_outline() == Kind::EndVar => {
                    pou.sections.push(self.unopened_section());
                    Damage::Declarations
                }
                (_, Kind::EndMethod | Kind::EndProperty | Kind::EndGet | Kind::EndSet | Kind::EndAction)
                    if has_members =>
                {
                    self.lost |= pou.damage != Damage::None;
                    self.unexpected(phrase!("a statement"), phrase!("nothing that this would end is open here"));
                    self.take();
                    Damage::Declarations
                }
                _ if self.at_outline() => break,
                _ => {
                    pou.body.extend(self.block());
                    Damage::Statements
                }
            };
            if self.mistakes > mistakes {
                pou.damage = pou.damage.max(damage);
            }
        }
        let wrong_closers = [Kind::EndProgram, Kind::EndFunction, Kind::EndFunctionBlock];
        if self.kind() != closer && wrong_closers.contains(&closer) && wrong_closers.contains(&self.kind()) {
            self.expect_instead(closer);
        } else {
            self.close(closer, opening);
        }
        pou.span = opening.span.to(self.last());
    }

    fn expect_instead(&mut self, closer: Kind) {
        self.unexpected(closer.spelling(), phrase!("a POU ends with the keyword that matches its start"));
        self.take();
    }

    fn property(&mut self) -> Vec<Pou<'a>> {
        let (opening, mut property) = self.heading(PouKind::Getter);
        if property.result.is_none() {
            self.missing(phrase!("`:` and the property's type"), phrase!("write it as PROPERTY Speed : INT"));
        }
        while let Some(class) = self.section_class() {
            property.sections.push(self.section(class));
        }
        let mut accessors = Vec::new();
        loop {
            let mut modifiers = property.modifiers;
            while self.modifier(&mut modifiers) {}
            let (kind, closer) = match () {
                () if self.at_word("GET") => (PouKind::Getter, Kind::EndGet),
                () if self.at_word("SET") => (PouKind::Setter, Kind::EndSet),
                () => break,
            };
            let keyword = self.take();
            while self.modifier(&mut modifiers) {}
            let mut accessor = Pou {
                modifiers,
                attributes: property.attributes.clone(),
                result: property.result.clone(),
                sections: property.sections.clone(),
                ..empty_pou(kind, property.name)
            };
            // An interface may just list them.
            let bare = (self.at_word("GET") || self.at_word("SET"))
                && matches!(self.ahead(1).kind, Kind::EndProperty | Kind::EndGet | Kind::EndSet);
            if !bare && self.kind() != Kind::EndProperty {
                self.contents(&mut accessor, keyword, closer);
            }
            self.eat(Kind::Semicolon);
            accessors.push(accessor);
        }
        while !self.at_outline() || matches!(self.kind(), Kind::EndGet | Kind::EndSet) {
            self.unexpected(
                phrase!("GET or SET"),
                phrase!("a property's code stands in GET … END_GET and SET … END_SET"),
            );
            self.take();
        }
        self.close(Kind::EndProperty, opening);
        if accessors.is_empty() {
            let modifiers = Modifiers { is_optional: true, ..property.modifiers };
            accessors.push(Pou {
                modifiers,
                result: property.result.clone(),
                ..empty_pou(PouKind::Setter, property.name)
            });
            accessors.insert(0, property);
        }
        accessors
    }
}

fn empty_pou(kind: PouKind, name: Name<'_>) -> Pou<'_> {
    Pou {
        kind,
        name,
        attributes: Vec::new(),
        modifiers: Modifiers::default(),
        result: None,
        extends: Vec::new(),
        implements: Vec::new(),
        sections: Vec::new(),
        body: Vec::new(),
        children: Vec::new(),
        damage: Damage::None,
        span: name.span,
    }
}
