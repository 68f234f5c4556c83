//! Words that are made of several parts, and those that make several.

use std::mem;
use std::ops::Deref;

use smallvec::SmallVec;
use tcl_syntax::tree::BinaryOp;

use super::{Run, Step};
use crate::limits;
use crate::value::{Repr, Value};

/// The sum of two integers of less than this size is an index as it stands.
const SMALL_INDEX: u64 = 1 << 30;

/// The words of a call that has `{*}`.
#[derive(Default)]
pub struct Words(SmallVec<[Value; 8]>);

impl Words {
    /// Adds one word.
    #[inline]
    pub fn push(&mut self, word: Value) {
        self.0.push(word);
    }
}

impl Deref for Words {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        &self.0
    }
}

impl Run<'_> {
    /// Joins the parts of a word.
    #[inline(never)]
    pub fn concat(&self, parts: &[Value]) -> Step {
        self.step(Value::join(parts))
    }

    /// An index that is written `base+amount` or `base-amount`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn offset(&self, op: BinaryOp, base: Value, amount: Value) -> Step {
        if let (&Repr::Int(a), &Repr::Int(b)) = (&base.0, &amount.0)
            && a.unsigned_abs() < SMALL_INDEX
            && b.unsigned_abs() < SMALL_INDEX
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

    /// Adds the words of `{*}list` to a call.
    pub fn expand(&self, words: &mut Words, list: Value) -> Step<()> {
        let items = self.step(list.list())?;
        self.step(limits::check_elements(words.len() + items.len()))?;
        items.iter().for_each(|item| words.push(item.clone()));
        Ok(())
    }
}
