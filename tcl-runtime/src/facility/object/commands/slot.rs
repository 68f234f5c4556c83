//! Slots: the definitions that are lists, such as `mixin` and `variable`.
//!
//! Each is an instance of `oo::Slot`, whose `-append`, `-clear` and `-set` rest on the instance's
//! `Get` and `Set`. A first word without a dash means the slot's `--default-operation`.

use std::rc::Rc;

use foldhash::HashSet;
use tcl_syntax::name;

use super::script::{named_class, subject};
use super::{names, refusal};
use crate::engine::Frame;
use crate::engine::command::Stem;
use crate::facility::object::call::{Activation, Core, Words};
use crate::facility::object::life::Naming;
use crate::facility::object::variables::Declared;
use crate::facility::object::{Method, Object, Side};
use crate::value::{Outcome, Value, error};

/// A list that a layer has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    Filter,
    Mixin,
    Superclass,
    Variable,
}

const SLOTS: &[(&str, Setting, Side)] = &[
    ("filter", Setting::Filter, Side::Class),
    ("mixin", Setting::Mixin, Side::Class),
    ("superclass", Setting::Superclass, Side::Class),
    ("variable", Setting::Variable, Side::Class),
    ("filter", Setting::Filter, Side::Object),
    ("mixin", Setting::Mixin, Side::Object),
    ("variable", Setting::Variable, Side::Object),
];

const DEFAULT: &str = "--default-operation";

pub(super) fn install(frame: &Frame, class_of_classes: &Rc<Object>) {
    let make = |class: &Rc<Object>, name: &str| {
        let object = class.instantiate(frame, Naming { command: Some(name), namespace: None });
        object.expect("nothing has been defined in ::oo yet")
    };
    let class = make(class_of_classes, "::oo::Slot");
    let define = |name: &str, run: Box<Core>| {
        let method = Method::Core(format!("\"{name}\"").into(), run);
        class.define_method(Side::Class, name.into(), name.starts_with('-'), method);
    };
    define("Get", Box::new(|_, _, _| Err(error!("unimplemented"))));
    define("Set", Box::new(|_, _, _| Err(error!("unimplemented"))));
    define("-set", Box::new(|frame, call, words| store(frame, call, words.args().to_vec())));
    define("-append", Box::new(append));
    define("-clear", Box::new(clear));
    define("unknown", Box::new(unknown));
    class.define_method(Side::Class, DEFAULT.into(), false, operation("-append"));
    class.set_exported(Side::Class, &"destroy".into(), false);
    for &(name, slot, side) in SLOTS {
        let name = format!("{}::{name}", side.vocabulary());
        slot.equip(&make(&class, &format!("::oo::{name}")), &name, side);
    }
}

fn operation(name: &str) -> Method {
    Method::Forward(Stem::new(["my".into(), name.into()]))
}

fn store(frame: &Frame, call: &Activation, list: Vec<Value>) -> Outcome {
    call.object.send(frame, &["my".into(), "Set".into(), list.into()])
}

fn append(frame: &Frame, call: &Activation, words: Words) -> Outcome {
    let old = call.object.send(frame, &["my".into(), "Get".into()])?;
    store(frame, call, [old.list()?, words.args()].concat())
}

fn clear(frame: &Frame, call: &Activation, words: Words) -> Outcome {
    if words.args().is_empty() { store(frame, call, Vec::new()) } else { Err(words.wrong_args("")) }
}

fn unknown(frame: &Frame, call: &Activation, words: Words) -> Outcome {
    if words.args().first().is_some_and(|first| first.starts_with_dash()) {
        return call.next()?.run(frame, words);
    }
    call.object.send(frame, &[&["my".into(), DEFAULT.into()], words.args()].concat())
}

