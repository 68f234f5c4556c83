//! Compiling each pattern once.
//!
//! A value keeps what it was compiled to. That does not help a pattern that is put together anew
//! for each use, or is inline, so the thread also keeps the latest few.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Options, Regex};
use crate::value::{Outcome, Value, is_same_text};

const MOST_RECENT: usize = 32;
/// A longer pattern is kept only by its value, so that the thread holds little memory.
const LONGEST_RECENT: usize = 2048;

thread_local! {
    /// The latest first.
    static RECENT: RefCell<Vec<(Box<str>, Rc<Regex>)>> = const { RefCell::new(Vec::new()) };
}

impl Regex {
    /// The compiled form of `pattern`.
    #[inline]
    pub(crate) fn of(pattern: &Value, options: Options) -> Outcome<Rc<Regex>> {
        match pattern.recall(|regex: &Regex| regex.options == options) {
            Some(regex) => Ok(regex),
            None => Ok(pattern.remember(recent(&pattern.try_text()?, options)?)),
        }
    }
}

#[inline(never)]
fn recent(pattern: &str, options: Options) -> Outcome<Rc<Regex>> {
    let compile = || Regex::compile(pattern, options).map(Rc::new);
    if pattern.len() > LONGEST_RECENT {
        return compile();
    }
    let is_wanted = |(text, regex): &(Box<str>, Rc<Regex>)| {
        is_same_text(&**text, pattern) && regex.options == options
    };
    let recalled = RECENT.try_with(|recent| {
        let mut recent = recent.borrow_mut();
        match recent.iter().position(is_wanted) {
            Some(0) => {}
            // Moving up one place at a time is quick, and keeps a busy pattern far from the end.
            Some(index) => {
                recent.swap(index, index - 1);
                return Ok(Rc::clone(&recent[index - 1].1));
            }
            None => {
                recent.insert(0, (pattern.into(), compile()?));
                recent.truncate(MOST_RECENT);
            }
        }
        Ok(Rc::clone(&recent[0].1))
    });
    // The list is gone if a script runs while its thread is ending.
    recalled.unwrap_or_else(|_| compile())
}

/// Frees the patterns that only the thread keeps.
pub(crate) fn forget_recent() {
    drop(RECENT.try_with(RefCell::take));
}
