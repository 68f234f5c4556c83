//! What is known about Tcl's built-in commands without running them.
//!
//! One table says how many arguments each command and subcommand takes, how tclsh words its usage,
//! which arguments are scripts, expressions or variable names, and whether it can see frames. The
//! checker, the lowering and the runtime's `wrong # args` messages all read it.
//!
//! A subcommand's row is named by all its words, as in `binary encode hex`. Arguments are always
//! counted after those words.

mod arity;
pub mod clauses;
mod role;
mod shape;
mod table;

use crate::tree::Word;
use arity::Arity;
pub use role::{Access, Role};
use table::TABLE;

/// One command or subcommand.
#[derive(Debug)]
pub struct Signature {
    /// The command's name and any subcommand names, separated by spaces.
    pub name: &'static str,
    /// What follows the name in tclsh's `wrong # args` message. It may be empty.
    pub usage: &'static str,
    /// How the first argument selects a subcommand.
    pub dispatch: Dispatch,
    /// What a call can reach besides its arguments.
    pub touches: Touches,
    /// Whether lowering may inline it and its subcommands.
    pub is_inlined: bool,
    arity: Arity,
    layout: Layout,
}

/// What a command can reach besides its arguments, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Touches {
    /// No variable, and it runs no Tcl.
    Nothing,
    /// What the roles of its words say, or what its subcommand touches.
    Words,
    /// That, and a channel, whose handler may be Tcl that runs at level 0.
    Channel,
    /// That, and the current frame or namespace, which it asks about or defines something in.
    Context,
    /// The frames above the current one, since it may run any Tcl at level 0.
    OuterFrames,
    /// Every frame, since it may run any Tcl in the current one.
    AnyFrame,
}

/// How a command finds its subcommand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dispatch {
    /// It has no subcommands.
    None,
    /// It is a namespace ensemble that takes unique prefixes.
    Ensemble,
    /// It is a namespace ensemble that takes only whole names.
    ExactEnsemble,
    /// It is one command that looks its first argument up, taking unique prefixes.
    Options {
        /// What its message calls that argument, as in `bad option "x"`.
        noun: &'static str,
        /// How its message lists the choices, where that is not in sorted order.
        choices: Option<&'static str>,
    },
}

#[derive(Clone, Copy, Debug)]
enum Layout {
    /// The roles of the leading arguments. The rest are values.
    Words(&'static [Role]),
    Shaped(fn(&[Option<&str>], &mut [Role])),
}

/// The row named `name`, such as `lindex` or `string length`.
pub fn find(name: &str) -> Option<&'static Signature> {
    // Most names differ in their first byte, which a loop finds sooner than a call.
    TABLE.binary_search_by(|row| row.name.bytes().cmp(name.bytes())).ok().map(|at| &TABLE[at])
}

/// The row that `words` call if nothing replaces it, as far as their subcommands are literal, and
/// the arguments that are left.
pub fn called<'w, 's>(words: &'w [Word<'s>]) -> Option<(&'static Signature, &'w [Word<'s>])> {
    Some(find(words.first()?.command_name()?)?.resolve(&words[1..], Word::literal))
}

/// The least and the most arguments of a built-in math function.
pub fn function(name: &str) -> Option<(usize, usize)> {
    match name {
        "rand" => Some((0, 0)),
        "abs" | "acos" | "asin" | "atan" | "bool" | "ceil" | "cos" | "cosh" | "double"
        | "entier" | "exp" | "floor" | "int" | "isqrt" | "log" | "log10" | "round" | "sin"
        | "sinh" | "sqrt" | "srand" | "tan" | "tanh" | "wide" => Some((1, 1)),
        "atan2" | "fmod" | "hypot" | "pow" => Some((2, 2)),
        "max" | "min" => Some((1, usize::MAX)),
        _ => None,
    }
}

/// The classes of `string is`, in the order of tclsh's message.
#[rustfmt::skip]
pub const CLASSES: [&str; 21] = [
    "alnum", "alpha", "ascii", "control", "boolean", "digit", "double", "entier", "false", "graph",
    "integer", "list", "lower", "print", "punct", "space", "true", "upper", "wideinteger",
    "wordchar", "xdigit",
];

/// Every row, sorted by name.
pub const fn all() -> &'static [Signature] {
    TABLE
}

/// The rows directly below the one named `name`, sorted by name.
pub fn subcommands(name: &str) -> impl Iterator<Item = &'static Signature> + Clone {
    // A space sorts before every character of a name, so descendants follow their parent.
    let rows = &TABLE[TABLE.partition_point(|row| row.name.bytes().le(name.bytes()))..];
    let is_below = |row: &Signature| {
        row.name.as_bytes().get(name.len()) == Some(&b' ') && row.name.starts_with(name)
    };
    let is_direct =
        move |row: &&Signature| !row.name.bytes().skip(name.len() + 1).any(|byte| byte == b' ');
    rows[..rows.partition_point(is_below)].iter().filter(is_direct)
}

impl Signature {
    /// Whether `count` arguments get past the `wrong # args` check that [`Self::wrong_args`]
    /// reports. The command may still refuse them once it has read its options.
    #[inline]
    pub fn accepts(&self, count: usize) -> bool {
        self.arity.accepts(count)
    }

