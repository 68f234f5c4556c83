//! The parts of loops, `switch`, `catch` and `try` that do not depend on how their bodies are run.

use tcl_syntax::lower::{EachKind, Matching};

use super::{Raised, Run, Step};
use crate::engine::Frame;
use crate::text::glob::{self, Case};
use crate::text::regex;
use crate::value::exception::Status;
use crate::value::{Exception, Outcome, Table, Value, list, size};

/// Adds a turn's result to those of `lmap`.
pub(crate) fn collect(results: &mut Vec<Value>, result: Value) -> Outcome<()> {
    size::check_elements(results.len() + 1)?;
    results.push(result);
    Ok(())
}

/// What the turns of `lmap` or `dict map` have given so far.
#[derive(Default)]
pub struct Results(Value);

impl Results {
    /// Them as a list.
    #[inline]
    pub fn list(self) -> Value {
        self.0
    }
}

/// The places of a `switch`'s patterns.
#[derive(Default)]
pub(crate) struct Patterns {
    /// Those that match only their own text.
    plain: Table<usize>,
    others: Vec<usize>,
}

/// Whether a pattern of `switch` matches.
pub(crate) fn matches(
    how: Matching,
    case: Case,
    pattern: &Value,
    subject: &Value,
) -> Outcome<bool> {
    Ok(match (how, case) {
        (Matching::Exact, Case::Sensitive) => pattern.try_eq(subject)?,
        (Matching::Exact, Case::Ignore) => {
            case.compare(&pattern.try_text()?, &subject.try_text()?).is_eq()
        }
        (Matching::Glob, _) => glob::try_matches(&pattern.try_text()?, &subject.try_text()?, case)?,
        (Matching::Regexp, _) => regex::is_match(pattern, subject, case)?,
    })
}

/// A script's outcome, once `catch` or `try` has stopped it.
pub struct Caught(Outcome);

impl Caught {
    /// Stops an outcome, unless it is a halt.
    pub(crate) fn new(frame: &Frame, outcome: Outcome) -> Outcome<Caught> {
        match size::checked(outcome) {
            Err(halt) if halt.status() == Status::Halt => Err(halt),
            outcome => Ok(Caught(outcome.inspect_err(|error| frame.record_error(error)))),
        }
    }

    /// The completion code, which is what `catch` gives.
    pub fn status(&self) -> i32 {
        self.0.as_ref().err().map_or(0, |exception| exception.status().number())
    }

    /// The result or the message.
    pub fn result(&self) -> Value {
        self.0.as_ref().unwrap_or_else(|exception| exception.value()).clone()
    }

    /// The return options.
    pub fn options(&self) -> Value {
        Exception::options_of(&self.0)
    }

    /// Whether a handler for this status, and for codes with this prefix, applies.
    pub(crate) fn is(&self, status: i32, prefix: Option<&Value>) -> bool {
        let (Some(prefix), Err(error)) = (prefix, &self.0) else { return self.status() == status };
        let code = error.code();
        let words = code.list().ok().zip(prefix.list().ok());
        self.status() == status && words.is_some_and(|(code, prefix)| code.starts_with(prefix))
    }

    /// Replaces the outcome with that of its handler. An error there remembers the first outcome.
    pub fn handled(self, Caught(handler): Caught) -> Caught {
        Caught(handler.map_err(|exception| match exception.is_error() {
            true => exception.with_option("-during", self.options()),
            false => exception,
        }))
    }

    /// Keeps the outcome if `finally` ended well.
    pub fn finally(self, finally: Caught) -> Caught {
        if finally.0.is_ok() { self } else { self.handled(finally) }
    }

    /// Sends the outcome on its way. `try` itself does not appear in the stack trace.
    pub(crate) fn release(self) -> Outcome {
        self.0.map_err(Exception::logged)
    }
}

impl Run<'_> {
    /// Whether the waiting exception is `break`, which it then discards.
    pub fn breaks(&self) -> bool {
        self.discard(Status::Break)
    }

    /// Whether the waiting exception is `continue`, which it then discards.
    pub fn continues(&self) -> bool {
        self.discard(Status::Continue)
    }

    fn discard(&self, status: Status) -> bool {
        let raised = &self.frame.vm().raised;
        let other = raised.take().filter(|exception| exception.status() != status);
        let is_discarded = other.is_none();
        raised.set(other);
        is_discarded
    }

    /// The items of a list, which stay as they are while a loop runs over them.
    #[inline(never)]
    pub fn items<'v>(&self, list: &'v Value) -> Step<&'v [Value]> {
        self.step(list.list())
    }

    /// Adds to the results of `lmap` or `dict map`.
    #[inline(never)]
    pub fn collect(&self, Results(results): &mut Results, result: Value) -> Step<()> {
        results.push_in_place(result).or_else(|result| self.step(list::append(results, &[result])))
    }

    /// Says in the waiting exception that it came from setting a loop's variable.
    #[cold]
    pub fn blame_loop_variable(&self, kind: EachKind, variable: usize) -> Raised {
        let (vm, name) = (self.frame.vm(), &self.code.layout.names()[variable]);
        let remark = format!("(setting {} loop variable \"{name}\")", kind.name());
        vm.raise(vm.take_raised().with_context(remark))
    }

    /// The arm that `subject` leads to in the `switch` with this number, or `usize::MAX`.
    #[inline(never)]
    pub fn choose(
        &self,
        number: usize,
        how: Matching,
        patterns: &[(usize, usize)],
        subject: &Value,
    ) -> Step<usize> {
        let sorted = self.code.switches[number].get_or_init(|| self.sort_patterns(how, patterns));
        let mut first = usize::MAX;
        if !sorted.plain.is_empty() {
            first = sorted.plain.get(self.step(subject.as_key())?).copied().unwrap_or(first);
        }
        for &at in sorted.others.iter().take_while(|at| **at < first) {
            if self.step(matches(how, Case::Sensitive, self.literal(patterns[at].0), subject))? {
                return Ok(patterns[at].1);
            }
        }
        Ok(patterns.get(first).map_or(usize::MAX, |(_, arm)| *arm))
    }

    #[cold]
    fn sort_patterns(&self, how: Matching, patterns: &[(usize, usize)]) -> Box<Patterns> {
        let mut sorted = Box::<Patterns>::default();
        for (at, pattern) in patterns.iter().map(|it| self.literal(it.0)).enumerate() {
            let is_plain =
                || how == Matching::Glob && tcl_syntax::glob::is_literal(&pattern.text());
            match how == Matching::Exact || is_plain() {
                true => _ = sorted.plain.get_or_insert_with(pattern, || at),
                false => sorted.others.push(at),
            }
        }
        sorted
    }

    /// Stops how a body ended: with a value, or with the waiting exception from a site.
    pub fn catch(&self, ended: Result<Value, usize>) -> Step<Caught> {
        // A halt has been logged here already, so the `catch` that passes it on must not be.
        let caught = Caught::new(self.frame, ended.map_err(|site| self.log(site)));
        self.step(caught.map_err(Exception::logged))
    }

    /// Whether a handler of `try` applies.
    pub fn handles(&self, caught: &Caught, status: i32, prefix: Option<usize>) -> bool {
        caught.is(status, prefix.map(|literal| &self.code.literals[literal]))
    }

    /// Ends `try` as its body or handler did.
    pub fn release(&self, caught: Caught) -> Step {
        self.step(caught.release())
    }
}
