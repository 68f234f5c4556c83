//! What the macros' own expansions call, as opposed to the Tcl that they compile.
//!
//! A function of `tcl_procs!` lends each `&mut` argument to its proc as a global variable that
//! lasts for the call, and takes the values back only if all of them convert.

use std::rc::Rc;

pub use super::script::Origin;
use super::variable::{read_array, write_array};
use crate::engine::Frame;
pub use crate::system::files::{Embedded, Program};
use crate::value::Outcome;
use crate::{Arguments, Error, FromValue, Interp, Result, Script, ToValue, Value};

/// A script from a macro, with the name in its `#![namespace]`, if any, and the values of its `#![with]`.
pub fn script<const N: usize>(
    origin: Origin,
    namespace: &'static str,
    variables: [(&'static str, Value); N],
) -> Script {
    let namespace = Some(namespace).filter(|name| !name.is_empty());
    Script { namespace, variables: variables.into(), ..Script::new(origin) }
}

/// The origin of the script that a program starts with.
pub fn program(program: &'static Program) -> Origin {
    let native = program.get(program.main).ok().and_then(|file| file.native);
    Origin::Program(native.expect("the macro compiles its own script"), program)
}

/// Stands beside a `compile_error!` to give the expansion its type, so it can never run.
pub fn refused() -> Origin {
    unreachable!("the script had a compile error")
}

/// The script of one `tcl_procs!`. It is always in a `static`, whose address is its identity.
pub struct Library(pub fn() -> Script);

/// How a proc treats a variable that it is given by name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    /// It reads or writes it whole, so a map is a dict.
    Scalar,
    /// It does not, so a map is an array.
    Open,
}

/// One argument of a proc.
pub enum Argument<'a> {
    /// A value.
    Value(Value),
    /// A value for a parameter with this default.
    Optional(Option<Value>, &'static str),
    /// A Rust variable for the parameter with this name.
    ByName(&'static str, Usage, &'a mut dyn Lend),
}

/// A Rust variable that a proc can change.
pub trait Lend: ToValue {
    /// Converts a new value, and gives the means to assign it.
    fn prepare(&mut self, value: &Value) -> Result<Box<dyn FnOnce() + '_>>;
}

impl<T: ToValue + FromValue> Lend for T {
    fn prepare(&mut self, value: &Value) -> Result<Box<dyn FnOnce() + '_>> {
        let converted = value.get()?;
        Ok(Box::new(move || *self = converted))
    }
}

/// A Rust variable while a Tcl variable stands for it.
struct Loan<'a> {
    lender: &'a mut dyn Lend,
    parameter: &'static str,
    /// Which word of the call names the variable.
    position: usize,
    is_array: bool,
    /// The value, while Rust has it.
    value: Option<Value>,
}

impl Library {
    /// Calls a proc of the script, having run the script unless `interp` already has.
    pub fn call<const N: usize>(
        &'static self,
        interp: &mut Interp,
        name: &str,
        arguments: [Argument<'_>; N],
        rest: impl Arguments,
    ) -> Result<Value> {
        let mut more = Vec::new();
        rest.append_to(&mut more);
        self.install(interp)?;
        call(interp, name, arguments.into(), more)
    }

    fn install(&'static self, interp: &mut Interp) -> Result<()> {
        let host = Rc::clone(&interp.host);
        if host.installed.borrow().iter().any(|library| std::ptr::eq(*library, self)) {
            return Ok(());
        }
        let script = self.0();
        // Recorded first, because the script may call Rust that calls one of its procs.
        host.installed.borrow_mut().push(self);
        interp.run(script).map(drop).inspect_err(|_| {
            host.installed.borrow_mut().retain(|library| !std::ptr::eq(*library, self));
        })
    }
}

fn call(
    interp: &Interp,
    name: &str,
    mut arguments: Vec<Argument>,
    rest: Vec<Value>,
) -> Result<Value> {
    while rest.is_empty() && matches!(arguments.last(), Some(Argument::Optional(None, _))) {
        arguments.pop();
    }
    let (mut words, mut loans) = (vec![Value::from(name)], Vec::new());
    for argument in arguments {
        words.push(match argument {
            Argument::Value(value) => value,
            Argument::Optional(value, default) => value.unwrap_or_else(|| default.into()),
            Argument::ByName(parameter, usage, lender) => {
                let is_array = usage == Usage::Open && (*lender).is_map();
                let (value, position) = (Some((*lender).to_value()), words.len());
                loans.push(Loan { lender, parameter, position, is_array, value });
                Value::EMPTY
            }
        });
    }
    words.extend(rest);
    let result = interp.host.run(|frame| {
        words.iter().for_each(|word| interp.host.admit(word));
        call_with_loans(frame, &mut words, &mut loans)
    })?;
    let assignments: Result<Vec<_>> = loans.into_iter().map(Loan::prepare).collect();
    assignments?.into_iter().for_each(|assign| assign());
    Ok(result)
}

/// Makes the call, and leaves the final value of each variable in its loan.
fn call_with_loans(frame: &Frame, words: &mut [Value], loans: &mut [Loan]) -> Outcome {
    let Some((loan, others)) = loans.split_first_mut() else { return frame.eval_words(words) };
    let mut name = format!("&{}", loan.parameter);
    while frame.exists(&name.as_str().into()) {
        name.push('\'');
    }
    let (name, value) = (Value::from(name), loan.value.take().unwrap_or_default());
    words[loan.position] = name.clone();
    let lent =
        if loan.is_array { write_array(frame, &name, &value) } else { frame.set(&name, value) };
    let outcome =
        lent.map(drop).and_then(|()| call_with_loans(frame, words, others)).and_then(|result| {
            let read = || if loan.is_array { read_array(frame, &name) } else { frame.get(&name) };
            loan.value = frame.exists(&name).then(read).transpose()?;
            Ok(result)
        });
    frame.vm().ignore(frame.unset(&name));
    outcome
}

impl<'a> Loan<'a> {
    fn prepare(self) -> Result<Box<dyn FnOnce() + 'a>> {
        let Loan { lender, parameter, value, .. } = self;
        let unset = || Error::new("the proc unset it").with_code(["TCL", "READ", "VARNAME"]);
        value.ok_or_else(unset).and_then(|value| lender.prepare(&value)).map_err(|error| {
            error.concerning(format_args!("can't pass \"&{parameter}\" back to Rust"))
        })
    }
}
