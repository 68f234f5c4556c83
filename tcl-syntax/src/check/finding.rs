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
    /// A local that stands where a variable of a namespace, an object or the caller was meant.
    MissingLink "missing_link"
    /// A qualified name whose namespace nothing creates.
    UnknownNamespace "unknown_namespace"
    /// A method that the object does not have.
    UnknownMethod "unknown_method"
    /// An import that fails, or that imports nothing.
    BadImport "bad_import"
    /// An option or a keyword that a built-in does not have.
    BadOption "bad_option"
    /// A literal list, index, format or pattern that is malformed.
    Literal "literal"
    /// `break` or `continue` outside a loop.
    StrayJump "stray_jump"
    /// A loop whose test is substituted only once.
    ConstantTest "constant_test"
    /// Words of `return` that are taken for options.
    ReturnOptions "return_options"
    /// A result that stands where a command's name does.
    ResultAsCommand "result_as_command"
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

    pub const fn of(checks: &[Check]) -> Checks {
        match checks {
            [] => Checks(0),
            [first, rest @ ..] => Checks::only(*first).and(Checks::of(rest)),
        }
    }

    pub const fn and(self, other: Checks) -> Checks {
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
    /// The checks that do not apply because the code is for another Tcl.
    pub excused: Checks,
    /// Whether a `catch` or `try` in the same body may handle an error here.
    pub handled: bool,
    /// Whether all that it does with an error is to report it or pass it on.
    pub reported: bool,
    /// Whether it is only a guess that this is code, and that it means what it seems to.
    pub is_guess: bool,
}

impl Policy {
    /// Whether a failure that `check` predicts here matters.
    pub fn minds(self, check: Check) -> bool {
        !self.handled && !self.allowed.and(self.excused).contains(check)
    }

    /// Puts the code under a handler.
    pub fn handle(&mut self, only_reports: bool) {
        (self.handled, self.reported) = (true, only_reports && (self.reported || !self.handled));
    }

    /// What is left of `finding` here.
    pub fn admit(self, finding: Finding) -> Option<Finding> {
        let is_expected = self.handled && !self.reported && finding.is_failure;
        let is_wanted = !is_expected && !self.allowed.and(self.excused).contains(finding.check);
        is_wanted.then(|| if self.handled || self.is_guess { finding.unproved() } else { finding })
    }
}
