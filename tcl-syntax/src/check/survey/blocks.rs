//! Finds the parameters that are blocks of code, as in a control structure built on `uplevel`.
//!
//! A literal passed to one can be checked as code. That is only safe if the proc does nothing else
//! with it, so every mention of the parameter must be one that runs it.

use super::super::program::Form;
use super::commands::Block;
use super::guards::Excuse;
use super::{Context, Survey, home};
use crate::parameters::Parameters;
use crate::signature::Role;
use crate::tree::Word;
use crate::uses::{Passed, Uses};
use crate::visit::Visitor;

const LONGEST_QUESTION: usize = 120;

impl Survey<'_> {
    /// Surveys the body of `proc name parameters body`.
    pub(super) fn proc_body(&mut self, args: &[Word<'_>], context: &Context) {
        let namespace = args[0].literal().and_then(|name| home(name, context.namespace.as_deref()));
        self.body(self.commands.proc_at(args[0].span), &args[2], &context.in_frame(namespace));
        // A short proc that asks about the version stands for the answer.
        if let (Some(name), Some(body)) = (args[0].literal(), args[2].literal())
            && body.len() < LONGEST_QUESTION
            && !self.is_dependency
        {
            self.commands.guards.add(name, self.commands.guards.excuse(body));
        }
    }

    /// Surveys the body of a proc or a method.
    pub(super) fn body(&mut self, proc: Option<usize>, word: &Word<'_>, context: &Context) {
        let source = self.walk.source;
        let Some(body) = word.content(source) else { return self.data(word, context) };
        self.text(Some(body), &Context { excuse: Excuse::default(), ..context.clone() });
        let text = body.of(source);
        if let Some(index) = proc.filter(|_| text.contains("uplevel") || text.contains("apply")) {
            let (proc, uses) =
                (&mut self.commands.procs[index], Uses::of(source, Some(body), &|_| None));
            proc.blocks = blocks(&proc.parameters, text, &uses.passed);
            let lambdas = uses.passed.iter().filter(|it| it.role == Role::Lambda);
            let position =
                |name: &String| proc.parameters.single().iter().position(|it| it.name == *name);
            proc.lambdas = lambdas.filter_map(|it| position(&it.variable)).collect();
        }
    }
}

fn blocks(parameters: &Parameters, body: &str, passed: &[Passed]) -> Vec<Block> {
    let code = body.lines().filter(|line| !line.trim_start().starts_with('#'));
    let words = code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'));
    let block = |(parameter, name): (usize, &str)| {
        let mut runs = passed.iter().filter(|run| run.in_caller && run.variable == name);
        let role = runs.clone().next()?.role;
        let is_only_run = runs.clone().filter(|run| run.role == role).count()
            == words.clone().filter(|word| *word == name).count();
        let form = if role == Role::Script { Form::Script } else { Form::Expression };
        is_only_run.then(|| Block { parameter, form, handled: runs.any(|run| run.handled) })
    };
    let names = parameters.single().iter().map(|single| single.name.as_str());
    names.enumerate().filter_map(block).collect()
}
