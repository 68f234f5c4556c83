//! A value as a list, or as a dictionary, which is a list of keys and their values.

mod concat;
mod entries;
mod nested;
mod search;
mod splice;

use std::slice;

pub(crate) use concat::concat;
pub(crate) use nested::{element, set};
pub(crate) use splice::{insert, range, replace};
use tcl_syntax::list::{self, ListError};
use tcl_syntax::parse;
use tcl_syntax::tree::Span;

use super::{Dict, Form, Object, Repr, Value, room_for};
use crate::limit::running;
use crate::value::{Exception, Outcome, error, size};

impl From<ListError> for Exception {
    fn from(fault: ListError) -> Exception {
        Exception::error(fault.message).with_code(fault.code)
    }
}

impl Form {
    #[inline]
    fn elements(&self) -> Option<&[Value]> {
        match self {
            Form::List(elements) => Some(elements),
            Form::Elements(elements) => Some(elements),
            _ => None,
        }
    }

    #[inline]
    fn dict(&self) -> Option<&Dict> {
        if let Form::Dict(dict) = self { Some(dict) } else { None }
    }
}

/// A path of this many levels may copy a text of the largest size at each.
const SHORT_PATH: usize = 16;

/// Comparing a text of up to this many bytes is no more work than finding it was.
pub(crate) const SHORT_TEXT: usize = 256;

/// The room that a list is given when it starts to grow.
const FIRST_ROOM: usize = 4;

impl Value {
    /// The elements.
    #[inline]
    pub(crate) fn list(&self) -> Outcome<&[Value]> {
        match self.known_list() {
            Some(elements) => Ok(elements),
            None => self.make_list(),
        }
    }

    /// The elements, if the value was first read as a list.
    #[inline(always)]
    pub(crate) fn known_list(&self) -> Option<&[Value]> {
        self.first_form()?.elements()
    }

    /// The elements, if the value is nothing else and nothing else holds it.
    #[inline(always)]
    pub(crate) fn sole_list(&mut self) -> Option<&mut Vec<Value>> {
        if let Form::List(elements) = self.sole_form()? { Some(elements) } else { None }
    }

    /// The elements of a list that nothing else holds, if one more can be added as it stands.
    #[inline(always)]
    pub(crate) fn roomy_list(&mut self) -> Option<&mut Vec<Value>> {
        let most = running::summary().uncounted_size / size_of::<Value>();
        self.sole_list().filter(|items| items.len() < most && items.len() != items.capacity())
    }

    /// Adds an element, if that is quick. Otherwise it gives the element back.
    #[inline(always)]
    pub(crate) fn push_in_place(&mut self, item: Value) -> Result<(), Value> {
        let most = running::summary().uncounted_size / size_of::<Value>();
        match self.sole_list() {
            Some(elements) if elements.len() < most => {
                elements.push(item);
                Ok(())
            }
            Some(_) => Err(item),
            None => self.push_first(item, most),
        }
    }

    #[inline(never)]
    fn push_first(&mut self, item: Value, most: usize) -> Result<(), Value> {
        if !matches!(self.0, Repr::Empty) || most == 0 {
            return Err(item);
        }
        let mut elements = room_for(FIRST_ROOM);
        elements.push(item);
        *self = Value::from_form(Form::List(elements));
        Ok(())
    }

    #[inline(never)]
    fn make_list(&self) -> Outcome<&[Value]> {
        let object = match &self.0 {
            Repr::Object(object) => object,
            Repr::Int(_) | Repr::Double(_) | Repr::Short(_) => return Ok(slice::from_ref(self)),
            Repr::Empty => return Ok(&[]),
            // One character is white space, an unmatched brace or quote, or its own only element.
            Repr::Char(_) => return Ok(&slice::from_ref(self)[..list::split(&self.text())?.len()]),
        };
        if let Some(elements) = object.find(Form::elements) {
            return Ok(elements);
        }
        if self.held().is_some() {
            return Ok(slice::from_ref(self));
        }
        let elements = match object.find(Form::dict) {
            Some(dict) => dict.to_list(),
            None => parse(object.try_text()?, |fault| fault)?,
        };
        Ok(object.add(Form::Elements(elements.into())).elements().unwrap_or_default())
    }

    /// The elements, if the value was built from them. Its text is then a command of those words.
    #[inline]
    pub(crate) fn pure_list(&self) -> Option<&[Value]> {
        match self.first_form()? {
            Form::List(elements) => Some(elements),
            _ => None,
        }
    }

    /// The elements, to change but not to add to. The value is then the canonical list of them.
    #[inline]
    pub(crate) fn list_mut(&mut self) -> Outcome<&mut Vec<Value>> {
        self.own_list(0)
    }

    /// The elements, to change. If they must be copied first, it is into room for `capacity`.
    #[inline(always)]
    fn own_list(&mut self, capacity: usize) -> Outcome<&mut Vec<Value>> {
        if !matches!(self.sole_form(), Some(Form::List(_))) {
            self.become_list(capacity)?;
        }
        match self.unshared().and_then(|object| object.form.get_mut()) {
            Some(Form::List(elements)) => Ok(elements),
            _ => unreachable!("the value has just become an unshared list"),
        }
    }

