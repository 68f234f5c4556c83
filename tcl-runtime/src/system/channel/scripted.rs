//! Channels whose device is a Tcl command: `chan create`.

use std::any::Any;
use std::cell::RefCell;
use std::io::{ErrorKind, SeekFrom};
use std::rc::Rc;

use super::handler::{Handler, Protocol};
use super::{Access, Channel, Device, Direction, Fault, Wait, table};
use crate::engine::Frame;
use crate::value::{Outcome, Value, error};

const PROTOCOL: Protocol = Protocol {
    known: &[
        "blocking",
        "cget",
        "cgetall",
        "configure",
        "finalize",
        "initialize",
        "read",
        "seek",
        "watch",
        "write",
    ],
    required: &["initialize", "finalize", "watch"],
};

/// A device that asks a handler.
pub(crate) struct Scripted {
    handler: Handler,
    watched: RefCell<Vec<Direction>>,
}

impl Scripted {
    /// Opens a channel on a handler.
    pub(crate) fn open(frame: &Frame, access: Access, prefix: &Value) -> Outcome<Rc<Channel>> {
        let handler = Handler::new(frame.vm(), prefix, table::new_handle(frame.vm(), "rc"))?;
        handler.initialize(frame, &PROTOCOL, access)?;
        for direction in Direction::BOTH {
            if access.allows(direction) && !handler.has(direction.verb()) {
                return Err(handler.complaint(&format!("lacks a \"{}\" method", direction.verb())));
            }
        }
        handler.require_pair("cget", "cgetall")?;
        handler.require_pair("cgetall", "cget")?;
        let name = handler.handle.to_string();
        let device = Scripted { handler, watched: RefCell::default() };
        Ok(table::open_as(frame.vm(), name, device, access))
    }

    /// What the handler of a channel was last told to watch for, if the channel has a handler.
    pub(crate) fn interest(channel: &Channel) -> Option<Vec<Direction>> {
        let device: Rc<dyn Any> = channel.device();
        Some(device.downcast_ref::<Scripted>()?.watched.borrow().clone())
    }
}

impl Device for Scripted {
    fn read(&self, frame: &Frame, size: usize, _: Wait) -> Result<Vec<u8>, Fault> {
        let bytes = self.handler.transfer(frame, "read", size.into())?.try_bytes()?.into_owned();
        if bytes.len() > size {
            return Err(error!("read delivered more than requested").into());
        }
        Ok(bytes)
    }

    fn write(&self, frame: &Frame, bytes: &[u8], _: Wait) -> Result<usize, Fault> {
        let answer = self.handler.transfer(frame, "write", Value::from_bytes(bytes.to_vec()))?;
        match usize::try_from(answer.int()?) {
            Ok(0) => Err(error!("write wrote nothing").into()),
            Ok(count) if count <= bytes.len() => Ok(count),
            _ => Err(error!("write wrote more than requested").into()),
        }
    }

    fn needs_pieces(&self) -> bool {
        true
    }

    fn is_seekable(&self) -> bool {
        self.handler.has("seek")
    }

    fn seek(&self, frame: &Frame, target: SeekFrom) -> Result<u64, Fault> {
        if !self.is_seekable() {
            return Err(ErrorKind::InvalidInput.into());
        }
        let (offset, origin) = match target {
            SeekFrom::Start(offset) => (offset.cast_signed(), "start"),
            SeekFrom::Current(offset) => (offset, "current"),
            SeekFrom::End(offset) => (offset, "end"),
        };
        let position = self.handler.call(frame, "seek", &[offset.into(), origin.into()])?.int()?;
        u64::try_from(position).map_err(|_| error!("Tried to seek before origin").into())
    }

    /// The handler says so itself, with `chan postevent`.
    fn is_ready(&self, _: Direction) -> bool {
        false
    }

    fn watch(&self, frame: &Frame, directions: &[Direction]) {
        if self.watched.replace(directions.to_vec()) != directions {
            let events = directions.iter().map(|direction| direction.verb().into()).collect();
            frame.vm().ignore(self.handler.call(frame, "watch", &[events]));
        }
    }

    fn set_wait(&self, frame: &Frame, wait: Wait) -> Outcome<()> {
        if self.handler.has("blocking") {
            self.handler.call(frame, "blocking", &[(wait == Wait::UntilReady).into()])?;
        }
        Ok(())
    }

    fn options(&self, frame: &Frame) -> Outcome<Vec<Value>> {
        if !self.handler.has("cgetall") {
            return Ok(Vec::new());
        }
        let options = self.handler.call(frame, "cgetall", &[])?.list()?.to_vec();
        let (count, plural) = (options.len(), if options.len() == 1 { "" } else { "s" });
        if count % 2 == 1 {
            return Err(error!(
                "Expected list with even number of elements, got {count} element{plural} instead"
            ));
        }
        Ok(options)
    }

    fn option(&self, frame: &Frame, name: &Value, value: Option<&Value>) -> Option<Outcome> {
        let method = if value.is_some() { "configure" } else { "cget" };
        let arguments: Vec<_> = [name].into_iter().chain(value).cloned().collect();
        self.handler.has(method).then(|| self.handler.call(frame, method, &arguments))
    }

    fn close(&self, frame: &Frame, _: Wait) -> Outcome<()> {
        self.handler.call(frame, "finalize", &[]).map(drop)
    }
}
