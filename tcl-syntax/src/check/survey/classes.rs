//! TclOO classes: the variables that they declare, and their methods.

use super::commands::{Definition, Proc};
use super::{Commands, Context, Survey, Trust, home};
use crate::parameters::Parameters;
use crate::tree::Word;
use crate::visit::Visitor;
use crate::{name, parse};
use foldhash::{HashMap, HashSet};

/// The class that stands for any whose name is computed, and for single objects.
const ANY: usize = 0;

/// The methods that every object has.
const INHERITED: [&str; 6] = ["<cloned>", "destroy", "eval", "unknown", "variable", "varname"];

/// The classes of a program. Those with the same last name count as one.
pub struct Classes {
    all: Vec<Class>,
    by_name: HashMap<String, usize>,
    /// How many times each method is defined, in any class.
    defined: HashMap<String, usize>,
    /// The classes that are mixed in or inherited from.
    bases: HashSet<String>,
}

#[derive(Default)]
struct Class {
    times_created: usize,
    has_other_variables: bool,
    has_other_methods: bool,
    variables: Vec<String>,
    /// Each method's number among the procs, if it has one definition and that is literal.
    methods: HashMap<String, Option<usize>>,
    exported: Vec<String>,
    superclasses: Vec<String>,
}

impl Default for Classes {
    fn default() -> Classes {
        let (by_name, defined, bases) = Default::default();
        Classes { all: vec![Class::default()], by_name, defined, bases }
    }
}

impl Classes {
    /// The class that the program creates as `name`.
    pub fn named(&self, name: &str) -> Option<usize> {
        self.by_name.get(name::tail(name)).copied().filter(|&it| self.all[it].times_created > 0)
    }

    /// The variables that methods of `class` see without asking, if all are known.
    pub fn variables(&self, class: usize) -> Option<&[String]> {
        let (class, any) = (&self.all[class], &self.all[ANY]);
        let is_open = class.has_other_variables || any.has_other_variables;
        (!is_open && any.variables.is_empty()).then_some(&class.variables)
    }

    /// `class` and those that it inherits from, if all their methods are known.
    fn lineage(&self, class: usize) -> Option<Vec<&Class>> {
        const MOST: usize = 32;
        let (mut found, mut pending) = (Vec::new(), vec![class]);
        while let Some(class) = pending.pop().map(|class| &self.all[class]) {
            if class.has_other_methods || class.times_created != 1 || found.len() == MOST {
                return None;
            }
            found.push(class);
            for name in class.superclasses.iter().rev() {
                pending.push(self.named(name)?);
            }
        }
        (!self.all[ANY].has_other_methods).then_some(found)
    }

    /// The proc that `method` is for an object of exactly this class, if that is known.
    pub fn method(&self, class: usize, method: &str) -> Option<usize> {
        let lineage =
            self.lineage(class).filter(|_| !self.all[ANY].methods.contains_key(method))?;
        let mut definitions = lineage.iter().filter_map(|class| *class.methods.get(method)?);
        let is_single = lineage.iter().all(|class| class.superclasses.len() < 2);
        let is_literal = lineage.iter().all(|class| class.methods.get(method) != Some(&None));
        definitions.next().filter(|_| is_literal && (is_single || definitions.next().is_none()))
    }

    /// The names of the methods that an object of `class` answers to, sorted, if they are all known.
    pub fn methods(&self, class: usize, from_outside: bool) -> Option<Vec<&str>> {
        let mut lineage = self.lineage(class)?;
        lineage.push(&self.all[ANY]);
        let own = lineage.iter().flat_map(|class| class.methods.keys()).map(String::as_str);
        if own.clone().any(|name| name == "unknown") {
            return None;
        }
        let is_public = |name: &&str| {
            name.starts_with(char::is_lowercase)
                && (*name == "destroy" || !INHERITED.contains(name))
                || lineage.iter().any(|class| class.exported.iter().any(|it| it == name))
        };
        let names = own.filter(|name| !name.starts_with('<')).chain(INHERITED);
        let mut names: Vec<_> = names.filter(|name| !from_outside || is_public(name)).collect();
        names.sort_unstable();
        names.dedup();
        Some(names)
    }

    /// How many classes define `method`.
    pub fn times_defined(&self, method: &str) -> usize {
        self.defined.get(method).copied().unwrap_or(0)
    }

    /// Whether nothing can come after the definition of `method` in `class`, for `next` to call.
    pub fn is_last(&self, class: usize, method: &str) -> bool {
        let is_base = self.bases.iter().any(|base| self.named(base) == Some(class));
        let is_alone =
            |lineage: Vec<&Class>| lineage[1..].iter().all(|it| !it.methods.contains_key(method));
        !is_base && !INHERITED.contains(&method) && self.lineage(class).is_some_and(is_alone)
    }

    fn entry(&mut self, name: Option<&str>) -> usize {
        let Some(name) = name else { return ANY };
        *self.by_name.entry(name::tail(name).to_owned()).or_insert_with(|| {
            self.all.push(Class::default());
            self.all.len() - 1
        })
    }
}

