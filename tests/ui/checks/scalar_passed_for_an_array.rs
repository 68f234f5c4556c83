use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc tally {name word} {
            upvar 1 $name counts
            incr counts($word)
        }
        set seen 0
        tally seen apple
    };
}
