//! Loops.

use smallvec::SmallVec;
use tcl_syntax::lower::{Each, EachKind, Local, Loop};

use super::{Builder, Evaluator, FRESH, Operand, Stop, Want};
use crate::engine::run::Step;
use crate::engine::run::control::Results;
use crate::value::Value;

/// How one turn of a loop ended.
enum Turn {
    Done(Value),
    Skipped,
    Last,
}

/// A loop over lists or a dictionary.
struct Over {
    kind: EachKind,
    lists: Vec<(Vec<Local>, Operand)>,
    body: Operand,
    /// Whether the stack trace says so if setting a variable fails.
    blames_variables: bool,
}

impl Builder<'_> {
    pub(super) fn repeat(&mut self, it: &Loop) -> Operand {
        let [start, body, next] =
            [&it.start, &it.body, &it.next].map(|part| self.operand(part, Want::Nothing));
        let holds = self.condition(&it.condition);
        self.action(move |it| {
            start.value(it)?;
            while holds(it)? && !matches!(it.turn(&body)?, Turn::Last) {
                match next.value(it) {
                    Err(_) if it.breaks() => break,
                    other => other?,
                };
            }
            Ok(Value::EMPTY)
        })
    }

    pub(super) fn each(&mut self, each: &Each) -> Operand {
        let lists = each.lists.iter().map(|(locals, list)| (locals.clone(), self.value(list)));
        let (kind, lists) = (each.kind, lists.collect());
        let body =
            self.operand(&each.body, if kind.collects() { Want::Value } else { Want::Nothing });
        let over = Over { kind, lists, body, blames_variables: self.unit.blames_variables(kind) };
        match kind.is_over_entries() {
            true => self.action(move |it| over.entries(it)),
            false => self.action(move |it| over.items(it)),
        }
    }
}

impl Over {
    fn items(&self, it: &Evaluator) -> Step {
        let mut values = SmallVec::<[Value; 2]>::new();
        for (_, list) in &self.lists {
            values.push(list.value(it)?);
        }
        let mut lists = SmallVec::<[_; 2]>::new();
        for ((locals, _), list) in self.lists.iter().zip(&values) {
            lists.push((locals.as_slice(), it.run.items(list)?));
        }
        let (lists, mut results) = (lists.as_slice(), Results::default());
        for turn in 0.. {
            if lists.iter().all(|(locals, items)| turn * locals.len() >= items.len()) {
                break;
            }
            for (locals, items) in lists {
                for (local, at) in locals.iter().zip(turn * locals.len()..) {
                    self.assign(it, *local, it.run.nth(items, at))?;
                }
            }
            match it.turn(&self.body)? {
                Turn::Done(result) if self.kind.collects() => {
                    it.run.collect(&mut results, result)?
                }
                Turn::Last => break,
                _ => {}
            }
        }
        Ok(results.list())
    }

    fn entries(&self, it: &Evaluator) -> Step {
        let ((locals, dict), mut results) = (&self.lists[0], Results::default());
        for (key, value) in it.run.entries(&dict.value(it)?)? {
            self.assign(it, locals[0], key)?;
            self.assign(it, locals[1], value)?;
            match it.turn(&self.body)? {
                Turn::Done(result) if self.kind.collects() => {
                    it.run.collect(&mut results, it.run.get_shared(it.bind(locals[0]))?)?;
                    it.run.collect(&mut results, result)?;
                }
                Turn::Last => break,
                _ => {}
            }
        }
        it.run.mapped(results)
    }

    #[inline(always)]
    fn assign(&self, it: &Evaluator, local: Local, value: Value) -> Step<()> {
        it.run.store(it.bind(local), value).map_err(|raised| match self.blames_variables {
            true => it.run.blame_loop_variable(self.kind, local.0),
            false => raised,
        })
    }
}

impl Evaluator<'_> {
    #[inline(always)]
    fn turn(&self, body: &Operand) -> Step<Turn> {
        self.run.tick()?;
        match body.value(self) {
            Ok(result) => Ok(Turn::Done(result)),
            Err(_) if self.breaks() => Ok(Turn::Last),
            Err(_) if self.continues() => Ok(Turn::Skipped),
            Err(raised) => Err(raised),
        }
    }

    fn breaks(&self) -> bool {
        self.lands(Stop::Break, || self.run.breaks())
    }

    fn continues(&self) -> bool {
        self.lands(Stop::Continue, || self.run.continues())
    }

    /// Whether the stop is this jump, as a node or as an exception, which then ends here.
    fn lands(&self, jump: Stop, is_raised: impl FnOnce() -> bool) -> bool {
        let stop = self.stop.get();
        let lands = stop == jump || matches!(stop, Stop::Raised(_)) && is_raised();
        self.stop.set(if lands { FRESH } else { stop });
        lands
    }
}
