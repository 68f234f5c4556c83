//! `glob`. Braces are expanded first, and each pattern is then matched one folder at a time.

use tcl_syntax::glob::{Case, matches};

use crate::engine::{Frame, Vm};
use crate::system::files::{self, Target};
use crate::system::path::{self, Right};
use crate::text::option::choose;
use crate::value::{Exception, Outcome, Value, error, size};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Switch {
    Directory,
    Join,
    NoComplain,
    Path,
    Tails,
    Types,
    Last,
}

const SWITCHES: &[(&str, Switch)] = &[
    ("-directory", Switch::Directory),
    ("-join", Switch::Join),
    ("-nocomplain", Switch::NoComplain),
    ("-path", Switch::Path),
    ("-tails", Switch::Tails),
    ("-types", Switch::Types),
    ("--", Switch::Last),
];

/// The letters of `-types`, and what `file type` calls such files.
const KINDS: &[(&str, &str)] = &[
    ("b", "blockSpecial"),
    ("c", "characterSpecial"),
    ("d", "directory"),
    ("f", "file"),
    ("l", "link"),
    ("p", "fifo"),
    ("s", "socket"),
];

/// `-types`: a file must be of one of the kinds, if there are any, and have all that follows.
#[derive(Default)]
struct Filter {
    kinds: Vec<&'static str>,
    rights: Vec<Right>,
    hidden: bool,
    read_only: bool,
}

/// What the switches ask for.
#[derive(Default)]
struct Search {
    given: Vec<Switch>,
    /// Where patterns start from, if that is not the working directory.
    folder: Option<String>,
    /// What `-path` puts before each pattern.
    stem: String,
    filter: Filter,
}

pub(super) fn glob(frame: &Frame, args: &[Value]) -> Outcome {
    let (search, patterns) = Search::read(args)?;
    let mut patterns: Vec<_> = patterns.iter().map(Value::to_string).collect();
    if search.given.contains(&Switch::Join) {
        patterns = vec![patterns.join("/")];
    }
    let mut found = Vec::new();
    for pattern in &patterns {
        let mut pending = vec![format!("{}{pattern}", search.stem)];
        while let Some(pattern) = pending.pop() {
            frame.vm().tick()?;
            match alternatives(&pattern)? {
                Some(alternatives) => pending.extend(alternatives.into_iter().rev()),
                None => {
                    found.extend(search.run(frame.vm(), &pattern)?.into_iter().map(Value::from))
                }
            }
            size::check_size(pending.len().saturating_mul(pattern.len()).max(found.len() * 64))?;
        }
    }
    if found.is_empty() && !search.given.contains(&Switch::NoComplain) {
        let plural = if patterns.len() == 1 { "" } else { "s" };
        let error = error!("no files matched glob pattern{plural} \"{}\"", patterns.join(" "));
        return Err(coded(error, "NOMATCH"));
    }
    Ok(found.into())
}

fn coded(error: Exception, kind: &str) -> Exception {
    error.with_code(["TCL", "OPERATION", "GLOB", kind])
}

/// The patterns that the first braces in a pattern stand for, if it has any.
fn alternatives(pattern: &str) -> Outcome<Option<Vec<String>>> {
    let unmatched = |which| coded(error!("unmatched {which}-brace in file name"), "BALANCE");
    let (mut depth, mut marks, mut bytes) = (0usize, Vec::new(), pattern.bytes().enumerate());
    while let Some((at, byte)) = bytes.next() {
        match (byte, depth) {
            (b'\\', _) => drop(bytes.next()),
            (b'{', _) => {
                marks.extend((depth == 0).then_some(at));
                depth += 1;
            }
            (b',', 1) => marks.push(at),
            (b'}', 0) => return Err(unmatched("close")),
            (b'}', 1) => {
                marks.push(at);
                size::check_size(marks.len().saturating_mul(pattern.len()))?;
                let (before, after) = (&pattern[..marks[0]], &pattern[at + 1..]);
                let choices = marks.windows(2).map(|pair| &pattern[pair[0] + 1..pair[1]]);
                return Ok(Some(choices.map(|choice| [before, choice, after].concat()).collect()));
            }
            (b'}', _) => depth -= 1,
            _ => {}
        }
    }
    if depth > 0 { Err(unmatched("open")) } else { Ok(None) }
}

/// The name that a part of a pattern spells, unless it has wildcards.
fn literal(part: &str) -> Option<String> {
    let (mut name, mut characters) = (String::new(), part.chars());
    while let Some(character) = characters.next() {
        match character {
            '*' | '?' | '[' => return None,
            '\\' => name.extend(characters.next()),
            _ => name.push(character),
        }
    }
    Some(name)
}

impl Search {
    fn read(mut args: &[Value]) -> Outcome<(Search, &[Value])> {
        let mut search = Search::default();
        while let Some(word) = args.first().filter(|word| word.starts_with_dash()) {
            let switch = choose(word, "option", SWITCHES)?;
            args = &args[1..];
            match switch {
                Switch::Last => break,
                Switch::Directory | Switch::Path | Switch::Types => {
                    let value = args.split_off_first().ok_or_else(|| {
                        error!("missing argument to \"{}\"", SWITCHES[switch as usize].0)
                            .with_code(["TCL", "ARGUMENT", "MISSING"])
                    })?;
                    search.set(switch, value)?;
                }
                Switch::Join | Switch::NoComplain | Switch::Tails => {}
            }
            search.given.push(switch);
        }
        if search.given.contains(&Switch::Tails) && search.folder.is_none() {
            let error = error!("\"-tails\" must be used with either \"-directory\" or \"-path\"");
            return Err(coded(error, "BADOPTIONCOMBINATION"));
        }
        Ok((search, args))
    }

