//! The commands that concern time: `after`, `vwait`, `update` and `time`.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use crate::engine::command::Builtin;
use crate::engine::variable::{Action, Callback, Name, Operation, Trace};
use crate::engine::{Frame, Vm};
use crate::limit::HAS_CLOCK;
use crate::system::event::{Progress, When};
use crate::system::{POLL_INTERVAL, channel, family, keep_waiting, lacking};
use crate::text::option::choose;
use crate::value::{Exception, Outcome, Value, error, list};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::framed("after", after),
    Builtin::framed("tcl::Bgerror", background_error),
    Builtin::framed("time", time),
    Builtin::framed("update", update),
    Builtin::framed("vwait", vwait),
];

#[derive(Clone, Copy)]
enum Request {
    Cancel,
    Idle,
    Info,
}

fn after(frame: &Frame, args: &[Value]) -> Outcome {
    let (vm, first, rest) = (frame.vm(), &args[0], &args[1..]);
    let queue = &family(vm).events;
    if let Ok(milliseconds) = first.int() {
        if milliseconds > 0 && !HAS_CLOCK {
            return Err(lacking("after", "clock"));
        }
        let delay = Duration::from_millis(milliseconds.max(0).cast_unsigned());
        let time = queue.now() + delay;
        return if rest.is_empty() {
            sleep(frame, time)
        } else {
            schedule(vm, When::At(time), rest)
        };
    }
    let requests = [("cancel", Request::Cancel), ("idle", Request::Idle), ("info", Request::Info)];
    let request = choose(first, "argument", &requests).map_err(|bad| {
        error!("bad argument \"{first}\": must be cancel, idle, info, or an integer")
            .with_code_value(bad.code())
    })?;
    let task = |name: &Value| {
        let id = name.text().strip_prefix("after#")?.parse().ok()?;
        Some((id, queue.task(vm, id)?))
    };
    match (request, rest) {
        (Request::Cancel, []) => Err(Exception::wrong_args("after cancel")),
        (Request::Cancel, words) => {
            let script = script_of(words)?;
            let id = task(&script).map(|task| task.0).or_else(|| queue.task_with(vm, &script));
            id.map(|id| queue.take(id));
            Ok(Value::EMPTY)
        }
        (Request::Idle, []) => Err(Exception::wrong_args("after idle")),
        (Request::Idle, words) => schedule(vm, When::Idle, words),
        (Request::Info, []) => Ok(queue.tasks(vm).into_iter().map(name_of).collect()),
        (Request::Info, [name]) => {
            let (_, task) = task(name).ok_or_else(|| {
                error!("event \"{name}\" doesn't exist").with_code([
                    "TCL",
                    "LOOKUP",
                    "EVENT",
                    &name.text(),
                ])
            })?;
            Ok(vec![task.script, if task.when == When::Idle { "idle" } else { "timer" }.into()]
                .into())
        }
        (Request::Info, _) => Err(Exception::wrong_args("after info")),
    }
}

fn name_of(id: u64) -> Value {
    format!("after#{id}").into()
}

fn script_of(words: &[Value]) -> Outcome {
    if let [one] = words { Ok(one.clone()) } else { list::concat(words) }
}

fn schedule(vm: &Vm, when: When, words: &[Value]) -> Outcome {
    Ok(name_of(family(vm).events.add(vm, when, script_of(words)?)))
}

fn sleep(frame: &Frame, until: Duration) -> Outcome {
    let queue = &family(frame.vm()).events;
    loop {
        keep_waiting(frame)?;
        match until.saturating_sub(queue.now()) {
            Duration::ZERO => return Ok(Value::EMPTY),
            left => std::thread::sleep(left.min(POLL_INTERVAL)),
        }
    }
}

fn update(frame: &Frame, args: &[Value]) -> Outcome {
    let queue = &family(frame.vm()).events;
    if let [option] = args {
        choose(option, "option", &[("idletasks", ())])?;
        while queue.step_idle(frame)? == Progress::Busy {}
    } else {
        while queue.step(frame)? == Progress::Busy {}
    }
    Ok(Value::EMPTY)
}

fn vwait(frame: &Frame, args: &[Value]) -> Outcome {
    let (vm, written) = (frame.vm(), Rc::new(Cell::new(false)));
    let cell = Name::parse(&args[0], |name| frame.global().place(name, Action::Trace))?.cell;
    let notice = Rc::clone(&written);
    let callback = Callback::Native(Box::new(move |_, _| {
        notice.set(true);
        Ok(())
    }));
    let trace = Trace::new(vec![Operation::Write, Operation::Unset], callback);
    cell.borrow_mut().add_trace(trace.clone());
    let queue = &family(vm).events;
    let wait = || {
        while !written.get() {
            if queue.step(frame)? == Progress::Quiet && !queue.wait(frame)? {
                return Err(error!("can't wait for variable \"{}\": would wait forever", args[0])
                    .with_code(["TCL", "EVENT", "NO_SOURCES"]));
            }
        }
        Ok(Value::EMPTY)
    };
    let outcome = wait();
    cell.borrow_mut().remove_trace(|each| Rc::ptr_eq(each, &trace));
    outcome
}

/// The default handler of background errors: the script's `bgerror`, or else `stderr`.
fn background_error(frame: &Frame, args: &[Value]) -> Outcome {
    let (top, options) = (frame.global(), args[1].dict()?);
    let Err(exception) = Exception::from_options(&options.to_list(), args[0].clone()) else {
        return Ok(Value::EMPTY);
    };
    let mut trace = options.get_str("-errorinfo").unwrap_or(&args[0]).clone();
    let is_jump = !exception.is_error();
    let message = exception.unexpected().value().clone();
    if is_jump {
        trace = format!("{message}{trace}").into();
    }
    top.set(&"::errorInfo".into(), trace.clone())?;
    top.set(
        &"::errorCode".into(),
        options.get_str("-errorcode").cloned().unwrap_or("NONE".into()),
    )?;
    let handler = Value::from("bgerror");
    match top.invoke(&[handler.clone(), message.clone()]) {
        Err(error) if error.is_error() => channel::log(
            top,
            &match top.resolve(top.namespace(), &handler) {
                None => trace.to_string(),
                Some(_) => format!(
                    "bgerror failed to handle background error.\n    Original error: {message}\n    \
                     Error in bgerror: {}",
                    error.value()
                ),
            },
        ),
        other => drop(other?),
    }
    Ok(Value::EMPTY)
}

fn time(frame: &Frame, args: &[Value]) -> Outcome {
    let count = args.get(1).map_or(Ok(1), Value::int32)?;
    if !HAS_CLOCK {
        return Err(lacking("time", "clock"));
    }
    let start = Instant::now();
    for _ in 0..count {
        frame.vm().tick()?;
        frame.eval(&args[0])?;
    }
    let microseconds = start.elapsed().as_micros();
    let each: Value = match count {
        ..=0 => 0.into(),
        1 => (microseconds as i64).into(),
        _ => (microseconds as f64 / f64::from(count)).into(),
    };
    Ok(vec![each, "microseconds".into(), "per".into(), "iteration".into()].into())
}
