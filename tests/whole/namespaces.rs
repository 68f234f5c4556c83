//! `#![namespace]`.

use tcl_runtime::{Interp, tcl};

mod metric {
    tcl_runtime::tcl_procs! {
        #![namespace(metric)]
        proc Unit {} { return km }
        proc describe distance { list $distance [Unit] }
    }
}

mod imperial {
    tcl_runtime::tcl_procs! {
        #![namespace(units::imperial)]
        proc Unit {} { return mi }
        proc describe distance { list $distance [Unit] }
        proc double name { upvar 1 $name distance; incr distance $distance }
    }
}

#[test]
fn two_libraries_keep_their_private_procs() {
    let interp = &mut Interp::new();
    assert_eq!(metric::describe(interp, 1).unwrap(), "1 km");
    assert_eq!(imperial::describe(interp, 2).unwrap(), "2 mi");
    assert_eq!(metric::describe(interp, 3).unwrap(), "3 km");
    let mut distance = 4;
    imperial::double(interp, &mut distance).unwrap();
    assert_eq!(distance, 8);
    assert_eq!(interp.eval("list [info procs Unit] [units::imperial::Unit]").unwrap(), "{} mi");
}

#[test]
fn a_script_runs_as_in_namespace_eval() {
    let mut interp = Interp::new();
    interp.set("size", 1).unwrap();
    let script = tcl! {
        #![namespace("a-b")]
        #![with(size = 2)]
        upvar 1 size outer
        list [namespace current] [info level] $size $outer
    };
    assert_eq!(interp.run(script).unwrap(), "::a-b 1 2 1");
}
