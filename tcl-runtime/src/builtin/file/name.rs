//! The subcommands of `file` that take names apart and put them together.

use std::borrow::Cow;
use std::path::{MAIN_SEPARATOR_STR, Path};

use crate::engine::Frame;
use crate::system::path;
use crate::value::{Outcome, Value, error, size};

/// A name, with its home folder expanded if there is nothing else to go on.
fn expanded<'n>(frame: &Frame, name: &'n str) -> Outcome<Cow<'n, str>> {
    let is_home = name.starts_with('~') && path::parts(name).count() == 1;
    Ok(if is_home { path::expand_home(frame.vm(), name)?.into() } else { name.into() })
}

pub(super) fn dirname(frame: &Frame, args: &[Value]) -> Outcome {
    Ok(path::parent(&expanded(frame, &args[0].text())?).into())
}

pub(super) fn tail(frame: &Frame, args: &[Value]) -> Outcome {
    let name = args[0].text();
    let name = expanded(frame, &name)?;
    Ok(path::parts(&name).last().filter(|last| !path::is_root(last)).unwrap_or_default().into())
}

pub(super) fn extension(args: &[Value]) -> Outcome {
    let name = args[0].text();
    Ok(name[path::extension_start(&name)..].into())
}

pub(super) fn root(args: &[Value]) -> Outcome {
    let name = args[0].text();
    Ok(name[..path::extension_start(&name)].into())
}

pub(super) fn join(names: &[Value]) -> Outcome {
    size::check_size(names.iter().map(|name| name.text().len()).fold(0, usize::saturating_add))?;
    Ok(path::join(names.iter().map(Value::text)).into())
}

pub(super) fn split(args: &[Value]) -> Outcome {
    let name = args[0].text();
    size::check_size(name.matches(path::SEPARATORS).count().saturating_mul(size_of::<Value>()))?;
    Ok(path::parts(&name).map(Value::from).collect())
}

pub(super) fn path_type(args: &[Value]) -> Outcome {
    Ok(path::kind(&args[0].text()).into())
}

pub(super) fn native(frame: &Frame, args: &[Value]) -> Outcome {
    let name = path::join([path::expand_home(frame.vm(), &args[0].text())?]);
    Ok(name.replace('/', MAIN_SEPARATOR_STR).into())
}

pub(super) fn normalize(frame: &Frame, args: &[Value]) -> Outcome {
    Ok(path::normalize(frame.vm(), &args[0].text())?.into())
}

/// Scripts copy a file out for another program if this does not say `native`.
pub(super) fn system(frame: &Frame, args: &[Value]) -> Outcome {
    check_recognised(args)?;
    let is_embedded = super::locate(frame, &args[0]).is_ok_and(|file| file.is_embedded());
    Ok(if is_embedded { "embedded" } else { "native" }.into())
}

pub(super) fn separator(args: &[Value]) -> Outcome {
    check_recognised(args).map(|()| MAIN_SEPARATOR_STR.into())
}

fn check_recognised(args: &[Value]) -> Outcome<()> {
    if args.first().is_some_and(Value::is_empty) {
        return Err(error!("unrecognised path").with_code(["TCL", "LOOKUP", "FILESYSTEM", ""]));
    }
    Ok(())
}

pub(super) fn volumes(_: &[Value]) -> Outcome {
    if !cfg!(windows) {
        return Ok("/".into());
    }
    let drives = ('A'..='Z').map(|letter| format!("{letter}:/"));
    Ok(drives.filter(|drive| Path::new(drive).is_dir()).map(Value::from).collect())
}
