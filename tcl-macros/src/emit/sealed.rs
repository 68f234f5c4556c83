//! Which procs and loops are sealed: no other Tcl can run while they do.
//!
//! Such code may use any value, local arrays, the namespace variables that it names, the built-ins
//! that see no frame, and other sealed procs, to which it may pass its variables by name. A loop may
//! also catch errors. That each name means the proc that was guessed, and that none of those
//! variables is traced, is checked by the runtime on the way in.

use std::collections::{BTreeSet, HashMap, HashSet};

use tcl_syntax::lower::{Call, Effect, Heading, Kind, Local, Node, Unit};
use tcl_syntax::name;

use super::callee::Definitions;
use super::shape::{Named, Shape};
use super::{Compiled, Program};

type Key = *const Unit;

/// The global variables that the runtime itself traces.
const ALWAYS_TRACED: [&str; 2] = ["env", "tcl_precision"];

/// The sealed procs and lambdas of a program.
pub(super) struct Procedures<'p> {
    definitions: Definitions<'p>,
    shapes: HashMap<Key, Shape<'p>>,
    /// Those that use a namespace's variables, or call one that does.
    reaching: HashSet<Key>,
    /// The place in its library of each that some unit may call directly.
    numbers: HashMap<Key, usize>,
    /// The size of the library of each unit that may call one.
    sizes: HashMap<Key, usize>,
}

/// A direct call.
pub(super) struct Target<'t, 'c> {
    pub(super) shape: &'t Shape<'t>,
    pub(super) heading: &'t Heading,
    /// For each parameter, what it names among the caller's variables.
    pub(super) named: Vec<Option<Named<'c>>>,
}

/// The variables of a sealed node.
#[derive(Default)]
pub(super) struct Variables {
    pub(super) used: BTreeSet<Local>,
    /// Those that it may change.
    pub(super) changed: BTreeSet<Local>,
    /// Those that it passes by name.
    pub(super) named: BTreeSet<Local>,
}

fn key(compiled: &Compiled) -> Key {
    compiled.unit
}

