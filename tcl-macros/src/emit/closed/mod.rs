//! Closed code: procs and loops that do nothing but compute with numbers.
//!
//! Nothing that such code runs can look at its frame, so its variables are Rust locals, a call from
//! one closed proc to another is a Rust call, and a variable passed by name is a `&mut`. Nor has it
//! any effect that cannot be put off. So when it meets what it has no answer for (an overflow, a
//! string, an error) it just gives `None`, and the general form does that call, or that turn of the
//! loop, again from the start.
//!
//! This file decides what is closed, and `translate` writes it.

mod shape;
mod translate;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use shape::{Shape, named_variable};
use tcl_syntax::lower::{
    Argument, Change, Local, Loop, Node, Place, Statement, Unit, canonical_double,
};
use tcl_syntax::name;
use tcl_syntax::tree::BinaryOp;

use super::function::Want;
use super::{Compiled, Program, optional};

/// A longer chain of operators stays in the general form, which is kinder to rustc.
const CHAIN_LIMIT: usize = 64;

/// The closed procs of a program.
pub(super) struct Procedures<'p> {
    /// Those that closed code can call, by the last part of their names.
    named: HashMap<&'p str, Shape<'p>>,
    /// Lambdas, methods and procs that share a name, which only the runtime calls.
    others: HashMap<*const Unit, Shape<'p>>,
}

/// Decides whether parts of one unit are closed.
struct Judge<'j> {
    closed: &'j Procedures<'j>,
    unit: &'j Unit,
    /// What `return` must give.
    returns: Want,
}

impl<'p> Procedures<'p> {
    /// Starts from every proc with a name of its own, and strikes out those that are not closed
    /// until the rest only call each other.
    pub(super) fn find(program: &'p Program<'p>) -> Procedures<'p> {
        let mut by_name = HashMap::new();
        for compiled in &program.units {
            if let Some(name) = compiled.name {
                by_name
                    .entry(name::tail(name))
                    .and_modify(|it| *it = None)
                    .or_insert(Some(compiled));
            }
        }
        let unique = by_name.into_iter().filter_map(|(name, it)| Some((name, Shape::of(it?)?)));
        let mut closed = Procedures { named: unique.collect(), others: HashMap::new() };
        let mut callers: HashMap<&str, Vec<&str>> = HashMap::new();
        for (name, shape) in &closed.named {
            for callee in called_names(shape.compiled.unit) {
                callers.entry(name::tail(callee)).or_default().push(name);
            }
        }
        let mut doubtful: Vec<&str> = closed.named.keys().copied().collect();
        while let Some(name) = doubtful.pop() {
            if closed.named.get(name).is_none_or(|shape| closed.holds(shape)) {
                continue;
            }
            // It may still be closed for callers that ignore its result.
            if let Some(shape) =
                closed.named.remove(name).filter(|shape| shape.gives == Want::Value)
            {
                closed.named.insert(name, Shape { gives: Want::Nothing, ..shape });
                doubtful.push(name);
            }
            doubtful.extend(callers.get(name).into_iter().flatten());
        }
        let others =
            program.units.iter().filter(|it| closed.shape(it).is_none()).filter_map(Shape::of);
        let others = others.filter(|shape| shape.has_entry() && closed.holds(shape));
        closed.others =
            others.map(|shape| (std::ptr::from_ref(shape.compiled.unit), shape)).collect();
        closed
    }

    /// The closed functions of a proc, or nothing.
    pub(super) fn procedure(&self, compiled: &Compiled) -> TokenStream {
        self.shape(compiled).map(|shape| translate::procedure(shape, self)).unwrap_or_default()
    }

    /// Whether the runtime calls a proc in its closed form.
    pub(super) fn has_entry(&self, compiled: &Compiled) -> bool {
        self.shape(compiled).is_some_and(Shape::has_entry)
    }

    /// The function through which it does so, as an `Option`.
    pub(super) fn entry(&self, compiled: &Compiled) -> TokenStream {
        optional(self.has_entry(compiled).then(|| format_ident!("{}_entry", compiled.function())))
    }

    /// A function named `name` that runs turns of a loop, if the loop is closed.
    pub(super) fn turns(
        &self,
        compiled: &Compiled,
        it: &Loop,
        name: &Ident,
    ) -> Option<TokenStream> {
        let judge = Judge { closed: self, unit: compiled.unit, returns: Want::Value };
        judge.turn(it).then(|| translate::turns(compiled, self, it, name))
    }

    /// Each name by which a unit may call a closed proc directly, and the proc that it must mean.
    pub(super) fn callees(&self, compiled: &Compiled) -> Vec<TokenStream> {
        let names: BTreeSet<&str> = called_names(compiled.unit).into_iter().collect();
        let pair = |name: &str| {
            let table = self.named.get(name::tail(name))?.compiled.table();
            Some(quote!((#name, &#table)))
        };
        names.into_iter().filter_map(pair).collect()
    }

    fn shape(&self, compiled: &Compiled) -> Option<&Shape<'p>> {
        let named = compiled.name.and_then(|name| self.named.get(name::tail(name)));
        let named = named.filter(|shape| std::ptr::eq(shape.compiled.unit, compiled.unit));
        named.or_else(|| self.others.get(&std::ptr::from_ref(compiled.unit)))
    }

    /// The closed proc that a call is likely to reach, with an argument for each parameter.
    fn callee(&self, unit: &Unit, words: &[Argument]) -> Option<&Shape<'p>> {
        let callee = self.named.get(name::tail(called_name(unit, words)?))?;
        let fits = callee.links.len() == words.len() - 1;
        (fits && !words.iter().any(|word| word.expand)).then_some(callee)
    }

    fn holds(&self, shape: &Shape) -> bool {
        let judge = Judge { closed: self, unit: shape.compiled.unit, returns: shape.gives };
        judge.statements(shape.statements, shape.gives)
    }

    /// The variables that a loop's turns use, each with whether they may change it.
    fn variables_of(&self, unit: &Unit, it: &Loop) -> BTreeMap<Local, bool> {
        let mut variables = BTreeMap::new();
        for part in [&it.condition, &it.body, &it.next] {
            part.walk(&mut |node| {
                if let Some(place) = node.place() {
                    *variables.entry(place.variable).or_default() |= !matches!(node, Node::Get(_));
                }
                if let Node::Call(_, words) = node {
                    let names =
                        words[1..].iter().filter_map(|word| named_variable(unit, &word.node));
                    variables.extend(names.map(|local| (local, true)));
                }
            });
        }
        variables
    }
}

