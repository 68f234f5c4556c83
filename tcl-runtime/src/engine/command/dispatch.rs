//! Calling a command: finding it, or `unknown` in its place, and running it one level deeper.

use std::rc::Rc;

use tcl_syntax::{signature, stack};

use super::{CallSite, Command, Kind};
use crate::engine::frame::Tailcall;
use crate::engine::namespace::Namespace;
use crate::engine::run::Step;
use crate::engine::{Frame, Vm};
use crate::value::{Exception, Outcome, Value, error, exception, size};

impl Frame<'_> {
    /// Runs the command that `words` make up.
    #[inline]
    pub(crate) fn invoke(&self, words: &[Value]) -> Outcome {
        self.invoke_from(self.namespace(), words)
    }

    /// Runs a command whose name is looked up from another namespace.
    pub(crate) fn invoke_from(&self, namespace: &Rc<Namespace>, words: &[Value]) -> Outcome {
        self.vm().outcome(self.call_from(namespace, words))
    }

    /// As [`Frame::invoke_from`], for the callers that are worth a copy of it.
    #[inline(always)]
    pub(crate) fn call_from(&self, namespace: &Rc<Namespace>, words: &[Value]) -> Step {
        let Some(name) = words.first() else { return Ok(Value::EMPTY) };
        match self.site_of(namespace, name) {
            Some(site) => site.call(self, namespace, words),
            None => self.call_handle(namespace, words),
        }
    }

    #[inline(never)]
    fn call_handle(&self, namespace: &Rc<Namespace>, words: &[Value]) -> Step {
        let command = self.vm().handles.borrow().clone();
        match command {
            Some(command) => command.call(self, words),
            None => self.vm().step(self.invoke_unknown(namespace, words)),
        }
    }

    /// As [`Frame::invoke`], with the command in the trace of an error, as if it were a script.
    pub(crate) fn eval_words(&self, words: &[Value]) -> Outcome {
        self.invoke(words).map_err(|exception| self.log_words(exception, words))
    }

    #[cold]
    pub(crate) fn invoke_unknown(&self, namespace: &Rc<Namespace>, words: &[Value]) -> Outcome {
        let handles = self.vm().handles.borrow().clone();
        if let Some(command) = handles
            && matches!(&command.kind, Kind::Other(it) if it.answers_to(&words[0]))
        {
            return command.invoke(self, words);
        }
        let handler = [namespace, self.vm().global()].map(|from| from.unknown.borrow().clone());
        let handler = handler.into_iter().flatten().next().unwrap_or_else(|| "::unknown".into());
        let call = [handler.list()?, words].concat();
        match self.resolve(namespace, &call[0]) {
            Some(command) => command.invoke(self, &call),
            None => Err(invalid_command(&words[0])),
        }
    }

    /// Runs a chain of tail calls in a loop, so that it takes no stack.
    #[cold]
    pub(crate) fn run_tailcall(&self, mut call: Tailcall) -> Outcome {
        let vm = self.vm();
        loop {
            vm.tick()?;
            if !vm.reaches(&call.namespace) {
                call.namespace = self.namespace_at(call.namespace.name())?;
            }
            let words = &call.words;
            let command = self.resolve(&call.namespace, &words[0]);
            let unwatched = command.as_ref().filter(|command| !command.is_watched(vm));
            let mut next = None;
            let started = unwatched.and_then(|command| command.start(self, words, &mut next));
            let outcome = started.unwrap_or_else(|| self.invoke_from(&call.namespace, words));
            if let (Ok(_), Some(next)) = (&outcome, next) {
                call = next;
                continue;
            }
            return outcome.map_err(|exception| self.log_words(exception, words));
        }
    }
}

/// Leaves one level of nesting when it is dropped.
pub(crate) struct Leave<'v>(&'v Vm);

impl Drop for Leave<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.depth.update(|depth| depth - 1);
    }
}

impl Vm {
    /// Whether a call is near no limit, and need not be counted or watched.
    #[inline(always)]
    pub(crate) fn allows_quick_call(&self) -> bool {
        self.depth.get() < self.depth_limit.get()
            && !self.signal().is_raised()
            && !stack::is_low()
            && !stack::is_exhausted()
            && !self.commands.is_stepping()
    }

    /// Goes one level of nesting deeper, for such a call.
    #[inline(always)]
    pub(crate) fn descend(&self) -> Leave<'_> {
        self.depth.update(|depth| depth + 1);
        Leave(self)
    }
}

impl CallSite {
    /// Runs the command that `words` make up, whose name is this site's.
    #[inline(always)]
    pub(crate) fn call(&self, frame: &Frame, namespace: &Rc<Namespace>, words: &[Value]) -> Step {
        match self.ready(frame.vm(), namespace) {
            Some(ready) => ready.call(frame, words),
            None => self.call_command(frame, namespace, words),
        }
    }

