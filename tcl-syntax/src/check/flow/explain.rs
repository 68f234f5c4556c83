//! The words of the flow analysis's findings. An error's message is tclsh's own.

use super::super::finding::{Check, Finding, Note};
use super::super::program::{Operand, Placed, UnitId, Use, Value};
use super::super::{census, spelling};
use super::Walker;
use super::access::check_for;
use super::address::{Address, Name};
use super::level::View;
use super::state::{Cell, Kinds};
use super::summary::Witness;
use crate::name;
use crate::tree::Span;

pub(super) const ELEMENT_LINK: &str = "it is linked to one element here, which cannot be an array";

impl Walker<'_, '_> {
    /// What tclsh's message quotes. A computed part is shown as it is written.
    pub(super) fn subject(&self, witness: Witness) -> String {
        let written = witness.at.of(self.analysis.source).trim_matches('"');
        match witness.subject {
            Value::Text(text) => self.text(text).to_owned(),
            Value::ElementOfText(array) => {
                let key = name::split_element(written).map_or("...", |(_, key)| key);
                format!("{}({key})", self.text(array))
            }
            _ => written.to_owned(),
        }
    }

    /// The failure of `witness` on a variable of `kind`.
    pub(super) fn misuse(&self, witness: Witness, kind: Kinds) -> Finding {
        let subject = self.subject(witness);
        let variable = name::split_element(&subject).map_or(&*subject, |(array, _)| array);
        let (problem, reason, help) = match kind {
            Kinds::UNSET => ("no such variable", "unset", format!("set `{variable}` first")),
            Kinds::ARRAY => (
                "variable is array",
                "an array, which has no value of its own",
                format!(
                    "use an element, `array get {variable}`, or pass its name and link it with `upvar`"
                ),
            ),
            _ => (
                "variable isn't array",
                "a scalar, which has no elements",
                "use another name for the array, `unset` the scalar first, or use `dict`"
                    .to_owned(),
            ),
        };
        let (verb, quoted) = match (witness.usage, witness.indexed) {
            (Use::Read | Use::Modify, _) | (Use::Increment, true) => ("read", &*subject),
            (Use::Fill(Some(element)), false) => ("set", self.text(element)),
            (Use::Fill(None), false) => ("array set", &*subject),
            (Use::Unset, _) => ("unset", &*subject),
            (Use::Link, _) => ("access", &*subject),
            (Use::Watch(_), _) => ("trace", &*subject),
            _ => ("set", &*subject),
        };
        if let (Use::Fill(_), true) = (witness.usage, witness.indexed) {
            let message = format!("can't set \"{subject}\": variable isn't array");
            return Finding::error(Check::ArrayMisuse, witness.at, message)
                .because(format!("`{subject}` is an element, and an element cannot be an array"))
                .help("store a dictionary in the element with `set`, or use keys such as `a,b`");
        }
        let message = match witness.usage {
            Use::Print => format!("\"{subject}\" isn't an array"),
            _ => format!("can't {verb} \"{quoted}\": {problem}"),
        };
        Finding::error(check_for(kind), witness.at, message)
            .because(format!("`{variable}` is {reason}"))
            .help(help)
    }

    /// The failure of `witness` on `cell`, all of whose kinds it refuses.
    pub(super) fn refusal(&mut self, witness: Witness, cell: Cell) -> Finding {
        let place = self.resolve(witness.subject).place;
        let kind = cell.kinds.each().next().unwrap_or(Kinds::UNSET);
        let finding =
            self.with_history(self.misuse(witness, kind), Cell { kinds: kind, ..cell }, place);
        let finding = if kind == Kinds::SCALAR {
            self.for_name_holder(finding, cell, place)
        } else {
            finding
        };
        let finding = self.for_dollar(finding, witness);
        match cell.kinds == kind {
            true => finding,
            false => Finding {
                reason: finding.reason.replacen(" is ", " is either unset or ", 1),
                ..finding
            },
        }
    }

    /// A parameter or a loop's variable that is indexed probably holds the name of an array.
    fn for_name_holder(&self, finding: Finding, cell: Cell, place: Address) -> Finding {
        let (Some(local), Some(origin)) = (place.local(), cell.origin) else { return finding };
        let is_parameter =
            self.unit.parameters.iter().flat_map(|all| all.single()).any(|it| it.at == origin);
        let level = match self.analysis.program.loop_variables.contains(&origin) {
            true => 0,
            false if is_parameter => 1,
            false => return finding,
        };
        let name = self.text(local);
        finding.help(format!("if `{name}` holds an array's name, link it with `upvar {level} ${name} array`, and index that; if it holds a dictionary, use `dict`"))
    }

