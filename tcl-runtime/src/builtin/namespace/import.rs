//! `namespace export`, `namespace import` and `namespace forget`.

use std::rc::Rc;

use tcl_syntax::name;

use crate::engine::Frame;
use crate::engine::command::Command;
use crate::engine::namespace::Namespace;
use crate::text::glob::{self, Case};
use crate::value::{Outcome, Value, error};

/// Takes a flag from the front of the arguments, and says whether it was there.
fn split_flag<'a>(args: &'a [Value], flag: &str) -> (bool, &'a [Value]) {
    let is_given = args.first().is_some_and(|first| first == flag);
    (is_given, &args[usize::from(is_given)..])
}

pub(super) fn export(frame: &Frame, args: &[Value]) -> Outcome {
    let namespace = frame.namespace();
    let mut exports = namespace.exports.borrow_mut();
    if args.is_empty() {
        return Ok(exports.clone().into());
    }
    namespace.revise();
    let (clears, patterns) = split_flag(args, "-clear");
    if clears {
        exports.clear();
    }
    for pattern in patterns {
        if name::is_qualified(&pattern.text()) {
            let reason = "pattern can't specify a namespace";
            return Err(error!("invalid export pattern \"{pattern}\": {reason}")
                .with_code(["TCL", "EXPORT", "INVALID"]));
        }
        if !exports.contains(pattern) {
            exports.push(pattern.clone());
        }
    }
    Ok(Value::EMPTY)
}

pub(super) fn import(frame: &Frame, args: &[Value]) -> Outcome {
    if args.is_empty() {
        return Ok(imports(frame.namespace()).iter().map(|import| import.name()).collect());
    }
    let (force, patterns) = split_flag(args, "-force");
    for pattern in patterns {
        let top = frame.global();
        if top.namespace().command("auto_import").is_some() {
            top.eval_words(&["auto_import".into(), pattern.clone()])?;
        }
        let pattern = pattern.text();
        let source = source_of(frame, &pattern)?;
        for name in source.exported() {
            if glob::matches(name::tail(&pattern), &name.text(), Case::Sensitive)
                && let Some(command) = source.command(&name.text())
            {
                import_one(frame, &command, &pattern, force)?;
            }
        }
    }
    Ok(Value::EMPTY)
}

/// The namespace that an import pattern takes commands from.
fn source_of(frame: &Frame, pattern: &str) -> Outcome<Rc<Namespace>> {
    match frame.vm().home_of(frame.namespace(), pattern) {
        _ if pattern.is_empty() => {
            Err(error!("empty import pattern").with_code(["TCL", "IMPORT", "EMPTY"]))
        }
        _ if !name::is_qualified(pattern) => {
            Err(error!("no namespace specified in import pattern \"{pattern}\"")
                .with_code(["TCL", "IMPORT", "ORIGIN"]))
        }
        None => Err(error!("unknown namespace in import pattern \"{pattern}\"").with_code([
            "TCL",
            "LOOKUP",
            "NAMESPACE",
            pattern,
        ])),
        Some(source) if Rc::ptr_eq(&source, frame.namespace()) => Err(error!(
            "import pattern \"{pattern}\" tries to import from namespace \"{}\" into itself",
            name::tail(&source.name().text())
        )
        .with_code(["TCL", "IMPORT", "SELF"])),
        Some(source) => Ok(source),
    }
}

fn import_one(frame: &Frame, command: &Rc<Command>, pattern: &str, force: bool) -> Outcome<()> {
    let name = command.name();
    match frame.namespace().command(&name.text()) {
        Some(old) if !force => {
            if old.imported_from().is_none_or(|target| !Rc::ptr_eq(&target, command)) {
                return Err(error!("can't import command \"{name}\": already exists").with_code([
                    "TCL",
                    "IMPORT",
                    "OVERWRITE",
                ]));
            }
        }
        Some(old) if command.lineage().any(|link| Rc::ptr_eq(&link, &old)) => {
            let old = old.full_name();
            let harm = format!("would create a loop containing command \"{old}\"");
            let error = error!("import pattern \"{pattern}\" {harm}");
            return Err(error.with_code(["TCL", "IMPORT", "LOOP"]));
        }
        _ => command.import(frame),
    }
    Ok(())
}

/// A plain pattern is matched against the imports' own names, and a qualified one against the names
/// of the commands that they come from.
pub(super) fn forget(frame: &Frame, patterns: &[Value]) -> Outcome {
    for pattern in patterns.iter().map(Value::text) {
        let source = frame.vm().home_of(frame.namespace(), &pattern).ok_or_else(|| {
            error!("unknown namespace in namespace forget pattern \"{pattern}\"").with_code([
                "TCL",
                "LOOKUP",
                "NAMESPACE",
                &pattern,
            ])
        })?;
        for import in imports(frame.namespace()) {
            let named = match name::is_qualified(&pattern) {
                true => [Some(import.origin()), import.imported_from()]
                    .into_iter()
                    .flatten()
                    .find(|command| Rc::ptr_eq(&command.namespace(), &source)),
                false => Some(Rc::clone(&import)),
            };
            let tail = name::tail(&pattern);
            if named.is_some_and(|it| glob::matches(tail, &it.name().text(), Case::Sensitive)) {
                import.delete(frame);
            }
        }
    }
    Ok(Value::EMPTY)
}

fn imports(namespace: &Namespace) -> Vec<Rc<Command>> {
    let commands = namespace.commands.borrow();
    let all = commands.hash_order().map(|(_, command)| command);
    all.filter(|command| command.imported_from().is_some()).cloned().collect()
}
