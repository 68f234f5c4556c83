//! The tables of files that the macros write, and reading a file of one.

use std::cell::RefCell;
use std::io::{Cursor, ErrorKind, Seek, SeekFrom};

use crate::engine::Frame;
use crate::engine::code::native::Native;
use crate::system::channel::{Device, Fault, Wait};

/// The files that one macro embedded. Every name here is absolute, and starts with `root`.
pub struct Program {
    /// The folder that holds all of it.
    pub root: &'static str,
    /// The folder that stands for the crate's.
    pub home: &'static str,
    /// The macro's own script.
    pub main: &'static str,
    /// Every file and folder, sorted by name.
    pub files: &'static [Embedded],
    /// Packages, and the folders whose indexes offer them. `None` stands for any package.
    pub indexes: &'static [(Option<&'static str>, &'static str)],
    /// The folders that are searched for modules, besides the module path.
    pub module_roots: &'static [&'static str],
    /// The folders that are searched for commands, besides `auto_path`.
    pub libraries: &'static [&'static str],
    /// The other names under which the program sources files, and those files.
    pub aliases: &'static [(&'static str, &'static str)],
}

/// A file or folder in the binary.
#[derive(Clone, Copy)]
pub struct Embedded {
    pub(crate) name: &'static str,
    pub(super) is_folder: bool,
    pub(super) is_executable: bool,
    /// What it holds, unless that is exactly the text of `native`.
    bytes: Option<&'static [u8]>,
    pub(crate) native: Option<&'static Native>,
}

impl Embedded {
    /// An empty file.
    pub const fn file(name: &'static str) -> Embedded {
        Embedded { name, is_folder: false, is_executable: false, bytes: None, native: None }
    }

    /// A folder.
    pub const fn folder(name: &'static str) -> Embedded {
        Embedded { is_folder: true, ..Embedded::file(name).executable() }
    }

    /// The file with these contents.
    pub const fn holding(self, bytes: &'static [u8]) -> Embedded {
        Embedded { bytes: Some(bytes), ..self }
    }

    /// The file with the native code of its script.
    pub const fn compiled(self, native: &'static Native) -> Embedded {
        Embedded { native: Some(native), ..self }
    }

    /// The file, marked so that a copy of it can be run.
    pub const fn executable(self) -> Embedded {
        Embedded { is_executable: true, ..self }
    }

    /// Whether its bytes are exactly the text that was compiled.
    pub(crate) fn is_its_script(&self) -> bool {
        self.bytes.is_none()
    }

    pub(crate) fn bytes(&self) -> &'static [u8] {
        self.bytes.or(self.native.map(|native| native.source.text.as_bytes())).unwrap_or_default()
    }
}

impl Program {
    /// The file or folder with a name that has no `.` or `..` in it.
    pub(crate) fn get(&self, name: &str) -> Result<Embedded, ErrorKind> {
        let exact = |name: &str| {
            self.files.binary_search_by(|file| file.name.cmp(name)).ok().map(|at| self.files[at])
        };
        exact(name).ok_or_else(|| {
            let mut above = name.rmatch_indices('/').filter_map(|(end, _)| exact(&name[..end]));
            match above.next() {
                Some(file) if !file.is_folder => ErrorKind::NotADirectory,
                _ => ErrorKind::NotFound,
            }
        })
    }

    /// The last parts of the names in a folder.
    pub(super) fn entries(&self, folder: &str) -> impl Iterator<Item = &'static str> + use<> {
        let (prefix, files) = (format!("{folder}/"), self.files);
        let below = files[files.partition_point(|file| *file.name < *prefix)..].iter();
        below.map_while(move |file| file.name.strip_prefix(&prefix)).filter(|it| !it.contains('/'))
    }
}

/// An embedded file that is open. A folder can be opened too, as on the disk, but not read.
pub(crate) struct Reader(Option<RefCell<Cursor<&'static [u8]>>>);

impl Reader {
    pub(crate) fn new(file: Embedded) -> Reader {
        Reader((!file.is_folder).then(|| Cursor::new(file.bytes()).into()))
    }
}

impl Device for Reader {
    fn read(&self, _: &Frame, size: usize, _: Wait) -> Result<Vec<u8>, Fault> {
        let mut cursor = self.0.as_ref().ok_or(ErrorKind::IsADirectory)?.borrow_mut();
        let rest = std::io::BufRead::fill_buf(&mut *cursor)?;
        let taken = rest[..size.min(rest.len())].to_vec();
        std::io::BufRead::consume(&mut *cursor, taken.len());
        Ok(taken)
    }

    fn is_seekable(&self) -> bool {
        self.0.is_some()
    }

    fn seek(&self, _: &Frame, target: SeekFrom) -> Result<u64, Fault> {
        let mut cursor = self.0.as_ref().ok_or(ErrorKind::IsADirectory)?.borrow_mut();
        Ok(cursor.seek(target).map_err(|_| ErrorKind::InvalidInput)?)
    }
}
