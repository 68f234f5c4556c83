//! `upvar` and `uplevel` from Rust. Each is compared with the Tcl command of the same name.

use tcl_runtime::{Caller, ErrorKind, Interp, Level, Result, Scope, Value, tcl};

use crate::message;

fn with_links() -> Interp {
    let mut interp = Interp::new();
    for (command, scope) in
        [("link", Scope::Local), ("link_global", Scope::Global), ("link_here", Scope::Namespace)]
    {
        interp.register(command, move |caller: &mut Caller, level: &str, from: &str, to: &str| {
            caller.upvar(level, from, scope, to)
        });
    }
    interp.register("run", |caller: &mut Caller, level: Level, body: Value| {
        caller.uplevel(level, body)
    });
    interp
}

fn outcome(interp: &mut Interp, script: &str) -> Result<String, (String, String)> {
    let outcome = interp.eval(script).map(|value| value.to_string());
    outcome.map_err(|error| (error.to_string(), error.code().to_owned()))
}

#[test]
fn upvar_does_what_the_command_does() {
    for (body, expected) in [
        ("@ 1 x v; incr v", Ok("2")),
        ("@ #0 g v; @ #1 x w; list $v $w", Ok("top 1")),
        ("@ 1 a(k) v; set v new; uplevel 1 {array get a}", Ok("k new")),
        ("@ 1 a v; array names v", Ok("k")),
        ("@ 1 x v; unset v; set v 5; @ 2 g v; list $v [uplevel 1 set x]", Ok("top 5")),
        ("@ 3 x v", Err("bad level \"3\"")),
        ("@ #x x v", Err("bad level \"#x\"")),
        ("@ 0 v v", Err("can't upvar from variable to itself")),
        ("set v 1; @ 1 x v", Err("variable \"v\" already exists")),
        (
            "trace add var v read list; @ 1 x v",
            Err("variable \"v\" has traces: can't use for upvar"),
        ),
        ("@ 1 x(k) v", Err("can't access \"x(k)\": variable isn't array")),
        (
            "@ 1 x v(k)",
            Err("bad variable name \"v(k)\": can't create a scalar variable that looks like an \
                 array element"),
        ),
    ] {
        let [rust, tcl] = ["link", "upvar"].map(|command| {
            let inner = body.replace('@', command);
            let outer = format!("set x 1; set a(k) 2; apply {{{{}} {{{inner}}}}}");
            outcome(&mut with_links(), &format!("set g top; apply {{{{}} {{{outer}}}}}"))
        });
        assert_eq!(rust, tcl, "{body}");
        assert_eq!(rust.as_deref().map_err(|(message, _)| message.as_str()), expected);
    }
}

#[test]
fn the_new_name_goes_where_the_scope_says() -> Result<()> {
    let mut interp = with_links();
    let script = tcl! {
        set source 1
        namespace eval space {
            proc make {} {
                link_global #0 source everywhere
                link_here #0 source nearby
                info locals
            }
        }
        list [space::make] [incr ::everywhere] [incr space::nearby] $source
    };
    assert_eq!(interp.run(script)?, "{} 2 3 3");
    assert_eq!(
        message(interp.eval("apply {{} {set x 1; link_global 0 x y}}")),
        "bad variable name \"y\": can't create namespace variable that refers to procedure variable"
    );
    Ok(())
}

#[test]
fn an_element_can_be_named_in_two_parts() -> Result<()> {
    let mut interp = Interp::new();
    interp.register("cell", |caller: &mut Caller, key: Value| {
        caller.upvar_element(Level::Relative(1), "table", key, Scope::Local, "cell")
    });
    interp.eval("apply {key {cell $key; set cell 1}} {a) (b}")?;
    assert_eq!(interp.eval("array get table")?, "{a) (b} 1");
    Ok(())
}

#[test]
fn jumps_pass_through_uplevel() -> Result<()> {
    let script = tcl! {
        proc find {} {
            foreach i {1 2 3 4} {
                run 0 { if {$i == 1} continue; if {$i == 3} break }
                lappend ::seen $i
            }
            run 0 { return "left at $i" }
        }
        proc far {} { apply {{} { run 0 { return -level 2 far } }}; return near }
        proc fail {} { run 0 { return -code error -errorcode {MY CODE} -extra 1 why } }
        catch fail why options
        list [find] $::seen [far] $why [dict get $options -errorcode] [dict get $options -extra]
    };
    assert_eq!(with_links().run(script)?, "{left at 3} 2 far why {MY CODE} 1");
    assert_eq!(with_links().eval("catch {run 0 {exit 4}}").unwrap_err().kind(), ErrorKind::Exit(4));
    Ok(())
}

#[test]
fn an_error_keeps_its_trace_through_uplevel() {
    let error = with_links().eval("run 0 {\nerror why}").unwrap_err();
    let expected = "why\n    while executing\n\"error why\"\n    (\"uplevel\" body line 2)\n    \
                    invoked from within\n\"run 0 {\nerror why}\"";
    assert_eq!(error.trace(), expected);
}

#[test]
fn a_caller_is_at_its_level_and_its_interpreter_at_the_top() -> Result<()> {
    let mut interp = Interp::new();
    interp.register("look", |caller: &mut Caller| -> Result<_> {
        let here = (caller.level(), caller.get::<String>("x")?, caller.expr("$x eq {local}")?);
        let top = (caller.eval("info level")?, Interp::get::<String>(caller, "x")?);
        Ok((here, top, caller.uplevel(1, "info level")?))
    });
    let script = tcl! {
        set x global
        proc inner {} { set x local; look }
        proc outer {} { inner }
        outer
    };
    assert_eq!(interp.run(script)?, "{2 local 1} {0 global} 1");
    Ok(())
}
