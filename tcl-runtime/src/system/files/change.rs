//! Copying, moving and removing files and whole folders.

use std::fs::{self, File, FileTimes};
use std::io::{self, ErrorKind};
use std::path::Path;

use tcl_syntax::stack;

use super::{Status, Target};
use crate::engine::Vm;
use crate::system::{native, os};

/// The rights that its owner needs to empty a folder.
const OWNER_RIGHTS: u32 = 0o700;

/// Removes a file, a link, or a folder that is empty.
pub(crate) fn remove(path: &Path) -> io::Result<()> {
    if fs::symlink_metadata(path)?.is_dir() { fs::remove_dir(path) } else { fs::remove_file(path) }
}

/// Removes a file, a link, or a folder with all that it holds.
pub(crate) fn remove_all(path: &Path) -> io::Result<()> {
    if !fs::symlink_metadata(path)?.is_dir() {
        return fs::remove_file(path);
    }
    match fs::remove_dir_all(path) {
        Err(cause) if cause.kind() == ErrorKind::PermissionDenied => {
            unlock(path);
            fs::remove_dir_all(path)
        }
        outcome => outcome,
    }
}

/// Gives the owner every right to a folder and the folders in it, as far as that is allowed.
fn unlock(folder: &Path) {
    let Some(found) = fs::symlink_metadata(folder).ok().filter(fs::Metadata::is_dir) else {
        return;
    };
    let _ = os::set_permissions(folder, os::permissions(&found) | OWNER_RIGHTS);
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        stack::guard(|| unlock(&entry.path()));
    }
}

/// Moves a file or folder, even to another disk.
pub(crate) fn rename(vm: &Vm, from: &Path, to: &Path) -> io::Result<()> {
    match fs::rename(from, to) {
        Err(cause) if cause.kind() == ErrorKind::CrossesDevices => {
            copy(vm, &Target::Disk(from.into()), to).and_then(|()| remove_all(from))
        }
        outcome => outcome,
    }
}

/// Copies a file, a link or a whole folder, with its permissions and times. The copy of an embedded
/// file is as new, and can be written.
pub(crate) fn copy(vm: &Vm, from: &Target, to: &Path) -> io::Result<()> {
    let original = from.link_status()?;
    if original.is_folder() {
        fs::create_dir(to)?;
        if let Target::Disk(folder) = from {
            fs::read_dir(folder)?;
        }
        for (name, entry) in from.entries(vm) {
            let tail = entry.writable().ok().and_then(Path::file_name);
            let to = to.join(tail.map_or_else(|| native::to_os(vm, &name), Into::into));
            stack::guard(|| copy(vm, &entry, &to))?;
        }
    } else {
        // Writing to a file that is in the way would also change its other names.
        if to.symlink_metadata().is_ok() {
            fs::remove_file(to)?;
        }
        match &original {
            _ if original.is_link() => return os::symlink(from.read_link()?, to),
            _ if !original.is_file() => return Err(ErrorKind::Unsupported.into()),
            Status::Disk(_) => drop(fs::copy(from.writable()?, to)?),
            Status::Embedded(file) => {
                let mut options = File::options();
                os::create_with(
                    options.write(true).create_new(true),
                    original.permissions() | 0o222,
                );
                io::Write::write_all(&mut options.open(to)?, file.bytes())?;
            }
        }
    }
    let Some(original) = original.on_disk() else { return Ok(()) };
    let times =
        FileTimes::new().set_accessed(original.accessed()?).set_modified(original.modified()?);
    // Not every file system keeps times, and the copy is good without them.
    let _ = File::open(to).and_then(|copy| copy.set_times(times));
    if original.is_dir() { fs::set_permissions(to, original.permissions()) } else { Ok(()) }
}
