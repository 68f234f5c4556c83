//! `dict update` and `dict with`, which copy entries into variables and back around a script.

use smallvec::SmallVec;
use tcl_syntax::lower::Opening;

use crate::engine::Frame;
use crate::engine::variable::{Action, Name, Slot};
use crate::value::dict::{follow, follow_mut};
use crate::value::{Outcome, Value, size};

/// A dictionary whose entries are in variables for the time being.
pub struct Opened<'a> {
    how: Opening,
    /// The path of `dict with`, or the keys and names of `dict update`.
    words: &'a [Value],
    holder: Variable<'a>,
    variables: SmallVec<[Variable<'a>; 8]>,
}

/// A variable, whose slot is looked up once for all its uses.
struct Variable<'a> {
    name: Value,
    slot: Option<&'a Slot>,
}

/// What to write back under a key. `None` removes it.
type Changes<'a> = SmallVec<[(&'a Value, Option<Value>); 8]>;

/// The command, for a body that has not been lowered in place.
pub(crate) fn command(frame: &Frame, how: Opening, args: &[Value]) -> Outcome {
    let (args, body) = args.split_at(args.len() - 1);
    let mut opened = Opened::new(frame, how, args);
    opened.copy_out(frame)?;
    let remark = |_| format!("(body of \"{}\")", how.name());
    opened.close(frame, frame.eval(&body[0]).map_err(|failure| failure.with_line_context(remark)))
}

impl<'a> Variable<'a> {
    #[inline]
    fn new(frame: &Frame<'a>, name: &Value) -> Variable<'a> {
        Variable { name: name.clone(), slot: frame.slot(name) }
    }

    /// Its value after the body. An error only means that it has none.
    #[inline]
    fn remains(&self, frame: &Frame) -> Outcome<Option<Value>> {
        match frame.get_through(self.slot, &self.name) {
            Err(failure) if failure.halted().is_some() => Err(failure),
            found => Ok(found.ok()),
        }
    }
}

impl<'a> Opened<'a> {
    /// `args` are the command's, without its body.
    #[inline]
    pub(crate) fn new(frame: &Frame<'a>, how: Opening, args: &'a [Value]) -> Opened<'a> {
        let holder = Variable::new(frame, &args[0]);
        Opened { how, words: &args[1..], holder, variables: SmallVec::new() }
    }

    /// Sets the variables. The dictionary is not kept, or writing back would copy it.
    pub(crate) fn copy_out(&mut self, frame: &Frame<'a>) -> Outcome<()> {
        let dict = frame.get_through(self.holder.slot, &self.holder.name)?;
        if self.how == Opening::With {
            for (key, value) in follow(&dict, self.words)?.dict()?.iter() {
                let variable = Variable::new(frame, key);
                frame.set_through(variable.slot, key, value.clone())?;
                self.variables.push(variable);
            }
            return Ok(());
        }
        for [key, name] in self.words.as_chunks().0 {
            let variable = Variable::new(frame, name);
            match dict.dict()?.get(key) {
                Some(value) => drop(frame.set_through(variable.slot, name, value.clone())?),
                None => frame.discard(name),
            }
            self.variables.push(variable);
        }
        Ok(())
    }

    /// Writes the variables back, however the body ended short of a halt.
    #[inline]
    pub(crate) fn close(&self, frame: &Frame, outcome: Outcome) -> Outcome {
        if !outcome.as_ref().is_err_and(|failure| failure.halted().is_some()) {
            self.copy_back(frame)?;
        }
        outcome
    }

    fn copy_back(&self, frame: &Frame) -> Outcome<()> {
        let Some(dict) = self.holder.remains(frame)? else { return Ok(()) };
        let path = if self.how == Opening::With { self.words } else { &[] };
        let mut inner = dict.dict()?;
        for (depth, key) in path.iter().enumerate() {
            let Some(next) = inner.get(key) else { return Ok(()) };
            inner = next.descending(path.len() - depth)?.dict()?;
        }
        size::check_elements(2 * inner.len())?;
        let (mut changes, mut entries) = (Changes::new(), inner.iter());
        for (number, variable) in self.variables.iter().enumerate() {
            let value = variable.remains(frame)?;
            // Most entries are as they were, and in their order, so need not even be looked up.
            let is_kept = |((key, old), new): ((&Value, &Value), &Value)| {
                key.is_identical(&variable.name) && old.is_identical(new)
            };
            match self.how {
                Opening::Update => changes.push((&self.words[2 * number], value)),
                Opening::With if entries.next().zip(value.as_ref()).is_some_and(is_kept) => {}
                Opening::With => changes.push((&variable.name, value)),
            }
        }
        write_back(frame, &self.holder, dict, path, &mut changes)
    }
}

/// Sets the holder to `dict`, with the changes made to the dictionary at `path`.
fn write_back(
    frame: &Frame,
    holder: &Variable,
    mut dict: Value,
    path: &[Value],
    changes: &mut Changes,
) -> Outcome<()> {
    let mut change = |current: &mut Value| {
        // This is nearly always the value that it has already, which is then unshared.
        *current = std::mem::take(&mut dict);
        let entries = follow_mut(current, path)?.dict_mut()?;
        for (key, value) in changes.iter_mut() {
            match value.take() {
                Some(value) => *entries.get_or_insert_with(key, Value::default) = value,
                None => drop(entries.remove(key)),
            }
        }
        Ok(())
    };
    holder.slot.and_then(|slot| slot.modify(&mut change)).unwrap_or_else(|| {
        Name::parse(&holder.name, |name| {
            frame.place(name, Action::Set)?.modify(frame, name, Value::EMPTY, change).map(drop)
        })
    })
}
