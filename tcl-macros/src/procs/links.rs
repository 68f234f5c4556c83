//! Which parameters a proc takes as names of its caller's variables, and how it uses them.

use super::outline::{Outline, Proc};
use std::collections::{HashMap, HashSet};
use tcl_syntax::name;
use tcl_syntax::tree::Word;
use tcl_syntax::uses::Uses;

/// How a proc treats a variable that it is given by name, which decides what a Rust map becomes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Usage {
    /// It, or a proc that it passes the variable to, reads or writes it whole.
    Scalar,
    /// It may be an array.
    Open,
}

/// A proc's path and the name of one of its variables.
type Local = (String, String);

/// What the bodies of a script's procs do with names.
#[derive(Default)]
pub(super) struct Links {
    /// The parameters that are linked with `upvar 1`.
    by_name: HashSet<Local>,
    /// The locals that are used whole, and the by-name parameters that stand for such.
    scalars: HashSet<Local>,
    /// For each of those, the others that are the same variable when seen from one call up.
    aliases: HashMap<Local, Vec<Local>>,
}

impl Links {
    pub fn of(source: &str, outline: &Outline) -> Links {
        let mut links = Links::default();
        for proc in &outline.procs {
            links.read(source, outline, proc);
        }
        let mut pending: Vec<_> = links.scalars.iter().cloned().collect();
        while let Some(scalar) = pending.pop() {
            let aliases = links.aliases.remove(&scalar).unwrap_or_default();
            pending.extend(aliases.into_iter().filter(|alias| links.scalars.insert(alias.clone())));
        }
        links
    }

    fn read(&mut self, source: &str, outline: &Outline, proc: &Proc) {
        let resolve = |name: &str| outline.resolve(name::qualifiers(&proc.path), name);
        let callees = |words: &[Word]| resolve(words[0].literal()?).map(|_| Vec::new());
        let uses = Uses::of(source, proc.body, &callees);
        let local = |name: String| (proc.path.clone(), name);
        self.scalars.extend(uses.scalars.into_iter().filter(|it| name::is_simple(it)).map(local));
        for (parameter, link) in uses.links {
            let named = named_by(&proc.path, &parameter);
            link.into_iter()
                .for_each(|it| self.aliases.entry(local(it)).or_default().push(named.clone()));
            self.by_name.insert(named);
        }
        for (name, arguments) in uses.calls {
            let Some(callee) = resolve(&name) else { continue };
            for (parameter, argument) in callee.parameters.single().iter().zip(arguments) {
                let aliases = self.aliases.entry(named_by(&callee.path, &parameter.name));
                aliases.or_default().extend(argument.map(local));
            }
        }
    }

    /// How a parameter's variable is used, or `None` if the parameter is only a value.
    pub fn usage(&self, proc: &str, parameter: &str) -> Option<Usage> {
        let named = named_by(proc, parameter);
        let usage = if self.scalars.contains(&named) { Usage::Scalar } else { Usage::Open };
        self.by_name.contains(&named).then_some(usage)
    }
}

/// The variable that a parameter names, as opposed to the parameter. No local is spelt this way.
fn named_by(proc: &str, parameter: &str) -> Local {
    (proc.to_owned(), format!("({parameter})"))
}
