//! Printing numbers, and reading them back.

use proptest::collection::vec;
use proptest::prelude::*;
use tcl_runtime::{Interp, Value};
use tcl_syntax::number::{self, Number};

use crate::{one_of, oracle, samples, text_of, word};

/// Any bit pattern, and also the short decimals that programs mostly hold.
fn doubles() -> impl Strategy<Value = f64> {
    prop_oneof![
        any::<u64>().prop_map(f64::from_bits).prop_filter("NaN", |double| !double.is_nan()),
        (-9999..9999, -24..24).prop_map(|(m, e)| format!("{m}e{e}").parse().unwrap()),
        (any::<i64>(), -24..4).prop_map(|(m, e)| format!("{m}e{e}").parse().unwrap()),
    ]
}

#[test]
fn a_double_reads_back_as_itself() {
    let powers_of_two = (1..2047u64).map(|exponent| f64::from_bits(exponent << 52));
    for double in samples(doubles()).into_iter().chain(powers_of_two) {
        let Some(Number::Double(read)) = number::parse(&Value::from(double).to_string()) else {
            panic!("{double:e} does not print as a double");
        };
        assert_eq!(read.to_bits(), double.to_bits());
    }
}

#[test]
fn an_integer_reads_back_as_itself_in_every_radix() {
    let mut interp = Interp::new();
    for int in samples((any::<i128>(), 0..128u32).prop_map(|(int, shift)| int >> shift)) {
        let (sign, size) = (if int < 0 { "-" } else { "+" }, int.unsigned_abs());
        for digits in
            [format!("{size}"), format!("{size:#x}"), format!("0{size:o}"), format!("{size:#b}")]
        {
            let read = interp.eval(&format!("expr {{\"{sign}{digits}\"}}")).unwrap();
            assert_eq!(read.to_string(), int.to_string());
        }
    }
}

#[test]
fn a_very_long_integer_reads_back_as_itself() {
    let digits: String = (1..4000).map(|n| n.to_string()).collect();
    let Some(Number::Big(big)) = number::parse(&digits) else { panic!("not a big integer") };
    assert_eq!(big.to_string(), digits);
}

#[test]
#[ignore = "needs tclsh"]
fn doubles_print_as_in_tclsh() {
    oracle::agree(&samples(doubles().prop_map(|double| format!("expr {{{double:.17e} * 1}}"))));
}

#[test]
#[ignore = "needs tclsh"]
fn doubles_print_as_in_tclsh_at_any_precision() {
    let script = |(double, digits): (f64, u8)| {
        format!("set ::tcl_precision {digits}; string cat <[expr {{{double:.17e} * 1}}]>")
    };
    oracle::agree(&samples((doubles(), 1..=17u8).prop_map(script)));
}

#[test]
#[ignore = "needs tclsh"]
fn any_text_is_read_as_tclsh_reads_it() {
    let piece = prop_oneof![
        4 => text_of("00011789.+- e", 3),
        1 => one_of("0x 0b 0o inf Infinity nan (1) end f yes of 4294967295"),
    ];
    let usage = one_of("expr{$x+0} expr{!$x} expr{$x&&1} expr{abs($x)} expr{$x<1} incr index");
    let script = |(pieces, usage): (Vec<String>, String)| {
        let usage = match usage.as_str() {
            "incr" => "incr x".into(),
            "index" => "lrange {a b c d e f g h i j k l} $x end".into(),
            expr => expr.replacen('{', " {", 1),
        };
        format!("set x {}; {usage}", word(&pieces.concat()))
    };
    oracle::agree(&samples((vec(piece, 1..4), usage).prop_map(script)));
}
