//! `switch`.

use std::ops::Range;

use tcl_syntax::glob::Case;
use tcl_syntax::lower::Matching;

use crate::engine::Frame;
use crate::engine::run::control::matches;
use crate::text::{option, regex};
use crate::value::exception::abridge;
use crate::value::{Exception, Outcome, Value};

#[derive(Clone, Copy)]
enum Flag {
    Match(Matching, &'static str),
    IndexVariable,
    MatchVariable,
    IgnoreCase,
    End,
}

const FLAGS: &[(&str, Flag)] = &[
    ("-exact", Flag::Match(Matching::Exact, "-exact")),
    ("-glob", Flag::Match(Matching::Glob, "-glob")),
    ("-indexvar", Flag::IndexVariable),
    ("-matchvar", Flag::MatchVariable),
    ("-nocase", Flag::IgnoreCase),
    ("-regexp", Flag::Match(Matching::Regexp, "-regexp")),
    ("--", Flag::End),
];

struct Options<'o> {
    matching: Matching,
    case: Case,
    index_variable: Option<&'o Value>,
    match_variable: Option<&'o Value>,
    /// Whether `--` follows them.
    is_ended: bool,
}

pub(super) fn switch(frame: &Frame, args: &[Value]) -> Outcome {
    let (options, rest) = Options::parse(args)?;
    let (subject, cases) = (&rest[0], cases(&rest[1..])?);
    for (number, case) in cases.chunks(2).enumerate() {
        let is_default = 2 * number + 2 == cases.len() && case[0] == "default";
        if is_default {
            options.report(frame, subject, &[])?;
        } else if !options.test(frame, &case[0], subject)? {
            continue;
        }
        let mut bodies = cases.iter().enumerate().skip(2 * number + 1).step_by(2);
        let Some((place, body)) = bodies.find(|(_, body)| *body != "-") else { break };
        return frame.eval(body).map_err(|error| {
            let subject = args.len() - rest.len();
            if error.is_error()
                && options.has_bytecode(args)
                && let Some(written) = frame.written(args)
                && written.has_literals(|at| at != subject)
            {
                return written.blame(error, (subject + 1 + place).min(args.len() - 1), body);
            }
            let pattern = case[0].text();
            error.with_line_context(|line| {
                format!("(\"{}\" arm line {line})", abridge(&pattern, 50))
            })
        });
    }
    Ok(Value::EMPTY)
}

/// The patterns and bodies, whether they are one list or separate words.
fn cases(words: &[Value]) -> Outcome<&[Value]> {
    let cases = if let [list] = words { list.list()? } else { words };
    let is_comment = |pattern: &Value| pattern.text().starts_with('#');
    match cases {
        [] => {
            let usage = "?-option ...? string {?pattern body ...? ?default body?}";
            Err(Exception::usage(&["switch".into()], usage))
        }
        _ if cases.len() % 2 == 1 => {
            let message = "extra switch pattern with no body";
            if words.len() > 1 || !cases.iter().step_by(2).any(is_comment) {
                return Err(refuse(message.into(), &["BADARM"]));
            }
            let message = format!(
                "{message}, this may be due to a comment incorrectly placed outside of a switch \
                 body - see the \"switch\" documentation"
            );
            Err(refuse(message, &["BADARM", "COMMENT?"]))
        }
        [.., pattern, body] if body == "-" => {
            let message = format!("no body specified for pattern \"{pattern}\"");
            Err(refuse(message, &["BADARM", "FALLTHROUGH"]))
        }
        _ => Ok(cases),
    }
}

impl<'o> Options<'o> {
    /// Reads the options, and gives the two or more words that follow them.
    fn parse(mut words: &'o [Value]) -> Outcome<(Options<'o>, &'o [Value])> {
        let (matching, case) = (Matching::Exact, Case::Sensitive);
        let mut options =
            Options { matching, case, index_variable: None, match_variable: None, is_ended: false };
        let mut chosen = None;
        while let [word, _, _, ..] = words
            && word.starts_with_dash()
        {
            words = &words[1..];
            let mut variable = |name: &str| {
                let [variable, _, _, ..] = words else {
                    let message = format!("missing variable name argument to {name} option");
                    return Err(refuse(message, &["NOVAR"]));
                };
                words = &words[1..];
                Ok(Some(variable))
            };
            match option::choose(word, "option", FLAGS)? {
                Flag::End => {
                    options.is_ended = true;
                    break;
                }
                Flag::IgnoreCase => options.case = Case::Ignore,
                Flag::IndexVariable => options.index_variable = variable("-indexvar")?,
                Flag::MatchVariable => options.match_variable = variable("-matchvar")?,
                Flag::Match(matching, name) => {
                    if let Some(first) = chosen.replace(name) {
                        let message =
                            format!("bad option \"{word}\": {first} option already found");
                        return Err(refuse(message, &["DOUBLEOPT"]));
                    }
                    options.matching = matching;
                }
            }
        }
        if words.len() < 2 {
            return Err(Exception::wrong_args("switch"));
        }
        let restricted = options.index_variable.and(Some("-indexvar"));
        match restricted.or(options.match_variable.and(Some("-matchvar"))) {
            Some(name) if options.matching != Matching::Regexp => {
                Err(refuse(format!("{name} option requires -regexp option"), &["MODERESTRICTION"]))
            }
            _ => Ok((options, words)),
        }
    }

    /// Whether tclsh makes bytecode of a `switch` with these options, if its words are literal.
    fn has_bytecode(&self, args: &[Value]) -> bool {
        (self.is_ended || args.len() == 2)
            && self.index_variable.or(self.match_variable).is_none()
            && (self.matching, self.case) != (Matching::Exact, Case::Ignore)
    }

    fn test(&self, frame: &Frame, pattern: &Value, subject: &Value) -> Outcome<bool> {
        if self.index_variable.or(self.match_variable).is_none() {
            return matches(self.matching, self.case, pattern, subject);
        }
        let Some(groups) = regex::captures(pattern, subject, self.case)? else { return Ok(false) };
        self.report(frame, subject, &groups).map(|()| true)
    }

    /// Sets the variables of `-indexvar` and `-matchvar`.
    fn report(
        &self,
        frame: &Frame,
        subject: &Value,
        groups: &[Option<Range<usize>>],
    ) -> Outcome<()> {
        if let Some(name) = self.index_variable {
            let bounds = |group: &Option<Range<usize>>| match group {
                Some(range) if range.end > 0 => {
                    Value::from_iter([range.start, range.end - 1].map(Value::from))
                }
                _ => "-1 -1".into(),
            };
            frame.set(name, groups.iter().map(bounds).collect())?;
        }
        if let Some(name) = self.match_variable {
            let text = |group: &Option<Range<usize>>| {
                group
                    .as_ref()
                    .map_or(Value::EMPTY, |range| subject.char_range(range.start, range.end))
            };
            frame.set(name, groups.iter().map(text).collect())?;
        }
        Ok(())
    }
}

fn refuse(message: String, code: &[&str]) -> Exception {
    Exception::error(message).with_code([&["TCL", "OPERATION", "SWITCH"], code].concat())
}
