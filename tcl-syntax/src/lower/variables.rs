//! The commands that use a variable by name.

use super::computed::Compound;
use super::word::Named;
use super::{Change, Local, Lowerer, Node, Usage};
use crate::name;
use crate::tree::Word;

impl Lowerer<'_> {
    pub(super) fn variable_command(&mut self, command: &str, args: &[Word]) -> Option<Node> {
        let change = match (command, args) {
            ("set", [name]) => return self.variable_use(Usage::Get, name, |_| Vec::new()),
            ("set", [name, value]) => {
                return self.variable_use(Usage::Set, name, |this| vec![this.value(value)]);
            }
            ("info exists", [name]) => {
                return self.variable_use(Usage::Exists, name, |_| Vec::new());
            }
            ("unset", _) => return self.unset(args),
            ("lassign", _) => return self.lassign(args),
            ("incr", _) => Change::Incr,
            ("append", [_, _, ..]) => Change::Append,
            ("lappend", [_, _]) if self.is_procedure() => Change::Push,
            ("lappend", _) => Change::Lappend,
            ("lset", _) => Change::Lset,
            ("dict set", _) => Change::DictSet,
            ("dict unset", _) => Change::DictUnset,
            ("dict incr", _) => Change::DictIncr,
            ("dict append", _) => Change::DictAppend,
            ("dict lappend", _) => Change::DictLappend,
            _ => return self.link_command(command, args),
        };
        self.variable_use(Usage::Change(change), &args[0], |this| {
            let mut args = match (change, &args[1..]) {
                (Change::Incr, []) => vec![Node::Int(1)],
                (_, rest) => this.words(rest),
            };
            this.find_offsets(command, &mut args);
            args
        })
    }

    /// Lowers a use of the variable that a word names. `args` lowers the other arguments.
    fn variable_use(
        &mut self,
        usage: Usage,
        name: &Word,
        args: impl FnOnce(&mut Self) -> Vec<Node>,
    ) -> Option<Node> {
        let Some(named) = Named::of(name) else {
            return Some(self.computed(usage, Compound::of(name)?, args));
        };
        let (place, mut args) = (self.place(named), args(self));
        Some(match usage {
            Usage::Get => Node::Get(place),
            Usage::Exists => Node::Exists(place),
            Usage::Change(how) => Node::Change(how, place, args),
            Usage::Set => {
                let mut value = args.remove(0);
                if place.key.is_none() {
                    super::lists::aim(&mut value, place.variable);
                }
                Node::Set(place, Box::new(value))
            }
        })
    }

    fn unset(&mut self, args: &[Word]) -> Option<Node> {
        let (complains, name) = match args {
            [name] => (true, name),
            [option, name] if option.literal() == Some("-nocomplain") => (false, name),
            _ => return None,
        };
        let name =
            Named::of(name).filter(|_| !name.literal().is_some_and(|it| it.starts_with('-')))?;
        Some(Node::Unset(self.place(name), complains))
    }

    fn lassign(&mut self, args: &[Word]) -> Option<Node> {
        let names: Vec<_> = args[1..].iter().map(Word::literal).collect::<Option<_>>()?;
        let locals = self.whole_variables(&names)?;
        Some(Node::Assign(Box::new(self.word(&args[0])), locals))
    }

    /// Numbers these variables, unless one is an element.
    pub(super) fn whole_variables(&mut self, names: &[impl AsRef<str>]) -> Option<Vec<Local>> {
        let names = names.iter().map(AsRef::as_ref);
        let are_whole = names.clone().all(|name| name::split_element(name).is_none());
        are_whole.then(|| names.map(|name| self.local(name)).collect())
    }
}
