//! Ensembles: commands whose first argument chooses another command to call.
//!
//! An ensemble's [`Options`] and its namespace's exports decide its subcommands. They are gathered
//! into a `Menu` when it is first called, and again after either has changed. `string`, `dict` and
//! the other built-in ensembles are ordinary ones whose map is read from the signature table.

mod menu;
mod unknown;

use std::cell::RefCell;
use std::rc::Rc;

use menu::Menu;
use tcl_syntax::signature::{self, Dispatch, Signature};

use super::Namespace;
use super::enter::entrance;
use crate::engine::command::{Behaviour, Command, Kind};
use crate::engine::frame::Tailcall;
use crate::engine::hooks::Hooks;
use crate::engine::{Frame, Vm};
use crate::value::{Dict, Exception, Outcome, Value, size};

/// One ensemble command.
pub(crate) struct Ensemble {
    namespace: Rc<Namespace>,
    source: RefCell<Source>,
    menu: RefCell<Option<Rc<Menu>>>,
}

enum Source {
    /// A built-in that no script has configured.
    Table(&'static Signature, &'static Hooks),
    Options(Options),
}

/// What `namespace ensemble configure` sets. Each value has been checked to be a list.
#[derive(Clone, Default)]
pub(crate) struct Options {
    /// A dictionary from subcommands to command prefixes.
    pub(crate) map: Value,
    /// The names of the arguments that come before the subcommand.
    pub(crate) parameters: Value,
    /// Whether a subcommand must be spelled out.
    pub(crate) exact: bool,
    pub(crate) subcommands: Value,
    /// The command prefix that is asked about a subcommand that does not exist.
    pub(crate) unknown: Value,
}

impl Ensemble {
    pub(crate) fn new(namespace: Rc<Namespace>, options: Options) -> Ensemble {
        Ensemble { namespace, source: Source::Options(options).into(), menu: RefCell::default() }
    }

    pub(crate) fn builtin(vm: &Vm, home: &str, row: &'static Signature) -> Ensemble {
        let (namespace, source) = (vm.reserve_namespace(home), Source::Table(row, vm.hooks));
        Ensemble { namespace, source: source.into(), menu: RefCell::default() }
    }

    pub(crate) fn namespace(&self) -> &Rc<Namespace> {
        &self.namespace
    }

    pub(crate) fn options(&self) -> Options {
        let (row, full_name) = match &*self.source.borrow() {
            Source::Options(options) => return options.clone(),
            Source::Table(row, hooks) => (*row, hooks.full_name),
        };
        let mut map = Dict::new();
        for subcommand in signature::subcommands(row.name) {
            map.insert(subcommand.word().into(), full_name(subcommand.name).into());
        }
        let exact = row.dispatch == Dispatch::ExactEnsemble;
        Options { map: map.into(), exact, ..Options::default() }
    }

    pub(crate) fn configure(&self, options: Options) {
        self.source.replace(Source::Options(options));
        self.menu.take();
    }

    #[inline]
    fn menu(&self) -> Rc<Menu> {
        let known = self.menu.borrow().clone();
        known.filter(|menu| menu.is_current(&self.namespace)).unwrap_or_else(|| self.gather())
    }

    #[cold]
    fn gather(&self) -> Rc<Menu> {
        let menu = Rc::new(Menu::new(&self.namespace, &self.options()));
        self.menu.replace(Some(Rc::clone(&menu)));
        menu
    }

    /// Calls the subcommand that `words` name. `None` means that there is no such subcommand.
    #[inline(always)]
    fn dispatch(
        &self,
        frame: &Frame,
        words: &[Value],
        next: Option<&mut Option<Tailcall>>,
    ) -> Option<Outcome> {
        let menu = self.menu();
        let position = 1 + menu.parameters;
        let Some(word) = words.get(position) else { return Some(Err(self.wrong_args(words))) };
        let choice = menu.choose(word)?;
        let stem = &choice.stem;
        if position == 1
            && next.is_none()
            && let Some(outcome) = stem.call_ready(frame, &self.namespace, &words[2..])
        {
            return Some(
                outcome.map_err(|it| reword(it, stem.words().len(), &words[..1], &choice.name)),
            );
        }
        let target = stem.target(frame, &self.namespace);
        let outcome = match (&target, words) {
            (Some(target), [name, rest @ ..])
                if let Kind::Builtin(builtin, _) = &target.kind
                    && (position, stem.words().len()) == (1, 1)
                    && !target.is_watched(frame.vm()) =>
            {
                match entrance(builtin.name).filter(|_| rest.len() > 2) {
                    Some(enter) => size::checked(enter(
                        frame,
                        &[name.clone(), choice.name.clone()],
                        &rest[1..],
                    )),
                    // A built-in shows its own name to nobody, so the words need no copy.
                    None => target.run(frame, rest),
                }
            }
            _ => {
                let around;
                let more = if position == 1 {
                    &words[2..]
                } else {
                    around = [&words[1..position], &words[position + 1..]].concat();
                    &around[..]
                };
                stem.relay(frame, (&self.namespace, target.as_ref()), more, next)
            }
        };
        Some(outcome.map_err(|exception| {
            let count = stem.words().len() + words.len() - 3;
            let name = target.map_or(1, |target| name_length(&target, count));
            let inserted = name + stem.words().len() - 1 + menu.parameters;
            reword(exception, inserted, &words[..position], &choice.name)
        }))
    }

    #[cold]
    fn wrong_args(&self, words: &[Value]) -> Exception {
        let parameters = self.options().parameters;
        let gap = if parameters.is_empty() { "" } else { " " };
        Exception::usage(&words[..1], &format!("{parameters}{gap}subcommand ?arg ...?"))
    }
}

impl Behaviour for Ensemble {
    fn invoke(&self, frame: &Frame, command: &Rc<Command>, words: &[Value]) -> Outcome {
        self.dispatch(frame, words, None).unwrap_or_else(|| self.consult(frame, command, words))
    }

    fn start(
        &self,
        frame: &Frame,
        words: &[Value],
        next: &mut Option<Tailcall>,
    ) -> Option<Outcome> {
        self.dispatch(frame, words, Some(next))
    }
}

/// How many words of a `wrong # args` message name the command. A built-in that refuses its
/// arguments after they have been counted calls itself by all the words of its row.
fn name_length(command: &Command, count: usize) -> usize {
    match &command.kind {
        Kind::Builtin(builtin, row)
            if row.get().copied().flatten().is_none_or(|row| row.accepts(count)) =>
        {
            builtin.name.split(' ').count()
        }
        _ => 1,
    }
}

#[cold]
fn reword(exception: Exception, inserted: usize, leading: &[Value], name: &Value) -> Exception {
    exception.rewrite_usage(inserted, &[leading, std::slice::from_ref(name)].concat())
}
