//! What a command does with each of its words.

/// The meaning of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Data, a keyword or an option.
    Value,
    /// A script that runs in the caller's frame before the command returns.
    Script,
    /// An expression that is evaluated in the caller's frame.
    Expression,
    /// The text that `subst` substitutes.
    Substitution,
    /// The list of patterns and scripts of `switch`.
    Cases,
    /// A script that runs in another frame, now (`uplevel`, `namespace eval`) or later (`after`).
    DistantScript,
    /// One of several words that are joined into a script or an expression.
    Fragment,
    /// A command, or its first words, to be called.
    Callback,
    /// The parameter list of a proc.
    Parameters,
    /// The body of a proc.
    Body,
    /// The list of parameters, body and namespace that `apply` takes.
    Lambda,
    /// A TclOO definition script.
    Definition,
    /// The level of `upvar` or `uplevel`.
    Level,
    /// The name of a variable of the caller's frame.
    Variable(Access),
    /// A list of names of variables that are set on each turn of a loop.
    Variables,
    /// The name of a variable that is looked up in another frame or namespace.
    Target,
    /// The name that becomes a link. With `global` and `variable`, its tail does.
    Link,
    /// A word whose meaning depends on one that is not literal. It may be any of the above.
    Unknown,
}

/// What a command does to a variable that it is given by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Reads its value.
    Read,
    /// Gives it a value.
    Write,
    /// Gives it a value or leaves it alone, as `regexp` does.
    MayWrite,
    /// Changes its value, and creates it if it is missing, as `lappend` does.
    Update,
    /// Changes its value, which must exist, as `lset` does.
    Modify,
    /// Sets elements of it.
    Fill,
    /// Removes it, or elements of it.
    Unset,
    /// Asks about it, whatever it is.
    Query,
    /// Adds or removes a trace.
    Watch,
}
