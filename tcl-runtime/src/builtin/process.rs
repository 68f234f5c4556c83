//! The commands that concern processes: `exec`, `pid`, `exit`, `cd` and `pwd`.

use std::any::Any;
use std::rc::Rc;

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::system::channel::{self, Channel, Descriptors};
use crate::system::path;
use crate::system::pipeline::{self, Pipeline, Plan, Route, Routes};
use crate::text::option::choose_exact;
use crate::value::exception::Halt;
use crate::value::{Exception, Outcome, Value};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::framed("cd", cd).unsafe_(),
    Builtin::framed("exec", exec).unsafe_(),
    Builtin::framed("exit", exit).unsafe_(),
    Builtin::framed("pid", pid).unsafe_(),
    Builtin::framed("pwd", pwd).unsafe_(),
];

#[derive(Clone, Copy)]
enum Switch {
    IgnoreStderr,
    KeepNewline,
    Last,
}

const SWITCHES: &[(&str, Switch)] = &[
    ("-ignorestderr", Switch::IgnoreStderr),
    ("-keepnewline", Switch::KeepNewline),
    ("--", Switch::Last),
];

fn exec(frame: &Frame, mut words: &[Value]) -> Outcome {
    let mut routes =
        Routes { input: Route::Inherited, output: Route::Captured, errors: Route::Captured };
    let mut trimmed = "\n";
    while let Some(word) = words.first().filter(|word| word.starts_with_dash()) {
        words = &words[1..];
        match choose_exact(word, "option", SWITCHES)? {
            Switch::IgnoreStderr => routes.errors = Route::Inherited,
            Switch::KeepNewline => trimmed = "",
            Switch::Last => break,
        }
    }
    let (last, before) = words.split_last().ok_or_else(|| Exception::wrong_args("exec"))?;
    if *last == "&" {
        (routes.output, routes.errors) = (Route::Inherited, Route::Inherited);
        let pipeline = Pipeline::start(frame, Plan::read(frame, before)?, routes)?;
        let ids = pipeline.process_ids();
        pipeline.detach();
        return Ok(ids);
    }
    let mut pipeline = Pipeline::start(frame, Plan::read(frame, words)?, routes)?;
    let output = pipeline.output.take().map(|file| Channel::read_pipe(frame, file)).transpose()?;
    let mut text = output.unwrap_or_default().to_string();
    let complaint = pipeline.finish(frame)?;
    text.extend(complaint.as_ref().map(|complaint| complaint.text.as_str()));
    let text = Value::from(text.strip_suffix(trimmed).unwrap_or(&text));
    match complaint {
        Some(complaint) => Err(Exception::error(text).with_code_value(complaint.code)),
        None => Ok(text),
    }
}

fn pid(frame: &Frame, args: &[Value]) -> Outcome {
    let [name] = args else {
        pipeline::require_processes("pid")?;
        return Ok(i64::from(std::process::id()).into());
    };
    let device: Rc<dyn Any> = channel::find(frame.vm(), name)?.device();
    Ok(device.downcast_ref().map(Descriptors::process_ids).unwrap_or_default())
}

fn exit(frame: &Frame, args: &[Value]) -> Outcome {
    let status = args.first().map_or(Ok(0), Value::int32)?;
    channel::flush_all(frame);
    Err(Exception::halt(Halt::Exit(status)))
}

fn cd(frame: &Frame, args: &[Value]) -> Outcome {
    let name = args.first().map_or("~".into(), Value::to_string);
    path::change_directory(frame.vm(), &name).map(|()| Value::EMPTY)
}

fn pwd(frame: &Frame, _: &[Value]) -> Outcome {
    Ok(path::directory_name(frame.vm())?.into())
}
