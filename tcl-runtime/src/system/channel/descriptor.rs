//! The device for what the system can open: files, pipes and command pipelines.

use std::cell::RefCell;
use std::fs::File;
use std::io::{ErrorKind, Read, Seek, SeekFrom, Write};
use std::rc::Rc;
use std::time::Duration;

use super::Direction;
use super::device::{Device, Fault, Wait, wait_until};
use super::pipe::Pipe;
use crate::engine::Frame;
use crate::system::pipeline::Pipeline;
use crate::value::{Exception, Outcome, Value, error, size};

/// One file for both directions, or a pipe for each.
pub(crate) struct Descriptors {
    /// For reading, then for writing.
    files: RefCell<[Option<Rc<File>>; 2]>,
    /// `None` for a regular file, which is always ready and has a position.
    pipe: Option<Pipe>,
    pipeline: RefCell<Option<Pipeline>>,
}

impl Descriptors {
    pub(crate) fn of_file(file: File) -> Descriptors {
        let is_regular = file.metadata().is_ok_and(|file| file.is_file());
        Descriptors::sharing(file, (!is_regular).then(Pipe::default))
    }

    /// For one end of a pipe, which Windows would call a regular file.
    pub(crate) fn of_pipe(file: File) -> Descriptors {
        Descriptors::sharing(file, Some(Pipe::default()))
    }

    fn sharing(file: File, pipe: Option<Pipe>) -> Descriptors {
        let file = Some(Rc::new(file));
        Descriptors { files: [file.clone(), file].into(), pipe, pipeline: None.into() }
    }

    pub(crate) fn of_pipeline(mut pipeline: Pipeline) -> Descriptors {
        let files = [pipeline.output.take(), pipeline.input.take()].map(|file| file.map(Rc::new));
        Descriptors {
            files: files.into(),
            pipe: Some(Pipe::default()),
            pipeline: Some(pipeline).into(),
        }
    }

    /// The identifiers of the processes at the other end.
    pub(crate) fn process_ids(&self) -> Value {
        self.pipeline.borrow().as_ref().map(Pipeline::process_ids).unwrap_or_default()
    }

    /// Everything that is left to read.
    pub(crate) fn read_to_end(&self, frame: &Frame) -> Result<Vec<u8>, Fault> {
        let mut all = Vec::new();
        loop {
            // Each buffer is cleared first, and most package indexes are tiny.
            match self.read(frame, all.len().clamp(1024, 64 * 1024), Wait::UntilReady)? {
                bytes if bytes.is_empty() => return Ok(all),
                bytes => all.extend(bytes),
            }
            size::check_size(all.len())?;
        }
    }

    fn ready(&self, frame: &Frame, direction: Direction, wait: Wait) -> Result<Rc<File>, Fault> {
        let file = self.file(direction).ok_or(ErrorKind::InvalidInput)?;
        if let Some(pipe) = &self.pipe {
            wait_until(frame, wait, |timeout| pipe.is_ready(&file, direction, timeout))?;
        }
        Ok(file)
    }
}

impl Device for Descriptors {
    fn read(&self, frame: &Frame, size: usize, wait: Wait) -> Result<Vec<u8>, Fault> {
        let file = self.ready(frame, Direction::Read, wait)?;
        let mut bytes = vec![0; size];
        let count = match &self.pipe {
            Some(pipe) => pipe.read(&file, &mut bytes)?,
            None => (&*file).read(&mut bytes)?,
        };
        bytes.truncate(count);
        Ok(bytes)
    }

    fn write(&self, frame: &Frame, bytes: &[u8], wait: Wait) -> Result<usize, Fault> {
        let file = self.ready(frame, Direction::Write, wait)?;
        let Some(pipe) = &self.pipe else { return Ok((&*file).write(bytes)?) };
        // What is at the other end may answer on the same standard output.
        super::release_stdout();
        Ok(pipe.write(&file, bytes)?)
    }

    fn take_over(&self, bytes: &[u8]) -> bool {
        let Some(file) = self.file(Direction::Write) else { return false };
        let Some(pipe) = &self.pipe else { return (&*file).write_all(bytes).is_ok() };
        super::release_stdout();
        pipe.write_last(&file, bytes).is_ok()
    }

    fn is_ready(&self, direction: Direction) -> bool {
        let both = self.pipe.as_ref().zip(self.file(direction));
        both.is_none_or(|(pipe, file)| pipe.is_ready(&file, direction, Duration::ZERO))
    }

    fn is_seekable(&self) -> bool {
        self.pipe.is_none()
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
