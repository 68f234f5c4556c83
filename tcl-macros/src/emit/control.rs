//! Branches, handlers, and the commands that must see how their bodies end.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use tcl_syntax::lower::{Matching, Node, Open, Receivers, Switch, Try};

use super::function::{Function, Want};
use super::{number, optional, variant};

impl Function<'_> {
    pub(super) fn branch(
        &mut self,
        branches: &[(Node, Node)],
        last: &Node,
        want: Want,
    ) -> TokenStream {
        if let [(condition, body)] = branches {
            let holds = self.truth(condition);
            let body = self.scoped(body, want);
            if let (Node::Empty, Want::Nothing) = (last, want) {
                self.push(quote!(if #holds #body));
                return TokenStream::new();
            }
            let last = self.scoped(last, want);
            return self.finish(quote!(if #holds #body else #last), want);
        }
        // A ladder of `else` would nest as deeply as it is long.
        let chosen = self.label("chosen");
        let ladder = self.scope(|this| {
            for (condition, body) in branches {
                let rung = this.scope(|this| {
                    let (holds, body) = (this.truth(condition), this.scoped(body, want));
                    quote!(if #holds { break #chosen (#body); })
                });
                this.push(rung);
            }
            this.node(last, want)
        });
        self.finish(quote!(#chosen: #ladder), want)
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
        let (how, found) = (variant(it.matching), self.label("found"));
        let tests = self.scope(|this| {
            for (arm, patterns) in arms {
                let patterns = patterns.iter().copied().map(number);
                let test = quote!(run.matches(Matching::#how, &[#(#patterns),*], &#subject));
                let test = this.scope(|this| {
                    let holds = this.perform(test, Want::Value);
                    quote!(if #holds { break #found #arm; })
                });
                this.push(test);
            }
            none.into_token_stream()
        });
        quote!(#found: #tests)
    }

    pub(super) fn catch(&mut self, body: &Node, receivers: Receivers, want: Want) -> TokenStream {
        let whole = self.scope(|this| {
            let caught = this.watch(|this| this.value(body));
            this.receive(&caught, receivers);
            want.keep(quote!(int(#caught.status().into())))
        });
        self.finish(whole, want)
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

    pub(super) fn open(&mut self, it: &Open, want: Want) -> TokenStream {
        let whole = self.scope(|this| {
            let (how, args) = (variant(it.how), this.values(&it.args));
            let (args, opened) = (this.bind(args), this.temporary());
            this.push(quote!(let mut #opened = run.opening(Opening::#how, #args);));
            this.perform(quote!(run.open(&mut #opened)), Want::Nothing);
            let ended = this.ending(|this| this.value(&it.body));
            this.perform(quote!(run.close(&#opened, #ended)), want)
        });
        self.finish(whole, want)
    }

    /// Stops whatever the code that `build` adds ends with.
    fn watch(&mut self, build: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let ended = self.ending(build);
        self.perform(quote!(run.catch(#ended)), Want::Value)
    }

    /// The value of the code that `build` adds, or the site of the exception that it leaves waiting.
    fn ending(&mut self, build: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let watched = self.label("watched");
        let trap = self.trap(|this| {
            let result = build(this);
            quote!(break #watched Ok(#result);)
        });
        self.bind(quote!(#watched: { Err(#trap) }))
    }

    fn receive(&mut self, caught: &TokenStream, Receivers { result, options }: Receivers) {
        if let Some(result) = result {
            let result = self.variable(result);
            let options = optional(options.map(|local| self.variable(local)));
            self.perform(quote!(run.receive(&#caught, #result, #options)), Want::Nothing);
        }
    }
}
