//! `info object` and `info class`.

use std::rc::Rc;

use super::slot::Setting;
use super::{class, describe, find_object, not_found, object, refusal};
use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::engine::namespace::{matcher, select};
use crate::engine::procedure::Procedure;
use crate::engine::variable::Var;
use crate::facility::object::chain::Access;
use crate::facility::object::lineage::Start;
use crate::facility::object::{Members, Method, MethodEntry, Object, Side};
use crate::text::option;
use crate::value::{Exception, Outcome, Text, Value, error};

/// A subcommand that `info object` and `info class` both have.
macro_rules! sided {
    ($name:literal, $run:ident, $side:ident $(, $slot:ident)?) => {
        Builtin::framed($name, |frame, args| $run(frame, args, Side::$side $(, Setting::$slot)?))
    };
}

pub(crate) const COMMANDS: &[Builtin] = &[
    sided!("info class call", call, Class),
    Builtin::framed("info class constructor", constructor),
    sided!("info class definition", definition, Class),
    Builtin::framed("info class destructor", destructor),
    sided!("info class filters", list, Class, Filter),
    sided!("info class forward", forward, Class),
    Builtin::framed("info class instances", instances),
    sided!("info class methods", methods, Class),
    sided!("info class methodtype", method_type, Class),
    sided!("info class mixins", list, Class, Mixin),
    Builtin::framed("info class subclasses", subclasses),
    sided!("info class superclasses", list, Class, Superclass),
    sided!("info class variables", list, Class, Variable),
    sided!("info object call", call, Object),
    Builtin::framed("info object class", class_of),
    sided!("info object definition", definition, Object),
    sided!("info object filters", list, Object, Filter),
    sided!("info object forward", forward, Object),
    Builtin::framed("info object isa", is_a),
    sided!("info object methods", methods, Object),
    sided!("info object methodtype", method_type, Object),
    sided!("info object mixins", list, Object, Mixin),
    Builtin::framed("info object namespace", namespace),
    sided!("info object variables", list, Object, Variable),
    Builtin::framed("info object vars", vars),
];

const NO_DEFINITION: &str = "definition not available for this kind of method";

fn subject(frame: &Frame, name: &Value, side: Side) -> Outcome<Rc<Object>> {
    match side {
        Side::Object => object(frame, name),
        Side::Class => class(frame, name),
    }
}

fn with_start<T>(subject: &Rc<Object>, side: Side, work: impl FnOnce(Start) -> T) -> T {
    match side {
        Side::Object => subject.with_lineage(work),
        Side::Class => work(Start::instance_of(subject)),
    }
}

fn pattern_of(args: &[Value]) -> Outcome<Text<'_>> {
    args.get(1).map_or(Ok(Text::Borrowed("*")), Value::try_text)
}

fn list(frame: &Frame, args: &[Value], side: Side, slot: Setting) -> Outcome {
    Ok(slot.get(frame, &*subject(frame, &args[0], side)?, side))
}

fn call(frame: &Frame, args: &[Value], side: Side) -> Outcome {
    let subject = subject(frame, &args[0], side)?;
    let chain = match side {
        Side::Object => subject.chain(&args[1], Access::Public),
        Side::Class => Start::instance_of(&subject).chain(Some(&args[1]), Access::Public, false),
    };
    if chain.steps.is_empty() {
        return Err(error!("cannot construct any call chain"));
    }
    Ok(describe(frame.vm(), &chain))
}

fn method(frame: &Frame, args: &[Value], side: Side) -> Outcome<Rc<Method>> {
    let (subject, name) = (subject(frame, &args[0], side)?, &args[1]);
    let layer = subject.existing_layer(side);
    let method = layer.and_then(|layer| layer.methods.borrow().get(name)?.method.clone());
    method.ok_or_else(|| not_found("METHOD", name, format!("unknown method \"{name}\"")))
}

fn method_type(frame: &Frame, args: &[Value], side: Side) -> Outcome {
    Ok(method(frame, args, side)?.kind())
}

fn definition(frame: &Frame, args: &[Value], side: Side) -> Outcome {
    let source = method(frame, args, side)?.procedure().map(source);
    source.ok_or_else(|| not_found("METHOD", &args[1], NO_DEFINITION))
}

/// The parameters and the body.
fn source(procedure: &Procedure) -> Value {
    let formals = procedure.parameters.list().iter().map(|parameter| {
        Value::from_iter([parameter.name.clone()].into_iter().chain(parameter.default.clone()))
    });
    Value::from_iter([formals.collect(), procedure.body.clone()])
}

fn forward(frame: &Frame, args: &[Value], side: Side) -> Outcome {
    let complaint = "prefix argument list not available for this kind of method";
    match &*method(frame, args, side)? {
        Method::Forward(stem) => Ok(Value::from_slice(stem.words())),
        _ => Err(not_found("METHOD", &args[1], complaint)),
    }
}

fn constructor(frame: &Frame, args: &[Value]) -> Outcome {
    show(class(frame, &args[0])?.as_class().constructor.borrow().as_deref(), source)
}

