//! Programs that mean nothing, but reach the same bytes in many ways: by name, index, in-out, pointer and union.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::SCANS;

const INTEGERS: [&str; 9] = ["SINT", "USINT", "INT", "UINT", "DINT", "UDINT", "LINT", "WORD", "DWORD"];
const SHARED: &str = "
TYPE Pair : STRUCT a : INT; b : DINT; row : ARRAY[-2..5] OF DINT; END_STRUCT END_TYPE
TYPE Overlay : UNION whole : DINT; halves : ARRAY[0..1] OF INT; truth : BOOL; low : USINT; END_UNION END_TYPE
VAR_GLOBAL
    g0, g1 : DINT; gi : INT; gb : BOOL; gr : REAL; fuel, digest : DINT; pair : Pair; over : Overlay;
    table : ARRAY[0..7] OF DINT; grid : ARRAY[1..4, 1..4] OF INT; pointer : POINTER TO DINT;
    short : STRING(5) := 'ab'; text : STRING := 'one;two=22;three'; long : STRING(300); words : ARRAY[0..7] OF STRING(17);
    va, vb : ARRAY[-4..44] OF DINT; vi : ARRAY[0..44] OF INT; vy : ARRAY[0..44] OF USINT; vs : ARRAY[0..44] OF SINT;
    vr : ARRAY[0..44] OF REAL; vt : ARRAY[0..44] OF BOOL; vm : ARRAY[0..1, 0..44] OF UDINT;
    mw AT %MW2 : INT; md AT %MD1 : DINT;
END_VAR
FUNCTION Touch : STRING text := CONCAT('+', text); Touch := LEFT(text, 3); END_FUNCTION
FUNCTION Look : DINT VAR_INPUT at : DINT; END_VAR g1 := at; Look := table[at] + 1000 / at; END_FUNCTION
FUNCTION Follow : DINT VAR_INPUT at : POINTER TO DINT; END_VAR g1 := 1; Follow := at^; g1 := 2; END_FUNCTION
";
/// One of them ends the last scan.
const FAULTS: [&str; 6] = [
    "FOR i0 := 0 TO 8 DO table[i0] := i0; END_FOR",
    "FOR i0 := 30 TO -5 BY -1 DO va[i0] := i0; END_FOR",
    "d0 := 5; d1 := Look(8); d0 := 6;",
    "d0 := 5; d1 := Look(last - 2); d0 := 6;",
    "d0 := 5; d1 := Follow(0); d0 := 6;",
    "d0 := 5; d1 := d1 / (last - 2); d0 := 6;",
];
/// Names that are, or may be, the same bytes.
const TWINS: [(&str, &str); 7] = [
    ("x", "first.x"),
    ("io", "g0"),
    ("pair.b", "pointer^"),
    ("md", "mw"),
    ("over.whole", "over.low"),
    ("table[1]", "table[y AND 1]"),
    ("g1", "p^"),
];
const OWN: &str = "d0, d1 : DINT := 3; n : INT; u : UINT; y : USINT; w : DWORD := 77; l : LINT; b0, b1 : BOOL; r : REAL; \
                   i0, i1, k : INT; p : POINTER TO DINT := ADR(g1);";

