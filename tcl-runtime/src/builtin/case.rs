//! `case`, the forerunner of `switch`, which old scripts still use.

use tcl_syntax::glob::{self, Case};

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::value::exception::abridge;
use crate::value::{Outcome, Value, error};

pub(super) const COMMANDS: &[Builtin] = &[Builtin::framed("case", case)];

fn case(frame: &Frame, args: &[Value]) -> Outcome {
    let (text, words) = (args[0].text(), &args[if args[1] == "in" { 2 } else { 1 }..]);
    let words = if let [all] = words { all.list()? } else { words };
    let matches = |pattern: &Value| glob::matches(&pattern.text(), &text, Case::Sensitive);
    let mut chosen = None;
    for arm in words.chunks(2) {
        let [patterns, body] = arm else { return Err(error!("extra case pattern with no body")) };
        // A lone pattern need not be a list.
        let is_list = patterns.text().contains(|c: char| c.is_ascii_whitespace() || c == '\\');
        let is_match =
            if is_list { patterns.list()?.iter().any(matches) } else { matches(patterns) };
        if is_match || *patterns == "default" {
            chosen = Some((patterns, body));
        }
        if is_match {
            break;
        }
    }
    let Some((patterns, body)) = chosen else { return Ok(Value::EMPTY) };
    frame.eval(body).map_err(|failure| {
        failure.with_line_context(|line| {
            format!("(\"{}\" arm line {line})", abridge(&patterns.text(), 50))
        })
    })
}
