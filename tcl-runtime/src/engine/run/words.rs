//! Strings: words that are made of several parts, and the commonest uses of `string`.

use std::mem;

use tcl_syntax::tree::BinaryOp;

use super::{Run, Step};
use crate::value::{Repr, Value, size};

/// The sum of two integers of less than this size is an index as it stands.
const SMALL_INDEX: i64 = 1 << 30;

#[inline(always)]
fn is_small(int: i64) -> bool {
    (1 - SMALL_INDEX..SMALL_INDEX).contains(&int)
}

impl Run<'_> {
    /// Joins the parts of a word.
    #[inline(never)]
    pub fn concat(&self, parts: &[Value]) -> Step {
        self.step(Value::join(parts))
    }

    /// `string length`.
    #[inline(never)]
    pub fn string_length(&self, string: &Value) -> Step<i64> {
        self.step(size::checked(Ok(string.char_count() as i64)))
    }

    /// `string index`.
    #[inline(never)]
    pub fn string_index(&self, string: &Value, index: Value) -> Step {
        let at = match index.small_int().filter(|at| is_small(*at)) {
            Some(at) => at,
            None => self.step(index.index(string.char_count() as i64 - 1))?,
        };
        let found = usize::try_from(at).ok().and_then(|at| string.char_at(at));
        found.map_or_else(|| self.step(size::checked(Ok(Value::EMPTY))), |it| Ok(it.into()))
    }

    /// An index that is written `base+amount` or `base-amount`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn offset(&self, op: BinaryOp, base: Value, amount: Value) -> Step {
        if let (&Repr::Int(a), &Repr::Int(b)) = (&base.0, &amount.0)
            && is_small(a)
            && is_small(b)
        {
            mem::forget((base, amount));
            return Ok(Value::from(if op == BinaryOp::Add { a + b } else { a - b }));
        }
        self.spelt_offset(op, base, amount)
    }

    #[inline(never)]
    fn spelt_offset(&self, op: BinaryOp, base: Value, amount: Value) -> Step {
        self.concat(&[base, op.symbol().into(), amount])
    }
}