struct Generator {
    random: TestRng,
    /// What the POU that is being written can name.
    numbers: Vec<String>,
    rows: Vec<(&'static str, i32)>,
    texts: Vec<&'static str>,
    /// Statements and expressions, with `#` for a number, `&` for a DINT variable and `~` for a string.
    calls: Vec<String>,
    functions: Vec<String>,
    /// The counters of the open loops.
    counters: Vec<String>,
    /// In how many of a thousand cases an index or a divisor is left to chance.
    daring: u32,
    has_label: bool,
}

pub fn program(seed: u64) -> String {
    let random = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed.to_le_bytes(); 4].concat());
    let (numbers, rows, texts, calls, functions, counters) = Default::default();
    let daring = [0, 0, 30][seed as usize % 3];
    let mut it = Generator { random, numbers, rows, texts, calls, functions, counters, daring, has_label: false };
    let mut text = SHARED.to_owned();
    for index in 0..4 {
        let (name, is_small) = (format!("F{index}"), index < 3);
        let more = if is_small { "" } else { "own : ARRAY[0..7] OF DINT; s : STRING(20);" };
        it.begin(&["x", "io", &name], !is_small);
        let body = it.statements(if is_small { 2 } else { 6 }, if index == 0 { 0 } else { 2 });
        text += &format!(
            "FUNCTION {name} : DINT VAR_INPUT x : DINT; END_VAR VAR_IN_OUT io : DINT; END_VAR VAR {OWN} {more} END_VAR\n\
             {name} := x;\n{body}END_FUNCTION\n"
        );
        it.functions.push(format!("{name}(#, &)"));
    }
    it.begin(&["x"], true);
    text += &format!(
        "FUNCTION Label : STRING(30) VAR_INPUT x : DINT; given : STRING(24); END_VAR VAR {OWN} own : ARRAY[0..7] OF DINT; \
         s : STRING(20); END_VAR\ns := given;\n{}Label := CONCAT(s, {});\nEND_FUNCTION\n",
        it.statements(2, 1),
        it.text(1)
    );
    it.has_label = true;
    let mut instances = String::new();
    for (index, count) in [2, 3, 7].into_iter().enumerate() {
        let (inner, is_large) = (if index > 0 { "inner : B0; edge : R_TRIG; timer : TON;" } else { "" }, index == 2);
        let shared = if is_large { "VAR_IN_OUT io : DINT; line : STRING; END_VAR" } else { "" };
        it.begin(if is_large { &["x", "out", "io", "first.x"] } else { &["x", "out", "first.x"] }, is_large);
        it.texts.extend(is_large.then_some("line"));
        let own = [
            "inner(x := #, out => &);",
            "edge(CLK := # > 2); b0 := edge.Q;",
            "timer(IN := b1, PT := T#20ms); gb := timer.Q;",
        ];
        it.calls = own.into_iter().filter(|_| index > 0).map(String::from).collect();
        let (body, method) = (it.statements(count, 2), it.statements(2, 1));
        let body = body + if index == 0 { "x := 7; first.x := first.x + 1; digest := digest * 3 + x;\n" } else { "" };
        text += &format!(
            "FUNCTION_BLOCK B{index} VAR_INPUT x : DINT; END_VAR VAR_OUTPUT out : DINT; END_VAR {shared}\n\
             VAR {OWN} own : ARRAY[0..7] OF DINT; s : STRING(20); {inner} END_VAR\n{body}METHOD Turn\n{method}END_METHOD\nEND_FUNCTION_BLOCK\n"
        );
        instances += &format!("one{index} : B{index}; many{index} : ARRAY[0..3] OF B{index}; ");
    }
    it.begin(&["first.x", "one1.x", "many0[1].x"], true);
    it.calls = ["first(x := #, out => &);", "one0(x := #);", "one1(x := #, out => &);", "one1.Turn();"]
        .map(String::from)
        .into();
    it.calls.extend(["many0[# AND 3](x := #, out => &);", "many1[# AND 3].Turn();"].map(String::from));
    it.calls.extend(
        ["one2(x := #, io := &, line := text);", "many2[# AND 3](x := #, io := one2.x, line := long);"]
            .map(String::from),
    );
    it.calls.push("one2(x := #, io := one2.x, line := text);".into());
    let fault = FAULTS.get(seed as usize % 7).unwrap_or(&"");
    let sweeps = [(); 5].map(|()| it.sweep() + "\n").concat();
    let (early, late) = (it.statements(12, 2), it.statements(12, 2));
    text + &format!(
        "VAR_GLOBAL first : B0; END_VAR\nPROGRAM PLC_PRG VAR {OWN} own : ARRAY[0..7] OF DINT; s : STRING(20); {instances} scans, last : INT; END_VAR\n\
         fuel := 0; last := 0; pointer := ADR(d0); g0 := g0 * 75 + 74;\n\
         FOR i0 := 0 TO 44 DO g0 := g0 * 75 + 74; va[i0] := g0; vi[i0] := TO_INT(g0 / 9); vy[i0] := TO_USINT(g0); table[i0 AND 7] := g0; END_FOR\n{sweeps}{early}again: last := last + 1;\n{late}\
         IF last < 2 THEN JMP again; END_IF\nscans := scans + 1; IF scans = {SCANS} THEN {fault} END_IF\nEND_PROGRAM\n"
    )
}

