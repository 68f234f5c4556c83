//! `regsub`.

use super::resumption;
use super::switches::{self, Switches};
use crate::builtin::splice::Splice;
use crate::engine::Frame;
use crate::text::regex::{Matcher, Options, Regex, Wanted};
use crate::value::{Exception, Outcome, Value, size};

pub(super) fn regsub(frame: &Frame, args: &[Value]) -> Outcome {
    let (switches, words) = Switches::parse(args, switches::OF_REGSUB)?;
    let ([pattern, string, template] | [pattern, string, template, _]) = words else {
        return Err(Exception::wrong_args("regsub"));
    };
    let (text, template) = (string.try_text()?, template.try_text()?);
    let start = switches.start(string);
    let is_plain = !template.bytes().any(|byte| matches!(byte, b'&' | b'\\'));
    // Tcl treats the simplest calls as `string map`. So they ignore `-expanded`, and an empty
    // pattern does not match at the end.
    let is_map = switches.all
        && start == 0
        && is_plain
        && (switches.options.expanded || pattern.is_empty())
        && !pattern.try_text()?.contains(|c| "*+?{}()[].\\|^$".contains(c));
    let options = Options { expanded: switches.options.expanded && !is_map, ..switches.options };
    let regex = Regex::of(pattern, options)?;
    let has_groups = !is_plain && Pieces(&template).any(|piece| matches!(piece, Piece::Group(1..)));
    let wanted = if has_groups { Wanted::Groups } else { Wanted::Whole };

    let tick = || frame.vm().tick().and_then(|()| frame.vm().poll());
    let mut matcher = Matcher::new(&regex, &text, Some(&tick));
    let (mut result, mut count) = (Splice::new(&text), 0usize);
    let limit = text.len() + usize::from(!is_map);
    let mut at = match start {
        0 => 0,
        _ if start > string.char_count() => limit,
        _ => string.byte_offset(start),
    };
    if let Some(finder) =
        regex.literal().filter(|it| switches.all && is_plain && !it.needle().is_empty())
    {
        count = result.replace_all(at.min(text.len()), finder.needle(), &template)?;
        at = limit;
    }
    while at < limit
        && matcher.find(at, wanted)?
        && let Some(whole) = matcher.group(0)
    {
        count += 1;
        at = if switches.all { resumption(&text, whole.clone()) } else { limit };
        result.replace(whole, if is_plain { &template } else { "" })?;
        size::spend(template.len())?;
        for piece in Pieces(if is_plain { "" } else { &template }) {
            result.push(match piece {
                Piece::Text(text) => text,
                Piece::Group(number) => matcher.group(number).map_or("", |bytes| &text[bytes]),
            })?;
        }
    }
    let result = result.finish(string)?;
    match words.get(3) {
        Some(name) => frame.set(name, result).map(|_| count.into()),
        None => Ok(result),
    }
}

enum Piece<'t> {
    Text(&'t str),
    Group(usize),
}

/// What is left of a replacement.
struct Pieces<'t>(&'t str);

impl<'t> Iterator for Pieces<'t> {
    type Item = Piece<'t>;

    #[inline]
    fn next(&mut self) -> Option<Piece<'t>> {
        let (piece, length) = match self.0.as_bytes() {
            [] => return None,
            [b'&', ..] => (Piece::Group(0), 1),
            [b'\\', digit @ b'0'..=b'9', ..] => (Piece::Group(usize::from(digit - b'0')), 2),
            [b'\\', b'\\' | b'&', ..] => (Piece::Text(&self.0[1..2]), 2),
            [_, rest @ ..] => {
                let length =
                    1 + rest.iter().take_while(|byte| !matches!(byte, b'&' | b'\\')).count();
                (Piece::Text(&self.0[..length]), length)
            }
        };
        self.0 = &self.0[length..];
        Some(piece)
    }
}
