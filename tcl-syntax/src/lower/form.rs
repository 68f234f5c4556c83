//! The lowered form, which the macro turns into Rust and the evaluator runs.
//!
//! Control flow is explicit, variables and literals are numbered, and an expression is made of the
//! same nodes as a script. Every node gives a value.

use super::{
    Call, Change, Computed, Each, EachKind, Inlined, Links, Loop, Open, Primitive, Receivers,
    Splice, Switch, Try,
};
use crate::parameters::Parameters;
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
    /// The literals that are braced words and where each stands, if the request keeps that.
    pub places: Vec<(usize, Span)>,
    /// The built-ins that it calls directly, named as in the signature table.
    pub builtins: Vec<String>,
    /// How many [`Node::Call`]s it has.
    pub calls: usize,
    /// How many [`Node::Switch`]es it has.
    pub switches: usize,
    /// How many [`Node::Computed`]s it has.
    pub computed: usize,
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
        /// The proc whose body it is.
        heading: Option<Heading>,
    },
}

/// What `proc` is given besides the body.
#[derive(Debug)]
pub struct Heading {
    /// The name, as it is written.
    pub name: String,
    /// The parameters.
    pub parameters: Parameters,
}

/// The number of a variable in [`Unit::variables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Local(pub usize);

/// A command, as a stack trace shows it.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// Its text.
    pub span: Span,
    /// Where its line 1 starts.
    pub origin: usize,
    /// The body that it is in and the site of that body's command, where tclsh shows those too.
    pub within: Option<(Within, usize)>,
}

/// A body that tclsh's stack trace treats as a script of its own.
#[derive(Clone, Copy, Debug)]
pub enum Within {
    /// That of a loop.
    Loop(EachKind),
    /// An arm of `switch`, with the literal of its pattern.
    Arm(usize),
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
    /// `upvar`, `global`, `variable` or `namespace upvar`.
    Link(Box<Links>),
    /// A use of a variable whose name is put together at run time.
    Computed(Box<Computed>),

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

    /// A built-in that both back ends know, with its arguments.
    Primitive(Primitive, Vec<Node>),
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
    Call(Box<Call>),
}

impl Place {
    /// The nodes whose strings, joined, are the key. There are none for a scalar.
    pub fn key_parts(&self) -> &[Node] {
        self.key.as_deref().map_or(&[], Node::parts)
    }
}

impl Node {
    /// The nodes whose strings, joined, are this one's.
    pub(super) fn parts(&self) -> &[Node] {
        if let Node::Concat(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    /// Whether it is a test, whose value is 1 or 0.
    pub fn is_boolean(&self) -> bool {
        match self {
            Node::Chain(_, rest) => rest.last().is_some_and(|(op, _)| op.is_test()),
            Node::Primitive(primitive, _) => *primitive == Primitive::DictExists,
            _ => matches!(self, Node::Exists(_) | Node::And(_) | Node::Or(_)),
        }
    }
}

impl Unit {
    /// Whether tclsh's stack trace says so when such a loop here fails to set a variable.
    pub fn blames_variables(&self, kind: EachKind) -> bool {
        !matches!(self.kind, Kind::Body(_)) && !kind.is_over_entries()
    }

    /// The script, if a built-in with these arguments is `uplevel 1 script` in a proc.
    pub fn script_for_caller<'n>(&self, builtin: usize, args: &'n [Node]) -> Option<&'n Node> {
        let (Kind::Body(_), [Node::Int(1), script]) = (self.kind, args) else { return None };
        (self.builtins[builtin] == "uplevel").then_some(script)
    }

    /// The text of a literal that is data.
    pub fn text(&self, literal: usize) -> Option<&str> {
        match &self.literals[literal] {
            Literal::Text(text) => Some(text),
            Literal::Code { .. } => None,
        }
    }
}
