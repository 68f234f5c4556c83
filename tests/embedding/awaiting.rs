//! Commands that await.

use std::cell::Cell;
use std::future::{pending, poll_fn};
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};
use std::thread::{self, Thread};
use std::time::Duration;

use tcl_runtime::{Callback, Caller, Error, ErrorKind, Interp, Result, Value, object, tcl};

use crate::message;

/// An executor with no timers, which polls only when it has been woken.
fn block_on<T>(future: impl Future<Output = T>) -> T {
    struct Unpark(Thread);

    impl Wake for Unpark {
        fn wake(self: Arc<Self>) {
            self.0.unpark();
        }
    }

    let (mut future, waker) = (pin!(future), Arc::new(Unpark(thread::current())).into());
    loop {
        match future.as_mut().poll(&mut Context::from_waker(&waker)) {
            Poll::Ready(result) => return result,
            Poll::Pending => thread::park(),
        }
    }
}

fn poll_once<T>(future: Pin<&mut impl Future<Output = T>>) -> Poll<T> {
    future.poll(&mut Context::from_waker(Waker::noop()))
}

/// Is pending once.
async fn give_way() {
    let mut is_first = true;
    poll_fn(|context| {
        context.waker().wake_by_ref();
        if std::mem::take(&mut is_first) { Poll::Pending } else { Poll::Ready(()) }
    })
    .await;
}

fn with_async_commands() -> Interp {
    let mut interp = Interp::new();
    interp.register_async("twice", async |n: i64| {
        give_way().await;
        n * 2
    });
    interp.register_async("never", pending::<()>);
    interp.register("relay", |caller: &mut Caller, body: Value| caller.uplevel(0, body));
    interp
}

fn run(interp: &mut Interp, text: &str) -> Result<Value> {
    let script = interp.parse("test", text)?;
    block_on(interp.run_async(script))
}

#[test]
fn a_command_awaits_beneath_compiled_procs_upvar_and_uplevel() -> Result<()> {
    let script = tcl! {
        proc double name { upvar 1 $name v; set v [twice $v] }
        proc repeat {count body} { while {[incr count -1] >= 0} { uplevel 1 $body } }
        proc power count { set n 1; repeat $count { double n }; return $n }
        power 10
    };
    assert_eq!(block_on(with_async_commands().run_async(script))?, "1024");
    Ok(())
}

#[test]
fn it_awaits_wherever_else_a_script_can_call_it() -> Result<()> {
    for script in [
        "proc down n { if {$n} { down [incr n -1] } else { twice 2 } }; down 900",
        "coroutine c apply {{} { twice [yield [twice 1]] }}; c 2",
        "coroutine a coroutine b apply {{} { yieldto twice [twice 1] }}",
        "trace add variable x read {set ::x [twice 2];#}; set x",
        "lindex [lsort -command {apply {{a b} {twice [expr {$b - $a}]}}} {1 4 2}] 0",
        "after 0 {set x [twice 2]}; vwait x; set x",
        "interp create c; interp alias c twice {} twice; c eval {coroutine d twice 2}",
        "oo::class create c { destructor { set ::x [twice 2] } }; [c new] destroy; set x",
        "relay { twice 2 }",
    ] {
        assert_eq!(run(&mut with_async_commands(), script)?, "4", "{script}");
    }
    let outside = "yield can only be called in a coroutine";
    assert_eq!(message(run(&mut with_async_commands(), "yield")), outside);
    Ok(())
}

#[test]
fn handlers_come_in_every_form() -> Result<()> {
    struct Counter(u32);

    #[object]
    impl Counter {
        pub async fn add(&mut self, step: u32) -> u32 {
            give_way().await;
            self.0 += step;
            self.0
        }
    }

    async fn port(text: &str) -> Result<u16> {
        text.parse().map_err(Error::external)
    }

    let (mut interp, mut calls) = (with_async_commands(), 0);
    interp.register_async("port", port);
    interp.register_async("counter", |start: u32| async move { Counter(start) });
    interp.register_async("calls", async move || {
        calls += 1;
        calls
    });
    interp.register_async("via", async |interp: &mut Interp, callback: Callback| {
        callback.call_async(interp, [2]).await
    });
    interp.register_async("fail", async || assert!(std::future::ready(false).await));
    assert_eq!(
        run(&mut interp, "calls; list [port 80] [[counter 1] add 2] [calls] [via twice]")?,
        "80 3 2 4"
    );
    assert_eq!(block_on(interp.call_async("twice", [4]))?, "8");
    assert_eq!(message(run(&mut interp, "port")), "wrong # args: should be \"port string\"");
    assert!(
        run(&mut interp, "port x").unwrap_err().downcast_ref::<std::num::ParseIntError>().is_some()
    );
    assert_eq!(run(&mut interp, "catch fail; set errorCode")?, "RUST PANIC");
    Ok(())
}

