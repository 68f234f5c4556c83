//! Branches, loops and handlers as Rust's own.
//!
//! A loop is labelled `'exit` and its body `'turn`, so `break` and `continue` leave those. Labels
//! hide outer ones of the same name, which makes each jump go to the nearest.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use tcl_syntax::lower::{Each, EachKind, Local, Loop, Matching, Node, Receivers, Switch, Try};

use super::function::{Function, Want};
use super::{number, variant};

impl Function<'_> {
    pub(super) fn branch(&mut self, branches: &[(Node, Node)], last: &Node, want: Want) -> TokenStream {
        if let [(condition, body)] = branches {
            let holds = self.truth(condition);
            let (body, last) = (self.scoped(body, want), self.scoped(last, want));
            return self.finish(quote!(if #holds #body else #last), want);
        }
        // A ladder of `else` would nest as deeply as it is long.
        let ladder = self.scope(|this| {
            for (condition, body) in branches {
                let rung = this.scope(|this| {
                    let (holds, body) = (this.truth(condition), this.scoped(body, want));
                    quote!(if #holds { break 'chosen (#body); })
                });
                this.push(rung);
            }
            this.node(last, want)
        });
        self.finish(quote!('chosen: #ladder), want)
    }

    pub(super) fn repeat(&mut self, it: &Loop, want: Want) -> TokenStream {
        let start = self.scoped(&it.start, Want::Nothing);
        self.push(start);
        let shortcut = self.closed_loop(it);
        let was_fallback = self.is_fallback;
        self.is_fallback |= shortcut.is_some();
        let condition = self.scope(|this| {
            let holds = this.truth(&it.condition);
            quote!(if !#holds { break 'exit; })
        });
        let turn = self.turn(&it.body, |this| this.node(&it.body, Want::Nothing));
        let mut next = self.scoped(&it.next, Want::Nothing);
        if may_raise_a_jump(&it.next) {
            next = quote! {
                'next: {
                    let raised: Raised = 'raise: { #next break 'next; };
                    if is_break(&raised) { break 'exit; }
                    break 'raise raised;
                }
            };
        }
        self.is_fallback = was_fallback;
        self.push(quote!('exit: loop { #shortcut #condition #turn #next }));
        want.keep(quote!(empty()))
    }

    /// Runs as many turns as it can in the loop's closed form, if it has one.
    fn closed_loop(&mut self, it: &Loop) -> Option<TokenStream> {
        let name = quote::format_ident!("{}_{}", self.compiled.function(), self.temporary());
        let closed = (!self.is_fallback).then(|| self.closed.turns(self.compiled, it, &name))??;
        self.items.extend(closed);
        let patience = self.bind(quote!(Patience::default()));
        Some(quote! {
            match run.closed_loop(&#patience, #name) {
                Turns::Finished => break 'exit,
                Turns::Returned(result) => return Ok(result),
                Turns::Declined => {}
            }
        })
    }

    /// One step of the budget and one run of a loop's body.
    fn turn(&mut self, body: &Node, build: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let (tick, scope) = (self.attempt(quote!(run.tick())), self.scope(build));
        if !may_raise_a_jump(body) {
            return quote!(#tick; 'turn: #scope);
        }
        quote! {
            #tick;
            'turn: {
                let raised: Raised = 'raise: { #scope break 'turn; };
                match ends_loop(raised) {
                    Ok(true) => break 'exit,
                    Ok(false) => {}
                    Err(raised) => break 'raise raised,
                }
            }
        }
    }

    pub(super) fn each(&mut self, it: &Each, want: Want) -> TokenStream {
        let collects = it.kind == EachKind::Lmap && want == Want::Value;
        let results = self.temporary();
        let whole = self.scope(|this| {
            let mut lists = Vec::new();
            for (_, list) in &it.lists {
                let list = this.value(list);
                lists.push(this.bind(list));
            }
            let (header, assign) = match it.kind {
                EachKind::DictFor => this.over_entries(&it.lists[0].0, &lists[0]),
                _ => this.over_items(it, &lists),
            };
            let turn = this.turn(&it.body, |this| {
                if !collects {
                    return this.node(&it.body, Want::Nothing);
                }
                let result = this.value(&it.body);
                this.perform(quote!(collect(&mut #results, #result)), Want::Nothing)
            });
            quote!('exit: for #header { #assign #turn })
        });
        if !collects {
            self.push(whole);
            return want.keep(quote!(empty()));
        }
        self.bind(quote!({ let mut #results = Vec::new(); #whole list(#results) }))
    }

    /// The header of the loop of `dict for`, and what sets its variables.
    fn over_entries(&mut self, locals: &[Local], dict: &TokenStream) -> (TokenStream, TokenStream) {
        let entries = self.perform(quote!(entries(&#dict)), Want::Value);
        let stores = locals.iter().zip([quote!(key), quote!(value)]).map(|(local, part)| {
            let variable = self.compiled.variable(*local);
            self.attempt(quote!(run.store(#variable, #part)))
        });
        (quote!((key, value) in #entries), quote!(#(#stores;)*))
    }

    /// The header of the loop of `foreach` or `lmap`, and what sets its variables.
    fn over_items(&mut self, it: &Each, lists: &[TokenStream]) -> (TokenStream, TokenStream) {
        let items: Vec<_> = lists.iter().map(|it| self.perform(quote!(items(&#it)), Want::Value)).collect();
        if let ([items], [local]) = (items.as_slice(), it.lists[0].0.as_slice()) {
            let variable = self.compiled.variable(*local);
            let store = self.attempt(quote!(run.store(#variable, item.clone())));
            return (quote!(item in #items), quote!(#store;));
        }
        let (mut turns, mut assign) = (quote!(0usize), TokenStream::new());
        for ((locals, _), items) in it.lists.iter().zip(items) {
            let (width, locals) = (number(locals.len()), self.locals(locals));
            turns.extend(quote!(.max(#items.len().div_ceil(#width))));
            let store = self.attempt(quote!(run.assign_items(#locals, #items, turn * #width)));
            assign.extend(quote!(#store;));
        }
        (quote!(turn in 0..#turns), assign)
    }

    pub(super) fn switch(&mut self, it: &Switch, want: Want) -> TokenStream {
        let choice = self.scope(|this| {
            let subject = this.value(&it.subject);
            let subject = this.bind(subject);
            this.choose_arm(it, &subject)
        });
        let chosen = self.bind(choice);
        let numbers = (0..it.arms.len()).map(number);
        let bodies: Vec<_> = it.arms.iter().map(|(_, body)| self.scoped(body, want)).collect();
        let default = self.scoped(&it.default, want);
        self.finish(quote!(match #chosen { #(#numbers => #bodies)* _ => #default }), want)
    }

    /// An expression for the number of the first arm that matches.
    fn choose_arm(&mut self, it: &Switch, subject: &TokenStream) -> TokenStream {
        let (unit, none) = (self.compiled.unit, number(it.arms.len()));
        let arms = it.arms.iter().enumerate().map(|(arm, (patterns, _))| (number(arm), patterns));
        if it.matching == Matching::Exact {
            let arms = arms.map(|(arm, patterns)| {
                let patterns = patterns.iter().filter_map(|pattern| unit.text(*pattern));
                quote!(#(#patterns)|* => #arm,)
            });
            let arms: TokenStream = arms.collect();
            return self.bind(quote!(match &*text(&#subject) { #arms _ => #none }));
        }
        let how = variant(it.matching);
        let tests = arms.map(|(arm, patterns)| {
            let patterns = patterns.iter().copied().map(number);
            let test = self.attempt(quote!(run.matches(Matching::#how, &[#(#patterns),*], &#subject)));
            quote!(if #test { break 'arm #arm; })
        });
        quote!('arm: { #(#tests)* #none })
    }

    pub(super) fn catch(&mut self, body: &Node, receivers: Receivers, want: Want) -> TokenStream {
        let whole = self.scope(|this| {
            let caught = this.watch(|this| this.value(body));
            this.receive(&caught, receivers);
            want.keep(quote!(int(#caught.status().into())))
        });
        self.finish(whole, want)
    }

    /// An expression for the outcome of `try`.
    pub(super) fn try_command(&mut self, it: &Try) -> TokenStream {
        let (first, caught) = (self.watch(|this| this.value(&it.body)), self.temporary());
        self.push(quote!(let mut #caught = #first;));
        let mut ladder = TokenStream::new();
        for handler in &it.handlers {
            let (status, prefix) = (handler.status, optional(handler.prefix.map(number)));
            let handle = self.scope(|this| {
                let handled = this.watch(|this| {
                    this.receive(&caught.to_token_stream(), handler.receivers);
                    this.value(&handler.body)
                });
                quote!(#caught = #caught.handled(#handled); break 'handled;)
            });
            ladder.extend(quote!(if run.handles(&#caught, #status, #prefix) #handle));
        }
        self.push(quote!('handled: { #ladder }));
        if let Some(finally) = &it.finally {
            let finally = self.watch(|this| this.value(finally));
            self.push(quote!(#caught = #caught.finally(#finally);));
        }
        quote!(#caught.release())
    }

    /// Stops whatever the code that `build` adds ends with.
    fn watch(&mut self, build: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let body = self.scope(|this| {
            let result = build(this);
            quote!(break 'watched Ok(#result);)
        });
        let ended = self.bind(quote!('watched: { Err('raise: #body) }));
        self.perform(quote!(run.catch(#ended)), Want::Value)
    }

    fn receive(&mut self, caught: &TokenStream, Receivers { result, options }: Receivers) {
        if result.is_some() {
            let [result, options] =
                [result, options].map(|it| optional(it.map(|local| self.compiled.variable(local))));
            let receivers = quote!(Receivers { result: #result, options: #options });
            self.perform(quote!(run.receive(&#caught, #receivers)), Want::Nothing);
        }
    }
}

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

/// Whether `break` or `continue` can come out of a node as an exception.
fn may_raise_a_jump(node: &Node) -> bool {
    node.any(&|node| match node {
        Node::Block(block) => block.statements.iter().any(|statement| statement.guarded),
        _ => matches!(node, Node::Call(..) | Node::Builtin { .. } | Node::Function(..) | Node::Try(_)),
    })
}