    /// A name that is a variable's value, where that value is data.
    fn for_dollar(&self, finding: Finding, witness: Witness) -> Finding {
        match witness.at.of(self.analysis.source).strip_prefix('$') {
            Some(name) if witness.subject.is_data() && name != self.subject(witness) => finding
                .help(format!("a variable's name is wanted here: write `{name}`, without the `$`")),
            _ => finding,
        }
    }

    /// The remedy when `callee` fails on a variable, at `place`, whose name it is not given.
    pub(super) fn for_fixed_name(
        &self,
        finding: Finding,
        place: Address,
        kind: Kinds,
        callee: UnitId,
    ) -> Finding {
        let Name::Text(name) = place.name else { return finding };
        let name = name::tail(self.text(name));
        let callee = &self.analysis.program.units[callee.index()];
        match kind {
            Kinds::UNSET if callee.parameter(name).is_some() => finding.help(format!(
                "a script in braces is substituted in the caller: build it with `[list ...]`, so that `${name}` is the proc's own"
            )),
            Kinds::SCALAR => finding.help(format!("start it with `array set {name} {{}}`, or use `dict` throughout")),
            Kinds::ARRAY => finding.help("use one of its elements, or another name"),
            _ => finding,
        }
    }

    /// The failure of a callee's `witness` on `cell`, which is `place` here.
    pub(super) fn passed_refusal(&self, witness: Witness, cell: Cell, place: Address) -> Finding {
        let variable = match place.name {
            Name::Text(name) | Name::Via(name) | Name::Scoped(_, name) => {
                format!("`{}`", self.text(name))
            }
            _ => "the variable".to_owned(),
        };
        let (is, needs, help) = match cell.kinds {
            Kinds::UNSET => ("unset", "it to exist", format!("set {variable} before the call")),
            Kinds::ARRAY => {
                ("an array", "a scalar", "pass the name of an element or a scalar".to_owned())
            }
            _ => (
                "a scalar",
                "an array",
                "pass the name of an array, or of an unset variable".to_owned(),
            ),
        };
        let reason = format!("{variable} is {is}, and every path through the call needs {needs}");
        self.with_history(self.misuse(witness, cell.kinds).because(reason).help(help), cell, place)
    }

    /// Shows where `cell` got its kind or, if nothing set it, guesses what was meant.
    fn with_history(&self, finding: Finding, cell: Cell, place: Address) -> Finding {
        match (cell.origin, cell.kinds, place.local()) {
            (Some(at), Kinds::UNSET, _) => finding.note(at, "it is unset from here on"),
            (Some(at), Kinds::ARRAY, _) => finding.note(at, "it is an array from here on"),
            (Some(at), ..) => finding.note(at, "it is a scalar from here on"),
            (None, Kinds::UNSET, Some(local)) => {
                let (program, name) = (self.analysis.program, self.text(local));
                let locals = self.state.locals.iter().map(|local| self.text(local.0));
                let help = if program.namespace_variables.contains(&local) {
                    format!(
                        "a proc has its own variables; add `variable {name}` to use the namespace's"
                    )
                } else if program.globals.contains(&local)
                    || self.analysis.variables.contains(&local)
                    || census::predefined(name).is_some()
                {
                    format!(
                        "a proc has its own variables; add `global {name}` to use the global one"
                    )
                } else if let Some(near) = spelling::nearest(name, locals) {
                    format!("did you mean `{near}`?")
                } else if self.unit.is_method {
                    format!("set `{name}` first, or add `my variable {name}` if it is the object's")
                } else {
                    format!("set `{name}` first, or add `global {name}` if it is global")
                };
                finding.because(format!("nothing before this can have set `{name}`")).help(help)
            }
            _ => finding,
        }
    }

