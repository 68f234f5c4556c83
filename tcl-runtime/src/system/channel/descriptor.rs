//! The device for what the system can open: files, pipes and command pipelines.

use std::cell::RefCell;
use std::fs::File;
use std::io::{ErrorKind, Read, Seek, SeekFrom, Write};
use std::rc::Rc;
use std::time::Duration;

use super::Direction;
use super::device::{Device, Fault, Wait, await_file};
use crate::engine::Frame;
use crate::system::pipeline::Pipeline;
use crate::system::{background, os};
use crate::value::{Exception, Outcome, Value, error, size};

/// How much a pipe that is ready is sure to take without blocking.
const PIPE_ROOM: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

/// One file for both directions, or a pipe for each.
pub(crate) struct Descriptors {
    /// For reading, then for writing.
    files: RefCell<[Option<Rc<File>>; 2]>,
    /// A regular file is always ready, and has a position.
    regular: bool,
    pipeline: RefCell<Option<Pipeline>>,
}

impl Descriptors {
    pub(crate) fn of_file(file: File) -> Descriptors {
        let regular = file.metadata().is_ok_and(|file| file.is_file());
        let file = Some(Rc::new(file));
        Descriptors { files: [file.clone(), file].into(), regular, pipeline: None.into() }
    }

    pub(crate) fn of_pipeline(mut pipeline: Pipeline) -> Descriptors {
        let files = [pipeline.output.take(), pipeline.input.take()].map(|file| file.map(Rc::new));
        Descriptors { files: files.into(), regular: false, pipeline: Some(pipeline).into() }
    }

    /// The identifiers of the processes at the other end.
    pub(crate) fn process_ids(&self) -> Value {
        self.pipeline.borrow().as_ref().map(Pipeline::process_ids).unwrap_or_default()
    }

    /// Everything that is left to read.
    pub(crate) fn read_to_end(&self, frame: &Frame) -> Result<Vec<u8>, Fault> {
        let mut all = Vec::new();
        loop {
            match self.read(frame, 16 * 1024, Wait::UntilReady)? {
                bytes if bytes.is_empty() => return Ok(all),
                bytes => all.extend(bytes),
            }
            size::check_size(all.len())?;
        }
    }

    fn ready(&self, frame: &Frame, direction: Direction, wait: Wait) -> Result<Rc<File>, Fault> {
        let file = self.file(direction).ok_or(ErrorKind::InvalidInput)?;
        if !self.regular {
            await_file(frame, &file, direction, wait)?;
        }
        Ok(file)
    }
}

impl Device for Descriptors {
    fn read(&self, frame: &Frame, size: usize, wait: Wait) -> Result<Vec<u8>, Fault> {
        let file = self.ready(frame, Direction::Read, wait)?;
        let mut bytes = vec![0; size];
        let count = (&*file).read(&mut bytes)?;
        bytes.truncate(count);
        Ok(bytes)
    }

    fn write(&self, frame: &Frame, bytes: &[u8], wait: Wait) -> Result<usize, Fault> {
        let file = self.ready(frame, Direction::Write, wait)?;
        if self.regular {
            return Ok((&*file).write(bytes)?);
        }
        // What is at the other end may answer on the same standard output.
        super::release_stdout();
        Ok((&*file).write(&bytes[..bytes.len().min(PIPE_ROOM)])?)
    }

    fn take_over(&self, mut bytes: &[u8]) -> bool {
        let Some(file) = self.file(Direction::Write) else { return false };
        if self.regular {
            return (&*file).write_all(bytes).is_ok();
        }
        // What is in the pipe gets there even if the host's process ends now.
        super::release_stdout();
        os::enlarge_pipe(&file, bytes.len());
        while !bytes.is_empty() && os::wait_for(&[(&file, Direction::Write)], Duration::ZERO) {
            match (&*file).write(&bytes[..bytes.len().min(PIPE_ROOM)]) {
                Ok(count @ 1..) => bytes = &bytes[count..],
                _ => break,
            }
        }
        bytes.is_empty() || background::write(&file, bytes).is_ok()
    }

    fn is_seekable(&self) -> bool {
        self.regular
    }

    fn seek(&self, _: &Frame, target: SeekFrom) -> Result<u64, Fault> {
        let file = self.file(Direction::Read).filter(|_| self.pipeline.borrow().is_none());
        Ok((&*file.ok_or(ErrorKind::InvalidInput)?).seek(target)?)
    }

    fn file(&self, direction: Direction) -> Option<Rc<File>> {
        self.files.borrow()[direction as usize].clone()
    }

    fn close_half(&self, direction: Direction) -> Outcome<()> {
        if self.pipeline.borrow().is_none() {
            return Err(error!("half-close of channels not supported by files"));
        }
        self.files.borrow_mut()[direction as usize] = None;
        Ok(())
    }

    fn close(&self, frame: &Frame, wait: Wait) -> Outcome<()> {
        self.files.take();
        let Some(pipeline) = self.pipeline.take() else { return Ok(()) };
        if wait == Wait::Never {
            pipeline.detach();
            return Ok(());
        }
        super::release_stdout();
        let Some(complaint) = pipeline.finish(frame)? else { return Ok(()) };
        let text = complaint.text.strip_suffix('\n').unwrap_or(&complaint.text);
        Err(Exception::error(text).with_code_value(complaint.code))
    }
}

impl Drop for Descriptors {
    fn drop(&mut self) {
        if let Some(pipeline) = self.pipeline.take() {
            pipeline.detach();
        }
    }
}
