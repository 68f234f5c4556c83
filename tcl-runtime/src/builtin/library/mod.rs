//! The commands that tclsh defines in its script library, such as `unknown` and `auto_load`.
//!
//! The array `auto_index` maps the name of a command to a script that defines it. It is filled from
//! the `tclIndex` files along `auto_path` when a command is first found to be missing.

use std::cell::RefCell;

use tcl_syntax::name;

use crate::engine::Frame;
use crate::engine::command::{Builtin, invalid_command};
use crate::facility::package::index;
use crate::system::{channel, files, globals, path, pipeline};
use crate::value::{Exception, Outcome, Value, error};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::framed("auto_execok", auto_execok).unsafe_(),
    Builtin::framed("auto_import", auto_import).unsafe_(),
    Builtin::framed("auto_load", auto_load).unsafe_(),
    Builtin::framed("auto_load_index", auto_load_index).unsafe_(),
    Builtin::pure("auto_qualify", auto_qualify),
    Builtin::framed("auto_reset", auto_reset).unsafe_(),
    Builtin::framed("tcl::Unknown", unknown_for_caller).unsafe_(),
    Builtin::framed("tclLog", log),
];

/// Commands that are written in Tcl, and the scripts that define them when they are first missed.
const SCRIPTS: &[(&str, &str)] = &[
    ("parray", include_str!("parray.tcl")),
    ("tclPkgSetup", include_str!("setup.tcl")),
    (
        "tcl_endOfWord tcl_startOfNextWord tcl_startOfPreviousWord tcl_wordBreakAfter \
         tcl_wordBreakBefore",
        include_str!("words.tcl"),
    ),
];

/// The commands in `::safe` that scripts call.
const SAFE_BASE: &str = "interpAddToAccessPath interpConfigure interpCreate interpDelete \
    interpFindInAccessPath interpInit setLogCmd";

const INDEX: &str = "::auto_index";

#[derive(Default)]
struct Loader {
    /// What `auto_path` was when its indexes were last read.
    indexed: RefCell<Option<Vec<Value>>>,
    /// The commands that `unknown` is loading.
    pending: RefCell<Vec<Value>>,
}

/// Defines `unknown`. It is a proc, because scripts extend it by reading its body.
pub(super) fn define_unknown(frame: &Frame) -> Outcome {
    frame.invoke(&["proc", "unknown", "args", "::tcl::Unknown {*}$args"].map(Value::from))
}

/// The body of `unknown`, which acts and fails as if that proc were not there.
fn unknown_for_caller(frame: &Frame, words: &[Value]) -> Outcome {
    unknown(frame.caller().unwrap_or(frame), words).map_err(Exception::past_level)
}

fn unknown(frame: &Frame, words: &[Value]) -> Outcome {
    let name = words.first().cloned().unwrap_or_default();
    if frame.exists(&"::auto_noload".into()) {
        return Err(invalid_command(&name));
    }
    let loader = frame.vm().state::<Loader>();
    if loader.pending.borrow().contains(&name) {
        return Err(error!("self-referential recursion in \"unknown\" for command \"{name}\""));
    }
    loader.pending.borrow_mut().push(name.clone());
    let loaded = load(frame, &name.text(), &frame.namespace().name().text());
    loader.pending.borrow_mut().retain(|pending| *pending != name);
    if loaded.map_err(|error| error.with_context(format!("(autoloading \"{name}\")")))? {
        return frame.invoke(words);
    }
    super::absent::check_call(words)?;
    Err(invalid_command(&name))
}

/// The keys of `auto_index` under which a command may be, when it is called from a namespace.
fn qualify(command: &str, namespace: &str) -> Vec<String> {
    let path = name::segments(command).collect::<Vec<_>>().join("::");
    let global = if path.contains("::") { format!("::{path}") } else { path.clone() };
    if command.starts_with("::") || namespace == "::" {
        return vec![global];
    }
    vec![format!("{namespace}::{path}"), global]
}

