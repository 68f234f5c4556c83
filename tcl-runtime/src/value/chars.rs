//! A value as a sequence of characters or bytes, each of which is found in constant time.

use std::borrow::Cow;

use super::text::character;
use super::{Form, Object, Outcome, Packed, Repr, Value};
use crate::limit::running;

/// Text no longer than this is scanned each time, which is cheaper than remembering its layout.
const SCANNED: usize = 24;

/// Characters in a block. At four bytes each, the offset of the last still fits a byte.
const BLOCK: usize = 64;

/// Where each character of UTF-8 text starts, in little more than a byte per character.
#[derive(Default)]
pub(super) struct Positions {
    blocks: Vec<usize>,
    /// Each character's distance from the start of its block.
    offsets: Vec<u8>,
}

impl Positions {
    /// Takes in `text`, which was added at byte `start`.
    fn extend(&mut self, start: usize, text: &str) {
        for (at, _) in text.char_indices() {
            if self.offsets.len().is_multiple_of(BLOCK) {
                self.blocks.push(start + at);
            }
            self.offsets.push((start + at - self.blocks[self.blocks.len() - 1]) as u8);
        }
    }

    /// The bytes that it takes.
    pub(super) fn weight(&self) -> usize {
        self.blocks.capacity() * size_of::<usize>() + self.offsets.capacity()
    }

    #[inline]
    fn get(&self, index: usize) -> Option<usize> {
        let offset = *self.offsets.get(index)?;
        Some(self.blocks[index / BLOCK] + usize::from(offset))
    }
}

/// How to find a character of some text.
#[derive(Clone, Copy)]
enum Layout<'a> {
    Ascii,
    Indexed(&'a Positions),
    Scanned,
}

/// Where each character starts, found without decoding any.
#[inline(always)]
fn starts(text: &str) -> impl Iterator<Item = usize> {
    text.bytes().enumerate().filter(|(_, byte)| byte & 0xc0 != 0x80).map(|(at, _)| at)
}

impl Layout<'_> {
    /// Where character `index` starts, or the length of `text` if there is none.
    #[inline]
    fn offset(self, text: &str, index: usize) -> usize {
        match self {
            Layout::Ascii => index.min(text.len()),
            Layout::Indexed(positions) => positions.get(index).unwrap_or(text.len()),
            Layout::Scanned => starts(text).nth(index).unwrap_or(text.len()),
        }
    }
}

impl Form {
    /// The form once `suffix` has been added to the text at byte `start`, if it can be kept.
    pub(super) fn extended(mut self, start: usize, suffix: &str) -> Option<Form> {
        match &mut self {
            Form::Ascii if suffix.is_ascii() => {}
            Form::Positions(positions) => positions.extend(start, suffix),
            Form::LowBytes(bytes) => bytes.extend(suffix.chars().map(|c| c as u8)),
            _ => return None,
        }
        Some(self)
    }

    #[inline]
    fn layout(&self) -> Option<Layout<'_>> {
        match self {
            Form::Ascii => Some(Layout::Ascii),
            Form::Positions(positions) => Some(Layout::Indexed(positions)),
            _ => None,
        }
    }
}

impl Object {
    #[inline(never)]
    fn measure(&self, text: &str) -> Layout<'_> {
        let form = if text.is_ascii() {
            Form::Ascii
        } else {
            let mut positions = Box::<Positions>::default();
            positions.offsets.reserve_exact(text.chars().count());
            positions.extend(0, text);
            Form::Positions(positions)
        };
        self.add(form).layout().unwrap_or(Layout::Scanned)
    }
}

