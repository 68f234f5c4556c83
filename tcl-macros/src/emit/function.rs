//! A unit's function, and the blocks and words that it is made of.
//!
//! Each operation becomes one statement, in the order in which Tcl evaluates it, and its result is
//! a temporary. An exception leaves the nearest block labelled `'raise`, together with the number of
//! its command, so the stack trace costs nothing until there is an error.

use proc_macro2::{Ident, Literal as Token, TokenStream};
use quote::{ToTokens, format_ident, quote};
use tcl_syntax::lower::{Block, Node, Statement};

use super::closed::Procedures;
use super::{Compiled, DEPTH_LIMIT, double, number, variant};

/// Whether a node's value is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Want {
    Value,
    Nothing,
}

/// A function in the making.
pub(super) struct Function<'f> {
    pub(super) compiled: &'f Compiled<'f>,
    pub(super) closed: &'f Procedures<'f>,
    /// The statements of the innermost Rust block so far.
    statements: TokenStream,
    /// Other functions that this one needs.
    pub(super) items: TokenStream,
    temporaries: usize,
    /// The site of the command being translated.
    pub(super) site: TokenStream,
    /// Whether this is the general form of something that has a closed form too.
    pub(super) is_fallback: bool,
}

/// The function of a unit, and its closed forms.
pub(super) fn emit(compiled: &Compiled, closed: &Procedures) -> TokenStream {
    let (name, unit) = (compiled.function(), compiled.unit);
    if unit.depth > DEPTH_LIMIT {
        return quote!(fn #name(run: &Run) -> Outcome { run.evaluate() });
    }
    let items = closed.procedure(compiled);
    let (statements, site, is_fallback) = (TokenStream::new(), quote!(NO_SITE), !items.is_empty());
    let mut function =
        Function { compiled, closed, statements, items, temporaries: 0, site, is_fallback };
    let body = function.scope(|this| {
        let result = this.value(&unit.body);
        quote!(return Ok(#result);)
    });
    let (variables, numbers) = (&compiled.variables, (0..unit.own_variables).map(number));
    let locals = (!variables.is_empty()).then(|| quote!(let (#(#variables,)*) = (#(Local(#numbers),)*);));
    let items = function.items;
    quote! {
        fn #name(run: &Run) -> Outcome {
            #locals
            let raised: Raised = 'raise: #body;
            Err(run.log(raised))
        }
        #items
    }
}

impl Function<'_> {
    /// A Rust block of whatever `build` adds, ending in what it returns.
    pub(super) fn scope(&mut self, build: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let outer = std::mem::take(&mut self.statements);
        let tail = build(self);
        let inner = std::mem::replace(&mut self.statements, outer);
        quote!({ #inner #tail })
    }

    pub(super) fn push(&mut self, statement: TokenStream) {
        self.statements.extend(statement);
    }

    pub(super) fn temporary(&mut self) -> Ident {
        self.temporaries += 1;
        format_ident!("t{}", self.temporaries)
    }

    /// Evaluates an expression now, and gives its name.
    pub(super) fn bind(&mut self, expression: TokenStream) -> TokenStream {
        let temporary = self.temporary();
        self.push(quote!(let #temporary = #expression;));
        temporary.into_token_stream()
    }

    /// Evaluates an expression now, and gives its name if its value is wanted.
    pub(super) fn finish(&mut self, expression: TokenStream, want: Want) -> TokenStream {
        if want == Want::Value {
            return self.bind(expression);
        }
        self.push(quote!(#expression;));
        TokenStream::new()
    }

    /// Unwraps an `Outcome`, or raises its exception from the current command.
    pub(super) fn attempt(&self, outcome: TokenStream) -> TokenStream {
        let site = &self.site;
        quote!(rt::attempt!(#outcome, 'raise #site))
    }

    /// Performs an operation that may fail.
    pub(super) fn perform(&mut self, outcome: TokenStream, want: Want) -> TokenStream {
        self.finish(self.attempt(outcome), want)
    }

    pub(super) fn value(&mut self, node: &Node) -> TokenStream {
        self.node(node, Want::Value)
    }

    /// A Rust block that evaluates a node.
    pub(super) fn scoped(&mut self, node: &Node, want: Want) -> TokenStream {
        self.scope(|this| this.node(node, want))
    }

    /// Adds the statements that evaluate a node. If its value is wanted, gives an expression for
    /// it that has no effects and may be used once.
    pub(super) fn node(&mut self, node: &Node, want: Want) -> TokenStream {
        let outcome = match node {
            Node::Empty => return want.keep(quote!(empty())),
            Node::Int(int) => {
                let int = Token::i64_unsuffixed(*int);
                return want.keep(quote!(int(#int)));
            }
            Node::Double(value) => {
                let value = double(*value);
                return want.keep(quote!(double(#value)));
            }
            Node::Literal(literal) => {
                let literal = number(*literal);
                return want.keep(quote!(run.literal(#literal)));
            }
            Node::Block(block) => return self.block(block, want),
            Node::Invalid(message, code) => {
                let (message, code) = (number(*message), number(*code));
                quote!(run.invalid(#message, #code))
            }
            Node::Concat(parts) => {
                let parts = self.values(parts);
                quote!(concat(#parts))
            }

            Node::Get(place) => match self.place(place) {
                (array, Some(key)) => quote!(run.get_element(#array, #key)),
                (variable, None) => quote!(run.get(#variable)),
            },
            Node::Set(place, value) => match (self.place(place), self.value(value), want) {
                ((array, Some(key)), value, _) => quote!(run.set_element(#array, #key, #value)),
                ((variable, None), value, Want::Value) => quote!(run.set(#variable, #value)),
                ((variable, None), value, Want::Nothing) => quote!(run.store(#variable, #value)),
            },
            Node::Change(how, place, args) => self.change(*how, place, args),
            Node::Assign(list, locals) => {
                let (list, locals) = (self.value(list), self.locals(locals));
                quote!(run.assign(#list, #locals))
            }
            Node::Link(kind, links) => return self.link(*kind, links, want),

            Node::If(branches, otherwise) => return self.branch(branches, otherwise, want),
            Node::Loop(it) => return self.repeat(it, want),
            Node::Each(it) => return self.each(it, want),
            Node::Switch(it) => return self.switch(it, want),
            Node::Catch(body, receivers) => return self.catch(body, *receivers, want),
            Node::Try(it) => self.try_command(it),
            Node::Return(result) => {
                let result = self.value(result);
                return self.jump(quote!(return Ok(#result);), want);
            }
            Node::Break => return self.jump(quote!(break 'exit;), want),
            Node::Continue => return self.jump(quote!(break 'turn;), want),

            Node::Exists(_) | Node::And(_) | Node::Or(_) => {
                let holds = self.truth(node);
                return want.keep(quote!(boolean(#holds)));
            }
            Node::Unary(op, operand) => {
                let (op, operand) = (variant(op), self.value(operand));
                quote!(unary(UnaryOp::#op, #operand))
            }
            Node::Chain(first, rest) => return want.keep(self.chain(first, rest)),
            Node::Normalise(operand) => {
                let operand = self.value(operand);
                quote!(normalise(#operand))
            }
            Node::Function(function, args) => {
                let (function, args) = (number(*function), self.values(args));
                quote!(run.function(#function, #args))
            }

            Node::Builtin { builtin, args, .. } => self.builtin(*builtin, args),
            Node::Call(call, words) => self.call(*call, words),
        };
        self.perform(outcome, want)
    }

    fn block(&mut self, block: &Block, want: Want) -> TokenStream {
        let end = number(block.end);
        let resume = |site: TokenStream| {
            let rest = quote!(rt::attempt!(run.resume(#site, #end), 'raise #site));
            if want == Want::Value { rest } else { quote!(#rest;) }
        };
        let Some((last, others)) = block.statements.split_last() else { return want.keep(quote!(empty())) };
        if others.is_empty() && last.guarded {
            let slow = resume(number(last.site).into_token_stream());
            let inline = self.scope(|this| this.statement(last, want));
            return self.finish(quote!(if run.is_stale() { #slow } else #inline), want);
        }
        let statements = |this: &mut Self| {
            for statement in others {
                this.guard(statement);
                let scope = this.scope(|this| this.statement(statement, Want::Nothing));
                this.push(scope);
            }
            this.guard(last);
            this.statement(last, want)
        };
        if !block.statements.iter().any(|statement| statement.guarded) {
            return statements(self);
        }
        let inline = self.scope(|this| {
            let result = statements(this);
            quote!(break 'done #result;)
        });
        let slow = resume(quote!(site));
        self.finish(quote!('done: { let site = 'stale: #inline; #slow }), want)
    }

    fn guard(&mut self, statement: &Statement) {
        if statement.guarded {
            let site = number(statement.site);
            self.push(quote!(if run.is_stale() { break 'stale #site; }));
        }
    }

    fn statement(&mut self, statement: &Statement, want: Want) -> TokenStream {
        let outer = std::mem::replace(&mut self.site, number(statement.site).into_token_stream());
        let result = self.node(&statement.node, want);
        self.site = outer;
        result
    }

    fn jump(&mut self, jump: TokenStream, want: Want) -> TokenStream {
        self.push(jump);
        want.keep(quote!(empty()))
    }

    pub(super) fn values(&mut self, nodes: &[Node]) -> TokenStream {
        let values: Vec<_> = nodes.iter().map(|node| self.value(node)).collect();
        quote!(&[#(#values),*])
    }

}

impl Want {
    /// The expression, if a value is wanted.
    pub(super) fn keep(self, value: TokenStream) -> TokenStream {
        if self == Want::Value { value } else { TokenStream::new() }
    }
}
