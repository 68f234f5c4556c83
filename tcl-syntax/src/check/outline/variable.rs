//! The commands that use and link variables.

use super::super::finding::{Check, Finding};
use super::super::program::*;
use super::super::survey;
use super::Outliner;
use super::word::Arg;
use crate::level::Level;
use crate::tree::Span;
use crate::{list, name};

impl Outliner<'_> {
    pub(super) fn access(&mut self, name: &Arg<'_>, usage: Use, value: Operand) {
        if matches!(usage, Use::Write | Use::Receive | Use::Append | Use::Increment | Use::Fill(_))
        {
            self.need_namespace(name, "set");
        }
        let name = self.name(name);
        if let Operand::Known(Value::Text(symbol)) = name.value
            && !matches!(usage, Use::MayReplace)
        {
            self.variables.insert((self.site.unit, symbol), None);
        }
        if let (UnitId::TOP, Some(""), Operand::Known(Value::Text(symbol))) =
            (self.site.unit, self.site.namespace.as_deref(), name.value)
        {
            let array = self.program.symbols.array(symbol);
            self.program.globals.insert(array);
        }
        self.emit(Action::Access { name, usage, value });
    }

    /// A write that does not happen every time that its command runs, so is no certain failure.
    pub(super) fn occasional_write(&mut self, name: &Arg<'_>) {
        let outer = self.site.policy;
        self.site.policy.handle(false);
        self.access(name, Use::Receive, Operand::UNKNOWN);
        self.site.policy = outer;
    }

    /// Outlines a command whose use of its variable is finer than its signature says.
    pub(super) fn variable_command(&mut self, command: &str, args: &[Arg<'_>]) -> bool {
        let (usage, value) = match (command, args) {
            ("set", [_, value]) => (Use::Write, self.operand(value)),
            ("incr", _) => (Use::Increment, Operand::DATA),
            ("append", [_]) => (Use::Read, Operand::UNKNOWN),
            ("lappend" | "dict set", _) => (Use::Append, Operand::DATA),
            ("array set", [name, pairs]) => (self.fill(name, pairs), self.operand(pairs)),
            ("array unset", [_, _]) => (Use::Prune, Operand::UNKNOWN),
            ("array exists", _) => (Use::AskIsArray, Operand::UNKNOWN),
            ("info exists", _) => (Use::AskExists, Operand::UNKNOWN),
            ("parray" | "array startsearch" | "array statistics", _) => {
                (Use::Print, Operand::UNKNOWN)
            }
            ("unset", _) => {
                self.unset(args);
                return true;
            }
            // What follows may depend on the answer, about any variable.
            ("namespace which", [first, ..])
                if first.text.is_some_and(|it| !it.starts_with("-v")) || args.len() == 1 =>
            {
                self.guess(|_| {});
                return true;
            }
            ("info vars" | "info locals" | "info globals" | "namespace which", _) => {
                self.write_any(Span::default());
                return true;
            }
            _ => return false,
        };
        if let ("set", [Arg { text: Some(name), .. }, value]) = (command, args)
            && self.commands.applied.contains(name::tail(name))
        {
            self.passed_lambda(value);
        }
        let holder = args[0].text.and_then(|name| self.program.symbols.find(name));
        let is_first =
            holder.is_none_or(|name| !self.variables.contains_key(&(self.site.unit, name)));
        self.access(&args[0], usage, value);
        if let ("set", [Arg { text: Some(name), .. }, value], true) = (command, args, is_first)
            && let class @ Some(_) = self.class_made_by(value)
        {
            self.variables.insert((self.site.unit, self.program.symbols.intern(name)), class);
        }
        true
    }

    /// Writes variables whose names are not known.
    pub(super) fn write_any(&mut self, at: Span) {
        self.access(&Arg::computed(at, Operand::UNKNOWN), Use::MayWrite, Operand::UNKNOWN);
    }

    /// Outside a proc, tclsh blames the first element rather than the array.
    fn fill(&mut self, name: &Arg<'_>, pairs: &Arg<'_>) -> Use {
        let in_proc = self.program.units[self.site.unit.index()].kind == UnitKind::Procedure;
        let pairs = pairs.text.filter(|_| !in_proc).and_then(|pairs| list::split(pairs).ok());
        let element = name.text.zip(pairs.as_ref().and_then(|pairs| pairs.first()));
        Use::Fill(
            element.map(|(array, key)| self.program.symbols.intern(&format!("{array}({key})"))),
        )
    }

    fn unset(&mut self, args: &[Arg<'_>]) {
        let (usage, names) = match args.first().map(|arg| arg.text) {
            Some(Some("-nocomplain")) => (Use::Discard, &args[1..]),
            Some(None) if args.len() > 1 => (Use::MayReplace, args),
            _ => (Use::Unset, args),
        };
        let separator = usize::from(names.first().is_some_and(|name| name.text == Some("--")));
        for name in &names[separator..] {
            self.access(name, usage, Operand::UNKNOWN);
        }
    }

    /// A level that no word gives, blamed on `at`.
    pub(super) fn implied_level(&mut self, level: &str, at: Span) -> Placed {
        Placed { value: self.constant(level), at }
    }

    pub(super) fn upvar(&mut self, args: &[Arg<'_>]) {
        let (level, pairs) = args.split_at(args.len() % 2);
        if let ([], Some(first)) = (level, args[0].text.filter(|t| Level::parse(t).is_some())) {
            self.report(level_as_name(first, args));
        }
        let level = match level {
            [level] => self.placed(level),
            _ => self.implied_level("1", args[0].at),
        };
        for pair in pairs.chunks(2) {
            self.need_namespace(&pair[0], "access");
            let (target, local) = (self.placed(&pair[0]), self.name(&pair[1]));
            self.emit(Action::Link { kind: LinkKind::Upvar(level), target, local });
        }
    }

    pub(super) fn global(&mut self, names: &[Arg<'_>]) {
        for name in names {
            let (target, local) = (self.name(name), self.tail(name));
            if let Operand::Known(Value::Text(symbol)) = target.value {
                self.program.globals.insert(symbol);
            }
            self.emit(Action::Link { kind: LinkKind::Global, target, local });
        }
    }

    pub(super) fn variable(&mut self, args: &[Arg<'_>]) {
        for pair in args.chunks(2) {
            if self.defines_element(&pair[0]) {
                continue;
            }
            self.name(&pair[0]);
            self.need_namespace(&pair[0], "access");
            let namespace = self.site.namespace.clone();
            let (target, local) =
                (self.member(namespace.as_deref(), &pair[0]), self.tail(&pair[0]));
            if let Operand::Known(Value::Text(symbol)) = local.value {
                self.program.namespace_variables.insert(symbol);
            }
            self.emit(Action::Link { kind: LinkKind::Variable, target, local });
            if let [name, value] = pair {
                let (name, value) = (self.placed(name), self.operand(value));
                self.program.initialised.insert(name.at);
                self.emit(Action::Access { name, usage: Use::Write, value });
            }
        }
    }

    /// Reports an element given to `variable` or `my variable`.
    pub(super) fn defines_element(&mut self, name: &Arg<'_>) -> bool {
        let is_element = match name.text {
            Some(text) => name::split_element(text).is_some(),
            None => matches!(name.computed, Operand::Known(Value::ElementOfText(_))),
        };
        if is_element {
            let text = name.text.unwrap_or(name.at.of(self.source));
            let message = format!("can't define \"{text}\": name refers to an element in an array");
            let finding = Finding::error(Check::ElementName, name.at, message)
                .because("`variable` declares whole variables")
                .help("declare the array, then set the element");
            self.report(finding);
            self.write_any(name.at);
        }
        is_element
    }

    pub(super) fn namespace_upvar(&mut self, args: &[Arg<'_>]) {
        // A relative name is looked up here and then globally, so only the global one is sure.
        let current = self.site.namespace.clone().filter(|path| path.is_empty());
        let namespace = args[0].text.and_then(|name| survey::path(name, current.as_deref()));
        let level = self.implied_level("#0", args[0].at);
        for pair in args[1..].chunks(2) {
            let (target, local) =
                (self.member(namespace.as_deref(), &pair[0]), self.placed(&pair[1]));
            self.emit(Action::Link { kind: LinkKind::Upvar(level), target, local });
        }
    }

    /// The absolute name of the variable `name` of `namespace`.
    fn member(&mut self, namespace: Option<&str>, name: &Arg<'_>) -> Placed {
        let value = match (namespace, name.text) {
            (_, Some(text)) if text.starts_with("::") => self.constant(text),
            (Some(path), Some(text)) => self.constant(&format!("::{path}::{text}")),
            _ => Operand::UNKNOWN,
        };
        Placed { value, at: name.at }
    }
}

fn level_as_name(level: &str, args: &[Arg<'_>]) -> Finding {
    let message = format!("this links the caller's variable named \"{level}\"");
    Finding::warning(Check::LevelAsName, args[0].at, message)
        .because("with an even number of arguments, `upvar` takes none of them for a level")
        .help(format!("give both names of each link: `upvar {level} otherVar localVar`"))
}
