//! `string compare`, `string equal` and `string match`.

use std::cmp::Ordering;

use super::{abbreviates, bad_option, case_and_operands};
use crate::text::glob::{self, Case};
use crate::value::{Exception, Outcome, Value};

pub(super) fn equal(args: &[Value]) -> Outcome {
    Ok(match args {
        [left, right] => left.try_eq(right)?,
        _ => order("string equal", args)?.is_eq(),
    }
    .into())
}

pub(super) fn compare(args: &[Value]) -> Outcome {
    let order = match args {
        [left, right] => {
            args.iter().try_for_each(Value::check_text)?;
            // UTF-8 sorts as its characters do.
            left.with_utf8(|left| right.with_utf8(|right| left.cmp(right)))
        }
        _ => order("string compare", args)?,
    };
    Ok((order as i64).into())
}

pub(super) fn matches(args: &[Value]) -> Outcome {
    let (case, pattern, string) = case_and_operands(args)?;
    Ok(glob::try_matches(&pattern.try_text()?, &string.try_text()?, case)?.into())
}

fn order(command: &str, args: &[Value]) -> Outcome<Ordering> {
    let [options @ .., left, right] = args else { return Err(Exception::wrong_args(command)) };
    let (mut case, mut length) = (Case::Sensitive, None);
    let mut options = options.iter();
    while let Some(option) = options.next() {
        if abbreviates(option, "-nocase") {
            case = Case::Ignore;
        } else if abbreviates(option, "-length") {
            let count = options.next().ok_or_else(|| Exception::wrong_args(command))?;
            length = usize::try_from(count.int32()?).ok();
        } else {
            return Err(bad_option(option, &["-nocase", "-length"]));
        }
    }
    let (left, right) = (left.try_text()?, right.try_text()?);
    if length.is_none() {
        return Ok(case.compare(&left, &right));
    }
    let [left, right] = [&left, &right]
        .map(|text| text.chars().take(length.unwrap_or(usize::MAX)).map(move |c| case.apply(c)));
    Ok(left.cmp(right))
}
