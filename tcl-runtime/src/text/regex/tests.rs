//! What tclsh cannot be the judge of: the limits, the work that a search takes, and characters
//! beyond its sixteen bits.

use crate::Interp;

fn outcome(script: &str) -> String {
    Interp::new().eval(script).map_or_else(|error| error.to_string(), |value| value.to_string())
}

#[test]
fn huge_and_deep_patterns_are_refused() {
    for pattern in [
        "[string repeat ( 200000]",
        "[string repeat (?= 1001]a[string repeat ) 1001]",
        "[string repeat a 300000]",
        "((a{255}){255}){255}",
        r"[string repeat {[aaaaaaaaaaaaaaaaaaaa]} 30000]",
        r"{(a{200})(\1{200})\2{200}}",
    ] {
        assert_eq!(
            outcome(&format!("regexp {pattern} a")),
            "couldn't compile regular expression pattern: regular expression is too complex"
        );
    }
}

#[test]
fn the_deepest_pattern_matches() {
    let script = "llength [regexp -inline [string repeat ( 1000]a[string repeat )? 1000] a]";
    assert_eq!(outcome(script), "1001");
}

#[test]
fn a_pattern_may_need_more_automata_than_it_keeps() {
    let script = "lsearch -all [regexp -inline [string repeat (a)|(aa)| 600](ab) ab] ab";
    assert_eq!(outcome(script), "0 1201");
}

/// A step is a thousand characters read, so a quadratic search would take 200,000 of them.
#[test]
fn searches_read_the_text_a_few_times() {
    for (script, expected) in [
        (r"regexp {(\w+)@(\w+)} $long m a b", "0"),
        (r#"regexp -inline {(\w+)@(\w+)} "$long b@c""#, "b@c b c"),
        (r#"regexp -inline {\w+(?=@)} "$long b@c""#, "b"),
        (r"regexp -all {.*x\y} $long", "0"),
        (r"regexp {^(é*)*(é|éé)*$} $long m a b", "1"),
        (r"regexp -all {\m.{20}} $long", "1000"),
    ] {
        let mut interp = Interp::new();
        interp.eval("set long [string repeat é 20000]").unwrap();
        interp.set_step_budget(Some(500));
        assert_eq!(interp.eval(script).unwrap(), expected, "{script}");
    }
}

#[test]
fn a_character_beyond_sixteen_bits_is_one_character() {
    assert_eq!(outcome("regexp -inline -indices {^.(\\w)[😀-😏]$} 😀𐐀😎"), "{0 2} {1 1}");
}