    fn set(&mut self, switch: Switch, value: &Value) -> Outcome<()> {
        let (name, text) = (SWITCHES[switch as usize].0, value.text());
        let conflict = |what| Err(coded(error!("\"{name}\" {what}"), "BADOPTIONCOMBINATION"));
        match (switch, &self.folder) {
            (Switch::Types, _) => self.filter = Filter::read(value)?,
            _ if self.given.contains(&switch) => return conflict("may only be used once"),
            // The misspelling is tclsh's.
            (Switch::Path, Some(_)) => return conflict("cannot be used with \"-dictionary\""),
            (_, Some(_)) => return conflict("cannot be used with \"-path\""),
            (Switch::Path, None) => {
                let (folder, stem) =
                    text.split_at(text.rfind(path::SEPARATORS).map_or(0, |slash| slash + 1));
                self.folder = Some(folder.into());
                for character in stem.chars() {
                    self.stem.extend("\\*?[]{},".contains(character).then_some('\\'));
                    self.stem.push(character);
                }
            }
            (_, None) => self.folder = Some(text.to_string()),
        }
        Ok(())
    }

    /// The names that match a pattern without braces.
    fn run(&self, vm: &Vm, pattern: &str) -> Outcome<Vec<String>> {
        let (root, rest) = match &self.folder {
            Some(folder) => (folder.clone(), pattern),
            None if pattern.starts_with('~') => {
                let (home, rest) = pattern.split_at(pattern.find('/').unwrap_or(pattern.len()));
                (path::expand_home(vm, home)?, rest)
            }
            // A backslash at the start quotes a character, even where it could be a root.
            None if pattern.starts_with('\\') => (String::new(), pattern),
            None => path::split_root(pattern),
        };
        let base = files::find(vm, if root.is_empty() { "." } else { &root })?;
        let parts: Vec<_> = rest.split('/').filter(|part| !part.is_empty()).collect();
        let mut found = vec![(String::new(), base)];
        for (index, part) in parts.iter().enumerate() {
            let hidden = self.filter.hidden && index + 1 == parts.len();
            let mut deeper = Vec::new();
            for (name, folder) in found {
                vm.tick()?;
                size::check_size(deeper.len().saturating_mul(name.len() + 64))?;
                for (entry, mut file) in matching(vm, &folder, part, hidden) {
                    // The first part may lead from the disk to the embedded files.
                    if index == 0 && matches!(&*root, "" | "/") && literal(part).is_some() {
                        file = files::find(
                            vm,
                            &path::inside(if root.is_empty() { "." } else { "/" }, &entry),
                        )?;
                    }
                    deeper.push((path::inside(&name, &entry), file));
                }
            }
            found = deeper;
        }
        let slash = if rest.ends_with('/') && !parts.is_empty() { "/" } else { "" };
        found
            .retain(|(_, file)| self.filter.admits(file) && (slash.is_empty() || file.is_folder()));
        let shown = if self.given.contains(&Switch::Tails) { "" } else { &root };
        let show = |(name, _): (String, Target)| match (shown, name.as_str()) {
            ("", "") => ".".into(),
            (_, "") => shown.into(),
            // Without the dot, deleting the matches of `*` could delete a home folder.
            ("", _) if name.starts_with('~') => format!("./{name}{slash}"),
            _ => path::inside(shown, &name) + slash,
        };
        Ok(found.into_iter().map(show).collect())
    }
}

/// The entries of a folder that may match one part of a pattern.
fn matching(vm: &Vm, folder: &Target, part: &str, hidden: bool) -> Vec<(String, Target)> {
    let entry = |name: &str| (name.to_owned(), folder.entry(vm, name));
    if let Some(name) = literal(part) {
        return Vec::from_iter((!hidden || name.starts_with('.')).then(|| entry(&name)));
    }
    let hidden = hidden || part.starts_with('.') || part.starts_with("\\.");
    let mut entries = folder.entries(vm);
    if hidden && folder.is_folder() {
        entries.splice(0..0, [".", ".."].map(entry));
    }
    entries.retain(|(name, _)| {
        name.starts_with('.') == hidden && matches(part, name, Case::Sensitive)
    });
    entries
}

impl Filter {
    fn read(list: &Value) -> Outcome<Filter> {
        let mut filter = Filter::default();
        for word in list.list()? {
            match (&*word.text(), KINDS.iter().find(|row| *word == row.0)) {
                (_, Some(row)) => filter.kinds.push(row.1),
                ("r", _) => filter.rights.push(Right::Read),
                ("w", _) => filter.rights.push(Right::Write),
                ("x", _) => filter.rights.push(Right::Execute),
                ("hidden", _) => filter.hidden = true,
                ("readonly", _) => filter.read_only = true,
                _ => {
                    return Err(error!("bad argument to \"-types\": {word}")
                        .with_code(["TCL", "ARGUMENT", "BAD"]));
                }
            }
        }
        Ok(filter)
    }

    fn admits(&self, target: &Target) -> bool {
        let Ok(itself) = target.link_status() else { return false };
        let file = if itself.is_link() { target.status().ok() } else { None };
        let file = file.as_ref().unwrap_or(&itself);
        (self.kinds.is_empty()
            || [itself.kind(), file.kind()].iter().any(|it| self.kinds.contains(it)))
            && self.rights.iter().all(|&right| target.allows(right))
            && (!self.read_only || file.permissions() & 0o222 == 0)
    }
}
