//! A unit's function, and the statements that it is made of.
//!
//! Each operation becomes one statement, in the order in which Tcl evaluates it, and its result is
//! a temporary. One that fails leaves the nearest `'raise` block with the number of its command, so
//! the stack trace costs nothing until there is an error.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Lifetime;
use tcl_syntax::lower::{Block, Kind, Local, Node, Statement};

use super::closed::Procedures;
use super::{Compiled, DEPTH_LIMIT, SIZE_LIMIT, label, number};

/// A long script is cut into functions of about this many nodes.
const PART_SIZE: usize = 300;

/// Whether a node's value is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Want {
    Value,
    Nothing,
}

/// A function in the making.
pub(super) struct Function<'f> {
    pub(super) name: Ident,
    pub(super) compiled: &'f Compiled<'f>,
    pub(super) closed: &'f Procedures<'f>,
    /// The statements of the innermost Rust block so far.
    statements: TokenStream,
    /// Other functions that this one needs.
    pub(super) items: TokenStream,
    variables: BTreeSet<Local>,
    names: usize,
    /// The site of the command being translated.
    pub(super) site: TokenStream,
    pub(super) targets: Targets,
    /// Whether this is the general form of something that has a closed form too.
    pub(super) is_fallback: bool,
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

/// The function of a unit, and its closed forms.
pub(super) fn emit(compiled: &Compiled, closed: &Procedures) -> TokenStream {
    let (name, unit) = (compiled.function(), compiled.unit);
    let size = unit.body.size();
    match &unit.body {
        Node::Block(block)
            if unit.kind == Kind::Script && size > PART_SIZE && unit.depth <= DEPTH_LIMIT =>
        {
            in_parts(compiled, closed, block)
        }
        _ if unit.depth > DEPTH_LIMIT || size > SIZE_LIMIT => {
            quote!(fn #name(run: &Run) -> Step { run.evaluate() })
        }
        body => {
            let mut function = Function::new(name, compiled, closed);
            function.items = closed.procedure(compiled);
            // A method's variables may be its object's, and then its general form is the usual one.
            function.is_fallback = closed.has_entry(compiled) && compiled.name.is_some();
            function.write(|this| this.value(body))
        }
    }
}

/// A script as a function that calls one part after another. rustc's work on one function grows
/// faster than its length.
fn in_parts(compiled: &Compiled, closed: &Procedures, block: &Block) -> TokenStream {
    let (mut rest, mut names, mut parts) = (block.statements.as_slice(), Vec::new(), Vec::new());
    while let Some(first) = rest.first() {
        let mut size = 0;
        let fits = |statement: &&Statement| {
            let is_first = size == 0;
            size += statement.node.size();
            is_first || size <= PART_SIZE
        };
        let part;
        (part, rest) = rest.split_at(rest.iter().take_while(fits).count());
        let end = rest.first().map_or(block.end, |next| compiled.unit.sites[next.site].span.start);
        let name = format_ident!("{}_part_{}", compiled.function(), names.len());
        parts.push(Function::new(name.clone(), compiled, closed).write(|this| {
            if first.node.size() <= SIZE_LIMIT {
                return this.statements(part, end, Want::Value);
            }
            this.site = number(first.site).into_token_stream();
            this.resume(end, Want::Value)
        }));
        names.push(name);
    }
    let (name, last) = (compiled.function(), names.pop());
    quote! {
        fn #name(run: &Run) -> Step { #(#names(run)?;)* #last(run) }
        #(#[inline(never)] #parts)*
    }
}

impl<'f> Function<'f> {
    fn new(name: Ident, compiled: &'f Compiled<'f>, closed: &'f Procedures<'f>) -> Function<'f> {
        Function {
            name,
            compiled,
            closed,
            statements: TokenStream::new(),
            items: TokenStream::new(),
            variables: BTreeSet::new(),
            names: 0,
            site: quote!(NO_SITE),
            targets: Targets { raise: label("raise"), exit: None, turn: None },
            is_fallback: false,
        }
    }

    /// The function that returns what `build` evaluates.
    fn write(mut self, build: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let body = self.scope(|this| {
            let result = build(this);
            quote!(return Ok(#result);)
        });
        let Function { name, compiled, items, variables, targets: Targets { raise, .. }, .. } =
            self;
        let (slots, borrow) = match compiled.unit.kind {
            Kind::Body(_) => (quote!(own_slots), Some(quote!(&))),
            _ => (quote!(lent_slots), None),
        };
        let count = variables.last().map(|last| number(last.0 + 1)).into_iter();
        let bindings = variables.iter().map(|local| {
            let (variable, at) = (compiled.variable(*local), number(local.0));
            quote!(let #variable = Bound(#borrow slots[#at], #at);)
        });
        quote! {
            fn #name(run: &Run) -> Step {
                #(let slots = run.#slots::<#count>();)*
                #(#bindings)*
                let site = #raise: #body;
                run.fail(site)
            }
            #items
        }
    }

    /// A Rust block of whatever `build` adds, ending in what it returns.
    pub(super) fn scope(&mut self, build: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let outer = std::mem::take(&mut self.statements);
        let tail = build(self);
        let inner = std::mem::replace(&mut self.statements, outer);
        quote!({ #inner #tail })
    }

    /// Runs `build` with other targets for its jumps.
    pub(super) fn within<T>(&mut self, targets: Targets, build: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.targets, targets);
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
        self.statements.extend(statement);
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

    pub(super) fn variable(&mut self, local: Local) -> Ident {
        self.variables.insert(local);
        self.compiled.variable(local).clone()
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

    /// Performs a step, whose failure is the current command's.
    pub(super) fn perform(&mut self, step: TokenStream, want: Want) -> TokenStream {
        let result = (want == Want::Value).then(|| self.temporary());
        let pattern = result.as_ref().map_or(quote!(_), ToTokens::to_token_stream);
        let (raise, site) = (&self.targets.raise, &self.site);
        self.push(quote!(let Ok(#pattern) = #step else { break #raise #site };));
        result.into_token_stream()
    }

    pub(super) fn value(&mut self, node: &Node) -> TokenStream {
        self.node(node, Want::Value)
    }

    /// A slice of the values of these nodes.
    pub(super) fn values(&mut self, nodes: &[Node]) -> TokenStream {
        let values: Vec<_> = nodes.iter().map(|node| self.value(node)).collect();
        quote!(&[#(#values),*])
    }

    /// A Rust block that evaluates a node.
    pub(super) fn scoped(&mut self, node: &Node, want: Want) -> TokenStream {
        self.scope(|this| this.node(node, want))
    }

    /// Translates commands whose text runs up to `end`.
    pub(super) fn statements(&mut self, all: &[Statement], end: usize, want: Want) -> TokenStream {
        let Some((last, others)) = all.split_last() else { return want.keep(quote!(empty())) };
        let guards = all.iter().filter(|statement| statement.guarded).count();
        if others.is_empty() && last.guarded {
            let slow = self.at(number(last.site), |this| this.scope(|this| this.resume(end, want)));
            let inline = self.scope(|this| this.statement(last, want));
            return self.finish(quote!(if run.is_stale() #slow else #inline), want);
        }
        let labels = (guards > 0).then(|| (self.label("done"), self.label("stale")));
        let guard = |this: &mut Self, statement: &Statement| {
            if let (true, Some((_, stale))) = (statement.guarded, &labels) {
                let site = number(statement.site);
                this.push(quote!(if run.is_stale() { break #stale #site; }));
            }
        };
        let statements = |this: &mut Self| {
            for statement in others {
                guard(this, statement);
                let scope = this.scope(|this| this.statement(statement, Want::Nothing));
                this.push(scope);
            }
            guard(this, last);
            this.statement(last, want)
        };
        let Some((done, stale)) = &labels else { return statements(self) };
        let whole = self.scope(|this| {
            let inline = this.scope(|this| {
                let result = statements(this);
                quote!(break #done #result;)
            });
            this.push(quote!(let site = #stale: #inline;));
            this.at(quote!(site), |this| this.resume(end, want))
        });
        self.finish(quote!(#done: #whole), want)
    }

    /// Hands the text from the current command up to `end` to the evaluator.
    fn resume(&mut self, end: usize, want: Want) -> TokenStream {
        let (site, end) = (&self.site, number(end));
        self.perform(quote!(run.resume(#site, #end)), want)
    }

    pub(super) fn statement(&mut self, statement: &Statement, want: Want) -> TokenStream {
        self.at(number(statement.site), |this| this.node(&statement.node, want))
    }

    /// Runs `build` for the command at `site`.
    pub(super) fn at(
        &mut self,
        site: impl ToTokens,
        build: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let outer = std::mem::replace(&mut self.site, site.into_token_stream());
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
