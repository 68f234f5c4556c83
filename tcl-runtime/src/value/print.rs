//! Making the text of a value that was built in another form.
//!
//! A nested list is written in one pass, without making the text of each level and without
//! recursion. That works because the text of a list never needs backslashes to be an element of
//! another: it is either one bare word or safe in braces.

use std::fmt::{self, Display, Write};
use std::{ptr, slice};

use compact_str::CompactString;
use foldhash::HashMap;
use tcl_syntax::list::{self, Protection};
use tcl_syntax::stack;

use super::table::Entries;
use super::{Form, Repr, Value, math, size};
use crate::limit::{Excess, running, work};

/// A list with more text than this is measured before it is written, to fail early if it must.
const MEASURE_FROM: usize = 1 << 16;
/// The work of finding one element, however short its text is.
const ELEMENT_WORK: usize = 8;
/// The bytes of the longest number that is held inline.
const LONGEST_INLINE: usize = 24;
/// The room that the text of a list is given at the start.
const FIRST_ROOM: usize = 64;
const ELLIPSIS: &str = "...";

/// The text of a value whose first form is `form`.
pub(super) fn form(form: &Form) -> Result<CompactString, Excess> {
    match form {
        Form::Big(big) => {
            // A decimal digit holds between three and four bits.
            let least = (big.bits() / 4) as usize;
            size::admit(least, least)?;
            work::spend(math::conversion_work(big.bits()))?;
            let text = big.to_string();
            size::admit(text.len(), 0).map(|()| text.into())
        }
        Form::Bytes(bytes) => {
            let length = bytes.len() + bytes.iter().filter(|byte| !byte.is_ascii()).count();
            if length > size::size_limit().min(MEASURE_FROM) {
                size::admit(length, length)?;
            }
            Ok(latin1(bytes, length))
        }
        Form::Lazy(lazy) => Ok(running::excusing(|| abridged(lazy, size::message_limit())).into()),
        Form::Held(held) => Ok(held.to_string().into()),
        _ => Children::of(form).map_or(Ok(CompactString::default()), measured_list),
    }
}

/// The text that has a character for each of `bytes`, and so takes `length` bytes.
fn latin1(bytes: &[u8], length: usize) -> CompactString {
    match str::from_utf8(bytes) {
        Ok(ascii) if length == bytes.len() => ascii.into(),
        _ => {
            let mut text = String::with_capacity(length);
            text.extend(bytes.iter().copied().map(char::from));
            text.into()
        }
    }
}

/// What `text` displays as, cut to `limit` bytes and marked if it is longer.
pub(super) fn abridged(text: &dyn Display, limit: usize) -> String {
    let mut out = Bounded::new(limit);
    match stack::guard(|| write!(out, "{text}")) {
        Ok(()) => out.finish(),
        Err(_) => out.cut_short(),
    }
}

/// The start of a text that could not be made, in at most `limit` bytes.
#[cold]
pub(super) fn excerpt(value: &Value, limit: usize) -> String {
    let mut out = Bounded::new(limit);
    let _ = match value.first_form() {
        _ if work::spend(work::STEP).is_err() => Ok(()),
        Some(Form::Bytes(bytes)) => bytes.iter().try_for_each(|&byte| out.write_char(byte.into())),
        form => form.and_then(Children::of).map_or(Ok(()), |list| write_list(&mut out, list)),
    };
    out.cut_short()
}

/// A string that refuses to grow past a limit.
struct Bounded {
    /// UTF-8, which is checked once at the end.
    text: Vec<u8>,
    limit: usize,
    /// Why writing stopped, if not for the limit.
    refusal: Option<Excess>,
}

impl Bounded {
    fn new(limit: usize) -> Bounded {
        Bounded { text: Vec::new(), limit, refusal: None }
    }

    fn check(&self) -> fmt::Result {
        if self.text.len() > self.limit { Err(fmt::Error) } else { Ok(()) }
    }

