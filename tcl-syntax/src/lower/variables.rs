//! The commands that use a variable by name.

use super::word::Named;
use super::{Change, LinkKind, Local, Lowerer, Node};
use crate::level::Level;
use crate::name;
use crate::tree::Word;

impl Lowerer<'_> {
    pub(super) fn variable_command(&mut self, command: &str, args: &[Word]) -> Option<Node> {
        let change = match (command, args) {
            ("set", _) => return self.set(args),
            ("info exists", [name]) => return Some(Node::Exists(self.place(Named::of(name)?))),
            ("unset", _) => return self.unset(args),
            ("lassign", _) => return self.lassign(args),
            ("upvar", _) if self.is_procedure() => return self.upvar(args),
            ("global", [_, ..]) => return self.link_tails(LinkKind::Global, args),
            ("variable", [_]) => return self.link_tails(LinkKind::Namespace, args),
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
            _ => return None,
        };
        let place = self.place(Named::of(&args[0])?);
        let mut args = match (change, &args[1..]) {
            (Change::Incr, []) => vec![Node::Int(1)],
            (_, rest) => self.words(rest),
        };
        self.find_offsets(command, &mut args);
        Some(Node::Change(change, place, args))
    }

    fn set(&mut self, args: &[Word]) -> Option<Node> {
        let place = self.place(Named::of(&args[0])?);
        let Some(value) = args.get(1) else { return Some(Node::Get(place)) };
        let mut value = self.value(value);
        if place.key.is_none() {
            super::lists::aim(&mut value, place.variable);
        }
        Some(Node::Set(place, Box::new(value)))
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

    fn upvar(&mut self, args: &[Word]) -> Option<Node> {
        let (level, pairs) = args.split_at(args.len() % 2);
        let level = level.first().map_or(Some(Level::CALLER), |it| Level::parse(it.literal()?))?;
        let kind = match level {
            Level::Relative(1) => LinkKind::Caller,
            Level::Absolute(0) => LinkKind::Global,
            _ => return None,
        };
        let locals = pairs.chunks(2).map(|pair| pair[1].literal().filter(|it| name::is_simple(it)));
        let locals: Vec<&str> = locals.collect::<Option<_>>()?;
        let links = pairs.chunks(2).zip(locals);
        let links = links.map(|(pair, local)| (self.word(&pair[0]), self.local(local)));
        Some(Node::Link(kind, links.collect()))
    }

    /// `global` and `variable` name each link after the last part of its target's name.
    fn link_tails(&mut self, kind: LinkKind, args: &[Word]) -> Option<Node> {
        let targets: Vec<&str> = args.iter().map(Word::literal).collect::<Option<_>>()?;
        let is_element = |target: &&str| name::split_element(target).is_some();
        if !self.is_procedure() || targets.iter().any(is_element) {
            return None;
        }
        let links = targets.iter().map(|it| (self.constant(it), self.local(name::tail(it))));
        Some(Node::Link(kind, links.collect()))
    }
}
