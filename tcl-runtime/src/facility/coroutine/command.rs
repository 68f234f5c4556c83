//! A coroutine as a command, and the commands that make and suspend one.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use corosensei::CoroutineResult;
use tcl_syntax::lower::Inlined;
use tcl_syntax::name;
use tcl_syntax::stack::Context;

use crate::engine::pin::PINNED;

use super::request::{Request, serve};
use super::stacks::{self, StackRecord};
use crate::engine::command::{Behaviour, Builtin, Command, log_words};
use crate::engine::frame::{Entry, Role, Tailcall};
use crate::engine::{Frame, Vm};
use crate::value::exception::Halt;
use crate::value::{Exception, Outcome, Value, error};

pub(crate) const COMMANDS: &[Builtin] = &[
    Builtin::framed("coroutine", create),
    Builtin::framed("info coroutine", current),
    Builtin::framed("yield", yield_value),
    Builtin::framed("yieldto", yield_to),
];

/// What a coroutine is resumed with: the result of its `yield`, or nothing if it is to unwind.
type Input = Option<Value>;

/// What a coroutine asks for, if not a plain `yield`. A value that it yields or returns is left in
/// [`Vm::yielded`], because passing one word between stacks is much faster than passing two.
type Output = Option<Box<Request>>;

pub(super) type Yielder = corosensei::Yielder<Input, Output>;
pub(super) type Fiber = corosensei::Coroutine<Input, Output, Outcome<()>>;
pub(super) type Switched = CoroutineResult<Output, Outcome<()>>;

/// A coroutine between two runs.
struct Suspended {
    fiber: Fiber,
    record: StackRecord,
    /// How many commands are in progress inside it.
    depth: u32,
    /// Whether it stopped at `yieldto`, which takes any number of arguments.
    takes_list: bool,
}

struct Coroutine {
    vm: Weak<Vm>,
    command: Cell<Weak<Command>>,
    running: Rc<CurrentCoroutine>,
    /// `None` while it runs, and once it has ended.
    suspended: RefCell<Option<Box<Suspended>>>,
}

/// The command of the innermost coroutine that is running in an interpreter.
#[derive(Default)]
struct CurrentCoroutine(RefCell<Option<Weak<Command>>>);

fn create(frame: &Frame, args: &[Value]) -> Outcome {
    let (vm, name) = (frame.vm(), args[0].text());
    let (Some(home), Some(owner)) = (vm.home_of(frame.namespace(), &name), vm.handle().upgrade())
    else {
        let error = error!("can't create procedure \"{name}\": unknown namespace");
        return Err(error.with_code(["TCL", "LOOKUP", "NAMESPACE"]));
    };
    let (stack, record) = stacks::take()?;
    let (namespace, words) = (Rc::clone(frame.namespace()), args[1..].to_vec());
    let fiber = Fiber::with_stack(stack, move |yielder: &Yielder, input: Input| {
        stacks::enter_context();
        input.ok_or_else(unwind)?;
        let entry = Entry { coroutine: Some(yielder), ..Entry::default() };
        let outcome = Frame::top(&owner, &entry).invoke_from(&namespace, &words);
        owner.yielded.set(outcome.map_err(|exception| log_words(exception, &words))?);
        Ok(())
    });
    let suspended = Box::new(Suspended { fiber, record, depth: 0, takes_list: false });
    let coroutine = Rc::new(Coroutine {
        vm: vm.handle(),
        command: Cell::default(),
        running: vm.state(),
        suspended: RefCell::new(Some(suspended)),
    });
    let command = frame.define_transient(&home, name::tail(&name).into(), coroutine.clone());
    coroutine.command.set(Rc::downgrade(&command));
    coroutine.invoke(frame, &command, &args[..1])
}

fn current(frame: &Frame, _: &[Value]) -> Outcome {
    let running = frame.vm().existing_state::<CurrentCoroutine>();
    let command = running.and_then(|running| running.0.borrow().as_ref()?.upgrade());
    Ok(command.filter(|it| !it.is_deleted()).map_or(Value::EMPTY, |it| it.full_name()))
}

#[inline(always)]
pub(crate) fn yield_value(frame: &Frame, args: &[Value]) -> Outcome {
    let yielder = yielder_of(frame, "yield")?;
    frame.vm().yielded.set(args.first().cloned().unwrap_or_default());
    suspend(yielder, None)
}

fn yield_to(frame: &Frame, words: &[Value]) -> Outcome {
    let yielder = yielder_of(frame, "yieldto")?;
    if !frame.namespace().is_alive() {
        let error = error!("yieldto called in deleted namespace");
        return Err(error.with_code(["TCL", "COROUTINE", "YIELDTO_IN_DELETED"]));
    }
    let call = Tailcall { namespace: Rc::clone(frame.namespace()), words: words.to_vec() };
    suspend(yielder, Some(Box::new(Request::YieldTo(call))))
}

/// What suspends the coroutine that `frame` belongs to, if it may yield here.
#[inline(always)]
fn yielder_of<'f>(frame: &'f Frame, command: &str) -> Outcome<&'f Yielder> {
    match frame.global().role() {
        Role::Top(Entry { coroutine: Some(yielder), .. }) if !PINNED.get() => {
            yielder.downcast_ref()
        }
        _ => None,
    }
    .ok_or_else(|| cannot_yield(frame.vm(), command))
}

