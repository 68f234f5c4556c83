//! `interp limit` and `interp recursionlimit`.

use super::{misuse, require_trust};
use crate::engine::{Frame, Vm};
use crate::facility::child::{self, Limit, Resource};
use crate::limit::HAS_CLOCK;
use crate::text::option::choose;
use crate::value::{Exception, Outcome, Value, error};

#[derive(Clone, Copy)]
enum Setting {
    Command,
    Granularity,
    Milliseconds,
    Seconds,
    Value,
}

type Settings = &'static [(&'static str, Setting)];

const OF_COMMANDS: Settings = &[
    ("-command", Setting::Command),
    ("-granularity", Setting::Granularity),
    ("-value", Setting::Value),
];

const OF_TIME: Settings = &[
    ("-command", Setting::Command),
    ("-granularity", Setting::Granularity),
    ("-milliseconds", Setting::Milliseconds),
    ("-seconds", Setting::Seconds),
];

pub(super) fn recursion(frame: &Frame, target: &Vm, args: &[Value], _: &[Value]) -> Outcome {
    let Some(word) = args.first() else { return Ok(i64::from(target.depth_limit.get()).into()) };
    require_trust(frame, "permission denied: safe interpreters cannot change recursion limit")?;
    let limit = u32::try_from(word.int32()?).ok().filter(|limit| *limit > 0);
    let limit = limit.ok_or_else(|| misuse(error!("recursion limit must be > 0"), "BADLIMIT"))?;
    target.depth_limit.set(limit);
    if std::ptr::eq(target, frame.vm()) && target.depth.get() > limit {
        let error = error!("falling back due to new recursion limit");
        return Err(error.with_code(["TCL", "RECURSION"]));
    }
    Ok(word.clone())
}

pub(super) fn limit(frame: &Frame, target: &Vm, args: &[Value], name: &[Value]) -> Outcome {
    let kinds =
        [("commands", (Resource::Commands, OF_COMMANDS)), ("time", (Resource::Time, OF_TIME))];
    let (resource, settings) = choose(&args[0], "limit type", &kinds)?;
    if std::ptr::eq(target, frame.vm()) {
        return Err(misuse(error!("limits on current interpreter inaccessible"), "SELF"));
    }
    let mut limit = child::limit(target, resource);
    let get = |setting| get(&limit, setting, frame.vm());
    match &args[1..] {
        [] => {
            Ok(settings.iter().flat_map(|&(name, setting)| [name.into(), get(setting)]).collect())
        }
        [option] => Ok(get(choose(option, "option", settings)?)),
        pairs if pairs.len() % 2 == 0 => {
            configure(&mut limit, settings, pairs, frame.vm())?;
            if resource == Resource::Time && limit.bound.is_some() && !HAS_CLOCK {
                return Err(Exception::clockless());
            }
            child::set_limit(target, resource, limit);
            Ok(Value::EMPTY)
        }
        _ => Err(Exception::usage(&[name, &args[..1]].concat(), "?-option value ...?")),
    }
}

fn get(limit: &Limit, setting: Setting, asker: &Vm) -> Value {
    let bound = |part: fn(u64) -> u64| limit.bound.map(|it| part(it).cast_signed().into());
    let found = match setting {
        Setting::Command => {
            let own = limit.handlers.iter().find(|(owner, _)| std::ptr::eq(owner.as_ptr(), asker));
            own.map(|(_, script)| script.clone())
        }
        Setting::Granularity => Some(i64::from(limit.granularity).into()),
        Setting::Milliseconds => bound(|moment| moment % 1000),
        Setting::Seconds => bound(|moment| moment / 1000),
        Setting::Value => bound(|steps| steps),
    };
    found.unwrap_or_default()
}

fn configure(limit: &mut Limit, settings: Settings, pairs: &[Value], setter: &Vm) -> Outcome<()> {
    let (mut seconds, mut milliseconds) = (None, None);
    for pair in pairs.chunks(2) {
        let value = &pair[1];
        match choose(&pair[0], "option", settings)? {
            Setting::Command => {
                limit.handlers.retain(|(owner, _)| !std::ptr::eq(owner.as_ptr(), setter));
                limit
                    .handlers
                    .extend((!value.is_empty()).then(|| (setter.handle(), value.clone())));
            }
            Setting::Granularity => limit.granularity = at_least(1, "granularity", value)?,
            Setting::Milliseconds => milliseconds = Some(amount("milliseconds", value)?),
            Setting::Seconds => seconds = Some(amount("seconds", value)?),
            Setting::Value => limit.bound = amount("command limit value", value)?,
        }
    }
    let refuse = |message: &str| Err(misuse(error!("{message}"), "BADUSAGE"));
    let old = limit.bound.unwrap_or(0);
    limit.bound = match (seconds, milliseconds) {
        (None, None) => limit.bound,
        (Some(None), Some(Some(_))) => {
            return refuse("may only set -milliseconds if -seconds is not also being reset");
        }
        (Some(None), _) => None,
        (_, Some(None)) => {
            return refuse("may only reset -milliseconds if -seconds is also being reset");
        }
        _ if !HAS_CLOCK => return Err(Exception::clockless()),
        _ => {
            let seconds = seconds.flatten().unwrap_or(old / 1000);
            Some(seconds * 1000 + milliseconds.flatten().unwrap_or(old % 1000))
        }
    };
    Ok(())
}

/// A count, or nothing to lift the limit.
fn amount(what: &str, value: &Value) -> Outcome<Option<u64>> {
    if value.is_empty() { Ok(None) } else { Ok(Some(at_least(0, what, value)?.into())) }
}

fn at_least(least: u32, what: &str, value: &Value) -> Outcome<u32> {
    let number = u32::try_from(value.int32()?).ok().filter(|number| *number >= least);
    number.ok_or_else(|| misuse(error!("{what} must be at least {least}"), "BADVALUE"))
}