#[test]
fn a_plain_run_cannot_await() {
    let (mut interp, started) = (Interp::new(), Rc::new(Cell::new(false)));
    let flag = Rc::clone(&started);
    interp.register_async("start", move || std::future::ready(flag.replace(true)));
    interp.register("plainly", |interp: &mut Interp| interp.eval("start"));
    let refusal = "\"start\" is async, and can only be called under run_async";
    assert_eq!(interp.eval("start").unwrap_err().code(), "RUST ASYNC");
    assert_eq!(message(interp.eval("coroutine c start")), refusal);
    assert_eq!(message(run(&mut interp, "plainly")), refusal);
    assert!(!started.get());
}

#[test]
fn dropping_the_future_unwinds_the_script() -> Result<()> {
    for body in [
        "while 1 { catch never }",
        "coroutine c never",
        "relay never",
        "set y 1; trace add variable y unset {never;#}; unset y; never",
        "after 0 never; vwait forever",
    ] {
        let (mut interp, token) = (with_async_commands(), Rc::new(()));
        let held = Rc::downgrade(&token);
        interp.register_async("never", async move || {
            let _held = held.upgrade();
            pending::<()>().await;
        });
        let script =
            interp.parse("test", &format!("set x 1; apply {{{{}} {{{body}}}}}; set x 2"))?;
        assert!(poll_once(pin!(interp.run_async(script))).is_pending());
        assert_eq!(Rc::strong_count(&token), 1, "{body}");
        assert_eq!(interp.eval("list $x [info level] [info coroutine]")?, "1 0 {}", "{body}");
        assert_eq!(run(&mut interp, "twice 2")?, "4");
    }
    Ok(())
}

#[test]
fn a_command_can_give_up_on_a_run_of_its_own() -> Result<()> {
    let mut interp = with_async_commands();
    interp.register_async("attempt", async |interp: &mut Interp, name: Value| {
        poll_once(pin!(interp.call_async(name, ()))).is_ready()
    });
    assert_eq!(run(&mut interp, "list [attempt never] [attempt list] [twice 1]")?, "0 1 2");
    Ok(())
}

#[test]
fn budgets_and_cancellation_hold() {
    let stop = |interp: &mut Interp, text| run(interp, text).unwrap_err().kind();
    let mut interp = with_async_commands();
    interp.set_step_budget(Some(1000));
    assert_eq!(stop(&mut interp, "while 1 { catch {twice 1} }"), ErrorKind::StepBudget);
    interp.set_step_budget(None);

    interp.set_time_budget(Some(Duration::from_millis(30)));
    assert_eq!(stop(&mut interp, "catch never"), ErrorKind::TimeBudget);
    assert_eq!(stop(&mut interp, "while 1 { twice 1 }"), ErrorKind::TimeBudget);
    interp.set_time_budget(None);

    let handle = interp.cancel_handle();
    interp.register("soon", move || {
        let handle = handle.clone();
        thread::spawn(move || {
            thread::sleep(Duration::from_millis(30));
            handle.cancel();
        });
    });
    assert_eq!(stop(&mut interp, "soon; catch never"), ErrorKind::Cancelled);
    assert_eq!(run(&mut interp, "twice 2").unwrap(), "4");
}

#[test]
fn a_waiting_run_keeps_its_limits_to_itself() -> Result<()> {
    let (mut small, mut other) = (with_async_commands(), Interp::new());
    small.set_size_limit(1000);
    let mut waiting = pin!(small.run_async(tcl! { twice 1; string repeat x 2000 }));
    assert!(poll_once(waiting.as_mut()).is_pending());
    assert_eq!(Value::from(vec!["word"; 1000]).to_string().len(), 4999);
    assert_eq!(other.eval("coroutine c yield [string length [string repeat x 2000]]")?, "2000");
    assert_eq!(block_on(waiting).unwrap_err().code(), "TCL MEMORY");
    Ok(())
}

#[test]
fn two_scripts_take_turns_on_tokio() -> Result<()> {
    use tokio::sync::mpsc;
    use tokio::task::{LocalSet, spawn_local};
    use tokio::time::{sleep, timeout};

    let (sender, mut receiver) = mpsc::channel::<i64>(1);
    let (mut producer, mut consumer) = (Interp::new(), Interp::new());
    producer.register_async("send", async move |n: i64| {
        sleep(Duration::from_millis(1)).await;
        sender.send(n).await
    });
    consumer.register_async("receive", async move || receiver.recv().await);
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
    LocalSet::new().block_on(&runtime, async {
        let early = timeout(Duration::from_millis(5), consumer.run_async(tcl! { receive }));
        assert!(early.await.is_err());
        let sending = spawn_local(async move {
            producer.run_async(tcl! { foreach n {1 2 3 4} { send $n } }).await
        });
        let sum = tcl! { while {[set n [receive]] ne ""} { incr sum $n }; set sum };
        assert_eq!(consumer.run_async(sum).await?, "10");
        sending.await.unwrap().map(drop)
    })
}
