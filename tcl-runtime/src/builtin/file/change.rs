//! The subcommands of `file` that make, copy, move and delete files.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::{find, locate, query};
use crate::engine::Frame;
use crate::system::channel::{self, Access, Descriptors};
use crate::system::files::{self, Target, change};
use crate::system::{native, os, path, posix, temporary};
use crate::text::option::{choose, choose_exact};
use crate::value::{Exception, Outcome, Value, error};

/// Whether files that are in the way may be destroyed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Care {
    Gentle,
    Forced,
}

/// `file copy` or `file rename`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Copy,
    Rename,
}

/// Reads `-force` and `--`, and gives the names after them.
fn switches(mut args: &[Value]) -> Outcome<(Care, &[Value])> {
    let mut care = Care::Gentle;
    while let Some(word) = args.first().filter(|word| word.starts_with_dash()) {
        args = &args[1..];
        match choose_exact(word, "option", &[("-force", Some(Care::Forced)), ("--", None)])? {
            Some(forced) => care = forced,
            None => break,
        }
    }
    Ok((care, args))
}

pub(super) fn mkdir(frame: &Frame, names: &[Value]) -> Outcome {
    for name in names {
        let failure =
            |name: &str, cause| posix::failure(format!("can't create directory \"{name}\""), cause);
        if name.is_empty() {
            return Err(failure("", io::Error::from(ErrorKind::NotFound)));
        }
        let (mut folder, parts) = (String::new(), path::split(&name.try_text()?));
        let count = parts.len();
        for (at, part) in parts.into_iter().enumerate() {
            folder = path::join([folder, part]);
            let target = files::locate(frame.vm(), &folder)?;
            match target.writable().and_then(fs::create_dir) {
                // WASI hides the folders above those that the host has opened.
                Err(_) if cfg!(target_os = "wasi") && at + 1 < count => {}
                Err(cause) if !target.is_folder() => return Err(failure(&folder, cause)),
                _ => {}
            }
        }
    }
    Ok(Value::EMPTY)
}

pub(super) fn delete(frame: &Frame, args: &[Value]) -> Outcome {
    let (care, names) = switches(args)?;
    for name in names {
        let what = format!("error deleting \"{name}\"");
        match remove(&locate(frame, name)?, care) {
            Err(cause) if cause.kind() == ErrorKind::DirectoryNotEmpty => {
                let error = error!("{what}: directory not empty");
                return Err(posix::coded(error, ErrorKind::AlreadyExists));
            }
            Err(cause) if cause.kind() != ErrorKind::NotFound => {
                return Err(posix::failure(what, cause));
            }
            _ => {}
        }
    }
    Ok(Value::EMPTY)
}

fn remove(file: &Target, care: Care) -> io::Result<()> {
    let path = file.link_status().and_then(|_| file.writable())?;
    if care == Care::Forced { change::remove_all(path) } else { change::remove(path) }
}

impl Operation {
    pub(super) fn run(self, frame: &Frame, args: &[Value]) -> Outcome {
        let (care, [sources @ .., target]) = switches(args)? else { return Err(self.wrong_args()) };
        match (sources, locate(frame, target)?.is_folder()) {
            ([], _) => return Err(self.wrong_args()),
            ([source], false) => self.apply(frame, source, target, care)?,
            (_, false) => {
                let error =
                    error!("error {}: target \"{target}\" is not a directory", self.gerund());
                return Err(posix::coded(error, ErrorKind::NotADirectory));
            }
            (_, true) => {
                for source in sources {
                    let tail = super::name::tail(frame, std::slice::from_ref(source))?;
                    self.apply(
                        frame,
                        source,
                        &path::join([target.text(), tail.text()]).into(),
                        care,
                    )?;
                }
            }
        }
        Ok(Value::EMPTY)
    }

    fn wrong_args(self) -> Exception {
        Exception::wrong_args(if self == Operation::Copy { "file copy" } else { "file rename" })
    }

