//! Work that is tried first on plain numbers.
//!
//! An attempt has no effects until it is sure to succeed. So where an operand or a result is not the
//! kind of number that it expects, or a variable is not a plain one, it is dropped and the general
//! code does the work. The quick way then has no tags to carry from one operator to the next.
//!
//! - `integer` and `real` write the steps of an expression.
//! - `turn` writes those of a whole turn of a loop.

mod integer;
mod real;
mod turn;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Lifetime;
use tcl_syntax::lower::{Node, Place};
pub(super) use turn::Course;
use turn::Turn;

use super::function::Function;
use super::operand::{Form, Operand};

/// A larger expression is tried in parts.
const MOST_NODES: usize = 120;

/// An attempt in the making.
struct Attempt<'a, 'f> {
    function: &'a mut Function<'f>,
    steps: TokenStream,
    /// The block that is left for the general code.
    general: Lifetime,
    /// Whether it does anything that the types alone do not settle.
    is_in_doubt: bool,
    /// Whether anything suggests integers rather than doubles.
    is_likely: bool,
    /// What it has changed so far, if it is a whole turn.
    turn: Option<Turn>,
}

impl Function<'_> {
    /// The value of a chain of operators, which `general` gives whatever the operands are.
    pub(super) fn attempting(
        &mut self,
        chain: &Node,
        general: impl FnOnce(&mut Self) -> Operand,
    ) -> Operand {
        let form = if chain.is_boolean() { Form::Boolean } else { Form::of(self.types.of(chain)) };
        let quick = |attempt: &mut Attempt| {
            if form == Form::Double || attempt.compares_reals(chain) {
                return attempt.real_result(chain);
            }
            let result =
                attempt.integer(chain).filter(|_| attempt.is_in_doubt && attempt.is_likely)?;
            Some(match form {
                Form::Boolean => quote!(#result != 0),
                Form::Int(..) => result,
                _ => quote!(int(#result)),
            })
        };
        // Elsewhere the time would not repay the code.
        match self.is_sealed() || self.targets.exit.is_some() {
            true => self.either(chain, form, quick, general),
            false => general(self),
        }
    }

    /// The same for `lindex` in sealed code, whose item is borrowed from a variable.
    pub(super) fn attempting_item(
        &mut self,
        lindex: &Node,
        general: impl FnOnce(&mut Self) -> Operand,
    ) -> Operand {
        let is_copied = |node: &Node| matches!(node, Node::Get(Place { variable, .. }) if self.staying.contains(variable));
        match self.is_sealed() && !lindex.any(&is_copied) {
            true => self.either(lindex, Form::Borrowed, |attempt| attempt.value(lindex), general),
            false => general(self),
        }
    }

    fn either(
        &mut self,
        node: &Node,
        form: Form,
        quick: impl FnOnce(&mut Attempt) -> Option<TokenStream>,
        general: impl FnOnce(&mut Self) -> Operand,
    ) -> Operand {
        if self.is_fallback || node.size() > MOST_NODES {
            return general(self);
        }
        let (done, mut attempt) = (self.label("done"), Attempt::new(self));
        let (Some(result), Attempt { steps, general: label, .. }) = (quick(&mut attempt), attempt)
        else {
            return general(self);
        };
        self.is_fallback = true;
        let general = self.scope(|this| match general(this) {
            operand if form == Form::Borrowed => operand.code,
            operand => operand.to(form),
        });
        self.is_fallback = false;
        form.holding(self.bind(quote! {
            #done: {
                #label: { #steps break #done #result; }
                ::core::hint::cold_path();
                #general
            }
        }))
    }
}

impl<'a, 'f> Attempt<'a, 'f> {
    fn new(function: &'a mut Function<'f>) -> Attempt<'a, 'f> {
        let (general, (steps, is_in_doubt, is_likely, turn)) =
            (function.label("general"), Default::default());
        Attempt { function, steps, general, is_in_doubt, is_likely, turn }
    }

    /// Adds a step that cannot fail, and names its result.
    fn bind(&mut self, expression: TokenStream) -> TokenStream {
        let name = self.function.temporary();
        self.steps.extend(quote!(let #name = #expression;));
        name.into_token_stream()
    }

    /// Adds a step that gives an `Option`, and names what is in that.
    fn step(&mut self, option: TokenStream) -> TokenStream {
        let (name, general) = (self.function.temporary(), &self.general);
        self.steps.extend(quote!(let Some(#name) = #option else { break #general };));
        name.into_token_stream()
    }

    /// A step that may well fail.
    fn doubtful(&mut self, option: TokenStream) -> Option<TokenStream> {
        self.is_in_doubt = true;
        Some(self.step(option))
    }

    fn fail_if(&mut self, condition: TokenStream) {
        let general = &self.general;
        self.steps.extend(quote!(if #condition { break #general; }));
    }

    /// What a substitution of one command gives, once the built-ins have been checked.
    fn command<'n>(&mut self, mut node: &'n Node) -> &'n Node {
        while let Node::Block(block) = node
            && let [only] = block.statements.as_slice()
        {
            if only.guarded && !self.function.is_sealed() {
                self.fail_if(self.function.is_stale());
            }
            node = &only.node;
        }
        node
    }
}
