//! Rust objects in scripts.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

use tcl_runtime::{Callback, Caller, Error, Handle, Interp, Rest, Result, Value, object, tcl};

/// It shares `alive`, whose count therefore shows how many tanks there are.
struct Tank {
    litres: i64,
    alive: Rc<()>,
}

#[object]
impl Tank {
    pub fn new(alive: &Rc<()>) -> Tank {
        Tank { litres: 0, alive: Rc::clone(alive) }
    }

    pub fn fill(&mut self, litres: i64, times: Option<i64>) -> i64 {
        self.litres += litres * times.unwrap_or(1);
        self.level()
    }

    pub fn pour(&mut self, into: &mut Self) {
        into.litres += std::mem::take(&mut self.litres);
    }

    pub fn split(&self) -> Result<Tank> {
        let half = (self.litres > 0).then_some(self.litres / 2).ok_or(Error::new("empty"))?;
        Ok(Tank { litres: half, ..Tank::new(&self.alive) })
    }

    pub fn r#while(&mut self, caller: &mut Caller, body: Value) -> Result<Value> {
        caller.uplevel(0, body)
    }

    pub fn watch(&self, interp: &mut Interp, watcher: Callback) -> Result<Value> {
        watcher.call(interp, [self.litres])
    }

    pub fn label<'t>(&self, text: &'t str, _more: Rest) -> &'t str {
        text
    }

    pub fn scrap(self, price: i64) -> i64 {
        self.litres * price
    }

    #[cfg(any())]
    pub fn absent(&self) {}

    fn level(&self) -> i64 {
        self.litres
    }
}

struct Stack<T>(Vec<T>);

#[object]
impl<T: tcl_runtime::FromValue + tcl_runtime::ToValue> Stack<T> {
    pub fn push(&mut self, item: T) {
        self.0.push(item);
    }

    pub fn items(&self) -> &[T] {
        &self.0
    }
}

/// An interpreter that has tanks, and the means to count them.
fn with_tanks() -> (Interp, impl Fn() -> usize) {
    let (mut interp, alive) = (Interp::new(), Rc::new(()));
    let own = Rc::downgrade(&alive);
    interp.register("tank", move || Tank::new(&own.upgrade().unwrap_or_default()));
    interp.register("level", |tank: &Tank| tank.litres);
    interp.register("stack", || Stack(Vec::<i64>::new()));
    let count = move || Rc::strong_count(&alive) - 1;
    (interp, count)
}

/// The code and the message of a failure, with each handle's number left out.
#[track_caller]
fn failure(interp: &mut Interp, script: &str) -> String {
    let error = interp.eval(script).unwrap_err();
    let shown = format!("{}: {error}", error.code());
    interp.call("regsub", ("-all", "#[0-9a-f]{16}", shown, "#")).unwrap().to_string()
}

#[test]
fn methods_are_subcommands() -> Result<()> {
    let (mut interp, _) = with_tanks();
    let script = tcl! {
        proc top {tank} { $tank fill 2; tailcall $tank fill 3 2 }
        set t [tank]
        list [top $t] [level [$t split]] [$t label a b c] [$t watch {list at}] [$t while {info level}]
    };
    assert_eq!(interp.run(script)?, "8 4 a {at 8} 0");
    assert_eq!(interp.eval("set s [stack]; $s push 1; $s push 0x2; $s items")?, "1 2");
    Ok(())
}

#[test]
fn a_wrong_call_reads_as_it_does_in_tcloo() {
    let (mut interp, _) = with_tanks();
    let known = "fill, label, pour, scrap, split, watch or while";
    for (script, expected) in [
        ("[tank]", "TCL WRONGARGS: wrong # args: should be \"Tank# method ?arg ...?\""),
        ("[tank] fill", "TCL WRONGARGS: wrong # args: should be \"Tank# fill litres ?times?\""),
        (
            "[tank] level",
            &format!("TCL LOOKUP METHOD level: unknown method \"level\": must be {known}"),
        ),
        ("[tank] fill x", "TCL VALUE NUMBER: expected integer but got \"x\""),
        ("[tank] split", "NONE: empty"),
        ("level", "TCL WRONGARGS: wrong # args: should be \"level Tank\""),
    ] {
        assert_eq!(failure(&mut interp, script), expected);
    }
}

#[test]
fn commands_take_and_give_objects_in_every_form() -> Result<()> {
    let (mut interp, _) = with_tanks();
    interp.register("add", |to: &mut Tank, from: Option<&Tank>| {
        to.litres += from.map_or(1, |from| from.litres);
    });
    interp.register("stacks", |count: usize| -> Vec<_> {
        (0..count).map(|_| Stack(vec![7])).collect()
    });
    interp.register("none", || None::<Tank>);
    interp.register("total", |tanks: Vec<Handle<Tank>>| -> Result<i64> {
        tanks.iter().map(|tank| Ok(tank.borrow()?.litres)).sum()
    });
    let script = "set a [tank]; set b [tank]; add $a; add $a; add $b $a
                  list [total [list $a $b]] [none] [lmap s [stacks 2] { eval $s items }]";
    assert_eq!(interp.eval(script)?, "4 {} {7 7}");
    Ok(())
}

