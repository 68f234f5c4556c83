//! Whole turns of a sealed loop, on small integers.
//!
//! The variables that the loop sets are held as plain `i64`s for as long as turns succeed. A turn
//! works on copies of them, and puts off what it does to lists until its end. So one that meets
//! anything else has done nothing: the general code runs that turn, and the next is tried again.

use std::collections::BTreeSet;
use std::mem;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;
use tcl_syntax::lower::{Change, Local, Loop, Node, Place};

use super::Attempt;
use crate::emit::function::Function;
use crate::emit::operand::Form;
use crate::emit::variable::Home;

/// A larger loop is not written twice.
const MOST_NODES: usize = 400;

/// How a loop goes from turn to turn.
pub(in crate::emit) enum Course<'n> {
    /// By its condition.
    While(&'n Loop),
    /// While `turn` is less than `turns`, with these variables set to these `Option<&Value>`s.
    Over { turns: &'n TokenStream, items: Vec<(Local, TokenStream)>, body: &'n Node },
}

/// What a turn has done so far.
pub(super) struct Turn {
    /// The variables that the loop sets, which a turn works on copies of.
    working: BTreeSet<Local>,
    /// Those that are sure to have been set in this turn.
    assigned: BTreeSet<Local>,
    /// Those that may be read first, and so must hold integers at the start.
    carried: BTreeSet<Local>,
    /// The lists that it may have changed, and whether by adding to them.
    changed: Vec<(Local, bool)>,
    /// What declares the changes that are put off, and what makes them.
    put_off: (TokenStream, TokenStream),
    /// The blocks that `break` and `continue` leave.
    labels: (Lifetime, Lifetime),
}

/// A variable as the last whole turn left it, and its copy.
fn names(Local(number): Local) -> (Ident, Ident) {
    (format_ident!("kept{number}"), format_ident!("work{number}"))
}

