//! Closed code as Rust. A variable is an `Option<Number>`, and `?` gives up.

use proc_macro2::{Ident, Literal as Token, TokenStream};
use quote::{format_ident, quote};
use tcl_syntax::lower::{Kind, Local, Loop, Node, canonical_double};

use super::{Procedures, variables_of};
use crate::emit::function::Want;
use crate::emit::{Compiled, double, number, variant};

struct Translator<'t> {
    compiled: &'t Compiled<'t>,
    closed: &'t Procedures<'t>,
}

/// A proc as a function of numbers, and the entry by which the runtime calls it.
pub(super) fn procedure(compiled: &Compiled, closed: &Procedures) -> TokenStream {
    let count = if let Kind::Body(count) = compiled.unit.kind { count } else { 0 };
    let (parameters, others) = compiled.variables.split_at(count);
    let (name, entry) = (closed_name(compiled), format_ident!("{}_entry", compiled.function()));
    let body = Translator { compiled, closed }.node(&compiled.unit.body, Want::Value);
    quote! {
        fn #name(limits: Limits, #(#parameters: Number),*) -> Option<Number> {
            let limits = limits.enter()?;
            #(let mut #parameters = Some(#parameters);)*
            #(let mut #others: Option<Number> = None;)*
            Some(#body)
        }

        fn #entry(limits: Limits, args: &[Value]) -> Option<Number> {
            let [#(#parameters),*] = args else { return None };
            #name(limits, #(Number::of(#parameters)?),*)
        }
    }
}

/// A function that runs turns of a loop until it ends or one of them gives up. That turn is undone.
pub(super) fn turns(compiled: &Compiled, closed: &Procedures, it: &Loop, name: &Ident) -> TokenStream {
    let used = variables_of(it);
    let changed: Vec<Local> = used.iter().filter_map(|(it, changes)| changes.then_some(*it)).collect();
    let names = |locals: &[Local]| locals.iter().map(|it| compiled.variable(*it)).collect::<Vec<_>>();
    let numbered = |locals: &[Local]| {
        let numbers = locals.iter().map(|local| number(local.0));
        quote!([#(Local(#numbers)),*])
    };
    let used: Vec<Local> = used.into_keys().collect();
    let (used, load, changed, save) = (names(&used), numbered(&used), names(&changed), numbered(&changed));
    let turn = Translator { compiled, closed }.turn(it);
    quote! {
        fn #name(run: &Run, limits: Limits) -> Turns {
            let Some([#(mut #used),*]) = run.load(#load) else { return Turns::Declined };
            let (mut before, mut is_over) = ([#(#changed),*], false);
            let returned = (|| -> Option<Number> {
                'exit: loop {
                    before = [#(#changed),*];
                    #turn
                }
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
                quote!(Number::Double(#constant))
            }
            Node::Literal(literal) => {
                let constant = self.compiled.unit.text(*literal).and_then(canonical_double);
                return self.node(&constant.map_or(Node::Empty, Node::Double), want);
            }
            Node::Get(place) => {
                let variable = self.compiled.variable(place.variable);
                quote!(#variable?)
            }
            Node::Set(place, new) => return self.assign(place.variable, value(new), want),
            Node::Change(_, place, amount) => {
                let (variable, amount) = (self.compiled.variable(place.variable), value(&amount[0]));
                let sum = quote!({ let amount = #amount; #variable?.incr(amount)? });
                return self.assign(place.variable, sum, want);
            }
            Node::Block(block) => {
                let last = block.statements.len() - 1;
                let statements = block.statements.iter().enumerate();
                let statements = statements
                    .map(|(at, it)| self.node(&it.node, if at == last { want } else { Want::Nothing }));
                return quote!({ #(#statements)* });
            }
            Node::If(branches, last) => {
                let tests = branches.iter().map(|(test, _)| value(test));
                let bodies = branches.iter().map(|(_, body)| self.node(body, want));
                let last = self.node(last, want);
                let ladder = quote!(#(if (#tests).is_true() { #bodies } else)* { #last });
                return if want == Want::Value { quote!((#ladder)) } else { ladder };
            }
            Node::Loop(it) => {
                let (start, turn) = (self.node(&it.start, Want::Nothing), self.turn(it));
                let result = want.keep(quote!(Number::none()?));
                return quote!({ #start 'exit: loop { #turn } #result });
            }
            Node::Return(result) => {
                let result = value(result);
                quote!(({ return Some(#result); Number::Int(0) }))
            }
            Node::Break => quote!(({ break 'exit; Number::Int(0) })),
            Node::Continue => quote!(({ break 'turn; Number::Int(0) })),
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
                let (name, args) = (&self.compiled.unit.builtins[*function], args.iter().map(value));
                quote!(Number::apply(const { math_function(#name) }, [#(#args),*])?)
            }
            Node::Call(_, words) if let Some(callee) = self.closed.callee(self.compiled.unit, words) => {
                let (callee, args) = (closed_name(callee), words[1..].iter().map(|it| value(&it.node)));
                quote!(#callee(limits, #(#args),*)?)
            }
            _ => quote!(Number::none()?),
        };
        if want == Want::Value { number } else { quote!(#number;) }
    }

    fn assign(&self, local: Local, value: TokenStream, want: Want) -> TokenStream {
        let variable = self.compiled.variable(local);
        match want {
            Want::Value => quote!(({ #variable = Some(#value); #variable? })),
            Want::Nothing => quote!(#variable = Some(#value);),
        }
    }

    /// One turn of a loop, from its condition on.
    fn turn(&self, it: &Loop) -> TokenStream {
        let condition = self.node(&it.condition, Want::Value);
        let (body, next) = (self.node(&it.body, Want::Nothing), self.node(&it.next, Want::Nothing));
        quote! {
            limits.tick()?;
            if !(#condition).is_true() { break 'exit; }
            'turn: { #body }
            #next
        }
    }
}
