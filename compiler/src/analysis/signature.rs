//! The parameters of the call that a caret is in.

use ferrule_image::same_name;

use super::caret::Caret;
use super::{SymbolKind, comments};
use crate::Workspace;
use crate::check::{Callee, Prompter};
use crate::model::{Entity, VariableId};
use crate::syntax::ast::Class;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub name: String,
    pub parameters: Vec<Parameter>,
    /// The type of its result.
    pub result: Option<String>,
    pub comment: Option<String>,
    /// The parameter that the caret's argument is for.
    pub active: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// Such as `PT : TIME`, or `Q => BOOL` for an output.
    pub label: String,
    pub comment: Option<String>,
}

impl Workspace {
    /// What the call around an offset of a file takes.
    pub fn signature(&self, file: usize, offset: usize) -> Option<Signature> {
        let caret = Caret::new(file, self.text(file), offset)?;
        let call = caret.call()?;
        crate::with_stack(|| {
            let (files, parsed) = (self.files(), self.parsed());
            let mut prompter =
                Prompter::new(&files, self.origins(), &parsed, &self.options, file, |pou| caret.is_in(pou));
            let (callee, pins) = match prompter.callee(&call.callee)? {
                Callee::Declared(callee, pins) => (callee, pins),
                Callee::Builtin(name, pins, is_extensible) => {
                    let labels = pins.iter().copied().chain(is_extensible.then_some("…"));
                    let parameters: Vec<_> =
                        labels.map(|label| Parameter { label: label.into(), comment: None }).collect();
                    let position = if is_extensible { call.position.min(pins.len()) } else { call.position };
                    let active =
                        call.name.map_or(Some(position), |name| pins.iter().position(|pin| same_name(pin, name)));
                    return Some(Signature { name, parameters, result: None, comment: None, active });
                }
            };
            let parameters = pins.iter().map(|pin| self.parameter(&mut prompter, *pin)).collect();
            let result = prompter.type_of(callee).map(|ty| prompter.model().describe(ty));
            let (model, name) = (prompter.model(), prompter.model().name_of(callee)?);
            let mut places = (0..pins.len()).map(|index| (index, &model[pins[index]]));
            let active = match call.name {
                Some(name) => places.find(|(_, pin)| pin.name.is(name)),
                None if call.named.is_empty() => {
                    places.filter(|(_, pin)| pin.class != Class::Output).nth(call.position)
                }
                None => places.find(|(_, pin)| !call.named.iter().any(|given| pin.name.is(given))),
            };
            let comment = comments::of(
                SymbolKind::of(model, callee),
                self.text(name.span.file as usize),
                name.span.range().start,
            );
            Some(Signature {
                name: name.text.into(),
                parameters,
                result,
                comment,
                active: active.map(|(index, _)| index),
            })
        })
    }

    fn parameter(&self, prompter: &mut Prompter<'_>, pin: VariableId) -> Parameter {
        let ty = prompter.type_of(Entity::Variable(pin)).map(|ty| prompter.model().describe(ty)).unwrap_or_default();
        let (name, class) = (prompter.model()[pin].name, prompter.model()[pin].class);
        let label = match class {
            Class::Output => format!("{name} => {ty}"),
            Class::InOut => format!("VAR_IN_OUT {name} : {ty}"),
            _ => format!("{name} : {ty}"),
        };
        Parameter { label, comment: comments::comment_at(self.text(name.span.file as usize), name.span.range().start) }
    }
}
