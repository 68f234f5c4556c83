//! Procs, and the lambdas and methods that work as they do.
//!
//! A call makes its slots and its frame on the Rust stack, and allocates nothing unless a variable
//! comes to be shared.

mod activation;
mod lambda;
mod parameters;
mod ready;

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use activation::Slots;
pub(crate) use activation::leave_abruptly;
pub(crate) use lambda::Apply;
pub(crate) use parameters::Parameters;
pub(crate) use ready::Ready;
use smallvec::SmallVec;
use tcl_syntax::lower::{self, Inlined, Kind, Request};

use crate::engine::Frame;
use crate::engine::code::native::{Function, Native, SealedProc};
use crate::engine::code::{Body, Code};
use crate::engine::frame::{Call, Role, Tailcall};
use crate::engine::hooks::Hooks;
use crate::engine::namespace::Namespace;
use crate::engine::run::{Run, Step};
use crate::engine::variable::Slot;
use crate::value::exception::Listing;
use crate::value::{Exception, Outcome, Value, exception};

/// Parameters and a body.
pub(crate) struct Procedure {
    pub(crate) parameters: Parameters,
    pub(crate) body: Value,
    /// Where it was defined, for `info frame`.
    pub(crate) definition: Option<Rc<dyn Any>>,
    native: Option<&'static Native>,
    /// The body's code, from its first call on.
    code: OnceCell<Rc<Code>>,
    /// The evaluator's code, for where that one's assumptions do not hold.
    cautious: RefCell<Option<Rc<Code>>>,
}

/// What to do in the new frame before the body runs.
type Prologue<'i> = &'i dyn Fn(&Frame) -> Outcome<()>;

/// How a procedure is being called.
pub(crate) struct Invocation<'i> {
    pub(crate) call: Call<'i>,
    /// How many of the words come before the arguments.
    pub(crate) skip: usize,
    pub(crate) prologue: Option<Prologue<'i>>,
    /// Adds the procedure to the stack trace of an error in its body.
    pub(crate) blame: &'i dyn Fn(Exception) -> Exception,
}

impl Procedure {
    pub(crate) fn new(parameters: Parameters, body: Value) -> Procedure {
        let native = body.native();
        Procedure::with_native(parameters, body, native)
    }

    /// The compiled form is used only if it was made from this body and these parameters.
    fn with_native(
        parameters: Parameters,
        body: Value,
        native: Option<&'static Native>,
    ) -> Procedure {
        let native = native.filter(|native| {
            let mut names = parameters.list().iter().zip(native.variables);
            native.kind == Kind::Body(parameters.list().len())
                && names.all(|(parameter, name)| parameter.name == *name)
                && native.spells(&body)
        });
        let (definition, code, cautious) = Default::default();
        Procedure { parameters, body, definition, native, code, cautious }
    }

