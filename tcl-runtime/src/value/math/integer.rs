//! Exact integer arithmetic. Division rounds down, and bits are those of two's complement.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use tcl_syntax::number::MAX_INTEGER_BITS;
use tcl_syntax::tree::BinaryOp;

use super::{arithmetic_error, zero_to_negative_power};
use crate::value::{Exception, Numeric, Outcome, integer_too_large, size};

/// `a op b`, if it has a result that fits 64 bits and is easy to find.
#[inline]
pub(super) fn small(op: BinaryOp, a: i64, b: i64) -> Option<i64> {
    match op {
        BinaryOp::Add => a.checked_add(b),
        BinaryOp::Sub => a.checked_sub(b),
        BinaryOp::Mul => a.checked_mul(b),
        BinaryOp::Div => a.checked_div(b).map(|_| Integer::div_floor(&a, &b)),
        BinaryOp::Rem => a.checked_rem(b).map(|_| a.mod_floor(&b)),
        BinaryOp::Pow => a.checked_pow(b.try_into().ok()?),
        BinaryOp::Shl => a.checked_shl(b.try_into().ok()?).filter(|shifted| shifted >> b == a),
        BinaryOp::Shr => (b >= 0).then(|| a >> b.min(63)),
        BinaryOp::BitAnd => Some(a & b),
        BinaryOp::BitXor => Some(a ^ b),
        BinaryOp::BitOr => Some(a | b),
        _ => None,
    }
}

/// The same within 128 bits, which is as far as the steps of a hash go.
#[inline]
pub(super) fn wide(op: BinaryOp, a: Numeric, b: Numeric) -> Option<i128> {
    let [a, b] = [a, b].map(|number| match number {
        Numeric::Int(int) => Some(i128::from(int)),
        Numeric::Big(big) if big.bits() < 127 => big.to_i128(),
        Numeric::Big(_) | Numeric::Double(_) => None,
    });
    let (a, b) = (a?, b?);
    match op {
        BinaryOp::Add => a.checked_add(b),
        BinaryOp::Sub => a.checked_sub(b),
        BinaryOp::Mul => a.checked_mul(b),
        BinaryOp::Div if b > 0 => Some(a.div_euclid(b)),
        BinaryOp::Rem if b > 0 => Some(a.rem_euclid(b)),
        BinaryOp::Shl => a.checked_shl(b.try_into().ok()?).filter(|shifted| shifted >> b == a),
        BinaryOp::Shr => a.checked_shr(b.try_into().ok()?),
        BinaryOp::BitAnd => Some(a & b),
        BinaryOp::BitXor => Some(a ^ b),
        BinaryOp::BitOr => Some(a | b),
        _ => None,
    }
}

/// `a op b`, for an operator that is not a comparison.
#[inline(never)]
pub(super) fn big(op: BinaryOp, a: &BigInt, b: &BigInt) -> Outcome<BigInt> {
    let (long, short) = (a.bits().max(b.bits()), a.bits().min(b.bits()));
    size::spend(match op {
        BinaryOp::Mul if long + short <= MAX_INTEGER_BITS + 1 => product_work(long, short),
        BinaryOp::Div | BinaryOp::Rem => {
            2 * product_work(a.bits().saturating_sub(b.bits()), b.bits())
        }
        _ => (long / 64) as usize,
    })?;
    let result = match op {
        BinaryOp::Div | BinaryOp::Rem if b.is_zero() => {
            return Err(arithmetic_error("DIVZERO", "divide by zero"));
        }
        BinaryOp::Shl | BinaryOp::Shr if b.is_negative() => {
            return Err(Exception::error("negative shift argument"));
        }
        BinaryOp::Add => a + b,
        BinaryOp::Sub => a - b,
        BinaryOp::Mul => {
            check_bits((a.bits() + b.bits()).saturating_sub(1))?;
            a * b
        }
        BinaryOp::Div => a.div_floor(b),
        BinaryOp::Rem => a.mod_floor(b),
        BinaryOp::Pow => power(a, b)?,
        BinaryOp::Shl if a.is_zero() => BigInt::ZERO,
        BinaryOp::Shl => {
            let too_far = || Exception::error("integer value too large to represent");
            let places = u64::from(b.to_i32().ok_or_else(too_far)?.unsigned_abs());
            check_bits(a.bits() + places)?;
            a << places
        }
        BinaryOp::Shr => a >> b.to_u64().unwrap_or(u64::MAX).min(a.bits()),
        BinaryOp::BitAnd => a & b,
        BinaryOp::BitXor => a ^ b,
        _ => a | b,
    };
    check_bits(result.bits())?;
    Ok(result)
}

fn power(base: &BigInt, exponent: &BigInt) -> Outcome<BigInt> {
    if base.magnitude().is_one() || exponent.is_zero() {
        return Ok(if exponent.is_odd() { base.clone() } else { BigInt::one() });
    }
    if base.is_zero() || exponent.is_negative() {
        let undefined = base.is_zero() && exponent.is_negative();
        return if undefined { Err(zero_to_negative_power()) } else { Ok(BigInt::ZERO) };
    }
    // The logarithm comes from the leading bits, since the whole base may not fit a double.
    let dropped = base.bits().saturating_sub(64);
    let log = (base.magnitude() >> dropped).to_f64().map_or(0.0, f64::log2) + dropped as f64;
    match exponent.to_u32() {
        Some(exponent) if log * f64::from(exponent) < MAX_INTEGER_BITS as f64 => {
            let bits = (log * f64::from(exponent)) as u64;
            check_bits(bits)?;
            size::spend(product_work(bits, bits) / 2)?;
            Ok(base.pow(exponent))
        }
        _ => Err(Exception::error("exponent too large")),
    }
}

/// The work of multiplying integers of these many bits. Long ones take three products of halves.
fn product_work(a: u64, b: u64) -> usize {
    const SCHOOLBOOK: u64 = 32;
    let (long, short) = (a.max(b) / 64 + 1, a.min(b) / 64 + 1);
    let halvings = (short / SCHOOLBOOK).checked_ilog2().unwrap_or(0);
    (0..halvings).fold(long * short, |work, _| work / 4 * 3).min(u32::MAX.into()) as usize / 2
}

/// The work of printing, reading or finding the root of an integer of this many bits.
pub(crate) fn conversion_work(bits: u64) -> usize {
    product_work(bits, bits)
}

/// Fails if an integer of this many bits would be too large.
fn check_bits(bits: u64) -> Outcome<()> {
    if bits > MAX_INTEGER_BITS {
        return Err(integer_too_large());
    }
    size::check_size(bits as usize / 8)
}