#[cold]
fn cannot_yield(vm: &Vm, command: &str) -> Exception {
    if vm.state::<CurrentCoroutine>().0.borrow().is_some() {
        return error!("cannot yield: C stack busy").with_code(["TCL", "COROUTINE", "CANT_YIELD"]);
    }
    let error = error!("{command} can only be called in a coroutine");
    error.with_code(["TCL", "COROUTINE", "ILLEGAL_YIELD"])
}

/// After a switch of stacks the processor mispredicts each return, so the frames that stand around
/// a switch are inlined into as few as possible.
#[inline(always)]
pub(super) fn suspend(yielder: &Yielder, output: Output) -> Outcome {
    stacks::check_reserve()?;
    let context = Context::current();
    let input = yielder.suspend(output);
    context.enter();
    input.ok_or_else(unwind)
}

fn unwind() -> Exception {
    Exception::halt(Halt::Unwind)
}

impl Coroutine {
    /// Runs it until it yields or ends. Its commands count on top of those that are in progress.
    #[inline(always)]
    fn switch(
        &self,
        vm: &Vm,
        caller: Option<&Frame>,
        state: &mut Suspended,
        input: Input,
    ) -> Switched {
        let (context, pinned, depth) = (Context::current(), PINNED.replace(false), vm.depth.get());
        let outer = self.running.0.replace(Some(self.command.take()));
        vm.depth.set(depth + state.depth);
        let result = match state.fiber.resume(input) {
            CoroutineResult::Yield(Some(request)) => serve(caller, &mut state.fiber, request),
            result => result,
        };
        state.depth = vm.depth.replace(depth) - depth;
        self.command.set(self.running.0.replace(outer).unwrap_or_default());
        PINNED.set(pinned);
        context.enter();
        result
    }

    /// Resumes it, and leaves in `next` the command that it yields to, if any.
    #[inline(always)]
    fn resume(&self, frame: &Frame, words: &[Value], next: &mut Option<Tailcall>) -> Outcome {
        let (name, args) = words.split_at(1);
        let Some(mut state) = self.suspended.take() else {
            let error = error!("coroutine \"{}\" is already running", name[0]);
            return Err(error.with_code(["TCL", "COROUTINE", "BUSY"]));
        };
        let input = match args {
            _ if state.takes_list => args.to_vec().into(),
            [] => Value::EMPTY,
            [only] => only.clone(),
            _ => {
                self.suspended.replace(Some(state));
                return Err(Exception::usage(name, "?arg?"));
            }
        };
        let result = self.switch(frame.vm(), Some(frame), &mut state, Some(input));
        let (command, value) = (self.command(), frame.vm().yielded.take());
        let output = match result {
            CoroutineResult::Yield(output) => output,
            CoroutineResult::Return(outcome) => {
                state.retire();
                command.inspect(|command| command.delete(frame));
                return outcome.map(|()| value);
            }
        };
        state.takes_list = output.is_some();
        self.suspended.replace(Some(state));
        // One that was deleted while it ran could not be unwound then.
        if command.is_none() {
            self.unwind(frame.vm());
        }
        let Some(Request::YieldTo(call)) = output.map(|it| *it) else { return Ok(value) };
        *next = Some(call);
        Ok(Value::EMPTY)
    }

    /// Its command, unless that has been deleted.
    #[inline]
    fn command(&self) -> Option<Rc<Command>> {
        let weak = self.command.take();
        let command = weak.upgrade().filter(|command| !command.is_deleted());
        self.command.set(weak);
        command
    }

    /// Ends it, if it is suspended. Its variables are unset, but no `catch` or `finally` sees this.
    fn unwind(&self, vm: &Vm) {
        let Some(mut state) = self.suspended.take() else { return };
        while let CoroutineResult::Yield(_) = self.switch(vm, None, &mut state, None) {}
        state.retire();
    }
}

impl Suspended {
    fn retire(self) {
        stacks::give_back(self.fiber.into_stack(), self.record);
    }
}

impl Behaviour for Coroutine {
    fn invoke(&self, frame: &Frame, _: &Rc<Command>, words: &[Value]) -> Outcome {
        let mut next = None;
        let outcome = self.resume(frame, words, &mut next);
        frame.finish_call(outcome, next)
    }

    fn start(
        &self,
        frame: &Frame,
        words: &[Value],
        next: &mut Option<Tailcall>,
    ) -> Option<Outcome> {
        Some(frame.vm().deeper(|| self.resume(frame, words, next)))
    }

    fn holds_frames(&self) -> bool {
        true
    }

    fn deleted(&self, frame: &Frame) {
        self.unwind(frame.vm());
    }

    fn dismantle(&self) {
        let Some(vm) = self.vm.upgrade() else { return };
        // With nothing inlined and no depth to run in, the traces that unwinding fires do nothing.
        if vm.depth_limit.replace(0) > 0 {
            vm.stop_inlining(Inlined::ALL);
        }
        self.unwind(&vm);
    }
}

impl Drop for Coroutine {
    /// A command that a delete trace made can be replaced without being deleted.
    fn drop(&mut self) {
        self.vm.upgrade().inspect(|vm| self.unwind(vm));
    }
}
