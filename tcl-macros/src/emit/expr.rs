//! Conditions, operators and math functions.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use tcl_syntax::lower::{Effect, Node, Quick};
use tcl_syntax::tree::{BinaryOp, UnaryOp};

use super::function::Function;
use super::operand::{Form, Operand};
use super::statement::Want;
use super::types::Type;
use super::{number, variant};

/// rustc treats each `let` as a scope within the last, so a longer chain is cut into blocks.
const RUN: usize = 16;

impl Function<'_> {
    /// Adds the statements that evaluate a condition, and gives an expression of type `bool`.
    pub(super) fn truth(&mut self, node: &Node) -> TokenStream {
        self.enclosed(|this| Form::Boolean.holding(this.test(node))).code
    }

    fn test(&mut self, node: &Node) -> TokenStream {
        match node {
            Node::And(operands) => self.logic(operands, true),
            Node::Or(operands) => self.logic(operands, false),
            Node::Exists(place) => self.exists(place),
            // In a condition, tclsh tests the operand of `!` as it would any condition.
            Node::Unary(UnaryOp::Not, operand) if !matches!(**operand, Node::Unary(..)) => {
                let holds = self.truth(operand);
                quote!((!#holds))
            }
            _ => match self.node(node, Want::Value) {
                Operand { code, form: Form::Boolean } => code,
                Operand { code, form: Form::Int(..) } => quote!((#code != 0)),
                other => {
                    let value = other.owned();
                    self.result_of(quote!(run.truth(#value)))
                }
            },
        }
    }

    /// `&&` goes on while its operands are true, and `||` while they are false.
    fn logic(&mut self, operands: &[Node], goes_on: bool) -> TokenStream {
        let (holds, not) = (self.temporary(), (!goes_on).then(|| quote!(!)));
        let first = self.truth(&operands[0]);
        self.push(quote!(let mut #holds = #first;));
        for operand in &operands[1..] {
            let next = self.scope(|this| this.truth(operand));
            self.push(quote!(if #not #holds { #holds = #next; }));
        }
        holds.into_token_stream()
    }

    pub(super) fn chain(&mut self, first: &Node, rest: &[(BinaryOp, Node)]) -> Operand {
        // What the first operand borrows from lasts to the end of the chain.
        let mut left = match rest.iter().any(|(_, right)| right.has_effect(Effect::Changes)) {
            true => self.settled(first),
            false => self.node(first, Want::Value),
        };
        let apply = |this: &mut Self, left: Operand, (op, right): &(BinaryOp, Node)| {
            this.enclosed(|this| {
                let right = this.node(right, Want::Value);
                this.binary(*op, left, right)
            })
        };
        let mut runs = rest.chunks(RUN);
        for step in runs.next().into_iter().flatten() {
            left = apply(self, left, step);
        }
        if runs.len() == 0 {
            return left;
        }
        let (total, start) = (self.temporary(), left.owned());
        self.push(quote!(let mut #total = #start;));
        for run in runs {
            let left = Form::Owned.holding(quote!(#total));
            let sum =
                self.scope(|this| run.iter().fold(left, |left, it| apply(this, left, it)).owned());
            self.push(quote!(#total = #sum;));
        }
        Form::Owned.holding(quote!(#total))
    }

    fn binary(&mut self, op: BinaryOp, left: Operand, right: Operand) -> Operand {
        use BinaryOp::*;
        let form =
            if op.is_test() { Form::Boolean } else { Form::of(left.ty().binary(op, right.ty())) };
        let is_plain = match (op, left.ty(), right.ty()) {
            (Lt | Gt | Le | Ge | Eq | Ne, Type::Double, Type::Double) => true,
            (Lt | Gt | Le | Ge | Eq | Ne, Type::Int(..), Type::Int(..)) => true,
            (Add | Sub | Mul | BitAnd | BitOr | BitXor, Type::Int(..), Type::Int(..)) => {
                form != Form::Owned
            }
            _ => false,
        };
        if is_plain {
            let symbol: TokenStream = op.symbol().parse().unwrap_or_default();
            let (a, b) = (left.to(Form::of(left.ty())), right.to(Form::of(right.ty())));
            return form.holding(self.bind(quote!(#a #symbol #b)));
        }
        let (name, [a, b], [by_a, by_b]) = (
            variant(op),
            [&left, &right].map(Operand::numeric),
            [&left, &right].map(Operand::borrowed),
        );
        let step = match op {
            StrEq | StrNe => quote!(run.same(#by_a, #by_b)),
            In | NotIn => quote!(run.test(BinaryOp::#name, #by_a, #by_b)),
            _ if form == Form::Double => quote!(run.real(BinaryOp::#name, #a, #b)),
            _ => {
                // After an attempt, only two doubles are worth dealing with inline.
                let may_be_real = matches!(op, Add | Sub | Mul)
                    && (left.ty(), right.ty()) == (Type::Any, Type::Any);
                let suffix = if self.is_fallback && !may_be_real { "_others" } else { "" };
                let method = format_ident!(
                    "{}{suffix}",
                    name.to_string().replace("Bit", "bit_").to_lowercase()
                );
                quote!(run.#method(#a, #b))
            }
        };
        let result = self.result_of(step);
        form.holding(match form {
            Form::Int(..) => self.bind(quote!(known_int(#result))),
            _ if op == StrNe => quote!((!#result)),
            _ => result,
        })
    }

    pub(super) fn unary(&mut self, op: UnaryOp, operand: &Node) -> Operand {
        let operand = self.node(operand, Want::Value);
        let (form, op, value) = (Form::of(operand.ty().unary(op)), variant(op), operand.owned());
        let result =
            self.perform(quote!(run.unary(UnaryOp::#op, #value)), Form::Owned, Want::Value);
        form.holding(self.bind(result.to(form)))
    }

    pub(super) fn normalise(&mut self, operand: &Node, want: Want) -> Operand {
        let operand = self.node(operand, Want::Value);
        if operand.ty() != Type::Any {
            return operand;
        }
        let value = operand.owned();
        self.perform(quote!(run.normalise(#value)), Form::Owned, want)
    }

    /// The step that calls a math function.
    pub(super) fn math_function(&mut self, function: usize, args: &[Node]) -> TokenStream {
        let quick = Quick::named(&self.compiled.unit.builtins[function]);
        let (run, function) = (self.tables(), number(function));
        let (Some(quick), [arg]) = (quick, args) else {
            let args = self.values(args);
            return quote!(#run.function(#function, #args));
        };
        let (quick, arg) = (variant(quick), self.value(arg));
        let arg = self.bind(arg);
        quote! {(
            match #run.quick(Quick::#quick, #arg) {
                Ok(result) => Ok(result),
                Err(arg) => #run.function(#function, &[arg]),
            }
        )}
    }
}
