//! `array`.
//!
//! Every subcommand first fires the variable's `array` traces. Most then treat a name that is not
//! an array as an empty one. An element that is only linked to or traced has a cell but no value,
//! and is not counted.

mod search;

use std::rc::Rc;

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::engine::variable::{
    Action, Array, Member, Missing, Name, Operation, Place, Scope, VarCell,
};
use crate::limit::work;
use crate::text::glob::{self, Case, Pattern};
use crate::text::{option, regex};
use crate::value::{Exception, Outcome, Value, error, size};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::framed("array anymore", search::any_more),
    Builtin::framed("array donesearch", search::done),
    Builtin::framed("array exists", |frame, args| Ok(find(frame, &args[0])?.is_some().into())),
    Builtin::framed("array get", get),
    Builtin::framed("array names", names),
    Builtin::framed("array nextelement", search::next_element),
    Builtin::framed("array set", set),
    Builtin::framed("array size", size),
    Builtin::framed("array startsearch", search::start),
    Builtin::framed("array statistics", |frame, args| {
        with_existing(frame, &args[0], |array| Ok(array.elements.members().statistics().into()))
    }),
    Builtin::framed("array unset", unset),
];

/// Which keys a subcommand is about.
#[derive(Clone, Copy)]
enum Keys<'a> {
    All,
    Exact(&'a Value),
    Glob(&'a Value),
    Regexp(&'a Value),
}

impl<'a> Keys<'a> {
    fn glob(pattern: &'a Value) -> Outcome<Keys<'a>> {
        let is_literal = glob::is_literal(&pattern.try_text()?);
        Ok(if is_literal { Keys::Exact(pattern) } else { Keys::Glob(pattern) })
    }

    fn optional(pattern: Option<&'a Value>) -> Outcome<Keys<'a>> {
        pattern.map_or(Ok(Keys::All), Keys::glob)
    }

    /// Has `add` put up to `width` values in a list for each selected element that has a value, in
    /// tclsh's order.
    fn gather(
        self,
        array: &VarCell,
        width: usize,
        mut add: impl FnMut(&mut Vec<Value>, &Value, &Member),
    ) -> Outcome<Vec<Value>> {
        let (var, mut list) = (array.borrow(), Vec::new());
        let Some(members) = var.array().map(|array| array.elements.members()) else {
            return Ok(list);
        };
        let pattern = match self {
            Keys::Exact(key) => {
                let member = members.get(key.as_key()?).filter(|member| member.is_set());
                member.inspect(|member| add(&mut list, key, member));
                return Ok(list);
            }
            Keys::Glob(pattern) => Some(pattern.try_text()?),
            Keys::All | Keys::Regexp(_) => None,
        };
        work::charge(members.len() * pattern.as_deref().map_or(0, str::len));
        let pattern = pattern.as_deref().map(|text| Pattern::new(text, Case::Sensitive));
        let selected = members.hash_order_where(|key, member| {
            member.is_set() && pattern.as_ref().is_none_or(|pattern| pattern.admits(key))
        });
        size::check_pending()?;
        list.reserve_exact(selected.len() * width);
        for (key, member) in selected {
            match self {
                Keys::Regexp(pattern) if !regex::is_match(pattern, key, Case::Sensitive)? => {}
                _ => add(&mut list, key, member),
            }
        }
        Ok(list)
    }

    fn list(self, array: &VarCell) -> Outcome<Vec<Value>> {
        self.gather(array, 1, |keys, key, _| keys.push(key.clone()))
    }
}

fn bounded(elements: Vec<Value>) -> Outcome {
    size::check_elements(elements.len()).map(|()| elements.into())
}

/// The array that `name` means once its `array` traces have run.
fn find(frame: &Frame, name: &Value) -> Outcome<Option<VarCell>> {
    if let Some(cell) = frame.slot(name).and_then(|slot| slot.share())
        && cell.borrow().traces().is_empty()
    {
        let is_array = cell.borrow().array().is_some();
        return Ok(is_array.then_some(cell));
    }
    name.check_text()?;
    Name::parse(name, |name| {
        let Ok(place) = frame.locate(name, Scope::Frame, false) else {
            return Ok(None);
        };
        fire(frame, name, &place)?;
        let is_array = place.cell.borrow().array().is_some();
        Ok(is_array.then_some(place.cell))
    })
}

fn fire(frame: &Frame, name: Name, place: &Place) -> Outcome<()> {
    let is_scalar = place.cell.borrow().is_set() && place.cell.borrow().array().is_none();
    if is_scalar { Ok(()) } else { place.fire(frame, name, Operation::Array) }
}

/// Works on an array that must exist. `work` must not run Tcl.
fn with_existing(frame: &Frame, name: &Value, work: impl FnOnce(&mut Array) -> Outcome) -> Outcome {
    find(frame, name)?.and_then(|cell| cell.borrow_mut().array_mut().map(work)).unwrap_or_else(
        || {
            Err(error!("\"{name}\" isn't an array").with_code([
                "TCL",
                "LOOKUP",
                "ARRAY",
                &name.text(),
            ]))
        },
    )
}

fn size(frame: &Frame, args: &[Value]) -> Outcome {
    let count = |array: &Array| {
        work::charge(array.elements.members().len());
        array.elements.members().values().filter(|it| it.is_set()).count()
    };
    Ok(find(frame, &args[0])?.and_then(|cell| cell.borrow().array().map(count)).unwrap_or(0).into())
}

fn names(frame: &Frame, args: &[Value]) -> Outcome {
    let array = find(frame, &args[0])?;
    let keys = match &args[1..] {
        [mode, pattern] => {
            let modes = [
                ("-exact", Keys::Exact(pattern)),
                ("-glob", Keys::glob(pattern)?),
                ("-regexp", Keys::Regexp(pattern)),
            ];
            option::choose(mode, "option", &modes)?
        }
        rest => Keys::optional(rest.first())?,
    };
    array.map_or(Ok(Value::EMPTY), |array| bounded(keys.list(&array)?))
}

fn get(frame: &Frame, args: &[Value]) -> Outcome {
    let Some(array) = find(frame, &args[0])? else {
        return Ok(Value::EMPTY);
    };
    let keys = Keys::optional(args.get(1))?;
    let mut traced = !array.borrow().traces().is_empty();
    let mut pairs = keys.gather(&array, 2, |pairs, key, member| match member.plain() {
        Some(value) => pairs.extend([key.clone(), value]),
        None => traced = true,
    })?;
    if traced {
        pairs.clear();
        for key in keys.list(&array)? {
            match frame.get_element(&args[0], &key) {
                Ok(value) => pairs.extend([key, value]),
                // An element that a trace refuses or removes is left out, while the array lasts.
                Err(failure) if failure.is_error() && array.borrow().array().is_some() => {}
                Err(failure) => return Err(failure),
            }
        }
    }
    bounded(pairs)
}

fn set(frame: &Frame, args: &[Value]) -> Outcome {
    let (base, list) = (&args[0], &args[1]);
    find(frame, base)?;
    let (pairs, []) = list.list()?.as_chunks() else {
        return Err(Exception::error("list must have an even number of elements")
            .with_code(["TCL", "ARGUMENT", "FORMAT"]));
    };
    let Place { array: parent, cell } = Name::parse(base, |name| frame.place(name, Action::Set))?;
    if parent.is_some() {
        return Err(Name::whole(base).missing(Action::Set, Missing::NotArray));
    }
    // tclsh's bytecode makes the array before it looks at the elements.
    let is_scalar = cell.borrow_mut().make_array().is_none();
    if is_scalar && (pairs.is_empty() || frame.is_written_in_body(args, |at| at == 0)) {
        return Err(error!("can't array set \"{base}\": variable isn't array")
            .with_code(["TCL", "WRITE", "ARRAY"]));
    }
    size::check_elements(2 * pairs.len())?;
    for [key, value] in pairs {
        key.as_key()?;
        if cell.borrow_mut().plain_array().is_some_and(|array| array.write(key, value)) {
            continue;
        }
        let name = Name { base, key: Some(key) };
        let place = Place::within(Rc::clone(&cell), name.key, true);
        let place = place.map_err(|missing| name.missing(Action::Set, missing))?;
        place.write(frame, name, value.clone())?;
    }
    Ok(Value::EMPTY)
}

fn unset(frame: &Frame, args: &[Value]) -> Outcome {
    let base = &args[0];
    let Some(array) = find(frame, base)? else {
        return Ok(Value::EMPTY);
    };
    let Some(pattern) = args.get(1) else {
        drop(array);
        return frame.unset(base).map(|()| Value::EMPTY);
    };
    for key in Keys::glob(pattern)?.list(&array)? {
        // A trace may have removed it already.
        frame.vm().ignore(frame.unset_name(Name { base, key: Some(&key) }));
    }
    Ok(Value::EMPTY)
}
