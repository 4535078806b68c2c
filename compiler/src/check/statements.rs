use ferrule_image::Elementary;
use ferrule_translation::tr;

use super::Checker;
use super::names::Want;
use crate::diagnostic::Code;
use crate::ir::{Binary, Block, Branch, Expr, Statement};
use crate::model::{Ty, Type};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::{self, CaseBranch, Expression, ExpressionKind, Operator, StatementKind};

impl<'a> Checker<'a> {
    pub(super) fn block(&mut self, statements: &'a [ast::Statement<'a>]) -> Block {
        let (outer, id) = (self.frame.labels.len(), statements.first().map_or(0, |first| first.span.start));
        for statement in statements {
            if let StatementKind::Label(name) = statement.kind {
                if let Some((first, ..)) = self.frame.labels.iter().find(|(label, ..)| label.key() == name.key()) {
                    self.duplicate(name, first.span);
                }
                let section = (self.frame.labels.len() - outer) as u32 + 1;
                self.frame.labels.push((name, id, section));
            }
        }
        let (mut sections, mut out) = (Vec::new(), Block::new());
        for statement in statements {
            match statement.kind {
                StatementKind::Label(_) => sections.push(std::mem::take(&mut out)),
                _ => crate::with_stack(|| self.statement_long(|checker| checker.statement(statement, &mut out))),
            }
        }
        self.frame.labels.truncate(outer);
        if sections.is_empty() {
            return out;
        }
        sections.push(out);
        vec![Statement::Sections { id, sections }]
    }

    fn statement(&mut self, statement: &'a ast::Statement<'a>, out: &mut Block) {
        let span = statement.span;
        if !matches!(statement.kind, StatementKind::While(..) | StatementKind::Repeat(..)) {
            out.push(Statement::Site(span));
        }
        let checked = match &statement.kind {
            StatementKind::Label(_) => return,
            StatementKind::Expression(expression) => return self.expression_statement(expression, out),
            StatementKind::For(header) => return self.for_loop(header, span, out),
            StatementKind::If(branches, otherwise) => {
                let mut branch = |(index, (condition, body)): (usize, &'a (Expression<'a>, ast::Block<'a>))| {
                    let site = (index > 0).then_some(Statement::Site(condition.span));
                    (self.linted_condition(condition, None).after(site.into_iter().collect()), self.block(body))
                };
                Statement::If(branches.iter().enumerate().map(&mut branch).collect(), self.block(otherwise))
            }
            StatementKind::Case(selector, branches, otherwise) => self.case(selector, branches, otherwise),
            StatementKind::While(condition, body) => {
                let test = Statement::unless(self.linted_condition(condition, Some(true)), vec![Statement::Exit]);
                Statement::Loop {
                    body: [Statement::Site(span), test].into_iter().chain(self.loop_body(body)).collect(),
                    next: Block::new(),
                    span,
                }
            }
            StatementKind::Repeat(body, condition) => {
                let body = self.loop_body(body);
                let literal = if let ExpressionKind::Truth(truth) = condition.kind { Some(truth) } else { None };
                let test = Statement::when(self.linted_condition(condition, literal), vec![Statement::Exit]);
                Statement::Loop { body, next: vec![Statement::Site(condition.span), test], span }
            }
            StatementKind::Exit | StatementKind::Continue if self.frame.loops == 0 => {
                return self.report(
                    Code::Jump,
                    span,
                    tr!("{} is outside any loop", self.quote(span)),
                    tr!("to leave the POU, use RETURN"),
                );
            }
            StatementKind::Exit => Statement::Exit,
            StatementKind::Continue => Statement::Continue,
            StatementKind::Return(condition) => self.conditionally(condition.as_ref(), Statement::Return),
            StatementKind::Jump(label, condition) => {
                let jump = self.jump(*label);
                self.conditionally(condition.as_ref(), jump)
            }
        };
        out.push(checked);
    }

    fn conditionally(&mut self, condition: Option<&'a Expression<'a>>, statement: Statement) -> Statement {
        match condition {
            Some(condition) => Statement::when(self.condition(condition), vec![statement]),
            None => statement,
        }
    }

    fn jump(&mut self, label: Name<'a>) -> Statement {
        if let Some((_, id, section)) = self.frame.labels.iter().find(|(known, ..)| known.key() == label.key()) {
            return Statement::Jump { id: *id, section: *section };
        }
        let help = tr!("write `{label}:` before a statement; a JMP can leave an IF, CASE or loop, but not enter one");
        self.report(Code::Jump, label.span, tr!("there is no label `{label}` within reach"), help);
        Statement::Return
    }

    fn expression_statement(&mut self, expression: &'a Expression<'a>, out: &mut Block) {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Assign(kind, target, value) => {
                let meaning = self.destination(target);
                self.assignment(*kind, (meaning, target.span), value, false, out);
            }
            ExpressionKind::Binary(Operator::Equal, left, _) => {
                self.object(
                    Code::Syntax,
                    left.span,
                    tr!("`=` compares, so this statement does nothing"),
                    tr!("assign with `:=`"),
                );
                if self[self.scope.unit].lenient {
                    out.push(Statement::Evaluate(self.value(expression, Ty::NOTHING)));
                }
            }
            ExpressionKind::Call(..) => out.push(Statement::Evaluate(self.computed(expression, Ty::NOTHING))),
            _ => {
                let meaning = self.meaning(expression, Want::Value(Ty::NOTHING));
                // CoDeSys 2 calls programs, instances and actions without parentheses.
                let callable = match &meaning {
                    super::access::Meaning::Variable(target) => {
                        matches!(self[target.place.ty], Type::Record(record) if self[record].routines.contains_key(&crate::model::BODY))
                    }
                    other => matches!(other, super::access::Meaning::Method(..)),
                };
                if callable {
                    self.object(
                        Code::Misuse,
                        span,
                        tr!("{} is called without `()`", self.quote(span)),
                        tr!("add `()`"),
                    );
                    return out.push(Statement::Evaluate(self.call(expression, &[], Ty::NOTHING, span)));
                }
                let value = self.as_value(meaning, span);
                if !value.is_invalid() {
                    self.report(
                        Code::NoEffect,
                        span,
                        tr!("this statement does nothing"),
                        tr!("assign its value with `:=`, or remove it"),
                    );
                    out.push(Statement::Evaluate(value));
                }
            }
        }
    }

    fn loop_body(&mut self, body: &'a [ast::Statement<'a>]) -> Block {
        self.frame.loops += 1;
        let body = self.block(body);
        self.frame.loops -= 1;
        body
    }

    /// As in CODESYS, the end and the step are evaluated anew for each pass.
    fn for_loop(&mut self, header: &'a ast::For<'a>, span: Span, out: &mut Block) {
        let meaning = self.meaning(&header.counter, Want::Value(Ty::NOTHING));
        let counter = self.writable(meaning, header.counter.span).map(|target| target.place);
        let counter = counter.filter(|counter| {
            let countable = self.integer(counter.ty).is_some();
            if !countable {
                self.wrong_kind(&Expr::invalid().typed(counter.ty), header.counter.span, tr!("a whole number"));
            }
            countable
        });
        let constants_read = self.frame.constants_read;
        let ty = counter.as_ref().map_or(Ty::ERROR, |counter| counter.ty);
        let (start, end) = (self.value_as(&header.start, ty), self.integer_value(&header.end, ty));
        let step = header.step.as_ref().map_or(Expr::whole(1), |step| Some(self.integer_value(step, Ty::NOTHING)));
        let literals = self.frame.constants_read == constants_read;
        let body = self.loop_body(&header.body);
        let (Some(counter), Some(step)) = (counter, step) else { return };
        let (Some(base), false) = (self.integer(ty), end.is_invalid() || step.is_invalid()) else { return };
        self.lint_for_loop(base, [&start, &end, &step], literals, header.counter.span);
        // `count - 1` of an unsigned 0 is an end that a signed counter could never reach; it means -1.
        let wraps =
            base.is_signed() && !end.is_constant() && !end.held.is_signed() && end.held.bits() >= base.bits().max(32);
        let signed_end = super::arithmetic::register(true, end.held.bits() == 64);
        let end = if wraps { end.convert(signed_end) } else { end };
        self.store(counter.clone(), start, out);
        let (now, end) = (
            self.load(counter.clone()).convert(base),
            Expr { ty: self.integer(end.ty).map_or(end.ty, Ty::from), ..end },
        );
        let beyond = self.operate(Operator::Greater, now.clone(), end.clone(), span);
        let finished = match step.clone().by(Binary::Less, 0) {
            _ if !step.held.is_signed() => beyond,
            downwards => downwards.choose(self.operate(Operator::Less, now.clone(), end, span), beyond),
        };
        let wide = super::arithmetic::register(base.is_signed(), base.bits() == 64);
        let advanced = now.convert(wide).with(Binary::Add, step).convert(base);
        let body = std::iter::once(Statement::when(finished, vec![Statement::Exit])).chain(body).collect();
        out.push(Statement::Loop {
            body,
            next: vec![Statement::Site(span), Statement::Store(counter, advanced)],
            span,
        });
    }

    fn case(
        &mut self,
        selector: &'a Expression<'a>,
        branches: &'a [CaseBranch<'a>],
        otherwise: &'a [ast::Statement<'a>],
    ) -> Statement {
        let value = self.integer_value(selector, Ty::NOTHING);
        let mut taken = std::collections::BTreeMap::new();
        let mut checked: Vec<Branch> = Vec::new();
        for CaseBranch { labels, body } in branches {
            let mut ranges = Vec::new();
            for (first, last) in labels {
                let low = self.case_label(first, &value);
                let high = last.as_ref().map_or(low, |last| self.case_label(last, &value));
                let (Some(low), Some(high), span) = (low, high, first.span.to(last.as_ref().unwrap_or(first).span))
                else {
                    continue;
                };
                match taken.range(..=high).next_back().filter(|(_, (end, _))| *end >= low) {
                    _ if low > high => {
                        self.report(Code::CaseLabel, span, tr!("this range is empty"), tr!("write the lower end first"))
                    }
                    Some((start, (_, line))) => {
                        let message = tr!("{} is already a label, on line {line}", low.max(*start));
                        self.report(Code::CaseLabel, span, message, tr!("give each value one branch"));
                    }
                    None => {
                        taken.insert(low, (high, self.files[span.file as usize].line(span.start)));
                        ranges.push((low, high));
                    }
                }
            }
            checked.push((ranges, self.block(body)));
        }
        Statement::Switch(value, checked, self.block(otherwise))
    }

    fn case_label(&mut self, label: &'a Expression<'a>, selector: &Expr) -> Option<i128> {
        if selector.is_invalid() {
            return None;
        }
        let value = self.constant_expression(label, selector.ty)?;
        let value = self.as_bits_of(value, label, selector);
        if matches!((self[selector.ty], self[value.ty]), (Type::Enumeration(one, _), Type::Enumeration(other, _)) if one != other)
        {
            self.mixed_enumerations(selector.ty, value.ty, label.span);
        }
        let number = value.constant_integer()?;
        let held = if selector.is_constant() { Elementary::Lint } else { selector.held };
        if !held.holds(number) && held != Elementary::Lint {
            let message = tr!("a value of type {} is never {number}", self.describe(selector.ty));
            self.object(Code::OutOfRange, label.span, message, tr!("remove this label"));
        }
        Some(number)
    }
}
