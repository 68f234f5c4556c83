//! `namespace export`, `namespace import` and `namespace forget`.

use std::rc::Rc;

use tcl_syntax::name;

use crate::engine::Frame;
use crate::engine::command::Command;
use crate::engine::namespace::{Namespace, VISIT_WORK, select};
use crate::text::glob::{self, Case};
use crate::value::{Outcome, Value, error, size};

/// Takes a flag from the front of the arguments, and says whether it was there.
fn split_flag<'a>(args: &'a [Value], flag: &str) -> (bool, &'a [Value]) {
    let is_given = args.first().is_some_and(|first| first == flag);
    (is_given, &args[usize::from(is_given)..])
}

pub(super) fn export(frame: &Frame, args: &[Value]) -> Outcome {
    let namespace = frame.namespace();
    if args.is_empty() {
        return Ok(Value::from_slice(&namespace.exports.borrow()));
    }
    namespace.revise();
    let (clears, patterns) = split_flag(args, "-clear");
    if clears {
        namespace.exports.take();
    }
    for pattern in patterns {
        if name::is_qualified(&pattern.try_text()?) {
            let reason = "pattern can't specify a namespace";
            return Err(error!("invalid export pattern \"{pattern}\": {reason}")
                .with_code(["TCL", "EXPORT", "INVALID"]));
        }
        namespace.export(pattern);
    }
    Ok(Value::EMPTY)
}

pub(super) fn import(frame: &Frame, args: &[Value]) -> Outcome {
    if args.is_empty() {
        return Ok(imports(frame.namespace(), "*").into());
    }
    let (force, patterns) = split_flag(args, "-force");
    for pattern in patterns {
        pattern.check_text()?;
        let top = frame.at_top();
        if top.namespace().command("auto_import").is_some() {
            top.eval_words(&["auto_import".into(), pattern.clone()])?;
        }
        let pattern = pattern.text();
        let source = source_of(frame, &pattern)?;
        for name in source.exported(name::tail(&pattern)) {
            size::spend(8 * VISIT_WORK)?;
            if let Some(command) = source.command(&name.text()) {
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
    for pattern in patterns {
        let pattern = pattern.try_text()?;
        let source = frame.vm().home_of(frame.namespace(), &pattern).ok_or_else(|| {
            error!("unknown namespace in namespace forget pattern \"{pattern}\"").with_code([
                "TCL",
                "LOOKUP",
                "NAMESPACE",
                &pattern,
            ])
        })?;
        let is_from_source = |import: &Rc<Command>| {
            let mut named = [Some(import.origin()), import.imported_from()].into_iter().flatten();
            named.find(|command| Rc::ptr_eq(&command.namespace(), &source)).is_some_and(|it| {
                glob::matches(name::tail(&pattern), &it.name().text(), Case::Sensitive)
            })
        };
        let is_qualified = name::is_qualified(&pattern);
        for name in imports(frame.namespace(), if is_qualified { "*" } else { &pattern }) {
            let import = frame.namespace().command(&name.text());
            import.filter(|it| !is_qualified || is_from_source(it)).inspect(|it| it.delete(frame));
        }
    }
    Ok(Value::EMPTY)
}

fn imports(namespace: &Namespace, pattern: &str) -> Vec<Value> {
    select(&namespace.commands.borrow(), pattern, |_, command| command.imported_from().is_some())
}
