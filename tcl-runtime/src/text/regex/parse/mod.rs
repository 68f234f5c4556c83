//! Reading a pattern, in any of the flavours of the manual's `re_syntax`.

mod bracket;
mod escape;
mod features;
mod names;
mod quantifier;

use tcl_syntax::glob::Case;
use tcl_syntax::stack;

use super::Options;
use super::fault::Fault;
use super::set::Set;
use super::tree::{Constraint, Id, Leaning, Quantifier, Shape, Tree};
use crate::text::cursor::Cursor;
use crate::text::unicode::Class;
use escape::Escape;
use features::Feature;
pub(super) use features::Features;

/// How deeply parentheses may nest. The stack of WebAssembly cannot grow.
const MOST_NESTING: usize = if cfg!(target_family = "wasm") { 50 } else { 1000 };

type Parse<T = Id> = Result<T, Fault>;

pub(super) struct Parsed {
    pub(super) tree: Tree,
    pub(super) root: Id,
    pub(super) groups: usize,
    pub(super) case: Case,
    pub(super) features: Features,
}

pub(super) fn pattern(text: &str, options: Options) -> Parse<Parsed> {
    let mut parser = Parser {
        rest: Cursor(text),
        flavour: Flavour::Advanced,
        options,
        tree: Tree::default(),
        groups: Vec::new(),
        open: Vec::new(),
        listed: 0,
        features: Features::default(),
    };
    parser.preamble()?;
    let root =
        if parser.flavour == Flavour::Literal { parser.literal()? } else { parser.choice()? };
    let Parser { rest: Cursor(""), tree, groups, options, mut features, .. } = parser else {
        return Err(Fault::Parentheses);
    };
    features.note_if(tree[root].can_be_empty, Feature::EmptyMatch);
    features.note_if(tree[root].leaning.is_shortest(), Feature::Shortest);
    let case = if options.nocase { Case::Ignore } else { Case::Sensitive };
    Ok(Parsed { tree, root, groups: groups.len(), case, features })
}

#[derive(Clone, Copy, PartialEq)]
enum Flavour {
    Advanced,
    Extended,
    Basic,
    Literal,
}

#[derive(Clone, Copy, PartialEq)]
enum Parenthesis {
    Capturing,
    Plain,
    Lookahead,
}

/// What a branch is made of, before any quantifier.
enum Atom {
    Part(Id),
    Constraint(Constraint),
    Reference(usize),
}

struct Parser<'t> {
    rest: Cursor<'t>,
    flavour: Flavour,
    options: Options,
    tree: Tree,
    /// The body of each group, from when it may be referred to.
    groups: Vec<Option<Id>>,
    open: Vec<Parenthesis>,
    /// How much the bracket expressions have listed.
    listed: usize,
    features: Features,
}

