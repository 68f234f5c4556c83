//! `namespace`.

mod ensemble;
mod import;

use std::rc::Rc;

use tcl_syntax::name;

use crate::engine::Frame;
use crate::engine::command::{Builtin, invalid_command};
use crate::engine::namespace::{Namespace, VISIT_WORK, enter, select};
use crate::engine::variable::Scope;
use crate::text::glob::{self, Case};
use crate::text::option::choose;
use crate::value::{Exception, Outcome, Value, error, size};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::framed("namespace children", children),
    Builtin::framed("namespace code", code),
    Builtin::framed("namespace current", |frame, _| Ok(frame.namespace().name().clone())),
    Builtin::framed("namespace delete", delete),
    Builtin::framed("namespace ensemble", ensemble::ensemble),
    Builtin::framed("namespace eval", |frame, args| {
        enter::eval(frame, &["::tcl::namespace::eval".into()], args)
    }),
    Builtin::framed("namespace exists", exists),
    Builtin::framed("namespace export", import::export),
    Builtin::framed("namespace forget", import::forget),
    Builtin::framed("namespace import", import::import),
    Builtin::framed("namespace inscope", |frame, args| {
        enter::inscope(frame, &["::tcl::namespace::inscope".into()], args)
    }),
    Builtin::framed("namespace origin", origin),
    Builtin::framed("namespace parent", parent),
    Builtin::framed("namespace path", path),
    Builtin::pure("namespace qualifiers", |args| Ok(name::qualifiers(&args[0].text()).into())),
    Builtin::pure("namespace tail", |args| Ok(name::tail(&args[0].text()).into())),
    Builtin::framed("namespace unknown", unknown),
    Builtin::framed("namespace upvar", upvar),
    Builtin::framed("namespace which", which),
];

fn exists(frame: &Frame, args: &[Value]) -> Outcome {
    let found = frame.vm().namespace_named(frame.namespace(), &args[0]);
    Ok(found.is_some_and(|it| it.is_global() || !args[0].is_empty()).into())
}

/// The namespace that the first argument names, or else the current one.
fn named_or_current(frame: &Frame, args: &[Value]) -> Outcome<Rc<Namespace>> {
    args.first().map_or_else(|| Ok(Rc::clone(frame.namespace())), |path| frame.namespace_at(path))
}

fn children(frame: &Frame, args: &[Value]) -> Outcome {
    let namespace = named_or_current(frame, args)?;
    let children = namespace.children.borrow();
    let name = |tail: &Value| children.get(tail).map(|child| child.name().clone());
    let Some(pattern) = args.get(1).map(Value::try_text).transpose()? else {
        size::spend(children.len() * VISIT_WORK)?;
        return Ok(children.hash_order().map(|(_, child)| child.name().clone()).collect());
    };
    // tclsh matches full names, which comes to the same where the pattern starts with plain text.
    let start = namespace.qualify("");
    let start = start.text();
    let own =
        if pattern.starts_with("::") { pattern.strip_prefix(&*start) } else { Some(&*pattern) };
    if let Some(own) = own.filter(|_| glob::is_literal(&start)) {
        return Ok(select(&children, own, |_, _| true).iter().filter_map(name).collect());
    }
    let full =
        if pattern.starts_with("::") { args[1].clone() } else { namespace.qualify(&pattern) };
    let matches = |_: &Value, child: &Rc<Namespace>| {
        glob::matches(&full.text(), &child.name().text(), Case::Sensitive)
    };
    Ok(select(&children, "*", matches).iter().filter_map(name).collect())
}

fn parent(frame: &Frame, args: &[Value]) -> Outcome {
    let namespace = named_or_current(frame, args)?;
    let parent = namespace.parent().filter(|_| namespace.is_alive());
    Ok(parent.map(|parent| parent.name().clone()).unwrap_or_default())
}

fn code(frame: &Frame, args: &[Value]) -> Outcome {
    let script = args[0].clone();
    if script.try_text()?.strip_prefix("::namespace inscope ").is_some_and(|rest| !rest.is_empty())
    {
        return Ok(script);
    }
    let namespace = frame.namespace().name().clone();
    Ok(vec!["::namespace".into(), "inscope".into(), namespace, script].into())
}

fn delete(frame: &Frame, paths: &[Value]) -> Outcome {
    paths.iter().try_for_each(Value::check_text)?;
    if let Some(path) =
        paths.iter().find(|path| !frame.namespace_at(path).is_ok_and(|it| it.is_alive()))
    {
        return Err(error!("unknown namespace \"{path}\" in namespace delete command")
            .with_code(["TCL", "LOOKUP", "NAMESPACE", &path.text()]));
    }
    // Deleting one may delete those that follow it.
    for namespace in paths.iter().filter_map(|path| frame.namespace_at(path).ok()) {
        namespace.delete(frame);
    }
    Ok(Value::EMPTY)
}

fn origin(frame: &Frame, args: &[Value]) -> Outcome {
    let command = frame.resolve(frame.namespace(), &args[0]);
    Ok(command.ok_or_else(|| invalid_command(&args[0]))?.origin().full_name())
}

fn path(frame: &Frame, args: &[Value]) -> Outcome {
    let namespace = frame.namespace();
    let Some(paths) = args.first() else {
        return Ok(namespace.path().iter().map(|step| step.name().clone()).collect());
    };
    let steps: Vec<_> =
        paths.list()?.iter().map(|it| frame.namespace_at(it)).collect::<Outcome<_>>()?;
    frame.vm().set_path(namespace, &steps);
    Ok(Value::EMPTY)
}

fn unknown(frame: &Frame, args: &[Value]) -> Outcome {
    let namespace = frame.namespace();
    let Some(handler) = args.first() else {
        let default = || if namespace.is_global() { "::unknown".into() } else { Value::EMPTY };
        return Ok(namespace.unknown.borrow().clone().unwrap_or_else(default));
    };
    namespace.unknown.replace((!handler.list()?.is_empty()).then(|| handler.clone()));
    Ok(handler.clone())
}

fn upvar(frame: &Frame, args: &[Value]) -> Outcome {
    let namespace = frame.namespace_at(&args[0])?;
    for pair in args[1..].chunks(2) {
        frame.link(&pair[1], frame.link_target(&pair[0], Scope::Namespace(&namespace))?)?;
    }
    Ok(Value::EMPTY)
}

fn which(frame: &Frame, args: &[Value]) -> Outcome {
    type Lookup = fn(&Frame, &Value) -> Option<Value>;
    const KINDS: &[(&str, Lookup)] = &[("-command", which_command), ("-variable", which_variable)];
    let found = match args {
        [kind, name] => {
            let lookup = choose(kind, "option", KINDS);
            lookup.map_err(|_| Exception::wrong_args("namespace which"))?(frame, name)
        }
        _ => which_command(frame, &args[0]),
    };
    Ok(found.unwrap_or_default())
}

fn which_command(frame: &Frame, name: &Value) -> Option<Value> {
    Some(frame.resolve(frame.namespace(), name)?.full_name())
}

fn which_variable(frame: &Frame, name: &Value) -> Option<Value> {
    let (vm, text) = (frame.vm(), name.text());
    [frame.namespace(), vm.global()].into_iter().find_map(|from| {
        let cell = frame.find_outside_slots(name, Scope::Namespace(from), false).ok()?.cell;
        let home = vm.home_of(from, &text).filter(|_| !cell.borrow().is_vacant())?;
        Some(home.qualify(name::tail(&text)))
    })
}