    /// As [`Value::list_mut`], with room for `count` elements in all.
    #[inline]
    pub(crate) fn list_with_room(&mut self, count: usize) -> Outcome<&mut Vec<Value>> {
        let bytes = count.saturating_mul(size_of::<Value>());
        if bytes > running::summary().uncounted_size {
            self.make_room(count, bytes)?;
        }
        self.own_list(count.max(FIRST_ROOM))
    }

    /// Grows a list in small steps, so that the memory limit can be used nearly in full.
    #[cold]
    fn make_room(&mut self, count: usize, bytes: usize) -> Outcome<()> {
        size::check_growth(bytes, if self.unshared().is_some() { 0 } else { bytes })?;
        let elements = self.list_mut()?;
        if count > elements.capacity() {
            let more = (count - elements.len()).max(elements.len() / 4 + 4);
            size::check_room(more * size_of::<Value>())?;
            elements.reserve_exact(more);
            self.object().inspect(|object| object.recount());
        }
        Ok(())
    }

    /// The elements, if they can be changed without being copied first.
    #[inline]
    pub(crate) fn unshared_list(&mut self) -> Option<&mut Vec<Value>> {
        self.unshared()?.find(Form::elements)?;
        self.list_mut().ok()
    }

    #[inline(never)]
    fn become_list(&mut self, capacity: usize) -> Outcome<()> {
        if matches!(self.counted_form(), Some(Form::List(_))) {
            return Ok(());
        }
        if self.held().is_some() {
            *self = Value::from_list(vec![self.clone()]);
            return Ok(());
        }
        self.list()?;
        let mut forms = self.unshared().into_iter().flat_map(Object::take_forms);
        let owned = forms.find_map(|form| match form {
            Form::List(elements) => Some(elements),
            Form::Elements(elements) => Some(elements.into_vec()),
            _ => None,
        });
        drop(forms);
        let elements = match owned {
            Some(elements) => elements,
            None => {
                let shared = self.list()?;
                let mut elements = room_for(capacity.max(shared.len()));
                elements.extend_from_slice(shared);
                elements
            }
        };
        self.replace_with(Form::List(elements));
        Ok(())
    }

    /// The value, as the start of a path that goes `levels` deep into nested lists or dictionaries.
    ///
    /// Each level that is read from text keeps a copy of its part, so text has limits on its
    /// nesting and on the size of those copies. Lists that were built one inside another need none.
    #[inline]
    pub(crate) fn descending(&self, levels: usize) -> Outcome<&Value> {
        if levels > 1 && (levels > SHORT_PATH || levels > parse::nesting_limit()) {
            self.refuse_long_text(levels)?;
        }
        Ok(self)
    }

    #[cold]
    fn refuse_long_text(&self, levels: usize) -> Outcome<()> {
        let limit = parse::nesting_limit();
        let is_read = |form: &Form| form.elements().map(drop).or(form.dict().map(drop));
        let unread = self.object().filter(|object| object.find(is_read).is_none());
        let length = unread.map_or(Ok(""), Object::try_text)?.len();
        if levels.min(length) > limit {
            let error = error!("nested too deeply: the limit is {limit} levels");
            return Err(error.with_code(["TCL", "LIMIT", "NESTING"]));
        }
        size::check_size(length.saturating_mul(levels / SHORT_PATH))
    }
}

fn parse(text: &str, describe: fn(ListError) -> ListError) -> Outcome<Vec<Value>> {
    let mut elements = Vec::new();
    for element in list::elements(text, Span::whole(text)) {
        size::check_elements(elements.len() + 1)?;
        elements.push(element.map_err(describe)?.value.into());
    }
    Ok(elements)
}

/// The index of the last of `elements`, which is what `end` means.
#[inline]
pub(crate) fn last(elements: &[Value]) -> i64 {
    elements.len() as i64 - 1
}

/// The position nearest to `index` that lies before, between or after `elements`.
pub(crate) fn boundary(elements: &[Value], index: i64) -> usize {
    usize::try_from(index).map_or(0, |index| index.min(elements.len()))
}

/// The list of all the elements of `parts`.
pub(crate) fn joined(parts: &[&[Value]]) -> Outcome {
    size::check_elements(parts.iter().map(|part| part.len()).sum())?;
    Ok(Value::from_parts(parts))
}

/// Adds `items` to the end of `list`. With none, it only checks that it is a list.
#[inline]
pub(crate) fn append(list: &mut Value, items: &[Value]) -> Outcome<()> {
    let count = list.list()?.len() + items.len();
    match items {
        [] => {}
        [item] => list.list_with_room(count)?.push(item.clone()),
        _ => list.list_with_room(count)?.extend_from_slice(items),
    }
    Ok(())
}
