//! Tcl values as whatever serde asks for.

use std::any::type_name;

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeSeed, Deserializer, Expected, IntoDeserializer, MapAccess, Visitor};
use tcl_syntax::{parse, stack};

use super::WrittenSome;
use super::untyped::{Notes, Position, ReadError, Reading};
use crate::api::from_value::{list, wrong_length};
use crate::value::Numeric;
use crate::value::exception::abridge;
use crate::{Error, Value};

type Result<T> = crate::Result<T, ReadError>;

#[derive(Clone, Copy)]
pub(super) struct Reader<'v> {
    value: &'v Value,
    /// How much deeper it may go. A word is a list of itself, so a recursive type need never end.
    headroom: usize,
    notes: &'v Notes,
    position: Position,
}

impl<'v> Reader<'v> {
    pub(super) fn new(value: &'v Value, notes: &'v Notes) -> Reader<'v> {
        Reader { value, headroom: parse::nesting_limit(), notes, position: Position::default() }
    }

    /// Runs `read` with a reader that is one level deeper.
    fn descend<T>(self, read: impl FnOnce(Self) -> Result<T>) -> Result<T> {
        let Some(headroom) = self.headroom.checked_sub(1) else {
            let message =
                format!("nested too deeply: the limit is {} levels", parse::nesting_limit());
            return Err(Error::new(message).with_code(["TCL", "LIMIT", "NESTING"]).into());
        };
        stack::guard(|| read(Reader { headroom, ..self }))
    }

    /// The readers of one entry of a dict, whose first value is `tag`.
    fn entry(self, index: usize, (key, value): (&'v Value, &'v Value), tag: &str) -> (Self, Self) {
        let (of_key, of_value) = self.position.entry(index, key, tag);
        (
            Reader { value: key, position: of_key, ..self },
            Reader { value, position: of_value, ..self },
        )
    }

    fn number<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.value.number() {
            Some(Numeric::Int(int)) => visitor.visit_i64(int),
            Some(Numeric::Big(_)) => visitor.visit_u64(self.value.get()?),
            _ => visitor.visit_f64(self.value.get()?),
        }
    }
}

impl IntoDeserializer<'_, ReadError> for Reader<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// The entries of a dict, each of which names its key if it does not convert.
struct Entries<'v, I> {
    entries: I,
    current: Option<(Reader<'v>, Reader<'v>)>,
}

impl<'de, 'v, I: Iterator<Item = (Reader<'v>, Reader<'v>)>> MapAccess<'de> for Entries<'v, I> {
    type Error = ReadError;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        self.current = self.entries.next();
        self.current.map(|(key, _)| seed.deserialize(key)).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        let (key, value) = self.current.ok_or_else(|| Error::new("value asked for before key"))?;
        seed.deserialize(value).map_err(|mut fault| {
            let key = key.value.text();
            fault.error = fault.error.concerning(format_args!("key \"{}\"", abridge(&key, 50)));
            fault
        })
    }
}

/// Whether a visitor is serde's own, which copies whatever it is given.
fn is_copying(visitor: &dyn Expected) -> bool {
    visitor.to_string() == "any value"
}

macro_rules! scalars {
    ($($method:ident $visit:ident,)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            visitor.$visit(self.value.get()?)
        }
    )*};
}

impl<'de> Deserializer<'de> for Reader<'_> {
    type Error = ReadError;

    scalars! {
        deserialize_identifier visit_string,
        deserialize_str visit_string, deserialize_string visit_string,
        deserialize_bytes visit_byte_buf, deserialize_byte_buf visit_byte_buf,
        deserialize_bool visit_bool, deserialize_char visit_char,
        deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32,
        deserialize_i64 visit_i64, deserialize_i128 visit_i128,
        deserialize_u8 visit_u8, deserialize_u16 visit_u16, deserialize_u32 visit_u32,
        deserialize_u64 visit_u64, deserialize_u128 visit_u128,
        deserialize_f32 visit_f32, deserialize_f64 visit_f64,
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let Reader { value, notes, .. } = self;
        // Any other visitor stands for one type, which wants the same wherever it is.
        let position = is_copying(&visitor).then_some(self.position);
        let may_be_none = value.is_empty() && value.peek_cached::<WrittenSome>().is_none();
        if may_be_none && position.is_some_and(|it| notes.is_absent(it)) {
            return visitor.visit_unit();
        }
        let class = notes.class(position.unwrap_or_default(), type_name::<V>(), value);
        match notes.reading(class) {
            Reading::Number => self.number(visitor),
            Reading::Boolean => self.deserialize_bool(visitor),
            Reading::Nothing => visitor.visit_unit(),
            Reading::List => self.deserialize_seq(visitor),
            Reading::Dict => self.deserialize_map(visitor),
            Reading::Word if let [word] = list(value)? => visitor.visit_string(word.get()?),
            Reading::Word | Reading::Text => visitor.visit_string(notes.offer(class, value)?),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let value = match self.value.peek_cached() {
            Some(WrittenSome(contents)) => contents,
            None if self.value.is_empty() => return visitor.visit_none(),
            None => self.value,
        };
        self.descend(|inner| visitor.visit_some(Reader { value, ..inner }))
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.value.is_empty() {
            visitor.visit_unit()
        } else {
            Err(wrong_length(0, self.value).into())
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        self.descend(|inner| visitor.visit_newtype_struct(inner))
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let items = list(self.value)?.iter().enumerate();
        self.descend(|inner| {
            let item =
                |(index, value)| Reader { value, position: self.position.element(index), ..inner };
            SeqDeserializer::new(items.map(item)).deserialize_any(visitor)
        })
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        if list(self.value)?.len() != length {
            return Err(wrong_length(length, self.value).into());
        }
        self.deserialize_seq(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let dict = self.value.dict().map_err(Error::from_exception)?;
        let first = dict.iter().next().map(|(_, value)| value);
        let tag = first.filter(|it| it.is_short() || it.existing_text().is_some()).map(Value::text);
        let tag = abridge(tag.as_deref().unwrap_or_default(), 50);
        self.descend(|inner| {
            let entries = dict.iter().enumerate().map(|(at, entry)| inner.entry(at, entry, &tag));
            visitor.visit_map(Entries { entries, current: None })
        })
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_map(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        variants: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        let nothing = Value::EMPTY;
        // A name that is one plain word is also a list of itself, and needs no comparing.
        let is_name = variants
            .iter()
            .any(|name| !name.chars().all(char::is_alphanumeric) && self.value == name);
        let entry = match if is_name { &[] } else { list(self.value)? } {
            [name, contents] => (name, contents),
            [name] => (name, &nothing),
            _ => (self.value, &nothing),
        };
        self.descend(|inner| {
            let entry = MapDeserializer::new(std::iter::once(inner.entry(0, entry, "")));
            visitor.visit_enum(MapAccessDeserializer::new(entry))
        })
    }
}
