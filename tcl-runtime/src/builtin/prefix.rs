//! `tcl::prefix`.

use crate::engine::command::Builtin;
use crate::text::option::{self, Miss};
use crate::value::{Exception, Outcome, Text, Value, error, size};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::pure("tcl::prefix all", all),
    Builtin::pure("tcl::prefix longest", longest),
    Builtin::pure("tcl::prefix match", choose),
];

fn completions<'a>(table: &'a Value, word: &'a Value) -> Outcome<impl Iterator<Item = &'a Value>> {
    let word = word.try_text()?;
    Ok(size::bounded_elements(table)?.iter().filter(move |entry| entry.text().starts_with(&*word)))
}

fn all(args: &[Value]) -> Outcome {
    Ok(completions(&args[0], &args[1])?.cloned().collect())
}

fn longest(args: &[Value]) -> Outcome {
    let mut entries = completions(&args[0], &args[1])?;
    let Some(first) = entries.next() else { return Ok(Value::EMPTY) };
    let shared = |entry: &Value| {
        first.text().chars().zip(entry.text().chars()).take_while(|(a, b)| a == b).count()
    };
    Ok(first.char_range(0, entries.map(shared).min().unwrap_or(usize::MAX)))
}

#[derive(Clone, Copy)]
enum Switch {
    Error,
    Exact,
    Message,
}

const SWITCHES: &[(&str, Switch)] =
    &[("-error", Switch::Error), ("-exact", Switch::Exact), ("-message", Switch::Message)];

fn choose(args: &[Value]) -> Outcome {
    let [switches @ .., table, word] = args else {
        return Err(Exception::wrong_args("tcl::prefix match"));
    };
    let (mut exact, mut noun, mut error_options) = (false, Text::Borrowed("option"), None);
    let mut switches = switches.iter();
    while let Some(switch) = switches.next() {
        let mut value_of = |name: &str| {
            let code = ["TCL", "OPERATION", "NOARG"];
            switches.next().ok_or_else(|| error!("missing value for {name}").with_code(code))
        };
        match option::choose(switch, "option", SWITCHES)? {
            Switch::Exact => exact = true,
            Switch::Message => noun = value_of("-message")?.try_text()?,
            Switch::Error => error_options = Some(return_options(value_of("-error")?)?),
        }
    }
    word.check_text()?;
    let entries = size::bounded_elements(table)?;
    let texts: Vec<Text> = entries.iter().map(Value::text).collect();
    let keywords: Vec<&str> = texts.iter().map(Text::as_ref).collect();
    let found = if exact {
        entries.iter().position(|entry| entry == word).ok_or(Miss::Bad)
    } else {
        option::position(&word.text(), keywords.iter().copied())
    };
    let refusal = match found {
        Ok(index) => return Ok(entries[index].clone()),
        Err(miss) => option::refusal(miss, word, &noun, &keywords),
    };
    match error_options {
        None => Err(refusal),
        Some([]) => Ok(Value::EMPTY),
        Some(options) => {
            let options = [options, &["-code".into(), "error".into()]].concat();
            Exception::from_options(&options, refusal.value().clone())
        }
    }
}

fn return_options(options: &Value) -> Outcome<&[Value]> {
    Some(options.list()?).filter(|words| words.len().is_multiple_of(2)).ok_or_else(|| {
        Exception::error("error options must have an even number of elements").with_code([
            "TCL",
            "VALUE",
            "DICTIONARY",
        ])
    })
}
