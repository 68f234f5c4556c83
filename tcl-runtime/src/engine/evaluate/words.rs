//! The words of calls in the evaluator.

use std::slice;

use smallvec::SmallVec;
use tcl_syntax::lower::{Argument, Call, Node};

use super::Evaluator;
use crate::engine::run::Step;
use crate::value::Value;

impl Evaluator<'_> {
    /// Gives `work` the values of these nodes.
    #[inline(never)]
    pub(super) fn with_values(&self, nodes: &[Node], work: &dyn Fn(&[Value]) -> Step) -> Step {
        self.gather(nodes, |node| node, work)
    }

    #[inline(always)]
    fn gather<T>(
        &self,
        items: &[T],
        node: impl Fn(&T) -> &Node,
        work: impl Fn(&[Value]) -> Step,
    ) -> Step {
        let value = |item: &T| self.value(node(item));
        match items {
            [a] => work(&[value(a)?]),
            [a, b] => work(&[value(a)?, value(b)?]),
            [a, b, c] => work(&[value(a)?, value(b)?, value(c)?]),
            _ => {
                let mut values = SmallVec::<[Value; 8]>::new();
                for item in items {
                    values.push(value(item)?);
                }
                work(&values)
            }
        }
    }

    #[inline(never)]
    pub(super) fn builtin(&self, number: usize, args: &[Node]) -> Step {
        // Text that is made at run time can hold any number of slow commands, and no loop.
        self.run.tick()?;
        self.gather(args, |node| node, |args| self.run.at(self.site.get()).builtin(number, args))
    }

    #[inline(never)]
    pub(super) fn call(&self, call: Call, words: &[Argument]) -> Step {
        let number = match call {
            Call::Numbered(number) if !words.iter().any(|word| word.expand) => number,
            _ => return self.expanded_call(call, words),
        };
        let is_named = matches!(words[0].node, Node::Literal(_));
        self.gather(
            words,
            |word| &word.node,
            |words| match is_named {
                true => self.run.at(self.site.get()).call(number, words),
                false => self.run.at(self.site.get()).invoke(words),
            },
        )
    }

    #[inline(never)]
    fn expanded_call(&self, call: Call, words: &[Argument]) -> Step {
        let mut values = SmallVec::<[Value; 8]>::new();
        for Argument { node, expand } in words {
            let value = self.value(node)?;
            if *expand {
                self.run.items(&value)?;
            }
            values.push(value);
        }
        let mut parts = SmallVec::<[&[Value]; 8]>::new();
        for (word, value) in words.iter().zip(&values) {
            parts.push(if word.expand { self.run.items(value)? } else { slice::from_ref(value) });
        }
        match call {
            Call::Numbered(_) => self.run.at(self.site.get()).invoke_joined(&parts),
            Call::Tracked(site) => self.run.invoke_tracked(site, &parts),
        }
    }
}
