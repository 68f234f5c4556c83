//! Writes a short Tcl program for each seed.
//!
//! A program sets some variables, defines a few procs and runs a few commands. It has so few names
//! that links, traces and `unset` keep meeting each other. It always ends: a loop has a counter that
//! nothing else names, and a proc calls only those before it.

mod grammar;
mod random;

use std::mem;
use std::ops::Range;

use random::Random;

/// The program with this seed.
pub fn program(seed: u64) -> String {
    let mut random = Random::new(seed);
    // The checker is silent under `catch`, so some programs go without.
    let caution = random.pick(&[0, 70, 100, 100, 100]);
    let mut writer = Writer { random, procedures: Vec::new(), counters: 0, scope: Scope::top() };
    let mut lines = vec![writer.expand(
        "lassign {@small @small @number} a b c; array set t {0 1 k 2}; \
         namespace eval n { variable a 3 c 4 x 5 y 6 }",
    )];
    for _ in 0..2 + writer.random.below(3) {
        lines.push(writer.definition());
    }
    for _ in 0..6 {
        let template = match writer.random.below(5) {
            0 | 1 => "puts [@call]",
            _ => "@statement",
        };
        let guard = writer.random.weighted(grammar::rule("guarded"));
        let guard = if writer.random.chance(caution) { guard } else { "@statement" };
        lines.push(writer.expand(&guard.replace("@statement", template)));
    }
    lines.push(writer.expand("list @value @value"));
    if lines.iter().any(|line| line.contains("::watch")) {
        let watch = "proc watch {name key op} { puts $op:$name:$key; @reaction }";
        lines.insert(1, writer.expand(watch));
    }
    lines.join("\n")
}

/// The seeds that text such as `0..300` names.
pub fn seeds(text: &str) -> Range<u64> {
    let range = |(start, end): (&str, &str)| Some(start.parse().ok()?..end.parse().ok()?);
    text.split_once("..").and_then(range).expect("seeds are written as in 0..300")
}

struct Writer {
    random: Random,
    /// The procs that may be called from here.
    procedures: Vec<Procedure>,
    /// How many loop counters have been named.
    counters: usize,
    scope: Scope,
}

#[derive(Clone)]
struct Procedure {
    name: String,
    shape: Shape,
    is_sealed: bool,
}

/// What a proc takes.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Values,
    Scalar,
    TwoScalars,
    Array,
    Script,
    /// A count, down which it recurses.
    Count,
}

/// Where the writer is.
#[derive(Clone)]
struct Scope {
    /// The scalars that are probably set.
    known: Vec<String>,
    /// How many bodies and operations lie around this place.
    depth: usize,
    in_loop: bool,
    in_procedure: bool,
    /// Whether to write only what the compiler is likely to seal.
    is_sealed: bool,
}

impl Scope {
    fn top() -> Scope {
        let known = ["a", "b", "c"].map(String::from).into();
        Scope { known, depth: 0, in_loop: false, in_procedure: false, is_sealed: false }
    }
}

impl Shape {
    /// The parameters, how the body starts, and the scalars that are then set.
    fn head(self) -> (&'static str, &'static str, &'static [&'static str]) {
        match self {
            Shape::Values => ("x {y 2}", "", &["x", "y"]),
            Shape::Scalar => ("name x", "upvar 1 $name a; ", &["a", "x"]),
            Shape::TwoScalars => ("one two", "upvar $one a $two b; ", &["a", "b"]),
            Shape::Array => ("name x", "upvar 1 $name t; ", &["x"]),
            Shape::Script => ("name script", "", &[]),
            Shape::Count => ("count x", "if {$count < 1} { return $x }; ", &["x"]),
        }
    }

    fn arguments(self) -> &'static str {
        match self {
            Shape::Values => "@argument @argument",
            Shape::Scalar => "@name @argument",
            Shape::TwoScalars => "@name @name",
            Shape::Array => "@array @argument",
            Shape::Script => "@target { @turn }",
            Shape::Count => "3 @argument",
        }
    }
}

impl Writer {
    /// Fills in each `@name` of a template.
    fn expand(&mut self, template: &str) -> String {
        let mut pieces = template.split('@');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        let (mut counter, mut targets) = (String::new(), Vec::new());
        for piece in pieces {
            let end = piece.find(|letter: char| !letter.is_ascii_lowercase());
            let (name, rest) = piece.split_at(end.unwrap_or(piece.len()));
            match name {
                "counter" => {
                    self.counters += 1;
                    counter = format!("i{}", self.counters);
                    text += &counter;
                }
                "i" => text += &counter,
                // A target counts as set only after the words that give its value.
                "target" => {
                    targets.push(self.fill("local"));
                    text += &targets[targets.len() - 1];
                }
                "turn" => {
                    self.scope.known.append(&mut targets);
                    text += &self.fill(name);
                }
                _ => text += &self.fill(name),
            }
            text += rest;
        }
        self.scope.known.append(&mut targets);
        text
    }

