//! Tree to lowered form.
//!
//! A built-in whose words are literal enough becomes a node of its own. Anything else stays a call,
//! and the command of that name does the same at run time, errors included. So lowering never fails
//! and never has to word a complaint: where in doubt, it declines.
//!
//! - `form` and `command` are the result.
//! - `word`, `expr`, `variables`, `computed`, `links`, `lists`, `dicts`, `control` and `errors` each
//!   lower one part of the language.
//! - `effect` says what a node can do, and from that `guard` marks where inlined built-ins must be checked again.
//! - `wrapping` finds the arithmetic whose overflow a mask hides.
//! - `blocks` and `survey` find the literal scripts that the macro compiles ahead of their use.

mod blocks;
mod command;
mod computed;
mod control;
mod dicts;
mod effect;
mod errors;
mod expr;
mod form;
mod guard;
mod inlined;
mod links;
mod lists;
mod survey;
mod variables;
mod walk;
mod word;
mod wrapping;

pub use command::*;
pub use effect::Effect;
use foldhash::HashMap;
pub use form::*;
pub use inlined::Inlined;
pub use survey::Survey;
pub use wrapping::wrapping;

use crate::signature::{self, Dispatch, Signature};
use crate::tree::{Command, Script, Span, SyntaxError, Word};
use crate::{list, name, parse, stack};

/// What to lower, and what may be assumed.
#[derive(Clone, Copy)]
pub struct Request<'s> {
    /// The whole source.
    pub source: &'s str,
    /// The part of it to lower.
    pub span: Span,
    /// Where line 1 starts.
    pub origin: usize,
    /// The built-ins that must not be inlined.
    pub replaced: Inlined,
    /// What the source's procs do with their arguments. With this, literal blocks are lowered too.
    pub survey: Option<&'s Survey>,
    /// How many blocks the part lies within.
    pub depth: usize,
    /// Whether [`Unit::places`] is to be filled.
    pub keeps_places: bool,
}

impl<'s> Request<'s> {
    /// All of `source`, without its blocks.
    pub fn whole(source: &'s str, replaced: Inlined) -> Request<'s> {
        Request {
            source,
            span: Span::whole(source),
            origin: 0,
            replaced,
            survey: None,
            depth: 0,
            keeps_places: false,
        }
    }
}

/// Lowers a script that will run in some existing frame.
pub fn script(request: Request) -> Unit {
    let mut lowerer = Lowerer::new(request, Kind::Script);
    let body = lowerer.body(request.span);
    lowerer.finish(body)
}

/// Whether lowering a script would give one ordinary call of its elements as a list, if it is a list.
///
/// `eval $command $arguments` makes such a text anew each time, and need not lower it.
pub fn is_plain_call(script: &str) -> bool {
    let is_plain = |byte: u8| !matches!(byte, ..b' ' | b'"' | b'#' | b'$' | b';' | b'[' | b'\\');
    let name = script.split(' ').next().unwrap_or_default().trim_start_matches(':');
    script.bytes().all(is_plain)
        && name.starts_with(|c| c != '{')
        && Inlined::named(name).is_none()
        && !script.ends_with(' ')
}

/// Lowers the body of a proc.
pub fn procedure(request: Request, parameters: &[impl AsRef<str>]) -> Unit {
    let mut lowerer = Lowerer::new(request, Kind::Body(parameters.len()));
    for name in parameters.iter().map(AsRef::as_ref) {
        // Two parameters may have one name. Each has a slot, and the name means the first.
        let local = Local(lowerer.unit.variables.len());
        lowerer.locals.entry(name.to_owned()).or_insert(local);
        lowerer.unit.variables.push(name.to_owned());
    }
    let mut body = lowerer.body(request.span);
    control::drop_final_returns(&mut body);
    lowerer.finish(body)
}

/// Lowers an expression.
pub fn expression(request: Request) -> Result<Unit, Box<SyntaxError>> {
    let tree = parse::expr(request.source, request.span)?;
    let mut lowerer = Lowerer::new(request, Kind::Expression);
    let body = lowerer.result(&tree);
    Ok(lowerer.finish(body))
}

/// A unit in the making.
struct Lowerer<'s> {
    request: Request<'s>,
    unit: Unit,
    locals: HashMap<String, Local>,
    texts: HashMap<String, usize>,
    /// The variables that this unit passes on, by name or in a block.
    borrowed: Vec<String>,
    context: Context,
    depth: usize,
}

