//! The list, dictionary and array commands, with their options in any mixture.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::{one_of, oracle, samples, text_of, word};

fn words(each: impl Strategy<Value = String>, most: usize) -> impl Strategy<Value = String> {
    vec(each, 0..=most).prop_map(|words| words.join(" "))
}

/// A list whose elements are all integers, all short words or all pairs.
fn list() -> impl Strategy<Value = String> {
    let pair = (one_of("a b B 1"), -2..3).prop_map(|(a, b)| format!("{{{a} {b}}}"));
    prop_oneof![
        words(one_of("-1 0 1 01 2 0x2 3 10"), 8),
        words(text_of("aAbB001_éÉ\0", 4).prop_map(|text| word(&text)), 8),
        words(pair, 8),
    ]
    .prop_map(|elements| format!("[list {elements}]"))
}

fn switches(choices: &'static str) -> impl Strategy<Value = String> {
    words(one_of(choices), 4).prop_map(|switches| switches.replace('=', " "))
}

#[test]
#[ignore = "needs tclsh"]
fn sorting_agrees_with_tclsh() {
    let switches = switches(
        "-ascii -dictionary -dictionary -integer -real -nocase -decreasing -unique -indices \
         -index=0 -index=1 -index=end -index={0=0} -stride=2 -command={string=compare}",
    );
    oracle::agree(&samples(
        (switches, list()).prop_map(|(how, list)| format!("lsort {how} {list}")),
    ));
}

#[test]
#[ignore = "needs tclsh"]
fn searching_agrees_with_tclsh() {
    let switches = switches(
        "-exact -glob -sorted -bisect -dictionary -integer -real -nocase -decreasing -all -not \
         -inline -start=1 -start=end -start=-1 -index=0 -index=end -index=1=-subindices",
    );
    let script = |(how, list, pattern)| format!("lsearch {how} {list} {pattern}");
    oracle::agree(&samples((switches, list(), one_of("0 1 2 a B a* ?1* {}")).prop_map(script)));
}

#[test]
#[ignore = "needs tclsh"]
fn changes_to_lists_and_dictionaries_agree_with_tclsh() {
    // tclsh's `lset` may lengthen an unshared list and then fail, so there the list has a copy.
    // Its inlined `lreplace` does not look at a list that is replaced whole, so that is not inlined.
    let command = one_of(
        "lappend=x=V lset=x=I=V set=copy=$x;lset=x=I=I=V set=x=[linsert=$x=I=V] set=x=[[list=lreplace]=$x=I=I=V] \
         set=x=[lrange=$x=I=I] set=x=[concat=$x=V] set=y=[lindex=$x=I] set=y=$x append=x=V \
         dict=set=x=V=V dict=set=x=V=V=V dict=unset=x=V dict=lappend=x=V=V dict=append=x=V=V \
         set=x=[dict=merge=$x=V] set=y=[dict=get=$x=V] set=y=[dict=size=$x] set=y=[llength=$x]",
    );
    let value = one_of("a a b 1 {} {a=b} {a==1} [list=b=1] $x $y");
    let step = (command, vec(value, 3), vec(one_of("0 1 2 end end+1 end-1 -1"), 2)).prop_map(
        |(command, values, indices)| {
            let command = indices.iter().fold(command, |text, index| text.replacen('I', index, 1));
            let command = values.iter().fold(command, |text, value| text.replacen('V', value, 1));
            format!("lappend log [catch {{{}}}] <$x> <$y>;", command.replace('=', " "))
        },
    );
    let script = |steps| format!("set x {{}}; set y {{}}; set log {{}}; {steps} set log");
    oracle::agree(&samples(words(step, 8).prop_map(script)));
}

#[test]
#[ignore = "needs tclsh"]
fn arrays_list_their_keys_as_tclsh_does() {
    let step =
        (one_of("+ + + + -"), text_of("abc19é", 3)).prop_map(|(how, key)| word(&(how + &key)));
    let body = "set key [string range $step 1 end]
        if {[string match +* $step]} { set a($key) 1 } else { array unset a $key }";
    let script = |steps| format!("foreach step [list {steps}] {{{body}}}; array names a");
    oracle::agree(&samples(words(step, 120).prop_map(script)));
}
