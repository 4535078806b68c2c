//! Seeded random expressions over every numeric type. Each is compiled twice, from literals so that it is folded
//! and from variables so that it runs, and both must give what the reference does.

mod reference;

use ferrule_compiler::{Entry, Options, Source, compile};
use ferrule_image::{Elementary, Image, Value};
use ferrule_runtime::Runner;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use reference::Number;

/// An expression in both of its forms, and its value.
struct Generated {
    folded: String,
    running: String,
    value: Number,
}

struct Generator {
    random: TestRng,
    declarations: String,
}

fn numeric_types() -> Vec<Elementary> {
    Elementary::ALL.into_iter().filter(|ty| ty.is_integer() || ty.is_real()).collect()
}

/// Fills each `{}` of the pattern with the next part.
fn combine(pattern: &str, parts: &[&Generated], value: Number) -> Generated {
    let form = |text: fn(&Generated) -> &str| {
        parts.iter().fold(pattern.to_string(), |so_far, part| so_far.replacen("{}", text(part), 1))
    };
    Generated { folded: form(|part| &part.folded), running: form(|part| &part.running), value }
}

impl Generator {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.random_range(0..choices.len())]
    }

    fn leaf(&mut self, ty: Elementary) -> Generated {
        let ((least, greatest), small) = (ty.range(), self.random.random_range(-9..70));
        let (any, fraction) = (
            self.random.random::<i64>().into(),
            self.random.random_range(-1.0..1.0) * self.pick(&[1.0, 1e3, 1e10, 1e19, 1e30]),
        );
        let value = match ty.is_real() {
            true => Number::Lreal(self.pick(&[
                fraction,
                fraction,
                small as f64 + 0.5,
                0.0,
                0.499_999_999_999_999_94,
                16_777_217.0,
            ]))
            .convert(ty),
            false => {
                Number::stored(self.pick(&[least, greatest, greatest / 2 + 1, -1, 0, 1, small, small, any, any]), ty)
            }
        };
        let literal = format!(
            "{}#{}",
            ty.name(),
            value.whole().map_or(format!("{:.17e}", value.real()), |whole| whole.to_string())
        );
        let name = format!("v{}", self.declarations.len());
        self.declarations += &format!("{name} : {} := {literal};\n", ty.name());
        Generated { folded: literal, running: name, value }
    }

    fn any(&mut self, depth: u32) -> Generated {
        let ty = self.pick(&numeric_types());
        self.of_about(ty, depth)
    }

    fn converted(&mut self, ty: Elementary, depth: u32) -> Generated {
        let inner = self.any(depth);
        combine(&format!("TO_{}({{}})", ty.name()), &[&inner], inner.value.convert(ty))
    }

    /// An expression that starts from the type, though what it is combined with may widen it.
    fn of_about(&mut self, ty: Elementary, depth: u32) -> Generated {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(ty) };
        let left = self.of_about(ty, depth);
        let right = if self.random.random_bool(0.5) { self.of_about(ty, depth) } else { self.any(depth) };
        let (a, b, ty) = (left.value, right.value, left.value.ty());
        match (self.random.random_range(0..12), a.whole(), b.whole()) {
            (0, ..) => self.converted(ty, depth),
            (1, ..) => {
                let operator = self.pick(&["=", "<>", "<", "<=", ">", ">="]);
                combine(
                    &format!("TO_{}({{}} {operator} {{}})", ty.name()),
                    &[&left, &right],
                    Number::stored(a.compare(operator, b).into(), Elementary::Byte).convert(ty),
                )
            }
            (2, Some(_), Some(count)) => {
                let function = self.pick(&["SHL", "SHR", "ROL", "ROR"]);
                combine(&format!("{function}({{}}, {{}})"), &[&left, &right], a.shift(function, count))
            }
            (3, Some(value), _) => combine("(NOT {})", &[&left], Number::stored(!value, ty)),
            (4, Some(_), _) => combine("(-{})", &[&left], Number::stored(0, ty).apply("-", a).unwrap()),
            (5, ..) if ty == b.ty() || ty.is_integer() && b.ty().is_integer() && ty.bits().max(b.ty().bits()) < 64 => {
                let (function, operator) = self.pick(&[("MAX", ">"), ("MIN", "<")]);
                let to = if ty.is_real() { ty } else { Elementary::Lint };
                let best = if b.compare(operator, a) { b } else { a };
                combine(&format!("TO_{}({function}({{}}, {{}}))", to.name()), &[&left, &right], best.convert(to))
            }
            (_, first, second) => {
                let operators: &[_] = if first.and(second).is_some() {
                    &["+", "-", "*", "/", "MOD", "AND", "OR", "XOR"]
                } else {
                    &["+", "-", "*", "/"]
                };
                let operator = self.pick(operators);
                a.apply(operator, b).map_or(combine("{}", &[&left], a), |value| {
                    combine(&format!("({{}} {operator} {{}})"), &[&left, &right], value)
                })
            }
        }
    }
}

