//! The code of a POU: taking its arguments, setting up its variables, and handing back its results.

use ferrule_image::Elementary;
use ferrule_translation::tr;

use super::Checker;
use crate::diagnostic::Code;
use crate::ir::{Binary, Block, Statement};
use crate::model::{RoutineId, Storage, Ty, VariableId};
use crate::source::Span;
use crate::syntax::ast::{Attribute, Class, PouKind};

impl Checker<'_> {
    pub(super) fn check_routine(&mut self, routine: RoutineId) {
        let Some(pou) = self[routine].pou else { return };
        if let Some(first) = pou.body.first().filter(|_| self.is_abstract(routine)) {
            self.report(
                Code::Declaration,
                first.span,
                tr!("this is only declared here, so it has no code"),
                tr!("put the code in a block that implements it"),
            );
        }
        if matches!(pou.kind, PouKind::Action | PouKind::Getter | PouKind::Setter)
            && let Some(parameter) =
                self[routine].parameters.iter().find(|parameter| self[**parameter].declaration.is_some())
        {
            self.report(
                Code::Declaration,
                self[*parameter].name.span,
                tr!("only functions and methods have parameters"),
                tr!("use a METHOD"),
            );
        }
        self.build(routine, |checker| {
            let (mut prologue, mut epilogue) = (Block::new(), Block::new());
            checker.open_frame(routine, &mut prologue, &mut epilogue);
            let body = checker.block(&pou.body);
            if checker.notes.is_none() {
                let code = &mut checker.frame.code;
                (code.prologue, code.body, code.epilogue) = (prologue, body, epilogue);
            }
        });
    }

    fn open_frame(&mut self, routine: RoutineId, prologue: &mut Block, epilogue: &mut Block) {
        let in_frame: Vec<_> = self[routine]
            .variables
            .iter()
            .copied()
            .filter(|variable| self[*variable].storage == Storage::Frame)
            .collect();
        self.frame.code.locals.extend(&in_frame);
        let result = self[routine].result;
        self.frame.code.parameters.extend(result.filter(|result| self.model[*result].indirect));
        for parameter in self[routine].parameters.clone() {
            self.take_parameter(parameter, prologue, epilogue);
        }
        // The bundled string functions write all of their result.
        let unset_result =
            self[routine].pou.is_some_and(|pou| Attribute::find(&pou.attributes, "ferrule_unset_result").is_some());
        for variable in in_frame {
            let mut place = self.variable_place(variable, None, Span::default());
            match self[variable].class {
                Class::Input | Class::InOut => self.check_initial_value(variable),
                _ if Some(variable) == result && unset_result => {}
                _ => self.statement_long(|checker| {
                    if checker[variable].indirect {
                        let (ty, address) = (place.ty, place.part(0, Elementary::Dword.into()));
                        place = checker.load(address).place(ty, Span::default());
                    }
                    checker.clear(&place, prologue);
                    checker.initialise_variable(variable, place.clone(), prologue);
                    if Some(variable) != result && checker[variable].class != Class::Output {
                        checker.finalise(place, epilogue);
                    }
                }),
            }
        }
        let scalar_result = result
            .filter(|result| !self[*result].indirect)
            .map(|result| self.variable_place(result, None, Span::default()));
        self.frame.code.result = scalar_result.map(|place| self.load(place));
    }

    fn take_parameter(&mut self, parameter: VariableId, prologue: &mut Block, epilogue: &mut Block) {
        let span = Span::default();
        let place = self.variable_place(parameter, None, span);
        let ty = place.ty;
        if self[parameter].class == Class::Output {
            let target = self.hidden_parameter(Elementary::Dword);
            let (value, mut copy) = (self.load(place), Block::new());
            self.store(target.clone().place(ty, span), value, &mut copy);
            epilogue.push(Statement::when(target.by(Binary::NotEqual, 0), copy));
        } else if self[parameter].indirect || self.scalar(ty).is_some() || ty == Ty::ERROR {
            self.frame.code.parameters.push(parameter);
        } else {
            let source = self.hidden_parameter(Elementary::Dword).typed(ty);
            self.stamp(&place, prologue);
            self.store(place, source, prologue);
        }
    }
}
