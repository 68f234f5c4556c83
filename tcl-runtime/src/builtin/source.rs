//! `source`.

use std::cell::RefCell;
use std::fs::File;

use tcl_syntax::source;

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::system::channel::Descriptors;
use crate::system::{encoding, path, posix};
use crate::text::option::choose_exact;
use crate::value::exception::{Culprit, Location, abridge};
use crate::value::{Exception, Outcome, Value, error};

pub(super) const COMMANDS: &[Builtin] = &[Builtin::framed("source", source).unsafe_()];

/// The file that is being sourced: `info script`.
#[derive(Default)]
pub(crate) struct ScriptFile(pub(crate) RefCell<Value>);

fn source(frame: &Frame, args: &[Value]) -> Outcome {
    let (encoding, name) = match args {
        [option, encoding, name] => {
            choose_exact(option, "option", &[("-encoding", ())])?;
            (Some(encoding), name)
        }
        _ => (None, &args[0]),
    };
    let script = Value::from(read(frame, &name.text(), encoding)?);
    let current = frame.vm().state::<ScriptFile>();
    let outer = current.0.replace(name.clone());
    let outcome = frame.eval_file(name, &script);
    current.0.replace(outer);
    outcome.or_else(|exception| locate(exception, &name.text()).leave_level())
}

fn read(frame: &Frame, name: &str, encoding: Option<&Value>) -> Outcome<String> {
    let what = format!("couldn't read file \"{name}\"");
    let file = File::open(path::resolve(frame.vm(), name)?);
    let bytes = Descriptors::of_file(file.map_err(|cause| posix::failure(&what, cause))?)
        .read_to_end(frame)
        .map_err(|fault| fault.worded(&what))?;
    let encoding = match encoding {
        Some(name) => encoding::named(&name.text())?,
        None => encoding::system(frame.vm()),
    };
    // A mark says which way round UTF-16 is, whatever this machine's order.
    let is_marked =
        encoding.unit() == 2 && matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    if encoding.name != "utf-8" && !is_marked {
        return Ok(source::normalise(&encoding.decode(&bytes)));
    }
    source::decode(&bytes).map_err(|fault| {
        error!("{what}: {fault}; save it as UTF-8, or name its encoding with \"source -encoding\"")
            .with_code(["TCL", "ENCODING", "ILLEGALSEQUENCE"])
    })
}

fn locate(exception: Exception, file: &str) -> Exception {
    let line = exception.line();
    exception
        .with_step(Culprit::Location(Location { file: file.into(), line: line.unsigned_abs() }))
        .with_line_context(|line| format!("(file \"{}\" line {line})", abridge(file, 150)))
}
