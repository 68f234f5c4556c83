//! The conversions of `format` that write numbers.

use std::fmt::Write;

use arrayvec::ArrayString;
use compact_str::{CompactString, format_compact};
use num_bigint::{BigInt, Sign};

use super::template::{Flags, Size};
use super::{Field, SPACES, ZEROS, fault, pad};
use crate::value::{Numeric, Outcome, Value, error, math, size};

/// No double has a nonzero digit this far from its first, or from the point.
const EXACT_DIGITS: usize = 1100;

pub(super) fn write_integer(
    value: &Value,
    letter: char,
    size: Size,
    field: Field,
    out: &mut CompactString,
) -> Outcome<()> {
    if letter == 'u' && size == Size::All {
        return Err(fault("unsigned bignum format is invalid", "BADUNSIGNED"));
    }
    let is_signed = matches!(letter, 'd' | 'i') || size == Size::All;
    let radix = match letter {
        'b' => 2,
        'o' => 8,
        'x' | 'X' => 16,
        _ => 10,
    };
    let (negative, mut digits) = match value.number() {
        Some(Numeric::Big(big)) if size == Size::All => {
            size::spend(math::conversion_work(big.bits()))?;
            (big.sign() == Sign::Minus, big.magnitude().to_str_radix(radix).into())
        }
        Some(Numeric::Big(big)) => spell(low_bits(big), size, is_signed, radix),
        Some(Numeric::Int(int)) => spell(int, size, is_signed, radix),
        _ => {
            let code = ["TCL", "VALUE", "NUMBER"];
            return Err(error!("expected integer but got \"{value}\"").with_code(code));
        }
    };
    let prefix = match letter {
        _ if !field.flags.alternate => "",
        'b' => "0b",
        'x' => "0x",
        'X' => "0X",
        _ => "",
    };
    match letter {
        'X' => digits.make_ascii_uppercase(),
        'o' if field.flags.alternate && digits != "0" => digits.insert(0, '0'),
        _ => {}
    }
    let sign = if is_signed { field.flags.sign(negative) } else { "" };
    let least_digits = match field.precision {
        Some(precision) => precision,
        None if field.flags.zeros => field.width.saturating_sub(sign.len() + prefix.len()),
        None => 0,
    };
    size::check_size(out.len().saturating_add(least_digits))?;
    field.write_number([sign, prefix], least_digits.saturating_sub(digits.len()), &digits, out);
    Ok(())
}

fn low_bits(big: &BigInt) -> i64 {
    let bits = big.iter_u64_digits().next().unwrap_or(0).cast_signed();
    if big.sign() == Sign::Minus { bits.wrapping_neg() } else { bits }
}

/// Whether `int` shows as negative, and its digits.
fn spell(int: i64, size: Size, is_signed: bool, radix: u32) -> (bool, CompactString) {
    let int = match size {
        Size::Bits16 if is_signed => (int as i16).into(),
        Size::Bits16 => (int as u16).into(),
        _ => int,
    };
    let magnitude = if is_signed { int.unsigned_abs() } else { int.cast_unsigned() };
    let digits = match radix {
        10 => itoa::Buffer::new().format(magnitude).into(),
        _ => {
            let (bits, mask) = (radix.ilog2(), u64::from(radix - 1));
            let digit = |place| b"0123456789abcdef"[(magnitude >> (place * bits) & mask) as usize];
            let mut digits = ArrayString::<64>::new();
            (0..=(magnitude | 1).ilog2() / bits).rev().for_each(|it| digits.push(digit(it).into()));
            digits.as_str().into()
        }
    };
    (is_signed && int < 0, digits)
}

pub(super) fn write_double(
    double: f64,
    letter: char,
    field: Field,
    out: &mut CompactString,
) -> Outcome<()> {
    let precision = field.precision.unwrap_or(6);
    size::check_size(out.len().saturating_add(precision))?;
    size::spend(precision.min(EXACT_DIGITS) * 8)?;
    let Flags { alternate, zeros, left, .. } = field.flags;
    let mut digits = match letter {
        _ if double.is_infinite() => "inf".into(),
        'f' => fixed(double.abs(), precision, alternate),
        'e' | 'E' => scientific(double.abs(), precision, alternate).join(),
        _ => general(double.abs(), precision.max(1), alternate),
    };
    if letter.is_ascii_uppercase() {
        digits.make_ascii_uppercase();
    }
    let sign = field.flags.sign(double.is_sign_negative());
    let missing = field.width.saturating_sub(sign.len() + digits.len());
    let zeros = if zeros && !left && double.is_finite() { missing } else { 0 };
    field.write_number([sign, ""], zeros, &digits, out);
    Ok(())
}

