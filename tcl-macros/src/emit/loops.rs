//! Loops as Rust's own: `break` leaves a loop labelled `'exit`, and `continue` a block `'turn`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Lifetime;
use tcl_syntax::lower::{Each, EachKind, Local, Loop, Node, Place};

use super::attempt::Course;
use super::function::Function;
use super::operand::{Form, Operand};
use super::statement::{Targets, Want};
use super::{number, variant};

impl Function<'_> {
    pub(super) fn repeat(&mut self, it: &Loop) -> Operand {
        let start = self.scoped(&it.start, Form::Owned, Want::Nothing);
        self.push(start);
        let exit = self.label("exit");
        let body =
            self.within(Targets { exit: Some(exit.clone()), ..self.targets.clone() }, |this| {
                let condition = this.scope(|this| {
                    let holds = this.truth(&it.condition);
                    quote!(if !#holds { break #exit; })
                });
                let turn = this.scope(|this| {
                    this.turn(&it.body, |this| _ = this.node(&it.body, Want::Nothing))
                });
                let next =
                    this.jumps(&it.next, false, |this| _ = this.node(&it.next, Want::Nothing));
                quote!(#condition #turn #next)
            });
        let quick = self.quick_turns(&Course::While(it), &exit);
        self.push(quote!(#exit: loop { #quick #body }));
        Operand::empty()
    }

    /// Adds one step of the budget, and gives one run of a loop's body.
    fn turn(&mut self, body: &Node, build: impl FnOnce(&mut Self)) -> TokenStream {
        self.run(quote!(run.tick()));
        self.jumps(body, true, build)
    }

    /// A block in which `break`, and `continue` if it may, land even when they come as exceptions.
    fn jumps(
        &mut self,
        body: &Node,
        may_continue: bool,
        build: impl FnOnce(&mut Self),
    ) -> TokenStream {
        let turn = self.label("turn");
        let build = |this: &mut Self| {
            this.scope(|this| {
                build(this);
                TokenStream::new()
            })
        };
        self.within(Targets { turn: Some(turn.clone()), ..self.targets.clone() }, |this| {
            if !this.may_raise_a_jump(body) {
                let body = build(this);
                return quote!(#turn: #body);
            }
            let trap = this.trap(|this| {
                let body = build(this);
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

    /// Whether `break` or `continue` can come out of a node as an exception.
    fn may_raise_a_jump(&self, node: &Node) -> bool {
        node.any(&|node| match node {
            Node::Block(block) => !self.is_sealed() && block.statements.iter().any(|it| it.guarded),
            Node::Function(..) => !self.is_sealed(),
            Node::Builtin { builtin, sees_frames, .. } => {
                *sees_frames
                    || matches!(
                        &*self.compiled.unit.builtins[*builtin],
                        "break" | "continue" | "return"
                    )
            }
            _ => matches!(node, Node::Call(..) | Node::Try(_) | Node::Open(_)),
        })
    }

    pub(super) fn each(&mut self, it: &Each, want: Want) -> Operand {
        let maps = it.kind == EachKind::DictMap;
        let collects = maps || it.kind.collects() && want == Want::Value;
        let (results, exit) = (self.temporary(), self.label("exit"));
        let whole = self.scope(|this| {
            let mut lists = Vec::new();
            for (_, list) in &it.lists {
                let list = this.settled(list);
                lists.push(this.keep(list));
            }
            let (header, quick, items) = match it.kind.is_over_entries() {
                true => {
                    let entries = this.result_of(quote!(run.entries(#(#lists)*)));
                    (quote!(for (key, value) in #entries), None, vec![quote!(key), quote!(value)])
                }
                false => this.over_items(it, &lists, &exit),
            };
            let run_body = |this: &mut Self| {
                if !collects {
                    return drop(this.node(&it.body, Want::Nothing));
                }
                let result = this.value(&it.body);
                if maps {
                    let key =
                        this.value(&Node::Get(Place { variable: it.lists[0].0[0], key: None }));
                    this.run(quote!(run.collect(&mut #results, #key)));
                }
                this.run(quote!(run.collect(&mut #results, #result)));
            };
            let body =
                this.within(Targets { exit: Some(exit.clone()), ..this.targets.clone() }, |this| {
                    this.scope(|this| {
                        for (local, item) in
                            it.lists.iter().flat_map(|(locals, _)| locals).zip(items)
                        {
                            this.assign(it.kind, *local, item);
                        }
                        this.turn(&it.body, run_body)
                    })
                });
            match quick {
                Some(quick) => {
                    quote!(let mut turn = 0usize; #exit: #header { #quick #body; turn += 1; })
                }
                None => quote!(#exit: #header #body),
            }
        });
        if !collects {
            self.push(whole);
            return Operand::empty();
        }
        let results = self.bind(quote!({ let mut #results = Results::default(); #whole #results }));
        match maps {
            true => self.perform(quote!(run.mapped(#results)), Form::Owned, want),
            false => self.finish(quote!(#results.list()), Form::Owned, want),
        }
    }

    /// Sets one of a loop's variables.
    fn assign(&mut self, kind: EachKind, local: Local, item: TokenStream) {
        let mut step = self.store(local, item);
        if self.compiled.unit.blames_variables(kind) {
            let (kind, local) = (variant(kind), number(local.0));
            step.extend(quote!(.map_err(|_| run.blame_loop_variable(EachKind::#kind, #local))));
        }
        self.run(step);
    }

    /// The header of the loop of `foreach` or `lmap`, any quick turns that it starts with, and the item
    /// for each of its variables.
    fn over_items(
        &mut self,
        it: &Each,
        lists: &[TokenStream],
        exit: &Lifetime,
    ) -> (TokenStream, Option<TokenStream>, Vec<TokenStream>) {
        let lists: Vec<_> =
            lists.iter().map(|list| self.result_of(quote!(run.items(#list)))).collect();
        let (mut turns, mut values, mut items) = (quote!(0usize), Vec::new(), Vec::new());
        for ((locals, _), list) in it.lists.iter().zip(&lists) {
            let width = number(locals.len());
            turns.extend(quote!(.max(#list.len().div_ceil(#width))));
            for (at, local) in locals.iter().enumerate() {
                values.push(quote!(run.nth(#list, turn * #width + #at)));
                items.push((*local, quote!(#list.get(turn * #width + #at))));
            }
        }
        let course = Course::Over { turns: &turns, items, body: &it.body };
        match (it.kind == EachKind::Foreach).then(|| self.quick_turns(&course, exit)).flatten() {
            Some(quick) => {
                (quote!(loop), Some(quote!(#quick if turn >= #turns { break #exit; })), values)
            }
            None if values.len() == 1 => {
                (quote!(for item in #(#lists)*), None, vec![quote!(item.clone())])
            }
            None => (quote!(for turn in 0..#turns), None, values),
        }
    }
}
