//! `::tcl::mathfunc`: the commands behind the functions of `expr`.

use std::cell::Cell;
use std::cmp::Ordering;
use std::hash::{BuildHasher, RandomState};

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive};

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::value::{Exception, Numeric, Outcome, Value, error, integer_too_large, math, size};

/// A function that takes a fixed number of arguments.
macro_rules! function {
    ($name:literal, |$($arg:ident),+| $body:expr) => {
        Builtin::pure(concat!("tcl::mathfunc::", $name), |args| {
            let [$($arg),+] = arguments($name, args)?;
            $body
        })
    };
}

pub(crate) const COMMANDS: &[Builtin] = &[
    function!("abs", |x| abs(x)),
    function!("acos", |x| math::double(x.double()?.acos())),
    function!("asin", |x| math::double(x.double()?.asin())),
    function!("atan", |x| math::double(x.double()?.atan())),
    function!("atan2", |y, x| math::double(y.double()?.atan2(x.double()?))),
    function!("bool", |x| Ok(x.boolean()?.into())),
    function!("ceil", |x| whole_double(x, f64::ceil, Ordering::Less, f64::next_up)),
    function!("cos", |x| math::double(x.double()?.cos())),
    function!("cosh", |x| math::double(x.double()?.cosh())),
    function!("double", |x| Ok(x.double()?.into())),
    function!("entier", |x| integer(x, f64::trunc)),
    function!("exp", |x| math::double(x.double()?.exp())),
    function!("floor", |x| whole_double(x, f64::floor, Ordering::Greater, f64::next_down)),
    function!("fmod", |x, y| math::double(x.double()? % y.double()?)),
    function!("hypot", |x, y| math::double(x.double()?.hypot(y.double()?))),
    function!("int", |x| Ok(low_bits(&integer(x, f64::trunc)?)?.into())),
    function!("isqrt", |x| isqrt(x)),
    function!("log", |x| math::double(x.double()?.ln())),
    function!("log10", |x| math::double(x.double()?.log10())),
    Builtin::pure("tcl::mathfunc::max", |args| extreme("max", Ordering::Greater, args)),
    Builtin::pure("tcl::mathfunc::min", |args| extreme("min", Ordering::Less, args)),
    function!("pow", |x, y| math::double(x.double()?.powf(y.double()?))),
    Builtin::framed("tcl::mathfunc::rand", rand),
    function!("round", |x| integer(x, nearest)),
    function!("sin", |x| math::double(x.double()?.sin())),
    function!("sinh", |x| math::double(x.double()?.sinh())),
    function!("sqrt", |x| sqrt(x)),
    Builtin::framed("tcl::mathfunc::srand", srand),
    function!("tan", |x| math::double(x.double()?.tan())),
    function!("tanh", |x| math::double(x.double()?.tanh())),
    function!("wide", |x| Ok(low_bits(&integer(x, f64::trunc)?)?.into())),
];

#[inline]
fn arguments<'a, const N: usize>(name: &str, args: &'a [Value]) -> Outcome<&'a [Value; N]> {
    args.try_into().map_err(|_| {
        let problem = if args.len() < N { "not enough" } else { "too many" };
        error!("{problem} arguments for math function \"{name}\"").with_code(["TCL", "WRONGARGS"])
    })
}

fn abs(x: &Value) -> Outcome {
    let number = x.expect_number("number")?;
    let negative = match number {
        Numeric::Int(0) => x.small_int().is_none() && x.text().contains('-'),
        Numeric::Int(int) => int < 0,
        Numeric::Big(big) => big.is_negative(),
        Numeric::Double(double) => double.is_sign_negative(),
    };
    Ok(if negative { math::negate(number) } else { x.clone() })
}

/// `x` if it is an integer, and otherwise the integer that `round` picks.
#[inline]
fn integer(x: &Value, round: impl Fn(f64) -> f64) -> Outcome {
    let Numeric::Double(double) = x.expect_number("number")? else {
        return Ok(x.clone());
    };
    let whole = round(double);
    match whole.to_i64() {
        Some(int) => Ok(int.into()),
        None => Ok(BigInt::from_f64(whole).ok_or_else(integer_too_large)?.into()),
    }
}

