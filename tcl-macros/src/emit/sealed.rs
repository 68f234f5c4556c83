//! Which procs and loops are sealed: no other Tcl can run while they do.
//!
//! Such code may use any value, local arrays, the built-ins that see no frame, and other sealed
//! procs of its source, to which it may pass its variables by name. Which proc a name means is a
//! guess here. The runtime checks it on the way in.

use std::collections::{BTreeSet, HashMap};

use tcl_syntax::lower::{
    Call, Effect, Heading, Kind, LinkKind, Local, Node, Place, Statement, Unit,
};
use tcl_syntax::name;

use super::{Compiled, Program};

/// The sealed procs and lambdas of a source.
pub(super) struct Procedures<'p> {
    shapes: HashMap<*const Unit, Shape<'p>>,
    /// Every proc, sealed or not, by the last part of its name.
    named: HashMap<&'p str, Vec<&'p Compiled<'p>>>,
    /// The place in the library of each that some unit may call directly.
    numbers: HashMap<*const Unit, usize>,
}

/// How a sealed proc is called.
pub(super) struct Shape<'p> {
    pub(super) compiled: &'p Compiled<'p>,
    /// For each parameter, the local that `upvar 1` links to the variable that it names.
    pub(super) links: Vec<Option<Local>>,
    /// The commands after those links.
    pub(super) statements: &'p [Statement],
    /// Whether each parameter's own value is needed. That of a name seldom is.
    pub(super) takes_value: Vec<bool>,
}

/// A direct call.
pub(super) struct Target<'t> {
    pub(super) shape: &'t Shape<'t>,
    pub(super) heading: &'t Heading,
    /// For each parameter, the caller's variable that it names.
    pub(super) named: Vec<Option<Local>>,
}

impl<'p> Shape<'p> {
    fn of(compiled: &'p Compiled<'p>) -> Option<Shape<'p>> {
        let unit = compiled.unit;
        let (Kind::Body(count), Node::Block(block)) = (unit.kind, &unit.body) else { return None };
        let (mut links, mut statements) = (vec![None; count], block.statements.as_slice());
        while let [Statement { node: Node::Link(it), .. }, rest @ ..] = statements {
            for (target, local) in &it.pairs {
                let Node::Get(Place { variable, key: None }) = target else { return None };
                let is_new = local.0 >= count && !links.contains(&Some(*local));
                *links.get_mut(variable.0).filter(|link| is_new && link.is_none())? = Some(*local);
            }
            (it.kind == LinkKind::Caller && it.namespace.is_none()).then_some(())?;
            statements = rest;
        }
        let mut takes_value: Vec<bool> = links.iter().map(Option::is_none).collect();
        for statement in statements {
            statement.node.walk(&mut |node| {
                let named = words_of(node).filter_map(|word| named_variable(unit, word));
                for local in node.variables().into_iter().chain(named) {
                    takes_value.get_mut(local.0).into_iter().for_each(|it| *it = true);
                }
            });
        }
        // A method's variables may be its object's.
        let is_plain = (compiled.heading.is_some() || compiled.is_lambda)
            && !unit.variables.iter().any(|variable| name::is_qualified(variable));
        (is_plain && compiled.fits()).then_some(Shape { compiled, links, statements, takes_value })
    }

    /// Whether the runtime can call it, which has only values to give.
    pub(super) fn has_entry(&self) -> bool {
        self.links.iter().all(Option::is_none)
    }
}

