//! Walks steps in order, and joins the paths of branches, loops and handlers.

use super::super::program::*;
use super::Walker;
use super::address::Frame;
use super::state::{Kinds, State};
use crate::stack;
use std::mem::take;

/// How many times a loop's body is walked before everything is forgotten instead.
const TURNS: usize = 4;

/// A construct that some ways of leaving a command lead to.
pub(super) enum Target {
    Loop {
        breaks: State,
        continues: State,
    },
    /// An error can come anywhere, so a handler starts from every state that its body has `seen`.
    Handler {
        seen: State,
        left: bool,
    },
}

/// How a guarded body can end, besides normally.
pub(super) struct Interrupted {
    /// What is known wherever it stops.
    pub seen: State,
    /// Whether it may break, continue or return.
    pub left: bool,
}

impl Walker<'_, '_> {
    pub(super) fn block(&mut self, block: BlockId) {
        let (program, outer) = (self.analysis.program, self.policy);
        stack::guard(|| {
            for step in &program.blocks[block.0 as usize] {
                if !self.state.is_reached() {
                    break;
                }
                self.show_to_handler();
                (self.policy, self.fuel) = (step.policy, self.fuel.saturating_sub(1));
                self.policy.handled &= !(self.analysis.is_likely && self.policy.reported);
                self.step(&step.action);
            }
        });
        self.policy = outer;
    }

    fn step(&mut self, action: &Action) {
        match action {
            Action::Load { name, into } => {
                self.analysis.registers[into.0 as usize] =
                    self.access(*name, Use::Read, Value::Unknown);
            }
            Action::Access { name, usage, value } => {
                _ = self.access(*name, *usage, self.value(*value))
            }
            Action::Link { kind, target, local } => self.link(*kind, *target, *local),
            Action::Climb { level, body } => self.uplevel(*level, *body),
            Action::Descend { namespace, body } => self.descend(*namespace, *body),
            Action::AskLevel(level) => self.info_level(*level),
            Action::Call { callee, at, arguments, names } => {
                self.call(*callee, *at, arguments, names)
            }
            Action::Run { code, form } => self.run_value(self.value(*code), *form),
            Action::Guess(body) if self.analysis.is_likely => self.block(*body),
            Action::Guess(_) => self.step(&Action::Opaque(Exposure::Frame)),
            Action::Unknown(names) => self.unknown(names),
            Action::Split { words, most, message } => self.split_words(words, *most, message),
            Action::Opaque(Exposure::Above) if self.analysis.is_likely => {
                self.state.shared.clear();
                self.state.demands.disturb(Kinds::ANY);
                self.lose_shared();
                self.divert();
            }
            Action::Opaque(exposure) => {
                self.forget(*exposure);
                self.divert();
            }
            Action::Branch(arms) => self.branch(arms),
            Action::Loop { start, test, body, next } => self.looping(*start, test, *body, *next),
            Action::Try { body, handlers, stops } => self.attempt(*body, handlers, *stops),
            Action::Finally { body, cleanup } => self.finally(*body, *cleanup),
            Action::Leave(exit) => self.leave(*exit),
            Action::Divert => self.divert(),
        }
    }

    /// Unknown code has run in the current frame.
    pub(super) fn forget(&mut self, exposure: Exposure) {
        if self.analysis.is_likely && matches!(self.view.base, Frame::Own | Frame::Global) {
            return self.forget_frame();
        }
        self.summary.is_opaque = true;
        let sees_own =
            exposure == Exposure::Frame && matches!(self.view.base, Frame::Own | Frame::Unknown);
        if sees_own || self.is_global() {
            self.state.forget_everything();
        } else {
            self.state.forget_outside();
        }
    }

    /// Gives up on all that is known, whichever frame is current.
    fn forget_all(&mut self) {
        self.summary.is_opaque = true;
        self.state.forget_everything();
    }

    /// An error may be raised now.
    pub(super) fn show_to_handler(&mut self) {
        for target in self.targets.iter_mut().rev() {
            if let Target::Handler { seen, .. } = target {
                return seen.absorb(&self.state);
            }
        }
    }

    /// Takes a copy of the current state to wherever `exit` leads.
    fn send(&mut self, exit: Exit) {
        for target in self.targets.iter_mut().rev().filter(|_| exit != Exit::Halt) {
            match (target, exit) {
                (Target::Loop { breaks, .. }, Exit::Break) => return breaks.absorb(&self.state),
                (Target::Loop { continues, .. }, Exit::Continue) => {
                    return continues.absorb(&self.state);
                }
                (Target::Loop { .. }, _) => {}
                (Target::Handler { seen, left }, _) => {
                    *left |= exit != Exit::Error;
                    return seen.absorb(&self.state);
                }
            }
        }
        // Outside any loop, `break` and `continue` are errors.
        if matches!(exit, Exit::Return | Exit::Halt) {
            self.exit.absorb(&self.state);
        }
    }

