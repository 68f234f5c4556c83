//! The statements that a function is made of.
//!
//! Each operation becomes one statement, in the order in which Tcl evaluates it, and its result is
//! a temporary. One that fails leaves the nearest `'raise` block with the number of its command, so
//! the stack trace costs nothing until there is an error.
//!
//! A temporary that holds a list must be gone before anything changes that list, which would
//! otherwise be copied. So one that is only borrowed from is put in a block with what uses it.

use std::mem;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Lifetime;
use tcl_syntax::lower::{Effect, Node, Statement};

use super::function::Function;
use super::operand::{Form, Operand};
use super::{label, number};

/// Whether a node's value is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Want {
    Value,
    Nothing,
}

/// The innermost Rust block so far.
#[derive(Default)]
pub(super) struct Scope {
    statements: TokenStream,
    /// Whether it has a temporary that nothing will take.
    has_leftovers: bool,
}

/// The blocks that jumps leave.
#[derive(Clone)]
pub(super) struct Targets {
    pub(super) raise: Lifetime,
    /// The loop that `break` ends.
    pub(super) exit: Option<Lifetime>,
    /// The body that `continue` ends.
    pub(super) turn: Option<Lifetime>,
}

impl Function<'_> {
    /// A Rust block of whatever `build` adds, ending in what it returns.
    pub(super) fn scope(&mut self, build: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let outer = mem::take(&mut self.scope);
        let tail = build(self);
        let inner = mem::replace(&mut self.scope, outer).statements;
        quote!({ #inner #tail })
    }

    /// Adds what `build` does, and leaves no temporary behind but the one that it gives.
    pub(super) fn enclosed(&mut self, build: impl FnOnce(&mut Self) -> Operand) -> Operand {
        let outer = mem::take(&mut self.scope);
        let operand = build(self);
        let Scope { statements, has_leftovers } = mem::replace(&mut self.scope, outer);
        if !has_leftovers {
            self.push(statements);
            return operand;
        }
        let form = if operand.form == Form::Borrowed { Form::Owned } else { operand.form };
        let result = if form == operand.form { operand.code } else { operand.owned() };
        form.holding(self.bind(quote!({ #statements #result })))
    }

    /// A `&Value` that lasts to the end of the block.
    pub(super) fn keep(&mut self, operand: Operand) -> TokenStream {
        if matches!(operand.form, Form::Lasting | Form::Borrowed) {
            return operand.code;
        }
        self.scope.has_leftovers = true;
        let kept = self.bind(operand.owned());
        quote!(&#kept)
    }

    /// Runs `build` with other targets for its jumps.
    pub(super) fn within<T>(&mut self, targets: Targets, build: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.targets, targets);
        let built = build(self);
        self.targets = outer;
        built
    }

    /// A block that stops the exceptions of what `build` adds, and then gives their site. It must
    /// end by a jump otherwise.
    pub(super) fn trap(&mut self, build: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let raise = self.label("raise");
        let targets = Targets { raise: raise.clone(), ..self.targets.clone() };
        let body = self.within(targets, |this| this.scope(build));
        quote!(#raise: #body)
    }

    pub(super) fn push(&mut self, statement: TokenStream) {
        self.scope.statements.extend(statement);
    }

    pub(super) fn temporary(&mut self) -> Ident {
        self.names += 1;
        format_ident!("t{}", self.names)
    }

    /// A label that hides no other, which rustc would warn of.
    pub(super) fn label(&mut self, stem: &str) -> Lifetime {
        self.names += 1;
        label(&format!("{stem}{}", self.names))
    }

    /// Evaluates an expression now, and gives its name.
    pub(super) fn bind(&mut self, expression: TokenStream) -> TokenStream {
        let temporary = self.temporary();
        self.push(quote!(let #temporary = #expression;));
        temporary.into_token_stream()
    }

    /// Evaluates an expression of some form now, and keeps it if its value is wanted.
    pub(super) fn finish(&mut self, expression: TokenStream, form: Form, want: Want) -> Operand {
        if want == Want::Value {
            return form.holding(self.bind(expression));
        }
        self.push(quote!(#expression;));
        Operand::empty()
    }

    /// Performs a step, whose failure is the current command's.
    pub(super) fn perform(&mut self, step: TokenStream, form: Form, want: Want) -> Operand {
        let result = (want == Want::Value).then(|| self.temporary());
        let pattern = result.as_ref().map_or(quote!(_), ToTokens::to_token_stream);
        let (raise, site) = (&self.targets.raise, &self.site);
        self.push(quote!(let Ok(#pattern) = #step else { break #raise #site };));
        result.map_or_else(Operand::empty, |result| form.holding(result.into_token_stream()))
    }

    /// Performs a step, and gives the name of its result.
    pub(super) fn result_of(&mut self, step: TokenStream) -> TokenStream {
        self.perform(step, Form::Owned, Want::Value).code
    }

    /// Performs a step for its effect.
    pub(super) fn run(&mut self, step: TokenStream) {
        self.perform(step, Form::Owned, Want::Nothing);
    }

    /// Evaluates a node to something that no later change can touch.
    pub(super) fn settled(&mut self, node: &Node) -> Operand {
        match self.enclosed(|this| this.node(node, Want::Value)) {
            operand @ Operand { form: Form::Borrowed, .. } => {
                Form::Owned.holding(self.bind(operand.owned()))
            }
            operand => operand,
        }
    }

    /// Evaluates a node to a `Value`.
    pub(super) fn value(&mut self, node: &Node) -> TokenStream {
        self.settled(node).owned()
    }

    /// A slice of the values of these nodes.
    pub(super) fn values(&mut self, nodes: &[Node]) -> TokenStream {
        let values: Vec<_> = nodes.iter().map(|node| self.value(node)).collect();
        quote!(&[#(#values),*])
    }

    /// Evaluates the operands of something that changes no variable. Each may be borrowed, unless a
    /// later one can change what it is borrowed from.
    pub(super) fn operands<'n>(
        &mut self,
        nodes: impl IntoIterator<Item = &'n Node>,
    ) -> Vec<Operand> {
        let nodes: Vec<_> = nodes.into_iter().collect();
        let last_change = nodes.iter().rposition(|node| node.has_effect(Effect::Changes));
        let evaluate = |(at, node): (usize, &Node)| match last_change {
            Some(last) if at < last => self.settled(node),
            _ => self.node(node, Want::Value),
        };
        nodes.into_iter().enumerate().map(evaluate).collect()
    }

    /// A Rust block that evaluates a node to this form, or else for its effects.
    pub(super) fn scoped(&mut self, node: &Node, form: Form, want: Want) -> TokenStream {
        self.scope(|this| want.keep(this.node(node, want).to(form)))
    }

    /// Translates commands whose text runs up to `end`.
    pub(super) fn statements(&mut self, all: &[Statement], end: usize, want: Want) -> Operand {
        let Some((last, others)) = all.split_last() else { return Operand::empty() };
        let is_guarded = |it: &Statement| it.guarded;
        let has_guards = !self.is_sealed() && all.iter().any(is_guarded);
        let is_stale = self.is_stale();
        if others.is_empty() && has_guards {
            let slow = self.at(number(last.site), |this| this.scope(|this| this.resume(end, want)));
            let inline = self.scope(|this| want.keep(this.statement(last, want).owned()));
            return self.finish(quote!(if #is_stale #slow else #inline), Form::Owned, want);
        }
        let labels = has_guards.then(|| (self.label("done"), self.label("stale")));
        let guard = |this: &mut Self, statement: &Statement| {
            if let (true, Some((_, stale))) = (statement.guarded, &labels) {
                let site = number(statement.site);
                this.push(quote!(if #is_stale { break #stale #site; }));
            }
        };
        let statements = |this: &mut Self| {
            for statement in others {
                guard(this, statement);
                let scope = this.scope(|this| {
                    Want::Nothing.keep(this.statement(statement, Want::Nothing).code)
                });
                this.push(scope);
            }
            guard(this, last);
            this.statement(last, want)
        };
        let Some((done, stale)) = &labels else { return statements(self) };
        let whole = self.scope(|this| {
            let inline = this.scope(|this| {
                let result = want.keep(statements(this).owned());
                quote!(break #done #result;)
            });
            this.push(quote!(let site = #stale: #inline;));
            this.at(quote!(site), |this| this.resume(end, want))
        });
        self.finish(quote!(#done: #whole), Form::Owned, want)
    }

    /// Hands the text from the current command up to `end` to the evaluator.
    pub(super) fn resume(&mut self, end: usize, want: Want) -> TokenStream {
        let (site, end) = (&self.site, number(end));
        want.keep(self.perform(quote!(run.resume(#site, #end)), Form::Owned, want).code)
    }

    fn statement(&mut self, statement: &Statement, want: Want) -> Operand {
        self.at(number(statement.site), |this| {
            match !this.is_sealed() && this.sealed.seals(this.compiled, &statement.node) {
                true => this.sealed_loop(statement),
                false => this.node(&statement.node, want),
            }
        })
    }

    /// Runs `build` for the command at `site`.
    pub(super) fn at<T>(&mut self, site: impl ToTokens, build: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.site, site.into_token_stream());
        let result = build(self);
        self.site = outer;
        result
    }
}

impl Want {
    /// The expression, if a value is wanted.
    pub(super) fn keep(self, value: TokenStream) -> TokenStream {
        if self == Want::Value { value } else { TokenStream::new() }
    }
}
