//! Return options: the dictionary that `catch` gives out and `return` takes in.

use super::{Exception, Outcome, Status, error};
use crate::value::{Dict, Value};

impl Status {
    /// The number that `catch` returns.
    pub(crate) fn number(self) -> i32 {
        match self {
            Status::Ok => 0,
            Status::Error | Status::Halt => 1,
            Status::Return => 2,
            Status::Break => 3,
            Status::Continue => 4,
            Status::Other(number) => number,
        }
    }

    /// Reads a completion code, by name or by number.
    pub(crate) fn parse(word: &Value) -> Outcome<Status> {
        const NAMED: [(&str, Status); 5] = [
            ("ok", Status::Ok),
            ("error", Status::Error),
            ("return", Status::Return),
            ("break", Status::Break),
            ("continue", Status::Continue),
        ];
        let text = word.try_text()?;
        if let Some((_, status)) = NAMED.iter().find(|(name, _)| *name == &*text) {
            return Ok(*status);
        }
        let number = word.int32().map_err(|_| {
            error!(
                "bad completion code \"{word}\": must be ok, error, return, break, continue, or an \
                 integer"
            )
            .with_code(["TCL", "RESULT", "ILLEGAL_CODE"])
        })?;
        let named = NAMED.iter().find(|(_, status)| status.number() == number);
        Ok(named.map_or(Status::Other(number), |(_, status)| *status))
    }
}

impl Exception {
    /// What `return` does with these option and value pairs.
    pub(crate) fn from_options(pairs: &[Value], value: Value) -> Outcome {
        let mut exception = Exception::new(Status::Ok, value);
        exception.0.levels = 1;
        if !pairs.is_empty() {
            match are_distinct(pairs) {
                true => exception.take_options(pairs.as_chunks().0)?,
                false => exception.take_options(merge(pairs)?.to_list().as_chunks().0)?,
            }
        }
        if exception.0.status == Status::Return {
            exception.0.status = Status::Ok;
            exception.0.levels += 1;
        }
        if exception.status() == Status::Ok { Ok(exception.0.value) } else { Err(exception) }
    }

    fn take_options(&mut self, options: &[[Value; 2]]) -> Outcome<()> {
        let details = &mut *self.0;
        let find = |wanted: &str| options.iter().find(|[name, _]| name == wanted).map(|it| &it[1]);
        if let Some(code) = find("-code") {
            details.status = Status::parse(code)?;
        }
        if let Some(level) = find("-level") {
            let levels = level.int32().ok().and_then(|levels| u32::try_from(levels).ok());
            details.levels =
                levels.ok_or_else(|| refuse("-level", "non-negative integer", level))?;
        }
        for [name, value] in options {
            match &*name.try_text()? {
                "-code" | "-level" => continue,
                "-errorcode" => {
                    value.list().map_err(|_| refuse("-errorcode", "a list", value))?;
                    details.code = Some(value.clone());
                }
                "-errorstack" => {
                    check_stack(value)?;
                    details.backtrace.earlier_calls =
                        (details.status == Status::Error).then(|| value.clone());
                }
                "-errorinfo" if details.status == Status::Error && !value.is_empty() => {
                    details.backtrace.head = Some(value.clone());
                    details.logged = details.levels == 0;
                }
                "-errorline" => details.backtrace.line = value.int32().ok(),
                _ => {}
            }
            details.options.push((name.clone(), value.clone()));
        }
        Ok(())
    }

    /// Adds an option of the script's own, as `try` adds `-during`.
    pub(crate) fn with_option(mut self, name: &str, value: Value) -> Exception {
        self.0.options.push((name.into(), value));
        self
    }

    /// The options that `catch` reports for an outcome.
    pub(crate) fn options_of(outcome: &Outcome) -> Value {
        match outcome {
            Ok(_) => ["-code".into(), 0.into(), "-level".into(), 0.into()].into_iter().collect(),
            Err(exception) => exception.options(),
        }
    }

    /// The options that `catch` reports for this exception.
    pub(crate) fn options(&self) -> Value {
        let details = &*self.0;
        let mut options = Dict::new();
        for (name, value) in &details.options {
            options.insert(name.clone(), value.clone());
        }
        let mut put = |name: &str, value: Value| options.insert(name.into(), value);
        put("-code", details.status.number().into());
        put("-level", i64::from(details.levels).into());
        if self.is_traced() {
            put("-errorstack", self.call_stack());
            put("-errorcode", self.code());
            put("-errorinfo", self.info());
            put("-errorline", self.line().into());
        } else if details.status == Status::Error {
            put("-errorcode", self.code());
        }
        options.into()
    }
}

/// Whether these are a few options, of which none is `-options` or comes twice.
fn are_distinct(pairs: &[Value]) -> bool {
    let names = || pairs.iter().step_by(2);
    pairs.len() <= 8
        && names()
            .enumerate()
            .all(|(at, name)| *name != "-options" && !names().take(at).any(|it| it == name))
}

/// Gathers options, with those of any `-options` in its place.
fn merge(pairs: &[Value]) -> Outcome<Dict> {
    let mut options = Dict::new();
    for pair in pairs.chunks_exact(2) {
        options.insert(pair[0].clone(), pair[1].clone());
        if pair[0] != "-options" {
            continue;
        }
        while let Some(nested) = options.remove(&pair[0]) {
            let entries = nested.dict().map_err(|_| refuse("-options", "dictionary", &pair[1]))?;
            for (name, value) in entries.iter() {
                options.insert(name.clone(), value.clone());
            }
        }
    }
    Ok(options)
}

fn check_stack(stack: &Value) -> Outcome<()> {
    let words = stack.list().map_err(|_| {
        refuse("-errorstack", "a list", stack).with_code(["TCL", "RESULT", "NONLIST_ERRORSTACK"])
    })?;
    if words.len() % 2 == 0 {
        return Ok(());
    }
    let code = ["TCL", "RESULT", "ODDSIZEDLIST_ERRORSTACK"];
    Err(error!("forbidden odd-sized list for -errorstack: \"{stack}\"").with_code(code))
}

fn refuse(option: &str, expected: &str, value: &Value) -> Exception {
    let code = format!("ILLEGAL_{}", option[1..].to_uppercase());
    error!("bad {option} value: expected {expected} but got \"{value}\"")
        .with_code(["TCL", "RESULT", &code])
}
