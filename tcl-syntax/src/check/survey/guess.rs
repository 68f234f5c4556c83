//! What a name probably means, where that cannot be proved.

use super::commands::{Definition, Meaning, Namespace, is_internal};
use super::{Commands, home};
use crate::name;

/// Whether this is a built-in that hardly any script could do without, and so that nobody hides.
pub(super) fn is_core(name: &str) -> bool {
    matches!(
        name,
        "break"
            | "catch"
            | "continue"
            | "expr"
            | "for"
            | "foreach"
            | "global"
            | "if"
            | "incr"
            | "namespace"
            | "proc"
            | "return"
            | "set"
            | "switch"
            | "uplevel"
            | "upvar"
            | "variable"
            | "while"
    )
}

impl Commands {
    /// What `name` means in `current` if computed names and code out of sight leave it alone.
    pub fn guess(&self, name: &str, current: Namespace<'_>) -> Meaning {
        let (tail, builtin) = (name::tail(name), self.builtin(name));
        let is_replaced =
            self.replaced.matches(tail) && self.values.contains(tail) && !is_core(tail);
        if is_replaced
            || current.is_some_and(|current| is_internal(name, current, builtin.is_some()))
        {
            return Meaning::Unknown;
        }
        let Some(all) = self.definitions.get(tail) else {
            return builtin.map_or(Meaning::Unknown, Meaning::Builtin);
        };
        let near = all.get(&home(name, current));
        let is_lost = all.len() > 1 && all.contains_key(&None)
            || near.is_none()
                && (current.is_none() || self.searches(current))
                && all.len() + usize::from(builtin.is_some()) > 1
                && !is_core(name)
                && !name.starts_with("::");
        match (near.or(all.get(&home(name, Some("")))).or(all.get(&None)), builtin) {
            _ if is_lost => Meaning::Unknown,
            (None, Some(row)) => Meaning::Builtin(row),
            // It may be called before it is defined.
            (Some(_), Some(_)) if near.is_none() || current == Some("") => Meaning::Unknown,
            (Some(&Definition::Proc(proc)), _) => Meaning::Proc(proc),
            (Some(&Definition::Class(class)), _) => Meaning::Class(class),
            (Some(&Definition::Object(class)), _) => Meaning::Object(class),
            (Some(&Definition::Ensemble(it)), _)
                if !self.changed.contains(tail) && !self.extends_ensembles =>
            {
                Meaning::Ensemble(it)
            }
            _ => Meaning::Unknown,
        }
    }

    /// Whether, seen from `current`, a command that is out of sight may hide the global one `name`.
    pub fn may_be_hidden(&self, name: &str, current: Namespace<'_>) -> bool {
        let here = current.map(str::to_owned);
        // It is a package's own namespace, or one within it that this script has not made.
        let is_foreign = |path: &str| {
            let is_within = |package: &str| path.split("::").next() == package.split("::").next();
            let is_new = self.namespaces.is_created(path);
            !path.is_empty()
                && (self.loads.other_files && !is_new
                    || self.loads.required.iter().any(|it| it == path || !is_new && is_within(it)))
        };
        self.wrapped.contains(name.trim_start_matches("::"))
            || !is_core(name)
                && !matches!(name, "lappend" | "lindex" | "llength")
                && !name::is_qualified(name)
                && (self.namespaces.open.contains(&here)
                    || current.is_some_and(is_foreign)
                    || self.hidden.contains(&(here, name.to_owned())))
    }

    /// The full name of the only proc whose last name is `name`.
    pub fn namesake(&self, name: &str) -> Option<String> {
        let all = self.definitions.get(name).filter(|all| all.len() == 1)?;
        let (Some(home), Definition::Proc(_)) = all.iter().next()? else { return None };
        Some(format!("::{home}::{name}"))
    }
}
