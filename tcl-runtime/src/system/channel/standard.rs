//! The devices behind `stdin`, `stdout` and `stderr`.
//!
//! They go through Rust's own handles and `print!`, so they stay in order with the host's input and
//! output, and `cargo test` captures them. A system call for each line would be most of the cost of
//! a script that prints a lot. So when output is not a terminal, the rest of a quick burst of writes
//! is held, until there is enough of it or something else could tell: the host runs, a program is
//! started, the script waits, or it writes to `stderr`.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::fs::File;
use std::io::{self, IsTerminal, Seek, SeekFrom, Write};
use std::rc::Rc;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use super::device::{Device, Fault, Wait};
use super::{Direction, stdin};
use crate::engine::Frame;
use crate::limit::HAS_CLOCK;
use crate::system::os;

/// How many writes of a burst go out at once.
const PROMPT_WRITES: u32 = 64;
/// The silence that ends a burst, and the longest that one goes on without output.
const PAUSE: Duration = Duration::from_millis(2);
/// The most that is held.
const BATCH: usize = 32 * 1024;

/// One of the three standard streams.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stream {
    Stdin,
    Stdout,
    Stderr,
}

impl Stream {
    pub(super) const ALL: [Stream; 3] = [Stream::Stdin, Stream::Stdout, Stream::Stderr];

    pub(super) fn name(self) -> &'static str {
        ["stdin", "stdout", "stderr"][self as usize]
    }

    fn print(self, bytes: &[u8]) -> io::Result<()> {
        // The one target without a clock has no streams either, and Rust would drop the text.
        if !HAS_CLOCK {
            let reason = "this target has no standard streams; the host must set an output";
            return Err(io::Error::new(io::ErrorKind::Unsupported, reason));
        }
        if self == Stream::Stdout {
            return BURST
                .try_with(|burst| burst.write(bytes))
                .unwrap_or_else(|_| print(self, bytes));
        }
        release_stdout();
        print(self, bytes)
    }
}

impl Device for Stream {
    fn read(&self, frame: &Frame, _: usize, wait: Wait) -> Result<Vec<u8>, Fault> {
        stdin::read_line(frame, wait)
    }

    fn write(&self, _: &Frame, bytes: &[u8], _: Wait) -> Result<usize, Fault> {
        Ok(self.print(bytes).map(|()| bytes.len())?)
    }

    fn take_over(&self, bytes: &[u8]) -> bool {
        self.print(bytes).and_then(|()| self.flush()).is_ok()
    }

    fn seek(&self, _: &Frame, target: SeekFrom) -> Result<u64, Fault> {
        let file = self.file(Direction::Read).ok_or(io::ErrorKind::NotSeekable)?;
        if *self == Stream::Stdin {
            return Ok(stdin::seek(&file, target)?);
        }
        self.flush()?;
        Ok((&*file).seek(target)?)
    }

    fn is_buffered(&self) -> bool {
        true
    }

    fn flush(&self) -> io::Result<()> {
        BURST.try_with(Burst::release).unwrap_or(Ok(()))
    }

    fn file(&self, _: Direction) -> Option<Rc<File>> {
        let file = match self {
            Stream::Stdin => os::duplicate(io::stdin()),
            Stream::Stdout => os::duplicate(io::stdout()),
            Stream::Stderr => os::duplicate(io::stderr()),
        };
        file.ok().map(Rc::new)
    }

    fn is_ready(&self, direction: Direction) -> bool {
        direction == Direction::Write || stdin::is_ready()
    }
}

/// Writes any standard output that is being held. Call it before the host's own code runs.
#[inline]
pub(crate) fn release_stdout() {
    // There is nobody to tell of a failure. The script's next write will meet it again.
    let _ = BURST.try_with(Burst::release);
    stdin::forget_read_ahead();
}

thread_local! {
    static BURST: Burst = const {
        Burst { held: RefCell::new(Vec::new()), writes: Cell::new(0), since: Cell::new(None) }
    };
}

struct Burst {
    held: RefCell<Vec<u8>>,
    writes: Cell<u32>,
    /// When output was last written.
    since: Cell<Option<Instant>>,
}

impl Burst {
    fn write(&self, bytes: &[u8]) -> io::Result<()> {
        static TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());
        let now = Instant::now();
        let paused = self.since.get().is_none_or(|since| now - since > PAUSE);
        let held = self.held.borrow().len();
        self.writes.set(if paused && held == 0 { 0 } else { self.writes.get().saturating_add(1) });
        if self.writes.get() < PROMPT_WRITES || paused || held + bytes.len() > BATCH || *TERMINAL {
            self.since.set(Some(now));
            return self.release().and_then(|()| print(Stream::Stdout, bytes));
        }
        self.held.borrow_mut().extend_from_slice(bytes);
        Ok(())
    }

    #[inline]
    fn release(&self) -> io::Result<()> {
        let mut held = self.held.borrow_mut();
        if held.is_empty() {
            return Ok(());
        }
        let printed = print(Stream::Stdout, &held);
        held.clear();
        printed
    }
}

impl Drop for Burst {
    fn drop(&mut self) {
        let _ = self.release();
    }
}

fn print(stream: Stream, bytes: &[u8]) -> io::Result<()> {
    let text = str::from_utf8(bytes).map(|text| Attempt { text, failure: Cell::new(None) });
    match (stream, &text) {
        (Stream::Stderr, Ok(text)) => eprint!("{text}"),
        (Stream::Stderr, Err(_)) => io::stderr().write_all(bytes)?,
        (_, Ok(text)) => print!("{text}"),
        (_, Err(_)) => io::stdout().write_all(bytes)?,
    }
    match text.ok().and_then(|text| text.failure.take()) {
        Some(failure) => Err(failure),
        None if stream == Stream::Stdout => io::stdout().flush(),
        None => Ok(()),
    }
}

/// Text that keeps a failure to write it from `print!`, which would panic on a broken pipe.
struct Attempt<'t> {
    text: &'t str,
    failure: Cell<Option<io::Error>>,
}

impl fmt::Display for Attempt<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if out.write_str(self.text).is_err() {
            self.failure.set(Some(io::Error::last_os_error()));
        }
        Ok(())
    }
}

/// A writer of the host's, in place of standard output or standard error.
pub(super) struct Sink(pub(super) RefCell<Box<dyn Write>>);

impl Device for Sink {
    fn write(&self, _: &Frame, bytes: &[u8], _: Wait) -> Result<usize, Fault> {
        release_stdout();
        self.0.borrow_mut().write_all(bytes)?;
        Ok(bytes.len())
    }

    fn take_over(&self, bytes: &[u8]) -> bool {
        let mut writer = self.0.borrow_mut();
        writer.write_all(bytes).and_then(|()| writer.flush()).is_ok()
    }

    fn is_buffered(&self) -> bool {
        true
    }

    fn flush(&self) -> io::Result<()> {
        self.0.borrow_mut().flush()
    }
}
