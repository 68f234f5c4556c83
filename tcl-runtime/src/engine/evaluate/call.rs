//! Calls of built-ins and of other commands.

use std::slice;

use smallvec::SmallVec;
use tcl_syntax::lower::{Call, Node, Primitive};

use super::{Builder, Operand};
use crate::value::Value;

impl Builder<'_> {
    pub(super) fn primitive(&mut self, primitive: Primitive, args: &[Node]) -> Operand {
        let mut args = self.values(args).into_iter();
        let count = if matches!(primitive, Primitive::List | Primitive::Join) { 0 } else { 3 };
        let [a, b, c] = std::array::from_fn(|at| {
            (at < count).then(|| args.next()).flatten().unwrap_or(Operand::EMPTY)
        });
        match primitive {
            Primitive::List => self.action_on(args.collect(), |it, items| Ok(it.run.list(items))),
            Primitive::Join => self.action_on(args.collect(), |it, lists| it.run.join(lists)),
            Primitive::Expand => self.action(move |it| it.run.expand(a.value(it)?)),
            Primitive::Llength => self.action(move |it| Ok(it.run.llength(&a.value(it)?)?.into())),
            Primitive::Lindex => {
                self.action(move |it| it.run.lindex(&a.value(it)?, b.value(it)?).cloned())
            }
            Primitive::LindexTwice => self.action(move |it| {
                it.run.lindex_twice(&a.value(it)?, b.value(it)?, c.value(it)?).cloned()
            }),
            Primitive::LindexFromEnd(back) => {
                self.action(move |it| it.run.lindex_from_end(&a.value(it)?, back).cloned())
            }
            Primitive::StringLength => {
                self.action(move |it| Ok(it.run.string_length(&a.value(it)?)?.into()))
            }
            Primitive::StringIndex => {
                self.action(move |it| it.run.string_index(&a.value(it)?, b.value(it)?))
            }
            Primitive::DictGet => {
                self.action(move |it| it.run.dict_get(&a.value(it)?, &b.value(it)?).cloned())
            }
            Primitive::DictExists => {
                self.action(move |it| Ok(it.run.dict_exists(&a.value(it)?, &b.value(it)?)?.into()))
            }
        }
    }

    /// Each takes a step, as text that is made at run time can hold any number of slow commands.
    pub(super) fn builtin(&mut self, number: usize, args: &[Node], sees_frames: bool) -> Operand {
        let site = self.site;
        if let Some(script) = self.unit.script_for_caller(number, args) {
            let script = self.value(script);
            return self.action(move |it| {
                it.run.tick().and_then(|()| it.run.uplevel(site, &script.value(it)?))
            });
        }
        let args = self.values(args);
        self.action_on(args, move |it, args| {
            it.run.tick()?;
            match sees_frames {
                true => it.run.framed_builtin(site, number, args),
                false => it.run.builtin(number, args),
            }
        })
    }

    pub(super) fn call(&mut self, call: &Call) -> Operand {
        let (site, number) = (self.site, call.number);
        let words: Box<[_]> = call.words.iter().map(|word| self.value(&word.node)).collect();
        if !call.expands() {
            let is_named = call.name(self.unit).is_some();
            return self.action_on(words, move |it, words| match is_named {
                true => it.run.call(site, number, words),
                false => it.run.invoke(site, words),
            });
        }
        let expands: Vec<bool> = call.words.iter().map(|word| word.expand).collect();
        self.action(move |it| {
            let mut values = SmallVec::<[Value; 8]>::new();
            for (word, expand) in words.iter().zip(&expands) {
                let value = word.value(it)?;
                if *expand {
                    it.run.items(&value)?;
                }
                values.push(value);
            }
            let mut parts = SmallVec::<[&[Value]; 8]>::new();
            for (value, expand) in values.iter().zip(&expands) {
                parts.push(if *expand { it.run.items(value)? } else { slice::from_ref(value) });
            }
            it.run.invoke_joined(site, &parts)
        })
    }
}