fn agrees(found: &Value, wanted: Number) -> bool {
    let same_real = |found: f64| found == wanted.real() || found.is_nan() && wanted.real().is_nan();
    match found {
        Value::Signed(found) => Some((*found).into()) == wanted.whole(),
        Value::Unsigned(found) => Some((*found).into()) == wanted.whole(),
        Value::Real(found) => same_real((*found).into()),
        Value::Lreal(found) => same_real(*found),
        _ => false,
    }
}

fn check(ty: Elementary, seed: u8) {
    let mut generator = Generator {
        random: TestRng::from_seed(RngAlgorithm::ChaCha, &[[seed, ty as u8]; 16].concat()),
        declarations: String::new(),
    };
    let expressions: Vec<_> = (0..120).map(|index| generator.of_about(ty, 1 + index % 3)).collect();
    let (mut results, mut body) = (String::new(), String::new());
    for (index, Generated { folded, running, value }) in expressions.iter().enumerate() {
        // A wider variable shows the intermediate result before it is cut.
        let widest = if value.ty().is_real() { "LREAL" } else { "LINT" };
        results += &format!(
            "folded{index}, running{index} : {}; widefolded{index}, widerunning{index} : {widest};\n",
            value.ty().name()
        );
        for (form, text) in [("folded", folded), ("running", running)] {
            body += &format!("{form}{index} := {text};\nwide{form}{index} := {text};\n");
        }
    }
    let text = format!("PROGRAM PLC_PRG VAR\n{}{results}END_VAR\n{body}END_PROGRAM", generator.declarations);
    let compilation =
        compile(&[Source::new("generated.st", text)], &Options { entry: Entry::FromSources, ..Options::default() });
    let first_error = compilation.diagnostics.iter().find(|found| found.code.as_str().starts_with('E'));
    let program = compilation.program.clone().unwrap_or_else(|| panic!("{}", first_error.unwrap()));
    let mut runner = Runner::new(Image {
        name: String::new(),
        program,
        tasks: compilation.tasks,
        io: Default::default(),
        outline: Vec::new(),
    })
    .unwrap();
    runner.scan(1).unwrap();
    for (index, Generated { folded, value, .. }) in expressions.iter().enumerate() {
        let wide = value.convert(if value.ty().is_real() { Elementary::Lreal } else { Elementary::Lint });
        for (form, wanted) in [
            ("folded", value.convert(value.ty())),
            ("running", value.convert(value.ty())),
            ("widefolded", wide),
            ("widerunning", wide),
        ] {
            let found = runner.read(&format!("PLC_PRG.{form}{index}")).unwrap();
            assert!(agrees(&found, wanted), "seed {seed}, {form}: {folded} is {found}, not {wanted:?}");
        }
    }
}

/// `SEEDS=200 cargo test --test language expressions` searches longer.
#[test]
fn expressions_agree_with_the_reference() {
    for seed in 0..std::env::var("SEEDS").map_or(2, |seeds| seeds.parse().unwrap()) {
        numeric_types().into_iter().for_each(|ty| check(ty, seed));
    }
}
