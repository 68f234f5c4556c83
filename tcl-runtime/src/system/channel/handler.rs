//! The command behind a channel or a transformation that is written in Tcl.

use std::cell::OnceCell;
use std::io::ErrorKind;
use std::rc::Weak;

use super::{Access, Direction, Fault};
use crate::engine::{Frame, Vm};
use crate::text::option::choose_exact;
use crate::value::exception::Status;
use crate::value::{Exception, Outcome, Value, error};

/// A command prefix that is called with a method and a handle.
pub(super) struct Handler {
    /// The channel may move to another interpreter, but its handler stays in this one.
    owner: Weak<Vm>,
    prefix: Value,
    pub(super) handle: Value,
    methods: OnceCell<Vec<&'static str>>,
}

/// A kind of handler: the methods that it may have, and those that it must.
pub(super) struct Protocol {
    pub(super) known: &'static [&'static str],
    pub(super) required: &'static [&'static str],
}

impl Handler {
    pub(super) fn new(vm: &Vm, prefix: &Value, handle: Value) -> Outcome<Handler> {
        prefix.list()?;
        Ok(Handler { owner: vm.handle(), prefix: prefix.clone(), handle, methods: OnceCell::new() })
    }

    /// Calls `initialize`, and learns the other methods from it.
    pub(super) fn initialize(
        &self,
        frame: &Frame,
        protocol: &Protocol,
        access: Access,
    ) -> Outcome<()> {
        let modes = Direction::BOTH.into_iter().filter(|&way| access.allows(way));
        let answer =
            self.call(frame, "initialize", &[modes.map(|way| way.verb().into()).collect()])?;
        let known: Vec<_> = protocol.known.iter().map(|&method| (method, method)).collect();
        let methods = answer.list()?.iter().map(|word| choose_exact(word, "method", &known));
        let methods = methods.collect::<Outcome<_>>().map_err(|bad| {
            error!("chan handler \"{} initialize\" returned {}", self.prefix, bad.value())
                .with_code_value(bad.code())
        })?;
        self.methods.get_or_init(|| methods);
        if !protocol.required.iter().all(|method| self.has(method)) {
            return Err(self.complaint("does not support all required methods"));
        }
        Ok(())
    }

    pub(super) fn has(&self, method: &str) -> bool {
        self.methods.get().is_some_and(|methods| methods.contains(&method))
    }

    /// Fails if it has one method without another that goes with it.
    pub(super) fn require_pair(&self, method: &str, companion: &str) -> Outcome<()> {
        if self.has(method) && !self.has(companion) {
            return Err(self.complaint(&format!("supports \"{method}\" but not \"{companion}\"")));
        }
        Ok(())
    }

    pub(super) fn complaint(&self, what: &str) -> Exception {
        error!("chan handler \"{}\" {what}", self.prefix)
    }

    /// Calls a method at level `#0`.
    pub(super) fn call(&self, frame: &Frame, method: &str, arguments: &[Value]) -> Outcome {
        let owner = self.owner.upgrade().ok_or_else(|| error!("Owner lost"))?;
        let mut words = self.prefix.list()?.to_vec();
        words.extend([method.into(), self.handle.clone()]);
        words.extend_from_slice(arguments);
        let outcome =
            (frame.vm().hooks.visit_top)(frame, &owner, Box::new(|top| top.invoke(&words)));
        outcome.map_err(|exception| match exception.status() {
            Status::Error | Status::Halt => exception,
            other => error!("chan handler returned bad code: {}", other.number()),
        })
    }

    /// Calls a method that may answer that it is not ready.
    pub(super) fn transfer(
        &self,
        frame: &Frame,
        method: &str,
        what: Value,
    ) -> Result<Value, Fault> {
        self.call(frame, method, &[what]).map_err(|exception| {
            if *exception.value() == "EAGAIN" {
                ErrorKind::WouldBlock.into()
            } else {
                exception.into()
            }
        })
    }
}
