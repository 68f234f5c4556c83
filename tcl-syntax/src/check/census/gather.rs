//! Finds which variable each use in a unit means.

use super::super::finding::Policy;
use super::super::program::*;
use super::super::symbol::{Spelling, Symbol};
use super::{Census, Occurrence, Owner, Variable};
use crate::{name, stack};
use foldhash::HashMap;

/// Where an instruction stands.
#[derive(Clone, Copy)]
struct Position {
    /// Whose variables the plain names are.
    scope: Owner,
    policy: Policy,
    in_loop: bool,
    in_namespace: bool,
    is_conditional: bool,
}

struct Gatherer<'c, 'p> {
    census: &'c mut Census<'p>,
    id: UnitId,
    unit: &'p Unit,
    /// What the unit's locals are linked to, so far.
    links: HashMap<Symbol, Variable>,
}

impl Census<'_> {
    pub(super) fn gather(&mut self, id: UnitId) {
        let unit = &self.program.units[id.index()];
        let scope = if matches!(unit.kind, UnitKind::Top | UnitKind::Event) {
            self.global
        } else {
            Owner::Frame(id)
        };
        let start = Position {
            scope,
            policy: Policy::default(),
            in_loop: false,
            in_namespace: false,
            is_conditional: false,
        };
        let mut gatherer = Gatherer { census: self, id, unit, links: HashMap::default() };
        unit.body.into_iter().for_each(|body| gatherer.block(body, start));
    }
}

impl Gatherer<'_, '_> {
    fn block(&mut self, block: BlockId, position: Position) {
        let program = self.census.program;
        stack::guard(|| {
            for Instruction { action, policy } in &program.blocks[block.0 as usize] {
                self.action(action, Position { policy: *policy, ..position });
            }
        });
    }

    fn action(&mut self, action: &Action, here: Position) {
        let tested = Position { is_conditional: true, ..here };
        match action {
            Action::Load { name, into } => {
                let variable = self.record(*name, Use::Read, Operand::UNKNOWN, here);
                self.census.loaded.extend(variable.map(|variable| (into.0, variable)));
            }
            Action::Access { name, usage, value } => _ = self.record(*name, *usage, *value, here),
            Action::Link { kind, target, local } => self.link(*kind, *target, *local, here),
            Action::Climb { level, body } => self.block(
                *body,
                Position { scope: self.frame(*level, here), in_namespace: false, ..here },
            ),
            Action::Descend { namespace, body } => {
                self.block(
                    *body,
                    Position {
                        scope: namespace.map_or(Owner::Unknown, Owner::Namespace),
                        in_namespace: true,
                        ..here
                    },
                );
            }
            Action::Call { arguments, names, .. } => {
                self.escape(names, here);
                let looped = Position { in_loop: true, ..here };
                arguments.iter().filter_map(|it| it.block).for_each(|it| self.block(it, looped));
            }
            Action::Unknown(names) => self.escape(names, here),
            Action::Guess(body) => self.block(*body, here),
            Action::Run { .. } | Action::Opaque(Exposure::Frame) => {
                _ = self.census.open.insert(here.scope)
            }
            Action::Branch(arms) => {
                for (number, (condition, body)) in arms.iter().enumerate() {
                    self.condition(condition, if number == 0 { here } else { tested });
                    self.block(*body, tested);
                }
            }
            Action::Loop { test, body, next, .. } => {
                self.condition(test, here);
                let inside = Position {
                    in_loop: true,
                    is_conditional: here.in_loop && here.is_conditional,
                    ..here
                };
                [*body, *next].into_iter().for_each(|block| self.block(block, inside));
            }
            Action::Try { body, handlers, .. } => {
                self.block(*body, here);
                handlers.iter().for_each(|handler| self.block(*handler, tested));
            }
            Action::Finally { body, cleanup } => {
                [*body, *cleanup].into_iter().for_each(|it| self.block(it, here))
            }
            Action::Opaque(Exposure::Above)
            | Action::AskLevel(_)
            | Action::Split { .. }
            | Action::Leave(_)
            | Action::Divert => {}
        }
    }

    fn condition(&mut self, condition: &Condition, here: Position) {
        stack::guard(|| match condition {
            Condition::After(block, condition) => {
                self.block(*block, here);
                self.condition(condition, here);
            }
            Condition::Not(condition) => self.condition(condition, here),
            Condition::All(all) | Condition::Any(all) => {
                all.iter().for_each(|it| self.condition(it, here))
            }
            Condition::Exists(name) => {
                _ = self.record(*name, Use::AskExists, Operand::UNKNOWN, here)
            }
            Condition::IsArray(name) => {
                _ = self.record(*name, Use::AskIsArray, Operand::UNKNOWN, here)
            }
            Condition::Known(_)
            | Condition::Unknown
            | Condition::Truth(_)
            | Condition::Compare(..) => {}
        });
    }

    /// Whose variables the frame at `level` has.
    fn frame(&self, level: Placed, here: Position) -> Owner {
        let Operand::Known(Value::Text(level)) = level.value else { return Owner::Unknown };
        match self.census.text(level) {
            "#0" => self.census.global,
            "0" => here.scope,
            _ if self.unit.kind == UnitKind::File && here.scope == Owner::Frame(self.id) => {
                self.namespace(here)
            }
            _ => Owner::Unknown,
        }
    }

    fn namespace(&self, here: Position) -> Owner {
        match here.scope {
            Owner::Frame(_) => self.unit.namespace.map_or(Owner::Unknown, Owner::Namespace),
            scope => scope,
        }
    }

