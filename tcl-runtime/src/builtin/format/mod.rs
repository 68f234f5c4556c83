//! `format`.
//!
//! The format is parsed once, and its value keeps the result. A faulty specifier is kept too,
//! because it is only reported if everything before it succeeds.

mod number;
mod template;

use std::rc::Rc;

use compact_str::CompactString;

use crate::engine::command::Builtin;
use crate::value::{Exception, Outcome, Value, error, size};
use template::{Amount, Flags, Piece, Specifier, Template};

pub(super) const COMMANDS: &[Builtin] = &[Builtin::pure("format", format)];

/// The most room that is set aside before the size limit has been asked.
const MOST_FORESEEN: usize = 256;

/// How one value is laid out, once any `*` has been filled in.
#[derive(Clone, Copy)]
struct Field {
    flags: Flags,
    width: usize,
    precision: Option<usize>,
}

fn format(args: &[Value]) -> Outcome {
    let [format, values @ ..] = args else { return Err(Exception::wrong_args("format")) };
    if let [code] = values
        && format.existing_text() == Some("%c")
    {
        return character(code).map(Value::from);
    }
    let parsed;
    let template = match format.peek_cached() {
        Some(template) => template,
        None => {
            parsed = format.remember(Rc::new(Template::parse(&format.try_text()?)));
            &*parsed
        }
    };
    let texts = values.iter().filter_map(Value::existing_text).map(str::len);
    let expected = texts.fold(template.text_length, usize::saturating_add);
    let mut out = CompactString::with_capacity(expected.min(MOST_FORESEEN));
    let mut values = Values { all: values, next: 0, numbered: None };
    for piece in &template.pieces {
        match piece {
            Piece::Text(text) => out.push_str(text),
            Piece::String => {
                values.seek(None)?;
                out.push_str(&values.take()?.try_text()?);
            }
            Piece::Specifier(specifier) => convert(specifier, &mut values, &mut out)?,
        }
        size::check_size(out.len())?;
    }
    Ok(out.into())
}

/// The values to convert, which are taken either in order or by `%n$`.
struct Values<'a> {
    all: &'a [Value],
    next: usize,
    numbered: Option<bool>,
}

impl<'a> Values<'a> {
    /// Moves to where a specifier starts taking values.
    #[inline]
    fn seek(&mut self, position: Option<usize>) -> Outcome<()> {
        if *self.numbered.get_or_insert(position.is_some()) != position.is_some() {
            return Err(mixed_specifiers());
        }
        self.next = position.map_or(self.next, |position| position.wrapping_sub(1));
        self.current().map(drop)
    }

    fn current(&self) -> Outcome<&'a Value> {
        self.all.get(self.next).ok_or_else(|| match self.numbered {
            Some(true) => index_out_of_range(),
            _ => fault("not enough arguments for all format specifiers", "FIELDVARMISMATCH"),
        })
    }

    fn take(&mut self) -> Outcome<&'a Value> {
        self.current().inspect(|_| self.next += 1)
    }

    fn amount(&mut self, amount: Amount) -> Outcome<i64> {
        match amount {
            Amount::Written(count) => Ok(count.into()),
            Amount::Argument => {
                let count = self.take()?;
                self.current()?;
                Ok(count.int32()?.into())
            }
        }
    }
}

fn convert(specifier: &Specifier, values: &mut Values, out: &mut CompactString) -> Outcome<()> {
    values.seek(specifier.position)?;
    let width = values.amount(specifier.width)?;
    let precision = values.amount(specifier.precision)?.max(0);
    if width.abs().max(precision) >= i32::MAX.into() && specifier.conversion != 's'
        || width.abs() > i32::MAX.into()
    {
        return Err(fault("max size for a Tcl value exceeded", "OVERFLOW"));
    }
    let field = Field {
        flags: Flags { left: specifier.flags.left || width < 0, ..specifier.flags },
        width: width.unsigned_abs() as usize,
        precision: specifier.has_precision.then_some(precision as usize),
    };
    size::check_size(out.len().saturating_add(field.width))?;
    let value = values.take()?;
    match specifier.conversion {
        's' => {
            let text = value.try_text()?;
            let end = field.precision.map_or(text.len(), |count| value.byte_offset(count));
            field.write(&text[..end], out);
        }
        'c' => field.write(character(value)?.encode_utf8(&mut [0; 4]), out),
        letter @ ('d' | 'i' | 'u' | 'o' | 'x' | 'X' | 'b') => {
            number::write_integer(value, letter, specifier.size, field, out)?;
        }
        letter @ ('e' | 'E' | 'f' | 'g' | 'G') => {
            number::write_double(value.double()?, letter, field, out)?;
        }
        '\0' => {
            return Err(fault("format string ended in middle of field specifier", "INCOMPLETE"));
        }
        other => return Err(fault(&format!("bad field specifier \"{other}\""), "BADTYPE")),
    }
    Ok(())
}

#[inline]
fn character(code: &Value) -> Outcome<char> {
    Ok(char::from_u32(code.int32()?.cast_unsigned()).unwrap_or(char::REPLACEMENT_CHARACTER))
}

impl Field {
    /// Writes `text`, padded to the width.
    fn write(self, text: &str, out: &mut CompactString) {
        let missing =
            if self.width == 0 { 0 } else { self.width.saturating_sub(text.chars().count()) };
        let filler = if self.flags.zeros { ZEROS } else { SPACES };
        pad(filler, if self.flags.left { 0 } else { missing }, out);
        out.push_str(text);
        pad(filler, if self.flags.left { missing } else { 0 }, out);
    }
}

const SPACES: &str = "                                ";
const ZEROS: &str = "00000000000000000000000000000000";

/// Writes `count` of the character that `filler` is made of.
#[inline]
fn pad(filler: &str, mut count: usize, out: &mut CompactString) {
    while count > 0 {
        let part = &filler[..count.min(filler.len())];
        out.push_str(part);
        count -= part.len();
    }
}

/// An error in the format of `format` or `scan`.
#[cold]
pub(super) fn fault(message: &str, code: &str) -> Exception {
    error!("{message}").with_code(["TCL", "FORMAT", code])
}

pub(super) fn mixed_specifiers() -> Exception {
    fault("cannot mix \"%\" and \"%n$\" conversion specifiers", "MIXEDSPECTYPES")
}

pub(super) fn index_out_of_range() -> Exception {
    fault("\"%n$\" argument index out of range", "INDEXRANGE")
}
