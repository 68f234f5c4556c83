//! `apply`.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Invocation, Parameters, Procedure};
use crate::engine::code::Code;
use crate::engine::command::{Behaviour, Command};
use crate::engine::frame::Tailcall;
use crate::engine::namespace::Namespace;
use crate::engine::{Frame, Vm};
use crate::value::exception::abridge;
use crate::value::{Exception, Key, Outcome, Table, Value, error};

/// The command. It is not a plain built-in because its frame keeps the words that called it.
pub(crate) struct Apply;

/// A lambda, as its value keeps it.
struct Lambda {
    procedure: Procedure,
    /// The full name of its namespace, unless that is the global one.
    namespace: Option<Value>,
}

/// The code that a body last had in a lambda, with the names of that one's parameters. A closure is
/// often a new list around the same body, and then needs no lowering.
#[derive(Default)]
struct Latest(RefCell<Option<(Vec<String>, Rc<Code>)>>);

/// The same for bodies that are inline, and so have no object to keep it.
#[derive(Default)]
struct InlineBodies(RefCell<Table<Rc<Latest>>>);

/// With more of those than this, all are forgotten.
const MOST_INLINE_BODIES: usize = 64;

impl Latest {
    fn of(vm: &Vm, body: &Value) -> Rc<Latest> {
        if Key::inline(body).is_none() {
            return body.cached(Latest::default);
        }
        let bodies = vm.state::<InlineBodies>();
        let mut known = bodies.0.borrow_mut();
        if known.len() > MOST_INLINE_BODIES {
            *known = Table::new();
        }
        Rc::clone(known.get_or_insert_with(body, Rc::default))
    }
}

impl Lambda {
    /// Gives it the code of the last lambda with its body and parameters, or passes on its own.
    fn share_code(&self, vm: &Vm, namespace: &Namespace) -> Outcome<()> {
        let Procedure { parameters, body, code, .. } = &self.procedure;
        let (names, replaced) =
            (parameters.list().iter().map(|it| &it.name), namespace.replaced.get());
        let latest = Latest::of(vm, body);
        if let Some((known, shared)) = &*latest.0.borrow()
            && names.len() == known.len()
            && names.clone().zip(known).all(|(name, known)| *name == **known)
            && !replaced.overlaps(shared.inlined)
        {
            code.get_or_init(|| Rc::clone(shared));
            return Ok(());
        }
        let own = Rc::clone(self.procedure.first_code(vm.hooks, replaced)?);
        latest.0.replace(Some((names.map(Value::to_string).collect(), own)));
        Ok(())
    }

    fn parse(term: &Value) -> Outcome<Lambda> {
        let (formals, body, namespace) = match term.list() {
            Ok([formals, body]) => (formals, body, None),
            Ok([formals, body, namespace]) => (formals, body, Some(namespace.text())),
            _ => {
                let error = error!("can't interpret \"{term}\" as a lambda expression");
                return Err(error.with_code(["TCL", "VALUE", "LAMBDA"]));
            }
        };
        let parameters = Parameters::parse(formals).map_err(|error| {
            error.with_context(format!("(parsing lambda expression \"{term}\")"))
        })?;
        let namespace =
            namespace.map(|name| format!("::{}", name.strip_prefix("::").unwrap_or(&name)).into());
        let native = term.native().or(body.native());
        let procedure = Procedure::with_native(parameters, body.clone(), native);
        Ok(Lambda { procedure, namespace })
    }
}

impl Behaviour for Apply {
    fn invoke(&self, frame: &Frame, _: &Rc<Command>, words: &[Value]) -> Outcome {
        // The usual call is of a lambda that has run before, in the global namespace.
        let global = frame.vm().global();
        if let [_, term, args @ ..] = words
            && let Some(Lambda { procedure, namespace: None }) = term.peek_cached()
            && procedure.parameters.accepts(args.len())
            && let Some(code) = procedure.current_code(global)
        {
            return apply_again(frame, procedure, code, words);
        }
        apply_anew(frame, words)
    }

    fn start(
        &self,
        frame: &Frame,
        words: &[Value],
        next: &mut Option<Tailcall>,
    ) -> Option<Outcome> {
        Some(apply(frame, words, next))
    }
}

#[inline(never)]
fn apply_again(frame: &Frame, procedure: &Procedure, code: &Code, words: &[Value]) -> Outcome {
    let (mut tailcall, blame) = (None, &|error: Exception| blame(error, &words[1]));
    let how = invocation(frame.vm().global(), words, blame);
    let outcome = procedure.activate_framed(code, frame, &how, &mut tailcall);
    frame.finish_call(outcome, tailcall)
}

#[inline(never)]
fn apply_anew(frame: &Frame, words: &[Value]) -> Outcome {
    let mut tailcall = None;
    let outcome = apply(frame, words, &mut tailcall);
    frame.finish_call(outcome, tailcall)
}

fn apply(frame: &Frame, words: &[Value], tailcall: &mut Option<Tailcall>) -> Outcome {
    let [name, term, args @ ..] = words else {
        return Err(Exception::wrong_args("apply").rewrite_usage(1, words));
    };
    let vm = frame.vm();
    let lambda = term.try_cached(|| Lambda::parse(term))?;
    if !lambda.procedure.parameters.accepts(args.len()) {
        return Err(lambda.procedure.parameters.wrong_args(&[name.clone(), "lambdaExpr".into()]));
    }
    let named = lambda.namespace.as_ref().map(|name| frame.namespace_at(name)).transpose()?;
    let blame = &|error: Exception| blame(error, term);
    let namespace = named.as_ref().unwrap_or(vm.global());
    if lambda.procedure.code.get().is_none() {
        lambda.share_code(vm, namespace)?;
    }
    let how = invocation(namespace, words, blame);
    lambda.procedure.activate(frame, &how, tailcall)
}

#[inline(always)]
fn invocation<'i>(
    namespace: &'i Rc<Namespace>,
    words: &'i [Value],
    blame: &'i dyn Fn(Exception) -> Exception,
) -> Invocation<'i> {
    Invocation { skip: 2, ..Invocation::of_proc(namespace, words, blame) }
}

fn blame(error: Exception, term: &Value) -> Exception {
    let term = term.text();
    error.with_line_context(|line| format!("(lambda term \"{}\" line {line})", abridge(&term, 60)))
}
