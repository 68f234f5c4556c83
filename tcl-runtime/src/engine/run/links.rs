//! `upvar`, `global`, `variable` and `namespace upvar`, where the local's name is known.

use std::rc::Rc;

use tcl_syntax::lower::LinkKind;
use tcl_syntax::name;

use super::computed::whole_name;
use super::{Bound, Run, Step};
use crate::engine::frame::{Call, Role, Running, bad_level};
use crate::engine::namespace::Namespace;
use crate::engine::variable::{Action, Held, Scope, VarCell, follow};
use crate::value::{Key, Outcome, Value};

impl Run<'_> {
    /// Makes `local` another name for `target`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn link(&self, kind: LinkKind, target: &Value, local: Bound) -> Step<()> {
        match kind {
            LinkKind::Caller => self.link_to_caller(target, local),
            LinkKind::Global | LinkKind::Namespace => self.link_to_namespace(kind, target, local),
            LinkKind::Own | LinkKind::Member => self.link_by_name(kind, target, local),
        }
    }

    /// As [`Run::link`], for `global` or `variable` with the name that is this literal.
    #[inline(never)]
    pub fn link_literal(&self, kind: LinkKind, literal: usize, local: Bound) -> Step<()> {
        match local.0.is_unset() && self.relink(kind, self.home(kind).id(), literal, local) {
            true => Ok(()),
            false => self.link_literal_anew(kind, literal, local),
        }
    }

    /// The same in a sealed proc, whose local is new and whose namespace is not the frame's.
    #[inline(never)]
    pub fn link_sealed(&self, kind: LinkKind, literal: usize, local: Bound) -> Step<()> {
        let from = if kind == LinkKind::Global {
            self.home(kind).id()
        } else {
            self.code.library.home_id()
        };
        match self.relink(kind, from, literal, local) {
            true => Ok(()),
            false => self.link_sealed_anew(kind, literal, local),
        }
    }

    /// Links an unset local as it was linked last time from that namespace, and says whether it did.
    #[inline(always)]
    fn relink(&self, kind: LinkKind, from: u64, literal: usize, local: Bound) -> bool {
        let (memo, declares) = (self.code.memos.get(local.1), kind == LinkKind::Namespace);
        let cell = memo.and_then(|it| it.recall_literal(self.frame, from, literal, declares));
        cell.map(|cell| local.0.fill(Held::Link(cell))).is_some()
    }

    #[cold]
    #[inline(never)]
    fn link_sealed_anew(&self, kind: LinkKind, literal: usize, local: Bound) -> Step<()> {
        let namespace =
            &self.code.library.home().unwrap_or_else(|| Rc::clone(self.frame.namespace()));
        let frame = self.frame.push(
            Call { namespace, words: &[], role: Role::Namespace },
            None,
            Running::Nothing,
        );
        Run::new(&frame, self.code).link_literal_anew(kind, literal, local)
    }

    #[cold]
    #[inline(never)]
    fn link_literal_anew(&self, kind: LinkKind, literal: usize, local: Bound) -> Step<()> {
        self.link_to_namespace(kind, self.literal(literal), local)?;
        self.code.memos.at(local.1).note_literal(self.literal(literal), literal);
        Ok(())
    }

    /// Makes `local` another name for `namespace::target`.
    #[inline(never)]
    pub fn link_member(
        &self,
        kind: LinkKind,
        namespace: &Value,
        target: &Value,
        local: Bound,
    ) -> Step<()> {
        if let Some(cell) = self.member(local.1, namespace, target) {
            cell.borrow_mut().declared |= kind == LinkKind::Namespace;
            return self.attach(local, cell);
        }
        if kind != LinkKind::Member {
            return self.link(kind, &self.step(whole_name(Some(namespace), target, &[]))?, local);
        }
        let home = self.step(self.frame.namespace_at(namespace))?;
        self.attach(local, self.step(self.frame.link_target(target, Scope::Namespace(&home)))?)
    }

    #[inline(never)]
    fn link_to_caller(&self, target: &Value, local: Bound) -> Step<()> {
        let slot = self.frame.caller().and_then(|caller| caller.slot(target));
        match slot.and_then(|slot| slot.share()) {
            Some(cell) => self.attach(local, cell),
            None => self.link_to_element(target, local),
        }
    }

    /// Links to an element that exists in a local array, and leaves anything else to the lookup.
    #[inline(never)]
    fn link_to_element(&self, target: &Value, local: Bound) -> Step<()> {
        let element = || {
            let (array, key) = name::split_element(target.existing_text()?)?;
            let (layout, slots) = self.frame.caller()?.locals()?;
            slots[layout.position_at(Key::new(array))?].array(|array, owner| {
                Some(array.elements.members_mut().at_mut(Key::new(key))?.share(owner))
            })
        };
        match element() {
            Some(cell) => self.attach(local, cell),
            None => self.link_by_name(LinkKind::Caller, target, local),
        }
    }

    #[inline(never)]
    fn link_to_namespace(&self, kind: LinkKind, target: &Value, local: Bound) -> Step<()> {
        let memo = self.code.memos.get(local.1);
        let Some(cell) = memo.and_then(|it| it.recall(self.frame, self.home(kind), target)) else {
            return self.link_by_name(kind, target, local);
        };
        let cell = follow(cell);
        cell.borrow_mut().declared |= kind == LinkKind::Namespace;
        self.attach(local, cell)
    }

    /// The namespace from which `global` or `variable` looks.
    #[inline(always)]
    fn home(&self, kind: LinkKind) -> &Rc<Namespace> {
        if kind == LinkKind::Global { self.frame.vm().global() } else { self.frame.namespace() }
    }

    #[inline(never)]
    fn link_by_name(&self, kind: LinkKind, target: &Value, local: Bound) -> Step<()> {
        let cell = self.step(target.check_text().and_then(|()| self.target(kind, target)))?;
        if matches!(kind, LinkKind::Global | LinkKind::Namespace)
            && name::split_element(&target.text()).is_none()
        {
            let home = self.home(kind);
            if let Ok(found) = self.frame.find_outside_slots(target, Scope::Namespace(home), false)
            {
                self.code.memos.at(local.1).note(home, target, &found.cell);
            }
        }
        self.attach(local, cell)
    }

    fn target(&self, kind: LinkKind, name: &Value) -> Outcome<VarCell> {
        let frame = self.frame;
        match kind {
            LinkKind::Caller => {
                frame.caller().ok_or_else(|| bad_level(1))?.link_target(name, Scope::Frame)
            }
            LinkKind::Own | LinkKind::Member => frame.link_target(name, Scope::Frame),
            LinkKind::Global => frame.link_target(name, Scope::Namespace(self.home(kind))),
            LinkKind::Namespace => frame.declare(name, Action::Access),
        }
    }

    #[inline(always)]
    fn attach(&self, local: Bound, target: VarCell) -> Step<()> {
        local.0.link(target).or_else(|target| self.step(self.frame.link(self.name(local), target)))
    }
}
