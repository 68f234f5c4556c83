//! Reading a `pkgIndex.tcl` without running it.
//!
//! Nearly all are a test of Tcl's version and some `package ifneeded` commands. One that does more
//! is *opaque*: only running it tells what it offers.

use tcl_syntax::package::Version;
use tcl_syntax::tree::{Command, Expr, Span, UnaryOp, Word};
use tcl_syntax::{parse, stack};

use super::guess::{self, Guesser};
use super::names;

pub(super) const FILE: &str = "pkgIndex.tcl";

/// What an index says.
#[derive(Default)]
pub(super) struct Index {
    pub text: String,
    pub offers: Vec<Offer>,
    /// The folders whose indexes it sources, and the commands that do so.
    pub others: Vec<(String, Span)>,
    pub is_opaque: bool,
}

/// A `package ifneeded` command.
pub(super) struct Offer {
    pub name: String,
    pub version: Version,
    /// A guess at the script.
    pub script: String,
    /// Whether the command is sure to run.
    pub is_certain: bool,
    pub command: Span,
}

/// Whether a point of the index is reached.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reached {
    Never,
    Perhaps,
    Always,
}

struct Reader<'r> {
    text: &'r str,
    guesser: Guesser,
    index: Index,
}

impl Index {
    /// Reads the index of the folder with this embedded name.
    pub fn read(folder: &str, text: String) -> Index {
        let mut guesser = Guesser::in_file(&format!("{folder}/{FILE}"));
        guesser.set("dir", folder.into());
        let mut reader = Reader { text: &text, guesser, index: Index::default() };
        reader.script(Span::whole(&text), Reached::Always);
        let index = reader.index;
        Index { text, ..index }
    }

    /// Its text without the commands that lead to what was left out. Lines keep their numbers.
    pub fn pruned(&self, is_taken: impl Fn(usize) -> bool) -> String {
        let unused = self.offers.iter().enumerate().filter(|(number, _)| !is_taken(*number));
        let mut cuts: Vec<Span> = unused.map(|(_, offer)| offer.command).collect();
        cuts.extend(self.others.iter().map(|(_, command)| command));
        cuts.sort();
        let (mut text, mut rest) = (String::new(), 0);
        for cut in cuts {
            text += &self.text[rest..cut.start];
            text.extend(cut.of(&self.text).matches('\n'));
            rest = cut.end;
        }
        text + &self.text[rest..]
    }
}

impl Reader<'_> {
    /// Reads a script, and says whether its end is reached.
    fn script(&mut self, span: Span, mut reached: Reached) -> Reached {
        for command in parse::script(self.text, span).commands {
            if reached != Reached::Never {
                reached = stack::guard(|| self.command(&command, reached));
            }
        }
        reached
    }

    fn command(&mut self, command: &Command, reached: Reached) -> Reached {
        let words = self.guesser.words(command);
        self.guesser.follow(&words);
        match Vec::from_iter(words.iter().map(String::as_str))[..] {
            ["return", ..] => return Reached::Never,
            ["if", ..] => {
                if let Some(after) = self.branches(&command.words[1..], reached) {
                    return after;
                }
            }
            ["package", "ifneeded", name, version, script] if guess::is_exact(name) => {
                if let Ok(version) = Version::parse(version) {
                    let (name, script) = (name.into(), script.into());
                    let (is_certain, command) = (reached == Reached::Always, command.span);
                    self.index.offers.push(Offer { name, version, script, is_certain, command });
                    return reached;
                }
            }
            ["source", name] if guess::is_exact(name) && names::tail(name) == FILE => {
                self.index.others.push((names::normal(names::parent(name)), command.span));
                return reached;
            }
            _ => {}
        }
        let text = command.span.of(self.text);
        self.index.is_opaque |= text.contains("ifneeded") || text.contains("source");
        reached
    }

    /// Reads the words of an `if` from a condition on, unless they are not literal.
    fn branches(&mut self, words: &[Word], reached: Reached) -> Option<Reached> {
        let (condition, rest) = words.split_first()?;
        let (body, rest) = without("then", rest).split_first()?;
        let truth = self.truth(&parse::expr(self.text, condition.content(self.text)?).ok()?);
        let (taken, passed) = match truth {
            Some(true) => (reached, Reached::Never),
            Some(false) => (Reached::Never, reached),
            None => (reached.min(Reached::Perhaps), reached.min(Reached::Perhaps)),
        };
        let after_body = self.script(body.content(self.text)?, taken);
        let after_rest = match rest {
            [] => passed,
            [keyword, rest @ ..] if keyword.literal() == Some("elseif") => {
                stack::guard(|| self.branches(rest, passed))?
            }
            _ => self.script(without("else", rest).first()?.content(self.text)?, passed),
        };
        Some(after_body.max(after_rest))
    }

    fn truth(&self, condition: &Expr) -> Option<bool> {
        let value = match condition {
            Expr::Unary(UnaryOp::Not, operand) => {
                return Some(!stack::guard(|| self.truth(operand))?);
            }
            Expr::Constant(text) => (*text).into(),
            Expr::Word(word) => self.guesser.word(word),
            _ => return None,
        };
        value.parse::<u8>().ok().map(|number| number != 0)
    }
}

fn without<'w, 's>(keyword: &str, words: &'w [Word<'s>]) -> &'w [Word<'s>] {
    &words[usize::from(words.first().and_then(Word::literal) == Some(keyword))..]
}