/// What surrounds the command being lowered.
#[derive(Clone, Copy)]
struct Context {
    can_break: bool,
    can_continue: bool,
    can_return: bool,
    origin: usize,
    within: Option<(Within, usize)>,
    /// The site of the command itself.
    site: usize,
}

impl<'s> Lowerer<'s> {
    fn new(request: Request<'s>, kind: Kind) -> Lowerer<'s> {
        let unit = Unit {
            kind,
            span: request.span,
            body: Node::Empty,
            variables: Vec::new(),
            own_variables: 0,
            literals: Vec::new(),
            places: Vec::new(),
            builtins: Vec::new(),
            calls: 0,
            switches: 0,
            computed: 0,
            sites: Vec::new(),
            inlined: Inlined::NONE,
            depth: 0,
        };
        let context = Context {
            can_break: false,
            can_continue: false,
            can_return: matches!(kind, Kind::Body(_)),
            origin: request.origin,
            within: None,
            site: 0,
        };
        let (locals, texts, borrowed) = Default::default();
        Lowerer { request, unit, locals, texts, borrowed, context, depth: 0 }
    }

    fn finish(mut self, mut body: Node) -> Unit {
        guard::place(&mut body, &self.unit);
        self.unit.own_variables = self.unit.variables.len();
        for name in std::mem::take(&mut self.borrowed) {
            self.local(&name);
        }
        Unit { body, ..self.unit }
    }

    fn is_procedure(&self) -> bool {
        matches!(self.unit.kind, Kind::Body(_))
    }

    /// Lowers something one level further in.
    fn nested<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        self.unit.depth = self.unit.depth.max(self.depth);
        let lowered = stack::guard(|| lower(self));
        self.depth -= 1;
        lowered
    }

    fn in_context<T>(&mut self, context: Context, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let lowered = lower(self);
        self.context = outer;
        lowered
    }

    /// Where a literal word's text stands, if it can be lowered in place.
    fn content(&self, word: &Word) -> Option<Span> {
        word.content(self.request.source)
    }

    /// The script that stands at `span`.
    fn body(&mut self, span: Span) -> Node {
        let limit = parse::nesting_limit();
        if self.request.depth + self.depth <= limit {
            return self.block(&parse::script(self.request.source, span));
        }
        let message = format!("nested too deeply: the limit is {limit} levels");
        Node::Invalid(self.text(&message), self.text("TCL LIMIT NESTING"))
    }

    fn block(&mut self, script: &Script) -> Node {
        let mut statements: Vec<_> = self
            .nested(|this| script.commands.iter().map(|command| this.statement(command)).collect());
        if let Some(error) = &script.error {
            let node =
                Node::Invalid(self.text(&error.message), self.text(&list::join(&error.code)));
            let site = self.site(error.quoted);
            statements.push(Statement { site, inlined: false, guarded: false, node });
        }
        if statements.is_empty() {
            return Node::Empty;
        }
        Node::Block(Block { statements, end: script.span.end })
    }

    fn site(&mut self, span: Span) -> usize {
        let Context { origin, within, .. } = self.context;
        self.unit.sites.push(Site { span, origin, within });
        self.unit.sites.len() - 1
    }

    fn statement(&mut self, command: &Command) -> Statement {
        let site = self.site(command.span);
        self.in_context(Context { site, ..self.context }, |this| {
            let inlined = this.inline(&command.words).or_else(|| this.expanded(&command.words));
            let is_inlined = inlined.is_some();
            let node = inlined.unwrap_or_else(|| this.call(&command.words));
            Statement { site, inlined: is_inlined, guarded: false, node }
        })
    }

