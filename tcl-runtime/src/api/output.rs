//! Where a script's output goes.

use std::cell::RefCell;
use std::io::{self, Write};
use std::mem;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use super::host::describe_panic;
use crate::Interp;
use crate::system::channel::{self, Stream};

/// # Output
///
/// By default output stays in order with `println!`, and has all been written when a run ends.
impl Interp {
    /// Sends the script's `stdout` to `writer`, which is flushed at the end of each run. If that
    /// fails, so does the run. This gives a safe interpreter a `stdout`.
    ///
    /// ```
    /// use tcl_runtime::{Interp, OutputBuffer, tcl};
    ///
    /// let output = OutputBuffer::new();
    /// let mut interp = Interp::new();
    /// interp.set_output(output.clone());
    /// interp.run(tcl! { puts hello })?;
    /// assert_eq!(output.take(), "hello\n");
    /// # Ok::<(), tcl_runtime::Error>(())
    /// ```
    pub fn set_output(&mut self, writer: impl Write + 'static) {
        channel::redirect(&self.host.vm, Stream::Stdout, Contained::boxed(writer));
    }

    /// As [`Interp::set_output`], for `stderr`.
    pub fn set_error_output(&mut self, writer: impl Write + 'static) {
        channel::redirect(&self.host.vm, Stream::Stderr, Contained::boxed(writer));
    }
}

/// A writer that keeps output for the host to read. Its clones share one buffer.
#[derive(Clone, Debug, Default)]
pub struct OutputBuffer(Rc<RefCell<Vec<u8>>>);

impl OutputBuffer {
    /// An empty buffer.
    pub fn new() -> OutputBuffer {
        OutputBuffer::default()
    }

    /// Empties the buffer and gives its text. Bytes that are not UTF-8 become U+FFFD.
    pub fn take(&self) -> String {
        String::from_utf8_lossy(&self.0.take()).into_owned()
    }
}

impl Write for OutputBuffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A writer whose panics are errors, so that they cannot unwind through the interpreter.
struct Contained<W> {
    writer: W,
    /// A run that prints nothing does not flush, so it cannot fail for an earlier run's output.
    is_flushed: bool,
}

impl<W: Write + 'static> Contained<W> {
    fn boxed(writer: W) -> Box<dyn Write> {
        Box::new(Contained { writer, is_flushed: true })
    }

    fn attempt<T>(&mut self, work: impl FnOnce(&mut W) -> io::Result<T>) -> io::Result<T> {
        panic::catch_unwind(AssertUnwindSafe(|| work(&mut self.writer)))
            .unwrap_or_else(|payload| Err(io::Error::other(describe_panic(&*payload))))
    }
}

impl<W: Write + 'static> Write for Contained<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_flushed = false;
        self.attempt(|writer| writer.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        if mem::replace(&mut self.is_flushed, true) { Ok(()) } else { self.attempt(W::flush) }
    }
}