#[test]
fn the_host_shares_an_object() -> Result<()> {
    let (mut interp, shared) = (Interp::safe(), Handle::new(Stack(vec![1])));
    interp.set("own", Stack(vec![0]))?;
    interp.set("table", BTreeMap::from([("it", &shared)]))?;
    interp.eval("eval \"[dict get $table it] push 2\"; eval \"$own push 9\"")?;
    assert_eq!(interp.get::<Handle<Stack<i32>>>("own")?.borrow()?.0, [0, 9]);
    tcl! { #![with(shared)] eval "$shared push 3" }.run()?;
    Interp::new().call("apply", ("it { eval \"$it push 4\" }", &shared))?;
    shared.borrow_mut()?.0.push(5);
    assert_eq!(shared.borrow()?.0, [1, 2, 3, 4, 5]);

    let _held = shared.borrow()?;
    assert_eq!(interp.call(&shared, ("push", 6)).unwrap_err().code(), "RUST OBJECT BUSY");
    assert!(shared.borrow_mut().is_err());
    Ok(())
}

#[test]
fn an_object_goes_with_the_last_value_that_holds_it() -> Result<()> {
    let (mut interp, tanks) = with_tanks();
    for holder in [
        "set x [tank]",
        "set x [list a [list [tank]]]",
        "set x [lindex [tank] 0]",
        "set x [tank]; lappend x more",
        "set x [tank]; string length $x; llength $x; catch {expr {$x + 1}}; $x fill 1",
        "lassign [list {*}[tank]] x",
        "dict set x [tank] key",
        "set x(element) [tank]",
        "set t [tank]; set x $t; unset t",
    ] {
        interp.eval(&format!("{holder}; list"))?;
        assert_eq!(tanks(), 1, "{holder}");
        interp.eval("unset x")?;
        assert_eq!(tanks(), 0, "{holder}");
    }
    interp.run(tcl! { proc brief {} { set t [tank]; $t fill 1 }; brief; tank; list })?;
    assert_eq!(tanks(), 0);

    let kept = interp.eval("set a [tank]; interp alias {} b {} [tank] fill; b 1; tank")?;
    assert_eq!(tanks(), 3);
    drop(interp);
    assert_eq!(Interp::new().call(kept, ("fill", 2))?, "2");
    Ok(())
}

#[test]
fn the_text_of_a_handle_works_while_the_object_lives() -> Result<()> {
    let (mut interp, _) = with_tanks();
    interp.register("shared", |tank: Handle<Tank>| tank.borrow().map(|tank| tank.litres));
    interp.eval("set t [tank]; set name [string range x$t 1 end]; list")?;
    assert_eq!(
        interp.eval("$name fill 1; eval \"$t fill 1\"; list [level $name] [shared $name]")?,
        "2 2"
    );
    let child = "interp create c; c eval [list $t fill 1]; c eval \"$t fill 1\"";
    assert_eq!(interp.eval(child)?, "4");

    let (mut other, _) = with_tanks();
    other.set("name", interp.get::<String>("name")?)?;
    let stale = "RUST OBJECT STALE: object \"Tank#\" does not exist";
    assert_eq!(failure(&mut other, "level $name"), stale);

    interp.eval("unset t")?;
    for script in ["$name fill 1", "level $name", "shared $name"] {
        assert_eq!(failure(&mut interp, script), stale);
    }
    Ok(())
}

#[test]
fn a_forged_handle_or_another_type_is_refused() {
    let (mut interp, _) = with_tanks();
    interp.eval("set t [tank]; set s [stack]").unwrap();
    for (script, expected) in [
        ("level tank1", "RUST OBJECT TYPE: expected Tank object but got \"tank1\""),
        ("level {}", "RUST OBJECT TYPE: expected Tank object but got \"\""),
        ("level $s", "RUST OBJECT TYPE: expected Tank object but got \"Stack#\""),
        ("$t pour $s", "RUST OBJECT TYPE: expected Tank object but got \"Stack#\""),
        ("level Tank#0000000000000001", "RUST OBJECT STALE: object \"Tank#\" does not exist"),
        (
            "level [string map {Stack Tank} $s]",
            "RUST OBJECT STALE: object \"Tank#\" does not exist",
        ),
        ("Tank#1 fill 1", "TCL LOOKUP COMMAND Tank#1: invalid command name \"Tank#1\""),
    ] {
        assert_eq!(failure(&mut interp, script), expected);
    }
}

#[test]
fn borrows_follow_rusts_rules() -> Result<()> {
    let (mut interp, _) = with_tanks();
    interp.eval("set t [tank]; proc read_it _ { level $::t }; proc fill_it _ { $::t fill 1 }")?;
    for script in
        ["$t pour $t", "$t while { level $t }", "$t watch fill_it", "$t while {$t scrap 1}"]
    {
        assert_eq!(
            failure(&mut interp, script),
            "RUST OBJECT BUSY: object \"Tank#\" is already in use"
        );
    }
    assert_eq!(interp.eval("$t fill 3; $t watch read_it")?, "3");
    assert_eq!(interp.eval("$t while { unset t; list gone }")?, "gone");
    Ok(())
}

#[test]
fn a_method_that_takes_self_ends_the_object() -> Result<()> {
    let (mut interp, tanks) = with_tanks();
    assert_eq!(interp.eval("set t [tank]; $t fill 2; catch {$t scrap x}; $t scrap 5")?, "10");
    assert_eq!(tanks(), 0);
    assert_eq!(
        failure(&mut interp, "$t fill 1"),
        "RUST OBJECT STALE: object \"Tank#\" does not exist"
    );
    Ok(())
}

#[test]
fn a_panic_in_a_method_or_a_drop_leaves_the_interpreter_working() -> Result<()> {
    struct Fragile(Rc<Cell<bool>>);

    #[object]
    impl Fragile {
        pub fn shake(&mut self, hard: bool) {
            assert!(!hard, "shattered");
        }
    }

    impl Drop for Fragile {
        fn drop(&mut self) {
            self.0.set(true);
            panic!("dropped");
        }
    }

    let (mut interp, dropped) = (Interp::new(), Rc::default());
    interp.set("it", Fragile(Rc::clone(&dropped)))?;
    assert_eq!(interp.eval("$it shake 1").unwrap_err().code(), "RUST PANIC");
    assert_eq!(interp.eval("catch {error other}; $it shake 0; set it 1")?, "1");
    assert!(dropped.get());
    Ok(())
}

#[test]
fn a_long_chain_of_objects_is_dropped_without_overflow() -> Result<()> {
    struct Link(#[expect(dead_code)] Value);

    #[object]
    impl Link {}

    let mut interp = Interp::new();
    interp.register("link", Link);
    interp.eval("set x {}; for {set i 0} {$i < 100000} {incr i} { set x [link $x] }; unset x")?;
    Ok(())
}

#[test]
fn a_million_objects_leave_memory_flat() -> Result<()> {
    let (mut interp, tanks) = with_tanks();
    interp.run(tcl! {
        proc churn count { for {set i 0} {$i < $count} {incr i} { [tank] fill 1 } }
        churn 100
    })?;
    let used = allocation_counter::measure(|| drop(interp.call("churn", [1_000_000]).unwrap()));
    println!("most bytes held: {}", used.bytes_max);
    assert!(used.bytes_max < 10_000);
    assert_eq!(tanks(), 0);
    Ok(())
}

#[test]
fn a_drop_that_uses_a_variable_does_not_lose_an_error() -> Result<()> {
    struct Door(tcl_runtime::Variable);

    #[object]
    impl Door {}

    impl Drop for Door {
        fn drop(&mut self) {
            drop(self.0.set(self.0.get().unwrap_or(0) + 1));
        }
    }

    let mut interp = Interp::new();
    let closed = interp.variable("closed")?;
    interp.register("door", move || Door(closed.clone()));
    let script =
        tcl! { proc fail {} { list [door] [error why] }; catch fail why; list $why $closed };
    assert_eq!(interp.run(script)?, "why 1");
    Ok(())
}

#[test]
fn any_command_can_be_given_a_handle() -> Result<()> {
    let (mut interp, tanks) = with_tanks();
    let commands: Vec<String> = Interp::safe().eval("info commands")?.get()?;
    interp.set_step_budget(Some(1000));
    for command in commands.iter().filter(|it| !matches!(&***it, "vwait" | "puts")) {
        for words in ["$t", "t $t", "$t 0", "t 0 $t", "$t $t $t", "[tank]"] {
            let body = format!("set t [tank]; set u $t; catch {{{command} {words}}}; $u fill 1");
            let outcome = interp.call("apply", (("", &body),));
            assert!(outcome.is_ok() || matches!(&**command, "tailcall"), "{body}: {outcome:?}");
        }
    }
    drop(interp);
    assert_eq!(tanks(), 0);
    Ok(())
}

#[test]
fn a_callback_can_be_a_method_and_keeps_its_object() -> Result<()> {
    let (mut interp, tanks) = with_tanks();
    let fill: Callback = interp.eval("list [tank] fill")?.get()?;
    assert_eq!((fill.call(&mut interp, [2])?, fill.call(&mut interp, [3])?), (2.into(), 5.into()));
    drop(fill);
    assert_eq!(tanks(), 0);
    Ok(())
}