    fn heed<T>(&mut self, outcome: Result<T, impl Into<Excess>>) -> Result<T, fmt::Error> {
        outcome.map_err(|excess| {
            self.refusal = Some(excess.into());
            fmt::Error
        })
    }

    fn finish(self) -> String {
        String::from_utf8(self.text).unwrap_or_default()
    }

    fn cut_short(self) -> String {
        let kept = self.limit.saturating_sub(ELLIPSIS.len());
        let mut text = self.finish();
        text.truncate(text.floor_char_boundary(kept));
        text + ELLIPSIS
    }
}

impl Write for Bounded {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.text.len() + text.len() > self.limit {
            let fitting = text.floor_char_boundary(self.limit.saturating_sub(self.text.len()));
            self.text.extend_from_slice(&text.as_bytes()[..fitting]);
            return Err(fmt::Error);
        }
        self.text.extend_from_slice(text.as_bytes());
        Ok(())
    }
}

/// The elements of a list or dictionary.
#[derive(Clone)]
enum Children<'a> {
    List(slice::Iter<'a, Value>),
    /// The entries to come, and the value of the key that was given last.
    Dict(Entries<'a, Value>, Option<&'a Value>),
}

impl<'a> Children<'a> {
    fn of(form: &'a Form) -> Option<Children<'a>> {
        match form {
            Form::List(elements) => Some(Children::List(elements.iter())),
            Form::Dict(dict) => Some(Children::Dict(dict.iter(), None)),
            _ => None,
        }
    }

    /// The elements of `value`, if it has no text but what they make.
    fn unprinted(value: &'a Value) -> Option<Children<'a>> {
        if value.existing_text().is_some() { None } else { Children::of(value.first_form()?) }
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = &'a Value;

    fn next(&mut self) -> Option<&'a Value> {
        match self {
            Children::List(elements) => elements.next(),
            Children::Dict(entries, pending) => pending.take().or_else(|| {
                let (key, value) = entries.next()?;
                *pending = Some(value);
                Some(key)
            }),
        }
    }
}

fn measured_list(children: Children<'_>) -> Result<CompactString, Excess> {
    let limit = size::size_limit();
    let first_try = if running::is_bound_to_fail() { work::STEP } else { MEASURE_FROM };
    let text = Vec::with_capacity(FIRST_ROOM);
    let mut out = Bounded { text, ..Bounded::new(limit.min(first_try)) };
    if write_list(&mut out, children.clone()).is_ok() {
        // A short text is never refused, so that a script that is stopping can still be reported.
        match out.text.len() {
            length @ ..work::STEP => work::charge(length),
            length => work::spend(length)?,
        }
        return Ok(out.finish().into());
    }
    work::spend(out.text.len())?;
    size::admit(out.limit + 1, 0)?;
    out.refusal.map_or(Ok(()), Err)?;
    let least = bound(children.clone(), 0, |leaf| leaf.least_text_length().unwrap_or(usize::MAX));
    size::admit(least, least)?;
    work::spend(least)?;
    let mut out = Bounded { text: Vec::with_capacity(least), ..Bounded::new(least) };
    // Numbers and quoting make the text longer than its bound.
    out.limit = limit.min(running::with_budget(|budget| budget.memory.room()).unwrap_or(limit));
    match write_list(&mut out, children) {
        Ok(()) => Ok(out.finish().into()),
        Err(_) => {
            let refusal = out.refusal.or(size::admit(out.limit + 1, out.limit + 1).err());
            Err(refusal.unwrap_or(Excess::Size(limit)))
        }
    }
}

fn write_list(out: &mut Bounded, mut children: Children<'_>) -> fmt::Result {
    // For each list around the current one: what is left of it, and the braces to close first.
    let mut outer = Vec::new();
    let mut first = true;
    loop {
        let Some(element) = children.next() else {
            let Some((rest, braces)) = outer.pop() else { return Ok(()) };
            repeat(out, "}", braces)?;
            (children, first) = (rest, false);
            continue;
        };
        if !first {
            out.write_str(" ")?;
        }
        let (core, wrappers) = unwrap_singletons(element);
        if wrappers > 1 {
            out.heed(work::spend(wrappers.saturating_mul(ELEMENT_WORK)))?;
        }
        if let Some(inner) = Children::unprinted(core) {
            repeat(out, "{", wrappers + 1)?;
            outer.push((std::mem::replace(&mut children, inner), wrappers + 1));
            first = true;
            continue;
        }
        if let Repr::Int(_) | Repr::Double(_) | Repr::Short(_) = core.0 {
            // These need no quoting.
            core.write_to(&mut out.text);
            out.check()?;
        } else {
            let text = out.heed(core.whole_text())?;
            let bare = wrappers == 0 || Protection::of(&text, true) == Protection::None;
            let braces = if bare { 0 } else { wrappers };
            repeat(out, "{", braces)?;
            list::write_element(out, &text, first || wrappers > 0)?;
            repeat(out, "}", braces)?;
        }
        first = false;
    }
}

fn repeat(out: &mut Bounded, text: &str, count: usize) -> fmt::Result {
    (0..count).try_for_each(|_| out.write_str(text))
}

/// What lies inside any number of one-element lists, and their number. They all need braces, or
/// none does.
fn unwrap_singletons(mut value: &Value) -> (&Value, usize) {
    let mut wrappers = 0;
    while let Some(Children::List(elements)) = Children::unprinted(value)
        && let [only] = elements.as_slice()
    {
        (value, wrappers) = (only, wrappers + 1);
    }
    (value, wrappers)
}

/// An upper bound on the bytes that making a value's text would take. It is zero if there is one.
pub(super) fn most_length(value: &Value) -> usize {
    let leaf = |leaf: &Value| match (leaf.existing_text(), leaf.first_form()) {
        // Each character may need a backslash.
        (Some(text), _) => 2 * text.len() + 2,
        (None, Some(Form::Bytes(bytes))) => 2 * bytes.len() + 2,
        (None, Some(Form::Big(big))) => (big.bits() / 3) as usize + 2,
        (None, Some(_)) => leaf.least_text_length().map_or(usize::MAX, |length| 2 * length + 2),
        (None, None) => LONGEST_INLINE,
    };
    match Children::unprinted(value) {
        Some(children) => bound(children, 2, leaf),
        // Binary data is measured in bytes, whatever its text would take.
        None if value.existing_text().is_some() || value.pure_bytes().is_some() => 0,
        None => leaf(value),
    }
}

/// The length of a list's text, if each nested list adds `braces` and `leaf` measures anything else.
/// It visits each shared part only once.
fn bound(mut children: Children<'_>, braces: usize, leaf: impl Fn(&Value) -> usize) -> usize {
    let mut known = HashMap::default();
    let mut outer = Vec::new();
    // Each element is counted with a separator, which is one too many for each list.
    let mut total = 0usize;
    loop {
        let length = match children.next() {
            Some(element) => {
                let address = element.object().map(ptr::from_ref);
                match (Children::unprinted(element), &element.0) {
                    (Some(_), _) if known.contains_key(&address) => known[&address],
                    (Some(inner), Repr::Object(object)) => {
                        let shared = address.filter(|_| std::rc::Rc::strong_count(object) > 1);
                        outer.push((std::mem::replace(&mut children, inner), total, shared));
                        total = 0;
                        continue;
                    }
                    _ => leaf(element),
                }
            }
            None => {
                let length = total.saturating_sub(1).saturating_add(braces);
                let Some((rest, before, shared)) = outer.pop() else { return length };
                if shared.is_some() {
                    known.insert(shared, length);
                }
                (children, total) = (rest, before);
                length
            }
        };
        total = total.saturating_add(length).saturating_add(1);
    }
}
