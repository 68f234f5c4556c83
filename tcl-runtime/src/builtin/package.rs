//! `package`, and the commands that find packages for it.

use super::source::ScriptFile;
use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::facility::package::{Preference, Requirement, Version, index, module, registry};
use crate::system::path;
use crate::text::option::choose;
use crate::value::{Exception, Outcome, Value, error, size};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::framed("package", package),
    Builtin::framed("tcl::tm::UnknownHandler", find_modules).unsafe_(),
    Builtin::framed("tcl::tm::path add", add_paths).unsafe_(),
    Builtin::framed("tcl::tm::path list", list_paths).unsafe_(),
    Builtin::framed("tcl::tm::path remove", remove_paths).unsafe_(),
    Builtin::framed("tcl::tm::roots", add_roots).unsafe_(),
    Builtin::framed("tclPkgUnknown", find_packages).unsafe_(),
];

type Subcommand = fn(&Frame, &[Value]) -> Outcome;

/// Each with its name in the signature table.
const SUBCOMMANDS: &[(&str, (&str, Subcommand))] = &[
    ("forget", ("package forget", forget)),
    ("ifneeded", ("package ifneeded", if_needed)),
    ("names", ("package names", names)),
    ("prefer", ("package prefer", prefer)),
    ("present", ("package present", present)),
    ("provide", ("package provide", provide)),
    ("require", ("package require", require)),
    ("unknown", ("package unknown", unknown)),
    ("vcompare", ("package vcompare", compare)),
    ("versions", ("package versions", versions)),
    ("vsatisfies", ("package vsatisfies", satisfies)),
];

fn package(frame: &Frame, args: &[Value]) -> Outcome {
    let (name, run) = choose(&args[0], "option", SUBCOMMANDS)?;
    Exception::check_count(name, args.len() - 1)?;
    run(frame, &args[1..])
}

fn version(word: &Value) -> Outcome<Version> {
    Ok(Version::parse(&word.try_text()?)?)
}

fn requirements(words: &[Value]) -> Outcome<Vec<Requirement>> {
    words.iter().map(|word| Ok(Requirement::parse(&word.try_text()?)?)).collect()
}

/// The package and the versions that `require` or `present` asks for.
fn request(command: &str, args: &[Value]) -> Outcome<(String, Vec<Requirement>)> {
    match args {
        [flag, name, only] if *flag == "-exact" => Ok((
            name.try_text()?.to_string(),
            vec![Requirement::Between(version(only)?, version(only)?)],
        )),
        [name, wanted @ ..] if *name != "-exact" => {
            Ok((name.try_text()?.to_string(), requirements(wanted)?))
        }
        _ => Err(Exception::wrong_args(command)),
    }
}

fn forget(frame: &Frame, names: &[Value]) -> Outcome {
    names.iter().for_each(|name| registry(frame.vm()).forget(&name.text()));
    Ok(Value::EMPTY)
}

fn if_needed(frame: &Frame, args: &[Value]) -> Outcome {
    let (registry, name, version) = (registry(frame.vm()), args[0].try_text()?, version(&args[1])?);
    size::spend(64 * registry.count_offers(&name))?;
    let Some(script) = args.get(2) else {
        let offer = registry.offers(&name).into_iter().find(|offer| offer.version == version);
        return Ok(offer.map(|offer| offer.script).unwrap_or_default());
    };
    registry.offer(&name, version, script.clone());
    Ok(Value::EMPTY)
}

fn names(frame: &Frame, _: &[Value]) -> Outcome {
    let names = registry(frame.vm()).names();
    size::spend(64 * names.len())?;
    Ok(names.into_iter().map(Value::from).collect())
}

fn prefer(frame: &Frame, args: &[Value]) -> Outcome {
    let choices = [("latest", Preference::Latest), ("stable", Preference::Stable)];
    let preference = &registry(frame.vm()).preference;
    // There is no way back from `latest`.
    if let [word] = args
        && choose(word, "preference", &choices)? == Preference::Latest
    {
        preference.set(Preference::Latest);
    }
    Ok(if preference.get() == Preference::Latest { "latest" } else { "stable" }.into())
}