    /// The variable that `name`, which is no element's, means. Also whether it is named directly.
    fn resolve(&mut self, name: Symbol, here: Position) -> (Variable, bool) {
        let (path, from) = match self.census.symbols.spelling(name) {
            Spelling::Absolute(path) => (path, self.census.global),
            Spelling::Relative => (name, self.namespace(here)),
            _ => {
                let link = self.links.get(&name).filter(|_| here.scope == Owner::Frame(self.id));
                return (link.copied().unwrap_or((here.scope, name)), link.is_none());
            }
        };
        let path = self.census.text(path).to_owned();
        let (qualifiers, tail) =
            (name::qualifiers(&path), self.census.symbols.intern(name::tail(&path)));
        let Owner::Namespace(from) = from else { return ((Owner::Unknown, tail), false) };
        let near = name::qualify(self.census.text(from), qualifiers);
        let namespace = if self.census.commands.namespaces.is_created(&near) {
            near
        } else {
            name::qualify("", qualifiers)
        };
        ((Owner::Namespace(self.census.symbols.intern(&namespace)), tail), false)
    }

    fn record(
        &mut self,
        word: Placed,
        usage: Use,
        value: Operand,
        here: Position,
    ) -> Option<Variable> {
        let Position { policy, in_loop, in_namespace, is_conditional, scope } = here;
        let (unit, at, is_element) =
            (self.id, word.at, matches!(word.value, Operand::ElementOf(_)));
        let mut occurrence = Occurrence {
            usage,
            name: None,
            is_element,
            value,
            at,
            unit,
            policy,
            is_direct: true,
            in_loop,
            in_namespace,
            is_conditional,
        };
        let (array, name) = match word.value {
            Operand::Known(Value::Text(name)) => (self.census.symbols.array(name), Some(name)),
            Operand::Known(Value::ElementOfText(array)) => (array, None),
            Operand::Loaded(register) | Operand::ElementOf(register) => {
                let holder =
                    self.census.loaded.get(&register.0).filter(|_| scope == Owner::Frame(unit));
                self.census.indirect.extend(holder.map(|&holder| (holder, occurrence)));
                return self.computed(occurrence, here);
            }
            _ => return self.computed(occurrence, here),
        };
        let (variable, is_direct) = self.resolve(array, here);
        (occurrence.name, occurrence.is_element, occurrence.is_direct) =
            (name, name != Some(array), is_direct);
        if scope == Owner::Unknown
            && !in_namespace
            && is_direct
            && !occurrence.reads()
            && !occurrence.escapes()
        {
            self.census.reached.insert(array);
        }
        if occurrence.removes() && !occurrence.is_element && variable.0 != Owner::Frame(unit) {
            self.census.removed.extend([array, variable.1]);
        }
        self.census.variables.entry(variable).or_default().push(occurrence);
        Some(variable)
    }

    /// A use under a computed name.
    fn computed(&mut self, occurrence: Occurrence, here: Position) -> Option<Variable> {
        if !occurrence.is_element && occurrence.usage != Use::Link {
            self.census.open.insert(here.scope);
        }
        if !occurrence.is_element && occurrence.writes() {
            self.census.open.insert(self.namespace(here));
        }
        None
    }

    fn escape(&mut self, names: &[Operand], here: Position) {
        for &value in names
            .iter()
            .filter(|name| matches!(name, Operand::Known(Value::Text(_) | Value::ElementOfText(_))))
        {
            self.record(
                Placed { value, at: self.unit.text },
                Use::MayReplace,
                Operand::UNKNOWN,
                here,
            );
        }
    }

    fn link(&mut self, kind: LinkKind, target: Placed, local: Placed, here: Position) {
        let symbol = |word: Placed| {
            if let Operand::Known(Value::Text(it)) = word.value { Some(it) } else { None }
        };
        let object = self.unit.class.map_or(Owner::Unknown, Owner::Object);
        let scope = match kind {
            LinkKind::Upvar(level) => self.frame(level, here),
            LinkKind::Global => self.census.global,
            LinkKind::Variable | LinkKind::Declared => object,
        };
        let is_declaration = !matches!(kind, LinkKind::Upvar(_));
        let target = if is_declaration && symbol(target).is_none() && scope == object {
            local
        } else {
            target
        };
        let is_whole = symbol(target).is_some_and(|name| self.census.symbols.array(name) == name);
        let usage = if is_whole && scope != here.scope
            || is_declaration
            || symbol(target).is_none() && matches!(target.value, Operand::Loaded(_))
        {
            Use::Link
        } else {
            Use::MayReplace
        };
        let variable = self
            .record(target, usage, Operand::UNKNOWN, Position { scope, ..here })
            .filter(|_| usage == Use::Link);
        self.census.declared.extend(variable);
        let Some(name) = symbol(local).map(|name| self.census.symbols.array(name)) else {
            if here.in_loop
                || !matches!(kind, LinkKind::Variable)
                || here.scope != Owner::Frame(self.id)
            {
                self.census.open.extend([here.scope, scope, self.namespace(here)]);
            }
            return;
        };
        let variable = variable.unwrap_or((Owner::Unknown, name));
        if here.scope != Owner::Frame(self.id) {
            if !is_declaration {
                self.escape(&[local.value, target.value], here);
            }
            return;
        }
        if matches!(kind, LinkKind::Declared)
            && self.unit.parameter(self.census.text(name)).is_some()
        {
            return;
        }
        if !is_declaration {
            *self.census.link_names.entry(name).or_default() += 1;
        }
        // Whichever of the two it was linked to, later uses are not all of one variable.
        if self.links.get(&name) != Some(&variable)
            && (self.links.contains_key(&name)
                || self.census.variables.contains_key(&(here.scope, name)))
        {
            self.escape(&[local.value], here);
            self.links.insert(name, variable);
            self.escape(&[local.value], here);
        }
        self.links.insert(name, variable);
    }
}