    /// tclsh's message for a count that is not accepted.
    pub fn wrong_args(&self) -> String {
        let gap = if self.usage.is_empty() { "" } else { " " };
        format!("wrong # args: should be \"{}{gap}{}\"", self.name, self.usage)
    }

    /// The last word of the name.
    pub fn word(&self) -> &'static str {
        &self.name[self.name.bytes().rposition(|byte| byte == b' ').map_or(0, |space| space + 1)..]
    }

    /// Whether some call of it reads or writes variables, runs scripts, or depends on the current
    /// frame or namespace.
    pub fn sees_frames(&self) -> bool {
        self.touches >= Touches::Context
            || !matches!(self.layout, Layout::Words([]))
            || self.dispatch != Dispatch::None && subcommands(self.name).any(Self::sees_frames)
    }

    /// Whether a call with these arguments sees frames: `lsort $x` and `gets $in` do not.
    pub fn sees_frames_with(&self, args: &[Option<&str>]) -> bool {
        self.touches >= Touches::Context
            || self.dispatch != Dispatch::None && self.sees_frames()
            || self.roles(args).iter().any(|role| *role != Role::Value)
    }

    /// The role of each argument. `None` stands for one word that is not literal, so a call that
    /// uses `{*}` cannot be described. With a count that is not accepted, nothing runs and every
    /// word is a value.
    pub fn roles(&self, args: &[Option<&str>]) -> Vec<Role> {
        let mut roles = vec![Role::Value; args.len()];
        match self.layout {
            _ if !self.accepts(args.len()) => {}
            Layout::Words(leading) => {
                roles.iter_mut().zip(leading).for_each(|(to, from)| *to = *from)
            }
            Layout::Shaped(shape) => shape(args, &mut roles),
        }
        roles
    }

    /// The roles of `args`, which are all unknown if one has `{*}`.
    pub fn roles_of(&self, args: &[Word]) -> Vec<Role> {
        match args.iter().any(|word| word.expand) {
            true => vec![Role::Unknown; args.len()],
            false => self.roles(&args.iter().map(Word::literal).collect::<Vec<_>>()),
        }
    }

    /// Follows the subcommands that `args` start with. Gives the last row, and the words after it.
    pub fn resolve<'w, W>(
        &'static self,
        args: &'w [W],
        text: impl Fn(&'w W) -> Option<&'w str>,
    ) -> (&'static Signature, &'w [W]) {
        let first = args.first().filter(|_| self.dispatch != Dispatch::None);
        let subcommand = first.and_then(|word| self.subcommand(text(word)?));
        subcommand.map_or((self, args), |row| row.resolve(&args[1..], text))
    }

    /// The subcommand that `word` names or abbreviates.
    pub fn subcommand(&self, word: &str) -> Option<&'static Signature> {
        let start = self.name.len() + 1;
        let mut candidates = subcommands(self.name).filter(|row| {
            row.name.as_bytes().get(start) == word.as_bytes().first()
                && row.name[start..].starts_with(word)
        });
        let first = candidates.next()?;
        let abbreviates = self.dispatch != Dispatch::ExactEnsemble && !word.is_empty();
        (first.word() == word || abbreviates && candidates.next().is_none()).then_some(first)
    }

    /// tclsh's message for a `word` that names no subcommand.
    pub fn unknown_subcommand(&self, word: &str) -> String {
        let words: Vec<_> = subcommands(self.name).map(Self::word).collect();
        let sorted = choices(&words);
        let (problem, noun, choices) = match self.dispatch {
            Dispatch::Options { noun, choices } => {
                let ambiguous = self.name != "after" && words.iter().any(|w| w.starts_with(word));
                (if ambiguous { "ambiguous" } else { "bad" }, noun, choices)
            }
            Dispatch::ExactEnsemble => ("unknown", "subcommand", None),
            _ => ("unknown or ambiguous", "subcommand", None),
        };
        format!("{problem} {noun} \"{word}\": must be {}", choices.unwrap_or(&sorted))
    }
}

/// The words as tclsh lists them in a message: `a, b, or c`.
pub fn choices(words: &[&str]) -> String {
    match words {
        [] | [_] => words.concat(),
        [others @ .., last] => format!("{}, or {last}", others.join(", ")),
    }
}

/// A row for a command that treats all its arguments as data.
const fn row(name: &'static str, touches: Touches, arity: Arity, usage: &'static str) -> Signature {
    let layout = Layout::Words(&[]);
    Signature { name, usage, dispatch: Dispatch::None, touches, is_inlined: false, arity, layout }
}

impl Signature {
    const fn dispatch(self, dispatch: Dispatch) -> Signature {
        Signature { dispatch, ..self }
    }

    const fn words(self, leading: &'static [Role]) -> Signature {
        Signature { layout: Layout::Words(leading), ..self }
    }

    const fn shaped(self, shape: fn(&[Option<&str>], &mut [Role])) -> Signature {
        Signature { layout: Layout::Shaped(shape), ..self }
    }

    const fn inlined(self) -> Signature {
        Signature { is_inlined: true, ..self }
    }
}