/// Tries to define a command, and says whether that worked.
fn load(frame: &Frame, command: &str, namespace: &str) -> Outcome<bool> {
    let (top, mut keys) = (&frame.at_top(), qualify(command, namespace));
    keys.push(command.into());
    let attempt = || {
        for key in keys.iter().map(|key| Value::from(key.as_str())) {
            if let Ok(script) = top.get_element(&INDEX.into(), &key) {
                top.eval(&script)?;
                if top.resolve(top.namespace(), &key).is_some() {
                    return Ok(true);
                }
            }
        }
        Outcome::Ok(false)
    };
    if attempt()? {
        return Ok(true);
    }
    match SCRIPTS.iter().find(|row| row.0.split(' ').any(|name| keys.iter().any(|key| key == name)))
    {
        Some(&(_, definition)) => top.eval(&definition.into()).map(|_| true),
        None if keys.iter().any(|key| is_of_safe_base(key)) => load_safe_base(top),
        None => Ok(read_indexes(frame)? && attempt()?),
    }
}

fn is_of_safe_base(key: &str) -> bool {
    key.strip_prefix("::safe::").is_some_and(|name| SAFE_BASE.split(' ').any(|it| it == name))
}

/// Sources the Safe Base from an installed Tcl's library, and says whether there is one.
fn load_safe_base(top: &Frame) -> Outcome<bool> {
    let library = top.get(&"::tcl_library".into()).unwrap_or_default();
    let file = path::inside(&library.text(), "safe.tcl");
    if library.is_empty() || files::find(top.vm(), &file)?.status().is_err() {
        return Ok(false);
    }
    top.invoke(&["::source".into(), file.into()]).map(|_| true)
}

/// Reads the indexes unless `auto_path` is as it was, and says whether it did.
fn read_indexes(frame: &Frame) -> Outcome<bool> {
    let mut folders = index::search_path(frame)?;
    let embedded = files::programs(frame.vm()).into_iter().flat_map(|program| program.libraries);
    folders.extend(embedded.map(|&folder| Value::from(folder)));
    let loader = frame.vm().state::<Loader>();
    if loader.indexed.replace(Some(folders.clone())).as_ref() == Some(&folders) {
        return Ok(false);
    }
    // The commands in an installed Tcl's own index rely on the insides of tclsh.
    let library = globals::library(frame.vm());
    for folder in folders.iter().rev().filter(|&folder| *folder != library.as_str()) {
        index::read(frame, &folder.text(), "tclIndex")?;
    }
    Ok(true)
}

fn auto_load(frame: &Frame, args: &[Value]) -> Outcome {
    let namespace = args.get(1).filter(|name| !name.is_empty()).unwrap_or(frame.namespace().name());
    Ok(load(frame, &args[0].text(), &namespace.text())?.into())
}

fn auto_load_index(frame: &Frame, _: &[Value]) -> Outcome {
    Ok(read_indexes(frame)?.into())
}

fn auto_qualify(args: &[Value]) -> Outcome {
    Ok(qualify(&args[0].text(), &args[1].text()).into_iter().map(Value::from).collect())
}

/// Defines the indexed commands that `namespace import` is about to look for.
fn auto_import(frame: &Frame, args: &[Value]) -> Outcome {
    let (top, pattern) = (&frame.at_top(), args[0].text());
    if !pattern.contains("::") {
        return Ok(Value::EMPTY);
    }
    read_indexes(frame)?;
    for pattern in qualify(&pattern, &frame.namespace().name().text()) {
        let keys = top.invoke(&["::tcl::array::names", INDEX, &pattern].map(Value::from))?;
        for key in keys.list()? {
            let is_sibling = name::qualifiers(&pattern) == name::qualifiers(&key.text());
            if is_sibling && top.resolve(top.namespace(), key).is_none() {
                top.eval(&top.get_element(&INDEX.into(), key)?)?;
            }
        }
    }
    Ok(Value::EMPTY)
}

fn auto_reset(frame: &Frame, _: &[Value]) -> Outcome {
    frame.vm().state::<Loader>().indexed.take();
    frame.vm().ignore(frame.unset(&INDEX.into()));
    Ok(Value::EMPTY)
}

fn auto_execok(frame: &Frame, args: &[Value]) -> Outcome {
    Ok(pipeline::find_program(frame.vm(), &args[0].text()).into_iter().map(Value::from).collect())
}

fn log(frame: &Frame, args: &[Value]) -> Outcome {
    channel::log(frame, &args[0].text());
    Ok(Value::EMPTY)
}
