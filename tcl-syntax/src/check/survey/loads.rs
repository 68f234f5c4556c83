//! The code that a program loads, and whether that is among its files.

use super::{Context, Survey};
use crate::signature;
use crate::tree::{Part, Span, Word};
use foldhash::{HashMap, HashSet};

#[derive(Default)]
pub struct Loads {
    /// The namespace that each file runs in.
    pub homes: Vec<Option<String>>,
    /// The file that `source` runs, by where its path is written.
    files: HashMap<usize, usize>,
    /// The packages that are required and, once the survey is over, that no file provides.
    pub(super) required: HashSet<String>,
    pub(super) provided: HashSet<String>,
    /// The files that provide a package, or that a `source` leads to.
    pub(super) entered: HashSet<usize>,
    /// Whether it loads any code, which often adds subcommands to the built-in ensembles.
    pub any: bool,
    /// Whether it sources or loads a file that is not in sight.
    pub other_files: bool,
}

impl Loads {
    pub(super) fn new(homes: Vec<Option<String>>) -> Loads {
        Loads { homes, ..Loads::default() }
    }

    /// Whether the program loads code that the checker cannot see.
    pub fn is_unseen(&self) -> bool {
        self.other_files || !self.required.is_empty()
    }

    /// The file that the path written at `path` leads to.
    pub fn file_at(&self, path: Span) -> Option<usize> {
        self.files.get(&path.start).copied()
    }
}

impl Survey<'_> {
    /// Surveys `source`, `load`, or a subcommand of `package`.
    pub(super) fn load(&mut self, command: &str, args: &[Word<'_>], context: &Context) {
        let loads = &mut self.commands.loads;
        let package = args.iter().map(Word::literal).find(|name| *name != Some("-exact"));
        match (command, package, args) {
            ("package provide", Some(Some(name)), [word, _]) => {
                loads.provided.insert(name.to_owned());
                loads.entered.insert(self.sources.file_of(context.template.unwrap_or(word.span)));
            }
            ("package require", Some(Some("Tcl" | "TclOO")), _) => {}
            ("package require", Some(name), _) => {
                loads.any = true;
                loads.required.insert(name.unwrap_or_default().to_owned());
            }
            ("source", _, [.., path]) => self.source(path, context),
            ("load", ..) => (loads.any, loads.other_files) = (true, true),
            _ => {}
        }
    }

    /// A file runs in the namespace that sources it.
    fn source(&mut self, path: &Word<'_>, context: &Context) {
        let (loads, ending) = (&mut self.commands.loads, ending(path));
        let at = context.template.unwrap_or(path.span);
        let file = ending.and_then(|ending| self.sources.find(ending, at));
        loads.any = true;
        loads.other_files |= file.is_none() && !self.is_dependency;
        loads.entered.extend(file);
        loads.files.extend(file.filter(|_| at == path.span).map(|file| (at.start, file)));
        match (context.namespace.as_deref(), file) {
            (None | Some(""), _) => {}
            (Some(namespace), Some(file)) => loads.homes[file] = Some(namespace.to_owned()),
            _ if ending.is_some() || self.is_dependency => {}
            _ => {
                let files = loads.homes.iter_mut().zip(self.sources.files).skip(1);
                let others =
                    files.filter(|(home, file)| home.as_deref() == Some("") && !file.is_dependency);
                others.for_each(|(home, _)| *home = None);
            }
        }
    }
}

/// The literal end of a path, as in `$folder/util.tcl` or `[file join $folder util.tcl]`.
fn ending<'w>(path: &'w Word<'_>) -> Option<&'w str> {
    match (path.literal(), path.parts.last()?) {
        (Some(text), _) => Some(text),
        (_, Part::Text(text)) => text.contains('/').then_some(text),
        (_, Part::Script(script)) => match signature::called(&script.commands.last()?.words)? {
            (row, [.., last]) if matches!(row.name, "file join" | "file normalize") => {
                crate::stack::guard(|| ending(last))
            }
            _ => None,
        },
        _ => None,
    }
}
