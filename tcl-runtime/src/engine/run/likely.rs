//! The variables of sealed code that are likely to hold small integers.
//!
//! Such a variable is one machine word for as long as it does, with no tag to test or to carry, and
//! nothing to drop. Anything else goes beside that word, in place.

use std::hint::cold_path;
use std::mem;

use super::attempt::as_integer;
use super::operators::int;
use super::unshared::{Called, Unshared};
use super::{Run, Step};
use crate::engine::variable::Held;
use crate::value::Value;

/// It is `other` if `int` is [`OTHER`]. If not, `other` is unset.
pub struct LikelyInt {
    int: i64,
    other: Unshared,
}

const OTHER: i64 = i64::MIN;

#[cfg_attr(not(debug_assertions), inline(always))]
fn word(value: &Value) -> Option<i64> {
    value.small_int().filter(|int| *int != OTHER)
}

impl LikelyInt {
    /// Takes over a variable.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(variable: Unshared) -> LikelyInt {
        match variable.peek().and_then(word) {
            Some(int) => LikelyInt { int, other: Unshared::UNSET },
            None => LikelyInt { int: OTHER, other: variable },
        }
    }

    /// The reverse.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn into_unshared(self) -> Unshared {
        if self.int == OTHER { self.other } else { Unshared::holding(Held::Value(int(self.int))) }
    }

    /// Frees what it holds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn release(self) {
        self.other.release();
    }

    /// `info exists`.
    #[inline]
    pub fn is_set(&self) -> bool {
        self.int != OTHER || self.other.is_set()
    }

    /// The small integer that it holds, in its usual spelling.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn usual_integer(&self) -> Option<i64> {
        (self.int != OTHER).then_some(self.int)
    }

    /// The small integer that it is known to spell.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn integer(&self) -> Option<i64> {
        if self.int != OTHER {
            return Some(self.int);
        }
        cold_path();
        as_integer(self.other.peek()?)
    }
}

impl Run<'_> {
    /// `$name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_likely(&self, variable: &LikelyInt, name: &Called) -> Step {
        if variable.int != OTHER {
            return Ok(int(variable.int));
        }
        cold_path();
        self.read_unshared(&variable.other, name).cloned()
    }

    /// `set name value`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_likely(&self, variable: &mut LikelyInt, name: &Called, value: Value) -> Step<()> {
        if let Some(int) = word(&value)
            && (variable.int != OTHER || !variable.other.is_set())
        {
            mem::forget(value);
            variable.int = int;
            return Ok(());
        }
        cold_path();
        let mut other = variable.other.take();
        let step = self.write_other(&mut other, name, value);
        *variable = LikelyInt::new(other);
        step
    }

    #[inline(never)]
    fn write_other(&self, variable: &mut Unshared, name: &Called, value: Value) -> Step<()> {
        self.write_unshared(variable, name, value)
    }

    /// `incr name amount`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn incr_likely(&self, variable: &mut LikelyInt, name: &Called, amount: Value) -> Step {
        if let (Some(old), Some(step)) = (variable.usual_integer(), amount.small_int())
            && let Some(sum) = old.checked_add(step).filter(|sum| *sum != OTHER)
        {
            mem::forget(amount);
            variable.int = sum;
            return Ok(int(sum));
        }
        cold_path();
        let mut other =
            LikelyInt { int: variable.int, other: variable.other.take() }.into_unshared();
        let sum = self.incr_other(&mut other, name, amount);
        *variable = LikelyInt::new(other);
        sum
    }
}
