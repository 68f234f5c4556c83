//! The command that stands for a child interpreter in its parent.

use std::ops::RangeInclusive;
use std::rc::{Rc, Weak};

use tcl_syntax::name;

use super::{Operation, alias, choose_row, hidden, limit};
use crate::engine::command::{Behaviour, Command, Kind, invalid_command};
use crate::engine::{Frame, Vm};
use crate::facility::child;
use crate::value::{Exception, Outcome, Value};

/// A subcommand, the least and the most arguments that it takes, and its usage.
type Row = (Operation, (usize, usize), &'static str);

const MANY: usize = usize::MAX;

const SUBCOMMANDS: &[(&str, Row)] = &[
    ("alias", (alias::to_parent, (1, MANY), alias::USAGE)),
    ("aliases", (alias::list, (0, 0), "")),
    ("bgerror", (super::background_handler, (0, 1), "?cmdPrefix?")),
    ("debug", (super::debug, (0, 2), "?-frame ?bool??")),
    ("eval", (super::eval, (1, MANY), "arg ?arg ...?")),
    ("expose", (hidden::expose, (1, 2), "hiddenCmdName ?cmdName?")),
    ("hide", (hidden::hide, (1, 2), "cmdName ?hiddenCmdName?")),
    ("hidden", (hidden::list, (0, 0), "")),
    ("issafe", (super::is_safe, (0, 0), "")),
    ("invokehidden", (hidden::invoke, (1, MANY), hidden::USAGE)),
    ("limit", (limit::limit, (1, MANY), "limitType ?-option value ...?")),
    ("marktrusted", (super::mark_trusted, (0, 0), "")),
    ("recursionlimit", (limit::recursion, (0, 1), "?newlimit?")),
];

struct Proxy(Weak<Vm>);

/// Makes the command for a new child.
pub(super) fn define(frame: &Frame, name: &Value, child: &Rc<Vm>) -> Rc<Command> {
    let (vm, name) = (frame.vm(), name.text());
    let home = vm.make_namespace(vm.global(), name::qualifiers(&name));
    frame.define(&home, name::tail(&name).into(), Kind::Other(Rc::new(Proxy(Rc::downgrade(child)))))
}

impl Behaviour for Proxy {
    fn invoke(&self, frame: &Frame, _: &Rc<Command>, words: &[Value]) -> Outcome {
        let [command, word, args @ ..] = words else {
            return Err(Exception::usage(words, "cmd ?arg ...?"));
        };
        let child = self.0.upgrade().ok_or_else(|| invalid_command(command))?;
        let (word, (run, (least, most), usage)) = choose_row(word, SUBCOMMANDS)?;
        let name = [command.clone(), word.into()];
        if !RangeInclusive::new(least, most).contains(&args.len()) {
            return Err(Exception::usage(&name, usage));
        }
        run(frame, &child, args, &name)
    }

    fn deleted(&self, frame: &Frame) {
        self.0.upgrade().inspect(|child| child::delete_interp(frame, child));
    }
}
