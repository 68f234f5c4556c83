//! `source`.

use std::cell::RefCell;
use std::fs::File;
use std::io::ErrorKind;

use tcl_syntax::source;

use crate::engine::Frame;
use crate::engine::code::native::Native;
use crate::engine::command::Builtin;
use crate::system::channel::Descriptors;
use crate::system::files::{self, Target};
use crate::system::{encoding, posix};
use crate::text::option::choose_exact;
use crate::value::exception::{Culprit, Location, abridge};
use crate::value::{Exception, Outcome, Value, error};

pub(super) const COMMANDS: &[Builtin] = &[Builtin::framed("source", source).unsafe_()];

/// The file that is being sourced: `info script`.
#[derive(Default)]
pub(crate) struct ScriptFile(pub(crate) RefCell<Value>);

/// The script of a file.
pub(crate) enum Contents {
    Compiled(&'static Native),
    Text(Value),
}

fn source(frame: &Frame, args: &[Value]) -> Outcome {
    let (encoding, name) = match args {
        [option, encoding, name] => {
            choose_exact(option, "option", &[("-encoding", ())])?;
            (Some(encoding), name)
        }
        _ => (None, &args[0]),
    };
    let what = format!("couldn't read file \"{name}\"");
    let failure = |cause| posix::failure(&what, cause);
    let target = files::find_script(frame.vm(), &name.try_text()?)?;
    let file = match &target {
        Target::Embedded(..) if target.is_folder() => {
            return Err(failure(ErrorKind::IsADirectory.into()));
        }
        Target::Embedded(_, found) => found.map_err(|cause| failure(cause.into()))?,
        Target::Disk(path) => {
            let file = Descriptors::of_file(File::open(path).map_err(failure)?);
            let bytes = file.read_to_end(frame).map_err(|fault| fault.worded(&what))?;
            let text = decode(frame, &bytes, encoding, &what)?;
            return run(frame, name, &Contents::Text(text.into()));
        }
    };
    // Like the file of `include_tcl!`, it means the same whatever the system's encoding is.
    let utf8 = Value::from("utf-8");
    let contents = match file.native {
        Some(native) if encoding.is_none() && file.is_its_script() => Contents::Compiled(native),
        native => {
            let text = decode(frame, file.bytes(), encoding.or(Some(&utf8)), &what)?;
            let native = native.filter(|native| native.source.text == text);
            native.map_or_else(|| Contents::Text(text.into()), Contents::Compiled)
        }
    };
    // A name that only the macro could follow would not lead to the files beside this one.
    let is_direct = files::locate(frame.vm(), &name.text())?.is_embedded();
    run(frame, &if is_direct { name.clone() } else { file.name.into() }, &contents)
}

/// Runs a script as that of the file with this name.
pub(crate) fn run(frame: &Frame, name: &Value, contents: &Contents) -> Outcome {
    let outcome = as_script_file(frame, name, || match contents {
        Contents::Compiled(native) => frame.run_native(native),
        Contents::Text(text) => frame.eval_file(name, text),
    });
    leave(outcome, name)
}

/// Ends the script of a file: `return` goes no further, and an error is told where it was.
pub(crate) fn leave(outcome: Outcome, name: &Value) -> Outcome {
    outcome.or_else(|exception| locate(exception, &name.text()).leave_level())
}

/// Does `work` while `info script` gives `name`.
pub(crate) fn as_script_file(
    frame: &Frame,
    name: &Value,
    work: impl FnOnce() -> Outcome,
) -> Outcome {
    let current = frame.vm().state::<ScriptFile>();
    let outer = current.0.replace(name.clone());
    let outcome = work();
    current.0.replace(outer);
    outcome
}

fn decode(frame: &Frame, bytes: &[u8], encoding: Option<&Value>, what: &str) -> Outcome<String> {
    let encoding = match encoding {
        Some(name) => encoding::named(&name.text())?,
        None => encoding::system(frame.vm()),
    };
    // A mark says which way round UTF-16 is, whatever this machine's order.
    let is_marked = encoding.unit() == 2 && matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    if encoding.name != "utf-8" && !is_marked {
        return Ok(source::normalise(&encoding.decode(bytes)));
    }
    source::decode(bytes).map_err(|fault| {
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
