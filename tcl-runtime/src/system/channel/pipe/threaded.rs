//! `polled.rs` for Windows, which cannot be asked. Each read or write is done by a thread, and the
//! pipe is ready when that has ended.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use crate::system::background;
use crate::system::channel::Direction;

const CHUNK: usize = 64 * 1024;
/// How long a thread is given at its start, so that a pipe which is ready seems so at once.
const GRACE: Duration = Duration::from_millis(20);

/// What was read, or nothing for a write.
type Answer = io::Result<Vec<u8>>;

#[derive(Default)]
enum State {
    #[default]
    Idle,
    Busy(Receiver<Answer>),
    Done(Answer),
}

/// For reading, then for writing.
#[derive(Default)]
pub(super) struct Pipe([RefCell<State>; 2]);

impl State {
    fn start(file: &File, job: impl FnOnce(File) -> Answer + Send + 'static) -> State {
        let (sender, receiver) = mpsc::channel();
        let start = |file| background::start(move || drop(sender.send(job(file))));
        let mut state = match file.try_clone().and_then(start) {
            Ok(()) => State::Busy(receiver),
            Err(cause) => State::Done(Err(cause)),
        };
        state.wait(GRACE);
        state
    }

    fn wait(&mut self, timeout: Duration) {
        let State::Busy(receiver) = self else { return };
        match receiver.recv_timeout(timeout) {
            Ok(answer) => *self = State::Done(answer),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                *self = State::Done(Err(ErrorKind::BrokenPipe.into()))
            }
        }
    }

    /// The answer of the last job, however long that takes.
    fn finish(self) -> Answer {
        match self {
            State::Idle => Ok(Vec::new()),
            State::Busy(receiver) => receiver.recv().map_err(|_| ErrorKind::BrokenPipe)?,
            State::Done(answer) => answer,
        }
    }
}

impl Pipe {
    pub(super) fn is_ready(&self, file: &File, direction: Direction, timeout: Duration) -> bool {
        let mut state = self.0[direction as usize].borrow_mut();
        if let (State::Idle, Direction::Read) = (&*state, direction) {
            *state = State::start(file, |mut file| {
                let mut bytes = vec![0; CHUNK];
                let count = file.read(&mut bytes)?;
                bytes.truncate(count);
                Ok(bytes)
            });
        }
        state.wait(timeout);
        !matches!(*state, State::Busy(_))
    }

    pub(super) fn read(&self, _: &File, bytes: &mut [u8]) -> io::Result<usize> {
        let state = &self.0[Direction::Read as usize];
        let arrived = state.take().finish()?;
        let (given, rest) = arrived.split_at(arrived.len().min(bytes.len()));
        bytes[..given.len()].copy_from_slice(given);
        if !rest.is_empty() {
            state.replace(State::Done(Ok(rest.to_vec())));
        }
        Ok(given.len())
    }

    pub(super) fn write(&self, file: &File, bytes: &[u8]) -> io::Result<usize> {
        let (state, bytes) = (&self.0[Direction::Write as usize], &bytes[..bytes.len().min(CHUNK)]);
        state.take().finish()?;
        match write_after(State::Idle, file, bytes) {
            State::Done(answer) => drop(answer?),
            busy => drop(state.replace(busy)),
        }
        Ok(bytes.len())
    }

    pub(super) fn write_last(&self, file: &File, bytes: &[u8]) -> io::Result<()> {
        match write_after(self.0[Direction::Write as usize].take(), file, bytes) {
            State::Done(answer) => answer.map(drop),
            _ => Ok(()),
        }
    }
}

fn write_after(earlier: State, file: &File, bytes: &[u8]) -> State {
    let bytes = bytes.to_vec();
    State::start(file, move |mut file| {
        earlier.finish()?;
        file.write_all(&bytes).map(|()| Vec::new())
    })
}
