//! Goes through all that some code is made of.

use super::{Base, Code, Expr, ExprKind, Place, Statement};

#[derive(Clone, Copy)]
pub enum Node<'c> {
    Statement(&'c Statement),
    Expr(&'c Expr),
}

impl Code {
    pub fn visit<'c>(&'c self, see: impl FnMut(Node<'c>)) {
        let statements = [&self.prologue, &self.body, &self.epilogue].into_iter().flatten().map(Node::Statement);
        visit(statements.chain(self.result.iter().chain(&self.instance).map(Node::Expr)).collect(), see);
    }
}

impl Statement {
    pub fn visit_all<'c>(statements: &'c [Self], see: impl FnMut(Node<'c>)) {
        visit(statements.iter().map(Node::Statement).collect(), see);
    }
}

impl Expr {
    pub fn visit<'c>(&'c self, see: impl FnMut(Node<'c>)) {
        visit(vec![Node::Expr(self)], see);
    }
}

/// In no particular order.
fn visit<'c>(mut open: Vec<Node<'c>>, mut see: impl FnMut(Node<'c>)) {
    while let Some(node) = open.pop() {
        see(node);
        match node {
            Node::Statement(statement) => statement_parts(statement, &mut open),
            Node::Expr(expression) => expression_parts(expression, &mut open),
        }
    }
}

fn statement_parts<'c>(statement: &'c Statement, out: &mut Vec<Node<'c>>) {
    let block = |block: &'c Vec<Statement>| block.iter().map(Node::Statement);
    match statement {
        Statement::Store(place, value) => {
            place_parts(place, out);
            out.push(Node::Expr(value));
        }
        Statement::Copy { target, source, .. } => out.extend([target, source].map(Node::Expr)),
        Statement::Join(join) => {
            let pieces = join.pieces.iter().flat_map(|piece| [&piece.address, &piece.length]);
            out.extend(pieces.chain([&join.target]).chain(&join.spare).map(Node::Expr));
        }
        Statement::Zero { target: value, .. } | Statement::Evaluate(value) | Statement::Fail(_, value, _) => {
            out.push(Node::Expr(value))
        }
        Statement::If(branches, otherwise) => {
            out.extend(branches.iter().flat_map(|(condition, then)| block(then).chain([Node::Expr(condition)])));
            out.extend(block(otherwise));
        }
        Statement::Switch(value, branches, otherwise) => {
            out.extend(branches.iter().flat_map(|(_, then)| block(then)));
            out.extend(block(otherwise).chain([Node::Expr(value)]));
        }
        Statement::Loop { body, next, .. } => out.extend(block(body).chain(block(next))),
        Statement::Sections { sections, .. } => out.extend(sections.iter().flat_map(block)),
        Statement::Site(_) | Statement::Exit | Statement::Continue | Statement::Return | Statement::Jump { .. } => {}
    }
}

fn expression_parts<'c>(expression: &'c Expr, out: &mut Vec<Node<'c>>) {
    match &expression.kind {
        ExprKind::Nothing | ExprKind::Integer(_) | ExprKind::Real(_) | ExprKind::Bytes(_) => {}
        ExprKind::Load(place) | ExprKind::Address(place) => place_parts(place, out),
        ExprKind::Convert(value)
        | ExprKind::Unary(_, value)
        | ExprKind::Index(value, ..)
        | ExprKind::NotNull(value, ..) => out.push(Node::Expr(value)),
        ExprKind::Binary(_, operands, _) => out.extend([&operands.0, &operands.1].map(Node::Expr)),
        ExprKind::Choose(parts) => out.extend([&parts.0, &parts.1, &parts.2].map(Node::Expr)),
        ExprKind::Call(_, arguments, _) | ExprKind::Intrinsic(_, arguments, _) => {
            out.extend(arguments.iter().map(Node::Expr))
        }
        ExprKind::After(block, value) => out.extend(block.iter().map(Node::Statement).chain([Node::Expr(value)])),
    }
}

fn place_parts<'c>(place: &'c Place, out: &mut Vec<Node<'c>>) {
    out.extend(place.steps.iter().map(Node::Expr));
    if let Base::Pointer(pointer) = &place.base {
        out.push(Node::Expr(pointer));
    }
}