impl Generator {
    fn begin(&mut self, numbers: &[&str], has_arrays: bool) {
        let usual = [
            "d0",
            "d1",
            "n",
            "u",
            "y",
            "w",
            "l",
            "g0",
            "g1",
            "gi",
            "pair.a",
            "pair.b",
            "over.whole",
            "over.low",
            "mw",
            "md",
        ];
        self.numbers = usual.iter().chain(&usual[..4]).chain(numbers).chain(numbers).map(|it| it.to_string()).collect();
        self.rows = [("table", 0), ("pair.row", -2)].into_iter().chain(has_arrays.then_some(("own", 0))).collect();
        self.texts = if has_arrays { vec!["s", "s", "short", "text", "long"] } else { Vec::new() };
        self.calls.clear();
    }

    fn below(&mut self, end: usize) -> usize {
        self.random.random_range(0..end)
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn dares(&mut self) -> bool {
        self.random.random_range(0..1000) < self.daring
    }

    fn filled(&mut self, pattern: &str, depth: u32) -> String {
        let part = |character| match character {
            '#' => self.number(depth),
            '?' => self.condition(depth),
            '~' => self.text(depth),
            '&' => self.dint(),
            '@' => format!("({} MOD 14)", self.number(0)),
            other => other.to_string(),
        };
        let shielded = pattern.replace("T#", "T\u{1}");
        shielded.chars().map(part).collect::<String>().replace('\u{1}', "#")
    }

    /// One from `low` on, among `count`. Most are within the bounds, but not all in a way that can be proved.
    fn index(&mut self, low: i32, count: i32, depth: u32) -> String {
        let (high, counter) = (low + count - 1, self.counters.last().cloned().unwrap_or("y".into()));
        match self.below(6) {
            _ if self.dares() => self.pick(&[
                format!("{counter} + 1"),
                format!("{counter} - 1"),
                "y".into(),
                "TO_INT(over.truth)".into(),
            ]),
            0 => self.random.random_range(low..=high).to_string(),
            1 => format!("LIMIT({low}, {}, {high})", self.number(depth)),
            2 => format!("ABS(TO_DINT({counter})) MOD {count} + {low}"),
            3 if self.counters.iter().any(|it| it == "i0") => format!("i0 / {} + {low}", 8 / count),
            _ => format!("({} AND {}) + {low}", self.number(depth), count - 1),
        }
    }

    fn element(&mut self, depth: u32) -> String {
        let (row, low) = self.pick(&self.rows.clone());
        format!("{row}[{}]", self.index(low, 8, depth))
    }

    fn dint(&mut self) -> String {
        if self.below(3) == 0 {
            self.element(0)
        } else {
            self.pick(&["d0", "d1", "g0", "g1", "pair.b", "over.whole", "md"]).into()
        }
    }

    fn variable(&mut self, depth: u32) -> String {
        match self.below(14) {
            0 | 1 if depth > 0 => self.element(depth - 1),
            2 if depth > 0 => format!("grid[{}, {}]", self.index(1, 4, 0), self.index(1, 4, depth - 1)),
            3 if depth > 0 => self.pick(&["pointer^", "over.halves[1]", "w.%B1"]).into(),
            _ => self.pick(&self.numbers.clone()),
        }
    }

    /// A DINT.
    fn number(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return match self.below(7) {
                0 => format!("DINT#{}", self.pick(&[0, 1, 2, 3, 7, -1, -5, 100, 255, 32767, i32::MAX, i32::MIN])),
                1 | 2 if !self.counters.is_empty() => format!("TO_DINT({})", self.pick(&self.counters.clone())),
                _ => format!("TO_DINT({})", self.variable(0)),
            };
        };
        let ty = self.pick(&INTEGERS);
        let pattern = match self.below(20) {
            0..=3 => return format!("TO_DINT({})", self.variable(depth + 1)),
            4..=7 => format!("(# {} #)", self.pick(&["+", "+", "-", "*", "AND", "OR", "XOR", "MOD"])),
            8 => format!("(# {} {})", self.pick(&["/", "MOD"]), self.pick(&[2, 3, 8, 10, -1])),
            9 if self.dares() => "(# / TO_DINT(y))".into(),
            9 => "(# / (# OR 1))".into(),
            10 => format!("TO_DINT(TO_{ty}(#) {} TO_{ty}(#))", self.pick(&["+", "-", "*", "MOD"])),
            11 => {
                format!("TO_DINT({}(TO_{ty}(#), {}))", self.pick(&["SHL", "SHR", "ROL"]), self.pick(&["3", "y", "@"]))
            }
            12 => {
                self.pick(&["MIN(#, #)", "MAX(#, #)", "ABS(#)", "SEL(?, #, #)", "LIMIT(-3, #, 9)", "TO_DINT(?)"]).into()
            }
            13 => self.pick(&["TRUNC(r)", "TO_DINT(gr)", "TO_DINT(TO_SINT(over.truth))", "(d1 := #)"]).into(),
            14 | 15 if !self.functions.is_empty() && self.counters.len() < 2 => self.pick(&self.functions.clone()),
            16 if !self.texts.is_empty() => {
                self.pick(&["TO_DINT(LEN(~))", "TO_DINT(FIND(~, ~))", "TO_DINT(TO_INT(~))"]).into()
            }
            _ => "#".into(),
        };
        self.filled(&pattern, depth)
    }

