//! A value as a string.

use std::fmt;
use std::ops::Deref;

use arrayvec::ArrayString;
use compact_str::CompactString;
use tcl_syntax::number;

use super::{Form, Object, Repr, Value, print};
use crate::limit::budget::DEFAULT_SIZE_LIMIT;
use crate::limit::{Excess, running, work};
use crate::value::{Exception, Outcome, size};

/// `tcl_precision`: how many digits a double is printed with. Zero means as many as identify it.
#[inline]
pub(crate) fn precision() -> u8 {
    running::summary().precision
}

/// Sets [`precision`] for the running interpreter, its parents and its children.
pub(crate) fn set_precision(digits: u8) {
    running::with_budget(|budget| budget.precision.set(digits));
    running::refresh();
}

/// Every ASCII character, so that the text of one can be borrowed.
const ASCII: &str = {
    const BYTES: [u8; 128] = {
        let mut bytes = [0; 128];
        let mut byte = 0;
        while byte < 128 {
            bytes[byte as usize] = byte;
            byte += 1;
        }
        bytes
    };
    match str::from_utf8(&BYTES) {
        Ok(text) => text,
        Err(_) => unreachable!(),
    }
};

/// The string of a value.
#[derive(Clone, Copy)]
pub(crate) enum Text<'a> {
    Borrowed(&'a str),
    Spelt(Spelling),
}

/// A number, a character or an excerpt. The longest double takes 24 bytes.
type Spelling = ArrayString<28>;

impl Deref for Text<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            Text::Borrowed(text) => text,
            Text::Spelt(text) => text,
        }
    }
}

impl AsRef<str> for Text<'_> {
    #[inline]
    fn as_ref(&self) -> &str {
        self
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self)
    }
}

/// `a == b`, which for short text needs no call.
#[inline(always)]
pub(crate) fn is_same_text(a: &(impl AsRef<[u8]> + ?Sized), b: &str) -> bool {
    fn ends<const N: usize>(text: &[u8]) -> (Option<&[u8; N]>, Option<&[u8; N]>) {
        (text.first_chunk(), text.last_chunk())
    }
    let (a, b) = (a.as_ref(), b.as_bytes());
    a.len() == b.len()
        && match a.len() {
            1 => a[0] == b[0],
            2..4 => ends::<2>(a) == ends(b),
            4..8 => ends::<4>(a) == ends(b),
            8..=16 => ends::<8>(a) == ends(b),
            _ => a == b,
        }
}

/// The text of an ASCII character.
#[inline(always)]
fn ascii(code: u64) -> Option<&'static str> {
    ASCII.get(code as usize..=code as usize)
}

#[inline]
fn double_text(bits: u64) -> Spelling {
    let mut text = Spelling::new();
    // There is room for any double.
    let _ = number::write_rounded_double(f64::from_bits(bits), precision(), &mut text);
    text
}