    fn gerund(self) -> &'static str {
        if self == Operation::Copy { "copying" } else { "renaming" }
    }

    fn apply(self, frame: &Frame, source: &Value, target: &Value, care: Care) -> Outcome<()> {
        let (from, to) = (find(frame, source)?, locate(frame, target)?);
        let brief = format!("error {} \"{source}\"", self.gerund());
        let what = format!("{brief} to \"{target}\"");
        let old = from.link_status().map_err(|cause| posix::failure(brief, cause))?;
        if let Ok(obstacle) = to.link_status() {
            let is_itself =
                matches!((&from, &to), (Target::Disk(a), Target::Disk(b)) if os::is_one_file(a, b));
            match (old.is_folder(), obstacle.is_folder()) {
                _ if care == Care::Gentle => {
                    return Err(posix::failure(what, ErrorKind::AlreadyExists));
                }
                _ if is_itself => return Ok(()),
                (true, false) => {
                    return Err(error!(
                        "can't overwrite file \"{target}\" with directory \"{source}\""
                    ));
                }
                (false, true) => {
                    return Err(error!(
                        "can't overwrite directory \"{target}\" with file \"{source}\""
                    ));
                }
                _ => {}
            }
        }
        let normal = |name: &Value| path::normalize(frame.vm(), &name.text()).map(PathBuf::from);
        if old.is_folder() && !from.is_embedded() && normal(target)?.starts_with(normal(source)?) {
            return Err(match self {
                Operation::Copy => error!("{what}: trying to copy a directory into itself"),
                _ => error!("{what}: trying to rename a volume or move a directory into itself"),
            });
        }
        let outcome = to.writable().and_then(|to| match self {
            Operation::Copy => change::copy(frame.vm(), &from, to),
            Operation::Rename => change::rename(frame.vm(), from.writable()?, to),
        });
        outcome.map_err(|cause| match cause.kind() {
            ErrorKind::DirectoryNotEmpty => posix::failure(what, ErrorKind::AlreadyExists),
            _ => posix::failure(what, cause),
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Link {
    Symbolic,
    Hard,
}

pub(super) fn link(frame: &Frame, args: &[Value]) -> Outcome {
    let (kind, name, target) = match args {
        [kind, name, target] => (
            choose(kind, "option", &[("-symbolic", Link::Symbolic), ("-hard", Link::Hard)])?,
            name,
            target,
        ),
        [name, target] => (Link::Symbolic, name, target),
        _ => return query::read_link(frame, args),
    };
    let (link, what) = (locate(frame, name)?, format!("could not create new link \"{name}\""));
    let path = link.writable().map_err(|cause| posix::failure(&what, cause))?;
    let written = native::to_os(frame.vm(), &path::expand_home(frame.vm(), &target.try_text()?)?);
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let reached = if kind == Link::Hard {
        path::resolve(frame.vm(), &target.text())?
    } else {
        folder.join(&written)
    };
    if folder.is_dir() && !reached.exists() {
        let error = error!("{what}: target \"{target}\" doesn't exist");
        return Err(posix::coded(error, ErrorKind::NotFound));
    }
    let made =
        if kind == Link::Hard { fs::hard_link(reached, path) } else { os::symlink(written, path) };
    made.map(|()| target.clone()).map_err(|cause| match cause.kind() {
        ErrorKind::AlreadyExists => posix::coded(error!("{what}: that path already exists"), cause),
        ErrorKind::NotFound => posix::failure(what, cause),
        _ => posix::failure(format!("{what} pointing to \"{target}\""), cause),
    })
}

pub(super) fn tempfile(frame: &Frame, args: &[Value]) -> Outcome {
    let (vm, template) = (frame.vm(), args.get(1).map(Value::to_string).unwrap_or_default());
    let (folder, file) =
        template.split_at(template.rfind(path::SEPARATORS).map_or(0, |slash| slash + 1));
    let (prefix, suffix) = file.split_at(path::extension_start(file));
    let failure = |cause| posix::failure("can't create temporary file", cause);
    let folder = match folder {
        "" => temporary::folder(vm),
        folder => files::locate(vm, folder)?.writable().map_err(failure)?.to_owned(),
    };
    let prefix = if prefix.is_empty() { "tcl" } else { prefix };
    let (file, path) = temporary::named(&folder, prefix, suffix).map_err(failure)?;
    match args.first() {
        Some(variable) => drop(frame.set(variable, path::name(vm, &path).into())?),
        None => fs::remove_file(path).map_err(failure)?,
    }
    Ok(channel::open(vm, Descriptors::of_file(file), Access::Both).name.as_str().into())
}
