//! Finding an element by its string, as `in` and `lsearch -exact` do.

use std::cell::LazyCell;

use tcl_syntax::number::{self, Number};

use super::SHORT_TEXT;
use crate::limit::work;
use crate::value::{Key, Outcome, Repr, Value, is_same_text, precision};

impl Value {
    /// The place of the first of `items` that is equal to this value.
    pub(crate) fn position_in(&self, items: &[Value]) -> Outcome<Option<usize>> {
        #[inline(always)]
        fn search(items: &[Value], key: Key, text: &str) -> Outcome<Option<usize>> {
            let double = LazyCell::new(|| double_spelt(text));
            for (at, item) in items.iter().enumerate() {
                let is_found = match item.0 {
                    Repr::Object(ref object) => is_same_text(object.try_text()?, text),
                    Repr::Double(bits) if precision() == 0 && !f64::from_bits(bits).is_nan() => {
                        *double == Some(bits)
                    }
                    Repr::Double(_) => *item == *text,
                    _ => key.is(item),
                };
                if is_found {
                    return Ok(Some(at));
                }
            }
            Ok(None)
        }
        let text = &*self.try_text()?;
        if text.len() > SHORT_TEXT {
            for (at, item) in items.iter().enumerate() {
                work::spend(text.len())?;
                if *item.try_text()? == *text {
                    return Ok(Some(at));
                }
            }
            return Ok(None);
        }
        work::pace(size_of_val(items))?;
        // The commonest kinds of key get loops of their own.
        match Key::new(text) {
            key @ Key::Short(_) => search(items, key, text),
            key @ Key::Int(_) => search(items, key, text),
            key => search(items, key, text),
        }
    }
}

/// The bits of the double that prints as exactly `text`, if one does.
fn double_spelt(text: &str) -> Option<u64> {
    let Number::Double(double) = number::parse(text)? else { return None };
    (Value::from(double) == *text).then(|| double.to_bits())
}
