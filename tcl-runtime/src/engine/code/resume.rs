//! Handing compiled text to the evaluator, when what the macro assumed of it does not hold.

use std::rc::Rc;

use tcl_syntax::lower::{self, Kind, Request};
use tcl_syntax::stack;
use tcl_syntax::tree::Span;

use super::Code;
use super::native::Native;
use crate::engine::Frame;
use crate::engine::frame::Running;
use crate::engine::run::NO_SITE;
use crate::value::Outcome;
use crate::value::exception::Listing;

impl Frame<'_> {
    /// Runs a macro's script here.
    pub(crate) fn run_native(&self, native: &'static Native) -> Outcome {
        let code = native.link(self.vm().hooks);
        if !code.inlined.overlaps(self.namespace().replaced.get()) {
            return code.visit(self);
        }
        self.eval_unit(native, &code)
    }

    /// Runs the whole of a listing here, once.
    pub(crate) fn eval_listing(&self, listing: Listing) -> Outcome {
        let (replaced, lower) =
            (self.namespace().replaced.get(), |it: Request| Ok(lower::script(it)));
        let code = Code::lower(self.vm().hooks, listing, None, replaced, lower)?;
        stack::guard(|| code.visit(self))
    }

    /// Runs in the evaluator the text that some code was compiled from.
    pub(crate) fn eval_unit(&self, native: &Native, code: &Code) -> Outcome {
        let (start, end) = native.span;
        match native.kind {
            Kind::Expression => self.expr(&code.listing.quote(Span { start, end }).as_ref().into()),
            _ => self.eval_part(code, Span { start, end }, start),
        }
    }

    /// Runs part of some code's text in the evaluator, counting lines from `origin`.
    pub(crate) fn eval_part(&self, code: &Code, span: Span, origin: usize) -> Outcome {
        let (key, replaced) = ((span.start, span.end), self.namespace().replaced.get());
        let known = code.resumed.borrow().get(&key).cloned();
        let part = match known.filter(|part| part.suits(replaced)) {
            Some(part) => part,
            None => {
                let lower = |request: Request| Ok(lower::script(Request { origin, ..request }));
                let part = Code::lower(
                    self.vm().hooks,
                    code.listing.clone(),
                    Some(span),
                    replaced,
                    lower,
                )?;
                let part = Rc::new(Code { definition: code.definition.clone(), ..part });
                code.resumed.borrow_mut().insert(key, Rc::clone(&part));
                part
            }
        };
        // The part stands in for the code, so `info frame` must see only one of them.
        let running = match self.running() {
            Running::Body(own) if std::ptr::eq(own, code) => Running::Body(&part),
            _ => Running::Script(&part),
        };
        if matches!(self.running(), Running::Body(own) | Running::Script(own) if std::ptr::eq(own, code))
        {
            self.set_site(NO_SITE);
        }
        stack::guard(|| part.run_in(&self.view(self, running)))
    }
}
