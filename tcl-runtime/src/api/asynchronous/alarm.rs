//! Waking a task when its time budget ends. There is no executor to ask, so a thread does it.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::task::Waker;
use std::thread;
use std::time::Instant;

/// The thread starts when the alarm is first set, and ends when it is dropped.
#[derive(Default)]
pub(super) struct Alarm(Option<(Sender<Setting>, Setting)>);

type Setting = (Instant, Waker);

impl Alarm {
    /// Has `waker` woken at `deadline`, in place of what was set before.
    pub(super) fn set(&mut self, deadline: Instant, waker: &Waker) {
        let is_same = |(at, woken): &Setting| *at == deadline && woken.will_wake(waker);
        if self.0.as_ref().is_some_and(|(_, setting)| is_same(setting)) {
            return;
        }
        // Without a thread, the only way to see the deadline is to be polled again.
        let Some(sender) = self.0.take().map(|(sender, _)| sender).or_else(start) else {
            return waker.wake_by_ref();
        };
        let setting = (deadline, waker.clone());
        drop(sender.send(setting.clone()));
        self.0 = Some((sender, setting));
    }
}

fn start() -> Option<Sender<Setting>> {
    let (sender, receiver) = mpsc::channel::<Setting>();
    let watch = move || {
        let mut setting = receiver.recv().ok();
        while let Some((deadline, waker)) = setting {
            let left = deadline.saturating_duration_since(Instant::now());
            setting = match receiver.recv_timeout(left) {
                Err(RecvTimeoutError::Timeout) => {
                    waker.wake();
                    receiver.recv().ok()
                }
                next => next.ok(),
            };
        }
    };
    thread::Builder::new().name("tcl time budget".into()).spawn(watch).ok().map(|_| sender)
}
