//! Precedence and literals. Terms are typed as they are built.

use ferrule_image::{Elementary, literal, time_literal};
use ferrule_translation::tr;

use super::{Datum, Node, Operator, Scope, Sort, Term, functions, tokens, typing};

/// These bound the stack and the time that a task spends on an expression.
const MOST_TOKENS: usize = 300;
const DEEPEST: usize = 32;
/// A sign binds less tightly than `**` alone.
const POWER: u8 = 8;

const OPERATORS: [(&str, Operator, u8); 18] = [
    ("OR", Operator::Or, 1),
    ("OR_ELSE", Operator::OrElse, 1),
    ("XOR", Operator::Xor, 2),
    ("AND", Operator::And, 3),
    ("&", Operator::And, 3),
    ("AND_THEN", Operator::AndThen, 3),
    ("=", Operator::Equal, 4),
    ("<>", Operator::NotEqual, 4),
    ("<", Operator::Less, 5),
    ("<=", Operator::LessOrEqual, 5),
    (">", Operator::Greater, 5),
    (">=", Operator::GreaterOrEqual, 5),
    ("+", Operator::Add, 6),
    ("-", Operator::Subtract, 6),
    ("*", Operator::Multiply, 7),
    ("/", Operator::Divide, 7),
    ("MOD", Operator::Modulo, 7),
    ("**", Operator::Power, POWER),
];

pub struct Parser<'a> {
    pub scope: Scope<'a>,
    tokens: Vec<&'a str>,
    at: usize,
    depth: usize,
}

pub fn parse(text: &str, scope: Scope<'_>) -> Result<Term, String> {
    let mut parser = Parser { scope, tokens: tokens::split(text)?, at: 0, depth: 0 };
    if parser.tokens.len() > MOST_TOKENS {
        return Err(tr!("the expression is too long").into());
    }
    let term = parser.expression()?;
    match parser.peek() {
        "" => Ok(term),
        ":=" => Err(tr!("`:=` assigns; compare with `=`").into()),
        _ => Err(parser.unexpected(tr!("an operator"))),
    }
}

impl<'a> Parser<'a> {
    pub fn expression(&mut self) -> Result<Term, String> {
        self.binary(0)
    }

    /// The next token, which is empty at the end.
    pub fn peek(&self) -> &'a str {
        self.tokens.get(self.at).copied().unwrap_or_default()
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let is_next = self.peek().eq_ignore_ascii_case(token);
        self.at += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, sign: &str) -> Result<(), String> {
        self.eat(sign).then_some(()).ok_or_else(|| self.unexpected(&format!("`{sign}`")))
    }

    pub fn name(&mut self) -> Result<&'a str, String> {
        let name = Some(self.peek()).filter(|name| name.starts_with(tokens::is_of_name));
        name.ok_or_else(|| self.unexpected(tr!("a name"))).inspect(|_| self.at += 1)
    }

    fn unexpected(&self, what: &str) -> String {
        match self.peek() {
            "" => tr!("{what} is missing at the end"),
            "=" => tr!("equality is written with one `=`").into(),
            found => tr!("{what} is needed in place of `{found}`"),
        }
    }

    fn binary(&mut self, weakest: u8) -> Result<Term, String> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(tr!("the expression is nested too deeply").into());
        }
        let mut left = self.unary()?;
        while let Some((sign, operator, strength)) = OPERATORS.iter().find(|it| it.2 >= weakest && self.eat(it.0)) {
            let is_bits = self.peek().contains('#') && matches!(operator, Operator::Equal | Operator::NotEqual);
            let right = self.binary(strength + 1)?;
            let right = if is_bits { right.into_bits_of(&left) } else { right };
            let (operand, other_operand) = (left.name(), right.name());
            let result = typing::operate(*operator, left, right);
            left = result.ok_or_else(|| tr!("`{sign}` is not defined for {operand} and {other_operand}"))?;
        }
        self.depth -= 1;
        Ok(left)
    }

    fn unary(&mut self) -> Result<Term, String> {
        let Some(sign) = ["-", "+", "NOT"].into_iter().find(|sign| self.eat(sign)) else { return self.primary() };
        let operand = self.binary(POWER)?;
        let what = operand.name();
        let refusal = tr!("`{sign}` is not defined for {what}");
        match sign {
            "-" => operand.negated().ok_or(refusal),
            "NOT" => operand.inverted().ok_or(refusal),
            _ => Ok(operand),
        }
    }

    fn primary(&mut self) -> Result<Term, String> {
        let token = self.peek();
        if !token.starts_with(|first| tokens::is_of_name(first) || "('\"%".contains(first)) {
            return Err(self.unexpected(tr!("a value")));
        }
        self.at += 1;
        if token == "(" {
            return self.expression().and_then(|inner| self.expect(")").map(|()| inner));
        }
        if let Some(quote) = token.chars().next().filter(|first| "'\"".contains(*first)) {
            let wide = quote == '"';
            let units = literal::string(&token[1..token.len() - 1], wide, self.scope.symbols.code_page)?;
            return Ok(Term { node: Node::Constant(Datum::Text(units)), sort: Sort::Text { wide } });
        }
        if token.starts_with(|first: char| first.is_ascii_digit()) {
            return number(token);
        }
        if let Some(truth) = ["FALSE", "TRUE"].iter().position(|word| word.eq_ignore_ascii_case(token)) {
            return Ok(Term::integer(truth as i128, Elementary::Bool));
        }
        if let Some((prefix, body)) = token.split_once('#') {
            return self.typed_literal(prefix, body);
        }
        if !self.eat("(") {
            return self.named(token);
        }
        let function = functions::named(token)?;
        let mut arguments = vec![self.expression()?];
        while self.eat(",") {
            arguments.push(self.expression()?);
        }
        self.expect(")")?;
        let operands = arguments.iter().map(Term::name).collect::<Vec<_>>().join(", ");
        function.call(arguments).ok_or_else(|| tr!("{token} is not defined for {operands}"))
    }

    fn typed_literal(&self, prefix: &str, body: &str) -> Result<Term, String> {
        if let Some(ty) = time_literal::prefix_type(prefix) {
            return Ok(Term::integer(time_literal::parse(ty, body)?.into(), ty));
        }
        let Some(ty) = Elementary::named(prefix) else { return self.enumerator(Some(prefix), body) };
        let value = if ty == Elementary::Bool { parse(body, self.scope)? } else { number(body)? };
        // INT#16#FFFF gives the bits of an INT.
        let fits = |number: i128| ty.holds(number) || body.contains('#') && number >> ty.bits() == 0;
        match ty.is_real() || value.constant().is_some_and(fits) {
            true => Ok(value.converted(ty)),
            false => Err(tr!("{body} is no value of type {}", ty.name())),
        }
    }
}

fn number(text: &str) -> Result<Term, String> {
    if text.contains('#') || !text.contains(['.', 'e', 'E']) {
        return Term::literal(literal::integer(text)?).ok_or_else(|| tr!("{text} needs more than 64 bits"));
    }
    Ok(Term::of(Node::Constant(Datum::Real(literal::real(text)?)), Elementary::Lreal).open(true))
}
