//! Procs, and the lambdas and methods that work as they do.
//!
//! A call makes its slots and its frame on the Rust stack, and allocates nothing unless a variable
//! comes to be shared.

mod lambda;
mod parameters;

use std::cell::{OnceCell, RefCell};
use std::convert::Infallible;
use std::rc::Rc;

pub(crate) use lambda::Apply;
pub(crate) use parameters::Parameters;
use tcl_syntax::lower::{self, Inlined, Kind};

use crate::code::Code;
use crate::code::native::Native;
use crate::exception::{Exception, Listing, Outcome, Status, Step};
use crate::frame::{Call, Frame, Role, Tailcall, end_local};
use crate::namespace::Namespace;
use crate::value::Value;
use crate::variable::{Held, Slot};

/// Parameters and a body.
pub(crate) struct Procedure {
    pub(crate) parameters: Parameters,
    pub(crate) body: Value,
    native: Option<&'static Native>,
    /// The body's code, from its first call on.
    code: OnceCell<Code>,
    /// The code for where that inlines a built-in that has been replaced.
    cautious: RefCell<Option<Rc<Code>>>,
}

/// How a procedure is being called.
pub(crate) struct Invocation<'i> {
    pub(crate) call: Call<'i>,
    /// How many of the words come before the arguments.
    pub(crate) skip: usize,
    /// What to do in the new frame before the body runs.
    pub(crate) prologue: Option<&'i dyn Fn(&Frame) -> Outcome<()>>,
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
        Procedure { parameters, body, native, code: OnceCell::new(), cautious: RefCell::default() }
    }

    /// What the macro made of the body.
    pub(crate) fn native(&self) -> Option<&'static Native> {
        self.native
    }

    /// Calls it as a proc.
    #[inline]
    pub(crate) fn call(&self, caller: &Frame, namespace: &Rc<Namespace>, words: &[Value]) -> Outcome {
        let mut tailcall = None;
        let outcome = self.start(caller, namespace, words, &mut tailcall);
        caller.finish_call(outcome, tailcall)
    }

    /// Calls it as a proc, and leaves any tail call to the caller.
    #[inline]
    pub(crate) fn start(
        &self,
        caller: &Frame,
        namespace: &Rc<Namespace>,
        words: &[Value],
        tailcall: &mut Option<Tailcall>,
    ) -> Outcome {
        let call = Call { namespace, words, role: Role::Procedure };
        let blame = &|error: Exception| {
            let line = error.line();
            error.with_step(Step::Procedure(words.to_vec().into(), line))
        };
        self.activate(caller, &Invocation { call, skip: 1, prologue: None, blame }, tailcall)
    }

    /// Runs the body in a new frame, and leaves any tail call in `tailcall`.
    pub(crate) fn activate(
        &self,
        caller: &Frame,
        how: &Invocation,
        tailcall: &mut Option<Tailcall>,
    ) -> Outcome {
        let replaced = how.call.namespace.replaced.get();
        let cautious;
        let code = match self.code.get() {
            Some(code) if !code.inlined.overlaps(replaced) => code,
            Some(_) => {
                cautious = self.cautious_code(replaced)?;
                &cautious
            }
            None => self.first_code(replaced)?,
        };
        if how.prologue.is_none()
            && let Some(args) = how.call.words.get(how.skip..)
            && let Some(result) = code.call_closed(caller.vm(), how.call.namespace, args)
        {
            return Ok(result);
        }
        match code.layout.names().len() {
            0..=2 => self.on_stack::<2>(caller, how, code, tailcall),
            3..=4 => self.on_stack::<4>(caller, how, code, tailcall),
            5..=8 => self.on_stack::<8>(caller, how, code, tailcall),
            9..=16 => self.on_stack::<16>(caller, how, code, tailcall),
            _ => self.on_heap(caller, how, code, tailcall),
        }
    }

    #[inline(never)]
    fn on_stack<const SLOTS: usize>(
        &self,
        caller: &Frame,
        how: &Invocation,
        code: &Code,
        tailcall: &mut Option<Tailcall>,
    ) -> Outcome {
        let mut slots = [const { Slot::new(Held::Unset) }; SLOTS];
        self.parameters.bind(how.call.words, how.skip, &mut slots)?;
        let outcome = run(caller, how, code, &slots, &slots.each_ref(), tailcall);
        let outcome = leave(caller, how, code, &mut slots, outcome);
        // `leave` has emptied the slots.
        std::mem::forget(slots);
        outcome
    }

    #[inline(never)]
    fn on_heap(
        &self,
        caller: &Frame,
        how: &Invocation,
        code: &Code,
        tailcall: &mut Option<Tailcall>,
    ) -> Outcome {
        let mut slots: Vec<_> = code.layout.names().iter().map(|_| Slot::new(Held::Unset)).collect();
        self.parameters.bind(how.call.words, how.skip, &mut slots)?;
        let outcome = run(caller, how, code, &slots, &Vec::from_iter(&slots), tailcall);
        leave(caller, how, code, &mut slots, outcome)
    }

    #[cold]
    fn first_code(&self, replaced: Inlined) -> Outcome<&Code> {
        let code = match self.native {
            Some(native) if !native.inlined.overlaps(replaced) => native.link(),
            _ => self.lower(replaced)?,
        };
        Ok(self.code.get_or_init(|| code))
    }

    #[cold]
    fn cautious_code(&self, replaced: Inlined) -> Outcome<Rc<Code>> {
        let known = self.cautious.borrow().clone();
        if let Some(code) = known.filter(|code| !code.inlined.overlaps(replaced)) {
            return Ok(code);
        }
        let code = Rc::new(self.lower(replaced)?);
        self.cautious.replace(Some(Rc::clone(&code)));
        Ok(code)
    }

    fn lower(&self, replaced: Inlined) -> Outcome<Code> {
        let names: Vec<_> = self.parameters.list().iter().map(|it| it.name.text()).collect();
        let Ok(code) = Code::lower(Listing::of(&self.body)?, replaced, |request| {
            Ok::<_, Infallible>(lower::procedure(request, &names))
        });
        Ok(code)
    }
}

