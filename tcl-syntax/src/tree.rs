//! Tcl as it is written: scripts, commands, words and expressions.
//!
//! A tree borrows from one source text, and every [`Span`] is a byte range of that whole text. A
//! braced body is parsed in place, from its [`Word::content`], so positions survive any nesting.

use std::borrow::Cow;

/// A byte range of the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    /// All of `source`.
    pub fn whole(source: &str) -> Span {
        Span { start: 0, end: source.len() }
    }

    /// The text that this span covers.
    pub fn of(self, source: &str) -> &str {
        &source[self.start..self.end]
    }
}

/// Text that is not Tcl, described as tclsh describes it.
#[derive(Clone, Debug, PartialEq)]
pub struct SyntaxError {
    /// tclsh's message.
    pub message: String,
    /// tclsh's `errorCode`.
    pub code: Vec<&'static str>,
    /// The text to point at.
    pub at: Span,
    /// The text that tclsh's stack trace quotes: the broken command as far as the fault, or the
    /// whole expression.
    pub quoted: Span,
    /// Whether more text could mend it, which is what `info complete` asks.
    pub incomplete: bool,
}

/// A sequence of commands.
#[derive(Clone, Debug, Default)]
pub struct Script<'s> {
    /// The script's text, without any brackets or braces around it.
    pub span: Span,
    /// The commands before the first syntax error. Tcl runs these before it reports the error.
    pub commands: Vec<Command<'s>>,
    /// The error that ended parsing. A bracketed script has none: its error is its command's.
    pub error: Option<Box<SyntaxError>>,
}

/// One command, which has at least one word.
#[derive(Clone, Debug)]
pub struct Command<'s> {
    /// From the first word up to the terminator, trailing blanks included, as traces quote it.
    pub span: Span,
    /// The comments between the previous command and this one, each from its `#`.
    pub comments: Vec<Span>,
    /// The name and the arguments.
    pub words: Vec<Word<'s>>,
}

/// What surrounds a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quoting {
    /// Nothing.
    Bare,
    /// Double quotes.
    Quoted,
    /// Braces.
    Braced,
}

/// One word of a command, or one operand of an expression.
#[derive(Clone, Debug)]
pub struct Word<'s> {
    /// The word with its quotes or braces, without `{*}`.
    pub span: Span,
    /// Whether `{*}` stands before it.
    pub expand: bool,
    /// What surrounds it.
    pub quoting: Quoting,
    /// The pieces to join. Two texts are never adjacent, and an empty word has no parts.
    pub parts: Vec<Part<'s>>,
}

/// A piece of a word.
#[derive(Clone, Debug)]
pub enum Part<'s> {
    /// Text, after backslash substitution.
    Text(Cow<'s, str>),
    /// `$name`, `${name}` or `$name(index)`.
    Variable(Variable<'s>),
    /// `[script]`.
    Script(Script<'s>),
}

/// A variable substitution.
#[derive(Clone, Debug)]
pub struct Variable<'s> {
    /// From the dollar sign to the end of the name or index.
    pub span: Span,
    /// The name. Written in braces, it may itself look like an element.
    pub name: &'s str,
    /// The pieces of the index, if there are parentheses.
    pub index: Option<Vec<Part<'s>>>,
}

impl<'s> Word<'s> {
    /// The word as the name of a built-in, which any colons before it do not change.
    pub fn command_name(&self) -> Option<&str> {
        self.literal()
            .map(|name| if name.starts_with(':') { name.trim_start_matches("::") } else { name })
    }

    /// The name in a word that is just `$name`.
    pub fn variable(&self) -> Option<&'s str> {
        let [Part::Variable(Variable { name, index: None, .. })] = self.parts[..] else {
            return None;
        };
        (!self.expand).then_some(name)
    }

    /// The elements of a word that is `[list ...]`.
    pub fn list(&self) -> Option<&[Word<'s>]> {
        let [Part::Script(script)] = &self.parts[..] else { return None };
        let [command] = &script.commands[..] else { return None };
        (command.words[0].command_name() == Some("list")).then(|| &command.words[1..])
    }

    /// The word's value, if it is one word and needs no variable or command substitution.
    pub fn literal(&self) -> Option<&str> {
        match self.parts.as_slice() {
            _ if self.expand => None,
            [] => Some(""),
            [Part::Text(text)] => Some(text),
            _ => None,
        }
    }

    /// Where a literal word's value stands in `source`, if parsing it there as a script or an
    /// expression means the same as parsing the value.
    pub fn content(&self, source: &str) -> Option<Span> {
        let value = self.literal()?;
        let Span { start, end } = self.span;
        let inside = match self.quoting {
            Quoting::Bare => self.span,
            Quoting::Quoted | Quoting::Braced => Span { start: start + 1, end: end - 1 },
        };
        (self.quoting == Quoting::Braced || inside.of(source) == value).then_some(inside)
    }
}

/// An expression.
#[derive(Clone, Debug)]
pub enum Expr<'s> {
    /// A number or a boolean word, spelt as it was written.
    Constant(&'s str),
    /// A variable, a bracketed script, or text in quotes or braces.
    Word(Word<'s>),
    /// An operator before its operand.
    Unary(UnaryOp, Box<Expr<'s>>),
    /// Operators applied from left to right, so that a long sum is a flat list.
    Chain(Box<Expr<'s>>, Vec<(BinaryOp, Expr<'s>)>),
    /// Two or more operands of `&&`.
    And(Vec<Expr<'s>>),
    /// Two or more operands of `||`.
    Or(Vec<Expr<'s>>),
    /// `condition ? then : otherwise`.
    Choice(Box<[Expr<'s>; 3]>),
    /// A math function.
    Function {
        /// The name, without `tcl::mathfunc::`.
        name: &'s str,
        /// Where the name stands.
        span: Span,
        /// The arguments.
        args: Vec<Expr<'s>>,
    },
}

macro_rules! operators {
    ($(#[$doc:meta])* $name:ident { $($variant:ident $symbol:literal)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $(#[doc = concat!("`", $symbol, "`")] $variant,)*
        }

        impl $name {
            /// The operator as it is written.
            pub const fn symbol(self) -> &'static str {
                match self {
                    $(Self::$variant => $symbol,)*
                }
            }
        }
    };
}

operators! {
    /// An operator with one operand.
    UnaryOp { Minus "-" Plus "+" BitNot "~" Not "!" }
}

operators! {
    /// An operator that evaluates both of its operands.
    BinaryOp {
        Pow "**" Mul "*" Div "/" Rem "%" Add "+" Sub "-" Shl "<<" Shr ">>"
        Lt "<" Gt ">" Le "<=" Ge ">=" Eq "==" Ne "!=" StrEq "eq" StrNe "ne" In "in" NotIn "ni"
        BitAnd "&" BitXor "^" BitOr "|"
    }
}

impl BinaryOp {
    /// Whether it gives 0 or 1, and may treat its operands as strings.
    pub const fn is_test(self) -> bool {
        use BinaryOp::{Eq, Ge, Gt, In, Le, Lt, Ne, NotIn, StrEq, StrNe};
        matches!(self, Lt | Gt | Le | Ge | Eq | Ne | StrEq | StrNe | In | NotIn)
    }
}