    fn condition(&mut self, depth: u32) -> String {
        let comparison = self.pick(&["<", "<=", ">", ">=", "=", "<>"]);
        let pattern = match self.below(10) {
            0 | 1 => self.pick(&["b0", "b1", "gb", "w.3", "mw.9", "over.truth", "(r < gr)"]).into(),
            2 | 3 if depth > 0 => format!("(? {} ?)", self.pick(&["AND", "OR", "XOR", "AND_THEN", "OR_ELSE"])),
            4 if depth > 0 => "(NOT ?)".into(),
            5 if depth > 0 && !self.texts.is_empty() => format!("(~ {comparison} ~)"),
            6 | 7 => return format!("({} {comparison} {})", self.variable(0), self.below(8)),
            _ => format!("(# {comparison} #)"),
        };
        self.filled(&pattern, depth.saturating_sub(1))
    }

    fn text(&mut self, depth: u32) -> String {
        let pattern = match self.below(if depth == 0 { 4 } else { 12 }) {
            0 => self.pick(&[
                "''",
                "'e'",
                "';'",
                "'-12'",
                "'two='",
                "'sixteen bytes ..'",
                "'a literal of more than one chunk, by far'",
            ]),
            1 => return format!("words[{}]", self.index(0, 8, 0)),
            2 | 3 => self.pick(&self.texts.clone()),
            4..=6 => self.pick(&[
                "CONCAT(~, ~)",
                "CONCAT(~, ~)",
                "CONCAT(~, ~, ~)",
                "CONCAT(long, long)",
                "CONCAT(LEFT(text, 9), Touch())",
            ]),
            7 if self.has_label && self.counters.is_empty() => "Label(#, ~)",
            7 | 8 => self.pick(&["TO_STRING(#)", "TO_STRING(w)", "TO_STRING(l)"]),
            _ => self.pick(&[
                "LEFT(~, @)",
                "RIGHT(~, @)",
                "MID(~, @, @)",
                "INSERT(~, ~, @)",
                "DELETE(~, @, @)",
                "REPLACE(~, ~, @, @)",
                "RIGHT(~, #)",
            ]),
        };
        self.filled(pattern, depth.saturating_sub(1))
    }

    fn statements(&mut self, most: usize, depth: u32) -> String {
        (0..=most / 2 + self.below(most.div_ceil(2))).map(|_| self.statement(depth) + "\n").collect()
    }

    fn assignment(&mut self, target: &str, depth: u32) -> String {
        let ty = [("n", "INT"), ("u", "UINT"), ("y", "USINT"), ("w", "DWORD")].into_iter().find(|it| it.0 == target);
        format!("{target} := TO_{}({});", ty.map_or("DINT", |it| it.1), self.number(depth))
    }

