//! The names that embedded files have at run time.
//!
//! All start with a root folder that no disk has, and that differs from one program to the next, so
//! that several can share an interpreter. Below it, folders keep the positions that a script may
//! rely on to get from one to another, and lose the rest of their paths.

use std::env;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use tcl_syntax::encoding::Encoding;
use tcl_syntax::source;

use crate::input::Input;
use crate::source::{WrittenPath, crate_folder, read};

/// How far above their parents two absolute paths may meet, and still be taken for one tree.
const NEAR: usize = 2;

/// The way between files on the build machine and their embedded names.
pub(super) struct Names<'i> {
    /// The folder that holds everything.
    pub root: String,
    /// The name of the crate's folder.
    pub home: String,
    /// Each path of the macro, without `..`, and its embedded name.
    places: Vec<(&'i WrittenPath, PathBuf, String)>,
}

/// Paths that keep their positions below a folder.
struct Group<'i> {
    base: PathBuf,
    members: Vec<(&'i WrittenPath, PathBuf)>,
}

impl<'i> Names<'i> {
    pub fn new(input: &'i Input) -> Names<'i> {
        let (root, folder) = (root_name(input), crate_folder());
        let mut groups = vec![Group { base: folder.clone(), members: Vec::new() }];
        let mut paths: Vec<_> = (input.embed.iter().chain(&input.packages).chain(&input.file))
            .map(|written| (written, written.normal()))
            .collect();
        // An outer folder goes first, so that what it holds can join it.
        paths.sort_by_key(|(_, path)| depth(path));
        for (written, path) in paths {
            let parent = path.parent().unwrap_or(&path).to_owned();
            let holding = groups.iter().position(|group| group.holds(&path));
            let of_crate = || is_of_crate(written, &path, &folder).then_some(0);
            let near = || (1..groups.len()).find(|&at| groups[at].is_near(&parent));
            match holding.or_else(of_crate).or_else(near) {
                Some(at) => groups[at].add(written, path),
                None => groups.push(Group { base: parent, members: vec![(written, path)] }),
            }
        }
        let mut names = Names { home: groups[0].name(&root, &folder), root, places: Vec::new() };
        for (number, group) in groups.into_iter().enumerate() {
            let mut top = names.root.clone();
            if group.members.iter().any(|(_, path)| names.clashes(&group.name(&top, path))) {
                top += &format!("/outside-{number}");
            }
            for (written, path) in &group.members {
                names.places.push((written, path.clone(), group.name(&top, path)));
            }
        }
        names
    }

    /// Whether a name would land in or above the files of another group.
    fn clashes(&self, name: &str) -> bool {
        self.places.iter().any(|(_, _, taken)| is_within(name, taken) || is_within(taken, name))
    }

    /// The embedded name of one of the macro's paths.
    pub fn of(&self, written: &WrittenPath) -> &str {
        let place = self.places.iter().find(|place| std::ptr::eq(place.0, written));
        place.map_or(&self.root, |place| &place.2)
    }

    /// The embedded name of a path on the build machine, if it lies in one of the macro's.
    pub fn of_path(&self, path: &Path) -> Option<String> {
        let name =
            |(_, top, name): &(_, PathBuf, String)| Some(below(name, path.strip_prefix(top).ok()?));
        self.places.iter().find_map(name)
    }

    /// The innermost of the macro's paths that holds a name, and the rest of the name.
    fn place<'n>(&self, name: &'n str) -> Option<(&'i WrittenPath, &Path, &'n str)> {
        let holding = self.places.iter().filter(|place| is_within(name, &place.2));
        let (written, path, top) = holding.max_by_key(|place| place.2.len())?;
        Some((written, path, name[top.len()..].trim_start_matches('/')))
    }

    /// The file on the build machine. Only what lies in the macro's paths has one.
    pub fn path(&self, name: &str) -> Option<PathBuf> {
        let (_, path, rest) = self.place(name)?;
        Some(if rest.is_empty() { path.to_owned() } else { path.join(rest) })
    }

