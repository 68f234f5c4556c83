//! Setting a file's times, which its owner may do without the right to read or write it.

use std::io;
use std::path::Path;

/// One of a file's times.
#[derive(Clone, Copy)]
pub(crate) enum Stamp {
    Access,
    Change,
}

/// Sets a time, in seconds since 1970.
#[cfg(unix)]
pub(crate) fn set_time(path: &Path, stamp: Stamp, seconds: i64) -> io::Result<()> {
    use nix::sys::stat::{UtimensatFlags, utimensat};
    use nix::sys::time::TimeSpec;

    #[allow(clippy::useless_conversion, reason = "times have 32 bits on some systems")]
    let time = TimeSpec::new(seconds.try_into().map_err(|_| io::ErrorKind::InvalidInput)?, 0);
    let (access, change) = match stamp {
        Stamp::Access => (time, TimeSpec::UTIME_OMIT),
        Stamp::Change => (TimeSpec::UTIME_OMIT, time),
    };
    Ok(utimensat(nix::fcntl::AT_FDCWD, path, &access, &change, UtimensatFlags::FollowSymlink)?)
}

/// Sets a time, in seconds since 1970.
#[cfg(not(unix))]
pub(crate) fn set_time(path: &Path, stamp: Stamp, seconds: i64) -> io::Result<()> {
    use std::fs::{File, FileTimes};
    use std::time::{Duration, SystemTime};

    let (epoch, distance) = (SystemTime::UNIX_EPOCH, Duration::from_secs(seconds.unsigned_abs()));
    let time = if seconds < 0 { epoch.checked_sub(distance) } else { epoch.checked_add(distance) };
    let time = time.ok_or(io::ErrorKind::InvalidInput)?;
    let mut options = File::options();
    // FILE_WRITE_ATTRIBUTES, and FILE_FLAG_BACKUP_SEMANTICS so that a folder can be opened.
    #[cfg(windows)]
    {
        use std::os::windows::fs::OpenOptionsExt;
        options.access_mode(0x100).custom_flags(0x0200_0000);
    }
    options.read(true).open(path)?.set_times(match stamp {
        Stamp::Access => FileTimes::new().set_accessed(time),
        Stamp::Change => FileTimes::new().set_modified(time),
    })
}