    fn statement(&mut self, depth: u32) -> String {
        let (inner, target, row) = (depth.saturating_sub(1), self.variable(2), self.pick(&self.rows.clone()));
        let pattern = match self.below(if depth == 0 { 13 } else { 22 }) {
            0 => format!("{} := ?;", self.pick(&["b0", "b1", "gb", "w.3", "mw.9", "table[y AND 7].2"])),
            1 => self
                .pick(&[
                    "r := r / 2 + TO_REAL(#);",
                    "gr := MAX(gr, r) / 3;",
                    "pointer := ADR(g1);",
                    "pointer := ADR(pair.b);",
                    "table := table;",
                ])
                .into(),
            2 | 3 if !self.texts.is_empty() => {
                let (target, element) = (self.pick(&self.texts.clone()), format!("words[{}]", self.index(0, 8, 0)));
                self.pick(&[
                    format!("{target} := ~;"),
                    format!("{target} := CONCAT({target}, ~);"),
                    format!("{element} := ~;"),
                ])
            }
            4 | 5 if !self.calls.is_empty() && self.counters.len() < 2 => self.pick(&self.calls.clone()),
            6 if !self.counters.is_empty() => {
                format!("IF ? THEN {}; END_IF", self.pick(&["EXIT", "CONTINUE", "EXIT", "RETURN"]))
            }
            7 => {
                let target = self.variable(0);
                let another = self.variable(0);
                let otherwise = [&target, &another].map(|it| format!("ELSE {}", self.assignment(it, 0)));
                let otherwise = self.pick(&[&otherwise[..], &[String::new()]].concat());
                return format!("IF {} THEN {} {otherwise} END_IF", self.condition(1), self.assignment(&target, 1));
            }
            8 => format!(
                "IF n >= {0} AND n < {0} + {1} THEN {2}[n] := #; END_IF",
                row.1,
                if self.dares() { 9 } else { 8 },
                row.0
            ),
            9 | 10 => {
                let is_known = |twins: &(&str, &str)| !matches!(twins.0, "x" | "io") || self.numbers.iter().any(|it| it == twins.0);
                let (a, b) = self.pick(&TWINS.into_iter().filter(is_known).collect::<Vec<_>>());
                let (a, b) = self.pick(&[(a, b), (b, a)]);
                self.pick(&[format!("{a} := 7; {b} := {b} + 1; digest := digest * 3 + {a};"), format!("{a} := 9; digest := digest * 3 + {b}; {a} := 8;")])
            }
            11 => self.pick(&[
                "p := ADR(table) + 4 * (g0 AND 7); d0 := p^; p := ADR(table) + 4 * (u AND 7); digest := digest * 3 + p^ + d0;",
                "FOR k := 1 TO 3 DO g0 := g0 + d0; IF ? THEN d0 := 4; ELSE g0 := d0; END_IF END_FOR digest := digest * 3 + g0;",
            ]).into(),
            13..=15 => {
                let (first, second) = (self.condition(2), self.condition(1));
                let [a, b, c] = [(); 3].map(|()| self.statements(2, inner));
                let rest =
                    self.pick(&[String::new(), format!("ELSE\n{c}"), format!("ELSIF {second} THEN\n{b}ELSE\n{c}")]);
                return format!("IF {first} THEN\n{a}{rest}END_IF");
            }
            16 => {
                let [a, b, c] = [(); 3].map(|()| self.statements(2, inner));
                return format!("CASE {} MOD 5 OF\n0:\n{a}1, 2:\n{b}ELSE\n{c}END_CASE", self.number(1));
            }
            17 | 18 if self.counters.len() < 2 => return self.sweep(),
            17..=21 if self.counters.len() < 2 => return self.repetition(inner),
            _ => return self.assignment(&target, 2),
        };
        self.filled(&pattern, 2)
    }

    /// An element near the counter's, and its type.
    fn neighbour(&mut self, counter: &str) -> (String, &'static str) {
        let rows =
            [("va[", "DINT"), ("vb[", "DINT"), ("vi[", "INT"), ("vy[", "USINT"), ("vs[", "SINT"), ("vm[1, ", "UDINT")];
        let more = [("va[", "DINT"), ("vm[y AND 1, ", "UDINT"), ("vt[", "BOOL")];
        let ((row, ty), shift) =
            (self.pick(&[&rows[..], &more].concat()), self.pick(&["", "", "", " + 1", " - 1", " + 3", " + 4"]));
        (format!("{row}{counter}{shift}]"), ty)
    }

