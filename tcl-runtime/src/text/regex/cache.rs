//! Compiling each pattern once.
//!
//! A value keeps what it was compiled to. That does not help a pattern that is put together anew
//! for each use, or is a number, so the thread also keeps the latest few.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Options, Regex};
use crate::value::{Outcome, Value};

const MOST_RECENT: usize = 32;
/// A longer pattern is kept only by its value, so that the thread holds little memory.
const LONGEST_RECENT: usize = 2048;

/// What a pattern means under some options.
type Variant = (Options, Rc<Regex>);

thread_local! {
    /// The latest first.
    static RECENT: RefCell<Vec<(Box<str>, Variant)>> = const { RefCell::new(Vec::new()) };
}

/// What one value has been compiled to.
#[derive(Default)]
struct Variants(RefCell<Vec<Variant>>);

impl Regex {
    /// The compiled form of `pattern`.
    pub(crate) fn of(pattern: &Value, options: Options) -> Outcome<Rc<Regex>> {
        match pattern.peek_cached::<Variants>().and_then(|variants| variants.under(options)) {
            Some(regex) => Ok(regex),
            None => Regex::kept_by(pattern, options),
        }
    }

    fn kept_by(pattern: &Value, options: Options) -> Outcome<Rc<Regex>> {
        let variants = pattern.cached(Variants::default);
        if let Some(regex) = variants.under(options) {
            return Ok(regex);
        }
        let regex = recall(&pattern.try_text()?, options)?;
        variants.0.borrow_mut().push((options, Rc::clone(&regex)));
        Ok(regex)
    }
}

impl Variants {
    #[inline(always)]
    fn under(&self, options: Options) -> Option<Rc<Regex>> {
        self.0.borrow().iter().find(|known| known.0 == options).map(|(_, regex)| Rc::clone(regex))
    }
}

fn recall(pattern: &str, options: Options) -> Outcome<Rc<Regex>> {
    let compile = || Regex::compile(pattern, options).map(Rc::new);
    if pattern.len() > LONGEST_RECENT {
        return compile();
    }
    let recalled = RECENT.try_with(|recent| {
        let mut recent = recent.borrow_mut();
        match recent.iter().position(|(text, variant)| **text == *pattern && variant.0 == options) {
            Some(index) => recent[..=index].rotate_right(1),
            None => {
                recent.insert(0, (pattern.into(), (options, compile()?)));
                recent.truncate(MOST_RECENT);
            }
        }
        let (_, (_, regex)) = &recent[0];
        Ok(Rc::clone(regex))
    });
    // The list is gone if a script runs while its thread is ending.
    recalled.unwrap_or_else(|_| compile())
}
