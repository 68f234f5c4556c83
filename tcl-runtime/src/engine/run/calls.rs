//! Calling commands from code.
//!
//! A call that may run Tcl is given its site, which the frame keeps for `info frame`.

use smallvec::SmallVec;

use super::{Run, Step};
use crate::engine::code::Direct;
use crate::engine::command::{Implementation, with_words};
use crate::limit::memory::Charge;
use crate::value::{Value, size};

impl Run<'_> {
    /// Calls a command whose name is the same each time.
    #[inline(never)]
    pub fn call(&self, site: usize, number: usize, words: &[Value]) -> Step {
        self.frame.set_site(site);
        self.code.calls[number].call(self.frame, self.frame.namespace(), words)
    }

    /// Calls a command whose words are all literals.
    pub fn call_literals(&self, site: usize, number: usize, literals: &[usize]) -> Step {
        let mut words = SmallVec::<[Value; 8]>::new();
        literals.iter().for_each(|literal| words.push(self.literal(*literal).clone()));
        self.call(site, number, &words)
    }

    /// Calls the built-in that a command was when its words began to be substituted.
    #[cold]
    pub fn call_replaced(&self, site: usize, builtin: usize, words: &[Value]) -> Step {
        let name = self.code.builtins[builtin].name.split(' ');
        self.framed_builtin(site, builtin, &words[name.count()..])
    }

    /// Calls a command whose name is computed.
    #[inline(never)]
    pub fn invoke(&self, site: usize, words: &[Value]) -> Step {
        self.frame.set_site(site);
        self.frame.call_from(self.frame.namespace(), words)
    }

    /// Calls a command that has `{*}`, with the words of all the `parts`.
    #[inline(never)]
    pub fn invoke_joined(&self, site: usize, parts: &[&[Value]]) -> Step {
        let count = parts.iter().map(|part| part.len()).sum();
        self.step(size::check_elements(count))?;
        let _words = Charge::new(count * size_of::<Value>());
        with_words(parts, |words| self.invoke(site, words))
    }

    /// Calls one of the built-ins that the code relies on, if that does not see frames.
    #[inline(never)]
    pub fn builtin(&self, number: usize, args: &[Value]) -> Step {
        let direct = &self.code.builtins[number];
        self.step(size::checked(match direct.implementation {
            Some(Implementation::Pure(run)) => run(args),
            Some(Implementation::Framed(run)) => run(self.frame, args),
            None => return self.by_name("::", direct, args),
        }))
    }

    /// Calls one that does.
    #[inline(never)]
    pub fn framed_builtin(&self, site: usize, number: usize, args: &[Value]) -> Step {
        self.frame.set_site(site);
        let Some(Implementation::Framed(run)) = self.code.builtins[number].implementation else {
            return self.builtin(number, args);
        };
        self.step(size::checked(self.frame.vm().deeper(|| run(self.frame, args))))
    }

    /// `uplevel 1 script`, in a proc.
    #[inline(never)]
    pub fn uplevel(&self, site: usize, script: &Value) -> Step {
        let (frame, caller) = (self.frame, self.frame.caller().unwrap_or(self.frame));
        frame.set_site(site);
        let vm = frame.vm();
        let outcome = if vm.allows_quick_call() {
            let _leave = vm.descend();
            frame.eval_at(caller, script).map_err(|it| it.in_body("uplevel"))
        } else {
            vm.deeper(|| frame.eval_at(caller, script).map_err(|it| it.in_body("uplevel")))
        };
        self.step(size::checked(outcome))
    }

    /// `yield`.
    #[inline]
    pub fn yield_value(&self, site: usize, args: &[Value]) -> Step {
        self.frame.set_site(site);
        (self.frame.vm().hooks.yield_value)(self.frame, args)
    }

    /// Calls a math function. It checks for itself, as no guard stands within an expression.
    #[inline(never)]
    pub fn function(&self, number: usize, args: &[Value]) -> Step {
        if self.is_stale() {
            return self.by_name("", &self.code.builtins[number], args);
        }
        self.builtin(number, args)
    }

    #[cold]
    #[inline(never)]
    fn by_name(&self, start: &str, direct: &Direct, args: &[Value]) -> Step {
        let name = format!("{start}{}", direct.name);
        let words: Vec<_> = name.split(' ').map(Value::from).chain(args.iter().cloned()).collect();
        self.step(self.frame.invoke(&words))
    }
}
