//! Procs as Rust functions.

use std::collections::{BTreeMap, HashMap};

use tcl_runtime::{Interp, Result, tcl_procs};

use crate::message;

tcl_procs! {
    incr ::installs

    proc push {stackName item} { upvar 1 $stackName stack; lappend stack $item; llength $stack }
    proc words {first {second b} {third c} args} { list [llength [info level 0]] $first $second $third $args }

    proc count {tallyName word} {
        if {$word ne ""} { upvar $tallyName tally; incr tally($word) }
    }
    proc put {dictName key value} { upvar 1 $dictName d; Put d $key $value }
    proc Put {name key value} { upvar 1 $name inner; dict set inner $key $value }
    proc global_value name { upvar #0 $name v; return $v }

    proc change {firstName secondName script} {
        upvar 1 $firstName first $secondName second
        eval $script
    }
}

const GREETING: &str = "hello";

tcl_procs!(
    #![with(greeting = GREETING)]
    r#"
    proc greet name { return "$::greeting \[$name\]" }

    namespace eval geometry {
        namespace export Area is-*
        proc Area {w h} { expr {$w * $h} }
        proc is-square? {w h} { expr {$w == $h} }
        namespace eval 3d { proc volume {w h d} { expr {[::geometry::Area $w $h] * $d} } }
    }
    proc ::geometry::3d::type {} { return solid }

    namespace eval names {
        proc a-b {} { return dash }
        proc a_b {} { return exact }
        proc self {self Self} { list $self $Self }
        proc twice {} { return old }
        proc twice n { return new }
    }
    "#
);

#[test]
fn a_script_installs_itself_once_in_each_interpreter() -> Result<()> {
    for _ in 0..2 {
        let mut interp = Interp::new();
        assert_eq!(greet(&mut interp, "Ann")?, "hello [Ann]");
        assert!(!interp.exists("installs"));
        assert_eq!(global_value(&mut interp, "installs")?, "1");
        assert_eq!(global_value(&mut interp, "installs")?, "1");
    }
    Ok(())
}

#[test]
fn an_install_that_fails_is_tried_again() -> Result<()> {
    let mut interp = Interp::new();
    interp.set("installs", "many")?;
    assert_eq!(message(global_value(&mut interp, "installs")), "expected integer but got \"many\"");
    interp.set("installs", 5)?;
    assert_eq!(global_value(&mut interp, "installs")?, "6");
    Ok(())
}

#[test]
fn defaults_are_options_and_args_is_a_list_of_arguments() -> Result<()> {
    let interp = &mut Interp::new();
    assert_eq!(words(interp, 1, None, None, ())?, "2 1 b c {}");
    assert_eq!(words(interp, 1, None, 3, ())?, "4 1 b 3 {}");
    assert_eq!(words(interp, 1, "", None, (4, "x y"))?, "6 1 {} c {4 {x y}}");
    Ok(())
}

#[test]
fn namespaces_are_modules_and_names_are_respelt() -> Result<()> {
    let interp = &mut Interp::new();
    assert_eq!(geometry::_3d::volume(interp, 2, 3, 4)?, "24");
    assert_eq!(geometry::_3d::r#type(interp)?, "solid");
    assert_eq!(geometry::Area(interp, 2, 3.5)?, "7.0");
    assert_eq!(geometry::is_square_(interp, 2, 2)?, "1");
    assert_eq!(names::a_b(interp)?, "exact");
    assert_eq!(names::a_b_(interp)?, "dash");
    assert_eq!(names::self_(interp, 1, 2)?, "1 2");
    assert_eq!(names::twice(interp, 1)?, "new");
    Ok(())
}

#[test]
fn the_macro_works_inside_a_function() -> Result<()> {
    tcl_procs! { namespace eval a::b { proc c {} { namespace current } } }
    assert_eq!(a::b::c(&mut Interp::new())?, "::a::b");
    Ok(())
}

#[test]
fn a_linked_parameter_changes_a_rust_variable() -> Result<()> {
    let mut interp = Interp::new();
    let mut names = vec![String::from("a")];
    assert_eq!(push(&mut interp, &mut names, "b")?, "2");
    assert_eq!(names, ["a", "b"]);
    assert_eq!(interp.eval("info globals &*")?, "");
    Ok(())
}

#[test]
fn a_map_is_an_array_unless_the_proc_uses_it_whole() -> Result<()> {
    let mut interp = Interp::new();
    let mut map = HashMap::<String, u32>::new();
    for word in ["a", "b", "a", ""] {
        count(&mut interp, &mut map, word)?;
    }
    put(&mut interp, &mut map, "c", 9)?;
    assert_eq!(map, HashMap::from([("a".into(), 2), ("b".into(), 1), ("c".into(), 9)]));
    Ok(())
}

#[test]
fn a_failed_call_changes_no_rust_variable() -> Result<()> {
    let mut interp = Interp::new();
    let (mut first, mut second) = (1u8, BTreeMap::from([(1, 1)]));
    for (script, complaint) in [
        ("incr first; error why", "why"),
        ("unset first; set first(1) 1", "can't read \"&firstName\": variable is array"),
        ("incr first; unset second", "can't pass \"&secondName\" back to Rust: the proc unset it"),
        (
            "incr second(1); unset first",
            "can't pass \"&firstName\" back to Rust: the proc unset it",
        ),
        (
            "incr first; set second(1) x",
            "can't pass \"&secondName\" back to Rust: expected integer but got \"x\"",
        ),
    ] {
        assert_eq!(message(change(&mut interp, &mut first, &mut second, script)), complaint);
        assert_eq!((first, &second), (1, &BTreeMap::from([(1, 1)])));
    }
    assert_eq!(interp.eval("info globals &*")?, "");
    Ok(())
}

#[test]
fn a_call_by_name_can_be_made_during_another() -> Result<()> {
    let mut interp = Interp::new();
    interp.register("again", |interp: &mut Interp| {
        let (mut first, mut second) = (10, 20);
        change(interp, &mut first, &mut second, "incr first $second").map(|_| first)
    });
    let (mut first, mut second) = (1, 2);
    change(&mut interp, &mut first, &mut second, "incr first [again]")?;
    assert_eq!((first, second), (31, 2));
    Ok(())
}
