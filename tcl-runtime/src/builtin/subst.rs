//! `subst`.
//!
//! The string is parsed once into a template, which its value keeps. Within a substitution `break`
//! ends the whole string, `continue` stands for nothing, and any other jump stands for its result.

use std::cell::OnceCell;

use foldhash::HashMap;
use smallvec::SmallVec;
use tcl_syntax::parse::{self, Substitutions};
use tcl_syntax::stack;
use tcl_syntax::tree::{Part, SyntaxError};

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::text::option;
use crate::value::exception::Status;
use crate::value::{Exception, Outcome, Value, size};

pub(super) const COMMANDS: &[Builtin] = &[Builtin::framed("subst", subst)];

#[derive(Clone, Copy)]
enum Omitted {
    Backslashes,
    Commands,
    Variables,
}

const SWITCHES: &[(&str, Omitted)] = &[
    ("-nobackslashes", Omitted::Backslashes),
    ("-nocommands", Omitted::Commands),
    ("-novariables", Omitted::Variables),
];

/// A string's template for each choice of switches.
#[derive(Default)]
struct Templates([[[OnceCell<Box<Template>>; 2]; 2]; 2]);

struct Template {
    pieces: Vec<Piece>,
    /// What is wrong with the text after the pieces.
    error: Option<Box<SyntaxError>>,
}

enum Piece {
    Text(Value),
    Variable(Value),
    Element(Value, Key),
    Script(Value),
}

/// The pieces of an array index.
struct Key(Vec<Piece>);

impl Drop for Key {
    fn drop(&mut self) {
        stack::guard(|| self.0.clear());
    }
}

fn subst(frame: &Frame, args: &[Value]) -> Outcome {
    let [switches @ .., string] = args else { return Err(Exception::wrong_args("subst")) };
    let mut enabled = Substitutions::ALL;
    for switch in switches {
        match option::choose(switch, "option", SWITCHES)? {
            Omitted::Backslashes => enabled.backslashes = false,
            Omitted::Commands => enabled.commands = false,
            Omitted::Variables => enabled.variables = false,
        }
    }
    let source = string.try_text()?;
    let made;
    let template: &Templates = match string.peek_cached() {
        Some(template) => template,
        None if memchr::memchr3(b'\\', b'[', b'$', source.as_bytes()).is_none() => {
            return Ok(string.clone());
        }
        None => {
            made = string.cached(Templates::default);
            &made
        }
    };
    template.get(&source, enabled).fill(frame).map_err(|(error, script)| {
        let written =
            script.and_then(|_| frame.written(args)).filter(|it| it.has_literals(|_| true));
        match written.zip(script) {
            Some((written, script)) => written.blame(error, switches.len(), script),
            None => error,
        }
    })
}

impl Templates {
    fn get(&self, source: &str, enabled: Substitutions) -> &Template {
        let Substitutions { backslashes, commands, variables } = enabled;
        let [first, second, third] = [backslashes, commands, variables].map(usize::from);
        self.0[first][second][third].get_or_init(|| {
            let (parts, error) = parse::subst(source, enabled);
            Box::new(Template { pieces: pieces(source, &parts, &mut HashMap::default()), error })
        })
    }
}

/// Text that `regsub` has filled with commands repeats them, so equal `scripts` share their code.
fn pieces<'s>(
    source: &'s str,
    parts: &[Part],
    scripts: &mut HashMap<&'s str, Value>,
) -> Vec<Piece> {
    let piece = |part: &Part| match part {
        Part::Text(text) => Piece::Text(Value::from(&**text)),
        Part::Script(script) => {
            // If the bracket is never closed, Tcl runs only the commands that something ends.
            let mut ends = script.commands.iter().map(|command| command.span.end);
            let end = ends.rfind(|&end| end < source.len()).unwrap_or(script.span.start);
            let text = &source[script.span.start..end];
            Piece::Script(scripts.entry(text).or_insert_with(|| text.into()).clone())
        }
        Part::Variable(variable) => match &variable.index {
            None => Piece::Variable(variable.name.into()),
            Some(index) => {
                Piece::Element(variable.name.into(), Key(pieces(source, index, scripts)))
            }
        },
    };
    stack::guard(|| parts.iter().map(piece).collect())
}

impl Template {
    /// An error comes with the script that it is from, if it is from one.
    fn fill(&self, frame: &Frame) -> Result<Value, (Exception, Option<&Value>)> {
        let (mut parts, mut least) = (SmallVec::<[Value; 8]>::new(), 0);
        let joined = |parts: &[Value]| Value::join(parts).map_err(|error| (error, None));
        for piece in &self.pieces {
            let value = match piece.value(frame) {
                Ok(value) => value,
                Err(jump) => match (jump.status(), piece) {
                    (Status::Error | Status::Halt, Piece::Script(it)) => {
                        return Err((jump, Some(it)));
                    }
                    (Status::Error | Status::Halt, _) => return Err((jump, None)),
                    (Status::Break, _) => return joined(&parts),
                    (Status::Continue, _) => continue,
                    _ => jump.value().clone(),
                },
            };
            least += value.least_text_length().map_err(|error| (error, None))?;
            size::check_size(least).map_err(|error| (error, None))?;
            parts.push(value);
        }
        self.error.as_deref().map_or_else(|| joined(&parts), |error| Err((error.into(), None)))
    }
}

impl Piece {
    fn value(&self, frame: &Frame) -> Outcome {
        match self {
            Piece::Text(text) => Ok(text.clone()),
            Piece::Variable(name) => frame.get(name),
            Piece::Script(script) => frame.eval(script),
            Piece::Element(array, Key(pieces)) => {
                let mut key = Value::EMPTY;
                stack::guard(|| {
                    pieces.iter().try_for_each(|part| key.append(&part.value(frame)?))
                })?;
                frame.get_element(array, &key)
            }
        }
    }
}
