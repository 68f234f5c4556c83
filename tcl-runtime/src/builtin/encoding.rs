//! `encoding`.

use std::cell::RefCell;

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::system::encoding::{self, Encoding};
use crate::value::{Outcome, Value, error, size};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::framed("encoding convertfrom", convert_from),
    Builtin::framed("encoding convertto", convert_to),
    Builtin::framed("encoding dirs", dirs).unsafe_(),
    Builtin::pure("encoding names", names),
    Builtin::framed("encoding system", system).unsafe_(),
];

/// `encoding dirs`. It is only kept: every encoding is built in.
#[derive(Default)]
struct Folders(RefCell<Value>);

fn operands<'a>(frame: &Frame, args: &'a [Value]) -> Outcome<(Encoding, &'a Value)> {
    match args {
        [name, data] => Ok((encoding::named(&name.text())?, data)),
        _ => Ok((encoding::system(frame.vm()), &args[0])),
    }
}

fn convert_from(frame: &Frame, args: &[Value]) -> Outcome {
    let (encoding, data) = operands(frame, args)?;
    let bytes = data.bytes();
    size::check_size(bytes.len())?;
    let text = encoding.decode(&bytes);
    size::check_size(text.len())?;
    Ok(Value::from(&*text))
}

fn convert_to(frame: &Frame, args: &[Value]) -> Outcome {
    let (encoding, data) = operands(frame, args)?;
    let text = data.text();
    size::check_size(text.len().saturating_mul(encoding.unit()))?;
    Ok(Value::from_bytes(encoding.encode(&text).into_owned()))
}

fn dirs(frame: &Frame, args: &[Value]) -> Outcome {
    let folders = frame.vm().state::<Folders>();
    if let [list] = args {
        list.list().map_err(|_| {
            error!("expected directory list but got \"{list}\"").with_code([
                "TCL",
                "OPERATION",
                "ENCODING",
                "BADPATH",
            ])
        })?;
        folders.0.replace(list.clone());
    }
    Ok(folders.0.borrow().clone())
}

fn names(_: &[Value]) -> Outcome {
    Ok(Encoding::all().map(|encoding| encoding.name.into()).collect())
}

fn system(frame: &Frame, args: &[Value]) -> Outcome {
    let [name] = args else { return Ok(encoding::system(frame.vm()).name.into()) };
    let name = name.text();
    encoding::set_system(
        frame.vm(),
        encoding::named(if name.is_empty() { "identity" } else { &name })?,
    );
    Ok(Value::EMPTY)
}
