//! Handlers that run when a channel is ready: `fileevent`, and copies in the background.

use std::fs::File;
use std::rc::{Rc, Weak};

use super::{Queue, is_owner, report, run_in};
use crate::engine::{Frame, Vm};
use crate::system::channel::{Channel, Direction};
use crate::system::family;
use crate::value::{Outcome, Value};

/// A handler written in Rust.
type Job = Rc<dyn Fn(&Frame) -> Outcome<()>>;

/// What is done when a channel is ready.
#[derive(Clone)]
pub(crate) enum Reaction {
    Script(Value),
    Native(Job),
}

/// One interpreter's interest in one direction of a channel.
pub(super) struct Watch {
    owner: Weak<Vm>,
    channel: Rc<Channel>,
    direction: Direction,
    reaction: Reaction,
}

impl Watch {
    fn concerns(&self, vm: &Vm, channel: &Rc<Channel>) -> bool {
        is_owner(&self.owner, vm) && Rc::ptr_eq(&self.channel, channel)
    }

    fn is_live(&self) -> bool {
        self.owner.strong_count() > 0 && self.channel.allows(self.direction)
    }
}

impl Queue {
    /// The handler that an interpreter has for one direction of a channel.
    pub(crate) fn reaction(
        &self,
        vm: &Vm,
        channel: &Rc<Channel>,
        way: Direction,
    ) -> Option<Reaction> {
        let watches = self.watches.borrow();
        let found =
            watches.iter().find(|watch| watch.concerns(vm, channel) && watch.direction == way);
        found.map(|watch| watch.reaction.clone())
    }

    /// Sets or removes that handler.
    pub(crate) fn set_reaction(
        &self,
        frame: &Frame,
        channel: &Rc<Channel>,
        direction: Direction,
        reaction: Option<Reaction>,
    ) {
        let mut watches = self.watches.borrow_mut();
        watches
            .retain(|watch| !(watch.concerns(frame.vm(), channel) && watch.direction == direction));
        if let Some(reaction) = reaction {
            let (owner, channel) = (frame.vm().handle(), channel.clone());
            watches.push(Rc::new(Watch { owner, channel, direction, reaction }));
        }
        let is_wanted = |&way: &Direction| {
            watches
                .iter()
                .any(|watch| Rc::ptr_eq(&watch.channel, channel) && watch.direction == way)
        };
        let wanted: Vec<_> =
            [Direction::Read, Direction::Write].into_iter().filter(is_wanted).collect();
        drop(watches);
        channel.device().watch(frame, &wanted);
    }

    /// Removes an interpreter's handlers for a channel that it no longer has.
    pub(crate) fn forget_channel(&self, vm: &Vm, channel: &Rc<Channel>) {
        self.watches.borrow_mut().retain(|watch| !watch.concerns(vm, channel));
    }

    /// Runs the handlers for one direction of a channel now: `chan postevent`.
    pub(crate) fn notify(
        &self,
        frame: &Frame,
        channel: &Rc<Channel>,
        way: Direction,
    ) -> Outcome<()> {
        self.fire(frame, |watch| Rc::ptr_eq(&watch.channel, channel) && watch.direction == way)?;
        Ok(())
    }

    /// Sends output that was left waiting, and runs the handlers of channels that are ready.
    pub(super) fn serve_channels(&self, frame: &Frame) -> Outcome<bool> {
        for channel in family(frame.vm()).channels.all().iter().filter(|each| each.is_draining()) {
            channel.flush(frame).or_else(|exception| report(frame, exception, None))?;
        }
        self.fire(frame, |watch| watch.channel.is_ready(watch.direction))
    }

    fn fire(&self, frame: &Frame, is_due: impl Fn(&Watch) -> bool) -> Outcome<bool> {
        self.watches.borrow_mut().retain(|watch| watch.is_live());
        let (watches, mut fired) = (self.watches.borrow().clone(), false);
        for watch in watches {
            // One handler may remove another, or use up what it was about to read.
            let is_set = self.watches.borrow().iter().any(|other| Rc::ptr_eq(other, &watch));
            if is_set && is_due(&watch) {
                fired = true;
                run_in(frame, &watch.owner, |top| self.react(top, &watch))?;
            }
        }
        Ok(fired)
    }

    fn react(&self, top: &Frame, watch: &Watch) -> Outcome<()> {
        let outcome = match &watch.reaction {
            Reaction::Script(script) => top.eval(script).map(drop),
            Reaction::Native(job) => job(top),
        };
        outcome.or_else(|exception| {
            // Left in place, it would fail again for ever.
            self.set_reaction(top, &watch.channel, watch.direction, None);
            report(top, exception, None)
        })
    }

    /// The files that would give [`Queue::serve_channels`] something to do by becoming ready.
    pub(super) fn awaited_files(&self, vm: &Vm) -> Vec<(Rc<File>, Direction)> {
        let draining = family(vm).channels.all().into_iter().filter(|each| each.is_draining());
        let watches = self.watches.borrow();
        let watched = watches.iter().map(|watch| (watch.channel.clone(), watch.direction));
        watched
            .chain(draining.map(|channel| (channel, Direction::Write)))
            .filter_map(|(channel, way)| Some((channel.device().awaited_file(way)?, way)))
            .collect()
    }
}
