//! The parts of the nodes that stand for commands.

use super::{Inlined, Local, Node, Unit};

/// The built-ins that only look at their arguments, and are used so often that a call would show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    /// `list`.
    List,
    /// The items of all its arguments, as one list.
    Join,
    /// Its argument, which must be a list.
    Expand,
    /// `llength`.
    Llength,
    /// `lindex` with one index.
    Lindex,
    /// `lindex` with two.
    LindexTwice,
    /// `lindex` with the index `end` less this many, which is not among the arguments.
    LindexFromEnd(usize),
    /// `string length`.
    StringLength,
    /// `string index`.
    StringIndex,
    /// `dict get` with one key.
    DictGet,
    /// `dict exists` with one key.
    DictExists,
}

/// The math functions that are worked out inline for a small number.
#[derive(Clone, Copy, Debug)]
pub enum Quick {
    /// `abs`.
    Abs,
    /// `double`.
    Double,
    /// `int`.
    Int,
    /// `sqrt`.
    Sqrt,
}

impl Quick {
    /// The one that is this command.
    pub fn named(command: &str) -> Option<Quick> {
        match command.strip_prefix("tcl::mathfunc::")? {
            "abs" => Some(Quick::Abs),
            "double" => Some(Quick::Double),
            "int" => Some(Quick::Int),
            "sqrt" => Some(Quick::Sqrt),
            _ => None,
        }
    }
}

/// A command that is looked up when it is called.
#[derive(Debug)]
pub struct Call {
    /// Its number among the unit's calls.
    pub number: usize,
    /// Its words, of which there is at least one.
    pub words: Vec<Argument>,
    /// The built-in that it would have been lowered to, had its source no proc of that name.
    pub shadowed: Option<Shadowed>,
}

/// A built-in that a call keeps to, if it is in place when the command's first word is substituted.
#[derive(Clone, Copy, Debug)]
pub struct Shadowed {
    /// The built-in.
    pub inlined: Inlined,
    /// Its place in [`Unit::builtins`].
    pub builtin: usize,
}

/// The links that one command makes.
#[derive(Debug)]
pub struct Links {
    /// Where the targets are looked for.
    pub kind: LinkKind,
    /// What stands before `::` in the name of each target, or the namespace of `namespace upvar`.
    pub namespace: Option<Node>,
    /// The name of each target, and the local that is linked to it.
    pub pairs: Vec<(Node, Local)>,
}

/// A use of the variable `namespace::base(key)`.
#[derive(Debug)]
pub struct Computed {
    /// Its number among the unit's uses of such names.
    pub number: usize,
    /// What is done with it.
    pub usage: Usage,
    /// What stands before `::`.
    pub namespace: Option<Node>,
    /// The name of the scalar or array.
    pub base: Node,
    /// The element's key.
    pub key: Option<Node>,
    /// The command's other arguments.
    pub args: Vec<Node>,
}

/// What a command does with a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// `set name`.
    Get,
    /// `set name value`.
    Set,
    /// `info exists`.
    Exists,
    /// A change in place.
    Change(Change),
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
    /// `lappend` of the items of one list, to a scalar.
    LappendAll,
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

/// An operation that can reuse the list, dictionary or string that it is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Splice {
    /// Joining the parts of a word, as in `set text "$text more"`.
    Text,
    /// `linsert`.
    Insert,
    /// `lrange`.
    Range,
    /// `lreplace`.
    Replace,
    /// `dict merge`.
    DictMerge,
    /// `dict remove`.
    DictRemove,
    /// `dict replace`.
    DictReplace,
}

/// Where a link's target is looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkKind {
    /// `upvar 1`.
    Caller,
    /// `upvar 0`.
    Own,
    /// `global` or `upvar #0`.
    Global,
    /// `variable`.
    Namespace,
    /// `namespace upvar`.
    Member,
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
    /// Its number among the unit's switches.
    pub number: usize,
    /// The literal of each pattern, with the number of the arm that it leads to.
    pub patterns: Vec<(usize, usize)>,
    /// The bodies.
    pub arms: Vec<Node>,
    /// What runs if no pattern matches.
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

impl Computed {
    /// As [`Place::key_parts`](super::Place::key_parts).
    pub fn key_parts(&self) -> &[Node] {
        self.key.as_ref().map_or(&[], Node::parts)
    }
}

impl Links {
    /// The literal and the local, if it links one namespace variable whose name is that literal.
    pub fn only_literal(&self) -> Option<(usize, Local)> {
        let (LinkKind::Global | LinkKind::Namespace, None, [(Node::Literal(literal), local)]) =
            (self.kind, &self.namespace, self.pairs.as_slice())
        else {
            return None;
        };
        Some((*literal, *local))
    }
}

impl Call {
    /// The name, if it is literal.
    pub fn name<'u>(&self, unit: &'u Unit) -> Option<&'u str> {
        match self.words[0] {
            Argument { node: Node::Literal(literal), expand: false } => unit.text(literal),
            _ => None,
        }
    }

    /// Whether any word has `{*}`.
    pub fn expands(&self) -> bool {
        self.words.iter().any(|word| word.expand)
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

    /// Whether it gives what its turns gave.
    pub fn collects(self) -> bool {
        matches!(self, EachKind::Lmap | EachKind::DictMap)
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
