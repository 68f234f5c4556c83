//! Scalar variables by number.
//!
//! Each operation has three tiers: inline for a local that has no cell, a call for any
//! other plain scalar, and last whatever the command of that name would do.

use std::mem;

use tcl_syntax::lower::Change;

use super::{Bound, Run, Step};
use crate::engine::variable::{Action, Held, Missing, Name, Place, Scope, VarCell, change, follow};
use crate::value::{Outcome, Repr, Value};

impl Run<'_> {
    /// `$name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, variable: Bound) -> Step {
        match variable.0.value() {
            Some(value) => Ok(value),
            None => self.get_any(variable),
        }
    }

    #[inline(never)]
    fn get_any(&self, variable: Bound) -> Step {
        self.get_shared(variable)
    }

    /// As [`Run::get`], where the variable is likely to be a link.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get_shared(&self, variable: Bound) -> Step {
        match variable.0.read(Value::clone) {
            Some(value) => Ok(value),
            None => self.read(variable, &[]),
        }
    }

    /// `set name value`, where the result is not wanted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn store(&self, variable: Bound, value: Value) -> Step<()> {
        if !variable.0.is_bare() {
            return self.store_any(variable, value);
        }
        variable.0.fill(Held::Value(value));
        Ok(())
    }

    #[inline(never)]
    fn store_any(&self, variable: Bound, value: Value) -> Step<()> {
        variable.0.write(value).or_else(|value| self.write(variable, &[], value).map(drop))
    }

    /// `set name value`.
    #[inline(never)]
    pub fn set(&self, variable: Bound, value: Value) -> Step {
        match variable.0.write(value.clone()) {
            Ok(()) => Ok(value),
            Err(_) => self.write(variable, &[], value),
        }
    }

    /// `incr name amount`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn incr(&self, variable: Bound, amount: Value) -> Step {
        if let (Some(int), Repr::Int(step)) = (variable.0.int(), &amount.0)
            && let Some(sum) = int.checked_add(*step)
        {
            mem::forget(amount);
            variable.0.fill(Held::Value(sum.into()));
            return Ok(sum.into());
        }
        self.incr_any(variable, amount)
    }

    #[inline(never)]
    fn incr_any(&self, variable: Bound, amount: Value) -> Step {
        self.recall(variable);
        match variable.0.modify(|value| change::add_to(value, &amount)).flatten() {
            Some(sum) => Ok(sum.into()),
            None => self.change(Change::Incr, variable, &[amount]),
        }
    }

    /// `append`, `lappend` and the other commands that change a variable in place.
    #[inline(never)]
    pub fn change(&self, how: Change, variable: Bound, args: &[Value]) -> Step {
        let changed = variable.0.modify(
            #[inline(always)]
            |value| self.step(change::apply(how, value, args)).map(|()| value.clone()),
        );
        changed.unwrap_or_else(|| self.change_any(how, variable, &[], args))
    }

    /// `append name suffix`, where the result is not wanted.
    #[inline(never)]
    pub fn append(&self, variable: Bound, suffix: Value) -> Step<()> {
        match variable.0.modify(|value| value.append(&suffix)) {
            Some(outcome) => self.step(outcome),
            None => self.change_any(Change::Append, variable, &[], &[suffix]).map(drop),
        }
    }

    /// `unset name`, or `unset name(key)` if there are parts of a key.
    #[inline(never)]
    pub fn unset(&self, variable: Bound, key: &[Value], complains: bool) -> Step {
        self.named(variable, key, |name| {
            let is_removed = match name.key {
                Some(key) => {
                    variable.0.array(|array, _| Some(array.remove_plain(key))) == Some(true)
                }
                None => variable.0.clear() || !complains && variable.0.is_unset(),
            };
            match (is_removed, complains) {
                (true, _) => {}
                (false, true) => self.frame.unset_name(name)?,
                (false, false) => self.frame.discard_name(name),
            }
            Ok(Value::EMPTY)
        })
    }

    /// `info exists name`.
    #[inline(never)]
    pub fn exists(&self, variable: Bound) -> Step<bool> {
        match variable.0.read(|_| true) {
            None if !variable.0.is_unset() => self.exists_any(variable, &[]),
            read => Ok(read.is_some()),
        }
    }

    #[inline(never)]
    pub(super) fn read(&self, variable: Bound, key: &[Value]) -> Step {
        if self.recall(variable) {
            return if key.is_empty() {
                self.get_any(variable)
            } else {
                self.get_element(variable, key)
            };
        }
        self.named(variable, key, |name| {
            name.readable(self.locate(variable, name, false))?.read(self.frame, name)
        })
    }

    #[inline(never)]
    pub(super) fn write(&self, variable: Bound, key: &[Value], value: Value) -> Step {
        if self.recall(variable) {
            return if key.is_empty() {
                self.set(variable, value)
            } else {
                self.set_element(variable, key, value)
            };
        }
        self.named(variable, key, |name| {
            let found = self.locate(variable, name, true);
            found.map_err(|it| name.missing(Action::Set, it))?.write(self.frame, name, value)
        })
    }

    #[inline(never)]
    pub(super) fn change_any(
        &self,
        how: Change,
        variable: Bound,
        key: &[Value],
        args: &[Value],
    ) -> Step {
        if self.recall(variable) {
            return match key {
                [] => self.change(how, variable, args),
                _ => self.change_element(how, variable, key, args),
            };
        }
        if key.is_empty() && variable.0.is_unset() && how != Change::Lset {
            return self.set(variable, self.step(change::first(how, args))?);
        }
        self.named(variable, key, |name| {
            self.frame.change_found(how, name, |create| self.locate(variable, name, create), args)
        })
    }

    #[inline(never)]
    pub(super) fn exists_any(&self, variable: Bound, key: &[Value]) -> Step<bool> {
        self.named(variable, key, |name| {
            Ok(self.locate(variable, name, false).is_ok_and(|place| place.exists(self.frame, name)))
        })
    }

    pub(super) fn name(&self, variable: Bound) -> &Value {
        &self.code.layout.names()[variable.1]
    }

    /// Gives `work` the name of a variable, or of its element if there are parts of a key.
    #[inline(always)]
    fn named<T>(
        &self,
        variable: Bound,
        key: &[Value],
        work: impl FnOnce(Name) -> Outcome<T>,
    ) -> Step<T> {
        let key = self.step((!key.is_empty()).then(|| Value::join(key)).transpose())?;
        self.step(key.as_ref().map_or(Ok(()), |key| key.as_key().map(drop)))?;
        self.step(work(Name { base: self.name(variable), key: key.as_ref() }))
    }

    fn locate(&self, variable: Bound, name: Name, create: bool) -> Result<Place, Missing> {
        Place::within(self.cell(variable, create)?, name.key, create)
    }

    /// Whether a variable that lives outside the slots is a namespace's.
    fn is_in_namespace(&self, variable: Bound) -> bool {
        !self.frame.has_locals() || self.code.layout.qualified().contains(&variable.1)
    }

    /// Points a slot at the cell that its name had in an earlier run, and says whether it did.
    #[inline(always)]
    fn recall(&self, variable: Bound) -> bool {
        let memo = || {
            self.code.memos.get(variable.1)?.recall(
                self.frame,
                self.frame.namespace(),
                self.name(variable),
            )
        };
        let cell =
            (variable.0.is_elsewhere() && self.is_in_namespace(variable)).then(memo).flatten();
        let cell = cell.filter(|cell| cell.borrow().is_set());
        cell.map(|cell| variable.0.fill(Held::Found(cell))).is_some()
    }

    /// The cell of a variable. One that lives outside the slots is noted in its slot for next time.
    pub(super) fn cell(&self, variable: Bound, create: bool) -> Result<VarCell, Missing> {
        let Bound(slot, number) = variable;
        if let Some(cell) = slot.share().or_else(|| slot.found()) {
            return Ok(cell);
        }
        let name = self.name(variable);
        let found = self.frame.find_outside_slots(name, Scope::Frame, create)?;
        if !found.lasting {
            slot.replace(Held::Elsewhere);
            return Ok(follow(found.cell));
        }
        if self.is_in_namespace(variable) {
            self.code.memos.at(number).note(self.frame.namespace(), name, &found.cell);
        }
        slot.replace(Held::Found(found.cell.clone()));
        Ok(follow(found.cell))
    }
}
