//! The commands that are in progress, for `info frame` and the stack trace of an error.
//!
//! Nothing is kept for these but what each frame knows: the code that it runs, the site of the
//! command that it has called, and the frame that started it. The rest is worked out on demand.
//!
//! - `spot` is the text of one command, and `origin` finds its file and line.
//! - `definition` keeps what that takes for the body of a proc.
//! - `errors` adds a failing command to an error, and keeps the last one that was caught.
//! - `written` tells a built-in how its call was written.

mod definition;
mod errors;
mod origin;
mod spot;
mod written;

use std::rc::Rc;

use definition::Definition;
use spot::Spot;
pub(crate) use written::Written;

use crate::engine::Frame;
use crate::engine::frame::{Role, Running};
use crate::limit::work;
use crate::value::{Outcome, Value, size};

/// The work of looking at one frame.
const FRAME_WORK: usize = 64;

/// A command in progress.
pub(crate) struct Activity {
    spot: Spot,
    routine: Option<Routine>,
    /// The level on whose behalf it runs, unless `uplevel` or a coroutine hides that.
    level: Option<u32>,
}

/// What a command runs on behalf of.
enum Routine {
    Procedure(Rc<Definition>),
    Lambda(Value),
    /// A method's name, whether a class or an object has it, and which.
    Method(Value, &'static str, Value),
}

impl<'a> Frame<'a> {
    /// Level `#0`, for a script that this frame's command runs there.
    pub(crate) fn at_top(&'a self) -> Frame<'a> {
        self.view(self.global(), Running::Nothing)
    }

    /// This frame and all that are waiting for it on this stack, innermost first.
    fn waiting(&self) -> impl Iterator<Item = &Frame<'a>> {
        std::iter::successors(Some(self), |frame| match (frame.outer(), frame.role()) {
            (None, Role::Top(entry)) => entry.outer.filter(|it| std::ptr::eq(it.vm(), frame.vm())),
            (outer, _) => outer,
        })
    }

    /// Whether it made its level, rather than being a copy.
    fn is_original(&self) -> bool {
        self.outer().map(std::ptr::from_ref) == self.caller().map(std::ptr::from_ref)
    }

    /// The frame on whose behalf this one runs. `uplevel` does not change it.
    fn owner(&self) -> &Frame<'a> {
        self.waiting().find(|frame| frame.is_original()).unwrap_or(self)
    }

    fn routine(&self) -> Option<Routine> {
        if let Some((name, kind, owner)) = self.object().and_then(|it| it.method(self.vm())) {
            return Some(Routine::Method(name, kind, owner));
        }
        let Running::Body(code) = self.running() else { return None };
        match Definition::of(code) {
            Some(definition) => Some(Routine::Procedure(definition)),
            None => self.words().get(1).cloned().map(Routine::Lambda),
        }
    }

    /// The commands in progress on this stack, innermost first. For the stack that has resumed the
    /// asker's coroutine, only level 0 `is_visible`.
    pub(crate) fn activities(&self, is_visible: bool) -> Outcome<Vec<Activity>> {
        let levels: Vec<_> = self.ancestors().collect();
        let is_shown = |owner: &Frame| match self.level().checked_sub(owner.level()) {
            Some(up) if is_visible && levels[up as usize].is_same_level(owner) => true,
            _ => owner.level() == 0,
        };
        let (frames, mut activities): (Vec<_>, _) = (self.waiting().collect(), Vec::new());
        size::spend(frames.len() * FRAME_WORK)?;
        for copies in frames.split_inclusive(|frame| frame.is_original()) {
            let owner = copies[copies.len() - 1];
            let level = is_shown(owner).then_some(owner.level());
            let spots = copies.iter().flat_map(|frame| Spot::of(frame));
            activities.extend(spots.map(|spot| Activity { spot, routine: owner.routine(), level }));
        }
        Ok(activities)
    }

    /// How many commands are in progress, unless some are on another stack.
    pub(crate) fn activity_count(&self) -> Option<usize> {
        #[cfg(coroutines)]
        if matches!(self.global().role(), Role::Top(entry) if entry.coroutine.is_some()) {
            return None;
        }
        Some(self.waiting().inspect(|_| work::charge(FRAME_WORK / 8)).map(Spot::count).sum())
    }

    /// What `info frame` says of the first of these activities, which the others have led to.
    pub(crate) fn describe(&self, activity: &Activity, outer: &[Activity]) -> Outcome {
        let Activity { spot, routine, level } = activity;
        let outer: Vec<_> = outer.iter().map(|it| it.spot.clone()).collect();
        let mut facts: Vec<(&str, Value)> = match spot.place(self.vm(), &outer)? {
            Some((file, line)) => {
                vec![("type", "source".into()), ("line", line.into()), ("file", file)]
            }
            None => {
                let kind = if spot.is_in_body() { "proc" } else { "eval" };
                vec![("type", kind.into()), ("line", spot.line().into())]
            }
        };
        facts.push(("cmd", spot.command()));
        match routine {
            Some(Routine::Procedure(it)) => facts.extend(it.name().map(|name| ("proc", name))),
            Some(Routine::Lambda(term)) => facts.push(("lambda", term.clone())),
            Some(Routine::Method(name, kind, owner)) => {
                facts.extend([("method", name.clone()), (*kind, owner.clone())]);
            }
            None => {}
        }
        facts.extend(level.map(|level| ("level", i64::from(self.level() - level).into())));
        Ok(facts.into_iter().flat_map(|(key, fact)| [key.into(), fact]).collect())
    }
}