    /// Warns that `word` holds data, where `link` or the command itself wants a name.
    pub(super) fn value_for_name(&mut self, word: Placed, link: Option<Span>) {
        let named = self.resolve(self.value(word.value)).place;
        if !self.state.cell(named).kinds.meets(Kinds::UNSET) {
            return;
        }
        let written = word.at.of(self.analysis.source);
        let help = match (written.strip_prefix('$'), word.value) {
            (Some(name), _) => format!("write `{name}`, without the `$`"),
            // A literal name such as `{}` is odd, but it is what was meant.
            (None, Operand::Known(Value::Text(text)))
                if link.is_none() || crate::number::parse(self.text(text)).is_none() =>
            {
                return;
            }
            (None, _) => "put the value in a variable, and pass that variable's name".to_owned(),
        };
        let reason = match self.value(word.value) {
            Value::Text(text) => format!("this uses a variable named \"{}\"", self.text(text)),
            _ => "this is a number or a list, and a variable of that name is used".to_owned(),
        };
        let message = "a value is passed where the name of a variable is wanted";
        let mut finding =
            Finding::warning(Check::ValueForName, word.at, message).because(reason).help(help);
        if let Some(at) = link {
            finding = finding.note(at, "it is linked here");
        }
        self.report(finding);
    }
}

/// Moves a finding from the callee that fails to the word of the `call` that makes it fail.
pub(super) fn blame(mut finding: Finding, call: Option<Span>) -> Finding {
    if let Some(call) = call {
        let at = std::mem::replace(&mut finding.at, call);
        finding.notes.insert(0, Note { file: 0, at, text: "the call fails here".to_owned() });
    }
    finding
}

fn bad_level(level: &str, at: Span) -> Finding {
    Finding::error(Check::BadLevel, at, format!("bad level \"{level}\""))
}

pub(super) fn malformed_level(quoted: &str, written: &str, at: Span) -> Finding {
    bad_level(quoted, at)
        .because(format!("\"{written}\" stands where the level goes, and is not one"))
        .help("write a whole number of levels up, or `#` and a whole number down from the top")
}

pub(super) fn missing_level(level: &str, at: Span, view: &View) -> Finding {
    let current = view.level().unwrap_or(0);
    let (reason, help) = match current {
        0 => (
            "this runs at level 0, which has no caller".to_owned(),
            "move it into a proc, or use level `#0`",
        ),
        _ => (
            format!("this runs at level {current}"),
            "each proc call, `apply` and `namespace eval` adds one level",
        ),
    };
    bad_level(level, at).because(reason).help(help)
}

pub(super) fn shallow_call(level: &str, call: Span, at: Span, view: &View, needed: u32) -> Finding {
    let callee = view.level().unwrap_or(0) + 1;
    let finding = bad_level(level, at)
        .because(format!("this call runs at level {callee}, and every path through it needs level {needed} or deeper"))
        .help("call it from deeper, or lower the level; `#0` is always the top");
    blame(finding, Some(call))
}

pub(super) fn element_name(name: &str, at: Span) -> Finding {
    let message = format!(
        "bad variable name \"{name}\": can't create a scalar variable that looks like an array element"
    );
    Finding::error(Check::ElementName, at, message)
        .because("the local name of a link is never an element")
        .help("link the whole array, or give the element a plain name: `upvar 1 array(key) name`")
}

pub(super) fn outlived(name: &str, at: Span) -> Finding {
    let message = format!(
        "bad variable name \"{name}\": can't create namespace variable that refers to procedure variable"
    );
    Finding::error(Check::LinkConflict, at, message)
        .because(format!(
            "`{name}` belongs to a namespace, and would outlive the local that it is linked to"
        ))
        .help("link the other way round, or copy the value")
}

pub(super) fn self_link(at: Span) -> Finding {
    Finding::error(Check::LinkConflict, at, "can't upvar from variable to itself")
        .because("both names are the same variable of this frame")
        .help("check the level, or choose another local name")
}

pub(super) fn occupied(name: &str, at: Span, origin: Option<Span>) -> Finding {
    let finding =
        Finding::error(Check::LinkConflict, at, format!("variable \"{name}\" already exists"))
            .because("a link cannot replace a variable")
            .help("choose another local name, or make the link before the variable is set");
    origin.into_iter().fold(finding, |finding, at| finding.note(at, "it exists from here on"))
}

pub(super) fn skipped_trace(at: Span, trace: Span) -> Finding {
    Finding::warning(Check::SkippedTrace, at, "the trace on the array will not fire")
        .because("a link to one element bypasses the traces of the whole array")
        .note(trace, "the trace is added here")
        .help("link the array and index it, or trace the element")
}

pub(super) fn skipped_environment(at: Span) -> Finding {
    Finding::warning(Check::SkippedTrace, at, "the environment will not change")
        .because("`env` works by a trace on the whole array, which a link to one element bypasses")
        .help("set `::env(NAME)` itself, or link the whole of `env`")
}
