//! What is known of a file, wherever it is.

use std::fs::Metadata;

use super::Embedded;
use crate::system::os;

/// The bits of `mode` that say that something is a folder, and a file.
const FOLDER_MODE: u32 = 0o40000;
const FILE_MODE: u32 = 0o100000;

/// The facts that `file stat` reports.
pub(crate) enum Status {
    Disk(Metadata),
    /// It is nobody's, anyone may read it, and its times are 0 so that builds can be repeated.
    Embedded(Embedded),
}

impl Status {
    /// What `file type` says.
    pub(crate) fn kind(&self) -> &'static str {
        match self {
            Status::Disk(file) => os::file_type(file),
            Status::Embedded(file) if file.is_folder => "directory",
            Status::Embedded(_) => "file",
        }
    }

    pub(crate) fn is_folder(&self) -> bool {
        self.kind() == "directory"
    }

    pub(crate) fn is_file(&self) -> bool {
        self.kind() == "file"
    }

    pub(crate) fn is_link(&self) -> bool {
        self.kind() == "link"
    }

    pub(crate) fn size(&self) -> i64 {
        match self {
            Status::Disk(file) => file.len().cast_signed(),
            Status::Embedded(file) => file.bytes().len().try_into().unwrap_or(i64::MAX),
        }
    }

    pub(crate) fn permissions(&self) -> u32 {
        match self {
            Status::Disk(file) => os::permissions(file),
            Status::Embedded(file) if file.is_executable => 0o555,
            Status::Embedded(_) => 0o444,
        }
    }

    /// The numbers that `file stat` reports, in its order.
    pub(crate) fn numbers(&self) -> Vec<(&'static str, i64)> {
        if let Some(file) = self.on_disk() {
            return os::status(file);
        }
        let mode = self.permissions() | if self.is_folder() { FOLDER_MODE } else { FILE_MODE };
        let number = |key| match key {
            "nlink" => 1,
            "size" => self.size(),
            "blocks" => (self.size() + 511) / 512,
            "blksize" => 4096,
            "mode" => mode.into(),
            _ => 0,
        };
        let keys = "dev ino nlink uid gid size blocks blksize atime mtime ctime mode".split(' ');
        keys.map(|key| (key, number(key))).collect()
    }

    /// What the system says of it, unless it is embedded.
    pub(crate) fn on_disk(&self) -> Option<&Metadata> {
        match self {
            Status::Disk(file) => Some(file),
            Status::Embedded(_) => None,
        }
    }
}
