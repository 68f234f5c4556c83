//! What an ensemble does with a subcommand that it does not have.

use super::{Ensemble, reword};
use crate::engine::Frame;
use crate::engine::command::Command;
use crate::value::exception::Status;
use crate::value::{Exception, Outcome, Value, error};

impl Ensemble {
    /// Asks the `-unknown` handler, which gives a command prefix to call, or else nothing to have
    /// the subcommand looked up once more.
    #[cold]
    pub(super) fn consult(&self, frame: &Frame, command: &Command, words: &[Value]) -> Outcome {
        let handler = self.options().unknown;
        if handler.list()?.is_empty() {
            return Err(self.refuse(words));
        }
        let position = 1 + self.menu().parameters;
        let question = [handler.list()?, &[command.full_name()], &words[1..]].concat();
        let answer = frame.eval_words(&question).map_err(|failure| blame(failure, &question))?;
        if command.is_deleted() {
            let error = error!("unknown subcommand handler deleted its ensemble");
            return Err(blame(error.with_code(["TCL", "ENSEMBLE", "UNKNOWN_DELETED"]), &question));
        }
        let prefix = answer.list().map_err(|error| {
            error.with_context("while parsing result of ensemble unknown subcommand handler")
        })?;
        if prefix.is_empty() {
            return self.dispatch(frame, words, None).unwrap_or_else(|| Err(self.refuse(words)));
        }
        let call = [prefix, &words[1..position], &words[position + 1..]].concat();
        frame.invoke_from(&self.namespace, &call).map_err(|exception| {
            reword(exception, prefix.len() + position - 1, &words[..position], &words[position])
        })
    }

    fn refuse(&self, words: &[Value]) -> Exception {
        let menu = self.menu();
        menu.refuse(&self.namespace, &words[1 + menu.parameters])
    }
}

fn blame(failure: Exception, question: &[Value]) -> Exception {
    let code = match failure.status() {
        Status::Error | Status::Halt => {
            return failure.with_context("(ensemble unknown subcommand handler)");
        }
        Status::Return => "return".into(),
        Status::Break => "break".into(),
        Status::Continue => "continue".into(),
        other => other.number().to_string(),
    };
    let question: Value = question.iter().cloned().collect();
    error!("unknown subcommand handler returned bad code: {code}")
        .with_code(["TCL", "ENSEMBLE", "UNKNOWN_RESULT"])
        .with_context(format!("result of ensemble unknown subcommand handler: {question}"))
}
