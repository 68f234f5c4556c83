//! A list as a dictionary.

use tcl_syntax::list::ListError;

use super::{SHORT_TEXT, parse};
use crate::limit::work;
use crate::value::{Dict, Exception, Form, Object, Outcome, Value};

const NO_ENTRIES: &Dict = &Dict::new();

impl Value {
    /// The value, as a key that is about to be looked up. Many keys may share one long text.
    #[inline]
    pub(crate) fn as_key(&self) -> Outcome<&Value> {
        if let Some(object) = self.object() {
            let length = object.try_text()?.len();
            if length > SHORT_TEXT {
                work::spend(length / 8)?;
            }
        }
        Ok(self)
    }

    /// As [`Value::as_key`], where no such error can be returned. The operation fails when it ends.
    #[inline]
    pub(crate) fn can_be_key(&self) -> bool {
        self.object().is_none_or(|object| {
            let is_paid = |text: &str| text.len() <= SHORT_TEXT || work::can_afford(text.len() / 8);
            object.text().is_some_and(is_paid)
        })
    }

    /// The entries.
    #[inline]
    pub(crate) fn dict(&self) -> Outcome<&Dict> {
        match self.first_form().and_then(Form::dict) {
            Some(dict) => Ok(dict),
            None => self.make_dict(),
        }
    }

    /// The entries, if the value has no text and no form but them.
    pub(crate) fn pure_dict(&self) -> Option<&Dict> {
        self.first_form()?.dict().filter(|_| self.existing_text().is_none())
    }

    #[inline(never)]
    fn make_dict(&self) -> Outcome<&Dict> {
        let Some(object) = self.object() else {
            if self.is_empty() {
                return Ok(NO_ENTRIES);
            }
            let elements = parse(&self.text(), ListError::in_dict)?;
            return if elements.is_empty() { Ok(NO_ENTRIES) } else { Err(missing_value()) };
        };
        if let Some(dict) = object.find(Form::dict) {
            return Ok(dict);
        }
        let dict = if let Some(elements) = object.find(Form::elements) {
            Dict::from_pairs(elements)?
        } else {
            let elements = parse(object.try_text()?, ListError::in_dict)?;
            let dict = Dict::from_pairs(&elements)?;
            if dict.len() * 2 != elements.len() {
                // A key is repeated, so the list could not be recovered from the entries.
                object.add(Form::Elements(elements.into()));
            }
            dict
        };
        Ok(object.add(Form::Dict(Box::new(dict))).dict().unwrap_or(NO_ENTRIES))
    }

    /// The entries, to change. The value is then the canonical list of them.
    #[inline]
    pub(crate) fn dict_mut(&mut self) -> Outcome<&mut Dict> {
        if !matches!(self.sole_form(), Some(Form::Dict(_))) {
            self.become_dict()?;
        }
        match self.unshared().and_then(|object| object.form.get_mut()) {
            Some(Form::Dict(dict)) => Ok(dict),
            _ => unreachable!("the value has just become an unshared dictionary"),
        }
    }

    #[inline(never)]
    fn become_dict(&mut self) -> Outcome<()> {
        if matches!(self.counted_form(), Some(Form::Dict(_))) {
            return Ok(());
        }
        self.dict()?;
        let mut forms = self.unshared().into_iter().flat_map(Object::take_forms);
        let owned = forms.find(|form| form.dict().is_some());
        drop(forms);
        let form = match owned {
            Some(form) => form,
            None => {
                // The original is not counted if it is older than the limit.
                let mut copy = Box::new(self.dict()?.clone());
                copy.recount();
                Form::Dict(copy)
            }
        };
        self.replace_with(form);
        Ok(())
    }
}

impl Dict {
    /// The dictionary of alternating keys and values. A later value for a key replaces an earlier.
    pub(crate) fn from_pairs(elements: &[Value]) -> Outcome<Dict> {
        let (pairs, []) = elements.as_chunks() else { return Err(missing_value()) };
        let mut dict = Dict::with_capacity(pairs.len());
        for [key, value] in pairs {
            dict.insert(key.as_key()?.clone(), value.clone());
        }
        Ok(dict)
    }

    /// The keys and values, alternating.
    pub(crate) fn to_list(&self) -> Vec<Value> {
        let mut elements = Vec::with_capacity(self.len() * 2);
        self.iter().for_each(|(key, value)| elements.extend([key.clone(), value.clone()]));
        elements
    }
}

fn missing_value() -> Exception {
    Exception::error("missing value to go with key").with_code(["TCL", "VALUE", "DICTIONARY"])
}