impl Parser<'_> {
    /// Reads any director and embedded options.
    fn preamble(&mut self) -> Parse<()> {
        let length = self.rest.0.len();
        if self.rest.eat("***?") {
            return Err(Fault::Director);
        } else if self.rest.eat("***=") {
            self.flavour = Flavour::Literal;
        } else {
            self.rest.eat("***:");
            let is_letter = |c| Class::ALPHA.contains(c);
            if let Some(letters) =
                self.rest.0.strip_prefix("(?").filter(|rest| rest.starts_with(is_letter))
            {
                self.rest = Cursor(letters);
                self.rest
                    .take_while(is_letter)
                    .chars()
                    .try_for_each(|letter| self.option(letter))?;
                self.rest.eat(")").then_some(()).ok_or(Fault::Option)?;
            }
        }
        self.features.note_if(self.rest.0.len() < length, Feature::NonPosix);
        Ok(())
    }

    fn option(&mut self, letter: char) -> Parse<()> {
        match letter {
            'b' => self.flavour = Flavour::Basic,
            'e' => self.flavour = Flavour::Extended,
            'q' => self.flavour = Flavour::Literal,
            'c' | 'i' => self.options.nocase = letter == 'i',
            't' | 'x' => self.options.expanded = letter == 'x',
            'm' | 'n' | 'p' | 's' | 'w' => {
                self.options.line_stop = matches!(letter, 'm' | 'n' | 'p');
                self.options.line_anchor = matches!(letter, 'm' | 'n' | 'w');
            }
            _ => return Err(Fault::Option),
        }
        Ok(())
    }

    fn literal(&mut self) -> Parse {
        let text = std::mem::take(&mut self.rest.0);
        let parts = text.chars().map(|c| self.character(c.into())).collect::<Parse<_>>()?;
        self.tree.add(Shape::Sequence(parts))
    }

    /// Passes over the white space and comments of the expanded syntax.
    fn skip_layout(&mut self) {
        let length = self.rest.0.len();
        while self.options.expanded {
            self.rest.take_while(|c| Class::SPACE.contains(c));
            if !self.rest.eat("#") {
                break;
            }
            self.rest.take_while(|c| c != '\n');
        }
        self.features.note_if(self.rest.0.len() < length, Feature::NonPosix);
    }

    /// Passes over everything that means nothing.
    fn skip(&mut self) {
        self.skip_layout();
        while self.flavour == Flavour::Advanced && self.rest.eat("(?#") {
            self.features.note(Feature::NonPosix);
            self.rest.take_while(|c| c != ')');
            self.rest.advance();
            self.skip_layout();
        }
    }

    fn closer(&self) -> &'static str {
        if self.flavour == Flavour::Basic { "\\)" } else { ")" }
    }

    fn choice(&mut self) -> Parse {
        let mut branches = vec![self.branch()?];
        while self.flavour != Flavour::Basic && self.rest.eat("|") {
            branches.push(self.branch()?);
        }
        if let [only] = branches[..] { Ok(only) } else { self.tree.add(Shape::Choice(branches)) }
    }

    fn at_end_of_branch(&mut self) -> bool {
        self.skip();
        match self.rest.peek() {
            None => true,
            Some('|') => self.flavour != Flavour::Basic,
            Some(')') if self.flavour == Flavour::Extended => !self.open.is_empty(),
            _ => self.rest.0.starts_with(self.closer()),
        }
    }

    fn branch(&mut self) -> Parse {
        let mut parts = Vec::new();
        while !self.at_end_of_branch() {
            let atom = match self.flavour {
                Flavour::Basic => self.basic_atom(&parts)?,
                _ => self.atom()?,
            };
            parts.push(match atom {
                Atom::Constraint(constraint) => self.tree.add(Shape::Constraint(constraint))?,
                Atom::Part(part) => self.quantified(part)?,
                Atom::Reference(group) => self.reference(group)?,
            });
        }
        self.features.note_if(parts.is_empty(), Feature::Unspecified);
        self.join(parts)
    }

    /// Puts parts in a row. Neighbours with no groups and no quarrel of preferences act as one
    /// when a match is shared out.
    fn join(&mut self, parts: Vec<Id>) -> Parse {
        let (mut units, mut run, mut leaning) = (Vec::new(), Vec::new(), Leaning::default());
        for part in parts {
            leaning = leaning.then(self.tree[part].leaning);
            if leaning.is_mixed || self.tree[part].has_structure() {
                if !run.is_empty() {
                    units.push(self.sequence(std::mem::take(&mut run))?);
                }
                units.push(part);
                leaning = Leaning::default();
            } else {
                run.push(part);
            }
        }
        let last = match units.pop_if(|_| run.is_empty()) {
            Some(unit) => unit,
            None => self.sequence(run)?,
        };
        units.into_iter().try_rfold(last, |rest, unit| {
            // In tclsh `{1,1}` changes the preference of what encloses an atom, but not its own.
            let chooser = match self.tree.shape(unit) {
                &Shape::Repeat(body, Quantifier { min: 1, max: Some(1), .. }, _) => body,
                _ => unit,
            };
            self.tree.add(Shape::Pair([unit, rest], self.tree[chooser].leaning))
        })
    }

    fn sequence(&mut self, parts: Vec<Id>) -> Parse {
        if let [only] = parts[..] { Ok(only) } else { self.tree.add(Shape::Sequence(parts)) }
    }

    fn atom(&mut self) -> Parse<Atom> {
        if self.quantifier_follows() {
            return Err(Fault::Quantifier);
        }
        let c = self.rest.advance().unwrap_or_default();
        match c {
            '(' => return self.parenthesis(),
            '\\' if self.flavour == Flavour::Advanced => return self.escaped_atom(),
            '\\' => return self.quoted(),
            '^' | '$' => return Ok(self.anchor(c)),
            '{' => self.features.note_all([Feature::Braces, Feature::Unspecified]),
            ')' => self.features.note(Feature::UnmatchedParenthesis),
            _ => {}
        }
        self.plain_atom(c)
    }

    /// In a basic expression `^`, `$` and `*` are special only in some places.
    fn basic_atom(&mut self, earlier: &[Id]) -> Parse<Atom> {
        let c = self.rest.advance().unwrap_or_default();
        let is_caret = |&part: &Id| {
            use Constraint::{FirstLineStart, LineStart};
            matches!(self.tree.shape(part), Shape::Constraint(FirstLineStart | LineStart))
        };
        match c {
            '*' if !earlier.iter().all(is_caret) => Err(Fault::Quantifier),
            '^' if earlier.is_empty() => Ok(self.basic_anchor(c)),
            '$' if self.at_end_of_branch() => Ok(self.basic_anchor(c)),
            '\\' if self.rest.eat("(") => self.enclosed(Parenthesis::Capturing).map(Atom::Part),
            '\\' if self.rest.eat("{") => Err(Fault::Quantifier),
            '\\' if self.rest.eat("<") => Ok(self.word_constraint(Constraint::WordStart)),
            '\\' if self.rest.eat(">") => Ok(self.word_constraint(Constraint::WordEnd)),
            '\\' if let Some(digit @ '1'..='9') = self.rest.peek() => {
                self.rest.advance();
                Ok(Atom::Reference(digit as usize - '0' as usize))
            }
            '\\' => self.quoted(),
            _ => self.plain_atom(c),
        }
    }

    fn basic_anchor(&mut self, c: char) -> Atom {
        self.features.note_if(!self.open.is_empty(), Feature::Unspecified);
        self.anchor(c)
    }

    fn anchor(&self, c: char) -> Atom {
        Atom::Constraint(match (c, self.options.line_anchor) {
            ('^', true) => Constraint::LineStart,
            ('^', false) => Constraint::FirstLineStart,
            (_, true) => Constraint::LineEnd,
            (_, false) => Constraint::TextEnd,
        })
    }

    fn word_constraint(&mut self, constraint: Constraint) -> Atom {
        self.features.note_all([Feature::NonPosix, Feature::Locale]);
        Atom::Constraint(constraint)
    }

    /// The atoms that all flavours share.
    fn plain_atom(&mut self, c: char) -> Parse<Atom> {
        Ok(Atom::Part(match c {
            '[' if self.rest.eat("[:<:]]") => {
                return Ok(self.word_constraint(Constraint::WordStart));
            }
            '[' if self.rest.eat("[:>:]]") => return Ok(self.word_constraint(Constraint::WordEnd)),
            '[' => self.bracket()?,
            '.' => self.set(Set::any())?,
            _ => self.character(c.into())?,
        }))
    }

    /// What follows a backslash where there are no escapes.
    fn quoted(&mut self) -> Parse<Atom> {
        let c = self.rest.advance().ok_or(Fault::Escape)?;
        if Class::ALNUM.contains(c) {
            self.features.note_all([Feature::QuotedAlphanumeric, Feature::Unspecified]);
        }
        self.character(c.into()).map(Atom::Part)
    }

    fn escaped_atom(&mut self) -> Parse<Atom> {
        Ok(match self.escape()? {
            Escape::Character(code) => Atom::Part(self.character(code)?),
            Escape::Class { class, negated } => {
                Atom::Part(self.set(Set { negated, ..Set::of(class) })?)
            }
            Escape::Constraint(constraint) => Atom::Constraint(constraint),
            Escape::Reference(group) => Atom::Reference(group),
        })
    }

    fn character(&mut self, code: u32) -> Parse {
        let mut set = Set::default();
        if self.options.nocase {
            set.add_cases((code, code));
        }
        if let (Some(c), []) = (char::from_u32(code), &set.runs[..]) {
            return self.tree.add(Shape::Char(c));
        }
        set.runs.push((code, code));
        self.set(set)
    }

    fn set(&mut self, mut set: Set) -> Parse {
        if set.negated && self.options.line_stop {
            set.runs.push(('\n'.into(), '\n'.into()));
        }
        self.tree.add(Shape::Set(set))
    }

    /// Reads on from a `(`.
    fn parenthesis(&mut self) -> Parse<Atom> {
        if self.flavour != Flavour::Advanced || !self.rest.eat("?") {
            let captures = self.open.last() != Some(&Parenthesis::Lookahead);
            let kind = if captures { Parenthesis::Capturing } else { Parenthesis::Plain };
            return self.enclosed(kind).map(Atom::Part);
        }
        self.features.note(Feature::NonPosix);
        let constraint = match self.rest.advance() {
            Some(':') => return self.enclosed(Parenthesis::Plain).map(Atom::Part),
            Some('=') => Constraint::Ahead,
            Some('!') => Constraint::NotAhead,
            _ => return Err(Fault::Quantifier),
        };
        self.features.note(Feature::Lookahead);
        Ok(Atom::Constraint(constraint(self.enclosed(Parenthesis::Lookahead)?)))
    }

    fn enclosed(&mut self, kind: Parenthesis) -> Parse {
        if self.open.len() == MOST_NESTING {
            return Err(Fault::TooComplex);
        }
        let number = (kind == Parenthesis::Capturing).then(|| {
            self.groups.push(None);
            self.groups.len()
        });
        self.open.push(kind);
        let body = stack::guard(|| self.choice())?;
        self.open.pop();
        self.rest.eat(self.closer()).then_some(()).ok_or(Fault::Parentheses)?;
        let Some(number) = number else { return Ok(body) };
        self.groups[number - 1] = Some(body);
        self.tree.add(Shape::Group(number, body))
    }

    fn reference(&mut self, group: usize) -> Parse {
        self.features.note(Feature::Reference);
        let body = self.groups.get(group - 1).copied().flatten();
        let body = body.filter(|_| !self.open.contains(&Parenthesis::Lookahead));
        let body = body.ok_or(Fault::Reference)?;
        match self.quantifier()? {
            Quantifier { max: Some(0), .. } => self.sequence(Vec::new()),
            quantifier => {
                let like = self.unseen_repeat(body, quantifier)?;
                self.tree.add(Shape::Reference { group, quantifier, like })
            }
        }
    }
}
