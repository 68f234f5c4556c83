//! The parameter list of a proc, a lambda or a method.

use crate::tree::Span;
use crate::{list, name};
use std::fmt::Display;

/// A valid parameter list.
#[derive(Clone, Debug)]
pub struct Parameters {
    /// The parameters, in order.
    pub list: Vec<Parameter>,
}

/// One parameter.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// Its name.
    pub name: String,
    /// Its value when no argument is given.
    pub default: Option<String>,
    /// Where it stands in the list.
    pub at: Span,
}

/// Why a parameter of that many `fields`, the first of which is `name`, is refused.
pub fn refusal(specifier: &dyn Display, name: Option<&str>, fields: usize) -> Option<String> {
    let name = name.unwrap_or_default();
    Some(match name::split_element(name) {
        _ if fields > 2 => format!("too many fields in argument specifier \"{specifier}\""),
        _ if name.is_empty() => "argument with no name".to_owned(),
        Some((array, _)) if !name::is_qualified(array) => {
            format!("formal parameter \"{name}\" is an array element")
        }
        _ if name::is_qualified(name) => {
            format!("formal parameter \"{name}\" is not a simple name")
        }
        _ => return None,
    })
}

impl Parameters {
    /// Reads `text`. Fails with tclsh's message, and the number of the parameter if one is at fault.
    pub fn parse(text: &str) -> Result<Parameters, (String, Option<usize>)> {
        let parse = |(index, specifier): (usize, list::Element)| {
            let fields = list::split(&specifier.value).map_err(|it| (it.message, Some(index)))?;
            let refusal = refusal(&specifier.value, fields.first().map(|it| &**it), fields.len());
            refusal.map_or(Ok(()), |why| Err((why, Some(index))))?;
            let default = fields.get(1).map(|default| default.to_string());
            Ok(Parameter { name: fields[0].to_string(), default, at: specifier.span })
        };
        let specifiers: Result<Vec<_>, _> = list::elements(text, Span::whole(text)).collect();
        let specifiers = specifiers.map_err(|error| (error.message, None))?.into_iter();
        Ok(Parameters { list: specifiers.enumerate().map(parse).collect::<Result<_, _>>()? })
    }

    /// The names in `text`, if it is a valid list.
    pub fn names(text: &str) -> Option<Vec<String>> {
        Some(Parameters::parse(text).ok()?.list.into_iter().map(|it| it.name).collect())
    }

    /// The parameters that take one argument each, which is all but a final `args`.
    pub fn single(&self) -> &[Parameter] {
        match self.list.split_last() {
            Some((last, others)) if last.name == "args" => others,
            _ => &self.list,
        }
    }

    /// The fewest arguments of a call.
    pub fn least(&self) -> usize {
        self.single().iter().rposition(|single| single.default.is_none()).map_or(0, |at| at + 1)
    }

    /// The most arguments of a call.
    pub fn most(&self) -> Option<usize> {
        (self.single().len() == self.list.len()).then_some(self.list.len())
    }

    /// What tclsh says a call of `command` should be.
    pub fn usage(&self, command: &str) -> String {
        let words =
            self.list.iter().enumerate().map(|(index, parameter)| match parameter.default {
                Some(_) => list::join([format!("?{}?", parameter.name)]),
                None if index == self.single().len() => "?arg ...?".to_owned(),
                None => list::join([&parameter.name]),
            });
        words.fold(command.to_owned(), |usage, word| usage + " " + &word)
    }
}
