//! What a coroutine asks of the frame that has resumed it, which it cannot see from its own stack.

use std::cell::Cell;
use std::rc::Rc;

use corosensei::CoroutineResult;

use super::command::{Fiber, Switched, suspend};
use crate::engine::Frame;
use crate::engine::frame::{Entry, Role, Tailcall};
use crate::engine::tracking::Activity;
use crate::value::{Outcome, Value};

pub(super) enum Request {
    /// To run this command, while the coroutine stays suspended.
    YieldTo(Tailcall),
    /// To [pause](super::pause) the whole run.
    Pause,
    /// To put its [`activities`] here.
    Activities(Rc<Cell<Option<Outcome<Vec<Activity>>>>>),
}

/// Serves a coroutine's requests, until it yields in earnest or ends. One that is being deleted has
/// no `caller`, and gets no answers.
#[cold]
pub(super) fn serve(
    caller: Option<&Frame>,
    fiber: &mut Fiber,
    mut request: Box<Request>,
) -> Switched {
    loop {
        match (&*request, caller) {
            (Request::YieldTo(_), _) => return CoroutineResult::Yield(Some(request)),
            (Request::Pause, Some(caller)) => drop(super::pause(caller)),
            (Request::Activities(answer), Some(caller)) => {
                answer.set(Some(activities(caller, false)));
            }
            (_, None) => {}
        }
        match fiber.resume(Some(Value::EMPTY)) {
            CoroutineResult::Yield(Some(next)) => request = next,
            result => return result,
        }
    }
}

/// The commands in progress, innermost first, on this stack and on those that have resumed it.
pub(crate) fn activities(frame: &Frame, is_asker: bool) -> Outcome<Vec<Activity>> {
    let mut all = frame.activities(is_asker)?;
    if let Role::Top(Entry { coroutine: Some(yielder), .. }) = frame.global().role()
        && let Some(yielder) = yielder.downcast_ref()
    {
        let answer = Rc::default();
        suspend(yielder, Some(Box::new(Request::Activities(Rc::clone(&answer)))))?;
        all.extend(answer.take().transpose()?.into_iter().flatten());
    }
    Ok(all)
}
