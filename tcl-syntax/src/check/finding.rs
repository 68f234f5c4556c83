//! What the checker reports, and the names by which users turn reports off.

use crate::tree::Span;

macro_rules! checks {
    ($($(#[$doc:meta])* $variant:ident $name:literal)*) => {
        /// A kind of mistake.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Check {
            $($(#[$doc])* $variant,)*
            /// A malformed `allow`, `deny` or `commands` line. It cannot itself be allowed.
            Directive,
        }

        impl Check {
            /// The checks that `allow` can name.
            pub const ALL: &[Check] = &[$(Check::$variant),*];

            /// The name that diagnostics show and `allow` takes.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Check::$variant => $name,)*
                    Check::Directive => "directive",
                }
            }
        }
    };
}

checks! {
    /// A level that is malformed or cannot exist.
    BadLevel "bad_level"
    /// An array element where only a plain name may stand.
    ElementName "element_name"
    /// An array used as a scalar, or the reverse.
    ArrayMisuse "array_misuse"
    /// A link that cannot be made.
    LinkConflict "link_conflict"
    /// A variable that nothing can have set.
    UndefinedVariable "undefined_variable"
    /// The wrong number of arguments.
    Arity "arity"
    /// A subcommand that does not exist.
    UnknownSubcommand "unknown_subcommand"
    /// Text that is not a script, an expression or a list where one is needed.
    Syntax "syntax"
    /// A command that nothing defines.
    UnknownCommand "unknown_command"
    /// `upvar` given a parameter's name instead of its value.
    MissingDollar "missing_dollar"
    /// A value passed where the name of a variable is wanted.
    ValueForName "value_for_name"
    /// A level that `upvar` takes for a variable's name.
    LevelAsName "level_as_name"
    /// A link to an element, which bypasses the array's traces.
    SkippedTrace "skipped_trace"
    /// A package or a file that was not there when the program was built.
    NotFound "not_found"
}

/// How sure a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The command fails whenever it is reached.
    Error,
    /// It is unlikely to do what was meant.
    Warning,
}

/// One mistake.
#[derive(Clone, Debug)]
pub struct Finding {
    /// The check that found it.
    pub check: Check,
    /// Whether it is certain.
    pub severity: Severity,
    /// What is wrong. For an error, this is tclsh's message.
    pub message: String,
    /// The number of its file.
    pub file: usize,
    /// The word to underline.
    pub at: Span,
    /// Why that is so.
    pub reason: String,
    /// Other places that take part.
    pub notes: Vec<Note>,
    /// How to mend it.
    pub help: String,
    /// Whether it predicts a Tcl error, which `catch` could handle.
    pub(super) is_failure: bool,
}

/// A second place that explains a finding.
#[derive(Clone, Debug)]
pub struct Note {
    /// The number of its file.
    pub file: usize,
    /// The place.
    pub at: Span,
    /// What happens there.
    pub text: String,
}

impl Finding {
    pub(super) fn error(check: Check, at: Span, message: impl Into<String>) -> Finding {
        let (message, reason, help) = (message.into(), String::new(), String::new());
        let (severity, notes, is_failure) =
            (Severity::Error, Vec::new(), check != Check::Directive);
        Finding { check, severity, message, file: 0, at, reason, notes, help, is_failure }
    }

    /// A command that probably fails.
    pub(super) fn likely(check: Check, at: Span, message: impl Into<String>) -> Finding {
        Finding::error(check, at, message).unproved()
    }

    pub(super) fn unproved(self) -> Finding {
        Finding { severity: Severity::Warning, ..self }
    }

    /// A command that runs, but probably not as was meant.
    pub(super) fn warning(check: Check, at: Span, message: impl Into<String>) -> Finding {
        Finding { is_failure: false, ..Finding::likely(check, at, message) }
    }

    pub(super) fn because(self, reason: impl Into<String>) -> Finding {
        Finding { reason: reason.into(), ..self }
    }

    pub(super) fn note(mut self, at: Span, text: impl Into<String>) -> Finding {
        self.notes.push(Note { file: 0, at, text: text.into() });
        self
    }

    pub(super) fn help(self, help: impl Into<String>) -> Finding {
        Finding { help: help.into(), ..self }
    }
}

/// A set of checks.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Checks(u32);

impl Checks {
    pub const ALL: Checks = Checks((1 << Check::ALL.len()) - 1);

    pub const fn only(check: Check) -> Checks {
        Checks(1 << check as u32)
    }

    pub fn and(self, other: Checks) -> Checks {
        Checks(self.0 | other.0)
    }

    pub fn contains(self, check: Check) -> bool {
        self.0 & Checks::only(check).0 != 0
    }

    pub fn is_all(self) -> bool {
        self == Checks::ALL
    }
}

/// Which findings are wanted at some place in the script.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Policy {
    pub allowed: Checks,
    /// Whether a `catch` or `try` in the same body may handle an error here.
    pub handled: bool,
}

impl Policy {
    /// Whether a failure that `check` predicts here matters.
    pub fn minds(self, check: Check) -> bool {
        !self.handled && !self.allowed.contains(check)
    }

    pub fn wants(self, finding: &Finding) -> bool {
        !(self.allowed.contains(finding.check) || self.handled && finding.is_failure)
    }
}
