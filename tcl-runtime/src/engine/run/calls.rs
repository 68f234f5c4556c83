//! Calling commands from code.

use smallvec::SmallVec;

use super::{Run, Step};
use crate::engine::code::Direct;
use crate::engine::command::{Implementation, with_words};
use crate::value::{Outcome, Value, size};

impl Run<'_> {
    /// Notes which command is about to be called.
    #[inline(always)]
    pub fn at(&self, site: usize) -> &Self {
        self.frame.set_site(site);
        self
    }

    /// Calls a command whose name is the same each time.
    #[inline(never)]
    pub fn call(&self, number: usize, words: &[Value]) -> Step {
        let (frame, namespace) = (self.frame, self.frame.namespace());
        match self.code.calls[number].resolve(frame.vm(), namespace, &words[0]) {
            Some(command) => command.call(frame, words),
            None => self.step(frame.invoke_unknown(namespace, words)),
        }
    }

    /// Calls a command whose words are all literals.
    pub fn call_literals(&self, number: usize, literals: &[usize]) -> Step {
        let mut words = SmallVec::<[Value; 8]>::new();
        literals.iter().for_each(|literal| words.push(self.literal(*literal)));
        self.call(number, &words)
    }

    /// Calls a command whose name is computed.
    #[inline(never)]
    pub fn invoke(&self, words: &[Value]) -> Step {
        self.frame.call_from(self.frame.namespace(), words)
    }

    /// Calls a command that has `{*}`, with the words of all the `parts`.
    #[inline(never)]
    pub fn invoke_joined(&self, parts: &[&[Value]]) -> Step {
        self.step(check_length(parts))?;
        with_words(parts, |words| self.frame.call_from(self.frame.namespace(), words))
    }

    /// As [`Run::invoke_joined`], so that `info frame` can see the command at `site`.
    pub fn invoke_tracked(&self, site: usize, parts: &[&[Value]]) -> Step {
        self.step(check_length(parts))?;
        self.step(with_words(parts, |words| self.frame.invoke_tracked(self.code, site, words)))
    }

    /// Calls one of the built-ins that the code relies on.
    #[inline(never)]
    pub fn builtin(&self, number: usize, args: &[Value]) -> Step {
        let direct = &self.code.builtins[number];
        match direct.implementation {
            Some(Implementation::Pure(run)) => self.step(run(args)),
            Some(Implementation::Framed(run)) => {
                self.step(self.frame.vm().deeper(|| run(self.frame, args)))
            }
            None => self.by_name(direct, args),
        }
    }

    /// `yield`.
    #[inline]
    pub fn yield_value(&self, args: &[Value]) -> Step {
        (self.frame.vm().hooks.yield_value)(self.frame, args)
    }

    /// Calls a math function. It checks for itself, as no guard stands within an expression.
    #[inline(never)]
    pub fn function(&self, number: usize, args: &[Value]) -> Step {
        if self.is_stale() {
            return self.by_name(&self.code.builtins[number], args);
        }
        self.builtin(number, args)
    }

    #[cold]
    #[inline(never)]
    fn by_name(&self, direct: &Direct, args: &[Value]) -> Step {
        let name = direct.name.split(' ').map(Value::from);
        self.invoke(&name.chain(args.iter().cloned()).collect::<Vec<_>>())
    }
}

#[inline(always)]
fn check_length(parts: &[&[Value]]) -> Outcome<()> {
    size::check_elements(parts.iter().map(|part| part.len()).sum())
}