fn fixed(magnitude: f64, decimals: usize, keep_point: bool) -> CompactString {
    let mut digits = match scaled(magnitude, decimals) {
        Some(scaled) => with_point(scaled, decimals),
        None => format_compact!("{magnitude:.*}", decimals.min(EXACT_DIGITS)),
    };
    complete_fraction(&mut digits, decimals, keep_point);
    digits
}

/// The integer nearest to `magnitude` times ten to the `power`, or the even one of two, if 128 bits
/// are enough to find it exactly.
fn scaled(magnitude: f64, power: usize) -> Option<u64> {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    let bits = magnitude.to_bits();
    // The magnitude is the mantissa over two to the power of the shift.
    let mantissa = bits & ((1 << FRACTION_BITS) - 1) | 1 << FRACTION_BITS;
    let shift = 1075u64.checked_sub(bits >> FRACTION_BITS).filter(|it| (1..128).contains(it))?;
    let product = u128::from(mantissa) * u128::from(10u64.checked_pow(power.try_into().ok()?)?);
    let is_odd = product >> shift & 1;
    ((product + (1 << (shift - 1)) - 1 + is_odd) >> shift).try_into().ok()
}

/// The digits of `scaled`, with the last few after a point.
fn with_point(scaled: u64, decimals: usize) -> CompactString {
    let mut buffer = itoa::Buffer::new();
    let all = buffer.format(scaled);
    let (whole, fraction) = all.split_at(all.len().saturating_sub(decimals));
    let mut digits = CompactString::new(if whole.is_empty() { "0" } else { whole });
    if decimals > 0 {
        digits.push('.');
        pad(ZEROS, decimals - fraction.len(), &mut digits);
        digits.push_str(fraction);
    }
    digits
}

/// A number with one digit before the point.
struct Scientific {
    mantissa: CompactString,
    exponent: i32,
}

fn scientific(magnitude: f64, decimals: usize, keep_point: bool) -> Scientific {
    let mut number = guess_scientific(magnitude, decimals).unwrap_or_else(|| {
        let text = format_compact!("{magnitude:.*e}", decimals.min(EXACT_DIGITS));
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        Scientific { mantissa: mantissa.into(), exponent: exponent.parse().unwrap_or(0) }
    });
    complete_fraction(&mut number.mantissa, decimals, keep_point);
    number
}

/// Takes the exponent from the logarithm, unless the digits then leave a doubt that it is right.
fn guess_scientific(magnitude: f64, decimals: usize) -> Option<Scientific> {
    let exponent = magnitude.log10().floor() as i32;
    let power = decimals.checked_add_signed(isize::try_from(exponent).ok()?.checked_neg()?)?;
    let digits = scaled(magnitude, power)?;
    let one = 10u64.checked_pow(decimals.try_into().ok()?)?;
    (digits > one && digits / 10 < one)
        .then(|| Scientific { mantissa: with_point(digits, decimals), exponent })
}

impl Scientific {
    fn join(mut self) -> CompactString {
        // Writing to a string cannot fail.
        let _ = write!(self.mantissa, "e{:+03}", self.exponent);
        self.mantissa
    }
}

fn complete_fraction(digits: &mut CompactString, decimals: usize, keep_point: bool) {
    digits.push_str(if keep_point && decimals == 0 { "." } else { "" });
    pad(ZEROS, decimals.saturating_sub(EXACT_DIGITS), digits);
}

/// `%g`: fixed unless the exponent is far from zero, and without idle zeros unless `alternate`.
fn general(magnitude: f64, significant: usize, alternate: bool) -> CompactString {
    let shorten = |digits: &mut CompactString| {
        if !alternate && digits.contains('.') {
            digits.truncate(digits.trim_end_matches('0').trim_end_matches('.').len());
        }
    };
    let mut number = scientific(magnitude, significant - 1, alternate);
    match (significant - 1).checked_add_signed(-number.exponent as isize) {
        Some(decimals) if number.exponent >= -4 => {
            let mut digits = fixed(magnitude, decimals, alternate);
            shorten(&mut digits);
            digits
        }
        _ => {
            shorten(&mut number.mantissa);
            number.join()
        }
    }
}

impl Flags {
    fn sign(self, negative: bool) -> &'static str {
        match self {
            _ if negative => "-",
            Flags { plus: true, .. } => "+",
            Flags { space: true, .. } => " ",
            _ => "",
        }
    }
}

impl Field {
    /// Writes a sign and prefix, leading zeros and digits, with spaces up to the width.
    fn write_number(self, lead: [&str; 2], zeros: usize, digits: &str, out: &mut CompactString) {
        let missing =
            self.width.saturating_sub(lead[0].len() + lead[1].len() + zeros + digits.len());
        pad(SPACES, if self.flags.left { 0 } else { missing }, out);
        out.extend(lead.into_iter().filter(|part| !part.is_empty()));
        pad(ZEROS, zeros, out);
        out.push_str(digits);
        pad(SPACES, if self.flags.left { missing } else { 0 }, out);
    }
}
