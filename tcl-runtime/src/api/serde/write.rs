//! Serde's data model as Tcl values. A dict is written as the list of its keys and values.

use serde::Serialize;
use serde::ser::{self, Serializer};
use tcl_syntax::stack;

use super::WrittenSome;
use crate::{Error, Result, ToValue, Value};

pub(super) struct Writer;

/// A list that is being written, as the contents of `variant` if there is one.
pub(super) struct Items {
    variant: Option<&'static str>,
    items: Vec<Value>,
}

impl Items {
    fn of(variant: Option<&'static str>) -> Result<Items> {
        Ok(Items { variant, items: Vec::new() })
    }

    fn push<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
        self.items.push(stack::guard(|| item.serialize(Writer))?);
        Ok(())
    }

    fn finish(self) -> Result<Value> {
        let contents = Value::from(self.items);
        Ok(match self.variant {
            Some(variant) => (variant, contents).into(),
            None => contents,
        })
    }
}

macro_rules! scalars {
    ($($method:ident $type:ty,)*) => {$(
        fn $method(self, value: $type) -> Result<Value> {
            Ok(value.to_value())
        }
    )*};
}

impl Serializer for Writer {
    type Ok = Value;
    type Error = Error;
    type SerializeSeq = Items;
    type SerializeTuple = Items;
    type SerializeTupleStruct = Items;
    type SerializeTupleVariant = Items;
    type SerializeMap = Items;
    type SerializeStruct = Items;
    type SerializeStructVariant = Items;

    scalars! {
        serialize_bool bool, serialize_char char, serialize_str &str, serialize_bytes &[u8],
        serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64,
        serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64,
        serialize_i128 i128, serialize_u128 u128, serialize_f32 f32, serialize_f64 f64,
    }

    fn serialize_none(self) -> Result<Value> {
        Ok(Value::EMPTY)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Value> {
        let contents = value.serialize(self)?;
        Ok(if contents.is_empty() { WrittenSome::mark(contents) } else { contents })
    }

    fn serialize_unit(self) -> Result<Value> {
        Ok(Value::EMPTY)
    }

    fn serialize_unit_struct(self, _: &str) -> Result<Value> {
        Ok(Value::EMPTY)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<Value> {
        Ok((variant,).into())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Result<Value> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        variant: &str,
        value: &T,
    ) -> Result<Value> {
        Ok((variant, stack::guard(|| value.serialize(self))?).into())
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Items> {
        Items::of(None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Items> {
        Items::of(None)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Items> {
        Items::of(None)
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Items> {
        Items::of(Some(name))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Items> {
        Items::of(None)
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Items> {
        Items::of(None)
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Items> {
        Items::of(Some(name))
    }
}

/// Implements serde's traits for compound values, whose methods all add words to the list.
macro_rules! compounds {
    ($($trait:ident { $($method:ident($($key:ident)?))* })*) => {$(
        impl ser::$trait for Items {
            type Ok = Value;
            type Error = Error;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $($key: &str,)? item: &T) -> Result<()> {
                $(self.push($key)?;)?
                self.push(item)
            })*

            fn end(self) -> Result<Value> {
                self.finish()
            }
        }
    )*};
}

compounds! {
    SerializeSeq { serialize_element() }
    SerializeTuple { serialize_element() }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeMap { serialize_key() serialize_value() }
    SerializeStruct { serialize_field(key) }
    SerializeStructVariant { serialize_field(key) }
}
