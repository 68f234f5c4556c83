//! Which parameters a proc takes as names of its caller's variables, and how it uses them.

use super::outline::{Outline, Proc};
use std::collections::{HashMap, HashSet};
use tcl_syntax::level::Level;
use tcl_syntax::signature::{self, Access, Dispatch, Role};
use tcl_syntax::tree::{Expr, Part, Quoting, Script, Span, Word};
use tcl_syntax::{list, name, parse, stack};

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
            let headroom = parse::nesting_limit();
            let mut walk = Walk { source, outline, proc, links: &mut links, headroom };
            walk.body(proc.body);
        }
        let mut pending: Vec<_> = links.scalars.iter().cloned().collect();
        while let Some(scalar) = pending.pop() {
            let aliases = links.aliases.remove(&scalar).unwrap_or_default();
            pending.extend(aliases.into_iter().filter(|alias| links.scalars.insert(alias.clone())));
        }
        links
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

/// A walk over all the code that runs in one proc's frame.
struct Walk<'w> {
    source: &'w str,
    outline: &'w Outline,
    proc: &'w Proc,
    links: &'w mut Links,
    headroom: usize,
}

impl Walk<'_> {
    fn body(&mut self, span: Option<Span>) {
        if let Some(span) = span {
            self.script(&parse::script(self.source, span));
        }
    }

    fn script(&mut self, script: &Script) {
        let Some(headroom) = self.headroom.checked_sub(1) else { return };
        self.headroom = headroom;
        stack::guard(|| script.commands.iter().for_each(|command| self.command(&command.words)));
        self.headroom += 1;
    }

    fn command(&mut self, words: &[Word]) {
        words.iter().for_each(|word| self.parts(&word.parts));
        let Some(name) = words[0].literal() else { return };
        if words.iter().any(|word| word.expand) {
            return;
        }
        match self.outline.resolve(name::qualifiers(&self.proc.path), name) {
            Some(callee) => self.call(callee, &words[1..]),
            None if name.trim_start_matches("::") == "upvar" => self.upvar(&words[1..]),
            None => drop(self.builtin(name.trim_start_matches("::"), &words[1..])),
        }
    }

    fn call(&mut self, callee: &Proc, arguments: &[Word]) {
        for (parameter, argument) in callee.fixed_parameters().iter().zip(arguments) {
            if let Some(local) = argument.literal().map(|name| self.local(name)) {
                self.links
                    .aliases
                    .entry(named_by(&callee.path, &parameter.name))
                    .or_default()
                    .push(local);
            }
        }
    }

    fn upvar(&mut self, arguments: &[Word]) {
        let (level, pairs) = arguments.split_at(arguments.len() % 2);
        if level.iter().any(|level| level.literal().and_then(Level::parse) != Some(Level::CALLER)) {
            return;
        }
        for [source, local] in pairs.as_chunks().0 {
            let [Part::Variable(parameter), rest @ ..] = source.parts.as_slice() else { continue };
            let named = named_by(&self.proc.path, parameter.name);
            match (rest.first(), local.literal()) {
                _ if parameter.index.is_some() => continue,
                (None, Some(local)) => {
                    let local = self.local(local);
                    self.links.aliases.entry(local).or_default().push(named.clone());
                }
                (None, None) => {}
                (Some(Part::Text(element)), _) if element.starts_with('(') => {}
                (Some(_), _) => continue,
            }
            self.links.by_name.insert(named);
        }
    }

    fn builtin(&mut self, name: &str, mut arguments: &[Word]) -> Option<()> {
        let mut row = signature::find(name)?;
        while row.dispatch != Dispatch::None {
            row = row.subcommand(arguments.split_off_first()?.literal()?)?;
        }
        let literals: Vec<_> = arguments.iter().map(Word::literal).collect();
        for (word, role) in arguments.iter().zip(row.roles(&literals)) {
            match (role, word.content(self.source)) {
                (Role::Script, content) => self.body(content),
                (Role::Expression, Some(content)) => {
                    parse::expr(self.source, content).iter().for_each(|expr| self.expr(expr));
                }
                (Role::Cases, Some(content)) => self.cases(content),
                (Role::Variable(Access::Fill | Access::Query | Access::Watch), _) => {}
                (Role::Variable(_), Some(content))
                    if !matches!(name, "array" | "parray" | "unset") =>
                {
                    self.scalar(content.of(self.source));
                }
                _ => {}
            }
        }
        Some(())
    }

    fn cases(&mut self, span: Span) {
        for body in list::elements(self.source, span).map_while(Result::ok).skip(1).step_by(2) {
            let inside = Span { start: body.span.start + 1, end: body.span.end - 1 };
            self.body((body.quoting == Quoting::Braced).then_some(inside));
        }
    }

    fn expr(&mut self, expr: &Expr) {
        stack::guard(|| match expr {
            Expr::Constant(_) => {}
            Expr::Word(word) => self.parts(&word.parts),
            Expr::Unary(_, operand) => self.expr(operand),
            Expr::Chain(first, rest) => {
                self.expr(first);
                rest.iter().for_each(|(_, operand)| self.expr(operand));
            }
            Expr::And(all) | Expr::Or(all) | Expr::Function { args: all, .. } => {
                all.iter().for_each(|operand| self.expr(operand));
            }
            Expr::Choice(all) => all.iter().for_each(|operand| self.expr(operand)),
        });
    }

    fn parts(&mut self, parts: &[Part]) {
        for part in parts {
            match part {
                Part::Text(_) => {}
                Part::Script(script) => self.script(script),
                Part::Variable(variable) => match &variable.index {
                    Some(index) => stack::guard(|| self.parts(index)),
                    None => self.scalar(variable.name),
                },
            }
        }
    }

    fn scalar(&mut self, name: &str) {
        if name::is_simple(name) {
            self.links.scalars.insert(self.local(name));
        }
    }

    fn local(&self, name: &str) -> Local {
        (self.proc.path.clone(), name.to_owned())
    }
}
