//! Closed code as Rust. A variable is an `Option<Number>`, and `?` gives up.

use proc_macro2::{Ident, Literal as Token, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;
use tcl_syntax::lower::{Argument, Local, Loop, Node, Statement, canonical_double};

use super::Procedures;
use super::shape::{Shape, named_variable};
use crate::emit::function::Want;
use crate::emit::{Compiled, double, label, number, variant};

#[derive(Clone, Copy)]
struct Translator<'t> {
    compiled: &'t Compiled<'t>,
    closed: &'t Procedures<'t>,
    /// The proc, unless this is only a loop.
    shape: Option<&'t Shape<'t>>,
    /// How many loops it is within.
    loops: usize,
}

/// A proc as a function of numbers, and the entry by which the runtime calls it.
pub(super) fn procedure(shape: &Shape, closed: &Procedures) -> TokenStream {
    let compiled = shape.compiled;
    let parameters = shape.links.iter().zip(&compiled.variables).map(|(link, parameter)| {
        let link = link.map(|local| compiled.variable(local));
        link.map_or(quote!(#parameter: Number), |link| quote!(#link: &mut Option<Number>))
    });
    let locals = compiled.variables.iter().enumerate().map(|(at, variable)| match Local(at) {
        local if shape.is_name(local) || shape.is_link(local) => TokenStream::new(),
        _ if at < shape.links.len() => quote!(let mut #variable = Some(#variable);),
        _ => quote!(let mut #variable: Option<Number> = None;),
    });
    let translator = Translator { compiled, closed, shape: Some(shape), loops: 0 };
    let (name, body) =
        (closed_name(compiled), translator.statements(shape.statements, shape.gives));
    let result = if shape.gives == Want::Value { quote!(Number) } else { quote!(()) };
    let pacing = (compiled.unit.calls > 0).then(|| quote!(let mut has_called = false;));
    let entry = shape.has_entry().then(|| {
        let entry = format_ident!("{}_entry", compiled.function());
        let parameters = &compiled.variables[..shape.links.len()];
        quote! {
            fn #entry(limits: Limits, args: &[Value]) -> Option<Number> {
                let [#(#parameters),*] = args else { return None };
                #name(limits, #(Number::of(#parameters)?),*)
            }
        }
    });
    quote! {
        fn #name(limits: Limits, #(#parameters),*) -> Option<#result> {
            let limits = limits.enter()?;
            #pacing
            #(#locals)*
            Some(#body)
        }
        #entry
    }
}

/// A function that runs turns of a loop until it ends or one of them gives up. That turn is undone.
pub(super) fn turns(
    compiled: &Compiled,
    closed: &Procedures,
    it: &Loop,
    name: &Ident,
) -> TokenStream {
    let used = closed.variables_of(compiled.unit, it);
    let changed: Vec<Local> =
        used.iter().filter_map(|(it, changes)| changes.then_some(*it)).collect();
    let names =
        |locals: &[Local]| locals.iter().map(|it| compiled.variable(*it)).collect::<Vec<_>>();
    let numbered = |locals: &[Local]| {
        let numbers = locals.iter().map(|local| number(local.0));
        quote!([#(Local(#numbers)),*])
    };
    let used: Vec<Local> = used.into_keys().collect();
    let (used, load, changed, save) =
        (names(&used), numbered(&used), names(&changed), numbered(&changed));
    let translator = Translator { compiled, closed, shape: None, loops: 0 };
    let turns = translator.repeat(it, quote!(before = [#(#changed),*];));
    quote! {
        fn #name(run: &Run, limits: Limits) -> Turns {
            let Some([#(mut #used),*]) = run.load(#load) else { return Turns::Declined };
            let (mut before, mut is_over) = ([#(#changed),*], false);
            let returned = (|| -> Option<Number> {
                #turns
                is_over = true;
                None
            })();
            let has_ended = is_over || returned.is_some();
            run.save(&#save, &if has_ended { [#(#changed),*] } else { before });
            Turns::new(is_over, returned)
        }
    }
}

fn closed_name(compiled: &Compiled) -> Ident {
    format_ident!("{}_closed", compiled.function())
}

impl Translator<'_> {
    /// An expression of type `Number`, or a statement if no value is wanted.
    fn node(&self, node: &Node, want: Want) -> TokenStream {
        let value = |node: &Node| self.node(node, Want::Value);
        let number = match node {
            Node::Empty => return TokenStream::new(),
            Node::Int(int) => {
                let int = Token::i64_unsuffixed(*int);
                quote!(Number::Int(#int))
            }
            Node::Double(constant) => {
                let constant = double(*constant);
                quote!(Number::real(#constant))
            }
            Node::Literal(literal) => {
                let constant = self.compiled.unit.text(*literal).and_then(canonical_double);
                return self.node(&constant.map_or(Node::Empty, Node::Double), want);
            }
            Node::Get(place) => {
                let variable = self.variable(place.variable);
                quote!(#variable?)
            }
            Node::Set(place, new) => return self.assign(place.variable, value(new), want),
            Node::Change(_, place, amount) => {
                let (variable, amount) = (self.variable(place.variable), value(&amount[0]));
                let sum = quote!({ let amount = #amount; #variable?.incr(amount)? });
                return self.assign(place.variable, sum, want);
            }
            Node::Block(block) => return self.statements(&block.statements, want),
            Node::If(branches, last) => {
                let tests = branches.iter().map(|(test, _)| value(test));
                let bodies = branches.iter().map(|(_, body)| self.node(body, want));
                let last = self.node(last, want);
                let ladder = quote!(#(if (#tests).is_true() { #bodies } else)* { #last });
                return if want == Want::Value { quote!((#ladder)) } else { ladder };
            }
            Node::Loop(it) => {
                let start = self.node(&it.start, Want::Nothing);
                let (turns, result) =
                    (self.repeat(it, quote!()), want.keep(quote!(Number::none()?)));
                return quote!({ #start #turns #result });
            }
            Node::Return(result) => {
                let result = self.node(result, self.shape.map_or(Want::Value, |shape| shape.gives));
                quote!(({ return Some({ #result }); Number::Int(0) }))
            }
            Node::Break | Node::Continue => {
                let label = self.label(if let Node::Break = node { "exit" } else { "turn" });
                quote!(({ break #label; Number::Int(0) }))
            }
            Node::Unary(op, operand) => {
                let (op, operand) = (variant(op), value(operand));
                quote!((#operand).unary(UnaryOp::#op)?)
            }
            Node::Chain(first, rest) => {
                let (first, ops) = (value(first), rest.iter().map(|(op, _)| variant(op)));
                let operands = rest.iter().map(|(_, operand)| value(operand));
                quote!((#first) #(.binary(BinaryOp::#ops, #operands)?)*)
            }
            Node::And(operands) => {
                let operands = operands.iter().map(value);
                quote!(Number::from(#((#operands).is_true())&&*))
            }
            Node::Or(operands) => {
                let operands = operands.iter().map(value);
                quote!(Number::from(#((#operands).is_true())||*))
            }
            Node::Normalise(operand) => return self.node(operand, want),
            Node::Function(function, args) => {
                let (name, args) =
                    (&self.compiled.unit.builtins[*function], args.iter().map(value));
                quote!(Number::apply(const { math_function(#name) }, [#(#args),*])?)
            }
            Node::Call(_, words)
                if let Some(callee) = self.closed.callee(self.compiled.unit, words) =>
            {
                self.call(callee, &words[1..])
            }
            _ => quote!(Number::none()?),
        };
        if want == Want::Value { number } else { quote!(#number;) }
    }

    fn statements(&self, statements: &[Statement], want: Want) -> TokenStream {
        let want = |at: usize| if at + 1 == statements.len() { want } else { Want::Nothing };
        let statements =
            statements.iter().enumerate().map(|(at, it)| self.node(&it.node, want(at)));
        quote!({ #(#statements)* })
    }

    /// A place of type `Option<Number>`.
    fn variable(&self, local: Local) -> TokenStream {
        let variable = self.compiled.variable(local);
        let is_link = self.shape.is_some_and(|shape| shape.is_link(local));
        if is_link { quote!((*#variable)) } else { quote!(#variable) }
    }

    fn assign(&self, local: Local, value: TokenStream, want: Want) -> TokenStream {
        let variable = self.variable(local);
        match want {
            Want::Value => quote!(({ #variable = Some(#value); #variable? })),
            Want::Nothing => quote!(#variable = Some(#value);),
        }
    }

    /// The numbers are worked out first, as they may use the variables that are passed by name.
    fn call(&self, callee: &Shape, words: &[Argument]) -> TokenStream {
        let (mut numbers, mut args) = (TokenStream::new(), Vec::new());
        for (at, (word, link)) in words.iter().zip(&callee.links).enumerate() {
            if let Some(local) = link.and_then(|_| named_variable(self.compiled.unit, &word.node)) {
                let variable = self.variable(local);
                args.push(quote!(&mut #variable));
            } else {
                let (name, value) = (format_ident!("a{at}"), self.node(&word.node, Want::Value));
                numbers.extend(quote!(let #name = #value;));
                args.push(quote!(#name));
            }
        }
        // A proc that calls no other soon returns, unless it has a loop, and that ticks.
        let pace = (callee.compiled.unit.calls > 0).then(|| match self.shape {
            Some(_) => quote!(limits.pace(&mut has_called)?;),
            None => quote!(limits.tick()?;),
        });
        let callee = closed_name(callee.compiled);
        quote!(({ #numbers #pace #callee(limits, #(#args),*)? }))
    }

    /// A label of the innermost loop.
    fn label(&self, stem: &str) -> Lifetime {
        label(&format!("{stem}{}", self.loops))
    }

    /// A loop from its condition on, with `first` at the start of each turn.
    fn repeat(&self, it: &Loop, first: TokenStream) -> TokenStream {
        let inner = Translator { loops: self.loops + 1, ..*self };
        let (exit, turn) = (inner.label("exit"), inner.label("turn"));
        let condition = inner.node(&it.condition, Want::Value);
        let (body, next) =
            (inner.node(&it.body, Want::Nothing), inner.node(&it.next, Want::Nothing));
        let once = quote! {
            #first
            if !(#condition).is_true() { break #exit; }
            #turn: { #body }
            #next
        };
        let has_loop = |node: &Node| node.any(&|node| matches!(node, Node::Loop(_)));
        if [&it.condition, &it.body, &it.next].into_iter().any(has_loop) {
            return quote!(#exit: loop { #once #first limits.tick()?; });
        }
        // A turn can be as short as a tick. The optimiser unrolls such a one.
        quote!(#exit: loop { for _ in 0..8 { #once } #first limits.tick()?; })
    }
}
