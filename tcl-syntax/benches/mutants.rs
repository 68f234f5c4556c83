//! How many small mistakes the checker notices, when they are made one at a time in real code.
//!
//! ```text
//! cargo bench -p tcl-syntax --features check --bench mutants -- [FOLDER [SEED [show]]]
//! ```
//!
//! A mistake is noticed if the file then has a finding that it did not have before.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{env, fs};
use tcl_syntax::check::check;
use tcl_syntax::parameters::Parameters;
use tcl_syntax::signature::{self, Role};
use tcl_syntax::tree::{Span, Word};
use tcl_syntax::visit::{Visitor, Walk};
use tcl_syntax::{name, source};

const KINDS: [&str; 5] = [
    "`upvar` deleted",
    "`variable` deleted",
    "`global` deleted",
    "`$` put before a name",
    "an argument dropped",
];
const OF_EACH_KIND: usize = 200;

/// A piece of a file, and what replaces it.
type Edit = (Span, &'static str);

/// Finds the edits of each kind that make a mistake in the body of a proc.
struct Finder<'s> {
    walk: Walk<'s>,
    /// The fewest arguments of each proc, by its last name.
    procs: HashMap<String, usize>,
    edits: [Vec<Edit>; 5],
}

impl<'s> Visitor<'s> for Finder<'s> {
    /// The body of the proc that a command is in.
    type Context = Option<Span>;

    fn walk(&mut self) -> &mut Walk<'s> {
        &mut self.walk
    }

    fn command(&mut self, words: &[Word], body: &Option<Span>) {
        let (source, builtin) = (self.walk.source, signature::called(words));
        if let Some(("proc", [name, parameters, inner])) =
            builtin.map(|(row, args)| (row.name, args))
        {
            let least =
                parameters.literal().and_then(|it| Parameters::parse(it).ok()).map(|it| it.least());
            self.procs.extend(name.literal().map(|it| name::tail(it).to_owned()).zip(least));
            return self.text(inner.content(source), &inner.content(source));
        }
        words.iter().for_each(|word| self.parts(&word.parts, body));
        let roles = builtin.iter().flat_map(|(row, args)| args.iter().zip(row.roles_of(args)));
        let roles: Vec<_> = roles.collect();
        roles.iter().for_each(|(word, role)| self.code(word, *role, body));
        let Some(body) = body.filter(|_| words.iter().all(|word| !word.expand)) else { return };

        // To delete a link is a mistake only if the rest of the body uses it.
        let whole = Span { start: words[0].span.start, end: words[words.len() - 1].span.end };
        let rest =
            source[whole.end..body.end].lines().filter(|line| !line.trim_start().starts_with('#'));
        let rest = rest.flat_map(|line| {
            line.split(|it: char| !it.is_alphanumeric() && !matches!(it, '_' | ':'))
        });
        let mut links =
            roles.iter().filter(|it| it.1 == Role::Link).filter_map(|it| it.0.literal());
        let kind = ["upvar", "variable", "global"]
            .iter()
            .position(|it| words[0].command_name() == Some(it));
        if let Some(kind) =
            kind.filter(|_| links.any(|link| rest.clone().any(|it| it == name::tail(link))))
        {
            self.edits[kind].push((whole, ""));
        }
        for (word, _) in roles
            .iter()
            .filter(|it| matches!(it.1, Role::Variable(_) | Role::Link | Role::Variables))
        {
            if word.span.of(source).starts_with(char::is_alphabetic) {
                self.edits[3].push((Span { end: word.span.start, ..word.span }, "$"));
            }
        }
        // To drop an argument is a mistake only if the command needs it.
        let is_needed = match builtin {
            Some((row, args)) => {
                !args.is_empty() && row.accepts(args.len()) && !row.accepts(args.len() - 1)
            }
            None => {
                words[0].literal().and_then(|it| self.procs.get(name::tail(it)))
                    == Some(&(words.len() - 1))
            }
        };
        if is_needed && words.len() > 1 {
            self.edits[4].push((Span { start: words[words.len() - 2].span.end, ..whole }, ""));
        }
    }
}

fn edits(source: &str) -> [Vec<Edit>; 5] {
    let mut finder = Finder {
        walk: Walk { source, depth: 0 },
        procs: HashMap::new(),
        edits: Default::default(),
    };
    // The first walk learns the procs.
    finder.text(Some(Span::whole(source)), &None);
    finder.edits = Default::default();
    finder.text(Some(Span::whole(source)), &None);
    finder.edits
}

fn collect(folder: &Path, files: &mut Vec<PathBuf>) {
    for path in fs::read_dir(folder).expect("the folder exists").map(|entry| entry.unwrap().path())
    {
        if path.is_dir() {
            collect(&path, files);
        } else if path.extension().is_some_and(|extension| extension == "tcl") {
            files.push(path);
        }
    }
}

fn messages(text: &str) -> Vec<String> {
    check(text, &[]).into_iter().map(|finding| finding.message).collect()
}

fn main() {
    let args: Vec<_> = env::args().skip(1).filter(|arg| arg != "--bench").collect();
    let mut seed: u64 = args.get(1).map_or(1, |seed| seed.parse().expect("the seed is a number"));
    let mut below = |count: usize| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) as usize % count
    };
    let mut files = Vec::new();
    collect(
        Path::new(args.first().map_or("/usr/share/tcltk/tcllib1.21", String::as_str)),
        &mut files,
    );
    files.sort();
    let read = |file| source::normalise(&String::from_utf8_lossy(&fs::read(file).unwrap()));
    let texts: Vec<_> = files.iter().map(read).collect();
    let all: Vec<_> = texts.iter().map(|text| edits(text)).collect();

    println!("| Mistake | Places | Tried | Noticed |\n| --- | ---: | ---: | ---: |");
    let (mut before, mut totals) = (HashMap::new(), (0, 0));
    for (kind, name) in KINDS.iter().enumerate() {
        let places = all
            .iter()
            .enumerate()
            .flat_map(|(file, it)| it[kind].iter().map(move |edit| (file, *edit)));
        let mut places: Vec<_> = places.collect();
        let (count, tried, mut noticed) = (places.len(), places.len().min(OF_EACH_KIND), 0);
        for _ in 0..tried {
            let (file, (at, replacement)) = places.swap_remove(below(places.len()));
            let text = &texts[file];
            let old: &Vec<_> = before.entry(file).or_insert_with(|| messages(text));
            let new = messages(&[&text[..at.start], replacement, &text[at.end..]].concat());
            if new.len() > old.len() || new.iter().any(|message| !old.contains(message)) {
                noticed += 1;
            } else if args.len() > 2 {
                let line = text[..at.start].matches('\n').count();
                eprintln!(
                    "{name}: {}:{}: {}",
                    files[file].display(),
                    line + 1,
                    text.lines().nth(line).unwrap_or("").trim()
                );
            }
        }
        println!("| {name} | {count} | {tried} | {}% |", 100 * noticed / tried.max(1));
        totals = (totals.0 + tried, totals.1 + noticed);
    }
    println!("| All | | {} | {}% |", totals.0, 100 * totals.1 / totals.0.max(1));
}
