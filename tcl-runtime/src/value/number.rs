//! A value as a number, a boolean or an index.

use std::borrow::Cow;

use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;
use tcl_syntax::index::{self, Index};
use tcl_syntax::number::{self, MAX_INTEGER_BITS, Number};

use super::list::SHORT_TEXT;
use super::{Form, Repr, Value};
use crate::limit::work;
use crate::value::math::{self, small};
use crate::value::{Exception, Outcome, error};

/// The number that a value spells.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Numeric<'a> {
    Int(i64),
    /// An integer that does not fit 64 bits.
    Big(&'a BigInt),
    Double(f64),
}

impl<'a> Numeric<'a> {
    /// The nearest double, which is infinite if the number is too large for one.
    #[inline]
    pub(crate) fn to_double(self) -> f64 {
        match self {
            Numeric::Int(int) => int as f64,
            Numeric::Big(big) => big.to_f64().unwrap_or(f64::NAN),
            Numeric::Double(double) => double,
        }
    }

    /// Whether the number is floating-point.
    #[inline]
    pub(crate) fn is_double(self) -> bool {
        matches!(self, Numeric::Double(_))
    }

    /// The number as a big integer, unless it is a double.
    pub(crate) fn to_big(self) -> Option<Cow<'a, BigInt>> {
        match self {
            Numeric::Int(int) => Some(Cow::Owned(int.into())),
            Numeric::Big(big) => Some(Cow::Borrowed(big)),
            Numeric::Double(_) => None,
        }
    }

    /// The value whose string is the usual spelling of the number.
    pub(crate) fn to_value(self) -> Value {
        match self {
            Numeric::Int(int) => int.into(),
            Numeric::Big(big) => big.clone().into(),
            Numeric::Double(double) => double.into(),
        }
    }
}

impl Form {
    #[inline]
    fn number(&self) -> Option<Numeric<'_>> {
        match self {
            Form::Int(int) => Some(Numeric::Int(*int)),
            Form::Double(double) => Some(Numeric::Double(*double)),
            Form::Big(big) => Some(Numeric::Big(big)),
            _ => None,
        }
    }
}

impl Value {
    /// The integer, if the value holds one inline. Its string is then the usual spelling.
    #[inline]
    pub(crate) fn small_int(&self) -> Option<i64> {
        if let Repr::Int(int) = self.0 { Some(int) } else { None }
    }