impl<'p> Procedures<'p> {
    /// Starts from every proc, and strikes out those that are not sealed until the rest only call
    /// each other.
    pub(super) fn find(program: &'p Program<'p>) -> Procedures<'p> {
        let (definitions, traced) = (Definitions::of(program), likely_traced(program));
        let is_untraced = |shape: &Shape| {
            let files = [None, Some(shape.compiled.file)];
            let is_traced =
                |text| files.iter().any(|file| traced.contains(&(*file, name::tail(text))));
            !shape.shared.values().any(|(_, text)| is_traced(text))
        };
        let shapes = program.units.iter().filter_map(Shape::of).filter(is_untraced);
        let shapes = shapes.map(|shape| (key(shape.compiled), shape)).collect();
        let (reaching, numbers, sizes) = Default::default();
        let mut all = Procedures { definitions, shapes, reaching, numbers, sizes };
        let mut callers = HashMap::<Key, Vec<&Compiled>>::new();
        for caller in &program.units {
            all.callees(caller).for_each(|it| callers.entry(key(it)).or_default().push(caller));
        }
        let callers_of = |it: &Compiled| callers.get(&key(it)).map_or(&[][..], Vec::as_slice);
        let mut doubtful: Vec<&Compiled> = program.units.iter().collect();
        while let Some(compiled) = doubtful.pop() {
            if all.shape(compiled).is_some_and(|shape| !all.holds(shape)) {
                all.shapes.remove(&key(compiled));
                doubtful.extend(callers_of(compiled));
            }
        }
        let sharing = all.shapes.values().filter(|shape| !shape.shared.is_empty());
        let mut reaching: Vec<&Compiled> = sharing.map(|shape| shape.compiled).collect();
        while let Some(compiled) = reaching.pop() {
            if all.shapes.contains_key(&key(compiled)) && all.reaching.insert(key(compiled)) {
                reaching.extend(callers_of(compiled));
            }
        }
        all.number_libraries(program, &callers);
        all
    }

    /// The procs that a unit is likely to call.
    fn callees(&self, caller: &Compiled) -> impl Iterator<Item = &'p Compiled<'p>> + use<'p> {
        let mut callees = Vec::new();
        caller.unit.body.walk(&mut |node| {
            if let Node::Call(call) = node {
                callees.extend(self.definitions.guess(caller, call));
            }
        });
        callees.into_iter()
    }

    /// Units that direct calls connect share one numbering of the procs that they call.
    fn number_libraries(
        &mut self,
        program: &'p Program,
        callers: &HashMap<Key, Vec<&'p Compiled>>,
    ) {
        let mut seen = HashSet::new();
        for first in &program.units {
            let (mut pending, mut group, mut size) = (vec![first], Vec::new(), 0);
            while let Some(compiled) = pending.pop() {
                if !seen.insert(key(compiled)) {
                    continue;
                }
                group.push(key(compiled));
                pending.extend(self.callees(compiled).filter(|it| self.shape(it).is_some()));
                if let (Some(_), Some(callers)) =
                    (self.shape(compiled), callers.get(&key(compiled)))
                {
                    self.numbers.insert(key(compiled), size);
                    size += 1;
                    pending.extend(callers);
                }
            }
            self.sizes.extend(group.into_iter().map(|member| (member, size)));
        }
    }

    pub(super) fn shape(&self, compiled: &Compiled) -> Option<&Shape<'p>> {
        self.shapes.get(&key(compiled))
    }

    /// A proc's place in the library, if it may be called directly.
    pub(super) fn number(&self, compiled: &Compiled) -> Option<usize> {
        self.numbers.get(&key(compiled)).copied()
    }

    pub(super) fn library_size(&self, compiled: &Compiled) -> usize {
        self.sizes[&key(compiled)]
    }

    /// The sealed proc that a call can go to directly. It must have the right number of words, each
    /// name must be that of one of the caller's variables, and none may be passed twice. One name
    /// may be an element's.
    pub(super) fn target<'c>(
        &self,
        caller: &Compiled<'c>,
        call: &'c Call,
    ) -> Option<Target<'_, 'c>> {
        let shape = self.shape(self.definitions.guess(caller, call)?)?;
        let (heading, args) = (shape.compiled.heading?, &call.words[1..]);
        let (parameters, mut passed, mut elements) = (&heading.parameters, BTreeSet::new(), 0);
        let name = |(at, link): (usize, &Option<Local>)| {
            let Some(link) = link else { return Some(None) };
            let arg = args.get(at).filter(|_| at < parameters.single().len())?;
            let named = Named::of(caller.unit, &arg.node)?;
            if named.key.is_some() {
                elements += 1;
                (elements == 1 && shape.scalars.contains(link) && !shape.takes_value[at])
                    .then_some(())?;
            }
            passed.insert(named.variable).then_some(Some(named))
        };
        let named = shape.links.iter().enumerate().map(name).collect::<Option<_>>()?;
        let counts = parameters.least()..=parameters.most().unwrap_or(usize::MAX);
        counts.contains(&args.len()).then_some(Target { shape, heading, named })
    }

    /// Whether a proc is sealed, if those that it calls are.
    fn holds(&self, shape: &Shape) -> bool {
        let (compiled, body) = (shape.compiled, &shape.compiled.unit.body);
        !body.any(&|node| !matches!(node, Node::Link(_)) && !self.admits(compiled, node))
            && !self.variables(compiled, body).named.iter().any(|it| shape.shared.contains_key(it))
    }

    /// Whether any sealed code may have a node, leaving its children aside.
    fn admits(&self, compiled: &Compiled, node: &Node) -> bool {
        match node {
            Node::Call(call) => self.target(compiled, call).is_some(),
            Node::Unset(..) => false,
            _ => node.own_effect() <= Effect::Changes,
        }
    }

    /// Whether a command is a sealed loop that does enough to repay moving its variables.
    pub(super) fn seals(&self, compiled: &Compiled, node: &Node) -> bool {
        let is_jump = |node: &Node| matches!(node, Node::Break | Node::Continue);
        let is_work = |node: &Node| matches!(node, Node::Chain(..) | Node::Call(_));
        let is_worth_it = match node {
            Node::Loop(it) => !it.start.any(&is_jump),
            Node::Each(it) => {
                !it.kind.collects()
                    && it.body.any(&is_work)
                    && !it.lists.iter().any(|(_, list)| list.any(&is_jump))
            }
            _ => false,
        };
        // Where a variable is likely to have a trace, the loop would only go to the evaluator.
        is_worth_it
            && !compiled.calls_trace
            && !node.any(&|node| !catches(node) && !self.admits(compiled, node))
            && self
                .staying(compiled, node)
                .is_none_or(|staying| staying.is_disjoint(&self.variables(compiled, node).named))
    }

    /// The variables that a sealed loop must leave where they are, if it does anything that reaches
    /// a namespace's variables by another way. They are those that may be a namespace's.
    pub(super) fn staying(&self, compiled: &Compiled, node: &Node) -> Option<BTreeSet<Local>> {
        let reaches = node.any(&|node| match node {
            Node::Call(call) => self
                .target(compiled, call)
                .is_some_and(|target| self.reaching.contains(&key(target.shape.compiled))),
            _ => catches(node),
        });
        let unit = compiled.unit;
        let links =
            |it: &String| matches!(&**it, "global" | "variable" | "upvar" | "namespace upvar");
        let knows_its_links = matches!(unit.kind, Kind::Body(_))
            && compiled.is_plain_body()
            && !unit.builtins.iter().any(links);
        let may_be_shared = |it: &Local| {
            !knows_its_links
                || compiled.links.contains(it)
                || name::is_qualified(&unit.variables[it.0])
        };
        reaches.then(|| {
            self.variables(compiled, node).used.into_iter().filter(may_be_shared).collect()
        })
    }

    pub(super) fn variables(&self, compiled: &Compiled, node: &Node) -> Variables {
        let mut all = Variables::default();
        node.walk(&mut |node| {
            let mut variables = node.variables();
            if let Node::Call(call) = node
                && let Some(target) = self.target(compiled, call)
            {
                variables.extend(target.named.iter().flatten().map(|named| named.variable));
                all.named.extend(&variables);
            }
            if node.own_effect() >= Effect::Changes {
                all.changed.extend(&variables);
            }
            all.used.extend(variables);
        });
        all
    }
}

/// Whether a node catches errors, and so sets `::errorInfo`.
fn catches(node: &Node) -> bool {
    matches!(node, Node::Catch(..) | Node::Try(_))
}

/// The last parts of the names that the program writes in a call of `trace` or `vwait`, each with its
/// file unless it is qualified. A proc that uses such a variable would only go to the evaluator.
fn likely_traced<'p>(program: &'p Program) -> HashSet<(Option<usize>, &'p str)> {
    let mut names = HashSet::from(ALWAYS_TRACED.map(|name| (None, name)));
    for &Compiled { unit, file, .. } in &program.units {
        unit.body.walk(&mut |node| {
            let Node::Call(call) = node else { return };
            let at = match call.name(unit).map(name::tail) {
                Some("vwait") => 1..2,
                Some("trace") => 2..4,
                _ => return,
            };
            for word in call.words.iter().take(at.end).skip(at.start) {
                let text = if let Node::Literal(it) = word.node { unit.text(it) } else { None };
                let text = text.and_then(|text| text.split('(').next());
                names.extend(
                    text.map(|it| ((!name::is_qualified(it)).then_some(file), name::tail(it))),
                );
            }
        });
    }
    names
}
