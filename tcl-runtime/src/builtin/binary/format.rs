//! `binary format`.

use super::field::{self, Count, Digits, Endian, Field, Fields, Kind, Number};
use crate::text::cursor::Cursor;
use crate::value::{Exception, Numeric, Outcome, Value, error, size};

pub(super) fn format(args: &[Value]) -> Outcome {
    let mut values = args[1..].iter();
    let mut value = || values.next().ok_or_else(field::missing_argument);
    let mut out = Output::default();
    for Field { kind, count, .. } in Fields(Cursor(&args[0].try_text()?)) {
        match kind {
            Kind::Bytes(padding) => out.put_bytes(&value()?.try_bytes()?, count, padding)?,
            Kind::Digits(digits) => out.put_digits(value()?, count, digits)?,
            Kind::Number(number) => out.put_numbers(value()?, count, number)?,
            Kind::Forward if matches!(count, Count::All) => {
                return Err(Exception::error("cannot use \"*\" in format string with \"x\""));
            }
            Kind::Forward => out.next(count.or_all(0))?.fill(0),
            Kind::Back => out.at = out.at.saturating_sub(count.or_all(out.at)),
            Kind::Seek => {
                out.at = count.position(out.bytes.len())?;
                out.next(0)?;
            }
            Kind::Bad(letter) => return Err(field::bad_specifier(letter)),
        }
    }
    out.bad_value.map_or_else(|| Ok(Value::from_bytes(out.bytes)), Err)
}

/// The data so far, and the place to write at, which need not be its end.
#[derive(Default)]
struct Output {
    bytes: Vec<u8>,
    at: usize,
    /// The first value that could not be converted. Any fault of the format is reported instead.
    bad_value: Option<Exception>,
}

impl Output {
    /// Moves over `length` bytes, and gives them to be filled.
    fn next(&mut self, length: usize) -> Outcome<&mut [u8]> {
        let start = self.at;
        self.at = start.saturating_add(length);
        if start < self.bytes.len() {
            // Writing over the same bytes is work that the size limit does not bound.
            size::spend(length)?;
        }
        if self.at > self.bytes.len() {
            size::check_size(self.at)?;
            self.bytes.resize(self.at, 0);
        }
        Ok(&mut self.bytes[start..self.at])
    }

    fn put_bytes(&mut self, bytes: &[u8], count: Count, padding: u8) -> Outcome<()> {
        let field = self.next(count.or_all(bytes.len()))?;
        let (filled, rest) = field.split_at_mut(bytes.len().min(field.len()));
        filled.copy_from_slice(&bytes[..filled.len()]);
        rest.fill(padding);
        Ok(())
    }

    fn put_digits(&mut self, value: &Value, count: Count, digits: Digits) -> Outcome<()> {
        let text = value.try_text()?;
        let count = count.or_all(value.char_count());
        let field = self.next(count.div_ceil(digits.per_byte()))?;
        field.fill(0);
        for (index, c) in text.chars().take(count).enumerate() {
            let Some(digit) = c.to_digit(1 << digits.bits) else {
                let kind = if digits.bits == 1 { "binary" } else { "hexadecimal" };
                let refusal = || error!("expected {kind} string but got \"{value}\" instead");
                self.bad_value.get_or_insert_with(refusal);
                break;
            };
            let (byte, shift) = digits.place(index);
            field[byte] |= (digit as u8) << shift;
        }
        Ok(())
    }

    fn put_numbers(&mut self, value: &Value, count: Count, number: Number) -> Outcome<()> {
        let all =
            if let Count::Absent = count { std::slice::from_ref(value) } else { value.list()? };
        let values = all
            .get(..count.or_all(all.len()))
            .ok_or_else(|| Exception::error("number of elements in list does not match count"))?;
        let fields = self.next(values.len() * number.bytes)?;
        let outcome = match number.bytes {
            1 => fill::<1>(fields, values, number),
            2 => fill::<2>(fields, values, number),
            4 => fill::<4>(fields, values, number),
            _ => fill::<8>(fields, values, number),
        };
        self.bad_value = self.bad_value.take().or(outcome.err());
        Ok(())
    }
}

/// Writes each value in the `N` bytes that a `number` takes.
fn fill<const N: usize>(fields: &mut [u8], values: &[Value], number: Number) -> Outcome<()> {
    for (field, value) in fields.as_chunks_mut::<N>().0.iter_mut().zip(values) {
        let bits = match value.small_int() {
            Some(int) if !number.is_float => int.cast_unsigned(),
            _ => bits(value, number)?,
        };
        field.copy_from_slice(&bits.to_le_bytes()[..N]);
        if number.order == Endian::Big {
            field.reverse();
        }
    }
    Ok(())
}

fn bits(value: &Value, number: Number) -> Outcome<u64> {
    if !number.is_float {
        return value.int().map(i64::cast_unsigned).map_err(|refusal| match value.number() {
            Some(Numeric::Double(_)) => refusal.with_code(["TCL", "VALUE", "NUMBER"]),
            _ => refusal,
        });
    }
    let double = value.number().map_or_else(|| value.double(), |n| Ok(Numeric::to_double(n)))?;
    Ok(match number.bytes {
        4 => (double.clamp(f32::MIN.into(), f32::MAX.into()) as f32).to_bits().into(),
        _ => double.to_bits(),
    })
}
