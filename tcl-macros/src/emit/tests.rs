//! What a small script expands to.

use proc_macro2::Span;

use crate::source::Source;

fn expansion(tcl: &str) -> String {
    let source = Source::from_text(tcl.into(), "example.tcl".into(), Span::call_site());
    let script = super::script(&source);
    prettyplease::unparse(&syn::parse_quote!(fn script() -> &'static Native #script))
}

#[test]
fn a_proc_with_a_link() {
    insta::assert_snapshot!(expansion(
        "proc total {name items} {
    upvar 1 $name sum
    foreach item $items {
        incr sum $item
    }
}"
    ));
}

#[test]
fn a_sealed_proc() {
    insta::assert_snapshot!(expansion(
        "proc gcd {a b} {
    if {$b == 0} { return $a }
    gcd $b [expr {$a % $b}]
}"
    ));
}

#[test]
fn a_call_of_a_sealed_proc_in_another_file_is_direct() {
    let source = |tcl: &str| Source::from_text(tcl.into(), "example.tcl".into(), Span::call_site());
    let caller =
        source("proc main {} { list [text::size a] [size b] }; proc text::own {} { size c }");
    let callee = source("namespace eval text { proc size word { string length $word } }");
    let items = super::files(&[&caller, &callee]).0.to_string();
    // `main` has a call that may mean anything, so only `text::own` is sealed.
    assert_eq!(items.matches("super :: file_1 :: proc_size_2_direct").count(), 1);
    assert!(items.contains("proc_text__own_2_sealed") && !items.contains("proc_main_1_sealed"));
}
