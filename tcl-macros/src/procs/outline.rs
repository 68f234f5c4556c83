//! The procs and namespaces that a script is certain to define.
//!
//! Those are the ones written with literal names at its top level, or in a `namespace eval` there.

use super::comment;
use std::collections::{BTreeMap, HashMap};
use std::mem::take;
use tcl_syntax::glob::{self, Case};
use tcl_syntax::name::{self, qualify};
use tcl_syntax::parameters::Parameters;
use tcl_syntax::parse;
use tcl_syntax::tree::{Command, Span, Word};

/// The deepest namespace that becomes a module. rustc recurses on modules, and so does this.
const DEEPEST: usize = 32;

/// A script's definitions. Paths are qualified, without the leading `::`.
pub(super) struct Outline {
    namespaces: BTreeMap<String, Namespace>,
    /// In order of first definition. A later one replaces an earlier one.
    pub procs: Vec<Proc>,
    positions: HashMap<String, usize>,
}

#[derive(Default)]
pub(super) struct Namespace {
    pub path: String,
    pub comment: Option<String>,
    exports: Vec<String>,
    children: Vec<String>,
    procs: Vec<usize>,
}

pub(super) struct Proc {
    pub path: String,
    pub name_span: Span,
    pub comment: Option<String>,
    pub parameters: Parameters,
    /// Where the body stands, if it is literal.
    pub body: Option<Span>,
}

impl Outline {
    /// Reads a script that runs in the namespace at `home`.
    pub fn of(source: &str, home: &str) -> Outline {
        let namespaces = BTreeMap::from([(String::new(), Namespace::default())]);
        let mut outline = Outline { namespaces, procs: Vec::new(), positions: HashMap::new() };
        outline.read(source, Span::whole(source), home, 0);
        outline.lift(home);
        outline
    }

    /// Gives the contents of the script's own namespace to the top level, so that it is no module.
    fn lift(&mut self, home: &str) {
        let Some(home) = self.namespaces.get_mut(home).filter(|_| !home.is_empty()) else { return };
        let (procs, children) = (take(&mut home.procs), take(&mut home.children));
        self.namespaces.entry(String::new()).and_modify(|top| {
            top.procs.extend(procs);
            top.children.extend(children);
        });
    }

    pub fn global(&self) -> &Namespace {
        &self.namespaces[""]
    }

    /// The proc that `name` means from the namespace at `path`.
    pub fn resolve(&self, path: &str, name: &str) -> Option<&Proc> {
        let position = |from| self.positions.get(&qualify(from, name));
        position(path).or_else(|| position("")).map(|&position| &self.procs[position])
    }

    /// What the namespace exports. If it says nothing, Tcl's convention holds: a name is private
    /// if it starts with a capital or an underscore.
    pub fn public_procs<'o>(&'o self, namespace: &'o Namespace) -> impl Iterator<Item = &'o Proc> {
        let is_public = |proc: &&Proc| match &self.namespaces[name::qualifiers(&proc.path)].exports
            [..]
        {
            [] => !proc.tail().starts_with(|first: char| first == '_' || first.is_uppercase()),
            patterns => patterns.iter().any(|it| glob::matches(it, proc.tail(), Case::Sensitive)),
        };
        namespace.procs.iter().map(|&position| &self.procs[position]).filter(is_public)
    }

    /// The children that have a public proc at any depth.
    pub fn public_children<'o>(
        &'o self,
        parent: &'o Namespace,
    ) -> impl Iterator<Item = &'o Namespace> {
        let children = parent.children.iter().map(|path| &self.namespaces[path]);
        children.filter(|child| {
            self.public_procs(child).next().is_some()
                || self.public_children(child).next().is_some()
        })
    }

    fn read(&mut self, source: &str, span: Span, path: &str, depth: usize) {
        for command in parse::script(source, span).commands {
            let words: Vec<_> = command.words.iter().map(Word::literal).collect();
            let Some((Some(first), arguments)) = words.split_first() else { continue };
            match (first.trim_start_matches("::"), arguments) {
                ("proc", [Some(name), Some(parameters), _]) => {
                    self.add_proc(source, &command, qualify(path, name), parameters);
                }
                ("namespace", [Some("eval"), Some(name), _]) if depth < DEEPEST => {
                    let inner = qualify(path, name);
                    let Some(namespace) = self.namespace(&inner) else { continue };
                    namespace.comment =
                        namespace.comment.take().or(comment::above(source, &command));
                    if let Some(body) = command.words[3].content(source) {
                        self.read(source, body, &inner, depth + 1);
                    }
                }
                ("namespace", [Some("export"), patterns @ ..]) => self.export(path, patterns),
                _ => {}
            }
        }
    }

    fn add_proc(&mut self, source: &str, command: &Command, path: String, parameters: &str) {
        let Ok(parameters) = Parameters::parse(parameters) else { return };
        let (name_span, body) = (command.words[1].span, command.words[3].content(source));
        let proc =
            Proc { path, name_span, comment: comment::above(source, command), parameters, body };
        let next = self.procs.len();
        if let Some(&position) = self.positions.get(&proc.path) {
            self.procs[position] = proc;
        } else if let Some(namespace) = self.namespace(name::qualifiers(&proc.path)) {
            namespace.procs.push(next);
            self.positions.insert(proc.path.clone(), next);
            self.procs.push(proc);
        }
    }

    fn export(&mut self, path: &str, mut patterns: &[Option<&str>]) {
        let Some(namespace) = self.namespace(path) else { return };
        if let [Some("-clear"), rest @ ..] = patterns {
            namespace.exports.clear();
            patterns = rest;
        }
        // A pattern that is worked out at run time may match anything.
        namespace.exports.extend(patterns.iter().map(|pattern| pattern.unwrap_or("*").to_owned()));
    }

    /// The namespace at `path`, made with its parents if need be.
    fn namespace(&mut self, path: &str) -> Option<&mut Namespace> {
        if !self.namespaces.contains_key(path) && name::segments(path).count() <= DEEPEST {
            self.namespace(name::qualifiers(path))?.children.push(path.to_owned());
            let namespace = Namespace { path: path.to_owned(), ..Namespace::default() };
            self.namespaces.insert(path.to_owned(), namespace);
        }
        self.namespaces.get_mut(path)
    }
}

impl Namespace {
    pub fn tail(&self) -> &str {
        name::tail(&self.path)
    }
}

impl Proc {
    pub fn tail(&self) -> &str {
        name::tail(&self.path)
    }
}