    /// Lowers a built-in. Each method that declines does so before it has lowered anything.
    fn inline(&mut self, words: &[Word]) -> Option<Node> {
        let (builtin, row, args) = inlinable(words)?;
        if self.request.replaced.overlaps(builtin) {
            return None;
        }
        let special = match row.name {
            "expr" => self.expr_command(args),
            "if" => self.if_command(args),
            "while" => self.while_command(args),
            "for" => self.for_command(args),
            "foreach" => self.each(EachKind::Foreach, args),
            "lmap" => self.each(EachKind::Lmap, args),
            "dict for" => self.each(EachKind::DictFor, args),
            "dict map" => self.dict_map(args),
            "dict update" => self.open(Opening::Update, args),
            "dict with" => self.open(Opening::With, args),
            "switch" => self.switch(args),
            "catch" => self.catch(args),
            "try" => self.try_command(args),
            "return" => self.return_command(args),
            "break" => self.context.can_break.then_some(Node::Break),
            "continue" => self.context.can_continue.then_some(Node::Continue),
            name => self.variable_command(name, args),
        };
        self.unit.inlined = self.unit.inlined | builtin;
        special.or_else(|| {
            let sees_frames = row.sees_frames_with(&literals(args));
            let args = self.arguments(&Callee::Builtin(row), args);
            Some(match sees_frames {
                true => Node::Builtin { builtin: self.builtin(row.name), args, sees_frames },
                false => self.pure_builtin(row.name, args),
            })
        })
    }

    fn call(&mut self, words: &[Word]) -> Node {
        let (callee, start) = match (simple_builtin(words), words[0].literal()) {
            (Some((row, args)), _) => (Callee::Builtin(row), words.len() - args.len()),
            (_, Some(name)) if !words.iter().any(|it| it.expand) => {
                (Callee::Named(name::tail(name)), 1)
            }
            _ => (Callee::Unknown, 0),
        };
        let mut nodes = self.words(&words[..start]);
        nodes.extend(self.arguments(&callee, &words[start..]));
        let argument = |(node, word): (Node, &Word)| Argument { node, expand: word.expand };
        let arguments: Vec<_> = nodes.into_iter().zip(words).map(argument).collect();
        // What the survey shadows may be in place all the same, until one of the words replaces it.
        let may_run_tcl = || arguments.iter().any(|it| it.node.has_effect(Effect::Anything));
        let shadowed = self.request.survey.and_then(|_| inlinable(words)).filter(|_| may_run_tcl());
        let shadowed =
            shadowed.map(|(inlined, row, _)| Shadowed { inlined, builtin: self.builtin(row.name) });
        self.call_of(arguments, shadowed)
    }

    fn call_of(&mut self, words: Vec<Argument>, shadowed: Option<Shadowed>) -> Node {
        self.unit.calls += 1;
        Node::Call(Box::new(Call { number: self.unit.calls - 1, words, shadowed }))
    }

    fn builtin(&mut self, name: &str) -> usize {
        let builtins = &mut self.unit.builtins;
        builtins.iter().position(|each| each == name).unwrap_or_else(|| {
            builtins.push(name.to_owned());
            builtins.len() - 1
        })
    }
}

/// What a command's name suggests that it is.
enum Callee<'n> {
    Builtin(&'static Signature),
    /// Some other command, by the last part of its name.
    Named(&'n str),
    Unknown,
}

/// The built-in that a command can be lowered to, with its row and its arguments.
fn inlinable<'w, 's>(
    words: &'w [Word<'s>],
) -> Option<(Inlined, &'static Signature, &'w [Word<'s>])> {
    let builtin = Inlined::written(words[0].literal()?)?;
    let (row, args) = simple_builtin(words)?;
    // These make a frame, which shows the words as they were written.
    let needs_its_words = matches!(row.name, "namespace eval" | "namespace inscope");
    (row.accepts(args.len()) && !needs_its_words).then_some((builtin, row, args))
}

/// The row and the arguments of a built-in with at most two subcommands, and without `{*}`.
fn simple_builtin<'w, 's>(words: &'w [Word<'s>]) -> Option<(&'static Signature, &'w [Word<'s>])> {
    let is_simple = |(row, args): &(&Signature, &[Word])| {
        // The subcommands of `namespace ensemble` have rows, but no built-ins of their own.
        let is_apart = !row.name.starts_with("namespace ensemble");
        row.dispatch == Dispatch::None && words.len() - args.len() <= 3 && is_apart
    };
    signature::called(words).filter(|it| is_simple(it) && !words.iter().any(|word| word.expand))
}

fn literals<'w>(words: &'w [Word]) -> Vec<Option<&'w str>> {
    words.iter().map(Word::literal).collect()
}
