//! Rust's types as values, and back.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fmt::Debug;

use tcl_runtime::{FromValue, Level, ToValue, Value};

use crate::message;

/// Checks both directions, coming back from the text alone as well as from the value.
#[track_caller]
fn both_ways<T: ToValue + FromValue + Into<Value> + Clone + PartialEq + Debug>(rust: T, tcl: &str) {
    assert_eq!(rust.clone().into(), tcl);
    assert_eq!(rust.to_value().get::<T>().unwrap(), rust);
    assert_eq!(Value::from(tcl).get::<T>().unwrap(), rust);
}

#[track_caller]
fn refusal<T: FromValue + Debug>(text: &str) -> String {
    message(Value::from(text).get::<T>())
}

#[test]
fn scalars() {
    both_ways(i8::MIN, "-128");
    both_ways(u64::MAX, "18446744073709551615");
    both_ways(i128::MIN, "-170141183460469231731687303715884105728");
    both_ways(u128::MAX, "340282366920938463463374607431768211455");
    both_ways(2.0, "2.0");
    both_ways(0.1f32, "0.1");
    both_ways(f64::NEG_INFINITY, "-Inf");
    both_ways(true, "1");
    both_ways('😀', "😀");
    both_ways(String::from(" 007 "), " 007 ");
    both_ways(Level::Absolute(2), "#2");
    assert!(!Value::from("off").get::<bool>().unwrap());
    assert_eq!(Value::from(" 0x1f ").get::<u8>().unwrap(), 31);
}

#[test]
fn collections() {
    both_ways(vec![0u8, 65, 255], "\0Aÿ");
    both_ways([1u16, 65], "1 65");
    both_ways(vec![vec![1, 2], vec![], vec![3]], "{1 2} {} 3");
    both_ways((1, String::from("a b"), false), "1 {a b} 0");
    both_ways(BTreeSet::from([2u8, 1]), "1 2");
    both_ways(HashSet::from([' ']), "{ }");
    both_ways(vec![Some(1), None], "1 {}");
    both_ways(BTreeMap::from([(2, 'b'), (1, ' ')]), "1 { } 2 b");
    both_ways(HashMap::from([(String::from("k"), vec![1.5])]), "k 1.5");
    assert_eq!(Value::from(&["a", "b c"][..]), "a {b c}");
    assert_eq!(Value::from(b"ab"), "ab");
    assert_eq!(Value::from([&1 as &dyn ToValue, &"b c"]), "1 {b c}");
}

#[test]
fn nothing_wraps_or_is_cut() {
    assert_eq!(refusal::<u8>("256"), "expected integer from 0 to 255 but got \"256\"");
    assert_eq!(refusal::<u16>("-1"), "expected integer from 0 to 65535 but got \"-1\"");
    assert!(refusal::<i32>("4294967295").starts_with("expected integer from -2147483648 to"));
    assert!(refusal::<i64>("9223372036854775808").starts_with("expected integer from"));
    assert_eq!(refusal::<i64>("1.0"), "expected integer but got \"1.0\"");
    assert_eq!(refusal::<f32>("1e39"), "floating-point value too large to represent");
    assert_eq!(refusal::<f64>(&"9".repeat(400)), "floating-point value too large to represent");
    assert_eq!(refusal::<Vec<u8>>("aĀ"), "expected byte sequence but got \"aĀ\"");
    assert_eq!(refusal::<char>("ab"), "expected one character but got \"ab\"");
    assert_eq!(refusal::<(i8, i8)>("1 2 3"), "expected list of length 2 but got \"1 2 3\"");
    assert_eq!(refusal::<[i8; 2]>("1"), "expected list of length 2 but got \"1\"");
    assert_eq!(refusal::<bool>("maybe"), "expected boolean value but got \"maybe\"");
    assert_eq!(refusal::<Vec<String>>("{a"), "unmatched open brace in list");
    assert_eq!(refusal::<BTreeMap<i8, i8>>("1"), "missing value to go with key");
}