impl Judge<'_> {
    fn turn(&self, it: &Loop) -> bool {
        self.number(&it.condition)
            && self.node(&it.body, Want::Nothing)
            && self.node(&it.next, Want::Nothing)
    }

    fn statements(&self, statements: &[Statement], want: Want) -> bool {
        statements.split_last().is_some_and(|(last, others)| {
            others.iter().all(|other| self.node(&other.node, Want::Nothing))
                && self.node(&last.node, want)
        })
    }

    fn number(&self, node: &Node) -> bool {
        self.node(node, Want::Value)
    }

    fn node(&self, node: &Node, want: Want) -> bool {
        match node {
            Node::Int(_) | Node::Double(_) | Node::Break | Node::Continue => true,
            Node::Empty => want == Want::Nothing,
            Node::Literal(literal) => self.unit.text(*literal).and_then(canonical_double).is_some(),
            Node::Get(Place { key: None, .. }) => true,
            Node::Set(Place { key: None, .. }, value) => self.number(value),
            Node::Return(result) => self.node(result, self.returns),
            Node::Unary(_, operand) | Node::Normalise(operand) => self.number(operand),
            Node::Change(Change::Incr, Place { key: None, .. }, operands)
            | Node::And(operands)
            | Node::Or(operands)
            | Node::Function(_, operands) => {
                operands.len() <= CHAIN_LIMIT && operands.iter().all(|it| self.number(it))
            }
            Node::Chain(first, rest) => {
                let is_numeric = |op: BinaryOp| !matches!(op, BinaryOp::In | BinaryOp::NotIn);
                rest.len() <= CHAIN_LIMIT
                    && self.number(first)
                    && rest.iter().all(|(op, operand)| is_numeric(*op) && self.number(operand))
            }
            Node::Block(block) => self.statements(&block.statements, want),
            Node::If(branches, last) => {
                branches.len() <= CHAIN_LIMIT
                    && branches
                        .iter()
                        .all(|(test, body)| self.number(test) && self.node(body, want))
                    && self.node(last, want)
            }
            // `while 1` only ends by a jump, and mostly by `return`.
            Node::Loop(it) => {
                (want == Want::Nothing || matches!(it.condition, Node::Int(1)))
                    && self.node(&it.start, Want::Nothing)
                    && self.turn(it)
            }
            Node::Call(_, words) => self.call(words, want),
            // The general form raises the error.
            Node::Builtin { builtin, args, .. } => match self.unit.builtins[*builtin].as_str() {
                "error" => true,
                "return" => args.len() > 1,
                _ => false,
            },
            _ => false,
        }
    }

    /// A name must be that of one of the caller's variables, and no variable may be passed twice.
    fn call(&self, words: &[Argument], want: Want) -> bool {
        let Some(callee) = self.closed.callee(self.unit, words) else { return false };
        let mut passed = BTreeSet::new();
        (want == Want::Nothing || callee.gives == Want::Value)
            && words[1..].iter().zip(&callee.links).all(|(word, link)| match link {
                Some(_) => {
                    named_variable(self.unit, &word.node).is_some_and(|it| passed.insert(it))
                }
                None => self.number(&word.node),
            })
    }
}

fn called_name<'u>(unit: &'u Unit, words: &[Argument]) -> Option<&'u str> {
    match words[0].node {
        Node::Literal(literal) => unit.text(literal),
        _ => None,
    }
}

/// The literal names of the commands that a unit calls.
fn called_names(unit: &Unit) -> Vec<&str> {
    let mut names = Vec::new();
    unit.body.walk(&mut |node| {
        if let Node::Call(_, words) = node {
            names.extend(called_name(unit, words));
        }
    });
    names
}
