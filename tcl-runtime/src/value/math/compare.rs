//! Comparisons: as numbers when both sides are numbers, and otherwise as strings.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed};
use tcl_syntax::tree::BinaryOp;

use crate::value::{Numeric, Outcome, Value, size};

/// Whether `left op right` is true.
pub(crate) fn test(op: BinaryOp, left: &Value, right: &Value) -> Outcome<bool> {
    Ok(match op {
        BinaryOp::StrEq => left.try_eq(right)?,
        BinaryOp::StrNe => !left.try_eq(right)?,
        BinaryOp::In => contains(right, left)?,
        BinaryOp::NotIn => !contains(right, left)?,
        BinaryOp::Eq => equal(left, right)?,
        BinaryOp::Ne => !equal(left, right)?,
        BinaryOp::Lt => order(left, right)?.is_some_and(Ordering::is_lt),
        BinaryOp::Gt => order(left, right)?.is_some_and(Ordering::is_gt),
        BinaryOp::Le => order(left, right)?.is_some_and(Ordering::is_le),
        BinaryOp::Ge => order(left, right)?.is_some_and(Ordering::is_ge),
        _ => super::binary(op, left, right)?.boolean()?,
    })
}

fn contains(list: &Value, wanted: &Value) -> Outcome<bool> {
    Ok(wanted.position_in(list.list()?)?.is_some())
}

#[inline]
fn numbers<'v>(left: &'v Value, right: &'v Value) -> Option<(Numeric<'v>, Numeric<'v>)> {
    // The right side is more often a literal, which settles it without parsing the left.
    let right = right.number()?;
    Some((left.number()?, right))
}

fn equal(left: &Value, right: &Value) -> Outcome<bool> {
    match numbers(left, right) {
        Some((a, b)) => Ok(compare_numbers(a, b) == Some(Ordering::Equal)),
        None => size::checked(left.try_eq(right)),
    }
}

fn order(left: &Value, right: &Value) -> Outcome<Option<Ordering>> {
    Ok(match numbers(left, right) {
        Some((a, b)) => compare_numbers(a, b),
        None => size::checked(Ok(Some(left.try_text()?.cmp(&right.try_text()?))))?,
    })
}

/// The exact order of two numbers, which NaN does not have.
#[inline]
pub(crate) fn compare_numbers(a: Numeric<'_>, b: Numeric<'_>) -> Option<Ordering> {
    let sign = |big: &BigInt| if big.is_negative() { Ordering::Less } else { Ordering::Greater };
    match (a, b) {
        (Numeric::Int(a), Numeric::Int(b)) => Some(a.cmp(&b)),
        (Numeric::Double(a), Numeric::Double(b)) => a.partial_cmp(&b),
        (Numeric::Big(a), Numeric::Big(b)) => Some(a.cmp(b)),
        (Numeric::Big(a), Numeric::Int(_)) => Some(sign(a)),
        (Numeric::Int(_), Numeric::Big(b)) => Some(sign(b).reverse()),
        (integer, Numeric::Double(double)) => compare_mixed(integer, double),
        (Numeric::Double(double), integer) => compare_mixed(integer, double).map(Ordering::reverse),
    }
}

fn compare_mixed(integer: Numeric<'_>, double: f64) -> Option<Ordering> {
    match integer.to_double().partial_cmp(&double)? {
        // Only a large integer can round to a double that it does not equal.
        Ordering::Equal if double.is_infinite() => 0.0.partial_cmp(&double),
        Ordering::Equal if double.abs() >= (1u64 << f64::MANTISSA_DIGITS) as f64 => {
            Some((*integer.to_big()?).cmp(&BigInt::from_f64(double)?))
        }
        order => Some(order),
    }
}