fn present(frame: &Frame, args: &[Value]) -> Outcome {
    let (name, wanted) = request("package present", args)?;
    if let Some(version) = registry(frame.vm()).present(&name, &wanted)? {
        return Ok(version.to_string().into());
    }
    let asked =
        args.get(if args[0] == "-exact" { 2 } else { 1 }).filter(|word| version(word).is_ok());
    let asked = asked.map(|version| format!(" {version}")).unwrap_or_default();
    Err(error!("package {name}{asked} is not present")
        .with_code(["TCL", "LOOKUP", "PACKAGE", &name]))
}

fn provide(frame: &Frame, args: &[Value]) -> Outcome {
    let (registry, name) = (registry(frame.vm()), args[0].try_text()?);
    match args.get(1) {
        Some(word) => registry.provide(&name, &version(word)?).map(|()| Value::EMPTY),
        None => Ok(registry.provided(&name).map(|it| it.to_string()).unwrap_or_default().into()),
    }
}

fn require(frame: &Frame, args: &[Value]) -> Outcome {
    let (name, mut wanted) = request("package require", args)?;
    if is_library_check(frame, args) {
        wanted.clear();
    }
    let registry = registry(frame.vm());
    if let Err(refusal) = super::absent::check_package(&name)
        && registry.provided(&name).is_none()
    {
        return Err(refusal);
    }
    Ok(registry.require(frame, &name, &wanted)?.to_string().into())
}

/// Whether this is an installed Tcl's `init.tcl`, which the Safe Base sources, asking for the very
/// release that it came with. That of any release of 8.6 works here.
fn is_library_check(frame: &Frame, args: &[Value]) -> bool {
    matches!(args, [flag, name, only] if *flag == "-exact" && *name == "Tcl" && only.text().starts_with("8.6."))
        && frame.vm().state::<ScriptFile>().0.borrow().text().ends_with("/init.tcl")
}

fn unknown(frame: &Frame, args: &[Value]) -> Outcome {
    let finder = &registry(frame.vm()).finder;
    let [command] = args else { return Ok(finder.borrow().clone()) };
    finder.replace(command.clone());
    Ok(Value::EMPTY)
}

fn compare(_: &Frame, args: &[Value]) -> Outcome {
    Ok((version(&args[0])?.cmp(&version(&args[1])?) as i64).into())
}

fn versions(frame: &Frame, args: &[Value]) -> Outcome {
    let offers = registry(frame.vm()).offers(&args[0].try_text()?);
    Ok(offers.iter().map(|offer| offer.version.to_string().into()).collect())
}

fn satisfies(_: &Frame, args: &[Value]) -> Outcome {
    let version = version(&args[0])?;
    Ok(Requirement::any(&requirements(&args[1..])?, &version).into())
}

/// Looks among the modules and, if none suits, calls the finder that is its first argument.
fn find_modules(frame: &Frame, args: &[Value]) -> Outcome {
    let (name, wanted) = (args[1].try_text()?, requirements(&args[2..])?);
    module::find(frame.vm(), &name, module::folders(frame.vm()));
    let offers = registry(frame.vm()).offers(&name);
    if args[0].is_empty() || offers.iter().any(|offer| Requirement::any(&wanted, &offer.version)) {
        return Ok(Value::EMPTY);
    }
    frame.invoke(&[args[0].list()?, &args[1..]].concat())
}

fn find_packages(frame: &Frame, _: &[Value]) -> Outcome {
    index::find_packages(frame, |_| true).map(|()| Value::EMPTY)
}

fn add_paths(frame: &Frame, folders: &[Value]) -> Outcome {
    module::add(frame.vm(), folders.iter().map(Value::to_string)).map(|()| Value::EMPTY)
}

fn list_paths(frame: &Frame, _: &[Value]) -> Outcome {
    Ok(module::folders(frame.vm()).into_iter().map(Value::from).collect())
}

fn remove_paths(frame: &Frame, folders: &[Value]) -> Outcome {
    folders.iter().for_each(|folder| module::remove(frame.vm(), &folder.text()));
    Ok(Value::EMPTY)
}

fn add_roots(frame: &Frame, args: &[Value]) -> Outcome {
    for root in args[0].list()? {
        let root = path::normalize(frame.vm(), &root.try_text()?)?;
        module::add(frame.vm(), module::under_root(&root))?;
    }
    Ok(Value::EMPTY)
}