fn destructor(frame: &Frame, args: &[Value]) -> Outcome {
    show(class(frame, &args[0])?.as_class().destructor.borrow().as_deref(), |it| it.body.clone())
}

fn show(method: Option<&Method>, part: fn(&Procedure) -> Value) -> Outcome {
    let Some(method) = method else { return Ok(Value::EMPTY) };
    method.procedure().map(part).ok_or_else(|| refusal("METHOD_TYPE", NO_DEFINITION))
}

fn methods(frame: &Frame, args: &[Value], side: Side) -> Outcome {
    #[derive(Clone, Copy, PartialEq)]
    enum Flag {
        All,
        /// Methods that only C code can make.
        LocalPrivate,
        Private,
    }
    const FLAGS: &[(&str, Flag)] =
        &[("-all", Flag::All), ("-localprivate", Flag::LocalPrivate), ("-private", Flag::Private)];
    let subject = subject(frame, &args[0], side)?;
    let flags = args[1..].iter().map(|word| option::choose(word, "option", FLAGS));
    let flags = flags.collect::<Outcome<Vec<_>>>()?;
    let privacy = flags.iter().rfind(|flag| **flag != Flag::All);
    if flags.contains(&Flag::All) {
        let access = if privacy.is_some() { Access::Private } else { Access::Public };
        let names = with_start(&subject, side, |start| start.method_names(access));
        return Ok(names.into_iter().map(Value::from).collect());
    }
    let layer = subject.existing_layer(side).filter(|_| privacy != Some(&Flag::LocalPrivate));
    let Some(methods) = layer.map(|layer| layer.methods.borrow()) else { return Ok(Value::EMPTY) };
    let is_listed = |_: &Value, entry: &MethodEntry| {
        entry.method.is_some() && (entry.exported || privacy.is_some())
    };
    Ok(select(&methods, "*", is_listed).into())
}

fn instances(frame: &Frame, args: &[Value]) -> Outcome {
    let class = class(frame, &args[0])?;
    members(frame, [&class.as_class().instances, &class.as_class().mixed_objects], args)
}

fn subclasses(frame: &Frame, args: &[Value]) -> Outcome {
    let class = class(frame, &args[0])?;
    members(frame, [&class.as_class().subclasses, &class.as_class().mixed_classes], args)
}

fn members(frame: &Frame, groups: [&Members; 2], args: &[Value]) -> Outcome {
    let names = groups.into_iter().flat_map(Members::list).map(|it| it.name(frame.vm()));
    Ok(names.filter(matcher(&pattern_of(args)?)).collect())
}

fn class_of(frame: &Frame, args: &[Value]) -> Outcome {
    let object = object(frame, &args[0])?;
    let Some(name) = args.get(1) else {
        return Ok(object.class().map_or(Value::EMPTY, |class| class.name(frame.vm())));
    };
    let wanted = class(frame, name)?;
    Ok((object.has_mixin(&wanted) || object.is_instance(&wanted)).into())
}

impl Object {
    fn has_mixin(&self, wanted: &Object) -> bool {
        self.own.get().is_some_and(|own| own.mixins.borrow().iter().any(|it| it.reaches(wanted)))
    }

    fn is_instance(&self, wanted: &Object) -> bool {
        self.class().is_some_and(|class| class.reaches(wanted))
    }
}

fn is_a(frame: &Frame, args: &[Value]) -> Outcome {
    #[derive(Clone, Copy)]
    enum Test {
        Alone(fn(&Rc<Object>) -> bool),
        WithClass(fn(&Object, &Object) -> bool),
    }
    const CATEGORIES: &[(&str, Test)] = &[
        ("class", Test::Alone(|object| object.is_class.get())),
        ("metaclass", Test::Alone(|it| it.is_class.get() && it.lifecycle().makes_classes)),
        ("mixin", Test::WithClass(Object::has_mixin)),
        ("object", Test::Alone(|_| true)),
        ("typeof", Test::WithClass(Object::is_instance)),
    ];
    let test = option::choose(&args[0], "category", CATEGORIES)?;
    let find = |name| find_object(frame, name);
    let wrong_args = |usage| {
        let words = ["info".into(), "object".into(), "isa".into(), args[0].clone()];
        Err(Exception::usage(&words, usage))
    };
    match (test, &args[1..]) {
        (Test::Alone(test), [name]) => Ok(find(name).is_some_and(|it| test(&it)).into()),
        (Test::WithClass(test), [name, class]) => {
            Ok(find(name).zip(find(class)).is_some_and(|(it, class)| test(&it, &class)).into())
        }
        (Test::Alone(_), _) => wrong_args("objName"),
        (Test::WithClass(_), _) => wrong_args("objName className"),
    }
}

fn namespace(frame: &Frame, args: &[Value]) -> Outcome {
    Ok(object(frame, &args[0])?.namespace.name().clone())
}

fn vars(frame: &Frame, args: &[Value]) -> Outcome {
    let object = object(frame, &args[0])?;
    let variables = object.namespace.variables.borrow();
    let is_listed = |var: &Var| var.is_set() && var.declared;
    Ok(select(variables.cells(), &pattern_of(args)?, |_, cell| is_listed(&cell.borrow())).into())
}