/// The nearest whole number, or the one further from zero. MinGW's `round` is wrong just below a half.
fn nearest(double: f64) -> f64 {
    if double.is_finite() { double.trunc() + (double.fract() * 2.0).trunc() } else { double }
}

/// The low 64 bits of an integer of any size.
fn low_bits(integer: &Value) -> Outcome<i64> {
    let Some(Numeric::Big(big)) = integer.number() else {
        return integer.int();
    };
    let low = big.iter_u64_digits().next().unwrap_or(0).cast_signed();
    Ok(if big.is_negative() { low.wrapping_neg() } else { low })
}

/// `ceil` or `floor`. The double nearest to a large integer may lie on the `wrong` side of it.
fn whole_double(
    x: &Value,
    round: fn(f64) -> f64,
    wrong: Ordering,
    step: fn(f64) -> f64,
) -> Outcome {
    let number = x.expect_number("floating-point number")?;
    let whole = round(number.to_double());
    let missed = math::compare_numbers(Numeric::Double(whole), number) == Some(wrong);
    Ok(if missed { step(whole) } else { whole }.into())
}

/// A negative argument gives NaN, which `expr` refuses only when it is used.
fn sqrt(x: &Value) -> Outcome {
    let number = x.expect_number("floating-point number")?;
    Ok(match (number, number.to_double()) {
        (Numeric::Big(big), f64::INFINITY) => Numeric::Big(&root(big)?).to_double(),
        (_, double) => double.sqrt(),
    }
    .into())
}

fn root(big: &BigInt) -> Outcome<BigInt> {
    // Each of Newton's steps is a long division.
    let steps = big.bits().ilog2() as usize;
    size::spend(math::conversion_work(big.bits()).saturating_mul(steps))?;
    Ok(big.sqrt())
}

fn isqrt(x: &Value) -> Outcome {
    if x.expect_number("number")?.to_double() < 0.0 {
        let code = math::domain_error().code();
        return Err(Exception::error("square root of negative argument").with_code_value(code));
    }
    let whole = integer(x, f64::trunc)?;
    match whole.number() {
        Some(Numeric::Big(big)) => Ok(root(big)?.into()),
        _ => Ok(whole.int()?.isqrt().into()),
    }
}

/// `max` or `min`: the first argument that no other is `beyond`.
fn extreme(name: &str, beyond: Ordering, args: &[Value]) -> Outcome {
    let mut best = None;
    for arg in args {
        let number = arg.expect_number("floating-point number");
        let number = number.map_err(|failure| Exception::error(failure.value().clone()))?;
        if best.is_none_or(|(_, best)| math::compare_numbers(number, best) == Some(beyond)) {
            best = Some((arg, number));
        }
    }
    let none = || error!("not enough arguments to math function \"{name}\"");
    best.map(|(arg, _)| arg.clone()).ok_or_else(none)
}

/// An interpreter's random numbers: the "minimal standard" generator of Park and Miller.
struct Random(Cell<i64>);

impl Random {
    const MODULUS: i64 = (1 << 31) - 1;

    fn seed(&self, seed: i64) {
        // The generator would never leave either of these.
        let seed = seed & Random::MODULUS;
        self.0.set(if matches!(seed, 0 | Random::MODULUS) { seed ^ 123_459_876 } else { seed });
    }

    fn next(&self) -> Value {
        self.0.update(|state| state * 16807 % Random::MODULUS);
        (self.0.get() as f64 * (1.0 / Random::MODULUS as f64)).into()
    }
}

impl Default for Random {
    fn default() -> Random {
        let random = Random(Cell::default());
        random.seed(RandomState::new().hash_one(()).cast_signed());
        random
    }
}

fn rand(frame: &Frame, args: &[Value]) -> Outcome {
    let [] = arguments("rand", args)?;
    Ok(frame.vm().state::<Random>().next())
}

fn srand(frame: &Frame, args: &[Value]) -> Outcome {
    let [seed] = arguments("srand", args)?;
    let random = frame.vm().state::<Random>();
    random.seed(low_bits(seed)?);
    Ok(random.next())
}
