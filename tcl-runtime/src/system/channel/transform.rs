//! Transformations that are written in Tcl: `chan push`.

use std::cell::Cell;
use std::io::SeekFrom;

use super::handler::{Handler, Protocol};
use super::{Access, Channel, Direction, Fault, Filter, Source, table};
use crate::engine::Frame;
use crate::value::{Outcome, Value};

const PROTOCOL: Protocol = Protocol {
    known: &["clear", "drain", "finalize", "flush", "initialize", "limit?", "read", "write"],
    required: &["initialize", "finalize"],
};

/// A filter that asks a handler.
pub(crate) struct Transform {
    handler: Handler,
    /// What the channel allowed before.
    access: Access,
    drained: Cell<bool>,
}

impl Transform {
    /// Stacks a handler on a channel.
    pub(crate) fn push(frame: &Frame, channel: &Channel, prefix: &Value) -> Outcome<()> {
        channel.require_room()?;
        let handler = Handler::new(frame.vm(), prefix, table::new_handle(frame.vm(), "rt"))?;
        let before = channel.access.get().unwrap_or(Access::Both);
        handler.initialize(frame, &PROTOCOL, before)?;
        let handles = |way: Direction| channel.allows(way) && handler.has(way.verb());
        let access = Access::of(handles(Direction::Read), handles(Direction::Write))
            .ok_or_else(|| handler.complaint("makes the channel inaccessible"))?;
        handler.require_pair("drain", "read")?;
        handler.require_pair("flush", "write")?;
        channel.push(
            frame,
            Transform { handler, access: before, drained: Cell::new(false) },
            access,
        )
    }

    /// Calls a method that has no arguments, if the handler has it.
    fn ask(&self, frame: &Frame, method: &str) -> Outcome {
        if self.handler.has(method) {
            self.handler.call(frame, method, &[])
        } else {
            Ok(Value::EMPTY)
        }
    }

    /// What the handler still holds of the input, unless it has just been asked.
    fn drain(&self, frame: &Frame) -> Outcome<Vec<u8>> {
        if self.drained.replace(true) || !self.access.allows(Direction::Read) {
            return Ok(Vec::new());
        }
        Ok(self.ask(frame, "drain")?.try_bytes()?.into_owned())
    }

    /// What the handler still holds of the output.
    fn flush(&self, frame: &Frame) -> Outcome<Vec<u8>> {
        if !self.access.allows(Direction::Write) {
            return Ok(Vec::new());
        }
        Ok(self.ask(frame, "flush")?.try_bytes()?.into_owned())
    }
}

impl Filter for Transform {
    fn read(&self, frame: &Frame, size: usize, source: Source) -> Result<Vec<u8>, Fault> {
        loop {
            let limit = self.ask(frame, "limit?")?.int().ok().and_then(|n| usize::try_from(n).ok());
            if limit == Some(0) {
                return Ok(Vec::new());
            }
            let raw = source(limit.map_or(size, |limit| limit.min(size)))?;
            if raw.is_empty() {
                return Ok(self.drain(frame)?);
            }
            self.drained.set(false);
            let cooked = self.handler.transfer(frame, "read", Value::from_bytes(raw))?;
            if !cooked.is_empty() {
                return Ok(cooked.try_bytes()?.into_owned());
            }
        }
    }

    fn write(&self, frame: &Frame, bytes: &[u8]) -> Outcome<Vec<u8>> {
        self.ask(frame, "clear")?;
        let cooked = self.handler.call(frame, "write", &[Value::from_bytes(bytes.to_vec())])?;
        Ok(cooked.try_bytes()?.into_owned())
    }

    fn finish(&self, frame: &Frame) -> Outcome<Vec<u8>> {
        self.drain(frame)?;
        self.flush(frame)
    }

    fn dismiss(&self, frame: &Frame) -> Outcome<()> {
        self.ask(frame, "finalize").map(drop)
    }

    fn prepare_seek(&self, frame: &Frame, target: SeekFrom) -> Result<(), Fault> {
        if target != SeekFrom::Current(0) {
            self.ask(frame, "clear")?;
            self.drained.set(false);
            self.flush(frame)?;
        }
        Ok(())
    }
}
