//! Searches, which step through an array's keys. Adding or removing an element ends them all.

use std::iter::Peekable;
use std::vec;

use super::with_existing;
use crate::engine::Frame;
use crate::engine::variable::{Array, LazyTable, Member};
use crate::limit::memory::Charge;
use crate::value::{Exception, Outcome, Value, error};

struct Search {
    number: i64,
    keys: Peekable<vec::IntoIter<Value>>,
    _memory: Charge,
}

/// An array's searches, oldest first.
type Searches = Vec<Search>;

pub(super) fn start(frame: &Frame, args: &[Value]) -> Outcome {
    with_existing(frame, &args[0], |array| {
        let keys: Vec<_> =
            array.elements.members().hash_order().map(|(key, _)| key.clone()).collect();
        let old = array.searches.take().and_then(|any| any.downcast::<Searches>().ok());
        let mut searches = old.unwrap_or_default();
        let number = searches.last().map_or(1, |newest| newest.number + 1);
        let _memory = Charge::new(size_of::<Search>() + size_of_val(&keys[..]));
        searches.push(Search { number, keys: keys.into_iter().peekable(), _memory });
        array.searches = Some(searches);
        Ok(format!("s-{number}-{}", args[0]).into())
    })
}

pub(super) fn any_more(frame: &Frame, args: &[Value]) -> Outcome {
    with_search(frame, args, |searches, at, elements| {
        searches[at].upcoming(elements).peek().is_some().into()
    })
}

pub(super) fn next_element(frame: &Frame, args: &[Value]) -> Outcome {
    with_search(frame, args, |searches, at, elements| {
        searches[at].upcoming(elements).next().unwrap_or_default()
    })
}

pub(super) fn done(frame: &Frame, args: &[Value]) -> Outcome {
    with_search(frame, args, |searches, at, _| {
        searches.remove(at);
        Value::EMPTY
    })
}

impl Search {
    /// The keys to come, from the first that has a value.
    fn upcoming(&mut self, elements: &LazyTable) -> &mut Peekable<vec::IntoIter<Value>> {
        let is_set = |key: &Value| elements.members().get(key).is_some_and(Member::is_set);
        while self.keys.next_if(|key| !is_set(key)).is_some() {}
        &mut self.keys
    }
}

/// Gives `work` the searches of the array `args[0]`, and the position of the one named `args[1]`.
fn with_search(
    frame: &Frame,
    args: &[Value],
    work: impl FnOnce(&mut Searches, usize, &LazyTable) -> Value,
) -> Outcome {
    let (name, id) = (&args[0], args[1].try_text()?);
    let refuse = |error: Exception| error.with_code(["TCL", "LOOKUP", "ARRAYSEARCH", &id]);
    with_existing(frame, name, |Array { elements, searches }| {
        let (number, owner) =
            parse_id(&id).ok_or_else(|| refuse(error!("illegal search identifier \"{id}\"")))?;
        if *name != *owner {
            return Err(refuse(error!("search identifier \"{id}\" isn't for variable \"{name}\"")));
        }
        let searches = searches.as_mut().and_then(|any| any.downcast_mut::<Searches>());
        let found = searches.and_then(|searches| {
            let at = searches.iter().position(|search| search.number == number)?;
            Some(work(searches, at, elements))
        });
        found.ok_or_else(|| refuse(error!("couldn't find search \"{id}\"")))
    })
}

/// The number and the array's name in `s-1-name`.
fn parse_id(id: &str) -> Option<(i64, &str)> {
    let rest = id.strip_prefix("s-")?.trim_ascii_start();
    let dash = 1 + rest.get(1..)?.find('-')?;
    Some((rest[..dash].parse().ok()?, &rest[dash + 1..]))
}