impl Survey<'_> {
    /// `oo::class`, `oo::define` and `oo::objdefine`.
    pub(super) fn class(&mut self, command: &str, args: &[Word<'_>], context: &Context) {
        let (name, definition) = match (command, args) {
            ("oo::class", [verb, name, rest @ ..]) if verb.literal() == Some("create") => {
                (Some(name), rest)
            }
            ("oo::define", [name, rest @ ..]) => (Some(name), rest),
            (_, [_, rest @ ..]) => (None, rest),
            _ => return,
        };
        let literal = name.and_then(Word::literal);
        // What a package does to classes of unknown names is taken to concern its own.
        let is_apart = literal.is_none() && (self.is_dependency || command == "oo::class");
        let class = self.commands.classes.entry(if is_apart { Some("") } else { literal });
        if let (Some(name), "oo::class") = (name, command) {
            self.commands.classes.all[class].times_created += usize::from(literal.is_some());
            self.create(name, context.namespace.as_deref(), Definition::Class(class));
        }
        let Class { variables, has_other_variables, .. } = &self.commands.classes.all[class];
        let before = (variables.len(), *has_other_variables);
        self.members(class, definition, context);
        // An object's own variables are not seen by the methods of its class.
        if command == "oo::objdefine" {
            let class = &mut self.commands.classes.all[class];
            class.variables.truncate(before.0);
            class.has_other_variables = before.1;
        }
    }

    /// Surveys a class's definition, which is a script or the words of one command.
    fn members(&mut self, class: usize, definition: &[Word<'_>], context: &Context) {
        let [script] = definition else { return self.member(class, definition, context) };
        // The spans of a template are not the source's.
        match (context.trust < Trust::Doubtful).then(|| script.content(self.walk.source)).flatten()
        {
            Some(span) => {
                for command in parse::script(self.walk.source, span).commands {
                    command.words.iter().for_each(|it| self.parts(&it.parts, &context.doubtful()));
                    self.member(class, &command.words, context);
                }
            }
            None => self.unknown_member(class, definition, context),
        }
    }

    fn member(&mut self, index: usize, words: &[Word<'_>], context: &Context) {
        let Some((command, args)) = words.split_first() else { return };
        let classes = &mut self.commands.classes;
        let class = &mut classes.all[index];
        let names = args
            .iter()
            .filter_map(Word::literal)
            .filter(|it| !it.starts_with('-'))
            .map(str::to_owned);
        let is_computed = args.iter().any(|word| word.literal().is_none());
        match (command.literal().unwrap_or(""), args) {
            _ if context.trust >= Trust::Doubtful => self.unknown_member(index, words, context),
            ("variable", _) => {
                class.has_other_variables |= is_computed;
                class.variables.extend(args.iter().filter_map(Word::literal).map(str::to_owned));
            }
            ("method", [name, parameters, body]) => {
                self.method(index, name.literal(), Some(parameters), body, context)
            }
            ("constructor", [parameters, body]) => {
                self.method(index, Some("<constructor>"), Some(parameters), body, context)
            }
            ("destructor", [body]) => self.method(index, Some("<destructor>"), None, body, context),
            ("forward", [name, ..]) => self.method(index, name.literal(), None, name, context),
            ("export", _) => {
                class.has_other_methods |= is_computed;
                class.exported.extend(names);
            }
            (command @ ("superclass" | "mixin"), _) => {
                class.has_other_methods |= is_computed || command == "mixin";
                classes.bases.extend(names.clone());
                class.superclasses.extend(names.filter(|it| name::qualify("", it) != "oo::object"));
            }
            ("unexport", _) => {}
            (
                "constructor" | "deletemethod" | "destructor" | "filter" | "method"
                | "renamemethod" | "self",
                _,
            ) => {
                class.has_other_methods = true;
                args.iter().for_each(|word| self.data(word, context));
            }
            _ => self.unknown_member(index, words, context),
        }
    }

    fn unknown_member(&mut self, class: usize, words: &[Word<'_>], context: &Context) {
        let class = &mut self.commands.classes.all[class];
        (class.has_other_variables, class.has_other_methods) = (true, true);
        if context.trust < Trust::Doubtful {
            self.inner_command(words, context);
            words.iter().for_each(|word| self.data(word, context));
        }
    }

    fn method(
        &mut self,
        class: usize,
        name: Option<&str>,
        parameters: Option<&Word<'_>>,
        body: &Word<'_>,
        context: &Context,
    ) {
        let Commands { classes, procs, by_offset, .. } = &mut self.commands;
        let parsed =
            parameters.and_then(|word| Some((word.span, Parameters::parse(word.literal()?).ok()?)));
        let proc = name.zip(parsed).map(|(name, (at, parameters))| {
            by_offset.insert(at.start, procs.len());
            procs.push(Proc::new(name.trim_matches(['<', '>']), at, None, parameters));
            procs.len() - 1
        });
        match name {
            Some(name) => {
                *classes.defined.entry(name.to_owned()).or_default() += 1;
                let methods = &mut classes.all[class].methods;
                methods.entry(name.to_owned()).and_modify(|twice| *twice = None).or_insert(proc);
            }
            None => classes.all[class].has_other_methods = true,
        }
        self.body(proc, body, &context.in_frame(None).at_least(Trust::Conditional));
    }

    /// Defines the objects that are made as `Class create name`, now that the classes are known.
    pub(super) fn create_objects(&mut self) {
        for (maker, name, namespace) in std::mem::take(&mut self.objects) {
            let class = maker.and_then(|maker| self.commands.classes.named(&maker));
            let (tail, is_builtin) = (name::tail(&name), crate::signature::find(&name).is_some());
            match (class, namespace.as_deref()) {
                (Some(class), current @ Some(_)) => {
                    self.commands.define(tail, home(&name, current), Definition::Object(class))
                }
                // `$table create set` is far more likely than an object named `set`.
                _ if is_builtin => _ = self.commands.hidden.insert((namespace, name)),
                _ => self.commands.define(tail, home(&name, None), Definition::Other),
            }
        }
    }
}
