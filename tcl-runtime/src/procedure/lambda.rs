//! `apply`.

use std::rc::Rc;

use super::{Invocation, Parameters, Procedure};
use crate::command::{Behaviour, Command};
use crate::exception::{Exception, Outcome, abridge, error};
use crate::frame::{Call, Frame, Role, Tailcall};
use crate::value::Value;

/// The command. It is not a plain built-in because its frame keeps the words that called it.
pub(crate) struct Apply;

/// A lambda, as its value keeps it.
struct Lambda {
    procedure: Procedure,
    /// The full name of its namespace, unless that is the global one.
    namespace: Option<String>,
}

impl Lambda {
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
            namespace.map(|name| format!("::{}", name.strip_prefix("::").unwrap_or(&name)));
        let native = term.native().or(body.native());
        Ok(Lambda {
            procedure: Procedure::with_native(parameters, body.clone(), native),
            namespace,
        })
    }
}

impl Behaviour for Apply {
    fn invoke(&self, frame: &Frame, _: &Rc<Command>, words: &[Value]) -> Outcome {
        let mut tailcall = None;
        let outcome = apply(frame, words, &mut tailcall);
        frame.finish_call(outcome, tailcall)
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

#[inline(always)]
fn apply(frame: &Frame, words: &[Value], tailcall: &mut Option<Tailcall>) -> Outcome {
    let [name, term, args @ ..] = words else {
        return Err(Exception::wrong_args("apply").rewrite_usage(1, words));
    };
    let vm = frame.vm();
    let parsed;
    let lambda = match term.peek_cached::<Lambda>() {
        Some(lambda) => lambda,
        None => {
            parsed = term.try_cached(|| Lambda::parse(term))?;
            &parsed
        }
    };
    if !lambda.procedure.parameters.accepts(args.len()) {
        return Err(lambda.procedure.parameters.wrong_args(&[name.clone(), "lambdaExpr".into()]));
    }
    let named =
        lambda.namespace.as_ref().map(|name| vm.namespace(vm.global(), name)).transpose()?;
    let namespace = named.as_ref().unwrap_or(vm.global());
    let call = Call { namespace, words, role: Role::Procedure };
    let blame = &|error: Exception| {
        let term = term.text();
        error.with_line_context(|line| {
            format!("(lambda term \"{}\" line {line})", abridge(&term, 60))
        })
    };
    lambda.procedure.activate(frame, &Invocation { call, skip: 2, prologue: None, blame }, tailcall)
}
