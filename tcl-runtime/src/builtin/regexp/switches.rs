//! The switches of `regexp` and `regsub`.

use tcl_syntax::index::Index;

use crate::text::option;
use crate::text::regex::Options;
use crate::value::{Outcome, Value};

#[derive(Clone, Copy)]
pub(super) enum Switch {
    About,
    All,
    Expanded,
    Indices,
    Inline,
    Line,
    LineAnchor,
    LineStop,
    NoCase,
    Start,
    Last,
}

pub(super) const OF_REGEXP: &[(&str, Switch)] = &[
    ("-all", Switch::All),
    ("-about", Switch::About),
    ("-indices", Switch::Indices),
    ("-inline", Switch::Inline),
    ("-expanded", Switch::Expanded),
    ("-line", Switch::Line),
    ("-linestop", Switch::LineStop),
    ("-lineanchor", Switch::LineAnchor),
    ("-nocase", Switch::NoCase),
    ("-start", Switch::Start),
    ("--", Switch::Last),
];

pub(super) const OF_REGSUB: &[(&str, Switch)] = &[
    ("-all", Switch::All),
    ("-nocase", Switch::NoCase),
    ("-expanded", Switch::Expanded),
    ("-line", Switch::Line),
    ("-linestop", Switch::LineStop),
    ("-lineanchor", Switch::LineAnchor),
    ("-start", Switch::Start),
    ("--", Switch::Last),
];

#[derive(Default)]
pub(super) struct Switches {
    pub(super) options: Options,
    pub(super) about: bool,
    pub(super) all: bool,
    pub(super) indices: bool,
    pub(super) inline: bool,
    start: Option<Index>,
}

impl Switches {
    /// Reads the switches, and gives the words after them.
    #[inline]
    pub(super) fn parse<'a>(
        mut args: &'a [Value],
        table: &[(&str, Switch)],
    ) -> Outcome<(Switches, &'a [Value])> {
        let mut switches = Switches::default();
        while let [word, rest @ ..] = args
            && word.starts_with_dash()
        {
            args = rest;
            match choose(word, rest, table)? {
                Switch::About => switches.about = true,
                Switch::All => switches.all = true,
                Switch::Expanded => switches.options.expanded = true,
                Switch::Indices => switches.indices = true,
                Switch::Inline => switches.inline = true,
                Switch::Line => {
                    (switches.options.line_anchor, switches.options.line_stop) = (true, true)
                }
                Switch::LineAnchor => switches.options.line_anchor = true,
                Switch::LineStop => switches.options.line_stop = true,
                Switch::NoCase => switches.options.nocase = true,
                Switch::Start => {
                    switches.start = args.split_off_first().map(Value::expect_index).transpose()?;
                }
                Switch::Last => break,
            }
        }
        Ok((switches, args))
    }

    /// The character of `string` to start at, which may lie beyond its end. Here `end` is the
    /// place after the last character.
    #[inline]
    pub(super) fn start(&self, string: &Value) -> usize {
        let start = self.start.map_or(0, |index| index.resolve(string.char_count() as i64));
        usize::try_from(start).unwrap_or(0)
    }
}

/// No switch may be shortened, except that tclsh lets `-nocase` be in a plain test for a match.
fn choose(word: &Value, rest: &[Value], table: &[(&str, Switch)]) -> Outcome<Switch> {
    option::choose_exact(word, "option", table).or_else(|refusal| {
        let is_plain = rest.len() == 2 || rest.len() == 3 && rest[0] == "--";
        let is_nocase = word.text().len() > 1 && "-nocase".starts_with(&*word.text());
        if is_plain && is_nocase { Ok(Switch::NoCase) } else { Err(refusal) }
    })
}
