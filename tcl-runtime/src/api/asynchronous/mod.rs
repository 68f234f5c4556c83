//! Commands that await, and runs that are futures.
//!
//! The script runs as a `Task`, on a stack of its own. An async command leaves its future in the
//! [`Exchange`] and pauses the task. The run's own future polls it, on the executor's stack and with
//! the executor's waker, and resumes the task with the answer.

mod alarm;
mod handler;
mod run;

use std::borrow::Borrow;
use std::cell::Cell;
use std::pin::Pin;
use std::rc::Rc;

pub use handler::AsyncHandler;
use run::AsyncRun;

use crate::facility::coroutine;
use crate::{Arguments, Caller, Error, Interp, Result, Script, ToValue, Value};

/// One call of an async command. It does nothing until it is polled.
type Job = Pin<Box<dyn Future<Output = Result<Value>>>>;

/// What passes between a command that is waiting and the run that it has paused.
#[derive(Default)]
pub(crate) struct Exchange {
    job: Cell<Option<Job>>,
    answer: Cell<Option<Result<Value>>>,
}

/// Has the run await `work`, which is the command that `words` call.
pub fn wait(
    caller: &mut Caller<'_>,
    words: &[Value],
    work: impl AsyncFnOnce(&mut Interp, &[Value]) -> Result<Value> + 'static,
) -> Result<Value> {
    let (mut interp, owned) = (Interp { host: Rc::clone(&caller.host) }, words.to_vec());
    let exchange = &caller.host.exchange;
    exchange.job.set(Some(Box::pin(async move { work(&mut interp, &owned).await })));
    let paused = coroutine::pause(caller.frame);
    drop(exchange.job.take());
    paused.map_err(Error::from_exception)?;
    exchange.answer.take().unwrap_or_else(|| Err(cannot_wait(&words[0])))
}

#[cold]
fn cannot_wait(name: &Value) -> Error {
    let message = format!("\"{name}\" is async, and can only be called under run_async");
    Error::new(message).with_code(["RUST", "ASYNC"])
}

/// # Async
///
/// No executor is assumed. The futures are not `Send`, since an interpreter stays on its thread.
/// Running one needs the feature `coroutines`, and is an error without it.
impl Interp {
    /// As [`Interp::register`], for a command that awaits. [`AsyncHandler`] lists what it may be.
    ///
    /// Outside [`Interp::run_async`] the command fails with the code `RUST ASYNC`.
    ///
    /// ```
    /// use tcl_runtime::{Interp, Result, tcl};
    ///
    /// # #[cfg(feature = "coroutines")]
    /// # fn main() -> Result<()> {
    /// #     let mut run = std::pin::pin!(example());
    /// #     let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    /// #     loop { if let std::task::Poll::Ready(it) = run.as_mut().poll(&mut context) { return it } }
    /// # }
    /// # #[cfg(not(feature = "coroutines"))] fn main() {}
    /// # async fn look_up(_: &str) -> u32 { 21 }
    /// async fn example() -> Result<()> {
    ///     let mut interp = Interp::new();
    ///     interp.register_async("stock", async |item: &str| look_up(item).await);
    ///     let total = interp.run_async(tcl! { expr {[stock nuts] + [stock bolts]} }).await?;
    ///     assert_eq!(total, "42");
    ///     Ok(())
    /// }
    /// ```
    pub fn register_async<Signature>(&mut self, name: &str, handler: impl AsyncHandler<Signature>) {
        self.host.define(name, handler.erase());
    }

    /// As [`Interp::run`], for a script that may call async commands.
    ///
    /// The script gives way to other tasks only while such a command is pending. The time budget
    /// runs on then, and both it and cancellation end the wait. Dropping the future stops the script
    /// as cancellation does, and leaves the interpreter usable.
    pub async fn run_async(&mut self, script: impl Borrow<Script>) -> Result<Value> {
        let script = script.borrow().clone();
        AsyncRun::new(&self.host, move |host, frame| host.vm.step(host.start(frame, &script)))?
            .await
    }

    /// As [`Interp::call`], in the way of [`Interp::run_async`].
    pub async fn call_async(
        &mut self,
        name: impl ToValue,
        arguments: impl Arguments,
    ) -> Result<Value> {
        self.call_prefix_async(&[name.to_value()], arguments).await
    }

    pub(super) async fn call_prefix_async(
        &mut self,
        prefix: &[Value],
        arguments: impl Arguments,
    ) -> Result<Value> {
        let mut words = prefix.to_vec();
        arguments.append_to(&mut words);
        drop(arguments);
        AsyncRun::new(&self.host, move |host, frame| host.invoke(frame, None, &words))?.await
    }
}
