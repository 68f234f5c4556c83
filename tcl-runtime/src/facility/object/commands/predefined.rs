//! The methods of `oo::object` and `oo::class`.

use std::rc::Rc;

use tcl_syntax::name;

use super::{copy, not_found, refusal, script};
use crate::engine::Frame;
use crate::engine::frame::{Call, Role};
use crate::engine::namespace::{Namespace, VISIT_WORK};
use crate::engine::variable::{Action, Name, Scope, State, VarCell, follow};
use crate::facility::object::call::{Activation, Words};
use crate::facility::object::chain::Access;
use crate::facility::object::life::Naming;
use crate::facility::object::{Method, Object, Side};
use crate::limit::work;
use crate::value::{Outcome, Value, error};

/// A method's name, who may call it, and its function.
type Predefined = (&'static str, Access, fn(&Frame, &Activation, Words) -> Outcome);

const OF_OBJECTS: &[Predefined] = &[
    ("destroy", Access::Public, destroy),
    ("eval", Access::Private, eval),
    ("unknown", Access::Private, unknown),
    ("variable", Access::Private, variable),
    ("varname", Access::Private, variable_name),
    ("<cloned>", Access::Private, copy::cloned),
];

const OF_CLASSES: &[Predefined] = &[
    ("create", Access::Public, |frame, call, words| create(frame, call, words, 1)),
    ("new", Access::Public, |frame, call, words| create(frame, call, words, 0)),
    ("createWithNamespace", Access::Private, |frame, call, words| create(frame, call, words, 2)),
];

pub(super) fn install(root: &Object, class: &Object) {
    for (owner, methods) in [(root, OF_OBJECTS), (class, OF_CLASSES)] {
        for &(name, access, run) in methods {
            let method = Method::Core(format!("\"{name}\"").into(), Box::new(run));
            owner.define_method(Side::Class, name.into(), access == Access::Public, method);
        }
    }
    let constructor = Method::Core("oo::class constructor".into(), Box::new(construct_class));
    class.as_class().constructor.replace(Some(Rc::new(constructor)));
    class.set_exported(Side::Object, &"new".into(), false);
}

/// Makes an instance. The first `named` arguments are the names of its command and its namespace.
fn create(frame: &Frame, call: &Activation, words: Words, named: usize) -> Outcome {
    let class = &call.object;
    if !class.is_class.get() {
        let message = format!("object \"{}\" is not a class", class.name(frame.vm()));
        return Err(refusal("INSTANTIATE_NONCLASS", message));
    }
    let Some(names) = words.args().get(..named) else {
        let usage = ["objectName ?arg ...?", "objectName namespaceName ?arg ...?"][named - 1];
        return Err(words.wrong_args(usage));
    };
    if let Some((_, noun)) = names.iter().zip(["object", "namespace"]).find(|it| it.0.is_empty()) {
        return Err(refusal("EMPTY_NAME", format!("{noun} name must not be empty")));
    }
    names.iter().try_for_each(Value::check_text)?;
    let [command, namespace] = [0, 1].map(|place| names.get(place).map(Value::text));
    let naming = Naming { command: command.as_deref(), namespace: namespace.as_deref() };
    class.construct(frame, naming, Words { skip: words.skip + named, ..words })
}

fn construct_class(frame: &Frame, call: &Activation, words: Words) -> Outcome {
    match words.args() {
        [] => Ok(Value::EMPTY),
        [definitions] => {
            let name = call.object.name(frame.vm());
            script::define_class(frame, &["::oo::define".into(), name, definitions.clone()])
        }
        _ => Err(words.wrong_args("?definitionScript?")),
    }
}

fn destroy(frame: &Frame, call: &Activation, words: Words) -> Outcome {
    if !words.args().is_empty() {
        return Err(words.wrong_args(""));
    }
    let outcome = call.object.destruct(frame);
    call.object.delete(frame);
    outcome
}

fn eval(frame: &Frame, call: &Activation, words: Words) -> Outcome {
    if words.args().is_empty() {
        return Err(words.wrong_args("arg ?arg ...?"));
    }
    let inner = Call { namespace: &call.object.namespace, words: words.all, role: Role::Namespace };
    frame.in_namespace(inner, |inner| inner.eval_joined(words.args())).map_err(|error| {
        let name = match call.chain.access {
            Access::Public => call.object.name(frame.vm()),
            Access::Private => "my".into(),
        };
        error.with_line_context(|line| format!("(in \"{name} eval\" script line {line})"))
    })
}

fn unknown(frame: &Frame, call: &Activation, words: Words) -> Outcome {
    let name = words.args().first().ok_or_else(|| words.wrong_args("method ?arg ...?"))?;
    let known = call.object.with_lineage(|start| start.method_names(call.chain.access));
    let message = match known.as_slice() {
        [] => {
            let visible = if call.chain.access == Access::Public { "visible " } else { "" };
            format!("object \"{}\" has no {visible}methods", call.object.name(frame.vm()))
        }
        [only] => format!("unknown method \"{name}\": must be {only}"),
        [most @ .., last] => {
            format!("unknown method \"{name}\": must be {} or {last}", most.join(", "))
        }
    };
    Err(not_found("METHOD", name, message))
}

/// Links variables of the object into the caller's frame.
fn variable(frame: &Frame, call: &Activation, words: Words) -> Outcome {
    for local in words.args() {
        let text = local.try_text()?;
        if name::is_qualified(&text) {
            let rule = "must not contain namespace separator";
            let error = error!("variable name \"{local}\" illegal: {rule}");
            return Err(error.with_code(["TCL", "UPVAR", "INVERTED"]));
        }
        if name::split_element(&text).is_some() {
            let error = error!("can't define \"{local}\": name refers to an element in an array");
            return Err(error.with_code(["TCL", "UPVAR", "LOCAL_ELEMENT"]));
        }
        let cell = call.object.variable(local);
        let is_linked = frame.slot(local).is_some_and(|slot| slot.link(Rc::clone(&cell)).is_ok());
        if !is_linked {
            frame.link(local, cell)?;
        }
    }
    Ok(Value::EMPTY)
}

/// The full name of a variable of the object or, if that is a link, of its target.
fn variable_name(frame: &Frame, call: &Activation, words: Words) -> Outcome {
    let [written] = words.args() else { return Err(words.wrong_args("varName")) };
    let full = match written.text().starts_with("::") {
        true => written.clone(),
        false => call.object.namespace.qualify(&written.text()),
    };
    let scope = Scope::Namespace(frame.vm().global());
    Name::parse(&full, |parts| {
        let refuse = |missing| {
            let complaint = parts.missing(Action::Access, missing).value().to_string();
            not_found("VARIABLE", written, complaint.replacen("access", "refer to", 1))
        };
        frame.locate(parts, scope, true).map_err(refuse)?;
        let own = frame.find_outside_slots(parts.base, scope, true).map_err(refuse)?.cell;
        own.borrow_mut().declared = true;
        let is_link = matches!(own.borrow().state, State::Link(_));
        let target = is_link.then(|| search(frame.vm().global(), &follow(own))).flatten();
        Ok(match (target, parts.key) {
            (Some(array), Some(key)) => format!("{array}({key})").into(),
            (Some(target), None) => target.into(),
            (None, _) => full.clone(),
        })
    })
}

/// The full name of a cell, which does not know it.
fn search(global: &Rc<Namespace>, wanted: &VarCell) -> Option<String> {
    global.subtree().iter().find_map(|namespace| {
        namespace.variables.borrow().cells().iter().find_map(|(name, cell)| {
            work::charge(VISIT_WORK);
            if Rc::ptr_eq(cell, wanted) {
                return Some(namespace.qualify(&name.text()).to_string());
            }
            let var = cell.borrow();
            let elements = &var.array()?.elements;
            work::charge(elements.members().len());
            let (key, _) = elements.cells().find(|(_, element)| Rc::ptr_eq(element, wanted))?;
            Some(format!("{}({key})", namespace.qualify(&name.text())))
        })
    })
}
