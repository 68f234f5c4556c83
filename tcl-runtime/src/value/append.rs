//! Adding to a value's string, in place if nothing else holds it.

use std::mem;

use compact_str::CompactString;

use super::{Form, Object, Outcome, Packed, Repr, Short, Value, join, size};
use crate::limit::running;

impl Value {
    /// Adds the string of `suffix` to this value's.
    pub(crate) fn append(&mut self, suffix: &Value) -> Outcome<()> {
        if let Some(text) = self.sole_text().filter(|text| text.is_heap_allocated())
            && let Some(suffix) = Packed::of(suffix)
            && text.len() + Short::CAPACITY <= running::summary().uncounted_size
        {
            // A `String` takes a few characters sooner than they can be checked and copied.
            let mut buffer = mem::take(text).into_string();
            suffix.chars().for_each(|letter| buffer.push(letter));
            mem::forget(mem::replace(text, CompactString::from_string_buffer(buffer)));
            return Ok(());
        }
        self.append_any(suffix)
    }

    /// The text, if the value is nothing else and nothing else holds it.
    #[inline(always)]
    fn sole_text(&mut self) -> Option<&mut CompactString> {
        self.unshared().filter(|object| object.form.get().is_none())?.text.get_mut()
    }

    #[inline(never)]
    fn append_any(&mut self, suffix: &Value) -> Outcome<()> {
        if let Some(suffix) = suffix.text_at_hand().filter(|_| self.sole_text().is_some()) {
            return self.append_str(suffix);
        }
        if self.pure_bytes().is_some() && self.append_bytes(suffix)? {
            return Ok(());
        }
        match self.0 {
            Repr::Empty => *self = suffix.clone(),
            Repr::Char(_) | Repr::Short(_) if let Some(short) = join::short([&*self, suffix]) => {
                size::check_size(short.len())?;
                *self = short.into();
            }
            _ => self.append_str(&suffix.try_text()?)?,
        }
        Ok(())
    }

    /// Adds `suffix` to this value's string.
    #[inline]
    pub(crate) fn append_str(&mut self, suffix: &str) -> Outcome<()> {
        if let Some(text) = self.sole_text()
            && text.len() + suffix.len() <= running::summary().uncounted_size
        {
            text.push_str(suffix);
            return Ok(());
        }
        self.append_to_other(suffix)
    }

    #[inline(never)]
    fn append_to_other(&mut self, suffix: &str) -> Outcome<()> {
        if suffix.is_empty() {
            return Ok(());
        }
        let length = self.try_text()?.len() + suffix.len();
        if let Some(object) = self.unshared() {
            size::check_growth(length, suffix.len())?;
            // What is known of the characters is kept, or reading between appends would be quadratic.
            let forms = object.take_forms();
            object.text.get_mut().into_iter().for_each(|text| text.push_str(suffix));
            for form in forms.filter_map(|form| form.extended(length - suffix.len(), suffix)) {
                object.add(form);
            }
            object.recount();
            return Ok(());
        }
        size::check_size(length)?;
        let mut text = CompactString::with_capacity(length);
        text.push_str(&self.text());
        text.push_str(suffix);
        *self = Value::from_text(text);
        Ok(())
    }

    /// Keeps binary data as bytes if `suffix` fits in bytes too, and says whether it did.
    fn append_bytes(&mut self, suffix: &Value) -> Outcome<bool> {
        let Some(suffix) = suffix.exact_bytes()? else { return Ok(false) };
        let length = self.char_count() + suffix.len();
        size::check_growth(length, if self.unshared().is_some() { suffix.len() } else { length })?;
        let forms = self.unshared().into_iter().flat_map(Object::take_forms);
        let owned = forms.take(1).find_map(|form| match form {
            Form::Bytes(bytes) => Some(bytes),
            _ => None,
        });
        let mut bytes = owned.unwrap_or_else(|| Box::new(self.bytes().into_owned()));
        bytes.extend_from_slice(&suffix);
        self.replace_with(Form::Bytes(bytes));
        Ok(true)
    }

    /// Makes this a value of `form` alone, in the same allocation if it can.
    pub(super) fn replace_with(&mut self, form: Form) {
        match self.unshared() {
            Some(object) => {
                *object = Object::with_form(form);
                object.recount();
            }
            None => *self = Value::from_form(form),
        }
    }
}
