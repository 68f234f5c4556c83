//! Closed code: procs and loops that do nothing but compute with numbers.
//!
//! Nothing that such code runs can look at its frame, so its variables are Rust locals and a call
//! from one closed proc to another is a Rust call. Nor has it any effect that cannot be put off. So
//! when it meets what it has no answer for (an overflow, a string, an error) it just gives `None`,
//! and the general form does that call, or that turn of the loop, again from the start.
//!
//! This file decides what is closed, and `translate` writes it.

mod translate;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use tcl_syntax::lower::{Argument, Change, Kind, Local, Loop, Node, Place, Unit, canonical_double};
use tcl_syntax::name;
use tcl_syntax::tree::BinaryOp;

use super::function::Want;
use super::{Compiled, DEPTH_LIMIT, Program};

/// A longer chain of operators stays in the general form, which is kinder to rustc.
const CHAIN_LIMIT: usize = 64;

/// The closed procs of a program, by the last part of their names.
pub(super) struct Procedures<'p>(HashMap<&'p str, &'p Compiled<'p>>);

impl<'p> Procedures<'p> {
    /// Starts from every proc with a name of its own, and strikes out those that are not closed
    /// until the rest only call each other.
    pub(super) fn find(program: &'p Program<'p>) -> Procedures<'p> {
        let mut by_name = HashMap::new();
        for compiled in &program.units {
            if let Some(name) = compiled.name {
                by_name.entry(name::tail(name)).and_modify(|it| *it = None).or_insert(Some(compiled));
            }
        }
        let unique = by_name.into_iter().filter_map(|(name, compiled)| Some((name, compiled?)));
        let mut closed = Procedures(unique.collect());
        let mut callers: HashMap<&str, Vec<&str>> = HashMap::new();
        for (name, compiled) in &closed.0 {
            for callee in called_names(compiled.unit) {
                callers.entry(name::tail(callee)).or_default().push(name);
            }
        }
        let mut doubtful: Vec<&str> = closed.0.keys().copied().collect();
        while let Some(name) = doubtful.pop() {
            if closed.0.get(name).is_some_and(|compiled| !closed.is_closed_body(compiled.unit)) {
                closed.0.remove(name);
                doubtful.extend(callers.get(name).into_iter().flatten());
            }
        }
        closed
    }

    /// The closed functions of a proc, or nothing.
    pub(super) fn procedure(&self, compiled: &Compiled) -> TokenStream {
        if self.has(compiled) { translate::procedure(compiled, self) } else { TokenStream::new() }
    }

    /// The function through which the runtime calls a closed proc, as an `Option`.
    pub(super) fn entry(&self, compiled: &Compiled) -> TokenStream {
        let entry = format_ident!("{}_entry", compiled.function());
        if self.has(compiled) { quote!(Some(#entry)) } else { quote!(None) }
    }

    /// A function named `name` that runs turns of a loop, if the loop is closed.
    pub(super) fn turns(&self, compiled: &Compiled, it: &Loop, name: &Ident) -> Option<TokenStream> {
        let is_closed = self.is_closed_turn(compiled.unit, it);
        is_closed.then(|| translate::turns(compiled, self, it, name))
    }

    /// Each name by which a unit may call a closed proc directly, and the proc that it must mean.
    pub(super) fn callees(&self, compiled: &Compiled) -> Vec<TokenStream> {
        let names: BTreeSet<&str> = called_names(compiled.unit).into_iter().collect();
        let pair = |name: &str| {
            let table = self.0.get(name::tail(name))?.table();
            Some(quote!((#name, &#table)))
        };
        names.into_iter().filter_map(pair).collect()
    }

    fn has(&self, compiled: &Compiled) -> bool {
        let known = compiled.name.and_then(|name| self.0.get(name::tail(name)));
        known.is_some_and(|known| std::ptr::eq(known.unit, compiled.unit))
    }

    /// The closed proc that a call is likely to reach, with an argument for each parameter.
    fn callee(&self, unit: &Unit, words: &[Argument]) -> Option<&Compiled<'p>> {
        let callee = self.0.get(name::tail(called_name(unit, words)?))?;
        let fits = callee.unit.kind == Kind::Body(words.len() - 1);
        (fits && !words.iter().any(|word| word.expand)).then_some(callee)
    }

    fn is_closed_body(&self, unit: &Unit) -> bool {
        let Kind::Body(parameters) = unit.kind else { return false };
        unit.depth <= DEPTH_LIMIT
            && unit.variables[..parameters].last().is_none_or(|last| last != "args")
            && !unit.variables.iter().any(|variable| name::is_qualified(variable))
            && self.is_closed(unit, &unit.body, Want::Value)
    }

    fn is_closed_turn(&self, unit: &Unit, it: &Loop) -> bool {
        self.is_closed(unit, &it.condition, Want::Value)
            && self.is_closed(unit, &it.body, Want::Nothing)
            && self.is_closed(unit, &it.next, Want::Nothing)
    }

    fn is_closed(&self, unit: &Unit, node: &Node, want: Want) -> bool {
        let is_number = |node: &Node| self.is_closed(unit, node, Want::Value);
        match node {
            Node::Int(_) | Node::Double(_) | Node::Break | Node::Continue => true,
            Node::Empty => want == Want::Nothing,
            Node::Literal(literal) => unit.text(*literal).and_then(canonical_double).is_some(),
            Node::Get(Place { key: None, .. }) => true,
            Node::Set(Place { key: None, .. }, value) | Node::Return(value) => is_number(value),
            Node::Unary(_, operand) | Node::Normalise(operand) => is_number(operand),
            Node::Change(Change::Incr, Place { key: None, .. }, operands)
            | Node::And(operands)
            | Node::Or(operands)
            | Node::Function(_, operands) => operands.len() <= CHAIN_LIMIT && operands.iter().all(is_number),
            Node::Chain(first, rest) => {
                let is_numeric = |op: BinaryOp| !matches!(op, BinaryOp::In | BinaryOp::NotIn);
                rest.len() <= CHAIN_LIMIT
                    && is_number(first)
                    && rest.iter().all(|(op, operand)| is_numeric(*op) && is_number(operand))
            }
            Node::Block(block) => block.statements.split_last().is_some_and(|(last, others)| {
                others.iter().all(|other| self.is_closed(unit, &other.node, Want::Nothing))
                    && self.is_closed(unit, &last.node, want)
            }),
            Node::If(branches, last) => {
                let is_closed = |body: &Node| self.is_closed(unit, body, want);
                branches.len() <= CHAIN_LIMIT
                    && branches.iter().all(|(test, body)| is_number(test) && is_closed(body))
                    && is_closed(last)
            }
            // `while 1` only ends by a jump, and mostly by `return`.
            Node::Loop(it) => {
                (want == Want::Nothing || matches!(it.condition, Node::Int(1)))
                    && self.is_closed(unit, &it.start, Want::Nothing)
                    && self.is_closed_turn(unit, it)
            }
            Node::Call(_, words) => {
                self.callee(unit, words).is_some() && words[1..].iter().all(|it| is_number(&it.node))
            }
            // The general form raises the error.
            Node::Builtin { builtin, args, .. } => match unit.builtins[*builtin].as_str() {
                "error" => true,
                "return" => args.len() > 1,
                _ => false,
            },
            _ => false,
        }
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
    walk(&unit.body, &mut |node| {
        if let Node::Call(_, words) = node {
            names.extend(called_name(unit, words));
        }
    });
    names
}

/// The variables that a loop's turns use, each with whether they may change it.
fn variables_of(it: &Loop) -> BTreeMap<Local, bool> {
    let mut variables = BTreeMap::new();
    for part in [&it.condition, &it.body, &it.next] {
        walk(part, &mut |node| {
            if let Some(place) = node.place() {
                *variables.entry(place.variable).or_default() |= !matches!(node, Node::Get(_));
            }
        });
    }
    variables
}

fn walk<'n>(node: &'n Node, visit: &mut dyn FnMut(&'n Node)) {
    visit(node);
    node.for_each_child(&mut |child| tcl_syntax::stack::guard(|| walk(child, visit)));
}
