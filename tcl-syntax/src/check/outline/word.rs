//! Words: their substitutions become steps, and what is left is an [`Arg`].

use super::super::program::*;
use super::super::survey::Meaning;
use super::Outliner;
use crate::name;
use crate::tree::{Part, Script, Span, Variable, Word};

/// Longer constants are not names, levels or operands worth comparing.
const LONGEST_CONSTANT: usize = 200;

/// A word whose substitutions are done.
#[derive(Clone)]
pub(super) struct Arg<'w> {
    pub at: Span,
    /// Its value, if it is literal.
    pub text: Option<&'w str>,
    /// Where that value stands verbatim in the source.
    pub content: Option<Span>,
    /// Its value, if it is not literal.
    pub computed: Operand,
    pub expand: bool,
    /// The literal text that it starts and ends with.
    pub ends: (&'w str, &'w str),
    /// The elements of a word that is `[list ...]`, and so a safely built command.
    pub list: Option<Vec<Arg<'w>>>,
}

impl<'w> Arg<'w> {
    pub fn computed(at: Span, computed: Operand) -> Self {
        Arg { at, text: None, content: None, computed, expand: false, ends: ("", ""), list: None }
    }

    pub fn literal(at: Span, text: &'w str, content: Option<Span>) -> Self {
        Arg { text: Some(text), content, ends: (text, text), ..Arg::computed(at, Operand::UNKNOWN) }
    }
}

