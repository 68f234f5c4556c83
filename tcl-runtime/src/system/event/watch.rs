//! Handlers that run when a channel is ready: `fileevent`, and copies in the background.

use std::collections::BTreeMap;
use std::fs::File;
use std::rc::{Rc, Weak};

use super::{Queue, is_owner, report, run_in};
use crate::engine::{Frame, Vm};
use crate::system::channel::{Channel, Direction};
use crate::value::{Outcome, Value};

/// A handler written in Rust.
type Job = Rc<dyn Fn(&Frame) -> Outcome<()>>;

/// What is done when a channel is ready.
#[derive(Clone)]
pub(crate) enum Reaction {
    Script(Value),
    Native(Job),
}

/// The watches on each direction of each channel, by the channel's serial number.
pub(super) type Watches = BTreeMap<(u64, Direction), Vec<Rc<Watch>>>;

/// One interpreter's interest in one direction of a channel.
pub(super) struct Watch {
    owner: Weak<Vm>,
    channel: Rc<Channel>,
    direction: Direction,
    reaction: Reaction,
}

impl Watch {
    fn is_live(&self) -> bool {
        self.owner.strong_count() > 0 && self.channel.allows(self.direction)
    }
}

impl Queue {
    fn watches_on(&self, channel: &Channel, way: Direction) -> Vec<Rc<Watch>> {
        self.watches.borrow().get(&(channel.serial, way)).cloned().unwrap_or_default()
    }

    /// Keeps only those of the watches on one direction of a channel that pass a test.
    fn keep(&self, channel: &Channel, way: Direction, test: impl Fn(&Watch) -> bool) {
        let mut watches =
            self.watches.borrow_mut().remove(&(channel.serial, way)).unwrap_or_default();
        watches.retain(|watch| test(watch));
        if !watches.is_empty() {
            self.watches.borrow_mut().insert((channel.serial, way), watches);
        }
    }

    /// The handler that an interpreter has for one direction of a channel.
    pub(crate) fn reaction(&self, vm: &Vm, channel: &Channel, way: Direction) -> Option<Reaction> {
        let watches = self.watches_on(channel, way);
        watches.iter().find(|watch| is_owner(&watch.owner, vm)).map(|watch| watch.reaction.clone())
    }

    /// Sets or removes that handler.
    pub(crate) fn set_reaction(
        &self,
        frame: &Frame,
        channel: &Rc<Channel>,
        direction: Direction,
        reaction: Option<Reaction>,
    ) {
        self.keep(channel, direction, |watch| !is_owner(&watch.owner, frame.vm()));
        if let Some(reaction) = reaction {
            let (owner, key) = (frame.vm().handle(), (channel.serial, direction));
            let watch = Watch { owner, channel: channel.clone(), direction, reaction };
            self.watches.borrow_mut().entry(key).or_default().push(Rc::new(watch));
        }
        let is_wanted =
            |&way: &Direction| self.watches.borrow().contains_key(&(channel.serial, way));
        let wanted: Vec<_> = Direction::BOTH.into_iter().filter(is_wanted).collect();
        channel.device().watch(frame, &wanted);
    }

    /// Removes an interpreter's handlers for a channel that it no longer has.
    pub(crate) fn forget_channel(&self, vm: &Vm, channel: &Channel) {
        for way in Direction::BOTH {
            self.keep(channel, way, |watch| !is_owner(&watch.owner, vm));
        }
    }

    /// Runs the handlers for one direction of a channel now: `chan postevent`.
    pub(crate) fn notify(&self, frame: &Frame, channel: &Channel, way: Direction) -> Outcome<()> {
        self.fire(frame, self.watches_on(channel, way), |_| true).map(drop)
    }

    /// Has the next step send what a channel's device was not ready for.
    pub(crate) fn drain_later(&self, channel: Rc<Channel>) {
        self.draining.borrow_mut().insert(channel.serial, channel);
    }

    /// Takes that back.
    pub(crate) fn stop_draining(&self, channel: &Channel) {
        self.draining.borrow_mut().remove(&channel.serial);
    }

    /// Sends output that was left waiting, and runs the handlers of channels that are ready.
    pub(super) fn serve_channels(&self, frame: &Frame) -> Outcome<bool> {
        let draining: Vec<_> = self.draining.borrow().values().cloned().collect();
        let mut finished = false;
        for channel in draining {
            self.stop_draining(&channel);
            channel.drain(frame).or_else(|exception| report(frame, exception, None))?;
            finished |= !channel.is_draining();
        }
        let watches = self.watches.borrow().values().flatten().cloned().collect();
        Ok(self.fire(frame, watches, |watch| watch.channel.is_ready(watch.direction))? || finished)
    }

    fn fire(
        &self,
        frame: &Frame,
        watches: Vec<Rc<Watch>>,
        is_due: impl Fn(&Watch) -> bool,
    ) -> Outcome<bool> {
        let mut fired = false;
        for watch in watches {
            if !watch.is_live() {
                self.keep(&watch.channel, watch.direction, Watch::is_live);
            }
            // One handler may remove another, or use up what it was about to read.
            let others = self.watches_on(&watch.channel, watch.direction);
            if others.iter().any(|other| Rc::ptr_eq(other, &watch)) && is_due(&watch) {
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
    pub(super) fn awaited_files(&self) -> Vec<(Rc<File>, Direction)> {
        let (watches, draining) = (self.watches.borrow(), self.draining.borrow());
        let watched = watches.values().flatten().map(|watch| (&watch.channel, watch.direction));
        watched
            .chain(draining.values().map(|channel| (channel, Direction::Write)))
            .filter_map(|(channel, way)| Some((channel.device().file(way)?, way)))
            .collect()
    }
}
