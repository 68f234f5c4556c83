//! Variables, elements and links.

use smallvec::SmallVec;
use tcl_syntax::lower::{Change, Computed, Links, Local, Node, Place, Splice};

use super::operand::Closure;
use super::{Builder, Evaluator, Operand, Want};
use crate::engine::run::Step;
use crate::value::Value;

/// What a command gives when its result is not wanted.
fn nothing(step: Step<()>) -> Step {
    step.map(|()| Value::EMPTY)
}

impl Builder<'_> {
    pub(super) fn get_element(&mut self, place: &Place) -> Operand {
        let (array, key) = (place.variable, self.values(place.key_parts()));
        self.action_on(key, move |it, key| it.run.get_element(it.bind(array), key))
    }

    pub(super) fn has_element(&mut self, place: &Place) -> Closure<bool> {
        let (array, key) = (place.variable, self.values(place.key_parts()));
        self.closure(move |it| {
            let has = |key: &[Value]| it.run.has_element(it.bind(array), key).map(Value::from);
            it.run.truth(it.gather(&key, &has)?)
        })
    }

    pub(super) fn set(&mut self, place: &Place, value: &Node, want: Want) -> Operand {
        let (variable, key, value) =
            (place.variable, self.values(place.key_parts()), self.value(value));
        match (key.is_empty(), want) {
            (false, _) => self.action_on(key, move |it, key| {
                it.run.set_element(it.bind(variable), key, value.value(it)?)
            }),
            (true, Want::Value) => {
                self.action(move |it| it.run.set(it.bind(variable), value.value(it)?))
            }
            (true, Want::Nothing) => {
                self.action(move |it| nothing(it.run.store(it.bind(variable), value.value(it)?)))
            }
        }
    }

    pub(super) fn change(
        &mut self,
        how: Change,
        place: &Place,
        args: &[Node],
        want: Want,
    ) -> Operand {
        let (variable, key) = (place.variable, self.values(place.key_parts()));
        match (how, args, want) {
            _ if !key.is_empty() => {
                let (parts, all) = (key.len(), key.into_iter().chain(self.values(args)).collect());
                self.action_on(all, move |it, all| {
                    it.run.change_element(how, it.bind(variable), &all[..parts], &all[parts..])
                })
            }
            (Change::Incr, &[Node::Int(amount)], _) => {
                self.action(move |it| it.run.incr(it.bind(variable), amount.into()))
            }
            (Change::Incr, [amount], _) => {
                let amount = self.value(amount);
                self.action(move |it| it.run.incr(it.bind(variable), amount.value(it)?))
            }
            (Change::LappendAll, [list], _) => {
                let list = self.value(list);
                self.action(move |it| it.run.lappend_all(it.bind(variable), list.value(it)?))
            }
            (Change::Append, [suffix], Want::Nothing) => {
                let suffix = self.value(suffix);
                self.action(move |it| nothing(it.run.append(it.bind(variable), suffix.value(it)?)))
            }
            (Change::Lappend | Change::Push, [item], Want::Nothing) => {
                let item = self.value(item);
                self.action(move |it| {
                    nothing(it.run.lappend(how, it.bind(variable), item.value(it)?))
                })
            }
            (Change::Lset, [index, item], Want::Nothing) => {
                let (index, item) = (self.value(index), self.value(item));
                self.action(move |it| {
                    nothing(it.run.lset(it.bind(variable), index.value(it)?, item.value(it)?))
                })
            }
            (Change::Lset, [row, column, item], Want::Nothing) => {
                let [row, column, item] = [row, column, item].map(|arg| self.value(arg));
                self.action(move |it| {
                    let (row, column) = (row.value(it)?, column.value(it)?);
                    nothing(it.run.lset_twice(it.bind(variable), row, column, item.value(it)?))
                })
            }
            _ => {
                let args = self.values(args);
                self.action_on(args, move |it, args| it.run.change(how, it.bind(variable), args))
            }
        }
    }

    pub(super) fn unset(&mut self, place: &Place, complains: bool) -> Operand {
        let (variable, key) = (place.variable, self.values(place.key_parts()));
        self.action(move |it| {
            it.gather(&key, &|key| it.run.unset(it.bind(variable), key, complains))
        })
    }

    pub(super) fn lassign(&mut self, list: &Node, locals: &[Local], want: Want) -> Operand {
        let (list, locals) = (self.value(list), locals.to_vec());
        self.action(move |it| {
            let list = list.value(it)?;
            let items = it.run.items(&list)?;
            for (at, local) in locals.iter().enumerate() {
                it.run.store(it.bind(*local), it.run.nth(items, at))?;
            }
            Ok(if want == Want::Value {
                it.run.leftover(items, locals.len())
            } else {
                Value::EMPTY
            })
        })
    }

    pub(super) fn splice(&mut self, how: Splice, args: &[Node], target: Option<Local>) -> Operand {
        let (list, args) = (self.value(&args[0]), self.values(&args[1..]));
        self.action(move |it| {
            let (list, target) =
                (std::cell::Cell::new(list.value(it)?), target.map(|at| it.bind(at)));
            it.gather(&args, &|args| it.run.splice(how, list.take(), args, target))
        })
    }

    pub(super) fn link(&mut self, links: &Links) -> Operand {
        let (kind, namespace) = (links.kind, links.namespace.as_ref().map(|it| self.value(it)));
        if let Some((literal, local)) = links.only_literal() {
            return self
                .action(move |it| nothing(it.run.link_literal(kind, literal, it.bind(local))));
        }
        if let (None, [(target, local)]) = (&namespace, links.pairs.as_slice()) {
            let (target, local) = (self.value(target), *local);
            return self
                .action(move |it| nothing(it.run.link(kind, &target.value(it)?, it.bind(local))));
        }
        let pairs: Vec<_> =
            links.pairs.iter().map(|(it, local)| (self.value(it), *local)).collect();
        let literal =
            |(target, local): &(Operand, Local)| Some((target.as_constant()?.clone(), *local));
        let namespace = match (namespace, pairs.iter().map(literal).collect::<Option<Vec<_>>>()) {
            (Some(namespace), Some(pairs)) => {
                return self.action(move |it| {
                    let namespace = namespace.value(it)?;
                    for (target, local) in &pairs {
                        it.run.link_member(kind, &namespace, target, it.bind(*local))?;
                    }
                    Ok(Value::EMPTY)
                });
            }
            (namespace, _) => namespace,
        };
        self.action(move |it| {
            let namespace = it.optional(namespace.as_ref())?;
            let mut targets = SmallVec::<[Value; 4]>::new();
            for (target, _) in &pairs {
                targets.push(target.value(it)?);
            }
            for (target, (_, local)) in targets.iter().zip(&pairs) {
                match &namespace {
                    Some(namespace) => {
                        it.run.link_member(kind, namespace, target, it.bind(*local))?
                    }
                    None => it.run.link(kind, target, it.bind(*local))?,
                }
            }
            Ok(Value::EMPTY)
        })
    }

    pub(super) fn computed(&mut self, it: &Computed) -> Operand {
        let (usage, namespace) = (it.usage, it.namespace.as_ref().map(|it| self.value(it)));
        let (base, key) = (self.value(&it.base), self.values(it.key_parts()));
        let (number, parts) = (it.number, key.len());
        let all: Vec<_> = key.into_iter().chain(self.values(&it.args)).collect();
        self.action(move |it| {
            let (namespace, base) = (it.optional(namespace.as_ref())?, base.value(it)?);
            it.gather(&all, &|all| {
                it.run.computed(
                    number,
                    usage,
                    namespace.as_ref(),
                    &base,
                    &all[..parts],
                    &all[parts..],
                )
            })
        })
    }
}

impl Evaluator<'_> {
    fn optional(&self, operand: Option<&Operand>) -> Step<Option<Value>> {
        operand.map(|operand| operand.value(self)).transpose()
    }
}