#[inline(always)]
fn run(
    caller: &Frame,
    how: &Invocation,
    code: &Code,
    slots: &[Slot],
    each_slot: &[&Slot],
    tailcall: &mut Option<Tailcall>,
) -> Outcome {
    for number in code.layout.qualified() {
        slots[*number].replace(Held::Elsewhere);
    }
    how.call.namespace.enter();
    let frame = caller.push(how.call, Some((&code.layout, slots)));
    let prepared = how.prologue.map_or(Ok(()), |prologue| prologue(&frame));
    let outcome = prepared.and_then(|()| code.run(&frame, each_slot));
    frame.finish(tailcall);
    outcome
}

/// Unsets the locals, and works out what the caller sees of how the body ended.
#[inline(always)]
fn leave(
    caller: &Frame,
    how: &Invocation,
    code: &Code,
    slots: &mut [Slot],
    outcome: Outcome,
) -> Outcome {
    for (name, slot) in code.layout.names().iter().zip(slots) {
        match std::mem::replace(slot.held_mut(), Held::Unset) {
            Held::Own(cell) => end_local(caller, name, &cell),
            Held::Value(value) => drop(value),
            Held::Link(cell) | Held::Found(cell) => drop(cell),
            Held::Unset | Held::Elsewhere => {}
        }
    }
    how.call.namespace.leave(caller);
    outcome.or_else(|exception| leave_abruptly(exception, how))
}

#[cold]
fn leave_abruptly(exception: Exception, how: &Invocation) -> Outcome {
    match exception.status() {
        Status::Error | Status::Halt => Err((how.blame)(exception)),
        Status::Break | Status::Continue => {
            Err((how.blame)(exception.unexpected().with_code(["TCL", "RESULT", "UNEXPECTED"])))
        }
        _ => exception.leave_level(),
    }
}

impl Frame<'_> {
    /// Runs the tail call that a procedure left, if it ended well.
    #[inline]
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
