//! Reads the words of a pipeline: its commands, and where its three streams are to go.

use std::fs::{File, OpenOptions};
use std::io::{self, Seek, Write};
use std::rc::Rc;

use super::relay::{self, Running};
use crate::engine::{Frame, Vm};
use crate::system::channel::{self, Channel, Direction};
use crate::system::{encoding, files, posix, temporary};
use crate::value::{Exception, Outcome, Value, error};

/// One command of a pipeline.
#[derive(Default)]
pub(super) struct Stage {
    pub(super) words: Vec<String>,
    /// Whether `|&` follows it.
    pub(super) pipes_errors: bool,
}

/// Where standard error goes.
#[derive(Default)]
pub(super) enum Errors {
    #[default]
    Unspecified,
    WithOutput,
    To(File),
}

/// A pipeline that has not been started. The files that it names are open.
#[derive(Default)]
pub(crate) struct Plan {
    pub(super) stages: Vec<Stage>,
    pub(super) input: Option<File>,
    pub(super) output: Option<File>,
    pub(super) errors: Errors,
    pub(super) running: Running,
}

#[derive(Clone, Copy)]
enum Target {
    Text,
    File,
    Append,
    Channel,
}

#[derive(Clone, Copy, PartialEq)]
enum Stream {
    Input,
    Output,
    Errors,
    Both,
}

/// An operator comes before any that is a prefix of it.
const OPERATORS: &[(&str, Stream, Target)] = &[
    ("<@", Stream::Input, Target::Channel),
    ("<<", Stream::Input, Target::Text),
    ("<", Stream::Input, Target::File),
    (">>&", Stream::Both, Target::Append),
    (">>", Stream::Output, Target::Append),
    (">&@", Stream::Both, Target::Channel),
    (">&", Stream::Both, Target::File),
    (">@", Stream::Output, Target::Channel),
    (">", Stream::Output, Target::File),
    ("2>>", Stream::Errors, Target::Append),
    ("2>@", Stream::Errors, Target::Channel),
    ("2>", Stream::Errors, Target::File),
];

impl Plan {
    /// Reads the words of `exec`, or those after the bar of `open |...`.
    pub(crate) fn read(frame: &Frame<'_>, words: &[Value]) -> Outcome<Plan> {
        super::require_processes("exec")?;
        let mut plan = Plan::default();
        let mut stage = Stage::default();
        let mut words = words.iter();
        while let Some(word) = words.next() {
            let word = word.to_string();
            if word == "|" || word == "|&" {
                stage.pipes_errors = word == "|&";
                plan.stages.push(std::mem::take(&mut stage));
            } else if word == "2>@1" {
                if words.len() > 0 {
                    let message = error!("must specify \"2>@1\" as last word in command");
                    return Err(coded(message, "PIPESYNTAX"));
                }
                plan.errors = Errors::WithOutput;
            } else if let Some(&(operator, stream, target)) =
                OPERATORS.iter().find(|row| word.starts_with(row.0))
            {
                let operand = match &word[operator.len()..] {
                    "" => words.next().cloned().ok_or_else(|| {
                        coded(error!("can't specify \"{word}\" as last word in command"), "SYNTAX")
                    })?,
                    attached => attached.into(),
                };
                plan.redirect(frame, stream, target, &operand)?;
            } else {
                stage.words.push(word);
            }
        }
        plan.stages.push(stage);
        if plan.stages.iter().any(|stage| stage.words.is_empty()) {
            return Err(coded(error!("illegal use of | or |& in command"), "PIPESYNTAX"));
        }
        Ok(plan)
    }

    /// Whether the words said where the stream that flows this way, for the script, is to go.
    pub(crate) fn redirects(&self, direction: Direction) -> bool {
        match direction {
            Direction::Read => self.output.is_some(),
            Direction::Write => self.input.is_some(),
        }
    }

    fn redirect(
        &mut self,
        frame: &Frame<'_>,
        stream: Stream,
        target: Target,
        operand: &Value,
    ) -> Outcome<()> {
        let vm = frame.vm();
        let direction = if stream == Stream::Input { Direction::Read } else { Direction::Write };
        let file = match target {
            Target::Text => holding(vm, &operand.try_text()?)
                .map_err(|cause| posix::failure("couldn't create input file for command", cause))?,
            Target::Channel => {
                let channel = channel::find(vm, operand)?;
                self.lend(frame, channel, direction)?
            }
            Target::File if direction == Direction::Read => {
                files::find(vm, &operand.try_text()?)?.open_for_program(vm).map_err(|cause| {
                    posix::failure(format!("couldn't read file \"{operand}\""), cause)
                })?
            }
            Target::File | Target::Append => {
                let (appends, mut options) = (matches!(target, Target::Append), OpenOptions::new());
                options.create(true).write(true).append(appends).truncate(!appends);
                files::locate(vm, &operand.try_text()?)?
                    .writable()
                    .and_then(|path| options.open(path))
                    .map_err(|cause| {
                        posix::failure(format!("couldn't write file \"{operand}\""), cause)
                    })?
            }
        };
        match stream {
            Stream::Input => self.input = Some(file),
            Stream::Output => self.output = Some(file),
            Stream::Errors => self.errors = Errors::To(file),
            Stream::Both => (self.output, self.errors) = (Some(file), Errors::WithOutput),
        }
        Ok(())
    }

    /// A file through which other processes can use a channel.
    pub(super) fn lend(
        &self,
        frame: &Frame<'_>,
        channel: Rc<Channel>,
        direction: Direction,
    ) -> Outcome<File> {
        channel.require(direction).map_err(|error| coded(error, "BADCHAN"))?;
        if direction == Direction::Write {
            channel.flush(frame)?;
        }
        match (channel.file(direction), direction) {
            (Some(file), _) => file.try_clone().map_err(super::no_pipe),
            (None, Direction::Write) => {
                relay::open(frame.vm(), channel, &self.running).map_err(super::no_pipe)
            }
            (None, Direction::Read) => Err(coded(channel.not_open_for(Direction::Read), "BADCHAN")),
        }
    }
}

fn holding(vm: &Vm, text: &str) -> io::Result<File> {
    let mut file = temporary::anonymous(vm)?;
    file.write_all(&encoding::system(vm).encode(text))?;
    file.rewind()?;
    Ok(file)
}

/// Gives an error the code of a misuse of `exec`.
pub(crate) fn coded(error: Exception, kind: &str) -> Exception {
    error.with_code(["TCL", "OPERATION", "EXEC", kind])
}
