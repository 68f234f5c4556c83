//! The commands that change a variable in place: `incr`, `append`, `lappend`, `lset` and `dict`'s.
//!
//! They differ in what they do to the value, in which traces they fire, and in what they make of a
//! variable that is not set.

use tcl_syntax::lower::Change;

use super::{Action, Missing, Name, Operation, Place, Scope};
use crate::engine::Frame;
use crate::value::{Outcome, Repr, Value, dict, list, math};

/// What the command starts from when the variable is not set.
fn initial(how: Change) -> Value {
    if how == Change::Incr { 0.into() } else { Value::EMPTY }
}

/// What the command makes of a variable that is not set.
pub(crate) fn first(how: Change, args: &[Value]) -> Outcome {
    let mut value = initial(how);
    apply_any(how, &mut value, args).map(|()| value)
}

/// Adds one small integer to another in place.
#[inline(always)]
pub(crate) fn add_to(value: &mut Value, amount: &Value) -> Option<i64> {
    let (Repr::Int(int), Repr::Int(amount)) = (&mut value.0, &amount.0) else { return None };
    *int = int.checked_add(*amount)?;
    Some(*int)
}

/// Changes the value, or fails and leaves it alone.
#[inline(always)]
pub(crate) fn apply(how: Change, value: &mut Value, args: &[Value]) -> Outcome<()> {
    match (how, args) {
        (Change::Incr, [amount]) if add_to(value, amount).is_some() => {}
        (Change::Append, [suffix]) => value.append(suffix)?,
        (Change::Lappend | Change::Push, [item]) if value.push_in_place(item.clone()).is_ok() => {}
        (Change::Lset, [Value(Repr::Int(at)), item])
            if let Some(old) =
                value.sole_list().and_then(|items| items.get_mut(usize::try_from(*at).ok()?)) =>
        {
            *old = item.clone();
        }
        _ => apply_any(how, value, args)?,
    }
    Ok(())
}

#[inline(never)]
fn apply_any(how: Change, value: &mut Value, args: &[Value]) -> Outcome<()> {
    match (how, args) {
        (Change::Incr, [amount, ..]) => *value = math::increment(value, amount)?,
        (Change::Append, _) => args.iter().try_for_each(|suffix| value.append(suffix))?,
        (Change::Lappend | Change::Push | Change::LappendAll, [_, ..]) => {
            list::append(value, args)?
        }
        (Change::Lset, [indices @ .., item]) => list::set(value, indices, item.clone())?,
        (Change::DictSet, [keys @ .., item]) => dict::set(value, keys, item.clone())?,
        (Change::DictUnset, keys) => dict::unset(value, keys)?,
        (Change::DictIncr, [key, amount @ ..]) => {
            dict::incr(value, key, amount.first().unwrap_or(&1.into()))?
        }
        (Change::DictAppend, [key, suffixes @ ..]) => dict::append(value, key, suffixes)?,
        (Change::DictLappend, [key, items @ ..]) => dict::lappend(value, key, items)?,
        // `lappend` with nothing to add still insists on a list.
        (_, []) => drop(value.list()?),
    }
    Ok(())
}

impl Frame<'_> {
    /// Carries out such a command on the variable of that name.
    pub(crate) fn change(&self, how: Change, name: &Value, args: &[Value]) -> Outcome {
        Name::parse(name, |name| {
            self.change_found(how, name, |create| self.locate(name, Scope::Frame, create), args)
        })
    }

    /// Carries out such a command on the place that `locate` finds, or creates if it is told to.
    pub(crate) fn change_found(
        &self,
        how: Change,
        name: Name,
        locate: impl FnOnce(bool) -> Result<Place, Missing>,
        args: &[Value],
    ) -> Outcome {
        let place = match how {
            Change::Lset => name.readable(locate(false))?,
            Change::Incr => locate(true).map_err(|missing| {
                let error = name.missing(Action::Read, missing);
                error.with_context("(reading value of variable to increment)")
            })?,
            _ => locate(true).map_err(|missing| name.missing(Action::Set, missing))?,
        };
        let modify =
            |args: &[Value]| place.modify(self, name, initial(how), |it| apply(how, it, args));
        match how {
            // Each value is a write of its own.
            Change::Append => {
                let (others, last) = args.split_at(args.len().saturating_sub(1));
                others.chunks(1).try_for_each(|suffix| modify(suffix).map(drop))?;
                return modify(last);
            }
            Change::Push => {}
            Change::Lset => drop(place.read(self, name)?),
            _ => match place.fire(self, name, Operation::Read) {
                Err(failure) if failure.halted().is_some() => return Err(failure),
                // Tcl goes on as if it were not set, but it keeps its value if the change fails too.
                Err(_) => return place.write(self, name, first(how, args)?),
                Ok(()) => {}
            },
        }
        let current = args.is_empty().then(|| place.cell.borrow().scalar().cloned()).flatten();
        match current {
            Some(value) => value.list().map(|_| value.clone()),
            None => modify(args),
        }
    }
}