impl<'p> Procedures<'p> {
    /// Starts from every proc, and strikes out those that are not sealed until the rest only call
    /// each other.
    pub(super) fn find(program: &'p Program<'p>) -> Procedures<'p> {
        let key = |compiled: &Compiled| std::ptr::from_ref(compiled.unit);
        let shapes =
            program.units.iter().filter_map(|it| Some((key(it), Shape::of(it)?))).collect();
        let mut all = Procedures { shapes, named: HashMap::new(), numbers: HashMap::new() };
        for (compiled, heading) in program.units.iter().filter_map(|it| Some((it, it.heading?))) {
            all.named.entry(name::tail(&heading.name)).or_default().push(compiled);
        }
        let mut callers = HashMap::<_, Vec<&Compiled>>::new();
        for caller in &program.units {
            caller.unit.body.walk(&mut |node| {
                if let Node::Call(call) = node
                    && let Some(callee) = all.guess(caller, call)
                {
                    callers.entry(key(callee)).or_default().push(caller);
                }
            });
        }
        let mut doubtful: Vec<&Compiled> = program.units.iter().collect();
        while let Some(compiled) = doubtful.pop() {
            let is_open = |it: &Statement| !all.is_sealed(compiled, &it.node);
            if all.shape(compiled).is_some_and(|shape| shape.statements.iter().any(is_open)) {
                all.shapes.remove(&key(compiled));
                doubtful.extend(callers.get(&key(compiled)).into_iter().flatten());
            }
        }
        let called = program.units.iter().map(key);
        let called = called.filter(|it| all.shapes.contains_key(it) && callers.contains_key(it));
        all.numbers = called.zip(0..).collect();
        all
    }

    pub(super) fn shape(&self, compiled: &Compiled) -> Option<&Shape<'p>> {
        self.shapes.get(&std::ptr::from_ref(compiled.unit))
    }

    /// A proc's place in the library, if it may be called directly.
    pub(super) fn number(&self, compiled: &Compiled) -> Option<usize> {
        self.numbers.get(&std::ptr::from_ref(compiled.unit)).copied()
    }

    pub(super) fn library_size(&self) -> usize {
        self.numbers.len()
    }

    /// The one proc that a call is likely to reach.
    fn guess(&self, caller: &Compiled, call: &Call) -> Option<&'p Compiled<'p>> {
        let called = call.name(caller.unit).filter(|_| !call.expands())?;
        let from = match name::is_qualified(called) {
            true => called,
            false => caller.heading.map_or("", |heading| &heading.name),
        };
        let is_near =
            |it: &&&Compiled| it.heading.is_some_and(|it| may_be_neighbours(from, &it.name));
        let mut candidates = self.named.get(name::tail(called))?.iter().filter(is_near);
        candidates.next().filter(|_| candidates.next().is_none()).copied()
    }

    /// The sealed proc that a call can go to directly. It must have the right number of words, each
    /// name must be that of one of the caller's variables, and none may be passed twice.
    pub(super) fn target(&self, caller: &Compiled, call: &Call) -> Option<Target<'_>> {
        let shape = self.shape(self.guess(caller, call)?)?;
        let (heading, args, mut passed) =
            (shape.compiled.heading?, &call.words[1..], BTreeSet::new());
        let parameters = &heading.parameters;
        let name = |(at, link): (usize, &Option<Local>)| match link {
            Some(_) => {
                let arg = args.get(at).filter(|_| at < parameters.single().len())?;
                named_variable(caller.unit, &arg.node).filter(|it| passed.insert(*it)).map(Some)
            }
            None => Some(None),
        };
        let named = shape.links.iter().enumerate().map(name).collect::<Option<_>>()?;
        let counts = parameters.least()..=parameters.most().unwrap_or(usize::MAX);
        counts.contains(&args.len()).then_some(Target { shape, heading, named })
    }

    fn is_sealed(&self, compiled: &Compiled, node: &Node) -> bool {
        !node.any(&|node| match node {
            Node::Call(call) => self.target(compiled, call).is_none(),
            Node::Unset(..) => true,
            _ => node.own_effect() > Effect::Changes,
        })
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
        is_worth_it && !compiled.calls_trace && self.is_sealed(compiled, node)
    }

    /// The variables that a sealed node uses, those that it may change, and those that it passes by name.
    pub(super) fn variables(&self, compiled: &Compiled, node: &Node) -> [BTreeSet<Local>; 3] {
        let [mut used, mut changed, mut named] = [const { BTreeSet::new() }; 3];
        node.walk(&mut |node| {
            let mut variables = node.variables();
            if let Node::Call(call) = node
                && let Some(target) = self.target(compiled, call)
            {
                variables.extend(target.named.iter().flatten());
                named.extend(target.named.iter().flatten());
            }
            if node.own_effect() >= Effect::Changes {
                changed.extend(&variables);
            }
            used.extend(variables);
        });
        [used, changed, named]
    }
}

/// Whether two names may be in one namespace, as far as their qualifiers show.
fn may_be_neighbours(left: &str, right: &str) -> bool {
    let path = |name| name::segments(name::qualifiers(name)).collect::<Vec<_>>();
    path(left).iter().rev().zip(path(right).iter().rev()).all(|(left, right)| left == right)
}

fn words_of(node: &Node) -> impl Iterator<Item = &Node> {
    let words = if let Node::Call(call) = node { call.words.as_slice() } else { &[] };
    words.iter().map(|word| &word.node)
}

/// The variable of a unit that a literal word names.
fn named_variable(unit: &Unit, word: &Node) -> Option<Local> {
    let Node::Literal(literal) = word else { return None };
    let name = unit.text(*literal)?;
    unit.variables.iter().position(|each| each == name).map(Local)
}
