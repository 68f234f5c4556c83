//! `namespace`.

mod ensemble;
mod import;

use std::rc::{Rc, Weak};

use smallvec::SmallVec;
use tcl_syntax::name;

use crate::engine::Frame;
use crate::engine::command::{Builtin, invalid_command};
use crate::engine::frame::{Call, Role};
use crate::engine::namespace::Namespace;
use crate::engine::variable::Scope;
use crate::text::glob::{self, Case};
use crate::text::option::choose;
use crate::value::exception::abridge;
use crate::value::{Exception, Outcome, Value, error, list};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::framed("namespace children", children),
    Builtin::framed("namespace code", code),
    Builtin::framed("namespace current", |frame, _| Ok(frame.namespace().name().clone())),
    Builtin::framed("namespace delete", delete),
    Builtin::framed("namespace ensemble", ensemble::ensemble),
    Builtin::framed("namespace eval", eval),
    Builtin::framed("namespace exists", |frame, args| Ok(find(frame, &args[0]).is_ok().into())),
    Builtin::framed("namespace export", import::export),
    Builtin::framed("namespace forget", import::forget),
    Builtin::framed("namespace import", import::import),
    Builtin::framed("namespace inscope", inscope),
    Builtin::framed("namespace origin", origin),
    Builtin::framed("namespace parent", parent),
    Builtin::framed("namespace path", path),
    Builtin::pure("namespace qualifiers", |args| Ok(name::qualifiers(&args[0].text()).into())),
    Builtin::pure("namespace tail", |args| Ok(name::tail(&args[0].text()).into())),
    Builtin::framed("namespace unknown", unknown),
    Builtin::framed("namespace upvar", upvar),
    Builtin::framed("namespace which", which),
];

fn find(frame: &Frame, path: &Value) -> Outcome<Rc<Namespace>> {
    frame.vm().namespace(frame.namespace(), &path.text())
}

/// The namespace that the first argument names, or else the current one.
fn named_or_current(frame: &Frame, args: &[Value]) -> Outcome<Rc<Namespace>> {
    args.first().map_or_else(|| Ok(Rc::clone(frame.namespace())), |path| find(frame, path))
}

fn children(frame: &Frame, args: &[Value]) -> Outcome {
    let namespace = named_or_current(frame, args)?;
    let pattern = args.get(1).map(|pattern| match pattern.text() {
        text if text.starts_with("::") => pattern.clone(),
        text => namespace.qualify(&text),
    });
    let is_wanted = |name: &Value| {
        pattern.as_ref().is_none_or(|it| glob::matches(&it.text(), &name.text(), Case::Sensitive))
    };
    let children = namespace.children.borrow();
    Ok(children.hash_order().map(|(_, child)| child.name().clone()).filter(is_wanted).collect())
}

fn parent(frame: &Frame, args: &[Value]) -> Outcome {
    let namespace = named_or_current(frame, args)?;
    let parent = namespace.parent().filter(|_| namespace.is_alive());
    Ok(parent.map(|parent| parent.name().clone()).unwrap_or_default())
}

fn code(frame: &Frame, args: &[Value]) -> Outcome {
    let script = args[0].clone();
    if script.text().strip_prefix("::namespace inscope ").is_some_and(|rest| !rest.is_empty()) {
        return Ok(script);
    }
    let namespace = frame.namespace().name().clone();
    Ok(vec!["::namespace".into(), "inscope".into(), namespace, script].into())
}

fn delete(frame: &Frame, paths: &[Value]) -> Outcome {
    if let Some(path) = paths.iter().find(|path| !find(frame, path).is_ok_and(|it| it.is_alive())) {
        return Err(error!("unknown namespace \"{path}\" in namespace delete command")
            .with_code(["TCL", "LOOKUP", "NAMESPACE", &path.text()]));
    }
    // Deleting one may delete those that follow it.
    for namespace in paths.iter().filter_map(|path| find(frame, path).ok()) {
        namespace.delete(frame);
    }
    Ok(Value::EMPTY)
}

fn eval(frame: &Frame, args: &[Value]) -> Outcome {
    let path = args[0].text();
    if path.is_empty() && !frame.namespace().is_global() {
        return Err(error!(
            "can't create namespace \"\": only global namespace can have empty name"
        )
        .with_code(["TCL", "OPERATION", "NAMESPACE", "CREATEGLOBAL"]));
    }
    let namespace = frame.vm().make_namespace(frame.namespace(), &path);
    run_in(frame, &namespace, "eval", args, |inner| inner.eval_joined(&args[1..]))
}

fn inscope(frame: &Frame, args: &[Value]) -> Outcome {
    run_in(frame, &find(frame, &args[0])?, "inscope", args, |inner| match &args[2..] {
        [] => inner.eval(&args[1]),
        more => inner.eval(&list::concat(&[args[1].clone(), more.to_vec().into()])?),
    })
}

/// Runs the script of `namespace eval` or `namespace inscope`, one level down.
fn run_in(
    frame: &Frame,
    namespace: &Rc<Namespace>,
    subcommand: &str,
    args: &[Value],
    script: impl FnOnce(&Frame) -> Outcome,
) -> Outcome {
    let name = ["namespace".into(), subcommand.into()];
    let words: SmallVec<[Value; 6]> = name.into_iter().chain(args.iter().cloned()).collect();
    let call = Call { namespace, words: &words, role: Role::Namespace };
    frame.in_namespace(call, script).map_err(|exception| {
        exception.with_line_context(|line| {
            let name = namespace.name().text();
            format!("(in namespace {subcommand} \"{}\" script line {line})", abridge(&name, 200))
        })
    })
}

fn origin(frame: &Frame, args: &[Value]) -> Outcome {
    let command = frame.resolve(frame.namespace(), &args[0]);
    Ok(command.ok_or_else(|| invalid_command(&args[0]))?.origin().full_name())
}

fn path(frame: &Frame, args: &[Value]) -> Outcome {
    let namespace = frame.namespace();
    let Some(paths) = args.first() else {
        let path = namespace.path.borrow();
        let steps = path.iter().filter_map(Weak::upgrade).filter(|step| step.is_alive());
        return Ok(steps.map(|step| step.name().clone()).collect());
    };
    let steps: Vec<_> = paths.list()?.iter().map(|it| find(frame, it)).collect::<Outcome<_>>()?;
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
    let namespace = find(frame, &args[0])?;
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
