//! A run as a future.

use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, ready};

use super::Job;
use super::alarm::Alarm;
use crate::api::host::{Host, run_host_code};
use crate::engine::Frame;
use crate::engine::run::Step;
use crate::facility::coroutine::Task;
use crate::limit::Halt;
use crate::value::Exception;
use crate::{Error, Result, Value};

pub(super) struct AsyncRun {
    host: Rc<Host>,
    task: Task<Result<Value>>,
    /// What the task is waiting for.
    job: Option<Job>,
    alarm: Alarm,
    /// Whether an async command has started it, within another run.
    is_nested: bool,
}

impl AsyncRun {
    pub(super) fn new(
        host: &Rc<Host>,
        work: impl FnOnce(&Host, &Frame) -> Step + 'static,
    ) -> Result<AsyncRun> {
        let own = Rc::clone(host);
        let task = Task::new(move |entry| own.run_from(entry, |frame| work(&own, frame)));
        Ok(AsyncRun {
            host: Rc::clone(host),
            task: task.map_err(Error::from_exception)?,
            job: None,
            alarm: Alarm::default(),
            is_nested: host.vm.depth.get() > 0,
        })
    }

    /// Lets the script go on, to its end or to its next async command.
    fn resume(&mut self, answer: Option<Result<Value>>) -> Option<Result<Value>> {
        if let Some(job) = self.job.take() {
            run_host_code(|| drop(job), drop);
        }
        self.host.exchange.answer.set(answer);
        let result = self.task.resume();
        self.job = self.host.exchange.job.take();
        result
    }
}

/// Polls a command's future, unless the run must stop.
fn poll_job(
    host: &Host,
    job: &mut Job,
    alarm: &mut Alarm,
    context: &mut Context<'_>,
) -> Poll<Result<Value>> {
    let budget = &host.vm.budget;
    budget.poll().map_err(stopped)?;
    if let Poll::Ready(answer) = run_host_code(|| job.as_mut().poll(context), |it| Err(it).into()) {
        return Poll::Ready(answer);
    }
    budget.signal().wake_on_cancel(Some(context.waker().clone()));
    budget.deadline().inspect(|deadline| alarm.set(*deadline, context.waker()));
    // A cancellation may have come before the waker was in place.
    budget.poll().map_err(stopped)?;
    Poll::Pending
}

fn stopped(halt: Halt) -> Error {
    Error::from_exception(Exception::from(halt))
}

impl Future for AsyncRun {
    type Output = Result<Value>;

    fn poll(self: Pin<&mut AsyncRun>, context: &mut Context<'_>) -> Poll<Result<Value>> {
        let run = self.get_mut();
        loop {
            let (host, alarm) = (&run.host, &mut run.alarm);
            let answer = match &mut run.job {
                Some(job) => {
                    Some(ready!(host.within_limits(|| poll_job(host, job, alarm, context))))
                }
                None => None,
            };
            if let Some(result) = run.resume(answer) {
                return Poll::Ready(result);
            }
        }
    }
}

impl Drop for AsyncRun {
    /// Unwinds a script that is still waiting. A run that it is nested in goes on.
    fn drop(&mut self) {
        let halt = if self.is_nested { Halt::Unwind } else { Halt::Cancelled };
        while self.task.is_paused() {
            if !self.is_nested {
                self.host.vm.budget.insist(halt);
            }
            self.resume(Some(Err(stopped(halt))));
        }
        self.host.vm.budget.signal().wake_on_cancel(None);
    }
}