/// From the first of `args` to the last.
pub(super) fn extent(args: &[Arg<'_>]) -> Span {
    let (first, last) = (args[0].at, args[args.len() - 1].at);
    Span { start: first.start, end: last.end.max(first.end) }
}

impl Outliner<'_> {
    pub(super) fn constant(&mut self, text: &str) -> Operand {
        if text.len() > LONGEST_CONSTANT {
            return Operand::UNKNOWN;
        }
        Operand::Known(Value::Text(self.program.symbols.intern(text)))
    }

    pub(super) fn operand(&mut self, arg: &Arg<'_>) -> Operand {
        arg.text.map_or(arg.computed, |text| self.constant(text))
    }

    pub(super) fn placed(&mut self, arg: &Arg<'_>) -> Placed {
        Placed { value: self.operand(arg), at: arg.at }
    }

    pub(super) fn evaluate<'w>(&mut self, word: &'w Word<'_>) -> Arg<'w> {
        if let Some(text) = word.literal() {
            return Arg::literal(word.span, text, word.content(self.source));
        }
        let text = |part: Option<&'w Part<'_>>| match part {
            Some(Part::Text(text)) => text,
            _ => "",
        };
        let mut arg = Arg::computed(word.span, Operand::UNKNOWN);
        (arg.expand, arg.ends) = (word.expand, (text(word.parts.first()), text(word.parts.last())));
        if let [Part::Script(script)] = &word.parts[..]
            && self.is_list(script)
        {
            let words = &script.commands[0].words[1..];
            self.nested(script.span, |this| {
                arg.list = Some(words.iter().map(|word| this.evaluate(word)).collect());
            });
            if words.len() != 1 {
                arg.computed = Operand::DATA;
            }
        } else {
            let is_level = arg.ends.0 == "#" && word.parts.len() == 2;
            let first = self.parts(&word.parts[usize::from(is_level)..]);
            arg.computed = self.joined(&word.parts, first, arg.ends);
            self.note_qualified(&word.parts, &arg);
        }
        if word.expand {
            (arg.computed, arg.list) = (Operand::UNKNOWN, None);
        }
        arg
    }

    /// The words of a script that is one call of the built-in `name`.
    pub(super) fn sole_call<'w, 's>(
        &self,
        script: &'w Script<'s>,
        name: &str,
    ) -> Option<&'w [Word<'s>]> {
        let [command] = &script.commands[..] else { return None };
        let word =
            command.words[0].literal().filter(|word| word.trim_start_matches(':') == name)?;
        let is_builtin = matches!(self.resolve(word), Meaning::Builtin(_));
        (is_builtin && command.comments.is_empty()).then(|| &command.words[1..])
    }

    fn is_list(&self, script: &Script<'_>) -> bool {
        self.sole_call(script, "list").is_some()
    }

    /// What is known of the join of `parts`, the first of which has the value `first`.
    fn joined(
        &mut self,
        parts: &[Part<'_>],
        first: Operand,
        (start, end): (&str, &str),
    ) -> Operand {
        match (parts, start.split_once('('), first) {
            ([_], ..) => first,
            ([_, _], _, Operand::Loaded(level)) if start == "#" => Operand::Absolute(level),
            _ if !end.ends_with(')') => Operand::UNKNOWN,
            (_, Some((array, _)), _) => self.element_of(array),
            ([_, Part::Text(key), ..], _, Operand::Loaded(array)) if key.starts_with('(') => {
                Operand::ElementOf(array)
            }
            _ if parts
                .iter()
                .any(|part| matches!(part, Part::Text(text) if text.contains('('))) =>
            {
                Operand::Known(Value::ElementOfUnknown)
            }
            _ => Operand::UNKNOWN,
        }
    }

    /// Notes what a computed word such as `${namespace}::name` or `::path::$name` may lead to.
    fn note_qualified(&mut self, parts: &[Part<'_>], arg: &Arg<'_>) {
        for (at, part) in parts.iter().enumerate() {
            let Part::Text(text) = part else { continue };
            for piece in text
                .split(|it: char| it.is_whitespace() || "(){};".contains(it))
                .filter(|it| name::is_qualified(it))
            {
                self.hold(piece, arg);
                if at + 1 < parts.len() && text.ends_with(piece) {
                    let own = || self.site.namespace.as_deref().unwrap_or_default();
                    let path = Some(name::qualifiers(piece).trim_start_matches(':'))
                        .filter(|it| !it.is_empty());
                    self.program.computed_members.insert(path.unwrap_or_else(own).into());
                }
            }
        }
    }

    /// A word that stands where a variable's name is wanted.
    pub(super) fn name(&mut self, arg: &Arg<'_>) -> Placed {
        if matches!(arg.computed, Operand::Loaded(_)) {
            self.program.name_words.insert(arg.at);
        }
        self.placed(arg)
    }

    pub(super) fn element_of(&mut self, array: &str) -> Operand {
        Operand::Known(Value::ElementOfText(self.program.symbols.intern(array)))
    }

    /// Does the substitutions of `parts`, and gives the value of the first.
    fn parts(&mut self, parts: &[Part<'_>]) -> Operand {
        let mut first = None;
        for part in parts {
            let mut value = Operand::UNKNOWN;
            match part {
                Part::Text(_) => {}
                Part::Variable(variable) => value = self.substitute(variable),
                Part::Script(script) => {
                    self.nested(script.span, |this| value = this.script(script));
                }
            }
            first.get_or_insert(value);
        }
        first.unwrap_or(Operand::UNKNOWN)
    }

    fn substitute(&mut self, variable: &Variable<'_>) -> Operand {
        let value = match variable.index.as_deref() {
            None => self.constant(variable.name),
            Some([Part::Text(key)]) => self.constant(&format!("{}({key})", variable.name)),
            Some(index) => {
                self.nested(variable.span, |this| _ = this.parts(index));
                self.element_of(variable.name)
            }
        };
        self.load(Placed { value, at: variable.span })
    }

    pub(super) fn load(&mut self, name: Placed) -> Operand {
        let into = Register(self.program.registers);
        self.program.registers += 1;
        self.emit(Action::Load { name, into });
        Operand::Loaded(into)
    }

    /// The last part of the name in `arg`, which is what `global` and `variable` call their link.
    pub(super) fn tail(&mut self, arg: &Arg<'_>) -> Placed {
        let value = match (arg.text, arg.computed) {
            (Some(text), _) => self.constant(name::tail(text)),
            _ if name::is_qualified(arg.ends.1) => self.constant(name::tail(arg.ends.1)),
            (_, element @ Operand::Known(Value::ElementOfText(_))) => element,
            _ => Operand::UNKNOWN,
        };
        Placed { value, at: arg.at }
    }
}
