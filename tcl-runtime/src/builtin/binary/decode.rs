//! `binary decode`. Without `-strict`, characters that cannot be part of the data are skipped.

use tcl_syntax::list;

use crate::text::option;
use crate::value::{Exception, Outcome, Text, Value, error};

/// Reads `?-strict? data`.
fn arguments(args: &[Value]) -> Outcome<(bool, Text<'_>)> {
    let strict = args.len() > 1 && option::choose_exact(&args[0], "option", &[("-strict", true)])?;
    Ok((strict, args[args.len() - 1].try_text()?))
}

#[cold]
fn invalid(what: &str, c: char, position: usize) -> Exception {
    error!("invalid {what} \"{c}\" at position {position}")
        .with_code(["TCL", "BINARY", "DECODE", "INVALID"])
}

fn is_space(c: char) -> bool {
    u8::try_from(c).is_ok_and(list::is_space)
}

/// Gathers digits of a few bits each into bytes.
#[derive(Default)]
struct Packer {
    bytes: Vec<u8>,
    pending: u32,
    pending_bits: u32,
}

impl Packer {
    #[inline]
    fn push(&mut self, digit: u32, bits: u32) {
        self.pending = self.pending << bits | digit;
        self.pending_bits += bits;
        if self.pending_bits >= 8 {
            self.pending_bits -= 8;
            self.bytes.push((self.pending >> self.pending_bits) as u8);
        }
    }

    /// How many digits of six bits have been read of the current group of four.
    fn sextets_in_group(&self) -> u32 {
        (8 - self.pending_bits) / 2 % 4
    }
}

pub(super) fn hex(args: &[Value]) -> Outcome {
    let (strict, text) = arguments(args)?;
    let mut data = Packer::default();
    for (position, c) in text.chars().enumerate() {
        match c.to_digit(16) {
            Some(digit) => data.push(digit, 4),
            None if !strict && is_space(c) => {}
            None => return Err(invalid("hexadecimal digit", c, position)),
        }
    }
    Ok(Value::from_bytes(data.bytes))
}

pub(super) fn base64(args: &[Value]) -> Outcome {
    let (strict, text) = arguments(args)?;
    let mut data = Packer::default();
    for (at, c) in text.char_indices() {
        let digit = match c {
            'A'..='Z' => u32::from(c) - u32::from('A'),
            'a'..='z' => u32::from(c) - u32::from('a') + 26,
            '0'..='9' => u32::from(c) - u32::from('0') + 52,
            '+' => 62,
            '/' => 63,
            // Only a group that has begun can be padded.
            '=' if !strict && data.sextets_in_group() == 0 => 0,
            '=' if !strict => break,
            '=' if data.sextets_in_group() >= 2 => {
                check_padding(&text, at, data.sextets_in_group())?;
                break;
            }
            _ if strict => return Err(invalid("base64 character", c, at)),
            _ => continue,
        };
        data.push(digit, 6);
    }
    match text.char_indices().next_back() {
        Some((at, c)) if strict && data.sextets_in_group() == 1 => {
            Err(invalid("base64 character", c, at))
        }
        _ => Ok(Value::from_bytes(data.bytes)),
    }
}

/// Checks that the padding that starts at `at`, after `digits` of a group, ends the text.
fn check_padding(text: &str, at: usize, digits: u32) -> Outcome<()> {
    let last = at + 3 - digits as usize;
    match text[last..].chars().next() {
        Some(c) if &text[last..] != "=" => Err(invalid("base64 character", c, last)),
        _ => Ok(()),
    }
}

/// Each line is a digit that counts its bytes, and then those bytes in groups of three.
pub(super) fn uuencode(args: &[Value]) -> Outcome {
    let (strict, text) = arguments(args)?;
    let digit = |c: char| u32::from(c).wrapping_sub(32) & 63;
    let is_digit = |c| (' '..='`').contains(&c);
    let short =
        || Exception::error("short uuencode data").with_code(["TCL", "BINARY", "DECODE", "SHORT"]);
    let mut data = Packer::default();
    // The length that the data has at the end of this line, and the digits still to come.
    let (mut goal, mut owed) = (0, 0);
    // Whether a group has begun, and whether a newline may come.
    let (mut in_group, mut line_is_open) = (false, false);
    for (position, c) in text.chars().enumerate() {
        if is_digit(c) && owed == 0 {
            data = Packer { bytes: data.bytes, ..Packer::default() };
            (goal, owed) = (data.bytes.len() + digit(c) as usize, digit(c).div_ceil(3).max(1) * 4);
            (in_group, line_is_open) = (true, true);
        } else if is_digit(c) {
            data.push(digit(c), 6);
            data.bytes.truncate(goal);
            owed -= 1;
            in_group = owed % 4 > 0;
        } else if !strict && owed == 0 && line_is_open && !is_space(c) {
            return Err(invalid("uuencode character", c, position));
        } else if !strict || owed > 0 && c != '\n' && is_space(c) {
            in_group = true;
            line_is_open &= owed > 0 || c != '\n';
        } else if c != '\n' || !line_is_open {
            return Err(invalid("uuencode character", c, position));
        } else if owed > 0 {
            return Err(short());
        } else {
            line_is_open = false;
        }
    }
    // Tcl completes a group that is cut short with any character that it skipped last, and NULs.
    if owed > 0 && in_group {
        let skipped = text.chars().next_back().filter(|&c| !is_digit(c));
        let filling = skipped.into_iter().chain(['\0'; 4]).take((owed as usize - 1) % 4 + 1);
        filling.for_each(|c| data.push(digit(c), 6));
        data.bytes.truncate(goal);
    }
    if strict && data.bytes.len() < goal { Err(short()) } else { Ok(Value::from_bytes(data.bytes)) }
}
