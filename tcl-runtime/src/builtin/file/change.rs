//! The subcommands of `file` that make, copy, move and delete files.

use std::fs::{self, File, FileTimes};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tcl_syntax::stack;

use super::{query, resolve};
use crate::engine::Frame;
use crate::system::channel::{self, Access, Descriptors};
use crate::system::{environment, os, path, posix, temporary};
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
        let mut folder = String::new();
        for part in path::split(&name.text()) {
            folder = path::join([folder, part]);
            let path = path::resolve(frame.vm(), &folder)?;
            match fs::create_dir(&path) {
                Err(cause) if !path.is_dir() => return Err(failure(&folder, cause)),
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
        match remove(&resolve(frame, name)?, care) {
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

fn remove(path: &Path, care: Care) -> io::Result<()> {
    match (fs::symlink_metadata(path)?.is_dir(), care) {
        (true, Care::Forced) => fs::remove_dir_all(path),
        (true, Care::Gentle) => fs::remove_dir(path),
        (false, _) => fs::remove_file(path),
    }
}

impl Operation {
    pub(super) fn run(self, frame: &Frame, args: &[Value]) -> Outcome {
        let (care, [sources @ .., target]) = switches(args)? else { return Err(self.wrong_args()) };
        match (sources, resolve(frame, target)?.is_dir()) {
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
        let (from, to) = (resolve(frame, source)?, resolve(frame, target)?);
        let brief = format!("error {} \"{source}\"", self.gerund());
        let what = format!("{brief} to \"{target}\"");
        let old = fs::symlink_metadata(&from).map_err(|cause| posix::failure(brief, cause))?;
        if let Ok(obstacle) = fs::symlink_metadata(&to) {
            match (old.is_dir(), obstacle.is_dir()) {
                _ if care == Care::Gentle => {
                    return Err(posix::failure(what, ErrorKind::AlreadyExists));
                }
                _ if os::is_same_file(&old, &obstacle) => return Ok(()),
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
        if old.is_dir() && normal(target)?.starts_with(normal(source)?) {
            return Err(match self {
                Operation::Copy => error!("{what}: trying to copy a directory into itself"),
                _ => error!("{what}: trying to rename a volume or move a directory into itself"),
            });
        }
        let outcome = if self == Operation::Copy { copy(&from, &to) } else { rename(&from, &to) };
        outcome.map_err(|cause| match cause.kind() {
            ErrorKind::DirectoryNotEmpty => posix::failure(what, ErrorKind::AlreadyExists),
            _ => posix::failure(what, cause),
        })
    }
}

fn rename(from: &Path, to: &Path) -> io::Result<()> {
    match fs::rename(from, to) {
        Err(cause) if cause.kind() == ErrorKind::CrossesDevices => {
            copy(from, to).and_then(|()| remove(from, Care::Forced))
        }
        outcome => outcome,
    }
}

/// Copies a file, a link or a whole folder, with its permissions and times.
fn copy(from: &Path, to: &Path) -> io::Result<()> {
    let original = fs::symlink_metadata(from)?;
    if original.is_dir() {
        fs::create_dir(to)?;
        for entry in fs::read_dir(from)? {
            let name = entry?.file_name();
            stack::guard(|| copy(&from.join(&name), &to.join(&name)))?;
        }
        fs::set_permissions(to, original.permissions())?;
    } else {
        // Writing to a file that is in the way would also change its other names.
        if to.symlink_metadata().is_ok() {
            fs::remove_file(to)?;
        }
        if original.is_symlink() {
            return os::symlink(fs::read_link(from)?, to);
        }
        if !original.is_file() {
            return Err(ErrorKind::Unsupported.into());
        }
        fs::copy(from, to)?;
    }
    let times =
        FileTimes::new().set_accessed(original.accessed()?).set_modified(original.modified()?);
    // Not every file system keeps times, and the copy is good without them.
    let _ = File::open(to).and_then(|copy| copy.set_times(times));
    Ok(())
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
    let (path, what) = (resolve(frame, name)?, format!("could not create new link \"{name}\""));
    let written = path::expand_home(frame.vm(), &target.text())?;
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let reached = if kind == Link::Hard { resolve(frame, target)? } else { folder.join(&written) };
    if folder.is_dir() && !reached.exists() {
        let error = error!("{what}: target \"{target}\" doesn't exist");
        return Err(posix::coded(error, ErrorKind::NotFound));
    }
    let made = if kind == Link::Hard {
        fs::hard_link(reached, &path)
    } else {
        os::symlink(written, &path)
    };
    made.map(|()| target.clone()).map_err(|cause| match cause.kind() {
        ErrorKind::AlreadyExists => posix::coded(error!("{what}: that path already exists"), cause),
        ErrorKind::NotFound => posix::failure(what, cause),
        _ => posix::failure(format!("{what} pointing to \"{target}\""), cause),
    })
}

pub(super) fn tempfile(frame: &Frame, args: &[Value]) -> Outcome {
    let (vm, template) = (frame.vm(), args.get(1).map(Value::to_string).unwrap_or_default());
    let (folder, file) = template.split_at(template.rfind('/').map_or(0, |slash| slash + 1));
    let (prefix, suffix) = file.split_at(path::extension_start(file));
    let folder = match (folder, environment::get(vm, "TMPDIR").map(PathBuf::from)) {
        ("", Some(chosen)) if chosen.is_dir() => chosen,
        ("", _) => std::env::temp_dir(),
        (folder, _) => path::resolve(vm, folder)?,
    };
    let failure = |cause| posix::failure("can't create temporary file", cause);
    let prefix = if prefix.is_empty() { "tcl" } else { prefix };
    let (file, path) = temporary::named(&folder, prefix, suffix).map_err(failure)?;
    match args.first() {
        Some(variable) => drop(frame.set(variable, path::name_of(&path).into())?),
        None => fs::remove_file(path).map_err(failure)?,
    }
    Ok(channel::open(vm, Descriptors::of_file(file), Access::Both).name.as_str().into())
}