    /// The number, if the value is one.
    #[inline]
    pub(crate) fn number(&self) -> Option<Numeric<'_>> {
        match self.0 {
            Repr::Int(int) => Some(Numeric::Int(int)),
            Repr::Double(bits) => Some(Numeric::Double(f64::from_bits(bits))),
            Repr::Empty | Repr::Char(_) => None,
            Repr::Short(_) | Repr::Object(_) => self.parse_number(),
        }
    }

    /// The small integer that the value was first read as, if that is not its usual spelling.
    #[inline(always)]
    pub(crate) fn spelt_int(&self) -> Option<i64> {
        if let Form::Int(int) = self.first_form()? { Some(*int) } else { None }
    }

    /// The small number that the value holds or was first read as, however it is spelt.
    #[inline(always)]
    pub(crate) fn known_number(&self) -> Option<small::Number> {
        match self.first_form() {
            Some(&Form::Int(int)) => Some(small::Number::Int(int)),
            Some(&Form::Double(double)) => Value::from(double).small_number(),
            _ => self.small_number(),
        }
    }

    #[inline(never)]
    fn parse_number(&self) -> Option<Numeric<'_>> {
        if let Repr::Short(short) = &self.0 {
            return match short.may_be_number().then(|| number::parse(short.as_str()))?? {
                Number::Double(double) => Some(Numeric::Double(double)),
                _ => None,
            };
        }
        let object = self.object()?;
        if let Some(number) = object.find(Form::number) {
            return Some(number);
        }
        if let Some(Form::Dict(_)) = object.form.get() {
            return None;
        }
        if self.pure_list().is_some_and(|elements| elements.len() != 1) {
            return None;
        }
        let form = match number::parse(paid_for(object.text()?)?)? {
            Number::Int(int) => Form::Int(int),
            Number::Big(big) => Form::Big(Box::new(big)),
            Number::Double(double) => Form::Double(double),
        };
        object.add(form).number()
    }

    /// The value as a 64-bit integer. As in Tcl, an unsigned one wraps.
    #[inline]
    pub(crate) fn int(&self) -> Outcome<i64> {
        if let Repr::Int(int) = self.0 { Ok(int) } else { self.parse_int() }
    }

    #[inline(never)]
    fn parse_int(&self) -> Outcome<i64> {
        match self.number() {
            Some(Numeric::Int(int)) => Ok(int),
            Some(Numeric::Big(big)) => {
                let bits = big.magnitude().to_u64().ok_or_else(integer_too_large)?.cast_signed();
                Ok(if big.sign() == Sign::Minus { bits.wrapping_neg() } else { bits })
            }
            Some(Numeric::Double(_)) => Err(self.not_an_integer()),
            None => Err(self.unexpected("integer", "")),
        }
    }

    /// The value as a 32-bit integer. As in Tcl, an unsigned one wraps.
    #[inline]
    pub(crate) fn int32(&self) -> Outcome<i32> {
        match self.number() {
            Some(Numeric::Int(int)) => index::narrow(int).ok_or_else(integer_too_large),
            _ => Err(self.not_a_small_integer()),
        }
    }

    /// The error for a value that is not an integer of 32 bits.
    #[cold]
    pub(crate) fn not_a_small_integer(&self) -> Exception {
        match self.number() {
            Some(Numeric::Big(_)) => integer_too_large(),
            Some(Numeric::Double(double)) if double.is_nan() => integer_too_large(),
            _ => self.not_an_integer(),
        }
    }

    #[cold]
    fn not_an_integer(&self) -> Exception {
        error!("expected integer but got \"{self}\"").with_code(["TCL", "VALUE", "INTEGER"])
    }

    /// The value as a double, which is not NaN.
    #[inline]
    pub(crate) fn double(&self) -> Outcome<f64> {
        self.expect_number("floating-point number").map(Numeric::to_double)
    }

    /// The number, which is not NaN, or the error that `what` was expected.
    #[inline]
    pub(crate) fn expect_number(&self, what: &str) -> Outcome<Numeric<'_>> {
        match self.number() {
            Some(Numeric::Double(double)) if double.is_nan() => Err(not_a_number()),
            Some(number) => Ok(number),
            None => Err(self.expected(what)),
        }
    }

    /// The value as a boolean: a word such as `yes`, or any number.
    #[inline]
    pub(crate) fn boolean(&self) -> Outcome<bool> {
        if let Repr::Int(int) = self.0 { Ok(int != 0) } else { self.parse_boolean() }
    }

    #[inline(never)]
    fn parse_boolean(&self) -> Outcome<bool> {
        if self.number().is_none()
            && let Some(truth) = self.with_utf8(number::boolean)
        {
            return Ok(truth);
        }
        Ok(self.expect_number("boolean value")?.to_double() != 0.0)
    }

    /// The error for a value that cannot be read as the kind of number that `what` names.
    #[cold]
    pub(crate) fn expected(&self, what: &str) -> Exception {
        let octal = number::starts_with_bad_octal(&self.text());
        self.unexpected(what, if octal { " (looks like invalid octal number)" } else { "" })
    }

    #[cold]
    fn unexpected(&self, what: &str, hint: &str) -> Exception {
        let text = self.text();
        let start = &text[..text.floor_char_boundary(50)];
        error!("expected {what} but got \"{start}\"{hint}").with_code(["TCL", "VALUE", "NUMBER"])
    }

    /// The position that the value names in a sequence whose last item is at `end`.
    #[inline]
    pub(crate) fn index(&self, end: i64) -> Outcome<i64> {
        match self.0 {
            Repr::Int(int) if i32::try_from(int).is_ok() => Ok(int),
            _ => Ok(self.expect_index()?.resolve(end)),
        }
    }

    /// The value as an index.
    #[inline(never)]
    pub(crate) fn expect_index(&self) -> Outcome<Index> {
        self.as_index().ok_or_else(|| {
            Exception::error(Index::complaint(&self.text())).with_code(["TCL", "VALUE", "INDEX"])
        })
    }

    /// The index, if the value is one.
    pub(crate) fn as_index(&self) -> Option<Index> {
        let object = match &self.0 {
            Repr::Object(object) => object,
            Repr::Int(int) => return index::narrow(*int).map(Index::Start),
            _ => return self.with_utf8(Index::parse),
        };
        let known = object.find(|form| if let Form::Index(at) = form { Some(*at) } else { None });
        if known.is_some() || self.pure_list().is_some_and(|elements| elements.len() != 1) {
            return known;
        }
        let index = Index::parse(paid_for(object.text()?)?)?;
        object.add(Form::Index(index));
        Some(index)
    }
}

/// Charges for reading a number from the start of `text`. It gives nothing if the script must stop.
#[inline]
pub(crate) fn paid_for(text: &str) -> Option<&str> {
    (text.len() <= SHORT_TEXT || work::can_afford(reading_work(text))).then_some(text)
}

fn reading_work(text: &str) -> usize {
    let unsigned = text.trim_ascii_start().trim_start_matches(['+', '-']);
    let digits = unsigned.bytes().take_while(u8::is_ascii_digit).count();
    // A fraction, an exponent or digits in another radix are read in one pass.
    let pass = unsigned[digits..].starts_with(['.', 'e', 'E', 'x', 'X', 'o', 'O', 'b', 'B']);
    let pass = if pass && (digits > 0 || unsigned.starts_with('.')) { text.len() / 8 } else { 0 };
    let bits = (digits as u64 * 10 / 3).min(MAX_INTEGER_BITS);
    text.len() - unsigned.len() + pass + math::conversion_work(bits)
}

/// The error for an integer that does not fit where it is used.
#[cold]
pub(crate) fn integer_too_large() -> Exception {
    const MESSAGE: &str = "integer value too large to represent";
    Exception::error(MESSAGE).with_code(["ARITH", "IOVERFLOW", MESSAGE])
}

/// The error for NaN where a number is needed.
#[cold]
fn not_a_number() -> Exception {
    let code = ["TCL", "VALUE", "DOUBLE", "NAN"];
    Exception::error("floating point value is Not a Number").with_code(code)
}
