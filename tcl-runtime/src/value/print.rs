//! Making the text of a value that was built in another form.
//!
//! A nested list is written in one pass, without making the text of each level and without
//! recursion. That works because the text of a list never needs backslashes to be an element of
//! another: it is either one bare word or safe in braces.

use std::fmt::{self, Write};
use std::{ptr, slice};

use compact_str::CompactString;
use foldhash::HashMap;
use tcl_syntax::list::{self, Protection};
use tcl_syntax::stack;

use super::table::Entries;
use super::{Form, Repr, Value};
use crate::value::{Outcome, size};

/// A list with more text than this is measured before it is written, to fail early if it must.
const MEASURE_FROM: usize = 1 << 16;

/// The text of a value whose first form is `form`.
pub(super) fn form(form: &Form) -> Outcome<CompactString> {
    let mut out = Bounded { text: Vec::new(), limit: size::size_limit() };
    let written = match form {
        Form::Big(big) => write!(out, "{big}"),
        Form::Bytes(bytes) => bytes.iter().try_for_each(|&byte| out.write_char(byte.into())),
        Form::Lazy(lazy) => stack::guard(|| write!(out, "{lazy}")),
        _ => Children::of(form).map_or(Ok(()), |children| write_measured(&mut out, children)),
    };
    written.map_err(|_| size::too_large())?;
    Ok(String::from_utf8(out.text).unwrap_or_default().into())
}

/// A string that refuses to grow past a limit.
struct Bounded {
    /// UTF-8, which is checked once at the end.
    text: Vec<u8>,
    limit: usize,
}

impl Bounded {
    fn check(&self) -> fmt::Result {
        if self.text.len() > self.limit { Err(fmt::Error) } else { Ok(()) }
    }
}

impl Write for Bounded {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.text.len() + text.len() > self.limit {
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

fn write_measured(out: &mut Bounded, children: Children<'_>) -> fmt::Result {
    let limit = out.limit;
    out.limit = limit.min(MEASURE_FROM);
    if write_list(out, children.clone()).is_ok() {
        return Ok(());
    }
    let length = least_length(children.clone());
    if length > limit {
        return Err(fmt::Error);
    }
    *out = Bounded { text: Vec::with_capacity(length), limit };
    write_list(out, children)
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
        if let Some(inner) = Children::unprinted(core) {
            repeat(out, "{", wrappers + 1)?;
            outer.push((std::mem::replace(&mut children, inner), wrappers + 1));
            first = true;
            continue;
        }
        if let Repr::Int(_) | Repr::Short(_) = core.0 {
            // These need no quoting.
            core.write_to(&mut out.text);
            out.check()?;
        } else {
            let text = core.try_text().map_err(|_| fmt::Error)?;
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

/// A lower bound on the length of a list's text, which visits each shared part only once.
fn least_length(mut children: Children<'_>) -> usize {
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
                    _ => element.least_text_length().unwrap_or(usize::MAX),
                }
            }
            None => {
                let length = total.saturating_sub(1);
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