impl Setting {
    /// Makes an instance of `oo::Slot` stand for this list.
    fn equip(self, object: &Object, name: &str, side: Side) {
        let define = |method: &str, role: &str, run: Box<Core>| {
            let core = Method::Core(format!("{name} {role}").into(), run);
            object.define_method(Side::Object, method.into(), false, core);
        };
        let get = move |frame: &Frame, _: &Activation, words: Words| match words.args() {
            [] => Ok(self.get(frame, subject(frame, side)?, side)),
            _ => Err(words.wrong_args("")),
        };
        let set = move |frame: &Frame, _: &Activation, words: Words| match words.args() {
            [list] => self.set(frame, subject(frame, side)?, side, list.list()?),
            _ => Err(words.wrong_args(self.usage())),
        };
        define("Get", "Getter", Box::new(get));
        define("Set", "Setter", Box::new(set));
        if matches!(self, Setting::Mixin | Setting::Superclass) {
            object.define_method(Side::Object, DEFAULT.into(), false, operation("-set"));
        }
    }

    fn usage(self) -> &'static str {
        match self {
            Setting::Filter => "filterList",
            Setting::Mixin => "mixinList",
            Setting::Superclass => "superclassList",
            Setting::Variable => "variableList",
        }
    }

    pub(super) fn get(self, frame: &Frame, object: &Object, side: Side) -> Value {
        let Some(layer) = object.existing_layer(side) else { return Value::EMPTY };
        match self {
            Setting::Filter => layer.filters.borrow().clone().into(),
            Setting::Mixin => names(frame.vm(), &layer.mixins.borrow()),
            Setting::Superclass => names(frame.vm(), &object.as_class().superclasses.borrow()),
            Setting::Variable => {
                layer.variables.borrow().iter().flat_map(|it| it.0.clone()).collect()
            }
        }
    }

    fn set(self, frame: &Frame, object: &Rc<Object>, side: Side, list: &[Value]) -> Outcome {
        let layer = object.layer(side);
        match self {
            Setting::Filter => drop(layer.filters.replace(list.to_vec())),
            Setting::Mixin => object.set_mixins(side, mixins(frame, object, side, list)?),
            Setting::Superclass => object.set_superclasses(superclasses(frame, object, list)?),
            Setting::Variable => drop(layer.variables.replace(variables(list)?)),
        }
        object.changed(side);
        Ok(Value::EMPTY)
    }
}

fn mixins(frame: &Frame, object: &Object, side: Side, list: &[Value]) -> Outcome<Vec<Rc<Object>>> {
    let mixin = |name| {
        let class = named_class(frame, name, "may only mix in classes")?;
        if side == Side::Class && class.reaches(object) {
            return Err(refusal("SELF_MIXIN", "may not mix a class into itself"));
        }
        Ok(class)
    };
    list.iter().map(mixin).collect()
}

fn superclasses(frame: &Frame, object: &Rc<Object>, list: &[Value]) -> Outcome<Vec<Rc<Object>>> {
    let system = &object.system;
    if system.is_root(object) {
        return Err(refusal("MONKEY_BUSINESS", "may not modify the superclass of the root object"));
    }
    if list.is_empty() {
        // A class that makes classes goes on doing so.
        let stays = object.lifecycle().makes_classes && !system.is_class_of_classes(object);
        return Ok(Vec::from_iter(if stays { system.class_of_classes() } else { system.root() }));
    }
    let mut seen = HashSet::default();
    let superclass = |name| {
        let class = named_class(frame, name, "only a class can be a superclass")?;
        if !seen.insert(class.id) {
            return Err(refusal("REPETITIOUS", "class should only be a direct superclass once"));
        }
        if class.reaches(object) {
            return Err(refusal("CIRCULARITY", "attempt to form circular dependency graph"));
        }
        Ok(class)
    };
    list.iter().map(superclass).collect()
}

fn variables(list: &[Value]) -> Outcome<Option<Rc<Declared>>> {
    let (mut names, mut seen) = (Vec::new(), HashSet::default());
    for variable in list {
        let text = variable.text();
        let rule = match name::split_element(&text) {
            _ if name::is_qualified(&text) => "contain namespace separators",
            Some(_) => "refer to an array element",
            None => {
                names.extend(seen.insert(text.to_string()).then(|| variable.clone()));
                continue;
            }
        };
        let message = format!("invalid declared variable name \"{variable}\": must not {rule}");
        return Err(refusal("BAD_DECLVAR", message));
    }
    Ok((!names.is_empty()).then(|| Rc::new(Declared(names))))
}
