//! The parameter list of a proc, a lambda or a method.

use super::finding::{Check, Finding};
use super::literal;
use crate::tree::Span;
use crate::{list, name};

/// A valid parameter list.
#[derive(Clone, Debug)]
pub(super) struct Parameters {
    pub list: Vec<Parameter>,
}

#[derive(Clone, Debug)]
pub(super) struct Parameter {
    pub name: String,
    pub default: Option<String>,
    pub at: Span,
}

impl Parameters {
    /// Reads `text`, which is written at `at` and perhaps stands verbatim at `content`.
    pub fn parse(
        source: &str,
        text: &str,
        at: Span,
        content: Option<Span>,
    ) -> Result<Parameters, Box<Finding>> {
        let specifiers = list::split(text).map_err(|error| malformed(at, error.message))?;
        let items = content.and_then(|list| literal::items(source, list).ok()).unwrap_or_default();
        let list = specifiers.iter().enumerate().map(|(index, specifier)| {
            Parameter::parse(specifier, items.get(index).map_or(at, |item| item.span))
        });
        Ok(Parameters { list: list.collect::<Result<_, _>>()? })
    }

    /// The parameters that take one argument each, which is all but a final `args`.
    pub fn single(&self) -> &[Parameter] {
        match self.list.split_last() {
            Some((last, others)) if last.name == "args" => others,
            _ => &self.list,
        }
    }

    pub fn least(&self) -> usize {
        self.single().iter().rposition(|single| single.default.is_none()).map_or(0, |at| at + 1)
    }

    pub fn most(&self) -> Option<usize> {
        (self.single().len() == self.list.len()).then_some(self.list.len())
    }

    /// What tclsh says a call of `command` should be.
    pub fn usage(&self, command: &str) -> String {
        let mut usage = command.to_owned();
        for (index, parameter) in self.list.iter().enumerate() {
            let word = match parameter.default {
                Some(_) => list::join([format!("?{}?", parameter.name)]),
                None if index == self.single().len() => "?arg ...?".to_owned(),
                None => list::join([&parameter.name]),
            };
            usage = usage + " " + &word;
        }
        usage
    }
}

impl Parameter {
    fn parse(specifier: &str, at: Span) -> Result<Parameter, Box<Finding>> {
        let fields = list::split(specifier).map_err(|error| malformed(at, error.message))?;
        let name = fields.first().map_or("", |name| name);
        let message = if fields.len() > 2 {
            format!("too many fields in argument specifier \"{specifier}\"")
        } else if name.is_empty() {
            "argument with no name".to_owned()
        } else if name::split_element(name).is_some_and(|(array, _)| !name::is_qualified(array)) {
            let message = format!("formal parameter \"{name}\" is an array element");
            return Err(Box::new(
                Finding::error(Check::ElementName, at, message)
                    .because("a parameter is always a scalar")
                    .help("use a plain name; to reach an array, pass its name and link it with `upvar`"),
            ));
        } else if name::is_qualified(name) {
            format!("formal parameter \"{name}\" is not a simple name")
        } else {
            let default = fields.get(1).map(|default| default.to_string());
            return Ok(Parameter { name: name.to_owned(), default, at });
        };
        Err(malformed(at, message))
    }
}

fn malformed(at: Span, message: String) -> Box<Finding> {
    let finding = Finding::error(Check::Syntax, at, message)
        .because("this is not a valid parameter list")
        .help("write each parameter as `name` or `{name default}`");
    Box::new(finding)
}
