//! Aliases: commands that call a command prefix, in the same interpreter or another.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::{delete_command_of, visit};
use crate::engine::command::{Behaviour, Command, Kind, Stem};
use crate::engine::frame::Tailcall;
use crate::engine::namespace::{VISIT_WORK, push_pruning};
use crate::engine::{Frame, Vm};
use crate::limit::memory::Charge;
use crate::limit::work;
use crate::value::{Exception, Outcome, Table, Value, error, size};

struct Alias {
    /// What `interp alias` calls it, whatever the command is renamed to.
    token: Value,
    target: Weak<Vm>,
    stem: Stem,
    _memory: Charge,
}

/// An interpreter's aliases.
#[derive(Default)]
struct Aliases {
    by_token: RefCell<Table<Weak<Command>>>,
    /// The aliases of other interpreters that lead here.
    incoming: RefCell<Vec<(Weak<Vm>, Weak<Command>)>>,
}

impl Alias {
    /// Makes the call in a frame of the target. The name is always looked up from the top.
    #[inline]
    fn call(&self, frame: &Frame, words: &[Value], next: Option<&mut Option<Tailcall>>) -> Outcome {
        let global = frame.vm().global();
        let quick = next.is_none().then(|| self.stem.call_ready(frame, global, &words[1..]));
        let outcome = quick.flatten().unwrap_or_else(|| {
            let target = self.stem.target(frame, global);
            self.stem.relay(frame, (global, target.as_ref()), &words[1..], next)
        });
        outcome.map_err(|exception| exception.rewrite_usage(self.stem.words().len(), &words[..1]))
    }

    #[inline]
    fn is_local(&self, frame: &Frame) -> bool {
        std::ptr::eq(self.target.as_ptr(), frame.vm())
    }
}

impl Behaviour for Alias {
    fn invoke(&self, frame: &Frame, _: &Rc<Command>, words: &[Value]) -> Outcome {
        if self.is_local(frame) {
            return self.call(frame, words, None);
        }
        let target = self.target.upgrade().ok_or_else(super::meter::deleted)?;
        visit(frame, &target, |there| {
            self.call(there, words, None).inspect_err(|error| there.record_error(error))
        })
    }

    fn start(
        &self,
        frame: &Frame,
        words: &[Value],
        next: &mut Option<Tailcall>,
    ) -> Option<Outcome> {
        self.is_local(frame).then(|| self.call(frame, words, Some(next)))
    }

    fn deleted(&self, frame: &Frame) {
        frame.vm().state::<Aliases>().by_token.borrow_mut().remove(&self.token);
    }
}

pub(crate) fn alias_tokens(vm: &Vm) -> Vec<Value> {
    let aliases = vm.state::<Aliases>();
    aliases.by_token.borrow().hash_order().map(|(token, _)| token.clone()).collect()
}

/// The command of the alias with that token.
pub(crate) fn alias(vm: &Vm, token: &Value) -> Option<Rc<Command>> {
    vm.state::<Aliases>().by_token.borrow().get(token)?.upgrade()
}

impl Command {
    /// The interpreter and the words that it stands for, if it is an alias.
    pub(crate) fn alias_target(&self) -> Option<(Rc<Vm>, &[Value])> {
        let alias = self.behaviour::<Alias>()?;
        Some((alias.target.upgrade()?, alias.stem.words()))
    }
}

/// Makes an alias in this interpreter, and gives its token. `prefix` has at least one word.
pub(crate) fn add_alias(frame: &Frame, name: &Value, target: &Vm, prefix: &[Value]) -> Outcome {
    let (vm, text) = (frame.vm(), name.try_text()?);
    let ((home, tail), aliases) = (vm.make_home(vm.global(), &text)?, vm.state::<Aliases>());
    let replaced = home.command(tail);
    let is_kept = |other: Rc<Command>| replaced.as_ref().is_none_or(|it| !Rc::ptr_eq(it, &other));
    let mut token = name.clone();
    while alias(vm, &token).is_some_and(is_kept) {
        size::spend(token.text().len())?;
        token = format!("::{token}").into();
    }
    let _memory = Charge::new(2 * size_of::<Alias>() + 2 * size_of_val(prefix));
    let alias =
        Alias { token: token.clone(), target: target.handle(), stem: Stem::new(prefix), _memory };
    let command = frame.define(&home, tail.into(), Kind::Other(Rc::new(alias)));
    if leads_back(&command) {
        command.delete(frame);
        return Err(alias_loop(tail));
    }
    aliases.by_token.borrow_mut().insert(token.clone(), Rc::downgrade(&command));
    if !std::ptr::eq(vm, target) {
        let theirs = target.state::<Aliases>();
        let entry = (vm.handle(), Rc::downgrade(&command));
        push_pruning(&mut theirs.incoming.borrow_mut(), entry, |it| it.1.strong_count() > 0);
    }
    Ok(token)
}

pub(super) fn delete_aliases_to(frame: &Frame, target: &Vm) {
    for (owner, command) in target.state::<Aliases>().incoming.take() {
        owner.upgrade().inspect(|owner| delete_command_of(frame, owner, &command));
    }
}

/// Whether following aliases from this one comes back to it. A loop that renaming has made
/// elsewhere is left to the depth limit.
fn leads_back(start: &Rc<Command>) -> bool {
    let target_of = |command: &Rc<Command>| {
        let (vm, prefix) = command.alias_target()?;
        work::charge(VISIT_WORK);
        vm.find_command(vm.global(), &prefix[0].text())
    };
    let mut seen = foldhash::HashSet::default();
    std::iter::successors(target_of(start), target_of)
        .take_while(|command| seen.insert(Rc::as_ptr(command)))
        .any(|command| Rc::ptr_eq(&command, start))
}

fn alias_loop(name: &str) -> Exception {
    error!("cannot define or rename alias \"{name}\": would create a loop").with_code([
        "TCL",
        "OPERATION",
        "INTERP",
        "ALIASLOOP",
    ])
}
