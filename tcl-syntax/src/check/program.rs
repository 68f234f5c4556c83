//! A script reduced to what it does to variables, frames and control.
//!
//! Each body that runs in a frame of its own is a [`Unit`]. Substitutions are flattened into
//! steps, so a command's words are just [`Operand`]s, and commands that only compute are gone.

use super::finding::Policy;
use super::symbol::{Symbol, Symbols};
use crate::parameters::{Parameter, Parameters};
use crate::tree::{BinaryOp, Span};
use foldhash::{HashMap, HashSet};

#[derive(Default)]
pub(super) struct Program {
    pub symbols: Symbols,
    /// The top level, then the surveyed procs in order, then the rest.
    pub units: Vec<Unit>,
    pub blocks: Vec<Vec<Instruction>>,
    pub registers: u32,
    /// Names that are used as global variables and as namespace variables, for suggestions.
    pub globals: HashSet<Symbol>,
    pub namespace_variables: HashSet<Symbol>,
    pub traces: Traces,
    /// Whether some trace may be on a command, so that it can run between any two steps.
    pub traces_commands: bool,
    /// How commands that could not be resolved use each name, as a command or as a method.
    pub mentions: HashMap<String, Mention>,
    /// Whether code that is only known at run time runs under `catch` or `try`.
    pub catches_computed_code: bool,
    /// Whether it is one file that only defines procs, and so probably a part of something larger.
    pub is_fragment: bool,
    /// The last names that the program holds as data, and so that a computed name may be.
    pub data: HashSet<Symbol>,
    /// The namespaces that computed names lead into, as they are written.
    pub computed_members: HashSet<Box<str>>,
    /// The names that some code sets or links in a frame that is not its own.
    pub reached: HashSet<Symbol>,
    /// The last names of the shared variables that some code unsets.
    pub removed: HashSet<Symbol>,
    /// The words that stand where a variable's name is wanted, and where a number or a list is.
    pub name_words: HashSet<Span>,
    pub data_words: HashSet<Span>,
    /// The names that `variable` gives a value, and the lists of variables of loops.
    pub initialised: HashSet<Span>,
    pub loop_variables: HashSet<Span>,
}

/// What is known of the script's own traces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Traces {
    #[default]
    None,
    /// Each callback is a unit.
    Outlined,
    /// Some callback could do anything.
    Unknown,
}

/// Whether some use of a name lets errors escape.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mention {
    Handled,
    /// Its errors are caught only to be reported or passed on.
    Reported,
    Unhandled,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct UnitId(pub u32);

impl UnitId {
    pub const TOP: UnitId = UnitId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct BlockId(pub u32);

pub(super) struct Unit {
    pub kind: UnitKind,
    /// The name that it is called by, without any namespace.
    pub name: String,
    pub is_method: bool,
    pub class: Option<usize>,
    pub namespace: Option<Symbol>,
    /// The unit that an event's script is written in.
    pub scheduler: Option<UnitId>,
    pub parameters: Option<Parameters>,
    /// A body that is not literal, or whose definition is never reached, has no outline.
    pub body: Option<BlockId>,
    /// Where the body is written.
    pub text: Span,
    /// How many steps the body has.
    pub size: usize,
    pub calls: Vec<(UnitId, Mention)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum UnitKind {
    /// The script itself.
    Top,
    /// Another file, as a proc that runs it in its caller's frame.
    File,
    /// A script that runs later at level 0, such as that of `after`.
    Event,
    /// A proc, a lambda or a method.
    Procedure,
    /// A trace's command, as a proc that runs it in its caller's frame.
    Callback,
}

impl Unit {
    /// Its parameter of this name.
    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameters.as_ref()?.list.iter().find(|it| it.name == name)
    }

    pub fn new(kind: UnitKind, name: &str) -> Unit {
        let (name, text, calls) = (name.to_owned(), Span::default(), Vec::new());
        Unit {
            kind,
            name,
            is_method: false,
            class: None,
            namespace: None,
            scheduler: None,
            parameters: None,
            body: None,
            text,
            size: 0,
            calls,
        }
    }
}

/// What is known of a string.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Value {
    Unknown,
    /// A number or a list: anything but a name.
    Data,
    Text(Symbol),
    /// Whatever the unit was given as that argument.
    Parameter(u32),
    /// `array(...)`, with an unknown key.
    ElementOfText(Symbol),
    ElementOfParameter(u32),
    ElementOfUnknown,
}

impl Value {
    pub fn is_data(self) -> bool {
        matches!(self, Value::Data | Value::Text(Symbol { is_data: true, .. }))
    }

    pub fn join(self, other: Value) -> Value {
        match self {
            _ if self == other => self,
            _ if self.is_data() && other.is_data() => Value::Data,
            _ => Value::Unknown,
        }
    }

    /// This name with `(key)` after it. After an element's name, that only lengthens the key.
    pub fn element(self) -> Value {
        match self {
            Value::Text(array) => Value::ElementOfText(array),
            Value::Parameter(array) => Value::ElementOfParameter(array),
            _ => Value::ElementOfUnknown,
        }
    }
}

