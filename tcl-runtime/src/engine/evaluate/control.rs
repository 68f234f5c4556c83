//! Branches, handlers, and the commands that must see how their bodies end.

use tcl_syntax::lower::{Handler, Node, Open, Receivers, Switch, Try};

use super::{Builder, Evaluator, Operand, Want};
use crate::engine::run::Step;
use crate::engine::run::control::Caught;

impl Builder<'_> {
    pub(super) fn branch(&mut self, branches: &[(Node, Node)], last: &Node, want: Want) -> Operand {
        let branch = |(test, body): &(Node, Node)| (self.condition(test), self.operand(body, want));
        let branches: Vec<_> = branches.iter().map(branch).collect();
        let last = self.operand(last, want);
        Operand::closure(match <[_; 1]>::try_from(branches) {
            Ok([(holds, body)]) => {
                Box::new(move |it| if holds(it)? { &body } else { &last }.value(it))
            }
            Err(branches) => Box::new(move |it| {
                for (holds, body) in &branches {
                    if holds(it)? {
                        return body.value(it);
                    }
                }
                last.value(it)
            }),
        })
    }

    pub(super) fn switch(&mut self, switch: &Switch, want: Want) -> Operand {
        let (number, how, patterns) = (switch.number, switch.matching, switch.patterns.clone());
        let subject = self.value(&switch.subject);
        let arms: Vec<_> = switch.arms.iter().map(|arm| self.operand(arm, want)).collect();
        let default = self.operand(&switch.default, want);
        self.action(move |it| {
            let chosen = it.run.choose(number, how, &patterns, &subject.value(it)?)?;
            arms.get(chosen).unwrap_or(&default).value(it)
        })
    }

    pub(super) fn catch(&mut self, body: &Node, receivers: Receivers) -> Operand {
        let body = self.value(body);
        self.action(move |it| {
            let caught = it.watch(&body)?;
            it.receive(&caught, receivers)?;
            Ok(caught.status().into())
        })
    }

    pub(super) fn try_command(&mut self, command: &Try) -> Operand {
        let body = self.value(&command.body);
        let handler = |it: &Handler| (it.status, it.prefix, it.receivers, self.value(&it.body));
        let handlers: Vec<_> = command.handlers.iter().map(handler).collect();
        let finally = command.finally.as_ref().map(|finally| self.value(finally));
        self.action(move |it| {
            let (run, mut caught) = (&it.run, it.watch(&body)?);
            let handler =
                handlers.iter().find(|(status, prefix, ..)| run.handles(&caught, *status, *prefix));
            if let Some((.., receivers, body)) = handler {
                let step = it.receive(&caught, *receivers).and_then(|()| body.value(it));
                caught = caught.handled(run.catch(it.ended(step))?);
            }
            if let Some(finally) = &finally {
                caught = caught.finally(it.watch(finally)?);
            }
            run.release(caught)
        })
    }

    pub(super) fn open(&mut self, open: &Open) -> Operand {
        let (how, args, body) = (open.how, self.values(&open.args), self.value(&open.body));
        self.action(move |it| {
            it.gather(&args, &|args| {
                let mut opened = it.run.opening(how, args);
                it.run.open(&mut opened)?;
                it.run.close(&opened, it.ended(body.value(it)))
            })
        })
    }
}

impl Evaluator<'_> {
    fn watch(&self, body: &Operand) -> Step<Caught> {
        self.run.catch(self.ended(body.value(self)))
    }

    fn receive(&self, caught: &Caught, Receivers { result, options }: Receivers) -> Step<()> {
        result.map_or(Ok(()), |local| self.run.store(self.bind(local), caught.result()))?;
        options.map_or(Ok(()), |local| self.run.store(self.bind(local), caught.options()))
    }
}