impl Function<'_> {
    /// A statement that runs as many turns as it can, and leaves `exit` if that is all of them.
    pub(in crate::emit) fn quick_turns(
        &mut self,
        course: &Course,
        exit: &Lifetime,
    ) -> Option<TokenStream> {
        let (parts, mut working) = match course {
            Course::While(it) => (vec![&it.condition, &it.body, &it.next], BTreeSet::new()),
            Course::Over { items, body, .. } => {
                (vec![*body], items.iter().map(|it| it.0).collect())
            }
        };
        (self.is_sealed() && parts.iter().map(|it| it.size()).sum::<usize>() <= MOST_NODES)
            .then_some(())?;
        for part in parts {
            part.walk(&mut |node| {
                if let Node::Set(Place { variable, key: None }, _)
                | Node::Change(Change::Incr, Place { variable, key: None }, _) = node
                {
                    working.insert(*variable);
                }
            });
        }
        working.retain(|it| {
            matches!(self.home(*it), Home::Unshared(_) | Home::Typed(_, Form::Int(..)))
        });
        let (labels, skip) = ((self.label("last"), self.label("next")), self.label("skip"));
        let (assigned, carried, changed, put_off) = Default::default();
        let turn = Some(Turn { working, assigned, carried, changed, put_off, labels });
        let mut attempt = Attempt { turn, ..Attempt::new(self) };
        attempt.course(course).filter(|()| attempt.is_in_doubt && attempt.is_likely)?;
        let Attempt { steps, general, turn: Some(turn), .. } = attempt else { return None };
        let ((loads, stores), (declared, changes)) = (self.moves(&turn, &skip), turn.put_off);
        let (kept, work): (Vec<_>, Vec<_>) = turn.working.into_iter().map(names).unzip();
        let (last, count) =
            (turn.labels.0, matches!(course, Course::Over { .. }).then(|| quote!(turn += 1;)));
        Some(quote! {
            #skip: {
                #loads
                let mut goes_on = true;
                #general: while goes_on {
                    #(let mut #work = #kept;)*
                    #declared
                    goes_on = #last: { #steps true };
                    #(#kept = #work;)*
                    #changes
                    #count
                }
                #stores
                if !goes_on { break #exit; }
            }
        })
    }

    /// What takes the variables' integers, or else leaves `skip`, and what puts them back.
    fn moves(&mut self, turn: &Turn, skip: &Lifetime) -> (TokenStream, TokenStream) {
        let moves = turn.working.iter().map(|local| {
            let (kept, _) = names(*local);
            let (integer, can_take, store) = match self.home(*local) {
                Home::Unshared(it) => (
                    quote!(#it.peek().and_then(as_usual_integer)),
                    quote!(#it.can_be_scalar()),
                    quote!(#it.put_integer(#kept);),
                ),
                Home::Typed(it, _) | Home::Slot(it) | Home::Argument(it) => {
                    (it.clone(), quote!(true), quote!(#it = Some(#kept);))
                }
            };
            let load = match turn.carried.contains(local) {
                true => quote!(let mut #kept = #integer; if #kept.is_none() { break #skip; }),
                false => quote!(if !#can_take { break #skip; } let mut #kept: Option<i64> = None;),
            };
            (load, quote!(if let Some(#kept) = #kept { #store }))
        });
        moves.unzip()
    }
}

impl Attempt<'_, '_> {
    fn course(&mut self, course: &Course) -> Option<()> {
        let (last, next) = self.turn.as_ref()?.labels.clone();
        let (holds, body) = match course {
            Course::While(it) => (self.truth(&it.condition)?, &it.body),
            Course::Over { turns, body, .. } => (quote!((turn < #turns)), *body),
        };
        self.steps.extend(quote!(if !#holds { break #last false; }));
        self.fail_if(quote!(run.must_tick()));
        if let Course::Over { items, .. } = course {
            for (local, item) in items {
                let item = self.doubtful(quote!(#item.and_then(as_usual_integer)))?;
                self.write(*local, item)?;
            }
        }
        let body = self.branch(|this| this.commands(body))?;
        self.steps.extend(quote!(#next: #body));
        match course {
            // There `continue` is an exception.
            Course::While(it) if it.next.any(&|node| matches!(node, Node::Continue)) => None,
            Course::While(it) => self.commands(&it.next),
            Course::Over { .. } => Some(()),
        }
    }

    /// A block of the steps that `write` adds, which may or may not be run.
    fn branch(&mut self, write: impl FnOnce(&mut Self) -> Option<()>) -> Option<TokenStream> {
        let (outer, assigned) = (mem::take(&mut self.steps), self.turn.as_ref()?.assigned.clone());
        let written = write(self);
        let inner = mem::replace(&mut self.steps, outer);
        self.turn.as_mut()?.assigned = assigned;
        written.map(|()| quote!({ #inner }))
    }

    /// The same for the body of a condition. One that cannot be written ends the attempt if it is reached.
    fn arm(&mut self, write: impl FnOnce(&mut Self) -> Option<()>) -> TokenStream {
        let general = self.general.clone();
        self.branch(write).unwrap_or_else(|| quote!({ break #general; }))
    }

    fn commands(&mut self, node: &Node) -> Option<()> {
        let (last, next) = self.turn.as_ref()?.labels.clone();
        match node {
            Node::Empty => {}
            Node::Block(block) => {
                block.statements.iter().try_for_each(|it| self.commands(&it.node))?
            }
            Node::If(branches, otherwise) => self.choice(branches, otherwise)?,
            Node::Break => self.steps.extend(quote!(break #last false;)),
            Node::Continue => self.steps.extend(quote!(break #next;)),
            Node::Change(how @ (Change::Lset | Change::Lappend | Change::Push), place, args) => {
                self.change_list(*how, place, args)?;
            }
            _ => _ = self.integer(node)?,
        }
        Some(())
    }

    fn choice(&mut self, branches: &[(Node, Node)], otherwise: &Node) -> Option<()> {
        let Some(((condition, body), others)) = branches.split_first() else {
            return self.commands(otherwise);
        };
        (others.len() < 8).then_some(())?;
        let holds = self.truth(condition)?;
        let (body, others) =
            (self.arm(|this| this.commands(body)), self.arm(|this| this.choice(others, otherwise)));
        self.steps.extend(quote!(if #holds #body else #others));
        Some(())
    }

    /// A `bool`.
    fn truth(&mut self, node: &Node) -> Option<TokenStream> {
        let (Node::And(operands) | Node::Or(operands)) = node else {
            return self.integer(node).map(|int| quote!((#int != 0)));
        };
        let (first, holds) = (self.truth(&operands[0])?, self.function.temporary());
        self.steps.extend(quote!(let mut #holds = #first;));
        let not = matches!(node, Node::Or(_)).then(|| quote!(!));
        for operand in &operands[1..] {
            let next = self
                .arm(|this| this.truth(operand).map(|it| this.steps.extend(quote!(#holds = #it;))));
            self.steps.extend(quote!(if #not #holds #next));
        }
        Some(quote!(#holds))
    }

    /// `lset` with one index, or `lappend` of one item.
    fn change_list(&mut self, how: Change, place: &Place, args: &[Node]) -> Option<()> {
        let (Home::Unshared(list), None) = (self.function.home(place.variable), &place.key) else {
            return None;
        };
        let (grows, change) = (how != Change::Lset, self.function.temporary());
        let (check, make) = match args {
            _ if self.is_working(place.variable) => return None,
            [index, item] if !grows => {
                let (index, item) = (self.index(index)?, self.usual_integer(item)?);
                (quote!(#list.can_replace(#index).then_some((#index, #item))), quote!(replace_item))
            }
            [item] if grows && !self.turn.as_ref()?.changed.contains(&(place.variable, true)) => {
                let item = self.usual_integer(item)?;
                (quote!(#list.can_grow().then_some(#item)), quote!(push_item))
            }
            _ => return None,
        };
        let checked = self.doubtful(check)?;
        self.steps.extend(quote!(#change = Some(#checked);));
        let Turn { changed, put_off, .. } = self.turn.as_mut()?;
        changed.push((place.variable, grows));
        let unknown = if grows { quote!(i64) } else { quote!((i64, i64)) };
        put_off.0.extend(quote!(let mut #change: Option<#unknown> = None;));
        put_off.1.extend(quote!(if let Some(change) = #change { #list.#make(change); }));
        Some(())
    }

    /// An element whose key is an integer. Nothing in a turn changes one.
    pub(super) fn element(&mut self, array: Local, key: &Node) -> Option<TokenStream> {
        let (Home::Unshared(array), Some(_)) = (self.function.home(array), &self.turn) else {
            return None;
        };
        let key = self.usual_integer(key)?;
        self.doubtful(quote!(#array.peek_element(#key)))
    }

    pub(super) fn is_working(&self, variable: Local) -> bool {
        self.turn.as_ref().is_some_and(|turn| turn.working.contains(&variable))
    }

    /// Whether a variable's own value may be out of date.
    pub(super) fn has_changed(&self, variable: Local) -> bool {
        let has = |turn: &Turn| turn.changed.iter().any(|it| it.0 == variable);
        self.is_working(variable) || self.turn.as_ref().is_some_and(has)
    }

    pub(super) fn read(&mut self, variable: Local) -> Option<TokenStream> {
        let turn = self.turn.as_mut().filter(|turn| turn.working.contains(&variable))?;
        turn.carried.extend((!turn.assigned.contains(&variable)).then_some(variable));
        let (_, work) = names(variable);
        Some(self.step(quote!(#work)))
    }

    pub(super) fn write(&mut self, variable: Local, value: TokenStream) -> Option<TokenStream> {
        self.turn
            .as_mut()
            .filter(|turn| turn.working.contains(&variable))?
            .assigned
            .insert(variable);
        self.is_in_doubt |= matches!(self.function.home(variable), Home::Unshared(_));
        let (_, work) = names(variable);
        self.steps.extend(quote!(#work = Some(#value);));
        Some(value)
    }
}
