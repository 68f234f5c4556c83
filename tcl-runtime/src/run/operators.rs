//! Operators, joins and the commonest built-ins, with their usual cases inline.
//!
//! Operands are taken by value, so that code which has seen two integers has nothing left to drop.

use compact_str::CompactString;
use tcl_syntax::tree::{BinaryOp, UnaryOp};

use crate::commands::list;
use crate::exception::Outcome;
use crate::value::{Repr, Value};
use crate::{limits, math};

/// The empty string.
#[inline]
pub fn empty() -> Value {
    Value::EMPTY
}

/// An integer.
#[inline]
pub fn int(int: i64) -> Value {
    Value(Repr::Int(int))
}

/// A double.
#[inline]
pub fn double(double: f64) -> Value {
    double.into()
}

/// 1 or 0.
#[inline]
pub fn boolean(holds: bool) -> Value {
    int(holds.into())
}

/// A list.
pub fn list(items: Vec<Value>) -> Value {
    items.into()
}

/// `left op right`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn binary(op: BinaryOp, left: Value, right: Value) -> Outcome {
    if let (Repr::Int(a), Repr::Int(b)) = (&left.0, &right.0)
        && let Some(result) = math::small::integers(op, *a, *b)
    {
        return Ok(result.into());
    }
    any_binary(op, left, right)
}

#[inline(never)]
fn any_binary(op: BinaryOp, left: Value, right: Value) -> Outcome {
    let quick = || left.small_number()?.binary(op, right.small_number()?);
    match quick() {
        Some(result) => Ok(result.into()),
        None => math::binary(op, &left, &right),
    }
}

/// Whether `left op right` holds, for an operator that is a test.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn test(op: BinaryOp, left: Value, right: Value) -> Outcome<bool> {
    if let (Repr::Int(a), Repr::Int(b)) = (&left.0, &right.0)
        && let Some(result) = math::small::integers(op, *a, *b)
    {
        return Ok(result != 0);
    }
    any_test(op, left, right)
}

#[inline(never)]
fn any_test(op: BinaryOp, left: Value, right: Value) -> Outcome<bool> {
    math::test(op, &left, &right)
}

/// `op operand`.
pub fn unary(op: UnaryOp, operand: Value) -> Outcome {
    match operand.small_number().and_then(|number| number.unary(op)) {
        Some(result) => Ok(result.into()),
        None => math::unary(op, &operand),
    }
}

/// Whether a value is true.
#[inline]
pub fn truth(value: Value) -> Outcome<bool> {
    match value.0 {
        Repr::Int(int) => Ok(int != 0),
        _ => any_truth(value),
    }
}

#[inline(never)]
fn any_truth(value: Value) -> Outcome<bool> {
    math::condition(&value)
}

/// The value of an expression that is one operand.
pub fn normalise(value: Value) -> Outcome {
    math::normalise(value)
}

/// Joins the parts of a word.
pub fn concat(parts: &[Value]) -> Outcome {
    // `$list[set list {}]` must give the list itself, so that it can be changed in place.
    if let [only, Value(Repr::Empty)] = parts {
        return Ok(only.clone());
    }
    let mut text = CompactString::default();
    for part in parts {
        let part = part.try_text()?;
        limits::check_size(text.len() + part.len())?;
        text.push_str(&part);
    }
    Ok(text.into())
}

/// Adds the words of `{*}list` to a call.
pub fn expand(words: &mut Vec<Value>, list: Value) -> Outcome<()> {
    let items = list.list()?;
    limits::check_elements(words.len() + items.len())?;
    words.extend_from_slice(items);
    Ok(())
}

/// `lindex list index`.
pub fn lindex(list: Value, index: Value) -> Outcome {
    if let Repr::Int(at) = index.0
        && let Some(item) = list.list()?.get(at as usize)
    {
        return Ok(item.clone());
    }
    list::index(&list, &[index])
}

/// `llength list`.
pub fn llength(list: Value) -> Outcome {
    Ok(list.list()?.len().into())
}
