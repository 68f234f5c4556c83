//! `namespace ensemble`.

use std::rc::Rc;

use crate::engine::Frame;
use crate::engine::command::Kind;
use crate::engine::namespace::{Ensemble, Namespace, Options, VISIT_WORK};
use crate::text::option::choose;
use crate::value::{Dict, Exception, Outcome, Value, error, size};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    /// The name of the command, which only `create` takes.
    Command,
    Map,
    Namespace,
    Parameters,
    Prefixes,
    Subcommands,
    Unknown,
}

const CREATE: &[(&str, Setting)] = &[
    ("-command", Setting::Command),
    ("-map", Setting::Map),
    ("-parameters", Setting::Parameters),
    ("-prefixes", Setting::Prefixes),
    ("-subcommands", Setting::Subcommands),
    ("-unknown", Setting::Unknown),
];

const CONFIGURE: &[(&str, Setting)] = &[
    ("-map", Setting::Map),
    ("-namespace", Setting::Namespace),
    ("-parameters", Setting::Parameters),
    ("-prefixes", Setting::Prefixes),
    ("-subcommands", Setting::Subcommands),
    ("-unknown", Setting::Unknown),
];

pub(super) fn ensemble(frame: &Frame, args: &[Value]) -> Outcome {
    type Subcommand = fn(&Frame, &[Value]) -> Outcome;
    const SUBCOMMANDS: &[(&str, (&str, Subcommand))] = &[
        ("configure", ("namespace ensemble configure", configure)),
        ("create", ("namespace ensemble create", create)),
        ("exists", ("namespace ensemble exists", exists)),
    ];
    if !frame.namespace().is_alive() {
        return Err(error!("tried to manipulate ensemble of deleted namespace")
            .with_code(["TCL", "ENSEMBLE", "DEAD"]));
    }
    let (name, run) = choose(&args[0], "subcommand", SUBCOMMANDS)?;
    Exception::check_count(name, args.len() - 1)?;
    run(frame, &args[1..])
}

fn create(frame: &Frame, args: &[Value]) -> Outcome {
    let namespace = frame.namespace();
    let (mut name, mut options) = (namespace.name(), Options::default());
    for pair in args.chunks(2) {
        match choose(&pair[0], "option", CREATE)? {
            Setting::Command => name = &pair[1],
            setting => set(&mut options, setting, &pair[1], namespace)?,
        }
    }
    let name = name.try_text()?;
    let (home, tail) = frame.vm().make_home(namespace, &name)?;
    let ensemble = Rc::new(Ensemble::new(Rc::clone(namespace), options));
    let command = frame.define(&home, tail.into(), Kind::Other(ensemble));
    namespace.add_dependant(&command);
    Ok(command.full_name())
}

fn exists(frame: &Frame, args: &[Value]) -> Outcome {
    let command = frame.resolve(frame.namespace(), &args[0]);
    Ok(command.is_some_and(|command| command.origin().behaviour::<Ensemble>().is_some()).into())
}

fn configure(frame: &Frame, args: &[Value]) -> Outcome {
    let name = args[0].text();
    let command = frame.command_named(&args[0])?.origin();
    let ensemble = command.behaviour::<Ensemble>().ok_or_else(|| {
        error!("\"{name}\" is not an ensemble command")
            .with_code(["TCL", "LOOKUP", "ENSEMBLE", &name])
    })?;
    let mut options = ensemble.options();
    let get = |setting| match setting {
        Setting::Command => command.full_name(),
        Setting::Map => options.map.clone(),
        Setting::Namespace => ensemble.namespace().name().clone(),
        Setting::Parameters => options.parameters.clone(),
        Setting::Prefixes => (!options.exact).into(),
        Setting::Subcommands => options.subcommands.clone(),
        Setting::Unknown => options.unknown.clone(),
    };
    match &args[1..] {
        [] => Ok(CONFIGURE.iter().flat_map(|&(name, it)| [name.into(), get(it)]).collect()),
        [option] => Ok(get(choose(option, "option", CONFIGURE)?)),
        pairs => {
            for pair in pairs.chunks(2) {
                let setting = choose(&pair[0], "option", CONFIGURE)?;
                set(&mut options, setting, &pair[1], frame.namespace())?;
            }
            frame.vm().fill(ensemble.namespace());
            ensemble.configure(options);
            frame.vm().stop_inlining(command.inlined.take());
            Ok(Value::EMPTY)
        }
    }
}

fn set(options: &mut Options, setting: Setting, value: &Value, here: &Namespace) -> Outcome<()> {
    let list = || Outcome::Ok(if value.list()?.is_empty() { Value::EMPTY } else { value.clone() });
    match setting {
        Setting::Map => options.map = qualify_map(value, here)?,
        Setting::Parameters => options.parameters = list()?,
        Setting::Prefixes => options.exact = !value.boolean()?,
        Setting::Subcommands => options.subcommands = list()?,
        Setting::Unknown => options.unknown = list()?,
        Setting::Command | Setting::Namespace => {
            let error = error!("option -namespace is read-only");
            return Err(error.with_code(["TCL", "ENSEMBLE", "READ_ONLY"]));
        }
    }
    Ok(())
}

/// Makes each command in a map absolute. A map that needs no change keeps its text.
fn qualify_map(map: &Value, here: &Namespace) -> Outcome {
    size::spend(map.dict()?.len() * VISIT_WORK)?;
    let (mut qualified, mut changed) = (Dict::new(), false);
    for (subcommand, prefix) in map.dict()?.iter() {
        let Some((command, more)) = prefix.list()?.split_first() else {
            return Err(error!("ensemble subcommand implementations must be non-empty lists")
                .with_code(["TCL", "ENSEMBLE", "EMPTY_TARGET"]));
        };
        let is_relative = !command.text().starts_with("::");
        changed |= is_relative;
        let absolute = || [&[here.qualify(&command.text())], more].concat().into();
        qualified.insert(subcommand.clone(), if is_relative { absolute() } else { prefix.clone() });
    }
    Ok(if changed || qualified.is_empty() { qualified.into() } else { map.clone() })
}