    /// What the macro made of the body.
    pub(crate) fn native(&self) -> Option<&'static Native> {
        self.native
    }

    /// Calls it as a proc, where [`Ready`] will not do.
    #[inline(never)]
    pub(crate) fn call(
        &self,
        caller: &Frame,
        namespace: &Rc<Namespace>,
        words: &[Value],
    ) -> Outcome {
        let mut tailcall = None;
        let outcome = self.start(caller, namespace, words, &mut tailcall);
        caller.finish_call(outcome, tailcall)
    }

    /// Calls it as a proc, and leaves any tail call to the caller.
    pub(crate) fn start(
        &self,
        caller: &Frame,
        namespace: &Rc<Namespace>,
        words: &[Value],
        tailcall: &mut Option<Tailcall>,
    ) -> Outcome {
        let blame = &|error: Exception| blame_proc(error, words);
        self.activate(caller, &Invocation::of_proc(namespace, words, blame), tailcall)
    }

    /// Runs the body, and leaves any tail call in `tailcall`.
    #[inline(always)]
    pub(crate) fn activate(
        &self,
        caller: &Frame,
        how: &Invocation,
        tailcall: &mut Option<Tailcall>,
    ) -> Outcome {
        match self.current_code(how.call.namespace) {
            Some(code) => self.activate_framed(code, caller, how, tailcall),
            None => self.activate_anew(caller, how, tailcall),
        }
    }

    #[cold]
    fn activate_anew(
        &self,
        caller: &Frame,
        how: &Invocation,
        tailcall: &mut Option<Tailcall>,
    ) -> Outcome {
        let replaced = how.call.namespace.replaced.get();
        match self.code.get() {
            Some(_) => self.activate_framed(
                &*self.cautious_code(caller.vm().hooks, replaced)?,
                caller,
                how,
                tailcall,
            ),
            None => self.activate_framed(
                self.first_code(caller.vm().hooks, replaced)?,
                caller,
                how,
                tailcall,
            ),
        }
    }

    #[inline(always)]
    fn activate_framed(
        &self,
        code: &Code,
        caller: &Frame,
        how: &Invocation,
        tailcall: &mut Option<Tailcall>,
    ) -> Outcome {
        caller.vm().outcome(match code.layout.names().len() {
            _ if let Body::Native(Function::Sealed(body)) = code.body => {
                self.activate_sealed(code, body, caller, how, tailcall)
            }
            0..=6 => self.activate_in::<[Slot; 6]>(code, caller, how, tailcall),
            7..=24 => self.activate_in::<[Slot; 24]>(code, caller, how, tailcall),
            _ => self.activate_in::<Vec<Slot>>(code, caller, how, tailcall),
        })
    }

    #[inline(never)]
    fn activate_in<S: Slots>(
        &self,
        code: &Code,
        caller: &Frame,
        how: &Invocation,
        tailcall: &mut Option<Tailcall>,
    ) -> Step {
        activation::run::<S>(&self.parameters, code, caller, how, tailcall)
    }

    /// Runs the body, or has the evaluator run it if it may not go without a frame.
    #[inline(never)]
    fn activate_sealed(
        &self,
        code: &Code,
        body: SealedProc,
        caller: &Frame,
        how: &Invocation,
        tailcall: &mut Option<Tailcall>,
    ) -> Step {
        let (vm, namespace, run) = (caller.vm(), how.call.namespace, Run::sealed(caller, code));
        let Some(room) = code.room(caller, namespace).filter(|_| how.prologue.is_none()) else {
            let code = vm.step(self.cautious_code(vm.hooks, namespace.replaced.get()))?;
            return vm.step(self.activate_framed(&code, caller, how, tailcall));
        };
        let (mut args, mut values) = (&how.call.words[how.skip..], SmallVec::<[Value; 8]>::new());
        if !self.parameters.match_evenly(args) {
            vm.step(self.parameters.distribute(how.call.words, how.skip, |_, it| values.push(it)))?;
            args = &values;
        }
        body(&run, room, args).or_else(|_| run.leave(how))
    }

    /// The body's code, if it has been made and may run in this namespace.
    #[inline(always)]
    fn current_code(&self, namespace: &Namespace) -> Option<&Code> {
        self.code.get().map(Rc::as_ref).filter(|code| code.suits(namespace.replaced.get()))
    }

    #[cold]
    fn first_code(&self, hooks: &Hooks, replaced: Inlined) -> Outcome<&Rc<Code>> {
        let mut code = match self.native {
            Some(native) if !native.inlined.overlaps(replaced) => native.link(hooks),
            _ => self.lower(hooks, replaced)?,
        };
        code.definition.clone_from(&self.definition);
        Ok(self.code.get_or_init(|| Rc::new(code)))
    }

    #[cold]
    fn cautious_code(&self, hooks: &Hooks, replaced: Inlined) -> Outcome<Rc<Code>> {
        let known = self.cautious.borrow().clone();
        if let Some(code) = known.filter(|code| code.suits(replaced)) {
            return Ok(code);
        }
        let code = Rc::new(self.lower(hooks, replaced)?);
        self.cautious.replace(Some(Rc::clone(&code)));
        Ok(code)
    }

    fn lower(&self, hooks: &Hooks, replaced: Inlined) -> Outcome<Code> {
        let names: Vec<_> = self.parameters.list().iter().map(|it| it.name.text()).collect();
        let lower = |request: Request| Ok(lower::procedure(request, &names));
        let mut code = Code::lower(hooks, Listing::of(&self.body)?, None, replaced, lower)?;
        code.definition.clone_from(&self.definition);
        Ok(code)
    }
}

impl<'i> Invocation<'i> {
    #[inline(always)]
    pub(crate) fn of_proc(
        namespace: &'i Rc<Namespace>,
        words: &'i [Value],
        blame: &'i dyn Fn(Exception) -> Exception,
    ) -> Invocation<'i> {
        let call = Call { namespace, words, role: Role::Procedure };
        Invocation { call, skip: 1, prologue: None, blame }
    }
}

pub(crate) fn blame_proc(error: Exception, words: &[Value]) -> Exception {
    let line = error.line();
    error.with_step(exception::Culprit::Procedure(Value::from_slice(words), line))
}

impl Frame<'_> {
    /// Runs the tail call that a procedure left, if it ended well.
    #[inline(always)]
    pub(crate) fn finish_call(&self, outcome: Outcome, tailcall: Option<Tailcall>) -> Outcome {
        match tailcall {
            Some(tailcall) if outcome.is_ok() => {
                drop(outcome);
                self.run_tailcall(tailcall)
            }
            _ => outcome,
        }
    }
}
