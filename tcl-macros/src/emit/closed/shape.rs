//! How a closed proc is called: which parameters are names, and whether it gives a number.

use tcl_syntax::lower::{Kind, LinkKind, Local, Node, Place, Statement, Unit};
use tcl_syntax::name;

use crate::emit::function::Want;
use crate::emit::{Compiled, DEPTH_LIMIT, SIZE_LIMIT};

/// A proc that may be closed.
pub(super) struct Shape<'p> {
    pub(super) compiled: &'p Compiled<'p>,
    /// For each parameter, the local that `upvar 1` links to the variable that it names. That
    /// variable arrives by reference, in the parameter's place.
    pub(super) links: Vec<Option<Local>>,
    /// The commands after those links.
    pub(super) statements: &'p [Statement],
    /// Whether its result is a number. If not, it can only be called for its effects.
    pub(super) gives: Want,
}

impl<'p> Shape<'p> {
    /// The shape of a proc, unless something about it rules out a closed form.
    pub(super) fn of(compiled: &'p Compiled<'p>) -> Option<Shape<'p>> {
        let unit = compiled.unit;
        let (Kind::Body(count), Node::Block(block)) = (unit.kind, &unit.body) else { return None };
        let is_plain = unit.depth <= DEPTH_LIMIT
            && unit.body.size() <= SIZE_LIMIT
            && unit.variables[..count].last().is_none_or(|last| last != "args")
            && !unit.variables.iter().any(|variable| name::is_qualified(variable));
        let (mut links, mut statements) = (vec![None; count], block.statements.as_slice());
        while let [Statement { node: Node::Link(LinkKind::Caller, pairs), .. }, rest @ ..] =
            statements
        {
            for (target, local) in pairs {
                let Node::Get(Place { variable, key: None }) = target else { return None };
                let is_new = local.0 >= count && !links.contains(&Some(*local));
                let link = links.get_mut(variable.0).filter(|link| is_new && link.is_none())?;
                *link = Some(*local);
            }
            statements = rest;
        }
        let shape = Shape { compiled, links, statements, gives: Want::Value };
        (is_plain && !shape.uses_a_name(unit)).then_some(shape)
    }

    /// Whether the runtime can call it, which has only values to give and wants one back.
    pub(super) fn has_entry(&self) -> bool {
        self.gives == Want::Value && self.links.iter().all(Option::is_none)
    }

    pub(super) fn is_link(&self, local: Local) -> bool {
        self.links.contains(&Some(local))
    }

    pub(super) fn is_name(&self, local: Local) -> bool {
        self.links.get(local.0).is_some_and(Option::is_some)
    }

    /// Whether a parameter that is a name is used for anything but its link.
    fn uses_a_name(&self, unit: &Unit) -> bool {
        let mut uses = false;
        for statement in self.statements {
            statement.node.walk(&mut |node| {
                let local = node.place().map(|place| place.variable).or(named_variable(unit, node));
                uses |= local.is_some_and(|local| self.is_name(local));
            });
        }
        uses
    }
}

/// The variable of a unit that a literal word names.
pub(super) fn named_variable(unit: &Unit, word: &Node) -> Option<Local> {
    let Node::Literal(literal) = word else { return None };
    let name = unit.text(*literal)?;
    unit.variables[..unit.own_variables].iter().position(|each| each == name).map(Local)
}
