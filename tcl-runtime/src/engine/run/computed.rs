//! Variables whose names come in parts, as `${ns}::count` and `${array}(key)` do.
//!
//! A plain variable that exists is found from the parts. For anything else they are joined, and the
//! name takes the way that it would in the command.

use tcl_syntax::lower::Usage;

use super::{Run, Step};
use crate::engine::variable::{Held, Scope, Slot, VarCell, change, follow};
use crate::value::{Outcome, Value};

impl Run<'_> {
    /// Uses the variable `namespace::base`, or its element if there are parts of a key.
    #[inline(never)]
    pub fn computed(
        &self,
        number: usize,
        usage: Usage,
        namespace: Option<&Value>,
        base: &Value,
        key: &[Value],
        args: &[Value],
    ) -> Step {
        let cell = match namespace {
            Some(namespace) => {
                self.member(self.code.layout.names().len() + number, namespace, base)
            }
            None if base.is_short()
                || base.existing_text().is_some_and(|it| !has_parenthesis(it)) =>
            {
                self.frame.find(base, Scope::Frame, false).ok()
            }
            None => None,
        };
        let quick = cell.and_then(|cell| plain_use(&Slot::new(Held::Link(cell)), usage, key, args));
        self.step(quick.unwrap_or_else(|| {
            let name = whole_name(namespace, base, key)?;
            match usage {
                Usage::Get => self.frame.get(&name),
                Usage::Set => self.frame.set(&name, args[0].clone()),
                Usage::Exists => Ok(self.frame.exists(&name).into()),
                Usage::Change(how) => self.frame.change(how, &name, args),
            }
        }))
    }

    /// The cell of `namespace::name`, if that exists and means the same from everywhere.
    #[inline(always)]
    pub(super) fn member(&self, memo: usize, namespace: &Value, name: &Value) -> Option<VarCell> {
        if let Some(memo) = self.code.memos.get(memo)
            && let Some(cell) = memo.recall_member(self.frame, namespace, name)
        {
            return Some(cell);
        }
        self.find_member(memo, namespace, name)
    }

    #[inline(never)]
    fn find_member(&self, memo: usize, namespace: &Value, name: &Value) -> Option<VarCell> {
        let path = namespace.existing_text()?;
        let is_plain = path.starts_with("::") && !path.ends_with(':') && !has_parenthesis(path);
        let home = (is_plain && is_tail(name))
            .then(|| self.frame.vm().namespace_named(self.frame.namespace(), namespace))??;
        let cell = home.variables.borrow().get(name)?.clone();
        self.code.memos.at(memo).note_member(self.frame, namespace, name, &cell);
        Some(follow(cell))
    }
}

#[inline(always)]
fn has_parenthesis(name: &str) -> bool {
    name.bytes().fold(false, |has, byte| has | (byte == b'('))
}

/// Whether a name is still the last part of the whole when it follows `::`.
#[inline(always)]
fn is_tail(name: &Value) -> bool {
    let is_plain = |text: &str| !text.bytes().any(|byte| matches!(byte, b':' | b'('));
    name.is_short()
        || name.as_char().is_some_and(char::is_alphabetic)
        || name.existing_text().is_some_and(is_plain)
}

#[inline(always)]
fn plain_use(slot: &Slot, usage: Usage, key: &[Value], args: &[Value]) -> Option<Outcome> {
    match (usage, key) {
        (Usage::Get, []) => slot.read(Value::clone).map(Ok),
        (Usage::Get, _) => slot.element(key).map(Ok),
        (Usage::Set, []) => {
            slot.modify(|old| old.clone_from(&args[0])).map(|()| Ok(args[0].clone()))
        }
        (Usage::Set, _) => slot.set_element(key, &args[0]).map(|()| Ok(args[0].clone())),
        (Usage::Exists, []) => slot.read(|_| Ok(true.into())),
        (Usage::Exists, _) => slot.has_element(key).map(|has| Ok(has.into())),
        (Usage::Change(how), []) => {
            slot.modify(|value| change::apply(how, value, args).map(|()| value.clone()))
        }
        (Usage::Change(how), _) => slot.change_element(how, key, args),
    }
}

/// The name as it would be if it were one word.
#[inline(never)]
pub(super) fn whole_name(namespace: Option<&Value>, base: &Value, key: &[Value]) -> Outcome {
    let mut parts = Vec::new();
    parts.extend(namespace.into_iter().flat_map(|namespace| [namespace.clone(), "::".into()]));
    parts.push(base.clone());
    if !key.is_empty() {
        parts.extend([&['('.into()], key, &[')'.into()]].concat());
    }
    Value::join(&parts)
}
