//! The errors that Rust commands return, which may be of any type that can be displayed.
//!
//! An [`Error`] must stay whole, or `break` could not pass through a command. That holds inside
//! `anyhow::Error`, an `Arc` or a type of the host's own. Such a wrapper may be borrowed or shared, so
//! it can be neither downcast nor taken apart. All that it offers is to display the error.

use std::cell::Cell;
use std::fmt::Display;

use crate::Error;

enum Search {
    Off,
    Waiting,
    Found(Error),
}

// This is set only within `open`.
thread_local!(static SEARCH: Cell<Search> = const { Cell::new(Search::Off) });

/// What a command's error means to Tcl.
#[cold]
pub(super) fn open(error: &dyn Display) -> Error {
    let outer = replace(Search::Waiting);
    let message = format!("{error:#}");
    match replace(outer) {
        Search::Found(ours) => ours.worded_as(&message),
        Search::Off | Search::Waiting => Error::new(message),
    }
}

/// Hands an error that is being displayed to [`open`], if that is waiting for one.
pub(super) fn offer(error: &Error) {
    replace(match replace(Search::Off) {
        Search::Waiting => Search::Found(error.clone()),
        other => other,
    });
}

fn replace(new: Search) -> Search {
    SEARCH.try_with(|search| search.replace(new)).unwrap_or(Search::Off)
}
