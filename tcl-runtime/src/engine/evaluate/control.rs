//! Branches, loops and handlers in the evaluator.

use smallvec::SmallVec;
use tcl_syntax::lower::{Each, EachKind, Loop, Node, Open, Receivers, Switch, Try};

use super::{Evaluator, FRESH, Stop};
use crate::engine::run::Step;
use crate::engine::run::control::Caught;
use crate::value::Value;

/// How one turn of a loop ended.
enum Turn {
    Done(Value),
    Skipped,
    Last,
}

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn branch(&self, branches: &[(Node, Node)], otherwise: &Node) -> Step {
        for (condition, body) in branches {
            if self.truth(condition)? {
                return self.value(body);
            }
        }
        self.value(otherwise)
    }

    #[inline(never)]
    pub(super) fn repeat(&self, it: &Loop) -> Step {
        self.value(&it.start)?;
        while self.truth(&it.condition)? {
            if let Turn::Last = self.turn(&it.body)? {
                break;
            }
            match self.value(&it.next) {
                Err(_) if self.breaks() => break,
                other => other?,
            };
        }
        Ok(Value::EMPTY)
    }

    #[inline(always)]
    fn turn(&self, body: &Node) -> Step<Turn> {
        self.run.tick()?;
        match self.value(body) {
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

    #[inline(never)]
    pub(super) fn each(&self, it: &Each) -> Step {
        let mut values = SmallVec::<[Value; 2]>::new();
        for (_, list) in &it.lists {
            values.push(self.value(list)?);
        }
        if it.kind.is_over_entries() {
            return self.each_entry(it, &values[0]);
        }
        let mut lists = SmallVec::<[_; 2]>::new();
        for ((locals, _), list) in it.lists.iter().zip(&values) {
            lists.push((locals, self.run.items(list)?));
        }
        let turns = lists.iter().map(|(locals, items)| items.len().div_ceil(locals.len())).max();
        let mut results = Vec::new();
        for number in 0..turns.unwrap_or(0) {
            for (locals, items) in &lists {
                self.assign(locals, items, number * locals.len())?;
            }
            match self.turn(&it.body)? {
                Turn::Done(result) if it.kind == EachKind::Lmap => {
                    self.run.collect(&mut results, result)?
                }
                Turn::Last => break,
                _ => {}
            }
        }
        Ok(Value::from_list(results))
    }

    fn each_entry(&self, it: &Each, dict: &Value) -> Step {
        let (run, locals, mut results) = (&self.run, &it.lists[0].0, Vec::new());
        for entry in run.entries(dict)? {
            self.assign(locals, &<[Value; 2]>::from(entry), 0)?;
            match self.turn(&it.body)? {
                Turn::Done(result) if it.kind == EachKind::DictMap => {
                    run.collect_entry(&mut results, run.bind(locals[0]), result)?
                }
                Turn::Last => break,
                _ => {}
            }
        }
        run.mapped(results)
    }

    #[inline(never)]
    pub(super) fn open(&self, it: &Open) -> Step {
        self.with_values(&it.args, &|args| {
            let mut opened = self.run.opening(it.how, args);
            self.run.open(&mut opened)?;
            self.run.close(&opened, self.ended(self.value(&it.body)))
        })
    }

    #[inline(never)]
    pub(super) fn switch(&self, it: &Switch) -> Step {
        let subject = self.value(&it.subject)?;
        let mut chosen = &it.default;
        for (patterns, body) in &it.arms {
            if self.run.matches(it.matching, patterns, &subject)? {
                chosen = body;
                break;
            }
        }
        drop(subject);
        self.value(chosen)
    }

    #[inline(never)]
    pub(super) fn catch(&self, body: &Node, receivers: Receivers) -> Step {
        let caught = self.watch(body)?;
        self.receive(&caught, receivers)?;
        Ok(caught.status().into())
    }

    #[inline(never)]
    pub(super) fn attempt(&self, it: &Try) -> Step {
        let run = &self.run;
        let mut caught = self.watch(&it.body)?;
        if let Some(handler) =
            it.handlers.iter().find(|it| run.handles(&caught, it.status, it.prefix))
        {
            let step =
                self.receive(&caught, handler.receivers).and_then(|()| self.value(&handler.body));
            caught = caught.handled(run.catch(self.ended(step))?);
        }
        if let Some(finally) = &it.finally {
            caught = caught.finally(self.watch(finally)?);
        }
        run.release(caught)
    }

    fn watch(&self, body: &Node) -> Step<Caught> {
        self.run.catch(self.ended(self.value(body)))
    }

    fn receive(&self, caught: &Caught, Receivers { result, options }: Receivers) -> Step<()> {
        let run = &self.run;
        let options = options.map(|local| run.bind(local));
        result.map_or(Ok(()), |result| run.receive(caught, run.bind(result), options))
    }
}
