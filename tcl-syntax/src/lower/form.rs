//! The lowered form, which the macro turns into Rust and the evaluator runs.
//!
//! Control flow is explicit, variables and literals are numbered, and an expression is made of the
//! same nodes as a script. Every node gives a value.

use super::Inlined;
use crate::tree::{BinaryOp, Span, UnaryOp};

/// One script, expression or proc body.
#[derive(Debug)]
pub struct Unit {
    /// What it is.
    pub kind: Kind,
    /// Its text.
    pub span: Span,
    /// What it does.
    pub body: Node,
    /// The names of its variables. A proc's parameters come first.
    pub variables: Vec<String>,
    /// How many of the variables it uses itself. It passes on the rest, by name or in a block.
    pub own_variables: usize,
    /// Its constants.
    pub literals: Vec<Literal>,
    /// The built-ins that it calls directly, named as in the signature table.
    pub builtins: Vec<String>,
    /// How many [`Node::Call`]s it has.
    pub calls: usize,
    /// Its commands, as a stack trace shows them.
    pub sites: Vec<Site>,
    /// The built-ins whose meaning it relies on.
    pub inlined: Inlined,
    /// How deeply its nodes nest.
    pub depth: usize,
}

/// What a unit is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A script that runs in a frame that is not its own.
    Script,
    /// An expression.
    Expression,
    /// The body of a proc, lambda or method with this many parameters.
    Body(usize),
}

/// A constant word.
#[derive(Debug)]
pub enum Literal {
    /// Data.
    Text(String),
    /// Text that is likely to be run, with its lowered form. It is still a string.
    Code {
        /// The text.
        span: Span,
        /// All of the text, or the body of the lambda that it spells.
        unit: Box<Unit>,
        /// The name of the proc whose body it is.
        name: Option<String>,
    },
}

/// The number of a variable in [`Unit::variables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Local(pub usize);

/// A command, as a stack trace shows it.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// Its text.
    pub span: Span,
    /// Where its line 1 starts.
    pub origin: usize,
    /// The loop whose body it is in and that loop's site, where tclsh shows the loop as well.
    pub within: Option<(EachKind, usize)>,
}

/// A variable, or an element of one.
#[derive(Debug)]
pub struct Place {
    /// The scalar or array.
    pub variable: Local,
    /// The element's key.
    pub key: Option<Box<Node>>,
}

/// Commands that run in turn. The value is the last one's.
#[derive(Debug)]
pub struct Block {
    /// The commands.
    pub statements: Vec<Statement>,
    /// Where the text ends.
    pub end: usize,
}

/// One command.
#[derive(Debug)]
pub struct Statement {
    /// Its place in [`Unit::sites`].
    pub site: usize,
    /// Whether it relies on the meaning of a built-in.
    pub inlined: bool,
    /// Whether a built-in may have been replaced since that was last checked. If one has been, the
    /// rest of the block is run from its text.
    pub guarded: bool,
    /// What it does.
    pub node: Node,
}

/// Something that gives a value.
#[derive(Debug)]
pub enum Node {
    /// The empty string.
    Empty,
    /// An integer, in its usual spelling.
    Int(i64),
    /// A double.
    Double(f64),
    /// One of [`Unit::literals`].
    Literal(usize),
    /// Strings joined.
    Concat(Vec<Node>),
    /// An index that is written as a sum or a difference, such as `$i+1`.
    Offset(BinaryOp, Box<[Node; 2]>),
    /// A script.
    Block(Block),
    /// A syntax error, which Tcl raises when it gets there: its message and code, as literals.
    Invalid(usize, usize),

    /// `$name`.
    Get(Place),
    /// `set name value`.
    Set(Place, Box<Node>),
    /// A command that changes a variable in place, with its other arguments.
    Change(Change, Place, Vec<Node>),
    /// `unset` of one name, and whether that must exist.
    Unset(Place, bool),
    /// `info exists`.
    Exists(Place),
    /// `lassign`.
    Assign(Box<Node>, Vec<Local>),
    /// A command that makes one list from another, and the variable that takes the result.
    Splice(Splice, Vec<Node>, Option<Local>),
    /// `upvar`, `global` or `variable`: each name that is evaluated, and the local linked to it.
    Link(LinkKind, Vec<(Node, Local)>),

    /// The first branch whose condition holds, or else the last node.
    If(Vec<(Node, Node)>, Box<Node>),
    /// `while` or `for`.
    Loop(Box<Loop>),
    /// `foreach`, `lmap`, `dict for` or `dict map`.
    Each(Box<Each>),
    /// `switch`.
    Switch(Box<Switch>),
    /// `catch`.
    Catch(Box<Node>, Receivers),
    /// `try`.
    Try(Box<Try>),
    /// `dict update` or `dict with`.
    Open(Box<Open>),
    /// Leaves the proc. No `catch` or `try` is in the way.
    Return(Box<Node>),
    /// Leaves the nearest loop. No `catch` or `try` is in the way.
    Break,
    /// Ends this turn of the nearest loop. No `catch` or `try` is in the way.
    Continue,

    /// An operator with one operand.
    Unary(UnaryOp, Box<Node>),
    /// Operators applied from left to right.
    Chain(Box<Node>, Vec<(BinaryOp, Node)>),
    /// `&&`.
    And(Vec<Node>),
    /// `||`.
    Or(Vec<Node>),
    /// The usual spelling of a number, or any other string as it is.
    Normalise(Box<Node>),
    /// A math function, from [`Unit::builtins`].
    Function(usize, Vec<Node>),

