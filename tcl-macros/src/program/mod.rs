//! Whole programs: the files that `#![embed]` and `#![packages]` put in the binary with a script.
//!
//! - `gather` takes the user's folders, which `folder` lists, and follows what their Tcl asks for.
//! - `scan` finds those requests, with `guess` for the words that are not literal.
//! - `catalogue` knows what the folders offer, and reads each package index with `index`.
//! - `names` gives each file its name at run time, and `table` writes them all as Rust.
//!
//! None of this changes a `source` or a `package require`. They run as ever, and find a file system.

mod catalogue;
mod folder;
mod gather;
mod guess;
mod index;
mod names;
mod scan;
mod table;

use std::collections::{BTreeMap, BTreeSet};
use std::{fs, io};

use tcl_syntax::tree::Span;

use crate::input::Input;
use crate::screen::deep_braces;
use crate::source::{Source, WrittenPath};
use folder::Kind;
use names::Names;

/// The name of a script that has no file of its own, in the crate's folder.
const INLINE: &str = ".inline";

/// A macro's script, and the files that go with it.
pub(crate) struct Program<'i> {
    input: &'i Input,
    names: Names<'i>,
    /// The script's embedded name.
    main: String,
    contents: Contents,
    /// The other files that are compiled.
    pub scripts: Vec<Script>,
}

/// A file of Tcl that is compiled.
pub(crate) struct Script {
    name: String,
    pub source: Source,
    /// Whether it belongs to somebody else's package.
    pub is_dependency: bool,
}

/// What goes in. All names are embedded ones.
#[derive(Default)]
struct Contents {
    files: BTreeMap<String, File>,
    /// The files of `#![embed]`.
    own: BTreeSet<String>,
    /// Packages, and the folders whose indexes offer them. `None` stands for any package.
    indexes: Vec<(Option<String>, String)>,
    /// The folders of the module path under which modules are embedded.
    module_roots: BTreeSet<String>,
    /// The macro's folders that have an index of commands.
    libraries: Vec<String>,
    /// The names that `source` is given and that are not embedded ones, and their files.
    aliases: BTreeMap<String, String>,
    /// For each file, the words that name a file or package which is not there.
    not_found: BTreeMap<String, BTreeSet<Span>>,
}

struct File {
    kind: Kind,
    /// Its Tcl, if that is to be compiled.
    script: Option<String>,
    /// What it holds, if that is not what the build machine's file does.
    edited: Option<String>,
}

impl File {
    fn new(kind: Kind) -> File {
        File { kind, script: None, edited: None }
    }
}

impl<'i> Program<'i> {
    /// Finds the files, if the input names any folders.
    pub fn of(input: &'i Input) -> syn::Result<Option<Program<'i>>> {
        if input.embed.is_empty() && input.packages.is_empty() {
            return Ok(None);
        }
        input.embed.iter().chain(&input.packages).try_for_each(check_folder)?;
        let names = Names::new(input);
        let main = match &input.file {
            Some(file) => names.of(file).into(),
            None => format!("{}/{INLINE}", names.home),
        };
        let mut contents = gather::gather(input, &names, &main)?;
        let mut scripts = Vec::new();
        for (name, file) in &mut contents.files {
            let (Some(text), Some((folder, shown))) = (file.script.take(), names.origin(name))
            else {
                continue;
            };
            let source = Source::from_text(text, shown, folder.span());
            let is_dependency = !contents.own.contains(name);
            match deep_braces(&source) {
                Ok(()) => scripts.push(Script { name: name.clone(), source, is_dependency }),
                Err(_) if is_dependency => {}
                Err(error) => return Err(error),
            }
        }
        Ok(Some(Program { input, names, main, contents, scripts }))
    }

    /// The words that name a file or package which is not there. The macro's script is file 0, and
    /// has `preamble` bytes put before it; [`Program::scripts`] follow.
    pub fn not_found(&self, preamble: usize) -> Vec<(usize, Span)> {
        let names = [&self.main].into_iter().chain(self.scripts.iter().map(|script| &script.name));
        let words = |(file, name)| {
            let shift = if file == 0 { preamble } else { 0 };
            let words = self.contents.not_found.get::<String>(name).into_iter().flatten();
            words.map(move |at| (file, Span { start: at.start + shift, end: at.end + shift }))
        };
        names.enumerate().flat_map(words).collect()
    }
}

fn check_folder(folder: &WrittenPath) -> syn::Result<()> {
    let reason = match fs::read_dir(&folder.absolute) {
        Ok(_) => return Ok(()),
        Err(error) if error.kind() == io::ErrorKind::NotADirectory => "it is not a folder".into(),
        Err(error) => folder.explain(&error),
    };
    Err(folder.error(format!("couldn't read folder \"{}\": {reason}", folder.name)))
}