    fn lane(&mut self, counter: &str, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            let element = self.neighbour(counter).0;
            let leaf = self.pick(&[&*element, &element, &element, &element, counter, "d0", "g0", "77", "va[5]"]);
            return format!("TO_DINT({leaf})");
        };
        let [a, b] = [(); 2].map(|()| self.lane(counter, depth));
        match self.below(9) {
            0..=3 => format!("({a} {} {b})", self.pick(&["+", "-", "*", "AND", "XOR"])),
            4 => format!("{}({a}, {b})", self.pick(&["MIN", "MAX"])),
            5 => format!("{}({a}, 3)", self.pick(&["SHL", "SHR"])),
            6 => {
                format!("TO_DINT(TO_{0}({a}) {1} TO_{0}({b}))", self.pick(&INTEGERS), self.pick(&["<", ">=", "=", "+"]))
            }
            7 => format!("ABS({a})"),
            _ => a,
        }
    }

    /// A loop over whole arrays, of the kind that vectors are for.
    fn sweep(&mut self) -> String {
        let counter = format!("i{}", self.counters.len());
        let count = self.pick(&[1, 1, 2, 3]);
        let line = |_| {
            let ((element, ty), value, other) =
                (self.neighbour(&counter), self.lane(&counter, 1), self.lane(&counter, 0));
            let (sum, held) = self.pick(&[("g1", "DINT"), ("d1", "DINT"), ("n", "INT"), ("u", "UINT"), ("w", "DWORD")]);
            let real = format!("vr[{counter}]");
            match self.below(12) {
                0 => format!("{sum} := {sum} {} TO_{held}({value});", self.pick(&["+", "+", "XOR", "OR", "AND", "-"])),
                1 => format!("IF {value} > {other} THEN {sum} := {sum} + 1; END_IF"),
                2 => format!(
                    "IF TO_{held}({other}) {} {sum} THEN {sum} := TO_{held}({other}); END_IF",
                    self.pick(&[">", "<=", "<>"])
                ),
                3 if self.below(2) == 0 => format!("g1 := MAX(g1, {other} OR DINT#-64);"),
                3 => format!("{sum} := {}({sum}, TO_{held}({value}));", self.pick(&["MAX", "MIN"])),
                4 => format!("d0 := {value}; {element} := TO_{ty}(d0 + {other});"),
                7 => format!("k := TO_INT({other} AND 7); table[k] := table[k] + {value};"),
                5 => format!("IF {other} < 9 THEN {element} := TO_{ty}({value}); END_IF"),
                6 => format!(
                    "{real} := LIMIT(-1.0E6, {real} / 3 - TO_REAL({value}), 1.0E6); vt[{counter}] := NOT ({real} < r);"
                ),
                _ => format!("{element} := TO_{ty}({value});"),
            }
        };
        let body = (0..count).map(line).collect::<Vec<_>>().join("\n");
        let range = self.pick(&[
            "1 TO 40",
            "1 TO 37",
            "39 TO 1 BY -1",
            "40 TO (n AND 7) + 1 BY -1",
            "(n AND 3) + 1 TO (gi AND 31)",
        ]);
        format!(
            "g1 := -99; k := 0; FOR {counter} := {range} DO\n{body}\nEND_FOR digest := digest * 3 + g1 + d0 + d1 + n + u;"
        )
    }

    /// Nothing else assigns to `i0` and `i1`. A loop over any other variable ends when the fuel does.
    fn repetition(&mut self, depth: u32) -> String {
        let own = format!("i{}", self.counters.len());
        let (counter, guard) = match self.below(4) {
            0 => (self.pick(&["d0", "g1", "y", "n"]).into(), "fuel := fuel + 1; IF fuel > 60 THEN EXIT; END_IF\n"),
            _ => (own, ""),
        };
        let end =
            if self.dares() { "8".into() } else { self.pick(&["7", "3", "0", "(n AND 7)", "MIN(gi, 7)"]).to_string() };
        self.counters.push(counter.clone());
        let body = format!("{guard}{}", self.statements(3, depth));
        self.counters.pop();
        match self.below(6) {
            0 => format!("FOR {counter} := 7 TO 1 BY -{} DO\n{body}END_FOR", self.pick(&[1, 2])),
            1 => format!("{counter} := 7; WHILE {counter} > 0 DO\n{counter} := {counter} - 1;\n{body}END_WHILE"),
            2 => format!(
                "{counter} := 0; REPEAT\n{counter} := {counter} + 1;\n{body}UNTIL {counter} >= {end} END_REPEAT"
            ),
            _ => format!("FOR {counter} := 0 TO {end} DO\n{body}END_FOR"),
        }
    }
}
