//! `binary scan`, which stops at the first field that the data is too short for.

use num_bigint::BigInt;

use super::field::{self, Count, Digits, Endian, Field, Fields, Kind, Number};
use crate::engine::Frame;
use crate::text::cursor::Cursor;
use crate::value::{Outcome, Value, size};

pub(super) fn scan(frame: &Frame, args: &[Value]) -> Outcome {
    let (data, names) = (args[0].try_bytes()?, &args[2..]);
    let (mut at, mut assigned) = (0usize, 0);
    for Field { kind, unsigned, count } in Fields(Cursor(&args[1].try_text()?)) {
        let rest = &data[at..];
        let found = match kind {
            Kind::Bytes(padding) => read_bytes(rest, count, padding),
            Kind::Digits(digits) => read_digits(rest, count, digits)?,
            Kind::Number(number) => read_numbers(rest, count, number, unsigned)?,
            Kind::Forward | Kind::Back | Kind::Seek => {
                let before = at;
                at = data.len().min(match kind {
                    Kind::Forward => at.saturating_add(count.or_all(rest.len())),
                    Kind::Back => at.saturating_sub(count.or_all(at)),
                    _ => count.position(data.len())?,
                });
                // What is gone back over may be read again.
                size::spend(before.saturating_sub(at))?;
                continue;
            }
            Kind::Bad(letter) => return Err(field::bad_specifier(letter)),
        };
        let name = names.get(assigned).ok_or_else(field::missing_argument)?;
        let Some((value, length)) = found else { break };
        frame.set(name, value)?;
        at += length;
        assigned += 1;
    }
    Ok(assigned.into())
}

/// A field's value and the bytes that it took, if there were enough.
type Found = Option<(Value, usize)>;

fn read_bytes(data: &[u8], count: Count, padding: u8) -> Found {
    let field = data.get(..count.or_all(data.len()))?;
    let is_padding = |byte: &&u8| padding == b' ' && matches!(byte, b' ' | 0);
    let kept = &field[..field.len() - field.iter().rev().take_while(is_padding).count()];
    Some((Value::from_bytes(kept.to_vec()), field.len()))
}

fn read_digits(data: &[u8], count: Count, digits: Digits) -> Outcome<Found> {
    let count = count.or_all(data.len().saturating_mul(digits.per_byte()));
    let Some(field) = data.get(..count.div_ceil(digits.per_byte())) else { return Ok(None) };
    size::check_size(count)?;
    let mut text = digits.spell(field);
    text.truncate(count);
    Ok(Some((Value::from_utf8(text), field.len())))
}

fn read_numbers(data: &[u8], count: Count, number: Number, unsigned: bool) -> Outcome<Found> {
    let length = count.or_all(data.len() / number.bytes).saturating_mul(number.bytes);
    let Some(field) = data.get(..length) else { return Ok(None) };
    let read = |bytes| read_number(bytes, number, unsigned);
    if let Count::Absent = count {
        return Ok(Some((read(field), length)));
    }
    size::check_elements(length / number.bytes)?;
    Ok(Some((field.chunks_exact(number.bytes).map(read).collect(), length)))
}

#[inline]
fn read_number(bytes: &[u8], number: Number, unsigned: bool) -> Value {
    let shift_in = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
    let bits = match number.order {
        Endian::Big => bytes.iter().fold(0, shift_in),
        Endian::Little => bytes.iter().rfold(0, shift_in),
    };
    let unused = 64 - 8 * number.bytes;
    match number {
        Number { is_float: true, bytes: 4, .. } => f64::from(f32::from_bits(bits as u32)).into(),
        Number { is_float: true, .. } => f64::from_bits(bits).into(),
        _ if unsigned => {
            i64::try_from(bits).map_or_else(|_| BigInt::from(bits).into(), Value::from)
        }
        _ => ((bits << unused).cast_signed() >> unused).into(),
    }
}