impl Value {
    /// The layout of `text`, which is this value's.
    #[inline(always)]
    fn layout(&self, text: &str) -> Layout<'_> {
        match self.object() {
            Some(object) if text.len() > SCANNED && object.text.get().is_some() => {
                object.find(Form::layout).unwrap_or_else(|| object.measure(text))
            }
            _ if text.is_ascii() => Layout::Ascii,
            _ => Layout::Scanned,
        }
    }

    /// The bytes, if the value was made from bytes.
    #[inline]
    pub(crate) fn pure_bytes(&self) -> Option<&[u8]> {
        match self.first_form()? {
            Form::Bytes(bytes) => Some(bytes),
            _ => None,
        }
    }

    /// The value as binary data: the low eight bits of each character.
    pub(crate) fn bytes(&self) -> Cow<'_, [u8]> {
        if let Some(bytes) = self.pure_bytes() {
            return bytes.into();
        }
        if let Repr::Short(short) = &self.0 {
            return short.as_bytes().into();
        }
        let narrow = |text: &str| text.chars().map(|c| c as u8).collect::<Vec<u8>>();
        let Some(object) = self.object() else { return narrow(&self.text()).into() };
        let Some(text) = object.text() else { return narrow(&self.text()).into() };
        if let Layout::Ascii = self.layout(text) {
            return text.as_bytes().into();
        }
        fn low_bytes(form: &Form) -> Option<&[u8]> {
            if let Form::LowBytes(bytes) = form { Some(bytes) } else { None }
        }
        let known = object.find(low_bytes);
        let bytes = known.or_else(|| low_bytes(object.add(Form::LowBytes(narrow(text).into()))));
        bytes.unwrap_or_default().into()
    }

    /// As [`Value::bytes`], or the error that the string would be too long.
    pub(crate) fn try_bytes(&self) -> Outcome<Cow<'_, [u8]>> {
        self.check_chars().map(|()| self.bytes())
    }

    /// The value as binary data, unless a character does not fit a byte.
    pub(crate) fn exact_bytes(&self) -> Outcome<Option<Cow<'_, [u8]>>> {
        let fits = self.pure_bytes().is_some() || self.try_text()?.chars().all(|c| c <= '\u{ff}');
        Ok(fits.then(|| self.bytes()))
    }

    /// Fails if the characters cannot be read. After that, no method here can go wrong.
    #[inline]
    pub(crate) fn check_chars(&self) -> Outcome<()> {
        if self.existing_text().is_some() || self.pure_bytes().is_some() {
            return Ok(());
        }
        self.check_text()
    }

    /// The characters, if the value holds each as one byte.
    #[inline(always)]
    fn narrow_chars(&self) -> Option<&[u8]> {
        if let Repr::Short(short) = &self.0 { Some(short.as_bytes()) } else { self.pure_bytes() }
    }

    /// The number of characters.
    pub(crate) fn char_count(&self) -> usize {
        if let Some(bytes) = self.narrow_chars() {
            return bytes.len();
        }
        let text = self.text();
        match self.layout(&text) {
            Layout::Ascii => text.len(),
            Layout::Indexed(positions) => positions.offsets.len(),
            Layout::Scanned => starts(&text).count(),
        }
    }

    /// The character at `index`.
    pub(crate) fn char_at(&self, index: usize) -> Option<char> {
        let made;
        let text = match (self.existing_text(), self.narrow_chars()) {
            (_, Some(bytes)) => return bytes.get(index).copied().map(char::from),
            (Some(text), _) => text,
            _ => {
                made = self.whole_text().map_err(running::fail).ok()?;
                &*made
            }
        };
        let at = self.layout(text).offset(text, index);
        match *text.as_bytes().get(at)? {
            byte @ ..128 => Some(byte.into()),
            _ => text[at..].chars().next(),
        }
    }

    /// The character, if the value is known to be just one that is not a digit.
    #[inline]
    pub(crate) fn as_char(&self) -> Option<char> {
        if let Repr::Char(code) = self.0 { Some(character(code)) } else { None }
    }

    /// The bytes of a short text or of as short an integer, of which the first is the highest.
    #[inline]
    pub(crate) fn packed(&self) -> Option<u64> {
        let text = Packed::of(self).filter(|_| self.as_char().is_none())?;
        let bytes = text.aligned_to_end().swap_bytes();
        Some(bytes.unbounded_shl(bytes.leading_zeros() / 8 * 8))
    }

    /// A short text in small letters or in capitals.
    #[inline]
    pub(crate) fn short_in_case(&self, is_upper: bool) -> Option<Value> {
        let Repr::Short(short) = self.0 else { return None };
        Some(short.with_other_case(if is_upper { b'a'..=b'z' } else { b'A'..=b'Z' }).into())
    }

    /// The byte of the text at which character `index` starts, or the text's length.
    pub(crate) fn byte_offset(&self, index: usize) -> usize {
        let text = self.text();
        self.layout(&text).offset(&text, index)
    }

    /// The number of characters before byte `offset` of the text.
    pub(crate) fn char_offset(&self, offset: usize) -> usize {
        let text = self.text();
        match self.layout(&text) {
            Layout::Ascii => offset.min(text.len()),
            Layout::Scanned => starts(&text).take_while(|&at| at < offset).count(),
            Layout::Indexed(Positions { blocks, offsets }) => {
                let block = blocks.partition_point(|&start| start <= offset).saturating_sub(1);
                let within = offsets[block * BLOCK..].iter().take(BLOCK);
                block * BLOCK
                    + within.filter(|&&at| blocks[block] + usize::from(at) < offset).count()
            }
        }
    }

    /// The characters from `from` up to but not including `to`, as far as they exist.
    pub(crate) fn char_range(&self, from: usize, to: usize) -> Value {
        if from >= to {
            return Value::EMPTY;
        }
        if let Repr::Short(short) = self.0 {
            match short.part(from, to).short() {
                Some(part) => return part.into(),
                None if to - from == 1 => {
                    return self.char_at(from).map_or(Value::EMPTY, Value::from);
                }
                None => {}
            }
        }
        if let Some(bytes) = self.pure_bytes() {
            return Value::from_bytes(bytes[from.min(bytes.len())..to.min(bytes.len())].to_vec());
        }
        let text = self.text();
        let layout = self.layout(&text);
        let part = &text[layout.offset(&text, from)..layout.offset(&text, to)];
        if part.len() == text.len() { self.clone() } else { part.into() }
    }
}
