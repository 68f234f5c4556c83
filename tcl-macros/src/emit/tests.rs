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