    /// A built-in, called without looking it up.
    Builtin {
        /// Its place in [`Unit::builtins`].
        builtin: usize,
        /// Its arguments, of which there are as many as it takes.
        args: Vec<Node>,
        /// Whether it may use variables or run scripts.
        sees_frames: bool,
    },
    /// Any command.
    Call(Call, Vec<Argument>),
}

/// How a command is called.
#[derive(Clone, Copy, Debug)]
pub enum Call {
    /// In the usual way, with its number among the unit's calls.
    Numbered(usize),
    /// So that `info frame` can see it, with its site.
    Tracked(usize),
}

/// A word of a call.
#[derive(Debug)]
pub struct Argument {
    /// Its value.
    pub node: Node,
    /// Whether it is a list of words.
    pub expand: bool,
}

/// A command that changes a variable in place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// `incr`, always with its amount.
    Incr,
    /// `append`, with at least one value.
    Append,
    /// `lappend`.
    Lappend,
    /// `lappend` of one value in a proc, where tclsh fires no read trace.
    Push,
    /// `lset`.
    Lset,
    /// `dict set`.
    DictSet,
    /// `dict unset`.
    DictUnset,
    /// `dict incr`.
    DictIncr,
    /// `dict append`.
    DictAppend,
    /// `dict lappend`.
    DictLappend,
}

/// A command that can reuse the list that it is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Splice {
    /// `linsert`.
    Insert,
    /// `lrange`.
    Range,
    /// `lreplace`.
    Replace,
}

/// Where a link's target is looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkKind {
    /// `upvar 1`.
    Caller,
    /// `global` or `upvar #0`.
    Global,
    /// `variable`.
    Namespace,
}

/// A loop with a condition.
#[derive(Debug)]
pub struct Loop {
    /// What runs once, first.
    pub start: Node,
    /// The condition.
    pub condition: Node,
    /// The body.
    pub body: Node,
    /// What runs after each turn. `break` there ends this loop, and `continue` is an exception.
    pub next: Node,
}

/// A loop over lists or a dictionary.
#[derive(Debug)]
pub struct Each {
    /// Which command it is.
    pub kind: EachKind,
    /// Each list, with the variables that take its items.
    pub lists: Vec<(Vec<Local>, Node)>,
    /// The body.
    pub body: Node,
}

/// The commands that loop over a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EachKind {
    /// `foreach`.
    Foreach,
    /// `lmap`.
    Lmap,
    /// `dict for`, which has one dictionary and two variables.
    DictFor,
    /// `dict map`, which has the same.
    DictMap,
}

/// A command that puts the entries of a dictionary in variables while its body runs.
#[derive(Debug)]
pub struct Open {
    /// Which command it is.
    pub how: Opening,
    /// Its arguments before the body.
    pub args: Vec<Node>,
    /// The body, whose jumps are exceptions.
    pub body: Node,
}

/// The commands that open a dictionary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opening {
    /// `dict update`.
    Update,
    /// `dict with`.
    With,
}

/// `switch`.
#[derive(Debug)]
pub struct Switch {
    /// The string to match.
    pub subject: Node,
    /// How patterns are matched.
    pub matching: Matching,
    /// Each body, after the literals of the patterns that lead to it.
    pub arms: Vec<(Vec<usize>, Node)>,
    /// What runs if none matches.
    pub default: Node,
}

/// How `switch` matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Matching {
    /// `-exact`.
    Exact,
    /// `-glob`.
    Glob,
    /// `-regexp`.
    Regexp,
}

/// The variables that take what a script ended with.
#[derive(Clone, Copy, Debug, Default)]
pub struct Receivers {
    /// Takes the result or the message.
    pub result: Option<Local>,
    /// Takes the return options.
    pub options: Option<Local>,
}

/// `try`.
#[derive(Debug)]
pub struct Try {
    /// The script to try.
    pub body: Node,
    /// The handlers, in order.
    pub handlers: Vec<Handler>,
    /// What runs in any case.
    pub finally: Option<Node>,
}

/// An `on` or `trap` clause.
#[derive(Debug)]
pub struct Handler {
    /// The completion code that it handles.
    pub status: i32,
    /// The literal that `errorCode` must start with.
    pub prefix: Option<usize>,
    /// Its variables.
    pub receivers: Receivers,
    /// Its script.
    pub body: Node,
}

impl Place {
    /// The nodes whose strings, joined, are the key. There are none for a scalar.
    pub fn key_parts(&self) -> &[Node] {
        match self.key.as_deref() {
            Some(Node::Concat(parts)) => parts,
            key => key.map_or(&[], std::slice::from_ref),
        }
    }
}

impl EachKind {
    /// The command's name.
    pub fn name(self) -> &'static str {
        match self {
            EachKind::Foreach => "foreach",
            EachKind::Lmap => "lmap",
            EachKind::DictFor => "dict for",
            EachKind::DictMap => "dict map",
        }
    }

    /// Whether it loops over a dictionary.
    pub fn is_over_entries(self) -> bool {
        matches!(self, EachKind::DictFor | EachKind::DictMap)
    }
}

impl Opening {
    /// The command's name.
    pub fn name(self) -> &'static str {
        match self {
            Opening::Update => "dict update",
            Opening::With => "dict with",
        }
    }
}

impl Unit {
    /// The text of a literal that is data.
    pub fn text(&self, literal: usize) -> Option<&str> {
        match &self.literals[literal] {
            Literal::Text(text) => Some(text),
            Literal::Code { .. } => None,
        }
    }
}
