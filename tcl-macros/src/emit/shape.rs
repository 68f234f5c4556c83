//! How a proc uses its variables, as far as that decides whether it can be sealed.

use std::collections::{BTreeMap, BTreeSet};

use tcl_syntax::lower::{Kind, LinkKind, Links, Local, Node, Place, Statement, Unit};
use tcl_syntax::name;

use super::Compiled;

/// How a sealed proc is called, and what it reaches.
pub(super) struct Shape<'p> {
    pub(super) compiled: &'p Compiled<'p>,
    pub(super) statements: &'p [Statement],
    /// For each parameter, the local that `upvar 1` links to the variable that it names.
    pub(super) links: Vec<Option<Local>>,
    /// Whether each parameter's own value is needed. That of a name seldom is.
    pub(super) takes_value: Vec<bool>,
    /// The variables that are not used as arrays and are not passed on, so may be elements.
    pub(super) scalars: BTreeSet<Local>,
    /// The variables that are a namespace's, with where each is looked for and by what name.
    pub(super) shared: BTreeMap<Local, (LinkKind, &'p str)>,
}

/// A variable, or an element, that a word names.
pub(super) struct Named<'n> {
    pub(super) variable: Local,
    /// The key: text, then substitutions, then text.
    pub(super) key: Option<(&'n str, &'n [Node], &'n str)>,
}

impl<'p> Shape<'p> {
    /// The shape, if all its links are ones that sealed code can make.
    pub(super) fn of(compiled: &'p Compiled<'p>) -> Option<Shape<'p>> {
        let unit = compiled.unit;
        let (Kind::Body(count), Node::Block(block)) = (unit.kind, &unit.body) else { return None };
        // A method's variables may be its object's.
        (compiled.is_plain_body() && compiled.fits()).then_some(())?;
        let mut shape = Shape {
            compiled,
            statements: &block.statements,
            links: vec![None; count],
            takes_value: Vec::new(),
            scalars: (0..unit.variables.len()).map(Local).collect(),
            shared: BTreeMap::new(),
        };
        for (number, text) in unit.variables.iter().enumerate() {
            if name::is_qualified(text) {
                text.starts_with("::").then_some(())?;
                shape.shared.insert(Local(number), (LinkKind::Global, text));
            }
        }
        let (mut used, mut has_started) = (BTreeSet::new(), false);
        for statement in shape.statements {
            let Node::Link(links) = &statement.node else {
                has_started = true;
                (!statement.node.any(&|node| matches!(node, Node::Link(_)))).then_some(())?;
                statement.node.walk(&mut |node| shape.note_uses(node, &mut used));
                continue;
            };
            (links.kind != LinkKind::Caller || !has_started).then_some(())?;
            shape.add_links(links, &used)?;
        }
        let takes_value = |at: usize| shape.links[at].is_none() || used.contains(&Local(at));
        Some(Shape { takes_value: (0..count).map(takes_value).collect(), ..shape })
    }

    fn note_uses(&mut self, node: &Node, used: &mut BTreeSet<Local>) {
        used.extend(node.variables());
        if let Node::Get(place)
        | Node::Set(place, _)
        | Node::Exists(place)
        | Node::Change(_, place, _) = node
            && place.key.is_some()
        {
            self.scalars.remove(&place.variable);
        }
        let words = if let Node::Call(call) = node { call.words.as_slice() } else { &[] };
        for named in words.iter().filter_map(|word| Named::of(self.compiled.unit, &word.node)) {
            used.insert(named.variable);
            self.scalars.remove(&named.variable);
        }
    }

    /// Each local must be new, and each target a parameter's value or the name of a whole variable.
    fn add_links(&mut self, links: &Links, used: &BTreeSet<Local>) -> Option<()> {
        for (target, local) in &links.pairs {
            let is_new = local.0 >= self.links.len()
                && !used.contains(local)
                && !self.links.contains(&Some(*local))
                && !self.shared.contains_key(local);
            match (links.kind, target) {
                _ if !is_new || links.namespace.is_some() => return None,
                (LinkKind::Caller, Node::Get(Place { variable, key: None })) => {
                    *self.links.get_mut(variable.0).filter(|link| link.is_none())? = Some(*local);
                }
                (kind @ (LinkKind::Global | LinkKind::Namespace), Node::Literal(literal)) => {
                    let text = self.compiled.unit.text(*literal)?;
                    name::split_element(text).is_none().then_some(())?;
                    self.shared.insert(*local, (kind, text));
                }
                _ => return None,
            }
        }
        Some(())
    }

    /// Whether the runtime can call it, which has only values to give.
    pub(super) fn has_entry(&self) -> bool {
        self.links.iter().all(Option::is_none)
    }
}

impl<'n> Named<'n> {
    /// What a word names among the variables of a unit, if only a key is left to compute.
    pub(super) fn of(unit: &'n Unit, word: &'n Node) -> Option<Named<'n>> {
        let text = |node: &Node| if let Node::Literal(it) = node { unit.text(*it) } else { None };
        let (base, key) = match word {
            Node::Concat(parts) => {
                let [first, middle @ .., last] = parts.as_slice() else { return None };
                let (base, before) = text(first)?.split_once('(')?;
                (base, Some((before, middle, text(last)?.strip_suffix(')')?)))
            }
            _ => match name::split_element(text(word)?) {
                Some((base, key)) => (base, Some((key, &[][..], ""))),
                None => (text(word)?, None),
            },
        };
        Some(Named { variable: Local(unit.variables.iter().position(|it| it == base)?), key })
    }
}
