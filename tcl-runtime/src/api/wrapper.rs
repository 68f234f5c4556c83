//! The errors that Rust commands return, which may be of any type that can be displayed.
//!
//! An [`Error`] must stay whole, or `break` could not pass through a command. It is found by its
//! type. It must also stay whole inside `anyhow::Error`, a `Box` or a type of the host's own, and
//! `Display` offers no way into those. But such a wrapper owns the error, and gives it up when it is
//! dropped.

use std::any::Any;
use std::cell::Cell;
use std::fmt::Display;
use std::rc::Rc;
use std::sync::Arc;

use crate::Error;

/// A wrapper that is being dropped.
struct Unwrapping {
    message: String,
    contents: Option<Error>,
}

// This is set only within `open`.
thread_local!(static UNWRAPPING: Cell<Option<Unwrapping>> = const { Cell::new(None) });

/// What a command's error means to Tcl.
#[cold]
pub(super) fn open(error: impl Display + 'static) -> Error {
    let any: &dyn Any = &error;
    let ours = (any.downcast_ref::<Error>())
        .or_else(|| any.downcast_ref::<Rc<Error>>().map(Rc::as_ref))
        .or_else(|| any.downcast_ref::<Arc<Error>>().map(Arc::as_ref));
    if let Some(ours) = ours {
        return ours.clone();
    }
    let message = format!("{error:#}");
    let outer = replace(Some(Unwrapping { message: message.clone(), contents: None }));
    drop(error);
    match replace(outer).and_then(|opened| opened.contents) {
        Some(ours) => ours.worded_as(&message),
        None => Error::new(message),
    }
}

fn replace(new: Option<Unwrapping>) -> Option<Unwrapping> {
    UNWRAPPING.try_with(|unwrapping| unwrapping.replace(new)).ok().flatten()
}

impl Drop for Error {
    fn drop(&mut self) {
        let Some(mut unwrapping) = replace(None) else { return };
        // A wrapper that does not show the error has put its own in place of it.
        if unwrapping.contents.is_none() && unwrapping.message.contains(&self.to_string()) {
            unwrapping.contents = Some(self.clone());
        }
        replace(Some(unwrapping));
    }
}
