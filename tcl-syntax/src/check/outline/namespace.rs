//! Names that lead into namespaces, and imports from them.

use super::super::finding::{Check, Finding};
use super::Outliner;
use super::word::Arg;
use crate::{name, signature};

impl Outliner<'_> {
    /// Warns if `word` is a qualified name whose namespace nothing creates. `verb` is tclsh's.
    pub(super) fn need_namespace(&mut self, word: &Arg<'_>, verb: &str) {
        let Some(text) = word.text.filter(|text| name::is_qualified(text)) else { return };
        let namespace =
            name::qualifiers(name::split_element(text).map_or(text, |(array, _)| array));
        // One remedy serves for every use of a namespace.
        if !self.commands.may_exist(namespace)
            && self.site.policy.minds(Check::UnknownNamespace)
            && self.unknown_namespaces.insert(name::qualify("", namespace))
        {
            let problem = if verb == "create procedure" {
                "unknown namespace"
            } else {
                "parent namespace doesn't exist"
            };
            let finding = Finding::likely(
                Check::UnknownNamespace,
                word.at,
                format!("can't {verb} \"{text}\": {problem}"),
            )
            .because(format!("nothing in the script creates `{namespace}`"))
            .help(format!("check its name, or put `namespace eval {namespace} {{}}` first"));
            self.report(finding);
        }
    }

    /// `namespace import`.
    pub(super) fn import(&mut self, patterns: &[Arg<'_>]) {
        let may_collide = self.site.namespace.as_deref() == Some("")
            && patterns.iter().all(|it| it.text.is_some_and(|it| it != "-force"));
        for (at, pattern) in patterns.iter().filter_map(|word| Some((word.at, word.text?))) {
            let found = self.commands.namespaces.imported(pattern, self.site.namespace.as_deref());
            // `parray` is only loaded when it is first called.
            let is_builtin = |name| name != "parray" && signature::find(name).is_some();
            let collision = found.iter().filter(|it| may_collide && it.1 && is_builtin(it.0)).min();
            let finding = match (collision, &found[..]) {
                (Some((name, _)), _) => Finding::likely(
                    Check::BadImport,
                    at,
                    format!("can't import command \"{name}\": already exists"),
                )
                .because(format!("`{name}` is a built-in"))
                .help("import the other commands by name, and call this one by its qualified name"),
                (_, [(name, false)]) if *name == name::tail(pattern) => {
                    Finding::warning(Check::BadImport, at, "this imports nothing")
                        .because(format!("`{name}` is not exported"))
                        .help(format!("add `namespace export {name}` to its namespace"))
                }
                _ => continue,
            };
            self.report(finding);
        }
    }
}
