//! Finds the parameters that are blocks of code, as in a control structure built on `uplevel`.
//!
//! A literal passed to one can be checked as code. That is only safe if the proc does nothing else
//! with it, so every mention of the parameter must be one that runs it.

use super::super::program::Form;
use super::commands::Block;
use super::{Context, Survey, home};
use crate::parameters::Parameters;
use crate::signature::{self, Role};
use crate::tree::{Part, Word};
use crate::visit::Visitor;

/// One `uplevel` of a variable's value.
pub(super) struct Run {
    variable: String,
    form: Form,
    handled: bool,
}

impl Survey<'_> {
    /// Surveys the body of `proc name parameters body`.
    pub(super) fn proc_body(&mut self, args: &[Word<'_>], context: &Context) {
        let namespace = args[0].literal().and_then(|name| home(name, context.namespace.as_deref()));
        let inside = Context { in_proc: true, handled: false, ..context.in_frame(namespace) };
        let Some(body) = args[2].content(self.walk.source) else {
            return self.data(&args[2], context);
        };
        let outer = std::mem::take(&mut self.runs);
        self.text(Some(body), &inside);
        let runs = std::mem::replace(&mut self.runs, outer);
        if let Some(index) = self.commands.proc_at(args[0].span).filter(|_| !runs.is_empty()) {
            let proc = &mut self.commands.procs[index];
            proc.blocks = blocks(&proc.parameters, body.of(self.walk.source), &runs);
        }
    }

    pub(super) fn uplevel(&mut self, args: &[Word<'_>], context: &Context) {
        let script = match args {
            _ if !context.in_proc => return,
            [script] => script,
            [level, script] if level.literal() == Some("1") => script,
            _ => return,
        };
        self.run(script, Form::Script, context.handled);
        if let [Part::Script(inner)] = &script.parts[..]
            && let [list] = &inner.commands[..]
            && list.words[0].literal().is_some_and(|name| name.trim_start_matches(':') == "list")
            && let Some((row, args)) = signature::called(&list.words[1..])
        {
            let handled = context.handled || matches!(row.name, "catch" | "try");
            for (word, role) in args.iter().zip(row.roles_of(args)) {
                match role {
                    Role::Script => self.run(word, Form::Script, handled),
                    Role::Expression => self.run(word, Form::Expression, handled),
                    _ => {}
                }
            }
        }
    }

    fn run(&mut self, word: &Word<'_>, form: Form, handled: bool) {
        if let [Part::Variable(variable)] = &word.parts[..]
            && variable.index.is_none()
            && !word.expand
        {
            self.runs.push(Run { variable: variable.name.to_owned(), form, handled });
        }
    }
}

fn blocks(parameters: &Parameters, body: &str, runs: &[Run]) -> Vec<Block> {
    let code = body.lines().filter(|line| !line.trim_start().starts_with('#'));
    let words = code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'));
    let block = |(parameter, name): (usize, &str)| {
        let mut runs = runs.iter().filter(|run| run.variable == name);
        let form = runs.clone().next()?.form;
        let is_only_run = runs.clone().filter(|run| run.form == form).count()
            == words.clone().filter(|word| *word == name).count();
        is_only_run.then(|| Block { parameter, form, handled: runs.any(|run| run.handled) })
    };
    parameters
        .single()
        .iter()
        .map(|single| single.name.as_str())
        .enumerate()
        .filter_map(block)
        .collect()
}
