//! A proc's parameters: reading their list, and giving them the arguments of a call.

use std::slice;

use tcl_syntax::parameters;

use crate::engine::variable::{Held, Slot};
use crate::limit::memory::Charge;
use crate::value::{Exception, Outcome, Value, size};

/// One formal parameter.
#[derive(Clone)]
pub(crate) struct Parameter {
    pub(crate) name: Value,
    pub(crate) default: Option<Value>,
}

/// The formal parameters of a proc.
#[derive(Clone)]
pub(crate) struct Parameters {
    list: Box<[Parameter]>,
    /// Whether the last is `args`, which takes all the arguments that are left.
    variadic: bool,
    _memory: Charge,
}

impl Parameters {
    pub(crate) fn parse(formals: &Value) -> Outcome<Parameters> {
        let formals = match is_plain_name(formals) {
            true => slice::from_ref(formals),
            false => size::bounded_elements(formals)?,
        };
        let mut list = Vec::with_capacity(formals.len());
        for formal in formals {
            list.push(Parameter::parse(formal)?);
        }
        let list = list.into_boxed_slice();
        let _memory = Charge::new(size_of_val(&*list));
        Ok(Parameters {
            variadic: list.last().is_some_and(|last| last.name == "args"),
            list,
            _memory,
        })
    }

    pub(crate) fn list(&self) -> &[Parameter] {
        &self.list
    }

    /// Whether a call may have this many arguments.
    #[inline]
    pub(super) fn accepts(&self, count: usize) -> bool {
        if count == self.list.len() {
            return true;
        }
        let named = &self.list[..self.list.len() - usize::from(self.variadic)];
        match named.get(count..) {
            Some(missing) => missing.iter().all(|parameter| parameter.default.is_some()),
            None => self.variadic,
        }
    }

    /// Fills the first slots, which are unset, from the words after the first `skip`.
    #[inline(always)]
    pub(super) fn bind(&self, words: &[Value], skip: usize, slots: &[Slot]) -> Outcome<()> {
        let args = &words[skip..];
        if !self.match_evenly(args) {
            return self.bind_unevenly(words, skip, slots);
        }
        for (slot, arg) in slots.iter().zip(args) {
            slot.fill(Held::Value(arg.clone()));
        }
        Ok(())
    }

    #[inline(never)]
    fn bind_unevenly(&self, words: &[Value], skip: usize, slots: &[Slot]) -> Outcome<()> {
        self.distribute(words, skip, |number, value| slots[number].fill(Held::Value(value)))
    }

    /// Whether these arguments are the values of the parameters as they stand.
    #[inline(always)]
    pub(super) fn match_evenly(&self, args: &[Value]) -> bool {
        args.len() == self.list.len() && !self.variadic
    }

    /// Gives `take` the number and the value of each parameter, unless the words do not fit.
    #[inline(always)]
    pub(super) fn distribute(
        &self,
        words: &[Value],
        skip: usize,
        mut take: impl FnMut(usize, Value),
    ) -> Outcome<()> {
        let (name, args) = words.split_at(skip);
        if !self.accepts(args.len()) {
            return Err(self.wrong_args(name));
        }
        let named = &self.list[..self.list.len() - usize::from(self.variadic)];
        for (number, parameter) in named.iter().enumerate() {
            take(
                number,
                args.get(number).or(parameter.default.as_ref()).cloned().unwrap_or_default(),
            );
        }
        if self.variadic {
            take(named.len(), Value::from_slice(args.get(named.len()..).unwrap_or_default()));
        }
        Ok(())
    }

    /// The parameters count as words of the usage, since an alias may have supplied some of them.
    #[cold]
    pub(super) fn wrong_args(&self, name: &[Value]) -> Exception {
        let is_rest = |last: &Parameter| self.variadic && last.default.is_none();
        let has_rest = self.list.last().is_some_and(is_rest);
        let named = &self.list[..self.list.len() - usize::from(has_rest)];
        let shown = named.iter().map(|Parameter { name, default }| match default {
            Some(_) => format!("?{name}?").into(),
            None => name.clone(),
        });
        let words: Vec<Value> = name.iter().cloned().chain(shown).collect();
        Exception::usage(&words, if has_rest { "?arg ...?" } else { "" })
    }
}

impl Parameter {
    fn parse(formal: &Value) -> Outcome<Parameter> {
        if is_plain_name(formal) {
            return Ok(Parameter { name: formal.clone(), default: None });
        }
        let fields = formal.list()?;
        let first = fields.first().map(Value::text);
        if let Some(why) = parameters::refusal(formal, first.as_deref(), fields.len()) {
            let code = ["TCL", "OPERATION", "PROC", "FORMALARGUMENTFORMAT"];
            return Err(Exception::error(why).with_code(code));
        }
        Ok(Parameter { name: fields[0].clone(), default: fields.get(1).cloned() })
    }
}

/// Whether a value is a simple name and its own only element, as far as a glance shows.
fn is_plain_name(value: &Value) -> bool {
    value.is_short() || value.as_char().is_some_and(|letter| letter.is_ascii_alphabetic())
}
