//! Command pipelines, for `exec` and `open |...`.
//!
//! A [`Plan`] is started as a [`Pipeline`] of processes, and finishing that gives Tcl's verdict on
//! them. Standard error is collected in a file, not a pipe, so that nothing has to drain it while
//! the script does something else.

mod plan;
mod program;
mod relay;

use std::fs::File;
use std::io::{self, Read, Seek};
use std::process::{Child, ExitStatus};
use std::time::Duration;

use plan::Errors;
pub(crate) use plan::{Plan, coded};
use program::Streams;
pub(crate) use program::find_program;
pub(super) use relay::Relays;
use relay::Running;
pub(crate) use relay::{is_relaying, relay};

use super::{POLL_INTERVAL, background, os, posix, temporary};
use crate::engine::Frame;
use crate::system::channel::{self, Direction, Stream};
use crate::system::encoding;
use crate::value::{Exception, Outcome, Value, size};

/// What becomes of a stream that the plan does not redirect.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Route {
    /// It is the interpreter's own standard stream.
    Inherited,
    /// The script is at its other end.
    Captured,
}

/// The routes of the three streams.
#[derive(Clone, Copy)]
pub(crate) struct Routes {
    pub(crate) input: Route,
    pub(crate) output: Route,
    pub(crate) errors: Route,
}

/// Processes that have been started. Dropping it kills those that have not been waited for.
#[derive(Default)]
pub(crate) struct Pipeline {
    children: Vec<Child>,
    /// The script's end of the first command's standard input.
    pub(crate) input: Option<File>,
    /// The script's end of the last command's standard output.
    pub(crate) output: Option<File>,
    errors: Option<File>,
    running: Running,
}

/// What went wrong in a pipeline.
pub(crate) struct Complaint {
    /// What was written to standard error, or else how a process ended.
    pub(crate) text: String,
    /// `errorCode`.
    pub(crate) code: Value,
}

impl Pipeline {
    /// Starts every command of a plan.
    pub(crate) fn start(frame: &Frame<'_>, mut plan: Plan, routes: Routes) -> Outcome<Pipeline> {
        let vm = frame.vm();
        let mut pipeline = Pipeline::default();
        let mut input = match (plan.input.take(), routes.input) {
            (Some(file), _) => Some(file),
            (None, Route::Inherited) => {
                let stdin = channel::standard(vm, Stream::Stdin);
                stdin.device().file(Direction::Read).map(|file| copy(&file)).transpose()?
            }
            (None, Route::Captured) => {
                let (read, write) = pipe()?;
                pipeline.input = Some(write);
                Some(read)
            }
        };
        let output = match (plan.output.take(), routes.output) {
            (Some(file), _) => file,
            (None, Route::Inherited) => {
                plan.lend(frame, channel::standard(vm, Stream::Stdout), Direction::Write)?
            }
            (None, Route::Captured) => {
                let (read, write) = pipe()?;
                pipeline.output = Some(read);
                write
            }
        };
        let errors = match (std::mem::take(&mut plan.errors), routes.errors) {
            (Errors::To(file), _) => file,
            (Errors::WithOutput, _) => copy(&output)?,
            (Errors::Unspecified, Route::Inherited) => {
                plan.lend(frame, channel::standard(vm, Stream::Stderr), Direction::Write)?
            }
            (Errors::Unspecified, Route::Captured) => {
                copy(pipeline.errors.insert(temporary::anonymous(vm).map_err(no_pipe)?))?
            }
        };
        channel::release_stdout();
        for (position, stage) in plan.stages.iter().enumerate() {
            let (next, output) = if position + 1 == plan.stages.len() {
                (None, copy(&output)?)
            } else {
                pipe().map(|(read, write)| (Some(read), write))?
            };
            let errors = copy(if stage.pipes_errors { &output } else { &errors })?;
            let input = std::mem::replace(&mut input, next);
            pipeline.children.push(program::spawn(
                vm,
                &stage.words,
                &Streams { input, output, errors },
            )?);
        }
        pipeline.running = plan.running;
        Ok(pipeline)
    }

    /// The identifiers of the processes, as a list.
    pub(crate) fn process_ids(&self) -> Value {
        self.children.iter().map(|child| Value::from(i64::from(child.id()))).collect()
    }

    /// Lets the processes run on unwatched.
    pub(crate) fn detach(mut self) {
        self.reap();
    }

    fn reap(&mut self) {
        self.children.drain(..).for_each(|child| background::reap(child, self.running.clone()));
    }

    /// Waits for every process to end.
    pub(crate) fn finish(mut self, frame: &Frame<'_>) -> Outcome<Option<Complaint>> {
        let mut complaint = None;
        for child in &mut self.children {
            let status = wait(frame, child)?;
            complaint = judge(child.id(), status).or(complaint);
        }
        self.running = Running::default();
        relay(frame)?;
        let errors = self.errors.as_ref().map(contents).transpose()?.unwrap_or_default();
        if errors.is_empty() {
            return Ok(complaint);
        }
        let text = encoding::system(frame.vm()).decode(&errors).replace("\r\n", "\n");
        let code = complaint.map_or_else(|| "NONE".into(), |complaint| complaint.code);
        Ok(Some(Complaint { text, code }))
    }
}

impl Drop for Pipeline {
    fn drop(&mut self) {
        for child in &mut self.children {
            // This does nothing to a process that has been waited for.
            let _ = child.kill();
        }
        self.reap();
    }
}

/// Fails on a target that has no processes.
pub(crate) fn require_processes(command: &str) -> Outcome<()> {
    if cfg!(target_family = "wasm") { Err(super::lacking(command, "processes")) } else { Ok(()) }
}

fn wait(frame: &Frame, child: &mut Child) -> Outcome<ExitStatus> {
    let mut pause = Duration::from_micros(20);
    loop {
        let status = child.try_wait();
        match status.map_err(|cause| posix::failure("error waiting for process to exit", cause))? {
            Some(status) => return Ok(status),
            None => super::keep_waiting(frame)?,
        }
        std::thread::sleep(pause);
        pause = POLL_INTERVAL.min(pause + pause / 2);
    }
}

fn judge(id: u32, status: ExitStatus) -> Option<Complaint> {
    let id = Value::from(i64::from(id));
    if let Some(signal) = os::fatal_signal(status) {
        let wording = posix::signal_wording(signal);
        let code = vec!["CHILDKILLED".into(), id, signal.into(), wording.into()].into();
        return Some(Complaint { text: format!("child killed: {wording}\n"), code });
    }
    let number = status.code().filter(|&number| number != 0)?;
    let code = vec!["CHILDSTATUS".into(), id, number.into()].into();
    Some(Complaint { text: "child process exited abnormally".into(), code })
}

fn contents(mut file: &File) -> Outcome<Vec<u8>> {
    let failure = |cause| posix::failure("error reading stderr output file", cause);
    let size = file.metadata().map_err(failure)?.len();
    size::check_size(usize::try_from(size).unwrap_or(usize::MAX))?;
    let mut bytes = Vec::new();
    file.rewind().and_then(|()| file.take(size).read_to_end(&mut bytes)).map_err(failure)?;
    Ok(bytes)
}

/// The reading and the writing end of a new pipe.
pub(crate) fn pipe() -> Outcome<(File, File)> {
    io::pipe()
        .and_then(|(read, write)| Ok((os::duplicate(read)?, os::duplicate(write)?)))
        .map_err(no_pipe)
}

fn copy(file: &File) -> Outcome<File> {
    file.try_clone().map_err(no_pipe)
}

fn no_pipe(cause: io::Error) -> Exception {
    posix::failure("couldn't create pipe", cause)
}