/// Holds the value of a variable from its substitution until its command runs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Register(pub u32);

/// A word's value.
#[derive(Clone, Copy, Debug)]
pub(super) enum Operand {
    Known(Value),
    Loaded(Register),
    /// `${array}(...)`.
    ElementOf(Register),
    /// `#$level`.
    Absolute(Register),
}

impl Operand {
    pub const UNKNOWN: Operand = Operand::Known(Value::Unknown);
    pub const DATA: Operand = Operand::Known(Value::Data);
}

/// A word's value and where it is written.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placed {
    pub value: Operand,
    pub at: Span,
}

pub(super) struct Instruction {
    pub action: Action,
    pub policy: Policy,
}

pub(super) enum Action {
    Load {
        name: Placed,
        into: Register,
    },
    /// Uses a variable, leaving `value` in it if the use writes.
    Access {
        name: Placed,
        usage: Use,
        value: Operand,
    },
    Link {
        kind: LinkKind,
        target: Placed,
        local: Placed,
    },
    /// `uplevel`.
    Climb {
        level: Placed,
        body: BlockId,
    },
    /// `namespace eval`, with the namespace's path if that is known.
    Descend {
        namespace: Option<Symbol>,
        body: BlockId,
    },
    /// `info level`.
    AskLevel(Option<Placed>),
    Call {
        callee: UnitId,
        at: Span,
        arguments: Vec<Argument>,
        /// The variables that its words may name.
        names: Vec<Operand>,
    },
    /// Runs code that is held in a value.
    Run {
        code: Operand,
        form: Form,
    },
    /// Runs code that could do anything to the frames that it can see.
    Opaque(Exposure),
    /// The same for the current frame, where the block is what it probably does.
    Guess(BlockId),
    /// In a guess, a command that touches only the variables which these name.
    Unknown(Vec<Operand>),
    /// In a guess, words that are split again, for a command that refuses more than `most`.
    Split {
        words: Vec<Placed>,
        most: usize,
        message: String,
    },
    /// Runs the block of the first condition that holds, if any does.
    Branch(Vec<(Condition, BlockId)>),
    Loop {
        start: Start,
        test: Condition,
        body: BlockId,
        next: BlockId,
    },
    /// Runs `body`, and then perhaps one of `handlers`, wherever it stopped.
    Try {
        body: BlockId,
        handlers: Vec<BlockId>,
        stops: Stops,
    },
    Finally {
        body: BlockId,
        cleanup: BlockId,
    },
    Leave(Exit),
    /// May break, continue or return, from this unit or its callers, or may go on.
    Divert,
}

/// What a command does with a variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Use {
    Read,
    Write,
    /// A write that a command makes by the way, as `foreach` and `catch` do.
    Receive,
    Increment,
    /// `append`, `lappend` and their kin in `dict`.
    Append,
    /// Reads and then writes, as `lset` does.
    Modify,
    /// `array set`, with the first element's name where tclsh's message shows it.
    Fill(Option<Symbol>),
    /// `parray` and `array startsearch`, which insist on an array.
    Print,
    Unset,
    /// `unset -nocomplain`.
    Discard,
    /// `array unset` with a pattern.
    Prune,
    /// Becomes the target of a link.
    Link,
    MayWrite,
    /// May write it or unset it.
    MayReplace,
    /// `info exists`.
    AskExists,
    /// `array exists`.
    AskIsArray,
    /// `array names` and its kin.
    AskElements,
    Watch(Events),
    Unwatch,
}

/// The operations that fire a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Events(pub u8);

impl Events {
    pub const NONE: Events = Events(0);
    pub const READ: Events = Events(1);
    pub const WRITE: Events = Events(2);
    pub const UNSET: Events = Events(4);

    pub fn meets(self, other: Events) -> bool {
        self.0 & other.0 != 0
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum LinkKind {
    /// `upvar` at this level, or `namespace upvar` as level `#0` and a qualified target.
    Upvar(Placed),
    Global,
    Variable,
    /// A variable that a method's class declares. A parameter of that name hides it.
    Declared,
}

pub(super) struct Argument {
    pub word: Placed,
    /// The outline of a literal that the callee runs in this frame.
    pub block: Option<BlockId>,
}

/// How a value is run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Form {
    Script,
    Expression,
}

/// The frames that unknown code can reach.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Exposure {
    /// The current frame and those above it.
    Frame,
    /// Only those above it, as with an event handler.
    Above,
}

/// Where a loop begins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Start {
    Test,
    /// It runs at least once.
    Body,
}

/// What a `catch` or a `try` keeps from going further.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stops {
    Everything,
    Something,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Exit {
    Return,
    Break,
    Continue,
    Error,
    /// `exit`.
    Halt,
}

pub(super) enum Condition {
    Known(bool),
    Unknown,
    /// A condition that needs the substitutions of a block first.
    After(BlockId, Box<Condition>),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Truth(Operand),
    Compare(BinaryOp, Operand, Operand),
    Exists(Placed),
    IsArray(Placed),
}
