//! Values that keep something of the host's alive.

use std::any::Any;
use std::fmt::Display;
use std::rc::Rc;

use tcl_syntax::stack;

use super::{Form, Repr, Value};

/// Something of the host's that a value keeps alive. It displays as the value's text, which is one
/// word that needs no quoting.
pub(crate) trait Held: Any + Display {}

impl Value {
    /// The value that stands for `held`.
    pub(crate) fn holding(held: Rc<dyn Held>) -> Value {
        Value::from_form(Form::Held(held))
    }

    /// What the value stands for, if it was made by [`Value::holding`].
    #[inline]
    pub(crate) fn held(&self) -> Option<&Rc<dyn Held>> {
        if let Form::Held(held) = self.first_form()? { Some(held) } else { None }
    }

    /// Shows `found` each held thing in this value. It goes only into lists and dictionaries that
    /// nothing else shares, so it never takes longer than building them did.
    pub(crate) fn find_held(&self, found: &mut dyn FnMut(&Rc<dyn Held>)) {
        let Repr::Object(object) = &self.0 else { return };
        let visit = |value: &Value| stack::guard(|| value.find_held(found));
        match object.form.get() {
            Some(Form::Held(held)) => found(held),
            _ if Rc::strong_count(object) > 1 => {}
            Some(Form::List(elements)) => elements.iter().for_each(visit),
            Some(Form::Dict(dict)) => dict.iter().flat_map(<[&Value; 2]>::from).for_each(visit),
            _ => {}
        }
    }
}
