//! Branches, handlers, and the commands that must see how their bodies end.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use tcl_syntax::lower::{Node, Open, Receivers, Switch, Try};

use super::function::Function;
use super::operand::{Form, Operand};
use super::statement::Want;
use super::{number, optional, variant};

impl Function<'_> {
    pub(super) fn branch(
        &mut self,
        branches: &[(Node, Node)],
        last: &Node,
        form: Form,
        want: Want,
    ) -> Operand {
        if let [(condition, body)] = branches {
            let holds = self.truth(condition);
            let body = self.scoped(body, form, want);
            if let (Node::Empty, Want::Nothing) = (last, want) {
                self.push(quote!(if #holds #body));
                return Operand::empty();
            }
            let last = self.scoped(last, form, want);
            return self.finish(quote!(if #holds #body else #last), form, want);
        }
        // A ladder of `else` would nest as deeply as it is long.
        let chosen = self.label("chosen");
        let ladder = self.scope(|this| {
            for (condition, body) in branches {
                let rung = this.scope(|this| {
                    let (holds, body) = (this.truth(condition), this.scoped(body, form, want));
                    quote!(if #holds { break #chosen (#body); })
                });
                this.push(rung);
            }
            this.scoped(last, form, want)
        });
        self.finish(quote!(#chosen: #ladder), form, want)
    }

    pub(super) fn switch(&mut self, it: &Switch, want: Want) -> Operand {
        let (run, at, how) = (self.tables(), number(it.number), variant(it.matching));
        let patterns = it.patterns.iter().map(|(pattern, arm)| quote!((#pattern, #arm)));
        let chosen = self.enclosed(|this| {
            let subject = this.node(&it.subject, Want::Value).borrowed();
            let step = quote!(#run.choose(#at, Matching::#how, &[#(#patterns),*], #subject));
            this.perform(step, Form::Owned, Want::Value)
        });
        let (chosen, numbers) = (chosen.code, (0..it.arms.len()).map(number));
        let arms: Vec<_> = it.arms.iter().map(|arm| self.scoped(arm, Form::Owned, want)).collect();
        let default = self.scoped(&it.default, Form::Owned, want);
        self.finish(
            quote!(match #chosen { #(#numbers => #arms)* _ => #default }),
            Form::Owned,
            want,
        )
    }

    pub(super) fn catch(&mut self, body: &Node, receivers: Receivers, want: Want) -> Operand {
        let whole = self.scope(|this| {
            let caught = this.watch(|this| this.value(body));
            this.receive(&caught, receivers);
            want.keep(quote!(int(#caught.status().into())))
        });
        self.finish(whole, Form::Owned, want)
    }

    /// The step that ends `try`.
    pub(super) fn try_command(&mut self, it: &Try) -> TokenStream {
        let (first, caught) = (self.watch(|this| this.value(&it.body)), self.temporary());
        self.push(quote!(let mut #caught = #first;));
        let (mut ladder, done) = (TokenStream::new(), self.label("handled"));
        for handler in &it.handlers {
            let (status, prefix) = (handler.status, optional(handler.prefix.map(number)));
            let handle = self.scope(|this| {
                let handled = this.watch(|this| {
                    this.receive(&caught.to_token_stream(), handler.receivers);
                    this.value(&handler.body)
                });
                quote!(#caught = #caught.handled(#handled); break #done;)
            });
            ladder.extend(quote!(if run.handles(&#caught, #status, #prefix) #handle));
        }
        self.push(quote!(#done: { #ladder }));
        if let Some(finally) = &it.finally {
            let finally = self.watch(|this| this.value(finally));
            self.push(quote!(#caught = #caught.finally(#finally);));
        }
        quote!(run.release(#caught))
    }

    pub(super) fn open(&mut self, it: &Open, want: Want) -> Operand {
        let whole = self.scope(|this| {
            let (how, args) = (variant(it.how), this.values(&it.args));
            let (args, opened) = (this.bind(args), this.temporary());
            this.push(quote!(let mut #opened = run.opening(Opening::#how, #args);));
            this.run(quote!(run.open(&mut #opened)));
            let ended = this.ending(|this| this.value(&it.body));
            want.keep(this.perform(quote!(run.close(&#opened, #ended)), Form::Owned, want).code)
        });
        self.finish(whole, Form::Owned, want)
    }

    /// Stops whatever the code that `build` adds ends with.
    fn watch(&mut self, build: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let ended = self.ending(build);
        self.result_of(quote!(run.catch(#ended)))
    }

    /// The value of the code that `build` adds, or the site of the exception that it leaves waiting.
    fn ending(&mut self, build: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let watched = self.label("watched");
        let trap = self.trap(|this| {
            let result = build(this);
            quote!(break #watched Ok(#result);)
        });
        let moved = self.moved.iter().map(|local| self.compiled.variable(*local));
        self.bind(quote!(#watched: {
            let site = #trap;
            #(#moved = #moved.settled();)*
            Err(site)
        }))
    }

    fn receive(&mut self, caught: &TokenStream, Receivers { result, options }: Receivers) {
        for (local, part) in [(result, quote!(result)), (options, quote!(options))] {
            if let Some(local) = local {
                let step = self.store(local, quote!(#caught.#part()));
                self.run(step);
            }
        }
    }
}
