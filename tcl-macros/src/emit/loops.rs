//! Loops as Rust's own: `break` leaves a loop labelled `'exit`, and `continue` a block `'turn`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use tcl_syntax::lower::{Each, EachKind, Local, Loop, Node};

use super::function::{Function, Targets, Want};
use super::number;

impl Function<'_> {
    pub(super) fn repeat(&mut self, it: &Loop, want: Want) -> TokenStream {
        let start = self.scoped(&it.start, Want::Nothing);
        self.push(start);
        let exit = self.label("exit");
        let was_fallback = self.is_fallback;
        let body =
            self.within(Targets { exit: Some(exit.clone()), ..self.targets.clone() }, |this| {
                let shortcut = this.closed_loop(it);
                this.is_fallback |= shortcut.is_some();
                let condition = this.scope(|this| {
                    let holds = this.truth(&it.condition);
                    quote!(if !#holds { break #exit; })
                });
                let turn = this
                    .scope(|this| this.turn(&it.body, |this| this.node(&it.body, Want::Nothing)));
                let next = this.jumps(&it.next, false, |this| this.node(&it.next, Want::Nothing));
                quote!(#shortcut #condition #turn #next)
            });
        self.is_fallback = was_fallback;
        self.push(quote!(#exit: loop { #body }));
        want.keep(quote!(empty()))
    }

    /// Runs as many turns as it can in the loop's closed form, if it has one.
    fn closed_loop(&mut self, it: &Loop) -> Option<TokenStream> {
        let suffix = self.temporary();
        let name = format_ident!("{}_{suffix}", self.name);
        let closed = (!self.is_fallback).then(|| self.closed.turns(self.compiled, it, &name))??;
        self.items.extend(closed);
        let (patience, exit) = (self.bind(quote!(Patience::default())), &self.targets.exit);
        Some(quote! {
            match run.closed_loop(&#patience, #name) {
                Turns::Finished => break #exit,
                Turns::Returned(result) => return Ok(result),
                Turns::Declined => {}
            }
        })
    }

    /// Adds one step of the budget, and gives one run of a loop's body.
    fn turn(&mut self, body: &Node, build: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        self.perform(quote!(run.tick()), Want::Nothing);
        self.jumps(body, true, build)
    }

    /// A block in which `break`, and `continue` if it may, land even when they come as exceptions.
    fn jumps(
        &mut self,
        body: &Node,
        may_continue: bool,
        build: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let turn = self.label("turn");
        self.within(Targets { turn: Some(turn.clone()), ..self.targets.clone() }, |this| {
            if !may_raise_a_jump(body) {
                let body = this.scope(build);
                return quote!(#turn: #body);
            }
            let trap = this.trap(|this| {
                let body = this.scope(build);
                quote!(#body break #turn;)
            });
            let Targets { raise, exit, .. } = &this.targets;
            let continues = may_continue.then(|| quote!(if run.continues() { break #turn; }));
            quote! {
                #turn: {
                    let site = #trap;
                    if run.breaks() { break #exit; }
                    #continues
                    break #raise site;
                }
            }
        })
    }

    pub(super) fn each(&mut self, it: &Each, want: Want) -> TokenStream {
        let maps = it.kind == EachKind::DictMap;
        let collects = maps || it.kind == EachKind::Lmap && want == Want::Value;
        let (results, exit) = (self.temporary(), self.label("exit"));
        let whole = self.scope(|this| {
            let mut lists = Vec::new();
            for (_, list) in &it.lists {
                let list = this.value(list);
                lists.push(this.bind(list));
            }
            let (header, assignments) = match it.kind.is_over_entries() {
                true => this.over_entries(&it.lists[0].0, &lists[0]),
                false => this.over_items(it, &lists),
            };
            let run_body = |this: &mut Self| {
                if !collects {
                    return this.node(&it.body, Want::Nothing);
                }
                let result = this.value(&it.body);
                let collect = match maps.then(|| this.variable(it.lists[0].0[0])) {
                    Some(key) => quote!(run.collect_entry(&mut #results, #key, #result)),
                    None => quote!(run.collect(&mut #results, #result)),
                };
                this.perform(collect, Want::Nothing)
            };
            let body =
                this.within(Targets { exit: Some(exit.clone()), ..this.targets.clone() }, |this| {
                    this.scope(|this| {
                        for assignment in assignments {
                            this.perform(assignment, Want::Nothing);
                        }
                        this.turn(&it.body, run_body)
                    })
                });
            quote!(#exit: for #header #body)
        });
        if !collects {
            self.push(whole);
            return want.keep(quote!(empty()));
        }
        let results = quote!({ let mut #results = Vec::new(); #whole #results });
        if !maps {
            return self.bind(quote!(list(#results)));
        }
        let results = self.bind(results);
        self.perform(quote!(run.mapped(#results)), want)
    }

    /// The header of a loop over a dictionary, and the steps that set its variables.
    fn over_entries(
        &mut self,
        locals: &[Local],
        dict: &TokenStream,
    ) -> (TokenStream, Vec<TokenStream>) {
        let entries = self.perform(quote!(run.entries(&#dict)), Want::Value);
        let stores = locals.iter().zip([quote!(key), quote!(value)]).map(|(local, part)| {
            let variable = self.variable(*local);
            quote!(run.store(#variable, #part))
        });
        (quote!((key, value) in #entries), stores.collect())
    }

    /// The header of the loop of `foreach` or `lmap`, and the steps that set its variables.
    fn over_items(&mut self, it: &Each, lists: &[TokenStream]) -> (TokenStream, Vec<TokenStream>) {
        let items = |list: &TokenStream| self.perform(quote!(run.items(&#list)), Want::Value);
        let items: Vec<_> = lists.iter().map(items).collect();
        if let ([items], [local]) = (items.as_slice(), it.lists[0].0.as_slice()) {
            let variable = self.variable(*local);
            return (quote!(item in #items), vec![quote!(run.store(#variable, item.clone()))]);
        }
        let (mut turns, mut assignments) = (quote!(0usize), Vec::new());
        for ((locals, _), items) in it.lists.iter().zip(items) {
            let width = number(locals.len());
            turns.extend(quote!(.max(#items.len().div_ceil(#width))));
            for (at, local) in locals.iter().enumerate() {
                let (variable, at) = (self.variable(*local), number(at));
                assignments.push(quote!(run.assign(#variable, #items, turn * #width + #at)));
            }
        }
        (quote!(turn in 0..#turns), assignments)
    }
}

/// Whether `break` or `continue` can come out of a node as an exception.
fn may_raise_a_jump(node: &Node) -> bool {
    node.any(&|node| match node {
        Node::Block(block) => block.statements.iter().any(|statement| statement.guarded),
        _ => matches!(
            node,
            Node::Call(..)
                | Node::Builtin { .. }
                | Node::Function(..)
                | Node::Try(_)
                | Node::Open(_)
        ),
    })
}
