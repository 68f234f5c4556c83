//! `scan`.
//!
//! The whole format is checked before any input is read. Reading stops at the first step that does
//! not match, and the results before it stand.

mod number;
mod template;

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::limit::work;
use crate::text::cursor::Cursor;
use crate::text::unicode::Class;
use crate::value::{Exception, Outcome, Value, size};
use template::{Conversion, Directive, Field, Template};

pub(super) const COMMANDS: &[Builtin] = &[Builtin::framed("scan", scan)];

/// Each result, if its field was reached and matched.
type Results = SmallVec<[Option<Value>; 4]>;

/// Why reading ended early.
#[derive(PartialEq)]
enum Stop {
    EndOfInput,
    Mismatch,
}

fn scan(frame: &Frame, args: &[Value]) -> Outcome {
    let [string, format, names @ ..] = args else { return Err(Exception::wrong_args("scan")) };
    if names.is_empty() {
        return scan_without_variables(args);
    }
    let Some(results) = read(string, format, names.len())? else { return Ok((-1).into()) };
    let (mut count, mut failure) = (0usize, None);
    for (name, value) in names.iter().zip(results) {
        let Some(value) = value else { continue };
        count += 1;
        // One variable that cannot be set does not keep the others from being set.
        match frame.set(name, value) {
            Err(halt) if halt.halted().is_some() => return Err(halt),
            outcome => failure = failure.or(outcome.err()),
        }
    }
    failure.map_or(Ok(count.into()), Err)
}

/// `scan` with just a string and a format, which needs no frame.
fn scan_without_variables(args: &[Value]) -> Outcome {
    let mut results = read(&args[0], &args[1], 0)?.unwrap_or_default();
    Ok(match results.as_mut_slice() {
        // A number is already the list of itself.
        [Some(only)] if only.small_int().is_some() => std::mem::take(only),
        _ => results.into_iter().map(Option::unwrap_or_default).collect(),
    })
}

/// The results, unless the input ran out before the first conversion.
fn read(string: &Value, format: &Value, variables: usize) -> Outcome<Option<Results>> {
    let parse = || Template::parse(&format.try_text()?, variables);
    let mut template = format.try_cached(parse)?;
    if template.variables != variables {
        template = Rc::new(parse()?);
    }
    let text = string.try_text()?;
    let mut input = Cursor(&text);
    let mut results: Results = smallvec![None; template.results];
    let mut converted = false;
    let outcome = template.steps.iter().try_for_each(|step| {
        match step {
            Directive::Space => skip_space(&mut input),
            Directive::Literal(c) if input.advance().ok_or(Stop::EndOfInput)? == *c => {}
            Directive::Literal(_) => return Err(Stop::Mismatch),
            Directive::Field(field) => {
                let value = field.read(&text, &mut input)?;
                converted = true;
                if let Some(index) = field.result {
                    results[index] = Some(value);
                }
            }
        }
        Ok(())
    });
    size::check_pending()?;
    Ok((converted || outcome != Err(Stop::EndOfInput)).then_some(results))
}

fn skip_space(input: &mut Cursor) {
    input.take_while(|c| Class::SPACE.contains(c));
}

impl Field {
    /// Takes this field from `input`, which is the rest of `whole`.
    fn read(&self, whole: &str, input: &mut Cursor) -> Result<Value, Stop> {
        match self.conversion {
            // Tcl 8.6 counts bytes here.
            Conversion::Offset => return Ok((whole.len() - input.0.len()).into()),
            Conversion::Character | Conversion::Set(_) => {}
            _ => skip_space(input),
        }
        let first = input.peek().ok_or(Stop::EndOfInput)?;
        if !work::can_afford(self.width.unwrap_or(0).min(input.0.len())) {
            return Err(Stop::Mismatch);
        }
        let limit = self.width.and_then(|width| input.0.char_indices().nth(width));
        let text = limit.map_or(input.0, |(end, _)| &input.0[..end]);
        let run = |wanted: &dyn Fn(char) -> bool| match Cursor(text).take_while(wanted) {
            "" => Err(0),
            taken => Ok((taken.into(), taken.len())),
        };
        let reading = match &self.conversion {
            Conversion::Word => run(&|c| !Class::SPACE.contains(c)),
            Conversion::Set(set) => run(&|c| set.contains(c)),
            Conversion::Integer(notation, bounds) => number::integer(text, *notation, *bounds),
            Conversion::Double => number::double(text),
            _ => Ok((i64::from(u32::from(first)).into(), first.len_utf8())),
        };
        let (value, length) = reading.map_err(|false_start| {
            let ran_out = false_start == self.width.unwrap_or(text.len());
            if ran_out { Stop::EndOfInput } else { Stop::Mismatch }
        })?;
        input.0 = &input.0[length..];
        Ok(value)
    }
}
