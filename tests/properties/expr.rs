//! Whole expressions.

use proptest::prelude::*;
use tcl_runtime::Interp;

use crate::{one_of, oracle, samples};

/// Integers of any size, many of them next to a power of two.
fn integer() -> impl Strategy<Value = String> + Clone {
    prop_oneof![
        (-9..10i32).prop_map(|int| int.to_string()),
        (any::<i128>(), 0..128u32).prop_map(|(int, shift)| (int >> shift).to_string()),
        (one_of("31 32 53 62 63 64"), -1..=1i128, one_of("- +")).prop_map(
            |(power, offset, sign): (String, i128, String)| {
                format!("{sign}{}", (1i128 << power.parse::<u32>().unwrap()) + offset)
            }
        ),
    ]
}

fn expression() -> impl Strategy<Value = String> {
    let operand = prop_oneof![
        12 => integer(),
        4 => one_of("0.0 0.5 2.5 -3.0 0.1 1e17 1e308 1e-320 9007199254740992.0 9.3e18 Inf"),
        // tclsh words errors differently in what it can work out while it compiles.
        1 => one_of(r#""0x10" "1.50" true {no} $i $d $s $empty $octal $nan"#),
    ];
    operand.prop_recursive(4, 16, 2, |inner| {
        let binary = one_of("+ + - - * * / / % & | ^ < <= > >= == != eq ne in ni && ||");
        let function = one_of("abs int wide entier round double ceil floor isqrt sqrt bool");
        let pair = (inner.clone(), inner.clone());
        prop_oneof![
            6 => (pair.clone(), binary).prop_map(|((a, b), op)| format!("{a} {op} {b}")),
            2 => inner.clone().prop_map(|a| format!("({a})")),
            1 => (inner.clone(), one_of("- + ~ !")).prop_map(|(a, op)| format!("{op}{a}")),
            2 => (inner.clone(), one_of("** << >>"), -2..70)
                .prop_map(|(a, op, count)| format!("(({a}) {op} {count})")),
            2 => (inner.clone(), function).prop_map(|(a, name)| format!("{name}({a})")),
            1 => (pair.clone(), one_of("fmod hypot pow"))
                .prop_map(|((a, b), name)| format!("{name}({a}, {b})")),
            1 => (inner, pair).prop_map(|(a, (b, c))| format!("({a} ? {b} : {c})")),
        ]
    })
}

#[test]
fn integer_operators_keep_their_identities() {
    let mut interp = Interp::new();
    let identities = [
        "$b == 0 || $a / $b * $b + $a % $b == $a",
        "$b == 0 || $a % $b * $b >= 0 && abs($a % $b) < abs($b)",
        "($a & $b) + ($a | $b) == $a + $b && ($a ^ $b) == ($a | $b) - ($a & $b)",
        "~$a == -$a - 1 && $a - $b + $b eq $a",
        "$a << $n == $a * 2 ** $n && $a >> $n == $a / 2 ** $n",
        "isqrt($a * $a) == abs($a) && ($a < $b) == ($a - $b < 0)",
    ];
    let script =
        format!("proc holds {{a b n}} {{ list [expr {{{}}}] }}", identities.join("}] [expr {"));
    interp.eval(&script).unwrap();
    for (a, b, n) in samples((integer(), integer(), 0..140)) {
        let call = format!("holds [expr {a}] {b} {n}");
        assert_eq!(interp.eval(&call).unwrap().to_string(), "1 1 1 1 1 1", "{call}");
    }
}

#[test]
#[ignore = "needs tclsh"]
fn expressions_give_what_tclsh_gives() {
    // tclsh sometimes keeps the spelling of a constant, and prints some powers of two wrongly.
    let exactly = "if {[string is double -strict $r] && ![string is entier $r]} \
        { format %.17e $r } else { expr {$r} }";
    let variables = "lassign {7 -1.5 {1 b} {} 08 NaN} i d s empty octal nan";
    let script = |expression| format!("{variables}; set r [expr {{{expression}}}]; {exactly}");
    oracle::agree(&samples(expression().prop_map(script)));
}