    /// The path of the macro that a file comes from, and the file's name as diagnostics show it.
    pub fn origin(&self, name: &str) -> Option<(&'i WrittenPath, String)> {
        let (written, _, rest) = self.place(name)?;
        Some((written, below(written.name.trim_end_matches('/'), Path::new(rest))))
    }

    /// The error for a file or folder that cannot be embedded.
    pub fn failure(&self, name: &str, reason: &str) -> syn::Error {
        match self.origin(name) {
            Some((written, shown)) => {
                written.error(format!("couldn't embed \"{shown}\": {reason}"))
            }
            None => syn::Error::new(proc_macro2::Span::call_site(), reason),
        }
    }

    /// The script in a file, if it is there and is text in this encoding, or else in UTF-8.
    pub fn read(&self, name: &str, encoding: Option<&str>) -> Option<String> {
        let bytes = read(&self.path(name)?).ok()?;
        match encoding.filter(|name| *name != "utf-8") {
            Some(name) => Some(source::normalise(&Encoding::named(name)?.decode(&bytes))),
            None => source::decode(&bytes).ok(),
        }
    }
}

impl<'i> Group<'i> {
    fn holds(&self, path: &Path) -> bool {
        self.members.iter().any(|(_, member)| path.starts_with(member))
    }

    /// Folders such as `/usr` and `/home` hold things that have nothing to do with each other.
    fn is_near(&self, parent: &Path) -> bool {
        let shared = depth(shared_ancestor(&self.base, parent));
        let deepest = self.members.iter().map(|(_, path)| depth(path) - 1).chain([depth(parent)]);
        shared > depth(Path::new("/usr")) && deepest.max() <= Some(shared + NEAR)
    }

    fn add(&mut self, written: &'i WrittenPath, path: PathBuf) {
        self.base = shared_ancestor(&self.base, &path).to_owned();
        self.members.push((written, path));
    }

    fn name(&self, top: &str, path: &Path) -> String {
        below(top, path.strip_prefix(&self.base).unwrap_or(path))
    }
}

/// Whether a path is placed by the crate's folder. What a build script makes is not, since the
/// folder for that may be anywhere.
fn is_of_crate(written: &WrittenPath, path: &Path, folder: &Path) -> bool {
    let is_made = env::var_os("OUT_DIR").is_some_and(|made| path.starts_with(made));
    Path::new(&written.name).is_relative() || written.absolute.starts_with(folder) && !is_made
}

fn root_name(input: &Input) -> String {
    let mut hasher = DefaultHasher::new();
    ["CARGO_PKG_NAME", "CARGO_PKG_VERSION"].map(env::var_os).hash(&mut hasher);
    for folder in input.embed.iter().chain(&input.packages) {
        (folder.absolute.file_name(), folder.span().start().line).hash(&mut hasher);
    }
    input.source.text.hash(&mut hasher);
    format!("/embedded-{:08x}", hasher.finish() >> 32)
}

fn depth(path: &Path) -> usize {
    path.components().count().max(1)
}

fn shared_ancestor<'p>(one: &'p Path, other: &Path) -> &'p Path {
    one.ancestors().find(|ancestor| other.starts_with(ancestor)).unwrap_or(Path::new(""))
}

fn below(top: &str, rest: &Path) -> String {
    rest.iter().fold(top.into(), |name, part| format!("{name}/{}", part.to_string_lossy()))
}

/// Whether `name` is `folder`, or lies in it at any depth.
pub(super) fn is_within(name: &str, folder: &str) -> bool {
    name.strip_prefix(folder).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// The folder that holds a name.
pub(super) fn parent(name: &str) -> &str {
    name.rsplit_once('/').map_or("", |(parent, _)| parent)
}

/// The last part of a name.
pub(super) fn tail(name: &str) -> &str {
    name.rsplit_once('/').map_or(name, |(_, tail)| tail)
}

/// An absolute name without `.`, `..` or repeated slashes.
pub(super) fn normal(name: &str) -> String {
    name.split('/').fold(String::new(), |normal, part| match part {
        "" | "." => normal,
        ".." => parent(&normal).into(),
        _ => format!("{normal}/{part}"),
    })
}