    fn fill(&mut self, name: &str) -> String {
        let Scope { depth, in_loop, in_procedure, is_sealed, .. } = self.scope;
        let inner = Scope { depth: depth + 1, ..self.scope.clone() };
        let nests = self.random.chance([40, 20, 5].get(depth).copied().unwrap_or(0));
        match name {
            "statement" if in_loop && self.random.chance(12) => self.expand("if {@test} { @jump }"),
            "statement" if is_sealed => self.fill(if nests { "computation" } else { "arithmetic" }),
            "statement" => self.fill(if nests { "compound" } else { "simple" }),
            "body" if self.random.chance(40) => self.within(inner, "@statement; @statement"),
            "body" => self.within(inner, "@statement"),
            "turn" => self.within(Scope { in_loop: true, ..self.scope.clone() }, "@body"),
            "sealed" => self.within(Scope { is_sealed: true, ..inner }, "@computation"),
            "elsewhere" => {
                self.within(Scope { depth, in_procedure: true, ..Scope::top() }, "@body")
            }
            "lambda" => {
                let known = vec!["x".into()];
                let scope = Scope { known, depth, in_procedure: true, ..Scope::top() };
                self.within(scope, "@link; @body")
            }
            "upward" if in_procedure => self.expand("uplevel @level { @elsewhere }"),
            "upward" => self.expand("uplevel #0 { @body }"),
            "expression" => self.within(inner, "@operation"),
            "operand" if nests && self.random.chance(50) => self.within(inner, "[@call]"),
            "operand" if nests => self.expand("(@expression)"),
            "operand" | "argument" if self.random.chance(65) => self.expand("$@scalar"),
            "operand" => self.fill("number"),
            "argument" if is_sealed || depth > 1 => self.fill("number"),
            "argument" => self.within(inner, "@value"),
            "scalar" => self.scalar(),
            "call" => self.call(),
            "procedure" if self.procedures.is_empty() => "missing".into(),
            "procedure" => self.random.pick(&self.procedures).name,
            "replacement" => self.replacement(),
            _ => {
                let template = self.random.weighted(grammar::rule(name));
                self.expand(template)
            }
        }
    }

    fn within(&mut self, scope: Scope, template: &str) -> String {
        let outer = mem::replace(&mut self.scope, scope);
        let text = self.expand(template);
        self.scope = outer;
        text
    }

    fn scalar(&mut self) -> String {
        match self.random.below(50) {
            0 => self.fill("local"),
            1..5 if !self.scope.is_sealed => self.fill("qualified"),
            _ => self.random.pick(&self.scope.known),
        }
    }

    fn call(&mut self) -> String {
        let Scope { is_sealed, depth, .. } = self.scope;
        let fits = |it: &&Procedure| {
            (it.is_sealed || !is_sealed) && (it.shape != Shape::Script || depth < 2)
        };
        let callable: Vec<_> = self.procedures.iter().filter(fits).cloned().collect();
        if callable.is_empty() {
            return self.expand("incr @scalar");
        }
        let Procedure { name, shape, .. } = self.random.pick(&callable);
        format!("{name} {}", self.expand(shape.arguments()))
    }

    fn definition(&mut self) -> String {
        use Shape::{Array, Count, Scalar, Script, TwoScalars, Values};
        let shapes =
            [(5, Values), (5, Scalar), (1, TwoScalars), (2, Array), (3, Script), (1, Count)];
        let shape = self.random.weighted(&shapes);
        let namespace = self.random.pick(&["", "", "", "n::"]);
        let name = format!("{namespace}p{}", self.procedures.len());
        let is_sealed = shape != Script && self.random.chance(40);
        let procedure = Procedure { name, shape, is_sealed };
        let text = self.procedure(&procedure, 0);
        self.procedures.push(procedure);
        text
    }

    /// Defines one of the procs again.
    fn replacement(&mut self) -> String {
        if self.procedures.is_empty() {
            return self.fill("simple");
        }
        let later = self.procedures.split_off(self.random.below(self.procedures.len()));
        let text = self.procedure(&later[0], self.scope.depth + 2);
        self.procedures.extend(later);
        text
    }

    fn procedure(&mut self, procedure: &Procedure, depth: usize) -> String {
        let &Procedure { ref name, shape, is_sealed } = procedure;
        let (parameters, start, known) = shape.head();
        let body = match shape {
            Shape::Script => "@control".into(),
            Shape::Count => format!("@statement; expr {{[{name} [incr count -1] $x] * @number}}"),
            _ if depth > 0 => "@statement".into(),
            _ if is_sealed && self.random.chance(30) => {
                "@share; @statement; expr {@expression}".into()
            }
            _ if is_sealed => "@statement; @statement; expr {@expression}".into(),
            _ => self
                .random
                .weighted(&[
                    (3, "@link; @statement; @statement"),
                    (2, "@statement; @statement; return @value"),
                    (1, "@trace; @statement; @statement"),
                    (1, "@link; @statement; tailcall @call"),
                ])
                .to_owned(),
        };
        let known = known.iter().map(|name| name.to_string()).collect();
        let scope = Scope { known, depth, in_loop: false, in_procedure: true, is_sealed };
        self.within(scope, &format!("proc {name} {{{parameters}}} {{ {start}{body} }}"))
    }
}