    #[inline(never)]
    fn call_command(&self, frame: &Frame, namespace: &Rc<Namespace>, words: &[Value]) -> Step {
        match self.resolve_for_call(frame.vm(), namespace, &words[0]) {
            Some(command) => command.call(frame, words),
            None => frame.vm().step(frame.invoke_unknown(namespace, words)),
        }
    }
}

impl Command {
    /// Calls the command, within the limits and under its traces.
    #[inline(never)]
    pub(crate) fn invoke(self: &Rc<Self>, frame: &Frame, words: &[Value]) -> Outcome {
        frame.vm().outcome(Rc::clone(self).call(frame, words))
    }

    /// As [`Command::invoke`], for the callers that are worth a copy of it.
    #[inline(always)]
    pub(crate) fn call(self: Rc<Self>, frame: &Frame, words: &[Value]) -> Step {
        let vm = frame.vm();
        let outcome = match &self.kind {
            _ if self.is_intercepted.get() || !vm.allows_quick_call() => {
                self.invoke_with_care(frame, words)
            }
            Kind::Procedure(_) if let Some(ready) = self.ready() => {
                return ready.call(frame, words);
            }
            Kind::Other(behaviour) => {
                let _leave = vm.descend();
                behaviour.invoke(frame, &self, words)
            }
            Kind::Procedure(_) | Kind::Builtin(..) => {
                let _leave = vm.descend();
                self.run(frame, words)
            }
        };
        // Dropping a coroutine or a closure can run Tcl, which must not find an exception waiting.
        drop(self);
        vm.step(outcome)
    }

    #[inline(never)]
    fn invoke_with_care(self: &Rc<Self>, frame: &Frame, words: &[Value]) -> Outcome {
        let vm = frame.vm();
        vm.nested(|| match self.is_watched(vm) {
            false => self.run(frame, words),
            true => self.run_watched(frame, words),
        })
    }

    /// Calls the command for another that stands for it. If that one is part of a chain of tail
    /// calls, this one's own tail call is handed back in `next`.
    #[inline(always)]
    pub(crate) fn relay(
        self: &Rc<Self>,
        frame: &Frame,
        words: &[Value],
        next: Option<&mut Option<Tailcall>>,
    ) -> Outcome {
        match next {
            Some(next) if !self.is_watched(frame.vm()) => frame.vm().nested(|| {
                self.start(frame, words, next).unwrap_or_else(|| self.run(frame, words))
            }),
            // A subcommand of `namespace` or `dict` is one level with its ensemble, as in tclsh.
            None if matches!(self.kind, Kind::Builtin(..)) && !self.is_watched(frame.vm()) => {
                self.run(frame, words)
            }
            _ => self.invoke(frame, words),
        }
    }

    /// Does what the command does, and nothing else.
    #[inline(never)]
    pub(crate) fn run(self: &Rc<Self>, frame: &Frame, words: &[Value]) -> Outcome {
        match &self.kind {
            Kind::Procedure(it) => it.call(frame, &self.namespace(), words),
            Kind::Builtin(builtin, row) => {
                let (name, args) = words.split_at(1);
                match row.get_or_init(|| signature::find(builtin.name)) {
                    Some(row) if !row.accepts(args.len()) => Err(Exception::usage(name, row.usage)),
                    _ => size::checked(builtin.run(frame, args)),
                }
            }
            Kind::Other(behaviour) => behaviour.invoke(frame, self, words),
        }
    }

    /// Runs a proc or `apply` up to its own tail call, if it makes one.
    pub(crate) fn start(
        &self,
        frame: &Frame,
        words: &[Value],
        next: &mut Option<Tailcall>,
    ) -> Option<Outcome> {
        match &self.kind {
            Kind::Procedure(procedure) => {
                Some(procedure.start(frame, &self.namespace(), words, next))
            }
            Kind::Other(behaviour) => behaviour.start(frame, words, next),
            Kind::Builtin(..) => None,
        }
    }

    #[inline(always)]
    pub(crate) fn is_watched(&self, vm: &Vm) -> bool {
        self.is_intercepted.get() || vm.commands.is_stepping()
    }

    #[cold]
    fn run_watched(self: &Rc<Self>, frame: &Frame, words: &[Value]) -> Outcome {
        let stepper = frame.vm().commands.stepper();
        match stepper.or_else(|| self.observer.borrow().clone()) {
            Some(observer) => observer.invoke(frame, self, words),
            None => self.run(frame, words),
        }
    }
}

/// Adds a command that has no source text to the trace of an error.
#[cold]
pub(crate) fn log_words(exception: Exception, words: &[Value]) -> Exception {
    exception.with_command(|| (exception::Culprit::Words(words.iter().cloned().collect()), 1))
}

/// The error for a name that means no command.
#[cold]
pub(crate) fn invalid_command(name: &Value) -> Exception {
    error!("invalid command name \"{name}\"").with_code(["TCL", "LOOKUP", "COMMAND", &name.text()])
}
