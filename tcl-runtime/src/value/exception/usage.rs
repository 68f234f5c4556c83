//! `wrong # args` errors.
//!
//! The message quotes the words that the user wrote, which an ensemble or an alias may have
//! replaced on the way in. So the error keeps its parts, and each puts its words back on the way out.

use tcl_syntax::{list, signature};

use super::Exception;
use crate::value::{Value, size};

#[derive(Clone)]
pub(super) struct Usage {
    words: Vec<Value>,
    rest: String,
}

impl Exception {
    /// Fails unless the command with this row of the signature table takes `count` arguments.
    pub(crate) fn check_count(row: &str, count: usize) -> Result<(), Exception> {
        match signature::find(row) {
            Some(found) if !found.accepts(count) => Err(Exception::wrong_args(row)),
            _ => Ok(()),
        }
    }

    /// The error for a built-in, such as `"string range"`, worded by the signature table.
    #[cold]
    pub(crate) fn wrong_args(name: &str) -> Exception {
        let words: Vec<Value> = name.split(' ').map(Value::from).collect();
        Exception::usage(&words, signature::find(name).map_or("", |row| row.usage))
    }

    /// `wrong # args: should be "WORDS REST"`. The words are quoted as a list and the rest is not.
    #[cold]
    pub(crate) fn usage(words: &[Value], rest: &str) -> Exception {
        let mut text = String::new();
        for (index, word) in words.iter().enumerate() {
            // The message is cut there anyway.
            if text.len() > size::size_limit() {
                break;
            }
            let mut quoted = String::new();
            list::push_element(&mut quoted, &word.text(), true);
            text.push_str(if index == 0 { "" } else { " " });
            text.push_str(&quoted);
        }
        text.push_str(if rest.is_empty() || words.is_empty() { "" } else { " " });
        let mut error = super::error!("wrong # args: should be \"{text}{rest}\"");
        error.0.usage = Some(Box::new(Usage { words: words.to_vec(), rest: rest.into() }));
        error.with_code(["TCL", "WRONGARGS"])
    }

    /// If the command just called refused its arguments, shows `written` in place of the first
    /// `inserted` words that it was given.
    pub(crate) fn rewrite_usage(self, inserted: usize, written: &[Value]) -> Exception {
        match &self.0.usage {
            Some(usage) if self.0.backtrace.is_empty() && usage.words.len() >= inserted => {
                Exception::usage(&[written, &usage.words[inserted..]].concat(), &usage.rest)
            }
            _ => self,
        }
    }
}