/// The character in a [`Repr::Char`].
#[inline]
pub(super) fn character(code: u64) -> char {
    char::from_u32(code as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}

impl Object {
    #[inline]
    pub(super) fn try_text(&self) -> Result<&str, Excess> {
        match self.text.get() {
            Some(text) => Ok(text),
            None => self.make_text(),
        }
    }

    #[inline(never)]
    fn make_text(&self) -> Result<&str, Excess> {
        let text = self.form.get().map_or(Ok(CompactString::default()), print::form)?;
        let text = self.text.get_or_init(|| text);
        self.weigh();
        Ok(text)
    }

    /// The text. If it cannot be made, the operation in progress will fail.
    #[inline]
    pub(super) fn text(&self) -> Option<&str> {
        match self.text.get() {
            Some(text) => Some(text),
            None => self.new_text(),
        }
    }

    #[inline(never)]
    fn new_text(&self) -> Option<&str> {
        self.make_text().map_err(running::fail).ok()
    }
}

/// Why [`Object::text`] has just given nothing.
#[cold]
fn unreadable() -> Exception {
    size::check_pending().err().unwrap_or_else(size::too_large)
}

impl Value {
    /// The value's string, for a message or to look up a keyword.
    ///
    /// A list that shares its parts can stand for more text than the size limit allows. Then this is
    /// only its start and `...`, and the command fails when it ends. So whatever names, stores or
    /// decides something must use [`Value::try_text`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn text(&self) -> Text<'_> {
        match self.lent_text() {
            Some(text) => Text::Borrowed(text),
            None => Text::Spelt(self.spelling()),
        }
    }

    /// The value's string, or the error that it would be too long.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_text(&self) -> Outcome<Text<'_>> {
        match self.paced_text() {
            Some(text) => Ok(Text::Borrowed(text)),
            None if self.object().is_some() => Err(unreadable()),
            None => Ok(Text::Spelt(self.spelling())),
        }
    }

    /// As [`Value::try_text`], without wording the error.
    #[inline]
    pub(super) fn whole_text(&self) -> Result<Text<'_>, Excess> {
        self.object().map_or_else(|| Ok(self.text()), |it| it.try_text().map(Text::Borrowed))
    }

    /// Fails if the string cannot be made. After that, nothing that reads it can go wrong.
    #[inline]
    pub(crate) fn check_text(&self) -> Outcome<()> {
        if self.object().is_some() && self.paced_text().is_none() {
            return Err(unreadable());
        }
        Ok(())
    }

    /// The value as the host may have it, where neither the size limit nor the precision applies.
    #[inline(always)]
    pub(crate) fn leaving(self) -> Outcome {
        // The defaults hold outside a run too.
        let is_usual = precision() == 0 && size::size_limit() >= DEFAULT_SIZE_LIMIT;
        if is_usual { Ok(self) } else { self.leaving_with_care() }
    }

    #[cold]
    fn leaving_with_care(self) -> Outcome {
        if precision() != 0 {
            if let Repr::Double(bits) = self.0 {
                let rounded = Value::from_text((*self.text()).into());
                rounded.object().map(|object| object.add(Form::Double(f64::from_bits(bits))));
                return Ok(rounded);
            }
            self.check_text()?;
        }
        if print::most_length(&self) > size::size_limit() {
            self.check_text()?;
        }
        Ok(self)
    }

    /// A lower bound on the bytes of the string, found without printing a number.
    #[inline]
    pub(crate) fn least_text_length(&self) -> Outcome<usize> {
        match &self.0 {
            Repr::Empty => Ok(0),
            Repr::Object(object) => Ok(object.try_text()?.len()),
            Repr::Short(short) => Ok(short.len()),
            _ => Ok(1),
        }
    }

    /// The string, if the value has an object that holds it already.
    #[inline]
    pub(crate) fn existing_text(&self) -> Option<&str> {
        self.object()?.text.get().map(CompactString::as_str)
    }

    /// The bytes of the string, if they are at hand.
    #[inline(always)]
    fn existing_utf8(&self) -> Option<&[u8]> {
        match &self.0 {
            Repr::Short(short) => Some(short.as_bytes()),
            _ => self.existing_text().map(str::as_bytes),
        }
    }

    /// Whether the string starts as an option does.
    #[inline]
    pub(crate) fn starts_with_dash(&self) -> bool {
        self.with_utf8(|bytes| bytes.starts_with(b"-"))
    }

    /// The string, unless it has to be spelt out or is too long to be made.
    #[inline(never)]
    fn lent_text(&self) -> Option<&str> {
        self.lend()
    }

    /// As [`Value::lent_text`], and nothing either if the script must stop. Thousands of words may
    /// share one long text, so reading it tells the deadline.
    #[inline(never)]
    fn paced_text(&self) -> Option<&str> {
        let text = self.lend()?;
        if text.len() > work::STEP {
            work::pace(text.len() / 8).map_err(|halt| running::fail(halt.into())).ok()?;
        }
        Some(text)
    }

    #[inline(always)]
    fn lend(&self) -> Option<&str> {
        match self.object() {
            Some(object) => object.text(),
            None => self.text_at_hand(),
        }
    }

    /// The string, if nothing has to be printed for it.
    #[inline(always)]
    pub(super) fn text_at_hand(&self) -> Option<&str> {
        match &self.0 {
            Repr::Object(object) => object.text.get().map(CompactString::as_str),
            Repr::Short(short) => Some(short.as_str()),
            Repr::Empty => Some(""),
            Repr::Char(code) => ascii(*code),
            Repr::Int(digit @ 0..10) => ascii(u64::from(b'0') + digit.unsigned_abs()),
            Repr::Int(_) | Repr::Double(_) => None,
        }
    }

    /// The string of a value that cannot lend it.
    #[inline(never)]
    fn spelling(&self) -> Spelling {
        let mut text = Spelling::new();
        match self.0 {
            Repr::Char(code) => text.push(character(code)),
            Repr::Int(int) => text.push_str(itoa::Buffer::new().format(int)),
            Repr::Double(bits) => text = double_text(bits),
            _ => text.push_str(&print::excerpt(self, text.capacity())),
        }
        text
    }

    /// Whether the string is empty. A list need not be printed to tell.
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        match &self.0 {
            Repr::Empty => true,
            Repr::Object(object) => match (object.text.get(), object.form.get()) {
                (Some(text), _) => text.is_empty(),
                (_, Some(Form::List(elements))) => elements.is_empty(),
                (_, Some(Form::Dict(dict))) => dict.is_empty(),
                (_, Some(Form::Bytes(bytes))) => bytes.is_empty(),
                (_, Some(Form::Big(_) | Form::Held(_))) => false,
                _ => object.text() == Some(""),
            },
            _ => false,
        }
    }

    /// Adds the bytes of the string to `out`.
    #[inline]
    pub(crate) fn write_to(&self, out: &mut Vec<u8>) {
        match self.0 {
            Repr::Short(short) => short.write_to(out),
            Repr::Char(code @ ..128) => out.push(code as u8),
            Repr::Int(int) => out.extend_from_slice(itoa::Buffer::new().format(int).as_bytes()),
            Repr::Double(bits) => out.extend_from_slice(double_text(bits).as_bytes()),
            _ => out.extend_from_slice(self.text().as_bytes()),
        }
    }

    /// Gives `work` the bytes of the string, which a short text has sooner than a `str`.
    #[inline(always)]
    pub(crate) fn with_utf8<T>(&self, work: impl FnOnce(&[u8]) -> T) -> T {
        let text;
        work(match self.existing_utf8() {
            Some(bytes) => bytes,
            None => {
                text = self.text();
                text.as_bytes()
            }
        })
    }
}
