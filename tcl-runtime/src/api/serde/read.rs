//! Tcl values as whatever serde asks for.

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, Visitor};
use tcl_syntax::{parse, stack};

use crate::api::from_value::{list, wrong_length};
use crate::value::exception::abridge;
use crate::{Error, Result, Value};

#[derive(Clone, Copy)]
pub(super) struct Reader<'v> {
    value: &'v Value,
    /// How much deeper it may go. A word is a list of itself, so a recursive type need never end.
    headroom: usize,
}

impl<'v> Reader<'v> {
    pub(super) fn new(value: &'v Value) -> Reader<'v> {
        Reader { value, headroom: parse::nesting_limit() }
    }

    /// Runs `read` one level deeper, with the means to read the parts of the value.
    fn descend<T>(self, read: impl FnOnce(&dyn Fn(&'v Value) -> Self) -> Result<T>) -> Result<T> {
        let Some(headroom) = self.headroom.checked_sub(1) else {
            let message =
                format!("nested too deeply: the limit is {} levels", parse::nesting_limit());
            return Err(Error::new(message).with_code(["TCL", "LIMIT", "NESTING"]));
        };
        stack::guard(|| read(&|value| Reader { value, headroom }))
    }
}

impl IntoDeserializer<'_, Error> for Reader<'_> {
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
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        self.current = self.entries.next();
        self.current.map(|(key, _)| seed.deserialize(key)).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        let (key, value) = self.current.ok_or_else(|| Error::new("value asked for before key"))?;
        seed.deserialize(value).map_err(|error| {
            error.concerning(format_args!("key \"{}\"", abridge(&key.value.text(), 50)))
        })
    }
}

macro_rules! scalars {
    ($($method:ident $visit:ident,)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            visitor.$visit(self.value.get()?)
        }
    )*};
}

impl<'de> Deserializer<'de> for Reader<'_> {
    type Error = Error;

    scalars! {
        deserialize_any visit_string, deserialize_identifier visit_string,
        deserialize_str visit_string, deserialize_string visit_string,
        deserialize_bytes visit_byte_buf, deserialize_byte_buf visit_byte_buf,
        deserialize_bool visit_bool, deserialize_char visit_char,
        deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32,
        deserialize_i64 visit_i64, deserialize_i128 visit_i128,
        deserialize_u8 visit_u8, deserialize_u16 visit_u16, deserialize_u32 visit_u32,
        deserialize_u64 visit_u64, deserialize_u128 visit_u128,
        deserialize_f32 visit_f32, deserialize_f64 visit_f64,
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.value.is_empty() {
            return visitor.visit_none();
        }
        self.descend(|part| visitor.visit_some(part(self.value)))
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.value.is_empty() { visitor.visit_unit() } else { Err(wrong_length(0, self.value)) }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        self.descend(|part| visitor.visit_newtype_struct(part(self.value)))
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let items = list(self.value)?.iter();
        self.descend(|part| SeqDeserializer::new(items.map(part)).deserialize_any(visitor))
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        if list(self.value)?.len() != length {
            return Err(wrong_length(length, self.value));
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
        let entries = self.value.dict().map_err(Error::from_exception)?.iter();
        self.descend(|part| {
            let entries = entries.map(|(key, value)| (part(key), part(value)));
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
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        let nothing = Value::EMPTY;
        let (name, contents) = match list(self.value)? {
            [name, contents] => (name, contents),
            [name] => (name, &nothing),
            _ => (self.value, &nothing),
        };
        Reader { value: contents, ..self }.descend(|part| {
            let entry = MapDeserializer::new(std::iter::once((part(name), part(contents))));
            visitor.visit_enum(MapAccessDeserializer::new(entry))
        })
    }
}