    pub(super) fn leave(&mut self, exit: Exit) {
        self.summary.diverts |= exit == Exit::Halt;
        self.send(exit);
        self.state = State::default();
    }

    pub(super) fn divert(&mut self) {
        self.summary.diverts = true;
        self.may_leave();
    }

    pub(super) fn may_leave(&mut self) {
        [Exit::Break, Exit::Continue, Exit::Return].into_iter().for_each(|exit| self.send(exit));
    }

    /// Whether the step is in a loop.
    pub(super) fn in_loop(&self) -> bool {
        self.targets.iter().any(|target| matches!(target, Target::Loop { .. }))
    }

    fn branch(&mut self, arms: &[(Condition, BlockId)]) {
        let mut after = State::default();
        for (condition, body) in arms {
            let otherwise = self.split(condition);
            self.block(*body);
            after.absorb(&self.state);
            self.state = otherwise;
        }
        after.absorb(&self.state);
        self.state = after;
    }

    /// Walks `turn` from the current state until that state covers the ones that `turn` ends in,
    /// and leaves it current. Only the last walk's findings hold on every turn, so only they stay.
    pub(super) fn repeat(&mut self, mut turn: impl FnMut(&mut Self)) {
        let (mut head, found) = (take(&mut self.state), self.findings.len());
        for count in 1.. {
            let is_last = count > TURNS || self.fuel == 0;
            self.state = head;
            if is_last {
                self.forget_all();
            }
            self.findings.truncate(found);
            let before = self.state.clone();
            turn(self);
            head = before.clone();
            head.absorb(&self.state);
            if is_last || head == before {
                break;
            }
        }
        self.state = head;
    }

    fn looping(&mut self, start: Start, test: &Condition, body: BlockId, next: BlockId) {
        let mut after = if start == Start::Test { self.split(test) } else { State::default() };
        self.repeat(|this| {
            this.targets
                .push(Target::Loop { breaks: State::default(), continues: State::default() });
            this.block(body);
            if let Some(Target::Loop { continues, .. }) = this.targets.last() {
                this.state.absorb(continues);
            }
            this.block(next);
            if let Some(Target::Loop { breaks, .. }) = this.targets.pop() {
                after.absorb(&breaks);
            }
            // A test may hold loops, and walking each twice would double the cost at every depth.
            if this.fuel == 0 && start == Start::Test {
                this.forget_all();
                return after.absorb(&this.state);
            }
            // The first test was checked. One that fails later does not fail every time.
            let found = this.findings.len();
            after.absorb(&this.split(test));
            if start == Start::Test {
                this.findings.truncate(found);
            }
        });
        self.state = after;
    }

    /// Walks a body whose errors and other exits are all intercepted.
    pub(super) fn guarded(&mut self, body: BlockId) -> Interrupted {
        self.targets.push(Target::Handler { seen: State::default(), left: false });
        self.block(body);
        self.show_to_handler();
        let Some(Target::Handler { seen, left }) = self.targets.pop() else {
            return Interrupted { seen: self.state.clone(), left: true };
        };
        Interrupted { seen, left }
    }

    fn attempt(&mut self, body: BlockId, handlers: &[BlockId], stops: Stops) {
        let Interrupted { seen, left } = self.guarded(body);
        let mut after = std::mem::replace(&mut self.state, seen.clone());
        self.show_to_handler();
        if left && stops == Stops::Something {
            self.may_leave();
        }
        for handler in handlers {
            self.state = seen.clone();
            if stops == Stops::Something {
                self.fork();
            }
            self.block(*handler);
            after.absorb(&self.state);
        }
        self.state = after;
    }

    /// The cleanup is walked once for all the ways into it, so that nesting costs nothing extra.
    fn finally(&mut self, body: BlockId, cleanup: BlockId) {
        let Interrupted { seen, left } = self.guarded(body);
        let normal = std::mem::replace(&mut self.state, seen);
        let is_idle = self.analysis.program.blocks[cleanup.0 as usize]
            .iter()
            .all(|step| matches!(step.action, Action::Load { .. }));
        self.block(cleanup);
        self.show_to_handler();
        if left {
            self.may_leave();
        }
        if is_idle {
            self.state = normal;
        } else if self.state.is_reached() {
            self.state.reach = self.state.reach.min(normal.reach);
            self.state.demands.adopt(&normal.demands);
        }
    }
}
