//! `dict update` and `dict with`, which copy entries into variables and back around a script.

use smallvec::SmallVec;

use super::change::follow_mut;
use super::follow;
use crate::exception::Outcome;
use crate::frame::Frame;
use crate::limits;
use crate::value::Value;
use crate::variable::{Action, Name, Slot};

/// A variable, whose slot is looked up once for all its uses.
struct Variable<'a> {
    name: Value,
    slot: Option<&'a Slot>,
}

/// What to write back under a key. `None` removes it.
type Changes<'a> = SmallVec<[(&'a Value, Option<Value>); 8]>;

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

pub(super) fn update(frame: &Frame, args: &[Value]) -> Outcome {
    let (holder, body) = (Variable::new(frame, &args[0]), &args[args.len() - 1]);
    let links = args[1..].as_chunks().0;
    let dict = frame.get_through(holder.slot, &holder.name)?;
    let mut variables = SmallVec::<[Variable; 4]>::new();
    for [key, name] in links {
        let variable = Variable::new(frame, name);
        match dict.dict()?.get(key) {
            Some(value) => drop(frame.set_through(variable.slot, name, value.clone())?),
            None => frame.vm().ignore(frame.unset(name)),
        }
        variables.push(variable);
    }
    // Nothing here may hold the dictionary, or writing back would copy it.
    drop(dict);
    let outcome = run(frame, body, "update");
    let Some(dict) = dict_after(frame, &holder, &outcome)? else { return outcome };
    limits::check_elements(2 * dict.dict()?.len())?;
    let mut changes = Changes::new();
    for ([key, _], variable) in links.iter().zip(&variables) {
        changes.push((key, variable.remains(frame)?));
    }
    write_back(frame, &holder, dict, &[], &mut changes).and(outcome)
}

pub(super) fn with(frame: &Frame, args: &[Value]) -> Outcome {
    let (path, body) = (&args[1..args.len() - 1], &args[args.len() - 1]);
    let holder = Variable::new(frame, &args[0]);
    let dict = frame.get_through(holder.slot, &holder.name)?;
    let mut variables = SmallVec::<[Variable; 8]>::new();
    for (key, value) in follow(&dict, path)?.dict()?.iter() {
        let variable = Variable::new(frame, key);
        frame.set_through(variable.slot, key, value.clone())?;
        variables.push(variable);
    }
    drop(dict);
    let outcome = run(frame, body, "with");
    let Some(dict) = dict_after(frame, &holder, &outcome)? else { return outcome };
    let mut inner = dict.dict()?;
    for (depth, key) in path.iter().enumerate() {
        let Some(next) = inner.get(key) else { return outcome };
        inner = next.descending(path.len() - depth)?.dict()?;
    }
    limits::check_elements(2 * inner.len())?;
    // Most entries are as they were, and in their order, so those need not even be looked up.
    let (mut changes, mut entries) = (Changes::new(), inner.iter());
    for variable in &variables {
        let value = variable.remains(frame)?;
        let is_kept = entries.next().zip(value.as_ref()).is_some_and(|((key, old), new)| {
            key.is_identical(&variable.name) && old.is_identical(new)
        });
        if !is_kept {
            changes.push((&variable.name, value));
        }
    }
    write_back(frame, &holder, dict, path, &mut changes).and(outcome)
}

#[inline]
fn run(frame: &Frame, body: &Value, subcommand: &str) -> Outcome {
    let remark = |_| format!("(body of \"dict {subcommand}\")");
    frame.eval(body).map_err(|failure| failure.in_mergeable_body(body, remark))
}

/// The dictionary to write back to. That happens however the body ended, short of a halt.
#[inline]
fn dict_after(frame: &Frame, holder: &Variable, outcome: &Outcome) -> Outcome<Option<Value>> {
    let is_halted = outcome.as_ref().is_err_and(|failure| failure.halted().is_some());
    if is_halted { Ok(None) } else { holder.remains(frame) }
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
